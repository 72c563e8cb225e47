#include "app/batch/worker.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <cstdio>
#include <fstream>
#include <future>
#include <mutex>

#include "app/batch/attempt.hpp"
#include "app/batch/stop_signals.hpp"
#include "app/batch/text.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/runtime/progress.hpp"

namespace putlog::batch {
namespace {

/// Scratch space that does not pile up: a killed worker leaves its proofs behind, so each worker locks its own folder
/// and removes those of this machine whose lock is free.
class WorkerScratch : public ScratchFolder {
 public:
  WorkerScratch() {
    const std::string lock_name = fmt::format("worker-{}-{}.lock", getuid(), host_name());
    std::error_code ignored;
    for (const std::filesystem::path& other : std::filesystem::directory_iterator(path().parent_path(), ignored)) {
      if (!other.filename().native().starts_with("putlog-")) continue;
      const Descriptor lock(open((other / lock_name).c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW));
      if (lock.is_open() && flock(lock.get(), LOCK_EX | LOCK_NB) == 0) remove_all(other, ignored);
    }
    // The lock gets its name only once it is held.
    const std::filesystem::path unnamed = *this / "lock";
    lock_ = Descriptor(open(unnamed.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
    if (flock(lock_.get(), LOCK_EX) == 0) std::filesystem::rename(unnamed, *this / lock_name);
  }

 private:
  Descriptor lock_;
};

class Queue {
 public:
  explicit Queue(const std::filesystem::path& file) : lines_(file) {
    if (!lines_) throw InputError("{}: cannot read the queue", file.string());
  }

  std::optional<Job> next() {
    const std::scoped_lock lock(mutex_);
    std::string line;
    if (stop_requested() || !std::getline(lines_, line)) return std::nullopt;
    return Job::from_line(line);
  }

  void close() {
    const std::scoped_lock lock(mutex_);
    lines_.close();
  }

 private:
  std::mutex mutex_;
  std::ifstream lines_;
};

void drain(Queue& queue, const Directory& directory, const Settings& settings, const std::filesystem::path& scratch) {
  try {
    create_directory(scratch);
    while (const std::optional<Job> job = queue.next()) {
      if (directory.result_of(*job)) continue;  // A requeued task starts from its first job.
      if (const std::optional<Verdict> verdict = attempt(*job, settings, directory, scratch)) {
        std::fputs(fmt::format("{} {}\n", name_of(*verdict), job->id()).c_str(), stdout);
        std::fflush(stdout);
      }
      for (const auto& entry : std::filesystem::directory_iterator(scratch)) remove_all(entry.path());
    }
  } catch (...) {
    queue.close();  // If one result cannot be stored, nor can the next.
    throw;
  }
}

}  // namespace

bool work(const Directory& directory, const std::filesystem::path& queue, std::size_t slots) {
  const DeferredStop deferred_stop;
  const Settings settings = directory.settings();
  const WorkerScratch scratch;
  Queue jobs(queue);
  std::vector<std::future<void>> threads;
  threads.reserve(slots);
  for (std::size_t slot = 0; slot < slots; ++slot) {
    threads.push_back(std::async(std::launch::async,
                                 [&, slot] { drain(jobs, directory, settings, scratch / std::to_string(slot)); }));
  }
  for (std::future<void>& thread : threads) thread.get();
  return !stop_requested();
}

void run_locally(const Directory& directory, std::span<const Job> jobs, std::size_t slots, Tally finished) {
  const std::filesystem::path queue = directory / "queue.tsv";
  write_jobs(queue, jobs);
  const DeferredStop deferred_stop;
  Process worker({own_executable(), "batch", "work", directory.path(), "--queue", queue, "--jobs",
                  std::to_string(std::min(slots, jobs.size()))});
  Progress progress("certifying");
  const std::size_t earlier = finished.total();
  for (std::size_t bytes_seen = 0; !worker.ends_within(100);) {
    if (stop_requested()) kill(worker.id(), SIGTERM);
    std::string news = worker.output_from(bytes_seen);
    news.erase(news.rfind('\n') + 1);
    bytes_seen += news.size();
    for (const std::string_view line : split(news, '\n')) {
      finished.add(verdict_named(line.substr(0, line.find(' '))).value_or(Verdict::failed));
    }
    const std::size_t verified = finished[Verdict::verified];
    progress.show(static_cast<double>(finished.total() - earlier) / static_cast<double>(jobs.size()),
                  fmt::format("{} verified, {} not", verified, finished.total() - verified));
  }
  const ProcessResult ending = worker.wait();
  remove(queue);
  if (!ending.succeeded() && !stop_requested()) {
    throw EnvironmentError("the worker ended with {}; run the command again to resume\n{}", ending.ending(),
                           abridge(ending.errors));
  }
}

}  // namespace putlog::batch
