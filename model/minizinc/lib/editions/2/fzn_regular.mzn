predicate putlog_regular(array [int] of var int: word, int: states, int: letters, array [int] of int: next, int: start,
                         set of int: accepting);

predicate fzn_regular(array [int] of var int: word, int: states, int: letters, array [int, int] of int: next,
                      int: start, set of int: accepting) =
  putlog_regular(array1d(word), states, letters, array1d(next), start, accepting);
