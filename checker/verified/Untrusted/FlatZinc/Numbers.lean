import Proved.FlatZinc.Statement
import Untrusted.Names

/-! Numbers the variables and rows of a formula as `encoders/variables.cpp` does, and keeps the rows that are wanted.
Their type says that they hold, so a fault here can only misplace them. -/
namespace Putlog.Flat

structure Numbers (P : Assignment → Prop) where
  names : Names := .ofKeywords
  facts : Array Fact := .replicate keywords.length default
  index : Std.HashMap Fact Nat := {}
  lines : Nat := 0
  /-- The lines that are wanted and yet to come. -/
  wanted : IntSet
  rows : Array (Sure P) := #[]
  /-- The names of the variables that are yet to come, if those are not the short ones. -/
  readable : List String := []

def shortName (number : Nat) : String := Id.run do
  let alphabet := "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789".toUTF8
  let mut (name, rest) := (String.singleton (.ofUInt8 alphabet[number % 26]!), number / 26 + 1)
  while rest > 0 do (name, rest) := (name.push (.ofUInt8 alphabet[(rest - 1) % 62]!), (rest - 1) / 62)
  return name

/-- The least that a sum can be, whatever its bits are. -/
def Setting.least (s : Setting) (terms : Weighted Var) : Int :=
  terms.foldl (init := 0) fun sum (c, x) =>
    let domain := s.domain x
    if domain.hasTwoValues then sum + c * (if c < 0 then domain.upper else domain.lower)
    else sum + c * (domain.bits.1 + if c < 0 then ((2 ^ domain.bits.2 - 1 : Nat) : Int) else 0)

namespace Numbers

variable {P : Assignment → Prop} (s : Setting) (fits : ∀ a, P a → s.Fits a)

def table (n : Numbers P) : Table := ⟨n.facts, (n.index.getD · 0)⟩

def addFact (fact : Fact) : Numbers P → Numbers P
  | ⟨names, facts, index, lines, wanted, rows, readable⟩ =>
    let number := facts.size
    let name := (readable.head?.getD (shortName (number - keywords.length))).toUTF8
    ⟨names.addNew name 0 name.size.toUSize, facts.push fact, index.insert fact number, lines, wanted, rows,
      readable.tail⟩

def addLine (row : Unit → Sure P) : Numbers P → Numbers P
  | ⟨names, facts, index, lines, wanted, rows, readable⟩ =>
    let wanted := wanted.dropWhile fun range => range.2 ≤ (lines : Int)
    let isWanted := wanted.head?.any fun range => range.1 ≤ (lines + 1 : Int)
    ⟨names, facts, index, lines + 1, wanted, if isWanted then rows.push (row ()) else rows, readable⟩

def addBits (n : Numbers P) (x : Var) : Numbers P :=
  let domain := s.domain x
  if domain.isFixed then n
  else if domain.hasTwoValues then n.addFact (x.atLeast domain.upper).toFact
  else domain.bits.2.fold (fun place _ n => n.addFact (Var.bit domain.bits.1 place x).isTrue.toFact) n

partial def define (n : Numbers P) (atom : Atom) : Numbers P :=
  match s.canonical atom with
  | .settled _ => n
  | .unsettled ⟨fact, _⟩ =>
    if fact ∈ n.index then n else
    let n := if fact.isEquality then define (define n (fact.var.atLeast fact.value)) (fact.var.atMost fact.value) else n
    ((n.addFact fact).addLine fun _ => .definition fits ⟨fact, true⟩).addLine fun _ => .definition fits ⟨fact, false⟩

/-- A row that holds whatever the bits are takes no number. -/
def write (n : Numbers P) (row : Sure P) : Numbers P :=
  let q := row.val
  if q.conditions.any (s.canonical · = .settled false) then n else
  let (terms, bound) := s.normalised q.terms q.bound
  let least := q.indicators.foldl (init := s.least terms) fun sum (c, atom) =>
    match s.canonical atom with | .settled truth => if truth then sum + c else sum | _ => sum + min c 0
  let n := q.indicators.foldl (fun n (c, atom) => if c = 0 then n else n.define s fits atom) n
  if bound ≤ least then n else (q.conditions.foldl (define s fits) n).addLine fun _ => row

def stateDomain (n : Numbers P) (x : Var) : Numbers P :=
  let domain := s.domain x
  if domain.isFixed ∨ domain.hasTwoValues then n else
  domain.set.tail.foldl (fun n range => n.define s fits (x.atLeast range.1))
      ((Sure.bounds fits x).foldl (write s fits) n)

def addItem (n : Numbers P) : { item : Item // ∀ a, P a → item.Holds a } → Numbers P
  | ⟨.row q, holds⟩ => n.write s fits ⟨q, holds⟩
  | ⟨.declare x, _⟩ => (n.addBits s x).stateDomain s fits x
  | ⟨.reify tag q, _⟩ =>
    let flag := (q.flag tag).isTrue.toFact
    if flag ∈ n.index then n else (Sure.ofFlag tag q).foldl (write s fits) (n.addFact flag)

def addPart (n : Numbers P) : { part : Part // ∀ a, P a → part.Holds a } → Numbers P
  | ⟨.auxiliary _, _⟩ => n
  | ⟨.rows items, holds⟩ => ((items ()).attachWith _ fun item member a given => holds a given item member).foldl
      (addItem s fits) n

end Numbers

def Setting.variables (s : Setting) : List Var :=
  ((List.range s.representatives.size).filter fun place => s.representatives[place]! = place).map .declared

end Putlog.Flat
