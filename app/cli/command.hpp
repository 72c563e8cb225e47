// A command is a table of options, which drives parsing, range checks and --help, and a function.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"

namespace putlog::cli {

struct Option {
  struct Range {
    std::int64_t least = 0, most = INT64_MAX;
  };

  std::string_view name;
  char letter = 0;
  std::string_view value_name = {};  // Empty for a switch.
  std::string_view help = {};
  Range range = {};  // If the value is read as a number.
};

class Invocation;

struct Command {
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::string_view examples;
  std::vector<Option> options;
  ExitStatus (*run)(const Invocation&);
};

std::string help_of(const Command& command);

/// "; did you mean NAME?" for the name nearest to a mistyped word, or nothing if none is near.
std::string suggestion_for(std::string_view word, const std::vector<std::string>& names);

/// Options in the order given, for a command that shares groups of them with others.
std::vector<Option> join(std::initializer_list<std::vector<Option>> groups);

/// The words after a command's name, parsed.
class Invocation {
 public:
  Invocation(const Command& command, const std::vector<std::string>& words);

  bool wants_help() const { return values_.contains("help"); }
  bool has(const Option& option) const { return values_.contains(option.name); }
  /// The last value, if it is given more than once.
  std::optional<std::string> text(const Option& option) const;
  std::vector<std::string> texts(const Option& option) const;
  std::optional<std::int64_t> number(const Option& option) const;
  /// One at least.
  const std::vector<std::filesystem::path>& files() const;
  const std::filesystem::path& only_file() const;

  InputError usage_error(std::string_view cause) const;

 private:
  const Command& command_;
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
  std::vector<std::filesystem::path> files_;
};

}  // namespace putlog::cli
