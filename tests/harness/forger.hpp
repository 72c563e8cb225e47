// Forges certificates: it takes an honest one about a model, aims it at a slightly different model of which the claim
// is false, and changes it rule by rule. The tests and the fuzzer share it.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "elaborator/elaborate.hpp"
#include "support/function_ref.hpp"

namespace putlog::testing {

/// Gives a number below its argument.
using Choose = FunctionRef<std::size_t(std::size_t)>;

class Forger {
 public:
  enum class Outcome { refused_by_putlog, refused_by_veripb, true_verdict, false_verdict };

  explicit Forger(std::filesystem::path veripb);

  /// Makes one forgery, has it checked, and holds any verdict against brute force.
  Outcome try_one(Choose choose);
  enum class FormalOutcome { refused, crashed, true_verdict, false_verdict };
  /// The same, of a 0-1 program, with putlog-verified as the checker.
  FormalOutcome try_one_formally(const std::filesystem::path& checker, Choose choose);
  /// The last forgery, for a report.
  std::string describe() const;

 private:
  using Files = std::map<std::string, std::string>;  // By suffix.

  struct Target {
    std::shared_ptr<const Model> model;
    Files files;
  };

  void add_target(const std::string& honest, const std::string& changed, bool is_count, const ElaborateOptions& form);
  void add_reduction_target(const std::string& honest, const std::string& changed);
  void keep_target(const std::string& changed);
  void mutate(Choose choose);
  void forge(const Target& target, const ScratchFolder& folder, Choose choose);

  std::filesystem::path veripb_;
  ScratchFolder folder_;
  std::vector<Target> targets_;
  Target forged_;
};

}  // namespace putlog::testing
