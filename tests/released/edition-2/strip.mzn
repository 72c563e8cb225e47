% Four boxes in a strip that is four wide.
include "diffn.mzn";
array [1..4] of int: width = [3, 3, 2, 1];
array [1..4] of int: height = [1, 2, 2, 3];
array [1..4] of var 0..3: x;
array [1..4] of var 0..7: y;
var 0..8: top;
constraint diffn(x, y, width, height);
constraint forall (box in 1..4) (x[box] + width[box] <= 4 /\ y[box] + height[box] <= top);
solve minimize top;
