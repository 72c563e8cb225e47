#include "harness/program.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "app/jobs/verified_checker.hpp"
#include "checker/check.hpp"
#include "scaffold/reductions/reduced_model.hpp"
#include "support/input_file.hpp"

namespace putlog::testing {

std::filesystem::path veripb() {
  const char* const named = std::getenv("VERIPB");
  for (const std::filesystem::path& candidate : {std::filesystem::path(named != nullptr ? named : ""),
                                                 program.parent_path() / "veripb",
                                                 source_folder / "build/veripb",
                                                 {"veripb"}}) {
    if (const auto found = find_executable(candidate)) return *found;
  }
  throw std::runtime_error("the tests need VeriPB; run scripts/setup");
}

std::filesystem::path verified_checker() {
  if (const auto found = find_executable(program.parent_path() / "putlog-verified")) return *found;
  throw std::runtime_error("the tests need putlog-verified; run scripts/setup --tests");
}

Answer check_twice(const std::shared_ptr<const Model>& model, const std::filesystem::path& base) {
  const Verdict verdict = check({model}, read_claim(base), base, veripb());
  if (verdict.is_verified() && (model->zero_one || model->edition == Edition::latest))
    confirm_formally(verified_checker(), {model}, verdict, base, 1, {});
  return verdict.answer;
}

void check_elaborated(const Scaffold& scaffold, const std::filesystem::path& base) {
  check_twice(opb::with_reductions(scaffold.shared_model(), {}, ""), base);
}

std::string last_line_of(const std::string& text) {
  const std::string whole_lines = text.substr(0, text.rfind('\n'));
  return whole_lines.substr(whole_lines.rfind('\n') + 1);
}

int seeds(int usual, int in_long_tests) { return std::getenv("PUTLOG_LONG_TESTS") != nullptr ? in_long_tests : usual; }

ProcessResult run_putlog(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), program);
  return Process(arguments).wait();
}

nlohmann::json certify_json(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"certify", "--json"});
  const ProcessResult result = run_putlog(arguments);
  EXPECT_TRUE(result.succeeded()) << result.ending() << ": " << result.errors;
  return nlohmann::json::parse(result.output);
}

std::string Workspace::file(std::string_view name, std::string_view contents) const {
  write_file(*this / name, contents);
  return *this / name;
}

std::string Workspace::read(std::string_view name) const { return std::string(InputFile(*this / name).bytes()); }

std::vector<std::string> Workspace::names() const {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(path())) names.push_back(entry.path().filename());
  std::ranges::sort(names);
  return names;
}

std::vector<std::string> Workspace::shell(const std::string& script) const {
  const std::string start = R"(cd "$1"; root=$2 build=$3; export VERIPB=$4 PATH=$3:${4%/*}:$PATH; )";
  return {"bash", "-c", start + script, "bash", path(), source_folder, program.parent_path(), veripb()};
}

std::string pigeonholes(int pigeons, std::string_view goal) {
  std::string text = fmt::format("var 1..{}: holes :: output_var;\n", pigeons - (goal == "satisfy" ? 1 : 0));
  for (int i = 0; i < pigeons; ++i) text += fmt::format("var 1..{}: p{};\n", pigeons, i);
  for (int i = 0; i < pigeons; ++i) {
    text += fmt::format("constraint int_le(p{}, holes);\n", i);
    for (int j = 0; j < i; ++j) text += fmt::format("constraint int_ne(p{}, p{});\n", i, j);
  }
  return fmt::format("{}solve {};\n", text, goal);
}

}  // namespace putlog::testing
