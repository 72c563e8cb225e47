import Proved.FlatZinc.Ranges.Derivation

/-! The domains that the formula is about: those declared, narrowed by what is given, implied and assumed. -/
namespace Putlog.Flat

variable {model : Model} {a : Assignment}

def Assumption.bounds (named : Std.HashMap String Operand) (range : Assumption) : List Bound :=
  if let some (.var place) := named[range.name]? then [⟨place, false, range.lower⟩, ⟨place, true, range.upper⟩] else []

/-- Nothing, if that leaves some variable without a value. -/
def Model.settingFor (model : Model) (assumed : List Assumption) (givens : List Given) (deductions : List Deduction) :
    Option Setting :=
  let named := if assumed = [] ∧ givens = [] then {} else model.named
  let declared := givens.foldl (init := model.declared) fun declared given =>
    (given.name.elim (some model.objective) (named[·]?)).elim declared (declared.restrict (allowedBy given) ·)
  if (List.range model.variables.size).any (declared.setAt · = []) then none else
  let implied := deductions.foldl (Box.deduce model.calls.toArray)
    (some { declared := declared.setting model.variables.size })
  ((assumed.flatMap (·.bounds named)).foldl (fun box bound => box.bind (·.narrow bound)) implied).map (·.setting)

theorem Model.IsCovered.fits {assumed givens} (covered : model.IsCovered assumed givens a) (deductions) :
    ∃ s ∈ model.settingFor assumed givens deductions, s.FitsLoosely a := by
  obtain ⟨solves, within, allowed⟩ := covered
  unfold Model.settingFor; extract_lets named declared implied
  have fits : declared.Fits a := by
    refine List.foldlRecOn (motive := (Declared.Fits · a)) _ _ solves.declared fun d fits given member => ?_
    have := allowed given member
    rw [show named = model.named from if_neg (List.ne_nil_of_mem member ·.2)]
    revert this; cases given.name.elim (some model.objective) (model.named[·]?)
    · exact fun _ => fits
    · exact fun allows => fits.restrict (has_allowedBy (allows _ rfl))
  rw [if_neg fun empty => let ⟨place, _, empty⟩ := List.any_eq_true.mp empty
    IntSet.has_nil (of_decide_eq_true empty ▸ fits.has place)]
  have holds : Box.Holds implied a :=
    List.foldlRecOn (motive := (Box.Holds · a)) _ _ ⟨_, rfl, solves.1 ▸ fits.setting, by simp⟩
      fun _ holds _ _ => holds.deduce (by simpa using solves.2.2) _
  suffices Box.Holds _ a from let ⟨box, found, fits⟩ := this; ⟨_, Option.mem_map_of_mem _ found, fits.setting⟩
  refine List.foldlRecOn (motive := (Box.Holds · a)) _ _ holds ?_
  rintro _ ⟨box, rfl, fits⟩ bound member
  obtain ⟨range, listed, member⟩ := List.mem_flatMap.mp member
  rw [show named = model.named from if_neg (List.ne_nil_of_mem listed ·.1)] at member
  unfold Assumption.bounds at member; split at member <;> simp at member
  have := within range listed _ ‹_›
  rcases member with rfl | rfl
  · exact fits.narrow this.1
  · exact fits.narrow this.2

end Putlog.Flat
