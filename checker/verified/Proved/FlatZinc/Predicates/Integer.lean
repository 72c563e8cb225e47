import Proved.FlatZinc.Predicates.Table

/-! Maximum, minimum, absolute value and element. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

/-- The result is at least every entry, and some entry is at least the result. -/
def maximum (tag : List Nat) (result : Int × Var) (entries : Weighted Var) : Part := .rows fun _ =>
  let reaches (entry : Int × Var) : Inequality := { terms := [entry, (-result.1, result.2)], bound := 0 }
  entries.flatMap (fun entry => [.row (reaches entry).mirrored, .reify tag (reaches entry)]) ++
    [forbid (entries.map fun entry => ((reaches entry).flag tag).isTrue.not)]

theorem holds_maximum {result : Int × Var} {entries : Weighted Var}
    (above : ∀ entry ∈ entries, entry.1 * entry.2.value a ≤ result.1 * result.2.value a)
    (reached : ∃ entry ∈ entries, entry.1 * entry.2.value a = result.1 * result.2.value a) :
        (maximum tag result entries).Holds a := by
  simp only [maximum, holds_rows, itemsHold_append, itemsHold_flatMap, itemsHold_cons, holds_forbid,
      List.forall_mem_map]
  simp [Int.neg_mul]; grind

def Setting.extremum (s : Setting) (tag : List Nat) (sign : Int) (xs : List Operand) (result : Var) : Part :=
  maximum tag (sign, result) ((withoutTwins ((xs.map s.var).mergeSort Var.precedes)).map (sign, ·))

theorem Setting.Fits.extremum (fits : s.Fits a) {sign xs} {result : Var}
    (holds : result.value a ∈ valuesOf xs a ∧ ∀ x ∈ xs, sign * x.value a ≤ sign * result.value a) :
    (s.extremum tag sign xs result).Holds a := by
  obtain ⟨x, member, same⟩ := List.mem_map.mp holds.1
  refine holds_maximum ?_ ⟨(sign, s.var x), List.mem_map_of_mem (by simp; grind), by simp [fits.var, same]⟩
  simpa only [List.forall_mem_map, mem_withoutTwins, List.mem_mergeSort, fits.var] using holds.2

def Setting.element (s : Setting) (index : Var) (first : Int) (entries : List Var) (result : Var) : Part :=
  .rows fun _ =>
  [forbid [index.atMost (first - 1)], forbid [index.atLeast (first + entries.length)]] ++
  if entries.all (s.fixed? · |>.isSome) then
    let cells := entries.zipIdx.map fun entry => ((s.fixed? entry.1).getD 0, index.equals (first + entry.2))
    let groups := groupsOf (·.1) cells
    let set := IntSet.ofValues (cells.map (·.1))
    cells.map (fun cell => forbid [cell.2, (result.equals cell.1).not]) ++
    if entries.length ≤ 64 then [] else set.values.flatMap fun value =>
      forbid ((groups.getD value []).map (·.2.not) ++ [result.equals value]) :: gapBefore result set
          (set.headD default).1 value
  else entries.zipIdx.flatMap fun entry =>
    equation ⟨[index.equals (first + entry.2)], [(1, result), (-1, entry.1)], [], 0⟩

theorem Setting.Fits.element (fits : s.Fits a) {index first entries result} {place : Nat} {entry : Var}
    (listed : (entry, place) ∈ entries.zipIdx)
    (chosen : Var.value a index = first + place) (same : Var.value a result = entry.value a) :
        (s.element index first entries result).Holds a := by
  have unique (other) (member : other ∈ entries.zipIdx) (at' : index.value a = first + other.2) : other.1 = entry := by
    have := List.mem_zipIdx_iff_getElem?.mp listed; have := List.mem_zipIdx_iff_getElem?.mp member; grind
  have inside := (List.mem_zipIdx' listed).1
  simp only [Setting.element, holds_rows, itemsHold_append, itemsHold_ite, itemsHold_map, itemsHold_flatMap,
      List.forall_mem_map]
  refine ⟨by simp; omega, fun constants => ?_, fun _ other member => by have := unique other member; simp; grind⟩
  obtain ⟨value, known⟩ :=
    Option.isSome_iff_exists.mp (List.all_eq_true.mp constants entry (List.fst_mem_of_mem_zipIdx listed))
  have fixed := fits.fixed known
  have cell := List.mem_map_of_mem (f :=
    fun entry => ((s.fixed? entry.1).getD 0, index.equals (first + (entry.2 : Nat)))) listed
  simp only [known, Option.getD_some] at cell
  refine ⟨fun other member => by have := unique other member; simp; grind, by
    simp, fun _ other _ => itemsHold_cons.mpr ⟨?_, holds_gapBefore ?_⟩⟩
  · simp only [holds_forbid, List.forall_mem_append, List.forall_mem_map, List.forall_mem_cons, holds_equals,
        mem_groupsOf, Atom.holds_not]
    exact fun ⟨unchosen, _, _⟩ => unchosen _ ⟨cell, by simp only; omega⟩ (by simpa)
  · exact IntSet.has_ofValues.mpr (List.mem_map.mpr ⟨_, cell, by simp only; omega⟩)

/-- A table leads from the row and the column to the entry, if that is a constant, or else to its place. -/
def Setting.element2d (s : Setting) (tag : List Nat) (row column : Var) (firstRow firstColumn : Int) (columns : Nat)
    (entries : List Var) (result : Var) : List Part :=
  let cells (last : Var × Nat → Int) := entries.zipIdx.map fun entry =>
    [firstRow + (entry.2 / columns : Nat), firstColumn + (entry.2 % columns : Nat), last entry]
  if entries.all (s.fixed? · |>.isSome) then
      [s.table tag [row, column, result] (cells fun entry => (s.fixed? entry.1).getD 0)] else
  let place := Var.fresh tag 0 (entries.length - 1)
      (.total [.of .multiply (.constant columns) row, column, .constant (-(columns * firstRow) - firstColumn)])
  [.auxiliary place, s.table tag [row, column, place] (cells (·.2)), s.element place 0 entries result]

theorem Setting.Fits.element2d (fits : s.Fits a) {row column firstRow firstColumn columns xs result}
    (holds : (Constraint.element2d row column firstRow firstColumn columns xs result).Holds a) :
    AllHold
        (s.element2d tag (s.var row) (s.var column) firstRow firstColumn columns (xs.map s.var) (s.var result)) a := by
  obtain ⟨⟨x, at'⟩, member, inRow, inColumn, same⟩ := holds
  have listed : (s.var x, at') ∈ (xs.map s.var).zipIdx := by simp_all [List.mem_zipIdx_iff_getElem?]
  unfold Setting.element2d; extract_lets cells place
  refine allHold_ite.mpr ⟨fun constants => ?_, fun _ => ?_⟩ <;>
      simp only [allHold_cons, allHold_nil, and_true, holds_auxiliary, true_and]
  · obtain ⟨value, known⟩ :=
      Option.isSome_iff_exists.mp (List.all_eq_true.mp constants _ (List.fst_mem_of_mem_zipIdx listed))
    have := fits.fixed known
    exact fits.table (List.mem_map.mpr ⟨_, listed, by simp_all [fits.var]⟩)
  · have found : place.value a = at' := by
      have inside := (List.mem_zipIdx' member).1
      have := congrArg Int.ofNat (Nat.div_add_mod at' columns)
      simp [place, fits.var, inRow, inColumn, Int.mul_add] at this ⊢; omega
    exact ⟨fits.table (List.mem_map.mpr ⟨_, listed, by simp [fits.var, found, inRow, inColumn]⟩),
      fits.element listed (by omega) (by simpa [fits.var] using same)⟩

end Putlog.Flat
