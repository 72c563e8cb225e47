% Renovate a house in the least time, with a crew of five and one ladder.
include "globals.mzn";
set of int: Job = 1..11;
array [Job] of int: days = [3, 5, 2, 6, 4, 3, 7, 2, 5, 4, 3];
array [Job] of int: workers = [2, 3, 1, 2, 4, 2, 1, 3, 2, 3, 2];
array [Job] of set of int: waits_for = [{}, {}, {1}, {1}, {2}, {3}, {}, {4, 5}, {6}, {2}, {8, 10}];
set of int: needs_ladder = {1, 4, 7, 9};

array [Job] of var 0..sum(days): begin;
var 0..sum(days): done;
constraint forall (j in Job) (begin[j] + days[j] <= done /\ forall (k in waits_for[j]) (begin[k] + days[k] <= begin[j]));
constraint cumulative(begin, days, workers, 5);
constraint disjunctive([begin[j] | j in needs_ladder], [days[j] | j in needs_ladder]);
solve minimize done;
