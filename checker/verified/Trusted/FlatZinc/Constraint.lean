/-!
What each FlatZinc constraint means, as MiniZinc's handbook has it. A Boolean is 0 or 1. Places in a list count from 0,
and `list[place]?` is `none` if there is no such place. `zipIdx` pairs each item with its place, and `Pairwise`
says that a relation holds from each item to each later one.
-/
namespace Putlog.Flat

/-- A value for each variable, in the order of their declarations. -/
abbrev Assignment := Array Int

inductive Operand where
  | var (place : Nat)
  | constant (value : Int)
  deriving DecidableEq

def Operand.value (a : Assignment) : Operand → Int
  | var place => a.getD place 0
  | constant value => value

/-- A union of ranges. -/
abbrev IntSet := List (Int × Int)

def IntSet.Has (set : IntSet) (value : Int) : Prop := ∃ range ∈ set, range.1 ≤ value ∧ value ≤ range.2

instance {set : IntSet} {value : Int} : Decidable (set.Has value) := by unfold IntSet.Has; infer_instance

inductive Comparison where
  | atMost | equal | notEqual
  deriving DecidableEq

def Comparison.Holds : Comparison → Int → Int → Prop
  | atMost, left, right => left ≤ right
  | equal, left, right => left = right
  | notEqual, left, right => left ≠ right

def weightedSum (terms : List (Int × Operand)) (a : Assignment) : Int :=
  (terms.map fun term => term.1 * term.2.value a).sum

def valuesOf (xs : List Operand) (a : Assignment) : List Int := xs.map (·.value a)

/-- The item at an index, where the first item has the index `first`. -/
def itemAt (items : List α) (first index : Int) : Option α :=
  if first ≤ index then items[(index - first).toNat]? else none

/-- What may also be reified. -/
inductive Condition where
  | linear (terms : List (Int × Operand)) (comparison : Comparison) (bound : Int)
  | equal (x y : Operand)
  | member (x : Operand) (set : IntSet)
  /-- Some Boolean has the truth that it is paired with. -/
  | clause (literals : List (Operand × Bool))
  | odd (xs : List Operand)
  | absolute (x result : Operand)
  /-- The sign is 1 for a maximum, and -1 for a minimum. -/
  | extremum (sign : Int) (xs : List Operand) (result : Operand)
  | element (index : Operand) (xs : List Operand) (result : Operand)
  | not (condition : Condition)

def Condition.Holds (a : Assignment) : Condition → Prop
  | linear terms comparison bound => comparison.Holds (weightedSum terms a) bound
  | equal x y => x.value a = y.value a
  | member x set => set.Has (x.value a)
  | clause literals => ∃ literal ∈ literals, 1 ≤ literal.1.value a ↔ literal.2
  | odd xs => (valuesOf xs a).sum % 2 = 1
  | absolute x result => result.value a = (x.value a).natAbs
  | extremum sign xs result => result.value a ∈ valuesOf xs a ∧ ∀ x ∈ xs, sign * x.value a ≤ sign * result.value a
  | element index xs result => itemAt (valuesOf xs a) 1 (index.value a) = some (result.value a)
  | not condition => ¬condition.Holds a

/-- A task, or one side of a rectangle. -/
structure Span where
  start : Operand
  length : Operand

def Span.EndsBefore (a : Assignment) (span other : Span) : Prop :=
  span.start.value a + span.length.value a ≤ other.start.value a

/-- Unless `isStrict`, a span of no length may lie within another. -/
def Span.Avoids (a : Assignment) (isStrict : Bool) (span other : Span) : Prop :=
  span.EndsBefore a other ∨ other.EndsBefore a span ∨ ¬isStrict ∧ (span.length.value a = 0 ∨ other.length.value a = 0)

/-- A task that may be absent. -/
structure Task extends Span where
  presence : Operand

def Task.IsPresent (a : Assignment) (task : Task) : Prop := 1 ≤ task.presence.value a
def Task.finish (a : Assignment) (task : Task) : Int := task.start.value a + task.length.value a

/-- The demands of the tasks that run at that time. -/
def loadAt (tasks : List (Span × Operand)) (a : Assignment) (time : Int) : Int :=
  (tasks.map fun (span, demand) =>
    if span.start.value a ≤ time ∧ time < span.start.value a + span.length.value a then demand.value a else 0).sum

def IsLexicallyBefore (isStrict : Bool) : List Int → List Int → Prop
  | x :: xs, y :: ys => x < y ∨ x = y ∧ IsLexicallyBefore isStrict xs ys
  | xs, ys => xs = [] ∧ (isStrict → ys ≠ [])

/-- Where `steps` steps lead from the first vertex. -/
def walk (successors : List Int) (first : Int) : (steps : Nat) → Int
  | 0 => first
  | steps + 1 => (itemAt successors first (walk successors first steps)).getD first

/-- If `f` has `j` at the index `i`, then `g` has `i` at the index `j`. -/
def IsUndoneBy (f : List Int) (firstOfF : Int) (g : List Int) (firstOfG : Int) : Prop :=
  ∀ entry ∈ f.zipIdx, itemAt g firstOfG entry.1 = some (firstOfF + entry.2)

def distinctCount : List Int → Int
  | [] => 0
  | x :: rest => distinctCount rest + if x ∈ rest then 0 else 1

/-- A negative exponent divides 1 by the power, and rounds towards zero. -/
def IsPower (base exponent result : Int) : Prop :=
  if 0 ≤ exponent then result = base ^ exponent.toNat else base ≠ 0 ∧ result = Int.tdiv 1 (base ^ exponent.natAbs)

/-- For each state from 1 on, its edges: the letters that each takes, and where it leads. State 0 fails. -/
structure Automaton where
  edges : Array (List (IntSet × Int))
  start : Int

def Automaton.step (automaton : Automaton) (state letter : Int) : Int :=
  let edges := if 1 ≤ state then automaton.edges.getD (state - 1).toNat [] else []
  ((edges.find? (·.1.Has letter)).map (·.2)).getD 0

def Automaton.stateAfter (automaton : Automaton) (word : List Int) : Int := word.foldl automaton.step automaton.start

inductive Constraint where
  | plain (condition : Condition)
  | implied (control : Operand) (condition : Condition)
  | reified (control : Operand) (condition : Condition)
  /-- Each of them. -/
  | chain (conditions : List Condition)
  | cases (conjunctions : List (List Condition))
  | element2d (row column : Operand) (firstRow firstColumn : Int) (columns : Nat) (xs : List Operand) (result : Operand)
  | product (x y result : Operand)
  | quotient (x y result : Operand)
  | remainder (x y result : Operand)
  | power (x y result : Operand)
  | allDifferent (xs : List Operand) (exceptions : IntSet)
  | inverse (f : List Operand) (firstOfF : Int) (g : List Operand) (firstOfG : Int)
  | circuit (successors : List Operand) (first : Int)
  | count (xs : List Operand) (value total : Operand) (sign : Int) (comparison : Comparison) (bound : Int)
  | among (xs : List Operand) (set : IntSet) (total : Operand)
  | distinctValues (xs : List Operand) (total : Operand)
  | cardinality (xs : List Operand) (counts : List (Int × Operand)) (isClosed : Bool)
  | cardinalityWithin (xs : List Operand) (ranges : List (Int × Int × Int)) (isClosed : Bool)
  | subgraph (images : List Operand) (pattern : List (Int × Int)) (vertices : Int) (target : List (Int × Int))
  | table (xs : List Operand) (tuples : List (List Int))
  | reifiedTable (control : Operand) (xs : List Operand) (tuples : List (List Int))
  | negativeTable (xs : List Operand) (tuples : List (List Int))
  | regular (word : List Operand) (automaton : Automaton) (accepting : IntSet)
  | lexical (xs ys : List Operand) (isStrict : Bool)
  | precedes (first second : Int) (xs : List Operand)
  | cumulative (tasks : List (Span × Operand)) (capacity : Operand)
  | disjunctive (tasks : List Task) (isStrict : Bool)
  | span (whole : Task) (parts : List Task) (isExclusive : Bool)
  | rectangles (sides : List (Span × Span)) (isStrict : Bool)

def Constraint.Holds (a : Assignment) : Constraint → Prop
  | plain condition => condition.Holds a
  | implied control condition => 1 ≤ control.value a → condition.Holds a
  | reified control condition => 1 ≤ control.value a ↔ condition.Holds a
  | chain conditions => ∀ condition ∈ conditions, condition.Holds a
  | cases conjunctions => ∃ conditions ∈ conjunctions, ∀ condition ∈ conditions, condition.Holds a
  | element2d row column firstRow firstColumn columns xs result =>
    ∃ entry ∈ xs.zipIdx, row.value a = firstRow + (entry.2 / columns : Nat) ∧
      column.value a = firstColumn + (entry.2 % columns : Nat) ∧ result.value a = entry.1.value a
  | product x y result => result.value a = x.value a * y.value a
  -- These round towards zero.
  | quotient x y result => y.value a ≠ 0 ∧ result.value a = (x.value a).tdiv (y.value a)
  | remainder x y result => y.value a ≠ 0 ∧ result.value a = (x.value a).tmod (y.value a)
  | power x y result => IsPower (x.value a) (y.value a) (result.value a)
  | allDifferent xs exceptions => (valuesOf xs a).Pairwise fun x y => x = y → exceptions.Has x
  | inverse f firstOfF g firstOfG =>
    IsUndoneBy (valuesOf f a) firstOfF (valuesOf g a) firstOfG ∧
    IsUndoneBy (valuesOf g a) firstOfG (valuesOf f a) firstOfF
  -- The tour from the first vertex meets each once, and returns. Even a single vertex may not follow itself.
  | circuit successors first =>
    let (next, size) := (valuesOf successors a, successors.length)
    let tour := (List.range size).map (walk next first)
    next.Nodup ∧ tour.Nodup ∧ walk next first size = first ∧
      ∀ entry ∈ next.zipIdx,
        first + entry.2 ∈ tour ∧ first ≤ entry.1 ∧ entry.1 < first + size ∧ entry.1 ≠ first + entry.2
  -- The count less the total, times the sign, is compared with the bound.
  | count xs value total sign comparison bound =>
    comparison.Holds (sign * ((valuesOf xs a).count (value.value a) - total.value a)) bound
  | among xs set total => total.value a = (valuesOf xs a).countP (set.Has ·)
  | distinctValues xs total => total.value a = distinctCount (valuesOf xs a)
  | cardinality xs counts isClosed =>
    (∀ entry ∈ counts, entry.2.value a = (valuesOf xs a).count entry.1) ∧
    (isClosed → ∀ x ∈ xs, x.value a ∈ counts.map (·.1))
  | cardinalityWithin xs ranges isClosed =>
    (∀ entry ∈ ranges, IntSet.Has [entry.2] ((valuesOf xs a).count entry.1)) ∧
    (isClosed → ∀ x ∈ xs, x.value a ∈ ranges.map (·.1))
  | subgraph images pattern vertices target =>
    let imageOf (vertex : Int) := (itemAt (valuesOf images a) 1 vertex).getD 0
    (valuesOf images a).Nodup ∧ (∀ x ∈ images, 1 ≤ x.value a ∧ x.value a ≤ vertices) ∧
      ∀ edge ∈ pattern, (imageOf edge.1, imageOf edge.2) ∈ target
  | table xs tuples => valuesOf xs a ∈ tuples
  | reifiedTable control xs tuples => 1 ≤ control.value a ↔ valuesOf xs a ∈ tuples
  | negativeTable xs tuples => valuesOf xs a ∉ tuples
  | regular word automaton accepting =>
    let last := automaton.stateAfter (valuesOf word a)
    last ≠ 0 ∧ accepting.Has last
  | lexical xs ys isStrict => IsLexicallyBefore isStrict (valuesOf xs a) (valuesOf ys a)
  | precedes first second xs =>
    ∀ entry ∈ (valuesOf xs a).zipIdx, entry.1 = second → first ∈ (valuesOf xs a).take entry.2
  -- The load is greatest when some task starts.
  | cumulative tasks capacity =>
    ∀ task ∈ tasks, 0 ≤ task.1.length.value a ∧ 0 ≤ task.2.value a ∧
        loadAt tasks a (task.1.start.value a) ≤ capacity.value a
  | disjunctive tasks isStrict =>
    (∀ task ∈ tasks, 0 ≤ task.length.value a) ∧
      tasks.Pairwise fun one other => one.IsPresent a → other.IsPresent a → one.Avoids a isStrict other.toSpan
  -- The whole lasts from the first start to the last end of the parts that are present.
  | span whole parts isExclusive =>
    let present := parts.filter (1 ≤ ·.presence.value a)
    (whole.IsPresent a ↔ present ≠ []) ∧ (isExclusive → present.length ≤ 1) ∧
      if present = [] then whole.length.value a = 0
      else (present.map (·.start.value a)).min? = whole.start.value a ∧ (present.map (·.finish a)).max? = whole.finish a
  | rectangles sides isStrict =>
    sides.Pairwise fun one other => one.1.Avoids a isStrict other.1 ∨ one.2.Avoids a isStrict other.2

end Putlog.Flat
