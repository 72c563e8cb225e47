#pragma once

#include <optional>

#include "support/error.hpp"
#include "support/stopwatch.hpp"

namespace putlog {

/// The time limit ended a stage that leaves nothing to certify.
using OutOfTime = ErrorWithStatus<ExitStatus::unknown>;

/// It counts from when it is made.
class TimeLimit {
 public:
  explicit TimeLimit(std::optional<double> seconds = {}) : seconds_(seconds) {}

  std::optional<double> seconds() const { return seconds_; }
  double elapsed() const { return stopwatch_.seconds(); }
  bool has_passed() const { return seconds_ && elapsed() >= *seconds_; }
  void throw_if_passed(std::string_view stage) const {
    if (has_passed()) throw OutOfTime("the time limit passed while {}", stage);
  }

 private:
  std::optional<double> seconds_;
  Stopwatch stopwatch_;
};

}  // namespace putlog
