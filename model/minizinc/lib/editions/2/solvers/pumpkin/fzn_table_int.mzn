predicate pumpkin_table_int(array [int] of var int: x, array [int] of int: tuples);
predicate fzn_table_int(array [int] of var int: x, array [int, int] of int: tuples) = pumpkin_table_int(x, array1d(tuples));
