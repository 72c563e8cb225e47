% Constraints that putlog has and MiniZinc's library does not. docs/constraints.md shows how to use them.
include "putlog_reified.mzn";

% The comparisons of an entry.
int: putlog_eq = 1;
int: putlog_ne = 2;
int: putlog_lt = 3;
int: putlog_le = 4;
int: putlog_gt = 5;
int: putlog_ge = 6;
int: putlog_in = 7;
int: putlog_not_in = 8;

% All the entries of some tuple hold. Each row of `entries` is: its tuple's number, a column, a comparison, another
% column or 0, and a constant. It says `x[column] comparison x[other] + constant`, with columns counted from 1. For
% putlog_in and putlog_not_in, the constant is a place in `sets`.
predicate putlog_smart_table(array [int] of var int: x, array [int, int] of int: entries,
                             array [int] of set of int: sets) =
  putlog_smart_table_flat(array1d(x), array1d(entries), array1d(sets));

predicate putlog_smart_table(array [int] of var int: x, array [int, int] of int: entries) =
  putlog_smart_table(x, entries, []);

% All the entries of some conjunction hold. Each row of `entries` is: its conjunction's number, a coefficient for each
% of `x`, a comparison and a constant.
predicate putlog_linear_disjunction(array [int] of var int: x, array [int, int] of int: entries) =
  putlog_linear_disjunction_flat(array1d(x), array1d(entries));

% `x` is none of the tuples.
predicate putlog_negative_table(array [int] of var int: x, array [int, int] of int: tuples) =
  if length(x) = 0 then card(index_set_1of2(tuples)) = 0
  else putlog_negative_table_flat(array1d(x), array1d(tuples)) endif;

% At most one of `x` equals `value`.
predicate putlog_at_most_one(array [int] of var int: x, var int: value);

predicate putlog_not_all_equal(array [int] of var int: x);

% `image` maps the pattern's vertices to distinct vertices of the target, and each edge to an edge. Both graphs are
% undirected, with vertices counted from 1, and list the two ends of each edge in turn.
predicate putlog_subgraph_isomorphism(array [int] of var int: image, array [int] of int: pattern_edges,
                                      int: target_vertices, array [int] of int: target_edges);

predicate putlog_smart_table_flat(array [int] of var int: x, array [int] of int: entries, array [int] of set of int: sets);
predicate putlog_linear_disjunction_flat(array [int] of var int: x, array [int] of int: entries);
predicate putlog_negative_table_flat(array [int] of var int: x, array [int] of int: tuples);
