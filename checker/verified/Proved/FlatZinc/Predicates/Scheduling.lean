import Proved.FlatZinc.Predicates.Counting

/-! Tasks that share a resource, and rectangles that share a plane. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

/-- What a task takes of the capacity at some time: the items that define it, and its term or indicator. -/
def Setting.share (s : Setting) (tag : List Nat) (time : Var) (task : Span × Operand) : List Item × Inequality :=
  let (start, demand) := (s.var task.1.start, s.var task.2)
  -- Every constraint shares these two, so they have no tag.
  let hasStarted : Inequality := { terms := [(1, time), (-1, start)], bound := 0 }
  let hasNotEnded : Inequality := { terms := [(1, start), (1, s.var task.1.length), (-1, time)] }
  let domain := s.domain demand
  let isOptional := domain.lower = 0 ∧ domain.hasTwoValues
  let needs := [(1, (hasStarted.flag []).isTrue), (1, (hasNotEnded.flag []).isTrue)] ++ if isOptional then
      [(1, demand.atLeast domain.upper)] else []
  let runs : Inequality := { indicators := needs, bound := needs.length }
  let isRunning := (runs.flag tag).isTrue
  let flags := [.reify [] hasStarted, .reify [] hasNotEnded, .reify tag runs]
  if domain.isFixed ∨ isOptional then (flags, { indicators := [(-domain.upper, isRunning)] }) else
  let share := Var.fresh tag 0 domain.upper (.of .multiply (runs.flag tag) demand)
  (flags ++ .declare share :: equation ⟨[isRunning], [(1, share), (-1, demand)], [], 0⟩ ++
      equation ⟨[isRunning.not], [(1, share)], [], 0⟩,
    { terms := [(-1, share)] })

theorem Setting.Fits.share (fits : s.Fits a) (tag time) {task : Span × Operand} (positive : 0 ≤ task.2.value a) :
    ItemsHold (s.share tag time task).1 a ∧ -loadAt [task] a (time.value a) ≤ (s.share tag time task).2.sum a := by
  have ⟨_, _, _⟩ := fits.var task.2 ▸ fits.has_var task.2
  simp only [Setting.share, loadAt]
  by_cases optional : (s.domain (s.var task.2)).lower = 0 ∧ (s.domain (s.var task.2)).hasTwoValues
  · simp [optional, Atom.truth, fits.var]; grind
  · by_cases fixed : (s.domain (s.var task.2)).isFixed <;> simp only [optional, fixed] <;>
        simp [Atom.truth, fits.var, Domain.isFixed] at fixed ⊢ <;> grind

def Setting.loads (s : Setting) (tag : List Nat) (tasks : List (Span × Operand)) (capacity : Var) : Part :=
  .rows fun _ =>
  tasks.zipIdx.flatMap fun own =>
    let shares := (tasks.eraseIdx own.2).zipIdx.map fun other =>
      s.share (own.2 :: other.2 :: tag) (s.var own.1.1.start) other.1
    shares.flatMap (·.1) ++
      [.row ⟨[(s.var own.1.1.length).atLeast 1], [(1, capacity), (-1, s.var own.1.2)] ++ shares.flatMap (·.2.terms),
          shares.flatMap (·.2.indicators), 0⟩]

def Setting.cumulative (s : Setting) (tag : List Nat) (tasks : List (Span × Operand)) (capacity : Var) : List Part :=
  (if tasks.isEmpty then [] else [clause [capacity.atLeast 0]]) ++
  tasks.flatMap (fun task => [clause [(s.var task.1.length).atLeast 0], clause [(s.var task.2).atLeast 0]]) ++
  [s.loads tag (tasks.filter fun task =>
    0 < (s.domain (s.var task.1.length)).upper ∧ 0 < (s.domain (s.var task.2)).upper) capacity]

theorem loadAt_cons {task rest time} : loadAt (task :: rest) a time = loadAt [task] a time + loadAt rest a time := by
  simp [loadAt]

theorem loadAt_sublist {some all} (sublist : List.Sublist some all)
    (positive : ∀ task ∈ all, 0 ≤ Operand.value a task.2) (time) :
    loadAt some a time ≤ loadAt all a time := by
  induction sublist <;> simp only [loadAt, List.map_cons, List.sum_cons] at * <;> grind

theorem Setting.Fits.cumulative (fits : s.Fits a) {tasks capacity}
    (holds : (Constraint.cumulative tasks capacity).Holds a) :
    AllHold (s.cumulative tag tasks (s.var capacity)) a := by
  have positive (task) (member : task ∈ tasks) := (holds task member).2.1
  simp only [Setting.cumulative, allHold_append, allHold_ite, allHold_flatMap, allHold_cons, allHold_nil, and_true,
      implies_true, true_and]
  refine ⟨⟨fun some => ?_, fun task member => by simpa [fits.var] using ⟨(holds task member).1, positive task member⟩⟩,
      ?_⟩
  · obtain ⟨task, member⟩ := List.exists_mem_of_ne_nil tasks (by simpa using some)
    have : 0 ≤ capacity.value a := Int.le_trans (loadAt_sublist (List.nil_sublist _) positive _) (holds task member).2.2
    simpa [fits.var]
  generalize filtered : tasks.filter _ = kept
  have sublist : kept.Sublist tasks := filtered ▸ List.filter_sublist
  simp only [Setting.loads, holds_rows, itemsHold_flatMap, itemsHold_append, List.forall_mem_map]
  rintro ⟨own, place⟩ member
  have fine (other) (member : other ∈ (kept.eraseIdx place).zipIdx) :=
    fits.share (place :: other.2 :: tag) (s.var own.1.start)
        (positive _ (sublist.subset (List.mem_of_mem_eraseIdx (List.fst_mem_of_mem_zipIdx member))))
  refine ⟨fun other member => (fine other member).1, ?_⟩
  have split (time) : loadAt kept a time = loadAt [own] a time + loadAt (kept.eraseIdx place) a time := by
    have found : kept[place]? = some own := List.mem_zipIdx_iff_getElem?.mp member
    clear fine member sublist filtered
    induction kept generalizing place with
    | nil => simp at found
    | cons task rest ih =>
      cases place <;> simp at found
      · exact found ▸ loadAt_cons
      · rw [List.eraseIdx_cons_succ, loadAt_cons, loadAt_cons (task := task) (rest := rest.eraseIdx _),
            ih _ found]; omega
  have sum (others : List ((Span × Operand) × Nat)) (shareOf : _ → List Item × Inequality) (time)
      (each : ∀ other ∈ others, -loadAt [other.1] a time ≤ (shareOf other).2.sum a) : -loadAt
          (others.map (·.1)) a time ≤
      Weighted.total ((others.map shareOf).flatMap (·.2.terms)) (·.value a) + Weighted.total
          ((others.map shareOf).flatMap (·.2.indicators)) (·.truth a) := by
    induction others with
    | nil => simp [loadAt]
    | cons other rest ih =>
      have ⟨first, others⟩ := List.forall_mem_cons.mp each
      have := ih others
      rw [List.map_cons, loadAt_cons]; simp only [List.map_cons, List.flatMap_cons, Weighted.total_append,
          Inequality.sum] at *; omega
  have shares := sum _ _ _ fun other member => (fine other member).2
  have load := Int.le_trans (loadAt_sublist sublist positive _)
      (holds own (sublist.subset (List.fst_mem_of_mem_zipIdx member))).2.2
  rw [List.zipIdx_map_fst, fits.var] at shares
  have itself (lasts : 1 ≤ own.1.length.value a) :
      loadAt [own] a (own.1.start.value a) = own.2.value a := by simp [loadAt]; omega
  rw [split] at load
  simp only [itemsHold_cons, itemsHold_nil, and_true, holds_row, Inequality.holds_mk, Weighted.total_append,
      Weighted.total_cons, Weighted.total_nil,
    List.forall_mem_cons, holds_atLeast, fits.var]
  omega

def Setting.overhang (s : Setting) (span other : Span) : Weighted Var :=
  [(1, s.var span.start), (1, s.var span.length), (-1, s.var other.start)]

def Setting.endsBefore (s : Setting) (tag : List Nat) (span other : Span) : Var :=
  Inequality.flag { terms := (s.overhang span other).negated, bound := 0 } tag

theorem Setting.Fits.overhang (fits : s.Fits a) {span other} :
    (s.overhang span other).total (·.value a) ≤ 0 ↔ span.EndsBefore a other := by
  simp [Setting.overhang, Span.EndsBefore, fits.var]; omega

theorem Setting.Fits.endsBefore (fits : s.Fits a) {span other} :
    1 ≤ (s.endsBefore tag span other).value a ↔ span.EndsBefore a other := by
  simp [Setting.endsBefore, ← fits.overhang]

/-- One Boolean says which comes first. With fixed durations, each order gives a row even if it has one variable. -/
def Setting.eitherOrder (s : Setting) (tag : List Nat) (task other : Task) (isStrict areFixed : Bool) : List Part :=
  let isFirst := s.endsBefore tag task.toSpan other.toSpan
  let bothCount := (if isStrict then [] else [(s.var task.length).atLeast 1, (s.var other.length).atLeast 1]) ++
    [(s.var task.presence).isTrue, (s.var other.presence).isTrue]
  let state (condition : Atom) (terms : Weighted Var) : List Part :=
    if areFixed then [.rows fun _ => [.row (Inequality.mirrored ⟨bothCount ++ [condition], terms, [], 0⟩)]]
    else s.linear tag ⟨bothCount ++ [condition], true⟩ terms .atMost 0
  .auxiliary isFirst ::
    (state isFirst.isTrue (s.overhang task.toSpan other.toSpan) ++
     state isFirst.isTrue.not (s.overhang other.toSpan task.toSpan))

theorem Setting.Fits.eitherOrder (fits : s.Fits a) {task other : Task} {isStrict areFixed}
    (avoids : other.IsPresent a → task.IsPresent a → other.Avoids a isStrict task.toSpan) :
    AllHold (s.eitherOrder tag task other isStrict areFixed) a := by
  simp only [Setting.eitherOrder, allHold_cons, allHold_append, allHold_ite, holds_auxiliary, true_and]
  refine ⟨⟨fun _ => ?_, fun _ => fits.linear ?_⟩, fun _ => ?_, fun _ => fits.linear ?_⟩ <;> cases isStrict <;>
    simp [-Int.not_le, Comparison.Holds, fits.overhang, fits.endsBefore, fits.var, Span.Avoids, Task.IsPresent]
      at avoids ⊢ <;> grind

/-- Each order has a Boolean of its own, which holds only if both tasks are present. -/
def Setting.optionalOrders (s : Setting) (tag : List Nat) (task other : Task) : List Part :=
  let (one, two) := ((s.var task.presence).isTrue, (s.var other.presence).isTrue)
  let order (number : Nat) (first second : Task) := Var.flag (number :: tag)
    (.all [s.var task.presence, s.var other.presence, s.endsBefore tag first.toSpan second.toSpan])
  let (before, after) := (order 0 task other, order 1 other task)
  [.auxiliary before, .auxiliary after, .rows fun _ =>
    [.row (Inequality.mirrored ⟨[before.isTrue], s.overhang task.toSpan other.toSpan, [], 0⟩),
     .row (Inequality.mirrored ⟨[after.isTrue], s.overhang other.toSpan task.toSpan, [], 0⟩),
     forbid [before.isTrue, one.not], forbid [before.isTrue, two.not], forbid [after.isTrue, one.not],
     forbid [after.isTrue, two.not], forbid [one, two, before.isTrue.not, after.isTrue.not]]]

theorem Setting.Fits.optionalOrders (fits : s.Fits a) {task other : Task} {isStrict}
    (last : 0 < task.length.value a ∧ 0 < other.length.value a)
    (avoids : other.IsPresent a → task.IsPresent a → other.Avoids a isStrict task.toSpan) :
    AllHold (s.optionalOrders tag task other) a := by
  simp [-Int.not_le, Setting.optionalOrders, fits.overhang, fits.endsBefore, fits.var, Span.Avoids, Task.IsPresent]
    at avoids ⊢
  grind

def Setting.disjunctive (s : Setting) (tag : List Nat) (tasks : List Task) (isStrict : Bool) : List Part :=
  let areFixed := tasks.all fun task => (s.fixed? (s.var task.length)).any (0 < ·)
  let isSure (task : Task) := s.fixed? (s.var task.presence) = some 1
  (withEarlier tasks).flatMap fun entry =>
    clause [(s.var entry.1.length).atLeast 0] :: entry.2.zipIdx.flatMap fun earlier =>
    let tag := entry.2.length :: earlier.2 :: tag
    if areFixed ∧ ¬(isSure entry.1 ∧ isSure earlier.1) then s.optionalOrders tag entry.1 earlier.1
    else s.eitherOrder tag entry.1 earlier.1 isStrict areFixed

theorem Setting.Fits.disjunctive (fits : s.Fits a) {tasks isStrict}
    (holds : (Constraint.disjunctive tasks isStrict).Holds a) : AllHold (s.disjunctive tag tasks isStrict) a := by
  simp only [Setting.disjunctive, allHold_flatMap, allHold_cons, allHold_ite]
  refine fun entry member => have listed := (of_withEarlier holds.2 member).1
    ⟨by simpa [fits.var] using holds.1 _ listed, fun earlier before => ?_⟩
  have avoids := of_pairsOf holds.2 member before
  refine ⟨fun ⟨areFixed, _⟩ => ?_, fun _ => fits.eitherOrder avoids⟩
  have lasts (task) (listed : task ∈ tasks) : 0 < task.length.value a :=
    let ⟨_, known, positive⟩ := (Option.any_eq_true ..).mp (List.all_eq_true.mp areFixed task listed)
    fits.var _ ▸ fits.fixed known ▸ of_decide_eq_true positive
  obtain ⟨_, _, rfl⟩ := List.mem_map.mp member
  exact fits.optionalOrders ⟨lasts _ listed, lasts _ (List.mem_of_mem_take (List.fst_mem_of_mem_zipIdx before))⟩ avoids

/-- Each pair lies apart in one of four ways. -/
def Setting.rectangles (s : Setting) (tag : List Nat) (sides : List (Span × Span)) (isStrict : Bool) : List Part :=
  (withEarlier sides).flatMap fun entry => entry.2.zipIdx.flatMap fun earlier =>
    let ways := [(0, entry.1.1, earlier.1.1), (1, earlier.1.1, entry.1.1), (2, entry.1.2, earlier.1.2),
        (3, earlier.1.2, entry.1.2)]
    let flag (way : Nat × Span × Span) := s.endsBefore (way.1 :: entry.2.length :: earlier.2 :: tag) way.2.1 way.2.2
    ways.flatMap (fun way => reified (flag way) (s.linear tag · (s.overhang way.2.1 way.2.2) .atMost 0)) ++
      [clause (ways.flatMap fun way => (flag way).isTrue :: if isStrict then [] else [(s.var way.2.1.length).equals 0])]

theorem Setting.Fits.rectangles (fits : s.Fits a) {sides isStrict}
    (holds : (Constraint.rectangles sides isStrict).Holds a) :
    AllHold (s.rectangles tag sides isStrict) a := by
  simp only [Setting.rectangles, allHold_flatMap, allHold_append]
  refine fun entry member earlier before =>
    ⟨fun way _ => holds_reified (fits.endsBefore.trans fits.overhang.symm) (fits.linear (comparison := .atMost)), ?_⟩
  have avoids := of_pairsOf holds member before
  cases isStrict <;> simp [fits.endsBefore, fits.var, Span.Avoids] at avoids ⊢ <;> grind

end Putlog.Flat
