import Proved.FlatZinc.Bits

/-! Clauses and linear relations, which most predicates are made of. Each function gives parts, and its theorem says
when those hold. -/
namespace Putlog.Flat

def AllHold (parts : List Part) (a : Assignment) : Prop := ∀ part ∈ parts, part.Holds a

variable {s : Setting} {a : Assignment} {tag : List Nat}

@[simp] theorem allHold_nil : AllHold [] a := nofun
@[simp] theorem allHold_cons {part rest} : AllHold (part :: rest) a ↔ part.Holds a ∧ AllHold rest a :=
  List.forall_mem_cons
@[simp] theorem allHold_append {left right} : AllHold (left ++ right) a ↔ AllHold left a ∧ AllHold right a :=
  List.forall_mem_append
@[simp] theorem allHold_flatMap {items : List α} {f : α → List Part} :
    AllHold (items.flatMap f) a ↔ ∀ item ∈ items, AllHold (f item) a := List.forall_mem_flatMap
@[simp] theorem allHold_ite {p : Prop} [Decidable p] {one other} :
    AllHold (if p then one else other) a ↔ (p → AllHold one a) ∧ (¬p → AllHold other a) := by grind
@[simp] theorem holds_auxiliary {x} : (Part.auxiliary x).Holds a := trivial

def ItemsHold (items : List Item) (a : Assignment) : Prop := ∀ item ∈ items, item.Holds a

@[simp] theorem holds_rows {items} : (Part.rows items).Holds a ↔ ItemsHold (items ()) a := .rfl
@[simp] theorem itemsHold_nil : ItemsHold [] a := nofun
@[simp] theorem itemsHold_cons {item rest} : ItemsHold (item :: rest) a ↔ item.Holds a ∧ ItemsHold rest a :=
  List.forall_mem_cons
@[simp] theorem itemsHold_append {left right} : ItemsHold (left ++ right) a ↔ ItemsHold left a ∧ ItemsHold right a :=
  List.forall_mem_append
@[simp] theorem itemsHold_flatMap {items : List α} {f : α → List Item} :
    ItemsHold (items.flatMap f) a ↔ ∀ item ∈ items, ItemsHold (f item) a := List.forall_mem_flatMap
@[simp] theorem itemsHold_map {items : List α} {f : α → Item} :
    ItemsHold (items.map f) a ↔ ∀ item ∈ items, (f item).Holds a := List.forall_mem_map
@[simp] theorem itemsHold_ite {p : Prop} [Decidable p] {one other} :
    ItemsHold (if p then one else other) a ↔ (p → ItemsHold one a) ∧ (¬p → ItemsHold other a) := by grind
@[simp] theorem holds_declare {x} : (Item.declare x).Holds a := trivial
@[simp] theorem holds_reify {q} : (Item.reify tag q).Holds a := trivial
@[simp] theorem holds_row {q} : (Item.row q).Holds a ↔ q.Holds a := .rfl
@[simp] theorem Inequality.holds_mk {conditions terms indicators bound} :
    Holds ⟨conditions, terms, indicators, bound⟩ a ↔
    ((∀ c ∈ conditions, c.Holds a) → bound ≤ terms.total (·.value a) + indicators.total (·.truth a)) := .rfl
@[simp] theorem Inequality.sum_mk {conditions terms indicators bound} :
    sum ⟨conditions, terms, indicators, bound⟩ a = terms.total (·.value a) + indicators.total (·.truth a) := rfl

def forbid (atoms : List Atom) : Item := .row { conditions := atoms }

@[simp] theorem holds_forbid {atoms} : (forbid atoms).Holds a ↔ ¬∀ atom ∈ atoms, atom.Holds a := by
  simp [forbid, -Classical.not_forall]

def equation (q : Inequality) : List Item := [.row q, .row q.mirrored]

@[simp] theorem holds_equation {q} : ItemsHold (equation q) a ↔
    ((∀ c ∈ q.conditions, c.Holds a) → q.sum a = q.bound) := by
  simp [equation]; grind [Inequality.Holds]

def withoutTwins [DecidableEq α] : List α → List α
  | one :: other :: rest => if one = other then withoutTwins (other :: rest) else one :: withoutTwins (other :: rest)
  | short => short

@[simp] theorem mem_withoutTwins [DecidableEq α] {items : List α} {item : α} :
    item ∈ withoutTwins items ↔ item ∈ items := by
  fun_induction withoutTwins items <;> grind

/-- The order of putlog's variables, as far as it shows in the formula. -/
def Var.rank : Var → Nat
  | declared place => place
  | _ => 2 ^ 62

def Atom.precedes (one other : Atom) : Bool :=
  let kind (atom : Atom) := 2 * atom.isEquality.toNat + (!atom.isPositive).toNat
  ((compare one.var.rank other.var.rank).then
      ((compare (kind one) (kind other)).then (compare one.value other.value))).isLE

/-- Under which conditions a relation is stated, and whether as holding or as failing. -/
structure Sense where
  conditions : List Atom := []
  holds : Bool := true

def Sense.Says (sense : Sense) (a : Assignment) (statement : Prop) : Prop :=
  (∀ c ∈ sense.conditions, c.Holds a) → (statement ↔ sense.holds)

@[simp] theorem Sense.says_mk {conditions holds statement} :
    Says ⟨conditions, holds⟩ a statement ↔ ((∀ c ∈ conditions, c.Holds a) → (statement ↔ holds)) := .rfl

def Sense.opposite (sense : Sense) : Sense := { sense with holds := !sense.holds }

@[simp] theorem Sense.says_opposite {sense : Sense} {statement} :
    sense.opposite.Says a statement ↔ sense.Says a ¬statement := by
  simp only [Says, opposite]; grind

def clause (atoms : List Atom) : Part :=
  .rows fun _ => [forbid ((withoutTwins (atoms.mergeSort Atom.precedes)).map (·.not))]

@[simp] theorem holds_clause {atoms} : (clause atoms).Holds a ↔ ∃ atom ∈ atoms, atom.Holds a := by simp [clause]

def anyOf (sense : Sense) (atoms : List Atom) : List Part :=
  let excuses := sense.conditions.map (·.not)
  if sense.holds then [clause (atoms ++ excuses)] else atoms.flatMap fun atom => [clause (atom.not :: excuses)]

@[simp] theorem holds_anyOf {sense atoms} :
    AllHold (anyOf sense atoms) a ↔ sense.Says a (∃ atom ∈ atoms, atom.Holds a) := by
  have : (∃ atom ∈ sense.conditions.map (·.not), atom.Holds a) ↔ ¬∀ c ∈ sense.conditions, c.Holds a := by
    simp only [List.mem_map]; grind [Atom.holds_not]
  simp only [anyOf, allHold_ite, allHold_cons, allHold_flatMap, holds_clause, allHold_nil, Sense.Says, List.mem_append,
    List.mem_cons, or_and_right, exists_or, this, exists_eq_left, Atom.holds_not]
  grind

def Setting.fixed? (s : Setting) (x : Var) : Option Int :=
  (s.domain? x).bind fun d => if d.isFixed then some d.lower else none

theorem Setting.Fits.fixed (fits : s.Fits a) {x : Var} {value : Int} (known : s.fixed? x = some value) :
    x.value a = value := by
  obtain ⟨domain, known, _⟩ := Option.bind_eq_some_iff.mp known
  have := fits.has known
  grind [Domain.Has, Domain.isFixed]

def Setting.isBoolean (s : Setting) (x : Var) : Bool :=
  (s.domain? x).any fun domain => 0 ≤ domain.lower ∧ domain.upper ≤ 1

theorem Setting.Fits.boolean (fits : s.Fits a) {x : Var} (known : s.isBoolean x) : x.value a = 0 ∨ x.value a = 1 := by
  obtain ⟨domain, known, _⟩ := (Option.any_eq_true ..).mp known
  have := fits.has known
  grind [Domain.Has]

/-- Merges neighbours, and moves what is fixed into the bound. -/
def Setting.gathered (s : Setting) (done : Weighted Var) (bound : Int) : Weighted Var → Weighted Var × Int
  | [] => (done.filter (·.1 ≠ 0), bound)
  | (c, x) :: rest =>
    match s.fixed? x, done with
    | some value, _ => s.gathered done (bound - c * value) rest
    | none, (d, y) :: others => s.gathered (if x = y then (c + d, y) :: others else (c, x) :: done) bound rest
    | none, [] => s.gathered [(c, x)] bound rest

theorem Weighted.total_perm {one other : Weighted α} (perm : one.Perm other) (f : α → Int) :
    one.total f = other.total f := by
  induction perm <;> simp_all <;> omega

def Setting.normalised (s : Setting) (terms : Weighted Var) (bound : Int) : Weighted Var × Int :=
  s.gathered [] bound (terms.mergeSort (·.2.rank ≤ ·.2.rank))

theorem Setting.Fits.normalised (fits : s.Fits a) (terms : Weighted Var) (bound : Int) :
    (s.normalised terms bound).1.total (·.value a) - (s.normalised terms bound).2 = terms.total
        (·.value a) - bound := by
  have keeps (done bound terms) : (s.gathered done bound terms).1.total (·.value a) - (s.gathered done bound terms).2 =
      done.total (·.value a) + terms.total (·.value a) - bound := by
    fun_induction Setting.gathered s done bound terms with
    | case1 done => induction done <;> grind [Weighted.total_cons, Weighted.total_nil]
    | case2 _ _ _ _ _ _ known => have := fits.fixed known; grind [Weighted.total_cons]
    | case3 => rename_i ih; split at ih <;> simp_all [Int.add_mul] <;> omega
    | case4 => simp_all
  rw [Setting.normalised, keeps, Weighted.total_perm (List.mergeSort_perm ..)]; simp

def linearItems (tag : List Nat) (q : Inequality) : Comparison → List Item
  | .atMost => [.row q.mirrored]
  | .equal => equation q
  | .notEqual =>
    let reaches := q.flag tag
    let isBelow := Var.flag tag (.of .equal reaches (.constant 0))
    [.declare isBelow, .row (q.opposite.given isBelow.isTrue), .row (q.mirrored.opposite.given isBelow.isTrue.not)]

theorem holds_linearItems {q : Inequality} {comparison : Comparison}
    (holds : (∀ c ∈ q.conditions, c.Holds a) → comparison.Holds (q.sum a) q.bound) : ItemsHold
        (linearItems tag q comparison) a := by
  have : q.mirrored.sum a = -q.sum a ∧ q.mirrored.bound = -q.bound ∧ q.mirrored.conditions = q.conditions := by
    simp [Inequality.mirrored, Inequality.sum]; omega
  cases comparison <;> simp [linearItems, this] <;> grind [Comparison.Holds]

/-- A relation on one variable is a clause. -/
def unary (conditions : List Atom) (c : Int) (x : Var) (bound : Int) : Comparison → List Part
  | .atMost => anyOf ⟨conditions, true⟩ [if 0 < c then x.atMost (bound / c) else x.atLeast (-(bound / -c))]
  | comparison => anyOf ⟨conditions, comparison = .equal⟩ (if bound % c = 0 then [x.equals (bound / c)] else [])

theorem holds_unary {conditions c x bound} {comparison : Comparison} (nonzero : c ≠ 0)
    (holds : (∀ c ∈ conditions, c.Holds a) → comparison.Holds (c * x.value a) bound) : AllHold
        (unary conditions c x bound comparison) a := by
  have solves : c * x.value a = bound ↔ bound % c = 0 ∧ x.value a = bound / c :=
    ⟨fun same => by simp [← same, Int.mul_ediv_cancel_left _ nonzero], fun ⟨_, _⟩ => by
      have := Int.emod_add_mul_ediv bound c; grind⟩
  cases comparison <;> simp only [unary, holds_anyOf, Sense.says_mk] <;> intro given <;> have holds := holds given <;>
    simp only [Comparison.Holds] at holds <;> split <;> simp
  · exact Int.le_ediv_of_mul_le ‹_› (by grind)
  · have := Int.le_ediv_of_mul_le (a := -x.value a) (b := bound) (c := -c) (by omega) (by grind)
    simp at this; omega
  all_goals grind

def Setting.related (s : Setting) (tag : List Nat) (conditions : List Atom) (terms : Weighted Var)
    (comparison : Comparison) (bound : Int) : List Part :=
  match s.normalised terms bound with
  | ([], bound) => unary conditions 1 (.constant 0) bound comparison
  | ([(c, x)], bound) => if c = 0 then [] else unary conditions c x bound comparison
  | (terms, bound) =>
    if conditions.any (s.canonical · = .settled false) then []
    else [.rows fun _ => linearItems tag ⟨conditions, terms, [], bound⟩ comparison]

def Setting.linear (s : Setting) (tag : List Nat) (sense : Sense) (terms : Weighted Var) (comparison : Comparison)
    (bound : Int) : List Part :=
  match sense.holds, comparison with
  | true, _ => s.related tag sense.conditions terms comparison bound
  | false, .atMost => s.related tag sense.conditions terms.negated .atMost (-bound - 1)
  | false, .equal => s.related tag sense.conditions terms .notEqual bound
  | false, .notEqual => s.related tag sense.conditions terms .equal bound

theorem Setting.Fits.linear (fits : s.Fits a) {sense : Sense} {terms : Weighted Var} {comparison : Comparison} {bound}
    (says : sense.Says a (comparison.Holds (terms.total (·.value a)) bound)) : AllHold
        (s.linear tag sense terms comparison bound) a := by
  have related {conditions} {terms : Weighted Var} {comparison : Comparison} {bound}
      (holds : (∀ c ∈ conditions, c.Holds a) → comparison.Holds (terms.total (·.value a)) bound) :
      AllHold (s.related tag conditions terms comparison bound) a := by
    have same := fits.normalised terms bound
    unfold Setting.related; split <;> rename_i normal <;> simp [normal] at same
    · exact holds_unary (by omega) (by cases comparison <;> simp [Comparison.Holds] at * <;> grind)
    · exact allHold_ite.mpr ⟨by simp, (holds_unary · (by cases comparison <;> simp [Comparison.Holds] at * <;> grind))⟩
    · exact allHold_ite.mpr ⟨by simp, fun _ => by
        simp only [allHold_cons, holds_rows, allHold_nil, and_true]
        exact holds_linearItems (by cases comparison <;> simp [Comparison.Holds] at * <;> grind)⟩
  unfold Setting.linear; split <;> refine related fun given => ?_ <;> have := says given <;> simp_all [Comparison.Holds]
  omega

def Setting.equate (s : Setting) (tag : List Nat) (sense : Sense) (x y : Var) : List Part :=
  if s.isBoolean x ∧ s.isBoolean y then
    let wanted := if sense.holds then y.isTrue else y.isTrue.not
    anyOf ⟨sense.conditions, true⟩ [x.isTrue.not, wanted] ++ anyOf ⟨sense.conditions, true⟩ [x.isTrue, wanted.not]
  else s.linear tag sense [(1, x), (-1, y)] .equal 0

theorem Setting.Fits.equate (fits : s.Fits a) {sense : Sense} {x y : Var}
    (says : sense.Says a (x.value a = y.value a)) :
    AllHold (s.equate tag sense x y) a := by
  refine allHold_ite.mpr ⟨fun both => ?_, fun _ => fits.linear fun given => ?_⟩
  · have := fits.boolean both.1; have := fits.boolean both.2
    unfold Sense.Says at says
    cases truth : sense.holds <;> simp <;> grind
  · rw [← says given]; simp [Comparison.Holds]; omega

def Setting.member (s : Setting) (sense : Sense) (x : Var) (set : IntSet) : List Part :=
  let own := s.domain x
  let excluded := if sense.holds then own.set.without set.sorted else own.set.within set.sorted
  let allowed := own.set.without excluded
  let holding : Sense := ⟨sense.conditions, true⟩
  let isScattered := 1 < allowed.length ∧ allowed.size ≤ 64 ∧ 1 < excluded.size
  let isListed := sense.conditions ≠ [] ∧ excluded ≠ [] ∧ (allowed.size = 1 ∨ isScattered)
  (if isListed then anyOf holding (allowed.values.map x.equals) else []) ++
  if isListed ∧ ¬isScattered then [] else excluded.flatMap fun gap =>
    if 16 ≤ gap.2 - gap.1 ∨ gap.1 = own.lower ∨ gap.2 = own.upper then
        anyOf holding [x.atMost (gap.1 - 1), x.atLeast (gap.2 + 1)]
    else (IntSet.values [gap]).flatMap fun value => anyOf holding [(x.equals value).not]

theorem Setting.holds_member {sense : Sense} {x : Var} {set : IntSet} (has : (s.domain x).Has (x.value a))
    (says : sense.Says a (set.Has (x.value a))) :
    AllHold (s.member sense x set) a := by
  replace has := has.2.2
  unfold Setting.member; extract_lets own excluded allowed holding
  have outside (given : ∀ c ∈ sense.conditions, c.Holds a) : ¬excluded.Has (x.value a) := by
    have := says given; simp only [excluded]; split <;> simp_all
  simp only [allHold_append, allHold_ite, allHold_nil, allHold_flatMap, holds_anyOf, implies_true, and_true, true_and,
      holding, Sense.says_mk, iff_true]
  refine ⟨fun _ given => ⟨x.equals (x.value a), List.mem_map_of_mem ?_, by simp⟩, fun _ gap member => ?_⟩
  · simpa [allowed, outside given] using has
  · simp; unfold IntSet.Has at outside; grind

end Putlog.Flat
