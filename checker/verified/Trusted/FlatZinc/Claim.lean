import Std.Data.HashMap
import Trusted.FlatZinc.Constraint
import Trusted.Verdict

/-! A FlatZinc model, and what each claim says of one. -/
namespace Putlog.Flat

structure Call where
  constraint : Constraint
  /-- These two mean nothing. They are only a guide to the rows that putlog made. -/
  predicate : String
  annotations : List String

/-- A variable or an array that is marked for output. Only an array has index sets. -/
structure Output where
  name : String
  items : List Operand
  indexSets : List (Int × Int)

/-- Each item of an array with its name, such as `x[2,3]`. -/
def Output.cells (output : Output) : List (String × Operand) :=
  if output.indexSets = [] then [] else output.items.zipIdx.map fun (x, place) =>
    let (_, indices) := output.indexSets.foldr (init := ((place : Int), [])) fun (first, last) (rest, indices) =>
      (rest / (last - first + 1), toString (first + rest % (last - first + 1)) :: indices)
    (s!"{output.name}[{",".intercalate indices}]", x)

structure Model where
  variables : Array String := #[]
  /-- Which of them are declared `bool`. This too is only a guide. -/
  booleans : Array Bool := #[]
  /-- What the declarations say: each domain, and each `=`. -/
  declarations : List Condition := []
  calls : List Call := []
  outputs : List Output := []
  goal : Goal := .satisfy
  objective : Operand := .constant 0
  /-- What a value of the objective stands for, which matters only to the words. -/
  inUnits : Int → Rat := (↑·)

def Model.IsSolution (model : Model) (a : Assignment) : Prop :=
  a.size = model.variables.size ∧ (∀ fact ∈ model.declarations, fact.Holds a) ∧
    ∀ call ∈ model.calls, call.constraint.Holds a

/-- What each name in a claim stands for. -/
def Model.named (model : Model) : Std.HashMap String Operand :=
  .ofList (model.outputs.flatMap (·.cells) ++ model.variables.toList.zipIdx.map fun (name, place) => (name, .var place))

/-- What tells solutions apart: the outputs, unless some outputs or variables are chosen. -/
def Model.counted (model : Model) : (chosen : Option (List String)) → Option (List Operand)
  | none => model.outputs.flatMap (·.items)
  | some names =>
    let named := model.named
    let itemsOf (name : String) := (model.outputs.find? (·.name = name)).map (·.items) <|> named[name]?.map ([·])
    List.flatten <$> names.mapM itemsOf

structure Assumption where
  name : String
  lower : Int
  upper : Int

/-- A solution in which the assumptions and the given values hold. -/
def Model.IsCovered (model : Model) (assumed : List Assumption) (givens : List Given) (a : Assignment) : Prop :=
  model.IsSolution a ∧
  (∀ range ∈ assumed, ∀ x ∈ model.named[range.name]?, range.lower ≤ x.value a ∧ x.value a ≤ range.upper) ∧
  ∀ given ∈ givens, ∀ x ∈ given.name.elim (some model.objective) (model.named[·]?), given.allows (x.value a)

/-- The assumptions weaken only what is said not to exist. -/
def Model.Satisfies (model : Model) (assumed : List Assumption) : Claim → Prop
  | .noSolution => ¬∃ a, model.IsCovered assumed [] a
  | .excluded givens => ¬∃ a, model.IsCovered assumed givens a
  | .solutions count areAll chosen =>
    0 < count ∧ ∃ counted ∈ model.counted chosen, ∃ rows : List (List Int), rows.length = count ∧ rows.Nodup ∧
      (∀ row ∈ rows, ∃ a, model.IsSolution a ∧ valuesOf counted a = row) ∧
      (areAll → ∀ a, model.IsCovered assumed [] a → valuesOf counted a ∈ rows)
  | .bounds objective bound =>
    model.goal ≠ .satisfy ∧
    (∀ value, objective = some value → ∃ a, model.IsSolution a ∧ model.objective.value a = value) ∧
    ¬∃ a, model.IsCovered assumed [] a ∧ model.goal.prefers (model.objective.value a) bound
  | .reduced => False

/-- So that a certificate cannot put words of its own into the verdict. -/
def Model.knowsNames (model : Model) (assumed : List Assumption) (claim : Claim) : Bool :=
  let names := assumed.map (·.name) ++ if let .excluded givens := claim then givens.filterMap (·.name) else []
  names.isEmpty || let named := model.named; names.all named.contains

/-- A claim's words need only the goal and the names that are counted on. -/
def Model.wordsFor (model : Model) (assumed : List Assumption) (claim : Claim) : String :=
  let ranges := (assumed.take 2).map fun range => s!"{range.name} lies in {range.lower}..{range.upper}"
  claim.inWords { goal := model.goal, variables := model.outputs.map (·.name) } (fractionInWords ∘ model.inUnits) <|
    (if assumed.isEmpty then "" else s!", assuming that {" and ".intercalate ranges}") ++
    if assumed.length > 2 then s!", with assumed ranges for {assumed.length} unbounded variables in all" else ""

end Putlog.Flat
