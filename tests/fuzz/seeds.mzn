% A tiny model for each family of constraints, chosen by `family`, as seeds for the readers and the elaborator.
include "globals.mzn";
int: family;
array [1..4] of var 1..4: x;
var -3..5: y;
constraint
  if family = 1 then all_different(x)
  elseif family = 2 then circuit(x)
  elseif family = 3 then cumulative(x, [2, 1, 2, 1], [1, 2, 2, 1], y)
  elseif family = 4 then disjunctive(x[1..3], [2, 1, x[4]])
  elseif family = 5 then table(x[1..2], [|1, 2|2, 4|3, 1|])
  elseif family = 6 then regular(x[1..3], 2, 4, [|1, 2, 0, 1|2, 1, 1, 0|], 1, {2})
  elseif family = 7 then global_cardinality(x[1..3], [1, 2], [y, x[4]])
  elseif family = 8 then x[x[1]] = y /\ [3, 1, 4, 1][x[2]] = x[3]
  elseif family = 9 then x[1] * y = x[2] /\ y div x[3] = x[4]
  elseif family = 10 then max(x) = abs(y)
  elseif family = 11 then (x[1] < y) xor (x[2] = y \/ 2 * x[3] - 3 * x[4] != y)
  elseif family = 12 then knapsack([2, 3], [3, 1], x[1..2], y, x[3] + 3)
  elseif family = 13 then subcircuit(x)
  elseif family = 14 then inverse(x, reverse(x)) /\ lex_less(x[1..2], x[3..4])
  elseif family = 15 then pow(y, 2) = x[1] /\ y mod x[2] = x[3]
  else count(x, 2) = y /\ nvalue(x) = x[1]
  endif;
solve :: int_search(x, first_fail, indomain_split) minimize y;
