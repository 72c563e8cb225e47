// What became of one job: a row of the results.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/batch/job.hpp"

namespace putlog::batch {

/// The gravest comes first, as in the report.
enum class Verdict { rejected, crashed, failed, bad_input, out_of_memory, timeout, unknown, unfinished, verified };
inline constexpr std::array<std::string_view, 9> verdict_names = {
    "rejected", "crashed", "failed", "bad_input", "out_of_memory", "timeout", "unknown", "unfinished", "verified"};

std::string_view name_of(Verdict verdict);

/// An objective, which a model with decimals may give as one.
struct Quantity {
  std::string digits;  // As JSON has them.

  friend bool operator==(const Quantity&, const Quantity&) = default;
};

struct Result {
  Job job = {};
  Verdict verdict = Verdict::unfinished;
  std::string diagnosis = {};

  // As `certify --json` gives them. An empty text, like an empty optional, is written as null.
  std::string status = {};
  std::optional<Quantity> objective = {}, bound = {};
  std::optional<std::int64_t> solutions = {};
  std::vector<std::string> assumptions = {};
  std::optional<double> solve_seconds = {}, elaborate_seconds = {}, check_seconds = {};
  std::optional<std::uint64_t> scaffold_bytes = {}, opb_bytes = {}, pbp_bytes = {};
  std::string model_sha256 = {};
  bool is_formally_verified = false;

  std::string formula_sha256 = {};
  std::optional<double> wall_seconds = {}, cpu_seconds = {};
  std::optional<std::uint64_t> peak_bytes = {};
  std::vector<std::string> kept = {};  // Relative to the batch directory.
  std::string host = {}, putlog_version = {}, veripb_version = {};
  Limits limits = {};
  std::string fingerprint = {};

  /// The row of a job that is about to run.
  static Result blank(const Job& job, const Settings& settings);

  /// Whether a signal from outside ended putlog, VeriPB or MiniZinc.
  bool was_killed() const;
  /// Takes over the report of `certify --json`. Whether that is a report, and says that the answer is verified.
  bool read_report(std::string_view report);
  /// Whether running the job again under these limits would tell nothing new.
  bool stands_under(const Limits& now) const;

  /// One line.
  std::string to_json() const;
  /// Nothing if the text is damaged, as after a power cut.
  static std::optional<Result> from_json(std::string_view text, const Job& job);

  static std::string csv_header();
  std::string to_csv() const;
};

/// How many jobs have each verdict.
class Tally {
 public:
  void add(Verdict verdict);
  std::size_t operator[](Verdict verdict) const;
  std::size_t total() const;
  /// "198 verified, 1 timeout, 1 rejected".
  std::string describe() const;

 private:
  std::array<std::size_t, verdict_names.size()> counts_{};
};

std::optional<Verdict> verdict_named(std::string_view name);

}  // namespace putlog::batch
