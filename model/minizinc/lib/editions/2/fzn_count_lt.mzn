predicate fzn_count_lt(array [int] of var int: x, var int: value, var int: total);
