% Colour the numbers from 1 with the fewest colours, so that no a, b and a + b have the same one.
include "globals.mzn";
include "putlog.mzn";
int: numbers;
array [1..numbers] of var 1..5: colour;
constraint forall (a, b in 1..numbers where a <= b /\ a + b <= numbers) (putlog_not_all_equal([colour[k] | k in {a, b, a + b}]));
constraint value_precede_chain([c | c in 1..5], colour);
var int: colours = nvalue(colour);
solve minimize colours;
