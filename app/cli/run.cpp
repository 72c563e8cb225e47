#include "app/cli/run.hpp"

#include <algorithm>

#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "support/source.hpp"

namespace putlog::cli {
namespace {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  commands.push_back(certify_command());
  commands.push_back(explain_command());
  commands.push_back(batch_command());
  commands.push_back(solve_command());
  commands.push_back(elaborate_command());
  commands.push_back(encode_command());
  commands.push_back(flatten_command());
  commands.push_back(inspect_command());
  commands.push_back(import_command());
  commands.push_back(presolve_command());
  commands.push_back(postsolve_command());
  return commands;
}

std::string overview(const std::vector<Command>& commands) {
  std::string text = "putlog certifies the answers of constraint solvers with VeriPB.\n\nUsage: putlog COMMAND ...\n\n";
  for (const Command& command : commands) text += fmt::format("  {:<11}{}\n", command.name, command.summary);
  return text +
         "\nExamples:\n"
         "  putlog certify model.mzn data.dzn         solve, and have the answer checked\n"
         "  putlog solve model.fzn -o run.scaffold    solve now,\n"
         "  putlog certify run.scaffold               and check later, anywhere\n\n"
         "`putlog COMMAND --help` lists a command's options, and `putlog --version` prints the version.\n"
         "Exit status: 0 done, 1 not certified, 2 bad usage or input, 3 environment failed, 4 no answer found.\n";
}

}  // namespace

ExitStatus run(const std::vector<std::string>& words) {
  const std::vector<Command> commands = all_commands();
  if (words.size() < 2) throw InputError("no command given\n\n{}", overview(commands));
  const std::string& name = words[1];
  if (name == "--help" || name == "-h" || name == "help" || name == "--version") {
    print(name == "--version" ? fmt::format("{}\n", version()) : overview(commands));
    return ExitStatus::done;
  }
  const auto command = std::ranges::find(commands, name, &Command::name);
  if (command == commands.end()) {
    std::vector<std::string> names(commands.size());
    std::ranges::transform(commands, names.begin(), &Command::name);
    const std::string suggestion = name.find('.') != std::string::npos
                                       ? fmt::format("; did you mean `putlog certify {}`?", shell_word(name))
                                       : suggestion_for(name, names);
    throw InputError("unknown command '{}'; `putlog --help` lists them{}", printable(name), suggestion);
  }
  const Invocation invocation(*command, {words.begin() + 2, words.end()});
  if (!invocation.wants_help()) return command->run(invocation);
  print(help_of(*command));
  return ExitStatus::done;
}

}  // namespace putlog::cli
