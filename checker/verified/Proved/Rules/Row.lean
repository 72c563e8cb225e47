/-!
Linear inequalities over 0-1 variables, and the rules of cutting planes.

Terms are kept in descending order of their variables, so that like terms meet in a sum. No theorem depends on that
order: without it a proof would fail, but never pass wrongly.
-/
namespace Putlog

/-- A value for each variable. Variables are numbered. -/
abbrev Values := Nat → Bool

/-- A literal is twice its variable, plus one if it is negated. -/
@[inline] def opposite (literal : Nat) : Nat := if literal % 2 = 0 then literal + 1 else literal - 1

def Values.makesTrue (β : Values) (literal : Nat) : Bool := β (literal / 2) == (literal % 2 == 0)

@[simp] theorem Values.makesTrue_opposite (β : Values) (l : Nat) : β.makesTrue (opposite l) = !β.makesTrue l := by
  have : opposite l / 2 = l / 2 ∧ (opposite l % 2 = 0 ↔ ¬l % 2 = 0) := by unfold opposite; split <;> omega
  grind [Values.makesTrue]

theorem eq_opposite {k l : Nat} (same : k / 2 = l / 2) (differ : l ≠ k) : k = opposite l := by
  unfold opposite; split <;> omega

inductive Terms where
  | nil
  | cons (weight literal : Nat) (rest : Terms)
  deriving BEq, Hashable, Inhabited

namespace Terms

def sum (β : Values) : Terms → Nat
  | nil => 0
  | cons c l rest => (if β.makesTrue l then c else 0) + rest.sum β

/-- The weights, added to `start`. -/
def totalFrom (start : Nat) : Terms → Nat
  | nil => start
  | cons c _ rest => rest.totalFrom (start + c)

@[inline] def total (terms : Terms) : Nat := terms.totalFrom 0

def flip : Terms → Terms
  | nil => nil
  | cons c l rest => cons c (opposite l) rest.flip

theorem sum_flip (β : Values) (terms : Terms) : terms.flip.sum β + terms.sum β = terms.total := by
  suffices ∀ start, terms.flip.sum β + terms.sum β + start = terms.totalFrom start from this 0
  induction terms <;> grind [sum, flip, totalFrom, Values.makesTrue_opposite]

/-- The sum of two, in which opposite literals have cancelled. -/
def merge : Terms → Terms → Terms
  | nil, right => right
  | left, nil => left
  | left@(cons c l ls), right@(cons d k ks) =>
    if k / 2 < l / 2 then cons c l (merge ls right)
    else if l / 2 < k / 2 then cons d k (merge left ks)
    else if l = k then cons (c + d) l (merge ls ks)
    else if d < c then cons (c - d) l (merge ls ks)
    else if c < d then cons (d - c) k (merge ls ks)
    else merge ls ks
termination_by left right => sizeOf left + sizeOf right
decreasing_by all_goals subst_vars; simp only [cons.sizeOf_spec]; omega

/-- The constant that `merge` leaves out, added to `start`. -/
def cancelled (start : Nat) : Terms → Terms → Nat
  | nil, _ => start
  | _, nil => start
  | left@(cons c l ls), right@(cons d k ks) =>
    if k / 2 < l / 2 then cancelled start ls right
    else if l / 2 < k / 2 then cancelled start left ks
    else cancelled (if l = k then start else start + min c d) ls ks
termination_by left right => sizeOf left + sizeOf right
decreasing_by all_goals subst_vars; simp only [cons.sizeOf_spec]; omega

theorem sum_merge (β : Values) (start : Nat) (left right : Terms) :
    (merge left right).sum β + cancelled start left right = left.sum β + right.sum β + start := by
  fun_induction cancelled start left right with
  | case1 => simp [merge, sum]
  | case2 _ left => cases left <;> simp [merge, sum]
  | case3 | case4 => grind [merge, sum]
  | case5 start c l ls d k ks =>
    by_cases l = k
    · grind [merge, sum]
    · have : β.makesTrue k = !β.makesTrue l := by rw [eq_opposite (k := k) (l := l) (by omega) ‹_›]; simp
      rw [merge]
      repeat' split
      all_goals grind [sum]

@[specialize] def mapWeights (f : Nat → Nat) : Terms → Terms
  | nil => nil
  | cons c l rest => cons (f c) l (rest.mapWeights f)

/-- One more than the highest variable, or `start` if that is more. -/
def widthFrom (start : Nat) : Terms → Nat
  | nil => start
  | cons _ l rest => rest.widthFrom (max start (l / 2 + 1))

def variables : Terms → List Nat
  | nil => []
  | cons _ l rest => l / 2 :: rest.variables

theorem le_widthFrom (start : Nat) (terms : Terms) :
    start ≤ terms.widthFrom start ∧ ∀ v ∈ terms.variables, v < terms.widthFrom start := by
  fun_induction widthFrom start terms <;> grind [variables]

theorem sum_congr {β γ : Values} {terms : Terms} (agree : ∀ v ∈ terms.variables, β v = γ v) :
    terms.sum β = terms.sum γ := by
  induction terms <;> simp_all [sum, variables, Values.makesTrue]

end Terms

/-- The sum is at least the degree. -/
structure Row where
  terms : Terms
  degree : Nat
  deriving BEq, Hashable, Inhabited

namespace Row

def Holds (row : Row) (β : Values) : Prop := row.degree ≤ row.terms.sum β

/-- It also stands for a row that has been deleted. -/
def trivial : Row := ⟨.nil, 0⟩

def ofLiteral (literal : Nat) : Row := ⟨.cons 1 literal .nil, 0⟩

def negation (row : Row) : Row := ⟨row.terms.flip, row.terms.total + 1 - row.degree⟩

def add : Row → Row → Row
  | ⟨left, d⟩, ⟨right, e⟩ =>
    let degree := d + e - Terms.cancelled 0 left right
    ⟨left.merge right, degree⟩

def multiply (factor : Nat) : Row → Row
  | ⟨terms, degree⟩ => ⟨terms.mapWeights (· * factor), degree * factor⟩

@[inline] def divideUp (n divisor : Nat) : Nat := (n + divisor - 1) / divisor

def divide (divisor : Nat) : Row → Row
  | ⟨terms, degree⟩ => ⟨terms.mapWeights (divideUp · divisor), divideUp degree divisor⟩

def saturate : Row → Row
  | ⟨terms, degree⟩ => ⟨terms.mapWeights (min · degree), degree⟩

def isContradiction (row : Row) : Bool := row.terms.total < row.degree

def implies (premise goal : Row) : Bool := (premise.add goal.negation).isContradiction

variable {β : Values} {row other : Row}

theorem holds_of_degree_zero (zero : row.degree = 0) : row.Holds β := by simp [Holds, zero]

@[simp] theorem holds_trivial : trivial.Holds β := holds_of_degree_zero rfl

@[simp] theorem holds_negation : row.negation.Holds β ↔ ¬row.Holds β := by
  have := row.terms.sum_flip β
  simp only [Holds, negation]; omega

theorem Holds.add (first : row.Holds β) (second : other.Holds β) : (row.add other).Holds β := by
  have := Terms.sum_merge β 0 row.terms other.terms
  simp only [Holds, Row.add] at *; omega

theorem Holds.multiply (holds : row.Holds β) (factor : Nat) : (row.multiply factor).Holds β := by
  have (terms : Terms) : (terms.mapWeights (· * factor)).sum β = terms.sum β * factor := by
    induction terms <;> grind [Terms.sum, Terms.mapWeights]
  simpa only [Holds, Row.multiply, this] using Nat.mul_le_mul_right factor holds

theorem divideUp_le {n k divisor : Nat} (positive : 0 < divisor) : divideUp n divisor ≤ k ↔ n ≤ k * divisor := by
  rw [divideUp, Nat.div_le_iff_le_mul positive]; omega

theorem Holds.divide (holds : row.Holds β) (divisor : Nat) : (row.divide divisor).Holds β := by
  rcases divisor.eq_zero_or_pos with rfl | positive
  · exact holds_of_degree_zero (Nat.div_zero _)
  have (terms : Terms) : terms.sum β ≤ (terms.mapWeights (divideUp · divisor)).sum β * divisor := by
    induction terms with
    | nil => simp [Terms.sum]
    | cons c l rest =>
      have := (divideUp_le (n := c) positive).mp (Nat.le_refl _)
      simp only [Terms.sum, Terms.mapWeights, Nat.add_mul]; split <;> omega
  exact (divideUp_le positive).mpr (Nat.le_trans holds (this _))

theorem Holds.saturate (holds : row.Holds β) : row.saturate.Holds β := by
  have (terms : Terms) : min (terms.sum β) row.degree ≤ (terms.mapWeights (min · row.degree)).sum β := by
    induction terms <;> grind [Terms.sum, Terms.mapWeights]
  have := this row.terms
  simp only [Holds, Row.saturate] at *; omega

theorem not_holds (contradiction : row.isContradiction) : ¬row.Holds β := by
  have := row.terms.sum_flip β
  simp only [isContradiction, decide_eq_true_eq, Holds] at *; omega

theorem Holds.implies (holds : row.Holds β) (implies : row.implies other) : other.Holds β :=
  Classical.byContradiction fun fails => not_holds implies (holds.add (holds_negation.mpr fails))

end Row
end Putlog
