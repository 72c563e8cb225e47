import Proved.Programs.Encoding
import Proved.Refutation
import Untrusted.Numbers

/-! The formula that a proof is about: some of the model's rows, and of those that the claim adds. -/
namespace Putlog

def select (rows : List Row) (places : List Nat) : List Row :=
  let array := rows.toArray
  places.filterMap (array[·]?)

theorem select_subset (rows : List Row) (places : List Nat) : select rows places ⊆ rows := fun row member => by
  obtain ⟨place, -, found⟩ := List.mem_filterMap.mp member
  exact List.mem_of_getElem? (by simpa using found)

structure Encoded (model : Model) where
  numbers : Numbers
  encoding : Encoding model numbers.numbering

variable {m : Type → Type} [Monad m] (world : World m) {model : Model}

def encodeModel (model : Model) : m (Encoded model) := do
  let numbers := Numbers.ofModel model
  let some encoding :=
    encode model numbers.numbering | world.fail (.notCertified ": the model's variables cannot be numbered")
  return ⟨numbers, encoding⟩

/-- What a refutation is to rule out: the solutions that satisfy some more rows, and that beat a bound if there is
one. -/
structure Question where
  rows : List Row := []
  bound : Option Int := none
  /-- Of the solution that the proof logs. -/
  objective : Option Int := none

def Question.target (question : Question) (goal : Goal) : Target := question.bound.map goal.cost

def Encoded.allRows (encoded : Encoded model) (question : Question) : List Row :=
  encoded.encoding.rows ++ question.rows ++ (question.target model.goal).toList.map encoded.encoding.cost.below

def Encoded.stage (encoded : Encoded model) (question : Question) (places : List Nat) : Stage :=
  ⟨⟨select (encoded.allRows question) places, encoded.encoding.cost⟩,
    ⟨encoded.numbers.names, model.goal.cost (question.objective.getD 0)⟩⟩

/-- The row for the bound comes last. A formula lacks it if it is trivial, or if the proof logs a solution instead. -/
def Encoded.places (encoded : Encoded model) (question : Question) (layout : Layout) : m (List Nat) := do
  let statesBound := (layout.isOnDemand ∨ layout.segments > 0) ∧
    (question.target model.goal).any fun cost => (encoded.encoding.cost.below cost).degree > 0
  let whole := encoded.numbers.wholeFormula
    (encoded.encoding.rows.length + question.rows.length + if statesBound then 1 else 0)
  if layout.isOnDemand then readSelection world whole else return whole

def Encoded.RulesOut (encoded : Encoded model) (question : Question) : Prop :=
  ¬∃ a, model.isSolution a ∧ (∀ row ∈ question.rows, row.Holds (encoded.numbers.numbering.valuesOf a)) ∧
    ∀ bound, question.bound = some bound → model.goal.prefers (model.objective a) bound

theorem Encoded.rulesOut_of_refuted {encoded : Encoded model} {question : Question} {places : List Nat}
    (refuted : Refuted (question.target model.goal) (encoded.stage question places).problem) :
    encoded.RulesOut question := fun ⟨a, solves, more, better⟩ => by
  obtain ⟨rows, objective⟩ := encoded.encoding.complete a solves
  have cost := encoded.encoding.value_cost (encoded.numbers.numbering.valuesOf a)
  rw [objective] at cost
  have beats (target) (is_target : question.target model.goal = some target) :
      model.goal.cost (model.objective a) < target := by
    obtain ⟨bound, is_bound, rfl⟩ := Option.map_eq_some_iff.mp is_target
    exact Goal.prefers_iff.mp (better bound is_bound)
  refine refuted (model.goal.cost (model.objective a) + 1) beats
    ⟨encoded.numbers.numbering.valuesOf a, fun row member => ?_, by simp only [stage, cost]; omega⟩
  have member := select_subset _ _ member
  simp only [allRows, List.mem_append, List.mem_map, Option.mem_toList] at member
  rcases member with (own | added) | ⟨target, is_target, rfl⟩
  · exact rows row own
  · exact more row added
  · exact Linear.holds_below.mpr (cost ▸ beats target is_target)

end Putlog
