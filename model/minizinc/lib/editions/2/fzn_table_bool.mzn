include "fzn_table_int.mzn";

predicate fzn_table_bool(array [int] of var bool: x, array [int, int] of bool: tuples) =
  if length(x) = 0 then card(index_set_1of2(tuples)) > 0
  else putlog_table([bool2int(b) | b in x], [bool2int(b) | b in tuples]) endif;
