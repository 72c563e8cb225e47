include "fzn_cumulative.mzn";
include "putlog_optional.mzn";

% An absent task demands nothing.
predicate fzn_cumulative_opt(array [int] of var opt int: starts, array [int] of var int: durations,
                             array [int] of var int: demands, var int: capacity) =
  fzn_cumulative(putlog_values(starts), array1d(durations),
                 [let { var dom(demands[i]) union {0}: demand = demands[i] * occurs(starts[i]) } in demand
                  | i in index_set(starts)], capacity);
