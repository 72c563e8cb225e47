// What a model's annotations say about search. None of it affects what is proved.
#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"

namespace putlog::solver {

enum class VariableChoice {
  input_order,
  first_fail,
  anti_first_fail,
  smallest,
  largest,
  occurrence,
  most_constrained,
  max_regret,
  dom_w_deg,
};

enum class ValueChoice { min, max, middle, median, random, split, reverse_split, interval, exclude_min, exclude_max };

struct SearchPhase {
  std::vector<VarId> vars;
  VariableChoice variable_choice = VariableChoice::input_order;
  ValueChoice value_choice = ValueChoice::min;
};

struct Restarts {
  enum class Schedule { none, constant, linear, geometric, luby };

  Schedule schedule = Schedule::none;
  double scale = 1;  // In conflicts.
  double base = 2;   // Of the geometric schedule.
};

struct SuggestedValue {
  VarId var;
  VarId value;  // A constant.
};

struct SearchAnnotation {
  std::vector<SuggestedValue> warm_start;
  std::vector<SearchPhase> phases;
  std::optional<Restarts> restarts;
};

/// Annotations that it does not know are ignored.
SearchAnnotation search_annotation_of(const Model& model);

}  // namespace putlog::solver
