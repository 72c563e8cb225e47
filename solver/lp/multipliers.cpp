#include "solver/lp/multipliers.hpp"

#include "solver/lp/relaxation.hpp"

namespace putlog::solver {

MultiplierFinder::MultiplierFinder(const Model& model)
    : model_(model), store_(model), domains_(model, store_), rows_(relaxation_of(model, {domains_})), sum_(model) {}

bool MultiplierFinder::is_over_model(const LinearStep& claim) const {
  return std::ranges::all_of(claim.terms, [&](const Term& term) { return model_.variables.has(term.var); }) &&
         std::ranges::all_of(claim.atom_terms,
                             [&](const AtomTerm& term) { return model_.variables.has(term.atom.var); });
}

void MultiplierFinder::add(const LinearStep& claim, StepId step) {
  if (!claim.atom_terms.empty() || !is_over_model(claim)) return;
  // The sum merges repeated variables.
  sum_.add(1, std::make_shared<ExactRow>(ExactRow{.terms = claim.terms, .at_least = claim.at_least}));
  if (const RowRef row = sum_.take(); row && !row->terms.empty())
    rows_.push_back(std::make_shared<ExactRow>(ExactRow{.terms = row->terms, .at_least = row->at_least, .step = step}));
}

/// The negation of the claim, with each atom counted at its least. The store takes what the negation makes false.
RowRef MultiplierFinder::negate(const LinearStep& claim) {
  ExactRow stated{.terms = claim.terms};
  for (Term& term : stated.terms) term.coefficient = -term.coefficient;
  Wide degree = 1 - Wide{claim.at_least};
  for (const AtomTerm& term : claim.atom_terms) degree += std::min<Value>(term.coefficient, 0);
  if (!fits_value(degree)) return nullptr;
  stated.at_least = static_cast<Value>(degree);
  sum_.add(1, std::make_shared<ExactRow>(stated));
  RowRef negation = sum_.take();
  if (!negation) return nullptr;

  const Wide slack = slack_of(*negation, domains_);
  const auto assume = [&](Atom atom) {
    if (!store_.holds(atom) && !store_.holds(~atom)) store_.decide(atom);
  };
  for (const auto& [coefficient, atom] : claim.atom_terms) {
    if (magnitude(coefficient) > slack && (atom.is_bound() || domains_.is_zero_one(atom.var)))
      assume(coefficient > 0 ? ~atom : atom);
  }
  for (const auto& [coefficient, var] : negation->terms) {
    if (magnitude(coefficient) <= slack || !domains_.is_zero_one(var)) continue;
    assume(coefficient > 0 ? at_least(var, store_.upper(var)) : at_most(var, store_.lower(var)));
  }
  return negation;
}

RowRef MultiplierFinder::refute(const RowRef& negation) {
  constexpr int most_solves = 200;
  ObjectiveSum objective{.costs = negation->terms, .objective = {}, .row = negation, .definition = {}};
  for (Term& cost : objective.costs) cost.coefficient = -cost.coefficient;
  Relaxation relaxation(domains_, rows_, objective);
  for (int solves = 0; solves < most_solves; ++solves) {
    const Relaxation::Status status = relaxation.solve(std::nullopt);
    if (status == Relaxation::Status::infeasible) return relaxation.refutation();
    if (RowRef row = relaxation.dual_row(); row && slack_of(*row, domains_) < 0) return row;
    if (status == Relaxation::Status::optimal && !relaxation.add_violated_rows()) break;
  }
  return nullptr;
}

bool MultiplierFinder::complete(LinearStep& claim, std::vector<StepId>& antecedents, StepSink& sink) {
  const RowRef negation = is_over_model(claim) ? negate(claim) : nullptr;
  const RowRef sum = negation ? refute(negation) : nullptr;
  const Wide slack = negation ? slack_of(*negation, domains_) : 0;
  store_.backtrack(Level::root);
  if (!sum) return false;
  if (!sum->multiples.empty() && sum->multiples.front().row == negation) {
    sum->divisor = sum->multiples.front().multiplier;
    sum->multiples.erase(sum->multiples.begin());
  } else {
    // The rows alone are contradictory, and must outweigh the negation, which is always added once.
    if (!fits_value(slack)) return false;
    for (auto& [multiplier, row] : sum->multiples) {
      const Wide scaled = multiplier * (std::max<Wide>(slack, 0) + 1);
      if (!fits_value(scaled)) return false;
      multiplier = static_cast<Value>(scaled);
    }
  }
  LinearStep found = linear_step_for(*sum, domains_, antecedents, sink);
  claim.constraints = std::move(found.constraints);
  claim.multipliers = std::move(found.multipliers);
  claim.divisor = found.divisor;
  return true;
}

}  // namespace putlog::solver
