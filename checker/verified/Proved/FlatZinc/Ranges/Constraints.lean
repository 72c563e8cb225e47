import Proved.FlatZinc.Predicates.Counting
import Proved.FlatZinc.Ranges.Possible

/-! `Possible`, for the constraints that are more than a condition. It follows each `bound_` of `model/predicates/`. -/
namespace Putlog.Flat.Known

open Range (between only naturals within)

variable (k : Known) {a : Assignment}

def mayBeFactor (x other result : Operand) : Bool :=
  !k.areSame x other && k.mayLieIn other (only 0) && k.mayLieIn result (only 0) ||
    k.mayLieIn x (within (k.range result).reach)

/-- The greatest magnitude of a power, where that is worth working out. -/
def reachOfPower (base exponent : Range) : Option Nat :=
  if exponent.upper.any (· ≤ 0) ∨ base.reach.any (· ≤ 1) then some 1
  else return max 1 (← base.reach) ^ (← exponent.upper.filter (· ≤ 64)).toNat

def mayCount (total : Operand) (xs : List Operand) : Bool := k.mayLieIn total (between 0 xs.length)

def mayHold : Constraint → Bool
  | .plain condition => k.mayBe true condition
  | .implied control condition => k.mayHave control false || k.mayBe true condition
  | .reified control condition => [true, false].any fun truth => k.mayHave control truth && k.mayBe truth condition
  | .chain conditions => conditions.all (k.mayBe true)
  | .element2d row column firstRow firstColumn columns xs result => xs.zipIdx.any fun entry =>
    k.mayLieIn row (only (firstRow + (entry.2 / columns : Nat))) &&
      k.mayLieIn column (only (firstColumn + (entry.2 % columns : Nat))) && k.mayEqual result entry.1
  | .product x y result =>
    k.mayLieIn result ((k.range x).times (k.range y)) && (!k.areSame x y || k.mayLieIn result naturals) &&
      k.mayBeFactor x y result && k.mayBeFactor y x result
  | .quotient x y result =>
    k.mayLieIn result (if (k.range y).isNatural then (k.range x).withZero else within (k.range x).reach) &&
      k.mayLieIn x (within (return (← (k.range y).reach) * ((← (k.range result).reach) + 1)))
  | .remainder x y result => k.mayLieIn result (k.range x).withZero && k.mayLieIn result (within (k.range y).reach)
  | .power x y result =>
    k.mayLieIn result (within (reachOfPower (k.range x) (k.range y))) &&
      (!(k.range x).isNatural || k.mayLieIn result naturals) &&
      (k.mayHave y false || k.mayLieIn x (within (k.range result).reach))
  | .inverse f firstOfF g firstOfG => k.mayBeAmong f firstOfG g.length && k.mayBeAmong g firstOfF f.length
  | .circuit successors first => k.mayBeAmong successors first successors.length
  | .count xs _ total sign comparison bound =>
    mayCompare (((between 0 xs.length).add ((k.range total).scaled (-1))).scaled sign) comparison bound true
  | .among xs _ total | .distinctValues xs total => k.mayCount total xs
  | .cardinality xs counts isClosed =>
    counts.all (k.mayCount ·.2 xs) && (!isClosed || xs.all fun x => (counts.map (·.1)).any (k.mayLieIn x <| only ·))
  | .cardinalityWithin xs ranges isClosed =>
    !isClosed || xs.all fun x => (ranges.map (·.1)).any (k.mayLieIn x <| only ·)
  | .subgraph images _ vertices _ => images.all (k.mayLieIn · (between 1 vertices))
  | .table xs tuples => tuples.any fun tuple => (xs.zip tuple).all fun cell => k.mayLieIn cell.1 (only cell.2)
  | .regular word automaton _ => word.all fun x => automaton.edges.any (·.any (k.mayBeIn x ·.1))
  | .cumulative tasks capacity =>
    tasks.all fun task => [task.1.length, task.2, capacity].all (k.mayLieIn · naturals)
  | .disjunctive tasks _ => tasks.all (k.mayLieIn ·.length naturals)
  | _ => true

variable {k}

theorem Fits.mayBeFactor (fits : k.Fits a) {x other result : Operand}
    (holds : result.value a = x.value a * other.value a) : k.mayBeFactor x other result := by
  simp only [Known.mayBeFactor, Bool.or_eq_true, Bool.and_eq_true]
  by_cases zero : other.value a = 0
  · cases same : k.areSame x other
    · exact .inl ⟨⟨rfl, fits.mayLieIn (by simpa)⟩, fits.mayLieIn (by simp [holds, zero])⟩
    · exact .inr (fits.mayLieIn ((fits.has result).smaller (by have := fits.same same; omega)))
  · exact .inr (fits.mayLieIn ((fits.has result).smaller
      (by rw [holds, Int.natAbs_mul]; exact Nat.le_mul_of_pos_right _ (by omega))))

theorem Fits.quotient (fits : k.Fits a) {x y result} (holds : (Constraint.quotient x y result).Holds a) :
    k.mayHold (.quotient x y result) := by
  have ⟨sum, _, _, _⟩ := holds.2 ▸ divides (x := x.value a) holds.1
  have size := Int.natAbs_mul (y.value a) (result.value a)
  have := Nat.le_mul_of_pos_left (result.value a).natAbs (n := (y.value a).natAbs) (by have := holds.1; omega)
  refine Bool.and_eq_true_iff.mpr ⟨fits.mayLieIn ?_, fits.mayLieIn (Range.has_within fun most known => ?_)⟩
  · split
    · have sign := (fits.has y).natural ‹_›
      have := Int.mul_nonneg (b := result.value a) sign
      have := Int.mul_nonpos_of_nonneg_of_nonpos (b := result.value a) sign
      exact (fits.has x).withZero (by omega)
    · exact (fits.has x).smaller (by omega)
  · simp only [Option.mem_def, bind, pure, Option.bind_eq_some_iff, Option.some.injEq] at known
    obtain ⟨_, ofY, _, ofResult, rfl⟩ := known
    refine Nat.le_trans ?_
      (Nat.mul_le_mul ((fits.has y).reach _ ofY) (Nat.succ_le_succ ((fits.has result).reach _ ofResult)))
    rw [Nat.mul_succ]; omega

theorem Fits.power (fits : k.Fits a) {x y result} (holds : (Constraint.power x y result).Holds a) :
    k.mayHold (.power x y result) := by
  have natural (sign : 0 ≤ y.value a) : result.value a = x.value a ^ (y.value a).toNat := (if_pos sign).mp holds
  have cases := isPower_iff.mp holds
  generalize x.value a ^ (y.value a).toNat = power at cases
  have tiny (small : y.value a ≤ 0 ∨ (x.value a).natAbs ≤ 1) : (result.value a).natAbs ≤ 1 := by
    by_cases zero : y.value a = 0
    · simp [natural, zero]
    · grind only
  simp only [mayHold, Bool.and_eq_true, Bool.or_eq_true]
  refine ⟨⟨fits.mayLieIn (Range.has_within fun most known => ?_), ?_⟩, ?_⟩
  · unfold reachOfPower at known; split at known
    next small =>
      simp only [Option.any_eq_true, decide_eq_true_eq] at small
      exact Option.some.inj known ▸ tiny (small.imp (fun ⟨_, isEnd, less⟩ => Int.le_trans ((fits.has y).2 _ isEnd) less)
        fun ⟨_, isReach, less⟩ => Nat.le_trans ((fits.has x).reach _ isReach) less)
    simp only [Option.mem_def, bind, pure, Option.bind_eq_some_iff, Option.some.injEq,
      Option.filter_eq_some_iff] at known
    obtain ⟨reach, isReach, upper, ⟨isEnd, -⟩, rfl⟩ := known
    have := (fits.has x).reach _ isReach; have := (fits.has y).2 _ isEnd
    by_cases sign : 0 ≤ y.value a
    · rw [natural sign, Int.natAbs_pow]
      exact Nat.le_trans (Nat.pow_le_pow_left (m := max 1 reach) (by omega) _)
        (Nat.pow_le_pow_right (by omega) (by omega))
    · exact Nat.le_trans (tiny (by omega)) (Nat.pow_pos (by omega))
  · cases known : (k.range x).isNatural
    · exact .inl rfl
    have sign := (fits.has x).natural known
    have := Int.pow_nonneg (m := (y.value a).toNat) sign
    exact .inr (fits.mayLieIn (Range.has_naturals.mpr (by grind only)))
  · refine (Int.lt_or_le (y.value a) 1).imp (fun _ => fits.mayHave (by simpa)) fun _ =>
      fits.mayLieIn ((fits.has result).smaller ?_)
    rw [natural (by omega), Int.natAbs_pow]; exact Nat.le_self_pow (by omega) _

theorem Fits.regular (fits : k.Fits a) {word : List Operand} {automaton : Automaton} {state}
    (lives : (valuesOf word a).foldl automaton.step state ≠ 0) :
    ∀ x ∈ word, automaton.edges.any (·.any (k.mayBeIn x ·.1)) := by
  induction word generalizing state with
  | nil => simp
  | cons x rest ih =>
    have ⟨range, member, within⟩ := automaton.has_lettersAt (state := state) (letter := x.value a) fun zero =>
      lives (by simp [valuesOf, zero, Automaton.stays_failed])
    obtain ⟨edge, listed, member⟩ := List.mem_flatMap.mp member
    refine List.forall_mem_cons.mpr ⟨?_, ih lives⟩
    by_cases inside : (state - 1).toNat < automaton.edges.size <;> simp only [Array.getD, inside] at listed
    · exact Array.any_eq_true.mpr ⟨_, inside, List.any_eq_true.mpr ⟨edge, listed, fits.mayBeIn ⟨range, member, within⟩⟩⟩
    · nomatch listed

theorem Fits.mayHold (fits : k.Fits a) {constraint : Constraint} (holds : constraint.Holds a) :
    k.mayHold constraint := by
  have counts {total : Operand} {xs : List Operand}
      (within : 0 ≤ total.value a ∧ total.value a ≤ (valuesOf xs a).length) :
      k.mayCount total xs := fits.mayLieIn (by simpa [valuesOf] using within)
  have closed {xs : List Operand} {cover : List Int} {isClosed : Bool}
      (holds : isClosed → ∀ x ∈ xs, x.value a ∈ cover) :
      !isClosed || xs.all fun x => cover.any (k.mayLieIn x <| only ·) := by
    cases isClosed <;> simp; exact fun x member => ⟨_, holds rfl x member, fits.mayLieIn (by simp)⟩
  have undone {f g : List Operand} {i j} (holds : IsUndoneBy (valuesOf f a) i (valuesOf g a) j) :
      k.mayBeAmong f j g.length := fits.mayBeAmong fun x member => by
    obtain ⟨place, found⟩ := List.getElem?_of_mem (List.mem_map_of_mem (f := (·.value a)) member)
    obtain ⟨_, same, found⟩ := itemAt_eq_some.mp (holds (_, place) (List.mem_zipIdx_iff_getElem?.mpr found))
    have := (List.getElem?_eq_some_iff.mp found).1
    replace same : x.value a = _ := same
    simp only [valuesOf, List.length_map] at this; omega
  cases constraint <;> try exact rfl
  case plain => exact fits.mayBe (iff_of_true holds rfl)
  case implied control _ =>
    exact Bool.or_eq_true_iff.mpr ((Int.lt_or_le (control.value a) 1).imp (fun _ => fits.mayHave (by simpa))
      fun given => fits.mayBe (iff_of_true (holds given) rfl))
  case reified control _ =>
    exact List.any_eq_true.mpr ⟨1 ≤ control.value a, by simp; omega,
      Bool.and_eq_true_iff.mpr ⟨fits.mayHave (by simp), fits.mayBe (by simpa using holds.symm)⟩⟩
  case chain => exact List.all_eq_true.mpr fun _ member => fits.mayBe (iff_of_true (holds _ member) rfl)
  case element2d =>
    obtain ⟨entry, member, row, column, same⟩ := holds
    refine List.any_eq_true.mpr ⟨entry, member, ?_⟩
    rw [fits.mayLieIn (Range.has_only.mpr row), fits.mayLieIn (Range.has_only.mpr column), fits.mayEqual same]; rfl
  case product x y result =>
    replace holds : result.value a = _ := holds
    simp only [Known.mayHold, fits.mayBeFactor holds, fits.mayBeFactor (holds.trans (Int.mul_comm ..)),
      fits.mayLieIn (holds ▸ (fits.has x).times (fits.has y))]
    cases same : k.areSame x y <;> simp
    exact fits.mayLieIn (by rw [Range.has_naturals, holds, fits.same same, ← Int.natAbs_mul_self]; omega)
  case quotient => exact fits.quotient holds
  case remainder x y result =>
    have ⟨_, _, _, _⟩ := holds.2 ▸ divides (x := x.value a) holds.1
    exact Bool.and_eq_true_iff.mpr
      ⟨fits.mayLieIn ((fits.has x).withZero (by omega)), fits.mayLieIn ((fits.has y).smaller (by omega))⟩
  case power => exact fits.power holds
  case inverse => exact Bool.and_eq_true_iff.mpr ⟨undone holds.1, undone holds.2⟩
  case circuit =>
    refine fits.mayBeAmong fun x member => ?_
    obtain ⟨place, found⟩ := List.getElem?_of_mem (List.mem_map_of_mem (f := (·.value a)) member)
    have := (holds.2.2.2 (_, place) (List.mem_zipIdx_iff_getElem?.mpr found)).2
    exact ⟨this.1, this.2.1⟩
  case count xs value total sign _ _ =>
    have has : (between 0 xs.length).Has ((valuesOf xs a).count (value.value a)) := by
      simpa [valuesOf] using List.count_le_length (l := valuesOf xs a)
    exact mayCompare_of ((has.add ((fits.has total).scaled (-1))).scaled sign)
      (by simpa [Int.sub_eq_add_neg, Constraint.Holds] using holds)
  case among xs set _ =>
    exact counts (by have := List.countP_le_length (l := valuesOf xs a) (p := (set.Has ·)); rw [holds]; omega)
  case distinctValues xs _ => exact counts (by have := distinctCount_range (valuesOf xs a); rw [holds]; omega)
  case cardinality xs _ _ =>
    refine Bool.and_eq_true_iff.mpr ⟨List.all_eq_true.mpr fun entry member => counts ?_, closed holds.2⟩
    have := List.count_le_length (l := valuesOf xs a) (a := entry.1); rw [holds.1 entry member]; omega
  case cardinalityWithin => exact closed holds.2
  case subgraph => exact List.all_eq_true.mpr fun x member => fits.mayLieIn (by simpa using holds.2.1 x member)
  case table =>
    refine List.any_eq_true.mpr ⟨_, holds, List.all_eq_true.mpr fun cell member => fits.mayLieIn ?_⟩
    obtain ⟨place, _, rfl⟩ := List.getElem_of_mem member; simp [valuesOf]
  case regular => exact List.all_eq_true.mpr (fits.regular holds.1)
  case cumulative tasks capacity =>
    have natural (some : List (Span × Operand)) (among : some ⊆ tasks) (time) : 0 ≤ loadAt some a time := by
      induction some with
      | nil => exact Int.le_refl 0
      | cons task rest ih =>
        have := (holds task (among List.mem_cons_self)).2.1; have := ih (List.subset_of_cons_subset among)
        simp only [loadAt, List.map_cons, List.sum_cons] at *; split <;> omega
    refine List.all_eq_true.mpr fun task member => List.all_eq_true.mpr fun x listed => fits.mayLieIn ?_
    have := holds task member; have := natural tasks (List.Subset.refl _) (task.1.start.value a)
    simp at listed ⊢; rcases listed with rfl | rfl | rfl <;> omega
  case disjunctive => exact List.all_eq_true.mpr fun task member => fits.mayLieIn (by simpa using holds.1 task member)

end Putlog.Flat.Known
