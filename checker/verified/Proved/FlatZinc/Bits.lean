import Proved.FlatZinc.Inequality
import Proved.Rules.Linear

/-! From inequalities over integers to rows over 0-1 variables, each of which stands for a fact. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment}

theorem Setting.Fits.has (fits : s.Fits a) {x : Var} {domain : Domain} (known : s.domain? x = some domain) :
    domain.Has (x.value a) := by
  cases x <;> simp only [domain?, Option.some.injEq, reduceCtorEq] at known <;> subst known
  · exact fits.declared _
  all_goals simp only [Domain.Has, Domain.between, IntSet.has_cons, IntSet.has_nil, or_false, Var.value]; omega

theorem Setting.Fits.has_var (fits : s.Fits a) (x : Operand) : (s.domain (s.var x)).Has ((s.var x).value a) :=
  fits.has (by cases x <;> rfl)

/-- Atoms that mean the same within a domain share one form. -/
inductive Canonical where
  | settled (truth : Bool)
  | unsettled (atom : Atom)
  deriving DecidableEq

def Canonical.Holds (a : Assignment) : Canonical → Prop
  | settled truth => truth
  | unsettled atom => atom.Holds a

def Canonical.not : Canonical → Canonical
  | settled truth => settled !truth
  | unsettled atom => unsettled atom.not

def Domain.canonical (domain : Domain) : Fact → Canonical
  | ⟨x, false, value⟩ =>
    if value ≤ domain.lower then .settled true else if domain.upper < value then .settled false
    else .unsettled (x.atLeast (domain.set.above value domain.upper))
  | ⟨x, true, value⟩ =>
    if value < domain.lower ∨ domain.upper < value ∨ ¬domain.set.Has value then .settled false
    else if domain.lower = domain.upper then .settled true
    else if value = domain.upper then .unsettled (x.atLeast value)
    else if value = domain.lower then .unsettled (x.atLeast (domain.set.above (value + 1) domain.upper)).not
    else .unsettled (x.equals value)

def Setting.canonical (s : Setting) (atom : Atom) : Canonical :=
  match s.domain? atom.var with
  | none => .unsettled atom
  | some domain => if atom.isPositive then domain.canonical atom.toFact else (domain.canonical atom.toFact).not

theorem Setting.Fits.holds_canonical (fits : s.Fits a) (atom : Atom) : (s.canonical atom).Holds a ↔ atom.Holds a := by
  unfold Setting.canonical; split
  · rfl
  next domain known =>
    have same : (domain.canonical atom.toFact).Holds a ↔ atom.toFact.Holds a := by
      have ⟨_, _, _⟩ := fits.has known
      have := domain.set.above_spec (x := atom.var.value a) atom.value domain.upper
      have := domain.set.above_spec (x := atom.var.value a) (atom.value + 1) domain.upper
      rcases atom with ⟨⟨x, _ | _, value⟩, _⟩ <;> simp only [Domain.canonical] <;> (repeat' split) <;>
        simp [Canonical.Holds, Fact.Holds] <;> grind
    have flip (c : Canonical) : c.not.Holds a ↔ ¬c.Holds a := by cases c <;> simp [Canonical.not, Canonical.Holds]
    split <;> simp_all [Atom.Holds]

/-- The fact that each variable of the formula stands for. `find` is only a guide. -/
structure Table where
  facts : Array Fact
  find : Fact → Nat

/-- An integer with more than two values is the offset plus so many bits. -/
def Domain.bits (domain : Domain) : Int × Nat :=
  let width (n : Int) := if n ≤ 0 then 0 else n.toNat.log2 + 1
  if 0 ≤ domain.lower then (domain.lower, width (domain.upper - domain.lower))
  else let count := width (max (-domain.lower - 1) domain.upper); (-((2 ^ count : Nat) : Int), count + 1)

namespace Table

variable (t : Table)

def valuesOf (a : Assignment) : Values := fun v => (t.facts.getD v default).Holds a

def literal (weight : Int) (atom : Atom) : Option Linear :=
  let v := t.find atom.toFact
  if t.facts.getD v default = atom.toFact then some (.ofLiteral weight (if atom.isPositive then 2 * v else 2 * v + 1))
  else none

def indicator (s : Setting) (item : Int × Atom) : Option Linear :=
  match s.canonical item.2 with
  | .settled truth => some (.ofConstant (if truth then item.1 else 0))
  | .unsettled atom => t.literal item.1 atom

def bits (weight offset : Int) (x : Var) : Nat → Option (List Linear)
  | 0 => some [.ofConstant (weight * offset)]
  | place + 1 => do
    (← t.literal (weight * (2 ^ place : Nat)) (Var.bit offset place x).isTrue) :: (← bits weight offset x place)

def term (s : Setting) : Int × Var → Option Linear
  | (weight, x) => do
    let domain ← s.domain? x
    if domain.isFixed then some (.ofConstant (weight * domain.lower))
    else if domain.hasTwoValues then
      (t.literal (weight * (domain.upper - domain.lower)) (x.atLeast domain.upper)).map
          (·.add (.ofConstant (weight * domain.lower)))
    else if domain.bits.1 ≤ domain.lower ∧ domain.upper - domain.bits.1 < (2 ^ domain.bits.2 : Nat) then
      (t.bits weight domain.bits.1 x domain.bits.2).map .sum
    else none

def sumOf (linearOf : α → Option Linear) (items : List α) : Option Linear := (items.mapM linearOf).map .sum

/-- A condition that fails makes up the whole degree. -/
def row (s : Setting) (q : Inequality) : Option Row := do
  let body := (← sumOf (t.term s) q.terms).add (← sumOf (t.indicator s) q.indicators)
  let excuses ← sumOf (t.indicator s) (q.conditions.map (((body.atLeast q.bound).degree : Int), ·.not))
  (body.add excuses).atLeast q.bound

variable {t} {linear : Linear}

theorem value_literal {weight atom} (made : t.literal weight atom = some linear) :
    linear.value (t.valuesOf a) = weight * atom.truth a := by
  simp only [literal, Option.ite_none_right_eq_some, Option.some.injEq] at made
  obtain ⟨same, rfl⟩ := made
  have (v : Nat) : (2 * v + 1) / 2 = v := by omega
  cases sign : atom.isPositive <;> by_cases atom.toFact.Holds a <;>
    simp_all [-Array.getD_eq_getD_getElem?, Values.makesTrue, valuesOf, Atom.truth, Atom.Holds]

theorem value_indicator (fits : s.Fits a) {item} (made : t.indicator s item = some linear) :
    linear.value (t.valuesOf a) = item.1 * item.2.truth a := by
  have := fits.holds_canonical item.2
  unfold indicator at made; split at made
  · cases made; simp only [Linear.value_ofConstant]; grind [Canonical.Holds, Atom.truth]
  · rw [value_literal made]; grind [Canonical.Holds, Atom.truth]

theorem value_bits {weight offset x count list} (made : t.bits weight offset x count = some list) :
    (list.map (·.value (t.valuesOf a))).sum = weight * (offset + ((x.value a - offset).toNat % 2 ^ count : Nat)) := by
  induction count generalizing list with
  | zero => cases made; simp [Nat.mod_one]
  | succ place ih =>
    simp only [bits, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.some.injEq] at made
    obtain ⟨_, first, _, rest, rfl⟩ := made
    rw [List.map_cons, List.sum_cons, ih rest, value_literal first, Nat.mod_pow_succ]
    simp only [Atom.truth, holds_atLeast, Var.value]
    generalize (x.value a - offset).toNat % 2 ^ place = low
    rcases Nat.mod_two_eq_zero_or_one ((x.value a - offset).toNat / 2 ^ place) with bit | bit <;> rw [bit] <;> grind

theorem value_term (fits : s.Fits a) {item} (made : t.term s item = some linear) :
    linear.value (t.valuesOf a) = item.1 * item.2.value a := by
  obtain ⟨weight, x⟩ := item
  obtain ⟨domain, known, made⟩ := Option.bind_eq_some_iff.mp made
  have ⟨_, _, has⟩ := fits.has known
  (repeat' split at made)
  next fixed => cases made; simp [Domain.isFixed] at *; grind
  next two =>
    obtain ⟨_, found, rfl⟩ := Option.map_eq_some_iff.mp made
    have : x.value a = domain.lower ∨ x.value a = domain.upper := by
      simp only [Domain.hasTwoValues, decide_eq_true_eq] at two
      rcases two with _ | set
      · omega
      · simp [set] at has; omega
    simp only [Linear.value_add, value_literal found, Linear.value_ofConstant, Atom.truth, holds_atLeast]; grind
  next room =>
    obtain ⟨_, found, rfl⟩ := Option.map_eq_some_iff.mp made
    rw [Linear.value_sum, value_bits found, Nat.mod_eq_of_lt (by omega)]; congr 1; simp only; omega
  · contradiction

theorem value_sumOf {linearOf : Int × α → Option Linear} {value : α → Int} {items : Weighted α} {β : Values}
    (made : sumOf linearOf items = some linear)
        (each : ∀ {linear item}, linearOf item = some linear → linear.value β = item.1 * value item.2) :
    linear.value β = items.total value := by
  obtain ⟨list, made, rfl⟩ := Option.map_eq_some_iff.mp made
  rw [Linear.value_sum]; clear ‹sumOf _ _ = _›
  induction items generalizing list with
  | nil => simp_all
  | cons item rest ih =>
    simp only [List.mapM_cons, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.pure_def, Option.some.injEq] at made
    obtain ⟨_, first, _, others, rfl⟩ := made
    simp [each first, ih _ others]

theorem holds_row (fits : s.Fits a) {q : Inequality} {result : Row} (holds : q.Holds a)
    (made : t.row s q = some result) :
    result.Holds (t.valuesOf a) := by
  simp only [row, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.some.injEq] at made
  obtain ⟨terms, ofTerms, indicators, ofIndicators, excuses, ofExcuses, rfl⟩ := made
  have body : (terms.add indicators).value (t.valuesOf a) = q.sum a := by
    rw [Linear.value_add, value_sumOf (value := (·.value a)) ofTerms (value_term fits),
      value_sumOf (value := (·.truth a)) ofIndicators (value_indicator fits)]; rfl
  rw [Linear.holds_atLeast, Linear.value_add, value_sumOf (value := (·.truth a)) ofExcuses (value_indicator fits)]
  have enough : q.bound ≤ (terms.add indicators).value (t.valuesOf a) +
      ((terms.add indicators).atLeast q.bound).degree := by
    simp only [Linear.value, Linear.atLeast]; omega
  generalize ((terms.add indicators).atLeast q.bound).degree = degree at *
  have (conditions : List Atom) : let sum := Weighted.total (conditions.map ((degree : Int), ·.not)) (·.truth a)
      0 ≤ sum ∧ ((∀ c ∈ conditions, c.Holds a) ∨ degree ≤ sum) := by
    induction conditions with
    | nil => simp
    | cons c rest ih => by_cases c.Holds a <;> simp_all [Atom.truth] <;> omega
  have := this q.conditions
  unfold Inequality.Holds at holds; grind only

end Table

/-- An inequality that holds in each of the assignments in question. -/
abbrev Sure (P : Assignment → Prop) := { q : Inequality // ∀ a, P a → q.Holds a }

variable {P : Assignment → Prop}

/-- What follows from an atom, given that it holds. -/
def Sure.definition (fits : ∀ a, P a → s.Fits a) : Atom → Sure P
  | atom@h:⟨⟨x, false, value⟩, true⟩ =>
    ⟨⟨[atom], [(1, x)], [], value⟩, by simp [h, Inequality.Holds, Inequality.sum, Atom.Holds, Fact.Holds]⟩
  | atom@h:⟨⟨x, false, value⟩, false⟩ =>
    ⟨⟨[atom], [(-1, x)], [], -((s.domain? x).map fun domain => domain.set.below (value - 1) domain.lower).getD
        (value - 1)⟩, fun a given => by
      cases known : s.domain? x <;> simp [h, Inequality.Holds, Inequality.sum, Atom.Holds, Fact.Holds]
      · omega
      · exact fun _ => (IntSet.below_spec ..).2 ((fits a given).has known).2.2 (by omega)⟩
  | atom@h:⟨⟨x, true, value⟩, isPositive⟩ =>
    let both : Inequality := ⟨[atom], [], [(1, x.atLeast value), (1, x.atMost value)], 2⟩
    ⟨if isPositive then both else both.opposite, fun a _ => by
      have : atom.Holds a ↔ (x.value a = value ↔ isPositive) := by simp [h, Atom.Holds, Fact.Holds]
      cases isPositive <;> simp only [if_true, Bool.false_eq_true, if_false, Inequality.holds_opposite] <;>
        simp [both, Inequality.Holds, Inequality.sum, Atom.truth, this] <;> grind⟩

def Sure.bounds (fits : ∀ a, P a → s.Fits a) (x : Var) : List (Sure P) :=
  match known : s.domain? x with
  | none => []
  | some domain =>
    [⟨⟨[], [(1, x)], [], domain.lower⟩, fun a given => by
      simpa [Inequality.Holds, Inequality.sum] using ((fits a given).has known).1⟩,
     ⟨⟨[], [(-1, x)], [], -domain.upper⟩, fun a given => by
       simpa [Inequality.Holds, Inequality.sum] using ((fits a given).has known).2.1⟩]

def Sure.ofFlag (tag : List Nat) (q : Inequality) : List (Sure P) :=
  let flag := (q.flag tag).isTrue
  [⟨q.given flag, fun a _ => by simp only [Inequality.holds_given]; simp [flag, Inequality.Holds]; grind⟩,
   ⟨q.opposite.given flag.not, fun a _ => by simp [flag]; grind⟩]

end Putlog.Flat
