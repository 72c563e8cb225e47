// Inputs with known answers, and ways to look at a batch directory.
#pragma once

#include <gmock/gmock.h>

#include <map>
#include <thread>

#include "app/batch/text.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"
#include "scaffold/writer.hpp"
#include "support/input_file.hpp"
#include "support/runtime/compressor.hpp"
#include "support/stopwatch.hpp"

namespace putlog::testing {

/// By the name of a job's last file: its verdict, then for a verified one its answer.
using Outcomes = std::map<std::string, std::string>;

inline constexpr std::string_view hostile_name = "=a b'\"\n$(touch pwned)`id`%j\\<script>.fzn";

/// The least x with 2x >= n is half of n, rounded up.
inline std::string halving_model(int n) {
  return fmt::format("var 0..500: x :: output_var;\nconstraint int_lin_le([-2], [x], {});\nsolve minimize x;\n", -n);
}

inline std::string endless_model() { return pigeonholes(40, "satisfy"); }

/// Claims that a satisfiable model has no solution, by an inference from nothing.
inline void write_unsound_scaffold(const std::filesystem::path& path) {
  const Model model =
      parse_model({"lie.fzn", "var 1..3: x;\nvar 1..3: y;\nconstraint int_lt(x, y);\nsolve satisfy;\n"});
  ScaffoldWriter writer(path, model, "test");
  const std::array lie{writer.add({.kind = StepKind::inference, .constraint = ConstraintId{0}})};
  writer.add({.kind = StepKind::conclusion, .antecedents = lie, .concluded = ConclusionKind::unsatisfiable});
}

/// Fills the folder `in` with 200 jobs of every kind.
inline Outcomes write_mixed_jobs(const Workspace& folder) {
  create_directories(folder / "in/minizinc/data");
  Outcomes expected;
  const auto add = [&](const std::string& name, std::string_view contents, std::string outcome) {
    expected[std::filesystem::path(name).filename()] = std::move(outcome);
    return folder.file("in/" + name, contents);
  };
  folder.file("in/minizinc/half.mzn", "int: n; var 0..9: x; constraint 2 * x >= n; solve minimize x;");
  add("minizinc/data/five.dzn", "n = 5;", "verified optimal 3");
  add("minizinc/data/eight.json", R"({"n": 8})", "verified optimal 4");
  add("sat.FZN", "var 1..3: x;\nsolve satisfy;\n", "verified sat");
  add("unsat.fzn", halving_model(1001), "verified unsat");
  add("broken.fzn", "var 1..3 x;\n", "bad_input");
  add("endless.fzn", endless_model(), "timeout");
  add("packed.fzn.zst", Compressor(1).frame(halving_model(20)), "verified optimal 10");
  const std::string model = add(std::string(hostile_name), halving_model(13), "verified optimal 7");
  EXPECT_TRUE(run_putlog({"solve", model, "-o", folder / "made.scaffold"}).succeeded());
  std::string scaffold = folder.read("made.scaffold");
  add("good.scaffold", scaffold, "verified optimal 7");
  scaffold[scaffold.size() / 2] ^= 1;
  add("corrupt.scaffold", scaffold, "bad_input");
  write_unsound_scaffold(add("unsound.scaffold", "", "rejected"));
  for (int n = 1; expected.size() < 200; ++n) {
    add(fmt::format("half-{}.fzn", n), halving_model(n), fmt::format("verified optimal {}", (n + 1) / 2));
  }
  return expected;
}

inline std::map<std::string, nlohmann::json> rows_in(const std::filesystem::path& directory) {
  std::map<std::string, nlohmann::json> rows;
  const std::string text = read_text(directory / "results.jsonl");
  for (const std::string_view line : batch::split(text, '\n')) {
    const auto row = nlohmann::json::parse(line);
    EXPECT_TRUE(rows.emplace(std::filesystem::path(row["files"].back().get<std::string>()).filename(), row).second);
  }
  return rows;
}

inline Outcomes outcomes_in(const std::filesystem::path& directory) {
  Outcomes outcomes;
  for (const auto& [name, row] : rows_in(directory)) {
    std::string& outcome = outcomes[name] = row["verdict"];
    if (row["verified"]) outcome += ' ' + row["status"].get<std::string>();
    if (row["verified"] && !row["objective"].is_null()) outcome += ' ' + row["objective"].dump();
  }
  return outcomes;
}

/// The contents of each file under a folder whose name ends so. A result holds times, so a redone one differs.
inline std::map<std::string, std::string> files_under(const std::filesystem::path& folder, std::string_view ending) {
  std::map<std::string, std::string> files;
  std::error_code absent;
  for (const std::filesystem::path& file : std::filesystem::recursive_directory_iterator(folder, absent)) {
    if (file.native().ends_with(ending)) files[file] = InputFile(file).bytes();
  }
  return files;
}

inline bool eventually(const std::function<bool()>& holds) {
  for (const Stopwatch stopwatch; stopwatch.seconds() < 60;
       std::this_thread::sleep_for(std::chrono::milliseconds(20))) {
    if (holds()) return true;
  }
  return false;
}

}  // namespace putlog::testing
