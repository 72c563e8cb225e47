#pragma once

#include <optional>
#include <span>

#include "model/flatzinc/call.hpp"
#include "model/flatzinc/syntax.hpp"

namespace putlog::flatzinc {

struct Declaration {
  Expression name = {};
  std::vector<Expression> annotations = {};
  bool is_output = false;  // Even without an annotation that says so.
  bool is_boolean = false;
  std::optional<Domain> domain = {};
  /// Where the domain has a finite end beyond the limit. Constraints must then bound the variable.
  std::optional<std::size_t> oversized_at = {};
  std::optional<Expression> value = {};
};

/// Gives the items of either form of FlatZinc their meaning.
class Builder {
 public:
  explicit Builder(Model& model) : model_(model), variables_(model) {}

  void add_parameter(const Declaration& declaration);
  void add_variable(const Declaration& declaration);
  void add_array(const Declaration& declaration, const std::optional<Expression>& index_set);
  /// Makes a declared variable an alias, or fixes it. It keeps its declared domain as well.
  void assign(const Expression& name, const Expression& value);
  void add_constraint(const Expression& call, std::span<const Expression> annotations);
  void set_objective(Goal goal, const Expression& objective);
  void set_search(std::span<const Expression> annotations);
  /// Bounds the unbounded variables, and states each constraint as parts.
  void finish();

  Argument resolve(const Expression& expression);
  Domain set_of(const Expression& expression) const;
  InputError refuse_float(std::size_t offset) const;
  InputError refuse_set_variable(std::size_t offset) const;

 private:
  void declare(const Expression& name, Argument meaning);
  VarId var_of(const Argument& argument, const Expression& place);
  std::vector<VarId> vars_of(const Expression& expression);
  void add_array_output(const Declaration& declaration, const std::vector<Argument>& items);
  void add_searches(std::span<const Expression> annotations);
  void impose_given();
  void mask_optional_outputs();
  void merge_conversions();
  void refuse_oversized_domains();
  void use_representatives();
  std::optional<Constraint> replace_empty_domains();

  Model& model_;
  Variables variables_;
  tsl::robin_map<std::string_view, Argument> symbols_;
  IdVector<VarId, bool> declared_boolean_;
  IdVector<VarId, std::size_t> declared_at_;
  std::vector<VarId> unbounded_;
  std::vector<std::pair<VarId, std::size_t>> oversized_;
  std::vector<Call> calls_;
};

}  // namespace putlog::flatzinc
