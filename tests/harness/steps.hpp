// Scaffolds written by hand, for the tests of what the elaborator refuses.
#pragma once

#include <string>
#include <vector>

#include "harness/program.hpp"
#include "model/read_model.hpp"
#include "scaffold/writer.hpp"

namespace putlog::testing {

class HandWritten {
 public:
  explicit HandWritten(const std::string& flatzinc);

  /// Atoms are written as in "x>=3 y!=0". An empty conclusion is false. Constraints count from 1.
  StepId inference(std::size_t constraint, const std::string& reason, const std::string& conclusion);
  StepId nogood(const std::string& atoms, const std::vector<StepId>& antecedents);
  StepId solution(const std::string& atoms);
  /// Concludes, justifies every step, and runs VeriPB. Gives the error, without the scaffold's name, or "verified".
  std::string verdict(ConclusionKind concluded = ConclusionKind::unknown, Value number = 0,
                      const std::vector<StepId>& antecedents = {});

 private:
  std::vector<Atom> atoms_of(const std::string& text) const;

  Workspace folder_;
  Model model_;
  ScaffoldWriter writer_;
};

}  // namespace putlog::testing
