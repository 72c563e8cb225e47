% The round trips through some of four towns that include the first.
include "subcircuit.mzn";
array [1..4] of var 1..4: next;
constraint subcircuit(next) /\ next[1] != 1;
solve satisfy;
