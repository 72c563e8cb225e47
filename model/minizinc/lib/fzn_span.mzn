include "putlog_optional.mzn";

predicate fzn_span(var opt int: start, var int: duration, array [int] of var opt int: starts,
                   array [int] of var int: durations) =
  putlog_span(occurs(start), deopt(start), duration, putlog_presences(starts), putlog_values(starts),
              array1d(durations));
