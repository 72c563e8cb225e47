include "../pairwise_disjunctive.mzn";

predicate chuffed_disjunctive_strict(array [int] of var int: s, array [int] of int: d);

predicate fzn_disjunctive_strict(array [int] of var int: s, array [int] of var int: d) =
  if is_fixed(d) then chuffed_disjunctive_strict(s, fix(d)) else putlog_pairwise_disjunctive(s, d) endif;
