% A roster that spreads the nights evenly: an automaton for the rules of rest, and counts for cover.
include "globals.mzn";
int: nurses;
int: days;
int: off = 1;
int: day = 2;
int: night = 3;
array [1..nurses, 1..days] of var off..night: shift;

% The states: rested, one to three days worked, one or two nights worked. Nights are followed by rest.
array [1..6, off..night] of int: next = [| 1, 2, 5 | 1, 3, 5 | 1, 4, 6 | 1, 0, 0 | 1, 0, 6 | 1, 0, 0 |];
constraint forall (n in 1..nurses) (regular(shift[n, ..], 6, 3, next, 1, 1..6) /\ among(shift[n, ..], {day, night}) in 4..5);
constraint forall (d in 1..days) (global_cardinality_low_up(shift[.., d], [day, night], [2, 1], [3, 2]));
constraint forall (n in 2..nurses - 1) (lex_lesseq(shift[n, ..], shift[n + 1, ..]));

var int: most_nights = max (n in 1..nurses) (count(shift[n, ..], night));
solve minimize most_nights;
