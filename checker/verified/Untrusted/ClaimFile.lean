import Trusted.Claim

/-! Reads BASE.claim: what is claimed, and how the certificate is laid out. -/
namespace Putlog

variable {m : Type → Type} [Monad m] (world : World m)

def readWhole (suffix : String) : m ByteArray := do
  let next ← world.openFile suffix
  let mut bytes := ByteArray.empty
  for _ in [0:2 ^ 62] do
    let block ← next
    if block.isEmpty then break
    bytes := bytes ++ block
  return bytes

/-- Lines of a key, a blank and a value. -/
abbrev Fields := List (String × String)

def readFields (suffix : String) : m Fields := do
  let some text := String.fromUTF8? (← readWhole world suffix) | world.fail (.badInput s!"{suffix}: this is not text")
  return (text.splitOn "\n").map fun line => let words := line.splitOn " "; (words.headD "", " ".intercalate words.tail)

def Fields.all (fields : Fields) (key : String) : List String := (fields.filter (·.1 = key)).map (·.2)
def Fields.count (fields : Fields) (key : String) : Option Nat := fields.lookup key >>= (·.toNat?)
def Fields.integer (fields : Fields) (key : String) : Option Int := fields.lookup key >>= (·.toInt?)

/-- Of a value such as `1-4 7`: the first and the last number of each run. -/
def Fields.runs (fields : Fields) (key : String) : List (Int × Int) :=
  (((fields.lookup key).getD "").splitOn " ").filterMap fun run =>
    let ends := (run.splitOn "-").filterMap (·.toInt?)
    return (← ends.head?, ← ends.getLast?)

/-- For each of the numbers from 1 to `count`, whether some run has it. -/
def marks (runs : List (Int × Int)) (count : Nat) : Array Bool := Id.run do
  let mut marks := Array.replicate count false
  for (first, last) in runs do
    for place in [first.toNat - 1:min last.toNat count] do marks := marks.set! place true
  return marks

def givenOf (text : String) : Option Given := do
  let symbol :: value :: words := text.splitOn " " | none
  let relation ← [(">=", Relation.atLeast), ("<=", .atMost), ("==", .equal), ("!=", .equal)].lookup symbol
  return ⟨if words = ["$objective"] then none else " ".intercalate words, relation, ← value.toInt?, symbol = "!="⟩

def claimOf (fields : Fields) (model : Model) : Option Claim := do
  let givens ← (fields.all "given").mapM givenOf
  let status ← fields.lookup "status"
  guard ((status = "excluded") = !givens.isEmpty)
  match status with
  | "unsat" => return .noSolution
  | "excluded" => return .excluded givens
  | "sat" | "all_solutions" =>
    guard (model.goal = .satisfy)
    return .solutions (← fields.count "solutions") (status = "all_solutions")
        ((fields.count "counted").map fun _ => fields.all "name")
  | "optimal" | "bounds" =>
    guard (status = "bounds" ∨ fields.integer "objective" = fields.integer "bound")
    return .bounds (fields.integer "objective") (← fields.integer "bound")
  | "reduced" => return .reduced
  | _ => none

/-- Nothing, if nothing is claimed. -/
def readClaim (model : Model) : m (Option Claim) := do
  let fields ← readFields world ".claim"
  unless fields.lookup "putlog" ∈ [some "claim 1", some "claim 2"] do
    world.fail (.badInput ".claim: this is no claim, or one in a newer format")
  if fields.lookup "status" = "unknown" then return none
  let some claim :=
    claimOf fields model | world.fail (.notCertified ".claim: this is no answer that the model can have")
  return claim

structure Layout where
  segments : Nat
  isOnDemand : Bool

def readLayout : m Layout := do
  let fields ← readFields world ".claim"
  return ⟨(fields.count "segments").getD 0, fields.lookup "rows" = "on_demand"⟩

def segmentFile (number : Nat) (suffix : String) : String :=
  s!".{String.ofList ((toString number).toList.leftpad 4 '0')}{suffix}"

end Putlog
