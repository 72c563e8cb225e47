% A queen in each row of the board, with no two on one line.
include "globals.mzn";
int: size;
array [1..size] of var 1..size: column;
constraint forall (slope in -1..1) (all_different([column[r] + slope * r | r in 1..size]));
solve :: int_search(column, first_fail, indomain_median) satisfy;
