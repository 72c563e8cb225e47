predicate putlog_element_2d(var int: row, var int: column, int: first_row, int: first_column, int: columns,
                            array [int] of var int: entries, var int: result);

predicate array_var_int_element2d_nonshifted(var int: row, var int: column, array [int, int] of var int: entries,
                                             var int: result) =
  putlog_element_2d(row, column, min(index_set_1of2(entries)), min(index_set_2of2(entries)),
                    card(index_set_2of2(entries)), array1d(entries), result);

predicate array_var_bool_element2d_nonshifted(var int: row, var int: column, array [int, int] of var bool: entries,
                                              var bool: result) =
  putlog_element_2d(row, column, min(index_set_1of2(entries)), min(index_set_2of2(entries)),
                    card(index_set_2of2(entries)), [bool2int(entry) | entry in entries], bool2int(result));

% The place of a cell in the matrix read row by row, from 1.
function var int: putlog_cell(var int: row, var int: column, set of int: rows, set of int: columns) =
  (row - min(rows)) * card(columns) + column - min(columns) + 1;

predicate array_var_float_element2d_nonshifted(var int: row, var int: column, array [int, int] of var float: entries,
                                               var float: result) =
  array_var_float_element(putlog_cell(row, column, index_set_1of2(entries), index_set_2of2(entries)), array1d(entries), result);

predicate array_var_set_element2d_nonshifted(var int: row, var int: column, array [int, int] of var set of int: entries,
                                             var set of int: result) =
  array_var_set_element(putlog_cell(row, column, index_set_1of2(entries), index_set_2of2(entries)), array1d(entries), result);
