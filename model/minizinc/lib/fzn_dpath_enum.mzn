include "tree.mzn";

predicate fzn_dpath(array [int] of $$N: from, array [int] of $$N: to,
    var $$N: source, var $$N: target, array [$$N] of var bool: nodes, array [int] of var bool: edges) =
  fzn_dtree(from, to, source, nodes, edges) /\ fzn_dtree(to, from, target, nodes, edges);
