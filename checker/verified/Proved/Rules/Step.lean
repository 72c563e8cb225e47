import Proved.Rules.Symmetry

/-!
The steps of a proof, and two checks of each.

Checking *forwards* shows that if the rows before a step had a solution below some cost, so have those after it. That is
all that a refutation needs, and deleting a row is then free. A reduced program must also have no solutions that the
original lacks. Checking *backwards* shows that, on a database of its own, the *core*.
-/
namespace Putlog

/-- `id` is the number that a new row gets. -/
inductive Step where
  | infer (id : Nat) (inference : Inference)
  | byContradiction (id : Nat) (claim : Row) (subproof : List Inference)
  | define (id : Nat) (first second : Row) (fresh : Nat)
  | redundant (id : Nat) (claim : Row) (witness : Witness) (subproofs : Subproofs)
  | breakSymmetries (rank : Terms) (breakings : List Breaking)
  /-- From here on, only solutions below this cost matter. -/
  | improve (id : Nat) (cost : Int)
  | changeObjective (difference : Linear)
  | delete (ids : List Nat)
  | deleteRange (first count : Nat)
  | keep (ids : List Nat)
  | deleteFromCore (id : Nat) (witness : Witness) (subproofs : Subproofs)
  deriving Inhabited

structure State where
  db : Database
  clock : Clock := {}

/-- The cost that solutions are to beat. Without one, a proof is about every cost at once. -/
abbrev Target := Option Int

def Target.Allows (target : Target) (bound : Int) : Prop := ∀ cost, target = some cost → bound ≤ cost

namespace State

def addRedundant (id : Nat) (claim : Row) (witness : Witness) (subproofs : Subproofs) : State → Option State
  | ⟨db, clock⟩ =>
    let db := db.indexAll
    (db.isRedundant claim witness subproofs clock).map (⟨db.put id claim, ·⟩)

/-- Replaces the objective, if `saving` is never negative. -/
def changeObjective (objective saving : Linear) : State → Option State
  | ⟨db, clock⟩ =>
    let db := db.indexAll
    (db.prove .trivial (saving.atLeast 0) 0 none clock).map (⟨db.setObjective objective, ·⟩)

def deleteRange (db : Database) (first : Nat) : Nat → Database
  | 0 => db
  | count + 1 => if first < db.rows.size then deleteRange (db.put first .trivial) (first + 1) count else db

def delete (db : Database) : List Nat → Database
  | [] => db
  | id :: rest => delete (deleteRange db id 1) rest

def forwards (target : Target) : State → Step → Option State
  | ⟨db, clock⟩, .infer id inference =>
    (inference.check db.rows #[] clock).map fun (row, clock) => ⟨db.put id row, clock⟩
  | ⟨db, clock⟩, .byContradiction id claim subproof =>
    (refute db.rows (#[].push claim.negation) clock subproof).map (⟨db.put id claim, ·⟩)
  | ⟨db, clock⟩, .define id first second fresh =>
    if db.isDefinition first second then some ⟨(db.put id first).put (id + 1) second, clock⟩
    else (addRedundant id first {(fresh, .constant false)} {} ⟨db, clock⟩).bind
      (addRedundant (id + 1) second {(fresh, .constant true)} {})
  | state, .redundant id claim witness subproofs => state.addRedundant id claim witness subproofs
  | ⟨db, clock⟩, .breakSymmetries rank breakings =>
    let db := db.indexAll
    if breakings.all (db.dominates db.numbers rank) then some ⟨db.putBreakings breakings, clock⟩ else none
  | ⟨db, clock⟩, .improve id cost =>
    let row := db.objective.below cost
    if target.any (· ≤ cost) then some ⟨db.put id row, clock⟩ else none
  | state, .changeObjective difference => state.changeObjective (state.db.objective.add difference) difference.negate
  | ⟨db, clock⟩, .delete ids => some ⟨delete db ids, clock⟩
  | ⟨db, clock⟩, .deleteRange first count => some ⟨deleteRange db first count, clock⟩
  | state, .keep _ => some state
  | ⟨db, clock⟩, .deleteFromCore id _ _ => some ⟨deleteRange db id 1, clock⟩

/-- Copies rows to the core, in which they replace none. -/
def keep (all core : Database) : List Nat → Database
  | [] => core
  | id :: rest =>
    keep all (if (core.row id).degree = 0 ∧ id < all.rows.size then core.put id (all.row id) else core) rest

def backwards (all : Database) : State → Step → Option State
  | ⟨core, clock⟩, .keep ids => some ⟨keep all core ids, clock⟩
  | ⟨core, clock⟩, .deleteFromCore id witness subproofs =>
    if core.rows.size ≤ id then none else
    let row := core.row id
    let core := (core.put id .trivial).indexAll
    (core.isRedundant row witness subproofs clock).map (⟨core, ·⟩)
  | state, .changeObjective difference => state.changeObjective (state.db.objective.add difference) difference
  | state, _ => some state

variable {state next : State} {db : Database} {bound : Int}

theorem addRedundant_sound {id : Nat} {claim : Row} {witness : Witness} {subproofs : Subproofs}
    (added : state.addRedundant id claim witness subproofs = some next) (beats : state.db.Beats bound) :
    next.db.Beats bound := by
  obtain ⟨_, checked, rfl⟩ := Option.map_eq_some_iff.mp added
  obtain ⟨β, all, holds, cheap⟩ :=
    Database.isRedundant_sound checked state.db.indexAll_spec.2.2 (Database.beats_indexAll.mpr beats)
  exact ⟨β, Database.allHold_put all id holds, cheap⟩

theorem changeObjective_spec {objective saving : Linear}
    (changed : state.changeObjective objective saving = some next) :
    next.db.rows = state.db.rows ∧ next.db.objective = objective ∧
      ∀ β, AllHold state.db.rows β → 0 ≤ saving.value β := by
  obtain ⟨_, proved, rfl⟩ := Option.map_eq_some_iff.mp changed
  have same := state.db.indexAll_spec.1
  exact ⟨same, rfl, fun β all => Linear.holds_atLeast.mp (Database.prove_sound proved (same ▸ all) Row.holds_trivial)⟩

theorem beats_deleteRange (beats : db.Beats bound) (first count : Nat) : (deleteRange db first count).Beats bound := by
  fun_induction deleteRange db first count with
  | case1 | case3 => exact beats
  | case2 _ _ _ _ ih => exact ih (beats.put _ fun _ _ _ => Row.holds_trivial)

theorem beats_delete (beats : db.Beats bound) (ids : List Nat) : (delete db ids).Beats bound := by
  fun_induction delete db ids <;> grind only [beats_deleteRange]

theorem forwards_sound {target : Target} {step : Step} (checked : forwards target state step = some next)
    (allowed : target.Allows bound) (beats : state.db.Beats bound) : next.db.Beats bound := by
  obtain ⟨db, clock⟩ := state
  cases step with simp only [forwards] at checked
  | infer id inference =>
    obtain ⟨_, inferred, rfl⟩ := Option.map_eq_some_iff.mp checked
    exact beats.put id fun _ all _ => Inference.check_sound inferred all .empty
  | byContradiction id claim subproof =>
    obtain ⟨_, refuted, rfl⟩ := Option.map_eq_some_iff.mp checked
    exact beats.put id fun _ all _ => Classical.byContradiction fun fails =>
      refute_sound refuted all (AllHold.empty.push (Row.holds_negation.mpr fails))
  | define id first second fresh =>
    split at checked
    · cases checked
      obtain ⟨β, all, one, other, cheap⟩ := Database.isDefinition_sound ‹_› beats
      exact ⟨β, Database.allHold_put (Database.allHold_put all _ one) _ other, cheap⟩
    · obtain ⟨_, one, other⟩ := Option.bind_eq_some_iff.mp checked
      exact addRedundant_sound other (addRedundant_sound one beats)
  | redundant => exact addRedundant_sound checked beats
  | breakSymmetries =>
    split at checked <;> cases checked
    exact Database.dominates_sound ‹_› db.indexAll_spec.2.2 (Database.beats_indexAll.mpr beats)
  | improve id cost =>
    split at checked <;> cases checked
    obtain ⟨wanted, is_target, no_more⟩ := (Option.any_eq_true _ _).mp ‹_›
    have := allowed wanted is_target
    exact beats.put id fun _ _ _ => Linear.holds_below.mpr (by simp only [decide_eq_true_eq] at *; omega)
  | changeObjective difference =>
    obtain ⟨rows, objective, saves⟩ := changeObjective_spec checked
    obtain ⟨β, all, cheap⟩ := beats
    have := saves β all
    exact ⟨β, rows ▸ all, by simp only [objective, Linear.value_add, Linear.value_negate] at *; omega⟩
  | delete => cases checked; exact beats_delete beats _
  | deleteRange | deleteFromCore => cases checked; exact beats_deleteRange beats _ _
  | keep => cases checked; exact beats

/-- The rows before a change hold if those after it do, and the one that it replaced. -/
theorem allHold_of_put {β : Values} {id : Nat} {row : Row} (all : AllHold (db.put id row).rows β)
    (replaced : (db.row id).Holds β) : AllHold db.rows β := fun other => by
  have : ((db.put id row).row other).Holds β := all other
  rw [Database.row_put] at this
  split at this
  · subst_vars; exact replaced
  · exact this

theorem beats_of_keep {all : Database} {ids : List Nat} (beats : (keep all db ids).Beats bound) : db.Beats bound := by
  induction ids generalizing db with
  | nil => exact beats
  | cons id rest ih =>
    have before := ih beats
    split at before
    · rename_i free
      obtain ⟨β, each, cheap⟩ := before
      exact ⟨β, allHold_of_put each (Row.holds_of_degree_zero free.1), cheap⟩
    · exact before

theorem backwards_sound {step : Step} (checked : backwards db state step = some next) (beats : next.db.Beats bound) :
    state.db.Beats bound := by
  obtain ⟨core, clock⟩ := state
  cases step with simp only [backwards] at checked
  | keep => cases checked; exact beats_of_keep beats
  | deleteFromCore id =>
    split at checked
    · contradiction
    obtain ⟨_, redundant, rfl⟩ := Option.map_eq_some_iff.mp checked
    have spec := (core.put id .trivial).indexAll_spec
    obtain ⟨β, all, holds, cheap⟩ := Database.isRedundant_sound redundant spec.2.2 beats
    exact ⟨β, allHold_of_put (spec.1 ▸ all) holds, by rwa [spec.2.1] at cheap⟩
  | changeObjective difference =>
    obtain ⟨rows, objective, saves⟩ := changeObjective_spec checked
    obtain ⟨β, all, cheap⟩ := beats
    have := saves β (rows ▸ all)
    exact ⟨β, rows ▸ all, by simp only [objective, Linear.value_add] at *; omega⟩
  | _ => cases checked; exact beats

end State

/-- The row is a contradiction, or says that no solution beats the target. -/
def Database.isRefutedBy (db : Database) (target : Target) (id : Nat) : Bool :=
  (db.row id).isContradiction || target.any fun cost => (db.row id).implies (db.objective.atLeast cost)

theorem Database.isRefutedBy_sound {db : Database} {target : Target} {id : Nat} {bound : Int}
    (refuted : db.isRefutedBy target id) (allowed : target.Allows bound) : ¬db.Beats bound := fun ⟨β, all, cheap⟩ => by
  rcases Bool.or_eq_true_iff.mp refuted with contradiction | bounded
  · exact Row.not_holds contradiction (all id)
  · obtain ⟨cost, is_target, implied⟩ := (Option.any_eq_true _ _).mp bounded
    have := Linear.holds_atLeast.mp ((all id).implies implied)
    have := allowed cost is_target
    omega

end Putlog
