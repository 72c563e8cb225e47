// The thresholds of reasoning across rows. Work is in the searcher's units.
#pragma once

#include "solver/tuning.hpp"

namespace putlog::solver::tuning {

// The relaxation.
/// Rows past this many terms in all are left out.
inline constexpr std::size_t most_relaxed_terms = 1'000'000;
/// A longer clause says next to nothing in fractions.
inline constexpr std::size_t longest_relaxed_clause = 3000;
/// Up to this many, a model with wide domains is relaxed before it is propagated, since its bounds may take very long
/// to converge.
inline constexpr std::size_t most_constraints_relaxed_at_once = 200;
/// Its search ends after these nodes, and these for each at which it inferred something or found a solution.
inline constexpr std::uint64_t trial_nodes = 300, nodes_per_fruitful_node = 100;
/// Violated rows and cuts join the LP in batches, and leave it after so many rounds at the root without use.
inline constexpr std::size_t row_batch = 128;
inline constexpr int most_idle_rounds = 4;
inline constexpr int row_rounds_in_node = 2;
/// Fixed columns leave the LP once one in so many is.
inline constexpr std::size_t columns_per_dropped_column = 8;
/// The simplex is interrupted after this much, which bounds the delay of a request to stop.
inline constexpr std::uint64_t most_work_in_solve = 2'000'000;
inline constexpr double tolerance = 1e-6;

// Single values in the relaxation.
/// Past these totals, more indicators and more terms would slow every solve by more than they add.
inline constexpr std::int64_t most_indicators = 20'000;
inline constexpr std::size_t most_value_terms = 300'000;
inline constexpr std::int64_t most_indicator_weight = 1'000'000'000;
/// In a wider table, one column says little of another.
inline constexpr std::size_t most_relaxed_columns = 3;
/// The marginal relaxation waits until the root leaves at most so many pairs of values, since each is a case in the
/// proof. Beyond the second number, the search must also have done this much work for each.
inline constexpr std::uint64_t most_marginal_pairs = 150'000, free_marginal_pairs = 1000, work_per_marginal_pair = 100;
/// Messages pass until a round adds less than this part of their gain.
inline constexpr int most_message_rounds = 300;
inline constexpr double least_message_gain = 1e-5;
/// An impossible pair costs this many times the cost's range.
inline constexpr double impossible_pair_factor = 4;
/// Its cuts count in these parts of a unit of cost.
inline constexpr std::int64_t marginal_scale = 240;

// Cuts.
/// Rounds end once so many in a row have each gained less than this part of all the gain.
inline constexpr int most_stalled_cut_rounds = 3;
inline constexpr double least_cut_gain = 0.005;
/// Cutting may run this far ahead of the search by the relaxation.
inline constexpr std::uint64_t cutting_lead = 300'000;
/// The distance by which a cut must pass the LP's solution.
inline constexpr double least_efficacy = 0.01;
/// The cosine between two cuts of one round.
inline constexpr double most_parallelism = 0.95;
/// After so many rows of the tableau in a row whose cuts are dense or weak, the rest are left.
inline constexpr std::size_t most_tableau_misses = 6;
/// For one rounding.
inline constexpr std::size_t most_divisors = 8, most_aggregated_rows = 6, longest_aggregated_row = 500;
/// Larger numbers make the LP unstable.
inline constexpr std::int64_t most_gomory_denominator = 2000, fine_denominator = 1 << 20;
inline constexpr std::int64_t greatest_rounded_number = std::int64_t{1} << 50;
inline constexpr std::int64_t most_cut_coefficient = 100'000;
inline constexpr std::size_t least_dense_cut = 100;
/// The terms of one round's cuts, besides one for each variable.
inline constexpr std::size_t terms_in_round = 1000;
inline constexpr std::size_t most_graph_vertices = 2000;
/// The effort of merging pairs into cliques, in steps along lists of neighbours; and the cells of a matrix of parities.
inline constexpr std::size_t most_setup_steps = 20'000'000;

/// A cut that has left the LP is forgotten once so many solutions in a row satisfy it.
inline constexpr int most_pooled_rounds = 300;
/// In the tree, idle rows leave the LP this often, and so many cuts join it at once.
inline constexpr std::uint64_t nodes_per_retirement = 8;
inline constexpr std::size_t cuts_in_node = 8;
/// For each round at the root. Pairs get the second amount in all, and as much again for each so many that fail.
inline constexpr std::uint64_t probing_work = 50'000, pair_probing_work = 100'000, pairs_worth_probing = 8;
inline constexpr std::size_t most_probed_choices = 400;
/// The proof of a capacity cut defines a flow on every arc.
inline constexpr std::size_t most_routed_vertices = 100;
/// Loads are looked for with this much work in all, in sums of so many relations, and so many sums for each arc.
inline constexpr std::uint64_t most_work_for_loads = 20'000'000;
inline constexpr std::size_t most_relations_in_leg = 4, most_legs_of_arc = 64;
inline constexpr double least_capacity_violation = 0.05;

// Branching on the relaxation.
/// The conflicts after which a search starts again from the root.
inline constexpr std::uint64_t proof_conflicts = 300, dive_conflicts = 20;
/// How many times as much work the search for a proof gets as dives do, as its own cuts do, and as its trials of
/// branches.
inline constexpr std::uint64_t proof_work_per_dive_work = 3, proof_work_per_cut_work = 30,
                               proof_work_per_trial_work = 8;
/// Both sides of a variable are tried, for so many pivots, until each has this many pseudo-costs.
inline constexpr int trial_pivots = 40;
inline constexpr double reliable_count = 2, weight_of_usual_cost = 0.25;
inline constexpr std::size_t most_tried_branches = 8;

/// A kernel starts with so many whole variables. It gets this much work, in so many turns, and setting it up counts
/// this much for each variable and constraint.
inline constexpr std::size_t first_kernel = 100;
inline constexpr std::uint64_t kernel_work = 500'000, kernel_turns = 8, setup_work_per_item = 10;

// Cores.
inline constexpr std::size_t least_spare_variables = 500, spare_variables_per_cost = 4;
inline constexpr std::int64_t spare_magnitude = std::int64_t{1} << 40;
inline constexpr std::size_t longest_minimised_core = 40;
inline constexpr std::uint64_t least_probe_work = 2000;

}  // namespace putlog::solver::tuning
