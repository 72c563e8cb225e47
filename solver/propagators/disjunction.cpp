// Constructive disjunction: each conjunction is propagated on its own copy of the domains, and a value stays if one of
// them keeps it. For conjunctions of comparisons without cycles, which smart tables are, that is domain consistency.
//
// A reason starts empty. For each conjunction that it does not yet refute, it takes the domains of that conjunction's
// variables, and then gives back every bound and set of holes that the refutation can do without.
#include "model/evaluate.hpp"
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

/// Domains for the sorted variables of a disjunction.
class LocalDomains {
 public:
  LocalDomains(const std::vector<VarId>& scope, std::vector<Domain> domains)
      : scope_(scope), domains_(std::move(domains)) {}

  const std::vector<Domain>& domains() const { return domains_; }

  /// False if the conjunction cannot hold.
  bool propagate(const Disjunction::Conjunction& conjunction) {
    if (std::ranges::any_of(domains_, &Domain::empty)) return false;
    if (!std::ranges::all_of(conjunction.memberships, [&](const auto& each) { return narrow(each.var, each.allowed); }))
      return false;
    changed_ = true;
    for (int round = 0; round < tuning::runs_before_yielding && std::exchange(changed_, false); ++round) {
      if (!std::ranges::all_of(conjunction.relations, [&](const Linear& relation) { return revise(relation); }))
        return false;
    }
    return true;
  }

 private:
  Domain& at(VarId var) {
    return domains_[static_cast<std::size_t>(std::ranges::lower_bound(scope_, var) - scope_.begin())];
  }

  bool narrow(VarId var, const Domain& allowed) {
    Domain narrowed = at(var).intersection(allowed);
    changed_ |= narrowed != at(var);
    return !(at(var) = std::move(narrowed)).empty();
  }

  bool revise(const Linear& linear) {
    if (linear.relation == Relation::not_equal) return revise_not_equal(linear);
    if (!revise_at_most(linear, 1)) return false;
    if (linear.relation == Relation::at_most) return true;
    if (!revise_at_most(linear, -1)) return false;
    const std::vector<Term>& terms = linear.terms;
    if (terms.size() != 2 || magnitude(terms[0].coefficient) != 1 || magnitude(terms[1].coefficient) != 1) return true;
    return mirror(terms[0], terms[1], linear.constant) && mirror(terms[1], terms[0], linear.constant);
  }

  bool mirror(Term from, Term to, Wide constant) {
    const auto image = [&](Value value) {
      return clamp_to_value((constant - Wide{from.coefficient} * value) * to.coefficient);
    };
    std::vector<Interval> images;
    for (const auto& [lower, upper] : at(from.var).intervals()) {
      images.push_back({std::min(image(lower), image(upper)), std::max(image(lower), image(upper))});
    }
    return narrow(to.var, Domain(std::move(images)));
  }

  bool revise_at_most(const Linear& linear, Wide sign) {
    Wide slack = sign * linear.constant;
    for (const auto& [coefficient, var] : linear.terms)
      slack -= sign * coefficient * (sign * coefficient > 0 ? at(var).lower() : at(var).upper());
    return slack >= 0 && std::ranges::all_of(linear.terms, [&](const Term& term) {
             const auto [lower, upper] = at(term.var).hull();
             const Wide room = slack / magnitude(term.coefficient);
             return narrow(term.var, sign * term.coefficient > 0 ? Domain(lower, clamp_to_value(lower + room))
                                                                 : Domain(clamp_to_value(upper - room), upper));
           });
  }

  bool revise_not_equal(const Linear& linear) {
    Wide rest = linear.constant;
    const Term* open = nullptr;
    for (const Term& term : linear.terms) {
      if (at(term.var).is_fixed()) {
        rest -= Wide{term.coefficient} * at(term.var).lower();
      } else if (std::exchange(open, &term) != nullptr) {
        return true;
      }
    }
    if (open == nullptr) return rest != 0;
    const Value value = clamp_to_value(rest / open->coefficient);
    return rest % open->coefficient != 0 || narrow(open->var, at(open->var).without({value, value}));
  }

  const std::vector<VarId>& scope_;
  std::vector<Domain> domains_;
  bool changed_ = false;
};

class ConstructiveDisjunction final : public Propagator {
 public:
  explicit ConstructiveDisjunction(const Disjunction& disjunction)
      : conjunctions_(disjunction.conjunctions), scope_(scope_of(disjunction)) {}

  const std::vector<VarId>& scope() const { return scope_; }

  bool propagate(Store& store) override {
    std::vector<Domain> current;
    current.reserve(scope_.size());
    for (const VarId var : scope_) current.push_back(store.domain_before(var, store.end()));
    std::vector<Domain> unsupported = current;
    bool is_possible = false;
    for (const Disjunction::Conjunction& conjunction : conjunctions_) {
      LocalDomains local(scope_, current);
      if (!local.propagate(conjunction)) continue;
      is_possible = true;
      for (std::size_t i = 0; i < scope_.size(); ++i) unsupported[i] = unsupported[i].without(local.domains()[i]);
      if (std::ranges::all_of(unsupported, &Domain::empty)) return true;
    }
    if (!is_possible) return store.fail(0);
    for (std::size_t i = 0; i < scope_.size(); ++i) {
      const VarId var = scope_[i];
      const Domain kept = current[i].without(unsupported[i]);
      if (!store.infer(at_least(var, kept.lower()), 0) || !store.infer(at_most(var, kept.upper()), 0)) return false;
      for (const Value value : store.is_narrow(var) ? unsupported[i].values() : std::vector<Value>()) {
        if (!store.infer(not_equal(var, value), 0)) return false;
      }
    }
    return true;
  }

  std::string_view explain(Explanation& reason) override {
    std::vector<std::uint8_t> taken(scope_.size(), 0);
    for (const Disjunction::Conjunction& conjunction : conjunctions_) {
      const auto is_refuted = [&] { return !LocalDomains(scope_, domains_from(reason, taken)).propagate(conjunction); };
      if (is_refuted()) continue;
      const std::vector<std::uint8_t> kept = std::exchange(taken, std::vector<std::uint8_t>(scope_.size(), all_pieces));
      for (std::size_t i = 0; i < scope_.size(); ++i) {
        for (const std::uint8_t pieces : {all_pieces, holes, lower_bound, upper_bound}) {
          const std::uint8_t before = std::exchange(taken[i], (taken[i] & ~pieces) | kept[i]);
          if (taken[i] != before && !is_refuted()) taken[i] = before;
        }
      }
    }
    for (std::size_t i = 0; i < scope_.size(); ++i) {
      if ((taken[i] & holes) != 0) reason.add_domain(scope_[i]);
      if ((taken[i] & (holes | lower_bound)) == lower_bound) reason.add_lower(scope_[i]);
      if ((taken[i] & (holes | upper_bound)) == upper_bound) reason.add_upper(scope_[i]);
    }
    return "disjunction";
  }

 private:
  // The pieces of a domain that a reason can take. The holes come with both bounds.
  static constexpr std::uint8_t lower_bound = 1, upper_bound = 2, holes = 4, all_pieces = 7;

  std::vector<Domain> domains_from(const Explanation& reason, const std::vector<std::uint8_t>& taken) const {
    std::vector<Domain> domains;
    for (std::size_t i = 0; i < scope_.size(); ++i) {
      const VarId var = scope_[i];
      Interval range{(taken[i] & lower_bound) != 0 ? reason.lower(var) : INT64_MIN,
                     (taken[i] & upper_bound) != 0 ? reason.upper(var) : INT64_MAX};
      if (const std::optional<Atom> denial = reason.denial(); denial && denial->var == var) {
        if (denial->comparison != Comparison::at_most) range.lower = std::max(range.lower, denial->value);
        if (denial->comparison != Comparison::at_least) range.upper = std::min(range.upper, denial->value);
      }
      domains.push_back(((taken[i] & holes) != 0 ? reason.domain(var) : reason.declared(var))
                            .intersection({range.lower, range.upper}));
    }
    return domains;
  }

  const std::vector<Disjunction::Conjunction>& conjunctions_;
  std::vector<VarId> scope_;
};

}  // namespace

void post(const Disjunction& disjunction, Engine& engine) {
  auto propagator = std::make_unique<ConstructiveDisjunction>(disjunction);
  const std::vector<VarId>& scope = propagator->scope();
  engine.add(std::move(propagator), Cost::high);
  engine.subscribe(scope, Change::removal);
}

}  // namespace putlog::solver
