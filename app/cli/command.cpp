#include "app/cli/command.hpp"

#include <algorithm>
#include <boost/program_options.hpp>
#include <charconv>
#include <numeric>

#include "support/source.hpp"

namespace putlog::cli {
namespace {

namespace options = boost::program_options;

constexpr Option help_option{"help", 'h', "", "Show this help"};

options::options_description description_of(const Command& command) {
  options::options_description description;
  for (const Option& option : join({command.options, {help_option}})) {
    const std::string names =
        option.letter != 0 ? fmt::format("{},{}", option.name, option.letter) : std::string(option.name);
    if (option.value_name.empty()) {
      description.add_options()(names.c_str(), "");
    } else {
      description.add_options()(names.c_str(), options::value<std::string>(), "");
    }
  }
  return description;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 0; i < to.size(); ++i) {
      diagonal =
          std::exchange(row[i + 1], std::min({row[i] + 1, row[i + 1] + 1, diagonal + (letter == to[i] ? 0 : 1)}));
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion_for(std::string_view word, const std::vector<std::string>& names) {
  constexpr std::size_t shared_start = 6;
  const auto distance = [&](const std::string& name) {
    // The start of a name, or a name that starts alike, is nearer than its length suggests.
    const bool starts_alike = word.size() > 2 && name.starts_with(word.substr(0, shared_start));
    return std::min(edit_distance(word, name), starts_alike ? 2 : SIZE_MAX);
  };
  const std::string& nearest = *std::ranges::min_element(names, {}, distance);
  return distance(nearest) <= std::max<std::size_t>(2, word.size() / 3) ? fmt::format("; did you mean {}?", nearest)
                                                                        : "";
}

std::vector<Option> join(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> all;
  for (const std::vector<Option>& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

std::string help_of(const Command& command) {
  std::string text = fmt::format("Usage: putlog {} {} [OPTION...]\n\n{}.\n\nOptions:\n", command.name, command.operands,
                                 command.summary);
  for (const Option& option : join({command.options, {help_option}})) {
    const std::string letter = option.letter != 0 ? fmt::format("-{},", option.letter) : "";
    text +=
        fmt::format("  {:<4}{:<24}{}\n", letter, fmt::format("--{} {}", option.name, option.value_name), option.help);
  }
  return fmt::format("{}\nExamples:\n{}", text, command.examples);
}

Invocation::Invocation(const Command& command, const std::vector<std::string>& words) : command_(command) {
  // Without guessing, a new option can never change what an abbreviation in someone's script means.
  constexpr int style = options::command_line_style::unix_style ^ options::command_line_style::allow_guessing;
  const options::options_description description = description_of(command);
  try {
    for (const options::option& parsed :
         options::command_line_parser(words).options(description).style(style).run().options) {
      const std::string value = parsed.value.empty() ? "" : parsed.value.front();
      if (parsed.position_key >= 0) {
        files_.emplace_back(value);
      } else {
        values_[parsed.string_key].push_back(value);
      }
    }
  } catch (const options::unknown_option& error) {
    std::vector<std::string> names;
    for (const Option& option : join({command.options, {help_option}}))
      names.push_back(fmt::format("--{}", option.name));
    const std::string word = error.get_option_name().substr(0, error.get_option_name().find('='));
    const std::string suggestion =
        word.size() > 2 ? suggestion_for(word.starts_with("--") ? word : '-' + word, names) : "";
    if (suggestion.empty()) throw usage_error(printable(error.what()));
    throw InputError("{}: {}{}", command.name, printable(error.what()), suggestion);
  } catch (const options::error& error) {
    throw usage_error(printable(error.what()));
  }
}

std::optional<std::string> Invocation::text(const Option& option) const {
  const std::vector<std::string> all = texts(option);
  return all.empty() ? std::nullopt : std::optional(all.back());
}

std::vector<std::string> Invocation::texts(const Option& option) const {
  const auto found = values_.find(option.name);
  if (found == values_.end()) return {};
  if (std::ranges::any_of(found->second, &std::string::empty))
    throw usage_error(fmt::format("--{} cannot be empty", option.name));
  return found->second;
}

std::optional<std::int64_t> Invocation::number(const Option& option) const {
  const std::optional<std::string> digits = text(option);
  if (!digits) return std::nullopt;
  const auto [least, most] = option.range;
  std::int64_t number = 0;
  const char* const end = digits->data() + digits->size();
  const auto result = std::from_chars(digits->data(), end, number);
  if (result.ec != std::errc{} || result.ptr != end || number < least || number > most) {
    throw usage_error(fmt::format("--{} takes a whole number from {} to {}, not '{}'{}", option.name, least, most,
                                  printable(*digits),
                                  option.value_name == "MS" ? "; it counts milliseconds, so 5 seconds is 5000" : ""));
  }
  return number;
}

const std::vector<std::filesystem::path>& Invocation::files() const {
  if (files_.empty()) throw usage_error(fmt::format("expected {}", command_.operands));
  return files_;
}

const std::filesystem::path& Invocation::only_file() const {
  if (files().size() > 1) throw usage_error(fmt::format("expected one file, but got {}", files_.size()));
  return files_.front();
}

InputError Invocation::usage_error(std::string_view cause) const {
  return InputError("{0}: {1}; see `putlog {0} --help`", command_.name, cause);
}

}  // namespace putlog::cli
