% MiniZinc 2.6 aborts on the standard definition once an absent start is data.
predicate fzn_span(var opt int: s0, var int: d0, array [int] of var opt int: s, array [int] of var int: d) =
  let {
    array [int] of var int: starts = [s[i] default 0 | i in index_set(s)];
    array [int] of var int: ends = [(s[i] default 0) + d[i] | i in index_set(s)];
    array [int] of var bool: is_present = [occurs(s[i]) | i in index_set(s)];
    var int: start = s0 default 0;
  } in
  (absent(s0) -> d0 = 0 /\ not exists(is_present)) /\
  (occurs(s0) ->
    forall(i in index_set(starts))(is_present[i] -> start <= starts[i] /\ ends[i] <= start + d0) /\
    exists(i in index_set(starts))(is_present[i] /\ starts[i] = start) /\
    exists(i in index_set(starts))(is_present[i] /\ ends[i] = start + d0));
