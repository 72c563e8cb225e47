% The Crystal Maze puzzle: number the eight circles so that no line joins two consecutive numbers.
%       1 - 2
%     / | X | \
%    3- 4 - 5 -6
%     \ | X | /
%       7 - 8
include "globals.mzn";
array [1..8] of set of int: joined_to = [{2, 3, 4, 5}, {4, 5, 6}, {4, 7}, {5, 7, 8}, {6, 7, 8}, {8}, {8}, {}];
array [1..8] of var 1..8: number;
constraint all_different(number) :: domain;
constraint forall (a in 1..8, b in joined_to[a]) (abs(number[a] - number[b]) > 1);
solve satisfy;
