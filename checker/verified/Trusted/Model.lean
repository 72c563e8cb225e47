/-!
What a 0-1 program means. Start here, then read Claim, Verdict, Main, and last the two readers. This folder is all that
you must read: Lean checks everything else against it.

Some help with Lean. `structure` is a record, and `inductive` lists the forms that a value can take. `def f (x : T) : U`
is a function, and `x.f` or `f x` calls it. `fun x => …` is a function without a name, as is `(·.f)`. A `Prop` is a
statement, in which `∀` is "for all", `∃` "for some", `∧` "and", `¬` "not", `→` "implies" and `↔` "exactly if".
`Int` and `Nat` have no largest value, so nothing overflows.
-/
namespace Putlog

/-- Says of each variable, by its name, whether it is 1. -/
abbrev Assignment := String → Bool

structure Literal where
  name : String
  isPositive : Bool
  deriving DecidableEq, Hashable

def Literal.isTrue (literal : Literal) (a : Assignment) : Bool := a literal.name == literal.isPositive

/-- A weight times a product of literals. With no factors it is a constant. -/
structure Term where
  weight : Int
  factors : List Literal
  deriving DecidableEq

def Term.value (term : Term) (a : Assignment) : Int := if term.factors.all (·.isTrue a) then term.weight else 0

def sumOf (terms : List Term) (a : Assignment) : Int := (terms.map (·.value a)).sum

inductive Relation where
  | atLeast | atMost | equal

def Relation.holds : Relation → Int → Int → Bool
  | atLeast, left, right => left ≥ right
  | atMost, left, right => left ≤ right
  | equal, left, right => left = right

structure Constraint where
  terms : List Term
  relation : Relation
  bound : Int

def Constraint.holds (c : Constraint) (a : Assignment) : Bool := c.relation.holds (sumOf c.terms a) c.bound

inductive Item where
  | hard (constraint : Constraint)
  /-- It may be broken, which adds the penalty to the objective. -/
  | soft (penalty : Int) (constraint : Constraint)
  | objective (terms : List Term)

def Item.allows (a : Assignment) : Item → Bool
  | hard constraint => constraint.holds a
  | _ => true

def Item.contribution (a : Assignment) : Item → Int
  | hard _ => 0
  | soft penalty constraint => if constraint.holds a then 0 else penalty
  | objective terms => sumOf terms a

inductive Goal where
  | satisfy | minimise | maximise
  deriving DecidableEq

structure Model where
  /-- Each that the file declares or mentions. -/
  variables : List String := []
  items : List Item := []
  goal : Goal := .satisfy
  /-- A WBO file may say that the penalties must add up to less than this. -/
  top : Option Int := none

def Model.objective (model : Model) (a : Assignment) : Int := (model.items.map (·.contribution a)).sum

def Model.isSolution (model : Model) (a : Assignment) : Bool :=
  model.items.all (·.allows a) && model.top.all (model.objective a < ·)

/-- Whether the one value of the objective is better than the other. -/
def Goal.prefers (goal : Goal) (value other : Int) : Prop := if goal = .maximise then value > other else value < other

end Putlog
