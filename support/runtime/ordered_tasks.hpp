// Runs numbered tasks on several threads, with sections that the tasks pass one at a time and in order. Whatever
// those sections do is therefore the same for any number of threads, and so is the error that is reported.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>

#include "support/function_ref.hpp"

namespace putlog {

class OrderedTasks {
 public:
  /// An ordered section. Every task must pass every section once.
  class Section {
    friend class OrderedTasks;
    std::size_t next_task_ = 0;
  };

  /// Calls `work(task, thread)` for each task below `tasks`, then rethrows the error of the first task that failed.
  void run(std::size_t tasks, std::size_t threads, FunctionRef<void(std::size_t, std::size_t)> work);

  void in_order(Section& section, std::size_t task, FunctionRef<void()> work);

 private:
  struct Abandoned {};

  std::mutex mutex_;
  std::condition_variable turn_passed_;
  std::size_t first_failed_ = SIZE_MAX;
  std::exception_ptr error_;
};

}  // namespace putlog
