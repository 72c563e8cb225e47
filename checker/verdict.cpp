#include "checker/verdict.hpp"

#include "support/sha256.hpp"

namespace putlog {
namespace {

std::string describe_plain_answer(const Answer& answer, Goal goal) {
  const std::string solution = fmt::format("a solution has the objective {}", answer.objective.value_or(0));
  switch (answer.status) {
    case Status::unsat: return "there is no solution";
    case Status::optimal: return fmt::format("the optimum is {}", *answer.objective);
    case Status::sat:
      if (answer.objective) return solution + ", at the edge of an assumed range; the objective may be unbounded";
      if (answer.solutions == 1) return "there is a solution";
      return fmt::format("there are at least {} solutions that differ on the output variables", answer.solutions);
    case Status::all_solutions:
      if (answer.solutions == 1)
        return "there is exactly 1 solution, counting those that differ on the output variables";
      return fmt::format("there are exactly {} solutions that differ on the output variables", answer.solutions);
    case Status::bounds:
      return fmt::format("{}no solution has an objective {} {}", answer.objective ? solution + ", and " : "",
                         goal == Goal::minimize ? "below" : "above", *answer.bound);
    case Status::reduced:
      return goal == Goal::satisfy ? "the reduced program has a solution exactly if the original has"
                                   : "the reduced program has the same optimum as the original";
    default: return "the search stopped without an answer";
  }
}

}  // namespace

pb::Conclusion conclusion_of(const Answer& answer, Goal goal) {
  using Kind = pb::Conclusion::Kind;
  if (answer.status == Status::unknown) return {};
  if (goal == Goal::satisfy) return {answer.status == Status::sat ? Kind::satisfiable : Kind::unsatisfiable};
  const auto minimised = [&](std::optional<Value> value) { return value && goal == Goal::maximize ? -*value : value; };
  return {Kind::bounds, minimised(answer.bound), minimised(answer.objective)};
}

std::string describe_assumed_ranges(const Model& model) {
  constexpr std::size_t most_named = 2;
  std::string text;
  for (const AssumedRange& assumed : model.assumed_ranges | std::views::take(most_named)) {
    const auto [lower, upper] = model.domain(assumed.var).hull();
    text += fmt::format("{} {} lies in {}..{}", text.empty() ? ", assuming that" : " and", printable(assumed.name),
                        lower, upper);
  }
  if (const std::size_t count = model.assumed_ranges.size(); count > most_named) {
    text += fmt::format(", with assumed ranges for {} unbounded variables in all", count);
  }
  return text;
}

std::string describe_answer(const Answer& answer, const Model& model) {
  // A solution is one whatever the ranges. Every other answer says that something does not exist.
  const bool depends_on_ranges = answer.status != Status::sat && answer.status != Status::unknown;
  return describe_plain_answer(answer, model.goal) + (depends_on_ranges ? describe_assumed_ranges(model) : "");
}

std::string describe_assumptions(const Model& model) {
  std::string text;
  for (const std::string& assumption : model.assumptions)
    text += fmt::format("% assumption: {}\n", printable(assumption));
  return text;
}

std::string describe_subject(const Subject& subject) {
  const Model& model = *subject.model;
  return fmt::format("% model: {}, SHA-256 {}{}\n{}", printable(model.source.name), sha256(model.source.text),
                     subject.is_confirmed ? "" : " (the scaffold's own copy; --model confirms that it is yours)",
                     describe_assumptions(model));
}

std::string describe_translation(const Subject& subject, const Verdict& verdict) {
  constexpr std::string_view trust =
      "% note: the certificate starts from the flattened model, so MiniZinc's translation is trusted";
  if (!subject.flattening) {
    if (!subject.model->source.name.ends_with(flattened_suffix)) return "";
    return fmt::format("{}, and without --model no solution is checked against the .mzn model\n", trust);
  }
  const MiniZinc& minizinc = subject.flattening->minizinc();
  std::string text = fmt::format("{} (MiniZinc {})\n", trust, minizinc.version_name());
  if (minizinc.has_known_bugs()) {
    text += fmt::format(
        "% note: this MiniZinc is known to mistranslate some models, which can lose solutions unseen; a newer one is "
        "advised, {} at least\n",
        fmt::join(MiniZinc::first_without_known_bugs, "."));
  }
  return verdict.evaluation ? fmt::format("{}% note: {}\n", text, verdict.evaluation->description) : text;
}

std::string verdict_line(const Answer& answer, const Model& model) {
  return fmt::format("% {}: {}\n", answer.status != Status::unknown ? "VERIFIED" : "UNKNOWN",
                     describe_answer(answer, model));
}

}  // namespace putlog
