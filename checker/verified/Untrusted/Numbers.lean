import Proved.Programs.Encoding
import Untrusted.ClaimFile
import Untrusted.Names

/-! Numbers a model's variables and rows as putlog's C++ does, so that a proof's citations fit. -/
namespace Putlog

structure Numbers where
  names : Names
  meanings : Array Meaning
  products : Std.HashMap (List Literal) Nat := {}
  violations : Std.HashMap Nat Nat := {}
  /-- Added variables go on from the file's last `xN`. -/
  highest : Nat
  /-- For each row of the encoding, whether it repeats the definition of a product. -/
  repeats : Array Bool := #[]

namespace Numbers

def sortFactors (names : Names) (factors : List Literal) : List Literal :=
  let keyed := factors.map fun l => (2 * names.numberOf l.name + if l.isPositive then 0 else 1, l)
  ((keyed.mergeSort (·.1 ≤ ·.1)).map (·.2)).eraseReps

def numbering (numbers : Numbers) : Numbering where
  meaning v := numbers.meanings.getD v (.product [])
  ofName := numbers.names.numberOf
  sorted := sortFactors numbers.names
  ofProduct factors := numbers.products.getD factors 0
  ofViolation place := numbers.violations.getD place 0

def addVariable (numbers : Numbers) (meaning : Meaning) : Numbers :=
  let name := s!"x{numbers.highest + 1}"
  { numbers with names := numbers.names.add name, meanings := numbers.meanings.push meaning, highest :=
    numbers.highest + 1 }

def addRows (numbers : Numbers) (count : Nat) (repeats := false) : Numbers :=
  { numbers with repeats := count.fold (fun _ _ all => all.push repeats) numbers.repeats }

def addTerm (numbers : Numbers) (term : Term) : Numbers :=
  let factors := if term.factors.length < 2 then [] else sortFactors numbers.names term.factors
  if factors.length < 2 then numbers
  else if factors ∈ numbers.products then numbers.addRows (factors.length + 1) true
  else ({ numbers with products := numbers.products.insert factors numbers.names.count }.addVariable
    (.product factors)).addRows (factors.length + 1)

def addPiece (numbers : Numbers) : Piece × Nat → Numbers
  | (piece, place) =>
    let numbers := piece.terms.foldl addTerm numbers
    match piece.role with
    | .required => numbers.addRows 1
    | .cost => numbers
    | .preferred _ =>
      if ((numbers.numbering.sum piece.terms).atLeast 0).asLiteral.isSome then numbers else
      ({ numbers with violations := numbers.violations.insert place numbers.names.count }.addVariable
        (.violation piece.terms)).addRows 2

def ofModel (model : Model) : Numbers :=
  let numberIn (name : String) := if name.startsWith "x" ∧ (name.drop 1).all Char.isDigit then
      (name.drop 1).toNat?.getD 0 else 0
  let names := model.variables.foldl Names.add .ofKeywords
  let meanings := model.variables.foldl (fun meanings name => meanings.set! (names.numberOf name) (.named name))
    (.replicate names.count (.product []))
  model.pieces.zipIdx.foldl addPiece
    { names, meanings, highest := model.variables.foldl (fun n name => max n (numberIn name)) 0 }

/-- The places of the whole formula's rows, among so many of the encoding and of a claim. -/
def wholeFormula (numbers : Numbers) (count : Nat) : List Nat :=
  (List.range count).filter (!numbers.repeats.getD · false)

end Numbers

/-- Those of the places that BASE.rows names. -/
def readSelection {m : Type → Type} [Monad m] (world : World m) (places : List Nat) : m (List Nat) := do
  let isNamed := marks ((← readFields world ".rows").runs "rows") places.length
  return places.zipIdx.filterMap fun (place, row) => if isNamed[row]! then some place else none

end Putlog
