import Proved.FlatZinc.Statement

namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

/-- The sum is one more than twice some integer. -/
def Setting.odd (s : Setting) (tag : List Nat) (xs : List Var) : List Part :=
  let normal := s.normalised (xs.map (1, ·)) 0
  let vars := (normal.1.filter (·.1 % 2 ≠ 0)).map (·.2) ++ if normal.2 % 2 ≠ 0 then [.constant 1] else []
  let half := Var.fresh tag 0 (vars.length / 2) (.of .half (.total vars) default)
  if vars.all s.isBoolean then [.rows fun _ => .declare half :: equation { terms := (-2, half) :: vars.map (1, ·) }]
  else []

theorem total_units {xs : List α} {f : α → Int} : Weighted.total (xs.map (1, ·)) f = (xs.map f).sum := by
  simp [Weighted.total, Function.comp_def]

theorem Setting.Fits.odd (fits : s.Fits a) {xs : List Var} (holds : (xs.map (·.value a)).sum % 2 = 1) :
    AllHold (s.odd tag xs) a := by
  unfold Setting.odd; extract_lets normal vars half
  refine allHold_ite.mpr ⟨fun booleans => ?_, by simp⟩
  have range (vars : List Var) (all : vars.all s.isBoolean) :
      0 ≤ (vars.map (·.value a)).sum ∧ (vars.map (·.value a)).sum ≤ vars.length := by
    induction vars with
    | nil => simp
    | cons x => have := fits.boolean (x := x); grind
  have parity (terms : Weighted Var) : (((terms.filter (·.1 % 2 ≠ 0)).map (·.2)).map (·.value a)).sum % 2 = terms.total
      (·.value a) % 2 := by
    induction terms with
    | nil => rfl
    | cons term rest ih =>
      have := Int.mul_emod term.1 (term.2.value a) 2
      rcases Int.emod_two_eq term.1 with bit | bit <;> rw [bit] at this <;> simp [bit] at ih this ⊢ <;> omega
  have same : normal.1.total (·.value a) - normal.2 = _ := fits.normalised ..
  have isOdd : (vars.map (·.value a)).sum % 2 = 1 := by
    have := parity normal.1
    rw [total_units] at same
    simp only [vars, List.map_append, List.sum_append]; split <;>
        simp only [List.map, List.sum_cons, List.sum_nil, Var.value] <;> omega
  have := range vars booleans
  simp [half, total_units]; omega

end Putlog.Flat
