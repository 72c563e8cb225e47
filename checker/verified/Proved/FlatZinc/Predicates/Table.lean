import Std.Data.HashSet
import Proved.FlatZinc.Predicates.Counting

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

theorem agree_iff {xs : List Var} {tuple : List Int} (length : tuple.length = xs.length) :
    (∀ cell ∈ xs.zip tuple, cell.1.value a = cell.2) ↔ xs.map (·.value a) = tuple := by
  induction xs generalizing tuple with
  | nil => simpa using length
  | cons x rest ih => cases tuple <;> simp_all [-Prod.forall]

/-- A Boolean for each tuple. -/
def reifiedTable (tag : List Nat) (control : Var) (xs : List Var) (tuples : List (List Int)) : List Part :=
  let rows := (tuples.filter (·.length = xs.length)).zipIdx
  let matches' (row : List Int × Nat) :=
    Var.flag (row.2 :: tag) (.all ((xs.zip row.1).map fun cell => .of .equal cell.1 (.constant cell.2)))
  let flags := rows.map (matches' · |>.isTrue)
  rows.flatMap (fun row =>
      reified (matches' row) (anyOf ·.opposite ((xs.zip row.1).map fun cell => (cell.1.equals cell.2).not))) ++
    anyOf ⟨[control.isTrue], true⟩ flags ++ anyOf ⟨[control.isTrue.not], false⟩ flags

theorem holds_reifiedTable {control : Var} {xs : List Var} {tuples}
    (holds : 1 ≤ control.value a ↔ xs.map (·.value a) ∈ tuples) : AllHold (reifiedTable tag control xs tuples) a := by
  unfold reifiedTable; extract_lets rows matches' flags
  have means (row) : 1 ≤ (matches' row).value a ↔ ∀ cell ∈ xs.zip row.1, cell.1.value a = cell.2 := by
    simp only [matches', Var.value_flag, one_le_truth, Var.one_le_all, List.forall_mem_map]
    exact forall_congr' fun _ => imp_congr_right fun _ => by simp only [Var.value, Operation.apply]; grind only
  have some : (∃ atom ∈ flags, atom.Holds a) ↔ xs.map (·.value a) ∈ tuples := by
    refine ⟨fun ⟨_, member, holds⟩ => ?_, fun member => ?_⟩
    · obtain ⟨row, listed, rfl⟩ := List.mem_map.mp member
      have ⟨listed, length⟩ := List.mem_filter.mp (List.fst_mem_of_mem_zipIdx listed)
      rwa [(agree_iff (of_decide_eq_true length)).mp ((means _).mp (holds_atLeast.mp holds))]
    · obtain ⟨place, found⟩ := List.getElem?_of_mem (l := tuples.filter (·.length = xs.length))
        (List.mem_filter.mpr ⟨member, by simp⟩)
      exact ⟨_, List.mem_map_of_mem (a := (_, place)) (List.mem_zipIdx_iff_getElem?.mpr found),
        holds_atLeast.mpr ((means _).mpr ((agree_iff (by simp)).mpr rfl))⟩
  simp only [allHold_append, allHold_flatMap, holds_anyOf, some, ← holds]
  refine ⟨⟨fun row _ => holds_reified (means row) fun says => holds_anyOf.mpr (Sense.says_opposite.mpr ?_), by simp⟩,
    by simp⟩
  intro given; rw [← says given]
  simp only [not_exists, not_and, List.forall_mem_map]; simp

def tuplesOver : List (List Int) → List (List Int)
  | [] => [[]]
  | values :: rest => let later := tuplesOver rest; values.flatMap fun value => later.map (value :: ·)

/-- The table of all the other tuples if that is small, and otherwise a clause against each. -/
def Setting.negativeTable (s : Setting) (tag : List Nat) (xs : List Var) (tuples : List (List Int)) : List Part :=
  let forbidden := withoutTwins ((tuples.filter (·.length = xs.length)).mergeSort (· ≤ ·))
  let most : Int := 1024 + 8 * forbidden.length
  if most < xs.foldl (fun count x => min (count * (s.domain x).set.size) (most + 1)) 1 then
    forbidden.flatMap fun tuple => [clause ((xs.zip tuple).map fun cell => (cell.1.equals cell.2).not)]
  else
    let known := Std.HashSet.ofList forbidden
    if xs = [] then [] else [s.table tag xs ((tuplesOver (xs.map (s.domain · |>.set.values))).filter (· ∉ known))]

theorem Setting.Fits.negativeTable (fits : s.Fits a) {xs : List Operand} {tuples} (holds : valuesOf xs a ∉ tuples) :
    AllHold (s.negativeTable tag (xs.map s.var) tuples) a := by
  rw [← fits.values] at holds
  have among : (xs.map s.var).map (·.value a) ∈ tuplesOver ((xs.map s.var).map (s.domain · |>.set.values)) := by
    clear holds; induction xs <;> simp_all [tuplesOver, (fits.has_var _).2.2]
  generalize xs.map s.var = xs at *
  simp only [Setting.negativeTable, allHold_ite, allHold_flatMap, allHold_cons, allHold_nil, and_true, implies_true,
    true_and, mem_withoutTwins, List.mem_mergeSort, List.mem_filter, decide_eq_true_eq, holds_clause]
  refine ⟨fun _ tuple ⟨member, length⟩ => Classical.byContradiction fun none => holds ?_,
    fun _ _ => fits.table (List.mem_filter.mpr ⟨among, by simp [holds]⟩)⟩
  simp only [not_exists, not_and, List.forall_mem_map, Atom.holds_not, holds_equals, Decidable.not_not] at none
  rwa [(agree_iff length).mp none]

end Putlog.Flat
