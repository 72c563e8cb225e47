/-! Interval arithmetic. An end that is `none` is infinite. -/
namespace Putlog.Flat

structure Range where
  lower : Option Int := none
  upper : Option Int := none
  deriving DecidableEq

namespace Range

def Has (range : Range) (x : Int) : Prop := (∀ lower ∈ range.lower, lower ≤ x) ∧ ∀ upper ∈ range.upper, x ≤ upper

def between (lower upper : Int) : Range := ⟨lower, upper⟩
def only (value : Int) : Range := between value value
def naturals : Range := { lower := some 0 }

variable {one other : Range} {x y : Int}

@[simp] theorem has_mk {lower upper} : Has ⟨lower, upper⟩ x ↔ (∀ l ∈ lower, l ≤ x) ∧ ∀ u ∈ upper, x ≤ u := .rfl
@[simp] theorem has_between {lower upper} : (between lower upper).Has x ↔ lower ≤ x ∧ x ≤ upper := by simp [between]
@[simp] theorem has_only : (only y).Has x ↔ x = y := by simp [only]; omega
@[simp] theorem has_naturals : naturals.Has x ↔ 0 ≤ x := by simp [naturals]

def meets (one other : Range) : Bool :=
  [one.lower, other.lower].all (·.all fun lower => [one.upper, other.upper].all (·.all (lower ≤ ·)))

theorem Has.meets (has : one.Has x) (also : other.Has x) : one.meets other := by
  rcases one with ⟨_ | _, _ | _⟩ <;> rcases other with ⟨_ | _, _ | _⟩ <;> simp_all [Range.meets] <;> omega

def add (one other : Range) : Range :=
  ⟨return (← one.lower) + (← other.lower), return (← one.upper) + (← other.upper)⟩

theorem Has.add (has : one.Has x) (also : other.Has y) : (one.add other).Has (x + y) := by
  rcases one with ⟨_ | _, _ | _⟩ <;> rcases other with ⟨_ | _, _ | _⟩ <;> simp_all [Range.add] <;> omega

def scaled (range : Range) (factor : Int) : Range :=
  if factor = 0 then only 0
  else if 0 < factor then ⟨range.lower.map (factor * ·), range.upper.map (factor * ·)⟩
  else ⟨range.upper.map (factor * ·), range.lower.map (factor * ·)⟩

theorem Has.scaled (has : one.Has x) (factor : Int) : (one.scaled factor).Has (factor * x) := by
  unfold Range.scaled; repeat' split
  · simp [*]
  · simpa using ⟨fun _ known => Int.mul_le_mul_of_nonneg_left (has.1 _ known) (by omega),
      fun _ known => Int.mul_le_mul_of_nonneg_left (has.2 _ known) (by omega)⟩
  · simpa using ⟨fun _ known => Int.mul_le_mul_of_nonpos_left (by omega) (has.2 _ known),
      fun _ known => Int.mul_le_mul_of_nonpos_left (by omega) (has.1 _ known)⟩

def isNatural (range : Range) : Bool := range.lower.any (0 ≤ ·)

theorem Has.natural (has : one.Has x) (known : one.isNatural) : 0 ≤ x := by
  rcases one with ⟨_ | _, _⟩ <;> simp_all [isNatural]; omega

def leastProduct (one other : Range) : Option Int :=
  let timesOther (end' : Option Int) := end'.bind fun factor => (other.scaled factor).lower
  if other = only 0 then some 0 else if other.isNatural then timesOther one.lower
  else if (other.scaled (-1)).isNatural then timesOther one.upper
  else return min (← timesOther one.lower) (← timesOther one.upper)

theorem Has.leastProduct (has : one.Has x) (also : other.Has y) : ∀ least ∈ one.leastProduct other, least ≤ x * y := by
  unfold Range.leastProduct; extract_lets timesOther
  have rising (sign : 0 ≤ y) : ∀ least ∈ timesOther one.lower, least ≤ x * y := fun least known =>
    let ⟨factor, isEnd, known⟩ := Option.bind_eq_some_iff.mp known
    Int.le_trans ((also.scaled factor).1 _ known) (Int.mul_le_mul_of_nonneg_right (has.1 _ isEnd) sign)
  have falling (sign : y ≤ 0) : ∀ least ∈ timesOther one.upper, least ≤ x * y := fun least known =>
    let ⟨factor, isEnd, known⟩ := Option.bind_eq_some_iff.mp known
    Int.le_trans ((also.scaled factor).1 _ known) (Int.mul_le_mul_of_nonpos_right (has.2 _ isEnd) sign)
  repeat' split
  · simp_all
  · exact rising (also.natural ‹_›)
  · exact falling (by have := (also.scaled (-1)).natural ‹_›; omega)
  · revert rising falling; cases timesOther one.lower <;> cases timesOther one.upper <;> simp; omega

def times (one other : Range) : Range := ⟨one.leastProduct other, ((one.scaled (-1)).leastProduct other).map (-·)⟩

theorem Has.times (has : one.Has x) (also : other.Has y) : (one.times other).Has (x * y) := by
  refine ⟨has.leastProduct also, fun _ known => ?_⟩
  obtain ⟨least, isLeast, rfl⟩ := Option.map_eq_some_iff.mp known
  have := (has.scaled (-1)).leastProduct also least isLeast
  grind only

/-- The greatest magnitude. -/
def reach (range : Range) : Option Nat := return max (← range.lower).natAbs (← range.upper).natAbs

theorem Has.reach (has : one.Has x) : ∀ reach ∈ one.reach, x.natAbs ≤ reach := by
  rcases one with ⟨_ | _, _ | _⟩ <;> simp_all [Range.reach]; omega

def within : Option Nat → Range
  | some reach => between (-reach) reach
  | none => {}

theorem has_within {reach} (small : ∀ most ∈ reach, x.natAbs ≤ most) : (within reach).Has x := by
  cases reach <;> simp_all [within]; omega

theorem Has.smaller (has : one.Has x) (small : y.natAbs ≤ x.natAbs) : (within one.reach).Has y :=
  has_within fun _ known => Nat.le_trans small (has.reach _ known)

def withZero (range : Range) : Range := ⟨range.lower.map (min 0), range.upper.map (max 0)⟩

theorem Has.withZero (has : one.Has x) (nearer : min 0 x ≤ y ∧ y ≤ max 0 x) : one.withZero.Has y := by
  rcases one with ⟨_ | _, _ | _⟩ <;> simp_all [Range.withZero] <;> omega

end Range
end Putlog.Flat
