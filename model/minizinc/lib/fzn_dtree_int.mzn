include "putlog_trees.mzn";

predicate fzn_dtree(int: size, int: count, array [int] of int: from, array [int] of int: to,
    var int: root, array [int] of var bool: nodes, array [int] of var bool: edges) =
  putlog_arborescence(from, to, putlog_root_at(root, nodes), nodes, edges);
