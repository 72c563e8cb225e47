% A Sudoku. With -a, the certificate shows how many ways there are to complete it.
include "globals.mzn";
array [1..9, 1..9] of var 1..9: grid = [|
  _, 2, _, _, _, 6, _, 8, _ |
  4, _, _, 7, _, _, _, _, 3 |
  _, _, 9, _, 2, _, 4, _, _ |
  _, 3, _, _, _, 7, _, _, 1 |
  5, _, _, 8, _, 1, _, _, 4 |
  8, _, _, 2, _, _, _, 6, _ |
  _, _, 5, _, 7, _, 9, _, _ |
  6, _, _, _, _, 2, _, _, 5 |
  _, 1, _, 3, _, _, _, 7, _ |];

constraint forall (k in 1..9) (all_different(grid[k, ..]) :: domain /\ all_different(grid[.., k]) :: domain);
constraint forall (top, left in {1, 4, 7}) (all_different(grid[top..top + 2, left..left + 2]) :: domain);
solve :: int_search(array1d(grid), first_fail, indomain_min) satisfy;
output ["\(grid[r, ..])\n" | r in 1..9];
