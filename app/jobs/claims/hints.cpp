#include "app/jobs/claims/hints.hpp"

#include <algorithm>

#include "app/jobs/claims/completing.hpp"
#include "app/jobs/explain/core_finder.hpp"
#include "app/jobs/explain/items.hpp"
#include "model/evaluate.hpp"

namespace putlog {
namespace {

/// Among the constraints whose every variable has a value.
std::optional<GroupId> broken_turn(const Model& model, const Turns& turns, std::span<const Atom> atoms) {
  const PartialAssignment given(model, atoms);
  for (const ConstraintId id : model.constraints.ids()) {
    if (turns.of_constraints[id] && given.breaks(model.constraints[id])) return turns.of_constraints[id];
  }
  return std::nullopt;
}

std::vector<GroupId> clashing_turns(const Model& model, const Turns& turns, const std::vector<Atom>& atoms,
                                    FunctionRef<bool()> should_stop) {
  if (const std::optional<GroupId> broken = broken_turn(model, turns, atoms)) return {*broken};
  if (!are_within_domains(model, atoms)) return {};
  constexpr std::size_t most_polls = 200;
  std::size_t polls = 0;
  const auto has_had_enough = [&] { return ++polls > most_polls || should_stop(); };
  CoreFinder finder(model, turns.of_constraints, atoms);
  return finder.shrink(finder.core_of(turns.all(), has_had_enough).value_or(std::vector<GroupId>()),
                       [&](std::size_t /*size*/) { return has_had_enough(); });
}

}  // namespace

std::vector<std::string> broken_items(const ModelFiles& files, const SolverClaim& claim, std::size_t solution,
                                      FunctionRef<bool()> should_stop) try {
  constexpr std::size_t most_shown = 5;
  const Items items(files, claim.whole);
  const TracedModel traced = items.traced(items.all(), [&] {
    if (should_stop()) throw OutOfTime("stopped");
  });
  const Model& model = *traced.model;
  const std::vector<Atom> atoms =
      Binder(model, traced.output_model, claim.enums, claim.printed).bind(claim.answer.solutions[solution]).atoms;
  const Turns turns(traced);
  const std::vector<GroupId> core = clashing_turns(model, turns, atoms, should_stop);
  std::vector<std::string> lines;
  for (const GroupId turn : core | std::views::take(most_shown)) {
    const auto& [id, loop_values] = turns.origins[turn];
    const Item& item = items[*id];
    const std::size_t line_end = item.text.find('\n');
    lines.push_back(printable(fmt::format("{}:{}: {}{}{}{}", item.file, item.line, item.text.substr(0, line_end),
                                          line_end < item.text.size() ? " ..." : "",
                                          loop_values.empty() ? "" : " with ", loop_values)));
  }
  if (core.size() > most_shown) lines.push_back(fmt::format("and {} more", core.size() - most_shown));
  return lines;
} catch (const Error&) {
  return {};  // The judgement stands without it.
}

}  // namespace putlog
