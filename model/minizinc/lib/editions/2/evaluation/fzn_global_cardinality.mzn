% The meaning that the handbook gives. The standard definition also bounds the sum of the counts, which follows from
% that meaning only if no value of the cover repeats.
predicate fzn_global_cardinality(array [int] of var int: x, array [int] of int: cover, array [int] of var int: counts) =
  forall (place in index_set(cover)) (counts[place] = sum (entry in x) (entry = cover[place]));
