import Trusted.FlatZinc.Constraint
import Trusted.Verdict

/-! A FlatZinc model, and what each claim says of one. -/
namespace Putlog.Flat

structure Call where
  constraint : Constraint
  /-- These two mean nothing. They are only a guide to the rows that putlog made. -/
  predicate : String
  annotations : List String

structure Model where
  variables : Array String := #[]
  /-- Which of them are declared `bool`. This too is only a guide. -/
  booleans : Array Bool := #[]
  /-- What the declarations say: each domain, and each `=`. -/
  declarations : List Condition := []
  calls : List Call := []
  /-- Each variable or array that is marked for output. -/
  outputs : List (String × List Operand) := []
  goal : Goal := .satisfy
  objective : Operand := .constant 0

def Model.IsSolution (model : Model) (a : Assignment) : Prop :=
  a.size = model.variables.size ∧ (∀ fact ∈ model.declarations, fact.Holds a) ∧
    ∀ call ∈ model.calls, call.constraint.Holds a

def Model.outputAt (model : Model) (a : Assignment) : List Int := valuesOf (model.outputs.flatMap (·.2)) a

/-- The other kinds of claim are not covered, so none counts as true. -/
def Model.Satisfies (model : Model) : Claim → Prop
  | .noSolution => ¬∃ a, model.IsSolution a
  | .solutions count areAll none =>
    0 < count ∧ ∃ rows : List (List Int), rows.length = count ∧ rows.Nodup ∧
      (∀ row ∈ rows, ∃ a, model.IsSolution a ∧ model.outputAt a = row) ∧
      (areAll → ∀ a, model.IsSolution a → model.outputAt a ∈ rows)
  | .bounds objective bound =>
    model.goal ≠ .satisfy ∧
    (∀ value, objective = some value → ∃ a, model.IsSolution a ∧ model.objective.value a = value) ∧
    ¬∃ a, model.IsSolution a ∧ model.goal.prefers (model.objective.value a) bound
  | _ => False

/-- A claim's words need only the goal and the names that are counted on. -/
def Model.wordsFor (model : Model) (claim : Claim) : String :=
  claim.inWords { goal := model.goal, variables := model.outputs.map (·.1) }

end Putlog.Flat
