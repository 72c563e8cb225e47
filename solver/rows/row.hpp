// Inequalities in exact integers, each of which remembers how it follows from others. A row is written to the scaffold
// only when something that is written rests on it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/engine/reasons.hpp"
#include "solver/rows/row_domains.hpp"

namespace putlog::solver {

struct ExactRow;
using RowRef = std::shared_ptr<ExactRow>;

/// The terms add up to `at_least` or more. Their variables are distinct, and no coefficient is zero.
struct ExactRow {
  struct Multiple {
    Value multiplier;
    RowRef row;
  };

  /// A part of the model shows that the atoms cannot all hold.
  struct Inference {
    Origin origin;
    std::vector<Atom> atoms;
  };

  std::vector<Term> terms = {};
  Value at_least = 0;
  bool is_equation = false;

  /// If it is a relation of the model, times 1 or -1.
  std::optional<ConstraintMultiple> stated = {};
  std::vector<Multiple> multiples = {};
  Value divisor = 1;
  std::vector<StepId> narrowings = {};   // The bounds at the root that it relies on.
  std::optional<Inference> clause = {};  // If it is that.
  std::vector<Inference> cases = {};     // With these, it holds for each value of one variable.
  RowRef other_side = {};                // Of an equation whose sides take a step each.
  StepId step = StepId::none;
};

/// What a linear step for the row holds. Logs the rows that it cites.
LinearStep linear_step_for(const ExactRow& row, const RowDomains& domains, std::vector<StepId>& antecedents,
                           StepSink& sink);
/// The row's step, which is logged if it is new.
StepId step_for(ExactRow& row, const RowDomains& domains, StepSink& sink);

/// By how much the terms can pass the degree within the present bounds.
Wide slack_of(const ExactRow& row, const RowDomains& domains);

/// The bounds at the root, for rows that rely on them.
struct RootBounds {
  const RowDomains& domains;
  Reasons* reasons = nullptr;

  Value bound(VarId var, Change side) const;
  bool is_fixed(VarId var) const { return bound(var, Change::lower) == bound(var, Change::upper); }
  /// The bound, whose step is noted in the row if it needs one.
  Value rely_on(VarId var, Change side, ExactRow& row) const;

  /// The steps that state an indicator's value in so many words.
  mutable HashMap<VarId, StepId> indicator_steps = {};
};

/// Adds up multiples of rows. Whatever would overflow gives no row.
class RowSum {
 public:
  explicit RowSum(const Model& model) : model_(model), coefficients_(model.variables.size()) {}

  /// Only an equation may have a negative multiplier.
  void add(Value multiplier, const RowRef& row);
  /// Starts afresh.
  RowRef take();

 private:
  const Model& model_;
  IdVector<VarId, Wide> coefficients_;
  std::vector<VarId> touched_;
  Wide at_least_ = 0;
  bool has_overflowed_ = false;
  std::vector<ExactRow::Multiple> multiples_;
};

/// For a row whose coefficients are all multiples of the divisor, and that nothing cites yet.
RowRef divided(const RowRef& row, Value divisor);
/// The row without the variables that the root has fixed. It may be the same row.
RowRef without_fixed(const RowRef& row, const RootBounds& root);
/// The row with no coefficient of a 0-1 variable larger than it need be. It may be the same row.
RowRef saturated(const RowRef& row, const RootBounds& root);

}  // namespace putlog::solver
