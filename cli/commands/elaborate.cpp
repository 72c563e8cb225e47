#include "cli/archive.hpp"
#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/elaborating.hpp"

namespace putlog::cli {
namespace {

constexpr Option base_output{"output", 'o', "BASE", "Write BASE.opb and BASE.pbp (default: the scaffold's name)"};

std::filesystem::path default_base(std::filesystem::path scaffold) {
  if (has_extension(scaffold, ".partial")) scaffold.replace_extension();
  return scaffold.replace_extension();
}

ExitStatus run_elaborate(const Invocation& invocation) {
  const std::span files = invocation.files();
  const ElaborateOptions options = read_elaborate_options(invocation);
  const std::filesystem::path base = invocation.text(base_output).value_or(default_base(files.front()));
  protect_inputs(base, invocation);
  const auto scaffold = open_scaffold(files.front(), files.subspan(1), invocation);
  Recovering recovering(*scaffold, read_recovery_options(invocation));
  const auto write = [&](const std::filesystem::path& to) { return recovering.elaborate(to, options); };
  const Certificate certificate =
      invocation.has(compress_option) ? write_archive(base, invocation, options.jobs, write) : write(base);

  print(describe_subject(scaffold->model()) + describe_recovery(recovering.counts()));
  print(fmt::format("% claim, not yet checked: {}\n", describe_answer(certificate.answer, scaffold->model().goal)));
  for (const Check& check : certificate.checks) {
    const std::string reduced = check.reduced.empty() ? "" : ' ' + shell_word(check.reduced);
    print(fmt::format("% to check: veripb {} {}{}\n", shell_word(check.formula), shell_word(check.proof), reduced));
  }
  return ExitStatus::done;
}

}  // namespace

Command elaborate_command() {
  return {.name = "elaborate",
          .operands = "SCAFFOLD",
          .summary = "Turn a scaffold into a formula and a proof for VeriPB",
          .examples =
              "  putlog elaborate run.scaffold && veripb run.opb run.pbp\n"
              "  putlog elaborate run.scaffold --model model.fzn --no-trim -o audit\n",
          .options = join({{base_output, compress_option}, elaborating_options()}),
          .run = run_elaborate};
}

}  // namespace putlog::cli
