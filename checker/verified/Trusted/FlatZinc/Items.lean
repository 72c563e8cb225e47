import Trusted.FlatZinc.Claim
import Trusted.FlatZinc.Predicates
import Trusted.FlatZinc.Syntax

/-! What each declaration, constraint and solve item adds to a model, in whichever form it was written. -/
namespace Putlog.Flat

/-- The model so far has the latest of each list first. -/
structure Reading where
  model : Model := {}
  names : Std.HashMap String Argument := {("false", .one (.constant 0)), ("true", .one (.constant 1))}
  /-- Each optional value, with the variable that is shown in its place. -/
  masks : List (Operand × Operand) := []

abbrev Meanings := Std.HashMap String Argument

def rangeOf : Syntax → Option (Int × Int)
  | .range (some first) (some last) => some (first, last)
  | .integer value => some (value, value)
  | _ => none

def setOf (names : Meanings) : Syntax → Option IntSet
  | .set items => items.mapM rangeOf
  | .name name => if let some (.set set) := names[name]? then some set else none
  | .range (some first) (some last) => some [(first, last)]
  | _ => none

def operandOf (names : Meanings) : Syntax → Option Operand
  | .integer value => some (.constant value)
  | .name name => if let some (.one x) := names[name]? then some x else none
  | .access name index => if let some (.many xs) := names[name]? then itemAt xs 1 index else none
  | _ => none

def argumentOf (names : Meanings) : Syntax → Argument
  | .name name => names.getD name .other
  | .array items =>
    (Argument.many <$> items.mapM (operandOf names) <|> Argument.sets <$> items.mapM (setOf names)).getD .other
  | item => (Argument.one <$> operandOf names item <|> Argument.set <$> setOf names item).getD .other

def nameOf : Syntax → String | .name name | .call name _ => name | _ => ""

/-- What a type says of a variable. -/
def within (x : Operand) : Syntax → Option (List Condition)
  | .name "int" => some []
  | .name "bool" => some [.member x [(0, 1)]]
  | .range (some first) (some last) => some [.member x [(first, last)]]
  | .range first last =>
    some (first.toList.map (.linear [(-1, x)] .atMost <| -·) ++ last.toList.map (.linear [(1, x)] .atMost))
  | type => (setOf {} type).map ([.member x ·])

def Model.withVariable (model : Model) (name : String) (isBoolean := false) : Operand × Model :=
  (.var model.variables.size,
   { model with variables := model.variables.push name, booleans := model.booleans.push isBoolean })

/-- `words` is its type, such as `var`, `1..9`. The last of them is the domain of a variable or of an array's items. -/
def Reading.declare (words : List Syntax) (name : String) (annotations : List Syntax) (value : Option Syntax) :
    Reading → Parser Reading := fun { model, names, masks } => do
  if name ∈ names then throw s!"{name} is declared twice"
  let (meaning, xs, equations, model) ← match words, value.map (argumentOf names) with
    | [.name "var", type], value@none | [.name "var", type], value@(some (.one _)) =>
      let (x, model) := model.withVariable name (type matches .name "bool")
      pure (Argument.one x, [x], if let some (.one y) := value then [Condition.equal y x] else [], model)
    | .name "array" :: _, some (.many xs) => pure (.many xs, xs, [], model)
    | _, value =>
      let some value := value.filter fun _ => words.all (nameOf · ≠ "var") | throw "this type is not covered"
      pure (value, [], [], model)
  let some domains := xs.mapM (within · (words.getLastD .other)) | throw "this type is not covered"
  let indexSets := match meaning, annotations.find? (nameOf · = "output_array") with
    | .one _, _ => []
    | _, some (.call _ [.array ranges@(_ :: _)]) => ranges.map (rangeOf · |>.getD (1, 0))
    | _, _ => [(1, xs.length)]
  let isShown := annotations.any (nameOf · ∈ ["output_var", "output_array"])
  let outputs := if isShown then ⟨name, xs, indexSets⟩ :: model.outputs else model.outputs
  let declarations := equations ++ domains.flatten ++ model.declarations
  return ⟨{ model with outputs, declarations }, names.insert name meaning, masks⟩

/-- `putlog_output_if(occurs, value)` constrains nothing. The value is shown as zero unless it occurs. -/
def Reading.constrain (call : Syntax) (annotations : List Syntax) : Reading → Parser Reading :=
  fun { model, names, masks } => do
  let .call predicate items := call | throw "expected a call of a predicate"
  let (constraint, model, masks) ← match predicate, items.map (argumentOf names) with
    | "putlog_output_if", [.one occurs, .one value] =>
      let (mask, model) := model.withVariable s!"${model.calls.length + 1}.1"
      pure (Constraint.product occurs value mask, model, (value, mask) :: masks)
    | _, arguments =>
      let some constraint := constraintOf predicate arguments
        | throw s!"{predicate}, with these arguments, is not covered"
      pure (constraint, model, masks)
  let calls := ⟨constraint, usualName predicate, annotations.map nameOf⟩ :: model.calls
  return ⟨{ model with calls }, names, masks⟩

def Reading.solve (reading : Reading) (annotations : List Syntax) (method : String) (objective : Syntax) :
    Parser Model := do
  let inUnits ← match annotations.find? (nameOf · = "putlog_unit") with
    | none => pure fun (value : Int) => (value : Rat)
    | some (.call _ [.integer (.ofNat (factor + 1)), .integer offset, .integer (.ofNat (divisor + 1))]) =>
      pure fun value => mkRat (value * (factor + 1) + offset) (divisor + 1)
    | _ => throw "expected a positive multiplier, an offset and a positive denominator"
  let some goal := [("satisfy", Goal.satisfy), ("minimize", .minimise), ("maximize", .maximise)].lookup method
    | throw "expected satisfy, minimize or maximize"
  let some objective := if goal = .satisfy then some (.constant 0) else operandOf reading.names objective
    | throw "expected an objective"
  if (← get) < (← read).size then throw "expected nothing after the model"
  let { model := model@{ declarations, calls, .. }, masks, .. } := reading
  let outputs := model.outputs.reverse.map fun output =>
    if output.indexSets = [] then { output with items := output.items.map fun x => (masks.lookup x).getD x } else output
  return { model with
    goal, objective, inUnits, outputs, declarations := declarations.reverse, calls := calls.reverse }

end Putlog.Flat
