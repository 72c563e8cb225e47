// All-different. A fixed value is always removed from the others. By annotation, Hall intervals are added, which never
// look at single values, or the matching that global cardinality uses.
#include "solver/propagators/families.hpp"
#include "support/sort.hpp"

namespace putlog::solver {
namespace {

class RemoveTakenValue final : public Propagator {
 public:
  RemoveTakenValue(VarId var, const std::vector<VarId>& all, const Domain& exceptions)
      : var_(var), all_(all), exceptions_(exceptions) {}

  bool propagate(Store& store) override {
    const Value value = store.lower(var_);
    if (!store.is_fixed(var_) || exceptions_.contains(value)) return true;
    return std::ranges::all_of(all_,
                               [&](VarId other) { return other == var_ || store.infer(not_equal(other, value), 0); });
  }

  std::string_view explain(Explanation& reason) override {
    reason.add(equal(var_, reason.conclusion()->value));
    return "all_different_value";
  }

 private:
  VarId var_;
  const std::vector<VarId>& all_;
  const Domain& exceptions_;
};

class HallIntervals final : public Propagator {
 public:
  explicit HallIntervals(const AllDifferent& all_different)
      : vars_(all_different.vars), exceptions_(all_different.exceptions) {}

  bool propagate(Store& store) override {
    collect_ranges(store, std::nullopt);
    return for_each_tight_interval([&](Interval tight, Wide excess) {
      if (excess > 0) return store.fail(0);
      for (const VarId var : vars_) {
        const bool starts_within = tight.contains(store.lower(var)), ends_within = tight.contains(store.upper(var));
        if (starts_within && !ends_within && !store.infer(at_least(var, tight.upper + 1), 0)) return false;
        if (ends_within && !starts_within && !store.infer(at_most(var, tight.lower - 1), 0)) return false;
      }
      return true;
    });
  }

  /// With the conclusion denied, some interval holds more variables than values. The narrowest is the reason.
  std::string_view explain(Explanation& reason) override {
    const std::optional<Atom> denial = reason.denial();
    collect_ranges(reason, denial);
    Interval overfull{-limits::magnitude - 1, limits::magnitude};
    for_each_tight_interval([&](Interval tight, Wide excess) {
      if (excess > 0 && tight.size() < overfull.size()) overfull = tight;
      return true;
    });
    Wide needed = overfull.size() + 1;
    for (const auto& [range, var] : ranges_) {
      if (range.lower < overfull.lower || range.upper > overfull.upper || needed-- <= 0) continue;
      for (const Atom bound : {at_least(var, overfull.lower), at_most(var, overfull.upper)}) {
        if (!denial || denial->var != var || denial->comparison != bound.comparison) reason.add(bound);
      }
    }
    return "all_different_bounds";
  }

 private:
  /// Leaves out the variables that might take an exception, and sorts the rest by upper bound.
  void collect_ranges(const auto& domains, std::optional<Atom> denial) {
    ranges_.clear();
    lowers_.clear();
    for (const VarId var : vars_) {
      Interval range{domains.lower(var), domains.upper(var)};
      if (denial && denial->var == var)
        (denial->comparison == Comparison::at_least ? range.lower : range.upper) = denial->value;
      if (!exceptions_.empty() && range.lower <= exceptions_.upper() &&
          exceptions_.at_or_above(range.lower) <= range.upper)
        continue;
      ranges_.emplace_back(range, var);
      lowers_.push_back(range.lower);
    }
    std::ranges::sort(ranges_, {}, [](const auto& each) { return std::pair(each.first.upper, each.second); });
    sort_unique(lowers_);
  }

  /// Visits the intervals that hold as many variables as values, or more, while `visit` returns true.
  bool for_each_tight_interval(const auto& visit) const {
    for (const Value lower : lowers_) {
      Wide count = 0;
      for (const auto& [range, var] : ranges_) {
        if (range.lower < lower) continue;
        const Interval interval{lower, range.upper};
        const Wide excess = ++count - interval.size();
        if (excess >= 0 && !visit(interval, excess)) return false;
      }
    }
    return true;
  }

  const std::vector<VarId>& vars_;
  const Domain& exceptions_;
  std::vector<std::pair<Interval, VarId>> ranges_;
  std::vector<Value> lowers_;
};

}  // namespace

void post_distinct_values(const std::vector<VarId>& vars, const Domain& exceptions, const Domain& values,
                          Engine& engine) {
  for (const VarId var : vars) {
    engine.add(std::make_unique<RemoveTakenValue>(var, vars, exceptions), Cost::low);
    engine.subscribe(var, Change::fixed);
  }
  if (values.size() != vars.size() || !values.intersection(exceptions).empty() ||
      !engine.affords_clauses(values.size() * vars.size()))
    return;
  for (const Value value : values.values()) {
    std::vector<Atom> untaken(vars.size());
    std::ranges::transform(vars, untaken.begin(), [&](VarId var) { return not_equal(var, value); });
    engine.forbid(untaken, "all_different_permutation");
  }
}

void post(const AllDifferent& all_different, Engine& engine) {
  std::vector<Interval> intervals;
  for (const VarId var : all_different.vars)
    std::ranges::copy(engine.store().declared(var).intervals(), std::back_inserter(intervals));
  const Domain values(std::move(intervals));
  post_distinct_values(all_different.vars, all_different.exceptions, values, engine);
  if (all_different.consistency <= Consistency::value && engine.effort() == Effort::thrifty) return;

  if (all_different.consistency == Consistency::domain && values.size() <= tuning::most_matched_values) {
    return post_matching(all_different.vars, values.without(all_different.exceptions).values(), engine);
  }
  engine.add(std::make_unique<HallIntervals>(all_different), Cost::high);
  engine.subscribe(all_different.vars, Change::lower);
  engine.subscribe(all_different.vars, Change::upper);
}

}  // namespace putlog::solver
