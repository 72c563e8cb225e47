// Running the real program and the real VeriPB from a test.
#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "checker/claim.hpp"
#include "scaffold/reader.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"

namespace putlog::testing {

inline const std::filesystem::path program = PUTLOG_PROGRAM;
inline const std::filesystem::path source_folder = PUTLOG_SOURCE_DIR;

/// $VERIPB, the one beside the program or in build/, or the one on PATH. It throws if there is none.
std::filesystem::path veripb();

/// It throws if that has not been built.
std::filesystem::path verified_checker();

/// Throws unless the checker confirms the certificate, and putlog-verified too if it covers the model.
Answer check_twice(const std::shared_ptr<const Model>& model, const std::filesystem::path& base);
/// The same, for what was elaborated from this scaffold.
void check_elaborated(const Scaffold& scaffold, const std::filesystem::path& base);

/// `usual`, or `in_long_tests` under `scripts/test --long`.
int seeds(int usual, int in_long_tests);

ProcessResult run_putlog(std::vector<std::string> arguments);
/// Runs `certify --json`, expects exit status 0, and parses the report.
nlohmann::json certify_json(std::vector<std::string> arguments);

/// Without its line end.
std::string last_line_of(const std::string& text);

/// A scratch folder with a shorthand for making files in it.
class Workspace : public ScratchFolder {
 public:
  std::string file(std::string_view name, std::string_view contents) const;
  std::string read(std::string_view name) const;
  std::vector<std::string> names() const;
  /// The command that runs a script of bash here, with putlog and VeriPB on PATH, and the folders `$root` and `$build`.
  std::vector<std::string> shell(const std::string& script) const;
  ProcessResult run(const std::string& script) const { return Process(shell(script)).wait(); }
};

/// Pigeons in as many `holes`, or one fewer if the goal is "satisfy", said with pairs. With a dozen or more, no clause
/// learner shows that a hole too few is not enough.
std::string pigeonholes(int pigeons, std::string_view goal = "minimize holes");

}  // namespace putlog::testing
