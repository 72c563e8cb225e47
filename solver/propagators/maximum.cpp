// Bounds propagation for a maximum. The result is at least each entry and at most the greatest, and when only one entry
// can reach the result, it must.
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

// A term with coefficient -1 is its variable seen upside down.
Value lower_of(const auto& domains, Term term) {
  return term.coefficient > 0 ? domains.lower(term.var) : -domains.upper(term.var);
}
Value upper_of(const auto& domains, Term term) { return -lower_of(domains, {-term.coefficient, term.var}); }
Atom reaches(Term term, Value value) {
  return term.coefficient > 0 ? at_least(term.var, value) : at_most(term.var, -value);
}
Atom stays_within(Term term, Value value) { return ~reaches(term, value + 1); }

class MaximumBounds final : public Propagator {
 public:
  explicit MaximumBounds(const Maximum& maximum) : result_(maximum.result), entries_(maximum.entries) {}

  bool propagate(Store& store) override {
    Value greatest = INT64_MIN;
    for (std::uint32_t i = 0; i < entries_.size(); ++i) {
      if (!store.infer(reaches(result_, lower_of(store, entries_[i])), note(Rule::raise_result, i))) return false;
      if (!store.infer(stays_within(entries_[i], upper_of(store, result_)), note(Rule::cap_entry, i))) return false;
      greatest = std::max(greatest, upper_of(store, entries_[i]));
    }
    if (!store.infer(stays_within(result_, greatest), note(Rule::cap_result, 0))) return false;

    const Value needed = lower_of(store, result_);
    const auto can_reach = [&](const Term& entry) { return upper_of(store, entry) >= needed; };
    if (std::ranges::count_if(entries_, can_reach) != 1) return true;
    const auto only = static_cast<std::uint32_t>(std::ranges::find_if(entries_, can_reach) - entries_.begin());
    return store.infer(reaches(entries_[only], needed), note(Rule::raise_entry, only));
  }

  std::string_view explain(Explanation& reason) override {
    const Term& entry = entries_[reason.detail() / 4];
    const Value value = reason.conclusion()->value;
    switch (static_cast<Rule>(reason.detail() % 4)) {
      case Rule::raise_result: reason.add(reaches(entry, result_.coefficient * value)); break;
      case Rule::cap_entry: reason.add(stays_within(result_, entry.coefficient * value)); break;
      case Rule::cap_result:
        for (const Term& each : entries_) reason.add(stays_within(each, result_.coefficient * value));
        break;
      case Rule::raise_entry: explain_only_entry(reason, entry, entry.coefficient * value); break;
    }
    return "maximum";
  }

  bool explains_weaker_bounds() const override { return true; }

  bool is_difference_constraint(const Explanation& event, VarId /*pusher*/) const override {
    return static_cast<Rule>(event.detail() % 4) <= Rule::cap_entry;
  }

 private:
  enum class Rule : std::uint32_t { raise_result, cap_entry, cap_result, raise_entry };
  static std::uint32_t note(Rule rule, std::uint32_t entry) { return 4 * entry + index_of(rule); }

  void explain_only_entry(Explanation& reason, const Term& entry, Value needed) const {
    for (const Term& other : entries_) {
      if (&other != &entry) needed = std::max(needed, upper_of(reason, other) + 1);
    }
    reason.add(reaches(result_, needed));
    for (const Term& other : entries_) {
      if (&other != &entry) reason.add(~reaches(other, needed));
    }
  }

  Term result_;
  const std::vector<Term>& entries_;
};

}  // namespace

void post(const Maximum& maximum, Engine& engine) {
  engine.add(std::make_unique<MaximumBounds>(maximum), Cost::low);
  for (const Change side : {Change::lower, Change::upper}) {
    engine.subscribe(maximum.result.var, side);
    for (const Term& entry : maximum.entries) engine.subscribe(entry.var, side);
  }
}

}  // namespace putlog::solver
