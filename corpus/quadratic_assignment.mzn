% Give each team an office along two corridors, so that the walking between teams is least.
include "globals.mzn";
int: teams;
set of int: Team = 1..teams;
array [Team, Team] of int: steps =
  array2d(Team, Team, [2 * abs(a div 2 - b div 2) + 3 * abs(a mod 2 - b mod 2) | a, b in Team]);
function int: visits(Team: s, Team: t) = max(0, (s * s * 7 + t * 13 + s * t) mod 11 - 4);

array [Team] of var Team: office;
constraint all_different(office);
var int: walking = sum (s, t in Team where s < t) (visits(s, t) * steps[office[s], office[t]]);
solve :: int_search(office, input_order, indomain_min) minimize walking;
