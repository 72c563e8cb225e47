#include "support/runtime/ordered_tasks.hpp"

#include <algorithm>
#include <atomic>
#include <system_error>
#include <thread>
#include <vector>

namespace putlog {

void OrderedTasks::run(std::size_t tasks, std::size_t threads, FunctionRef<void(std::size_t, std::size_t)> work) {
  std::atomic<std::size_t> next_task = 0;
  const auto serve = [&](std::size_t thread) {
    for (std::size_t task = next_task++; task < tasks; task = next_task++) {
      try {
        work(task, thread);
      } catch (const Abandoned&) {
        return;
      } catch (...) {
        const std::lock_guard lock(mutex_);
        if (task < first_failed_) {
          first_failed_ = task;
          error_ = std::current_exception();
        }
        next_task = tasks;
        turn_passed_.notify_all();
      }
    }
  };
  {
    std::vector<std::jthread> helpers;
    for (std::size_t thread = 1; thread < std::min(threads, tasks); ++thread) {
      try {
        helpers.emplace_back(serve, thread);
      } catch (const std::system_error&) {
        break;  // Fewer threads give the same result.
      }
    }
    serve(0);
  }
  if (error_) std::rethrow_exception(error_);
}

void OrderedTasks::in_order(Section& section, std::size_t task, FunctionRef<void()> work) {
  std::unique_lock lock(mutex_);
  turn_passed_.wait(lock, [&] { return section.next_task_ == task || first_failed_ < task; });
  if (first_failed_ < task) throw Abandoned{};
  lock.unlock();
  work();
  lock.lock();
  ++section.next_task_;
  turn_passed_.notify_all();
}

}  // namespace putlog
