include "../pairwise_disjunctive.mzn";

predicate pumpkin_disjunctive_strict(array [int] of var int: s, array [int] of int: d);

predicate fzn_disjunctive_strict(array [int] of var int: s, array [int] of var int: d) =
  if is_fixed(d) then pumpkin_disjunctive_strict(s, fix(d)) else putlog_pairwise_disjunctive(s, d) endif;
