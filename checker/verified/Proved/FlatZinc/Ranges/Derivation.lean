import Std.Data.TreeMap
import Proved.FlatZinc.Declarations
import Proved.FlatZinc.Ranges.Constraints

/-! Follows the steps by which putlog bounded the variables that have no domain. A false step is passed over. -/
namespace Putlog.Flat

/-- The declared domains, some of which have been narrowed. It is cheap to keep an earlier one. -/
structure Box where
  declared : Setting
  narrowed : Std.TreeMap Nat Domain := {}

/-- `x ≤ value`, or `x ≥ value`. -/
structure Bound where
  place : Nat
  isUpper : Bool
  value : Int

def Bound.Holds (bound : Bound) (a : Assignment) : Prop :=
  if bound.isUpper then a.getD bound.place 0 ≤ bound.value else bound.value ≤ a.getD bound.place 0

def Bound.opposite (bound : Bound) : Bound :=
  ⟨bound.place, !bound.isUpper, bound.value + if bound.isUpper then 1 else -1⟩

/-- With that call, the bound cannot fail. Without a bound, the call cannot hold. -/
structure Consequence where
  call : Nat
  bound : Option Bound

inductive Deduction where
  | direct (consequence : Consequence)
  /-- If the bound failed, these would lead to a contradiction. -/
  | byCases (bound : Bound) (consequences : List Consequence)

namespace Box

def root (box : Box) (place : Nat) : Nat := box.declared.representatives.getD place place

def domain (box : Box) (place : Nat) : Domain :=
  box.narrowed.getD (box.root place) (box.declared.domains.getD place (.between 0 0))

def known (box : Box) : Known where
  range
    | .constant value => .only value
    | .var place => let { lower, upper, .. } := box.domain place
      ⟨if -beyond < lower then lower else none, if upper < beyond then upper else none⟩
  areSame x y := box.declared.var x = box.declared.var y

/-- Nothing, if no value is left. -/
def narrow (box : Box) (bound : Bound) : Option Box :=
  let set := (box.domain bound.place).set.within (if bound.isUpper then .atMost bound.value else .atLeast bound.value)
  if set = [] then none else some { box with narrowed := box.narrowed.insert (box.root bound.place) (.ofSet set) }

/-- If there is no box to begin with, there is nothing to refute. -/
def follow (calls : Array Call) (box : Option Box) (consequence : Consequence) : Option Box := do
  let isRefuted (box : Box) := calls[consequence.call]?.any (!box.known.mayHold ·.constraint)
  let box ← box
  match consequence.bound with
  | none => if isRefuted box then none else box
  | some bound => if (box.narrow bound.opposite).all isRefuted then box.narrow bound else box

def deduce (calls : Array Call) (box : Option Box) : Deduction → Option Box
  | .direct consequence => follow calls box consequence
  | .byCases bound consequences => box.bind fun box =>
    if (consequences.foldl (follow calls) (box.narrow bound.opposite)).isNone then box.narrow bound else box

structure Fits (box : Box) (a : Assignment) : Prop where
  declared : box.declared.FitsLoosely a
  narrowed : ∀ (place : Nat) (domain : Domain),
    box.narrowed[place]? = some domain → domain.Has (clamped (a.getD place 0))

def Holds (box : Option Box) (a : Assignment) : Prop := ∃ found ∈ box, found.Fits a

variable {box : Box} {a : Assignment}

theorem Fits.root (fits : box.Fits a) (place) : a.getD (box.root place) 0 = a.getD place 0 := by
  simpa [Setting.var, Operand.value, Box.root] using fits.declared.var (.var place)

theorem Fits.domain (fits : box.Fits a) (place) : (box.domain place).Has (clamped (a.getD place 0)) := by
  rw [Box.domain, Std.TreeMap.getD_eq_getD_getElem?]
  cases found : box.narrowed[box.root place]?
  · exact fits.declared.declared place
  · exact fits.root place ▸ fits.narrowed _ _ found

theorem Fits.known (fits : box.Fits a) : box.known.Fits a where
  has
    | .constant _ => Range.has_only.mpr rfl
    | .var place => by
      have ⟨low, high, _⟩ := fits.domain place
      simp only [clamped] at low high
      constructor <;> simp only [Box.known, Operand.value, Option.mem_def, Option.ite_none_right_eq_some,
        Option.some.injEq] <;> omega
  same same := by rw [← fits.declared.var, of_decide_eq_true same, fits.declared.var]

theorem Fits.narrow (fits : box.Fits a) {bound : Bound} (holds : bound.Holds a) : Holds (box.narrow bound) a := by
  unfold Box.narrow; extract_lets set
  have has : set.Has (clamped (a.getD bound.place 0)) := IntSet.has_within.mpr ⟨(fits.domain _).2.2, by
    unfold Bound.Holds at holds
    split <;> simp only [*, if_true] at holds
    · exact IntSet.has_atMost holds
    · exact IntSet.has_atLeast holds⟩
  rw [if_neg fun empty => IntSet.has_nil (empty ▸ has)]
  refine ⟨_, rfl, fits.declared, fun place domain => ?_⟩
  simp only [Std.TreeMap.getElem?_insert, Nat.compare_eq_eq]; split
  · rintro ⟨⟩; subst place; rw [fits.root]; exact Domain.has_ofSet has
  · exact fits.narrowed _ _

/-- A bound holds if its opposite is refuted. -/
theorem Fits.conclude (fits : box.Fits a) {bound : Bound} {isRefuted : Bool}
    (sound : Holds (box.narrow bound.opposite) a → ¬isRefuted) :
    Holds (if isRefuted then box.narrow bound else box) a := by
  split
  · refine fits.narrow (Classical.byContradiction fun fails => sound (fits.narrow ?_) ‹_›)
    rcases bound with ⟨_, _ | _, _⟩ <;> simp_all [Bound.Holds, Bound.opposite] <;> omega
  · exact ⟨_, rfl, fits⟩

theorem Holds.follow {box calls} (holds : Holds box a) (solves : ∀ call ∈ calls, call.constraint.Holds a)
    (consequence) : Holds (follow calls box consequence) a := by
  obtain ⟨box, rfl, fits⟩ := holds
  unfold Box.follow; extract_lets isRefuted
  have possible {box : Box} (fits : box.Fits a) : ¬isRefuted box := fun refuted => by
    obtain ⟨call, found, refuted⟩ := (Option.any_eq_true ..).mp refuted
    simp [fits.known.mayHold (solves call (Array.mem_of_getElem? found))] at refuted
  simp only [Option.bind_eq_bind, Option.bind_some]; split
  · exact ⟨box, by simp [possible fits], fits⟩
  · exact fits.conclude fun ⟨_, found, fits⟩ => by rw [found]; exact possible fits

theorem Holds.deduce {box calls} (holds : Holds box a) (solves : ∀ call ∈ calls, call.constraint.Holds a) (deduction) :
    Holds (deduce calls box deduction) a := by
  cases deduction with
  | direct => exact holds.follow solves _
  | byCases bound consequences =>
    obtain ⟨box, rfl, fits⟩ := holds
    refine fits.conclude fun supposed => ?_
    have ⟨_, found, _⟩ := List.foldlRecOn (motive := (Holds · a)) consequences (Box.follow calls) supposed
      fun _ holds _ _ => holds.follow solves _
    simp [Option.mem_def.mp found]

/-- Only a variable that was declared with an open side gets a narrower domain. -/
def setting (box : Box) : Setting :=
  { box.declared with
    domains := box.declared.domains.mapIdx fun place domain => if domain.isOpen then box.domain place else domain }

theorem Fits.setting (fits : box.Fits a) : box.setting.FitsLoosely a := by
  refine ⟨fun place => ?_, fits.declared.var⟩
  have declared := fits.declared.declared place
  have := fits.domain place
  simp only [Box.setting, Array.getD_eq_getD_getElem?, Array.getElem?_mapIdx] at *
  cases found : box.declared.domains[place]? <;> simp_all; split <;> assumption

end Box
end Putlog.Flat
