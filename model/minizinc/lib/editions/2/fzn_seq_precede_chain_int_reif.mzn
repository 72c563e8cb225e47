predicate fzn_seq_precede_chain_int_reif(array [int] of var int: x, var bool: holds) =
  let { array [int] of var int: entries = array1d(x); array [0..length(x)] of var int: highest } in
  highest[0] = 0 /\ forall (i in index_set(entries)) (highest[i] = max(highest[i - 1], entries[i])) /\
  (holds <-> forall (i in index_set(entries)) (entries[i] <= highest[i - 1] + 1));
