#include "checker/minizinc/flattening.hpp"

#include <ranges>

#include "model/model.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

/// Newer versions open with comments that name this run's folders, so no two runs would give the same text.
std::string without_opening_comments(std::string flatzinc) {
  std::size_t start = 0;
  while (start < flatzinc.size() && (flatzinc[start] == '%' || flatzinc[start] == '\n')) {
    start = std::min(flatzinc.find('\n', start), flatzinc.size()) + 1;
  }
  return flatzinc.erase(0, start);
}

/// The text after `opener` in the line, up to `closer`, or nothing.
std::string_view between(std::string_view line, std::string_view opener, char closer) {
  const std::size_t start = line.find(opener);
  if (start == std::string_view::npos) return "";
  line.remove_prefix(start + opener.size());
  return line.substr(0, line.find(closer));
}

/// An optional output is a Boolean that says whether it occurs, and a value that means nothing if it does not. Only the
/// output model pairs them, so this tells the reader, lest solutions be counted apart by a value that is not shown.
std::string constraints_on_optional_outputs(std::string_view output_model) {
  constexpr std::string_view pairing = " = reverse_map_var_opt";
  if (output_model.find(pairing) == std::string_view::npos) return "";
  std::vector<std::pair<std::string_view, std::string_view>> pairs;
  tsl::robin_map<std::string_view, std::string_view> as_flatzinc{{"false", "false"}};
  for (const auto range : output_model | std::views::split('\n')) {
    const std::string_view line(range.begin(), range.end()), declared = between(line, ": ", ';');
    if (line.starts_with("opt ") && line.find(pairing) != std::string_view::npos) {
      const std::string_view call = line.substr(line.find(pairing));
      pairs.emplace_back(between(call, "(", ','), between(call, ",", ')'));
    } else if (line.starts_with("bool: ") && declared.ends_with(" = false")) {
      as_flatzinc[between(line, ": ", ' ')] = "false";
    } else if ((line.starts_with("bool: ") || line.starts_with("int: ")) &&
               declared.find(' ') == std::string_view::npos) {
      as_flatzinc[declared] = declared;
    }
  }
  NameMap<int> mentions;
  std::string word;
  for (const char c : output_model) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_') {
      word += c;
    } else if (!word.empty()) {
      ++mentions[std::exchange(word, "")];
    }
  }
  std::string constraints;
  for (const auto& [occurs, value] : pairs) {
    // A value that is mentioned beyond its declaration and this pair is shown some other way too.
    if (!as_flatzinc.contains(occurs) || !as_flatzinc.contains(value) || as_flatzinc.at(value) == "false") continue;
    if (mentions[std::string(value)] == 2)
      constraints += fmt::format("constraint putlog_output_if({},{});\n", as_flatzinc.at(occurs), value);
  }
  return constraints;
}

}  // namespace

std::filesystem::path Flattening::configuration() const {
  if (is_for_putlog()) return minizinc_.configuration();
  return minizinc_.library() / "solvers" / library_names.at(static_cast<std::size_t>(style().library)) / "solver.msc";
}

std::vector<std::string> Flattening::arguments() const {
  std::vector<std::string> arguments = inputs_.arguments();
  if (is_for_putlog() && !minizinc_.has_known_bugs())
    arguments.push_back(minizinc_.library() / "putlog_half_reification.mzn");
  return arguments;
}

Flattening::Compiled Flattening::compile(const std::vector<std::string>& further, const Poll& poll,
                                         const std::optional<std::filesystem::path>& other_solver) const {
  const ScratchFolder scratch;
  std::vector<std::string> words = arguments();
  words.insert(words.end(), {"--compile", "--solver", other_solver.value_or(configuration()), "--fzn",
                             scratch / "model.fzn", "--ozn", scratch / "model.ozn"});
  words.insert(words.end(), further.begin(), further.end());
  const ProcessResult result = minizinc_.run(words, {}, poll, inputs_.working_folder());
  const std::string messages = inputs_.in_users_names(result.output + result.errors);
  if (!result.succeeded()) {
    const bool lacks_data = messages.find("must be defined") != std::string::npos;
    throw InputError(
        "MiniZinc cannot flatten {}:\n{}{}", inputs_.files().name(), messages,
        lacks_data ? "Give each missing parameter with -D \"NAME=VALUE\", or name a data file after the model." : "");
  }
  return {without_opening_comments(read_text(scratch / "model.fzn")), read_text(scratch / "model.ozn"), messages};
}

std::string Flattening::run(const Poll& poll) {
  Compiled compiled =
      compile(style().outputs == Outputs::all_variables ? std::vector<std::string>{"--output-mode", "dzn"}
                                                        : std::vector<std::string>(),
              poll);
  output_model_ = std::move(compiled.output_model);
  messages_ = std::move(compiled.messages);
  if (!is_for_putlog()) return std::move(compiled.flatzinc);
  const std::size_t solve_item = compiled.flatzinc.rfind("\nsolve") + 1;
  return std::move(compiled.flatzinc.insert(solve_item, constraints_on_optional_outputs(output_model_)));
}

}  // namespace putlog
