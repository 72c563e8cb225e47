#include "checker/verdict.hpp"

#include <algorithm>

#include "checker/minizinc/flat_text.hpp"
#include "checker/wording.hpp"
#include "support/includes.hpp"
#include "support/sha256.hpp"

namespace putlog {
namespace {

/// Not in the words for no solution at all, which a program may look for.
std::string describe_exclusion(const Subject& subject) {
  const Model& model = *subject.model;
  std::vector<Atom> atoms;
  atoms.reserve(model.question.given.size());
  for (const auto& [name, comparison, value] : model.question.given)
    atoms.push_back({*model.find_variable(name), comparison, value});
  const std::string values = describe_values(subject, atoms);
  return fmt::format("no solution has {}{}",
                     atoms.size() > 1 && !values.starts_with("the claimed") ? "these values together: " : "", values);
}

std::string describe_plain_answer(const Answer& answer, const Subject& subject) {
  const Goal goal = subject.model->goal;
  const Unit& unit = subject.model->objective_unit;
  const std::string solution = fmt::format("a solution has the objective {}", unit.exact(answer.objective.value_or(0)));
  switch (answer.status) {
    case Status::unsat: return "there is no solution";
    case Status::excluded: return describe_exclusion(subject);
    case Status::optimal: return fmt::format("the optimum is {}", unit.exact(*answer.objective));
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
                         goal == Goal::minimize ? "below" : "above", unit.exact(*answer.bound));
    case Status::reduced:
      return goal == Goal::satisfy ? "the reduced program has a solution exactly if the original has"
                                   : "the reduced program has the same optimum as the original";
    default: return "the search stopped without an answer";
  }
}

std::string describe_counted_variables(const Subject& subject) {
  const std::string names = describe_outputs(subject);
  if (names.empty()) return "; there is no output variable that can vary, so all solutions count as one";
  const bool are_chosen = subject.model->question.counted ||
                          (subject.flattening && subject.flattening->style().outputs == Outputs::all_variables);
  return fmt::format("; {} {}", are_chosen ? "the certificate takes those to be" : "it counts on", names);
}

std::string describe_finding_of_minizinc(const Model& model) {
  return is_flattened(model) && is_found_inconsistent(model.source.text)
             ? "; this is MiniZinc's own finding while flattening, which the proof does not check"
             : "";
}

std::string describe_decimals(const Model& model) {
  return model.has_decimals() ? "; a float of over 12 digits is read as the simplest fraction within 1 part in 10^13"
                              : "";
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

std::string describe_answer(const Answer& answer, const Subject& subject) {
  const Model& model = *subject.model;
  std::string text = describe_plain_answer(answer, subject);
  if (answer.status == Status::unknown) return text;
  // A solution is one whatever the ranges. Every other answer says that something does not exist.
  if (answer.status != Status::sat) text += describe_assumed_ranges(model) + describe_finding_of_minizinc(model);
  if (answer.status == Status::all_solutions || answer.solutions > 1) text += describe_counted_variables(subject);
  text += describe_decimals(model);
  if (subject.custody == Custody::copy_in_bundle) text += "; the flat model is the bundle's own";
  return text;
}

std::string describe_answer(const Verdict& verdict, const Subject& subject) {
  if (verdict.goals.empty()) return describe_answer(verdict.answer, subject);
  std::vector<std::string> parts;
  parts.reserve(verdict.goals.size());
  for (const CheckedGoal& goal : verdict.goals) {
    parts.push_back(fmt::format("for goal {}{}, {}{}", parts.size() + 1,
                                parts.empty()       ? fmt::format(" of {}", goal.of)
                                : parts.size() == 1 ? " given that"
                                                    : " given those",
                                describe_plain_answer(goal.answer, goal.subject),
                                describe_assumed_ranges(*goal.subject.model)));
  }
  return fmt::format("{}{}{}", fmt::join(parts, "; "), describe_decimals(*subject.model),
                     subject.custody == Custody::copy_in_bundle ? "; the flat model is the bundle's own" : "");
}

std::string describe_caveats(const Model& model) {
  return describe_finding_of_minizinc(model) + describe_decimals(model);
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
                     subject.custody == Custody::copy_in_scaffold
                         ? " (the scaffold's own copy; --model confirms that it is yours)"
                     : subject.custody == Custody::copy_in_bundle
                         ? " (the bundle's own copy; name your model before the bundle to compare them)"
                         : "",
                     describe_assumptions(model));
}

std::string describe_translation(const Subject& subject, const Verdict& verdict) {
  constexpr std::string_view trust =
      "% note: the certificate starts from the flattened model, so MiniZinc's translation is trusted";
  if (is_translated(*subject.model)) {
    return fmt::format("% note: the certificate starts from the model as FlatZinc, so {} is trusted\n{}",
                       subject.conversion ? subject.conversion->translator() : "putlog's translation",
                       verdict.evaluation ? fmt::format("% note: {}\n", verdict.evaluation->description) : "");
  }
  if (!subject.flattening) {
    if (!is_flattened(*subject.model)) return "";
    return fmt::format("{}, and without {} no solution is checked against the .mzn model\n", trust,
                       subject.custody == Custody::copy_in_bundle ? "that model" : "--model");
  }
  const MiniZinc& minizinc = subject.flattening->minizinc();
  std::string text = fmt::format("{} (MiniZinc {})\n", trust, minizinc.version_name());
  if (const Library library = subject.flattening->style().library; library != Library::putlog) {
    text += fmt::format("% note: the globals were flattened as {} takes them\n",
                        library_names.at(static_cast<std::size_t>(library)));
  }
  text += describe_dispensable_constraints(subject.flattening->inputs().sources());
  if (minizinc.has_known_bugs()) {
    text += fmt::format(
        "% note: this MiniZinc is known to mistranslate some models, which can lose solutions unseen; a newer one is "
        "advised, {} at least\n",
        fmt::join(MiniZinc::first_without_known_bugs, "."));
  }
  return verdict.evaluation ? fmt::format("{}% note: {}\n", text, verdict.evaluation->description) : text;
}

std::string describe_dispensable_constraints(std::span<const Source> sources) {
  const auto is_mentioned = [&](std::string_view name) {
    return std::ranges::any_of(sources, [&](const Source& source) { return mentions_in_code(source.text, name); });
  };
  std::string text;
  for (const auto& [call, switch_name] : {std::pair("symmetry_breaking_constraint", "symmetry_breaking_constraints"),
                                          {"redundant_constraint", "redundant_constraints"},
                                          {"implied_constraint", "redundant_constraints"}}) {
    const std::string ignoring = fmt::format("mzn_ignore_{}", switch_name);
    if (!is_mentioned(call)) continue;
    text += fmt::format("% note: each {} counts as part of the model{}; nothing checks that it loses no answer\n", call,
                        is_mentioned(ignoring) ? fmt::format(", unless {} is true", ignoring) : "");
  }
  return text;
}

std::string verdict_line(const Verdict& verdict, const Subject& subject) {
  return fmt::format("% {}: {}{}\n", verdict.is_verified() ? "VERIFIED" : "UNKNOWN", describe_answer(verdict, subject),
                     verdict.veripb_may_be_fooled && verdict.is_verified()
                         ? "; this VeriPB was built without overflow checks, so a forged proof can fool it"
                         : "");
}

}  // namespace putlog
