include "putlog_optional.mzn";

predicate fzn_disjunctive_opt(array [int] of var opt int: starts, array [int] of var int: durations) =
  putlog_optional_disjunctive(putlog_presences(starts), putlog_values(starts), array1d(durations));
