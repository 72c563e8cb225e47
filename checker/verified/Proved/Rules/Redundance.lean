import Std.Data.HashSet
import Proved.Rules.Substitution

/-!
Rows that do not follow, but may be added because a *witness* turns any solution that breaks them into one that is as
good and does not.
-/
namespace Putlog

abbrev Witness := Std.HashMap Nat Image

@[inline] def Witness.substitution (witness : Witness) : Substitution := (witness[·]?)

/-- What a witness must be shown to keep. -/
inductive Obligation where
  | claim
  | objective
  | row (id : Nat)
  deriving BEq, Hashable

abbrev Subproofs := Std.HashMap Obligation (List Inference)

/-- Runs the check on each item, for as long as it succeeds. -/
@[specialize] def checkEach (check : α → Clock → Option Clock) (clock : Clock) : List α → Option Clock
  | [] => some clock
  | item :: rest => (check item clock).bind (checkEach check · rest)

theorem checkEach_sound {check : α → Clock → Option Clock} {clock later : Clock} {items : List α}
    (checked : checkEach check clock items = some later) : ∀ item ∈ items, ∃ c d, check item c = some d := by
  induction items generalizing clock with
  | nil => simp
  | cons item rest ih =>
    obtain ⟨_, first, others⟩ := Option.bind_eq_some_iff.mp checked
    exact List.forall_mem_cons.mpr ⟨⟨_, _, first⟩, ih others⟩

namespace Database

/-- The rows that may have one of the variables, each once. -/
def rowsWith (db : Database) (variables : List Nat) : List Nat :=
  (Std.HashSet.ofList (variables.flatMap (db.occurrences.getD · []))).toList

/-- Shows the goal from the rows and an assumption. Without a subproof it tries the row `source`, the assumption, and
propagation on the rows that share a variable with the goal. -/
def prove (db : Database) (assumption goal : Row) (source : Nat) (subproof : Option (List Inference)) (clock : Clock) :
    Option Clock :=
  if goal.degree = 0 then some clock else
  match subproof with
  | some subproof => refute db.rows ((#[].push assumption).push goal.negation) clock subproof
  | none =>
    if (db.row source).implies goal || assumption.implies goal then some clock else
    let hints := (1 :: (db.rowsWith goal.terms.variables).map (2 * ·)).toArray
    propagateToConflict db.rows (#[].push assumption) goal.negation hints clock

/-- The database must be indexed. -/
def isRedundant (db : Database) (claim : Row) (witness : Witness) (subproofs : Subproofs) (clock : Clock) :
    Option Clock := do
  let ω := witness.substitution
  let negation := claim.negation
  let clock ← db.prove negation (claim.substitute ω) 0 subproofs[Obligation.claim]? clock
  let saving := if witness.isEmpty then .ofConstant 0 else db.objective.terms.decrease ω
  let clock ← db.prove negation (saving.atLeast 0) 0 subproofs[Obligation.objective]? clock
  checkEach (fun id => db.prove negation ((db.row id).substitute ω) id subproofs[Obligation.row id]?) clock
    (db.rowsWith witness.keys)

/-- The two rows give a fresh variable a meaning: one holds if it is false, the other if it is true, and whatever the
other variables are, one of its values satisfies both. -/
def isDefinition (db : Database) : Row → Row → Bool
  | ⟨.cons c l ifTrue, d⟩, ⟨.cons e k ifFalse, f⟩ =>
    l = k + 1 && k % 2 = 0 && d ≤ c && f ≤ e && ifTrue.widthFrom (ifFalse.widthFrom db.width) ≤ k / 2 &&
      (Row.negation ⟨ifFalse, f⟩).implies ⟨ifTrue, d⟩
  | _, _ => false

variable {db : Database} {β : Values} {clock later : Clock} {bound : Int}

theorem prove_sound {assumption goal : Row} {source : Nat} {subproof : Option (List Inference)}
    (proved : db.prove assumption goal source subproof clock = some later) (all : AllHold db.rows β)
    (assumed : assumption.Holds β) : goal.Holds β := by
  have own := AllHold.empty.push assumed
  unfold prove at proved
  split at proved
  · exact Row.holds_of_degree_zero ‹_›
  split at proved
  · exact Classical.byContradiction fun fails => refute_sound proved all (own.push (Row.holds_negation.mpr fails))
  split at proved
  · exact (Bool.or_eq_true_iff.mp ‹_›).elim (all source).implies assumed.implies
  · exact holds_of_conflict proved all own

/-- A witness can break only the rows that have its variables. -/
theorem allHold_after {witness : Witness} (complete : db.rows.size ≤ db.indexed) (all : AllHold db.rows β)
    (touched : ∀ id ∈ db.rowsWith witness.keys, ((db.row id).substitute witness.substitution).Holds β) :
    AllHold db.rows (β.after witness.substitution) := fun id => by
  by_cases member : id ∈ db.rowsWith witness.keys
  · exact Row.holds_substitute.mp (touched id member)
  · have same : (db.row id).terms.sum (β.after witness.substitution) = (db.row id).terms.sum β :=
      Terms.sum_congr fun v mentioned => by
        have listed := mem_occurrences complete mentioned
        have : v ∉ witness := fun mapped => member (by
          simp only [rowsWith, Std.HashSet.mem_toList, Std.HashSet.mem_ofList, List.contains_iff_mem, List.mem_flatMap]
          exact ⟨v, Std.HashMap.mem_keys.mpr mapped, listed⟩)
        simp [Values.after, Witness.substitution, this]
    exact Nat.le_trans (all id) (Nat.le_of_eq same.symm)

theorem isRedundant_sound {claim : Row} {witness : Witness} {subproofs : Subproofs}
    (checked : db.isRedundant claim witness subproofs clock = some later) (complete : db.rows.size ≤ db.indexed)
    (beats : db.Beats bound) : ∃ β, AllHold db.rows β ∧ claim.Holds β ∧ db.objective.value β < bound := by
  obtain ⟨β, all, cheap⟩ := beats
  by_cases holds : claim.Holds β
  · exact ⟨β, all, holds, cheap⟩
  have assumed := Row.holds_negation.mpr holds
  obtain ⟨_, own, checked⟩ := Option.bind_eq_some_iff.mp checked
  obtain ⟨_, saving, rows⟩ := Option.bind_eq_some_iff.mp checked
  refine ⟨β.after witness.substitution, allHold_after complete all fun id member => ?_,
    Row.holds_substitute.mp (prove_sound own all assumed), ?_⟩
  · obtain ⟨_, _, proved⟩ := checkEach_sound rows id member
    exact prove_sound proved all assumed
  · have saves := Linear.holds_atLeast.mp (prove_sound saving all assumed)
    split at saves
    · have : β.after witness.substitution = β := funext fun v => by
        simp [Values.after, Witness.substitution, Std.HashMap.getElem?_of_isEmpty ‹_›]
      rwa [this]
    · rw [Terms.value_decrease] at saves
      simp only [Linear.value] at *; omega

theorem isDefinition_sound {first second : Row} (checked : db.isDefinition first second) (beats : db.Beats bound) :
    ∃ β, AllHold db.rows β ∧ first.Holds β ∧ second.Holds β ∧ db.objective.value β < bound := by
  obtain ⟨β, all, cheap⟩ := beats
  unfold isDefinition at checked
  split at checked
  case h_2 => contradiction
  rename_i c l ifTrue d e k ifFalse f
  simp only [Bool.and_eq_true, decide_eq_true_eq] at checked
  obtain ⟨⟨⟨⟨⟨rfl, even⟩, _⟩, _⟩, fresh⟩, implied⟩ := checked
  have outer := ifTrue.le_widthFrom (ifFalse.widthFrom db.width)
  have inner := ifFalse.le_widthFrom db.width
  let γ : Values := fun v => if v = k / 2 then decide (ifFalse.sum β < f) else β v
  have same (terms : Terms) (old : ∀ v ∈ terms.variables, v < k / 2) : terms.sum γ = terms.sum β :=
    Terms.sum_congr fun v member => if_neg (Nat.ne_of_lt (old v member))
  have positive : γ.makesTrue k = decide (ifFalse.sum β < f) := by simp [Values.makesTrue, γ, even]
  have negative : γ.makesTrue (k + 1) = !γ.makesTrue k := by simpa [opposite, even] using γ.makesTrue_opposite k
  have meaning : ifFalse.sum β < f → d ≤ ifTrue.sum β := fun short =>
    Row.Holds.implies (β := β) (Row.holds_negation.mpr (Nat.not_le.mpr short)) implied
  refine ⟨γ, fun id => ?_, ?_, ?_, ?_⟩
  · rw [Row.Holds, same _ fun v member => by have := db.rows_within id v member; omega]; exact all id
  · simp only [Row.Holds, Terms.sum, same ifTrue (by grind only)]; grind only
  · simp only [Row.Holds, Terms.sum, same ifFalse (by grind only)]; grind only
  · rw [Linear.value, same _ fun v member => by have := db.objective_within v member; omega]; exact cheap

end Database
end Putlog
