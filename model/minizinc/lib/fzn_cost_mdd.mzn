% One unit flows from the root to the terminal, so the linear relaxation knows the cheapest path. An edge has an arc for
% each value in its label.
predicate fzn_cost_mdd(array [int] of var int: x, int: nodes, array [int] of int: level, int: edges, array [int] of int: from,
    array [int] of set of int: label, array [int] of int: cost, array [int] of int: to, var int: total) =
  let {
    array [int] of var int: word = array1d(x);
    array [int] of set of int: values = [label[own] intersect dom(word[level[from[own]]]) | own in 1..edges];
    array [int] of int: edge = [own | own in 1..edges, each in values[own]];
    array [int] of int: value = [each | own in 1..edges, each in values[own]];
    set of int: Arc = index_set(edge);
    array [Arc] of var 0..1: flow;
  } in
    forall(place in index_set(word))(
      let { set of int: Layer = {arc | arc in Arc where level[from[edge[arc]]] = place}; } in
        forall(each in dom(word[place]))(sum(arc in Layer where value[arc] = each)(flow[arc]) = (word[place] = each))) /\
    forall(node in 1..nodes)(
      sum(arc in Arc where from[edge[arc]] = node)(flow[arc]) =
        if node = 1 then 1 else sum(arc in Arc where to[edge[arc]] = node)(flow[arc]) endif) /\
    total = sum(arc in Arc)(cost[edge[arc]] * flow[arc]);
