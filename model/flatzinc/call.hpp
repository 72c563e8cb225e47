// A constraint as FlatZinc states it, with its names resolved.
#pragma once

#include <memory>
#include <set>
#include <string_view>
#include <variant>
#include <vector>

#include "model/model.hpp"

namespace putlog::flatzinc {

struct Argument {
  using Set = std::shared_ptr<const Domain>;
  using Array = std::shared_ptr<const std::vector<Argument>>;
  struct Real {};

  std::variant<Value, VarId, Set, Array, Real> held;
};

struct Call {
  std::string_view predicate;
  std::vector<Argument> arguments;
  std::size_t offset = 0;
  std::string_view label = {};
  Consistency consistency = Consistency::unspecified;
};

/// The model's variables while it is read: constants are made on demand, and variables found equal are merged.
class Variables {
 public:
  explicit Variables(Model& model) : model_(model) {}

  VarId add(std::string name, Domain domain);
  VarId constant(Value value);
  bool is_constant(VarId representative) const { return model_.variables[representative].name.empty(); }
  /// The variable that stands for this one after all merges.
  VarId representative(VarId var);
  /// The domain may become empty.
  void restrict(VarId var, const Domain& allowed);
  void merge(VarId kept, VarId dropped);

  Edition edition() const { return model_.edition; }
  const Domain& domain(VarId var) { return model_.domain(representative(var)); }

  /// One copy for all tables with these tuples.
  std::shared_ptr<const Tuples> shared(Tuples tuples) { return {tuples_, &*tuples_->insert(std::move(tuples)).first}; }

 private:
  Model& model_;
  IdVector<VarId, VarId> merged_into_;
  HashMap<Value, VarId> constants_;
  std::shared_ptr<std::set<Tuples>> tuples_ = std::make_shared<std::set<Tuples>>();
};

/// A call's arguments by type. A wrong type is an error that points at the call.
class Arguments {
 public:
  Arguments(const Call& call, const Source& source, Variables& variables)
      : call_(call), source_(source), variables_(variables) {}

  std::size_t size() const { return call_.arguments.size(); }
  Consistency consistency() const { return call_.consistency; }

  Value integer(std::size_t place) const { return integer(place, at(place)); }
  VarId var(std::size_t place) const { return var(place, at(place)); }
  VarId boolean(std::size_t place) const { return boolean(place, at(place)); }
  const Domain& set(std::size_t place) const { return set(place, at(place)); }
  std::vector<Value> integers(std::size_t place) const;
  std::vector<VarId> vars(std::size_t place) const;
  std::vector<VarId> booleans(std::size_t place) const;
  std::vector<Domain> sets(std::size_t place) const;
  /// The coefficients at `place` times the variables after them.
  std::vector<Term> terms(std::size_t place) const;

  /// Refuses the call unless the condition holds.
  void require(bool condition, std::string_view cause) const;
  /// Refuses, before they take any memory, more rows than a formula may have.
  void require_room_for(Wide rows) const;
  InputError error(std::string_view cause) const;

 private:
  const Argument& at(std::size_t place) const;
  InputError wrong_type(std::size_t place, std::string_view wanted) const;
  const std::vector<Argument>& array(std::size_t place) const;
  Value integer(std::size_t place, const Argument& argument) const;
  VarId var(std::size_t place, const Argument& argument) const;
  VarId boolean(std::size_t place, const Argument& argument) const;
  const Domain& set(std::size_t place, const Argument& argument) const;

  const Call& call_;
  const Source& source_;
  Variables& variables_;
};

}  // namespace putlog::flatzinc
