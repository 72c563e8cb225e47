import Proved.Rules.Row
import Proved.Rules.Store

/-!
Unit propagation over given rows. A literal is true if its *stamp* is the present time, so to start afresh takes one
tick of the clock, however many variables there are.
-/
namespace Putlog

/-- The stamps, by literal, between two propagations. -/
structure Clock where
  stamps : Array Nat := #[]
  now : Nat := 0
  none_later : ∀ l, stamps.getD l 0 ≤ now := by simp

namespace Propagation

/-- The weights of the literals that are not false, added to `start`. -/
def available (stamps : Array Nat) (now start : Nat) : Terms → Nat
  | .nil => start
  | .cons c l rest => available stamps now (if stamps.getD (opposite l) 0 = now then start else start + c) rest

/-- Makes true each literal that is not false and weighs more than the slack. -/
def force (stamps : Array Nat) (now slack : Nat) : Terms → Array Nat
  | .nil => stamps
  | .cons c l rest =>
    force (if slack < c ∧ stamps.getD (opposite l) 0 ≠ now then store stamps l now 0 else stamps) now slack rest

structure Outcome where
  isConflict : Bool
  /-- The slack of all the rows. Once it stays the same, more sweeps find nothing. -/
  slack : Nat
  stamps : Array Nat

/-- Visits `row`, and then the hinted rows from the place `next` on. -/
@[specialize] def sweep (rowOf : Nat → Row) (hints : Array Nat) (now : Nat) (row : Row) (next slack : Nat)
    (stamps : Array Nat) : Outcome :=
  let reach := available stamps now 0 row.terms
  if reach < row.degree then ⟨true, slack, stamps⟩ else
  let stamps := force stamps now (reach - row.degree) row.terms
  if h : next < hints.size then sweep rowOf hints now (rowOf hints[next]) (next + 1) (slack + reach) stamps
  else ⟨false, slack + reach, stamps⟩

@[specialize] def sweepAgain (rowOf : Nat → Row) (hints : Array Nat) (now : Nat) (first : Row) (slack : Nat)
    (stamps : Array Nat) : Outcome :=
  let outcome := sweep rowOf hints now first 0 0 stamps
  if ¬outcome.isConflict ∧ outcome.slack < slack then sweepAgain rowOf hints now first outcome.slack outcome.stamps
  else outcome
termination_by slack
decreasing_by exact ‹_ ∧ _›.2

@[inline] def run (rowOf : Nat → Row) (hints : Array Nat) (now : Nat) (first : Row) (stamps : Array Nat) : Outcome :=
  let outcome := sweep rowOf hints now first 0 0 stamps
  if outcome.isConflict then outcome else sweepAgain rowOf hints now first outcome.slack outcome.stamps

variable {β : Values} {stamps : Array Nat} {rowOf : Nat → Row} {hints : Array Nat} {now : Nat} {first : Row}

def NoneLater (stamps : Array Nat) (now : Nat) : Prop := ∀ l, stamps.getD l 0 ≤ now

theorem NoneLater.force (h : NoneLater stamps now) (slack : Nat) (terms : Terms) :
    NoneLater (force stamps now slack terms) now := by
  fun_induction Propagation.force stamps now slack terms with
  | case1 => exact h
  | case2 _ _ _ _ ih => exact ih fun k => by have := h k; split <;> grind only [getD_store]

theorem NoneLater.sweep (h : NoneLater stamps now) (next slack : Nat) :
    NoneLater (sweep rowOf hints now first next slack stamps).stamps now := by
  fun_induction Propagation.sweep rowOf hints now first next slack stamps <;> grind only [NoneLater.force]

theorem NoneLater.run (h : NoneLater stamps now) : NoneLater (run rowOf hints now first stamps).stamps now := by
  have again (slack stamps) (h : NoneLater stamps now) :
      NoneLater (sweepAgain rowOf hints now first slack stamps).stamps now := by
    fun_induction sweepAgain rowOf hints now first slack stamps <;> grind only [NoneLater.sweep]
  grind only [Propagation.run, NoneLater.sweep]

/-- Whatever is stamped as true, is. -/
def Agrees (β : Values) (stamps : Array Nat) (now : Nat) : Prop := ∀ l, stamps.getD l 0 = now → β.makesTrue l

theorem available_start (start : Nat) (terms : Terms) :
    available stamps now start terms = start + available stamps now 0 terms := by
  induction terms generalizing start with
  | nil => rfl
  | cons c l rest ih => have := ih (start + c); have := ih (0 + c); grind only [available]

theorem available_cons (c l : Nat) (rest : Terms) : available stamps now 0 (.cons c l rest) =
    (if stamps.getD (opposite l) 0 = now then 0 else c) + available stamps now 0 rest := by
  rw [available, available_start, Nat.zero_add]

theorem Agrees.sum_le (agrees : Agrees β stamps now) (terms : Terms) : terms.sum β ≤ available stamps now 0 terms := by
  induction terms with
  | nil => exact Nat.zero_le _
  | cons c l rest =>
    have := agrees (opposite l)
    grind only [available_cons, Terms.sum, Values.makesTrue_opposite]

theorem available_store (l : Nat) (terms : Terms) :
    available (store stamps l now 0) now 0 terms ≤ available stamps now 0 terms := by
  induction terms with
  | nil => exact Nat.le_refl _
  | cons => grind only [available_cons, getD_store]

theorem Agrees.force (agrees : Agrees β stamps now) (slack : Nat) (terms : Terms)
    (enough : available stamps now 0 terms ≤ terms.sum β + slack) : Agrees β (force stamps now slack terms) now := by
  induction terms generalizing stamps with
  | nil => exact agrees
  | cons c l rest ih =>
    have rest_le := agrees.sum_le rest
    have if_false := agrees (opposite l)
    have shrinks := available_store (stamps := stamps) (now := now) l rest
    rw [available_cons, Terms.sum] at enough
    rw [Values.makesTrue_opposite] at if_false
    rw [Propagation.force]
    split
    · have : β.makesTrue l := by grind only
      exact ih (fun k => by have := agrees k; grind only [getD_store]) (by grind only)
    · exact ih agrees (by grind only)

theorem Agrees.sweep (agrees : Agrees β stamps now) (all : ∀ hint, (rowOf hint).Holds β) (holds : first.Holds β)
    (next slack : Nat) :
    let outcome := sweep rowOf hints now first next slack stamps
    ¬outcome.isConflict ∧ Agrees β outcome.stamps now := by
  have step {stamps} (agrees : Agrees β stamps now) {row : Row} (holds : row.Holds β) :=
    And.intro (Nat.le_trans holds (agrees.sum_le row.terms))
      (agrees.force (available stamps now 0 row.terms - row.degree) row.terms (by unfold Row.Holds at holds; omega))
  fun_induction Propagation.sweep rowOf hints now first next slack stamps with
  | case1 => exact absurd (step agrees holds).1 (Nat.not_le.mpr ‹_›)
  | case2 _ _ _ _ _ _ _ _ ih => exact ih (step agrees holds).2 (all _)
  | case3 => exact ⟨by simp, (step agrees holds).2⟩

theorem Agrees.run (agrees : Agrees β stamps now) (all : ∀ hint, (rowOf hint).Holds β) (holds : first.Holds β) :
    ¬(run rowOf hints now first stamps).isConflict := by
  have again (slack stamps) (agrees : Agrees β stamps now) :
      ¬(sweepAgain rowOf hints now first slack stamps).isConflict := by
    fun_induction sweepAgain rowOf hints now first slack stamps with
    | case1 _ _ _ _ ih => exact ih (agrees.sweep all holds 0 0).2
    | case2 => exact (agrees.sweep all holds 0 0).1
  have once := agrees.sweep (hints := hints) all holds 0 0
  simp only [Propagation.run, once.1]
  exact again _ _ once.2

end Propagation

/-- Succeeds if `first` and the hinted rows propagate to a conflict. -/
@[inline] def Clock.findConflict (clock : Clock) (rowOf : Nat → Row) (first : Row) (hints : Array Nat) : Option Clock :=
  let ⟨stamps, now, none_later⟩ := clock
  let outcome := Propagation.run rowOf hints (now + 1) first stamps
  if outcome.isConflict then
    some ⟨outcome.stamps, now + 1, Propagation.NoneLater.run fun l => Nat.le_succ_of_le (none_later l)⟩
  else none

theorem Clock.findConflict_sound {clock later : Clock} {rowOf : Nat → Row} {first : Row} {hints : Array Nat}
    {β : Values} (found : clock.findConflict rowOf first hints = some later) (all : ∀ hint, (rowOf hint).Holds β) :
    ¬first.Holds β := fun holds => by
  have agrees : Propagation.Agrees β clock.stamps (clock.now + 1) := fun l _ => by have := clock.none_later l; omega
  simp [findConflict, agrees.run all holds] at found

end Putlog
