#include "cli/commands/commands.hpp"
#include "cli/elaborating.hpp"
#include "cli/inputs.hpp"
#include "cli/json.hpp"
#include "cli/minizinc.hpp"
#include "cli/solving.hpp"
#include "cli/veripb.hpp"
#include "support/output_file.hpp"
#include "support/sha256.hpp"

namespace putlog::cli {
namespace {

constexpr Option keep_option{"output", 'o', "BASE", "Keep BASE.scaffold, BASE.opb and BASE.pbp"};
constexpr Option report_option{"json", 0, "", "Print one JSON object in place of the answer and the verdict"};

class Certification {
 public:
  explicit Certification(const Invocation& invocation)
      : invocation_(invocation),
        as_json_(invocation.has(report_option)),
        options_(read_elaborate_options(invocation)),
        recovery_options_(read_recovery_options(invocation)),
        base_(invocation.text(keep_option).value_or("")) {
    if (base_.empty()) base_ = scratch_.emplace() / "run";
    protect_inputs(base_, invocation);
  }

  ExitStatus run() {
    const std::span files = invocation_.files();
    const std::filesystem::path veripb = find_veripb(invocation_);
    const bool is_given_scaffold = is_scaffold(files.front());
    if (!is_given_scaffold) solve_model();
    try {
      timed(elaborate_seconds_, [&] {
        scaffold_ = is_given_scaffold
                        ? open_scaffold(files.front(), files.subspan(1), invocation_)
                        : std::make_unique<const GivenScaffold>(scaffold_path(), Scaffold::Reading::strict, model_);
        certificate_ = recovering_.emplace(*scaffold_, recovery_options_).elaborate(base_, options_);
      });
      if (is_given_scaffold && !as_json_ && answer().solution)
        print(format_solution(scaffold_->model(), *answer().solution));
      if (answer().status != Status::unknown) timed(check_seconds_, [&] { run_veripb(veripb, certificate_.checks); });
    } catch (const Error& error) {
      if (as_json_ && scaffold_ && error.status() == ExitStatus::not_certified) print_json(report(false, error.what()));
      throw;
    }
    output_item_.finish(scaffold_->model(), answer().solution);
    const bool verified = answer().status != Status::unknown;
    as_json_ ? print_json(report(verified, nullptr)) : print(verdict(verified));
    return verified ? ExitStatus::done : ExitStatus::unknown;
  }

 private:
  static void timed(double& seconds, FunctionRef<void()> stage) {
    const Stopwatch stopwatch;
    stage();
    seconds = stopwatch.seconds();
  }

  const Answer& answer() const { return certificate_.answer; }
  std::filesystem::path scaffold_path() const { return with_suffix(base_, ".scaffold"); }

  void solve_model() {
    if (options_.salvage || invocation_.has(model_option)) {
      throw invocation_.usage_error("--salvage and --model are for a scaffold, and this is a model");
    }
    const Stopwatch since_start;
    refuse_to_overwrite(scaffold_path(), invocation_.files());
    model_ = load_model_to_solve(invocation_, as_json_ ? nullptr : &output_item_);
    run_solver(*model_, invocation_, scaffold_path(), as_json_ ? Printing::nothing : Printing::solutions, since_start);
    solve_seconds_ = since_start.seconds();
  }

  Json report(bool verified, const char* error) const {
    const Model& model = scaffold_->model();
    const RecoveryCounts& counts = recovering_->counts();
    Json json = {
        {"status", name_of(answer().status)},
        {"objective", or_null(answer().objective)},
        {"bound", or_null(answer().bound)},
        {"solutions", answer().solutions},
        {"verified", verified},
        {"assumptions", model.assumptions},
        {"model", {{"name", model.source.name}, {"sha256", sha256(model.source.text)}}},
        {"seconds", {{"solve", solve_seconds_}, {"elaborate", elaborate_seconds_}, {"check", check_seconds_}}},
        {"bytes",
         {{"scaffold", scaffold_->bytes()}, {"opb", certificate_.formula_bytes}, {"pbp", certificate_.proof_bytes}}},
        {"recovered",
         {{"antecedents", counts.antecedents}, {"solutions", counts.solutions}, {"fallback", counts.fallback}}},
    };
    if (error != nullptr) json["error"] = error;
    for (const Fault& fault : recovering_->faults()) json["faults"].push_back(report(fault));
    return json;
  }

  Json report(const Fault& fault) const {
    const auto [number, line] = scaffold_->label_of(fault.step);
    Json values = fault.kind == Fault::Kind::false_step ? Json::object() : Json();
    for (const Atom& atom : fault.counterexample) values[scaffold_->model().variables[atom.var].name] = atom.value;
    return {{"step", number},
            {"line", line != 0 ? Json(line) : Json()},
            {"kind", name_of(fault.kind)},
            {"constraint", fault.constraint ? Json(index_of(*fault.constraint) + 1) : Json()},
            {"counterexample", values},
            {"message", fmt::format("step {} {}", number, fault.message)}};
  }

  std::string verdict(bool verified) const {
    const Model& model = scaffold_->model();
    return fmt::format("{}{}% time: solve {:.2f} s, elaborate {:.2f} s, check {:.2f} s\n% {}: {}\n",
                       describe_subject(model), describe_recovery(recovering_->counts()), solve_seconds_,
                       elaborate_seconds_, check_seconds_, verified ? "VERIFIED" : "UNKNOWN",
                       describe_answer(answer(), model.goal));
  }

  const Invocation& invocation_;
  bool as_json_;
  ElaborateOptions options_;
  RecoveryOptions recovery_options_;
  std::optional<ScratchFolder> scratch_;
  std::filesystem::path base_;
  OutputItem output_item_;
  std::shared_ptr<const Model> model_;
  std::unique_ptr<const GivenScaffold> scaffold_;
  std::optional<Recovering> recovering_;
  Certificate certificate_;
  double solve_seconds_ = 0, elaborate_seconds_ = 0, check_seconds_ = 0;
};

}  // namespace

Command certify_command() {
  return {.name = "certify",
          .operands = "MODEL [DATA...] | SCAFFOLD",
          .summary = "Solve, elaborate and run VeriPB; print the answer and the verdict",
          .examples =
              "  putlog certify model.mzn data.dzn\n"
              "  putlog certify model.fzn -a --json -o run\n"
              "  putlog certify run.scaffold --model model.fzn\n",
          .options = join({{keep_option, report_option, veripb_option}, solving_options(), elaborating_options()}),
          .run = [](const Invocation& invocation) { return Certification(invocation).run(); }};
}

}  // namespace putlog::cli
