% The ways to find a wheel with `spokes` spokes in the graph of a king's moves on a square board.
include "putlog.mzn";
int: spokes;
int: side;
int: hub = spokes + 1;
array [1..2 * spokes, 1..2] of int: wheel = array2d(1..2 * spokes, 1..2,
  [[s, s mod spokes + 1, s, hub][k] | s in 1..spokes, k in 1..4]);
array [int] of int: moves = [[a, b][k] + 1 | a, b in 0..side * side - 1
  where a < b /\ abs(a div side - b div side) <= 1 /\ abs(a mod side - b mod side) <= 1, k in 1..2];
array [1..hub] of var 1..side * side: square;
constraint putlog_subgraph_isomorphism(square, array1d(wheel), side * side, moves);
solve satisfy;
