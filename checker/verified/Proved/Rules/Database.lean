import Proved.Rules.Inference

/-! The live rows of a proof, by their numbers, and its objective, which is minimised. -/
namespace Putlog

/-- Rows and an objective, apart from any proof. -/
structure Problem where
  rows : List Row
  objective : Linear

/-- Some solution costs less than `bound`. This is what every rule of a proof preserves. -/
def Problem.Beats (problem : Problem) (bound : Int) : Prop :=
  ∃ β, (∀ row ∈ problem.rows, row.Holds β) ∧ problem.objective.value β < bound

structure Database where
  rows : Array Row
  objective : Linear
  /-- Variables from this one on are fresh. -/
  width : Nat
  /-- For each variable, the rows that may have it, of those below `indexed`. Most proofs never need this. -/
  occurrences : Array (List Nat)
  indexed : Nat
  rows_within : ∀ id, ∀ v ∈ (rows.getD id .trivial).terms.variables, v < width
  objective_within : ∀ v ∈ objective.terms.variables, v < width
  all_listed : ∀ id < indexed, ∀ v ∈ (rows.getD id .trivial).terms.variables, id ∈ occurrences.getD v []

def listUnder (occurrences : Array (List Nat)) (id : Nat) : Terms → Array (List Nat)
  | .nil => occurrences
  | .cons _ l rest =>
    let others := occurrences.getD (l / 2) []
    listUnder (store occurrences (l / 2) (id :: others) []) id rest

theorem mem_listUnder (occurrences : Array (List Nat)) (id other v : Nat) (terms : Terms) :
    other ∈ (listUnder occurrences id terms).getD v [] ↔
      other ∈ occurrences.getD v [] ∨ other = id ∧ v ∈ terms.variables := by
  fun_induction listUnder occurrences id terms <;>
      grind only [getD_store, Terms.variables, List.mem_cons, List.not_mem_nil]

namespace Database

@[inline] def row (db : Database) (id : Nat) : Row := db.rows.getD id .trivial

def Beats (db : Database) (bound : Int) : Prop := ∃ β, AllHold db.rows β ∧ db.objective.value β < bound

def empty (objective : Linear) : Database where
  rows := #[]
  objective
  width := objective.terms.widthFrom 0
  occurrences := #[]
  indexed := 0
  rows_within := by simp [Row.trivial, Terms.variables]
  objective_within := (objective.terms.le_widthFrom 0).2
  all_listed := by simp

/-- Any row that had this number is gone. -/
def put (db : Database) (id : Nat) (row : Row) : Database :=
  let ⟨rows, objective, width, occurrences, indexed, rows_within, objective_within, all_listed⟩ := db
  have wider := row.terms.le_widthFrom width
  { objective, indexed
    width := row.terms.widthFrom width
    occurrences := if id < indexed then listUnder occurrences id row.terms else occurrences
    rows := store rows id row .trivial
    rows_within := fun other v => by have := rows_within other v; grind only [getD_store]
    objective_within := by grind only
    all_listed := fun other below v member => by
      rw [getD_store] at member
      split at member
      · subst_vars; simp only [below, if_true, mem_listUnder, member, and_self, or_true]
      · have := all_listed other below v member
        split <;> simp only [mem_listUnder, this, true_or] }

def setObjective (db : Database) (objective : Linear) : Database :=
  have wider := objective.terms.le_widthFrom db.width
  { db with
    objective
    width := objective.terms.widthFrom db.width
    rows_within := fun id v member => Nat.lt_of_lt_of_le (db.rows_within id v member) wider.1
    objective_within := wider.2 }

def indexAll (db : Database) : Database :=
  let ⟨rows, objective, width, occurrences, indexed, rows_within, objective_within, all_listed⟩ := db
  if indexed < rows.size then
    indexAll ⟨rows, objective, width, listUnder occurrences indexed (rows.getD indexed .trivial).terms, indexed + 1,
      rows_within, objective_within,
      fun id below v member => (mem_listUnder ..).mpr <| (Nat.lt_succ_iff_lt_or_eq.mp below).imp
        (all_listed id · v member) fun same => ⟨same, same ▸ member⟩⟩
  else ⟨rows, objective, width, occurrences, indexed, rows_within, objective_within, all_listed⟩
termination_by db.rows.size - db.indexed

/-- Numbers the rows from `id` on. -/
def putAll (db : Database) (id : Nat) : List Row → Database
  | [] => db
  | row :: rest => (db.put id row).putAll (id + 1) rest

def ofProblem (problem : Problem) : Database := (empty problem.objective).putAll 1 problem.rows

def toProblem (db : Database) : Problem := ⟨db.rows.toList, db.objective⟩

variable {db : Database} {β : Values} {bound : Int}

@[simp] theorem objective_put (id : Nat) (row : Row) : (db.put id row).objective = db.objective := rfl

theorem row_put (id other : Nat) (row : Row) : (db.put id row).row other = if other = id then row else db.row other :=
  getD_store ..

theorem allHold_put (all : AllHold db.rows β) (id : Nat) {row : Row} (holds : row.Holds β) :
    AllHold (db.put id row).rows β := fun other => by
  show ((db.put id row).row other).Holds β
  rw [row_put]; split
  · exact holds
  · exact all other

theorem Beats.put (beats : db.Beats bound) (id : Nat) {row : Row}
    (follows : ∀ β, AllHold db.rows β → db.objective.value β < bound → row.Holds β) : (db.put id row).Beats bound :=
  let ⟨β, all, cheap⟩ := beats
  ⟨β, allHold_put all id (follows β all cheap), cheap⟩

theorem indexAll_spec (db : Database) : db.indexAll.rows = db.rows ∧ db.indexAll.objective = db.objective ∧
    db.indexAll.rows.size ≤ db.indexAll.indexed := by
  fun_induction indexAll db with
  | case1 _ _ _ _ _ _ _ _ _ ih => exact ih
  | case2 => exact ⟨rfl, rfl, Nat.le_of_not_lt ‹_›⟩

@[simp] theorem beats_indexAll : db.indexAll.Beats bound ↔ db.Beats bound := by simp [Beats, indexAll_spec db]

theorem mem_occurrences (complete : db.rows.size ≤ db.indexed) {id v : Nat} (member : v ∈ (db.row id).terms.variables) :
    id ∈ db.occurrences.getD v [] := by
  by_cases inside : id < db.rows.size
  · exact db.all_listed id (by omega) v member
  · simp [row, Array.getD, inside, Row.trivial, Terms.variables] at member

theorem putAll_spec (id : Nat) (rows : List Row) : (db.putAll id rows).objective = db.objective ∧
    (AllHold db.rows β → (∀ row ∈ rows, row.Holds β) → AllHold (db.putAll id rows).rows β) := by
  induction rows generalizing db id with
  | nil => exact ⟨rfl, fun all _ => all⟩
  | cons row rest ih =>
    exact ⟨(ih _).1, fun all each => (ih _).2 (allHold_put all id (each row (by simp))) fun r _ => each r (by simp [*])⟩

theorem beats_ofProblem {problem : Problem} (beats : problem.Beats bound) : (ofProblem problem).Beats bound :=
  let ⟨β, each, cheap⟩ := beats
  have spec := putAll_spec (db := empty problem.objective) (β := β) 1 problem.rows
  ⟨β, spec.2 AllHold.empty each, by rw [ofProblem, spec.1]; exact cheap⟩

theorem beats_of_toProblem (beats : db.toProblem.Beats bound) : db.Beats bound :=
  let ⟨β, each, cheap⟩ := beats
  ⟨β, fun id => by unfold Array.getD; split; exact each _ (by simp [toProblem]); simp, cheap⟩

end Database
end Putlog
