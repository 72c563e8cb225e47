// Every failure that reaches the user is an Error, and its type decides the exit status.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace putlog {

enum class ExitStatus { done = 0, not_certified = 1, bad_input = 2, environment = 3, unknown = 4 };

class Error : public std::runtime_error {
 public:
  Error(ExitStatus status, const std::string& message) : std::runtime_error(message), status_(status) {}
  ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

template <ExitStatus Status>
class ErrorWithStatus : public Error {
 public:
  template <typename... Arguments>
  explicit ErrorWithStatus(fmt::format_string<Arguments...> format, Arguments&&... arguments)
      : Error(Status, fmt::format(format, std::forward<Arguments>(arguments)...)) {}
};

/// An unsound event, or a checker that disagrees.
using NotCertified = ErrorWithStatus<ExitStatus::not_certified>;
/// Bad usage or a bad file.
using InputError = ErrorWithStatus<ExitStatus::bad_input>;
/// A missing tool, a full disk.
using EnvironmentError = ErrorWithStatus<ExitStatus::environment>;

}  // namespace putlog
