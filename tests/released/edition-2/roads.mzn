% The lightest tree that joins towns 1, 3 and 4.
include "steiner.mzn";
array [1..4] of var bool: has_town;
array [1..5] of var bool: has_road;
var 0..20: weight;
constraint steiner(4, 5, [1, 2, 2, 1, 3], [2, 3, 4, 3, 4], [1, 2, 2, 5, 4], has_town, has_road, weight);
constraint has_town[1] /\ has_town[3] /\ has_town[4];
solve minimize weight;
