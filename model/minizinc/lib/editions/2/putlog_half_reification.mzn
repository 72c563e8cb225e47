% MiniZinc half-reifies a constraint only if the solver declares that form of it. Before 2.8.4 it then mistranslates some
% models, so the library does not include this file: putlog adds it to a model if MiniZinc is new enough.
predicate int_eq_imp(var int: a, var int: b, var bool: r);
predicate int_ne_imp(var int: a, var int: b, var bool: r);
predicate int_le_imp(var int: a, var int: b, var bool: r);
predicate int_lt_imp(var int: a, var int: b, var bool: r);
predicate int_lin_eq_imp(array [int] of int: a, array [int] of var int: x, int: c, var bool: r);
predicate int_lin_ne_imp(array [int] of int: a, array [int] of var int: x, int: c, var bool: r);
predicate int_lin_le_imp(array [int] of int: a, array [int] of var int: x, int: c, var bool: r);
