import Proved.FlatZinc.Predicates.Functions

/-! The predicates that may be reified. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

def Setting.state (s : Setting) (tag : List Nat) (sense : Sense) : Condition → List Part
  | .linear terms comparison bound => s.linear tag sense (terms.map fun term => (term.1, s.var term.2)) comparison bound
  | .equal x y => s.equate tag sense (s.var x) (s.var y)
  | .member x set => s.member sense (s.var x) set
  | .clause literals => anyOf sense (literals.map fun literal => if literal.2 then (s.var literal.1).isTrue
    else (s.var literal.1).isTrue.not)
  | .odd xs => s.stateOdd tag sense xs
  | .absolute x result => s.stateAbsolute tag sense x result
  | .extremum sign xs result => s.stateExtremum tag sense sign xs result
  | .element index xs result => s.stateElement tag sense index xs result
  | .not condition => s.state tag sense.opposite condition

theorem Setting.Fits.state (fits : s.Fits a) {sense : Sense} {condition : Condition}
    (says : sense.Says a (condition.Holds a)) :
    AllHold (s.state tag sense condition) a := by
  induction condition generalizing sense with
  | linear => exact fits.linear (by
    simpa [Condition.Holds, weightedSum, Weighted.total, Function.comp_def, fits.var] using says)
  | equal => exact fits.equate (by simpa [Condition.Holds, fits.var] using says)
  | member => exact s.holds_member (fits.has_var _) (by simpa [Condition.Holds, fits.var] using says)
  | clause =>
    refine holds_anyOf.mpr fun given => Iff.trans ?_ (says given)
    have := fits.var
    simp only [Condition.Holds, List.mem_map]; grind [holds_atLeast, Atom.holds_not]
  | odd => exact fits.stateOdd says
  | absolute => exact fits.stateAbsolute says
  | extremum => exact fits.stateExtremum says
  | element => exact fits.stateElement says
  | not _ ih => exact ih (Sense.says_opposite.mpr says)

end Putlog.Flat
