#include "elaborator/reduced_program.hpp"

#include "encoders/pb/conclusion.hpp"
#include "justifiers/reductions/integer_symmetry.hpp"
#include "justifiers/reductions/reductions.hpp"

namespace putlog {

void write_reductions(const Scaffold& scaffold, const Solutions& solutions, const Answer& answer, Encoding& encoding,
                      OutputFile& proof) {
  const std::shared_ptr<const opb::Problem>& problem = scaffold.model().zero_one;
  // The solutions are also shown first, while the checker still holds the user's own rows.
  const auto show = [&](const Assignment& values) {
    const std::vector<pb::Literal> literals = encoding.literals_of(values);
    proof.write(pb::solution_line(
        encoding.formula(), std::span(literals).first(problem ? problem->original->names.size() : literals.size()),
        false));
  };
  if (answer.objective) show(*answer.solution);
  if (answer.status == Status::sat) solutions.for_each_listed(show);
  if (!problem) return justify_lex_leaders(encoding, scaffold.name(), proof);
  const ReducedRows rows = justify_reductions(*problem, scaffold.name(), proof);
  encoding.number_rows(rows.lines, rows.last_number);
}

bool ends_in_reduced_program(const Scaffold& scaffold) {
  return scaffold.model().zero_one && is_output(*scaffold.model().zero_one);
}

Elaborated elaborate_reductions(const Scaffold& scaffold, const std::filesystem::path& base, const Claim& claim) {
  if (scaffold.step_count() != 1 || scaffold.frame(0).steps().front().concluded != ConclusionKind::unknown) {
    throw InputError("{}: only `conclusion unknown` may follow the reduction `output`", scaffold.name());
  }
  const opb::Problem& problem = *scaffold.model().zero_one;
  OutputFile formula(with_suffix(base, ".opb")), proof(with_suffix(base, ".pbp")),
      reduced(with_suffix(base, ".reduced.opb")), claim_file(with_suffix(base, ".claim"));
  claim_file.write(format_claim(claim));
  pb::Formula original = formula_for(*problem.original, &formula);
  write_program(*problem.original, scaffold.model().source, original, FormulaForm::published);
  write_program(problem.current(), reduced);

  using Kind = pb::Conclusion::Kind;
  const pb::Conclusion conclusion{problem.original->objective ? Kind::equioptimal : Kind::equisatisfiable};
  proof.write(pb::proof_header(original.row_count()));
  justify_reductions(problem, scaffold.name(), proof);
  proof.write(conclusion.footer(pb::ProofId::none));
  for (OutputFile* const file : {&formula, &proof, &reduced, &claim_file}) file->flush();
  for (OutputFile* const file : {&formula, &proof, &reduced, &claim_file}) file->commit();
  return {claim, {{formula.path(), proof.path(), reduced.path()}}, proof.size()};
}

}  // namespace putlog
