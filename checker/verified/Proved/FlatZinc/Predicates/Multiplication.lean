import Proved.FlatZinc.Statement

/-! Long multiplication, and division in terms of it. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

def Domain.bitCount (domain : Domain) : Nat := if domain.hasTwoValues then 1 else domain.bits.2

/-- For each bit of the multiplier, a partial product: the multiplicand if the bit is set, and otherwise zero. -/
def longProduct (tag : List Nat) (x : Var) (ofX : Domain) (y : Var) (ofY : Domain) (result : Var) : Part :=
  .rows fun _ =>
  if ofX.hasTwoValues then [ofX.lower, ofX.upper].flatMap fun value =>
    equation ⟨[x.equals value], [(1, result), (-value, y)], [], 0⟩
  else if ofX.bits.1 ≤ ofX.lower ∧ ofX.upper - ofX.bits.1 < (2 ^ ofX.bits.2 : Nat) then
    let partOf (place : Nat) :=
      Var.fresh tag (min ofY.lower 0) (max ofY.upper 0) (.of .multiply (.bit ofX.bits.1 place x) y)
    (List.range ofX.bits.2).flatMap (fun place =>
      let isSet := (Var.bit ofX.bits.1 place x).isTrue
      .declare (partOf place) :: (equation ⟨[isSet], [(1, partOf place), (-1, y)], [], 0⟩ ++
          equation ⟨[isSet.not], [(1, partOf place)], [], 0⟩)) ++
    equation ⟨[], [(1, result), (-ofX.bits.1, y)] ++ (List.range ofX.bits.2).map fun place =>
      (-((2 ^ place : Nat) : Int), partOf place), [], 0⟩
  else []

theorem holds_longProduct {x y result : Var} {ofX ofY : Domain} (hasX : ofX.Has (x.value a))
    (hasY : ofY.Has (y.value a))
    (holds : result.value a = x.value a * y.value a) : (longProduct tag x ofX y ofY result).Holds a := by
  obtain ⟨⟨_, _, -⟩, _, _, -⟩ := And.intro hasX hasY
  unfold longProduct; rw [holds_rows]
  refine itemsHold_ite.mpr ⟨fun _ => by simp; grind, fun _ => itemsHold_ite.mpr ⟨fun room => ?_, by simp⟩⟩
  extract_lets partOf
  have part (place) : let bit := (x.value a - ofX.bits.1).toNat / 2 ^ place % 2
      (bit = 0 ∧ (partOf place).value a = 0) ∨ (bit = 1 ∧ (partOf place).value a = y.value a) := by
    rcases Nat.mod_two_eq_zero_or_one ((x.value a - ofX.bits.1).toNat / 2 ^ place) with bit | bit <;>
      simp only [partOf, Var.value_fresh, Var.value, Operation.apply, bit] <;> simp <;> omega
  have sum (count) : Weighted.total ((List.range count).map fun place => (-((2 ^ place : Nat) : Int), partOf place))
      (·.value a) =
      -(((x.value a - ofX.bits.1).toNat % 2 ^ count : Nat) * y.value a) := by
    induction count with
    | zero => simp [Nat.mod_one]
    | succ place ih =>
      rw [List.range_succ, List.map_append, Weighted.total_append, ih, Nat.mod_pow_succ]
      generalize (x.value a - ofX.bits.1).toNat % 2 ^ place = low
      rcases part place with ⟨bit, value⟩ | ⟨bit, value⟩ <;>
          simp only [bit, List.map, Weighted.total_cons, Weighted.total_nil, value] <;> grind
  simp only [itemsHold_append, itemsHold_flatMap, itemsHold_cons, holds_declare, holds_equation, Inequality.sum_mk,
      Weighted.total_append, sum,
    Weighted.total_cons, Weighted.total_nil, List.forall_mem_cons, Atom.holds_not, holds_atLeast, Var.value, true_and]
  refine ⟨fun place _ => by
    rcases part place with ⟨bit, value⟩ | ⟨bit, value⟩ <;> simp only [bit, value] <;> simp <;> omega, fun _ => ?_⟩
  rw [Nat.mod_eq_of_lt (by omega), Int.toNat_of_nonneg (by omega), holds]; grind only

def Setting.productOf (s : Setting) (tag : List Nat) (x y result : Var) : List Part :=
  match s.fixed? x, s.domain? x, s.domain? y with
  | some factor, _, _ => s.linear tag {} [(factor, y), (-1, result)] .equal 0
  | none, some ofX, some ofY =>
    if x = result then [clause [x.equals 0, y.equals 1]]
    else if s.isBoolean x ∧ s.isBoolean y ∧ s.isBoolean result then
      anyOf ⟨[result.isTrue], false⟩ [x.isTrue.not, y.isTrue.not] ++
          anyOf ⟨[result.isTrue.not], true⟩ [x.isTrue.not, y.isTrue.not]
    else if ofY.hasTwoValues ∨ ofX.bitCount < ofY.bitCount ∧ ¬ofX.hasTwoValues then [longProduct tag y ofY x ofX result]
    else [longProduct tag x ofX y ofY result]
  | _, _, _ => []

/-- A factor that is fixed comes first, or else one that is the result. -/
def Setting.product (s : Setting) (tag : List Nat) (x y result : Var) : List Part :=
  if (s.fixed? x).isNone ∧ ((s.fixed? y).isSome ∨ y = result) then s.productOf tag y x result
  else s.productOf tag x y result

theorem Setting.Fits.product (fits : s.Fits a) {x y result : Var} (holds : result.value a = x.value a * y.value a) :
    AllHold (s.product tag x y result) a := by
  suffices ∀ {x y : Var}, result.value a = x.value a * y.value a → AllHold (s.productOf tag x y result) a from
    allHold_ite.mpr ⟨fun _ => this (by grind), fun _ => this holds⟩
  clear holds; intro x y holds
  unfold Setting.productOf; split
  next known => exact fits.linear (by have := fits.fixed known; simp [Comparison.Holds]; grind)
  next ofX ofY =>
    simp only [allHold_ite, allHold_cons, allHold_nil, and_true]
    refine ⟨?_, fun _ =>
      ⟨fun ⟨one, other, _⟩ => ?_, fun _ => ⟨fun _ => holds_longProduct (fits.has ofY) (fits.has ofX) (by grind),
      fun _ => holds_longProduct (fits.has ofX) (fits.has ofY) holds⟩⟩⟩
    · rintro rfl
      have := Int.mul_eq_zero (a := x.value a) (b := y.value a - 1) |>.mp (by grind)
      simp; omega
    · rcases fits.boolean one with one | one <;> rcases fits.boolean other with other | other <;>
          simp [holds, one, other]
  · exact allHold_nil

def Domain.reach (domain : Domain) : Int := max (-domain.lower) domain.upper

/-- Where a product lies, given where its factors do. -/
def productRange (one other : Domain) : Int × Int :=
  (min (min (one.lower * other.lower) (one.lower * other.upper))
      (min (one.upper * other.lower) (one.upper * other.upper)),
   max (max (one.lower * other.lower) (one.lower * other.upper))
       (max (one.upper * other.lower) (one.upper * other.upper)))

theorem within_productRange {one other : Domain} {x y} (hasX : one.Has x) (hasY : other.Has y) :
    (productRange one other).1 ≤ x * y ∧ x * y ≤ (productRange one other).2 := by
  have between {domain : Domain} {x} (has : domain.Has x) (c : Int) :
      min (domain.lower * c) (domain.upper * c) ≤ x * c ∧ x * c ≤ max (domain.lower * c) (domain.upper * c) := by
    rcases Int.le_total 0 c with sign | sign
    · have := Int.mul_le_mul_of_nonneg_right has.1 sign; have := Int.mul_le_mul_of_nonneg_right has.2.1 sign; omega
    · have := Int.mul_le_mul_of_nonpos_right has.1 sign; have := Int.mul_le_mul_of_nonpos_right has.2.1 sign; omega
  have := between hasX y; have low := between hasY one.lower; have high := between hasY one.upper
  simp only [Int.mul_comm _ one.lower, Int.mul_comm _ one.upper] at low high
  simp only [productRange]; omega

/-- A new variable for a product whose magnitude is at most `reach`. `meaning` is an expression for it. -/
def Setting.productWithin (s : Setting) (tag : List Nat) (x y : Var) (reach : Int) (meaning : Var) : Var :=
  let range := productRange (s.domain x) (s.domain y)
  let clamped (bound : Int) := max (-reach) (min reach bound)
  .fresh tag (clamped (if x = y then max range.1 0 else range.1)) (clamped range.2) meaning

theorem value_productWithin {x y meaning : Var} {reach : Int} (hasX : (s.domain x).Has (x.value a))
    (hasY : (s.domain y).Has (y.value a)) (means : meaning.value a = x.value a * y.value a)
    (small : (meaning.value a).natAbs ≤ reach) : (s.productWithin tag x y reach meaning).value a = meaning.value a := by
  have := within_productRange hasX hasY
  have square (same : x = y) : 0 ≤ x.value a * y.value a := by rw [same, ← Int.natAbs_mul_self]; omega
  simp only [Setting.productWithin, Var.value_fresh]
  split
  · have := square ‹_›; omega
  · omega

/-- `part` is zero, or has the sign of `whole`. -/
def followsSign (part whole : Var) : List Part :=
  [clause [whole.atMost (-1), part.atLeast 0], clause [whole.atLeast 1, part.atMost 0]]

/-- What a division that rounds towards zero gives. -/
structure Divides (x y q r : Int) : Prop where
  sum : y * q + r = x
  positive : 0 ≤ x → 0 ≤ r ∧ r ≤ x
  negative : x ≤ 0 → r ≤ 0 ∧ x ≤ r
  small : r.natAbs < y.natAbs

theorem divides {x y : Int} (nonzero : y ≠ 0) : Divides x y (x.tdiv y) (x.tmod y) := by
  have size := Int.natAbs_tmod x y
  have := Nat.mod_le x.natAbs y.natAbs
  have := Nat.mod_lt x.natAbs (y := y.natAbs) (by omega)
  have := Int.tmod_nonneg (a := x) y
  have mirrored := Int.tmod_nonneg (a := -x) y
  rw [Int.neg_tmod] at mirrored
  exact ⟨Int.mul_tdiv_add_tmod x y, by omega, by omega, by omega⟩

/-- The dividend is the divisor times the quotient, plus a remainder that is smaller than the divisor. -/
def Setting.division (s : Setting) (tag : List Nat) (x y q r : Var) : List Part :=
  let multiple := s.productWithin tag y q (s.domain x).reach (.of .multiply y q)
  clause [(y.equals 0).not] ::
  if x = y then [clause [q.equals 1], clause [r.equals 0]] else if x = q then [clause [x.equals 0, y.equals 1]] else
  (match s.fixed? y with
    | some divisor => s.linear tag {} [(divisor, q), (1, r), (-1, x)] .equal 0
    | none => .auxiliary multiple :: s.product tag y q multiple ++ followsSign multiple x ++
        s.linear tag {} [(1, multiple), (1, r), (-1, x)] .equal 0) ++
  followsSign r x ++ [1, -1].flatMap fun sign =>
    s.linear tag ⟨[y.atLeast 0], true⟩ [(sign, r), (-1, y)] .atMost (-1) ++
        s.linear tag ⟨[y.atMost (-1)], true⟩ [(sign, r), (1, y)] .atMost (-1)

theorem Setting.Fits.division (fits : s.Fits a) {x y q r : Var} (hasX : (s.domain x).Has (x.value a))
    (hasY : (s.domain y).Has (y.value a))
    (hasQ : (s.domain q).Has (q.value a)) (nonzero : y.value a ≠ 0)
        (quotient : q.value a = (x.value a).tdiv (y.value a))
    (remainder : r.value a = (x.value a).tmod (y.value a)) : AllHold (s.division tag x y q r) a := by
  have ⟨sum, positive, negative, small⟩ := quotient ▸ remainder ▸ divides (x := x.value a) nonzero
  unfold Setting.division; extract_lets multiple
  have value : multiple.value a = y.value a * q.value a := value_productWithin hasY hasQ (by simp) (by
    have ⟨_, _, _⟩ := hasX
    simp only [Var.value, Operation.apply, Domain.reach]; omega)
  clear_value multiple
  refine allHold_cons.mpr ⟨by simpa, allHold_ite.mpr ⟨?_, fun _ => allHold_ite.mpr ⟨?_, fun _ => ?_⟩⟩⟩
  · rintro rfl; simp [quotient, remainder, Int.tdiv_self nonzero]
  · rintro rfl
    have size := congrArg Int.natAbs quotient
    rw [Int.natAbs_tdiv] at size
    have := Nat.div_lt_self (n := (x.value a).natAbs) (k := (y.value a).natAbs)
    have : y.value a = -1 → y.value a * x.value a = -x.value a := by grind only
    simp only [allHold_cons, holds_clause, List.mem_cons, exists_eq_or_imp, holds_equals, allHold_nil, and_true]
    change _ = (x.value a).natAbs / (y.value a).natAbs at size; omega
  simp only [allHold_append, List.flatMap_cons, List.flatMap_nil, allHold_nil, and_true]
  refine ⟨⟨?_, by simp [followsSign]; omega⟩, ⟨fits.linear ?_, fits.linear ?_⟩, fits.linear ?_, fits.linear ?_⟩
  · split
    next known => exact fits.linear (by simp [Comparison.Holds, ← fits.fixed known]; omega)
    · simp only [allHold_append, allHold_cons, holds_auxiliary, true_and]
      exact ⟨⟨fits.product value, by simp [followsSign]; omega⟩, fits.linear (by simp [Comparison.Holds]; omega)⟩
  all_goals simp [Comparison.Holds]; omega

def Setting.quotient (s : Setting) (tag : List Nat) (x y result : Var) : List Part :=
  let reach := max ((s.domain y).reach - 1) 0
  let remainder := Var.fresh tag (max (-reach) (min 0 (s.domain x).lower)) (max 0 (min reach (s.domain x).upper))
      (.of .remainder x y)
  .auxiliary remainder :: s.division tag x y result remainder

theorem Setting.Fits.quotient (fits : s.Fits a) {x y result} (holds : (Constraint.quotient x y result).Holds a) :
    AllHold (s.quotient tag (s.var x) (s.var y) (s.var result)) a := by
  simp only [Constraint.Holds, ← fits.var] at holds
  refine allHold_cons.mpr ⟨trivial, fits.division (fits.has_var _) (fits.has_var _) (fits.has_var _) holds.1 holds.2 ?_⟩
  have ⟨_, _, _, _⟩ := divides (x := (s.var x).value a) holds.1
  have ⟨_, _, _⟩ := fits.has_var x; have ⟨_, _, _⟩ := fits.has_var y
  simp only [Var.value_fresh, Var.value, Operation.apply, Domain.reach]; omega

def Setting.remainder (s : Setting) (tag : List Nat) (x y result : Var) : List Part :=
  let reach := (s.domain x).reach / max 1 (max (s.domain y).lower (-(s.domain y).upper))
  let quotient :=
    Var.fresh tag (if 0 ≤ (s.domain x).lower ∧ 0 ≤ (s.domain y).lower then 0 else -reach) reach (.of .quotient x y)
  .auxiliary quotient :: s.division tag x y quotient result

theorem Setting.Fits.remainder (fits : s.Fits a) {x y result} (holds : (Constraint.remainder x y result).Holds a) :
    AllHold (s.remainder tag (s.var x) (s.var y) (s.var result)) a := by
  simp only [Constraint.Holds, ← fits.var] at holds
  refine allHold_cons.mpr ⟨trivial, fits.division (fits.has_var _) (fits.has_var _) (fits.has rfl) holds.1 ?_ holds.2⟩
  have ⟨_, _, _⟩ := fits.has_var x; have ⟨_, _, _⟩ := fits.has_var y
  simp only [Var.value_fresh, Var.value, Operation.apply]
  generalize (s.var x).value a = u, (s.var y).value a = v, s.domain (s.var x) = ofX, s.domain (s.var y) = ofY at *
  have ⟨_, _, _, _⟩ := divides (x := u) holds.1
  have size := Int.natAbs_mul v (u.tdiv v)
  have := Int.mul_le_mul_of_nonneg_left (a := max 1 (max ofY.lower (-ofY.upper))) (b := v.natAbs)
      (c := (u.tdiv v).natAbs) (by omega) (by omega)
  rw [Int.mul_comm _ (v.natAbs : Int), ← Int.natCast_mul, ← size] at this
  have := Int.le_ediv_of_mul_le (b := ofX.reach) (by omega) (Int.le_trans this (by unfold Domain.reach; omega))
  have := Int.tdiv_nonneg (a := u) (b := v)
  split <;> omega

end Putlog.Flat
