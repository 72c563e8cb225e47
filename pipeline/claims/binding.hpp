// From the names and values that a solver printed to atoms of the flat model. For a MiniZinc model, its output model
// says how each of the user's variables is made of flat ones: a set of Booleans, an optional value of two variables.
#pragma once

#include <map>

#include "checker/subject.hpp"
#include "pipeline/claims/printed_answer.hpp"

namespace putlog {

struct Bound {
  std::vector<Atom> atoms;
  /// Why the values cannot be a solution, if the flat model has no atom to say it with.
  std::optional<std::string> mismatch;
};

class Binder {
 public:
  /// Errors point into `printed`.
  Binder(const Subject& subject, const Source& printed);

  Bound bind(const PrintedSolution& solution);

 private:
  struct Declared {
    Value first_index = 1;
    PrintedValue definition;
  };

  void read_output_model(std::string_view text);
  void bind_name(const std::string& name, const PrintedValue& value);
  void bind_to(const PrintedValue& definition, const PrintedValue& value);
  void bind_set(const PrintedValue& members, const PrintedValue& value);
  void bind_variable(VarId var, const PrintedValue& value);
  void mismatch();
  Value number_of(const PrintedValue& value) const;
  InputError error(std::string_view cause) const;

  const Model& model_;
  const Source& printed_;
  std::map<std::string, Declared, std::less<>> declared_;
  std::map<std::string, Value, std::less<>> enum_values_;
  std::map<std::string, const Output*, std::less<>> outputs_;

  // Of the solution being bound.
  std::size_t offset_ = 0;
  std::string name_;
  Bound bound_;
};

}  // namespace putlog
