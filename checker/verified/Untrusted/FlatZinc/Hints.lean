import Proved.FlatZinc.Ranges.Derivation
import Untrusted.ClaimFile

/-! Reads BASE.hints, which `elaborator/hints.cpp` writes. A line that makes no sense is passed over. -/
namespace Putlog.Flat

variable {m : Type → Type} [Monad m] (world : World m)

structure Hints where
  assumed : List Assumption
  deductions : List Deduction
  /-- Of the formula's variables, if those are readable. -/
  names : List String

def readHintFields : m Fields := do
  if ((← readFields world ".claim").lookup "hints").isSome then readFields world ".hints" else return []

def assumptionsIn (fields : Fields) : List Assumption := (fields.all "assume").filterMap fun text => do
  let lower :: upper :: name := text.splitOn " " | none
  return ⟨" ".intercalate name, ← lower.toInt?, ← upper.toInt?⟩

def deductionsIn (fields : Fields) (places : Std.HashMap String Nat) : List Deduction :=
  let boundOf : List String → Option Bound
    | symbol :: value :: name => return ⟨← places[" ".intercalate name]?, symbol = "<=", ← value.toInt?⟩
    | _ => none
  -- From the last line back, so that the steps of a case are there when its first line is met.
  Prod.fst <| fields.foldr (init := ([], [])) fun (key, text) (later, steps) =>
    let words := text.splitOn " "
    let consequence : Consequence := ⟨((words.headD "").toNat?.getD 0) - 1, boundOf words.tail⟩
    match key, boundOf words with
    | "by", _ => (.direct consequence :: later, [])
    | "then", _ => (later, consequence :: steps)
    | "cases", some bound => (.byCases bound steps :: later, [])
    | _, _ => (later, [])

def readHints (model : Model) : m Hints := do
  let fields ← readHintFields world
  let places := if fields.isEmpty then {} else Std.HashMap.ofList model.variables.toList.zipIdx
  return ⟨assumptionsIn fields, deductionsIn fields places, fields.all "name"⟩

end Putlog.Flat
