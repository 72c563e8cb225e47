predicate fzn_mdd(array [int] of var int: x, int: nodes, array [int] of int: level, int: edges, array [int] of int: from, array [int] of set of int: label, array [int] of int: to);
