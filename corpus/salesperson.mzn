% The shortest round trip through some towns, by straight roads.
include "globals.mzn";
int: towns;
set of int: Town = 1..towns;
function int: east(Town: t) = t * t * 37 mod 101;
function int: north(Town: t) = t * t * t * 11 mod 103;
function int: road(Town: a, Town: b) = round(sqrt(pow(east(a) - east(b), 2) + pow(north(a) - north(b), 2)));

array [Town] of var Town: after;
constraint circuit(after);
var int: distance = sum (a in Town) ([road(a, b) | b in Town][after[a]]);
solve minimize distance;
