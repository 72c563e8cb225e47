import Proved.FlatZinc.Inequality
import Proved.Rules.Store
import Trusted.FlatZinc.Claim

/-! The domains that a model declares, and which of its variables are one. Here a value beyond putlog's limit is
`clamped` to the first one past it, so that a finite set can stand for a domain with an open side. -/
namespace Putlog.Flat

@[simp] def beyond : Int := 2 ^ 62 + 1

def clamped (value : Int) : Int := max (-beyond) (min beyond value)

def Domain.isOpen (domain : Domain) : Bool := domain.lower ≤ -beyond ∨ beyond ≤ domain.upper

namespace IntSet

def atLeast (bound : Int) : IntSet := [(clamped bound, beyond)]
def atMost (bound : Int) : IntSet := [(-beyond, clamped bound)]
def clamp (set : IntSet) : IntSet := sorted (set.sorted.map fun range => (clamped range.1, clamped range.2))

variable {set : IntSet} {x bound : Int}

theorem has_atLeast (holds : bound ≤ x) : (atLeast bound).Has (clamped x) := by simp [atLeast, clamped]; omega
theorem has_atMost (holds : x ≤ bound) : (atMost bound).Has (clamped x) := by simp [atMost, clamped]; omega

theorem has_clamp (has : set.Has x) : set.clamp.Has (clamped x) :=
  let ⟨_, member, _, _⟩ := has_sorted.mpr has
  has_sorted.mpr ⟨_, List.mem_map_of_mem member, by simp only [clamped]; omega⟩

end IntSet

def allowedBy (given : Given) : IntSet :=
  let (below, above) := (IntSet.atMost (given.value - 1), IntSet.atLeast (given.value + 1))
  match given.relation, given.isDenied with
  | .atLeast, false => .atLeast given.value
  | .atMost, false => .atMost given.value
  | .equal, false => .clamp [(given.value, given.value)]
  | _, true => below ++ above

theorem has_allowedBy {given : Given} {x} (allows : given.allows x) : (allowedBy given).Has (clamped x) := by
  rcases given with ⟨_, _ | _ | _, value, _ | _⟩ <;> simp [Given.allows, Relation.holds] at allows <;> first
    | exact IntSet.has_clamp (by simp; omega)
    | simp [allowedBy, IntSet.atLeast, IntSet.atMost, clamped]; omega

structure Setting.FitsLoosely (s : Setting) (a : Assignment) : Prop where
  declared : ∀ place, (s.domains.getD place (.between 0 0)).Has (clamped (a.getD place 0))
  var : ∀ x, (s.var x).value a = x.value a

theorem Setting.FitsLoosely.fits {s : Setting} {a} (fits : s.FitsLoosely a)
    (closed : s.domains.findIdx? (·.isOpen) = none) : s.Fits a := by
  refine ⟨fun place => ?_, fits.var⟩
  have has := fits.declared place
  have : (s.domains.getD place (.between 0 0)).isOpen = false := by
    unfold Array.getD; split
    · exact Array.findIdx?_eq_none_iff.mp closed _ (Array.getElem_mem _)
    · rfl
  replace this := of_decide_eq_false this
  have ⟨_, _, _⟩ := has
  rwa [show clamped (a.getD place 0) = a.getD place 0 by
    simp only [clamped, beyond] at *; omega] at has

structure Declared where
  /-- Each leads to a variable that is equal. -/
  parents : Array Nat
  sets : Array IntSet := #[]

namespace Declared

def anything : IntSet := [(-beyond, beyond)]

def find (parents : Array Nat) (place : Nat) : (steps : Nat) → Nat
  | 0 => place
  | steps + 1 => let parent := parents.getD place place; if parent = place then place else find parents parent steps

def restrict (allowed : IntSet) : Operand → Declared → Declared
  | .constant _, d => d
  | .var place, ⟨parents, sets⟩ =>
    let root := find parents place parents.size
    let narrower := (sets.getD root anything).within allowed
    ⟨parents, store sets root narrower anything⟩

def setAt (d : Declared) (place : Nat) : IntSet := d.sets.getD (find d.parents place d.parents.size) anything

def merge (kept dropped : Nat) (d : Declared) : Declared :=
  let (set, root, target) :=
    (d.setAt dropped, find d.parents dropped d.parents.size, find d.parents kept d.parents.size)
  restrict set (.var kept) { d with parents := d.parents.setIfInBounds root target }

def add (d : Declared) : Condition → Declared
  | .member x set => d.restrict set.clamp x
  | .equal (.constant value) x => d.restrict (.clamp [(value, value)]) x
  | .equal (.var kept) (.var dropped) => d.merge kept dropped
  | .linear [(weight, x)] .atMost bound =>
    if weight = 1 then d.restrict (.atMost bound) x else if weight = -1 then d.restrict (.atLeast (-bound)) x else d
  | _ => d

structure Fits (d : Declared) (a : Assignment) : Prop where
  equal : ∀ place, a.getD (d.parents.getD place place) 0 = a.getD place 0
  within : ∀ place, (d.sets.getD place anything).Has (clamped (a.getD place 0))

variable {d : Declared} {a : Assignment}

theorem Fits.find (fits : d.Fits a) (place steps : Nat) : a.getD (find d.parents place steps) 0 = a.getD place 0 := by
  fun_induction Declared.find d.parents place steps <;> grind only [fits.equal]

theorem Fits.has (fits : d.Fits a) (place) : (d.setAt place).Has (clamped (a.getD place 0)) :=
  fits.find place _ ▸ fits.within _

theorem Fits.restrict (fits : d.Fits a) {x : Operand} {allowed} (has : IntSet.Has allowed (clamped (x.value a))) :
    (d.restrict allowed x).Fits a := by
  cases x with
  | constant => exact fits
  | var place =>
    refine ⟨fits.equal, fun other => ?_⟩
    simp only [Declared.restrict, getD_store]; split
    · subst other; rw [fits.find]; exact IntSet.has_within.mpr ⟨fits.has place, has⟩
    · exact fits.within _

theorem Fits.add (fits : d.Fits a) {fact : Condition} (holds : fact.Holds a) : (d.add fact).Fits a := by
  unfold Declared.add; split <;> try simp only [Condition.Holds] at holds
  · exact fits.restrict (IntSet.has_clamp holds)
  · exact fits.restrict (IntSet.has_clamp (by rw [← holds]; simp [Operand.value]))
  next kept dropped =>
    have root := fits.find dropped d.parents.size
    have target := fits.find kept d.parents.size
    refine Fits.restrict (d := ⟨d.parents.setIfInBounds (Declared.find d.parents dropped d.parents.size)
      (Declared.find d.parents kept d.parents.size), d.sets⟩) ⟨fun place => ?_, fits.within⟩
      (by rw [holds]; exact fits.has dropped)
    have := fits.equal place
    simp only [Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds, Operand.value] at *; grind
  · simp [Comparison.Holds, weightedSum] at holds
    repeat' split
    · exact fits.restrict (IntSet.has_atMost (by simp_all))
    · exact fits.restrict (IntSet.has_atLeast (by simp_all; omega))
    · exact fits
  · exact fits

def setting (d : Declared) (count : Nat) : Setting where
  domains := .ofFn (n := count) fun place => .ofSet (d.setAt place)
  representatives := .ofFn (n := count) fun place => find d.parents place d.parents.size

theorem Fits.setting (fits : d.Fits a) : (d.setting a.size).FitsLoosely a := by
  refine ⟨fun place => ?_, fun | .constant _ => by simp [Setting.var, Operand.value] | .var place => ?_⟩
  · by_cases inside : place < a.size
    · simpa [Declared.setting, inside] using Domain.has_ofSet (fits.has place)
    · simp [Declared.setting, inside, Domain.Has, Domain.between, clamped]; omega
  · have := fits.find place d.parents.size
    by_cases place < a.size <;> simp_all [Setting.var, Declared.setting, Operand.value]

end Declared

/-- A Boolean is already a 0-1 integer, so `bool2int` only gives it a second name. -/
def Call.conversion (booleans : Array Bool) (call : Call) : Option Condition :=
  match call.constraint with
  | .plain fact@(.equal (.var place) (.var _)) =>
    if call.predicate = "bool2int" ∧ booleans.getD place false then some fact else none
  | _ => none

def Model.declared (model : Model) : Declared :=
  let facts := model.declarations ++ model.calls.filterMap (Call.conversion model.booleans)
  facts.foldl Declared.add { parents := .range model.variables.size }

theorem Model.IsSolution.declared {model : Model} {a : Assignment} (solves : model.IsSolution a) :
    model.declared.Fits a := by
  refine List.foldlRecOn (motive := (Declared.Fits · a)) _ _
    ⟨fun place => by by_cases place < model.variables.size <;> simp [*], by simp [Declared.anything, clamped]; omega⟩
    fun d fits fact member => fits.add ?_
  rcases List.mem_append.mp member with declared | converted
  · exact solves.2.1 _ declared
  · obtain ⟨call, member, made⟩ := List.mem_filterMap.mp converted
    have := solves.2.2 call member
    unfold Call.conversion at made; split at made <;> simp_all [Constraint.Holds]

end Putlog.Flat
