import Std.Data.HashMap
import Trusted.FlatZinc.Claim
import Trusted.FlatZinc.Predicates

/-! Reads FlatZinc's text. A `Parser` moves through the bytes, and may fail with a cause. -/
namespace Putlog.Flat

abbrev Parser := ReaderT ByteArray (EStateM String Nat)

/-- Past the end is a zero. -/
@[inline] def peek (ahead := 0) : Parser Char := do return Char.ofUInt8 ((← read)[(← get) + ahead]?.getD 0)

@[specialize] partial def skipWhile (wanted : Char → Bool) : Parser Unit := do
  if (← peek) ≠ '\x00' ∧ wanted (← peek) then modify (· + 1); skipWhile wanted

partial def skipBlanks : Parser Unit := do
  skipWhile (·.isWhitespace)
  if (← peek) = '%' then skipWhile (· ∉ ['\n', '\r']); skipBlanks

def accept (symbol : Char) : Parser Bool := do
  if (← peek) = symbol then modify (· + 1); skipBlanks; return true else return false

def expect (symbol : Char) : Parser Unit := do unless ← accept symbol do throw s!"expected '{symbol}'"

def readWord : Parser String := do
  let start ← get
  skipWhile fun c => c.isAlphanum ∨ c = '_'
  let word := String.fromUTF8! ((← read).extract start (← get))
  if word.isEmpty then throw "expected a name or an integer"
  skipBlanks; return word

def readInteger : Parser Int := do
  let isNegative ← accept '-'
  let some number := (← readWord).toNat? | throw "expected an integer in decimal"
  return if isNegative then -(number : Int) else number

inductive Syntax where
  | integer (value : Int)
  | range (first last : Int)
  | name (text : String)
  | call (name : String) (arguments : List Syntax)
  | access (name : String) (index : Int)
  | array (items : List Syntax)
  | set (items : List Syntax)
  /-- A string or a float, such as an annotation may have. -/
  | other
  deriving Inhabited

mutual
partial def readList (closer : Char) (done : List Syntax := []) : Parser (List Syntax) := do
  if ← accept closer then return done.reverse
  let item ← readSyntax
  if (← peek) ≠ closer then expect ','
  readList closer (item :: done)

partial def readSyntax : Parser Syntax := do
  if ← accept '[' then return .array (← readList ']')
  if ← accept '{' then return .set (← readList '}')
  if (← peek) = '"' then
    modify (· + 1)
    repeat do skipWhile (· ∉ ['"', '\\', '\n']); if (← peek) = '\\' then modify (· + 2) else break
    expect '"'; return .other
  if (← peek).isDigit ∨ (← peek) = '-' then
    let first ← readInteger
    unless ← accept '.' do return .integer first
    if ← accept '.' then return .range first (← readInteger)
    skipWhile (fun c => c.isAlphanum ∨ c ∈ ['.', '+', '-']); skipBlanks; return .other
  let word ← readWord
  if ← accept '(' then return .call word (← readList ')')
  if word = "array" then return .name word
  if ← accept '[' then let index ← readInteger; expect ']'; return .access word index
  return .name word
end

/-- Their names. -/
partial def readAnnotations : Parser (List String) := do
  unless ← accept ':' do return []
  expect ':'
  let name := match ← readSyntax with | .name name | .call name _ => name | _ => ""
  return name :: (← readAnnotations)

/-- The model so far has the latest of each list first. -/
structure Reading where
  model : Model := {}
  names : Std.HashMap String Argument := {("false", .one (.constant 0)), ("true", .one (.constant 1))}

def setOf : Syntax → Option IntSet
  | .range first last => some [(first, last)]
  | .set items => items.mapM fun | .integer value => some (value, value) | _ => none
  | _ => none

def operandOf (names : Std.HashMap String Argument) : Syntax → Option Operand
  | .integer value => some (.constant value)
  | .name name => if let some (.one x) := names[name]? then some x else none
  | .access name index => if let some (.many xs) := names[name]? then itemAt xs 1 index else none
  | _ => none

def argumentOf (names : Std.HashMap String Argument) : Syntax → Argument
  | .name name => names.getD name .other
  | .array items => ((items.mapM (operandOf names)).map .many).getD .other
  | item => ((operandOf names item).map Argument.one <|> (setOf item).map Argument.set).getD .other

/-- `words` is its type, such as `var`, `1..9`. The last of them is the domain of a variable or of an array's items. -/
def readDeclaration (reading : Reading) (words : List Syntax) : Parser Reading := do
  let { model, names } := reading
  let name ← readWord
  let annotations ← readAnnotations
  let value ← if ← accept '=' then pure (some (argumentOf names (← readSyntax))) else pure none
  if name ∈ names then throw s!"{name} is declared twice"
  let (meaning, xs, equations, model) ← match words, value with
    | [.name "var", _], none | [.name "var", _], some (.one _) =>
      let x := Operand.var model.variables.size
      pure (Argument.one x, [x], if let some (.one y) := value then [Condition.equal y x] else [],
        { model with variables := model.variables.push name
                     booleans := model.booleans.push (words matches [_, .name "bool"]) })
    | .name "array" :: _, some (.many xs) => pure (.many xs, xs, [], model)
    | [_], some (.one (.constant value)) => pure (.one (.constant value), [], [], model)
    | .name "set" :: _, some (.set set) => pure (.set set, [], [], model)
    | _, _ => throw "this kind of declaration is not covered"
  let domains ← match words.getLast?, words.getLast? >>= setOf with
    | _, some set => pure (xs.map (Condition.member · set))
    | some (.name "bool"), _ => pure (xs.map (Condition.member · [(0, 1)]))
    | some (.name "int"), _ => pure []
    | _, _ => throw "this type is not covered"
  let outputs := if "output_var" ∈ annotations ∨ "output_array" ∈ annotations then (name, xs) :: model.outputs
    else model.outputs
  return ⟨{ model with outputs, declarations := equations ++ domains ++ model.declarations }, names.insert name meaning⟩

def readSolve (reading : Reading) : Parser Model := do
  let _ ← readAnnotations
  let some goal := [("satisfy", Goal.satisfy), ("minimize", .minimise), ("maximize", .maximise)].lookup (← readWord)
    | throw "expected satisfy, minimize or maximize"
  let some objective ← if goal = .satisfy then pure (some (.constant 0)) else operandOf reading.names <$> readSyntax
    | throw "expected an objective"
  expect ';'
  if (← get) < (← read).size then throw "expected nothing after the solve item"
  let { variables, booleans, declarations, calls, outputs, .. } := reading.model
  return { variables, booleans, goal, objective
           declarations := declarations.reverse, calls := calls.reverse, outputs := outputs.reverse }

partial def readItems (reading : Reading) : Parser Model := do
  let first ← readSyntax
  if first matches .name "solve" then return ← readSolve reading
  let reading ← match first with
    | .name "predicate" => do skipWhile (· ∉ [';', '%', '/']); pure reading
    | .name "constraint" =>
      let .call predicate items ← readSyntax | throw "expected a call of a predicate"
      let some constraint := constraintOf predicate (items.map (argumentOf reading.names))
        | throw s!"{predicate}, with these arguments, is not covered"
      pure { reading with model.calls := ⟨constraint, usualName predicate, ← readAnnotations⟩ :: reading.model.calls }
    | _ =>
      let mut words := [first]
      while !(← accept ':') do words := words ++ [← readSyntax]
      readDeclaration reading words
  expect ';'
  readItems reading

/-- A failure is the line's number, and the cause. -/
def readModel (bytes : ByteArray) : Except (Nat × String) Model :=
  match (do skipBlanks; readItems {} : Parser Model) bytes 0 with
  | .ok model _ => .ok model
  | .error cause place => .error ((bytes.extract 0 place).toList.count 10 + 1,
      if cause.startsWith "expected" then cause ++ "; other forms of FlatZinc are not covered" else cause)

end Putlog.Flat
