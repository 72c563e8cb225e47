#include "app/jobs/importing.hpp"

#include "app/jobs/claims/completing.hpp"
#include "checker/judging/binding.hpp"
#include "scaffold/writer.hpp"
#include "solver/recovery/chuffed.hpp"
#include "solver/recovery/drcp.hpp"
#include "solver/recovery/glasgow.hpp"
#include "support/program.hpp"

namespace putlog {
namespace {

Source source_at(const std::filesystem::path& path) { return {path.string(), read_text(path)}; }

struct Printed {
  std::optional<Assignment> solution;
  PrintedAnswer::Ending ending = PrintedAnswer::Ending::none;
  bool was_completed = false;
};

Printed read_printed(const Source& source, const std::shared_ptr<const Model>& model) {
  const PrintedAnswer answer = read_printed_answer(source, *model);
  if (answer.solutions.empty()) return {std::nullopt, answer.ending};
  const ClaimedSolution claim = Binder(*model, "", {}, source).bind(answer.solutions.back());
  if (claim.mismatch) {
    throw NotCertified("{}: its last assignment is not a solution: {} has a value that its domain rules out",
                       source.name, printable(*claim.mismatch));
  }
  const std::vector<Atom> atoms = claim.all_atoms(*model);
  BestCompleter completer(*model);
  recovery::Attempt attempt = completer.complete(atoms, [] { return false; });
  if (attempt.outcome != recovery::Attempt::Outcome::satisfied)
    throw NotCertified("{}: its last assignment {}", source.name, completer.blame(atoms));
  const bool was_completed = atoms.size() < atoms_of_solution(*model, attempt.values).size();
  return {std::move(attempt.values), answer.ending, was_completed};
}

/// For a log that has no conclusion of its own.
Step conclusion_of(const Printed& printed, const Model& model) {
  using Ending = PrintedAnswer::Ending;
  Step step{.kind = StepKind::conclusion,
            .has_antecedents = false,
            .concluded = printed.solution ? ConclusionKind::satisfiable : ConclusionKind::unknown};
  if (printed.ending == Ending::unsatisfiable) step.concluded = ConclusionKind::unsatisfiable;
  if (printed.ending == Ending::complete && printed.solution && model.goal != Goal::satisfy) {
    step.concluded = ConclusionKind::bound;
    step.number = (*printed.solution)[model.objective];
  }
  return step;
}

/// Writes the proof as it stands, with its gaps, and gives the number of nogoods that it cannot read. The solution
/// comes first, so that any step may rest on its bound.
std::size_t transcribe(const ImportJob& job, const Printed& printed, const Model& model, StepSink& sink) {
  if (printed.solution) sink.add({.kind = StepKind::solution, .atoms = atoms_of_solution(model, *printed.solution)});
  std::size_t unread = 0;
  if (job.log && job.format == LogFormat::chuffed) {
    unread = read_chuffed_log(source_at(*job.log), model, sink);
  } else if (job.log && job.format == LogFormat::glasgow) {
    unread = read_glasgow_log(TextPieces(*job.log), model, sink);
  } else if (job.log) {
    const Source proof = source_at(*job.log);
    if (read_drcp(proof, model, sink)) return 0;
    if (!printed.solution || model.goal != Goal::satisfy) {
      throw proof.error_at(proof.text.size(), "the proof ends without a conclusion: did the solver finish?");
    }
  }
  sink.add(conclusion_of(job.log ? printed : Printed{printed.solution}, model));
  return unread;
}

}  // namespace

std::string describe_provenance(const Provenance& provenance) {
  const std::uint64_t theirs = provenance.logged_nogoods - provenance.left_out, own = provenance.own_nogoods;
  return fmt::format("% log: {} of its {} nogoods are in the scaffold, beside {} of putlog's own{}\n", theirs,
                     provenance.logged_nogoods, own,
                     own > theirs ? ", so the proof is mostly putlog's and not that solver's" : "");
}

Provenance import_log(const ImportJob& job, const std::shared_ptr<const Model>& model,
                      const std::filesystem::path& scaffold) {
  const std::string producer =
      fmt::format("{}, importing {}", version(), job.log.value_or("a solution").filename().string());
  const Printed printed = job.printed ? read_printed(source_at(*job.printed), model) : Printed{};
  const ScratchFolder scratch;
  ScaffoldWriter transcript(scratch / "transcript", *model, producer);
  Provenance provenance{.left_out = transcribe(job, printed, *model, transcript)};
  const Scaffold before(scratch / "transcript", Scaffold::Reading::strict, model);

  ScaffoldWriter writer(scaffold, *model, producer);
  const Recovery recovery = recover(before, writer, job.recovering);
  if (!recovery.faults.empty()) {
    throw NotCertified("{}: its last assignment {}", job.printed.value_or("").string(),
                       recovery.faults.front().message);
  }
  provenance.own_nogoods = recovery.own_nogoods;
  provenance.logged_nogoods = recovery.given_nogoods + provenance.left_out;
  provenance.left_out += recovery.given_nogoods - recovery.kept_nogoods;
  provenance.recovered = recovery.counts;
  provenance.recovered.solutions += printed.was_completed ? 1 : 0;
  return provenance;
}

}  // namespace putlog
