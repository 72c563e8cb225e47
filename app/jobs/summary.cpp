#include "app/jobs/summary.hpp"

#include "elaborator/trim.hpp"
#include "scaffold/reductions/reduced_model.hpp"
#include "scaffold/text_writer.hpp"

namespace putlog {
namespace {

void count_step(Summary& summary, const Step& step, std::uint64_t Tally::* column) {
  if (step.kind == StepKind::nogood) ++(summary.steps["nogood"].*column);
  if (step.kind == StepKind::solution) ++(summary.steps["solution"].*column);
  if (step.kind == StepKind::definition) ++(summary.steps["definition"].*column);
  if (step.kind == StepKind::linear) {
    ++(summary.steps["linear"].*column);
    for (const ConstraintMultiple& multiple : step.linear->constraints) {
      ++(summary.constraints[multiple.constraint]["(linear step)"].*column);
    }
  }
  if (step.kind != StepKind::inference) return;
  ++(summary.steps["inference"].*column);
  const std::string rule(step.rule.empty() ? "(unnamed)" : step.rule);
  ++(summary.rules[rule].*column);
  if (step.constraint) ++(summary.constraints[*step.constraint][rule].*column);
}

}  // namespace

Summary summarise(const Scaffold& given, const Scaffold& whole) {
  const Trimmed trimmed = trim(whole, Keeping::needed, 1);
  Summary summary;
  summary.conclusion = name_of(trimmed.concluded);
  if (trimmed.concluded == ConclusionKind::bound || trimmed.concluded == ConclusionKind::all_solutions) {
    summary.conclusion += fmt::format(" {}", trimmed.number);
  }
  for (const opb::Reduction& reduction : opb::reductions_of(given.model())) {
    Tally& tally = summary.steps[fmt::format("reduction {}", shape_of(reduction.kind).name)];
    tally.needed = ++tally.logged;
  }
  const bool is_one = &given == &whole;
  if (!is_one) given.for_each_step([&](StepId /*id*/, const Step& step) { count_step(summary, step, &Tally::logged); });
  whole.for_each_step([&](StepId id, const Step& step) {
    if (is_one) count_step(summary, step, &Tally::logged);
    if (trimmed.is_needed(id)) count_step(summary, step, &Tally::needed);
  });
  return summary;
}

Tally total_of(const Tallies& tallies) {
  Tally total;
  for (const auto& [name, tally] : tallies) {
    total.logged += tally.logged;
    total.needed += tally.needed;
  }
  return total;
}

}  // namespace putlog
