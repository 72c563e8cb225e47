import Untrusted.FlatZinc.Hints
import Untrusted.FlatZinc.Numbers
import Untrusted.ShownSolutions

/-! Reads the rows and the solutions that a certificate of a FlatZinc model names. -/
namespace Putlog.Flat

variable {m : Type → Type} [Monad m] (world : World m)

def everything : IntSet := [(1, 2 ^ 62)]

/-- The numbers of the constraints, and of the rows that those give. -/
def readSelection (layout : Layout) : m (IntSet × IntSet) := do
  unless layout.isOnDemand do return (everything, everything)
  let fields ← readFields world ".rows"
  return (fields.runs "constraints", fields.runs "rows")

def requireLatestEdition : m Unit := do
  let edition := ((← readFields world ".claim").lookup "edition").getD "1"
  unless edition = "3" do
    world.fail (.badInput s!".claim: for FlatZinc, edition {edition} is not covered; certify the model again")

/-- As putlog words it: an item of an output array by its place there, and the objective if it has no better name. -/
def withUserNames (model : Model) (givens : List Given) : List Given :=
  let s := model.declared.setting model.variables.size
  let named := model.named
  let cells := Std.HashMap.ofList ((model.outputs.flatMap (·.cells)).reverse.map fun (name, x) => (s.var x, name))
  givens.map fun given => Id.run do
    let some x := given.name >>= (named[·]?) | given
    let name := cells.getD (s.var x) given.name.get!
    let isIntroduced := name.startsWith "X_INTRODUCED_" ∨ name.startsWith "$"
    { given with name := if isIntroduced ∧ model.goal ≠ .satisfy ∧ s.var x = s.var model.objective then none else name }

/-- A solution is one whatever the ranges, so a claim that says no more needs no assumption. -/
def readFlatClaim (model : Model) : m (Option (List Assumption × Claim)) := do
  let some claim ← readClaim world { goal := model.goal } | return none
  let assumed := assumptionsIn (← readHintFields world)
  match claim with
  | .solutions _ false _ => return some ([], claim)
  | .excluded givens => return some (assumed, .excluded (withUserNames model givens))
  | _ => return some (assumed, claim)

/-- BASE.assignments has a value for each variable that is its own representative, and a proof has bits. -/
def readAssignments (model : Model) (setting : Option Setting) (hints : Hints) (suffix : String) (count : Nat) :
    m (List Assignment) :=
  let s := setting.getD (model.declared.setting model.variables.size)
  if suffix = ".assignments" then
    let columns := Std.HashMap.ofList s.variables.zipIdx
    let places := s.representatives.map fun place => columns.getD (.declared place) 0
    readShown world .ofKeywords suffix count fun _ line => places.map line.integer
  else
    let start : Numbers fun _ => False := { wanted := [], readable := hints.names }
    let numbers := s.variables.foldl (Numbers.addBits s) start
    let sums := s.representatives.map fun place => (numbers.table.term s (1, .declared place)).getD default
    readShown world numbers.names suffix count fun header line =>
      let bits := valuesOfLine numbers.names header line
      sums.map (·.value (bits[·]? == some 1))

end Putlog.Flat
