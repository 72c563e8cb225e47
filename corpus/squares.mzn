% The shortest strip of a given width that holds squares of the sides 1, 2, 3, ...
include "globals.mzn";
int: squares;
int: width;
array [1..squares] of int: side = [s | s in 1..squares];
array [1..squares] of var 0..width: x;
array [1..squares] of var 0..sum(side): y;
var 0..sum(side): strip;
constraint forall (s in 1..squares) (x[s] + s <= width /\ y[s] + s <= strip);
constraint diffn(x, y, side, side);
constraint cumulative(y, side, side, width);
solve minimize strip;
