% Seat guests along a bench, so that neighbours have the most in common.
include "globals.mzn";
int: guests;
set of int: Guest = 1..guests;
array [Guest] of var Guest: seat_of;
array [Guest] of var Guest: guest_at;
array [Guest, Guest] of var 0..9: in_common = array2d(Guest, Guest, [(a * b + 3 * (a + b)) mod 10 | a, b in Guest]);
constraint inverse(seat_of, guest_at);
constraint seat_of[1] < seat_of[2];
var int: conversation = sum (s in 1..guests - 1) (in_common[guest_at[s], guest_at[s + 1]]);
solve maximize conversation;
