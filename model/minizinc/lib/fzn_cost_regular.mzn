% One unit flows through the unrolled automaton, so the linear relaxation knows the cheapest word.
predicate putlog_word_by_flow(array [int] of var int: word, int: states, int: letters, array [int, int] of int: next,
    int: start, set of int: accepting, array [int, int] of int: cost, var int: total) =
  let {
    set of int: Place = index_set(word);
    array [int] of int: from = [state | state in 1..states, letter in 1..letters where next[state, letter] > 0];
    array [int] of int: label = [letter | state in 1..states, letter in 1..letters where next[state, letter] > 0];
    set of int: Arc = index_set(from);
    array [int] of set of int: spelling = [{arc | arc in Arc where label[arc] = letter} | letter in 1..letters];
    array [int] of set of int: leaving = [{arc | arc in Arc where from[arc] = state} | state in 1..states];
    array [int] of set of int: entering = [{arc | arc in Arc where next[from[arc], label[arc]] = state} | state in 1..states];
    array [Place, Arc] of var 0..1: flow;
  } in
    forall(place in Place, letter in 1..letters)(sum(arc in spelling[letter])(flow[place, arc]) = (word[place] = letter)) /\
    forall(place in Place, state in 1..states)(
      sum(arc in leaving[state])(flow[place, arc]) =
        if place = 1 then bool2int(state = start) else sum(arc in entering[state])(flow[place - 1, arc]) endif) /\
    forall(state in 1..states diff accepting, arc in entering[state])(flow[length(word), arc] = 0) /\
    total = sum(place in Place, arc in Arc)(cost[from[arc], label[arc]] * flow[place, arc]);

predicate putlog_word_by_states(array [int] of var int: word, int: states, array [int, int] of int: next, int: start,
    set of int: accepting, array [int, int] of int: cost, var int: total) =
  let { array [0..length(word)] of var 1..states: after; } in
    after[0] = start /\ after[length(word)] in accepting /\
    forall(place in index_set(word))(after[place] = next[after[place - 1], word[place]]) /\
    total = sum(place in index_set(word))(cost[after[place - 1], word[place]]);

% A larger flow would slow the search, and be too much for the relaxation.
predicate fzn_cost_regular(array [int] of var int: word, int: states, int: letters, array [int, int] of int: next,
    int: start, set of int: accepting, array [int, int] of int: cost, var int: total) =
  forall(letter in word)(letter in 1..letters) /\
  if length(word) * sum(target in next)(target > 0) in 1..5000 then
    putlog_word_by_flow(array1d(word), states, letters, next, start, accepting, cost, total)
  else
    putlog_word_by_states(array1d(word), states, next, start, accepting, cost, total)
  endif;
