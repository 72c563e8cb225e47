// Tasks that share a resource, and rectangles that share a plane.
#include <algorithm>
#include <array>

#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

void cumulative(Statement& s, const Arguments& a) {
  const std::vector<VarId> starts = a.vars(0), durations = a.vars(1), demands = a.vars(2);
  a.require(starts.size() == durations.size() && starts.size() == demands.size(), "the arrays differ in length");
  a.require(starts.size() <= Cumulative::most_tasks,
            fmt::format("more tasks than the limit of {}", Cumulative::most_tasks));
  Cumulative part{{}, a.var(3)};
  if (!starts.empty()) s.clause({at_least(part.capacity, 0)});
  for (std::size_t i = 0; i < starts.size(); ++i) {
    s.all_of({}, {at_least(durations[i], 0), at_least(demands[i], 0)});
    const Value longest = s.domain(durations[i]).upper();
    a.require(fits_value(Wide{s.domain(starts[i]).upper()} + longest) &&
                  fits_value(Wide{s.domain(starts[i]).lower()} - longest),
              "a task's times can pass the limit of 2^62");
    if (longest > 0 && s.domain(demands[i]).upper() > 0) part.tasks.push_back({starts[i], durations[i], demands[i]});
  }
  if (!part.tasks.empty()) s.add(std::move(part));
}

void ends_before(Statement& s, const Sense& sense, VarId start, VarId length, VarId other_start) {
  s.linear(sense, {{1, start}, {1, length}, {-1, other_start}}, Relation::at_most, 0);
}

void fixed_disjunctive(Statement& s, const std::vector<VarId>& starts, const std::vector<Value>& durations) {
  Disjunctive part{starts, durations, {}};
  const auto add_precedence = [&](Atom condition, std::size_t first, std::size_t second) {
    part.precedences.push_back(
        s.normalised({{1, starts[first]}, {-1, starts[second]}}, Relation::at_most, -durations[first]));
    part.precedences.back().conditions = {condition};
  };
  for (std::size_t i = 0; i < starts.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const VarId is_first = s.auxiliary_boolean();
      add_precedence(is_true(is_first), i, j);
      add_precedence(is_false(is_first), j, i);
    }
  }
  s.add(std::move(part));
}

/// A Boolean for each pair says which comes first. Unless strict, a task of no duration may lie within another.
template <bool IsStrict>
void disjunctive(Statement& s, const Arguments& a) {
  const std::vector<VarId> starts = a.vars(0), durations = a.vars(1);
  a.require(starts.size() == durations.size(), "the arrays differ in length");
  a.require_room_for(Wide{starts.size()} * starts.size());
  if (std::ranges::all_of(durations,
                          [&](VarId each) { return s.domain(each).is_fixed() && s.domain(each).lower() > 0; })) {
    return fixed_disjunctive(s, starts, a.integers(1));
  }
  for (std::size_t i = 0; i < starts.size(); ++i) {
    s.clause({at_least(durations[i], 0)});
    for (std::size_t j = 0; j < i; ++j) {
      const Sense both_last = IsStrict ? Sense{} : Sense{{at_least(durations[i], 1), at_least(durations[j], 1)}, true};
      const VarId is_first = s.auxiliary_boolean();
      ends_before(s, both_last.also(is_true(is_first)), starts[i], durations[i], starts[j]);
      ends_before(s, both_last.also(is_false(is_first)), starts[j], durations[j], starts[i]);
    }
  }
}

/// One way for two rectangles to lie apart: along one axis, one ends before the other starts.
struct Separation {
  VarId start, length, other_start;

  bool is_certain(const Statement& s) const {
    return Wide{s.domain(start).upper()} + s.domain(length).upper() <= s.domain(other_start).lower();
  }
  bool is_possible(const Statement& s) const {
    return Wide{s.domain(start).lower()} + s.domain(length).lower() <= s.domain(other_start).upper();
  }
};

/// Rectangles seen along one axis.
struct Extents {
  std::vector<VarId> starts, lengths;
};

/// The rectangles of fixed, positive height that are sure to cross one line, where their heights add up to most. They
/// can only lie on top of each other.
std::vector<std::size_t> tallest_stack(const Statement& s, const Extents& across, const Extents& along) {
  std::vector<std::size_t> tallest;
  Wide greatest_height = 0;
  for (const VarId first : across.starts) {
    const Value line = s.domain(first).upper();
    std::vector<std::size_t> stack;
    Wide height = 0;
    for (std::size_t i = 0; i < across.starts.size(); ++i) {
      const Domain &start = s.domain(across.starts[i]), &own_height = s.domain(along.lengths[i]);
      const bool crosses = start.upper() <= line && line < Wide{start.lower()} + s.domain(across.lengths[i]).lower();
      if (!crosses || !own_height.is_fixed() || own_height.lower() <= 0) continue;
      stack.push_back(i);
      height += own_height.lower();
    }
    if (height > greatest_height) std::tie(tallest, greatest_height) = std::pair(std::move(stack), height);
  }
  return tallest;
}

/// A stack is stated as a disjunctive, whose height can be added up. Marks its members.
void state_stack(Statement& s, const Extents& across, const Extents& along, std::vector<bool>& is_stacked) {
  std::vector<VarId> starts;
  std::vector<Value> heights;
  for (const std::size_t i : tallest_stack(s, across, along)) {
    starts.push_back(along.starts[i]);
    heights.push_back(s.domain(along.lengths[i]).lower());
    is_stacked[i] = true;
  }
  if (starts.size() > 1) fixed_disjunctive(s, starts, heights);
}

/// (x, y, widths, heights): each pair lies apart in one of four ways.
template <bool IsStrict>
void diffn(Statement& s, const Arguments& a) {
  const std::vector<VarId> x = a.vars(0), y = a.vars(1), widths = a.vars(2), heights = a.vars(3);
  const std::size_t size = x.size();
  a.require(y.size() == size && widths.size() == size && heights.size() == size, "the arrays differ in length");
  a.require_room_for(2 * Wide{size} * size);
  const bool reads_domains = s.edition() > Edition::first;
  std::vector<bool> in_column(size, false), in_row(size, false);
  if (reads_domains) {
    state_stack(s, {x, widths}, {y, heights}, in_column);
    state_stack(s, {y, heights}, {x, widths}, in_row);
  }
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if ((in_column[i] && in_column[j]) || (in_row[i] && in_row[j])) continue;
      const std::array<Separation, 4> separations{
          {{x[i], widths[i], x[j]}, {x[j], widths[j], x[i]}, {y[i], heights[i], y[j]}, {y[j], heights[j], y[i]}}};
      if (reads_domains && std::ranges::any_of(separations, [&](const Separation& each) { return each.is_certain(s); }))
        continue;
      std::vector<Atom> ways;
      for (const Separation& each : separations) {
        if (!reads_domains || each.is_possible(s)) {
          ways.push_back(is_true(s.reified(
              [&](const Sense& sense) { ends_before(s, sense, each.start, each.length, each.other_start); })));
        }
        if (!IsStrict) ways.push_back(equal(each.length, 0));
      }
      s.clause(std::move(ways));
    }
  }
}

void bound_durations(RangeRules& r, const Arguments& a) { r.confine(a.vars(1), naturals); }

void bound_cumulative(RangeRules& r, const Arguments& a) {
  bound_durations(r, a);
  r.confine(a.vars(2), naturals);
  if (!a.vars(0).empty()) r.confine({a.var(3)}, naturals);
}

constexpr Predicate scheduling_table[] = {
    {"fzn_cumulative", 4, cumulative, bound_cumulative},
    {"chuffed_cumulative", 4, cumulative, bound_cumulative},
    {"chuffed_cumulative_vars", 4, cumulative},
    {"pumpkin_cumulative", 4, cumulative, bound_cumulative},
    {"fzn_disjunctive", 2, disjunctive<false>, bound_durations},
    {"fzn_disjunctive_strict", 2, disjunctive<true>, bound_durations},
    {"chuffed_disjunctive_strict", 2, disjunctive<true>, bound_durations},
    {"pumpkin_disjunctive_strict", 2, disjunctive<true>, bound_durations},
    {"fzn_diffn", 4, diffn<true>},
    {"fzn_diffn_nonstrict", 4, diffn<false>},
};

}  // namespace

std::span<const Predicate> scheduling_predicates() { return scheduling_table; }

}  // namespace putlog::flatzinc
