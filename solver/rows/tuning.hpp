// The thresholds of reasoning across rows. Work is in the searcher's units.
#pragma once

#include <cstddef>
#include <cstdint>

namespace putlog::solver::tuning {

// The relaxation.
/// Rows past this many terms in all are left out.
inline constexpr std::size_t most_relaxed_terms = 1'000'000;
/// A longer clause says next to nothing in fractions.
inline constexpr std::size_t longest_relaxed_clause = 3000;
/// Up to this many, a model with wide domains is relaxed before it is propagated, since bounds may creep.
inline constexpr std::size_t most_constraints_relaxed_at_once = 200;
/// Violated rows join the LP in batches, and leave it after so many rounds at the root without use.
inline constexpr std::size_t least_row_batch = 200;
inline constexpr int most_idle_rounds = 4;
inline constexpr int row_rounds_in_node = 2;
/// The simplex is interrupted after this much, which bounds the delay of a request to stop.
inline constexpr std::uint64_t most_work_in_solve = 2'000'000;
inline constexpr double tolerance = 1e-6;

// Single values in the relaxation.
/// A variable with more values gets no indicators, since the proof of its rows grows with the square of their number.
inline constexpr std::int64_t most_indicated_values = 128;
/// Past these totals, more indicators and more terms would slow every solve by more than they add.
inline constexpr std::int64_t most_indicators = 20'000;
inline constexpr std::size_t most_value_terms = 300'000;
inline constexpr std::int64_t most_indicator_weight = 1'000'000'000;
/// In a wider table, one column says little of another.
inline constexpr std::size_t most_relaxed_columns = 3;

// Cuts.
inline constexpr int most_cut_rounds = 60;
/// Rounds end once so many in a row have each gained less than this part of all the gain.
inline constexpr int most_stalled_cut_rounds = 8;
inline constexpr double least_cut_gain = 0.005;
/// Cutting may run this far ahead of the search by the relaxation.
inline constexpr std::uint64_t cutting_lead = 300'000;
inline constexpr std::size_t most_cuts_in_round = 100;
/// The distance by which a cut must pass the LP's solution.
inline constexpr double least_efficacy = 0.01;
/// How much of its one edge a set of vertices must lack.
inline constexpr double least_subtour_violation = 0.1;
/// Larger numbers make the LP unstable.
inline constexpr std::int64_t most_gomory_denominator = 2000;
inline constexpr std::int64_t most_cut_coefficient = 100'000;
inline constexpr std::size_t least_dense_cut = 100;
inline constexpr std::size_t most_graph_vertices = 2000;
/// In steps along lists of neighbours: the effort of merging pairs into cliques.
inline constexpr std::size_t most_merging_steps = 20'000'000;

// The shares of the strategies, which follow the part of the gap that each has closed.
inline constexpr double least_bounding_share = 0.05, most_bounding_share = 4, first_bounding_share = 0.5;
/// That part counts for no more than the ratio of the bound to the objective. An offset can distort the ratio, so it is
/// taken to be at least this.
inline constexpr double least_nearness = 0.6;
/// After this much work, a relaxation that is still not solved has half of the first share.
inline constexpr double patience_for_root = 3e6;
/// A relaxation that raises the bound at all gets this share for its first dives, whose solutions may close the gap.
inline constexpr double trial_share = 3;
inline constexpr std::uint64_t trial_work = 1'000'000;
/// Cores also find solutions, and often raise their bound late.
inline constexpr double least_core_share = 0.2;
/// The relaxation starts as if it had found this many conflicts, all by itself.
inline constexpr std::uint64_t presumed_failures = 10;

// Cores.
inline constexpr std::size_t least_spare_variables = 500, spare_variables_per_cost = 4, most_spare_variables = 20'000;
inline constexpr std::int64_t spare_magnitude = std::int64_t{1} << 40;
/// After so many conflicts without a core or a solution, more of the objective is assumed.
inline constexpr std::uint64_t conflicts_before_widening = 2000;
inline constexpr std::size_t longest_minimised_core = 40;
inline constexpr std::uint64_t least_probe_work = 2000;

// Parity.
inline constexpr std::size_t most_parity_cells = 16'000'000;

}  // namespace putlog::solver::tuning
