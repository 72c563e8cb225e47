import Std.Data.HashSet
import Trusted.ReadOpb

/-! Reads DIMACS CNF and WCNF, and tells those from OPB. -/
namespace Putlog

/-- The first of each. -/
def withoutRepeats [BEq α] [Hashable α] (items : List α) : List α :=
  let add := fun (seen, kept) item => if item ∈ seen then (seen, kept) else (seen.insert item, item :: kept)
  (items.foldl add (({} : Std.HashSet α), [])).2.reverse

/-- A word that starts with `c` starts a comment. -/
def wordsOf (line : List Char) : List String :=
  let words := (line.splitOnP fun c => c = ' ' ∨ c = '\t').filter (!·.isEmpty)
  (if words.head? = some ['p'] then words else words.takeWhile (·.head? ≠ some 'c')).map .ofList

/-- Clauses may run over several lines, so one may be half read. -/
structure Clauses where
  model : Model := { goal := .minimise }
  hardFrom : Option Int := none
  /-- Of the open clause in a weighted file: `some none` if it is hard. -/
  penalty : Option (Option Int) := none
  literals : List Literal := []

def Clauses.addWord (c : Clauses) (word : String) : Option Clauses := do
  if c.model.goal ≠ .satisfy ∧ c.penalty = none then
    if word = "h" then return { c with penalty := some none }
    let weight : Int ← word.toNat?
    return { c with penalty := some (if c.hardFrom.any (· ≤ weight) then none else some weight) }
  let number ← word.toInt?
  if number ≠ 0 then return { c with literals := ⟨s!"x{number.natAbs}", number > 0⟩ :: c.literals }
  let clause := ⟨(withoutRepeats c.literals.reverse).map (⟨1, [·]⟩), .atLeast, 1⟩
  let item := match c.penalty with | some (some penalty) => .soft penalty clause | _ => .hard clause
  return { c with model.items := item :: c.model.items, penalty := none, literals := [] }

def Clauses.addLine (c : Clauses) (line : List Char) : Option Clauses :=
  match wordsOf line with
  | "p" :: kind :: count :: _ :: rest => do
    let count ← count.toNat?
    guard (c.model.items.isEmpty ∧ c.literals = [] ∧ count ≤ 100000000)
    let variables := (List.range count).map (s!"x{· + 1}")
    match kind, rest.takeWhile (!·.startsWith "c") with
    | "cnf", [] => some { model := { variables } }
    | "wcnf", [] => some { model := { variables, goal := .minimise } }
    | "wcnf", [top] => some { model := { variables, goal := .minimise }, hardFrom := some (← top.toNat?) }
    | _, _ => none
  | words => words.foldlM Clauses.addWord c

/-- Passes each line to `add`, until one that starts with `%`. A failure is the line's number. -/
def foldLines (bytes : ByteArray) (start : α) (add : α → List Char → Option α) : Except Nat α := do
  let mut (result, line, number) := (start, [], 1)
  for byte in (if bytes.extract 0 3 == ⟨#[0xEF, 0xBB, 0xBF]⟩ then bytes.extract 3 bytes.size else bytes).push 10 do
    if line = [] ∧ byte = '%'.toUInt8 then break
    if byte ≠ 10 ∧ byte ≠ 13 then line := Char.ofUInt8 byte :: line; continue
    let some next := add result line.reverse | throw number
    (result, line, number) := (next, [], if byte = 10 then number + 1 else number)
  return result

def Item.terms : Item → List Term
  | .hard constraint | .soft _ constraint => constraint.terms
  | .objective terms => terms

/-- No file is both OPB and clauses, but for one without any item. If it is neither, the later fault counts. -/
def readModel (bytes : ByteArray) : Except Nat Model := do
  let model ← match foldLines bytes {} addOpbLine with
    | .ok model => pure model
    | .error inOpb =>
      let clauses ← (foldLines bytes {} Clauses.addLine).mapError (max inOpb)
      if clauses.penalty = none ∧ clauses.literals = [] then pure clauses.model else throw (bytes.toList.count 10)
  let items := model.items.reverse
  let mentioned := items.flatMap fun item => item.terms.flatMap fun term => term.factors.map (·.name)
  return { model with items, variables := withoutRepeats (model.variables ++ mentioned) }

end Putlog
