include "putlog_walks.mzn";

% The walk from a vertex that is not its own successor comes back after as many steps as there are such, and no sooner.
predicate fzn_subcircuit_reif(array [int] of var int: successors, var bool: holds) =
  if length(successors) = 0 then holds else
    let {
      set of int: Vertex = index_set(successors);
      var int: size = sum (v in Vertex) (successors[v] != v);
      var int: start = max (v in Vertex) (min(Vertex) + (v - min(Vertex)) * (successors[v] != v));
      array [int] of var int: at = putlog_walk(successors, start);
    } in
    holds <-> forall (s in successors) (s in Vertex) /\
              forall (step in index_set(at)) (step <= size -> (at[step] = start <-> step = size))
  endif;
