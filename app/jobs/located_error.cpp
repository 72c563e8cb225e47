#include "app/jobs/located_error.hpp"

#include <algorithm>
#include <ranges>

#include "app/jobs/minizinc_paths.hpp"
#include "model/read_model.hpp"

namespace putlog {
namespace {

std::string outermost_place(std::string_view item) {
  const std::vector<PathStep> steps = path_of(item);
  return steps.empty() ? "" : fmt::format("{}:{}", steps.front().file, steps.front().line);
}

std::string without_introduced_names(std::string cause) {
  constexpr std::string_view prefix = "X_INTRODUCED_";
  for (std::size_t at = 0; (at = cause.find(prefix, at)) != std::string::npos;) {
    cause.replace(at, cause.find_first_not_of("0123456789_", at + prefix.size()) - at, "a value that is computed here");
  }
  return cause;
}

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

}  // namespace

Subject load_with_located_errors(const ModelFiles& files, Edition edition, const Poll& poll) {
  if (!files.is_minizinc()) return load_subject(files, edition, poll);
  ModelText text = flatten(files, edition, poll);
  try {
    return subject_of({std::move(text.source), text.flattening}, edition);
  } catch (const InputError& error) {
    throw located_in_minizinc(error, *text.flattening, edition);
  }
}

}  // namespace putlog
