// Linear relations under conditions. Inequalities and equations propagate bounds, and a disequality removes a value
// once one variable is left. An equation or disequality of two narrow variables becomes clauses, which are domain
// consistent.
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

constexpr std::uint32_t whole_sum = UINT32_MAX;

/// The conditions of a relation: all true, all but one true, or neither, in which case there is nothing to infer.
class Conditions {
 public:
  Conditions(std::span<const Atom> atoms, Literal guard) : atoms_(atoms), guard_(guard) {}

  struct State {
    bool is_idle = false;
    const Atom* open = nullptr;
  };

  State state(const Store& store) const {
    // The usual single condition is read from its literal, which is near at hand.
    if (atoms_.size() == 1 && guard_ != Literal::always)
      return {store.is_false(guard_), store.is_open(guard_) ? atoms_.data() : nullptr};
    State state;
    for (const Atom& atom : atoms_) {
      if (store.holds(atom)) continue;
      if (state.open != nullptr || store.holds(~atom)) return {.is_idle = true};
      state.open = &atom;
    }
    return state;
  }

  /// The relation is false, so its last condition must be.
  static bool violate(State state, Store& store) {
    return state.open != nullptr ? store.infer(~*state.open, whole_sum) : store.fail(whole_sum);
  }

  bool mention(VarId var) const { return std::ranges::find(atoms_, var, &Atom::var) != atoms_.end(); }

  void explain(Explanation& reason) const {
    for (const Atom& atom : atoms_) {
      if (reason.detail() != whole_sum || reason.conclusion() != ~atom) reason.add(atom);
    }
  }

 private:
  std::span<const Atom> atoms_;
  Literal guard_;
};

/// `Number` is 64 bits wide wherever the sums are sure to fit. `Size` is the number of terms if it is known here, which
/// keeps them in the object.
template <typename Number, std::size_t Size = std::dynamic_extent>
class AtMost final : public Propagator {
 public:
  AtMost(const Linear& linear, Value sign, Literal guard, const Store& store)
      : conditions_(linear.conditions, guard), limit_(static_cast<Number>(sign * linear.constant)) {
    if constexpr (Size == std::dynamic_extent) terms_.resize(linear.terms.size());
    for (std::size_t i = 0; const auto& [coefficient, var] : linear.terms) {
      const Number weight = sign * coefficient;
      const Number width = Number{store.upper(var)} - store.lower(var);
      terms_[i++] = {weight, std::max(weight, -weight) * width, var, weight > 0 ? Change::lower : Change::upper};
    }
    std::ranges::sort(terms_, [](const Summand& a, const Summand& b) {
      return a.reach != b.reach ? a.reach > b.reach : a.var < b.var;
    });
  }

  /// Has the store keep the slack. The propagator is the next that the engine gets.
  void track(Literal guard, Engine& engine) {
    std::vector<Term> terms;
    for (const Summand& term : terms_) terms.push_back({term.weight, term.var});
    const auto reach = static_cast<std::uint64_t>(terms_.front().reach);
    sum_ = engine.store().track({limit_, reach, engine.next_propagator(), guard}, terms);
  }

  // One pass is a fixpoint: pruning lowers the maximum of a term, and the slack reads only minima.
  bool propagate(Store& store) override {
    const Conditions::State state = conditions_.state(store);
    if (state.is_idle) return true;
    const Number slack = sum_ ? store.sum(*sum_).slack : add_up_slack(store);
    if (slack < 0) return Conditions::violate(state, store);
    if (state.open != nullptr) return true;

    Number widest = 0;
    std::uint32_t i = 0;
    for (; i < terms_.size() && terms_[i].reach > slack; ++i) {
      const auto& [weight, reach, var, least] = terms_[i];
      const Value lower = store.lower(var), upper = store.upper(var);
      const Number span = std::max(weight, -weight) * (Number{upper} - lower);
      if (span <= slack) {
        widest = std::max(widest, span);
        continue;
      }
      const auto room = static_cast<Value>(weight == 1 ? slack : weight == -1 ? -slack : slack / weight);
      widest = std::max<Number>(widest, weight * room);
      if (!store.infer(weight > 0 ? at_most(var, lower + room) : at_least(var, upper + room), i)) return false;
    }
    if (sum_) {
      const auto reach = static_cast<std::uint64_t>(std::max(widest, i < terms_.size() ? terms_[i].reach : 0));
      if (std::uint64_t& known = store.sum(*sum_).reach; 2 * reach < known) store.set_reversibly(known, reach);
    }
    return true;
  }

  std::string_view explain(Explanation& reason) override {
    conditions_.explain(reason);
    Number surplus = -limit_ - 1;
    for (std::uint32_t i = 0; i < terms_.size(); ++i) {
      const Summand& term = terms_[i];
      surplus += term.weight * (i == reason.detail() ? (~*reason.conclusion()).value
                                : term.weight > 0    ? reason.lower(term.var)
                                                     : reason.upper(term.var));
    }
    // What is left of the surplus goes to the latest premise, which analysis is the most likely to resolve further.
    Premise latest{{}, Position::declared};
    Number latest_weight = 1;
    for (std::uint32_t i = size32(terms_); i-- > 0;) {
      if (i == reason.detail()) continue;
      const Number weight = std::max(terms_[i].weight, -terms_[i].weight);
      Premise premise = reason.weakest(terms_[i].var, terms_[i].least, weight, surplus);
      if (premise.position > latest.position) {
        std::swap(premise, latest);
        latest_weight = weight;
      }
      reason.keep(premise);
    }
    if (surplus >= latest_weight && !reason.is_at_root(latest)) {
      latest.atom.value -= latest.atom.sign() * static_cast<Value>(surplus / latest_weight);
    }
    reason.keep(latest);
    return "linear_bound";
  }

  bool explains_weaker_bounds() const override { return true; }

  bool is_difference_constraint(const Explanation& event, VarId pusher) const override {
    const std::uint32_t detail = event.detail();
    if (detail == whole_sum || conditions_.mention(pusher)) return false;
    return magnitude(std::ranges::find(terms_, pusher, &Summand::var)->weight) == magnitude(terms_[detail].weight);
  }

 private:
  struct Summand {
    Number weight;
    Number reach;  // From its least to its greatest value, in the declared domain.
    VarId var;
    Change least;  // The bound at which it is least.
  };

  Number add_up_slack(const Store& store) const {
    Number slack = limit_;
    for (const Summand& term : terms_) slack -= term.weight * store.bound(term.var, term.least);
    return slack;
  }

  Conditions conditions_;
  std::optional<SumId> sum_;
  Number limit_;
  /// The greatest reach first, so that pruning can stop early.
  std::conditional_t<Size == std::dynamic_extent, std::vector<Summand>, std::array<Summand, Size>> terms_{};
};

class NotEqual final : public Propagator {
 public:
  NotEqual(const Linear& linear, Literal guard) : linear_(linear), conditions_(linear.conditions, guard) {}

  bool propagate(Store& store) override {
    const Conditions::State state = conditions_.state(store);
    if (state.is_idle) return true;
    Wide rest = linear_.constant;
    const Term* open = nullptr;
    for (const Term& term : linear_.terms) {
      if (store.is_fixed(term.var)) {
        rest -= Wide{term.coefficient} * store.lower(term.var);
      } else if (std::exchange(open, &term) != nullptr) {
        return true;
      }
    }
    if (open == nullptr) return rest != 0 || Conditions::violate(state, store);
    if (state.open != nullptr || rest % open->coefficient != 0) return true;
    return store.infer(not_equal(open->var, clamp_to_value(rest / open->coefficient)), 0);
  }

  std::string_view explain(Explanation& reason) override {
    conditions_.explain(reason);
    for (const Term& term : linear_.terms) {
      if (reason.detail() == whole_sum || term.var != reason.conclusion()->var) reason.add_value(term.var);
    }
    return "linear_not_equal";
  }

 private:
  const Linear& linear_;
  Conditions conditions_;
};

Literal guard_of(const Linear& linear, Engine& engine) {
  return linear.conditions.empty() ? Literal::always : engine.guard(linear.conditions.front());
}

void post_pair(const Linear& linear, Value sign, Literal guard, Engine& engine) {
  const auto watch = [&](const Term& own, const Term& other) {
    engine.store().watch(own.var, {.limit = static_cast<Value>(sign * linear.constant),
                                   .weight = static_cast<std::int32_t>(sign * own.coefficient),
                                   .other_weight = static_cast<std::int32_t>(sign * other.coefficient),
                                   .other = other.var,
                                   .propagator = engine.next_propagator(),
                                   .guard = guard});
  };
  watch(linear.terms[0], linear.terms[1]);
  watch(linear.terms[1], linear.terms[0]);
  engine.add(std::make_unique<AtMost<Value, 2>>(linear, sign, guard, engine.store()), Cost::low);
}

void post_at_most(const Linear& linear, Value sign, Engine& engine) {
  const Store& store = engine.store();
  Wide reach = magnitude(linear.constant), heaviest = 0;
  for (const auto& [coefficient, var] : linear.terms) {
    reach += magnitude(coefficient) * (magnitude(store.lower(var)) + magnitude(store.upper(var)));
    heaviest = std::max(heaviest, magnitude(coefficient));
  }
  const bool fits = fits_value(2 * reach);
  const Cost cost = linear.terms.size() <= 3 ? Cost::low : Cost::medium;
  const Literal guard = guard_of(linear, engine);
  if (fits && linear.terms.size() == 2 && heaviest <= INT32_MAX) {
    post_pair(linear, sign, guard, engine);
  } else if (fits && linear.terms.size() >= tuning::least_tracked_terms) {
    auto propagator = std::make_unique<AtMost<Value>>(linear, sign, guard, store);
    propagator->track(guard, engine);
    engine.add(std::move(propagator), cost);
  } else {
    if (fits) {
      engine.add(std::make_unique<AtMost<Value>>(linear, sign, guard, store), cost);
    } else {
      engine.add(std::make_unique<AtMost<Wide>>(linear, sign, guard, store), cost);
    }
    for (const auto& [coefficient, var] : linear.terms) {
      engine.subscribe(var, sign * coefficient > 0 ? Change::lower : Change::upper, guard);
    }
  }
  for (const Atom& condition : linear.conditions) engine.subscribe(condition);
}

/// For each value of `own`: what the relation then demands of `other`.
void post_values_as_clauses(const Linear& linear, const Term& own, const Term& other, Engine& engine) {
  std::vector<Atom> atoms = linear.conditions;
  const auto forbid = [&](Atom first, std::optional<Atom> second, std::string_view rule) {
    atoms.resize(linear.conditions.size());
    atoms.push_back(first);
    if (second) atoms.push_back(*second);
    engine.forbid(atoms, rule);
  };
  engine.store().for_each_value(own.var, [&](Value value) {
    const Wide rest = linear.constant - Wide{own.coefficient} * value;
    std::optional<Atom> partner;
    if (rest % other.coefficient == 0) partner = equal(other.var, clamp_to_value(rest / other.coefficient));
    if (linear.relation == Relation::not_equal) {
      if (partner) forbid(equal(own.var, value), partner, "linear_not_equal");
      return;
    }
    if (partner && linear.conditions.empty()) {
      // Bounds get clauses too, or each move of one would be explained by all the values that it passes.
      const Atom beyond = at_most(other.var, partner->value - 1), before = at_least(other.var, partner->value + 1);
      const bool same_direction = (own.coefficient > 0) != (other.coefficient > 0);
      forbid(at_least(own.var, value), same_direction ? beyond : before, "linear_bound");
      forbid(at_most(own.var, value), same_direction ? before : beyond, "linear_bound");
    }
    forbid(equal(own.var, value), partner ? std::optional(~*partner) : std::nullopt, "linear_value");
  });
}

bool post_as_clauses(const Linear& linear, Engine& engine) {
  if (!becomes_clauses(linear, engine.store())) return false;
  const Term &first = linear.terms[0], &second = linear.terms[1];
  const Wide values = engine.store().size(first.var) + engine.store().size(second.var);
  if (!engine.affords_clauses(3 * values)) return false;
  post_values_as_clauses(linear, first, second, engine);
  if (linear.relation == Relation::equal) post_values_as_clauses(linear, second, first, engine);
  return true;
}

}  // namespace

bool becomes_clauses(const Linear& linear, const Store& store) {
  return linear.terms.size() == 2 &&
         store.size(linear.terms[0].var) + store.size(linear.terms[1].var) <= tuning::moderate_width;
}

void post(const Linear& linear, Engine& engine) {
  if (linear.relation == Relation::at_most) return post_at_most(linear, 1, engine);
  const bool has_clauses = post_as_clauses(linear, engine);
  if (linear.relation == Relation::equal) {
    if (has_clauses && linear.conditions.empty()) return;
    for (const Value sign : {1, -1}) post_at_most(linear, sign, engine);
  } else if (!has_clauses) {
    engine.add(std::make_unique<NotEqual>(linear, guard_of(linear, engine)), Cost::low);
    for (const Term& term : linear.terms) engine.subscribe(term.var, Change::fixed, guard_of(linear, engine));
    for (const Atom& condition : linear.conditions) engine.subscribe(condition);
  }
}

}  // namespace putlog::solver
