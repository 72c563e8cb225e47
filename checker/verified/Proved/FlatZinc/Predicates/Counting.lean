import Proved.FlatZinc.Predicates.Lists

/-! Counts of values. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

/-- A new Boolean, and a relation in both senses under it. -/
def reified (flag : Var) (state : Sense → List Part) : List Part :=
  .auxiliary flag :: (state ⟨[flag.isTrue], true⟩ ++ state ⟨[flag.isTrue.not], false⟩)

theorem holds_reified {flag : Var} {state} {statement : Prop} (means : 1 ≤ flag.value a ↔ statement)
    (sound : ∀ {sense : Sense}, sense.Says a statement → AllHold (state sense) a) : AllHold (reified flag state) a :=
  allHold_cons.mpr ⟨trivial, allHold_append.mpr ⟨sound (by simp [means]), sound (by simp [-Int.not_le, means])⟩⟩

theorem Setting.Fits.meet (fits : s.Fits a) {x y : Operand} (same : x.value a = y.value a) :
    (s.domain (s.var x)).set.within (s.domain (s.var y)).set ≠ [] := fun empty =>
  IntSet.has_nil (empty ▸ IntSet.has_within.mpr
    ⟨(fits.has_var x).2.2, by simpa [fits.var, same] using (fits.has_var y).2.2⟩)

def Setting.count (s : Setting) (tag : List Nat) (xs : List Operand) (value : Operand) (total : Var) (sign : Int)
    (comparison : Comparison) (bound : Int) : List Part :=
  let possible := xs.zipIdx.filter fun entry => (s.domain (s.var entry.1)).set.within (s.domain (s.var value)).set ≠ []
  let occurs (entry : Operand × Nat) := Var.flag (entry.2 :: tag) (.of .equal (s.var entry.1) (s.var value))
  possible.flatMap (fun entry => reified (occurs entry) (s.equate (entry.2 :: tag) · (s.var entry.1) (s.var value))) ++
    s.linear tag {} ((-sign, total) :: possible.map (sign, occurs ·)) comparison bound

theorem Setting.Fits.count (fits : s.Fits a) {xs value total sign comparison bound}
    (holds : (Constraint.count xs value total sign comparison bound).Holds a) :
    AllHold (s.count tag xs value (s.var total) sign comparison bound) a := by
  unfold Setting.count; extract_lets possible occurs
  refine allHold_append.mpr ⟨allHold_flatMap.mpr fun entry _ =>
    holds_reified (by simp [occurs]) fits.equate, fits.linear ?_⟩
  suffices Weighted.total (possible.map (sign, occurs ·)) (·.value a) = sign * (valuesOf xs a).count (value.value a) by
    simp only [Constraint.Holds] at holds
    simp only [Sense.says_mk, Weighted.total_cons, this, fits.var]; grind
  clear holds; simp only [possible]
  suffices ∀ start, Weighted.total (((xs.zipIdx start).filter _).map (sign, occurs ·)) (·.value a) = _ from this 0
  induction xs with
  | nil => simp [valuesOf]
  | cons x rest ih =>
    intro start
    have := fits.meet (x := x) (y := value)
    have : (occurs (x, start)).value a = if x.value a = value.value a then 1 else 0 := by simp [occurs, fits.var]
    have := ih (start + 1)
    simp only [List.zipIdx_cons, List.filter_cons, valuesOf, List.map_cons, List.count_cons] at *
    split <;> grind [Weighted.total_cons]

/-- The flags add up to the total. -/
def Setting.tally (s : Setting) (tag : List Nat) (flags : List Var) (total : Operand) : List Part :=
  s.linear tag {} ((-1, s.var total) :: flags.map (1, ·)) .equal 0

theorem Setting.Fits.tally (fits : s.Fits a) {flags total} (holds : total.value a = (flags.map (Var.value a)).sum) :
    AllHold (s.tally tag flags total) a :=
  fits.linear (by simp [Comparison.Holds, Weighted.total, Function.comp_def, fits.var, holds]; exact Int.add_left_neg _)

def Setting.among (s : Setting) (tag : List Nat) (xs : List Operand) (set : IntSet) (total : Operand) : List Part :=
  let isIn (entry : Operand × Nat) := Var.flag (entry.2 :: tag) <| .any <| set.map fun range =>
    .of .both (.of .atMost (.constant range.1) (s.var entry.1)) (.of .atMost (s.var entry.1) (.constant range.2))
  xs.zipIdx.flatMap (fun entry => reified (isIn entry) (s.member · (s.var entry.1) set)) ++
      s.tally tag (xs.zipIdx.map isIn) total

theorem Setting.Fits.among (fits : s.Fits a) {xs set total} (holds : (Constraint.among xs set total).Holds a) :
    AllHold (s.among tag xs set total) a := by
  unfold Setting.among; extract_lets isIn
  have value (entry) : (isIn entry).value a = if set.Has (entry.1.value a) then 1 else 0 := by
    simp only [isIn, Var.value_flag, Var.one_le_any]; congr 1; clear holds isIn
    induction set with
    | nil => simp
    | cons range rest ih => simp only [List.map_cons, List.mem_cons, exists_eq_or_imp, ih, IntSet.has_cons, Var.value,
        fits.var, Operation.apply]; grind
  refine allHold_append.mpr ⟨allHold_flatMap.mpr fun entry _ =>
    holds_reified (by simp [value, fits.var]) (s.holds_member (fits.has_var _)), fits.tally ?_⟩
  rw [show total.value a = _ from holds]; clear holds; clear_value isIn; generalize 0 = start
  induction xs generalizing start with
  | nil => rfl
  | cons x rest ih => have := ih (start + 1); simp only [valuesOf, List.map_cons, List.zipIdx_cons, List.sum_cons,
      List.countP_cons, value] at *; grind

theorem distinctCount_range (list : List Int) :
    min (list.length : Int) 1 ≤ distinctCount list ∧ distinctCount list ≤ list.length := by
  induction list with
  | nil => decide
  | cons x rest => cases rest <;> grind [distinctCount]

/-- Counts the values that occur. -/
def Setting.valuesTaken (s : Setting) (tag : List Nat) (xs : List Operand) (total : Operand) : List Part :=
  let values := (IntSet.sorted (xs.flatMap fun x => (s.domain (s.var x)).set)).values
  let takers (value : Int) := (xs.filter fun x => (s.domain (s.var x)).set.Has value).map fun x =>
    (s.var x).equals value
  let occurs (value : Int) := Var.flag tag (.any ((takers value).map Atom.meaning))
  values.flatMap (fun value => reified (occurs value) (anyOf · (takers value))) ++
      (if values.Nodup then s.tally tag (values.map occurs) total else [])

theorem Setting.Fits.valuesTaken (fits : s.Fits a) {xs total}
    (holds : (Constraint.distinctValues xs total).Holds a) : AllHold (s.valuesTaken tag xs total) a := by
  unfold Setting.valuesTaken; extract_lets values takers occurs
  have has (x) : (s.domain (s.var x)).set.Has (x.value a) := fits.var x ▸ (fits.has_var x).2.2
  have means (value) : (occurs value).value a = if ∃ atom ∈ takers value, atom.Holds a then 1 else 0 := by
    simp only [occurs, Var.value_flag, Var.one_le_any]; congr 1
    induction takers value <;> simp_all [Atom.truth]
  have taken (value) : (∃ atom ∈ takers value, atom.Holds a) ↔ value ∈ valuesOf xs a := by
    have := fits.var
    simp only [takers, valuesOf, List.mem_map, List.mem_filter, decide_eq_true_eq]; grind [holds_equals]
  simp only [Constraint.Holds] at holds
  simp only [allHold_append, allHold_flatMap, allHold_ite, allHold_nil, implies_true, and_true]
  refine ⟨fun value _ => holds_reified (by rw [means, one_le_truth]) holds_anyOf.mpr, fun nodup => fits.tally ?_⟩
  have among : ∀ value ∈ valuesOf xs a, value ∈ values := List.forall_mem_map.mpr fun x member =>
    let ⟨range, listed, within⟩ := has x
    IntSet.mem_values.mpr (IntSet.has_sorted.mpr ⟨range, List.mem_flatMap.mpr ⟨x, member, listed⟩, within⟩)
  simp only [holds, List.map_map, Function.comp_def, means, taken]
  clear means taken holds has; clear_value occurs takers values
  generalize valuesOf xs a = list at among
  induction list with
  | nil => simp [distinctCount, List.map_const']
  | cons x rest ih =>
    have added : (values.map fun value => if value ∈ x :: rest then (1 : Int) else 0).sum =
        (values.map fun value => if value ∈ rest then 1 else 0).sum + if x ∈ values ∧ x ∉ rest then 1 else 0 := by
      clear ih among; induction nodup <;> grind
    have ⟨first, others⟩ := List.forall_mem_cons.mp among
    rw [added, ← ih others, distinctCount]; grind

/-- For each entry, a flag that says that it differs from all those before it, and the parts that define the flags. -/
def Setting.firsts (s : Setting) (tag : List Nat) (earlier : List Operand) : List Operand → List Var × List Part
  | [] => ([], [])
  | x :: rest =>
    let place := earlier.length :: tag
    let rivals := earlier.zipIdx.filter fun entry => (s.domain (s.var entry.1)).set.within (s.domain (s.var x)).set ≠ []
    let isSame (entry : Operand × Nat) := Var.flag (entry.2 :: place) (.of .equal (s.var entry.1) (s.var x))
    let isFirst := Var.flag place (.all (earlier.map fun y => ((Var.of .equal (s.var y) (s.var x)).equals 0).meaning))
    let (flags, parts) := s.firsts tag (earlier ++ [x]) rest
    (isFirst :: flags,
     rivals.flatMap (fun entry => reified (isSame entry) (s.equate (entry.2 :: place) · (s.var entry.1) (s.var x))) ++
       reified isFirst (anyOf ·.opposite (rivals.map (isSame · |>.isTrue))) ++ parts)

theorem Setting.Fits.firsts (fits : s.Fits a) (earlier xs : List Operand) : AllHold (s.firsts tag earlier xs).2 a ∧
    distinctCount (valuesOf (earlier ++ xs) a) =
      distinctCount (valuesOf earlier a) + ((s.firsts tag earlier xs).1.map (·.value a)).sum := by
  have last (list : List Int) (x) : distinctCount (list ++ [x]) = distinctCount list + if x ∈ list then 0 else 1 := by
    induction list <;> grind [distinctCount]
  fun_induction Setting.firsts s tag earlier xs with
  | case1 => simp
  | case2 earlier x rest place rivals isSame isFirst flags parts made ih =>
    have means : isFirst.value a = if x.value a ∈ valuesOf earlier a then 0 else 1 := by
      simp only [isFirst, Var.value_flag, Var.one_le_all, List.forall_mem_map, Atom.value_meaning]
      simp only [Atom.truth, one_le_truth]
      by_cases seen : x.value a ∈ valuesOf earlier a <;> simp only [seen] <;> simpa [fits.var, valuesOf] using seen
    have repeats : (∃ atom ∈ rivals.map (isSame · |>.isTrue), atom.Holds a) ↔ x.value a ∈ valuesOf earlier a := by
      have same (entry) : (isSame entry).isTrue.Holds a ↔ entry.1.value a = x.value a := by simp [isSame, fits.var]
      simp only [valuesOf, List.mem_map]
      refine ⟨fun ⟨_, ⟨entry, member, made⟩, holds⟩ =>
        ⟨entry.1, List.fst_mem_of_mem_zipIdx (List.mem_filter.mp member).1, (same _).mp (made ▸ holds)⟩, ?_⟩
      rintro ⟨y, member, equal⟩
      obtain ⟨spot, found⟩ := List.getElem?_of_mem member
      exact ⟨_, ⟨(y, spot), List.mem_filter.mpr ⟨List.mem_zipIdx_iff_getElem?.mpr found,
        decide_eq_true (fits.meet equal)⟩, rfl⟩, (same _).mpr equal⟩
    rw [made] at ih
    simp only [allHold_append, allHold_flatMap]
    refine ⟨⟨⟨fun _ _ => holds_reified (by simp [isSame]) fits.equate,
      holds_reified (statement := x.value a ∉ valuesOf earlier a) (by rw [means]; grind) fun says =>
        holds_anyOf.mpr (by rwa [Sense.says_opposite, repeats])⟩, ih.1⟩, ?_⟩
    have := ih.2
    simp only [List.append_assoc, List.singleton_append] at this
    rw [this, valuesOf, List.map_append, List.map_singleton, last, List.map_cons, List.sum_cons, means]
    exact Int.add_assoc ..

def Setting.distinctValues (s : Setting) (tag : List Nat) (xs : List Operand) (total : Operand) : List Part :=
  (if xs.all fun x => (s.domain (s.var x)).set.size ≤ 4096 then s.valuesTaken tag xs total
   else let (flags, parts) := s.firsts tag [] xs; parts ++ s.tally tag flags total) ++
  [clause [(s.var total).atLeast (min xs.length 1)], clause [(s.var total).atMost xs.length]]

theorem Setting.Fits.distinctValues (fits : s.Fits a) {xs total}
    (holds : (Constraint.distinctValues xs total).Holds a) : AllHold (s.distinctValues tag xs total) a := by
  have ⟨parts, sum⟩ := fits.firsts (tag := tag) [] xs
  refine allHold_append.mpr ⟨allHold_ite.mpr ⟨fun _ => fits.valuesTaken holds, fun _ =>
    allHold_append.mpr ⟨parts, fits.tally (holds.trans (sum.trans (Int.zero_add _)))⟩⟩, ?_⟩
  have := distinctCount_range (valuesOf xs a)
  rw [← show total.value a = _ from holds, valuesOf, List.length_map] at this
  simpa [fits.var] using this

def occurrences (xs : List Var) (value : Int) : Weighted Atom := xs.map (1, ·.equals value)

@[simp] theorem total_occurrences {xs value} :
    (occurrences xs value).total (·.truth a) = (xs.map (·.value a)).count value := by
  induction xs <;> simp_all [occurrences, Atom.truth, List.count_cons]; grind

theorem sum_of_counts {cover : List Int} (nodup : cover.Nodup) (values : List Int) :
    (cover.map fun value => (values.count value : Int)).sum = values.countP (· ∈ cover) := by
  induction nodup with
  | nil => simp
  | @cons value rest other _ ih =>
    rw [List.map_cons, List.sum_cons, ih]; clear ih
    induction values <;> grind

def Setting.cardinality (s : Setting) (tag : List Nat) (xs : List Operand) (counts : Weighted Var) (isClosed : Bool) :
    List Part :=
  let covered := IntSet.ofValues (counts.map (·.1))
  let firstFor (value : Int) := (counts.lookup value).getD default
  let isFull := isClosed ∨ xs.all fun x => (s.domain (s.var x)).set.without covered = []
  (withEarlier counts).flatMap (fun entry =>
    if entry.2.any (·.1 = entry.1.1) then s.equate tag {} (firstFor entry.1.1) entry.1.2 else []) ++
  (if isClosed then xs.flatMap fun x => s.member {} (s.var x) covered else []) ++
  (if covered.values.Nodup then s.linear tag {} (covered.values.map (1, firstFor ·))
      (if isFull then .equal else .atMost) xs.length else []) ++
  [.rows fun _ => covered.values.flatMap fun value =>
    equation ⟨[], [(-1, firstFor value)], occurrences (xs.map s.var) value, 0⟩]

theorem Setting.Fits.cardinality (fits : s.Fits a) {xs} {counts : Weighted Var} {isClosed : Bool}
    (right : ∀ entry ∈ counts, entry.2.value a = (valuesOf xs a).count entry.1)
        (closed : isClosed → ∀ x ∈ xs, x.value a ∈ counts.map (·.1)) :
    AllHold (s.cardinality tag xs counts isClosed) a := by
  unfold Setting.cardinality; extract_lets covered firstFor isFull
  have first (value) (has : value ∈ counts.map (·.1)) : (firstFor value).value a = (valuesOf xs a).count value := by
    simp only [firstFor]; clear closed isFull covered firstFor
    induction counts <;> grind [List.lookup]
  have listed {value} : value ∈ covered.values ↔ value ∈ counts.map (·.1) := by
    simp only [covered, IntSet.mem_values, IntSet.has_ofValues]
  simp only [allHold_append, allHold_flatMap, allHold_ite, allHold_nil, implies_true, and_true, allHold_cons,
      holds_rows, itemsHold_flatMap]
  refine ⟨⟨⟨fun entry member _ => fits.equate ?_, fun isClosed x member => s.holds_member (fits.has_var x) ?_⟩,
      fun nodup => fits.linear ?_⟩, fun value member => ?_⟩
  · have member := (of_withEarlier (R := fun _ _ => True) (List.pairwise_of_forall fun _ _ => trivial) member).1
    simp [first _ (List.mem_map_of_mem member), right _ member]
  · simpa only [Sense.says_mk, fits.var, covered, IntSet.has_ofValues, iff_true] using fun _ => closed isClosed x member
  · have sum : Weighted.total (covered.values.map (1, firstFor ·)) (·.value a) = (valuesOf xs a).countP
        (· ∈ covered.values) := by
      rw [← sum_of_counts nodup, Weighted.total, List.map_map]
      exact congrArg _ (List.map_congr_left fun value member => by simp [first value (listed.mp member)])
    have length : (valuesOf xs a).length = xs.length := List.length_map ..
    simp only [Sense.says_mk, sum, iff_true, ← length]; intro; split
    next full =>
      refine congrArg Nat.cast (List.countP_eq_length.mpr (List.forall_mem_map.mpr fun x member => decide_eq_true ?_))
      rcases full with isClosed | within
      · exact listed.mpr (closed isClosed x member)
      · have empty := of_decide_eq_true (List.all_eq_true.mp within x member)
        exact IntSet.mem_values.mpr (Classical.byContradiction fun other =>
          IntSet.has_nil (empty ▸ IntSet.has_without.mpr ⟨fits.var x ▸ (fits.has_var x).2.2, other⟩))
    · exact Int.ofNat_le.mpr List.countP_le_length
  · simp [-List.map_map, fits.values, first value (listed.mp member)]; omega

def Setting.cardinalityWithin (s : Setting) (tag : List Nat) (xs : List Operand) (ranges : List (Int × Int × Int))
    (isClosed : Bool) : List Part :=
  let counts := ranges.zipIdx.map fun entry =>
    (entry.1.1, Var.fresh (entry.2 :: tag) entry.1.2.1 entry.1.2.2
        (.total (xs.map fun x => ((s.var x).equals entry.1.1).meaning)))
  let possible := (ranges.takeWhile fun range => range.2.1 ≤ range.2.2).length
  (counts.take possible).flatMap (fun entry => [.auxiliary entry.2]) ++
    if ranges.all fun range => range.2.1 ≤ range.2.2 then s.cardinality tag xs counts isClosed else [clause []]

theorem Setting.Fits.cardinalityWithin (fits : s.Fits a) {xs ranges isClosed}
    (holds : (Constraint.cardinalityWithin xs ranges isClosed).Holds a) :
    AllHold (s.cardinalityWithin tag xs ranges isClosed) a := by
  have within (range) (member : range ∈ ranges) :=
    (IntSet.has_cons.mp (holds.1 range member)).resolve_right IntSet.has_nil
  refine allHold_append.mpr ⟨by simp, allHold_ite.mpr ⟨fun _ =>
    fits.cardinality (List.forall_mem_map.mpr fun entry member => ?_) fun isClosed x member => ?_, by grind⟩⟩
  · have := within _ (List.fst_mem_of_mem_zipIdx member)
    have sum := total_occurrences (a := a) (xs := xs.map s.var) (value := entry.1.1)
    rw [fits.values] at sum
    simp [occurrences, Weighted.total, Function.comp_def] at sum
    simp [Function.comp_def, sum]; omega
  · have := holds.2 isClosed x member
    rw [← List.zipIdx_map_fst 0 ranges, List.map_map] at this; rwa [List.map_map]

end Putlog.Flat
