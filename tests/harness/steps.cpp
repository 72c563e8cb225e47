#include "harness/steps.hpp"

#include <sstream>

#include "elaborator/elaborate.hpp"

namespace putlog::testing {

HandWritten::HandWritten(const std::string& flatzinc)
    : model_(parse_model({"model.fzn", flatzinc})), writer_(folder_ / "run.scaffold", model_, "test") {}

std::vector<Atom> HandWritten::atoms_of(const std::string& text) const {
  std::vector<Atom> atoms;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    const std::size_t symbol = word.find_first_of("><=!");
    atoms.push_back({model_.find_variable(word.substr(0, symbol)).value(),
                     static_cast<Comparison>(std::string_view("><=!").find(word[symbol])),
                     std::stoll(word.substr(symbol + 2))});
  }
  return atoms;
}

StepId HandWritten::inference(std::size_t constraint, const std::string& reason, const std::string& conclusion) {
  std::vector<Atom> atoms = atoms_of(reason);
  if (!conclusion.empty()) atoms.push_back(~atoms_of(conclusion).front());
  return writer_.add({.kind = StepKind::inference,
                      .atoms = atoms,
                      .concludes_atom = !conclusion.empty(),
                      .constraint = id_at<ConstraintId>(constraint - 1)});
}

StepId HandWritten::nogood(const std::string& atoms, const std::vector<StepId>& antecedents) {
  return writer_.add({.kind = StepKind::nogood, .atoms = atoms_of(atoms), .antecedents = antecedents});
}

StepId HandWritten::solution(const std::string& atoms) {
  return writer_.add({.kind = StepKind::solution, .atoms = atoms_of(atoms)});
}

std::string HandWritten::verdict(ConclusionKind concluded, Value number, const std::vector<StepId>& antecedents) {
  writer_.add({.kind = StepKind::conclusion, .antecedents = antecedents, .concluded = concluded, .number = number});
  const Scaffold scaffold(folder_ / "run.scaffold");
  try {
    elaborate(scaffold, folder_ / "run", {.trim = false});
    check_elaborated(scaffold, folder_ / "run");
    return "verified";
  } catch (const Error& error) {
    if (error.status() != ExitStatus::not_certified) throw;
    return std::string(error.what()).substr(scaffold.name().size() + 2);
  }
}

}  // namespace putlog::testing
