import Trusted.Model

/-! Reads a line of OPB or WBO. A `partial` function is one that is not shown to end. `x :: rest` is a list's first item
and the others, `none` is a failure, and `←` passes a failure on. -/
namespace Putlog

inductive Token where
  | number (value : Int)
  | name (text : String)
  | symbol (character : Char)

def numberOf (digits : List Char) : Nat := digits.foldl (fun n digit => 10 * n + (digit.toNat - '0'.toNat)) 0

def continuesName (c : Char) : Bool := c.isAlphanum || ['_', '-', '^', '[', ']', '{', '}'].contains c

/-- A star starts a comment, and `@name` is a label, which means nothing. -/
partial def tokensOf : List Char → List Token
  | [] | '*' :: _ => []
  | '@' :: rest => tokensOf (rest.dropWhile continuesName)
  | c :: rest =>
    if c = ' ' ∨ c = '\t' then tokensOf rest
    else if c.isDigit ∨ (c = '+' ∨ c = '-') ∧ rest.head?.any (·.isDigit) then
      let (digits, after) := (if c.isDigit then c :: rest else rest).span (·.isDigit)
      .number (if c = '-' then -(numberOf digits : Int) else numberOf digits) :: tokensOf after
    else if c.isAlpha ∨ c = '_' then
      let (letters, after) := (c :: rest).span continuesName
      .name (.ofList letters) :: tokensOf after
    else .symbol c :: tokensOf rest

/-- Each reader gives what it has read, and the tokens that are left. -/
def readFactors : List Token → List Literal × List Token
  | .name name :: rest => let (others, rest) := readFactors rest; (⟨name, true⟩ :: others, rest)
  | .symbol '~' :: .name name :: rest => let (others, rest) := readFactors rest; (⟨name, false⟩ :: others, rest)
  | rest => ([], rest)

partial def readTerms : List Token → List Term × List Token
  | .number weight :: rest =>
    let (factors, rest) := readFactors rest
    let (others, rest) := readTerms rest
    (⟨weight, factors⟩ :: others, rest)
  | rest => ([], rest)

def readConstraint (tokens : List Token) : Option Constraint :=
  match readTerms tokens with
  | (terms, [.symbol '>', .symbol '=', .number bound, .symbol ';']) => some ⟨terms, .atLeast, bound⟩
  | (terms, [.symbol '<', .symbol '=', .number bound, .symbol ';']) => some ⟨terms, .atMost, bound⟩
  | (terms, [.symbol '=', .number bound, .symbol ';']) => some ⟨terms, .equal, bound⟩
  | _ => none

/-- The model so far has its latest item first. -/
def addOpbLine (model : Model) (line : List Char) : Option Model :=
  match tokensOf line with
  | [] => some model
  | .name word :: .symbol ':' :: rest =>
    match model.goal, word, readTerms rest with
    | .satisfy, "min", (terms, [.symbol ';']) =>
      some { model with goal := .minimise, items := .objective terms :: model.items }
    | .satisfy, "max", (terms, [.symbol ';']) =>
      some { model with goal := .maximise, items := .objective terms :: model.items }
    | .satisfy, "soft", ([], [.symbol ';']) => some { model with goal := .minimise }
    | .satisfy, "soft", ([⟨top, []⟩], [.symbol ';']) => some { model with goal := .minimise, top := some top }
    | _, _, _ => none
  | .symbol '[' :: .number penalty :: .symbol ']' :: rest => do
    guard (model.goal = .minimise)
    some { model with items := .soft penalty (← readConstraint rest) :: model.items }
  | tokens => do some { model with items := .hard (← readConstraint tokens) :: model.items }

end Putlog
