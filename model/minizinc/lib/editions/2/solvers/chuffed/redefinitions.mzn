include "../missing_builtins.mzn";

predicate bool_lin_eq(array [int] of int: weights, array [int] of var bool: inputs, var int: total) =
  total = sum (i in index_set(inputs)) (weights[i] * inputs[i]);
predicate bool_lin_le(array [int] of int: weights, array [int] of var bool: inputs, int: most) =
  most >= sum (i in index_set(inputs)) (weights[i] * inputs[i]);
