#include "app/jobs/explain/trials.hpp"

namespace putlog {

Certification Trials::run(const Subject& subject, bool seeks_best) {
  const auto files = std::make_shared<const ScratchFolder>();
  std::tie(searched_, seeks_best_, has_enough_) = std::tuple(subject.model.get(), seeks_best, false);
  search(*subject.model, {.free_search = true}, TimeLimit(), *files / "scaffold", *this);
  const GivenScaffold scaffold(*files / "scaffold", Scaffold::Reading::strict, subject.model);
  Certification certification = certify(subject, scaffold,
                                        {.veripb = job_.veripb,
                                         .base = job_.base ? std::optional(*files / "run") : std::nullopt,
                                         .holds_parts = job_.holds_parts,
                                         .verified_checker = job_.verified_checker},
                                        *this);
  if (job_.base && certification.files) certification.files->scratch = files;
  if (certification.rejection) throw NotCertified("{}", *certification.rejection);
  return certification;
}

std::optional<Certification> Trials::certify_if_readable(FunctionRef<Subject()> read) {
  try {
    return certify_any(read());
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool Trials::counts(const Model& model, const Assignment& values) const {
  return !optimum || model.better_than(*optimum).holds_for(values[model.objective]);
}

bool Trials::has_solution(const Certification& certification) const {
  const std::optional<Assignment>& solution = certification.verdict.answer.solution;
  return solution && counts(*certification.subject.model, *solution);
}

bool Trials::is_conflict(const Certification& certification) const {
  const Answer& answer = certification.verdict.answer;
  return answer.status == Status::unsat || answer.status == Status::excluded || (optimum && answer.bound == optimum);
}

std::vector<Atom> Trials::given_in(const Model& model) const {
  return optimum ? std::vector{model.better_than(*optimum)} : std::vector<Atom>();
}

bool Trials::should_stop(std::optional<std::size_t> clashing) {
  if (clashing) clashing_ = clashing;
  progress_.show_detail(clashing_ ? fmt::format("{} constraints clash", *clashing_) : "solving");
  return is_stopped();
}

Poll Trials::stopper() {
  return [this] {
    poll();
    if (should_stop()) throw OutOfTime("stopped");
  };
}

void Trials::until_stopped(FunctionRef<void()> work) {
  try {
    work();
  } catch (const Error& error) {
    // Ctrl-C reaches MiniZinc and VeriPB too.
    if (error.status() == ExitStatus::not_certified || !is_stopped()) throw;
  }
}

void Trials::keep(const Certification& certification, const std::string& suffix) const {
  if (!job_.base) return;
  const auto write = [&](const std::string& ending, std::string_view bytes) {
    refuse_to_overwrite(with_suffix(*job_.base, suffix + ending), job_.files.all());
    write_file(with_suffix(*job_.base, suffix + ending), bytes);
  };
  const Model& model = *certification.subject.model;
  write(std::string(flat_model_suffix(model)), model.source.text);
  for (const char* const ending : {".opb", ".pbp", ".hints", ".claim"}) {
    if (const std::filesystem::path file = with_suffix(certification.files->base, ending); exists(file))
      write(ending, InputFile(file).bytes());
  }
}

}  // namespace putlog
