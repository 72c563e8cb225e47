// The MiniZinc on this machine.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checker/tool.hpp"
#include "model/edition.hpp"
#include "support/process.hpp"

namespace putlog {

/// Called every few milliseconds while another program runs. It may throw, which ends that program.
using Poll = std::function<void()>;

class MiniZinc {
 public:
  /// Earlier ones mistranslate some models, above all where the solver's library allows half-reification.
  static constexpr Version first_without_known_bugs{2, 8, 4};

  /// Finds it on PATH, with putlog's library of globals as this edition has it.
  explicit MiniZinc(Edition edition);

  const std::filesystem::path& program() const { return program_; }
  std::string version_name() const;
  bool has_known_bugs() const { return !version_ || *version_ < first_without_known_bugs; }
  const std::filesystem::path& configuration() const { return configuration_; }
  const std::filesystem::path& library() const { return library_; }

  /// Throws only if it is killed.
  ProcessResult run(std::vector<std::string> arguments, std::string_view input = {}, const Poll& poll = {},
                    const std::filesystem::path& folder = {}) const;

 private:
  std::filesystem::path program_, configuration_, library_;
  std::optional<Version> version_;
};

}  // namespace putlog
