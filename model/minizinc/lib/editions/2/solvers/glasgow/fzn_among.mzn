predicate glasgow_among(var int: total, array [int] of var int: x, set of int: counted);
predicate fzn_among(var int: total, array [int] of var int: x, set of int: counted) =
  glasgow_among(total, x, counted);
