import Proved.FlatZinc.Predicates.Integer
import Proved.FlatZinc.Predicates.Parity

/-! A function under a condition. Its value gets a variable, which the first sense of a reification defines. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat} {sense : Sense}

def Sense.isPlain (sense : Sense) : Bool := sense.holds ∧ sense.conditions.isEmpty

theorem Sense.Says.plain {statement : Prop} (says : sense.Says a statement) (plain : sense.isPlain) : statement := by
  simp only [isPlain, List.isEmpty_iff, decide_eq_true_eq] at plain
  exact (says (by simp [plain.2])).mpr plain.1

def Setting.function (s : Setting) (tag : List Nat) (sense : Sense) (result value : Var) (define : Var → List Part) :
    List Part :=
  if sense.isPlain then define result else (if sense.holds then .auxiliary value :: define value else []) ++
      s.equate tag sense value result

theorem Setting.Fits.function (fits : s.Fits a) {result value : Var} {define}
    (says : sense.Says a (value.value a = result.value a))
    (defines : ∀ x : Var, x.value a = value.value a → AllHold (define x) a) : AllHold
        (s.function tag sense result value define) a :=
  allHold_ite.mpr ⟨fun plain => defines _ (says.plain plain).symm, fun _ => by
    simp [defines value rfl, fits.equate says]⟩

def Setting.stateOdd (s : Setting) (tag : List Nat) (sense : Sense) (xs : List Operand) : List Part :=
  let sum := Var.total (xs.map s.var)
  let isEven := Var.flag tag (.of .equal sum (.of .multiply (.constant 2) (.of .half sum default)))
  s.function tag sense (.constant 0) isEven fun value => s.odd tag (xs.map s.var ++ [value])

theorem Setting.Fits.stateOdd (fits : s.Fits a) {xs} (says : sense.Says a ((Condition.odd xs).Holds a)) :
    AllHold (s.stateOdd tag sense xs) a := by
  unfold Setting.stateOdd; extract_lets sum isEven
  have value : isEven.value a = 1 - (valuesOf xs a).sum % 2 := by
    simp only [isEven, sum, Var.value_flag, Var.value, Operation.apply, Var.value_total, fits.values]; grind only
  refine fits.function (fun given => Iff.trans ?_ (says given)) fun x same => fits.odd ?_
  · simp only [value, Condition.Holds, Var.value]; omega
  · simp [-List.map_map, fits.values, same, value]; omega

def Setting.stateAbsolute (s : Setting) (tag : List Nat) (sense : Sense) (x result : Operand) : List Part :=
  let x := s.var x
  let size := Var.fresh tag 0 (max (-(s.domain x).lower) (s.domain x).upper)
      (.of .greater x (.of .multiply (.constant (-1)) x))
  s.function tag sense (s.var result) size fun value =>
    [clause [value.atLeast 0], maximum tag (1, value) [(1, x), (-1, x)]]

theorem Setting.Fits.stateAbsolute (fits : s.Fits a) {x result}
    (says : sense.Says a ((Condition.absolute x result).Holds a)) :
    AllHold (s.stateAbsolute tag sense x result) a := by
  have ⟨_, _, _⟩ := fits.var x ▸ fits.has_var x
  unfold Setting.stateAbsolute; extract_lets operand size
  have sized : size.value a = (x.value a).natAbs := by simp [size, operand, fits.var]; omega
  refine fits.function (fun given => by rw [← says given, sized, fits.var]; exact eq_comm) fun value same => ?_
  simp only [allHold_cons, allHold_nil, and_true]
  refine ⟨?_, holds_maximum ?_ ?_⟩ <;> simp [operand, fits.var] <;> omega

/-- A new variable that can take the value of any of the operands. -/
def Setting.spanning (s : Setting) (tag : List Nat) (xs : List Operand) (meaning : Var) : Var :=
  let hull := Domain.ofSet (xs.map fun x => ((s.domain (s.var x)).lower, (s.domain (s.var x)).upper))
  .fresh tag hull.lower hull.upper meaning

theorem Setting.Fits.spanning (fits : s.Fits a) {xs} {meaning : Var} (among : meaning.value a ∈ valuesOf xs a) :
    (s.spanning tag xs meaning).value a = meaning.value a := by
  obtain ⟨x, member, same⟩ := List.mem_map.mp among
  have has := same ▸ fits.var x ▸ fits.has_var x
  have ⟨_, _, _⟩ := Domain.has_ofSet (set := xs.map fun x => ((s.domain (s.var x)).lower, (s.domain (s.var x)).upper))
    ⟨_, List.mem_map_of_mem member, has.1, has.2.1⟩
  simp only [Setting.spanning, Var.value_fresh]; omega

/-- The greatest of them, once each is multiplied by the sign. -/
def extreme (sign : Int) : List Var → Var
  | [] => default
  | [x] => x
  | x :: rest =>
    let scaled (y : Var) := Var.of .multiply (.constant sign) y
    scaled (.of .greater (scaled x) (scaled (extreme sign rest)))

theorem value_extreme {sign : Int} (isSign : sign = 1 ∨ sign = -1) {xs : List Var} (some : xs ≠ []) :
    (extreme sign xs).value a ∈ xs.map (·.value a) ∧ ∀ x ∈ xs, sign * x.value a ≤ sign * (extreme sign xs).value a := by
  fun_induction extreme sign xs <;> rcases isSign with rfl | rfl <;> grind [Var.value, Operation.apply]

def Setting.stateExtremum (s : Setting) (tag : List Nat) (sense : Sense) (sign : Int) (xs : List Operand)
    (result : Operand) : List Part :=
  if xs = [] then anyOf sense [] else if sign = 1 ∨ sign = -1 then
    s.function tag sense (s.var result) (s.spanning tag xs (extreme sign (xs.map s.var))) fun value =>
      [s.extremum tag sign xs value]
  else []

theorem Setting.Fits.stateExtremum (fits : s.Fits a) {sign xs result}
    (says : sense.Says a ((Condition.extremum sign xs result).Holds a)) :
    AllHold (s.stateExtremum tag sense sign xs result) a := by
  refine allHold_ite.mpr ⟨by rintro rfl; simpa [Condition.Holds,
      valuesOf] using says, fun some => allHold_ite.mpr ⟨fun isSign => ?_, by simp⟩⟩
  have ⟨among, best⟩ := value_extreme (a := a) isSign (xs := xs.map s.var) (by simpa)
  simp only [fits.values, List.forall_mem_map, fits.var] at among best
  refine fits.function (fun given => Iff.trans ?_ (says given)) fun value same => ?_
  · rw [fits.spanning among, fits.var]
    refine ⟨fun same => ⟨same ▸ among, same ▸ best⟩, fun ⟨listed, above⟩ => ?_⟩
    obtain ⟨x, one, _⟩ := List.mem_map.mp among; obtain ⟨y, other, _⟩ := List.mem_map.mp listed
    have := above x one; have := best y other
    rcases isSign with rfl | rfl <;> omega
  · rw [fits.spanning among] at same
    simpa using fits.extremum ⟨same ▸ among, same ▸ best⟩

/-- The entry at the index, where the first has the index `first`. -/
def entryAt (index : Var) (first : Int) : List Var → Var
  | [] => .constant 0
  | x :: rest => .of .add (.of .multiply (.of .equal index (.constant first)) x) (entryAt index (first + 1) rest)

theorem value_entryAt {index : Var} {first xs} :
    (entryAt index first xs).value a = (itemAt (xs.map (·.value a)) first (index.value a)).getD 0 := by
  fun_induction entryAt index first xs with
  | case1 => simp [itemAt]
  | case2 first x rest ih =>
    have (later : first < index.value a) :
        (index.value a - first).toNat = (index.value a - (first + 1)).toNat + 1 := by omega
    simp only [Var.value, Operation.apply, ih, itemAt, List.map_cons]
    rcases Int.lt_trichotomy first (index.value a) with order | order | order
    · simp [this order, Int.ne_of_gt order, Int.le_of_lt order, Int.add_one_le_of_lt order]
    · simp [← order, show ¬first + 1 ≤ first by omega]
    · simp [Int.ne_of_lt order, Int.not_le.mpr order, show ¬first + 1 ≤ index.value a by omega]

/-- An index out of range makes the relation false, so the function is defined on a copy that stays in range. -/
def Setting.stateElement (s : Setting) (tag : List Nat) (sense : Sense) (index : Operand) (xs : List Operand)
    (result : Operand) : List Part :=
  let (index, entries) := (s.var index, xs.map s.var)
  if xs = [] then anyOf sense [] else (if sense.holds then s.member sense index [(1, xs.length)] else []) ++
  if sense.isPlain then [s.element index 1 entries (s.var result)] else
  let inRange := [index.atLeast 1, index.atMost xs.length]
  let safe := Var.fresh tag 1 xs.length index
  s.function tag { sense with conditions := sense.conditions ++ inRange } (s.var result)
      (s.spanning tag xs (entryAt safe 1 entries)) fun value =>
    .auxiliary safe :: s.equate tag ⟨inRange, true⟩ safe index ++ [s.element safe 1 entries value]

theorem Setting.Fits.stateElement (fits : s.Fits a) {index xs result}
    (says : sense.Says a ((Condition.element index xs result).Holds a)) :
    AllHold (s.stateElement tag sense index xs result) a := by
  have length : (valuesOf xs a).length = xs.length := List.length_map ..
  have element {index result : Var} (found : itemAt (valuesOf xs a) 1 (index.value a) = some (result.value a)) :
      (s.element index 1 (xs.map s.var) result).Holds a := by
    obtain ⟨place, chosen, found⟩ := itemAt_eq_some.mp found
    obtain ⟨inside, same⟩ := List.getElem?_eq_some_iff.mp found
    simp only [valuesOf, List.length_map, List.getElem_map] at inside same
    exact fits.element (entry := s.var xs[place]) (place := place)
        (by simp [List.mem_zipIdx_iff_getElem?, inside]) chosen (by simp [fits.var, same])
  simp only [Condition.Holds, ← fits.var] at says
  refine allHold_ite.mpr ⟨by rintro rfl; simpa [itemAt,
      valuesOf] using says, fun some => allHold_append.mpr ⟨allHold_ite.mpr ⟨fun holds => ?_, by simp⟩,
    allHold_ite.mpr ⟨fun plain => by simpa using element (says.plain plain), fun _ => ?_⟩⟩⟩
  · refine s.holds_member (fits.has_var _) fun given => iff_of_true ?_ holds
    obtain ⟨place, _, found⟩ := itemAt_eq_some.mp ((says given).mpr holds)
    have := (List.getElem?_eq_some_iff.mp found).1
    simp; omega
  extract_lets inRange safe
  have positive := List.length_pos_iff.mpr some
  have clamped : safe.value a = max 1 (min (xs.length : Int) ((s.var index).value a)) := Var.value_fresh
  obtain ⟨entry, found, among⟩ : ∃ entry, itemAt (valuesOf xs a) 1 (safe.value a) = .some entry ∧
      entry ∈ valuesOf xs a :=
    ⟨(valuesOf xs a)[(safe.value a - 1).toNat]'(by omega), by
      rw [itemAt, if_pos (by omega), List.getElem?_eq_getElem], List.getElem_mem _⟩
  have value : (entryAt safe 1 (xs.map s.var)).value a = entry := by rw [value_entryAt, fits.values, found]; rfl
  have value := value ▸ fits.spanning (tag := tag) (value ▸ among)
  refine fits.function (fun given => ?_) fun x same => ?_
  · have ⟨given, within⟩ := List.forall_mem_append.mp given
    rw [← says given, value, show (s.var index).value a = safe.value a by simp [inRange] at within; omega, found]; simp
  · simp only [allHold_append, allHold_cons, allHold_nil, holds_auxiliary, true_and, and_true]
    exact ⟨fits.equate (by simp [inRange]; omega), element (by rw [found, same, value])⟩

end Putlog.Flat
