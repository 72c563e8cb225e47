predicate pumpkin_cumulative(array [int] of var int: s, array [int] of int: d, array [int] of int: r, int: b);

predicate fzn_cumulative(array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b) =
  if is_fixed(d) /\ is_fixed(r) /\ is_fixed(b) then pumpkin_cumulative(s, fix(d), fix(r), fix(b))
  else forall (j in index_set(s)) (sum (i in index_set(s)) (r[i] * (s[j] >= s[i] /\ s[j] - s[i] < d[i])) <= b) endif;
