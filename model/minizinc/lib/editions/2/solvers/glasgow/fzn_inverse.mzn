% Both arrays count from 1.
predicate glasgow_inverse(array [int] of var int: f, array [int] of var int: g);

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: g) =
  if length(f) = 0 \/ length(f) != length(g) then length(f) = length(g)
  else glasgow_inverse([j + 1 - min(index_set(g)) | j in f], [i + 1 - min(index_set(f)) | i in g]) endif;
