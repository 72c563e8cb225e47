import Proved.FlatZinc.Predicates.Automaton
import Proved.FlatZinc.Predicates.Multiplication
import Proved.FlatZinc.Powers
import Proved.FlatZinc.Ranges.Range

/-! Whether a constraint may hold, given only a range for each variable. The answer may always be yes, but it must be no
wherever a rule of `model/ranges/` narrows a range, or that step cannot be confirmed. -/
namespace Putlog.Flat

open Range (between only naturals within)

structure Known where
  range : Operand → Range
  areSame : Operand → Operand → Bool

namespace Known

structure Fits (k : Known) (a : Assignment) : Prop where
  has : ∀ x, (k.range x).Has (x.value a)
  same : ∀ {x y}, k.areSame x y → x.value a = y.value a

variable (k : Known) {a : Assignment}

def mayLieIn (x : Operand) (range : Range) : Bool := (k.range x).meets range
def mayEqual (x y : Operand) : Bool := k.mayLieIn x (k.range y)
def mayBeIn (x : Operand) (set : IntSet) : Bool := set.any fun range => k.mayLieIn x (between range.1 range.2)
def mayHave (x : Operand) (truth : Bool) : Bool :=
  k.mayLieIn x (if truth then { lower := some 1 } else { upper := some 0 })
def mayBeAmong (xs : List Operand) (first : Int) (count : Nat) : Bool :=
  xs.all (k.mayLieIn · (between first (first + count - 1)))

def sum (terms : List (Int × Operand)) : Range :=
  terms.foldr (fun term rest => ((k.range term.2).scaled term.1).add rest) (only 0)

def mayCompare (range : Range) (comparison : Comparison) (bound : Int) (truth : Bool) : Bool :=
  let (below, above) := (range.meets { upper := some (bound - 1) }, range.meets { lower := some (bound + 1) })
  match comparison, truth with
  | .atMost, true => range.meets { upper := bound }
  | .atMost, false => above
  | .equal, true | .notEqual, false => range.meets (only bound)
  | .equal, false | .notEqual, true => below || above

def mayBe (truth : Bool) : Condition → Bool
  | .linear terms comparison bound => mayCompare (k.sum terms) comparison bound truth
  | .equal x y => mayCompare (k.sum [(1, x), (-1, y)]) .equal 0 truth
  | .member x set =>
    if truth then k.mayBeIn x set else set.sorted.all fun range =>
      k.mayLieIn x { upper := some (range.1 - 1) } || k.mayLieIn x { lower := some (range.2 + 1) }
  | .clause literals =>
    if truth then literals.any fun literal => k.mayHave literal.1 literal.2
    else literals.all fun literal => k.mayHave literal.1 !literal.2
  | .odd _ => true
  | .absolute x result =>
    !truth || k.mayLieIn result naturals && k.mayLieIn result (within (k.range x).reach) &&
      k.mayLieIn x (within (k.range result).reach)
  | .extremum sign xs result =>
    !truth || xs.any (k.mayEqual result) &&
      xs.all fun x => mayCompare (k.sum [(sign, x), (-sign, result)]) .atMost 0 true
  | .element index xs result =>
    !truth || xs.zipIdx.any fun entry => k.mayLieIn index (only (1 + entry.2)) && k.mayEqual result entry.1
  | .not condition => mayBe (!truth) condition

variable {k}

theorem Fits.mayLieIn (fits : k.Fits a) {x : Operand} {range : Range} (has : range.Has (x.value a)) :
    k.mayLieIn x range := (fits.has x).meets has

theorem Fits.mayEqual (fits : k.Fits a) {x y : Operand} (same : x.value a = y.value a) : k.mayEqual x y :=
  fits.mayLieIn (same ▸ fits.has y)

theorem Fits.mayBeIn (fits : k.Fits a) {x : Operand} {set : IntSet} (has : set.Has (x.value a)) : k.mayBeIn x set :=
  let ⟨range, member, within⟩ := has
  List.any_eq_true.mpr ⟨range, member, fits.mayLieIn (by simpa)⟩

theorem Fits.mayHave (fits : k.Fits a) {x : Operand} {truth : Bool} (has : 1 ≤ x.value a ↔ truth) : k.mayHave x truth :=
  fits.mayLieIn (by cases truth <;> simp_all; omega)

theorem Fits.mayBeAmong (fits : k.Fits a) {xs : List Operand} {first} {count : Nat}
    (inside : ∀ x ∈ xs, first ≤ x.value a ∧ x.value a < first + count) : k.mayBeAmong xs first count :=
  List.all_eq_true.mpr fun x member => fits.mayLieIn (by have := inside x member; simp; omega)

theorem Fits.sum (fits : k.Fits a) (terms) : (k.sum terms).Has (weightedSum terms a) := by
  induction terms with
  | nil => simp [Known.sum, weightedSum]
  | cons term _ ih => exact ((fits.has term.2).scaled term.1).add ih

theorem mayCompare_of {range : Range} {comparison : Comparison} {x bound} {truth : Bool} (has : range.Has x)
    (holds : comparison.Holds x bound ↔ truth) : mayCompare range comparison bound truth := by
  have apart (other : x ≠ bound) :
      (range.meets { upper := some (bound - 1) } || range.meets { lower := some (bound + 1) }) = true :=
    Bool.or_eq_true_iff.mpr ((Int.lt_or_gt_of_ne other).imp (fun _ => has.meets (by simp; omega))
      fun _ => has.meets (by simp; omega))
  cases comparison <;> cases truth <;> simp [Comparison.Holds] at holds <;>
    first | exact apart holds | exact has.meets (by simp; omega)

theorem Fits.mayBe (fits : k.Fits a) {condition : Condition} {truth : Bool} (holds : condition.Holds a ↔ truth) :
    k.mayBe truth condition := by
  induction condition generalizing truth with
  | linear => exact mayCompare_of (fits.sum _) holds
  | equal =>
    exact mayCompare_of (fits.sum _) (by rw [← holds]; simp [Comparison.Holds, Condition.Holds, weightedSum]; omega)
  | member x set =>
    cases truth
    · refine List.all_eq_true.mpr fun range member => Bool.or_eq_true_iff.mpr ?_
      have : ¬(range.1 ≤ x.value a ∧ x.value a ≤ range.2) := fun within =>
        nomatch holds.mp (IntSet.has_sorted.mp ⟨range, member, within⟩)
      exact (Int.lt_or_le (x.value a) range.1).imp (fun _ => fits.mayLieIn (by simp; omega))
        fun _ => fits.mayLieIn (by simp; omega)
    · exact fits.mayBeIn (holds.mpr rfl)
  | clause literals =>
    cases truth
    · refine List.all_eq_true.mpr fun literal member => fits.mayHave ?_
      have : ¬(1 ≤ literal.1.value a ↔ literal.2) := fun has => nomatch holds.mp ⟨literal, member, has⟩
      grind only
    · let ⟨literal, member, has⟩ := holds.mpr rfl
      exact List.any_eq_true.mpr ⟨literal, member, fits.mayHave has⟩
  | odd => rfl
  | absolute x result =>
    cases truth <;> simp [Known.mayBe, Condition.Holds] at holds ⊢
    exact ⟨⟨fits.mayLieIn (by simp [holds]), fits.mayLieIn ((fits.has x).smaller (by omega))⟩,
      fits.mayLieIn ((fits.has result).smaller (by omega))⟩
  | extremum sign xs result =>
    cases truth <;> simp [Known.mayBe, Condition.Holds, valuesOf] at holds ⊢
    exact ⟨holds.1.imp fun _ found => ⟨found.1, fits.mayEqual found.2.symm⟩, fun x member => mayCompare_of (fits.sum _)
      (by have := holds.2 x member; simp [Comparison.Holds, weightedSum, Int.neg_mul]; omega)⟩
  | element index xs result =>
    cases truth
    · rfl
    obtain ⟨place, same, found⟩ := itemAt_eq_some.mp (holds.mpr rfl)
    obtain ⟨x, found, equal⟩ := Option.map_eq_some_iff.mp (List.getElem?_map ▸ found)
    exact List.any_eq_true.mpr ⟨(x, place), List.mem_zipIdx_iff_getElem?.mpr found,
      Bool.and_eq_true_iff.mpr ⟨fits.mayLieIn (by simpa), fits.mayEqual equal.symm⟩⟩
  | not _ ih => exact ih (by cases truth <;> simp_all [Condition.Holds])

end Known
end Putlog.Flat
