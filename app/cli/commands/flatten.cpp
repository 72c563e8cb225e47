#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "app/cli/options.hpp"
#include "app/jobs/other_solvers.hpp"
#include "model/conversion/decimals.hpp"
#include "model/read_model.hpp"
#include "support/output_file.hpp"

namespace putlog::cli {
namespace {

constexpr Option flatzinc_output{"output", 'o', "FILE", "Where to write the FlatZinc (default: standard output)"};
constexpr Option reader_option{"solver", 0, "NAME",
                               "Flatten for chuffed, glasgow or pumpkin, as `certify --solver` does"};

ExitStatus run_flatten(const Invocation& invocation) {
  ModelFiles files = read_model_files(invocation, invocation.files());
  const std::optional<std::string> reader = invocation.text(reader_option);
  if (!files.needs_flattening() && !reader)
    throw invocation.usage_error("expected a .mzn model, or one in MPS, LP, XCSP3 or a proto of CP-SAT");
  const std::optional<std::string> output = invocation.text(flatzinc_output);
  if (output) refuse_to_overwrite(*output, files.all());
  if (reader) files.style.library = other_solver_named(*reader).library;
  ModelText flat = files.needs_flattening() ? flatten(files) : ModelText{{files.name(), read_text(files.model())}};
  flat.source.text = conversion::without_floats(flat.source).value_or(flat.source.text);
  if (reader) flat.source.text = model_text_for(other_solver_named(*reader), parse_model(flat.source));
  if (flat.flattening) print_error(flat.flattening->messages());
  output ? write_file(*output, flat.source.text) : print(flat.source.text);
  return ExitStatus::done;
}

}  // namespace

Command flatten_command() {
  return {.name = "flatten",
          .operands = "MODEL [DATA...]",
          .summary = "Write the FlatZinc that a model's certificates start from",
          .examples = "  putlog flatten model.mzn data.dzn -o model.fzn\n",
          .options = join({{flatzinc_output, reader_option}, data_options()}),
          .run = run_flatten};
}

}  // namespace putlog::cli
