#include "forger.hpp"

#include <algorithm>
#include <ranges>
#include <set>

#include "app/jobs/certify.hpp"
#include "checker/check.hpp"
#include "model/evaluate.hpp"
#include "model/read_model.hpp"
#include "support/process.hpp"
#include "support/sha256.hpp"

namespace putlog::testing {
namespace {

// In these, L stands for a literal, V for a variable, I for the id of a constraint and N for a small number.
constexpr auto forged_rules = std::to_array<std::string_view>({
    "rup >= 1;",
    "rup 1 L >= 1;",
    "rup N L N L >= N : I I;",
    "pol I I +;",
    "pol I N * I + N d;",
    "pol I L + s;",
    "pol I V w;",
    "pbc 1 L >= 1 : subproof\nrup >= 1;\nqed : -1;",
    "red 1 L >= 1 : V -> 0;",
    "red 1 L >= 1 : V -> 1;",
    "red >= 1 : V -> 1;",
    "red 1 L 1 L >= 1 : V -> L V -> L;",
    "red 1 L >= 1 : V -> 1 : subproof\nqed;",
    "dom 1 L >= 1 : V -> 0 : subproof\nqed;",
    "load_order;",
    "sol L L L;",
    "soli L L L;",
    "soli x1 ~x2 ~x3;",
    "obji N;",
    "obju diff N L;",
    "obju new N L;",
    "core id I;",
    "del id I;",
    "del range N I;",
    "delc I;",
    "delc I : V -> 1;",
    "strengthening_to_core on;",
    "setlvl N;\nwiplvl N;",
    "ia >= 1 : I;",
    "rup 4000000000000000000 V >= -6000000000000000000;\npol -1 L 4000000000000000000 * +;",
    "rup 5000000000000000000 L 4000000000000000000 L >= -8446744073709551616;\ncore id -1;",
    "pseudo-Boolean proof version 2.0",
    "output DERIVABLE IMPLICIT\nconclusion NONE\nend pseudo-Boolean proof\n\xff",
    "output NONE;\nconclusion UNSAT;\nend pseudo-Boolean proof;",
    "output EQUIOPTIMAL IMPLICIT;",
    "conclusion BOUNDS N N;",
    "% s VERIFIED UNSATISFIABLE",
});

constexpr auto forged_rows = std::to_array<std::string_view>({
    ">= 1;",
    "1 L >= 1;",
    "N L N L N L >= N;",
    "1 ~x1 2 ~x2 3 ~x3 >= 6;",
    "1 L = N;",
    "5000000000000000000 V 4000000000000000000 V <= -1000000000000000000;",
    "1 V 1 L >= -9223372036854775808;",
    "min: N L;",
    "max: -1 x1 -2 x2 -3 x3;",
    "preserved: V;",
    "* \xff",
});

constexpr auto forged_fields = std::to_array<std::string_view>({
    "edition N",
    "names readable",
    "status unsat",
    "status sat",
    "status optimal",
    "status bounds",
    "status all_solutions",
    "status reduced",
    "status excluded",
    "objective N",
    "objective none",
    "bound N",
    "bound none",
    "solutions N",
    "segments N",
    "outputs all",
    "library chuffed",
    "given == N x1",
    "given >= N a",
    "counted 0",
    "counted 1\nname a",
    "counted 1\nname x2",
    "rows all",
    "rows on_demand",
});

std::string filled(std::string_view pattern, const std::vector<std::string>& variables, Choose choose) {
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const auto is_capital = [&](std::size_t place) {
      return place < pattern.size() && std::isupper(static_cast<unsigned char>(pattern[place])) != 0;
    };
    switch (is_capital(at - 1) || is_capital(at + 1) ? ' ' : pattern[at]) {
      case 'L': text += choose(2) == 0 ? "~" : ""; [[fallthrough]];
      case 'V': text += variables[choose(variables.size())]; break;
      case 'I': text += choose(2) == 0 ? fmt::format("-{}", 1 + choose(3)) : std::to_string(1 + choose(12)); break;
      case 'N': text += std::to_string(choose(5)); break;
      default: text += pattern[at];
    }
  }
  return text;
}

std::vector<std::string> split_lines(std::string_view text) {
  std::vector<std::string> lines;
  for (const auto line : text | std::views::split('\n')) lines.emplace_back(line.begin(), line.end());
  if (lines.size() > 1 && lines.back().empty()) lines.pop_back();
  if (lines.empty()) lines.emplace_back();
  return lines;
}

/// Every solution, by trying every assignment.
std::vector<Assignment> solutions_by_trial(const Model& model) {
  std::vector<Assignment> all{{}};
  for (const Variable& variable : model.variables) {
    std::vector<Assignment> longer;
    for (const Assignment& start : all) {
      for (Value value = variable.domain.lower(); value <= variable.domain.upper(); ++value) {
        if (variable.domain.contains(value)) longer.emplace_back(start).push_back(value);
      }
    }
    all = std::move(longer);
  }
  std::erase_if(all, [&](const Assignment& values) { return first_broken_constraint(model, values).has_value(); });
  return all;
}

/// Zero for a solution of a model without an objective. All the objectives here are minimised.
std::optional<Value> optimum_by_trial(const Model& model) {
  std::optional<Value> best;
  for (const Assignment& values : solutions_by_trial(model)) {
    const Value cost = model.goal == Goal::satisfy ? 0 : values[model.objective];
    best = std::min(best.value_or(cost), cost);
  }
  return best;
}

bool is_true_of(const Model& model, const Answer& answer, const std::string& reduced) {
  const std::optional<Value> optimum = optimum_by_trial(model);
  if (answer.status == Status::reduced) {
    const Model other = parse_model({"reduced", reduced});
    return other.goal == model.goal && optimum_by_trial(other) == optimum;
  }
  if (answer.status == Status::unsat || answer.status == Status::excluded) return !optimum;
  std::set<std::vector<Value>> shown;
  bool has_objective = !answer.objective;
  for (const Assignment& values : solutions_by_trial(model)) {
    std::vector<Value> outputs;
    for (const VarId var : model.output_variables()) outputs.push_back(values[var]);
    shown.insert(outputs);
    has_objective = has_objective || values[model.objective] == answer.objective;
  }
  if (answer.status == Status::all_solutions) return shown.size() == answer.solutions;
  return shown.size() >= answer.solutions && has_objective && (!answer.bound || !optimum || *optimum >= *answer.bound);
}

/// What a verdict says to someone who reads only that line.
Answer answer_in_words(const std::string& line) {
  const auto says = [&](const char* words) { return line.find(words) != std::string::npos; };
  const auto number_after = [&](std::string_view words) {
    const std::size_t place = line.find(words);
    return place == std::string::npos ? std::nullopt
                                      : std::optional<Value>(std::stoll(line.substr(place + words.size())));
  };
  if (says("the reduced program")) return {Status::reduced, {}, {}, 0, {}};
  if (says("there is no solution")) return {Status::unsat, {}, {}, 0, {}};
  if (const auto optimum = number_after("the optimum is ")) return {Status::optimal, optimum, optimum, 1, {}};
  if (const auto bound = number_after("below "))
    return {Status::bounds, number_after("has the objective "), bound, 0, {}};
  if (says("no solution has")) return {Status::excluded, {}, {}, 0, {}};
  const auto count =
      static_cast<std::uint64_t>(number_after("exactly ").value_or(number_after("at least ").value_or(1)));
  return {says("exactly") ? Status::all_solutions : Status::sat, {}, {}, count, {}};
}

std::vector<ElaborateOptions> forms_of_certificate() {
  return {{},
          {.rows = Rows::on_demand},
          {.segment_bytes = 1, .chunk_weight = 1},
          {.rows = Rows::on_demand, .segment_bytes = 1, .chunk_weight = 1}};
}

std::string three_holes(int holes, std::string_view goal) {
  return fmt::format(
      "var 1..3: a :: output_var; var 1..3: b :: output_var; var 1..3: c;\nconstraint int_ne(a, b); constraint "
      "int_ne(b, c); constraint int_ne(a, c);\n"
      "constraint int_lin_le([1, 1, 1], [a, b, c], {});\nsolve {};\n",
      holes, goal);
}

}  // namespace

Forger::Forger(std::filesystem::path veripb) : veripb_(std::move(veripb)) {
  const auto program = [](std::string_view objective, int least, int most) {
    return fmt::format("{}+1 x1 +1 x2 +1 x3 >= {} ;\n+1 ~x1 +1 ~x2 +1 ~x3 >= {} ;\n", objective, least, 3 - most);
  };
  const std::string cost = "min: +1 x1 +2 x2 +3 x3 ;\n";
  const std::string ordered =
      "var 0..3: a :: output_var; var 0..3: b; constraint int_lin_le([-1, -1], [a, b], {}); solve {};";
  const auto sum_at_least = [&](int least, std::string_view goal) {
    return fmt::format(fmt::runtime(ordered), -least, goal);
  };
  for (const ElaborateOptions& form : forms_of_certificate()) {
    add_target(program("", 2, 1), program("", 1, 1), false, form);
    add_target(program("", 2, 2), program("", 1, 2), true, form);
    add_target(program(cost, 2, 2), program(cost, 1, 2), false, form);
    add_target(three_holes(5, "satisfy"), three_holes(6, "satisfy"), false, form);
    add_target(sum_at_least(5, "satisfy"), sum_at_least(4, "satisfy"), true, form);
    add_target(sum_at_least(5, "minimize a"), sum_at_least(4, "minimize a"), false, form);
  }
  add_target(program("", 1, 1), program("", 2, 1), false, {});
  add_reduction_target(program(cost, 2, 2), program(cost, 1, 2));
  add_reduction_target(program("", 2, 1), program("", 1, 1));
}

void Forger::add_target(const std::string& honest, const std::string& changed, bool is_count,
                        const ElaborateOptions& form) {
  write_file(folder_ / "model", honest);
  CertifyOptions options{.veripb = veripb_, .base = folder_ / "honest", .elaborating = form};
  Observer observer;
  if (!certify(SolveJob{{{folder_ / "model"}}, {.all_solutions = is_count}}, options, observer).is_verified())
    throw std::logic_error("an honest certificate is refused");
  keep_target(changed);
}

void Forger::add_reduction_target(const std::string& honest, const std::string& changed) {
  write_presolved(parse_model({"model", honest}), false, folder_ / "reduced.opb", folder_ / "reductions.scaffold");
  elaborate(Scaffold(folder_ / "reductions.scaffold"), folder_ / "honest", {});
  keep_target(changed);
}

void Forger::keep_target(const std::string& changed) {
  Target& target = targets_.emplace_back(Target{std::make_shared<const Model>(parse_model({"model", changed})), {}});
  Claim claim = read_claim(folder_ / "honest");
  for (const std::string& suffix : suffixes_of_parts(claim))
    target.files[suffix] = InputFile(with_suffix(folder_ / "honest", suffix)).bytes();
  claim.model_digest = sha256(changed);
  target.files[".claim"] = format_claim(claim);
}

void Forger::mutate(Choose choose) {
  std::vector<std::string> variables{"x1", "x2", "x3", "fresh"};
  if (!forged_.model->zero_one) variables.insert(variables.end(), {"x0", "x4", "x5"});
  auto& [suffix, text] = *std::next(forged_.files.begin(), static_cast<std::ptrdiff_t>(choose(forged_.files.size())));
  std::vector<std::string> lines = split_lines(text);
  const auto any_line = [&] { return lines.begin() + static_cast<std::ptrdiff_t>(choose(lines.size())); };
  const auto any_of = [&](std::span<const std::string_view> patterns) {
    return filled(patterns[choose(patterns.size())], variables, choose);
  };
  const std::size_t move = choose(8);
  if (suffix == ".claim") {
    const std::string field = any_of(forged_fields), key = field.substr(0, field.find(' ') + 1);
    const auto old = std::ranges::find_if(lines, [&](const std::string& line) { return line.starts_with(key); });
    (old != lines.end() ? *old : lines.emplace_back()) = field;
  } else if (suffix == ".rows" && move < 6) {
    *any_line() += filled(" N", variables, choose);
  } else if (move == 0) {
    lines.erase(any_line());
  } else if (move == 1) {
    const auto one = any_line();
    std::iter_swap(one, any_line());
  } else if (move == 2 || suffix == ".assignments") {
    std::string& line = *any_line();
    if (!line.empty()) line[choose(line.size())] = "0123456789~ -;%"[choose(15)];
  } else if (!suffix.ends_with(".pbp")) {
    lines.insert(any_line(), any_of(forged_rows));
  } else if (move == 3) {
    *any_line() = any_of(forged_rules);
  } else {
    // Mostly between the header and the footer, and after a whole statement, so that it reaches VeriPB.
    auto place = any_line();
    while (place != lines.begin() && (place[-1].starts_with("output") || place[-1].starts_with("conclusion"))) --place;
    lines.insert(std::max(place, lines.begin() + std::min<std::ptrdiff_t>(2, std::ssize(lines))), any_of(forged_rules));
  }
  text = fmt::format("{}\n", fmt::join(lines, "\n"));
}

void Forger::forge(const Target& target, const ScratchFolder& folder, Choose choose) {
  forged_ = target;
  for (std::size_t changes = choose(5); changes > 0; --changes) mutate(choose);
  for (const auto& [suffix, text] : forged_.files) write_file(with_suffix(folder / "run", suffix), text);
}

Forger::FormalOutcome Forger::try_one_formally(const std::filesystem::path& checker, Choose choose) {
  std::size_t place = choose(targets_.size());
  while (!targets_[place].model->zero_one) place = choose(targets_.size());
  const ScratchFolder folder;
  forge(targets_[place], folder, choose);
  write_file(folder / "model", forged_.model->source.text);
  const ProcessResult result = Process({checker, folder / "model", folder / "run"}).wait();
  if (result.signal != 0 || (!result.errors.empty() && !result.errors.starts_with("putlog-verified: ")))
    return FormalOutcome::crashed;
  if (!result.succeeded()) return FormalOutcome::refused;
  const Answer answer = answer_in_words(result.output);
  const bool has_question = answer.status == Status::excluded ||
                            result.output.find("takes those to be") != std::string::npos ||
                            result.output.find("count as one") != std::string::npos;
  const Model model = parse_model(forged_.model->source, Edition::latest,
                                  has_question ? read_claim(folder / "run").question : Question{});
  return is_true_of(model, answer, forged_.files[".reduced.opb"]) ? FormalOutcome::true_verdict
                                                                  : FormalOutcome::false_verdict;
}

Forger::Outcome Forger::try_one(Choose choose) {
  const ScratchFolder folder;
  forge(targets_[choose(targets_.size())], folder, choose);
  Subject subject;
  Answer answer;
  try {
    const Claim claim = read_claim(folder / "run");
    subject = {std::make_shared<const Model>(parse_model(forged_.model->source, claim.edition, claim.question))};
    answer = check(subject, claim, folder / "run", veripb_).answer;
  } catch (const Error& error) {
    return std::string_view(error.what()).starts_with("VeriPB") ? Outcome::refused_by_veripb
                                                                : Outcome::refused_by_putlog;
  }
  return is_true_of(*subject.model, answer, forged_.files[".reduced.opb"]) ? Outcome::true_verdict
                                                                           : Outcome::false_verdict;
}

std::string Forger::describe() const {
  std::string text = forged_.model->source.text;
  for (const auto& [suffix, contents] : forged_.files) text += fmt::format("\n== run{}\n{}", suffix, contents);
  return text;
}

}  // namespace putlog::testing
