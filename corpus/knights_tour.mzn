% A knight visits every square once and comes back. Squares are numbered from 0, row by row.
include "globals.mzn";
int: height;
int: width;
set of int: Square = 0..height * width - 1;
function set of int: moves(Square: s) = {
  s + down * width + across | down, across in -2..2
  where down * down + across * across = 5 /\ s div width + down in 0..height - 1 /\ s mod width + across in 0..width - 1
};

array [Square] of var Square: onward;
constraint forall (s in Square) (onward[s] in moves(s));
constraint circuit(onward);
solve :: int_search(array1d(onward), first_fail, indomain_min) satisfy;
