predicate glasgow_count_eq(array [int] of var int: x, var int: counted, var int: total);
predicate fzn_count_eq(array [int] of var int: x, var int: counted, var int: total) =
  glasgow_count_eq(x, counted, total);
