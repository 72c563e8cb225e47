#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include "model/search.hpp"

namespace putlog::solver {

class RestartSchedule {
 public:
  explicit RestartSchedule(Restarts restarts) : restarts_(restarts) {}

  bool is_enabled() const { return restarts_.schedule != Restarts::Schedule::none; }
  void count_conflict() { ++conflicts_; }

  /// Whether a restart is due. If so, the next run begins.
  bool take_restart() {
    if (!is_enabled() || static_cast<double>(conflicts_) < restarts_.scale * factor()) {
      return false;
    }
    conflicts_ = 0;
    ++run_;
    return true;
  }

  std::uint64_t restarts() const { return run_ - 1; }

 private:
  /// 1, 1, 2, 1, 1, 2, 4, ...
  static std::uint64_t luby(std::uint64_t run) {
    while (!std::has_single_bit(run + 1)) run -= std::bit_floor(run) - 1;
    return (run + 1) / 2;
  }

  double factor() const {
    switch (restarts_.schedule) {
      case Restarts::Schedule::linear: return static_cast<double>(run_);
      case Restarts::Schedule::geometric: return std::pow(restarts_.base, static_cast<double>(run_ - 1));
      case Restarts::Schedule::luby: return static_cast<double>(luby(run_));
      default: return 1;
    }
  }

  Restarts restarts_;
  std::uint64_t run_ = 1;
  std::uint64_t conflicts_ = 0;
};

}  // namespace putlog::solver
