#include "harness/pipeline.hpp"

#include <algorithm>

#include "harness/program.hpp"
#include "model/read_model.hpp"
#include "scaffold/writer.hpp"

namespace putlog::testing {

Outcome certify(const std::string& flatzinc, SolveOptions solving, const ElaborateOptions& elaborating) {
  const ScratchFolder folder;
  const auto model = std::make_shared<const Model>(parse_model({"model.fzn", flatzinc}));
  Outcome outcome;
  solving.on_solution = [&](const Assignment& values) {
    Numbers& outputs = outcome.solutions.emplace_back();
    for (const Output& output : model->outputs) {
      for (const VarId var : output.vars) outputs.push_back(values[var]);
    }
  };
  ScaffoldWriter writer(folder / "run.scaffold", *model, "test");
  solve(*model, solving, &writer);
  std::ranges::sort(outcome.solutions);

  const Scaffold scaffold(folder / "run.scaffold");
  scaffold.for_each_step([&](StepId /*id*/, const Step& step) {
    if (step.kind == StepKind::inference) ++outcome.rules[std::string(step.rule)];
  });
  ElaborateOptions options = elaborating;
  // Each segment costs a run of VeriPB, so a long proof gets longer ones.
  if (options.segment_bytes) *options.segment_bytes += 10 * scaffold.step_count();
  // Half of all models are certified each way.
  if (scaffold.step_count() % 2 == 0) options.rows = Rows::on_demand;
  elaborate(scaffold, folder / "run", options);
  outcome.answer = check_twice(model, folder / "run");
  return outcome;
}

}  // namespace putlog::testing
