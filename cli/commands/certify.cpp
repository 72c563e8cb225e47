#include "cli/commands/commands.hpp"
#include "cli/elaborating.hpp"
#include "cli/inputs.hpp"
#include "cli/json.hpp"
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
                        : std::make_unique<const Scaffold>(scaffold_path(), Scaffold::Reading::strict, model_);
        certificate_ = elaborate(*scaffold_, base_, options_);
      });
      if (is_given_scaffold && !as_json_ && answer().solution)
        print(format_solution(scaffold_->model(), *answer().solution));
      if (answer().status != Status::unknown) timed(check_seconds_, [&] { run_veripb(veripb, certificate_.checks); });
    } catch (const Error& error) {
      if (as_json_ && scaffold_ && error.status() == ExitStatus::not_certified) print_json(report(false, error.what()));
      throw;
    }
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
    model_ = load_model(invocation_.files());
    run_solver(*model_, invocation_, scaffold_path(), as_json_ ? Printing::nothing : Printing::solutions, since_start);
    solve_seconds_ = since_start.seconds();
  }

  Json report(bool verified, const char* error) const {
    const Model& model = scaffold_->model();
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
    };
    if (error != nullptr) json["error"] = error;
    return json;
  }

  std::string verdict(bool verified) const {
    const Model& model = scaffold_->model();
    return fmt::format("{}% time: solve {:.2f} s, elaborate {:.2f} s, check {:.2f} s\n% {}: {}\n",
                       describe_subject(model), solve_seconds_, elaborate_seconds_, check_seconds_,
                       verified ? "VERIFIED" : "UNKNOWN", describe(answer(), model.goal));
  }

  const Invocation& invocation_;
  bool as_json_;
  ElaborateOptions options_;
  std::optional<ScratchFolder> scratch_;
  std::filesystem::path base_;
  std::shared_ptr<const Model> model_;
  std::unique_ptr<const Scaffold> scaffold_;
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
