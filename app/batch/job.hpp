#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace putlog::batch {

struct Limits {
  std::int64_t seconds = 600;
  std::int64_t megabytes = 8192;

  std::uint64_t bytes() const { return static_cast<std::uint64_t>(megabytes) << 20; }
  bool operator==(const Limits&) const = default;
};

/// What -D, -d and -I add to each MiniZinc model. The paths are absolute.
struct MiniZincData {
  std::vector<std::string> definitions = {}, files = {}, include_folders = {};

  bool operator==(const MiniZincData&) const = default;
};

/// What all the jobs of a batch share.
struct Settings {
  std::vector<std::string> solving_flags = {};  // For `certify`, when it is given a model.
  std::vector<std::string> elaborating_flags = {};
  MiniZincData data = {};
  bool keep_proofs = false, keep_bundles = false;
  Limits limits = {};
  std::string veripb = {};
  std::string putlog_version = {};
  std::string veripb_version = {};

  bool operator==(const Settings&) const = default;
};

/// One run of `putlog certify`.
struct Job {
  std::string name;                // As the user wrote it.
  std::vector<std::string> files;  // Absolute: a model and its data, or a scaffold.
  std::string segments = {};       // "FIRST-LAST", if the job checks only those segments of a scaffold's proof.

  /// Names the job's files in a batch directory. It depends on the paths and the segments alone.
  std::string id() const;
  /// Changes with the contents of the inputs, and with every setting that can change an answer or what is kept.
  std::string fingerprint(const Settings& settings) const;
  bool is_scaffold() const;
  bool is_minizinc() const;

  std::string to_line() const;
  static Job from_line(std::string_view line);

  bool operator==(const Job&) const = default;
};

}  // namespace putlog::batch
