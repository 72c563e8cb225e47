#include "solver/lp/capacities.hpp"

#include <cmath>
#include <set>

#include "solver/rows/tuning.hpp"
#include "solver/rows/value_rows.hpp"
#include "solver/search/implications.hpp"

namespace putlog::solver {

Capacities::Capacities(Loads loads, Relaxation& relaxation, RowDomains& domains, const RootBounds& root)
    : loads_(std::move(loads)),
      relaxation_(relaxation),
      domains_(domains),
      root_(root),
      rounding_(relaxation, root),
      leg_steps_(size()),
      exits_(size()) {
  const auto is_relaxed = [&](const Term& term) { return relaxation.has(term.var); };
  for (Vertex from = 0; from < size(); ++from) {
    for (Vertex to = 0; to < size(); ++to) {
      ExactRow& arc = arcs_.emplace_back();
      if (!add_atom(arc, 1, loads_.successors.arc(from, to), domains) || !std::ranges::all_of(arc.terms, is_relaxed))
        return;
    }
  }
  choose_demands();
}

bool Capacities::has_arc(Vertex from, Vertex to) const {
  return from != to && domains_.model().domain(loads_.successors.vars[from]).contains(loads_.successors.first + to);
}

Wide Capacities::least_of(Term load) const {
  const auto [lower, upper] = domains_.declared(load.var);
  return load.coefficient > 0 ? lower : -upper;
}

bool Capacities::is_linked(Vertex from, Vertex to) const {
  const std::optional<Leg>& leg = loads_.vertices[to]->legs[from];
  return leg && loads_.vertices[from] && leg->tail == loads_.vertices[from]->load;
}

/// An arc from outside the set brings the least load of its tail.
Wide Capacities::gain_of(Vertex from, Vertex to, bool is_from_inside) const {
  const std::optional<Leg>& leg = loads_.vertices[to]->legs[from];
  if (!leg) return least_of(loads_.vertices[to]->load);
  return leg->gain + (leg->tail && !(is_from_inside && is_linked(from, to)) ? least_of(*leg->tail) : 0);
}

/// A model may add a vertex's demand on the arc into it, or on the arc out of it. This takes what needs more vehicles.
void Capacities::choose_demands() {
  Wide empty = 0;  // The load of an empty vehicle.
  for (const std::optional<Loads::Vertex>& vertex : loads_.vertices)
    empty = std::min(empty, vertex ? least_of(vertex->load) : 0);
  double most_vehicles = 1;
  for (const bool is_on_exit : {false, true}) {
    std::vector<Demand> demands(size());
    const auto least_over = [&](Vertex vertex, bool are_entering, const auto& amount) {
      std::optional<Wide> least;
      for (Vertex other = 0; other < size(); ++other) {
        const auto [from, to] = are_entering ? std::pair(other, vertex) : std::pair(vertex, other);
        if (loads_.vertices[to] && from != to && !domains_.store().holds(~loads_.successors.arc(from, to)))
          least = std::min(least.value_or(amount(from, to)), amount(from, to));
      }
      return least.value_or(0);
    };
    auto customers = std::views::iota(Vertex{0}, size()) |
                     std::views::filter([&](Vertex vertex) { return loads_.vertices[vertex].has_value(); });
    for (const Vertex vertex : customers) {
      const auto gain = [&](Vertex from, Vertex to) { return gain_of(from, to, true); };
      demands[vertex].on_exit = (is_on_exit ? least_over(vertex, false, gain) : 0) - empty;
    }
    Wide total = 0, capacity = 0;
    for (const Vertex vertex : customers) {
      demands[vertex].on_entry = least_over(vertex, true, [&](Vertex from, Vertex to) {
        return std::min(gain_of(from, to, true) - demands[from].on_exit, gain_of(from, to, false));
      });
      const Term load = loads_.vertices[vertex]->load;
      total += std::max<Wide>(demands[vertex].on_entry + demands[vertex].on_exit, 0);
      capacity =
          std::max(capacity, Wide{load.coefficient} *
                                     root_.bound(load.var, load.coefficient > 0 ? Change::upper : Change::lower) +
                                 demands[vertex].on_exit);
    }
    const double vehicles = capacity > 0 ? static_cast<double>(total) / static_cast<double>(capacity) : 0;
    if (vehicles > most_vehicles)
      std::tie(most_vehicles, demands_, capacity_, is_useful_) = std::tuple(vehicles, demands, capacity, true);
  }
}

bool Capacities::add_arc(ExactRow& row, Wide weight, Vertex from, Vertex to) const {
  return weight == 0 ||
         (fits_value(weight) && add_atom(row, static_cast<Value>(weight), loads_.successors.arc(from, to), domains_));
}

/// A linear step, in which the arc's atom has the least weight that switches the leg off.
StepId Capacities::log_leg(const Leg& leg, Atom arc, Searcher& searcher) {
  ExactRow row{.terms = {leg.head}};
  const VarId indicator = domains_.add_indicator(arc);
  assume(searcher, {&arc, 1});
  if (searcher.store().holds(arc) && !searcher.is_exhausted()) {
    row.multiples = leg.relations;
    for (const Atom& implied : leg.implied) row.narrowings.push_back(log_implication(searcher, arc, implied));
  } else {
    root_.rely_on(indicator, Change::upper, row);
  }
  searcher.restart();
  if (leg.tail) row.terms.push_back({-leg.tail->coefficient, leg.tail->var});
  Wide weight = leg.gain;
  for (const Term& term : row.terms) weight -= least_of(term);
  const auto switch_off = static_cast<Value>(std::max<Wide>(weight, 1));
  row.terms.push_back({-switch_off, indicator});
  row.at_least = leg.gain - switch_off;
  return searcher.reasons().sink() != nullptr ? step_for(row, domains_, *searcher.reasons().sink()) : StepId::none;
}

void Capacities::log_legs(Searcher& searcher) {
  for (Vertex to = 0; to < size(); ++to) {
    for (Vertex from = 0; from < size() && loads_.vertices[to]; ++from) {
      const std::optional<Leg>& leg = loads_.vertices[to]->legs[from];
      if (leg && !searcher.is_exhausted())
        leg_steps_[to].push_back(log_leg(*leg, loads_.successors.arc(from, to), searcher));
    }
  }
}

/// Cites the equations that one arc enters the vertex and one leaves it.
bool Capacities::add_degrees(Vertex vertex, ExactRow& row) {
  const auto [on_entry, on_exit] = demands_[vertex];
  if (!fits_value(on_entry) || !fits_value(on_exit)) return false;
  const ConstraintMultiple one_enters{static_cast<Value>(-on_entry), loads_.place.constraint, loads_.place.part,
                                      vertex};
  if (on_entry != 0) row.multiples.push_back({1, std::make_shared<ExactRow>(ExactRow{.stated = one_enters})});
  if (on_exit == 0 || domains_.model().domain(loads_.successors.vars[vertex]).size() <= 2) return true;
  const Value sign = on_exit > 0 ? 1 : -1;
  if (!exits_[vertex]) {
    exits_[vertex] = std::make_shared<ExactRow>(ExactRow{.at_least = sign});
    for (Vertex to = 0; to < size(); ++to) add_arc(*exits_[vertex], sign, vertex, to);
  }
  row.multiples.push_back({static_cast<Value>(sign * on_exit), exits_[vertex]});
  return true;
}

/// The capacity, for each arc that leaves the set, is at least the set's demand. A loop takes its vertex's part away.
RowRef Capacities::row_for(const Set& set) {
  const ConstraintMultiple carried{1, loads_.place.constraint, loads_.place.part, size()};
  ExactRow row{.multiples = {{1, std::make_shared<ExactRow>(ExactRow{.stated = carried})}}};
  Wide demand = 0;
  for (Vertex from = 0; from < size(); ++from) {
    Wide limit = 0;
    if (set[from]) {
      const Term load = loads_.vertices[from]->load;
      limit =
          Wide{load.coefficient} * root_.rely_on(load.var, load.coefficient > 0 ? Change::upper : Change::lower, row);
      demand += demands_[from].on_entry + demands_[from].on_exit;
      row.narrowings.insert(row.narrowings.end(), leg_steps_[from].begin(), leg_steps_[from].end());
      if (!add_degrees(from, row)) return nullptr;
    }
    for (Vertex to = 0; to < size(); ++to) {
      Wide weight = (set[from] ? demands_[from].on_exit : 0) + (set[to] ? demands_[to].on_entry : 0);
      if (has_arc(from, to) && set[from] && !(set[to] && is_linked(from, to))) weight += limit;
      if (has_arc(from, to) && set[to]) weight -= gain_of(from, to, set[from]);
      if (!add_arc(row, std::max(weight, set[from] && !set[to] ? capacity_ : 0), from, to)) return nullptr;
    }
  }
  if (!fits_value(row.at_least + demand)) return nullptr;
  row.at_least += static_cast<Value>(demand);
  relaxation_.charge(std::uint64_t{size()} * size());
  // A variable of two values may have a term for each.
  RowSum merger(domains_.model());
  merger.add(1, std::make_shared<ExactRow>(ExactRow{.terms = row.terms}));
  const RowRef merged = merger.take();
  if (merged) row.terms = merged->terms;
  return merged ? std::make_shared<ExactRow>(std::move(row)) : nullptr;
}

/// Grows a set by the vertex that is most joined to it.
std::optional<Capacities::Set> Capacities::most_violated_from(Vertex seed, std::span<const double> used) const {
  Set set(size(), false);
  std::vector<double> joined(size());
  std::optional<Set> best;
  double leaving = 0, skipped = 0, violation = tuning::least_capacity_violation;
  Wide demand = 0;
  for (Vertex next = seed; next < size();) {
    const double loop = used[next * size() + next];
    const Wide own = demands_[next].on_entry + demands_[next].on_exit;
    set[next] = true;
    demand += own;
    skipped += loop * static_cast<double>(own);
    leaving += 1 - loop - joined[next];
    const auto vehicles = static_cast<double>(ceil_div(demand, capacity_));
    const double last = static_cast<double>(demand) - (vehicles - 1) * static_cast<double>(capacity_);
    if (const double lack = vehicles - skipped / last - leaving; lack > violation)
      std::tie(best, violation) = std::pair(set, lack);
    const Vertex added = std::exchange(next, size());
    for (Vertex other = 0; other < size(); ++other) {
      joined[other] += used[added * size() + other] + used[other * size() + added];
      if (loads_.vertices[other] && !set[other] && (next == size() || joined[other] > joined[next])) next = other;
    }
  }
  return best;
}

bool Capacities::cut() {
  std::vector<double> used(arcs_.size());
  std::ranges::transform(arcs_, used.begin(), [&](const ExactRow& arc) { return relaxation_.excess_of(arc); });
  relaxation_.charge(arcs_.size() * size() / 16);
  std::set<Set> sets;
  for (Vertex seed = 0; seed < size(); ++seed) {
    if (std::optional<Set> set = loads_.vertices[seed] ? most_violated_from(seed, used) : std::nullopt)
      sets.insert(std::move(*set));
  }
  bool has_cut = false;
  RowSum sum(domains_.model());
  for (const Set& set : sets) {
    RowRef cut = row_for(set);
    if (!cut) continue;
    sum.add(1, cut);
    if (const RowRef whole = sum.take()) {
      rounding_.load(whole, 1);
      rounding_.try_divisor(clamp_to_value(capacity_));
      if (RowRef rounded = rounding_.take_best()) cut = std::move(rounded);
    }
    if (relaxation_.excess_of(*cut) > -tuning::least_efficacy) continue;
    relaxation_.add_cut(cut);
    has_cut = true;
  }
  return has_cut;
}

}  // namespace putlog::solver
