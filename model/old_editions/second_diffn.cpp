#include "model/old_editions/second_diffn.hpp"

#include <algorithm>

namespace putlog::flatzinc {
namespace {

bool is_certain(const Separation& way, const Statement& s) {
  return Wide{s.domain(way.start).upper()} + s.domain(way.length).upper() <= s.domain(way.other_start).lower();
}

bool is_possible(const Separation& way, const Statement& s) {
  return Wide{s.domain(way.start).lower()} + s.domain(way.length).lower() <= s.domain(way.other_start).upper();
}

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

}  // namespace

void diffn_of_second_edition(Statement& s, const Extents& x, const Extents& y, bool is_strict) {
  const std::size_t size = x.starts.size();
  std::vector<bool> in_column(size, false), in_row(size, false);
  state_stack(s, x, y, in_column);
  state_stack(s, y, x, in_row);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if ((in_column[i] && in_column[j]) || (in_row[i] && in_row[j])) continue;
      const std::array<Separation, 4> separations = separations_of(x, y, i, j);
      if (std::ranges::any_of(separations, [&](const Separation& way) { return is_certain(way, s); })) continue;
      std::vector<Atom> ways;
      for (const Separation& way : separations) {
        if (is_possible(way, s)) ways.push_back(way.state(s));
        if (!is_strict) ways.push_back(equal(way.length, 0));
      }
      s.clause(std::move(ways));
    }
  }
}

}  // namespace putlog::flatzinc
