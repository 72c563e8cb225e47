import Proved.Programs.Reduction
import Proved.Programs.Solutions

/-! From a claim to the checks that prove it. -/
namespace Putlog

variable {m : Type → Type} [Monad m] (world : World m) {model : Model}

def insist (statement : Prop) [Decidable statement] (cause : String) : m (Proof statement) :=
  if holds : statement then return ⟨holds⟩ else world.fail (.notCertified cause)

def noSuchAnswer := ".claim: this is no answer that the model can have"

def Encoded.ruleOut (encoded : Encoded model) (layout : Layout) (question : Question) :
    m (Outcome (encoded.RulesOut question)) := do
  let places ← encoded.places world question layout
  return .remains (question.target model.goal) (encoded.stage question places) Encoded.rulesOut_of_refuted

def fileOfSolutions (layout : Layout) (areAll : Bool) : String :=
  if layout.isOnDemand then ".assignments" else if areAll ∨ layout.segments > 0 then ".solutions.pbp" else ".pbp"

def checkExcluded (encoded : Encoded model) (reduced : Model) (layout : Layout) (givens : List Given) :
    m (Outcome ((Claim.excluded givens).IsTrue model reduced)) := do
  let n := encoded.numbers.numbering
  let ⟨among, has⟩ ← insist world (areAmong (givens.filterMap (·.name)) model.variables ∧
      givens.all (·.name.all n.hasName)) noSuchAnswer
  let outcome ← encoded.ruleOut world layout { rows := givens.flatMap (n.givenRows encoded.encoding.objective) }
  return outcome.imp fun ruledOut =>
    ⟨areAmong_sound among, fun ⟨a, solves, holds⟩ =>
      ruledOut ⟨a, solves, List.forall_mem_flatMap.mpr fun given member =>
      n.holds_givenRows (List.all_eq_true.mp has given member) (encoded.encoding.complete a solves).2
          (holds given member), nofun⟩⟩

def checkBounds (encoded : Encoded model) (reduced : Model) (layout : Layout) (objective : Option Int) (bound : Int) :
    m (Outcome ((Claim.bounds objective bound).IsTrue model reduced)) := do
  let ⟨optimises⟩ ← insist world (model.goal ≠ .satisfy) noSuchAnswer
  let suffix := fileOfSolutions layout false
  let ⟨shown, _, solve⟩ ← readSolutions world model encoded.numbers.names suffix objective.toList.length
  let ⟨reached⟩ ← insist world (shown.map model.objective = objective.toList)
      s!"{suffix}: the solution has another objective than is claimed"
  return (← encoded.ruleOut world layout { bound, objective }).imp fun ruledOut => ⟨optimises,
    fun value claimed =>
      have : value ∈ shown.map model.objective := by simp [reached, claimed]
      let ⟨a, member, same⟩ := List.mem_map.mp this
      ⟨a, solve a member, same⟩,
    fun ⟨a, solves, better⟩ => ruledOut ⟨a, solves, nofun, fun _ same => Option.some.inj same ▸ better⟩⟩

def checkSolutions (encoded : Encoded model) (reduced : Model) (layout : Layout) (count : Nat) (areAll : Bool)
    (chosen : Option (List String)) :
    m (Outcome ((Claim.solutions count areAll chosen).IsTrue model reduced)) := do
  let n := encoded.numbers.numbering
  let counted := chosen.getD model.variables
  let suffix := fileOfSolutions layout areAll
  let ⟨among, has, positive⟩ ← insist world
      (areAmong counted model.variables ∧ counted.all n.hasName ∧ 0 < count) noSuchAnswer
  let ⟨shown, length, solve⟩ ← readSolutions world model encoded.numbers.names suffix count
  let ⟨distinct⟩ ← insist world (areDistinct {} counted shown) s!"{suffix}: a solution repeats an earlier one"
  have isTrue (complete : areAll → ∀ a, model.isSolution a → counted.map a ∈ shown.map (counted.map ·)) :
      (Claim.solutions count areAll chosen).IsTrue model reduced :=
    ⟨areAmong_sound among, positive, shown.map (counted.map ·), by simpa using length, (areDistinct_sound distinct).1,
      List.forall_mem_map.mpr fun a member => ⟨a, solve a member, rfl⟩, complete⟩
  if partial' : ¬areAll then return .shown (isTrue (absurd · partial')) else
  let outcome ← encoded.ruleOut world layout { rows := shown.map (n.differsFrom counted) }
  return outcome.imp fun ruledOut => isTrue fun _ a solves =>
    Classical.byContradiction fun unlisted => ruledOut ⟨a, solves, List.forall_mem_map.mpr fun b member =>
      n.holds_differsFrom has fun same => unlisted (List.mem_map.mpr ⟨b, member, same.symm⟩), nofun⟩

def checkReduced (encoded : Encoded model) (reduced : Model) : m (Proof (Claim.reduced.IsTrue model reduced)) := do
  let ⟨same⟩ ← insist world (reduced.goal = model.goal) ".reduced.opb: it does not have the goal of the original"
  let other ← encodeModel world reduced
  let ⟨equal⟩ ← checkReduction world encoded other
  return ⟨same, fun value => by
    show (∃ a, _) ↔ ∃ a, _
    rw [← encoded.encoding.beats_iff, ← other.encoding.beats_iff, same, equal]⟩

/-- All but the refutation. -/
def prepare (model reduced : Model) (layout : Layout) (claim : Claim) : m (Outcome (claim.IsTrue model reduced)) := do
  let encoded ← encodeModel world model
  match (dependent := true) claim with
  | .noSolution =>
    return (← encoded.ruleOut world layout {}).imp fun ruledOut ⟨a, solves⟩ => ruledOut ⟨a, solves, nofun, nofun⟩
  | .excluded givens => checkExcluded world encoded reduced layout givens
  | .solutions count areAll chosen => checkSolutions world encoded reduced layout count areAll chosen
  | .bounds objective bound => checkBounds world encoded reduced layout objective bound
  | .reduced => return .shown (← checkReduced world encoded reduced).isTrue

def check (model reduced : Model) (claim : Claim) : m (Proof (claim.IsTrue model reduced)) := do
  let layout ← readLayout world
  (← prepare world model reduced layout claim).finish world layout.segments

def checkShare (model : Model) (first last : Nat) : m Unit := do
  let layout ← readLayout world
  let some claim ← readClaim world model | world.fail (.notCertified noSuchAnswer)
  (← prepare world model {} layout claim).checkShare world layout.segments first last

end Putlog
