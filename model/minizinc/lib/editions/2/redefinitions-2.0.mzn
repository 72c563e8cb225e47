% With this left to the solver, MiniZinc 2.6 optimises some contradictions away.
predicate bool_clause_reif(array [int] of var bool: positive, array [int] of var bool: negative, var bool: r) =
  putlog_clause_reif(positive, negative, r);
predicate putlog_clause_reif(array [int] of var bool: positive, array [int] of var bool: negative, var bool: r);

predicate array_int_maximum(var int: m, array [int] of var int: x);
predicate array_int_minimum(var int: m, array [int] of var int: x);
