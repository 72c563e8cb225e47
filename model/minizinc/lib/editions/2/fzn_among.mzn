predicate fzn_among(var int: total, array [int] of var int: x, set of int: values);
