// Element. An array of constants becomes clauses. For an array of variables the propagator is domain consistent when
// the result has few values and another part reads them, and otherwise propagates bounds.
#include <map>

#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

VarId entry_at(const Element& element, Value index) {
  return element.entries[static_cast<std::size_t>(index - element.first)];
}

Interval index_range(const Element& element) {
  return {element.first, element.first + std::ssize(element.entries) - 1};
}

class VariableElement final : public Propagator {
 public:
  VariableElement(const Element& element, bool visits_values)
      : element_(element),
        index_(element.index),
        result_(element.result),
        visits_values_(visits_values),
        is_idempotent_(visits_values && index_ != result_ && std::ranges::count(element.entries, index_) == 0 &&
                       std::ranges::count(element.entries, result_) == 0) {}

  bool propagate(Store& store) override {
    if (!(visits_values_ ? support_values(store) : support_bounds(store))) return false;
    if (store.is_fixed(index_) && !narrow_chosen_entry(store, entry_at(element_, store.lower(index_)))) return false;
    if (is_idempotent_) store.agenda().dismiss_running();
    return true;
  }

  bool explains_weaker_bounds() const override { return true; }

  bool is_difference_constraint(const Explanation& event, VarId pusher) const override {
    return static_cast<Rule>(event.detail()) != Rule::index && pusher != index_ && event.is_fixed(index_);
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

  bool all_indices(Store& store, const auto& visit) const {
    for (Value first = store.lower(index_); first <= store.upper(index_); first += 64) {
      if (!all_bits(store.values_from(index_, first),
                    [&](int bit) { return visit(first + bit, entry_at(element_, first + bit)); }))
        return false;
    }
    return true;
  }

  bool bound_result(Store& store, Interval hull) const {
    return store.infer(at_least(result_, hull.lower), index_of(Rule::result)) &&
           store.infer(at_most(result_, hull.upper), index_of(Rule::result));
  }

  bool support_bounds(Store& store) const {
    Interval hull{INT64_MAX, INT64_MIN};
    const bool is_consistent = all_indices(store, [&](Value i, VarId entry) {
      const Value first = std::max(store.lower(entry), store.lower(result_));
      const Value last = std::min(store.upper(entry), store.upper(result_));
      if (first > last || (first == last && !(store.contains(entry, first) && store.contains(result_, first)))) {
        return store.infer(not_equal(index_, i), index_of(Rule::index));
      }
      hull = {std::min(hull.lower, store.lower(entry)), std::max(hull.upper, store.upper(entry))};
      return true;
    });
    return is_consistent && bound_result(store, hull);
  }

  bool support_values(Store& store) const {
    constexpr std::size_t most_words = (tuning::most_element_values + 63) / 64;
    const Value first = store.lower(result_);
    const auto words = static_cast<std::size_t>((store.upper(result_) - first) / 64 + 1);
    const auto start_of = [&](std::size_t word) { return first + 64 * static_cast<Value>(word); };
    std::array<std::uint64_t, most_words> wanted{}, supported{};
    for (std::size_t word = 0; word < words; ++word) wanted[word] = store.values_from(result_, start_of(word));

    Interval hull{INT64_MAX, INT64_MIN};
    const bool is_consistent = all_indices(store, [&](Value i, VarId entry) {
      std::uint64_t any = 0;
      for (std::size_t word = 0; word < words; ++word) {
        const std::uint64_t common = wanted[word] & store.values_from(entry, start_of(word));
        supported[word] |= common;
        any |= common;
      }
      if (any == 0) return store.infer(not_equal(index_, i), index_of(Rule::index));
      hull = {std::min(hull.lower, store.lower(entry)), std::max(hull.upper, store.upper(entry))};
      return true;
    });
    if (!is_consistent || !bound_result(store, hull)) return false;
    for (std::size_t word = 0; word < words; ++word) {
      const std::uint64_t unsupported = store.values_from(result_, start_of(word)) & ~supported[word];
      if (!remove(store, result_, start_of(word), unsupported, Rule::result)) return false;
    }
    return true;
  }

  static bool remove(Store& store, VarId var, Value first, std::uint64_t values, Rule rule) {
    return all_bits(values, [&](int bit) { return store.infer(not_equal(var, first + bit), index_of(rule)); });
  }

  bool narrow_chosen_entry(Store& store, VarId entry) const {
    const std::uint32_t note = index_of(Rule::entry);
    if (store.is_fixed(result_)) return store.infer(equal(entry, store.lower(result_)), note);
    if (!store.infer(at_least(entry, store.lower(result_)), note)) return false;
    if (!store.infer(at_most(entry, store.upper(result_)), note)) return false;
    for (Value first = store.lower(entry); visits_values_ && first <= store.upper(entry); first += 64) {
      const std::uint64_t lost = store.values_from(entry, first) & ~store.values_from(result_, first);
      if (!remove(store, entry, first, lost, Rule::entry)) return false;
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
      const bool is_removed = i < first || i > last || reason.was_removed(index_, i);
      reason.add(is_removed ? not_equal(index_, i) : of_entry);
    }
  }

  const Element& element_;
  VarId index_;
  VarId result_;
  bool visits_values_;
  bool is_idempotent_;
};

bool has_unread_result(const Element& element, Engine& engine) {
  return engine.store().declared(element.result).hull().size() > tuning::most_unread_element_values &&
         engine.needs_only_bounds(element.result);
}

/// For each value of an array, the atoms that together say that the index chooses none of its places.
using Supports = std::map<Value, std::vector<Atom>>;

/// For a result whose values lie far apart, or are not read: a bound steps from one to the next as they lose their
/// places.
void post_bounds(VarId result, const Supports& without_support, Engine& engine) {
  if (without_support.empty()) return engine.forbid({}, "element_index");
  for (const auto& [value, lost] : without_support) {
    for (const Atom& atom : lost) {
      engine.forbid({~atom, at_most(result, value - 1)}, "element_entry");
      engine.forbid({~atom, at_least(result, value + 1)}, "element_entry");
    }
  }
  const auto forbid_between = [&](std::vector<Atom> atoms, Value first, Value last) {
    atoms.insert(atoms.end(), {at_least(result, first), at_most(result, last)});
    engine.forbid(atoms, "element_result");
  };
  const auto [least, most] = engine.store().declared(result).hull();
  forbid_between({}, least, without_support.begin()->first - 1);
  forbid_between({}, without_support.rbegin()->first + 1, most);
  for (auto next = without_support.begin(), each = next++; next != without_support.end(); each = next++) {
    forbid_between(each->second, each->first, next->first - 1);
    forbid_between(next->second, each->first + 1, next->first);
  }
}

void post_constants(const Element& element, Engine& engine) {
  const Store& store = engine.store();
  Supports without_support;
  const auto [first, last] = index_range(element);
  for (Value i = first; i <= last; ++i) {
    if (!store.contains(element.index, i)) continue;
    without_support[store.lower(entry_at(element, i))].push_back(not_equal(element.index, i));
  }
  std::vector<Value> values;
  for (const auto& [value, atoms] : without_support) values.push_back(value);
  const Wide width = store.declared(element.result).hull().size();
  if ((width > tuning::most_element_values && width > 2 * Wide{values.size()}) || has_unread_result(element, engine))
    return post_bounds(element.result, without_support, engine);

  // In the order of the values, in which a wide result makes its literals fastest.
  for (const auto& [value, atoms] : without_support) {
    for (const Atom& atom : atoms) engine.forbid({~atom, not_equal(element.result, value)}, "element_entry");
  }
  for (auto& [value, atoms] : without_support) {
    atoms.push_back(equal(element.result, value));
    engine.forbid(atoms, "element_result");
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
  const bool visits_values = store.declared(element.result).hull().size() <= tuning::most_element_values &&
                             !has_unread_result(element, engine);
  engine.add(std::make_unique<VariableElement>(element, visits_values), Cost::medium);
  engine.subscribe(element.index, Change::removal);
  engine.subscribe(element.result, Change::removal);
  for (Value i = first; i <= last; ++i) {
    if (store.contains(element.index, i))
      engine.subscribe(entry_at(element, i), Change::removal, engine.guard(equal(element.index, i)));
  }
}

}  // namespace putlog::solver
