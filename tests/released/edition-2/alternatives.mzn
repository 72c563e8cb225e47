% Each job runs on one of two machines.
include "globals.mzn";
array [1..3, 1..2] of int: duration = [| 2, 3 | 4, 2 | 3, 3 |];
array [1..3] of var 0..9: start;
array [1..3] of var 2..4: length;
array [1..3, 1..2] of var opt 0..9: option;
var 0..12: finish;
constraint forall (job in 1..3) (alternative(start[job], length[job], option[job, ..], duration[job, ..]));
constraint forall (machine in 1..2) (disjunctive(option[.., machine], duration[.., machine]));
constraint cumulative(option[.., 1], duration[.., 1], [1, 2, 1], 2);
constraint forall (job in 1..3) (start[job] + length[job] <= finish);
solve minimize finish;
