% Node 0 is the end. The edges lead from level to level, so the values alone decide which nodes are reached.
predicate fzn_mdd_reif(array [int] of var int: x, int: nodes, array [int] of int: level, int: edges,
                       array [int] of int: from, array [int] of set of int: label, array [int] of int: to,
                       var bool: holds) =
  let { array [int] of var int: entries = array1d(x); array [0..nodes] of var bool: is_reached } in
  holds = is_reached[0] /\ forall (node in 0..nodes) (
    is_reached[node] <-> node = 1 \/
      exists (e in 1..edges where to[e] = node) (is_reached[from[e]] /\ entries[level[from[e]]] in label[e]));
