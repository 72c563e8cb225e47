include "putlog_trees.mzn";
include "tree.mzn";

predicate fzn_steiner(int: size, int: count, array [int] of int: from, array [int] of int: to, array [int] of int: weights,
    array [int] of var bool: nodes, array [int] of var bool: edges, var int: total) =
  putlog_spanned(from, to, nodes, edges, true) /\
  total = sum(edge in 1..count)(weights[edge] * edges[edge]);
