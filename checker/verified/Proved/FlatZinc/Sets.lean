import Trusted.FlatZinc.Constraint

/-! Sets of integers. They are kept sorted so that their rows come in putlog's order, but no theorem depends on that. -/
namespace Putlog.Flat

namespace IntSet

variable {set other : IntSet} {x : Int}

@[simp] theorem has_nil : ¬Has [] x := by simp [Has]
@[simp] theorem has_cons {range} : Has (range :: set) x ↔ range.1 ≤ x ∧ x ≤ range.2 ∨ set.Has x := by simp [Has]

def joined : IntSet → IntSet
  | one :: other :: rest =>
    if one.1 ≤ other.1 ∧ other.1 ≤ one.2 + 1 then joined ((one.1, max one.2 other.2) :: rest)
    else one :: joined (other :: rest)
  | short => short
termination_by set => set.length

def sorted (set : IntSet) : IntSet := joined ((set.filter fun range => range.1 ≤ range.2).mergeSort (·.1 ≤ ·.1))

@[simp] theorem has_sorted : set.sorted.Has x ↔ set.Has x := by
  have (set : IntSet) : set.joined.Has x ↔ set.Has x := by fun_induction joined set <;> grind [has_cons]
  rw [sorted, this]; simp only [Has, List.mem_mergeSort, List.mem_filter]; grind

def within (set other : IntSet) : IntSet :=
  set.flatMap fun one => (other.map fun range => (max one.1 range.1, min one.2 range.2)).filter fun range =>
    range.1 ≤ range.2

@[simp] theorem has_within : (set.within other).Has x ↔ set.Has x ∧ other.Has x := by
  simp only [Has, within, List.mem_flatMap, List.mem_filter, List.mem_map]
  exact ⟨by grind, fun ⟨⟨one, m, _⟩, range, n, _⟩ => ⟨_, ⟨one, m, ⟨range, n, rfl⟩, by grind⟩, by grind⟩⟩

def without (set : IntSet) : IntSet → IntSet
  | [] => set
  | gap :: rest =>
    without (set.flatMap fun one => [(one.1, min one.2 (gap.1 - 1)), (max one.1 (gap.2 + 1), one.2)].filter fun range =>
      range.1 ≤ range.2) rest

@[simp] theorem has_without : (set.without other).Has x ↔ set.Has x ∧ ¬other.Has x := by
  induction other generalizing set with
  | nil => simp [without]
  | cons gap rest ih =>
    rw [without, ih, has_cons, not_or, ← and_assoc]
    refine and_congr_left fun _ => ?_
    induction set with
    | nil => simp
    | cons one others ih =>
      have append {l r : IntSet} : Has (l ++ r) x ↔ l.Has x ∨ r.Has x := by
        simp only [Has, List.mem_append, or_and_right, exists_or]
      rw [List.flatMap_cons, append, ih]; simp only [List.filter_cons, List.filter_nil]
      repeat' split
      all_goals grind [has_cons, has_nil]

def size (set : IntSet) : Int := (set.map fun range => range.2 - range.1 + 1).sum

def values (set : IntSet) : List Int := set.flatMap fun range =>
  (List.range (range.2 - range.1 + 1).toNat).map fun (k : Nat) => range.1 + k

@[simp] theorem mem_values : x ∈ set.values ↔ set.Has x := by
  simp only [values, Has, List.mem_flatMap, List.mem_map, List.mem_range]
  exact ⟨by grind, fun ⟨range, m, _⟩ => ⟨range, m, (x - range.1).toNat, by omega⟩⟩

def ofValues (values : List Int) : IntSet := sorted (values.map fun x => (x, x))

@[simp] theorem has_ofValues {values : List Int} : (ofValues values).Has x ↔ x ∈ values := by
  rw [ofValues, has_sorted]; induction values <;> grind [has_cons, has_nil]

/-- The least value from `bound` on, or `limit` if that is less. -/
def above (bound limit : Int) : IntSet → Int
  | [] => limit
  | range :: rest => above bound (if bound ≤ range.2 then min limit (max bound range.1) else limit) rest

def below (bound limit : Int) : IntSet → Int
  | [] => limit
  | range :: rest => below bound (if range.1 ≤ bound then max limit (min bound range.2) else limit) rest

theorem above_spec (bound limit : Int) :
    set.above bound limit ≤ limit ∧ min bound limit ≤ set.above bound limit ∧
        (set.Has x → bound ≤ x → set.above bound limit ≤ x) := by
  fun_induction above bound limit set <;> grind [has_cons, has_nil]

theorem below_spec (bound limit : Int) :
    limit ≤ set.below bound limit ∧ (set.Has x → x ≤ bound → x ≤ set.below bound limit) := by
  fun_induction below bound limit set <;> grind [has_cons, has_nil]

end IntSet

structure Domain where
  lower : Int
  upper : Int
  set : IntSet

namespace Domain

def Has (domain : Domain) (x : Int) : Prop := domain.lower ≤ x ∧ x ≤ domain.upper ∧ domain.set.Has x

def between (lower upper : Int) : Domain := ⟨lower, upper, [(lower, upper)]⟩

def isFixed (domain : Domain) : Bool := domain.lower = domain.upper

def hasTwoValues (domain : Domain) : Bool :=
  domain.upper = domain.lower + 1 ∨ domain.set = [(domain.lower, domain.lower), (domain.upper, domain.upper)]

def ofSet : IntSet → Domain
  | [] => between 0 0
  | [range] => between range.1 range.2
  | range :: rest => let others := ofSet rest; ⟨min range.1 others.lower, max range.2 others.upper, range :: others.set⟩

theorem has_ofSet {set : IntSet} {x : Int} (has : set.Has x) : (ofSet set).Has x := by
  fun_induction ofSet set <;> grind [Has, between, IntSet.has_cons, IntSet.has_nil]

end Domain
end Putlog.Flat
