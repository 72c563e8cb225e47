#include "checker/explanations.hpp"

namespace putlog {
namespace {

constexpr std::string_view rewriting_is_trusted = "; putlog's rewriting of the model is trusted";

std::string counted_members(std::size_t count, bool are_pieces) {
  const std::string_view noun = are_pieces ? "part" : "constraint";
  return (count == 1 ? fmt::format("this {}", noun) : fmt::format("these {} {}s", count, noun)) +
         (are_pieces ? " of the constraints" : "");
}

}  // namespace

std::string verdict_line(const CheckedConflict& conflict) {
  const auto& [checked, optimum, members, is_minimal, are_pieces, assumed] = conflict;
  const Model& model = *checked.subject.model;
  const Answer& answer = checked.verdict.answer;
  if (answer.status != Status::unsat && !(optimum && answer.bound == optimum))
    throw std::logic_error("the checked answer shows no conflict");
  const std::string subject = members == 0 ? "the declarations alone" : counted_members(members, are_pieces);
  return fmt::format("% VERIFIED: {} allow{} no solution{}{}{}{}{}{}\n", subject, members == 1 ? "s" : "",
                     assumed.empty() ? "" : " with " + printable(assumed),
                     optimum ? " better than " + model.objective_unit.exact(*optimum) : "",
                     describe_assumed_ranges(model),
                     members == 0 || are_pieces ? ""
                     : is_minimal               ? "; none can be dropped"
                                                : "; the set is not known to be minimal",
                     describe_caveats(model), are_pieces || !assumed.empty() ? rewriting_is_trusted : "");
}

std::string verdict_on_assumption(std::string_view assumed, const Checked& with, const Verdict& without) {
  const Answer& answer = with.verdict.answer;
  std::string cost;
  if (answer.status == Status::optimal && without.answer.status == Status::optimal) {
    const Unit& unit = with.subject.model->objective_unit;
    const Wide loss = magnitude(Wide{*answer.objective} - *without.answer.objective);
    cost = loss == 0 ? "; that costs nothing"
                     : fmt::format("; that costs {} against the optimum of {}",
                                   Unit{unit.multiplier, 0, unit.denominator}.exact(loss),
                                   unit.exact(*without.answer.objective));
  }
  return fmt::format("% VERIFIED: with {}, {}{}{}\n", printable(assumed), describe_answer(answer, with.subject), cost,
                     rewriting_is_trusted);
}

std::string verdict_line(const CheckedCorrection& correction) {
  const auto& [dropped, at_least, has_hard_constraints, are_pieces, refuted] = correction;
  std::string text = "the constraints that must stay allow no solution";
  if (dropped) {
    const std::string_view among = has_hard_constraints ? " of those that may go" : "";
    text = fmt::format("without {} there is a solution, and {}", counted_members(*dropped, are_pieces),
                       at_least >= *dropped ? fmt::format("dropping fewer{} leaves none", among)
                                            : fmt::format("at least {}{} must be dropped", at_least, among));
  }
  const auto add_first = [&](const auto& describe) {
    const auto found = std::ranges::find_if(refuted, [&](const Model* model) { return !describe(*model).empty(); });
    text += found == refuted.end() ? "" : describe(**found);
  };
  add_first(describe_assumed_ranges);
  add_first(describe_caveats);
  return fmt::format("% VERIFIED: {}{}\n", text, rewriting_is_trusted);
}

}  // namespace putlog
