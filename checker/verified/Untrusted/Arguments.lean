import Proved.Rules.Step
import Untrusted.Tokens

/-! Reads the arguments of a proof's rules. It is lenient: whatever it makes of a damaged line is then checked. -/
namespace Putlog

/-- How a proof's numbers become citations. A subproof's own lines are numbered apart, after the negated claim. -/
structure Scope where
  /-- The number of the next line. -/
  next : Nat
  negation : Nat := 0
  /-- Zero outside a subproof. -/
  firstOwn : Nat := 0
  deriving Inhabited

namespace Tokens

@[inline] def id (tokens : Tokens) (next place : Nat) : Nat :=
  if tokens.isNegative place then next - tokens.content place else tokens.content place

@[inline] def citation (tokens : Tokens) (scope : Scope) (place : Nat) : Nat :=
  let id := tokens.id scope.next place
  if scope.firstOwn = 0 then 2 * id
  else if scope.firstOwn ≤ id then 2 * (id - scope.firstOwn) + 3 else if id = scope.negation then 1 else 2 * id

partial def ids (tokens : Tokens) (next place : Nat) (ids : List Nat := []) : List Nat :=
  if tokens.isNumber place then tokens.ids next (place + 1) (tokens.id next place :: ids) else ids

/-- The negated claim, `~`, is visited in any case. -/
partial def hints (tokens : Tokens) (scope : Scope) (place : Nat) (hints : Array Nat) : Array Nat :=
  if tokens.isNumber place then tokens.hints scope (place + 1) (hints.push (tokens.citation scope place))
  else if tokens.at' place = word% "~" then tokens.hints scope (place + 1) hints else hints

partial def termsEnd (tokens : Tokens) (place : Nat) : Nat :=
  if tokens.isNumber place then tokens.termsEnd (place + 2) else place

/-- The terms from `first` up to `stop`, whatever they are. -/
partial def linear (tokens : Tokens) (first stop : Nat) : Linear :=
  if stop ≤ first then .ofConstant 0
  else if stop ≤ first + 2 then .ofLiteral (tokens.integer first) (tokens.content (first + 1))
  else let middle := first + (stop - first) / 4 * 2; (tokens.linear first middle).add (tokens.linear middle stop)

def insertTerm (weight literal : Nat) : Terms → Terms
  | terms@(.cons c l rest) => if literal < l then .cons c l (insertTerm weight literal rest)
    else .cons weight literal terms
  | .nil => .cons weight literal .nil

def hasDistinctVariables : Terms → Bool
  | .cons _ l rest@(.cons _ k _) => l / 2 ≠ k / 2 && hasDistinctVariables rest
  | _ => true

/-- Sorts by insertion. It gives nothing if a weight is not positive. -/
partial def plainTerms (tokens : Tokens) (place stop : Nat) (terms : Terms) : Option Terms :=
  if stop ≤ place then (if hasDistinctVariables terms then some terms else none)
  else if tokens.isNegative place ∨ tokens.at' place = 0 then none
  else tokens.plainTerms (place + 2) stop (insertTerm (tokens.content place) (tokens.content (place + 1)) terms)

/-- `stop` is the place of `>=`. Most rows are short, and in normal form but for their order. -/
def row (tokens : Tokens) (first stop : Nat) : Row :=
  match if stop - first ≤ 128 ∧ ¬tokens.isNegative (stop + 1) then tokens.plainTerms first stop .nil else none with
  | some terms => ⟨terms, tokens.content (stop + 1)⟩
  | none => (tokens.linear first stop).atLeast (tokens.integer (stop + 1))

partial def cut (tokens : Tokens) (scope : Scope) (place : Nat) (top : Cut) (stack : List Cut) : Cut :=
  let token := tokens.at' place
  if tokens.isNumber place then
    if tokens.at' (place + 1) = word% "*" then tokens.cut scope (place + 2) (.multiply top (tokens.content place)) stack
    else if tokens.at' (place + 1) = word% "d" then
        tokens.cut scope (place + 2) (.divide top (tokens.content place)) stack
    else tokens.cut scope (place + 1) (.row (tokens.citation scope place)) (top :: stack)
  else if token = word% "+" then
    match stack with
    | left :: rest => tokens.cut scope (place + 1) (.add left top) rest
    | [] => top
  else if token = word% "s" then tokens.cut scope (place + 1) (.saturate top) stack
  else if token = word% ";" then top
  else tokens.cut scope (place + 1) (.literal (tokens.content place)) (top :: stack)

/-- `place` is that of `pol` or `rup`. -/
def inference (tokens : Tokens) (scope : Scope) (place stop : Nat) : Inference :=
  if tokens.at' place = word% "pol" then .cut (tokens.cut scope (place + 1) default []) else
  let sign := tokens.termsEnd (place + 1)
  .propagation (tokens.row (place + 1) sign) (tokens.hints scope (sign + 3) (.emptyWithCapacity (stop - sign)))

partial def witness (tokens : Tokens) (place : Nat) (witness : Witness := {}) : Witness :=
  if tokens.at' (place + 1) ≠ word% "->" then witness else
  let image := if tokens.isNumber (place + 2) then .constant (tokens.content (place + 2) ≠ 0)
    else .literal (tokens.content (place + 2))
  tokens.witness (place + 3) (witness.insert (tokens.content place / 2) image)

/-- The rows of a boundary. -/
partial def rows (tokens : Tokens) (place : Nat := 0) (done : Array Row := #[]) : List Row :=
  if tokens.size ≤ place then done.toList else
  let sign := tokens.termsEnd place
  tokens.rows (sign + 3) (done.push (tokens.row place sign))

end Tokens
end Putlog
