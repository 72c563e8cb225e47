import Proved.FlatZinc.Inequality
import Proved.Rules.Store
import Trusted.FlatZinc.Claim

/-! The domains that a model declares, and which of its variables are one. -/
namespace Putlog.Flat

structure Declared where
  /-- Each leads to a variable that is equal. -/
  parents : Array Nat
  sets : Array (Option IntSet) := #[]

namespace Declared

def find (parents : Array Nat) (place : Nat) : (steps : Nat) → Nat
  | 0 => place
  | steps + 1 => let parent := parents.getD place place; if parent = place then place else find parents parent steps

def restrict (place : Nat) (allowed : IntSet) : Declared → Declared
  | ⟨parents, sets⟩ =>
    let root := find parents place parents.size
    let narrower := ((sets.getD root none).map (·.within allowed)).getD allowed
    ⟨parents, store sets root (some narrower) none⟩

def merge (kept dropped : Nat) : Declared → Declared
  | ⟨parents, sets⟩ =>
    let root := find parents dropped parents.size
    let target := find parents kept parents.size
    let set := sets.getD root none
    let merged : Declared := ⟨parents.setIfInBounds root target, sets⟩
    match set with
    | some set => merged.restrict kept set
    | none => merged

def add (d : Declared) : Condition → Declared
  | .member (.var place) set => d.restrict place set.sorted
  | .equal (.constant value) (.var place) => d.restrict place [(value, value)]
  | .equal (.var kept) (.var dropped) => d.merge kept dropped
  | _ => d

structure Fits (d : Declared) (a : Assignment) : Prop where
  equal : ∀ place, a.getD (d.parents.getD place place) 0 = a.getD place 0
  within : ∀ place set, d.sets.getD place none = some set → set.Has (a.getD place 0)

variable {d : Declared} {a : Assignment}

theorem Fits.find (fits : d.Fits a) (place steps : Nat) : a.getD (find d.parents place steps) 0 = a.getD place 0 := by
  fun_induction Declared.find d.parents place steps <;> grind only [fits.equal]

theorem Fits.restrict (fits : d.Fits a) {place allowed} (has : IntSet.Has allowed (a.getD place 0)) :
    (d.restrict place allowed).Fits a := by
  refine ⟨fits.equal, fun other set => ?_⟩
  simp only [Declared.restrict, getD_store]; split
  · rintro ⟨⟩; subst other
    have := fits.within (Declared.find d.parents place d.parents.size)
    rw [fits.find] at *
    cases known : d.sets.getD (Declared.find d.parents place d.parents.size) none <;>
        simp_all [-Array.getD_eq_getD_getElem?]
  · exact fits.within _ _

theorem Fits.add (fits : d.Fits a) {fact : Condition} (holds : fact.Holds a) : (d.add fact).Fits a := by
  unfold Declared.add; split <;> try simp only [Condition.Holds, Operand.value] at holds
  · exact fits.restrict (IntSet.has_sorted.mpr holds)
  · exact fits.restrict (by simp only [IntSet.has_cons]; omega)
  next kept dropped =>
    have root := fits.find dropped d.parents.size
    have target := fits.find kept d.parents.size
    have merged : Fits ⟨d.parents.setIfInBounds (Declared.find d.parents dropped d.parents.size)
        (Declared.find d.parents kept d.parents.size), d.sets⟩ a :=
      ⟨fun place => by have := fits.equal place; simp only [Array.getD_eq_getD_getElem?,
          Array.getElem?_setIfInBounds] at *; grind, fits.within⟩
    simp only [merge]; split
    next known => exact merged.restrict (holds ▸ root ▸ fits.within _ _ known)
    · exact merged
  · exact fits

end Declared

/-- A Boolean is already a 0-1 integer, so `bool2int` only gives it a second name. -/
def Call.conversion (booleans : Array Bool) (call : Call) : Option Condition :=
  match call.constraint with
  | .plain fact@(.equal (.var place) (.var _)) =>
    if call.predicate = "bool2int" ∧ booleans.getD place false then some fact else none
  | _ => none

def Model.declared (model : Model) : Declared :=
  (model.declarations ++ model.calls.filterMap (Call.conversion model.booleans)).foldl Declared.add ⟨.range model.variables.size, #[]⟩

theorem Model.IsSolution.declared {model : Model} {a : Assignment} (solves : model.IsSolution a) :
    model.declared.Fits a := by
  refine List.foldlRecOn (motive := (Declared.Fits · a)) _ _ ⟨fun place => by
    by_cases place < model.variables.size <;> simp [*], by simp⟩ fun d fits fact member => fits.add ?_
  rcases List.mem_append.mp member with declared | converted
  · exact solves.2.1 _ declared
  · obtain ⟨call, member, made⟩ := List.mem_filterMap.mp converted
    have := solves.2.2 call member
    unfold Call.conversion at made; split at made <;> simp_all [Constraint.Holds]

def Declared.setAt (d : Declared) (place : Nat) : Option IntSet :=
  d.sets.getD (find d.parents place d.parents.size) none

def Declared.setting (d : Declared) (count : Nat) : Setting where
  domains := .ofFn (n := count) fun place => .ofSet ((d.setAt place).getD [])
  representatives := .ofFn (n := count) fun place => find d.parents place d.parents.size

theorem Declared.Fits.has {d : Declared} {a : Assignment} (fits : d.Fits a) {place set}
    (known : d.setAt place = some set) :
    set.Has (a.getD place 0) := fits.find place _ ▸ fits.within _ _ known

theorem Model.IsSolution.fits {model : Model} {a : Assignment} (solves : model.IsSolution a)
    (bounded : ∀ place < model.variables.size, (model.declared.setAt place).isSome) :
    (model.declared.setting model.variables.size).Fits a := by
  refine ⟨fun place => ?_, fun | .constant _ => by simp [Setting.var, Operand.value] | .var place => ?_⟩
  · by_cases inside : place < model.variables.size
    · obtain ⟨set, known⟩ := Option.isSome_iff_exists.mp (bounded place inside)
      simpa [Declared.setting, inside, known] using Domain.has_ofSet (solves.declared.has known)
    · simp [Declared.setting, inside, solves.1, Domain.Has, Domain.between]
  · have := solves.declared.find place model.declared.parents.size
    by_cases place < model.variables.size <;> simp_all [Setting.var, Declared.setting, Operand.value]

end Putlog.Flat
