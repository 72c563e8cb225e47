import Trusted.Model

/-! What each claim says of a model, and the type that a checker of claims must have. -/
namespace Putlog

/-- A condition on one variable, or without a name on the objective. If it is denied, the relation must fail. -/
structure Given where
  name : Option String
  relation : Relation
  value : Int
  isDenied : Bool

def Given.allows (given : Given) (value : Int) : Bool := given.relation.holds value given.value != given.isDenied

def Given.holds (given : Given) (model : Model) (a : Assignment) : Bool :=
  given.allows (match given.name with | some name => (a name).toNat | none => model.objective a)

inductive Claim where
  | noSolution
  | excluded (givens : List Given)
  /-- Solutions are told apart by all the variables, unless some are `chosen`. -/
  | solutions (count : Nat) (areAll : Bool) (chosen : Option (List String))
  /-- This is the optimum if the two are equal. -/
  | bounds (objective : Option Int) (bound : Int)
  | reduced

/-- `reduced` is the program in the file BASE.reduced.opb, which only the last kind of claim speaks of. -/
def Claim.IsTrue (model reduced : Model) : Claim → Prop
  | .noSolution => ¬∃ a, model.isSolution a
  | .excluded givens =>
    givens.filterMap (·.name) ⊆ model.variables ∧ ¬∃ a, model.isSolution a ∧ ∀ given ∈ givens, given.holds model a
  | .solutions count areAll chosen =>
    let counted := chosen.getD model.variables
    counted ⊆ model.variables ∧ 0 < count ∧
    -- `counted.map a` is the list of those variables' values, and `Nodup` says that a list has no repeats.
    ∃ rows : List (List Bool), rows.length = count ∧ rows.Nodup ∧
      (∀ row ∈ rows, ∃ a, model.isSolution a ∧ counted.map a = row) ∧
      (areAll → ∀ a, model.isSolution a → counted.map a ∈ rows)
  | .bounds objective bound =>
    model.goal ≠ .satisfy ∧ (∀ value, objective = some value → ∃ a, model.isSolution a ∧ model.objective a = value) ∧
    ¬∃ a, model.isSolution a ∧ model.goal.prefers (model.objective a) bound
  | .reduced =>
    let canBeat (m : Model) (value : Int) := ∃ a, m.isSolution a ∧ m.goal.prefers (m.objective a) value
    reduced.goal = model.goal ∧ ∀ value, canBeat model value ↔ canBeat reduced value

/-- A cause starts with the file that it is about. -/
inductive Failure where
  | notCertified (cause : String)
  | badInput (cause : String)

/-- All that the rest of the program can do to the world: it cannot print, write or run anything. `m α` is an action
that gives an `α`. A file is named by what follows BASE, and gives one block at a time, then an empty one. -/
structure World (m : Type → Type) where
  openFile : String → m (m ByteArray)
  /-- Starts an action on another thread, and gives the action that waits for it. -/
  start : {α : Type} → m α → m (m α)
  fail : {α : Type} → Failure → m α

/-- A value of this type is a proof of the statement. Lean lets no program make one unless the statement is true. -/
structure Proof (statement : Prop) : Type where
  isTrue : statement

end Putlog
