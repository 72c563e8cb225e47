import Proved.Programs.Reduction
import Proved.Programs.Solutions

/-! From a claim to the checks that prove it. -/
namespace Putlog

variable {m : Type → Type} [Monad m] (world : World m) {model : Model}

def insist (statement : Prop) [Decidable statement] (cause : String) : m (Proof statement) :=
  if holds : statement then return ⟨holds⟩ else world.fail (.notCertified cause)

def noSuchAnswer := ".claim: this is no answer that the model can have"

/-- What is left of a claim once its solutions are checked: a question, which the proof must rule out. -/
structure Remainder (encoded : Encoded model) (statement : Prop) where
  question : Question
  suffices' : encoded.RulesOut question → statement

def fileOfSolutions (layout : Layout) (areAll : Bool) : String :=
  if layout.isOnDemand then ".assignments" else if areAll ∨ layout.segments > 0 then ".solutions.pbp" else ".pbp"

def checkExcluded (encoded : Encoded model) (reduced : Model) (givens : List Given) :
    m (Remainder encoded ((Claim.excluded givens).IsTrue model reduced)) := do
  let n := encoded.numbers.numbering
  let ⟨among, has⟩ ← insist world (areAmong (givens.filterMap (·.name)) model.variables ∧
      givens.all (·.name.all n.hasName)) noSuchAnswer
  return ⟨{ rows := givens.flatMap (n.givenRows encoded.encoding.objective) }, fun ruledOut =>
    ⟨areAmong_sound among, fun ⟨a, solves, holds⟩ =>
      ruledOut ⟨a, solves, List.forall_mem_flatMap.mpr fun given member =>
      n.holds_givenRows (List.all_eq_true.mp has given member) (encoded.encoding.complete a solves).2
          (holds given member), nofun⟩⟩⟩

def checkBounds (encoded : Encoded model) (reduced : Model) (layout : Layout) (objective : Option Int) (bound : Int) :
    m (Remainder encoded ((Claim.bounds objective bound).IsTrue model reduced)) := do
  let ⟨optimises⟩ ← insist world (model.goal ≠ .satisfy) noSuchAnswer
  let suffix := fileOfSolutions layout false
  let ⟨shown, _, solve⟩ ← readSolutions world model encoded.numbers.names suffix objective.toList.length
  let ⟨reached⟩ ← insist world (shown.map model.objective = objective.toList)
      s!"{suffix}: the solution has another objective than is claimed"
  return ⟨{ bound, objective }, fun ruledOut => ⟨optimises,
    fun value claimed =>
      have : value ∈ shown.map model.objective := by simp [reached, claimed]
      let ⟨a, member, same⟩ := List.mem_map.mp this
      ⟨a, solve a member, same⟩,
    fun ⟨a, solves, better⟩ => ruledOut ⟨a, solves, nofun, fun _ same => Option.some.inj same ▸ better⟩⟩⟩

/-- Either the claim is shown, or a question is left. -/
inductive Outcome (encoded : Encoded model) (statement : Prop) where
  | shown (proof : statement)
  | remains (remainder : Remainder encoded statement)

def checkSolutions (encoded : Encoded model) (reduced : Model) (layout : Layout) (count : Nat) (areAll : Bool)
    (chosen : Option (List String)) : m
        (Outcome encoded ((Claim.solutions count areAll chosen).IsTrue model reduced)) := do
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
  if partial' : ¬areAll then return .shown (isTrue (absurd · partial'))
  else return .remains ⟨{ rows := shown.map (n.differsFrom counted) }, fun ruledOut => isTrue fun _ a solves =>
    Classical.byContradiction fun unlisted => ruledOut ⟨a, solves, List.forall_mem_map.mpr fun b member =>
      n.holds_differsFrom has fun same => unlisted (List.mem_map.mpr ⟨b, member, same.symm⟩), nofun⟩⟩

def checkReduced (encoded : Encoded model) (reduced : Model) : m (Proof (Claim.reduced.IsTrue model reduced)) := do
  let ⟨same⟩ ← insist world (reduced.goal = model.goal) ".reduced.opb: it does not have the goal of the original"
  let other ← encodeModel world reduced
  let ⟨equal⟩ ← checkReduction world encoded other
  return ⟨same, fun value => by
    show (∃ a, _) ↔ ∃ a, _
    rw [← encoded.encoding.beats_iff, ← other.encoding.beats_iff, same, equal]⟩

/-- All but the refutation. -/
def prepare (encoded : Encoded model) (reduced : Model) (layout : Layout) :
    (claim : Claim) → m (Outcome encoded (claim.IsTrue model reduced))
  | .noSolution => return .remains ⟨{}, fun ruledOut ⟨a, solves⟩ => ruledOut ⟨a, solves, nofun, nofun⟩⟩
  | .excluded givens => .remains <$> checkExcluded world encoded reduced givens
  | .solutions count areAll chosen => checkSolutions world encoded reduced layout count areAll chosen
  | .bounds objective bound => .remains <$> checkBounds world encoded reduced layout objective bound
  | .reduced => return .shown (← checkReduced world encoded reduced).isTrue

def check (model reduced : Model) (claim : Claim) : m (Proof (claim.IsTrue model reduced)) := do
  let layout ← readLayout world
  let encoded ← encodeModel world model
  match ← prepare world encoded reduced layout claim with
  | .shown proof => return ⟨proof⟩
  | .remains ⟨question, suffices'⟩ =>
    let places ← encoded.places world question layout
    let ⟨refuted⟩ ← refuteStage world (question.target model.goal) layout.segments (encoded.stage question places)
    return ⟨suffices' (Encoded.rulesOut_of_refuted refuted)⟩

/-- One node's share on a cluster: the claim's solutions, and the segments from `first` to `last`. -/
def checkSomeSegments (model : Model) (first last : Nat) : m Unit := do
  let layout ← readLayout world
  let encoded ← encodeModel world model
  let some claim ← readClaim world model | world.fail (.notCertified noSuchAnswer)
  let .remains ⟨question, _⟩ ← prepare world encoded {} layout claim | world.fail (.notCertified noSuchAnswer)
  unless 0 < first ∧ first ≤ last ∧ last ≤ layout.segments do
    world.fail (.badInput s!": the proof has the segments 1 to {layout.segments}")
  let start := encoded.stage question (← encoded.places world question layout)
  let before ← readStage world start (first - 1)
  let _ ← checkSegments world (question.target model.goal) start layout.segments first before (last + 1 - first)

end Putlog
