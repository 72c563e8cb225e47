% The reified forms of the constraints in putlog.mzn, which includes this file.

function var bool: putlog_compare(var int: left, int: comparison, var int: right) =
  assert(comparison in putlog_eq..putlog_ge, "\(comparison) is no comparison of numbers",
    if comparison = putlog_eq then left = right
    elseif comparison = putlog_ne then left != right
    elseif comparison = putlog_lt then left < right
    elseif comparison = putlog_le then left <= right
    elseif comparison = putlog_gt then left > right
    else left >= right endif);

predicate putlog_smart_table_flat_reif(array [int] of var int: x, array [int] of int: entries,
                                       array [int] of set of int: sets, var bool: holds) =
  let { set of int: Row = 1..length(entries) div 5; array [Row, 1..5] of int: entry = array2d(Row, 1..5, entries) } in
  forall (r in Row) (assert(
    entry[r, 2] in index_set(x) /\ entry[r, 4] in 0..length(x) /\ (entry[r, 3] >= putlog_in -> entry[r, 5] in index_set(sets)),
    "putlog_smart_table: entry \(r) names a column or a set that is not there")) /\
  (holds <-> exists (number in {entry[r, 1] | r in Row}) (forall (r in Row where entry[r, 1] = number) (
    let { var int: left = x[entry[r, 2]]; var int: other = if entry[r, 4] = 0 then 0 else x[entry[r, 4]] endif } in
    if entry[r, 3] = putlog_in then left in sets[entry[r, 5]]
    elseif entry[r, 3] = putlog_not_in then not (left in sets[entry[r, 5]])
    else putlog_compare(left, entry[r, 3], other + entry[r, 5]) endif)));

predicate putlog_linear_disjunction_flat_reif(array [int] of var int: x, array [int] of int: entries, var bool: holds) =
  let {
    int: n = length(x);
    set of int: Row = 1..length(entries) div (n + 3);
    array [Row, 0..n + 2] of int: entry = array2d(Row, 0..n + 2, entries);
  } in
  holds <-> exists (number in {entry[r, 0] | r in Row}) (forall (r in Row where entry[r, 0] = number) (
    putlog_compare(sum (i in 1..n) (entry[r, i] * x[i]), entry[r, n + 1], entry[r, n + 2])));

predicate putlog_negative_table_flat_reif(array [int] of var int: x, array [int] of int: tuples, var bool: holds) =
  holds <-> forall (row in 0..length(tuples) div length(x) - 1) (
    exists (i in index_set(x)) (x[i] != tuples[row * length(x) + i]));

predicate putlog_at_most_one_reif(array [int] of var int: x, var int: value, var bool: holds) =
  holds <-> sum (entry in x) (entry = value) <= 1;

predicate putlog_not_all_equal_reif(array [int] of var int: x, var bool: holds) =
  holds <-> exists (i in index_set(x) where i > min(index_set(x))) (x[i - 1] != x[i]);

predicate putlog_subgraph_isomorphism_reif(array [int] of var int: image, array [int] of int: pattern_edges,
                                           int: target_vertices, array [int] of int: target_edges, var bool: holds) =
  let {
    array [int] of var int: x = array1d(image);
    array [int] of int: pattern = array1d(pattern_edges);
    array [int] of int: target = array1d(target_edges);
    array [int] of set of int: neighbours =
      [{target[i + if i mod 2 = 1 then 1 else -1 endif] | i in index_set(target) where target[i] = v} | v in 1..target_vertices];
  } in
  holds <-> forall (i in index_set(x)) (x[i] in 1..target_vertices /\ forall (j in 1..i - 1) (x[j] != x[i])) /\
            forall (e in 1..length(pattern) div 2, v in 1..target_vertices) (
              x[pattern[2 * e - 1]] = v -> x[pattern[2 * e]] in neighbours[v]);
