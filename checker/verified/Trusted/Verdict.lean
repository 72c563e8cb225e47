import Trusted.Claim

/-! The words for a claim. In `s!"…"`, braces hold a value. -/
namespace Putlog

def listInWords (items : List String) : String :=
  let shown := (items.take 5).map fun item => if item.length > 80 then s!"{item.take 80}..." else item
  match (shown ++ if items.length > 5 then [s!"{items.length - 5} more"] else []).reverse with
  | [] => ""
  | [only] => only
  | last :: others => s!"{", ".intercalate others.reverse} and {last}"

/-- As a decimal, if one is exact. -/
def fractionInWords (number : Rat) : String :=
  match (List.range (number.den.log2 + 1)).find? (10 ^ · % number.den = 0) with
  | none | some 0 => toString number
  | some places =>
    let size := number.num.natAbs * 10 ^ places / number.den
    s!"{if number < 0 then "-" else ""}{size / 10 ^ places}.{(toString (10 ^ places + size % 10 ^ places)).drop 1}"

/-- `shown` gives a value of the objective in the user's units. -/
def Given.inWords (given : Given) (shown : Int → String) : String :=
  let symbol := match given.relation with | .atLeast => ">=" | .atMost => "<=" | .equal => "="
  match given.name, (if given.isDenied then "!" else "") ++ symbol with
  | some name, symbol => s!"{name} {symbol} {given.value}"
  | none, "=" => s!"the objective {shown given.value}"
  | none, symbol => s!"an objective {symbol} {shown given.value}"

def Claim.statement (model : Model) (shown : Int → String) : Claim → String
  | .noSolution => "there is no solution"
  | .excluded givens =>
    let (named, others) := givens.partition (·.name.isSome)
    s!"no solution has {if givens.length > 1 then "these values together: " else ""}" ++
      listInWords ((others.reverse ++ named).map (·.inWords shown))
  | .solutions 1 false _ => "there is a solution"
  | .solutions 1 true _ => "there is exactly 1 solution, counting those that differ on the output variables"
  | .solutions count areAll _ =>
    s!"there are {if areAll then "exactly" else "at least"} {count} solutions that differ on the output variables"
  | .bounds objective bound =>
    if objective = some bound then s!"the optimum is {shown bound}" else
    (match objective with | some value => s!"a solution has the objective {shown value}, and " | none => "") ++
      s!"no solution has an objective {if model.goal = .maximise then "above" else "below"} {shown bound}"
  | .reduced =>
    if model.goal = .satisfy then "the reduced program has a solution exactly if the original has"
    else "the reduced program has the same optimum as the original"

def Claim.inWords (model : Model) (claim : Claim) (shown : Int → String := toString) (proviso := "") : String :=
  claim.statement model shown ++ proviso ++ match claim with
    | .solutions 1 false _ => ""
    | .solutions _ _ chosen =>
      let counted := chosen.getD model.variables
      if counted.isEmpty then "; there is no output variable that can vary, so all solutions count as one"
      else s!"; {if chosen.isSome then "the certificate takes those to be" else "it counts on"} {listInWords counted}"
    | _ => ""

end Putlog
