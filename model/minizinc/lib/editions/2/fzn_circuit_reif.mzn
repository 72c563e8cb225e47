include "putlog_walks.mzn";

% The walk from the first vertex comes back at its last step, and no sooner.
predicate fzn_circuit_reif(array [int] of var int: successors, var bool: holds) =
  if length(successors) < 2 then holds = (length(successors) = 0) else
    let { int: first = min(index_set(successors)); array [int] of var int: at = putlog_walk(successors, first) } in
    holds <-> forall (s in successors) (s in index_set(successors)) /\
              forall (step in index_set(at)) (at[step] = first <-> step = length(at))
  endif;
