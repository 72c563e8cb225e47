import Proved.Rules.Row

/-! Sums with a constant, such as objectives. Unlike a row, a sum keeps its exact value under every operation. -/
namespace Putlog

structure Linear where
  terms : Terms
  constant : Int
  deriving Inhabited

namespace Linear

def value (linear : Linear) (β : Values) : Int := linear.terms.sum β + linear.constant

def ofConstant (constant : Int) : Linear := ⟨.nil, constant⟩

def ofLiteral (weight : Int) (literal : Nat) : Linear :=
  if 0 < weight then ⟨.cons weight.toNat literal .nil, 0⟩
  else if weight < 0 then ⟨.cons weight.natAbs (opposite literal) .nil, weight⟩
  else ofConstant 0

def add : Linear → Linear → Linear
  | ⟨left, c⟩, ⟨right, d⟩ =>
    let constant := c + d + Terms.cancelled 0 left right
    ⟨left.merge right, constant⟩

def negate (linear : Linear) : Linear := ⟨linear.terms.flip, -linear.constant - linear.terms.total⟩

def subtract (left right : Linear) : Linear := left.add right.negate

def atLeast (linear : Linear) (bound : Int) : Row := ⟨linear.terms, (bound - linear.constant).toNat⟩

def below (linear : Linear) (bound : Int) : Row := linear.negate.atLeast (1 - bound)

def addPairs (done : List Linear) : List Linear → List Linear
  | first :: second :: rest => addPairs (first.add second :: done) rest
  | rest => rest ++ done

theorem length_addPairs (done list : List Linear) :
    (addPairs done list).length = done.length + (list.length + 1) / 2 := by
  fun_induction addPairs done list with
  | case1 => simp_all; omega
  | case2 _ rest short => match rest with
    | [] | [_] => simp
    | _ :: _ :: _ => exact (short _ _ _ rfl).elim

/-- In pairs, as in a merge sort. -/
def sum : List Linear → Linear
  | [] => ofConstant 0
  | [only] => only
  | first :: second :: rest => sum (addPairs [] (first :: second :: rest))
termination_by list => list.length
decreasing_by simp [length_addPairs]; omega

variable {β : Values} {linear other : Linear} {bound : Int}

@[simp] theorem value_ofConstant : (ofConstant bound).value β = bound := by simp [ofConstant, value, Terms.sum]

@[simp] theorem value_ofLiteral (weight : Int) (l : Nat) :
    (ofLiteral weight l).value β = if β.makesTrue l then weight else 0 := by
  grind [ofLiteral, ofConstant, value, Terms.sum, Values.makesTrue_opposite]

@[simp] theorem value_add : (linear.add other).value β = linear.value β + other.value β := by
  have := Terms.sum_merge β 0 linear.terms other.terms
  simp only [value, add]; omega

@[simp] theorem value_negate : linear.negate.value β = -linear.value β := by
  have := linear.terms.sum_flip β
  simp only [value, negate]; omega

@[simp] theorem value_subtract : (linear.subtract other).value β = linear.value β - other.value β := by
  simp [subtract, Int.sub_eq_add_neg]

@[simp] theorem holds_atLeast : (linear.atLeast bound).Holds β ↔ bound ≤ linear.value β := by
  simp only [Row.Holds, atLeast, value]; omega

@[simp] theorem holds_below : (linear.below bound).Holds β ↔ linear.value β < bound := by
  simp [below]; omega

theorem sum_addPairs (done list : List Linear) :
    ((addPairs done list).map (·.value β)).sum = (done.map (·.value β)).sum + (list.map (·.value β)).sum := by
  fun_induction addPairs done list <;> simp_all <;> omega

@[simp] theorem value_sum (list : List Linear) : (sum list).value β = (list.map (·.value β)).sum := by
  fun_induction sum list <;> simp_all [sum_addPairs]

end Linear

/-- At least one of the literals is true. -/
def Row.clause (literals : List Nat) : Row := (Linear.sum (literals.map (.ofLiteral 1))).atLeast 1

@[simp] theorem Row.holds_clause {β : Values} {literals : List Nat} :
    (Row.clause literals).Holds β ↔ ∃ l ∈ literals, β.makesTrue l := by
  suffices ∀ sum, sum = ((literals.map (Linear.ofLiteral 1)).map (·.value β)).sum →
      0 ≤ sum ∧ (1 ≤ sum ↔ ∃ l ∈ literals, β.makesTrue l) by
    rw [Row.clause, Linear.holds_atLeast, Linear.value_sum]; exact (this _ rfl).2
  induction literals with
  | nil => simp
  | cons l rest ih =>
    have := ih _ rfl
    simp only [List.map_cons, List.sum_cons, Linear.value_ofLiteral]; grind

end Putlog
