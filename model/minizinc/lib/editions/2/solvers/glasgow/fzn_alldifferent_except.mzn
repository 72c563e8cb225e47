predicate glasgow_all_different_except_int(array [int] of var int: x, set of int: exceptions);
predicate fzn_alldifferent_except(array [int] of var int: x, set of int: exceptions) =
  glasgow_all_different_except_int(x, exceptions);
