#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "app/cli/options.hpp"
#include "app/cli/report.hpp"
#include "app/jobs/archive.hpp"

namespace putlog::cli {
namespace {

constexpr Option base_output{"output", 'o', "BASE",
                             "Write BASE.opb, BASE.pbp and BASE.claim (default: the scaffold's name)"};
constexpr Option compress_option{"compress", 0, "", "Write each file compressed, as NAME.zst, for archiving"};

std::filesystem::path default_base(std::filesystem::path scaffold) {
  if (has_extension(scaffold, ".partial")) scaffold.replace_extension();
  return scaffold.replace_extension();
}

ExitStatus run_elaborate(const Invocation& invocation) {
  const ScaffoldFiles files = read_scaffold_files(invocation, invocation.files());
  const std::filesystem::path base = invocation.text(base_output).value_or(default_base(files.scaffold));
  protect_inputs(base, files.all());
  const BaseLock lock(base);
  Console console;
  const auto [subject, scaffold] = open_scaffold(files, console);
  const ElaborateOptions options = about(subject, read_elaborate_options(invocation));
  Recovering recovering(*scaffold, read_recovery_options(invocation));
  const auto write = [&](const std::filesystem::path& to) { return recovering.elaborate(to, options); };
  const auto [elaborated, packed] = invocation.has(compress_option)
                                        ? write_archive(base, files.all(), options.jobs, write)
                                        : Archive{write(base), {}};

  std::string names;
  for (const std::filesystem::path& file : packed) names += ' ' + shell_word(file);
  if (!packed.empty()) print(fmt::format("% to unpack: zstd -d{}\n", names));
  print(describe_subject(subject) + describe_recovery(recovering.counts()) +
        describe_segments(elaborated.claim.segments, elaborated.why_whole));
  print(fmt::format("% claim, not yet checked: {}\n", describe_answer(elaborated.claim.answer, subject)));
  if (elaborated.claim.segments > 0 || elaborated.claim.rows == Rows::on_demand) {
    print(fmt::format("% to check: putlog-check MODEL {}\n", shell_word(base)));
    return ExitStatus::done;
  }
  for (const std::vector<std::filesystem::path>& operands : elaborated.checks)
    print(fmt::format("% to check: veripb {}\n", fmt::join(operands | std::views::transform(shell_word), " ")));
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
          .options = join({{base_output, compress_option}, elaborating_options(), data_options()}),
          .run = run_elaborate};
}

}  // namespace putlog::cli
