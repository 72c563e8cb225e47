% A sequence that describes itself: the entry at place v says how many entries equal v.
include "globals.mzn";
int: size;
array [0..size - 1] of var 0..size: entry;
constraint global_cardinality(array1d(entry), [v | v in 0..size - 1], array1d(entry));
constraint sum (v in 0..size - 1) ((v - 1) * entry[v]) = 0;
solve satisfy;
