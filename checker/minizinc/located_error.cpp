#include "checker/minizinc/located_error.hpp"

#include <algorithm>
#include <ranges>

#include "model/read_model.hpp"

namespace putlog {
namespace {

/// An item's `mzn_path` lists the expressions that led to it, outermost first, as "FILE|LINE|COLUMN|...;".
std::string outermost_place(std::string_view item) {
  constexpr std::string_view opener = "mzn_path(\"";
  const std::size_t start = item.find(opener);
  if (start == std::string_view::npos) return "";
  const std::string_view path = item.substr(start + opener.size());
  const std::size_t file_end = path.find('|'), line_end = path.find('|', file_end + 1);
  if (line_end == std::string_view::npos) return "";
  return fmt::format("{}:{}", path.substr(0, file_end), path.substr(file_end + 1, line_end - file_end - 1));
}

std::string without_introduced_names(std::string cause) {
  constexpr std::string_view prefix = "X_INTRODUCED_";
  for (std::size_t at = 0; (at = cause.find(prefix, at)) != std::string::npos;) {
    cause.replace(at, cause.find_first_not_of("0123456789_", at + prefix.size()) - at, "a value that is computed here");
  }
  return cause;
}

}  // namespace

InputError located_in_minizinc(const InputError& error, const Flattening& flattening, Edition edition) {
  const std::string traced = flattening.compile({"--keep-paths"}).flatzinc;
  try {
    parse_model({"", traced}, edition);
  } catch (const InputError& again) {
    // ":LINE:COLUMN: CAUSE", and then the item itself.
    const std::string_view message = again.what();
    const std::size_t cause = message.find(' ') + 1;
    const auto item = (traced | std::views::split('\n') | std::views::drop(std::stol(again.what() + 1) - 1)).front();
    const std::string place = flattening.inputs().in_users_names(outermost_place({item.begin(), item.end()}));
    return InputError("{}: {}", place.empty() ? flattening.inputs().files().name() : place,
                      without_introduced_names(std::string(message.substr(cause, message.find('\n') - cause))));
  }
  return error;
}

}  // namespace putlog
