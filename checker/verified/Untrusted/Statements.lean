import Untrusted.Arguments

/-! Turns the text of a proof into steps, one block at a time. -/
namespace Putlog

/-- A rule whose subproof is being read. -/
inductive OpenRule where
  | none
  | contradiction (claim : Row)
  | redundance (claim : Row) (witness : Witness)
  | dominance (claim : Row) (witness : Witness)
  | deletion (id : Nat)
  /-- The checker makes its own order from the weights, so the rest of a definition is passed over. -/
  | order
  deriving Inhabited

/-- What only subproofs and the rules of presolve need. -/
structure Pending where
  rule : OpenRule := .none
  obligation : Option Obligation := none
  /-- The latest first. -/
  inferences : List Inference := []
  subproofs : Subproofs := {}
  weights : List Nat := []
  rank : Terms := .nil
  breakings : List Breaking := []
  deriving Inhabited

structure Parser where
  scope : Scope
  /-- The cost of the solution that the proof logs, and of which `soli` asks for less. -/
  bestCost : Int
  pending : Pending := {}
  steps : Array Step := #[]
  /-- Of the conclusion, once it has been read. -/
  evidence : Option Nat := none
  fault : Option String := none
  deriving Inhabited

namespace Parser

@[inline] def emit (p : Parser) (step : Step) (ids := 1) : Parser :=
  { p with steps := p.steps.push step, scope.next := p.scope.next + ids }

/-- The negated claim takes a number. -/
def openSubproof (p : Parser) (rule : OpenRule) (ownFrom : Nat := 1) : Parser :=
  let next := p.scope.next
  { p with pending.rule := rule, scope := ⟨next + 1, next, next + ownFrom⟩ }

def closeSubproof (p : Parser) : Parser :=
  let { rule, obligation, inferences, subproofs, .. } := p.pending
  let id := p.scope.next
  let p := { p with pending.inferences := [], pending.obligation := none, pending.subproofs := {} }
  if let some obligation := obligation then
      { p with pending.subproofs := subproofs.insert obligation inferences.reverse } else
  let p := { p with pending.rule := .none, scope := { next := id } }
  match rule with
  | .contradiction claim => p.emit (.byContradiction id claim inferences.reverse)
  | .redundance claim witness => p.emit (.redundant id claim witness subproofs)
  | .dominance claim witness => { p with pending.breakings := ⟨id, claim, witness⟩ :: p.pending.breakings, scope.next :=
    id + 1 }
  | .deletion row => p.emit (.deleteFromCore row {} {(.claim, inferences.reverse)}) 0
  | _ => { p with fault := "`qed` closes nothing" }

/-- Two `red` that set one variable to 0 and then to 1 are one definition. -/
def redundance (p : Parser) (tokens : Tokens) (place stop : Nat) : Parser × Nat :=
  let sign := tokens.termsEnd (place + 1)
  let claim := tokens.row (place + 1) sign
  let nextSign := tokens.termsEnd (stop + 2)
  if tokens.at' stop = word% "subproof" then (p.openSubproof (.redundance claim (tokens.witness (sign + 3))), stop + 1)
  else if stop = sign + 6 ∧ tokens.at' (sign + 5) = 0 ∧ tokens.at' (stop + 1) = word% "red" ∧
      tokens.at' (nextSign + 3) = tokens.at' (sign + 3) ∧ tokens.at' (nextSign + 5) = 4 ∧
      tokens.at' (nextSign + 6) = word% ";" then
    (p.emit (.define p.scope.next claim (tokens.row (stop + 2) nextSign) (tokens.content (sign + 3) / 2)) 2,
        nextSign + 7)
  else (p.emit (.redundant p.scope.next claim (tokens.witness (sign + 3)) {}), stop + 1)

def loadOrder (p : Parser) (tokens : Tokens) (place stop : Nat) : Parser :=
  let digits := p.pending.weights.zipIdx.map fun (weight, i) => Linear.ofLiteral weight (tokens.content (place + 2 + i))
  if stop > place + 1 then { p with pending := { rank := (Linear.sum digits).terms } }
  else { p with pending := {} }.emit (.breakSymmetries p.pending.rank p.pending.breakings.reverse) 0

/-- Any statement but `pol`, `rup`, `red` and `proofgoal`. -/
def other (p : Parser) (tokens : Tokens) (place stop : Nat) : Parser :=
  let rule := tokens.at' place
  let next := p.scope.next
  let sign := tokens.termsEnd (place + 1)
  if rule = word% "pbc" then p.openSubproof (.contradiction (tokens.row (place + 1) sign))
  else if rule = word% "qed" then p.closeSubproof
  else if rule = word% "del" ∧ tokens.at' (place + 1) = word% "range" then
    let first := tokens.id next (place + 2)
    p.emit (.deleteRange first (tokens.id next (place + 3) - first)) 0
  else if rule = word% "del" then p.emit (.delete (tokens.ids next (place + 2))) 0
  else if rule = word% "core" then p.emit (.keep (tokens.ids next (place + 2))) 0
  else if rule = word% "delc" ∧ tokens.at' stop = word% "subproof" then
      p.openSubproof (.deletion (tokens.id next (place + 1))) 0
  else if rule = word% "delc" then p.emit
      (.deleteFromCore (tokens.id next (place + 1)) (tokens.witness (place + 3)) {}) 0
  else if rule = word% "obju" then p.emit (.changeObjective (tokens.linear (place + 2) stop)) 0
  else if rule = word% "dom" then p.openSubproof (.dominance (tokens.row (place + 1) sign) (tokens.witness (sign + 3)))
  else if rule = word% "soli" then p.emit (.improve next p.bestCost)
  else if rule = word% "def_order" then { p with pending.rule := .order }
  else if rule = word% "load_order" then p.loadOrder tokens place stop
  else if rule = word% "pseudo-Boolean" then
    if tokens.content (stop - 1) + 1 = next then p
    else { p with fault := s!"this is not a proof about the model's formula, which has {next - 1} rows" }
  else if rule = word% "conclusion" then
    let colon := tokens.find (word% ":") place
    { p with evidence := some (if colon < stop then tokens.id next (colon + 1) else next - 1) }
  else if rule = word% "sol" ∨ rule = word% "output" ∨ rule = word% "end" then p
  else { p with fault := s!"expected a rule that putlog writes, before the line with the number {next}" }

/-- A statement ends at a semicolon, or where a subproof begins. -/
partial def statementEnd (tokens : Tokens) (place : Nat) : Nat :=
  let stop := tokens.find (word% "subproof") place
  if tokens.at' stop = word% ";" ∨ tokens.at' (stop - 1) = word% ":" ∧ tokens.at' (stop + 1) ≠ word% "->" then stop
  else statementEnd tokens (stop + 1)

partial def readFrom (p : Parser) (tokens : Tokens) (place : Nat) : Parser :=
  if tokens.size ≤ place ∨ p.fault.isSome then p else
  let rule := tokens.at' place
  let stop := statementEnd tokens place
  if p.pending.rule matches .order ∧ rule ≠ word% "load_order" then
    if rule ≠ word% "def" then p.readFrom tokens (stop + 1) else
    let weights := (List.range ((stop - place - 3) / 4)).map fun i => tokens.content (place + 1 + 4 * i)
    { p with pending.weights := weights }.readFrom tokens (stop + 1)
  else if rule = word% "rup" ∨ rule = word% "pol" then
    let inference := tokens.inference p.scope place stop
    if p.scope.firstOwn = 0 then (p.emit (.infer p.scope.next inference)).readFrom tokens (stop + 1)
    else { p with pending.inferences := inference :: p.pending.inferences, scope.next :=
      p.scope.next + 1 }.readFrom tokens (stop + 1)
  else if rule = word% "red" then
    let (p, place) := p.redundance tokens place stop
    p.readFrom tokens place
  else if rule = word% "proofgoal" then
    let goal := tokens.at' (place + 1)
    let obligation := if goal = word% "#1" then .claim else if goal = word% "#2" then .objective
      else Obligation.row (tokens.id p.scope.next (place + 1))
    { p with pending.obligation := obligation, scope.firstOwn := p.scope.next, scope.next :=
      p.scope.next + 1 }.readFrom tokens (place + 2)
  else (p.other tokens place stop).readFrom tokens (stop + 1)

end Parser

/-- A parser with the text that it has not read yet, which ends within a statement. -/
structure StepReader where
  parser : Parser
  names : Names
  rest : ByteArray := .empty

/-- After the last statement that ends at `least` or later, or else zero. The first half of a definition waits for the
second. -/
def wholeStatementsEnd (bytes : ByteArray) (least : Nat) : Nat → Nat
  | 0 => 0
  | place + 1 =>
    if place < least then 0
    else if bytes.get! place = 10 ∧ bytes.get! (place - 1) = ';'.toUInt8 ∧
        bytes.extract (place - 5) place != "-> 0;".toUTF8 then place + 1
    else wholeStatementsEnd bytes least place

/-- An empty block ends the file. -/
def StepReader.feed (block : ByteArray) : StepReader → Array Step × StepReader
  | ⟨parser, names, rest⟩ =>
    let old := rest.size
    let bytes := rest ++ block
    let stop := if block.isEmpty then bytes.size else wholeStatementsEnd bytes old bytes.size
    if stop = 0 then (#[], ⟨parser, names, bytes⟩) else
    let (tokens, names) := tokenise bytes 0 stop.toUSize names (.emptyWithCapacity (stop / 3))
    let parser := parser.readFrom tokens 0
    (parser.steps, ⟨{ parser with steps := #[] }, names, bytes.extract stop bytes.size⟩)

/-- For a message. -/
def Step.inWords : Step → String
  | .infer id (.propagation ..) => s!"line {id} is not implied by reverse unit propagation"
  | .infer id _ | .byContradiction id .. => s!"the subproof of line {id} ends in no contradiction"
  | .define id .. | .redundant id .. => s!"line {id} is not shown to be redundant"
  | .breakSymmetries .. => "a row is not shown by dominance"
  | .improve id _ => s!"line {id} asks for a better solution than the claim allows"
  | .changeObjective _ => "a change of the objective is not shown to keep its value"
  | .deleteFromCore id .. => s!"line {id} is not shown to be redundant when it is deleted"
  | _ => "a deletion fails"

end Putlog
