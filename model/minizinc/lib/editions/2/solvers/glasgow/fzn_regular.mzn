% Its letters count from 0.
predicate glasgow_regular(array [int] of var int: word, int: states, int: letters, array [int] of int: next, int: start,
                          set of int: accepting);

% The solver misreads an automaton that does not start in state 1, so that state and the start swap numbers.
predicate fzn_regular(array [int] of var int: word, int: states, int: letters, array [int, int] of int: next,
                      int: start, set of int: accepting) =
  let {
    array [0..states] of int: swapped =
      array1d(0..states, [if q = start then 1 elseif q = 1 then start else q endif | q in 0..states]);
  } in glasgow_regular([letter - 1 | letter in word], states, letters,
                       [swapped[next[swapped[q], letter]] | q in 1..states, letter in 1..letters], 1,
                       {swapped[q] | q in accepting});
