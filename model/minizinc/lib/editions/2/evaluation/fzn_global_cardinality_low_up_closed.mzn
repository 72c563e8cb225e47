% As in fzn_global_cardinality.mzn, without a bound on the sum of the counts.
predicate fzn_global_cardinality_low_up_closed(array [int] of var int: x, array [int] of int: cover,
                                               array [int] of int: least, array [int] of int: most) =
  forall (entry in x) (entry in array2set(cover)) /\
  forall (place in index_set(cover)) (sum (entry in x) (entry = cover[place]) in least[place]..most[place]);
