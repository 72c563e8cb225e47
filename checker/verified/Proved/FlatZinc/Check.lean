import Proved.Check
import Proved.FlatZinc.Declarations
import Proved.FlatZinc.Evaluation
import Proved.FlatZinc.Parts
import Untrusted.FlatZinc.Certificate

/-! From a claim about a FlatZinc model to the checks that prove it. -/
namespace Putlog.Flat

variable {m : Type → Type} [Monad m] (world : World m) {model : Model} {s : Setting}

/-- The first variable that no declaration keeps within putlog's limit. -/
def Model.unbounded? (model : Model) (declared : Declared) : Option Nat :=
  (List.range model.variables.size).find? fun place =>
    !(declared.setAt place).any (·.all fun range => range.1.natAbs ≤ 2 ^ 62 ∧ range.2.natAbs ≤ 2 ^ 62)

/-- Why the model is not covered, if it is not. -/
def Model.obstacle (model : Model) : Option String :=
  let declared := model.declared
  let isWide | .var place => (declared.setAt place).any (4096 < ·.size) | (_ : Operand) => false
  (model.unbounded? declared).map (s!"{model.variables[·]!} has no domain, and implied ranges are not covered") <|>
  model.calls.findSome? fun call =>
    if let .distinctValues xs _ := call.constraint then
        (if xs.any isWide then "fzn_nvalue on wide domains is not covered" else none) else none

/-- The solutions that are better than the bound, and that satisfy some more parts. -/
def Model.Remains (model : Model) (bound : Option Int) (more : List Part) (a : Assignment) : Prop :=
  model.IsSolution a ∧ AllHold more a ∧ ∀ value, bound = some value → model.goal.prefers (model.objective.value a) value

def numbersFor (fits : ∀ a, model.IsSolution a → s.Fits a) (bound : Option Int) (more : List Part) (statesBound : Bool)
    (constraints wanted : IntSet) : Numbers (model.Remains bound more) :=
  have fits a (remains : model.Remains bound more a) := fits a remains.1
  let isSelected := marks constraints model.calls.length
  let ofCalls := model.calls.zipIdx.map fun (call, place) => (place, s.partsOf [place] call)
  let variables := s.variables ++ ofCalls.flatMap (·.2.filterMap fun | .auxiliary x => some x | _ => none)
  let better := (bound.toList.filter fun _ => statesBound).flatMap fun value =>
    [Part.rows fun _ => [.row ⟨[], [(-model.goal.cost 1, s.var model.objective)], [], 1 - model.goal.cost value⟩]]
  let parts := ((ofCalls.filter (isSelected[·.1]!)).flatMap (·.2) ++ more ++ better).attachWith
    (fun part => ∀ a, model.Remains bound more a → part.Holds a) fun part member a remains => by
      refine (?_ : AllHold _ a) part member
      simp only [allHold_append, allHold_flatMap, better]
      refine ⟨⟨fun entry member => ?_, remains.2.1⟩, fun value member => ?_⟩
      · obtain ⟨⟨call, place⟩, listed, rfl⟩ := List.mem_map.mp (List.mem_filter.mp member).1
        exact (fits a remains).partsOf (remains.1.2.2 call (List.fst_mem_of_mem_zipIdx listed))
      · have := Goal.prefers_iff.mp (remains.2.2 value (by simpa using (List.mem_filter.mp member).1))
        simp [(fits a remains).var, Goal.cost] at this ⊢; grind
  parts.foldl (Numbers.addPart s fits)
      (variables.foldl (Numbers.stateDomain s fits) (variables.foldl (Numbers.addBits s) { wanted }))

def ruleOut (fits : ∀ a, model.IsSolution a → s.Fits a) (layout : Layout) (objective bound : Option Int)
    (more : List Part) :
    m (Proof (¬∃ a, model.Remains bound more a)) := do
  let (constraints, wanted) ← readSelection world layout
  let numbers := numbersFor fits bound more (layout.isOnDemand ∨ layout.segments > 0) constraints wanted
  let table := numbers.table
  match made : table.term s (model.goal.cost 1, s.var model.objective) with
  | none => world.fail (.notCertified ": the objective cannot be encoded")
  | some cost =>
    let rows := numbers.rows.toList.map fun row => (table.row s row.val).getD .trivial
    let stage : Stage := ⟨⟨rows, cost⟩, ⟨numbers.names, model.goal.cost (objective.getD 0)⟩⟩
    let ⟨refuted⟩ ← refuteStage world (bound.map model.goal.cost) layout.segments stage
    return ⟨fun ⟨a, remains⟩ => by
      have fits := fits a remains.1
      have value : cost.value (table.valuesOf a) = model.goal.cost (model.objective.value a) := by
        rw [Table.value_term fits made, fits.var]; unfold Goal.cost; split <;> omega
      refine refuted (model.goal.cost (model.objective.value a) + 1) (fun target isTarget => ?_)
        ⟨table.valuesOf a, List.forall_mem_map.mpr fun row _ => ?_, by simp only [stage]; omega⟩
      · obtain ⟨_, isBound, rfl⟩ := Option.map_eq_some_iff.mp isTarget
        exact Goal.prefers_iff.mp (remains.2.2 _ isBound)
      · cases made : table.row s row.val
        · exact Row.holds_trivial
        · exact Table.holds_row fits (row.property a remains) made⟩

def readSolutions (model : Model) (s : Setting) (suffix : String) (count : Nat) :
    m { shown : List Assignment // shown.length = count ∧ ∀ a ∈ shown, model.IsSolution a } := do
  let shown ← if count = 0 then pure [] else readAssignments world model s suffix count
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

def checkSolutions (fits : ∀ a, model.IsSolution a → s.Fits a) (layout : Layout) (count : Nat) (areAll : Bool) :
    m (Proof (model.Satisfies (.solutions count areAll none))) := do
  let suffix := fileOfSolutions layout areAll
  let ⟨positive⟩ ← insist world (0 < count) noSuchAnswer
  let ⟨shown, _, solve⟩ ← readSolutions world model s suffix count
  let rows := firsts {} (shown.map model.outputAt)
  let ⟨distinct⟩ ← insist world (rows.length = count) s!"{suffix}: a solution repeats an earlier one"
  have ⟨nodup, listed⟩ := firsts_spec {} (shown.map model.outputAt)
  have isTrue (complete : areAll → ∀ a, model.IsSolution a → model.outputAt a ∈ rows) :
      model.Satisfies (.solutions count areAll none) :=
    ⟨positive, rows, distinct, nodup, fun row member =>
      let ⟨a, member, same⟩ := List.mem_map.mp ((listed row).mp member).1; ⟨a, solve a member, same⟩, complete⟩
  if some' : ¬areAll then return ⟨isTrue (absurd · some')⟩ else
  let outputs := firsts {} ((model.outputs.flatMap (·.2)).map s.var)
  let ⟨ruledOut⟩ ← ruleOut world fits layout none none [.rows fun _ => shown.map fun b =>
    forbid (outputs.map fun x => x.equals (x.value b))]
  return ⟨isTrue fun _ a solves => Classical.byContradiction fun unlisted => ruledOut ⟨a, solves, by
    simp only [allHold_cons, holds_rows, itemsHold_map, holds_forbid, List.forall_mem_map, holds_equals, allHold_nil,
        and_true]
    refine fun b member same => unlisted
        ((listed _).mpr ⟨List.mem_map.mpr ⟨b, member, List.map_congr_left fun x member' => ?_⟩, by simp⟩)
    have := same (s.var x) (((firsts_spec ..).2 _).mpr ⟨List.mem_map_of_mem member', by simp⟩)
    rw [(fits a solves).var, (fits b (solve b member)).var] at this; exact this.symm, nofun⟩⟩

def checkBounds (fits : ∀ a, model.IsSolution a → s.Fits a) (layout : Layout) (objective : Option Int) (bound : Int) :
    m (Proof (model.Satisfies (.bounds objective bound))) := do
  let ⟨optimises⟩ ← insist world (model.goal ≠ .satisfy) noSuchAnswer
  let suffix := fileOfSolutions layout false
  let ⟨shown, _, solve⟩ ← readSolutions world model s suffix objective.toList.length
  let ⟨reached⟩ ← insist world (shown.map (model.objective.value ·) = objective.toList)
      s!"{suffix}: the solution has another objective than is claimed"
  let ⟨ruledOut⟩ ← ruleOut world fits layout objective bound []
  return ⟨optimises,
    fun value claimed =>
      have : value ∈ shown.map (model.objective.value ·) := by simp [reached, claimed]
      let ⟨a, member, same⟩ := List.mem_map.mp this
      ⟨a, solve a member, same⟩,
    fun ⟨a, solves, better⟩ => ruledOut ⟨a, solves, allHold_nil, fun _ same => Option.some.inj same ▸ better⟩⟩

def check (model : Model) (claim : Claim) : m (Proof (model.Satisfies claim)) := do
  requireLatestEdition world
  let layout ← readLayout world
  let declared := model.declared
  let ⟨bounded⟩ ← insist world (model.unbounded? declared = none) noSuchAnswer
  let s := declared.setting model.variables.size
  have fits a (solves : model.IsSolution a) : s.Fits a := solves.fits fun place inside => by
    have := List.find?_eq_none.mp bounded place (List.mem_range.mpr inside)
    cases known : model.declared.setAt place <;> simp_all [declared]
  match (dependent := true) claim with
  | .noSolution =>
    if empty : (List.range model.variables.size).any (declared.setAt · = some []) then
      return ⟨fun ⟨a, solves⟩ => let ⟨_, _, known⟩ := List.any_eq_true.mp empty; IntSet.has_nil
          (solves.declared.has (of_decide_eq_true known))⟩
    else
      let ⟨ruledOut⟩ ← ruleOut world fits layout none none []
      return ⟨fun ⟨a, solves⟩ => ruledOut ⟨a, solves, allHold_nil, nofun⟩⟩
  | .solutions count areAll none => checkSolutions world fits layout count areAll
  | .bounds objective bound => checkBounds world fits layout objective bound
  | _ => world.fail (.notCertified noSuchAnswer)

end Putlog.Flat
