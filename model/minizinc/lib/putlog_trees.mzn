include "subgraph.mzn";

% Trees and connectivity, by flow. Each chosen node but the root has one entering arc, and the root sends each one unit.
% Exactly one of `roots` must hold.
predicate putlog_arborescence(array [int] of int: from, array [int] of int: to, array [int] of var bool: roots,
                              array [int] of var bool: nodes, array [int] of var bool: arcs) =
  let {
    int: size = length(nodes);
    set of int: Arc = index_set(arcs);
    array [Arc] of var 0..size: flow;
  } in
    forall(arc in Arc)((arcs[arc] -> nodes[from[arc]]) /\ flow[arc] <= (size - 1) * arcs[arc]) /\
    forall(node in index_set(nodes))(
      let { set of int: Entering = {arc | arc in Arc where to[arc] = node}; var 0..size: supply; } in
        sum(arc in Entering)(arcs[arc]) + roots[node] = nodes[node] /\
        supply <= size * roots[node] /\
        supply + sum(arc in Entering)(flow[arc]) = nodes[node] + sum(arc in Arc where from[arc] = node)(flow[arc]));

% Some of the edges, each in one direction, make an arborescence. In a tree that is all of them.
predicate putlog_spanned(array [int] of int: from, array [int] of int: to, array [int] of var bool: roots,
                         array [int] of var bool: nodes, array [int] of var bool: edges, bool: is_tree) =
  let { array [index_set(edges)] of var bool: forth; array [index_set(edges)] of var bool: back; } in
    forall(edge in index_set(edges))(
      (edges[edge] -> nodes[from[edge]] /\ nodes[to[edge]]) /\
      if is_tree then forth[edge] + back[edge] = edges[edge] else forth[edge] + back[edge] <= edges[edge] endif) /\
    putlog_arborescence(from ++ to, to ++ from, roots, nodes, forth ++ back);

predicate putlog_reached(array [int] of int: from, array [int] of int: to, array [int] of var bool: roots,
                         array [int] of var bool: nodes, array [int] of var bool: edges) =
  let { array [index_set(edges)] of var bool: arcs; } in
    forall(edge in index_set(edges))((edges[edge] -> nodes[from[edge]] /\ nodes[to[edge]]) /\ (arcs[edge] -> edges[edge])) /\
    putlog_arborescence(from, to, roots, nodes, arcs);

function array [int] of var bool: putlog_root_at(var int: root, array [int] of var bool: nodes) =
  let { constraint root in index_set(nodes); } in array1d(index_set(nodes), [root = node | node in index_set(nodes)]);

% Any chosen node will do as the root. This takes one that is known to be chosen, or else the first.
predicate putlog_spanned(array [int] of int: from, array [int] of int: to, array [int] of var bool: nodes,
                         array [int] of var bool: edges, bool: is_tree) =
  let {
    set of int: Node = index_set(nodes);
    array [int] of int: sure = [node | node in Node where lb(bool2int(nodes[node])) = 1];
    array [Node] of var bool: roots;
  } in
    if length(sure) > 0 then
      forall(node in Node)(roots[node] = (node = sure[1]))
    else
      sum(roots) = 1 /\ forall(node in Node)(nodes[node] <= sum(earlier in min(Node)..node)(roots[earlier]))
    endif /\
    putlog_spanned(from, to, roots, nodes, edges, is_tree);
