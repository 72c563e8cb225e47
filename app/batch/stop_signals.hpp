#pragma once

#include <csignal>

namespace putlog::batch {

/// While it lives, SIGINT and SIGTERM only set `stop_requested`. New threads and children inherit that, which matters:
/// Ctrl-C and Slurm signal every process, and a solver that noticed would give a weaker answer as if it were final.
class DeferredStop {
 public:
  DeferredStop() {
    sigemptyset(&signals_);
    sigaddset(&signals_, SIGINT);
    sigaddset(&signals_, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &signals_, &previous_);
  }
  DeferredStop(const DeferredStop&) = delete;
  DeferredStop& operator=(const DeferredStop&) = delete;
  ~DeferredStop() {
    const timespec at_once{};
    while (sigtimedwait(&signals_, nullptr, &at_once) > 0) continue;
    pthread_sigmask(SIG_SETMASK, &previous_, nullptr);
  }

 private:
  sigset_t signals_{}, previous_{};
};

inline bool stop_requested() {
  sigset_t pending;
  sigpending(&pending);
  return sigismember(&pending, SIGINT) == 1 || sigismember(&pending, SIGTERM) == 1;
}

}  // namespace putlog::batch
