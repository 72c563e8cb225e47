// The solver's thresholds, each with what it trades. None of them affects what is proved.
//
// *Work* counts changes of domains, runs of propagators, visits of nogoods and steps of conflict analysis. It stands in
// for time, so that a search on one thread is the same in every run.
#pragma once

#include <cstddef>
#include <cstdint>

#include "model/value.hpp"

namespace putlog::solver::tuning {

// Domains

/// Up to this width a variable has a slot for each value, which is faster and costs memory.
inline constexpr Wide narrow_width = 1024;
/// So has a wider one that a table or an array lists, if it then has at most so many for each entry.
inline constexpr Wide slots_per_listed_value = 4;
/// Past this many slots in all, only variables of the second width get any more.
inline constexpr std::size_t slot_budget = 1 << 26;
inline constexpr Wide always_narrow_width = 16;
/// A variable up to this width keeps the literals that no nogood mentions any more, and with them their activity.
inline constexpr Wide width_that_keeps_literals = 64;
/// A reason or a restriction lists this many values at most, and otherwise speaks of bounds.
inline constexpr Wide most_listed_values = 1024;

// Propagation

/// How many clauses may stand in for propagators. They are faster and are logged once, but cost memory.
inline constexpr Wide optional_clauses = 2'000'000;
/// An equation of two variables with this many values between them becomes clauses.
inline constexpr Wide most_values_as_clauses = 128;
/// From this many terms on, the store updates a sum's slack with each change, which is cheaper than adding it up.
inline constexpr std::size_t least_tracked_terms = 5;
/// A propagator that has run this often for one fixpoint waits for all others, which may end what it creeps towards.
inline constexpr std::uint16_t runs_before_yielding = 32;
/// Bounds that still push each other round after so many checks wait for the next decision, which may settle the
/// matter.
inline constexpr std::uint64_t checks_before_postponing = 8;
/// An element constraint whose result is wider than this propagates only bounds.
inline constexpr Wide most_element_values = 256;
/// A table of two columns becomes clauses up to this size.
inline constexpr std::size_t most_tuples_as_clauses = 4096;
/// A result that no other part reads value by value gets only bounds, from an element constraint if it is wider than
/// the first, and from a table if that has more values for it than the second.
inline constexpr Wide most_unread_element_values = 4;
inline constexpr std::size_t most_unread_table_values = 16;
/// A table that removes more values of a variable than this at once moves its bounds first.
inline constexpr std::size_t most_single_table_removals = 16;
/// A redundant propagator sits out one more wake for each so many runs in a row that found nothing, up to a limit.
inline constexpr std::uint32_t fruitless_runs_per_skip = 8, most_skips = 64;
/// An all-different over more values than this propagates bounds, whatever its annotation.
inline constexpr Wide most_matched_values = 4096;
/// The largest graph of an equation's partial sums. A proof spends about a kilobyte on each state that it needs, and
/// with three terms, as for the index into a matrix, it seldom needs any.
inline constexpr std::size_t most_knapsack_edges = 1024, most_knapsack_edges_of_three_terms = 32'768;
/// A task crosses a peak in steps of its own length, which have the most general reasons, unless it would take more.
inline constexpr Wide most_steps_across_peak = 8;
/// Overloads are looked for down to this level, which is that of a probe of the objective. Deeper, an overload's proof,
/// which is cubic in its tasks, costs more than the conflicts that it saves.
inline constexpr std::uint32_t deepest_overload = 1;
/// Stops two relations of a conjunction that push each other along a wide domain.
inline constexpr int most_conjunction_rounds = 100;

// Learning

inline constexpr int minimisation_depth = 30;
/// Half of the learned nogoods are forgotten when there are this many, and then the limit grows. More nogoods save
/// conflicts and slow propagation.
inline constexpr std::size_t first_nogood_limit = 3000, nogood_limit_growth = 50;
/// Reasons are kept in one buffer, which is emptied at this size so that it stays in the cache.
inline constexpr std::size_t kept_premises = 1 << 15;
/// How many logged inferences are remembered, to be cited again and not written again.
inline constexpr std::size_t recent_inferences = 1 << 14;
/// A proof is cut only between steps. So a resolvent is logged after this many resolutions, and this many for each of
/// its atoms.
inline constexpr std::size_t least_stage = 512, stage_per_atom = 16;

// Branching

/// The weight of a conflict against the next one.
inline constexpr double activity_decay = 0.95;
/// Trying a value of so wide a variable rules out too little, so it waits until the choices about it are made.
inline constexpr Wide vast_width = 1 << 20;
/// After this many decisions in a row on a wide variable each moved its bound by a little, the steps start to double.
inline constexpr std::uint32_t small_steps_before_doubling = 4;
/// The values of a warm start come first until there is a solution, or for this many conflicts.
inline constexpr std::uint64_t warm_start_conflicts = 1000;
/// The unit of Luby's sequence of restarts, in conflicts.
inline constexpr double luby_scale = 100;
/// A dynamic restart comes when the recent glue is this much above the usual, but not within so few conflicts.
inline constexpr double restart_margin = 1.1;
inline constexpr std::uint64_t least_conflicts_between_restarts = 20;
/// The weights of the newest glue in those two averages.
inline constexpr double recent_glue_weight = 1.0 / 32, usual_glue_weight = 1.0 / 4096;

// The objective

/// How many solutions a search that follows an annotation finds before it asks for more than the least improvement.
inline constexpr std::uint64_t annotated_solutions_before_probing = 16;
/// A probe of the objective is given up after this many conflicts, and the next asks for this many times less.
inline constexpr std::uint64_t conflicts_per_probe = 100;
inline constexpr Wide probe_retreat = 8;

// Turns

/// The work of a turn: at least the sum of the first two, and otherwise this fraction of the work so far. Short turns
/// waste less on a poor strategy, and long ones less on starting again.
inline constexpr std::uint64_t least_turn = 20'000, least_turn_per_variable = 8, turns_in_total = 32;
/// The fraction is larger until there is a solution, since a turn that is shorter than one descent cannot find any.
inline constexpr std::uint64_t turns_before_solution = 6;

/// The usual shares of the three searches of the whole tree.
inline constexpr double annotated_share = 1, variables_share = 1, atoms_share = 2;
/// Each is multiplied by how much lower its nogoods' glue is than that of all, within these limits.
inline constexpr double least_glue_factor = 0.15, most_glue_factor = 2;
/// The glue of all counts as no more than this. Searches with a higher one seldom end, and leave time to
/// neighbourhoods.
inline constexpr double promising_glue = 12;

// Neighbourhoods

inline constexpr std::uint64_t conflicts_per_neighbourhood = 80;
/// Neighbourhoods get the first share of the work, against 1 for other strategies, just after they found a solution.
/// It falls towards the second while they find none, by half once that has lasted this part of the work before.
inline constexpr double most_neighbourhood_share = 3, least_neighbourhood_share = 0.3, neighbourhood_patience = 0.25;
/// The second grows by up to these, with the gap to the bound, and with how far below half of the variables the
/// neighbourhoods stay once they have had so many rounds.
inline constexpr double share_for_gap = 2.5, share_for_smallness = 2;
inline constexpr std::uint64_t rounds_to_find_size = 2;
/// The work before counts as at least so much for each variable, so that they get a fair trial.
inline constexpr std::uint64_t neighbourhood_trial_per_variable = 1000;
/// Within a neighbourhood, each solution asks this many times its own gain of the next.
inline constexpr Wide neighbourhood_stride_factor = 3;
/// After every so many neighbourhoods without a solution, they take one that is as good, for as long as they find any.
/// After the second number, one takes any solution. It starts from the best, unless the centre is within this part of
/// it.
inline constexpr std::uint64_t failures_per_plateau_move = 3, failures_per_perturbation = 24;
inline constexpr double most_worsening = 0.02;
/// The part of the variables that the first neighbourhood frees. It adapts by ever less, down to the second number.
inline constexpr double first_freed_part = 0.15, least_resizing = 0.1;

// Threads

/// A nogood is passed to the other threads if neither its glue nor its size is above these.
inline constexpr std::uint32_t most_shared_glue = 4;
inline constexpr std::size_t most_shared_atoms = 30;
/// A thread that never returns to the root gets no more than these.
inline constexpr std::size_t most_waiting_nogoods = 20'000;
/// A thread looks for the others' solutions after this much work.
inline constexpr std::uint64_t work_between_exchanges = 100'000;
/// How many times its usual share a thread gives to the strategies that are its own.
inline constexpr double own_strategy_weight = 8;

// Stopping

inline constexpr std::uint64_t propagations_between_checks = 256, steps_between_checks = 64;
/// A new solution reaches the disk within this time.
inline constexpr double seconds_between_checkpoints = 0.25;
/// So many steps may stand in for the nogood of a fact at the root. More would spare the checker, and cost the
/// elaborator.
inline constexpr std::size_t longest_unstated_chain = 128;

// Recovery

/// Not every bound that creeps along a wide domain is cut short, so a question has a limit on propagations too: these,
/// and these for each constraint and for each conflict that it is allowed.
inline constexpr std::uint64_t free_propagations = 2'000'000, propagations_per_constraint = 10,
                               propagations_per_conflict = 200;
/// Before a question is searched, so many recent atoms are probed for missing units, up to so many times.
inline constexpr std::size_t most_probed_atoms = 300;
inline constexpr int most_probing_rounds = 8;

}  // namespace putlog::solver::tuning
