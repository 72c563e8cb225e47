import Proved.Check
import Proved.FlatZinc.Evaluation
import Proved.FlatZinc.Parts
import Proved.FlatZinc.Ranges.Setting
import Untrusted.FlatZinc.Certificate

/-! From a claim about a FlatZinc model to the checks that prove it. -/
namespace Putlog.Flat

variable {m : Type → Type} [Monad m] (world : World m) {model : Model} {s : Setting} {P : Assignment → Prop}

/-- The solutions in question, and the domains that they lie in. With no domains there are no such solutions. -/
structure Ground (model : Model) (P : Assignment → Prop) where
  setting : Option Setting
  solves : ∀ a, P a → model.IsSolution a
  fits : ∀ a, P a → ∃ s ∈ setting, s.Fits a

def groundOf (model : Model) (hints : Hints) (assumed : List Assumption) (givens : List Given) :
    m (Ground model (model.IsCovered assumed givens)) := do
  let setting := model.settingFor assumed givens hints.deductions
  match found : setting.bind (·.domains.findIdx? (·.isOpen)) with
  | some place =>
    world.fail (.notCertified s!".hints: {model.variables[place]!} has no domain, and this shows no range")
  | none => return ⟨setting, fun _ covered => covered.1, fun _ covered =>
    let ⟨s, made, fits⟩ := covered.fits hints.deductions
    ⟨s, made, fits.fits (Option.bind_eq_none_iff.mp found s made)⟩⟩

/-- The solutions that are better than the bound, and that satisfy some more parts. -/
def Model.Remains (model : Model) (P : Assignment → Prop) (bound : Option Int) (more : List Part)
    (a : Assignment) : Prop :=
  P a ∧ AllHold more a ∧ ∀ value, bound = some value → model.goal.prefers (model.objective.value a) value

def numbersFor (solves : ∀ a, P a → model.IsSolution a) (fits : ∀ a, P a → s.Fits a) (bound : Option Int)
    (more : List Part) (statesBound : Bool) (constraints : IntSet) (start : Numbers (model.Remains P bound more)) :
    Numbers (model.Remains P bound more) :=
  have fits a (remains : model.Remains P bound more a) := fits a remains.1
  let isSelected := marks constraints model.calls.length
  let ofCalls := model.calls.zipIdx.map fun (call, place) => (place, s.partsOf [place] call)
  let variables := s.variables ++ ofCalls.flatMap (·.2.filterMap fun | .auxiliary x => some x | _ => none)
  let better := (bound.toList.filter fun _ => statesBound).flatMap fun value =>
    [Part.rows fun _ => [.row ⟨[], [(-model.goal.cost 1, s.var model.objective)], [], 1 - model.goal.cost value⟩]]
  let parts := ((ofCalls.filter (isSelected[·.1]!)).flatMap (·.2) ++ more ++ better).attachWith
    (fun part => ∀ a, model.Remains P bound more a → part.Holds a) fun part member a remains => by
      refine (?_ : AllHold _ a) part member
      simp only [allHold_append, allHold_flatMap, better]
      refine ⟨⟨fun entry member => ?_, remains.2.1⟩, fun value member => ?_⟩
      · obtain ⟨⟨call, place⟩, listed, rfl⟩ := List.mem_map.mp (List.mem_filter.mp member).1
        exact (fits a remains).partsOf ((solves a remains.1).2.2 call (List.fst_mem_of_mem_zipIdx listed))
      · have := Goal.prefers_iff.mp (remains.2.2 value (by simpa using (List.mem_filter.mp member).1))
        simp [(fits a remains).var, Goal.cost] at this ⊢; grind
  parts.foldl (Numbers.addPart s fits)
    (variables.foldl (Numbers.stateDomain s fits) (variables.foldl (Numbers.addBits s) start))

def refutationOf (solves : ∀ a, P a → model.IsSolution a) (fits : ∀ a, P a → s.Fits a) (layout : Layout) (hints : Hints)
    (objective bound : Option Int) (more : List Part) : m (Outcome (¬∃ a, model.Remains P bound more a)) := do
  let (constraints, wanted) ← readSelection world layout
  let numbers := numbersFor solves fits bound more (layout.isOnDemand ∨ layout.segments > 0) constraints
    { wanted, readable := hints.names }
  let table := numbers.table
  match made : table.term s (model.goal.cost 1, s.var model.objective) with
  | none => world.fail (.notCertified ": the objective cannot be encoded")
  | some cost =>
    let rows := numbers.rows.toList.map fun row => (table.row s row.val).getD .trivial
    let stage : Stage := ⟨⟨rows, cost⟩, ⟨numbers.names, model.goal.cost (objective.getD 0)⟩⟩
    return .remains (bound.map model.goal.cost) stage fun refuted ⟨a, remains⟩ => by
      have fits := fits a remains.1
      have value : cost.value (table.valuesOf a) = model.goal.cost (model.objective.value a) := by
        rw [Table.value_term fits made, fits.var]; unfold Goal.cost; split <;> omega
      refine refuted (model.goal.cost (model.objective.value a) + 1) (fun target isTarget => ?_)
        ⟨table.valuesOf a, List.forall_mem_map.mpr fun row _ => ?_, by simp only [stage]; omega⟩
      · obtain ⟨_, isBound, rfl⟩ := Option.map_eq_some_iff.mp isTarget
        exact Goal.prefers_iff.mp (remains.2.2 _ isBound)
      · cases made : table.row s row.val
        · exact Row.holds_trivial
        · exact Table.holds_row fits (row.property a remains) made

/-- Each solution in question that is better than the bound breaks one of the parts `more`. -/
def Ground.ruleOut (ground : Ground model P) (layout : Layout) (hints : Hints) (objective bound : Option Int)
    (more : Setting → List Part) : m (Outcome (∀ a, P a →
      (∀ value, bound = some value → model.goal.prefers (model.objective.value a) value) →
      ∃ s ∈ ground.setting, ¬AllHold (more s) a)) := do
  match made : ground.setting with
  | none => return .shown fun a given => let ⟨_, found, _⟩ := ground.fits a given; nomatch made ▸ found
  | some s =>
    have fits a given : s.Fits a := by simpa [made] using ground.fits a given
    return (← refutationOf world ground.solves fits layout hints objective bound (more s)).imp
      fun ruledOut a given better => ⟨s, made, fun holds => ruledOut ⟨a, given, holds, better⟩⟩

def readSolutions (model : Model) (s : Option Setting) (hints : Hints) (suffix : String) (count : Nat) :
    m { shown : List Assignment // shown.length = count ∧ ∀ a ∈ shown, model.IsSolution a } := do
  let shown ← if count = 0 then pure [] else readAssignments world model s hints suffix count
  let ⟨counted⟩ ← insist world (shown.length = count) s!"{suffix}: expected {count} solutions"
  if solve : ∀ a ∈ shown, model.IsSolution a then return ⟨shown, counted, solve⟩
  else world.fail (.notCertified s!"{suffix}: assignment {shown.findIdx (¬model.IsSolution ·) + 1} is not a solution")

/-- The first of each, after those that have been seen. -/
def firsts [DecidableEq α] [Hashable α] (seen : Std.HashSet α) : List α → List α
  | [] => []
  | item :: rest => if item ∈ seen then firsts seen rest else item :: firsts (seen.insert item) rest

theorem firsts_spec [DecidableEq α] [Hashable α] (seen : Std.HashSet α) (items : List α) :
    (firsts seen items).Nodup ∧ ∀ item, item ∈ firsts seen items ↔ item ∈ items ∧ item ∉ seen := by
  fun_induction firsts seen items <;> grind

def checkSolutions (model : Model) (layout : Layout) (hints : Hints) (assumed : List Assumption) (count : Nat)
    (areAll : Bool) (chosen : Option (List String)) :
    m (Outcome (model.Satisfies assumed (.solutions count areAll chosen))) := do
  let suffix := fileOfSolutions layout areAll
  let ⟨positive, known⟩ ← insist world (0 < count ∧ (model.counted chosen).isSome) noSuchAnswer
  let counted := (model.counted chosen).get known
  let setting := if layout.isOnDemand then none else model.settingFor hints.assumed [] hints.deductions
  let ⟨shown, _, solve⟩ ← readSolutions world model setting hints suffix count
  let rows := firsts {} (shown.map (valuesOf counted))
  let ⟨distinct⟩ ← insist world (rows.length = count) s!"{suffix}: a solution repeats an earlier one"
  have ⟨nodup, listed⟩ := firsts_spec {} (shown.map (valuesOf counted))
  have isTrue (complete : areAll → ∀ a, model.IsCovered assumed [] a → valuesOf counted a ∈ rows) :
      model.Satisfies assumed (.solutions count areAll chosen) :=
    ⟨positive, counted, Option.get_mem _, rows, distinct, nodup, fun row member =>
      let ⟨a, member, same⟩ := List.mem_map.mp ((listed row).mp member).1; ⟨a, solve a member, same⟩, complete⟩
  if some' : ¬areAll then return .shown (isTrue (absurd · some')) else
  let ground ← groundOf world model hints assumed []
  let outcome ← ground.ruleOut world layout hints none none fun s => [.rows fun _ =>
    let outputs := firsts {} (counted.map s.var)
    (shown.filter fun b => counted.all fun x => (s.var x).value b = x.value b).map fun b =>
      forbid (outputs.map fun x => x.equals (x.value b))]
  return outcome.imp fun ruledOut => isTrue fun _ a covered => by
    obtain ⟨s, made, broken⟩ := ruledOut a covered nofun
    have fits : s.Fits a := by simpa [Option.mem_def.mp made] using ground.fits a covered
    refine Classical.byContradiction fun unlisted => broken ?_
    simp only [allHold_cons, holds_rows, itemsHold_map, holds_forbid, List.forall_mem_map, holds_equals, allHold_nil,
      and_true, List.mem_filter, List.all_eq_true, decide_eq_true_eq]
    refine fun b ⟨member, agrees⟩ same => unlisted
      ((listed _).mpr ⟨List.mem_map.mpr ⟨b, member, List.map_congr_left fun x isCounted => ?_⟩, by simp⟩)
    have := same (s.var x) (((firsts_spec ..).2 _).mpr ⟨List.mem_map_of_mem isCounted, by simp⟩)
    rw [fits.var, agrees x isCounted] at this; exact this.symm

def checkBounds (model : Model) (layout : Layout) (hints : Hints) (assumed : List Assumption) (objective : Option Int)
    (bound : Int) : m (Outcome (model.Satisfies assumed (.bounds objective bound))) := do
  let ⟨optimises⟩ ← insist world (model.goal ≠ .satisfy) noSuchAnswer
  let ground ← groundOf world model hints assumed []
  let suffix := fileOfSolutions layout false
  let ⟨shown, _, solve⟩ ← readSolutions world model ground.setting hints suffix objective.toList.length
  let ⟨reached⟩ ← insist world (shown.map (model.objective.value ·) = objective.toList)
    s!"{suffix}: the solution has another objective than is claimed"
  return (← ground.ruleOut world layout hints objective bound fun _ => []).imp fun ruledOut => ⟨optimises,
    fun value claimed =>
      have : value ∈ shown.map (model.objective.value ·) := by simp [reached, claimed]
      let ⟨a, member, same⟩ := List.mem_map.mp this
      ⟨a, solve a member, same⟩,
    fun ⟨a, covered, better⟩ => by simpa using ruledOut a covered fun _ same => Option.some.inj same ▸ better⟩

/-- All but the refutation. -/
def prepare (model : Model) (layout : Layout) (assumed : List Assumption) (claim : Claim) :
    m (Outcome (model.Satisfies assumed claim)) := do
  requireLatestEdition world
  let hints ← readHints world model
  let exclude givens : m (Outcome (¬∃ a, model.IsCovered assumed givens a)) := do
    let ground ← groundOf world model hints assumed givens
    return (← ground.ruleOut world layout hints none none fun _ => []).imp
      fun ruledOut ⟨a, covered⟩ => by simpa using ruledOut a covered nofun
  match (dependent := true) claim with
  | .noSolution => exclude []
  | .excluded givens => exclude givens
  | .solutions count areAll chosen => checkSolutions world model layout hints assumed count areAll chosen
  | .bounds objective bound => checkBounds world model layout hints assumed objective bound
  | .reduced => world.fail (.notCertified noSuchAnswer)

def check (model : Model) (assumed : List Assumption) (claim : Claim) : m (Proof (model.Satisfies assumed claim)) := do
  let layout ← readLayout world
  (← prepare world model layout assumed claim).finish world layout.segments

def checkShare (model : Model) (first last : Nat) : m Unit := do
  let layout ← readLayout world
  let some (assumed, claim) ← readFlatClaim world model | world.fail (.notCertified noSuchAnswer)
  (← prepare world model layout assumed claim).checkShare world layout.segments first last

end Putlog.Flat
