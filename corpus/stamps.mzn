% Pay an exact postage with a given total weight of stamps, in every way: a knapsack.
include "globals.mzn";
array [1..5] of var 0..3: stamps;
var 7..9: weight;
constraint knapsack([1, 1, 2, 2, 3], [5, 8, 17, 23, 40], stamps, weight, 88);
solve satisfy;
