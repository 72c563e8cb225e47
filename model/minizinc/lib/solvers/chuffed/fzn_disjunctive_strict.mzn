predicate chuffed_disjunctive_strict(array [int] of var int: s, array [int] of int: d);

predicate fzn_disjunctive_strict(array [int] of var int: s, array [int] of var int: d) =
  if is_fixed(d) then chuffed_disjunctive_strict(s, fix(d))
  else forall (i, j in index_set(s) where i < j) (s[j] - s[i] >= d[i] \/ s[i] - s[j] >= d[j]) endif;
