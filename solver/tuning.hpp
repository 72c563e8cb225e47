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

/// So few values are always dealt with one by one. With more, a table moves a variable's bounds first, and gives only
/// bounds to a result that no other part reads value by value.
inline constexpr int few_values = 16;
/// Up to this width a variable keeps the literals that no nogood mentions, with their activity; has an indicator for
/// each value in the relaxation; and makes clauses of an equation with another variable, whose values count too.
inline constexpr int moderate_width = 128;
/// Up to this width a variable has a slot for each value, which is faster and costs memory. A reason lists no more
/// values than this, and otherwise speaks of bounds.
inline constexpr Wide narrow_width = 1024;
/// A wider one that a table or an array lists has slots too, if there are then at most so many for each entry.
inline constexpr Wide slots_per_listed_value = 4;
/// Past this many slots in all, only variables with few values get any more.
inline constexpr std::size_t slot_budget = 1 << 26;

// Propagation

/// How many clauses may stand in for propagators. They are faster and are logged once, but cost memory.
inline constexpr Wide optional_clauses = 2'000'000;
/// From this many terms on, the store updates a sum's slack with each change, which is cheaper than adding it up.
inline constexpr std::size_t least_tracked_terms = 5;
/// A propagator that has run this often for one fixpoint waits for all others, which may settle the matter sooner.
inline constexpr std::uint16_t runs_before_yielding = 32;
/// Bounds that still push each other round after so many checks wait for the next decision, which may settle the
/// matter.
inline constexpr std::uint64_t checks_before_postponing = 8;
/// An element constraint whose result is wider than this propagates only bounds.
inline constexpr Wide most_element_values = 256;
/// A table of two columns becomes clauses up to this size.
inline constexpr std::size_t most_tuples_as_clauses = 4096;
/// An element constraint gives only bounds to a wider result, if no other part reads that value by value.
inline constexpr Wide most_unread_element_values = 4;
/// A redundant propagator sits out one more wake for each so many runs in a row that found nothing.
inline constexpr std::uint32_t fruitless_runs_per_skip = 8;
/// An all-different over more values than this propagates bounds, whatever its annotation.
inline constexpr Wide most_matched_values = 4096;
/// The largest graph of an equation's partial sums. A proof spends about a kilobyte on each state that it needs, and
/// with three terms, as for the index into a matrix, it seldom needs any.
inline constexpr std::size_t most_knapsack_edges = 1024, most_knapsack_edges_of_three_terms = 32'768;
/// A task crosses a peak in steps of its own length, which have the most general reasons, unless it would take more.
inline constexpr Wide most_steps_across_peak = 8;
/// The energy of a cumulative, and the overloads of a machine with many tasks, are looked for down to this level, which
/// is that of a probe of the objective. Deeper, their proofs cost more than the conflicts that they save.
inline constexpr std::uint32_t deepest_dear_proof = 1;
/// A proof by energy takes a line for each point and each pair of tasks. So many are worth a failure or a bound on the
/// capacity, and the second number a bound on a task.
inline constexpr Wide most_lines_for_overload = 500'000, most_lines_for_push = 2'000;
/// Looking for energy takes the square of the tasks.
inline constexpr std::size_t most_tasks_for_energy = 200;

// Learning

inline constexpr int minimisation_depth = 30;
/// Half of the learned nogoods are forgotten when there are this many, and then the limit grows. More nogoods save
/// conflicts and slow propagation.
inline constexpr std::size_t first_nogood_limit = 3000, nogood_limit_growth = 50;
/// So many premises of reasons are kept, and so many logged inferences remembered to be cited again. More would not
/// stay in the processor's cache.
inline constexpr std::size_t cached_items = 1 << 14;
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
/// In conflicts. A short search is the unit of restarts, and all that a neighbourhood or a probe of the objective gets.
/// A long one is how long a warm start, or the assumptions of a search for cores, are held to.
inline constexpr std::uint64_t short_search = 100, long_search = 2000;
/// A dynamic restart comes when the glue of so many recent conflicts is this much above the mean of all.
inline constexpr double recent_conflicts = 32, restart_margin = 1.1;

// The objective

/// How many solutions a search that follows an annotation finds before it asks for more than the least improvement.
inline constexpr std::uint64_t annotated_solutions_before_probing = 16;
/// After a probe of the objective is given up, the next asks for this many times less.
inline constexpr Wide probe_retreat = 8;

// Turns

/// The work of a turn: at least the sum of the first two, and otherwise this fraction of the work so far. Short turns
/// waste less on a poor strategy, and long ones less on starting again.
inline constexpr std::uint64_t least_turn = 20'000, least_turn_per_variable = 8, turns_in_total = 32;
/// The fraction is larger until there is a solution, since a turn that is shorter than one descent cannot find any.
inline constexpr std::uint64_t turns_before_solution = 6;

/// Where tasks are scheduled, branching on atoms closes a model in about half the time that branching on variables
/// does, although its nogoods score no better.
inline constexpr double weight_of_variables_in_schedules = 0.1;

/// A strategy that gains nothing keeps this share.
inline constexpr double least_share = 0.03;
/// Nogoods and bounds bring the end nearer, so their scores count this many times that for solutions.
inline constexpr double proving_weight = 1.5;
/// A bound that leaves only a few hundredths of the gap is likely to close the rest, and counts this much more.
inline constexpr double weight_of_tight_bound = 5;
/// The score for a better solution halves once the strategy has added this part to its work.
inline constexpr double patience = 0.25;
/// A new strategy starts as if it had found a solution after this many of the shortest turns.
inline constexpr std::uint64_t trial_turns = 64;

// Neighbourhoods

/// After every so many neighbourhoods without a solution, they take one that is as good, for as long as they find any.
/// After the second number, one takes any solution. It starts from the best, unless the centre is within this part of
/// it.
inline constexpr std::uint64_t failures_per_plateau_move = 3, failures_per_perturbation = 24;
inline constexpr double most_worsening = 0.02;
/// The part of the variables that the first neighbourhood frees, and the least part by which that grows or shrinks.
inline constexpr double freed_step = 0.15;

// Shops

/// A move may not be undone for at least so many steps, and fewer than twice that.
inline constexpr std::uint64_t tabu_tenure = 8;
/// After so many steps without a better schedule, the search returns to the best and makes so many moves at random.
inline constexpr std::uint64_t tabu_patience = 20'000, tabu_kicks = 20;
/// Tabu search ends after so many schedules in a row that the model's other constraints forbid.
inline constexpr std::uint64_t most_useless_schedules = 3;

// Threads

/// A nogood is passed to the other threads if its glue is not above this.
inline constexpr std::uint32_t most_shared_glue = 4;
/// A thread looks for the others' solutions after this much work.
inline constexpr std::uint64_t work_between_exchanges = 100'000;
/// How many times its usual share a thread gives to the strategies that are its own.
inline constexpr double own_strategy_weight = 8;

// Stopping

/// Of decisions and conflicts, and of runs of propagators.
inline constexpr std::uint64_t steps_between_checks = 128;
/// A new solution reaches the disk within this time.
inline constexpr double seconds_between_checkpoints = 0.25;
/// So many steps may stand in for the nogood of a fact at the root. More would spare the checker, and cost the
/// elaborator.
inline constexpr std::size_t longest_unstated_chain = 128;

// Recovery

/// Bounds can push each other along a wide domain without end, so a question has a limit on propagations too: these,
/// and these for each constraint and for each conflict that it is allowed.
inline constexpr std::uint64_t free_propagations = 2'000'000, propagations_per_item = 200;
/// Before a question is searched, so many recent atoms are probed for missing units.
inline constexpr std::size_t most_probed_atoms = 300;

}  // namespace putlog::solver::tuning
