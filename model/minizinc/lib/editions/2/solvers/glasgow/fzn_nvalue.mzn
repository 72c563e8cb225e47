predicate glasgow_nvalue(var int: total, array [int] of var int: x);
predicate fzn_nvalue(var int: total, array [int] of var int: x) =
  glasgow_nvalue(total, x);
