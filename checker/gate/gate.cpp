#include "checker/gate/gate.hpp"

#include <algorithm>

#include "encoders/program.hpp"
#include "model/opb/read_clauses.hpp"
#include "model/opb/read_program.hpp"
#include "support/input_file.hpp"

namespace putlog::gate {
namespace {

Allowed allowed_for(const Demand& demand) {
  using Kind = pb::Conclusion::Kind;
  if (demand.purpose == Purpose::solutions) return {.solutions = true};
  if (demand.purpose == Purpose::segment) return {.deriving = true, .keeping = true};
  const pb::Conclusion& conclusion = demand.conclusion;
  const bool has_best_solution = conclusion.kind == Kind::bounds && conclusion.upper;
  return {.solutions = conclusion.kind == Kind::satisfiable || has_best_solution,
          .improving = has_best_solution,
          .deriving = true,
          .keeping = demand.may_rewrite,
          .rewriting = demand.may_rewrite};
}

}  // namespace

std::filesystem::path existing_part(std::filesystem::path file) {
  std::error_code ignored;
  if (is_regular_file(file, ignored)) return file;
  throw NotCertified("{}: this part of the certificate is {}", file.string(),
                     exists(file, ignored) ? "not a plain file" : "missing");
}

Proof::Proof(std::filesystem::path file, std::filesystem::path copy, const Demand& demand)
    : file_(std::move(file)), copy_(std::move(copy)), demand_(demand) {
  write_file(copy_, InputFile(existing_part(file_)).bytes());
  const InputFile text(copy_);
  if (!text.bytes().starts_with(pb::version_line)) {
    throw NotCertified("{}:1: expected the line `{}`", file_.string(),
                       pb::version_line.substr(0, pb::version_line.size() - 1));
  }
  // The count makes VeriPB refuse a formula that it has read only in part.
  const std::string header = pb::proof_header(demand.rows);
  if (!text.bytes().starts_with(header)) {
    throw NotCertified("{}:2: this is not a proof about the model's formula, which has {} rows", file_.string(),
                       demand.rows);
  }
  read_proof_body({text.bytes(), file_.string(), header.size()}, allowed_for(demand), demand.conclusion);
}

BoundaryRows rewrite_boundary(std::string_view text, std::string name) {
  BoundaryRows rows;
  tsl::robin_map<std::string_view, VarId> vars;
  IdVector<VarId, std::string_view> names;
  for (Words words(text, std::move(name)); !words.peek().empty(); ++rows.count) {
    opb::Row row;
    while (words.at_number()) {
      Integer weight = Integer::parse(words.take());
      const bool is_positive = !words.peek().starts_with('~');
      const std::string_view variable = words.literal().substr(is_positive ? 0 : 1);
      const auto [known, is_new] = vars.try_emplace(variable, names.next_id());
      if (is_new) names.push_back(variable);
      row.terms.push_back({std::move(weight), opb::literal_of(known->second, is_positive)});
    }
    if (!words.accept(">=")) throw words.refusal("a boundary holds rows, and nothing else");
    row.degree = Integer::parse(words.number());
    words.expect(";");

    row.normalise();
    for (const auto& [weight, literal] : row.terms) {
      weight.append_to(rows.text);
      rows.text.append(is_negated(literal) ? " ~" : " ").append(names[var_of(literal)]) += ' ';
    }
    row.degree.append_to(rows.text += ">= ");
    rows.text += ";\n";
  }
  return rows;
}

void rewrite_reduced_program(const std::filesystem::path& file, const opb::Program& original,
                             const std::filesystem::path& copy) {
  const Source source{file.string(), std::string(InputFile(existing_part(file)).bytes())};
  // The verdict is about this file as others will read it, so it may hold nothing that readers take differently.
  const auto is_plain = [](unsigned char c) { return (c >= ' ' && c <= '~') || c == '\n'; };
  if (!std::ranges::all_of(source.text, is_plain) || opb::looks_like_clauses(source.text))
    throw NotCertified("{}: the reduced program is not OPB in plain ASCII", source.name);
  const opb::Program reduced = opb::read_program(source);
  if (!reduced.added.empty() || !reduced.penalties.empty() || reduced.top_cost)
    throw NotCertified("{}: the reduced program has products or soft constraints", source.name);
  // VeriPB takes `max: -f` for `min: f`, whose optimum has the other sign.
  if (reduced.objective.has_value() != original.objective.has_value() || reduced.is_maximised != original.is_maximised)
    throw NotCertified("{}: the reduced program does not have the goal of the original", source.name);
  OutputFile output(copy);
  write_program(reduced, output);
  output.commit();
}

}  // namespace putlog::gate
