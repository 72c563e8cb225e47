#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include "solver/search/annotation.hpp"
#include "solver/tuning.hpp"

namespace putlog::solver {

class RestartSchedule {
 public:
  explicit RestartSchedule(Restarts restarts) : restarts_(restarts), length_(restarts.scale) {}

  /// Restarts whenever the recent nogoods are worse than usual (Audemard and Simon, 2012).
  static RestartSchedule dynamic() {
    RestartSchedule schedule({.schedule = Restarts::Schedule::constant, .scale = tuning::recent_conflicts});
    schedule.is_dynamic_ = true;
    return schedule;
  }

  void count_conflict(std::uint32_t glue) {
    ++conflicts_;
    const double first_weight = 1 / static_cast<double>(++all_conflicts_);
    recent_glue_ += (glue - recent_glue_) * std::max(first_weight, 1 / tuning::recent_conflicts);
    usual_glue_ += (glue - usual_glue_) * first_weight;
  }

  /// Whether a restart is due. If so, the next run begins.
  bool take_restart() {
    if (restarts_.schedule == Restarts::Schedule::none || static_cast<double>(conflicts_) < length_) return false;
    if (is_dynamic_ && recent_glue_ < tuning::restart_margin * usual_glue_) return false;
    conflicts_ = 0;
    ++run_;
    length_ = restarts_.scale * factor();
    return true;
  }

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
  double length_;  // Of this run, in conflicts.
  std::uint64_t conflicts_ = 0, all_conflicts_ = 0;
  bool is_dynamic_ = false;
  double recent_glue_ = 0, usual_glue_ = 0;
};

}  // namespace putlog::solver
