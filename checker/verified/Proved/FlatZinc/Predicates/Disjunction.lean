import Proved.FlatZinc.Predicates.Lists

/-! A flag for each conjunction, and for each piece of one, which is true exactly when that holds. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

/-- Inequalities that each get a flag, and atoms that together say that something holds. -/
structure Pieces where
  flagged : List (List Nat × Inequality) := []
  atoms : List Atom := []

def soMany (count : Nat) (atoms : List Atom) : Inequality := { indicators := atoms.map (1, ·), bound := count }

def outside (tag : List Nat) (x : Var) (excluded : IntSet) : Pieces :=
  let rows := excluded.map fun gap => (tag, soMany 1 [x.atMost (gap.1 - 1), x.atLeast (gap.2 + 1)])
  ⟨rows, rows.map fun row => (row.2.flag row.1).isTrue⟩

theorem holds_outside {x : Var} {excluded : IntSet} (other : ¬excluded.Has (x.value a)) :
    ∀ atom ∈ (outside tag x excluded).atoms, atom.Holds a := by
  simp only [outside, List.forall_mem_map]
  intro gap member
  have : ¬(gap.1 ≤ x.value a ∧ x.value a ≤ gap.2) := fun within => other ⟨gap, member, within⟩
  simp [soMany, Atom.truth]; omega

def Setting.piecesOf (s : Setting) (tag : List Nat) : Condition → Pieces
  | .member x set => outside tag (s.var x) ((s.domain (s.var x)).set.without set.sorted)
  | .not (.member x set) => outside tag (s.var x) ((s.domain (s.var x)).set.within set.sorted)
  | .linear terms comparison bound =>
    let q : Inequality := { terms := terms.map fun term => (term.1, s.var term.2), bound }
    let (isAtMost, isAtLeast) := ((q.mirrored.flag tag).isTrue, (q.flag (0 :: tag)).isTrue)
    let both := soMany 2 [isAtMost, isAtLeast]
    if comparison = .atMost then ⟨[(tag, q.mirrored)], [isAtMost]⟩
    else ⟨[(tag, q.mirrored), (0 :: tag, q), (tag, both)],
      [if comparison = .equal then (both.flag tag).isTrue else (both.flag tag).isTrue.not]⟩
  | _ => {}

theorem Setting.Fits.piecesOf (fits : s.Fits a) {condition : Condition} (holds : condition.Holds a) :
    ∀ atom ∈ (s.piecesOf tag condition).atoms, atom.Holds a := by
  unfold Setting.piecesOf; split
  · exact holds_outside (by simp_all [Condition.Holds, fits.var])
  · exact holds_outside (by simp_all [Condition.Holds, fits.var])
  next terms comparison bound =>
    have same : Weighted.total (terms.map fun term => (term.1, s.var term.2)) (·.value a) = weightedSum terms a := by
      simp [weightedSum, Weighted.total, Function.comp_def, fits.var]
    have nothing : Weighted.negated ([] : Weighted Atom) = [] := rfl
    cases comparison <;> simp only [Condition.Holds, Comparison.Holds] at holds <;>
      simp [soMany, Atom.truth, Inequality.mirrored, same, nothing] <;> omega
  · simp

def Condition.isLinear (condition : Condition) : Bool := condition matches .linear ..

def Setting.cases (s : Setting) (tag : List Nat) (conjunctions : List (List Condition)) : Part := .rows fun _ =>
  let wholes := conjunctions.zipIdx.map fun conjunction =>
    let own := conjunction.2 :: tag
    let ordered := conjunction.1.filter (!·.isLinear) ++ conjunction.1.filter (·.isLinear)
    let pieces := ordered.zipIdx.map fun entry => s.piecesOf (entry.2 :: own) entry.1
    let atoms := pieces.flatMap (·.atoms)
    (pieces.flatMap (·.flagged), own, soMany atoms.length atoms)
  wholes.flatMap (fun whole => (whole.1 ++ [whole.2]).map fun row => .reify row.1 row.2) ++
    [forbid (wholes.map fun whole => (whole.2.2.flag whole.2.1).isTrue.not)]

theorem Setting.Fits.cases (fits : s.Fits a) {conjunctions} (holds : (Constraint.cases conjunctions).Holds a) :
    (s.cases tag conjunctions).Holds a := by
  obtain ⟨conditions, member, hold⟩ := holds
  obtain ⟨number, found⟩ := List.getElem?_of_mem member
  have all (atoms : List Atom) (hold : ∀ atom ∈ atoms, atom.Holds a) : (soMany atoms.length atoms).bound ≤
      (soMany atoms.length atoms).sum a := by
    induction atoms <;> simp_all [soMany, Atom.truth]; omega
  simp only [Setting.cases, holds_rows, itemsHold_append, itemsHold_flatMap, itemsHold_map, holds_reify, implies_true,
    true_and, itemsHold_cons, itemsHold_nil, and_true, holds_forbid, List.forall_mem_map, Atom.holds_not, holds_atLeast,
    Inequality.value_flag, one_le_truth]
  refine fun none => none (conditions, number) (List.mem_zipIdx_iff_getElem?.mpr found) (all _ ?_)
  refine List.forall_mem_flatMap.mpr (List.forall_mem_map.mpr fun entry member => fits.piecesOf (hold _ ?_))
  have := List.fst_mem_of_mem_zipIdx member
  simp only [List.mem_append, List.mem_filter] at this
  exact this.elim (·.1) (·.1)

end Putlog.Flat
