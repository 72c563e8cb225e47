import Proved.Replay
import Untrusted.ClaimFile

/-!
Shows that a problem has no solution that beats a target, from a proof in one file or in segments.

A segment leads from the problem and one *boundary*, some further rows, to the problem and the next. Each has variables
of its own, so it ends by showing that it holds the next boundary under some renaming.
-/
namespace Putlog

def Refuted (target : Target) (problem : Problem) : Prop := ∀ bound, target.Allows bound → ¬problem.Beats bound

def Leads (target : Target) (before after : Problem) : Prop :=
  ∀ bound, target.Allows bound → before.Beats bound → after.Beats bound

/-- The problem with a boundary, and the names of its variables. -/
structure Stage where
  problem : Problem
  vocabulary : Vocabulary

variable {m : Type → Type} [Monad m] (world : World m) (target : Target)

def refuteInOneFile (suffix : String) (stage : Stage) : m (Proof (Refuted target stage.problem)) := do
  let ⟨state, _, evidence⟩ ← replayForwards world suffix stage.vocabulary target stage.problem
  if refuted : state.val.db.isRefutedBy target evidence then
    return ⟨fun bound allowed beats => Database.isRefutedBy_sound refuted allowed (state.property bound allowed beats)⟩
  else world.fail (.notCertified s!"{suffix}: line {evidence} does not show what the claim needs")

def checkSegment (number : Nat) (before after : Stage) : m (Proof (Leads target before.problem after.problem)) := do
  let suffix := segmentFile number ".pbp"
  let ⟨state, names, _⟩ ← replayForwards world suffix before.vocabulary target before.problem
  let numbers := after.vocabulary.names.numbersIn names
  if includes : state.val.db.includes after.problem (renamingBy numbers) then
    return ⟨fun bound allowed beats => (state.property bound allowed beats).included includes⟩
  else world.fail (.notCertified s!"{suffix}: it does not end in the formula and the next boundary")

/-- The stage after this segment. -/
def readStage (start : Stage) (number : Nat) : m Stage := do
  if number = 0 then return start
  let bytes ← readWhole world (segmentFile number ".boundary")
  let (tokens, names) := tokenise bytes 0 bytes.size.toUSize start.vocabulary.names #[]
  return ⟨⟨start.problem.rows ++ tokens.rows, start.problem.objective⟩, { start.vocabulary with names }⟩

/-- What is shown once the segments from `first` on are checked: the stage that they lead to, or a refutation. -/
inductive Progress (before : Problem) where
  | reached (after : Stage) (leads : Leads target before after.problem)
  | refuted (proof : Refuted target before)

def Progress.after {target : Target} {first second : Problem} (leads : Leads target first second) :
    Progress target second → Progress target first
  | reached after later => reached after fun bound allowed beats => later bound allowed (leads bound allowed beats)
  | refuted proof => refuted fun bound allowed beats => proof bound allowed (leads bound allowed beats)

/-- Checks so many segments side by side. The one with the number `last` must end in a refutation. -/
def checkTogether (start : Stage) (last first : Nat) (before : Stage) : Nat → m (Progress target before.problem)
  | 0 => return .reached before fun _ _ beats => beats
  | count + 1 => do
    if first = last then
      return .refuted (← ← world.start (refuteInOneFile world target (segmentFile first ".pbp") before)).isTrue
    let after ← readStage world start first
    let wait ← world.start (checkSegment world target first before after)
    let rest ← checkTogether start last (first + 1) after count
    return rest.after (← wait).isTrue

/-- Only so many boundaries are in memory at once. -/
def segmentsAtOnce := 32

def checkSegments (start : Stage) (last first : Nat) (before : Stage) (count : Nat) :
    m (Progress target before.problem) := do
  match ← checkTogether world target start last first before (min count segmentsAtOnce) with
  | .reached after leads =>
    if count ≤ segmentsAtOnce then return .reached after leads
    else return (← checkSegments start last (first + segmentsAtOnce) after (count - segmentsAtOnce)).after leads
  | .refuted proof => return .refuted proof
termination_by count
decreasing_by unfold segmentsAtOnce at *; omega

/-- What is left of a statement once all else is checked. -/
inductive Outcome (statement : Prop) where
  | shown (proof : statement)
  | remains (target : Target) (start : Stage) (suffices' : Refuted target start.problem → statement)

def Outcome.imp {one other : Prop} (follows : one → other) : Outcome one → Outcome other
  | shown proof => shown (follows proof)
  | remains target start suffices' => remains target start (follows ∘ suffices')

def Outcome.finish {statement : Prop} (segments : Nat) : Outcome statement → m (Proof statement)
  | shown proof => return ⟨proof⟩
  | remains target start suffices' => do
    if segments = 0 then return ⟨suffices' (← refuteInOneFile world target ".pbp" start).isTrue⟩
    let .refuted proof ← checkSegments world target start segments 1 start segments
      | world.fail (.notCertified ": the last segment does not end in a contradiction")
    return ⟨suffices' proof⟩

/-- One node's share on a cluster: the segments from `first` to `last`. -/
def Outcome.checkShare {statement : Prop} (segments first last : Nat) (outcome : Outcome statement) : m Unit := do
  unless 0 < first ∧ first ≤ last ∧ last ≤ segments do
    world.fail (.badInput s!": the proof has the segments 1 to {segments}")
  let remains target start _ := outcome | return
  discard (checkSegments world target start segments first (← readStage world start (first - 1)) (last + 1 - first))

end Putlog
