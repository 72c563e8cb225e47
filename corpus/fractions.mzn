% n-fractions: with all digits different and non-zero, make `count` fractions of the form a / bc add up to 1.
include "globals.mzn";
int: count;
array [1..count, 1..3] of var 1..9: digit;

function var int: below(int: i) = 10 * digit[i, 2] + digit[i, 3];
% The sum of the first i fractions, over the product of their denominators.
function var int: denominator(int: i) = if i = 0 then 1 else denominator(i - 1) * below(i) endif;
function var int: numerator(int: i) = if i = 0 then 0 else numerator(i - 1) * below(i) + digit[i, 1] * denominator(i - 1) endif;

constraint all_different(digit);
constraint increasing(col(digit, 1));
constraint numerator(count) = denominator(count);
solve :: int_search(array1d(digit), input_order, indomain_split) satisfy;
