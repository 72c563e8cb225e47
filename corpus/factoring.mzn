% Write a number as a product in every way. If there is none, the certificate shows that it is prime.
int: target;
% MiniZinc multiplies the two bounds in 64 bits. Up to 2^41, this one still lies above the square root of the target.
var 2..assert(target <= pow(2, 41), "the target is above 2^41", min(target, pow(2, 62) div target)): small;
var 2..target: large;
constraint small <= large /\ small * large = target;
solve :: int_search([small], input_order, indomain_split) satisfy;
