predicate fzn_value_precede_int_reif(int: first, int: second, array [int] of var int: x, var bool: holds) =
  let { array [int] of var int: entries = array1d(x); array [0..length(x)] of var bool: has_seen } in
  not has_seen[0] /\ forall (i in index_set(entries)) (has_seen[i] <-> has_seen[i - 1] \/ entries[i] = first) /\
  (holds <-> forall (i in index_set(entries)) (entries[i] = second -> has_seen[i - 1]));
