predicate array_int_maximum(var int: m, array [int] of var int: x);
predicate array_int_minimum(var int: m, array [int] of var int: x);

predicate bool_clause_reif(array [int] of var bool: positive, array [int] of var bool: negative, var bool: r) =
  array_bool_or(positive ++ [not b | b in negative], r);
