import Proved.Programs.Pieces
import Proved.Rules.Linear

/-! Terms as linear sums, with a variable for each product. -/
namespace Putlog

/-- What a numbered variable stands for. -/
inductive Meaning where
  | named (name : String)
  | product (factors : List Literal)
  /-- The sum is negative. -/
  | violation (terms : List Term)
  deriving DecidableEq

def Meaning.isTrue (a : Assignment) : Meaning → Bool
  | named name => a name
  | product factors => factors.all (·.isTrue a)
  | violation terms => sumOf terms a < 0

/-- The numbers that a certificate's proof uses. They come from code that is not trusted, and each use is checked. -/
structure Numbering where
  meaning : Nat → Meaning
  ofName : String → Nat
  /-- The factors in putlog's order, each once. -/
  sorted : List Literal → List Literal
  ofProduct : List Literal → Nat
  /-- By the place of the piece. -/
  ofViolation : Nat → Nat

namespace Numbering

variable (n : Numbering)

def valuesOf (a : Assignment) : Values := fun v => (n.meaning v).isTrue a

def assignmentOf (β : Values) : Assignment := fun name => β (n.ofName name)

def hasName (name : String) : Bool := n.meaning (n.ofName name) = .named name

def literal (l : Literal) : Nat := 2 * n.ofName l.name + if l.isPositive then 0 else 1

def product : List Literal → Nat
  | [only] => n.literal only
  | factors => 2 * n.ofProduct factors

def productRows : List Literal → List Row
  | [_] => []
  | factors =>
    let all := 2 * n.ofProduct factors
    factors.map (fun factor => .clause [opposite all, n.literal factor]) ++
      [.clause (all :: factors.map fun factor => opposite (n.literal factor))]

def hasProduct (factors : List Literal) : Bool :=
  factors.all (n.hasName ·.name) && (factors matches [_] || n.meaning (n.ofProduct factors) = .product factors)

/-- In putlog's order, if that has the same factors. -/
def factorsOf (term : Term) : List Literal :=
  if term.factors matches [_] then term.factors else
  let sorted := n.sorted term.factors
  if sorted.all (· ∈ term.factors) ∧ term.factors.all (· ∈ sorted) then sorted else term.factors

def term (term : Term) : Linear :=
  if term.factors.isEmpty then .ofConstant term.weight else .ofLiteral term.weight (n.product (n.factorsOf term))

def termRows (term : Term) : List Row := if term.factors.isEmpty then [] else n.productRows (n.factorsOf term)

def hasTerm (term : Term) : Bool := term.factors.isEmpty || n.hasProduct (n.factorsOf term)

def sum (terms : List Term) : Linear := .sum (terms.map n.term)

variable {n} {a : Assignment} {β : Values}

@[simp] theorem makesTrue_double (v : Nat) : β.makesTrue (2 * v) = β v := by simp [Values.makesTrue]

theorem makesTrue_literal (l : Literal) : β.makesTrue (n.literal l) = l.isTrue (n.assignmentOf β) := by
  have : (2 * n.ofName l.name + 1) / 2 = n.ofName l.name := by omega
  cases h : l.isPositive <;> simp [literal, Literal.isTrue, assignmentOf, Values.makesTrue, h, this]

theorem assignmentOf_valuesOf {name : String} (has : n.hasName name) : n.assignmentOf (n.valuesOf a) name = a name := by
  simp_all [hasName, assignmentOf, valuesOf, Meaning.isTrue]

/-- A product's rows say exactly that its variable is the product. -/
theorem productRows_iff (factors : List Literal) : (∀ row ∈ n.productRows factors, row.Holds β) ↔
    β.makesTrue (n.product factors) = factors.all (·.isTrue (n.assignmentOf β)) := by
  unfold productRows product
  split
  · simp [makesTrue_literal]
  · simp only [List.forall_mem_append, List.forall_mem_map, List.forall_mem_singleton, Row.holds_clause]
    simp only [List.mem_cons, List.mem_map, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left]
    have some_false : (∃ l, (∃ f ∈ factors, opposite (n.literal f) = l) ∧ β.makesTrue l) ↔
        ∃ f ∈ factors, f.isTrue (n.assignmentOf β) = false := by
      grind only [Values.makesTrue_opposite, makesTrue_literal]
    simp only [some_false, Values.makesTrue_opposite, makesTrue_literal, makesTrue_double]
    cases β (n.ofProduct factors) <;> simp <;> grind only

theorem all_factorsOf (term : Term) (p : Literal → Bool) : (n.factorsOf term).all p = term.factors.all p := by
  have same (sorted : List Literal) (both : sorted.all (· ∈ term.factors) ∧ term.factors.all (· ∈ sorted)) :
      sorted.all p = term.factors.all p := by
    rw [Bool.eq_iff_iff]; simp only [List.all_eq_true, decide_eq_true_eq] at *; grind only
  simp only [factorsOf]
  repeat' split
  all_goals first | rfl | exact same _ ‹_›

theorem value_term {t : Term} (rows : ∀ row ∈ n.termRows t, row.Holds β) :
    (n.term t).value β = t.value (n.assignmentOf β) := by
  unfold termRows at rows; unfold term Term.value
  split
  · simp_all
  · rw [if_neg ‹_›, productRows_iff, all_factorsOf] at rows
    rw [Linear.value_ofLiteral, rows]

theorem value_sum {terms : List Term} (rows : ∀ row ∈ terms.flatMap n.termRows, row.Holds β) :
    (n.sum terms).value β = sumOf terms (n.assignmentOf β) := by
  rw [sum, Linear.value_sum, sumOf, List.map_map]
  exact congrArg _ (List.map_congr_left fun t member =>
    value_term fun row own => rows row (List.mem_flatMap.mpr ⟨t, member, own⟩))

theorem all_valuesOf {factors : List Literal} (has : n.hasProduct factors) :
    factors.all (·.isTrue (n.assignmentOf (n.valuesOf a))) = factors.all (·.isTrue a) := by
  have named := List.all_eq_true.mp (Bool.and_eq_true_iff.mp has).1
  rw [Bool.eq_iff_iff]; simp only [List.all_eq_true, Literal.isTrue]
  exact forall₂_congr fun l member => by rw [assignmentOf_valuesOf (named l member)]

theorem termRows_valuesOf {t : Term} (has : n.hasTerm t) : ∀ row ∈ n.termRows t, row.Holds (n.valuesOf a) := by
  unfold termRows; split
  · simp
  have has : n.hasProduct (n.factorsOf t) := by simp_all [hasTerm]
  generalize n.factorsOf t = factors at has
  rw [productRows_iff]; unfold product; split
  · simp [makesTrue_literal]
  · have means : n.meaning (n.ofProduct factors) = .product factors := by simp_all [hasProduct]
    rw [all_valuesOf has, makesTrue_double, valuesOf, means, Meaning.isTrue]

theorem sumOf_valuesOf {terms : List Term} (has : terms.all n.hasTerm) :
    sumOf terms (n.assignmentOf (n.valuesOf a)) = sumOf terms a :=
  congrArg List.sum <| List.map_congr_left fun t member => by
    rcases Bool.or_eq_true_iff.mp (List.all_eq_true.mp has t member) with empty | has
    · simp_all [Term.value]
    · rw [Term.value, Term.value, ← all_factorsOf (n := n), all_valuesOf has, all_factorsOf]

end Numbering
end Putlog
