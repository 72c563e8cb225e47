include "putlog_trees.mzn";

predicate fzn_tree(array [int] of $$N: from, array [int] of $$N: to,
    var $$N: root, array [$$N] of var bool: nodes, array [int] of var bool: edges) =
  putlog_spanned(from, to, putlog_root_at(root, nodes), nodes, edges, true);
