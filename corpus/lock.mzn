% The codes that open a lock, whose wheels and levers are a decision diagram, and which use no digit twice.
include "globals.mzn";
array [1..3] of var 0..5: code;
constraint mdd(code, 5, [1, 2, 2, 3, 3], 7, [1, 1, 2, 2, 3, 4, 5], [0..2, 3..5, {1, 3}, {4}, 0..1, 2..5, {0, 5}], [2, 3, 4, 5, 5, 0, 0]);
constraint all_different(code);
solve satisfy;
