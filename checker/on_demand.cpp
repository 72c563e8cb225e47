#include "checker/on_demand.hpp"

#include <charconv>

#include "checker/fields.hpp"
#include "checker/gate/gate.hpp"
#include "model/evaluate.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

Domain read_numbers(Fields& fields, std::string_view key) {
  std::vector<Interval> runs;
  for (const auto range : fields.text(key) | std::views::split(' ')) {
    const std::string_view run(range.begin(), range.end());
    const std::size_t dash = run.find('-');
    const Interval interval{fields.number_in(run.substr(0, dash)), fields.number_in(run.substr(dash + 1))};
    if (interval.lower < 1 || interval.lower > interval.upper || !fits_value(interval.upper))
      throw fields.error("expected numbers from 1, and runs such as 5-9");
    runs.push_back(interval);
  }
  return Domain(std::move(runs));
}

/// Takes a number and the blank after it from the text.
std::optional<Value> take_value(std::string_view& text) {
  Value value = 0;
  const auto [end, problem] = std::from_chars(text.begin(), text.end(), value);
  if (problem != std::errc{} || end == text.end() || *end != ' ') return std::nullopt;
  text = {end + 1, text.end()};
  return value;
}

}  // namespace

Selection read_selection(const std::filesystem::path& file) {
  Fields fields({file.string(), read_text(gate::existing_part(file))});
  Selection selection{read_numbers(fields, "constraints"), read_numbers(fields, "rows")};
  fields.expect_end();
  return selection;
}

std::string assignments_header(const Model& model) {
  std::string header;
  for (const Variable& variable : model.variables) {
    if (!variable.name.empty()) header.append(variable.name) += ' ';
  }
  return header + '\n';
}

void read_assignments(const std::filesystem::path& file, std::uint64_t count, const Model& model,
                      FunctionRef<void(const Assignment&)> visit) {
  const InputFile input(gate::existing_part(file));
  std::string_view rest = input.bytes();
  const auto refusal = [&](std::string_view cause) {
    return NotCertified("{}:{}: {}", file.string(),
                        LineCounter(input.bytes()).line_at(input.bytes().size() - rest.size()), cause);
  };
  const std::string header = assignments_header(model);
  if (!rest.starts_with(header))
    throw refusal(fmt::format("these are not the variables of {}", printable(model.source.name)));
  rest.remove_prefix(header.size());

  Assignment values(model.variables.size());
  for (std::uint64_t number = 1; number <= count; ++number) {
    for (const VarId var : values.ids()) {
      const auto& [name, domain] = model.variables[var];
      const std::optional<Value> value = name.empty() ? domain.lower() : take_value(rest);
      if (!value || !domain.contains(*value))
        throw refusal(
            fmt::format("expected solution {} of {} to give {} a value of its domain", number, count, printable(name)));
      values[var] = *value;
    }
    if (!rest.starts_with('\n')) throw refusal(fmt::format("expected the end of solution {} of {}", number, count));
    if (const std::optional<ConstraintId> broken = first_broken_constraint(model, values))
      throw refusal(fmt::format("this is not a solution: it breaks {}", model.describe(*broken)));
    visit(values);
    rest.remove_prefix(1);
  }
  if (!rest.empty()) throw refusal("there are more solutions than the claim says");
}

}  // namespace putlog
