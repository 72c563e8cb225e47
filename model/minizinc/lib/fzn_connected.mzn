include "putlog_trees.mzn";
include "reachable.mzn";

predicate fzn_connected(array [int] of $$N: from, array [int] of $$N: to,
    array [$$N] of var bool: nodes, array [int] of var bool: edges) =
  putlog_spanned(from, to, nodes, edges, false);
