import Proved.Rules.Redundance

/-!
Breaking symmetries by dominance. Of all the solutions that are cheap enough, take one whose *rank*, a weighted sum, is
least. If a symmetry would lower the rank of any solution that breaks some row, that solution keeps the row. All the
rows
under one rank are therefore added in one step.
-/
namespace Putlog

structure Breaking where
  id : Nat
  claim : Row
  symmetry : Witness

namespace Database

/-- The database must be indexed. -/
def dominates (db : Database) (numbers : Std.HashMap Row Nat) (rank : Terms) (breaking : Breaking) : Bool :=
  let ω := breaking.symmetry.substitution
  breaking.claim.negation.implies ((rank.decrease ω).atLeast 1) &&
    ((db.objective.terms.decrease ω).atLeast 0).degree == 0 &&
    (db.rowsWith breaking.symmetry.keys).all fun id => db.has numbers ((db.row id).substitute ω)

def putBreakings (db : Database) (breakings : List Breaking) : Database :=
  breakings.foldl (fun db breaking => db.put breaking.id breaking.claim) db

variable {db : Database} {bound : Int} {breakings : List Breaking}

theorem beats_putBreakings {β : Values} (all : AllHold db.rows β) (cheap : db.objective.value β < bound)
    (kept : ∀ breaking ∈ breakings, breaking.claim.Holds β) : (db.putBreakings breakings).Beats bound := by
  induction breakings generalizing db with
  | nil => exact ⟨β, all, cheap⟩
  | cons first rest ih =>
    rw [List.forall_mem_cons] at kept
    exact ih (allHold_put all first.id kept.1) cheap kept.2

theorem dominates_sound {numbers : Std.HashMap Row Nat} {rank : Terms}
    (checked : breakings.all (db.dominates numbers rank)) (complete : db.rows.size ≤ db.indexed)
    (beats : db.Beats bound) : (db.putBreakings breakings).Beats bound := by
  obtain ⟨β, all, cheap⟩ := beats
  induction ranked : rank.sum β using Nat.strongRecOn generalizing β with | _ n lower
  by_cases kept : ∀ breaking ∈ breakings, breaking.claim.Holds β
  · exact beats_putBreakings all cheap kept
  obtain ⟨breaking, member, broken⟩ : ∃ breaking ∈ breakings, ¬breaking.claim.Holds β := by simpa using kept
  have own := List.all_eq_true.mp checked breaking member
  simp only [dominates, Bool.and_eq_true, List.all_eq_true, beq_iff_eq] at own
  have falls := (Row.holds_negation.mpr broken).implies own.1.1
  have saves := Row.holds_of_degree_zero (β := β) own.1.2
  rw [Linear.holds_atLeast, Terms.value_decrease] at falls saves
  refine lower _ (by omega) (β.after breaking.symmetry.substitution)
    (allHold_after complete all fun id member => holds_of_has (own.2 id member) all) ?_ rfl
  simp only [Linear.value] at *; omega

end Database
end Putlog
