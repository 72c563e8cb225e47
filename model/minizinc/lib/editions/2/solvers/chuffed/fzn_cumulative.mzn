predicate chuffed_cumulative(array [int] of var int: s, array [int] of int: d, array [int] of int: r, int: b);
predicate chuffed_cumulative_vars(array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b);

predicate fzn_cumulative(array [int] of var int: s, array [int] of var int: d, array [int] of var int: r, var int: b) =
  if is_fixed(d) /\ is_fixed(r) /\ is_fixed(b) then chuffed_cumulative(s, fix(d), fix(r), fix(b))
  else chuffed_cumulative_vars(s, d, r, b) endif;
