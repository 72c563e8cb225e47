% Configure the cheapest bicycle for rough roads from parts that fit: a table, a negative table and a smart table.
include "globals.mzn";
include "putlog.mzn";
var 1..4: frame;
var 26..29: wheel;
var 25..60: tyre;
var 1..3: brake;
var 1..3: front_gears;
var 7..12: rear_gears;

constraint table([frame, wheel, brake], [| 1, 28, 1 | 1, 28, 3 | 2, 26, 1 | 2, 26, 2 | 3, 27, 3 | 3, 29, 3 | 4, 29, 2 |]);
constraint putlog_negative_table([front_gears, rear_gears], [| 3, 11 | 3, 12 | 1, 7 | 1, 8 |]);
% The road frame takes narrow tyres. Any other takes tyres up to 20 more than its wheel's size, unless it has rim brakes.
constraint putlog_smart_table([frame, wheel, tyre, brake], [|
  1, 1, putlog_eq, 0, 1 | 1, 3, putlog_le, 0, 32 |
  2, 1, putlog_gt, 0, 1 | 2, 3, putlog_le, 2, 20 | 2, 4, putlog_ne, 0, 1 |]);
constraint tyre >= 47 /\ front_gears * rear_gears >= 20;

var int: price = [300, 180, 420, 350][frame] + [20, 45, 90][brake] + tyre + 25 * front_gears + 9 * rear_gears;
solve minimize price;
