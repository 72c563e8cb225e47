// A batch directory. Its only state is which results exist: each is a file of its own that appears whole or not at
// all, and after the files that it refers to. So workers share no lock, and may be killed at any moment.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <vector>

#include "app/batch/result.hpp"
#include "support/descriptor.hpp"

namespace putlog::batch {

class Directory {
 public:
  static bool is_batch(const std::filesystem::path& folder);
  /// An existing batch, in a format that this version knows.
  static Directory open(const std::filesystem::path& folder);
  /// Also takes a folder that is new or empty, but no other, whose files might be overwritten.
  static Directory open_or_create(const std::filesystem::path& folder);

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

  /// The right to change the plan and write the reports, until this object dies.
  bool try_lock();
  void lock();

  Settings settings() const;
  std::vector<Job> jobs() const;
  bool has_plan(const Settings& settings, const std::vector<Job>& jobs) const;
  void write_plan(const Settings& settings, std::span<const Job> jobs) const;

  /// Where a job's files go, relative to the directory and without a suffix.
  static std::filesystem::path base_of(const Job& job);
  std::optional<Result> result_of(const Job& job) const;
  void store(const Result& result) const;
  /// Removes a result and the files that were kept with it.
  void discard(const Result& result) const;

 private:
  explicit Directory(const std::filesystem::path& folder) : path_(canonical(folder)) {}
  bool take_lock(int operation);

  std::filesystem::path path_;
  Descriptor lock_;
};

void write_jobs(const std::filesystem::path& file, std::span<const Job> jobs);
std::vector<Job> read_jobs(const std::filesystem::path& file);

}  // namespace putlog::batch
