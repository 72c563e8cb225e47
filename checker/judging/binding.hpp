// From the names and values that a solver printed to atoms of the flat model. For a MiniZinc model, its output model
// says how each of the user's variables is made of flat ones: a set of Booleans, an optional value of two variables.
#pragma once

#include <map>
#include <set>

#include "checker/judging/enum_values.hpp"

namespace putlog {

/// What a solver says of one solution.
struct ClaimedSolution {
  /// Their variables have names. Their values may lie outside the domains.
  std::vector<Atom> atoms;
  std::optional<Value> objective;
  /// A name whose value is not the constant that the flat model has in its place.
  std::optional<std::string> mismatch;

  bool is_objective_alone(const Model& model) const;
  /// With the objective's.
  std::vector<Atom> all_atoms(const Model& model) const;
};

class Binder {
 public:
  /// `output_model` is empty for a flat model. Errors point into `printed`.
  Binder(const Model& model, std::string_view output_model, const EnumValues& enums, const Source& printed);

  /// Whether the flat model lacks this name, which the output model computes from others.
  bool is_computed(const std::string& name) const;

  /// Passes over the computed names.
  ClaimedSolution bind(const PrintedSolution& solution);
  /// Adds the flat variables and arrays that a printed name is made of, whatever its value.
  void add_flat_names(const PrintedValue& name, std::set<std::string>& names) const;

 private:
  struct Declared {
    Value first_index = 1;
    PrintedValue definition = {{"call", "unreadable"}};
  };

  bool is_bindable(const PrintedValue& definition) const;
  std::vector<const PrintedValue*> items_of(const PrintedValue& value, std::size_t count,
                                            std::span<const Interval> index_sets) const;
  void bind_name(const std::string& name, const PrintedValue& value);
  void bind_to(const PrintedValue& definition, const PrintedValue& value);
  void bind_set(const PrintedValue& members, const PrintedValue& value);
  void add(Atom atom);
  void add_value(VarId var, const PrintedValue& value);
  std::optional<Value> value_in(const Unit& unit, const PrintedValue& value);
  void mismatch() { bound_.mismatch = bound_.mismatch.value_or(name_); }
  std::optional<VarId> own_variable(const std::string& name) const;
  Value number_of(const PrintedValue& value) const;
  InputError error(std::string_view cause) const;

  const Model& model_;
  const EnumValues& enums_;
  const Source& printed_;
  std::map<std::string, Declared, std::less<>> declared_;
  std::map<std::string, const Output*, std::less<>> outputs_;
  std::map<std::string, VarId, std::less<>> labelled_;

  // Of the solution being bound.
  std::size_t offset_ = 0;
  std::string name_;
  ClaimedSolution bound_;
};

}  // namespace putlog
