#include "checker/claim.hpp"

#include <array>

#include "checker/chain.hpp"
#include "checker/fields.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

constexpr std::uint64_t claim_version = 2;
constexpr std::array<std::string_view, 8> status_names = {"unknown", "sat",           "unsat",   "optimal",
                                                          "bounds",  "all_solutions", "reduced", "excluded"};
constexpr std::array<std::string_view, 2> naming_names = {"compact", "readable"};
constexpr std::array<std::string_view, 2> outputs_names = {"model", "all"};
constexpr std::array<std::string_view, 2> rows_names = {"all", "on_demand"};
constexpr std::array<std::string_view, 4> comparison_names = {">=", "<=", "==", "!="};

/// `given == 3 NAME`. The name comes last, since it may hold blanks.
Given read_given(Fields& fields) {
  std::string_view rest = fields.text("given");
  const auto word = [&] {
    const std::string_view first = rest.substr(0, rest.find(' '));
    rest.remove_prefix(std::min(first.size() + 1, rest.size()));
    return first;
  };
  const auto comparison = id_at<Comparison>(fields.place_among(comparison_names, word()));
  const Value value = fields.number_in(word());
  if (!fits_value(value)) throw fields.error("expected an integer within the limit of 2^62");
  return {std::string(rest), comparison, value};
}

void read_fields_of_version_2(Fields& fields, Claim& claim) {
  claim.model_digest = fields.text("model");
  if (fields.is_next("rows")) claim.rows = fields.choice<Rows>("rows", rows_names);
  claim.has_hints = fields.is_next("hints") && fields.count("hints") > 0;
  if (fields.is_next("minizinc")) claim.minizinc_version = fields.text("minizinc");
  while (fields.is_next("given")) claim.question.given.push_back(read_given(fields));
  if (!fields.is_next("counted")) return;
  claim.question.counted.emplace();
  for (std::uint64_t left = fields.count("counted"); left > 0; --left)
    claim.question.counted->emplace_back(fields.text("name"));
}

}  // namespace

std::string_view name_of(Status status) { return status_names.at(static_cast<std::size_t>(status)); }

std::string format_claim(const Claim& claim) {
  const auto or_none = [](std::optional<Value> value) { return value ? std::to_string(*value) : "none"; };
  const Answer& answer = claim.answer;
  std::string text = fmt::format(
      "putlog claim {}\nedition {}\nnames {}\nstatus {}\nobjective {}\nbound {}\nsolutions {}\nsegments {}\noutputs "
      "{}\nlibrary {}\nmodel {}\n",
      claim_version, index_of(claim.edition), naming_names.at(static_cast<std::size_t>(claim.naming)),
      name_of(answer.status), or_none(answer.objective), or_none(answer.bound), answer.solutions, claim.segments,
      outputs_names.at(static_cast<std::size_t>(claim.style.outputs)),
      library_names.at(static_cast<std::size_t>(claim.style.library)), claim.model_digest.value_or(""));
  text += fmt::format("rows {}\n", rows_names.at(static_cast<std::size_t>(claim.rows)));
  if (claim.has_hints) text += "hints 1\n";
  if (!claim.minizinc_version.empty()) text += fmt::format("minizinc {}\n", claim.minizinc_version);
  for (const auto& [name, comparison, value] : claim.question.given)
    text += fmt::format("given {} {} {}\n", symbol_of(comparison), value, name);
  if (const auto& counted = claim.question.counted) {
    text += fmt::format("counted {}\n", counted->size());
    for (const std::string& name : *counted) text += fmt::format("name {}\n", name);
  }
  return text;
}

Claim read_claim(const std::filesystem::path& base) {
  const std::filesystem::path path = with_suffix(base, ".claim");
  if (std::error_code ignored; !exists(path, ignored)) {
    throw InputError("{}: there is no such file; `putlog certify -o BASE` and `putlog elaborate` write it",
                     path.string());
  }
  Fields fields({path.string(), read_text(path)});
  const std::uint64_t version = fields.count("putlog claim");
  if (version == 0 || version > claim_version)
    throw InputError("{}: the claim has a newer format; upgrade putlog", path.string());
  Claim claim;
  claim.edition = edition_numbered(fields.count("edition"), path.string());
  claim.naming = fields.choice<Naming>("names", naming_names);
  claim.answer.status = fields.choice<Status>("status", status_names);
  claim.answer.objective = fields.number_or_none("objective");
  claim.answer.bound = fields.number_or_none("bound");
  claim.answer.solutions = fields.count("solutions");
  claim.segments = fields.count("segments");
  if (claim.segments > UINT32_MAX) throw InputError("{}: there cannot be so many segments", path.string());
  claim.style.outputs = fields.choice<Outputs>("outputs", outputs_names);
  claim.style.library = fields.choice<Library>("library", library_names);
  if (version > 1) read_fields_of_version_2(fields, claim);
  fields.expect_end();
  return claim;
}

std::vector<std::string> suffixes_of_parts(const Claim& claim) {
  std::vector<std::string> suffixes{".claim"};
  const auto add_if = [&](bool is_read, const char* suffix) {
    if (is_read) suffixes.emplace_back(suffix);
  };
  const bool is_on_demand = claim.rows == Rows::on_demand;
  add_if(claim.has_proof() && claim.segments == 0, ".pbp");
  add_if(claim.has_proof() && is_on_demand, ".rows");
  add_if(claim.has_hints, ".hints");
  add_if(claim.answer.status == Status::reduced, ".reduced.opb");
  add_if(claim.lists_solutions(), ".solutions");
  add_if(claim.lists_solutions() && !is_on_demand, ".solutions.pbp");
  add_if(claim.answer.solutions > 0 && is_on_demand, ".assignments");
  for (std::size_t number = 1; number <= claim.segments; ++number) {
    suffixes.push_back(segment_file("", id_at<SegmentId>(number), ".pbp"));
    if (number < claim.segments) suffixes.push_back(segment_file("", id_at<SegmentId>(number), ".boundary"));
  }
  return suffixes;
}

}  // namespace putlog
