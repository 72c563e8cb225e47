import Untrusted.ClaimFile
import Untrusted.Tokens

/-! Reads the assignments that a certificate shows: a byte for each numbered variable. -/
namespace Putlog

def valuesOfLine (names : Names) (header : Option Tokens) (line : Tokens) : ByteArray := Id.run do
  let mut values := ByteArray.mk (.replicate names.count 0)
  for place in [0:line.size] do
    let (number, isOne) : Nat × Bool := match header with
      | some header => (header.content place / 2, line.at' place ≠ 0)
      | none => (line.content place / 2, 0 < place ∧ line.at' place % 8 = 2 ∧ line.at' place ≠ word% ";")
    if isOne then values := values.set! number 1
  return values

/-- The first `count` of them, from the lines `sol` that open a proof, or from BASE.assignments. -/
def readShown {m : Type → Type} [Monad m] (world : World m) (names : Names) (suffix : String) (count : Nat)
    (valuesOf : Option Tokens → Tokens → α) : m (List α) := do
  if count = 0 then return []
  let next ← world.openFile suffix
  let isTable := suffix = ".assignments"
  let mut (shown, header, words, bytes, linesRead) := (#[], none, names, ByteArray.empty, 0)
  for _ in [0:2 ^ 62] do
    let block ← next
    let searched := bytes.size
    bytes := bytes ++ block
    let mut start : USize := 0
    for place in [searched:bytes.size] do
      if bytes.get! place ≠ 10 ∨ shown.size = count then continue
      let (line, more) := tokenise bytes start place.toUSize words #[]
      (words, start, linesRead) := (more, place.toUSize + 1, linesRead + 1)
      if isTable ∧ linesRead = 1 then header := some line
      else if isTable ∨ linesRead > 2 then shown := shown.push (valuesOf header line)
    if start > 0 then bytes := bytes.extract start.toNat bytes.size
    if block.isEmpty ∨ shown.size = count then break
  return shown.toList

end Putlog
