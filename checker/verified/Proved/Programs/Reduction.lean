import Proved.Programs.Formula

/-! A reduced program: the proof is checked forwards and backwards at once, and must end in that program both ways. -/
namespace Putlog

/-- All the rows still have what the problem has, and the core has nothing that the formula at the start lacked. -/
def BothWays (problem : Problem) : State × State → Prop
  | (all, core) => Follows none problem all ∧ ∀ bound, core.db.Beats bound → (Database.ofProblem problem).Beats bound

def bothWays (problem : Problem) : Checker (State × State) (BothWays problem) where
  step := fun (all, core) step => do
    let core ← State.backwards all.db core step
    return (← State.forwards none all step, core)
  preserves := fun (all, core) step _ checked ⟨forth, back⟩ => by
    obtain ⟨_, backwards, checked⟩ := Option.bind_eq_some_iff.mp checked
    obtain ⟨_, forwards, ⟨⟩⟩ := Option.bind_eq_some_iff.mp checked
    exact ⟨fun bound allowed beats => State.forwards_sound forwards allowed (forth bound allowed beats),
      fun bound beats => back bound (State.backwards_sound backwards beats)⟩

/-- A database that is not the same object as another of the same problem, so that each is changed in place. -/
@[noinline] def coreOf (problem : Problem) : State := { db := .ofProblem problem }

def checkReduction {m : Type → Type} [Monad m] (world : World m) {model reduced : Model} (encoded : Encoded model)
    (other : Encoded reduced) : m
        (Proof (∀ bound, encoded.encoding.problem.Beats bound ↔ other.encoding.problem.Beats bound)) := do
  let whole := encoded.encoding.problem
  let formula : Problem := ⟨select whole.rows (encoded.numbers.wholeFormula whole.rows.length), whole.objective⟩
  let ⟨⟨(all, core), forth, back⟩, names, _⟩ ← (bothWays formula).replay world ".pbp" { names := encoded.numbers.names }
    formula.rows.length fun _ =>
      ⟨({ db := .ofProblem formula }, coreOf formula), fun _ _ => Database.beats_ofProblem, fun _ beats => beats⟩
  let (there, here) := (names.numbersIn other.numbers.names, other.numbers.names.numbersIn names)
  if ends : all.db.includes other.encoding.problem (renamingBy here) ∧
      (Database.ofProblem other.encoding.problem).includes core.db.toProblem (renamingBy there) ∧
      (Database.ofProblem formula).includes whole fun _ => none then
    return ⟨fun bound => ⟨
      fun ⟨β, rows, cheap⟩ =>
        (forth bound nofun ⟨β, fun row member => rows row (select_subset _ _ member), cheap⟩).included ends.1,
      fun beats =>
        (back bound
            (Database.beats_of_toProblem ((Database.beats_ofProblem beats).included ends.2.1))).included ends.2.2⟩⟩
  else world.fail (.notCertified ".pbp: it does not end in the reduced program")

end Putlog
