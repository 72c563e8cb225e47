% Eleven pallets go out. The fewest vehicles matter most, and then the fewest trucks.
include "experimental.mzn";
var 0..6: vans;
var 0..3: trucks;
constraint 2 * vans + 5 * trucks >= 11;
solve :: goal_hierarchy([min_goal(vans + trucks), min_goal(trucks)]) satisfy;
