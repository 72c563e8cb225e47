% The standard definition of MiniZinc 2.6 rejects some true paths, as where costs are negative or a node has no way in.
predicate fzn_cost_mdd(array [int] of var int: x, int: nodes, array [int] of int: level, int: edges, array [int] of int: from,
    array [int] of set of int: label, array [int] of int: cost, array [int] of int: to, var int: total) =
  let {
    array [int] of var int: word = array1d(x);
    array [int] of set of int: layers = [{edge | edge in 1..edges where level[from[edge]] = place} | place in index_set(word)];
  } in putlog_path_costs(word, layers, from, label, cost, to, 1, 1, total);

predicate putlog_path_costs(array [int] of var int: word, array [int] of set of int: layers, array [int] of int: from,
    array [int] of set of int: label, array [int] of int: cost, array [int] of int: to, int: place, var int: node, var int: rest) =
  if place > length(word) then
    rest = 0
  else
    let {
      array [int] of int: layer = [edge | edge in layers[place]];
      array [int] of var bool: takes = [node = from[edge] /\ word[place] in label[edge] | edge in layer];
    } in
      exists(takes) /\
      putlog_path_costs(word, layers, from, label, cost, to, place + 1, sum(own in index_set(layer))(to[layer[own]] * takes[own]),
                        rest - sum(own in index_set(layer))(cost[layer[own]] * takes[own]))
  endif;
