% A job shop: five orders each visit four machines in their own order. How early can all be finished?
set of int: Order = 1..5;
set of int: Stage = 1..4;
array [Order, Stage] of int: machine = [| 1, 2, 3, 4 | 2, 1, 4, 3 | 3, 4, 1, 2 | 1, 3, 2, 4 | 4, 2, 3, 1 |];
array [Order, Stage] of int: hours = [| 5, 8, 3, 6 | 7, 4, 9, 2 | 6, 5, 4, 8 | 3, 9, 6, 4 | 8, 3, 5, 7 |];

array [Order, Stage] of var 0..sum(hours): start;
var 0..sum(hours): finish;

function var int: end(Order: o, Stage: s) = start[o, s] + hours[o, s];

constraint forall (o in Order, s in Stage) (end(o, s) <= if s < max(Stage) then start[o, s + 1] else finish endif);
constraint forall (o, p in Order, s, t in Stage where o < p /\ machine[o, s] = machine[p, t]) (
  end(o, s) <= start[p, t] \/ end(p, t) <= start[o, s]
);

solve minimize finish;
output ["finish = \(finish)\n"];
