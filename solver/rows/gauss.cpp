// Gauss-Jordan elimination modulo 2, on the variables that are not fixed. Each row of the matrix also records the
// equations that it is the sum of. A sum with at most one open variable gives a clause, whose linear step cites them.
//
// The matrix is kept between calls: row operations lose nothing, so only a row whose pivot is fixed needs a new one.
#include "solver/rows/gauss.hpp"

#include "solver/rows/exclusions.hpp"
#include "solver/rows/row_propagator.hpp"
#include "solver/rows/tuning.hpp"
#include "support/sort.hpp"

namespace putlog::solver {
namespace {

struct Congruence {
  std::vector<VarId> vars;
  bool is_odd;
  ConstraintMultiple source;
};

/// A parity, or an equation with even terms whose odd ones are over 0-1 variables.
std::optional<Congruence> congruence_of(const Part& part, const ConstraintMultiple& source, const Model& model) {
  Congruence result{{}, true, source};
  if (const auto* parity = std::get_if<Parity>(&part)) {
    for (const VarId var : parity->vars) {
      if (!model.domain(var).is_fixed()) {
        result.vars.push_back(var);
      } else if (model.domain(var).lower() != 0) {
        result.is_odd = !result.is_odd;
      }
    }
    return result;
  }
  const auto* const linear = std::get_if<Linear>(&part);
  if (linear == nullptr || linear->relation != Relation::equal || !linear->conditions.empty()) return std::nullopt;
  result.is_odd = linear->constant % 2 != 0;
  bool has_even_integer = false;
  for (const auto& [coefficient, var] : linear->terms) {
    if (coefficient % 2 == 0) {
      has_even_integer |= magnitude(coefficient) == 2;
    } else if (model.domain(var).hull() == Interval{0, 1}) {
      result.vars.push_back(var);
    } else {
      return std::nullopt;
    }
  }
  return has_even_integer ? std::optional(result) : std::nullopt;
}

class GaussianElimination final : public Propagator {
 public:
  GaussianElimination(std::span<const Congruence> congruences, std::vector<VarId> vars, Engine& engine)
      : engine_(engine),
        clauses_(RowPropagator::add_to(engine)),
        vars_(std::move(vars)),
        open_(vars_.size()),
        ones_(vars_.size()) {
    for (const auto& [members, is_odd, source] : congruences) {
      Sum& sum = sums_.emplace_back(Sum{VertexSet(vars_.size()), VertexSet(congruences.size()), is_odd});
      for (const VarId var : members)
        sum.columns.flip(static_cast<std::size_t>(std::ranges::lower_bound(vars_, var) - vars_.begin()));
      sum.equations.set(equations_.size());
      equations_.push_back(std::make_shared<ExactRow>(ExactRow{.is_equation = true, .stated = source}));
    }
  }

  bool propagate(Store& store) override {
    for (std::size_t column = 0; column < vars_.size(); ++column) {
      open_[column] = !store.is_fixed(vars_[column]);
      ones_[column] = store.lower(vars_[column]) == 1;
    }
    engine_.charge(vars_.size() / 8 + sums_.size() * (1 + open_.num_blocks() / 16));
    for (Sum& sum : sums_) {
      if (sum.pivot == VertexSet::npos || !open_[sum.pivot]) choose_pivot(sum);
    }
    return std::ranges::all_of(sums_, [&](const Sum& sum) { return settle(sum, store); });
  }

  std::string_view explain(Explanation& /*reason*/) override { return {}; }

 private:
  struct Sum {
    VertexSet columns, equations;
    bool is_odd;
    std::size_t pivot = VertexSet::npos;
  };

  void choose_pivot(Sum& sum) {
    const std::size_t pivot = ((scratch_ = sum.columns) &= open_).find_first();
    if (pivot == VertexSet::npos) return;
    sum.pivot = pivot;
    for (Sum& other : sums_) {
      if (&other == &sum || !other.columns[pivot]) continue;
      other.columns ^= sum.columns;
      other.equations ^= sum.equations;
      other.is_odd ^= sum.is_odd;
      engine_.charge(1 + open_.num_blocks() / 8);
    }
  }

  /// The clause forbids the one assignment of the sum's variables that extends the present one and is wrong.
  bool settle(const Sum& sum, Store& store) {
    const std::size_t open = ((scratch_ = sum.columns) &= open_).count();
    if (open > 1) return true;
    const bool is_short_of_one = (((scratch_ = sum.columns) &= ones_).count() % 2 != 0) != sum.is_odd;
    if (open == 0 && !is_short_of_one) return true;
    const auto clause = std::make_shared<ExactRow>(ExactRow{.at_least = 1});
    for (std::size_t column = sum.columns.find_first(); column != VertexSet::npos;
         column = sum.columns.find_next(column)) {
      const bool is_one = open_[column] ? !is_short_of_one : ones_[column];
      clause->terms.push_back({is_one ? -1 : 1, vars_[column]});
      if (is_one) --clause->at_least;
    }
    for (std::size_t each = sum.equations.find_first(); each != VertexSet::npos; each = sum.equations.find_next(each)) {
      clause->multiples.push_back({1, equations_[each]});
    }
    return clauses_.apply(clause, "gaussian_elimination", store);
  }

  Engine& engine_;
  RowPropagator& clauses_;
  std::vector<VarId> vars_;  // Sorted.
  std::vector<RowRef> equations_;
  std::vector<Sum> sums_;
  VertexSet open_, ones_, scratch_;
};

}  // namespace

void add_gaussian_elimination(Engine& engine) {
  const Model& model = engine.model();
  std::vector<Congruence> congruences;
  std::vector<VarId> vars;
  for (const ConstraintId id : model.constraints.ids()) {
    for (std::uint32_t number = 0; const Part& part : model.constraints[id].parts) {
      if (const std::optional<Congruence> congruence = congruence_of(part, {1, id, number++}, model)) {
        congruences.push_back(*congruence);
        std::ranges::copy(congruence->vars, std::back_inserter(vars));
      }
    }
  }
  const std::size_t occurrences = vars.size();
  sort_unique(vars);
  if (vars.size() == occurrences || congruences.size() * (vars.size() + congruences.size()) > tuning::most_setup_steps)
    return;
  engine.add_redundant(std::make_unique<GaussianElimination>(congruences, vars, engine));
  engine.subscribe(vars, Change::fixed);
}

}  // namespace putlog::solver
