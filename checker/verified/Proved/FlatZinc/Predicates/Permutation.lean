import Proved.FlatZinc.Predicates.Lists

/-! All-different, and the constraints built on it. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

abbrev Differ (xs : List Var) (exceptions : IntSet) (a : Assignment) : Prop :=
  xs.Pairwise fun x y => x.value a = y.value a → exceptions.Has (x.value a)

/-- At most one of the variables takes each value. -/
def Setting.byValue (s : Setting) (xs : List Var) (values : IntSet) : List Item := values.values.flatMap fun value =>
  let takers := xs.filter (s.domain · |>.set.Has value)
  if 1 < takers.length then [.row { indicators := takers.map (-1, ·.equals value), bound := -1 }] else []

theorem holds_byValue {xs exceptions} {values : IntSet} (differ : Differ xs exceptions a)
    (apart : ∀ value, values.Has value → ¬exceptions.Has value) :
    ItemsHold (s.byValue xs values) a := by
  have once (value) (other : ¬exceptions.Has value) (xs) (differ : Differ xs exceptions a) :
      Weighted.total (xs.map (-1, ·.equals value)) (·.truth a) = if ∃ x ∈ xs, x.value a = value then -1 else 0 := by
    induction differ with
    | nil => simp
    | @cons x rest apart _ ih =>
      have : x.value a = value → ¬∃ y ∈ rest, y.value a = value := by grind
      simp only [List.map_cons, Weighted.total_cons, ih]
      by_cases same : x.value a = value <;> simp only [Atom.truth, holds_equals, List.mem_cons, exists_eq_or_imp] <;>
          simp only [same, true_or, false_or, this, if_true, if_false] <;> omega
  simp only [Setting.byValue, itemsHold_flatMap, IntSet.mem_values]
  intro value has
  refine itemsHold_ite.mpr ⟨fun _ => ?_, by simp⟩
  simp only [itemsHold_cons, holds_row, Inequality.holds_mk, once value (apart value has) _ (differ.filter _)]
  split <;> simp

/-- One is less, or greater, or is an exception. -/
def byPair (tag : List Nat) (xs : List Var) (exceptions : IntSet) : List Item := (withEarlier xs).flatMap fun entry =>
  let within := exceptions.map fun range =>
    ({ indicators := [(1, entry.1.atLeast range.1), (1, entry.1.atMost range.2)], bound := 2 } : Inequality)
  let isNoException := within.map (·.flag tag |>.isTrue.not)
  within.map (.reify tag) ++ entry.2.flatMap fun y =>
    let isLess := Var.flag tag (.of .atMost y entry.1)
    [.declare isLess, .row (Inequality.given ⟨isNoException, [(1, entry.1), (-1, y)], [], 1⟩ isLess.isTrue),
      .row (Inequality.given ⟨isNoException, [(1, y), (-1, entry.1)], [], 1⟩ isLess.isTrue.not)]

theorem holds_byPair {xs exceptions} (differ : Differ xs exceptions a) : ItemsHold (byPair tag xs exceptions) a := by
  simp only [byPair, itemsHold_flatMap, itemsHold_append, itemsHold_map, holds_reify, implies_true, true_and,
      itemsHold_cons, holds_row,
    Inequality.holds_given, Inequality.holds_mk, List.forall_mem_map]
  intro entry member y earlier
  have := (of_withEarlier differ member).2 y earlier
  simp [Atom.truth, IntSet.Has] at this ⊢; grind

def twins : List Var → List Var
  | x :: y :: rest => if x = y then x :: twins (y :: rest) else twins (y :: rest)
  | _ => []

def Setting.distinct (s : Setting) (tag : List Nat) (xs : List Operand) (exceptions : IntSet) : List Part :=
  let sorted := (xs.map s.var).mergeSort Var.precedes
  let vars := withoutTwins sorted
  (twins sorted).flatMap (s.member {} · exceptions) ++ if vars.length ≤ 1 then [] else [.rows fun _ =>
    let sets := vars.map (s.domain · |>.set)
    if (sets.map IntSet.size).sum ≤ vars.length * (4 * vars.length + 16) then
        s.byValue vars ((IntSet.sorted sets.flatten).without exceptions)
    else byPair tag vars exceptions.sorted]

theorem Setting.Fits.distinct (fits : s.Fits a) {xs exceptions}
    (holds : (Constraint.allDifferent xs exceptions).Holds a) :
    AllHold (s.distinct tag xs exceptions) a := by
  unfold Setting.distinct; extract_lets sorted vars
  have differ : Differ sorted exceptions a :=
    (List.mergeSort_perm ..).symm.pairwise
        (by simpa [Constraint.Holds, valuesOf, List.pairwise_map, fits.var] using holds) (by grind)
  have fewer (xs : List Var) : (withoutTwins xs).Sublist xs := by fun_induction withoutTwins xs <;> grind
  have excepted (xs) (differ : Differ xs exceptions a) : ∀ x ∈ twins xs, x ∈ xs ∧ exceptions.Has (x.value a) := by
    fun_induction twins xs <;> grind [List.pairwise_cons]
  simp only [allHold_append, allHold_flatMap, allHold_ite, allHold_nil, allHold_cons, holds_rows, itemsHold_ite,
      implies_true, true_and, and_true]
  refine ⟨fun x member => ?_, fun _ =>
    ⟨fun _ => holds_byValue (differ.sublist (fewer _)) (by simp), fun _ => holds_byPair ?_⟩⟩
  · obtain ⟨member, has⟩ := excepted _ differ x member
    obtain ⟨x, -, rfl⟩ := List.mem_map.mp (List.mem_mergeSort.mp member)
    exact s.holds_member (fits.has_var x) (by simpa)
  · simpa [Differ] using differ.sublist (fewer _)

/-- Half of an inverse. -/
def Setting.mirror (s : Setting) (tag : List Nat) (isStrong : Bool) (f : List Operand) (firstOfF : Int)
    (g : List Operand) (firstOfG : Int) : List Part :=
  let indices : IntSet := [(firstOfG, firstOfG + g.length - 1)]
  let mirrors := g.toArray
  f.zipIdx.flatMap (fun entry => s.member {} (s.var entry.1) indices ++
      ((s.domain (s.var entry.1)).set.within indices).values.flatMap fun j =>
    [clause [((s.var entry.1).equals j).not,
        (s.var (mirrors.getD (j - firstOfG).toNat (.constant 0))).equals (firstOfF + entry.2)]]) ++
  if isStrong then s.distinct tag f [] else []

theorem Setting.Fits.mirror (fits : s.Fits a) {isStrong f firstOfF g firstOfG}
    (undone : IsUndoneBy (valuesOf f a) firstOfF (valuesOf g a) firstOfG) :
    AllHold (s.mirror tag isStrong f firstOfF g firstOfG) a := by
  have back (place) (inside : place < f.length) :
      itemAt (valuesOf g a) firstOfG (f[place].value a) = some (firstOfF + place) :=
    undone (f[place].value a, place) (by simp [List.mem_zipIdx_iff_getElem?, valuesOf, inside])
  simp only [Setting.mirror, allHold_append, allHold_flatMap, allHold_ite, allHold_nil, implies_true, and_true]
  refine ⟨fun ⟨x, place⟩ member => ?_, fun _ =>
    fits.distinct (List.pairwise_iff_getElem.mpr fun i j one other _ same => ?_)⟩
  · obtain ⟨inside, rfl⟩ := of_zipIdx member
    obtain ⟨other, at', found⟩ := itemAt_eq_some.mp (back place inside)
    obtain ⟨inside, found⟩ := List.getElem?_eq_some_iff.mp found
    simp only [valuesOf, List.length_map, List.getElem_map] at inside found
    refine ⟨s.holds_member (fits.has_var _) (by simp [fits.var]; omega), fun j _ => ?_⟩
    by_cases same : firstOfG + other = j <;> simp [fits.var, at', same]
    simpa [← same, show (firstOfG + other - firstOfG).toNat = other by omega, inside] using found
  · simp only [valuesOf, List.length_map, List.getElem_map] at one other same
    have := back i one; have := back j other; grind

/-- The successors are all different, and each vertex has a position along the tour. -/
def Setting.circuit (s : Setting) (tag : List Nat) (successors : List Var) (first : Int) : Part := .rows fun _ =>
  let size := successors.length
  let vertices : IntSet := [(first, first + size - 1)]
  let all := Var.total successors
  let position (vertex : Int) := if vertex = first then Var.constant 0
    else .fresh tag 1 (size - 1) (.placeOnTour vertex first all)
  successors.zipIdx.flatMap (fun entry => [forbid [entry.1.atMost (first - 1)], forbid [entry.1.atLeast (first + size)],
      forbid [entry.1.equals (first + entry.2)]]) ++
  s.byValue successors vertices ++ vertices.values.map (.declare <| position ·) ++
  successors.zipIdx.flatMap fun entry => ((s.domain entry.1).set.within vertices).values.flatMap fun next =>
    if next = first + entry.2 then [] else
    equation ⟨[entry.1.equals next], [(1, position next), (-1, position (first + entry.2))], [], if next = first then
        1 - size else 1⟩

theorem Setting.Fits.circuit (fits : s.Fits a) {xs first} (holds : (Constraint.circuit xs first).Holds a) :
    (s.circuit tag (xs.map s.var) first).Holds a := by
  obtain ⟨differ, nodup, closes, each⟩ := holds
  unfold Setting.circuit; rw [holds_rows]; extract_lets size vertices all position
  have listed {entry} (member : entry ∈ (xs.map s.var).zipIdx) :
      (entry.1.value a, entry.2) ∈ (valuesOf xs a).zipIdx := by
    rw [← fits.values, List.mem_zipIdx_iff_getElem?, List.getElem?_map, List.mem_zipIdx_iff_getElem?.mp member]; rfl
  have summands : all.summands a = valuesOf xs a := Var.summands_total.trans (fits.values _)
  have length : size = xs.length := List.length_map ..
  have placed (steps) (inside : steps < xs.length) :
      ((List.range xs.length).map (walk (valuesOf xs a) first)).idxOf (walk (valuesOf xs a) first steps) = steps := by
    have := nodup.idxOf_getElem steps (by simpa)
    rwa [List.getElem_map, List.getElem_range] at this
  have atStart (steps) (inside : steps < xs.length) : walk (valuesOf xs a) first steps = first ↔ steps = 0 :=
    ⟨fun same => by have := placed steps inside; have zero := placed 0 (by omega); rw [walk] at zero; grind, by
      rintro rfl; rfl⟩
  have positioned (steps) (inside : steps < xs.length) :
      (position (walk (valuesOf xs a) first steps)).value a = steps := by
    simp only [position, atStart steps inside]; split
    · simp [*]
    · simp [summands, show (valuesOf xs a).length = xs.length from List.length_map .., placed steps inside]; omega
  simp only [itemsHold_append, itemsHold_flatMap, itemsHold_map, holds_declare, implies_true, and_true]
  refine ⟨⟨fun entry member => by
    have := (each _ (listed member)).2; simp at this ⊢; omega, holds_byValue (exceptions := []) ?_ (by simp)⟩,
        fun entry member next _ => ?_⟩
  · simpa [Differ, List.Nodup, valuesOf, List.pairwise_map, fits.var] using differ
  obtain ⟨steps, inside, reached⟩ := List.mem_map.mp (each _ (listed member)).1
  simp only [List.mem_range] at inside reached
  have step : walk (valuesOf xs a) first (steps + 1) = entry.1.value a := by
    have found := List.mem_zipIdx_iff_getElem?.mp (listed member)
    rw [walk, reached, itemAt_eq_some.mpr ⟨entry.2, rfl, found⟩]; rfl
  have here := reached ▸ positioned steps inside
  have there := step ▸ positioned (steps + 1)
  have returns := step ▸ atStart (steps + 1)
  have zero : (position first).value a = 0 := by simp [position]
  have last (same : steps + 1 = xs.length) : entry.1.value a = first := by rw [← step, same, closes]
  simp [here]; clear each placed atStart positioned listed nodup differ; grind

end Putlog.Flat
