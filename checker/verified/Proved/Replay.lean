import Trusted.Claim
import Untrusted.Statements

/-! Streams a proof through a checker of steps. The parser only proposes steps, so nothing is proved of it. -/
namespace Putlog

/-- A state, and what is known of it. The second half costs nothing when the program runs. -/
abbrev Known (invariant : σ → Prop) := { state : σ // invariant state }

structure Checker (σ : Type) (invariant : σ → Prop) where
  step : σ → Step → Option σ
  preserves : ∀ state step' next, step state step' = some next → invariant state → invariant next

variable {σ : Type} {invariant : σ → Prop} {m : Type → Type} [Monad m] (world : World m)

def Checker.run (checker : Checker σ invariant) (steps : Array Step) (place : Nat) (state : Known invariant) :
    Except Step (Known invariant) :=
  if h : place < steps.size then
    match checked : checker.step state.val steps[place] with
    | some next => checker.run steps (place + 1) ⟨next, checker.preserves _ _ _ checked state.property⟩
    | none => .error steps[place]
  else .ok state

structure Replayed (invariant : σ → Prop) where
  state : Known invariant
  names : Names
  /-- The line that the conclusion cites. -/
  evidence : Nat

def Checker.replayBlocks (checker : Checker σ invariant) (suffix : String) (next : m ByteArray) (reader : StepReader)
    (state : Known invariant) : (blocksLeft : Nat) → m (Replayed invariant)
  | 0 => world.fail (.badInput s!"{suffix}: the proof is too long")
  | blocksLeft + 1 => do
    let block ← next
    let (steps, reader) := reader.feed block
    let refuse {α} (cause : String) : m α := world.fail (.notCertified s!"{suffix}: {cause}")
    match checker.run steps 0 state, reader.parser.fault, reader.parser.evidence with
    | .error step, _, _ => refuse step.inWords
    | _, some cause, _ => refuse cause
    | .ok state, _, some evidence => return ⟨state, reader.names, evidence⟩
    | .ok state, _, none =>
      if block.isEmpty then refuse "the proof ends without a conclusion"
      else checker.replayBlocks suffix next reader state blocksLeft

/-- What the parser needs to know of a proof's formula. -/
structure Vocabulary where
  names : Names
  bestCost : Int := 0

/-- The first state is made only once the file is open, so that nothing else holds it and it is changed in place. -/
def Checker.replay (checker : Checker σ invariant) (suffix : String) (vocabulary : Vocabulary) (rows : Nat)
    (start : Unit → Known invariant) : m (Replayed invariant) := do
  let next ← world.openFile suffix
  let reader :=
    { parser := { scope := { next := rows + 1 }, bestCost := vocabulary.bestCost }, names := vocabulary.names }
  checker.replayBlocks world suffix next reader (start ()) (2 ^ 62)

/-- Whatever the target allows of the problem's solutions, the state still has. -/
def Follows (target : Target) (problem : Problem) (state : State) : Prop :=
  ∀ bound, target.Allows bound → problem.Beats bound → state.db.Beats bound

def replayForwards (suffix : String) (vocabulary : Vocabulary) (target : Target) (problem : Problem) :
    m (Replayed (Follows target problem)) :=
  let checker : Checker State (Follows target problem) :=
    ⟨State.forwards target, fun _ _ _ checked follows bound allowed beats =>
      State.forwards_sound checked allowed (follows bound allowed beats)⟩
  checker.replay world suffix vocabulary problem.rows.length fun _ =>
    ⟨{ db := .ofProblem problem }, fun _ _ => Database.beats_ofProblem⟩

/-- Gives each word of one table the variable that it has in another. -/
def renamingBy (numbers : Array Nat) : Substitution := fun v => some (.literal (2 * numbers.getD v 0))

end Putlog
