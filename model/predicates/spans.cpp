// A task that is made of optional ones: of those that are present, or of just one.
#include <algorithm>

#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

struct Task {
  VarId presence, start, duration;

  Sense if_present() const { return {{is_true(presence)}, true}; }
};

/// (presence, start, duration, presences, starts, durations). A whole that is absent has no duration.
std::pair<Task, std::vector<Task>> whole_and_parts(Statement& s, const Arguments& a) {
  const Task whole{a.boolean(0), a.var(1), a.var(2)};
  const std::vector<VarId> presences = a.booleans(3), starts = a.vars(4), durations = a.vars(5);
  a.require(starts.size() == presences.size() && starts.size() == durations.size(), "the arrays differ in length");
  std::vector<Task> parts(starts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i] = {presences[i], starts[i], durations[i]};
  s.clause({is_true(whole.presence), equal(whole.duration, 0)});
  return {whole, parts};
}

void alternative(Statement& s, const Arguments& a) {
  const auto [whole, options] = whole_and_parts(s, a);
  a.require_room_for(Wide{options.size()} * options.size());
  std::vector<Term> chosen{{-1, whole.presence}};
  for (const Task& option : options) {
    chosen.push_back({1, option.presence});
    s.linear(option.if_present(), {{1, whole.start}, {-1, option.start}}, Relation::equal, 0);
    s.linear(option.if_present(), {{1, whole.duration}, {-1, option.duration}}, Relation::equal, 0);

    // This follows from the rest, and lengthens the whole once the shorter options are out.
    const Value least = s.domain(option.duration).lower();
    std::vector<Atom> lasts{is_false(whole.presence), at_least(whole.duration, least)};
    for (const Task& other : options) {
      if (s.domain(other.duration).lower() < least) lasts.push_back(is_true(other.presence));
    }
    s.clause(std::move(lasts));
  }
  s.linear({}, std::move(chosen), Relation::equal, 0);
}

/// No part sticks out at either end, and at each end a Boolean picks a part that reaches it.
void span(Statement& s, const Arguments& a) {
  const auto [whole, parts] = whole_and_parts(s, a);
  for (const Task& part : parts) s.clause({is_false(part.presence), is_true(whole.presence)});
  for (const bool is_end : {false, true}) {
    std::vector<Atom> reached{is_false(whole.presence)};
    for (const Task& part : parts) {
      const std::vector<Term> overhang =
          is_end ? std::vector<Term>{{1, part.start}, {1, part.duration}, {-1, whole.start}, {-1, whole.duration}}
                 : std::vector<Term>{{1, whole.start}, {-1, part.start}};
      const Atom reaches = reached.emplace_back(is_true(s.auxiliary_boolean()));
      s.linear(part.if_present(), overhang, Relation::at_most, 0);
      s.linear({{reaches}, false}, overhang, Relation::at_most, -1);
      s.clause({~reaches, is_true(part.presence)});
    }
    s.clause(std::move(reached));
  }
}

constexpr Predicate span_table[] = {
    {"putlog_alternative", 6, alternative},
    {"putlog_span", 6, span},
};

}  // namespace

std::span<const Predicate> span_predicates() { return span_table; }

}  // namespace putlog::flatzinc
