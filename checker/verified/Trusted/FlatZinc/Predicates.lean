import Trusted.FlatZinc.Constraint

/-! The constraint that each predicate stands for. `none` is a call that is not covered. -/
namespace Putlog.Flat

inductive Argument where
  | one (x : Operand)
  | many (xs : List Operand)
  | set (set : IntSet)
  | sets (sets : List IntSet)
  /-- No predicate that is covered takes it. -/
  | other

def integers (xs : List Operand) : Option (List Int) := xs.mapM fun | .constant value => some value | _ => none

/-- Pairs the items of two lists, which must be of one length. -/
def paired (xs : List α) (ys : List β) : Option (List (α × β)) := if xs.length = ys.length then xs.zip ys else none

def spans (starts lengths : List Operand) : Option (List Span) :=
  return (← paired starts lengths).map fun (s, l) => ⟨s, l⟩

def tasksOf (presences starts lengths : List Operand) : Option (List Task) :=
  return (← paired (← spans starts lengths) presences).map fun (span, presence) => ⟨span, presence⟩

/-- `x - y`, times the sign, is at most the bound. -/
def difference (x y : Operand) (sign bound : Int) : Condition := .linear [(sign, x), (-sign, y)] .atMost bound

def conditionOf (predicate : String) : List Argument → Option Condition
  | [.one x, .one y] =>
    match predicate with
    | "int_eq" | "bool_eq" | "bool2int" => some (.equal x y)
    | "int_ne" | "bool_ne" | "bool_not" | "bool_xor" => some (.not (.equal x y))
    | "int_le" => difference x y 1 0
    | "int_lt" => difference x y 1 (-1)
    | "int_ge" => difference x y (-1) 0
    | "int_gt" => difference x y (-1) (-1)
    | "int_abs" => some (.absolute x y)
    | "bool_le" => some (.clause [(x, false), (y, true)])
    | "bool_ge" => some (.clause [(x, true), (y, false)])
    | "bool_lt" => some (.not (.clause [(x, true), (y, false)]))
    | "bool_gt" => some (.not (.clause [(x, false), (y, true)]))
    | "bool_or" => some (.clause [(x, true), (y, true)])
    | "bool_and" => some (.not (.clause [(x, false), (y, false)]))
    | _ => none
  | [.many weights, .many xs, .one total] => do
    let terms := (← paired (← integers weights) xs) ++ [(-1, total)]
    match predicate with
    | "int_lin_le" | "bool_lin_le" => some (.linear terms .atMost 0)
    | "int_lin_eq" | "bool_lin_eq" => some (.linear terms .equal 0)
    | "int_lin_ne" | "bool_lin_ne" => some (.linear terms .notEqual 0)
    | _ => none
  | [.one index, .many xs, .one result] => do
    guard (predicate ∈ ["array_int_element", "array_bool_element", "array_var_int_element", "array_var_bool_element"])
    some (.element index xs result)
  | arguments =>
    match predicate, arguments with
    | "int_plus", [.one x, .one y, .one sum] => some (.linear [(1, x), (1, y), (-1, sum)] .equal 0)
    | "array_bool_xor", [.many xs] => some (.odd xs)
    | "int_max", [.one x, .one y, .one result] => some (.extremum 1 [x, y] result)
    | "int_min", [.one x, .one y, .one result] => some (.extremum (-1) [x, y] result)
    | "array_int_maximum", [.one result, .many xs] => some (.extremum 1 xs result)
    | "array_int_minimum", [.one result, .many xs] => some (.extremum (-1) xs result)
    | "set_in", [.one x, .set set] => some (.member x set)
    | "array_bool_or", [.many xs] => some (.clause (xs.map (·, true)))
    | "array_bool_and", [.many xs] => some (.not (.clause (xs.map (·, false))))
    | "bool_clause", [.many xs, .many ys] | "putlog_clause", [.many xs, .many ys] =>
      some (.clause (xs.map (·, true) ++ ys.map (·, false)))
    | _, _ => none

/-- Each with the next. -/
def monotone (xs : List Operand) (sign bound : Int) : Constraint :=
  .chain ((xs.zip xs.tail).map fun (x, y) => difference x y sign bound)

def rowsOf (width : Nat) (items : List Operand) : Option (List (List Int)) := do
  let values := (← integers items).toArray
  guard (values.size % width = 0)
  return (List.range (values.size / width)).map fun row => (values.extract (row * width) ((row + 1) * width)).toList

/-- Each in both directions. -/
def edgesOf (ends : List Operand) : Option (List (Int × Int)) :=
  return (← rowsOf 2 ends).flatMap fun edge => edge.zip edge.reverse

/-- The codes from 1 to 6 stand for =, ≠, <, ≤, > and ≥. -/
def compared (terms : List (Int × Operand)) (code bound : Int) : Option Condition :=
  let negated := terms.map fun (weight, x) => (-weight, x)
  itemAt [.linear terms .equal bound, .linear terms .notEqual bound, .linear terms .atMost (bound - 1),
    .linear terms .atMost bound, .linear negated .atMost (-bound - 1), .linear negated .atMost (-bound)] 1 code

/-- Each entry starts with the number of its conjunction, and the rest says what must hold. -/
def casesOf (entries : List (List Int)) (conditionOf : List Int → Option Condition) : Option Constraint :=
  let conjunctions := (entries.mergeSort (·.headD 0 ≤ ·.headD 0)).splitBy (·.head? = ·.head?)
  .cases <$> conjunctions.mapM (·.mapM (conditionOf ·.tail))

def smartEntry (xs : List Operand) (sets : List IntSet) : List Int → Option Condition
  | [column, 7, _, place] => return .member (← itemAt xs 1 column) (← itemAt sets 1 place)
  | [column, 8, _, place] => return .not (.member (← itemAt xs 1 column) (← itemAt sets 1 place))
  | [column, code, other, bound] => do
    compared [(1, ← itemAt xs 1 column), (-1, ← itemAt (.constant 0 :: xs) 0 other)] code bound
  | _ => none

/-- The root is node 1. The terminal is node 0, which becomes state -1. No letter may lead from a node to two. -/
def diagram (word : List Operand) (nodes : Nat) (edges : List (Int × IntSet × Int)) : Option Constraint := do
  let leaving := edges.foldl (init := Array.replicate nodes []) fun leaving (source, letters, target) =>
    leaving.modify (source - 1).toNat ((letters, if target = 0 then -1 else target) :: ·)
  guard <| edges.all (fun (source, _, target) => 1 ≤ source ∧ 0 ≤ target) ∧ leaving.all (·.Pairwise fun one other =>
    one.2 = other.2 ∨ ∀ first ∈ one.1, ∀ second ∈ other.1, min first.2 second.2 < max first.1 second.1)
  return .regular word ⟨leaving, 1⟩ [(-1, -1)]

def globalOf (predicate : String) : List Argument → Option Constraint
  | [.many xs] =>
    match predicate with
    | "glasgow_circuit" => some (.circuit xs 0)
    | "fzn_all_different_int" => some (.allDifferent xs [])
    | "fzn_alldifferent_except_0" => some (.allDifferent xs [(0, 0)])
    | "putlog_not_all_equal" =>
      some (.cases (xs.tail.map fun x => [.linear [(1, xs.headD x), (-1, x)] .notEqual 0]))
    | "fzn_increasing_int" | "fzn_increasing_bool" => monotone xs 1 0
    | "fzn_decreasing_int" | "fzn_decreasing_bool" => monotone xs (-1) 0
    | "fzn_strictly_increasing_int" => monotone xs 1 (-1)
    | "fzn_strictly_decreasing_int" => monotone xs (-1) (-1)
    | _ => none
  | [.one x, .one y, .one result] =>
    match predicate with
    | "int_times" => some (.product x y result)
    | "int_div" => some (.quotient x y result)
    | "int_mod" => some (.remainder x y result)
    | "int_pow" | "int_pow_fixed" => some (.power x y result)
    | _ => none
  -- MiniZinc puts the total on the left: `count_leq` says that the total is at most the count.
  | [.many xs, .one value, .one total] =>
    match predicate with
    | "fzn_count_eq" => some (.count xs value total 1 .equal 0)
    | "fzn_count_neq" => some (.count xs value total 1 .notEqual 0)
    | "fzn_count_geq" => some (.count xs value total 1 .atMost 0)
    | "fzn_count_gt" => some (.count xs value total 1 .atMost (-1))
    | "fzn_count_leq" => some (.count xs value total (-1) .atMost 0)
    | "fzn_count_lt" => some (.count xs value total (-1) .atMost (-1))
    | _ => none
  | [.many xs, .many ys] =>
    match predicate with
    | "fzn_lex_less_int" | "fzn_lex_less_bool" => some (.lexical xs ys true)
    | "fzn_lex_lesseq_int" | "fzn_lex_lesseq_bool" => some (.lexical xs ys false)
    | "glasgow_inverse" => some (.inverse xs 1 ys 1)
    | "fzn_disjunctive" | "fzn_disjunctive_strict" =>
      return .disjunctive (← tasksOf (xs.map fun _ => .constant 1) xs ys) (predicate.endsWith "strict")
    | "putlog_table" => if xs.isEmpty then some (.chain []) else .table xs <$> rowsOf xs.length ys
    | "putlog_negative_table_flat" => .negativeTable xs <$> rowsOf xs.length ys
    | "putlog_linear_disjunction_flat" => do
      casesOf (← rowsOf (xs.length + 3) ys) fun entry => do
        compared (entry.zip xs) (← entry[xs.length]?) (← entry.getLast?)
    | _ => none
  | [.many xs, .many ys, .many zs] =>
    match predicate with
    | "fzn_global_cardinality" | "fzn_global_cardinality_closed" =>
      return .cardinality xs (← paired (← integers ys) zs) (predicate.endsWith "closed")
    | "putlog_optional_disjunctive" | "putlog_optional_disjunctive_strict" =>
      return .disjunctive (← tasksOf xs ys zs) (predicate.endsWith "strict")
    | "putlog_smart_table_flat" => do guard zs.isEmpty; casesOf (← rowsOf 5 ys) (smartEntry xs [])
    | _ => none
  | [.many word, _, .one (.constant letters), .many next, .one (.constant start), .set accepting] => do
    let first ← [("putlog_regular", (1 : Int)), ("glasgow_regular", 0)].lookup predicate
    let edges := (← rowsOf letters.toNat next).map fun targets =>
      targets.zipIdx.map fun (target, place) => ([(first + place, first + place)], target)
    return .regular word ⟨edges.toArray, start⟩ accepting
  | [.one presence, .one start, .one length, .many presences, .many starts, .many lengths] => do
    guard (predicate ∈ ["putlog_span", "putlog_alternative"])
    return .span ⟨⟨start, length⟩, presence⟩ (← tasksOf presences starts lengths) (predicate = "putlog_alternative")
  | [.many xs, .many ys, .many zs, .many ws] =>
    match predicate with
    | "fzn_diffn" | "fzn_diffn_nonstrict" =>
      return .rectangles (← paired (← spans xs zs) (← spans ys ws)) (predicate = "fzn_diffn")
    | "fzn_global_cardinality_low_up" | "fzn_global_cardinality_low_up_closed" =>
      return .cardinalityWithin xs (← paired (← integers ys) (← paired (← integers zs) (← integers ws)))
          (predicate.endsWith "closed")
    | _ => none
  | arguments =>
    match predicate, arguments with
    | "putlog_element_2d", [.one i, .one j, .one (.constant firstRow), .one (.constant firstColumn),
        .one (.constant columns), .many xs, .one x] =>
      some (.element2d i j firstRow firstColumn columns.toNat xs x)
    | "fzn_alldifferent_except", [.many xs, .set exceptions] => some (.allDifferent xs exceptions)
    | "putlog_inverse", [.many f, .one (.constant i), .many g, .one (.constant j)] => some (.inverse f i g j)
    | "putlog_circuit", [.many successors, .one (.constant first)] => some (.circuit successors first)
    | "putlog_at_most_one", [.many xs, .one value] => some (.count xs value (.constant 1) 1 .atMost 0)
    | "fzn_among", [.one total, .many xs, .set set] => some (.among xs set total)
    | "fzn_nvalue", [.one total, .many xs] => some (.distinctValues xs total)
    | "fzn_knapsack", [.many weights, .many profits, .many amounts, .one weight, .one profit] => do
      let addsUpTo sizes total := conditionOf "int_lin_eq" [.many sizes, .many amounts, .one total]
      let areNatural := (amounts ++ [weight, profit]).map (difference · (.constant 0) (-1) 0)
      return .chain (areNatural ++ [← addsUpTo weights weight, ← addsUpTo profits profit])
    | "pumpkin_table_int_reif", [.many xs, .many values, .one control] =>
      .reifiedTable control xs <$> rowsOf xs.length values
    | "putlog_smart_table_flat", [.many xs, .many entries, .sets sets] => do
      casesOf (← rowsOf 5 entries) (smartEntry xs sets)
    | "fzn_mdd", [.many word, _, .many levels, _, .many sources, labels, .many targets] => do
      let labels ← match labels with | .sets sets => some sets | .many [] => some [] | _ => none
      diagram word levels.length (← paired (← integers sources) (← paired labels (← integers targets)))
    | "putlog_subgraph_isomorphism", [.many images, .many pattern, .one (.constant vertices), .many target] =>
      return .subgraph images (← edgesOf pattern) vertices (← edgesOf target)
    | "fzn_value_precede_int", [.one (.constant first), .one (.constant second), .many xs] =>
      some (.precedes first second xs)
    | "fzn_cumulative", [.many starts, .many durations, .many demands, .one capacity] =>
      return .cumulative (← paired (← spans starts durations) demands) capacity
    | _, _ => none

/-- A last argument controls a condition whose name ends in `_reif` or `_imp`, and a few that have neither ending. -/
def controlledOf (predicate : String) (arguments : List Argument) : Option Constraint := do
  let some (.one control) := arguments.getLast? | none
  if predicate.endsWith "_imp" then
    return .implied control (← conditionOf (predicate.dropEnd 4).copy arguments.dropLast)
  if predicate.endsWith "_reif" then
    return .reified control (← conditionOf (predicate.dropEnd 5).copy arguments.dropLast)
  guard (predicate ∈ ["bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or"])
  return .reified control (← conditionOf predicate arguments.dropLast)

/-- Other solvers' libraries have their own names for these predicates. -/
def usualName : String → String
  | "pumpkin_all_different" | "glasgow_alldifferent" => "fzn_all_different_int"
  | "glasgow_all_different_except_int" => "fzn_alldifferent_except"
  | "pumpkin_table_int" | "glasgow_table_int" | "glasgow_table_bool" => "putlog_table"
  | "pumpkin_cumulative" | "chuffed_cumulative" | "chuffed_cumulative_vars" => "fzn_cumulative"
  | "pumpkin_disjunctive_strict" | "chuffed_disjunctive_strict" => "fzn_disjunctive_strict"
  | name@"glasgow_circuit" | name@"glasgow_inverse" | name@"glasgow_regular" => name
  | name =>
    if name.startsWith "glasgow_" then s!"fzn_{name.drop 8}"
    else if name.startsWith "pumpkin_bool_xor" then (name.drop 8).copy else name

def constraintOf (name : String) (arguments : List Argument) : Option Constraint :=
  let predicate := usualName name
  controlledOf predicate arguments <|> (conditionOf predicate arguments).map .plain <|> globalOf predicate arguments

end Putlog.Flat
