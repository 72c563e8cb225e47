#include "harness/program.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "support/input_file.hpp"

namespace putlog::testing {

std::filesystem::path veripb() {
  const char* const named = std::getenv("VERIPB");
  for (const std::filesystem::path& candidate :
       {std::filesystem::path(named != nullptr ? named : ""), program.parent_path() / "veripb", {"veripb"}}) {
    if (const auto found = find_executable(candidate)) return *found;
  }
  throw std::runtime_error("the tests need VeriPB; run scripts/setup");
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

}  // namespace putlog::testing
