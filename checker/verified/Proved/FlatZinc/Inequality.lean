import Proved.FlatZinc.Sets

/-!
The one form that every constraint is stated in. A variable that an encoding adds is named by an expression for its
value, so any solution of the model gives it one, and nothing needs to be said of freshness.
-/
namespace Putlog.Flat

inductive Operation where
  | add | multiply | quotient | remainder | power | half | greater | atMost | equal | both | either
  deriving DecidableEq, Hashable

/-- Truth is a value of 1 or more. -/
@[simp] def Operation.apply : Operation → Int → Int → Int
  | add, x, y => x + y
  | multiply, x, y => x * y
  | quotient, x, y => x.tdiv y
  | remainder, x, y => x.tmod y
  | power, x, y => x ^ y.toNat
  | half, x, _ => x / 2
  | greater, x, y => max x y
  | atMost, x, y => if x ≤ y then 1 else 0
  | equal, x, y => if x = y then 1 else 0
  | both, x, y => if 1 ≤ x ∧ 1 ≤ y then 1 else 0
  | either, x, y => if 1 ≤ x ∨ 1 ≤ y then 1 else 0

/-- An automaton is large, and nearly always compared with itself. -/
instance : DecidableEq Automaton := fun one other => withPtrEqDecEq one other fun _ =>
  decidable_of_iff (one.edges = other.edges ∧ one.start = other.start) (by cases one; cases other; simp)

inductive Var where
  | declared (place : Nat)
  | constant (value : Int)
  /-- The key tells apart two of one meaning. -/
  | added (key : Nat) (lower upper : Int) (meaning : Var)
  | bit (offset : Int) (place : Nat) (of : Var)
  -- The rest serve only as meanings.
  | of (operation : Operation) (left right : Var)
  -- These two take a list, as the summands of a `Var.total`.
  | placeOnTour (vertex first : Int) (successors : Var)
  | stateAfter (letters : Nat) (automaton : Automaton) (word : Var)
  deriving DecidableEq, Inhabited

def Var.hash : Var → UInt64
  | declared place => mixHash 1 place.toUInt64
  | constant value => mixHash 2 (Hashable.hash value)
  | added key .. => mixHash 3 key.toUInt64
  | bit _ place whole => mixHash whole.hash place.toUInt64
  | of operation left right => mixHash (Hashable.hash operation) (mixHash left.hash right.hash)
  | placeOnTour vertex .. => Hashable.hash vertex
  | stateAfter letters .. => letters.toUInt64

instance : Hashable Var := ⟨Var.hash⟩

mutual
@[simp] def Var.value (a : Assignment) : Var → Int
  | .declared place => a.getD place 0
  | .constant value => value
  | .added _ lower upper meaning => max lower (min upper (meaning.value a))
  | .bit offset place whole => ((whole.value a - offset).toNat / 2 ^ place % 2 : Nat)
  | .of operation left right => operation.apply (left.value a) (right.value a)
  | .placeOnTour vertex first successors =>
    (((List.range (successors.summands a).length).map (walk (successors.summands a) first)).idxOf vertex : Nat)
  | .stateAfter letters automaton word => automaton.stateAfter ((word.summands a).take letters)

def Var.summands (a : Assignment) : Var → List Int
  | .of _ first rest => first.value a :: rest.summands a
  | _ => []
end

/-- `var ≥ value`, or `var = value`. A variable of the formula stands for one. -/
structure Fact where
  var : Var
  isEquality : Bool
  value : Int
  deriving DecidableEq, Hashable, Inhabited

def Fact.Holds (fact : Fact) (a : Assignment) : Prop :=
  if fact.isEquality then fact.var.value a = fact.value else fact.value ≤ fact.var.value a

instance {fact : Fact} {a} : Decidable (fact.Holds a) := by unfold Fact.Holds; infer_instance

structure Atom extends Fact where
  isPositive : Bool
  deriving DecidableEq, Inhabited

def Atom.Holds (atom : Atom) (a : Assignment) : Prop := atom.toFact.Holds a ↔ atom.isPositive

instance {atom : Atom} {a} : Decidable (atom.Holds a) := by unfold Atom.Holds; infer_instance

def Atom.not (atom : Atom) : Atom := { atom with isPositive := !atom.isPositive }
def Var.atLeast (x : Var) (value : Int) : Atom := ⟨⟨x, false, value⟩, true⟩
def Var.atMost (x : Var) (value : Int) : Atom := (x.atLeast (value + 1)).not
def Var.equals (x : Var) (value : Int) : Atom := ⟨⟨x, true, value⟩, true⟩
abbrev Var.isTrue (x : Var) : Atom := x.atLeast 1

abbrev Weighted (α : Type) := List (Int × α)

def Weighted.negated (items : Weighted α) : Weighted α := items.map fun item => (-item.1, item.2)
def Weighted.total (items : Weighted α) (value : α → Int) : Int := (items.map fun item => item.1 * value item.2).sum

def Atom.truth (a : Assignment) (atom : Atom) : Int := if atom.Holds a then 1 else 0

/-- If all the conditions hold, the terms and the indicators that hold add up to the bound at least. -/
structure Inequality where
  conditions : List Atom := []
  terms : Weighted Var := []
  indicators : Weighted Atom := []
  bound : Int := 1

namespace Inequality

def sum (q : Inequality) (a : Assignment) : Int := q.terms.total (·.value a) + q.indicators.total (·.truth a)
def Holds (q : Inequality) (a : Assignment) : Prop :=
  (∀ condition ∈ q.conditions, condition.Holds a) → q.bound ≤ q.sum a

def mirrored (q : Inequality) : Inequality := ⟨q.conditions, q.terms.negated, q.indicators.negated, -q.bound⟩
def opposite (q : Inequality) : Inequality := { q.mirrored with bound := 1 - q.bound }
def given (q : Inequality) (condition : Atom) : Inequality := { q with conditions := q.conditions ++ [condition] }

end Inequality

def Var.total (xs : List Var) : Var := xs.foldr (.of .add) (.constant 0)

def Atom.meaning (atom : Atom) : Var :=
  .of .equal (.of (if atom.isEquality then .equal else .atMost) (.constant atom.value) atom.var)
      (.constant (if atom.isPositive then 1 else 0))

/-- Whether the sum reaches the bound. -/
def Inequality.meaning (q : Inequality) : Var :=
  .of .atMost (.constant q.bound) <| .total <|
    q.terms.map (fun term => .of .multiply (.constant term.1) term.2) ++
    q.indicators.map fun indicator => .of .multiply (.constant indicator.1) indicator.2.meaning

/-- Its place in the model is `tag`. -/
def Var.fresh (tag : List Nat) (lower upper : Int) (meaning : Var) : Var :=
  .added ((mixHash (Hashable.hash tag) meaning.hash) >>> 2).toNat lower upper meaning

def Var.flag (tag : List Nat) (meaning : Var) : Var := .fresh tag 0 1 meaning

variable {a : Assignment} {x : Var} {value : Int} {atom : Atom} {q : Inequality} {tag : List Nat}

@[simp] theorem Atom.holds_not : atom.not.Holds a ↔ ¬atom.Holds a := by simp only [Holds, Atom.not]; grind
@[simp] theorem holds_atLeast : (x.atLeast value).Holds a ↔ value ≤ x.value a := by
  simp [Var.atLeast, Atom.Holds, Fact.Holds]
@[simp] theorem holds_atMost : (x.atMost value).Holds a ↔ x.value a ≤ value := by simp [Var.atMost]; omega
@[simp] theorem holds_equals : (x.equals value).Holds a ↔ x.value a = value := by
  simp [Var.equals, Atom.Holds, Fact.Holds]

@[simp] theorem Weighted.total_nil {f : α → Int} : Weighted.total [] f = 0 := rfl
@[simp] theorem Weighted.total_cons {f : α → Int} {item} {rest : Weighted α} :
    Weighted.total (item :: rest) f = item.1 * f item.2 + rest.total f := rfl
@[simp] theorem Weighted.total_append {f : α → Int} {left right : Weighted α} :
    Weighted.total (left ++ right) f = left.total f + right.total f := by simp [total]
@[simp] theorem Weighted.total_negated {f : α → Int} {items : Weighted α} : items.negated.total f = -items.total f := by
  induction items <;> grind [negated, total]

@[simp] theorem Var.value_total {xs : List Var} : (Var.total xs).value a = (xs.map (·.value a)).sum := by
  induction xs <;> simp_all [total]

theorem Var.summands_total {xs : List Var} : (Var.total xs).summands a = xs.map (·.value a) := by
  induction xs <;> simp_all [total, summands]

@[simp] theorem Atom.value_meaning : atom.meaning.value a = atom.truth a := by
  rcases atom with ⟨⟨x, _ | _, value⟩, _ | _⟩ <;> simp [meaning, truth, Holds, Fact.Holds] <;> grind

@[simp] theorem Inequality.value_meaning : q.meaning.value a = if q.bound ≤ q.sum a then 1 else 0 := by
  simp [meaning, sum, Weighted.total, Function.comp_def]; congr

@[simp] theorem Var.value_fresh {lower upper} :
    (Var.fresh tag lower upper x).value a = max lower (min upper (x.value a)) := by
  simp [fresh]
@[simp] theorem Var.value_flag : (Var.flag tag x).value a = if 1 ≤ x.value a then 1 else 0 := by simp [flag]; omega

@[simp] theorem one_le_truth {p : Prop} [Decidable p] : 1 ≤ (if p then 1 else 0 : Int) ↔ p := by grind

@[simp] theorem Inequality.holds_mirrored :
    q.mirrored.Holds a ↔ ((∀ c ∈ q.conditions, c.Holds a) → q.sum a ≤ q.bound) := by
  simp only [Holds, mirrored, sum, Weighted.total_negated]; grind
@[simp] theorem Inequality.holds_opposite :
    q.opposite.Holds a ↔ ((∀ c ∈ q.conditions, c.Holds a) → q.sum a < q.bound) := by
  simp only [Holds, opposite, mirrored, sum, Weighted.total_negated]; grind
@[simp] theorem Inequality.holds_given : (q.given atom).Holds a ↔ (atom.Holds a → q.Holds a) := by
  simp only [Holds, given, sum]; grind

/-- What an encoding makes, in putlog's order. -/
inductive Item where
  | row (q : Inequality)
  | declare (x : Var)
  /-- A flag and its two rows, unless it has been declared already. -/
  | reify (tag : List Nat) (q : Inequality)

def Item.Holds (a : Assignment) : Item → Prop
  | row q => q.Holds a
  | _ => True

def Inequality.flag (q : Inequality) (tag : List Nat) : Var := .flag tag q.meaning

@[simp] theorem Inequality.value_flag : (q.flag tag).value a = if q.bound ≤ q.sum a then 1 else 0 := by simp [flag]

/-- A constraint adds its variables in any case, and makes its rows only if the proof needs them. -/
inductive Part where
  | auxiliary (x : Var)
  | rows (items : Unit → List Item)

def Part.Holds (a : Assignment) : Part → Prop
  | auxiliary _ => True
  | rows items => ∀ item ∈ items (), item.Holds a

/-- What is known of the model's variables. -/
structure Setting where
  domains : Array Domain
  /-- Variables that are declared equal share one. -/
  representatives : Array Nat

namespace Setting

def var (s : Setting) : Operand → Var
  | .var place => .declared (s.representatives.getD place place)
  | .constant value => .constant value

/-- A variable that serves only as a meaning has none. -/
def domain? (s : Setting) : Var → Option Domain
  | .declared place => some (s.domains.getD place (.between 0 0))
  | .constant value => some (.between value value)
  | .added _ lower upper _ => some (.between lower (max lower upper))
  | .bit .. => some (.between 0 1)
  | _ => none

def domain (s : Setting) (x : Var) : Domain := (s.domain? x).getD (.between 0 0)

structure Fits (s : Setting) (a : Assignment) : Prop where
  declared : ∀ place, (s.domains.getD place (.between 0 0)).Has (a.getD place 0)
  var : ∀ x, (s.var x).value a = x.value a

end Setting
end Putlog.Flat
