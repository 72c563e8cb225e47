include "putlog_walks.mzn";

predicate fzn_regular_set_reif(array [int] of var int: word, int: states, set of int: letters,
                               array [int, int] of int: next, int: start, set of int: accepting, var bool: holds) =
  holds <-> putlog_last_state(word, states, letters, next, start) in accepting;

predicate fzn_regular_reif(array [int] of var int: word, int: states, set of int: letters,
                           array [int, int] of int: next, int: start, set of int: accepting, var bool: holds) =
  fzn_regular_set_reif(word, states, letters, next, start, accepting, holds);
