import Proved.FlatZinc.Predicates.Lists

/-! An automaton, unrolled. A flag says that a layer is in a state; a state that is visited has an edge for its
letter. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment} {tag : List Nat}

/-- The letters on the edges that leave a state. -/
def Automaton.lettersAt (automaton : Automaton) (state : Int) : IntSet :=
  (automaton.edges.getD (state - 1).toNat []).flatMap (·.1)

theorem Automaton.has_lettersAt {automaton : Automaton} {state letter} (moves : automaton.step state letter ≠ 0) :
    (automaton.lettersAt state).Has letter := by
  unfold step at moves; extract_lets edges at moves
  cases found : edges.find? (·.1.Has letter) with
  | none => simp [found] at moves
  | some edge =>
    have ⟨range, member, within⟩ : edge.1.Has letter := by simpa using List.find?_some found
    have := List.mem_of_find?_eq_some found
    exact ⟨range, List.mem_flatMap.mpr ⟨edge, by simp only [edges] at this; split at this <;> simp_all, member⟩, within⟩

theorem Automaton.stays_failed {automaton : Automaton} (word : List Int) : word.foldl automaton.step 0 = 0 := by
  induction word <;> simp_all [step]

structure Unrolled where
  /-- Those of the first layer from which the rest of a word can be accepted. -/
  alive : List Int
  flags : List Item := []
  rows : List Item := []

def Unrolled.Fits (unrolled : Unrolled) (a : Assignment) (state : Int) : Prop :=
  state ∈ unrolled.alive ∧ ItemsHold unrolled.flags a ∧ ItemsHold unrolled.rows a

def Setting.unroll (s : Setting) (automaton : Automaton) (accepts : Int → Bool) (isIn : Nat → Int → Var) (layer : Nat)
    (states : List Int) : List Var → Unrolled
  | [] => { alive := states.filter accepts }
  | x :: rest =>
    let letters (state : Int) := ((automaton.lettersAt state).sorted.within (s.domain x).set).values
    let later := s.unroll automaton accepts isIn (layer + 1)
        (IntSet.ofValues (states.flatMap fun state => (letters state).map (automaton.step state))).values rest
    let edges (state : Int) := (letters state).filter (automaton.step state · ∈ later.alive)
    let alive := states.filter (edges · ≠ [])
    let rows := alive.flatMap fun state =>
      let isVisited := (isIn layer state).isTrue
      (edges state).map (fun letter => forbid [isVisited, x.equals letter,
          (if rest.isEmpty then .constant 1 else isIn (layer + 1) (automaton.step state letter)).isTrue.not]) ++
        [forbid (isVisited :: (edges state).map (x.equals · |>.not))]
    let atMostOne := if alive.Nodup then [.row { indicators := alive.map (-1, isIn layer · |>.isTrue), bound := -1 }]
      else []
    ⟨alive, later.flags ++ alive.map (.declare <| isIn layer ·), rows ++ atMostOne ++ later.rows⟩

theorem holds_unroll {automaton : Automaton} {accepts : Int → Bool} {isIn : Nat → Int → Var} {stateAt : Nat → Int}
    {word : List Var} {layer states}
    (fails : ¬accepts 0) (means : ∀ layer state, 1 ≤ (isIn layer state).value a ↔ stateAt layer = state)
    (has : ∀ x ∈ word, (s.domain x).set.Has (x.value a)) (reached : stateAt layer ∈ states)
    (runs : ∀ count, stateAt (layer + count) = ((word.map (·.value a)).take count).foldl automaton.step (stateAt layer))
    (accepted : accepts ((word.map (·.value a)).foldl automaton.step (stateAt layer))) :
    (s.unroll automaton accepts isIn layer states word).Fits a (stateAt layer) := by
  induction word generalizing layer states with
  | nil => simpa [Setting.unroll, Unrolled.Fits, reached] using accepted
  | cons x rest ih =>
    have next : stateAt (layer + 1) = automaton.step (stateAt layer) (x.value a) := by simpa using runs 1
    rw [List.map_cons, List.foldl_cons] at accepted
    unfold Setting.unroll; extract_lets letters later edges alive rows atMostOne
    have isLetter : x.value a ∈ letters (stateAt layer) := by
      have := automaton.has_lettersAt fun zero => fails (by rwa [zero, Automaton.stays_failed] at accepted)
      simp [letters, has x List.mem_cons_self, this]
    have ⟨lives, flags, others⟩ : later.Fits a (stateAt (layer + 1)) :=
      ih (fun y member => has y (List.mem_cons_of_mem _ member))
      (IntSet.mem_values.mpr
          (IntSet.has_ofValues.mpr (List.mem_flatMap.mpr ⟨_, reached, next ▸ List.mem_map_of_mem isLetter⟩)))
      (fun count => by rw [Nat.add_assoc, Nat.add_comm 1, runs, next]; rfl) (next ▸ accepted)
    have isEdge : x.value a ∈ edges (stateAt layer) := List.mem_filter.mpr ⟨isLetter, by simpa [← next]⟩
    have once (states : List Int) (nodup : states.Nodup) :
        Weighted.total (states.map (-1, isIn layer · |>.isTrue)) (·.truth a) = if stateAt layer ∈ states then -1
            else 0 := by
      induction nodup with
      | nil => simp
      | cons apart _ ih => simp only [List.map_cons, Weighted.total_cons, ih]; simp only [Atom.truth,
          holds_atLeast, means]; grind only [List.mem_cons]
    simp only [Unrolled.Fits, itemsHold_append, itemsHold_map, holds_declare, implies_true, and_true]
    refine ⟨List.mem_filter.mpr ⟨reached, decide_eq_true (List.ne_nil_of_mem isEdge)⟩, flags,
        ⟨itemsHold_flatMap.mpr fun state _ => ?_, ?_⟩, others⟩
    · simp only [itemsHold_append, itemsHold_map, itemsHold_cons, itemsHold_nil, holds_forbid, List.forall_mem_cons,
          List.forall_mem_map,
        holds_atLeast, holds_equals, Atom.holds_not, means, and_true]
      exact ⟨fun letter _ ⟨here, same, unvisited, _⟩ => unvisited (by split <;> simp [means, next, here, same]),
        fun ⟨here, unlisted⟩ => unlisted _ (here ▸ isEdge) rfl⟩
    · refine itemsHold_ite.mpr ⟨fun nodup => ?_, by simp⟩
      simp only [itemsHold_cons, holds_row, Inequality.holds_mk, once _ nodup]; split <;> simp

def Setting.regular (s : Setting) (tag : List Nat) (word : List Var) (automaton : Automaton) (accepting : IntSet) :
    Part := .rows fun _ =>
  let all := Var.total word
  let isIn (layer : Nat) (state : Int) : Var :=
    if layer = 0 then .constant (if automaton.start = state then 1 else 0)
    else .flag tag (.of .equal (.stateAfter layer automaton all) (.constant state))
  let unrolled := s.unroll automaton (fun state => state ≠ 0 ∧ accepting.Has state) isIn 0 [automaton.start] word
  if unrolled.alive = [] then [forbid []] else unrolled.flags ++ unrolled.rows

theorem Setting.Fits.regular (fits : s.Fits a) {word automaton accepting}
    (holds : (Constraint.regular word automaton accepting).Holds a) :
    (s.regular tag (word.map s.var) automaton accepting).Holds a := by
  unfold Setting.regular; rw [holds_rows]; extract_lets all isIn unrolled
  have ⟨alive, flags, rows⟩ : unrolled.Fits a automaton.start :=
    holds_unroll (a := a) (stateAt := fun layer => automaton.stateAfter ((valuesOf word a).take layer)) (layer := 0)
        (by simp)
      (fun layer state => by
        simp only [isIn]; split
        · simp [*, Automaton.stateAfter]
        · simp only [Var.value_flag, Var.value, Operation.apply, all, Var.summands_total, fits.values]; grind only)
      (List.forall_mem_map.mpr fun x _ => (fits.has_var x).2.2) List.mem_cons_self
      (fun count => by rw [fits.values, Nat.zero_add]; rfl) (by rw [fits.values]; exact decide_eq_true holds)
  exact itemsHold_ite.mpr ⟨(absurd · (List.ne_nil_of_mem alive)), fun _ => itemsHold_append.mpr ⟨flags, rows⟩⟩

end Putlog.Flat
