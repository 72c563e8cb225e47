include "../missing_builtins.mzn";

predicate pumpkin_bool_xor(var bool: a, var bool: b);
predicate bool_xor(var bool: a, var bool: b) = pumpkin_bool_xor(a, b);
predicate bool_xor(var bool: a, var bool: b, var bool: r) = let { var bool: same } in bool_eq_reif(a, b, same) /\ bool_not(same, r);
predicate bool_and(var bool: a, var bool: b, var bool: r) = array_bool_and([a, b], r);
predicate bool_or(var bool: a, var bool: b, var bool: r) = array_bool_or([a, b], r);
predicate bool_le(var bool: a, var bool: b) = bool_clause([b], [a]);
predicate bool_lt(var bool: a, var bool: b) = not a /\ b;
predicate bool_le_reif(var bool: a, var bool: b, var bool: r) = array_bool_or([not a, b], r);
predicate bool_lt_reif(var bool: a, var bool: b, var bool: r) = array_bool_and([not a, b], r);
