import Trusted.FlatZinc.Claim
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
  let fields ← readFields world ".claim"
  unless fields.lookup "edition" = "3" do
    world.fail (.badInput
        s!".claim: for FlatZinc, edition {(fields.lookup "edition").getD "1"} is not covered; certify the model again")
  for (key, kind) in [("given", "excluded values"), ("counted", "a count on chosen variables")] do
    if (fields.lookup key).isSome then world.fail (.badInput s!".claim: for FlatZinc a claim of {kind} is not covered")
  if fields.lookup "names" = "readable" then
      world.fail (.badInput ".claim: for FlatZinc readable names are not covered")

/-- BASE.assignments has values, and a proof has bits. -/
def readAssignments (model : Model) (s : Setting) (suffix : String) (count : Nat) : m (List Assignment) :=
  if suffix = ".assignments" then
    let names := model.variables.foldl Names.add .ofKeywords
    readShown world names suffix count fun header line =>
      let values := line.size.fold (init := Array.replicate names.count (0 : Int)) fun place _ values =>
        values.setIfInBounds ((header.getD #[]).content place / 2) (line.integer place)
      s.representatives.map fun place => values.getD (names.numberOf model.variables[place]!) 0
  else
    let numbers : Numbers fun _ => False := s.variables.foldl (Numbers.addBits s) { wanted := [] }
    let sums := s.representatives.map fun place => (numbers.table.term s (1, .declared place)).getD default
    readShown world numbers.names suffix count fun header line =>
      let bits := valuesOfLine numbers.names header line
      sums.map (·.value (bits[·]? == some 1))

end Putlog.Flat
