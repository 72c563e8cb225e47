% Builtins that neither Chuffed nor Pumpkin has.
include "nosets.mzn";

predicate int_mod(var int: dividend, var int: divisor, var int: remainder) =
  remainder = dividend - divisor * (dividend div divisor);

predicate int_pow(var int: base, var int: exponent, var int: power) =
  assert(lb(exponent) >= 0, "this solver has no power with a negative exponent",
    power = [product([base | _ in 1..e]) | e in 0..ub(exponent)][exponent + 1]);

predicate array_bool_xor(array [int] of var bool: inputs) =
  let { var 0..length(inputs) div 2: pairs } in sum(inputs) = 2 * pairs + 1;
