predicate fzn_table_bool_reif(array [int] of var bool: x, array [int, int] of bool: tuples, var bool: holds) =
  let { array [int] of var bool: entries = array1d(x); array [int] of bool: cells = array1d(tuples) } in
  holds <-> exists (row in 0..card(index_set_1of2(tuples)) - 1) (
    forall (i in index_set(entries)) (entries[i] = cells[row * length(entries) + i]));
