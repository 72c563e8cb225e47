#include "app/jobs/explain/comparisons.hpp"

#include <regex>

#include "support/source.hpp"

namespace putlog {
namespace {

/// A variable may be an item of an output array, and go by the name that its file gives it.
Given comparison_in(const std::string& text, const Model& model) {
  static const std::regex form(R"((.*?)(<=|>=|!=|==|=|<|>)(-?\d{1,18}|true|false))");
  std::smatch parts;
  if (!std::regex_match(text, parts, form))
    throw InputError("--why-not: expected a comparison of a variable with an integer, such as x >= 3, not '{}'",
                     printable(text));
  std::optional<VarId> var = model.find_variable(parts.str(1));
  for (const auto& [each, name] : names_for_user(model)) var = name == parts[1] ? each : var;
  for (const Output& output : model.outputs)
    var = output.label == parts[1] && !output.label.empty() ? output.vars.front() : var;
  if (!var || model.variables[*var].name.empty() || model.variables[*var].name.starts_with('$') ||
      model.units.contains(*var))
    throw InputError("--why-not: the model has no integer variable {}", printable(parts.str(1)));
  const Value value = parts[3] == "true" ? 1 : parts[3] == "false" ? 0 : std::stoll(parts[3]);
  const std::string sign = parts[2];
  if (sign == "!=" && model.zero_one) {
    const std::string& name = model.variables[*var].name;
    return value == 0 || value == 1 ? Given{name, Comparison::equal, 1 - value} : Given{name, Comparison::at_least, 0};
  }
  const Atom atom = sign[0] == '='   ? equal(*var, value)
                    : sign[0] == '!' ? not_equal(*var, value)
                    : sign[0] == '<' ? at_most(*var, value - (sign == "<" ? 1 : 0))
                                     : at_least(*var, value + (sign == ">" ? 1 : 0));
  return {model.variables[*var].name, atom.comparison, atom.value};
}

}  // namespace

std::vector<Given> comparisons_in(Tokens tokens, const Model& model) {
  std::vector<Given> given;
  for (const Tokens conjunct : split(tokens, {"/\\"}))
    given.push_back(comparison_in(replaced(one_line(conjunct), " ", ""), model));
  return given;
}

std::string as_flatzinc(std::span<const Given> comparisons) {
  std::string items;
  for (const auto& [name, comparison, value] : comparisons) {
    items += comparison == Comparison::at_least ? fmt::format("constraint int_le({}, {}); ", value, name)
                                                : fmt::format("constraint int_{}({}, {}); ",
                                                              comparison == Comparison::at_most ? "le"
                                                              : comparison == Comparison::equal ? "eq"
                                                                                                : "ne",
                                                              name, value);
  }
  return items;
}

}  // namespace putlog
