% The numbers from 1 in a square whose rows, columns and diagonals have one sum. The corners fix its orientation.
include "globals.mzn";
int: side;
set of int: Index = 1..side;
array [Index, Index] of var 1..side * side: square;

predicate is_magic(array [int] of var int: line) = 2 * sum(line) = side * (side * side + 1);

constraint all_different(square);
constraint forall (k in Index) (is_magic(square[k, ..]) /\ is_magic(square[.., k]));
constraint is_magic([square[k, k] | k in Index]) /\ is_magic([square[side + 1 - k, k] | k in Index]);
constraint strictly_increasing([square[1, 1], square[side, 1], square[1, side]]) /\ square[1, 1] < square[side, side];
solve :: int_search(array1d(square), first_fail, indomain_min) satisfy;
