% Walks for the reified globals. A local variable that the arguments left free could make a true constraint look false,
% so each is a total function of them: values out of range lead somewhere too.

function var int: putlog_clamp(var int: value, int: least, int: most) :: promise_total = max(least, min(most, value));

% The vertices after one step from `start`, after two, and so on for as many steps as there are vertices.
function array [int] of var int: putlog_walk(array [int] of var int: successors, var int: start) :: promise_total =
  let {
    set of int: Vertex = index_set(successors);
    array [Vertex] of var int: next = array1d(Vertex, [putlog_clamp(s, min(Vertex), max(Vertex)) | s in successors]);
    array [0..card(Vertex)] of var Vertex: at;
    constraint at[0] = start /\ forall (step in 1..card(Vertex)) (at[step] = next[at[step - 1]]);
  } in [at[step] | step in 1..card(Vertex)];

% The state in which an automaton ends, or 0 if it gets stuck.
function var int: putlog_last_state(array [int] of var int: word, int: states, set of int: letters,
                                    array [int, int] of int: next, int: start) :: promise_total =
  let {
    array [int] of var int: input = array1d(word);
    set of int: Letter = min(letters) - 1..max(letters) + 1;
    array [0..states, Letter] of int: total = array2d(0..states, Letter,
      [if q > 0 /\ letter in letters then next[q, letter] else 0 endif | q in 0..states, letter in Letter]);
    array [0..length(input)] of var 0..states: state;
    constraint state[0] = start /\ forall (i in index_set(input)) (
      state[i] = total[state[i - 1], putlog_clamp(input[i], min(Letter), max(Letter))]);
  } in state[length(input)];
