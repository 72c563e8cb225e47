include "putlog_trees.mzn";
include "tree.mzn";

predicate fzn_wst(int: size, int: count, array [int] of int: from, array [int] of int: to, array [int] of int: weights,
    array [int] of var bool: edges, var int: total) =
  size > 0 /\ putlog_spanned(from, to, [node = 1 | node in 1..size], [true | node in 1..size], edges, true) /\
  total = sum(edge in 1..count)(weights[edge] * edges[edge]);
