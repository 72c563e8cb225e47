#include "app/jobs/explain/trials.hpp"

#include <algorithm>

#include "app/jobs/explain/minizinc_syntax.hpp"

namespace putlog {
namespace {

bool reads_bounds(Tokens tokens) {
  return has_word(tokens, {"lb", "ub", "dom", "lb_array", "ub_array", "dom_array", "dom_size"}) ||
         std::ranges::any_of(tokens, [](const Token& token) { return reads_bounds(token.inner); });
}

}  // namespace

Trials::Trials(const ExplainJob& job, const Items& items, Observer& observer)
    : job_(job),
      items_(items),
      observer_(observer),
      reads_bounds_(items.whole().flattening && std::ranges::any_of(items.sources(), [](const auto& each) {
                      return reads_bounds(tokens_of(each.second.text));
                    })) {}

Certification Trials::run(const Subject& subject, bool seeks_best) {
  const auto files = std::make_shared<const ScratchFolder>();
  std::tie(searched_, seeks_best_, has_enough_) = std::tuple(subject.model.get(), seeks_best, false);
  search(*subject.model, {.free_search = true}, TimeLimit(), *files / "scaffold", *this);
  const GivenScaffold scaffold(*files / "scaffold", Scaffold::Reading::strict, subject.model);
  // With the values as data, `var lb(e)..ub(e): y` makes y equal to e, even where the item that says so is left out.
  Subject checked = subject;
  if (reads_bounds_ && subject.model != items_.whole().model) checked.flattening.reset();
  Certification certification = certify(checked, scaffold,
                                        {.veripb = job_.veripb,
                                         .base = job_.base ? std::optional(*files / "run") : std::nullopt,
                                         .holds_parts = job_.holds_parts,
                                         .verified_checker = job_.verified_checker},
                                        *this);
  certification.subject = subject;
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

bool Trials::seems_to_clash(const ModelFiles& files) try {
  constexpr std::uint64_t most_conflicts = 5000;
  const std::shared_ptr<const Model> model = load_subject(files, Edition::latest, stopper()).model;
  CoreFinder finder(*model, {}, given_in(*model));
  finder.conflict_limit = most_conflicts;
  return finder.core_of({}, [&] { return should_stop(); }).has_value();
} catch (const InputError&) {
  return false;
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
  return answer.status == Status::unsat || (optimum && answer.bound == optimum);
}

std::vector<Atom> Trials::given_in(const Model& model) const {
  return optimum ? std::vector{model.better_than(*optimum)} : std::vector<Atom>();
}

bool Trials::is_stopped() {
  return job_.limit.has_passed() || job_.limit.elapsed() > end_of_share_ || observer_.should_stop_search({});
}

bool Trials::should_stop(std::optional<std::size_t> clashing) {
  if (clashing) clashing_ = clashing;
  progress_.show_detail(clashing_ ? fmt::format("{} constraints clash", *clashing_) : "solving");
  return is_stopped();
}

Poll Trials::stopper() {
  return [this] {
    poll();
    if (should_stop()) throw OutOfTime("stopped while MiniZinc was flattening the model");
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

bool Trials::within_share(double share, FunctionRef<void()> work) {
  const double now = job_.limit.elapsed(), outer = end_of_share_;
  if (job_.limit.seconds()) end_of_share_ = now + share * (std::min(outer, *job_.limit.seconds()) - now);
  until_stopped(work);
  const bool has_finished = !is_stopped();
  end_of_share_ = outer;
  return has_finished;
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
