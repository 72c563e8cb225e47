#include "app/cli/report.hpp"

#include "support/sha256.hpp"

namespace putlog::cli {
namespace {

Json json_of(const LabelledFault& labelled, const Model& model) {
  const auto& [fault, label] = labelled;
  Json values = fault.kind == Fault::Kind::false_step ? Json::object() : Json();
  for (const Atom& atom : fault.counterexample) values[model.variables[atom.var].name] = atom.value;
  return {
      {"step", label.number},        {"line", label.line != 0 ? Json(label.line) : Json()},
      {"kind", name_of(fault.kind)}, {"constraint", fault.constraint ? Json(index_of(*fault.constraint) + 1) : Json()},
      {"counterexample", values},    {"message", fmt::format("step {} {}", label.number, fault.message)}};
}

Json json_of(const Assignment& solution, const Model& model) {
  // An ordered object takes quadratic time to fill by key, and the names are distinct anyway.
  Json::object_t outputs;
  for (const Output& output : model.outputs) {
    Json values = Json::array();
    for (const VarId var : output.vars)
      values.push_back(output.is_boolean           ? Json(solution[var] != 0)
                       : model.units.contains(var) ? in_unit(model.units.at(var), solution[var])
                                                   : Json(solution[var]));
    outputs.emplace_back(output.label.empty() ? output.name : output.label,
                         output.index_sets.empty() ? values.front() : values);
  }
  return outputs;
}

/// The report's own objective is then the first goal's.
void add_goals(std::span<const CheckedGoal> goals, Json& json) {
  for (const auto& [subject, answer, var, of] : goals) {
    const Unit& unit = subject.model->objective_unit;
    json["goals"].push_back({{"status", name_of(answer.status)},
                             {"objective", in_unit(unit, answer.objective)},
                             {"bound", in_unit(unit, answer.bound)}});
    json.update(json["goals"].front());
    json["may_be_unbounded"] = answer.status == Status::sat;
    json["status"] =
        name_of(answer.status == Status::optimal && json["goals"].size() == of ? Status::optimal : Status::bounds);
  }
}

Json json_of_minizinc(const Certification& run) {
  if (!run.subject.flattening) return {};
  const MiniZinc& minizinc = run.subject.flattening->minizinc();
  const std::optional<Evaluation>& evaluation = run.verdict.evaluation;
  return {{"version", minizinc.version_name()},
          {"has_known_bugs", minizinc.has_known_bugs()},
          {"solution_check", evaluation ? Json(name_of(evaluation->outcome)) : Json()}};
}

std::string describe_gap(const Answer& answer, const Unit& unit) {
  if (!answer.objective || !answer.bound || answer.objective == answer.bound) return "";
  const Wide gap = magnitude(Wide{*answer.objective} - *answer.bound);
  const Unit step{unit.multiplier, 0, unit.denominator};
  return fmt::format("% gap: {} between the solution and the bound, or {:.1f}%\n", step.exact(gap),
                     percent_between(unit, *answer.objective, *answer.bound));
}

}  // namespace

double percent_between(const Unit& unit, Value objective, Value bound) {
  const double gap = Unit{unit.multiplier, 0, unit.denominator}.approximate(magnitude(Wide{objective} - bound));
  return 100 * gap / std::max(std::abs(unit.approximate(objective)), std::abs(unit.approximate(bound)));
}

Json json_report(const Certification& certification) {
  const Model& model = *certification.subject.model;
  const Answer& answer = certification.verdict.answer;
  const RecoveryCounts& counts = certification.recovered;
  const Certification::Seconds& seconds = certification.seconds;
  Json json = {
      {"status", name_of(answer.status)},
      {"objective", in_unit(model.objective_unit, answer.objective)},
      {"bound", in_unit(model.objective_unit, answer.bound)},
      {"solutions", answer.solutions},
      {"verified", certification.is_verified()},
      {"formally_verified", certification.is_formally_verified && certification.is_verified()},
      {"verdict",
       certification.rejection ? Json() : Json(describe_answer(certification.verdict, certification.subject))},
      {"solution", answer.solution && !certification.rejection ? json_of(*answer.solution, model) : Json()},
      {"may_be_unbounded", answer.status == Status::sat && answer.objective},
      {"assumptions", model.assumptions},
      {"model",
       {{"name", model.source.name},
        {"sha256", sha256(model.source.text)},
        {"confirmed", certification.subject.custody == Custody::named_by_user}}},
      {"minizinc", json_of_minizinc(certification)},
      {"translator", certification.subject.conversion ? Json(certification.subject.conversion->translator()) : Json()},
      {"seconds", {{"solve", seconds.solve}, {"elaborate", seconds.elaborate}, {"check", seconds.check}}},
      {"bytes",
       {{"scaffold", certification.scaffold_bytes},
        {"opb", certification.verdict.formula_bytes},
        {"pbp", certification.proof_bytes}}},
      {"segments", certification.segments},
      {"recovered",
       {{"antecedents", counts.antecedents}, {"solutions", counts.solutions}, {"fallback", counts.fallback}}},
  };
  add_goals(certification.verdict.goals, json);
  if (certification.rejection) json["error"] = *certification.rejection;
  for (const LabelledFault& fault : certification.faults)
    json["faults"].push_back(json_of(fault, *certification.searched));
  return json;
}

Json json_report_of_nothing(std::string_view model_name, double seconds) {
  Json json = json_report({.subject = {std::make_shared<const Model>()}, .seconds = {.solve = seconds}});
  json["model"]["name"] = model_name;
  json["model"]["sha256"] = nullptr;
  return json;
}

std::string describe_segments(std::size_t segments, std::string_view why_whole) {
  if (!why_whole.empty())
    return fmt::format("% segments: the proof cannot be cut, as {}, so it is one file\n", why_whole);
  return segments > 0 ? fmt::format("% segments: {}\n", segments) : "";
}

std::string describe_run(const Certification& certification) {
  const auto [solve, elaborate, check] = certification.seconds;
  return fmt::format(
      "{}{}{}{}{}{}% time: solve {:.2f} s, elaborate {:.2f} s, check {:.2f} s\n",
      describe_translation(certification.subject, certification.verdict), describe_subject(certification.subject),
      describe_recovery(certification.recovered), describe_segments(certification.segments, certification.why_whole),
      describe_gap(certification.verdict.answer, certification.subject.model->objective_unit),
      certification.is_formally_verified ? "% checked twice: putlog-verified confirms the verdict too\n" : "", solve,
      elaborate, check);
}

}  // namespace putlog::cli
