// Global cardinality: counting bounds on the counts, and domain consistency on the variables by two matchings, one for
// the upper and one for the lower counts (Quimper and others, 2003). All-different is the first with every count at 1.
//
// A reason is the Hall violator of the domains as they were, with the conclusion denied.
#include "model/reasoning/flow_violation.hpp"
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

/// Stands in for the counts of all-different.
constexpr VarId at_most_once{UINT32_MAX};

/// The store or its past, with one more atom assumed.
template <typename Base>
struct Assuming {
  const Base& base;
  std::optional<Atom> atom = {};

  bool concerns(VarId var) const { return atom && atom->var == var; }
  Value lower(VarId var) const { return var == at_most_once ? 0 : base.lower(var); }
  Value upper(VarId var) const { return var == at_most_once ? 1 : base.upper(var); }
  bool contains(VarId var, Value value) const {
    return (!concerns(var) || atom->holds_for(value)) && base.contains(var, value);
  }

  bool is_within(VarId var, const std::vector<Value>& values) const {
    if (concerns(var) && atom->comparison == Comparison::equal) return std::ranges::binary_search(values, atom->value);
    const bool has_no_gap = !values.empty() && Wide{values.back()} - values.front() + 1 == values.size();
    if (has_no_gap) return values.front() <= lower(var) && upper(var) <= values.back();
    for (Value value = lower(var), last = upper(var); value <= last; ++value) {
      value = base.declared(var).at_or_above(value);
      if (base.contains(var, value) && !std::ranges::binary_search(values, value)) return false;
    }
    return true;
  }
};

class Flow final : public Propagator {
 public:
  Flow(Cardinality part, std::string_view rule) : part_(std::move(part)), rule_(rule) {}

  bool propagate(Store& store) override {
    const Assuming<Store> domains{store};
    CardinalityFlow flow(part_, domains, matching_);
    if (flow.too_many_variables()) return store.fail(index_of(Side::upper));
    if (!remove_crowded_values(store)) return false;
    if (std::ranges::all_of(part_.counts, [&](VarId count) { return domains.lower(count) <= 0; })) return true;
    if (flow.too_few_variables()) return store.fail(index_of(Side::lower));
    return confine_needed_variables(store, flow.occurrences());
  }

  std::string_view explain(Explanation& reason) override {
    const Assuming<Explanation> domains{reason, reason.denial()};
    CardinalityFlow flow(part_, domains, matching_);
    if (static_cast<Side>(reason.detail()) == Side::upper) {
      explain_crowd(reason, domains, flow.too_many_variables().value());
    } else {
      explain_shortage(reason, domains, flow.too_few_variables().value());
    }
    return rule_;
  }

 private:
  enum class Side : std::uint32_t { upper, lower };

  bool remove_crowded_values(Store& store) {
    matching_.find_alternatives();
    for (Matching::Vertex var = 0; var < part_.vars.size(); ++var) {
      for (const Matching::Vertex value : matching_.neighbours(var)) {
        if (value == part_.values.size() || matching_.is_usable(var, value)) continue;
        if (!store.infer(not_equal(part_.vars[var], part_.values[value]), index_of(Side::upper))) return false;
      }
    }
    return true;
  }

  /// A variable that the lower counts cannot spare keeps only the values that it can supply.
  bool confine_needed_variables(Store& store, const std::vector<Matching::Vertex>& occurrences) {
    matching_.find_alternatives();
    std::vector<std::vector<Value>> supplied(part_.vars.size());
    for (Matching::Vertex left = 0; left < occurrences.size(); ++left) {
      for (const Matching::Vertex var : matching_.neighbours(left)) {
        if (matching_.is_usable(left, var)) supplied[var].push_back(part_.values[occurrences[left]]);
      }
    }
    for (Matching::Vertex place = 0; place < part_.vars.size(); ++place) {
      if (matching_.can_spare(place)) continue;
      const VarId var = part_.vars[place];
      const std::uint32_t note = index_of(Side::lower);
      if (!store.infer(at_least(var, supplied[place].front()), note) ||
          !store.infer(at_most(var, supplied[place].back()), note))
        return false;
      for (Value value = store.lower(var); store.is_narrow(var) && value < store.upper(var); ++value) {
        if (!std::ranges::binary_search(supplied[place], value) && !store.infer(not_equal(var, value), note))
          return false;
      }
    }
    return true;
  }

  void explain_crowd(Explanation& reason, const Assuming<Explanation>& domains, const FlowViolation& crowd) const {
    std::vector<Value> values;
    for (const std::size_t value : crowd.values) {
      values.push_back(part_.values[value]);
      if (part_.counts[value] != at_most_once) reason.add_upper(part_.counts[value]);
    }
    std::ranges::sort(values);
    for (const std::size_t place : crowd.vars) {
      const VarId var = part_.vars[place];
      if (domains.concerns(var)) continue;
      reason.add(at_least(var, values.front()));
      reason.add(at_most(var, values.back()));
      const Domain others =
          reason.declared(var).intersection({values.front(), values.back()}).without(Domain::of_values(values));
      if (others.size() > tuning::narrow_width) {
        reason.add_domain(var);
        continue;
      }
      for (const Value value : others.values()) reason.add(not_equal(var, value));
    }
  }

  void explain_shortage(Explanation& reason, const Assuming<Explanation>& domains,
                        const FlowViolation& shortage) const {
    for (const std::size_t value : shortage.values) reason.add_lower(part_.counts[value]);
    for (std::size_t place = 0; const VarId var : part_.vars) {
      if (std::ranges::count(shortage.vars, place++) > 0) continue;
      for (const std::size_t each : shortage.values) {
        const Value value = part_.values[each];
        if (!domains.concerns(var) || domains.atom->holds_for(value)) reason.add(not_equal(var, value));
      }
    }
  }

  Cardinality part_;
  std::string_view rule_;
  Matching matching_;
};

/// Each count lies between the variables that take its value and those that still can. At either end it decides them.
class CountBounds final : public Propagator {
 public:
  explicit CountBounds(const Cardinality& part) : part_(part) {}

  bool propagate(Store& store) override {
    tallies_.assign(part_.values.size(), {});
    for (const VarId var : part_.vars) {
      auto place =
          static_cast<std::size_t>(std::ranges::lower_bound(part_.values, store.lower(var)) - part_.values.begin());
      for (; place < part_.values.size() && part_.values[place] <= store.upper(var); ++place) {
        if (store.contains(var, part_.values[place]))
          ++(store.is_fixed(var) ? tallies_[place].taking : tallies_[place].open);
      }
    }
    for (std::uint32_t place = 0; place < part_.values.size(); ++place) {
      const auto [taking, open] = tallies_[place];
      const VarId count = part_.counts[place];
      if (!store.infer(at_least(count, taking), place) || !store.infer(at_most(count, taking + open), place))
        return false;
      if (open == 0) continue;
      // A stale tally is only weaker, and the changes that made it so bring another run.
      if (store.upper(count) == taking && !decide_open(store, place, Comparison::not_equal)) return false;
      if (store.lower(count) == taking + open && !decide_open(store, place, Comparison::equal)) return false;
    }
    return true;
  }

  std::string_view explain(Explanation& reason) override {
    const Atom conclusion = *reason.conclusion();
    const bool counts_takers =
        conclusion.comparison == Comparison::at_least || conclusion.comparison == Comparison::not_equal;
    const Value value = part_.values[reason.detail()];
    for (const VarId var : part_.vars) {
      const Atom atom = counts_takers ? equal(var, value) : not_equal(var, value);
      if ((conclusion.is_bound() || var != conclusion.var) && reason.held(atom)) reason.add(atom);
    }
    const VarId count = part_.counts[reason.detail()];
    if (!conclusion.is_bound()) counts_takers ? reason.add_upper(count) : reason.add_lower(count);
    return "cardinality_count";
  }

 private:
  struct Tally {
    Value taking = 0, open = 0;
  };

  bool decide_open(Store& store, std::uint32_t place, Comparison comparison) const {
    const Value value = part_.values[place];
    return std::ranges::all_of(part_.vars, [&](VarId var) {
      return store.is_fixed(var) || !store.contains(var, value) || store.infer({var, comparison, value}, place);
    });
  }

  const Cardinality& part_;
  std::vector<Tally> tallies_;
};

}  // namespace

void post_matching(const std::vector<VarId>& vars, std::vector<Value> values, Engine& engine) {
  std::vector<VarId> counts(values.size(), at_most_once);
  engine.add(std::make_unique<Flow>(Cardinality{vars, std::move(values), std::move(counts)}, "all_different_domain"),
             Cost::high);
  engine.subscribe(vars, Change::removal);
}

void post(const Cardinality& cardinality, Engine& engine) {
  engine.add(std::make_unique<CountBounds>(cardinality), Cost::medium);
  engine.subscribe(cardinality.vars, Change::removal);
  engine.subscribe(cardinality.counts, Change::removal);
  engine.add_redundant(std::make_unique<Flow>(cardinality, "cardinality_flow"));
  engine.subscribe(cardinality.vars, Change::removal);
  engine.subscribe(cardinality.counts, Change::removal);
}

}  // namespace putlog::solver
