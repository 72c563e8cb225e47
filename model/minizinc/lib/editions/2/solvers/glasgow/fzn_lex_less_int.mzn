predicate glasgow_lex_less_int(array [int] of var int: left, array [int] of var int: right);
predicate fzn_lex_less_int(array [int] of var int: left, array [int] of var int: right) =
  glasgow_lex_less_int(left, right);
