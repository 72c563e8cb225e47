import Trusted.Model

/-! A model as a list of pieces, each about one sum of terms, in the order in which putlog states their rows. -/
namespace Putlog

inductive Role where
  /-- The sum is not negative. -/
  | required
  /-- If it is negative, that costs the penalty. -/
  | preferred (penalty : Int)
  | cost

structure Piece where
  terms : List Term
  role : Role

def Piece.Allows (piece : Piece) (a : Assignment) : Prop := piece.role matches .required → 0 ≤ sumOf piece.terms a

def Piece.contribution (piece : Piece) (a : Assignment) : Int :=
  match piece.role with
  | .required => 0
  | .preferred penalty => if 0 ≤ sumOf piece.terms a then 0 else penalty
  | .cost => sumOf piece.terms a

def Constraint.excess (c : Constraint) : List Term := ⟨-c.bound, []⟩ :: c.terms

def Constraint.room (c : Constraint) : List Term := c.excess.map fun term => ⟨-term.weight, term.factors⟩

/-- Sums that must not be negative. At most one of an equation's two can be. -/
def Constraint.sides (c : Constraint) : List (List Term) :=
  match c.relation with
  | .atLeast => [c.excess]
  | .atMost => [c.room]
  | .equal => [c.excess, c.room]

def Item.pieces : Item → List Piece
  | hard constraint => constraint.sides.map (⟨·, .required⟩)
  | soft penalty constraint => constraint.sides.map (⟨·, .preferred penalty⟩)
  | objective terms => [⟨terms, .cost⟩]

def Model.pieces (model : Model) : List Piece := model.items.flatMap Item.pieces

variable {a : Assignment}

@[simp] theorem sumOf_cons (term : Term) (terms : List Term) :
    sumOf (term :: terms) a = term.value a + sumOf terms a := by
  simp [sumOf]

theorem Constraint.sumOf_excess (c : Constraint) : sumOf c.excess a = sumOf c.terms a - c.bound := by
  simp [excess, Term.value]; omega

theorem Constraint.sumOf_room (c : Constraint) : sumOf c.room a = c.bound - sumOf c.terms a := by
  have (terms : List Term) : sumOf (terms.map fun term => ⟨-term.weight, term.factors⟩) a = -sumOf terms a := by
    induction terms with
    | nil => rfl
    | cons term rest ih => simp only [List.map_cons, sumOf_cons, ih, Term.value]; split <;> omega
  rw [room, this, sumOf_excess]; omega

theorem Item.allows_iff (item : Item) : item.allows a ↔ ∀ piece ∈ item.pieces, piece.Allows a := by
  rcases item with c | ⟨_, c⟩ | _
  · cases h : c.relation <;>
      simp [allows, pieces, Constraint.sides, Piece.Allows, Constraint.holds, Relation.holds, h, c.sumOf_excess,
        c.sumOf_room] <;> omega
  all_goals simp [allows, pieces, Piece.Allows]

theorem Item.contribution_eq (item : Item) : item.contribution a = (item.pieces.map (·.contribution a)).sum := by
  rcases item with c | ⟨_, c⟩ | _
  · cases h : c.relation <;> simp [contribution, pieces, Constraint.sides, Piece.contribution, h]
  · cases h : c.relation <;>
      simp [contribution, pieces, Constraint.sides, Piece.contribution, Constraint.holds, Relation.holds, h,
        c.sumOf_excess, c.sumOf_room] <;> grind
  · simp [contribution, pieces, Piece.contribution]

theorem Model.objective_eq (model : Model) : model.objective a = (model.pieces.map (·.contribution a)).sum := by
  rw [objective, pieces]
  induction model.items <;> simp [Item.contribution_eq, *] at *
  assumption

theorem Model.isSolution_iff (model : Model) : model.isSolution a ↔
    (∀ piece ∈ model.pieces, piece.Allows a) ∧ ∀ top, model.top = some top → model.objective a < top := by
  simp only [isSolution, Bool.and_eq_true, List.all_eq_true, Item.allows_iff, pieces, List.mem_flatMap,
    Option.all_eq_true, decide_eq_true_eq]
  grind only

end Putlog
