import Proved.FlatZinc.Predicates.Lists

/-! A task that is made of optional ones: of those that are present, or of just one. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat} {whole : Task} {parts : List Task}

def Setting.isPresent (s : Setting) (task : Task) : Atom := (s.var task.presence).isTrue

theorem Setting.Fits.isPresent (fits : s.Fits a) {task : Task} : (s.isPresent task).Holds a ↔ task.IsPresent a := by
  simp [Setting.isPresent, Task.IsPresent, fits.var]

/-- What `Constraint.span` says, without the list of those that are present. -/
structure Spans (whole : Task) (parts : List Task) (a : Assignment) : Prop where
  absent : ¬whole.IsPresent a → whole.length.value a = 0
  within : ∀ part ∈ parts, part.IsPresent a →
    whole.IsPresent a ∧ whole.start.value a ≤ part.start.value a ∧ part.finish a ≤ whole.finish a
  first : whole.IsPresent a → ∃ part ∈ parts, part.IsPresent a ∧ part.start.value a = whole.start.value a
  last : whole.IsPresent a → ∃ part ∈ parts, part.IsPresent a ∧ part.finish a = whole.finish a

theorem spans_of {isExclusive} (holds : (Constraint.span whole parts isExclusive).Holds a) : Spans whole parts a := by
  obtain ⟨same, -, ends⟩ := holds
  have listed (part) : part ∈ parts.filter (1 ≤ ·.presence.value a) ↔ part ∈ parts ∧ part.IsPresent a := by
    simp [Task.IsPresent]
  generalize parts.filter _ = present at *
  split at ends
  · constructor <;> grind
  · simp only [List.min?_eq_some_iff, List.max?_eq_some_iff, List.forall_mem_map] at ends
    simp only [List.mem_map] at ends
    constructor <;> grind

def Setting.alternative (s : Setting) (tag : List Nat) (whole : Task) (options : List Task) : List Part :=
  let least (task : Task) := (s.domain (s.var task.length)).lower
  let equal (option : Task) (x y : Operand) :=
    s.linear tag ⟨[s.isPresent option], true⟩ [(1, s.var x), (-1, s.var y)] .equal 0
  clause [s.isPresent whole, (s.var whole.length).equals 0] ::
  options.flatMap (fun option =>
    equal option whole.start option.start ++ equal option whole.length option.length ++
    [clause ((s.isPresent whole).not :: (s.var whole.length).atLeast (least option) ::
      (options.filter (least · < least option)).map s.isPresent)]) ++
  if (whole :: options).all (s.isBoolean <| s.var ·.presence) then
    s.linear tag {} ((-1, s.var whole.presence) :: options.map (1, s.var ·.presence)) .equal 0
  else []

theorem Setting.Fits.alternative (fits : s.Fits a) (holds : (Constraint.span whole parts true).Holds a) :
    AllHold (s.alternative tag whole parts) a := by
  have ⟨absent, _, first, _⟩ := spans_of holds
  obtain ⟨same, single, ends⟩ := holds
  have equal (option) (member : option ∈ parts) (present : option.IsPresent a) :
      whole.start.value a = option.start.value a ∧ whole.length.value a = option.length.value a := by
    have : option ∈ parts.filter (1 ≤ ·.presence.value a) := List.mem_filter.mpr ⟨member, decide_eq_true present⟩
    rcases found : parts.filter (1 ≤ ·.presence.value a) with _ | ⟨_, _ | _⟩ <;> simp [found] at this single ends
    simp only [this, Task.finish] at ends ⊢; omega
  simp only [Setting.alternative, allHold_cons, allHold_append, allHold_flatMap, allHold_ite, allHold_nil, and_true,
    implies_true, holds_clause, List.mem_cons, exists_eq_or_imp, Atom.holds_not, fits.isPresent]
  refine ⟨⟨by simpa [fits.var, Classical.or_iff_not_imp_left] using absent, fun option member => ?_⟩,
    fun booleans => ?_⟩
  · have := equal option member
    refine ⟨⟨fits.linear ?_, fits.linear ?_⟩, Classical.or_iff_not_imp_left.mpr fun present => ?_⟩
    iterate 2 simp [Comparison.Holds, fits.isPresent, fits.var]; grind
    obtain ⟨chosen, listed, isChosen, -⟩ := first (Classical.not_not.mp present)
    have := (equal chosen listed isChosen).2; have := fits.var _ ▸ (fits.has_var chosen.length).1
    refine Classical.or_iff_not_imp_left.mpr fun short =>
      ⟨_, List.mem_map_of_mem (List.mem_filter.mpr ⟨listed, ?_⟩), fits.isPresent.mpr isChosen⟩
    simp [fits.var] at short ⊢; omega
  · have ⟨ofWhole, ofParts⟩ := List.forall_mem_cons.mp fun task member =>
      fits.var _ ▸ fits.boolean (List.all_eq_true.mp booleans task member)
    have total : Weighted.total (parts.map (1, s.var ·.presence)) (·.value a) =
        (parts.filter (1 ≤ ·.presence.value a)).length := by
      clear absent first same single ends equal booleans; clear ‹∀ part ∈ parts, _ → _ ∧ _› ‹whole.IsPresent a → _›
      induction parts with
      | nil => rfl
      | cons part rest ih =>
        have ⟨own, others⟩ := List.forall_mem_cons.mp ofParts
        rcases own with own | own <;> simp [fits.var, ih others, own]; omega
    have := single rfl
    rw [Task.IsPresent, ne_eq, ← List.length_eq_zero_iff] at same
    exact fits.linear (by
      simp only [Sense.says_mk, Comparison.Holds, Weighted.total_cons, total, fits.var, iff_true]; omega)

/-- No part sticks out at this end, and a Boolean picks one that reaches it. -/
def Setting.spanEnd (s : Setting) (tag : List Nat) (whole : Task) (parts : List Task) (overhang : Task → Weighted Var) :
    List Part :=
  let reaches (entry : Task × Nat) := Var.flag (entry.2 :: tag)
    (.all [s.var entry.1.presence, Inequality.meaning { terms := overhang entry.1, bound := 0 }])
  parts.zipIdx.flatMap (fun entry =>
    .auxiliary (reaches entry) :: s.linear tag ⟨[s.isPresent entry.1], true⟩ (overhang entry.1) .atMost 0 ++
    s.linear tag ⟨[(reaches entry).isTrue], false⟩ (overhang entry.1) .atMost (-1) ++
    [clause [(reaches entry).isTrue.not, s.isPresent entry.1]]) ++
  [clause ((s.isPresent whole).not :: parts.zipIdx.map (reaches · |>.isTrue))]

theorem Setting.Fits.spanEnd (fits : s.Fits a) {overhang : Task → Weighted Var}
    (within : ∀ part ∈ parts, part.IsPresent a → (overhang part).total (·.value a) ≤ 0)
    (reached : whole.IsPresent a → ∃ part ∈ parts, part.IsPresent a ∧ (overhang part).total (·.value a) = 0) :
    AllHold (s.spanEnd tag whole parts overhang) a := by
  unfold Setting.spanEnd; extract_lets reaches
  have means (entry) :
      1 ≤ (reaches entry).value a ↔ entry.1.IsPresent a ∧ 0 ≤ (overhang entry.1).total (·.value a) := by
    simp [reaches, Task.IsPresent, fits.var]
  clear_value reaches
  simp only [allHold_append, allHold_flatMap, allHold_cons, holds_auxiliary, true_and, allHold_nil, and_true]
  refine ⟨fun entry member => ?_, holds_clause.mpr ?_⟩
  · have := within _ (List.fst_mem_of_mem_zipIdx member)
    refine ⟨⟨fits.linear ?_, fits.linear ?_⟩, ?_⟩ <;>
      simp [-Int.not_le, Comparison.Holds, fits.isPresent, means] <;> grind
  by_cases present : whole.IsPresent a
  · obtain ⟨part, member, _, _⟩ := reached present
    obtain ⟨place, found⟩ := List.getElem?_of_mem member
    exact ⟨_, .tail _ (List.mem_map_of_mem (a := (part, place)) (List.mem_zipIdx_iff_getElem?.mpr found)),
      holds_atLeast.mpr ((means _).mpr ⟨‹_›, by simp only; omega⟩)⟩
  · exact ⟨_, .head _, by simpa [fits.isPresent]⟩

def Setting.span (s : Setting) (tag : List Nat) (whole : Task) (parts : List Task) : List Part :=
  clause [s.isPresent whole, (s.var whole.length).equals 0] ::
  parts.flatMap (fun part => [clause [(s.isPresent part).not, s.isPresent whole]]) ++
  s.spanEnd (0 :: tag) whole parts (fun part => [(1, s.var whole.start), (-1, s.var part.start)]) ++
  s.spanEnd (1 :: tag) whole parts fun part =>
    [(1, s.var part.start), (1, s.var part.length), (-1, s.var whole.start), (-1, s.var whole.length)]

theorem Setting.Fits.span (fits : s.Fits a) {isExclusive} (holds : (Constraint.span whole parts isExclusive).Holds a) :
    AllHold (s.span tag whole parts) a := by
  have ⟨absent, within, first, last⟩ := spans_of holds
  simp only [Setting.span, allHold_append]
  refine ⟨⟨?_, fits.spanEnd ?_ ?_⟩, fits.spanEnd ?_ ?_⟩ <;> simp [fits.var, fits.isPresent] <;> grind [Task.finish]

end Putlog.Flat
