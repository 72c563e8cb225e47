include "putlog_trees.mzn";

predicate fzn_reachable(int: size, int: count, array [int] of int: from, array [int] of int: to,
    var int: root, array [int] of var bool: nodes, array [int] of var bool: edges) =
  putlog_spanned(from, to, putlog_root_at(root, nodes), nodes, edges, false);
