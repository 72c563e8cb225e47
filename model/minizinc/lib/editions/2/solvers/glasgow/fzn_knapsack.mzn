predicate glasgow_knapsack(array [int] of int: weights, array [int] of int: profits, array [int] of var int: x, var int: weight, var int: profit);
predicate fzn_knapsack(array [int] of int: weights, array [int] of int: profits, array [int] of var int: x, var int: weight, var int: profit) =
  glasgow_knapsack(weights, profits, x, weight, profit);
