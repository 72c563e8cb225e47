// Element. An array of constants becomes clauses. For an array of variables the propagator is domain consistent when
// the result has few values, and otherwise propagates bounds.
#include <map>

#include "solver/families.hpp"

namespace putlog::solver {
namespace {

constexpr Wide most_values_visited = 256;

VarId entry_at(const Element& element, Value index) {
  return element.entries[static_cast<std::size_t>(index - element.first)];
}

Interval index_range(const Element& element) {
  return {element.first, element.first + std::ssize(element.entries) - 1};
}

class VariableElement final : public Propagator {
 public:
  VariableElement(const Element& element, bool visits_values)
      : element_(element), index_(element.index), result_(element.result), visits_values_(visits_values) {}

  bool propagate(Store& store) override {
    Interval hull{INT64_MAX, INT64_MIN};
    for (Value i = store.lower(index_); i <= store.upper(index_); i = store.next_value(index_, i)) {
      const VarId entry = entry_at(element_, i);
      if (can_meet(store, entry)) {
        hull = {std::min(hull.lower, store.lower(entry)), std::max(hull.upper, store.upper(entry))};
      } else if (!store.infer(not_equal(index_, i), index_of(Rule::index))) {
        return false;
      }
    }
    if (!store.infer(at_least(result_, hull.lower), index_of(Rule::result)) ||
        !store.infer(at_most(result_, hull.upper), index_of(Rule::result)) || !remove_unsupported(store)) {
      return false;
    }
    return !store.is_fixed(index_) || narrow_chosen_entry(store, entry_at(element_, store.lower(index_)));
  }

  std::string_view explain(Explanation& reason) override {
    const Atom conclusion = *reason.conclusion();
    switch (static_cast<Rule>(reason.detail())) {
      case Rule::index: explain_disjoint(reason, entry_at(element_, conclusion.value)); return "element_index";
      case Rule::result: explain_result(reason, conclusion); return "element_result";
      default:
        reason.add_value(index_);
        reason.add({result_, conclusion.comparison, conclusion.value});
        return "element_entry";
    }
  }

 private:
  enum class Rule : std::uint32_t { index, result, entry };

  bool can_meet(const Store& store, VarId entry) const {
    const Value first = std::max(store.lower(entry), store.lower(result_));
    const Value last = std::min(store.upper(entry), store.upper(result_));
    if (!visits_values_ && first < last) return true;
    for (Value value = first; value <= last; ++value) {
      if (store.contains(entry, value) && store.contains(result_, value)) return true;
    }
    return false;
  }

  bool remove_unsupported(Store& store) const {
    if (!visits_values_) return true;
    for (Value value = store.lower(result_); value <= store.upper(result_); value = store.next_value(result_, value)) {
      Value i = store.lower(index_);
      while (i <= store.upper(index_) && !store.contains(entry_at(element_, i), value)) i = store.next_value(index_, i);
      if (i > store.upper(index_) && !store.infer(not_equal(result_, value), index_of(Rule::result))) return false;
    }
    return true;
  }

  bool narrow_chosen_entry(Store& store, VarId entry) const {
    const std::uint32_t note = index_of(Rule::entry);
    if (store.is_fixed(result_)) return store.infer(equal(entry, store.lower(result_)), note);
    if (!store.infer(at_least(entry, store.lower(result_)), note)) return false;
    if (!store.infer(at_most(entry, store.upper(result_)), note)) return false;
    for (Value value = store.lower(entry); visits_values_ && value <= store.upper(entry); ++value) {
      if (!store.contains(result_, value) && !store.infer(not_equal(entry, value), note)) return false;
    }
    return true;
  }

  void explain_disjoint(Explanation& reason, VarId entry) const {
    for (const auto& [one, other] : {std::pair(entry, result_), std::pair(result_, entry)}) {
      if (reason.upper(one) >= reason.lower(other)) continue;
      // The entry's own bound is the tighter cut, because it changes less often than the result's.
      const Value cut = one == entry ? reason.upper(one) : reason.lower(other) - 1;
      reason.add(at_most(one, cut));
      return reason.add(at_least(other, cut + 1));
    }
    for (const auto& [one, other] : {std::pair(entry, result_), std::pair(result_, entry)}) {
      if (!reason.is_fixed(one)) continue;
      reason.add_value(one);
      return reason.add(not_equal(other, reason.lower(one)));
    }
    const VarId from = reason.lower(entry) >= reason.lower(result_) ? entry : result_;
    const VarId to = reason.upper(entry) <= reason.upper(result_) ? entry : result_;
    reason.add_lower(from);
    reason.add_upper(to);
    for (Value value = reason.lower(from), last = reason.upper(to); value <= last; ++value) {
      reason.add(not_equal(reason.contains(entry, value) ? result_ : entry, value));
    }
  }

  /// What holds of the result holds of every entry that the index can still choose.
  void explain_result(Explanation& reason, Atom conclusion) const {
    const Value first = reason.lower(index_), last = reason.upper(index_);
    if (first == last) {
      reason.add_value(index_);
      return reason.add({entry_at(element_, first), conclusion.comparison, conclusion.value});
    }
    const auto [lowest, highest] = index_range(element_);
    for (Value i = lowest; i <= highest; ++i) {
      const Atom of_entry{entry_at(element_, i), conclusion.comparison, conclusion.value};
      if (reason.declared(of_entry.var).entails(of_entry)) continue;
      reason.add(reason.contains(index_, i) ? of_entry : not_equal(index_, i));
    }
  }

  const Element& element_;
  VarId index_;
  VarId result_;
  bool visits_values_;
};

void post_constants(const Element& element, Engine& engine) {
  const Store& store = engine.store();
  std::map<Value, std::vector<Atom>> without_support;
  const auto [first, last] = index_range(element);
  for (Value i = first; i <= last; ++i) {
    if (!store.contains(element.index, i)) continue;
    const Value value = store.lower(entry_at(element, i));
    engine.forbid({equal(element.index, i), not_equal(element.result, value)}, "element_entry");
    without_support[value].push_back(not_equal(element.index, i));
  }
  std::vector<Value> values;
  for (auto& [value, atoms] : without_support) {
    atoms.push_back(equal(element.result, value));
    engine.forbid(atoms, "element_result");
    values.push_back(value);
  }
  engine.restrict_to(element.result, Domain::of_values(values), "element_result");
}

}  // namespace

void post(const Element& element, Engine& engine) {
  // Clauses are posted before any propagator runs, so the propagator sees only indices in range.
  const auto [first, last] = index_range(element);
  engine.forbid({at_most(element.index, first - 1)}, "element_index");
  engine.forbid({at_least(element.index, last + 1)}, "element_index");

  const Store& store = engine.store();
  if (std::ranges::all_of(element.entries, [&](VarId entry) { return store.is_fixed(entry); })) {
    return post_constants(element, engine);
  }
  const bool visits_values = store.declared(element.result).hull().size() <= most_values_visited;
  engine.add(std::make_unique<VariableElement>(element, visits_values), Cost::medium);
  engine.subscribe(element.index, Change::removal);
  engine.subscribe(element.result, Change::removal);
  engine.subscribe(element.entries, Change::removal);
}

}  // namespace putlog::solver
