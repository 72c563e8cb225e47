import Proved.Rules.Linear
import Proved.Rules.Propagation

/-! The rules that derive only what follows: cutting planes, reverse unit propagation, and subproofs of those. -/
namespace Putlog

/-- The rows that a step may cite. A *citation* is twice a row's number, or one more than twice the place of an
assumption or of a subproof's own line. -/
@[inline] def cited (rows locals : Array Row) (citation : Nat) : Row :=
  (if citation % 2 = 0 then rows else locals).getD (citation / 2) .trivial

def AllHold (rows : Array Row) (β : Values) : Prop := ∀ id, (rows.getD id .trivial).Holds β

inductive Cut where
  | row (citation : Nat)
  | literal (literal : Nat)
  | add (left right : Cut)
  | multiply (cut : Cut) (factor : Nat)
  | divide (cut : Cut) (divisor : Nat)
  | saturate (cut : Cut)
  deriving Inhabited

/-- By how much a row is met. -/
def Row.surplus : Row → Linear
  | ⟨terms, degree⟩ => ⟨terms, -degree⟩

def Row.ofSurpluses (surpluses : List Linear) : Row := (Linear.sum surpluses).atLeast 0

/-- Adding rows one by one to a long sum would take quadratic time, so they are gathered first. -/
def Cut.summands (rows locals : Array Row) (others : List Linear) : Cut → List Linear
  | row citation => (cited rows locals citation).surplus :: others
  | literal l => (Row.ofLiteral l).surplus :: others
  | add left right => left.summands rows locals (right.summands rows locals others)
  | multiply cut factor => ((Row.ofSurpluses (cut.summands rows locals [])).multiply factor).surplus :: others
  | divide cut divisor => ((Row.ofSurpluses (cut.summands rows locals [])).divide divisor).surplus :: others
  | saturate cut => (Row.ofSurpluses (cut.summands rows locals [])).saturate.surplus :: others

def Cut.result (rows locals : Array Row) (cut : Cut) : Row := .ofSurpluses (cut.summands rows locals [])

inductive Inference where
  | cut (cut : Cut)
  | propagation (claim : Row) (hints : Array Nat)
  deriving Inhabited

def propagateToConflict (rows locals : Array Row) (first : Row) (hints : Array Nat) (clock : Clock) : Option Clock :=
  clock.findConflict (cited rows locals) first hints

@[inline] def Inference.check (rows locals : Array Row) (clock : Clock) : Inference → Option (Row × Clock)
  | .cut expression => some (expression.result rows locals, clock)
  | propagation claim hints => (propagateToConflict rows locals claim.negation hints clock).map (claim, ·)

/-- Succeeds if the subproof's last line is a contradiction. -/
def refute (rows locals : Array Row) (clock : Clock) : List Inference → Option Clock
  | [] => if (locals.getD (locals.size - 1) .trivial).isContradiction then some clock else none
  | inference :: rest => do
    let (row, clock) ← inference.check rows locals clock
    refute rows (locals.push row) clock rest

variable {β : Values} {rows locals : Array Row} {clock later : Clock}

@[simp] theorem AllHold.empty : AllHold #[] β := fun _ => by simp

theorem AllHold.push (all : AllHold rows β) {row : Row} (holds : row.Holds β) : AllHold (rows.push row) β :=
    fun id => by
  have := all id
  simp only [Array.getD_eq_getD_getElem?, Array.getElem?_push] at *
  split <;> assumption

theorem AllHold.cited (global : AllHold rows β) (own : AllHold locals β) (citation : Nat) :
    (cited rows locals citation).Holds β := by
  unfold Putlog.cited; split
  · exact global _
  · exact own _

theorem Cut.result_holds (global : AllHold rows β) (own : AllHold locals β) (cut : Cut) :
    (cut.result rows locals).Holds β := by
  have join {row : Row} {others} (holds : row.Holds β) (rest : (Row.ofSurpluses others).Holds β) :
      (Row.ofSurpluses (row.surplus :: others)).Holds β := by
    simp only [Row.ofSurpluses, Linear.holds_atLeast, Linear.value_sum, List.map_cons, List.sum_cons] at *
    have : 0 ≤ row.surplus.value β := by simp only [Row.surplus, Linear.value, Row.Holds] at *; omega
    omega
  have empty : (Row.ofSurpluses []).Holds β := by simp [Row.ofSurpluses]
  suffices ∀ others, (Row.ofSurpluses others).Holds β → (Row.ofSurpluses (cut.summands rows locals others)).Holds β from
    this [] empty
  induction cut <;> intro others rest
  case row citation => exact join (global.cited own citation) rest
  case literal => exact join (Row.holds_of_degree_zero rfl) rest
  case add left right => exact left _ (right _ rest)
  case multiply inner => exact join ((inner _ empty).multiply _) rest
  case divide inner => exact join ((inner _ empty).divide _) rest
  case saturate inner => exact join (inner _ empty).saturate rest

theorem holds_of_conflict {claim : Row} {hints : Array Nat}
    (found : propagateToConflict rows locals claim.negation hints clock = some later) (global : AllHold rows β)
    (own : AllHold locals β) : claim.Holds β := by
  simpa using Clock.findConflict_sound found (global.cited own)

theorem Inference.check_sound {inference : Inference} {row : Row}
    (checked : inference.check rows locals clock = some (row, later)) (global : AllHold rows β)
    (own : AllHold locals β) : row.Holds β := by
  cases inference <;> simp only [check, Option.map_eq_some_iff, Option.some.injEq, Prod.mk.injEq] at checked
  · exact checked.1 ▸ Cut.result_holds global own _
  · obtain ⟨_, found, rfl, -⟩ := checked
    exact holds_of_conflict found global own

theorem refute_sound {subproof : List Inference} (refuted : refute rows locals clock subproof = some later)
    (global : AllHold rows β) (own : AllHold locals β) : False := by
  induction subproof generalizing locals clock with
  | nil =>
    rw [refute] at refuted; split at refuted
    · exact Row.not_holds ‹_› (own _)
    · contradiction
  | cons inference rest ih =>
    obtain ⟨⟨row, _⟩, checked, refuted⟩ := Option.bind_eq_some_iff.mp refuted
    exact ih refuted (own.push (Inference.check_sound checked global own))

end Putlog
