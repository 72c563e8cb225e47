import Proved.FlatZinc.Powers
import Proved.FlatZinc.Predicates.Multiplication

/-! A power, as products. No lower power of the base is greater in magnitude than the result, or than 1. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

/-- An even power is the square of this one, and an odd one is this one times the base. -/
def lowerExponent (n : Nat) : Nat := if n % 2 = 0 then n / 2 else n - 1

theorem lowerExponent_lt {n : Nat} (large : ¬n ≤ 1) : lowerExponent n < n := by unfold lowerExponent; split <;> omega

def Setting.raised (s : Setting) (tag : List Nat) (base : Var) (reach : Int) (n : Nat) : Var :=
  if _ : n ≤ 1 then base else
  let left := s.raised tag base reach (lowerExponent n)
  s.productWithin tag left (if n % 2 = 0 then left else base) reach (.of .power base (.constant n))
termination_by n
decreasing_by exact lowerExponent_lt ‹_›

def Setting.squarings (s : Setting) (tag : List Nat) (base : Var) (reach : Int) (n : Nat) (result : Var) : List Part :=
  if _ : n ≤ 1 then s.equate tag {} base result else
  let left := s.raised tag base reach (lowerExponent n)
  (if lowerExponent n ≤ 1 then [] else s.squarings tag base reach (lowerExponent n) left ++ [.auxiliary left]) ++
    s.product tag left (if n % 2 = 0 then left else base) result
termination_by n
decreasing_by exact lowerExponent_lt ‹_›

theorem pow_lowerExponent (x : Int) {n : Nat} (large : ¬n ≤ 1) :
    1 ≤ lowerExponent n ∧ x ^ n = x ^ lowerExponent n * if n % 2 = 0 then x ^ lowerExponent n else x := by
  unfold lowerExponent; split
  · exact ⟨by omega, by rw [← Int.pow_add]; congr 1; omega⟩
  · exact ⟨by omega, by rw [← Int.pow_succ]; congr 1; omega⟩

theorem Setting.Fits.raised (fits : s.Fits a) {base : Var} {reach : Int} {n : Nat} (positive : 1 ≤ n)
    (has : (s.domain base).Has (base.value a)) (small : ∀ m ≤ n, (base.value a ^ m).natAbs ≤ reach) :
    let power := s.raised tag base reach n
    power.value a = base.value a ^ n ∧ (s.domain power).Has (power.value a) := by
  fun_induction Setting.raised s tag base reach n with
  | case1 n => exact ⟨by rw [show n = 1 by omega, Int.pow_one], has⟩
  | case2 n large left ih =>
    have ⟨least, splits⟩ := pow_lowerExponent (base.value a) large
    have ⟨value, hasLeft⟩ := ih least fun m _ => small m (by have := lowerExponent_lt large; omega)
    refine ⟨(value_productWithin hasLeft (by split <;> assumption) ?_ (by simpa using small n (by omega))).trans
      (by simp), fits.has rfl⟩
    simp only [Var.value, Operation.apply, Int.toNat_natCast]; rw [splits]; split <;> simp only [left, value]

theorem Setting.Fits.squarings (fits : s.Fits a) {base result : Var} {reach : Int} {n : Nat} (positive : 1 ≤ n)
    (has : (s.domain base).Has (base.value a)) (small : ∀ m ≤ n, (base.value a ^ m).natAbs ≤ reach)
    (holds : result.value a = base.value a ^ n) : AllHold (s.squarings tag base reach n result) a := by
  fun_induction Setting.squarings s tag base reach n result with
  | case1 n => exact fits.equate (by simp [holds, show n = 1 by omega, Int.pow_one])
  | case2 n result large left ih =>
    have ⟨least, splits⟩ := pow_lowerExponent (base.value a) large
    have smaller m (_ : m ≤ lowerExponent n) := small m (by have := lowerExponent_lt large; omega)
    have value : left.value a = _ := (fits.raised least has smaller).1
    refine allHold_append.mpr ⟨by simp [ih least smaller value], fits.product ?_⟩
    rw [holds, splits]; split <;> simp only [value]

/-- Beyond this exponent only the bases -1, 0 and 1 have powers that fit. -/
abbrev greatestExponent : Int := 62

def Setting.extremePower (s : Setting) (tag : List Nat) (x y result : Var) : List Part :=
  let half := Var.fresh tag ((s.domain y).lower / 2) ((s.domain y).upper / 2) (.of .half y y)
  let odd := Var.flag tag (.of .add y (.of .multiply (.constant (-2)) half))
  let (negative, huge) := (y.atMost (-1), y.atLeast (greatestExponent + 1))
  [.auxiliary half, .auxiliary odd] ++ s.linear tag {} [(2, half), (1, odd), (-1, y)] .equal 0 ++
  [clause [(x.equals 1).not, result.equals 1], clause [(x.equals (-1)).not, odd.isTrue, result.equals 1],
   clause [(x.equals (-1)).not, odd.isTrue.not, result.equals (-1)], clause [(x.equals 0).not, negative.not],
   clause [x.atMost 1, result.equals 0, negative.not], clause [x.atLeast (-1), result.equals 0, negative.not],
   clause [x.atLeast (-1), huge.not], clause [x.atMost 1, huge.not],
   clause [(x.equals 0).not, result.equals 0, huge.not]]

theorem Setting.Fits.extremePower (fits : s.Fits a) {x y result : Var} (has : (s.domain y).Has (y.value a))
    (small : (result.value a).natAbs ≤ 2 ^ 62) (holds : IsPower (x.value a) (y.value a) (result.value a)) :
    AllHold (s.extremePower tag x y result) a := by
  unfold Setting.extremePower; extract_lets half odd
  have ⟨_, _, _⟩ := has
  have halved : half.value a = y.value a / 2 := by simp [half]; omega
  have parity : odd.value a = y.value a % 2 := by
    simp only [odd, Var.value_flag, Var.value, Operation.apply, halved]; omega
  clear_value odd half
  have : (result.value a).natAbs.log2 < 63 := by
    by_cases zero : (result.value a).natAbs = 0
    · simp [zero]
    · exact (Nat.log2_lt zero).mpr (by omega)
  rw [isPower_iff] at holds
  generalize x.value a ^ (y.value a).toNat = power at holds
  refine allHold_append.mpr ⟨allHold_append.mpr ⟨by simp, fits.linear (by simp [Comparison.Holds]; omega)⟩, ?_⟩
  simp only [greatestExponent]; simp; repeat' split at holds
  all_goals omega

/-- Each factor is the base if the exponent reaches that far, and otherwise 1. Gives the product of the first few. -/
def Setting.factors (s : Setting) (tag : List Nat) (x y : Var) (reach : Int) : Nat → Var × List Part
  | 0 => (.constant 1, [])
  | count + 1 =>
    let (earlier, parts) := s.factors tag x y reach count
    let reaches := y.atLeast (count + 1)
    let factor := Var.fresh tag (min (s.domain x).lower 1) (max (s.domain x).upper 1) (.of .power x reaches.meaning)
    let parts := parts ++ .auxiliary factor :: s.equate tag ⟨[reaches], true⟩ factor x ++
      [clause [reaches, factor.equals 1]]
    let power := s.productWithin tag earlier factor reach (.of .multiply earlier factor)
    if count = 0 then (factor, parts) else (power, parts ++ .auxiliary power :: s.product tag earlier factor power)

theorem Setting.Fits.factors (fits : s.Fits a) {x y : Var} {reach : Int} (has : (s.domain x).Has (x.value a))
    (small : ∀ m ≤ (y.value a).toNat, (x.value a ^ m).natAbs ≤ reach) (count : Nat) :
    let (power, parts) := s.factors tag x y reach count
    power.value a = x.value a ^ min count (y.value a).toNat ∧ (s.domain power).Has (power.value a) ∧
      AllHold parts a := by
  induction count with
  | zero => exact ⟨by simp, fits.has rfl, allHold_nil⟩
  | succ count ih =>
    unfold Setting.factors
    generalize s.factors tag x y reach count = before at ih
    obtain ⟨earlier, old⟩ := before
    obtain ⟨value, hasEarlier, hold⟩ := ih
    dsimp -zeta only; extract_lets reaches factor parts power
    have ⟨_, _, _⟩ := has
    have ofFactor : factor.value a = if count + 1 ≤ y.value a then x.value a else 1 := by
      simp only [factor, Var.value_fresh, Var.value, Operation.apply, Atom.value_meaning, Atom.truth, reaches,
        holds_atLeast]
      split <;> simp [Int.pow_one] <;> omega
    have next : earlier.value a * factor.value a = x.value a ^ min (count + 1) (y.value a).toNat := by
      rw [value, ofFactor]; split
      · rw [← Int.pow_succ]; congr 1; omega
      · rw [Int.mul_one]; congr 1; omega
    have defined : AllHold parts a := by
      simp only [parts, allHold_append, allHold_cons]
      exact ⟨⟨hold, trivial, fits.equate (by simp [reaches, ofFactor]; omega)⟩, by simp [reaches, ofFactor]; omega,
        allHold_nil⟩
    have ofPower : power.value a = earlier.value a * factor.value a :=
      (value_productWithin hasEarlier (fits.has rfl) rfl (by
        change (earlier.value a * factor.value a).natAbs ≤ reach; exact next ▸ small _ (by omega))).trans rfl
    by_cases first : count = 0 <;> simp only [first, if_true, if_false]
    · exact ⟨by simpa [value, first] using next, fits.has rfl, defined⟩
    · exact ⟨ofPower.trans next, fits.has rfl,
        allHold_append.mpr ⟨defined, allHold_cons.mpr ⟨trivial, fits.product ofPower⟩⟩⟩

def Setting.power (s : Setting) (tag : List Nat) (x y result : Var) : List Part :=
  let (range, reach) := (s.domain y, max 1 (s.domain result).reach)
  if range.lower = range.upper ∧ 1 ≤ range.lower then s.squarings tag x reach range.lower.toNat result else
  let chain := s.factors tag x y reach (min range.upper greatestExponent).toNat
  (if (range.lower < 0 ∨ greatestExponent < range.upper) ∧ reach ≤ 2 ^ 62 then s.extremePower tag x y result else []) ++
    chain.2 ++ s.equate tag ⟨[y.atLeast 0, y.atMost greatestExponent], true⟩ chain.1 result

theorem Setting.Fits.power (fits : s.Fits a) {x y result} (holds : (Constraint.power x y result).Holds a) :
    AllHold (s.power tag (s.var x) (s.var y) (s.var result)) a := by
  simp only [Constraint.Holds, ← fits.var] at holds
  have ⟨hasX, hasY, _, _, _⟩ := And.intro (fits.has_var x) (And.intro (fits.has_var y) (fits.has_var result))
  generalize s.var x = x, s.var y = y, s.var result = result at *
  have ⟨_, _, _⟩ := hasY
  have natural (sign : 0 ≤ y.value a) : result.value a = x.value a ^ (y.value a).toNat := by
    rwa [IsPower, if_pos sign] at holds
  have small m (less : m ≤ (y.value a).toNat) : (x.value a ^ m).natAbs ≤ max 1 (s.domain result).reach := by
    by_cases sign : 0 ≤ y.value a
    · have := natural sign ▸ natAbs_pow_le (x := x.value a) less; unfold Domain.reach; omega
    · simp [show m = 0 by omega]; omega
  simp only [Setting.power, allHold_ite, allHold_append, allHold_nil, implies_true, and_true]
  refine ⟨fun _ => ?_, fun _ => ?_⟩
  · rw [show (s.domain y).lower = y.value a by omega]
    exact fits.squarings (by omega) hasX small (natural (by omega))
  · have ⟨value, _, parts⟩ := fits.factors (tag := tag) hasX small (min (s.domain y).upper greatestExponent).toNat
    refine ⟨⟨fun ⟨_, within⟩ => fits.extremePower hasY (by unfold Domain.reach at within; omega) holds, parts⟩,
      fits.equate ?_⟩
    simp only [Sense.says_mk, List.forall_mem_cons, holds_atLeast, holds_atMost, iff_true]
    exact fun ⟨sign, _, _⟩ => value.trans (by rw [natural sign]; congr 1; omega)

end Putlog.Flat
