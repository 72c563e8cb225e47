import Trusted.FlatZinc.Constraint

/-! Facts about powers. They also let one be checked without working out a number that is far too large. -/
namespace Putlog.Flat

variable {x y result : Int}

theorem neg_one_pow (n : Nat) : (-1 : Int) ^ n = if n % 2 = 0 then 1 else -1 := by
  induction n <;> grind

theorem natAbs_pow_le {m n : Nat} (less : m ≤ n) : (x ^ m).natAbs ≤ max 1 (x ^ n).natAbs := by
  simp only [Int.natAbs_pow]
  by_cases zero : x.natAbs = 0
  · cases m <;> simp [zero]; omega
  · have := Nat.pow_le_pow_right (n := x.natAbs) (by omega) less; omega

theorem two_pow_le (large : 2 ≤ x.natAbs) (n : Nat) : 2 ^ n ≤ (x ^ n).natAbs :=
  Int.natAbs_pow .. ▸ Nat.pow_le_pow_left large n

theorem isPower_iff : IsPower x y result ↔
    if x = 1 then result = 1 else if x = -1 then result = if y % 2 = 0 then 1 else -1
    else if y < 0 then x ≠ 0 ∧ result = 0 else if x = 0 then result = if y = 0 then 1 else 0
    else y.toNat ≤ result.natAbs.log2 ∧ result = x ^ y.toNat := by
  unfold IsPower
  by_cases one : x = 1
  · simp [one, Int.one_pow]
  by_cases minus : x = -1
  · simp only [minus, neg_one_pow, Int.reduceNeg, Int.reduceEq, if_true, if_false]; repeat' split
    all_goals first | omega | simp
  by_cases zero : x = 0
  · cases known : y.toNat <;> simp [zero] <;> grind
  simp only [one, minus, zero, if_false]
  by_cases negative : y < 0
  · have := two_pow_le (x := x) (by omega) y.natAbs
    have := Nat.one_lt_two_pow (n := y.natAbs) (by omega)
    have : (Int.tdiv 1 (x ^ y.natAbs)).natAbs = 0 :=
      Int.natAbs_tdiv .. ▸ Nat.div_eq_of_lt (by simp only [Int.natAbs_one]; omega)
    grind
  · have := two_pow_le (x := x) (by omega) y.toNat
    have := Nat.two_pow_pos y.toNat
    have := Nat.le_log2 (n := (x ^ y.toNat).natAbs) (k := y.toNat) (by omega)
    grind

instance : Decidable (IsPower x y result) := decidable_of_iff _ isPower_iff.symm

end Putlog.Flat
