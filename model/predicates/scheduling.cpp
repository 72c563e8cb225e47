// Tasks that share a resource, and rectangles that share a plane.
#include "model/predicates/scheduling.hpp"

#include <algorithm>

#include "model/old_editions/second_diffn.hpp"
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

/// A Boolean for each pair says which comes first. Unless strict, a task of no duration may lie within another.
/// If tasks are optional, their presences come before the starts and the durations.
template <bool IsStrict, bool AreOptional = false>
void disjunctive(Statement& s, const Arguments& a) {
  constexpr std::size_t first = AreOptional ? 1 : 0;
  const std::vector<VarId> presences = AreOptional ? a.booleans(0) : std::vector<VarId>();
  const std::vector<VarId> starts = a.vars(first), durations = a.vars(first + 1);
  a.require(starts.size() == durations.size() && (!AreOptional || starts.size() == presences.size()),
            "the arrays differ in length");
  a.require_room_for(Wide{starts.size()} * starts.size() * (AreOptional ? 4 : 1));
  if (std::ranges::all_of(durations,
                          [&](VarId each) { return s.domain(each).is_fixed() && s.domain(each).lower() > 0; })) {
    return fixed_disjunctive(s, starts, a.integers(first + 1), presences);
  }
  for (std::size_t i = 0; i < starts.size(); ++i) {
    s.clause({at_least(durations[i], 0)});
    for (std::size_t j = 0; j < i; ++j) {
      Sense both_count = IsStrict ? Sense{} : Sense{{at_least(durations[i], 1), at_least(durations[j], 1)}, true};
      if (AreOptional) both_count = both_count.also(is_true(presences[i])).also(is_true(presences[j]));
      const VarId is_first = s.auxiliary_boolean();
      ends_before(s, both_count.also(is_true(is_first)), starts[i], durations[i], starts[j]);
      ends_before(s, both_count.also(is_false(is_first)), starts[j], durations[j], starts[i]);
    }
  }
}

/// (x, y, widths, heights): each pair lies apart in one of four ways.
template <bool IsStrict>
void diffn(Statement& s, const Arguments& a) {
  const std::vector<VarId> x = a.vars(0), y = a.vars(1), widths = a.vars(2), heights = a.vars(3);
  const std::size_t size = x.size();
  a.require(y.size() == size && widths.size() == size && heights.size() == size, "the arrays differ in length");
  a.require_room_for(2 * Wide{size} * size);
  if (s.edition() == Edition::second) return diffn_of_second_edition(s, {x, widths}, {y, heights}, IsStrict);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      std::vector<Atom> ways;
      for (const Separation& way : separations_of({x, widths}, {y, heights}, i, j)) {
        ways.push_back(way.state(s));
        if (!IsStrict) ways.push_back(equal(way.length, 0));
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
    {"putlog_optional_disjunctive", 3, disjunctive<false, true>},
    {"putlog_optional_disjunctive_strict", 3, disjunctive<true, true>},
    {"fzn_diffn", 4, diffn<true>},
    {"fzn_diffn_nonstrict", 4, diffn<false>},
};

}  // namespace

void ends_before(Statement& s, const Sense& sense, VarId start, VarId length, VarId other_start) {
  s.linear(sense, {{1, start}, {1, length}, {-1, other_start}}, Relation::at_most, 0);
}

void fixed_disjunctive(Statement& s, const std::vector<VarId>& starts, const std::vector<Value>& durations,
                       const std::vector<VarId>& presences) {
  Disjunctive part{starts, durations, {}};
  const auto is_sure = [&](VarId presence) { return s.domain(presence).lower() == 1; };
  if (!std::ranges::all_of(presences, is_sure)) part.presences = presences;
  const auto add_precedence = [&](Atom condition, std::size_t first, std::size_t second) {
    part.precedences.push_back(
        s.normalised({{1, starts[first]}, {-1, starts[second]}}, Relation::at_most, -durations[first]));
    part.precedences.back().conditions = {condition};
  };
  for (std::size_t i = 0; i < starts.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const bool are_sure = part.presences.empty() || (is_sure(presences[i]) && is_sure(presences[j]));
      const Atom before = is_true(s.auxiliary_boolean()), after = are_sure ? ~before : is_true(s.auxiliary_boolean());
      add_precedence(before, i, j);
      add_precedence(after, j, i);
      if (!part.presences.empty()) part.links.emplace_back();
      if (are_sure) continue;
      const Atom one = is_true(presences[i]), other = is_true(presences[j]);
      part.links.back() = {
          {{~before, one}}, {{~before, other}}, {{~after, one}}, {{~after, other}}, {{~one, ~other, before, after}}};
    }
  }
  s.add(std::move(part));
}

Atom Separation::state(Statement& s) const {
  return is_true(s.reified([&](const Sense& sense) { ends_before(s, sense, start, length, other_start); }));
}

std::array<Separation, 4> separations_of(const Extents& x, const Extents& y, std::size_t i, std::size_t j) {
  return {{{x.starts[i], x.lengths[i], x.starts[j]},
           {x.starts[j], x.lengths[j], x.starts[i]},
           {y.starts[i], y.lengths[i], y.starts[j]},
           {y.starts[j], y.lengths[j], y.starts[i]}}};
}

std::span<const Predicate> scheduling_predicates() { return scheduling_table; }

}  // namespace putlog::flatzinc
