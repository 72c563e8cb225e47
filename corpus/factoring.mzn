% Write a number as a product in every way. If there is none, the certificate shows that it is prime.
int: target;
var 2..target: small;
var 2..target: large;
constraint small <= large /\ small * large = target;
solve :: int_search([small], input_order, indomain_split) satisfy;
