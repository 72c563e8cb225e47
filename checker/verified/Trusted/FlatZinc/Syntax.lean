/-! Reads expressions, in FlatZinc's text and in JSON. A `Parser` moves through the bytes, and may fail with a cause. -/
namespace Putlog.Flat

abbrev Parser := ReaderT ByteArray (EStateM String Nat)

/-- Past the end is a zero. -/
@[inline] def peek (ahead := 0) : Parser Char := do return Char.ofUInt8 ((← read)[(← get) + ahead]?.getD 0)

@[specialize] partial def skipWhile (wanted : Char → Bool) : Parser Unit := do
  if (← peek) ≠ '\x00' ∧ wanted (← peek) then modify (· + 1); skipWhile wanted

partial def skipBlanks : Parser Unit := do
  skipWhile (·.isWhitespace)
  if (← peek) = '%' then skipWhile (· ∉ ['\n', '\r']); skipBlanks
  else if (← peek) = '/' ∧ (← peek 1) = '*' then
    modify (· + 2)
    while (← peek) ≠ '*' ∨ (← peek 1) ≠ '/' do if (← peek) = '\x00' then throw "expected '*/'" else modify (· + 1)
    modify (· + 2); skipBlanks

def accept (symbol : Char) : Parser Bool := do
  if (← peek) = symbol then modify (· + 1); skipBlanks; return true else return false

def expect (symbol : Char) : Parser Unit := do unless ← accept symbol do throw s!"expected '{symbol}'"

def textSince (start : Nat) : Parser String := do
  (String.fromUTF8? ((← read).extract start (← get))).getDM (throw "expected UTF-8")

def readWord : Parser String := do
  let start ← get
  skipWhile fun c => c.isAlphanum ∨ c = '_'
  if (← get) = start then throw "expected a name or an integer"
  textSince start <* skipBlanks

def readString : Parser String := do
  let start ← modifyGet fun place => (place + 1, place + 1)
  repeat do skipWhile (· ∉ ['"', '\\', '\n']); if (← peek) = '\\' then modify (· + 2) else break
  textSince start <* expect '"'

def digitsIn (base : Nat) (word : String) : Option Nat :=
  (word.toLower.toList.drop 2).foldlM (init := 0) fun sum digit =>
    (("0123456789abcdef".toList.take base).idxOf? digit).map (sum * base + ·)

/-- `none` is infinity, which must have this sign. -/
def readNumber (signOfInfinity : Int) : Parser (Option Int) := do
  let sign : Int ← if ← accept '-' then pure (-1) else discard (accept '+'); pure 1
  let word ← readWord
  if word = "infinity" ∧ sign = signOfInfinity then return none
  let some size := if word.startsWith "0x" then digitsIn 16 word else if word.startsWith "0o" then digitsIn 8 word
    else word.toNat? | throw "expected an integer"
  return some (sign * size)

inductive Syntax where
  | integer (value : Int)
  | range (first last : Option Int)
  | name (text : String)
  | call (name : String) (arguments : List Syntax)
  | access (name : String) (index : Int)
  | array (items : List Syntax)
  | set (items : List Syntax)
  | object (members : List (String × Syntax))
  /-- A string or a float, such as an annotation may have. -/
  | other
  deriving Inhabited

@[specialize] partial def readList (readItem : Parser α) (closer : Char) (done : List α := []) : Parser (List α) := do
  if ← accept closer then return done.reverse
  let item ← readItem
  if (← peek) ≠ closer then expect ','
  readList readItem closer (item :: done)

partial def readSyntax : Parser Syntax := do
  if ← accept '[' then return .array (← readList readSyntax ']')
  if ← accept '{' then return .set (← readList readSyntax '}')
  if (← peek) = '"' then discard readString; return .other
  if (← peek).isDigit ∨ (← peek) = '-' ∨ (← peek) = '+' then
    let first ← readNumber (-1)
    unless ← accept '.' do return first.elim .other .integer
    if ← accept '.' then return .range first (← readNumber 1)
    skipWhile (fun c => c.isAlphanum ∨ c ∈ ['.', '+', '-']); skipBlanks; return .other
  let word ← readWord
  if ← accept '(' then return .call word (← readList readSyntax ')')
  if word = "array" then return .name word
  if ← accept '[' then return (← readNumber 0 <* expect ']').elim .other (.access word)
  return .name word

/-- A string is a name. A member that is null is left out. -/
partial def readJson : Parser Syntax := do
  if ← accept '[' then return .array (← readList readJson ']')
  if (← peek) = '"' then return .name (← readString)
  unless ← accept '{' do return ← readSyntax
  let members ← List.flatten <$> readList (closer := '}') do
    let key ← if (← peek) = '"' then readString <* expect ':' else throw "expected a key"
    if (← peek) = 'n' then discard readWord; return [] else return [(key, ← readJson)]
  return .object members

end Putlog.Flat
