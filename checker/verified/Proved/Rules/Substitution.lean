import Std.Data.HashMap
import Proved.Rules.Database

/-! Replacing variables by literals or constants, and showing that one problem is at least as good as another. -/
namespace Putlog

inductive Image where
  | constant (value : Bool)
  | literal (literal : Nat)

/-- A variable without an image stays as it is. -/
abbrev Substitution := Nat → Option Image

def Values.after (β : Values) (ω : Substitution) : Values := fun v =>
  match ω v with
  | none => β v
  | some (.constant value) => value
  | some (.literal l) => β.makesTrue l

def substituteTerm (ω : Substitution) (weight l : Nat) : Linear :=
  match ω (l / 2) with
  | none => .ofLiteral weight l
  | some (.constant value) => .ofConstant (if value == (l % 2 == 0) then weight else 0)
  | some (.literal k) => .ofLiteral weight (if l % 2 = 0 then k else opposite k)

def Terms.images (ω : Substitution) : Terms → List Linear
  | .nil => []
  | .cons c l rest => substituteTerm ω c l :: rest.images ω

def Terms.substitute (terms : Terms) (ω : Substitution) : Linear := .sum (terms.images ω)

def Row.substitute (row : Row) (ω : Substitution) : Row := (row.terms.substitute ω).atLeast row.degree

def Terms.changes (ω : Substitution) : Terms → List Linear
  | .nil => []
  | .cons c l rest =>
    if (ω (l / 2)).isNone then rest.changes ω
    else (Linear.ofLiteral c l).subtract (substituteTerm ω c l) :: rest.changes ω

/-- By how much the substitution lowers the sum. -/
def Terms.decrease (terms : Terms) (ω : Substitution) : Linear := .sum (terms.changes ω)

variable {β : Values} {ω : Substitution} {db : Database} {bound : Int}

theorem value_substituteTerm (c l : Nat) :
    (substituteTerm ω c l).value β = if (β.after ω).makesTrue l then (c : Int) else 0 := by
  rw [Values.makesTrue, Values.after, substituteTerm]
  rcases ω (l / 2) with _ | value | k
  · simp [Values.makesTrue]
  · simp
  · by_cases l % 2 = 0 <;> simp [*] <;> grind

@[simp] theorem Terms.value_substitute (terms : Terms) : (terms.substitute ω).value β = terms.sum (β.after ω) := by
  rw [substitute, Linear.value_sum]
  induction terms <;> simp [images, sum, value_substituteTerm, *]
  split <;> rfl

@[simp] theorem Row.holds_substitute {row : Row} : (row.substitute ω).Holds β ↔ row.Holds (β.after ω) := by
  rw [substitute, Linear.holds_atLeast]; simp [Holds]

@[simp] theorem Terms.value_decrease (terms : Terms) :
    (terms.decrease ω).value β = terms.sum β - terms.sum (β.after ω) := by
  rw [decrease, Linear.value_sum]
  induction terms with
  | nil => simp [changes, sum]
  | cons c l rest ih =>
    rw [changes]; split
    · have : (β.after ω).makesTrue l = β.makesTrue l := by simp_all [Values.makesTrue, Values.after]
      simp only [sum, this]; omega
    · simp only [List.map_cons, List.sum_cons, Linear.value_subtract, Linear.value_ofLiteral, value_substituteTerm, sum]
      grind

namespace Database

/-- The rows' numbers. It is only a guide, so nothing is proved of it. -/
def numbers (db : Database) : Std.HashMap Row Nat :=
  (List.range db.rows.size).foldl (fun map id => map.insert (db.row id) id) {}

def has (db : Database) (numbers : Std.HashMap Row Nat) (row : Row) : Bool :=
  row.degree == 0 || (db.row (numbers.getD row 0)).implies row

theorem holds_of_has {numbers : Std.HashMap Row Nat} {row : Row} (has : db.has numbers row) (all : AllHold db.rows β) :
    row.Holds β := by
  rcases Bool.or_eq_true_iff.mp has with zero | implied
  · exact Row.holds_of_degree_zero (by simpa using zero)
  · exact (all _).implies implied

/-- With its variables renamed, the problem has only rows of the database, and no dearer objective. -/
def includes (db : Database) (problem : Problem) (ω : Substitution) : Bool :=
  let numbers := db.numbers
  problem.rows.all (fun row => db.has numbers (row.substitute ω)) &&
    ((db.objective.subtract (problem.objective.terms.substitute ω)).atLeast problem.objective.constant).degree == 0

theorem Beats.included {problem : Problem} (beats : db.Beats bound) (includes : db.includes problem ω) :
    problem.Beats bound := by
  obtain ⟨β, all, cheap⟩ := beats
  simp only [Database.includes, Bool.and_eq_true, List.all_eq_true, beq_iff_eq] at includes
  have no_dearer := Row.holds_of_degree_zero (β := β) includes.2
  refine ⟨β.after ω, fun row member => Row.holds_substitute.mp (holds_of_has (includes.1 row member) all), ?_⟩
  simp only [Linear.holds_atLeast, Linear.value_subtract, Terms.value_substitute] at no_dearer
  rw [Linear.value]; omega

end Database
end Putlog
