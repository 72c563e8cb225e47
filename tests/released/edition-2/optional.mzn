% Three of four jobs run on one machine, and share a crew.
include "globals.mzn";
array [1..4] of int: duration = [2, 4, 3, 3];
array [1..4] of var opt 0..9: start;
var 0..13: finish;
constraint disjunctive(start, duration) /\ cumulative(start, duration, [1, 2, 1, 2], 2);
constraint sum (job in 1..4) (occurs(start[job])) = 3;
constraint forall (job in 1..4) (deopt(start[job]) + duration[job] <= finish);
solve minimize finish;
