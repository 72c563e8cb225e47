import Std.Data.HashSet
import Proved.Programs.Formula
import Untrusted.ShownSolutions

/-! A shown solution is evaluated against the model itself. The rows here rule out those that have been shown, or those
that a claim's givens do not allow. -/
namespace Putlog

/-- The values of the counted variables, as a key. -/
def keyOf (values : List Bool) : String := values.foldl (fun key value => key.push (if value then '1' else '0')) ""

def areDistinct (seen : Std.HashSet String) (counted : List String) : List Assignment → Bool
  | [] => true
  | a :: rest => let key := keyOf (counted.map a); key ∉ seen && areDistinct (seen.insert key) counted rest

theorem areDistinct_sound {seen : Std.HashSet String} {counted : List String} {shown : List Assignment}
    (distinct : areDistinct seen counted shown) :
    (shown.map (counted.map ·)).Nodup ∧ ∀ a ∈ shown, keyOf (counted.map a) ∉ seen := by
  induction shown generalizing seen with
  | nil => simp
  | cons a rest ih =>
    simp only [areDistinct, Bool.and_eq_true, decide_eq_true_eq] at distinct
    obtain ⟨nodup, unseen⟩ := ih distinct.2
    refine ⟨List.nodup_cons.mpr ⟨fun repeated => ?_, nodup⟩,
        List.forall_mem_cons.mpr ⟨distinct.1, fun b member listed => ?_⟩⟩
    · obtain ⟨b, member, same⟩ := List.mem_map.mp repeated
      exact unseen b member (same ▸ Std.HashSet.mem_insert_self)
    · exact unseen b member (Std.HashSet.mem_insert.mpr (.inr listed))

def areAmong (names variables : List String) : Bool :=
  let known := Std.HashSet.ofList variables
  names.all (· ∈ known)

theorem areAmong_sound {names variables : List String} (among : areAmong names variables) : names ⊆ variables :=
  fun name member => by simpa using List.all_eq_true.mp among name member

def readSolutions {m : Type → Type} [Monad m] (world : World m) (model : Model) (names : Names) (suffix : String)
    (count : Nat) : m { shown : List Assignment // shown.length = count ∧ ∀ a ∈ shown, model.isSolution a } := do
  let shown := (← readShown world names suffix count (valuesOfLine names)).map fun values name =>
    values[names.numberOf name]? == some 1
  if counted : shown.length = count then
    if solve : shown.all model.isSolution then return ⟨shown, counted, List.all_eq_true.mp solve⟩
    else world.fail (.notCertified s!"{suffix}: assignment {shown.findIdx (!model.isSolution ·) + 1} is not a solution")
  else world.fail (.notCertified s!"{suffix}: expected {count} solutions")

namespace Numbering

variable (n : Numbering) {a : Assignment}

def differsFrom (counted : List String) (shown : Assignment) : Row :=
  .clause (counted.map fun name => n.literal ⟨name, !shown name⟩)

theorem holds_differsFrom {counted : List String} {shown : Assignment} (has : counted.all n.hasName)
    (differs : counted.map a ≠ counted.map shown) : (n.differsFrom counted shown).Holds (n.valuesOf a) := by
  obtain ⟨name, member, other⟩ : ∃ name ∈ counted, a name ≠ shown name := by simpa using differs
  refine Row.holds_clause.mpr ⟨_, List.mem_map_of_mem member, ?_⟩
  rw [makesTrue_literal, Literal.isTrue, assignmentOf_valuesOf (List.all_eq_true.mp has name member)]
  revert other; cases a name <;> cases shown name <;> simp

def givenRows (objective : Linear) (given : Given) : List Row :=
  let sum := (given.name.map fun name => .ofLiteral 1 (2 * n.ofName name)).getD objective
  if given.isDenied then [] else match given.relation with
  | .atLeast => [sum.atLeast given.value]
  | .atMost => [sum.below (given.value + 1)]
  | .equal => [sum.atLeast given.value, sum.below (given.value + 1)]

theorem holds_givenRows {model : Model} {objective : Linear} {given : Given} (has : given.name.all n.hasName)
    (same : objective.value (n.valuesOf a) = model.objective a) (holds : given.holds model a) :
    ∀ row ∈ n.givenRows objective given, row.Holds (n.valuesOf a) := by
  rcases given with ⟨_ | name, relation, value, isDenied⟩
  · cases relation <;> cases isDenied <;> simp_all [givenRows, Given.holds, Given.allows, Relation.holds] <;> omega
  · have : n.valuesOf a (n.ofName name) = a name := assignmentOf_valuesOf (by simpa using has)
    cases relation <;> cases isDenied <;> cases h : a name <;>
      simp_all [givenRows, Given.holds, Given.allows, Relation.holds] <;> omega

end Numbering
end Putlog
