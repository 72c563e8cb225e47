% For variable durations, which the propagators of neither Chuffed nor Pumpkin take.
predicate putlog_pairwise_disjunctive(array [int] of var int: s, array [int] of var int: d) =
  forall (i, j in index_set(s) where i < j) (s[j] - s[i] >= d[i] \/ s[i] - s[j] >= d[j]);
