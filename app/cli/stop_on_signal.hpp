#pragma once

#include <csignal>

#include "support/leftovers.hpp"

namespace putlog::cli {

/// While it lives, the first SIGINT or SIGTERM asks the search to stop, and a second ends the program,
/// leaving the unfinished scaffold for --salvage.
class StopOnSignal {
 public:
  StopOnSignal() {
    struct sigaction action{};
    action.sa_handler = [](int signal) {
      if (interrupted != 0) leftovers::die_keeping_partial_files(signal);
      interrupted = 1;
    };
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, &previous_interrupt_);
    sigaction(SIGTERM, &action, &previous_terminate_);
  }
  StopOnSignal(const StopOnSignal&) = delete;
  StopOnSignal& operator=(const StopOnSignal&) = delete;
  ~StopOnSignal() {
    sigaction(SIGINT, &previous_interrupt_, nullptr);
    sigaction(SIGTERM, &previous_terminate_, nullptr);
  }

  static bool is_asked() { return interrupted != 0; }

 private:
  static inline volatile std::sig_atomic_t interrupted = 0;

  struct sigaction previous_interrupt_{};
  struct sigaction previous_terminate_{};
};

}  // namespace putlog::cli
