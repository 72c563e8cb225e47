import Proved.Programs.Products
import Proved.Rules.Database

/-!
A model as rows and a linear objective, with a variable for each violation of a soft constraint. The rows have exactly
the model's solutions, at the same cost. A product's rows are repeated wherever it occurs, which a proof's formula then
leaves out.
-/
namespace Putlog

/-- Holds where the row does, or the literal. -/
def Row.unless (row : Row) (excuse : Nat) : Row :=
  ((Linear.mk row.terms 0).add (.ofLiteral row.degree excuse)).atLeast row.degree

@[simp] theorem Row.holds_unless {row : Row} {l : Nat} {β : Values} :
    (row.unless l).Holds β ↔ β.makesTrue l ∨ row.Holds β := by
  rw [Row.unless, Linear.holds_atLeast, Linear.value_add, Linear.value_ofLiteral]
  simp only [Linear.value, Holds]; split <;> simp [*] <;> omega

/-- The literal, if the row says just that it is true. -/
def Row.asLiteral : Row → Option Nat
  | ⟨.cons c l .nil, degree⟩ => if 0 < degree ∧ degree ≤ c then some l else none
  | _ => none

theorem Row.holds_asLiteral {row : Row} {l : Nat} {β : Values} (only : row.asLiteral = some l) :
    row.Holds β ↔ β.makesTrue l := by
  unfold asLiteral at only; split at only
  · simp only [Holds, Terms.sum]; grind only
  · contradiction

/-- The objective as it is minimised. -/
def Goal.cost (goal : Goal) (value : Int) : Int := if goal = .maximise then -value else value

theorem Goal.prefers_iff {goal : Goal} {value other : Int} :
    goal.prefers value other ↔ goal.cost value < goal.cost other := by
  unfold prefers cost; split <;> omega

@[simp] theorem Goal.cost_cost {goal : Goal} {value : Int} : goal.cost (goal.cost value) = value := by
  unfold cost; split <;> omega

namespace Numbering

variable (n : Numbering)

/-- The literal that is true where the sum is negative. -/
def violated (sum : Linear) (place : Nat) : Nat :=
  ((sum.atLeast 0).asLiteral.map opposite).getD (2 * n.ofViolation place)

def roleRows (terms : List Term) (place : Nat) : Role → List Row
  | .required => [(n.sum terms).atLeast 0]
  | .preferred _ =>
    let sum := n.sum terms
    if (sum.atLeast 0).asLiteral.isSome then [] else
    [(sum.atLeast 0).unless (n.violated sum place), (sum.below 0).unless (opposite (n.violated sum place))]
  | .cost => []

def pieceRows : Piece × Nat → List Row
  | (piece, place) => piece.terms.flatMap n.termRows ++ n.roleRows piece.terms place piece.role

def pieceCost : Piece × Nat → Linear
  | (⟨_, .required⟩, _) => .ofConstant 0
  | (⟨terms, .preferred penalty⟩, place) => .ofLiteral penalty (n.violated (n.sum terms) place)
  | (⟨terms, .cost⟩, _) => n.sum terms

def hasPiece : Piece × Nat → Bool
  | (piece, place) => piece.terms.all n.hasTerm && (!piece.role matches .preferred _ ||
      ((n.sum piece.terms).atLeast 0).asLiteral.isSome || n.meaning (n.ofViolation place) = .violation piece.terms)

variable {n} {a : Assignment} {β : Values} {piece : Piece} {place : Nat}

theorem preferred_iff (terms : List Term) (penalty : Int) :
    (∀ row ∈ n.roleRows terms place (.preferred penalty), row.Holds β) ↔
      (β.makesTrue (n.violated (n.sum terms) place) ↔ (n.sum terms).value β < 0) := by
  cases only : ((n.sum terms).atLeast 0).asLiteral with
  | none => simp [roleRows, only]; grind only
  | some l =>
    have := Row.holds_asLiteral (β := β) only
    simp [roleRows, violated, only] at this ⊢; grind only

theorem pieceRows_sound (rows : ∀ row ∈ n.pieceRows (piece, place), row.Holds β) :
    piece.Allows (n.assignmentOf β) ∧ (n.pieceCost (piece, place)).value β = piece.contribution (n.assignmentOf β) := by
  obtain ⟨products, own⟩ := List.forall_mem_append.mp rows
  have sum := value_sum products
  rcases piece with ⟨terms, _ | penalty | _⟩
  · simpa [Piece.Allows, pieceCost, Piece.contribution, roleRows, sum] using own
  · rw [preferred_iff, sum] at own
    simp [Piece.Allows, pieceCost, Piece.contribution]; grind only
  · simpa [Piece.Allows, pieceCost, Piece.contribution] using sum

theorem pieceRows_complete (has : n.hasPiece (piece, place)) (allows : piece.Allows a) :
    ∀ row ∈ n.pieceRows (piece, place), row.Holds (n.valuesOf a) := by
  obtain ⟨has_terms, has_role⟩ := Bool.and_eq_true_iff.mp has
  have products : ∀ row ∈ piece.terms.flatMap n.termRows, row.Holds (n.valuesOf a) :=
    List.forall_mem_flatMap.mpr fun t member => termRows_valuesOf (List.all_eq_true.mp has_terms t member)
  have sum := (value_sum products).trans (sumOf_valuesOf has_terms)
  refine List.forall_mem_append.mpr ⟨products, ?_⟩
  rcases piece with ⟨terms, _ | penalty | _⟩
  · simpa [Piece.Allows, roleRows, sum] using allows
  · cases only : ((n.sum terms).atLeast 0).asLiteral with
    | some => simp [roleRows, only]
    | none =>
      have means : n.meaning (n.ofViolation place) = .violation terms := by simpa [only] using has_role
      rw [preferred_iff, sum]; simp [violated, only, valuesOf, means, Meaning.isTrue]
  · simp [roleRows]

end Numbering

/-- A model's rows and its objective, with all that the rest needs to know of them. -/
structure Encoding (model : Model) (n : Numbering) where
  rows : List Row
  /-- In the model's own sense. -/
  objective : Linear
  complete : ∀ a, model.isSolution a → (∀ row ∈ rows, row.Holds (n.valuesOf a)) ∧
    objective.value (n.valuesOf a) = model.objective a
  sound : ∀ β, (∀ row ∈ rows, row.Holds β) → model.isSolution (n.assignmentOf β) ∧
    objective.value β = model.objective (n.assignmentOf β)

theorem Model.objective_of_places (model : Model) (a : Assignment) :
    model.objective a = (model.pieces.zipIdx.map (·.1.contribution a)).sum := by
  rw [model.objective_eq]; conv => lhs; rw [← List.zipIdx_map_fst 0 model.pieces, List.map_map]
  rfl

/-- Nothing, if the numbering does not fit the model. -/
def encode (model : Model) (n : Numbering) : Option (Encoding model n) :=
  let pieces := model.pieces.zipIdx
  if has : pieces.all n.hasPiece then
    let objective := Linear.sum (pieces.map n.pieceCost)
    have value {β} (rows : ∀ row ∈ pieces.flatMap n.pieceRows, row.Holds β) :
        objective.value β = model.objective (n.assignmentOf β) := by
      rw [Linear.value_sum, model.objective_of_places, List.map_map]
      exact congrArg _ (List.map_congr_left fun piece member =>
        (Numbering.pieceRows_sound (List.forall_mem_flatMap.mp rows piece member)).2)
    some {
      objective
      rows := pieces.flatMap n.pieceRows ++ model.top.toList.map objective.below
      complete := fun a solves => by
        obtain ⟨allows, top⟩ := model.isSolution_iff.mp solves
        have has := List.all_eq_true.mp has
        have rows : ∀ row ∈ pieces.flatMap n.pieceRows, row.Holds (n.valuesOf a) :=
          List.forall_mem_flatMap.mpr fun piece member =>
            Numbering.pieceRows_complete (has piece member) (allows _ (List.fst_mem_of_mem_zipIdx member))
        have same : objective.value (n.valuesOf a) = model.objective a := by
          rw [value rows, model.objective_of_places, model.objective_of_places]
          exact congrArg _ (List.map_congr_left fun piece member => by
            simp only [Piece.contribution, Numbering.sumOf_valuesOf (Bool.and_eq_true_iff.mp (has piece member)).1])
        exact ⟨List.forall_mem_append.mpr ⟨rows, by simpa [same] using top⟩, same⟩
      sound := fun β all => by
        obtain ⟨rows, top⟩ := List.forall_mem_append.mp all
        refine ⟨model.isSolution_iff.mpr ⟨fun piece member => ?_, by simpa [value rows] using top⟩, value rows⟩
        rw [← List.zipIdx_map_fst 0 model.pieces] at member
        obtain ⟨placed, listed, rfl⟩ := List.mem_map.mp member
        exact (Numbering.pieceRows_sound (List.forall_mem_flatMap.mp rows placed listed)).1 }
  else none

namespace Encoding

variable {model : Model} {n : Numbering}

def cost (encoding : Encoding model n) : Linear :=
  if model.goal = .maximise then encoding.objective.negate else encoding.objective

def problem (encoding : Encoding model n) : Problem := ⟨encoding.rows, encoding.cost⟩

theorem value_cost (encoding : Encoding model n) (β : Values) :
    encoding.cost.value β = model.goal.cost (encoding.objective.value β) := by
  unfold cost Goal.cost; split <;> simp

theorem beats_iff (encoding : Encoding model n) (value : Int) : encoding.problem.Beats (model.goal.cost value) ↔
    ∃ a, model.isSolution a ∧ model.goal.prefers (model.objective a) value := by
  simp only [Problem.Beats, problem, value_cost, Goal.prefers_iff]
  constructor
  · exact fun ⟨β, rows, cheap⟩ => ⟨_, (encoding.sound β rows).1, (encoding.sound β rows).2 ▸ cheap⟩
  · exact fun ⟨a, solves, cheap⟩ => ⟨_, (encoding.complete a solves).1, (encoding.complete a solves).2 ▸ cheap⟩

end Encoding
end Putlog
