// One libFuzzer program for all targets; --target=NAME chooses. A target may throw an Error, and nothing else.
#include "targets.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "../harness/forger.hpp"
#include "app/batch/discovery.hpp"
#include "app/batch/result.hpp"
#include "app/jobs/explain/split_items.hpp"
#include "checker/bundle.hpp"
#include "checker/claim.hpp"
#include "checker/conversion/conversion.hpp"
#include "checker/judging/solver_claim.hpp"
#include "checker/on_demand.hpp"
#include "elaborator/elaborate.hpp"
#include "model/read_model.hpp"
#include "model/solutions.hpp"
#include "scaffold/reader.hpp"
#include "scaffold/text_reader.hpp"
#include "scaffold/writer.hpp"
#include "solver/recovery/chuffed.hpp"
#include "solver/recovery/drcp.hpp"
#include "solver/recovery/glasgow.hpp"
#include "solver/recovery/glasgow_model.hpp"
#include "solver/recovery/printed_solutions.hpp"
#include "support/compression.hpp"

namespace putlog::fuzz {
namespace {

/// For the formats that refer to a model. It has the names of the samples under tests/recovery.
const std::shared_ptr<const Model>& known_model() {
  static const auto model = std::make_shared<const Model>(parse_model({"jobs.fzn", R"(
    var 0..9: a :: output_var; var 0..9: b :: output_var; var 0..9: end :: output_var;
    var bool: a_first; var 0..1: a_before;
    array [1..2] of var int: both :: output_array([1..2]) = [a, b];
    constraint int_lt(a, end); constraint int_lt(b, end); constraint int_lt_reif(a, b, a_first);
    constraint int_ne(a, b); constraint bool2int(a_first, a_before);
    solve minimize end;)"}));
  return model;
}

std::filesystem::path saved(std::string_view name, std::string_view input) {
  write_file(scratch() / name, input);
  return scratch() / name;
}

/// Keeps the formats that name other files inside the scratch folder.
bool holds(std::string_view input, std::string_view part_of_path) {
  return decode_text(input, "input").find(part_of_path) != std::string::npos;
}

void decoding(std::string_view input) {
  constexpr std::size_t small_limit = 1 << 20;
  if (is_compressed(input)) decompress(input, small_limit, "input");
  decode_text(input, "input");
}

void any_model(std::string_view input) { parse_model({"input", std::string(input)}); }

template <bool IsMps>
void program(std::string_view input) {
  parse_model({"input.fzn", convert_program({"input", std::string(input)}, IsMps)->flatzinc()});
}

void solution_file(std::string_view input) {
  static const auto known =
      convert_program({"m.lp", "Max\n a + 0.5 b\nst\n a + b - c = 0.5\nBinary\n a b\nEnd\n"}, false);
  static const Model model = parse_model({"m.fzn", known->flatzinc()});
  std::vector<std::string> notes;
  known->read_answer({"input", std::string(input)}, model, notes);
}

void solutions(std::string_view input) { parse_solutions(*known_model(), {"input", std::string(input)}); }

void drcp(std::string_view input) {
  Discard sink;
  std::ignore = read_drcp({"input", std::string(input)}, *known_model(), sink);
}

void chuffed(std::string_view input) {
  Discard sink;
  read_chuffed_log({"input", std::string(input)}, *known_model(), sink);
}

void glasgow(std::string_view input) {
  Discard sink;
  read_glasgow_log(TextPieces(Source{"input", std::string(input)}), *known_model(), sink);
}

/// The converter sees only what the model reader has accepted.
void glasgow_model(std::string_view input) { glasgow_postings(parse_model({"input.fzn", std::string(input)})); }

void printed_answer(std::string_view input) {
  const Source source{"input", std::string(input)};
  static const auto program =
      std::make_shared<const Model>(parse_model({"", "* #variable= 4\nmin: 1 x1 x2 2 x3;\n1 x1 1 x3 >= 1;\n"}));
  const SolverClaim claim({input.starts_with('c') ? program : known_model()}, source);
}

void claim_file(std::string_view input) { format_claim(read_claim(saved("input.claim", input).replace_extension())); }

void selection(std::string_view input) { read_selection(saved("input.rows", input)); }

void assignments(std::string_view input) {
  read_assignments(saved("input.assignments", input), 1, *known_model(), [](const Assignment&) {});
}

/// The bytes are the forger's choices. A false verdict is a finding.
void certificate(std::string_view input) {
  static testing::Forger forger(find_veripb());
  const auto choose = [&](std::size_t limit) {
    const std::size_t byte = input.empty() ? 0 : static_cast<unsigned char>(input.front());
    input.remove_prefix(std::min<std::size_t>(input.size(), 1));
    return byte % limit;
  };
  if (forger.try_one(choose) == testing::Forger::Outcome::false_verdict) throw std::logic_error(forger.describe());
}

void proof_text(std::string_view input) {
  gate::read_proof_body({input, "input"}, {true, true, true, true, true}, {pb::Conclusion::Kind::unsatisfiable});
}

void boundary(std::string_view input) { gate::rewrite_boundary(input, "input"); }

void bundle(std::string_view input) {
  const Bundle unpacked(saved("input.putlog", input));
  std::ignore = std::pair(unpacked.further_bases(), unpacked.sources());
}

void model_items(std::string_view input) { constraint_items_of(input); }

void text_scaffold(std::string_view input) {
  if (holds(input, "/")) return;
  for (const bool salvage : {true, false}) {
    Discard sink;
    TextReader(scratch() / "input", input, known_model()).read_steps(sink, salvage);
  }
}

/// A text scaffold, elaborated: the way to reach the justifiers of a 0-1 program's reductions.
void reductions(std::string_view input) {
  if (holds(input, "/")) return;
  TextReader text(scratch() / "input", input, nullptr);
  ScaffoldWriter writer(scratch() / "run.scaffold", *text.model(), "fuzz");
  text.read_steps(writer, false);
  const Scaffold scaffold(scratch() / "run.scaffold");
  if (!scaffold.has_gaps()) elaborate(scaffold, scratch() / "run", {.trim = false});
}

void binary_scaffold(std::string_view input) {
  const std::filesystem::path file = saved("input.scaffold", input);
  for (const auto reading : {Scaffold::Reading::whole_frames, Scaffold::Reading::strict}) {
    Scaffold(file, reading).for_each_step([](StepId /*id*/, const Step& /*step*/) {});
  }
}

/// In a whole file, a checksum keeps almost every change away from this reader.
void frame(std::string_view input) {
  constexpr std::array variables = {VarId{0}, VarId{1}, VarId{2}};
  for (const auto detail : {Frame::Detail::structure, Frame::Detail::whole}) {
    const Frame decoded(input, {"input", StepId{100}, variables, 5, {}, {}}, detail);
  }
}

void batch_list(std::string_view input) {
  if (!holds(input, "/") && !holds(input, "..")) batch::find_jobs(std::array{saved("list.txt", input)});
}

void batch_result(std::string_view input) {
  if (const auto result = batch::Result::from_json(input, {})) std::ignore = result->to_json() + result->to_csv();
  batch::Result().read_report(input);
}

struct Target {
  std::string_view name;
  void (*run)(std::string_view);
};

// A model's text tells its format, so several differ only in their seeds.
constexpr auto targets = std::to_array<Target>({
    {"decoding", decoding},
    {"flatzinc", any_model},
    {"json_flatzinc", any_model},
    {"decimals", any_model},
    {"opb", any_model},
    {"mps", program<true>},
    {"lp", program<false>},
    {"solution_file", solution_file},
    {"solutions", solutions},
    {"drcp", drcp},
    {"chuffed", chuffed},
    {"glasgow", glasgow},
    {"glasgow_model", glasgow_model},
    {"printed_answer", printed_answer},
    {"claim_file", claim_file},
    {"selection", selection},
    {"assignments", assignments},
    {"certificate", certificate},
    {"proof_text", proof_text},
    {"boundary", boundary},
    {"bundle", bundle},
    {"model_items", model_items},
    {"clauses", any_model},
    {"text_scaffold", text_scaffold},
    {"binary_scaffold", binary_scaffold},
    {"frame", frame},
    {"batch_list", batch_list},
    {"batch_result", batch_result},
    {"reductions", reductions},
    {"elaborator", elaborate_any_scaffold},
});

const Target* chosen = nullptr;

}  // namespace

const ScratchFolder& scratch() {
  static const ScratchFolder folder;
  return folder;
}

// NOLINTBEGIN(readability-identifier-naming): libFuzzer chose these names.
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  for (const std::string_view word : std::span(*words, static_cast<std::size_t>(*count))) {
    for (const Target& target : targets) {
      if (word == fmt::format("--target={}", target.name)) chosen = &target;
    }
  }
  if (chosen != nullptr) return 0;
  for (const Target& target : targets) fmt::print(stderr, "--target={}\n", target.name);
  std::exit(index_of(ExitStatus::bad_input));
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  try {
    chosen->run({reinterpret_cast<const char*>(bytes), size});
  } catch (const Error&) {
    return 0;  // A refusal is a right answer.
  }
  return 0;
}
// NOLINTEND(readability-identifier-naming)

}  // namespace putlog::fuzz
