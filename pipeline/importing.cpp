#include "pipeline/importing.hpp"

#include "recovery/drcp.hpp"
#include "recovery/printed_solutions.hpp"
#include "scaffold/writer.hpp"
#include "support/program.hpp"

namespace putlog {
namespace {

Source source_at(const std::filesystem::path& path) { return {path.string(), read_text(path)}; }

/// The proof as it stands, with its gaps. The solution comes first, so that any step may rest on its bound.
void transcribe(const ImportJob& job, const Model& model, StepSink& sink) {
  std::optional<Assignment> last;
  if (job.printed)
    read_printed_solutions(model, source_at(*job.printed),
                           [&](const Assignment& values, std::size_t) { last = values; });
  if (last) {
    std::vector<Atom> atoms;
    for (const VarId var : model.output_variables()) atoms.push_back(equal(var, (*last)[var]));
    sink.add({.kind = StepKind::solution, .atoms = atoms});
  }
  const Source proof = source_at(job.log);
  if (read_drcp(proof, model, sink)) return;
  if (!last || model.goal != Goal::satisfy) {
    throw proof.error_at(proof.text.size(), "the proof ends without a conclusion: did the solver finish?");
  }
  sink.add({.kind = StepKind::conclusion, .claim = Claim::satisfiable});
}

}  // namespace

RecoveryCounts import_log(const ImportJob& job, const std::shared_ptr<const Model>& model,
                          const std::filesystem::path& scaffold) {
  const std::string producer = fmt::format("{}, importing {}", version(), job.log.filename().string());
  const ScratchFolder scratch;
  ScaffoldWriter transcript(scratch / "transcript", *model, producer);
  transcribe(job, *model, transcript);
  ScaffoldWriter writer(scaffold, *model, producer);
  const Recovery recovery =
      recover(Scaffold(scratch / "transcript", Scaffold::Reading::strict, model), writer, job.recovering);
  if (!recovery.faults.empty()) {
    throw NotCertified("{}: its last assignment {}", job.printed.value_or("").string(),
                       recovery.faults.front().message);
  }
  return recovery.counts;
}

}  // namespace putlog
