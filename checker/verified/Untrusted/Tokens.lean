import Untrusted.Names

/-! A block of a proof as an array of numbers. A token is four times its content, plus 0 for a number, 1 for a negative
one, and 2 for a word, whose content is its literal. -/
namespace Putlog

abbrev Tokens := Array Nat

/-- The token of a keyword, worked out while this is compiled. -/
macro "word%" keyword:str : term =>
  if keyword.getString ∈ keywords then pure (Lean.quote (8 * keywords.idxOf keyword.getString + 2))
  else Lean.Macro.throwError "this is not among the keywords"

namespace Tokens

/-- Past the end, a statement is over. -/
@[inline] def at' (tokens : Tokens) (place : Nat) : Nat := tokens.getD place (word% ";")
@[inline] def isNumber (tokens : Tokens) (place : Nat) : Bool := tokens.at' place % 4 < 2
@[inline] def isNegative (tokens : Tokens) (place : Nat) : Bool := tokens.at' place % 4 = 1
/-- A number's magnitude, or a word's literal. -/
@[inline] def content (tokens : Tokens) (place : Nat) : Nat := tokens.at' place / 4

def integer (tokens : Tokens) (place : Nat) : Int :=
  if tokens.isNegative place then -(tokens.content place : Int) else tokens.content place

/-- The place of the wanted token, or else of the statement's end. -/
partial def find (tokens : Tokens) (wanted place : Nat) : Nat :=
  if tokens.at' place = wanted ∨ tokens.at' place = word% ";" then place else tokens.find wanted (place + 1)

end Tokens

@[inline] def byteAt (bytes : ByteArray) (place : USize) : UInt8 :=
  if h : place.toNat < bytes.size then bytes.uget place h else 10

@[inline] def isDigit (byte : UInt8) : Bool := byte - 48 ≤ 9

partial def wordEnd (bytes : ByteArray) (place : USize) : USize :=
  let byte := byteAt bytes place
  if byte ≤ 32 ∨ byte = ';'.toUInt8 then place else wordEnd bytes (place + 1)

partial def lineEnd (bytes : ByteArray) (place : USize) : USize :=
  if byteAt bytes place = 10 then place else lineEnd bytes (place + 1)

partial def smallNumber (bytes : ByteArray) (first stop : USize) (value : UInt64) : UInt64 :=
  if first < stop then smallNumber bytes (first + 1) stop (10 * value + (byteAt bytes first - 48).toUInt64) else value

partial def largeNumber (bytes : ByteArray) (first stop : USize) : Nat :=
  if stop - first ≤ 18 then (smallNumber bytes first stop 0).toNat else
  let middle := first + (stop - first) / 2
  largeNumber bytes first middle * 10 ^ (stop - middle).toNat + largeNumber bytes middle stop

@[inline] def numberToken (bytes : ByteArray) (first stop : USize) (tag : UInt64) : Nat :=
  if stop - first ≤ 18 then (4 * smallNumber bytes first stop 0 + tag).toNat
  else 4 * largeNumber bytes first stop + tag.toNat

/-- The commonest words, which need no lookup. Zero for any other. -/
@[inline] def oneByteToken (byte : UInt8) : Nat :=
  if byte = '+'.toUInt8 then word% "+" else if byte = 's'.toUInt8 then word% "s" else if byte = ':'.toUInt8 then word%
  ":"
  else if byte = '*'.toUInt8 then word% "*" else if byte = '~'.toUInt8 then word% "~" else 0

partial def tokenise (bytes : ByteArray) (place stop : USize) (names : Names) (tokens : Tokens) : Tokens × Names :=
  if place ≥ stop then (tokens, names) else
  let byte := byteAt bytes place
  if byte ≤ 32 then tokenise bytes (place + 1) stop names tokens
  else if byte = ';'.toUInt8 then tokenise bytes (place + 1) stop names (tokens.push (word% ";"))
  else if byte = '%'.toUInt8 then tokenise bytes (lineEnd bytes place) stop names tokens
  else
    let after := wordEnd bytes (place + 1)
    if isDigit byte then tokenise bytes after stop names (tokens.push (numberToken bytes place after 0))
    else if byte = '-'.toUInt8 ∧ isDigit (byteAt bytes (place + 1)) then
      tokenise bytes after stop names (tokens.push (numberToken bytes (place + 1) after 1))
    else if after = place + 1 ∧ oneByteToken byte ≠ 0 then
        tokenise bytes after stop names (tokens.push (oneByteToken byte))
    else
      let isNegated := byte = '~'.toUInt8
      let first := if isNegated then place + 1 else place
      let number := names.find bytes first after
      let tokens := tokens.push (8 * number + if isNegated then 6 else 2)
      tokenise bytes after stop (if number = names.count then names.addNew bytes first after else names) tokens

end Putlog
