import Proved.FlatZinc.Predicates.Lists

/-! Some tuple is chosen, and none is that has a value which its variable does not take. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

def columnItems (x : Var) (chosen : List (Int × Atom)) : List Item :=
  let groups := groupsOf (·.1) chosen
  let set := IntSet.ofValues (chosen.map (·.1))
  let values := set.values
  values.map (fun value => .row ⟨[(x.equals value).not], [], (groups.getD value []).map (-1, ·.2), 0⟩) ++
  if values.length ≤ 64 then [] else values.flatMap fun value =>
    forbid (x.equals value :: (groups.getD value []).map (·.2.not)) :: gapBefore x set (values.headD 0) value

theorem holds_columnItems {x : Var} {chosen : List (Int × Atom)}
    (agree : ∀ entry ∈ chosen, entry.2.Holds a → x.value a = entry.1)
    (some : ∃ entry ∈ chosen, entry.2.Holds a) : ItemsHold (columnItems x chosen) a := by
  obtain ⟨entry, member, holds⟩ := some
  have none (entries : List (Int × Atom)) (fail : ∀ entry ∈ entries, ¬entry.2.Holds a) :
      Weighted.total (entries.map (-1, ·.2)) (·.truth a) = 0 := by
    induction entries <;> simp_all [Atom.truth]
  simp only [columnItems, itemsHold_append, itemsHold_map, itemsHold_ite, itemsHold_nil, itemsHold_flatMap,
      itemsHold_cons, holds_row,
    Inequality.holds_mk, holds_forbid, List.forall_mem_cons, List.forall_mem_map, holds_equals, Atom.holds_not,
    implies_true, true_and]
  refine ⟨fun value _ other => ?_, fun _ value _ => ⟨by grind [mem_groupsOf], holds_gapBefore ?_⟩⟩
  · rw [none _ (by grind [mem_groupsOf])]; simp
  · exact IntSet.has_ofValues.mpr (agree entry member holds ▸ List.mem_map_of_mem member)

def Setting.table (s : Setting) (tag : List Nat) (xs : List Var) (tuples : List (List Int)) : Part := .rows fun _ =>
  let columns := xs.zipIdx.filter fun column => xs.idxOf column.1 = column.2
  let hasRepeats := columns.length != xs.length
  let isPossible (cells : List (Var × Int)) := cells.all fun cell =>
    (s.domain? cell.1).all (·.set.Has cell.2) &&
        (!hasRepeats || cells.all fun other => other.1 = cell.1 → other.2 = cell.2)
  let possible := withoutTwins
      ((tuples.filter fun tuple => tuple.length = xs.length && isPossible (xs.zip tuple)).mergeSort (· ≤ ·))
  let chosen := possible.map fun tuple =>
    (tuple, Var.flag tag (.all ((xs.zip tuple).map fun cell => .of .equal cell.1 (.constant cell.2))))
  chosen.map (.declare ·.2) ++
    columns.flatMap
        (fun column => columnItems column.1 (chosen.map fun entry => (entry.1.getD column.2 0, entry.2.isTrue))) ++
    [forbid (chosen.map (·.2.isTrue.not))]

theorem Setting.Fits.table (fits : s.Fits a) {xs : List Var} {tuples} (holds : xs.map (·.value a) ∈ tuples) :
    (s.table tag xs tuples).Holds a := by
  unfold Setting.table; rw [holds_rows]; extract_lets columns hasRepeats isPossible possible chosen
  have cells (cell) (member : cell ∈ xs.zip (xs.map (·.value a))) : cell.2 = cell.1.value a := by
    obtain ⟨place, _, rfl⟩ := List.getElem_of_mem member; simp
  have listed : xs.map (·.value a) ∈ possible := by
    simp only [possible, mem_withoutTwins, List.mem_mergeSort, List.mem_filter, holds, true_and, List.length_map,
        decide_true, Bool.true_and,
      isPossible, List.all_eq_true, Bool.and_eq_true, Bool.or_eq_true, Option.all_eq_true, decide_eq_true_eq]
    exact fun cell member => ⟨fun _ known => cells cell member ▸ (fits.has known).2.2, .inr (by grind)⟩
  have ⟨entry, member, isChosen⟩ : ∃ entry ∈ chosen, entry.2.isTrue.Holds a :=
    ⟨_, List.mem_map_of_mem listed, by simp only [holds_atLeast, Var.value_flag, one_le_truth,
        Var.one_le_all, List.forall_mem_map]; intro cell member; simp [cells cell member]⟩
  simp only [itemsHold_append, itemsHold_map, holds_declare, implies_true, true_and, itemsHold_flatMap, itemsHold_cons,
      itemsHold_nil, and_true,
    holds_forbid, List.forall_mem_map, Atom.holds_not]
  refine ⟨fun ⟨x, place⟩ isColumn => holds_columnItems ?_ ⟨_, List.mem_map_of_mem member, isChosen⟩, fun none =>
    none entry member isChosen⟩
  obtain ⟨inside, rfl⟩ := of_zipIdx (List.mem_filter.mp isColumn).1
  simp only [chosen, List.forall_mem_map, holds_atLeast, Var.value_flag, one_le_truth, Var.one_le_all]
  intro tuple member same
  have : tuple.length = xs.length := by
    simp only [possible, mem_withoutTwins, List.mem_mergeSort, List.mem_filter] at member; grind
  simpa [this, inside] using same _ (List.getElem_mem (n := place) (by simp; omega))

end Putlog.Flat
