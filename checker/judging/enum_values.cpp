#include "checker/judging/enum_values.hpp"

#include <algorithm>
#include <ranges>

#include "checker/judging/dzn.hpp"

namespace putlog {
namespace {

/// Whatever the solver printed stays one name.
std::optional<std::string> identifier_of(const PrintedValue& name) {
  if (!name.is_string()) return std::nullopt;
  const auto& text = name.get_ref<const std::string&>();
  if (text.empty() || printable(text) != text || text.find('\'') != std::string::npos) return std::nullopt;
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return std::isalpha(static_cast<unsigned char>(text[0])) != 0 && std::ranges::all_of(text, is_plain)
             ? text
             : '\'' + text + '\'';
}

/// `a`, `F(a)`, `N(4)` or `to_enum(G, 3)`, from dzn or from JSON. Nothing for any other value.
std::optional<std::string> expression_of(const PrintedValue& value) {
  const auto call = [](const PrintedValue& name, const PrintedValue& arguments) -> std::optional<std::string> {
    const std::optional<std::string> function = identifier_of(name);
    if (!function || !arguments.is_array() || arguments.size() != (name == "to_enum" ? 2 : 1)) return std::nullopt;
    std::vector<std::string> texts;
    for (const PrintedValue& argument : arguments) {
      const std::optional<std::string> text = argument.is_number_integer() ? argument.dump() : expression_of(argument);
      if (!text) return std::nullopt;
      texts.push_back(*text);
    }
    return fmt::format("{}({})", *function, fmt::join(texts, ", "));
  };
  if (value.contains("call") && value.contains("of")) return call(value["call"], value["of"]);
  if (!value.contains("e")) return identifier_of(value);
  if (value.contains("c")) return call(value["c"], PrintedValue::array({value["e"]}));
  return value.contains("i") ? call("to_enum", PrintedValue::array({value["e"], value["i"]}))
                             : identifier_of(value["e"]);
}

}  // namespace

EnumValues::EnumValues(const Flattening& flattening, std::span<const PrintedSolution> solutions,
                       const Source& printed) {
  for (const PrintedSolution& solution : solutions) {
    for (const PrintedValue& value : solution.values | std::views::values) collect(value);
  }
  if (numbers_.empty()) return;
  const ScratchFolder scratch;
  constexpr std::string_view name = "putlog_members";
  write_file(scratch / "members.mzn",
             fmt::format(R"(array [int] of int: {0} = [0 + {1}]; bool: putlog_traced = trace("{0} = \({0});\n");)",
                         name, fmt::join(numbers_ | std::views::keys, ",\n0 + ")));
  std::string said;
  try {
    said = flattening.compile({scratch / "members.mzn"}).messages;
  } catch (const InputError& error) {
    said = error.what();
  }
  const std::size_t start = said.rfind(fmt::format("{} = [", name));
  const std::optional<DznAssignment> traced = start < said.size() ? read_dzn_assignment(said, start) : std::nullopt;
  if (!traced || traced->value.size() != numbers_.size() ||
      !std::ranges::all_of(traced->value, &PrintedValue::is_number_integer)) {
    const std::size_t cause = std::min(said.rfind("rror: "), said.size() - std::min(said.size(), std::size_t{6})) + 6;
    throw InputError("{}: it names a value that is in none of the model's enums: {}", printed.name,
                     std::string_view(said).substr(std::min(cause, said.size()), said.find('\n', cause) - cause));
  }
  std::ranges::transform(traced->value, (numbers_ | std::views::values).begin(),
                         [](const PrintedValue& number) { return number.get<Value>(); });
}

void EnumValues::collect(const PrintedValue& value) {
  if (const std::optional<std::string> expression = expression_of(value)) {
    numbers_.emplace(*expression, 0);
  } else if (value.contains("indices") && value.contains("items")) {
    collect(value["items"]);
    // The others are ranges, or the names of whole enums.
    for (const PrintedValue& indices : value["indices"]) collect(indices.is_array() ? indices : PrintedValue());
  } else if (value.is_structured() && !value.contains("text")) {
    for (const PrintedValue& item : value) collect(item);
  }
}

std::optional<Value> EnumValues::find(const PrintedValue& member) const {
  const auto found = numbers_.find(expression_of(member).value_or(""));
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace putlog
