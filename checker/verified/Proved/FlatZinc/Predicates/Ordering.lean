import Proved.FlatZinc.Predicates.Counting

/-! Orders within and between arrays. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

/-- A Boolean for each place says that the arrays are tied before it. -/
def Setting.lexical (s : Setting) (tag : List Nat) (isStrict : Bool) (tied : Var) : List Var → List Var → List Part
  | x :: xs, y :: ys =>
    let still := Var.flag tag (.of .both tied (.of .equal x y))
    [.auxiliary still, clause [still.isTrue.not, tied.isTrue]] ++
        s.linear tag ⟨[tied.isTrue], true⟩ [(1, x), (-1, y)] .atMost 0 ++
      s.linear tag ⟨[still.isTrue], true⟩ [(-1, x), (1, y)] .atMost 0 ++
      s.linear tag ⟨[tied.isTrue, still.isTrue.not], true⟩ [(1, x), (-1, y)] .atMost (-1) ++
          s.lexical tag isStrict still xs ys
  | xs, ys => if xs = [] ∧ (isStrict → ys ≠ []) then [] else [clause [tied.isTrue.not]]

theorem Setting.Fits.lexical (fits : s.Fits a) {isStrict tied xs ys}
    (holds : 1 ≤ Var.value a tied → IsLexicallyBefore isStrict (xs.map (Var.value a)) (ys.map (Var.value a))) : AllHold
        (s.lexical tag isStrict tied xs ys) a := by
  induction xs generalizing tied ys with
  | nil => simp [Setting.lexical, IsLexicallyBefore] at *; grind
  | cons x xs ih =>
    cases ys <;> simp only [List.map_cons, List.map_nil, IsLexicallyBefore] at holds
    · simpa [Setting.lexical] using holds
    simp only [Setting.lexical, allHold_append]
    refine ⟨⟨⟨⟨?_, fits.linear ?_⟩, fits.linear ?_⟩, fits.linear ?_⟩, ih ?_⟩ <;> simp [Comparison.Holds] <;> grind

def Setting.precedes (tag : List Nat) (first second : Int) (seen : Var) : List Var → List Part
  | [] => []
  | x :: rest =>
    let since := Var.flag tag (.of .either seen (.of .equal x (.constant first)))
    clause [(x.equals second).not, seen.isTrue] :: reified since (anyOf · [seen.isTrue, x.equals first]) ++
        precedes tag first second since rest

theorem holds_precedes {first second seen} {xs : List Var}
    (holds : ∀ place, (xs.map (·.value a))[place]? = some second → 1 ≤ Var.value a seen ∨
        first ∈ (xs.map (·.value a)).take place) :
    AllHold (Setting.precedes tag first second seen xs) a := by
  induction xs generalizing seen with
  | nil => exact allHold_nil
  | cons x rest ih =>
    simp only [Setting.precedes, allHold_append, allHold_cons]
    refine ⟨⟨by have := holds 0; simp at this ⊢; grind, holds_reified (by simp; grind) holds_anyOf.mpr⟩,
        ih fun place found => ?_⟩
    have := holds (place + 1) (by simpa using found)
    simp at this ⊢; grind

end Putlog.Flat
