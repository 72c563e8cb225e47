import Std.Data.HashMap
import Proved.FlatZinc.Statement

/-! What several families need of lists. -/
namespace Putlog.Flat

def groupsOf (key : α → Int) (items : List α) : Std.HashMap Int (List α) :=
  items.foldr (fun item groups => groups.insert (key item) (item :: groups.getD (key item) [])) {}

@[simp] theorem mem_groupsOf {key : α → Int} {items : List α} {item value} :
    item ∈ (groupsOf key items).getD value [] ↔ item ∈ items ∧ key item = value := by
  unfold groupsOf; induction items <;> grind

theorem of_zipIdx {items : List α} {item place} (member : (item, place) ∈ items.zipIdx) :
    ∃ inside : place < items.length, items[place] = item :=
  List.getElem?_eq_some_iff.mp (List.mem_zipIdx_iff_getElem?.mp member)

/-- Each item with those before it. -/
def withEarlier (items : List α) : List (α × List α) := items.zipIdx.map fun entry => (entry.1, items.take entry.2)

theorem of_withEarlier {R : α → α → Prop} {items : List α} (pairwise : items.Pairwise R) {entry}
    (member : entry ∈ withEarlier items) :
    entry.1 ∈ items ∧ ∀ earlier ∈ entry.2, R earlier entry.1 := by
  obtain ⟨⟨item, place⟩, listed, rfl⟩ := List.mem_map.mp member
  obtain ⟨inside, rfl⟩ := of_zipIdx listed
  refine ⟨List.getElem_mem _, fun earlier member => ?_⟩
  obtain ⟨other, _, rfl⟩ := List.mem_take_iff_getElem.mp member
  exact List.pairwise_iff_getElem.mp pairwise _ _ _ _ (by omega)

theorem of_pairsOf {R : α → α → Prop} {items : List α} (pairwise : items.Pairwise R) {entry}
    (member : entry ∈ withEarlier items)
    {earlier} (before : earlier ∈ entry.2.zipIdx) : R earlier.1 entry.1 :=
  (of_withEarlier pairwise member).2 _ (List.fst_mem_of_mem_zipIdx before)

/-- Constants come last, by their values. -/
def Var.precedes : Var → Var → Bool
  | .constant one, .constant other => one ≤ other
  | one, other => one.rank ≤ other.rank

def Var.all (xs : List Var) : Var := xs.foldr (.of .both) (.constant 1)

@[simp] theorem Var.one_le_all {xs : List Var} {a} : 1 ≤ (Var.all xs).value a ↔ ∀ x ∈ xs, 1 ≤ x.value a := by
  induction xs <;> simp_all [all]

def Var.any (xs : List Var) : Var := xs.foldr (.of .either) (.constant 0)

@[simp] theorem Var.one_le_any {xs : List Var} {a} : 1 ≤ (Var.any xs).value a ↔ ∃ x ∈ xs, 1 ≤ x.value a := by
  induction xs <;> simp_all [any]

/-- The variable does not lie between this value of the set and the one before. -/
def gapBefore (x : Var) (set : IntSet) (least value : Int) : List Item :=
  let previous := set.below (value - 1) least
  if previous < value - 1 then [forbid [x.atLeast (previous + 1), x.atMost (value - 1)]] else []

theorem holds_gapBefore {x : Var} {set : IntSet} {least value a} (has : set.Has (x.value a)) :
    ItemsHold (gapBefore x set least value) a := by
  have := (set.below_spec (x := x.value a) (value - 1) least).2 has
  simp [gapBefore]; omega

theorem itemAt_eq_some {items : List α} {first index item} :
    itemAt items first index = some item ↔ ∃ place : Nat, index = first + place ∧ items[place]? = some item := by
  unfold itemAt
  exact ⟨fun _ => ⟨(index - first).toNat, by grind⟩, by rintro ⟨place, rfl, _⟩; grind⟩

theorem Setting.Fits.values {s : Setting} {a} (fits : s.Fits a) (xs : List Operand) :
    (xs.map s.var).map (·.value a) = valuesOf xs a := by
  simp [valuesOf, fits.var]

end Putlog.Flat
