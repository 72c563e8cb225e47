include "putlog_optional.mzn";
include "span.mzn";

% A task that has no choice becomes one with its only option.
predicate fzn_alternative(var opt int: start, var int: duration, array [int] of var opt int: starts,
                          array [int] of var int: durations) =
  if length(starts) = 1 /\ lb(bool2int(occurs(start))) = 1 then
    forall(i in index_set(starts))(occurs(starts[i]) /\ deopt(starts[i]) = deopt(start) /\ durations[i] = duration)
  else
    putlog_alternative(occurs(start), deopt(start), duration, putlog_presences(starts), putlog_values(starts),
                       array1d(durations))
  endif;
