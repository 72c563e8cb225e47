#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/inputs.hpp"
#include "cli/minizinc.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"

namespace putlog::cli {
namespace {

constexpr Option flatzinc_output{"output", 'o', "FILE", "Where to write the FlatZinc (default: standard output)"};

ExitStatus run_flatten(const Invocation& invocation) {
  if (std::ranges::none_of(invocation.files(), [](const auto& file) { return has_extension(file, ".mzn"); })) {
    throw invocation.usage_error("expected a .mzn model");
  }
  if (const std::optional<std::string> output = invocation.text(flatzinc_output)) {
    refuse_to_overwrite(*output, invocation.files());
    write_file(*output, flatten(invocation.files()));
  } else {
    print(flatten(invocation.files()));
  }
  return ExitStatus::done;
}

}  // namespace

Command flatten_command() {
  return {.name = "flatten",
          .operands = "MODEL.mzn [DATA...]",
          .summary = "Run MiniZinc with putlog's library of globals",
          .examples = "  putlog flatten model.mzn data.dzn -o model.fzn\n",
          .options = {flatzinc_output},
          .run = run_flatten};
}

}  // namespace putlog::cli
