include "putlog_walks.mzn";

predicate fzn_regular_reif(array [int] of var int: word, int: states, int: letters, array [int, int] of int: next,
                           int: start, set of int: accepting, var bool: holds) =
  holds <-> putlog_last_state(word, states, 1..letters, next, start) in accepting;
