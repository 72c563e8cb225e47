% Its vertices count from 0.
predicate glasgow_circuit(array [int] of var int: successors);

predicate fzn_circuit(array [int] of var int: successors) =
  if length(successors) = 0 then true
  else glasgow_circuit([next - min(index_set(successors)) | next in successors]) endif;
