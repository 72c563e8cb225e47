import Std.Data.HashMap

/-! Gives each word of a proof a number, in the order in which they first appear. A rule's name is a word like any
other, so a variable may have the same name. -/
namespace Putlog

structure Names where
  /-- Words of up to seven bytes, as the number that those make. -/
  short : Std.HashMap Nat Nat := {}
  long : Std.HashMap ByteArray Nat := {}
  count : Nat := 0
  deriving Inhabited

/-- The odd factor spreads names such as x1 and x2 over a table, and keeps them distinct. -/
partial def packBytes (bytes : ByteArray) (first stop : USize) (packed : UInt64) : Nat :=
  if first < stop then packBytes bytes (first + 1) stop (packed <<< 8 ||| (bytes.get! first.toNat).toUInt64)
  else (packed * 0x9E3779B97F4A7C15 &&& 0xFFFFFFFFFFFFFF).toNat

namespace Names

/-- `count`, if the word is new. -/
@[inline] def find (names : Names) (bytes : ByteArray) (first stop : USize) : Nat :=
  if stop - first ≤ 7 then names.short.getD (packBytes bytes first stop 0) names.count
  else names.long.getD (bytes.extract first.toNat stop.toNat) names.count

def addNew (bytes : ByteArray) (first stop : USize) : Names → Names
  | ⟨short, long, count⟩ =>
    if stop - first ≤ 7 then ⟨short.insert (packBytes bytes first stop 0) count, long, count + 1⟩
    else ⟨short, long.insert (bytes.extract first.toNat stop.toNat) count, count + 1⟩

def numberOf (names : Names) (name : String) : Nat := names.find name.toUTF8 0 name.utf8ByteSize.toUSize

def add (names : Names) (name : String) : Names :=
  if names.numberOf name < names.count then names else names.addNew name.toUTF8 0 name.utf8ByteSize.toUSize

/-- For each number here, that of the same word in `other`. -/
def numbersIn (names other : Names) : Array Nat :=
  let numbers := Array.replicate names.count other.count
  let numbers := names.short.fold (fun numbers key v => numbers.set! v (other.short.getD key other.count)) numbers
  names.long.fold (fun numbers key v => numbers.set! v (other.long.getD key other.count)) numbers

end Names

def keywords : List String :=
  [";", ":", "~", "+", "*", "d", "s", ">=", "->", "#1", "#2", "rup", "pol", "pbc", "red", "dom",
  "del", "delc", "id", "range", "core", "obju", "sol", "soli", "subproof", "proofgoal", "qed", "def_order", "def",
  "load_order", "output", "conclusion", "end", "pseudo-Boolean"]

def Names.ofKeywords : Names := keywords.foldl Names.add {}

end Putlog
