#include "elaborator/hints.hpp"

#include <fmt/format.h>

namespace putlog {
namespace {

/// The name comes last, since it may hold blanks.
std::string format_bound(const Model& model, std::optional<Atom> bound) {
  if (!bound) return "false";
  return fmt::format("{} {} {}", symbol_of(bound->comparison), bound->value, model.variables[bound->var].name);
}

}  // namespace

bool needs_hints(const Model& model, Naming naming) {
  return !model.zero_one && model.edition >= Edition::third &&
         (naming == Naming::readable || !model.range_steps.empty() || !model.assumed_ranges.empty());
}

void write_hints(const Model& model, Naming naming, const pb::Formula& formula, OutputFile& file) {
  const auto write_step = [&](std::string_view key, const RangeStep& step) {
    file.write(fmt::format("{} {} {}\n", key, index_of(step.by) + 1, format_bound(model, step.bound)));
  };
  for (const RangeStep& step : model.range_steps) {
    step.cases.empty() ? write_step("by", step)
                       : file.write(fmt::format("cases {}\n", format_bound(model, step.bound)));
    for (const RangeStep& inner : step.cases) write_step("then", inner);
  }
  for (const AssumedRange& assumed : model.assumed_ranges) {
    const auto [lower, upper] = model.domain(assumed.var).hull();
    file.write(fmt::format("assume {} {} {}\n", lower, upper, assumed.name));
  }
  for (std::size_t number = 0; naming == Naming::readable && number < formula.variable_count(); ++number)
    file.write(fmt::format("name {}\n", formula.name(id_at<pb::Variable>(number))));
}

}  // namespace putlog
