#include "solver/scheduling/shop.hpp"

#include <algorithm>

#include "model/reasoning/each_part.hpp"

namespace putlog::solver {
namespace {

/// So that no path of a schedule can overflow.
constexpr Wide greatest_time = Wide{1} << 40;

class ShopFinder {
 public:
  explicit ShopFinder(const Model& model) : model_(model) {}

  std::optional<Shop> find() {
    for_each_part<Disjunctive>(model_, [&](const Disjunctive& part, PartPlace) { shop_.machines.add(&part); });
    if (model_.goal != Goal::minimize || shop_.machines.empty()) return std::nullopt;
    for_each_part<Linear>(model_, [&](const Linear& part, PartPlace place) {
      note_if_option(part, model_.constraints[place.constraint]);
    });
    for (const MachineId machine : shop_.machines.ids()) add_tasks(machine);
    shop_.makespan = event_of(model_.objective);
    for_each_part<Linear>(model_, [&](const Linear& part, PartPlace) { add_if_precedence(part); });
    for_each_part<Maximum>(model_, [&](const Maximum& part, PartPlace) {
      for (const Term& entry : part.entries) {
        if (entry.coefficient == 1 && part.result.coefficient == 1) add_arc(entry.var, part.result.var, 0, false);
      }
    });
    return is_regular_ && all_lead_to_makespan() ? std::optional(std::move(shop_)) : std::nullopt;
  }

 private:
  struct Whole {
    VarId start;
    const Constraint* constraint;
  };

  static bool is_difference(const Linear& linear) {
    return linear.terms.size() == 2 && linear.terms[0].coefficient == -linear.terms[1].coefficient &&
           magnitude(linear.terms[0].coefficient) == 1;
  }

  /// If an option is present, it starts with the operation.
  void note_if_option(const Linear& linear, const Constraint& constraint) {
    if (linear.relation != Relation::equal || linear.conditions.size() != 1 || !is_difference(linear) ||
        linear.constant != 0)
      return;
    for (const std::size_t own : {0U, 1U})
      wholes_[linear.conditions.front()].emplace(linear.terms[own].var, Whole{linear.terms[1 - own].var, &constraint});
  }

  EventId event_of(VarId var) {
    const auto [known, is_new] = events_.try_emplace(var, shop_.events.next_id());
    if (is_new) shop_.events.push_back({var, std::max<Value>(model_.domain(var).lower(), -greatest_time)});
    is_regular_ &= model_.domain(var).lower() < greatest_time;
    return known->second;
  }

  void add_tasks(MachineId machine) {
    const Disjunctive& part = *shop_.machines[machine];
    for (std::uint32_t task = 0; task < part.starts.size(); ++task) {
      const Domain presence = part.presences.empty() ? Domain(1, 1) : model_.domain(part.presences[task]);
      if (presence.upper() == 0) continue;
      const Whole* const whole = presence.is_fixed() ? nullptr : whole_of(part.presences[task], part.starts[task]);
      Shop::Event& event = shop_.events[event_of(whole != nullptr ? whole->start : part.starts[task])];
      is_regular_ &=
          (whole != nullptr || (presence.is_fixed() && event.options.empty())) && part.durations[task] < greatest_time;
      event.options.push_back({machine, task, part.durations[task]});
      if (whole != nullptr && !event.length) event.length = length_in(*whole->constraint, part, task);
    }
  }

  const Whole* whole_of(VarId presence, VarId start) const {
    const auto equal = wholes_.find(is_true(presence));
    return equal != wholes_.end() && equal->second.contains(start) ? &equal->second.at(start) : nullptr;
  }

  /// The variable to which the task's presence gives its duration.
  static std::optional<VarId> length_in(const Constraint& constraint, const Disjunctive& part, std::uint32_t task) {
    for (const Part& each : constraint.parts) {
      const auto* const clause = std::get_if<Clause>(&each);
      if (clause == nullptr || clause->atoms.size() != 2) continue;
      for (const std::size_t own : {0U, 1U}) {
        const Atom atom = clause->atoms[own];
        if (clause->atoms[1 - own] == is_false(part.presences[task]) && atom == equal(atom.var, part.durations[task]))
          return atom.var;
      }
    }
    return std::nullopt;
  }

  bool is_operation(VarId var) const { return events_.contains(var) && !shop_.events[events_.at(var)].options.empty(); }

  /// An equation is taken to define the objective, or else the end of an operation.
  void add_if_precedence(const Linear& linear) {
    const auto is_unit = [](const Term& term) { return magnitude(term.coefficient) == 1; };
    if (!linear.conditions.empty() || linear.relation == Relation::not_equal || linear.terms.size() > 3 ||
        !std::ranges::all_of(linear.terms, is_unit) || magnitude(linear.constant) > greatest_time)
      return;
    for (const Value sign : {1, -1}) {
      std::vector<VarId> earlier, later;
      for (const auto& [coefficient, var] : linear.terms) (sign * coefficient > 0 ? earlier : later).push_back(var);
      if (earlier.empty() || later.size() != 1 || (sign < 0 && linear.relation != Relation::equal)) continue;
      if (is_operation(earlier.back())) std::swap(earlier.front(), earlier.back());
      const bool is_definition = later[0] == model_.objective || (is_operation(earlier[0]) && !is_operation(later[0]));
      if (linear.relation == Relation::equal && !is_definition) continue;
      const bool is_from_end = earlier.size() == 2 && shop_.events[event_of(earlier[0])].length == earlier[1];
      const Value wait = earlier.size() == 2 && !is_from_end ? model_.domain(earlier[1]).lower() : 0;
      if (magnitude(wait) < greatest_time)
        add_arc(earlier[0], later[0], wait - sign * static_cast<Value>(linear.constant), is_from_end);
    }
  }

  void add_arc(VarId earlier, VarId later, Value lag, bool is_from_end) {
    const EventId from = event_of(earlier), to = event_of(later);
    if (from == shop_.makespan) return;
    shop_.events[from].after.push_back({to, lag, is_from_end});
    shop_.events[to].before.push_back({from, lag, is_from_end});
  }

  bool all_lead_to_makespan() const {
    IdVector<EventId, bool> leads(shop_.events.size(), false);
    for (std::vector<EventId> pending{shop_.makespan}; !pending.empty();) {
      const Shop::Event& event = shop_.events[pending.back()];
      pending.pop_back();
      for (const Shop::Arc& arc : event.before) {
        if (!leads[arc.other]) pending.push_back(arc.other);
        leads[arc.other] = true;
      }
    }
    return std::ranges::all_of(shop_.events.ids(),
                               [&](EventId id) { return leads[id] || shop_.events[id].options.empty(); });
  }

  const Model& model_;
  Shop shop_;
  HashMap<VarId, EventId> events_;
  HashMap<Atom, HashMap<VarId, Whole>> wholes_;  // By presence, and then by the option's start.
  bool is_regular_ = true;
};

}  // namespace

std::optional<Shop> shop_of(const Model& model) { return ShopFinder(model).find(); }

}  // namespace putlog::solver
