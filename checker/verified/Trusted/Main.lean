import Proved.FlatZinc.Check
import Trusted.FlatZinc.Read
import Trusted.ReadModel
import Trusted.Verdict
import Untrusted.ClaimFile

/-! The theorem, and the program. -/
open Putlog

abbrev Action := EIO Failure

/-- Whatever the files hold: if `check` returns, the claim is true of the model. -/
theorem check_is_sound (world : World Action) (model reduced : Model) (claim : Claim) (result)
    (_ : MonadAttach.CanReturn (check world model reduced claim) result) : claim.IsTrue model reduced :=
  Proof.isTrue result

theorem flat_check_is_sound (world : World Action) (model : Flat.Model) (assumed) (claim : Claim) (result)
    (_ : MonadAttach.CanReturn (Flat.check world model assumed claim) result) : model.Satisfies assumed claim :=
  Proof.isTrue result

-- The build fails unless each rests on Lean's three standard axioms alone.
/-- info: 'check_is_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms check_is_sound
/-- info: 'flat_check_is_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms flat_check_is_sound

def worldAt (base : String) : World Action where
  openFile suffix := do
    let orFail {α} (io : IO α) : Action α :=
      io.toEIO fun _ => .notCertified s!"{base}{suffix}: this part of the certificate is missing, or not a plain file"
    unless (← orFail (System.FilePath.metadata (base ++ suffix))).type == .file do orFail (throw default)
    let file ← orFail (IO.FS.Handle.mk (base ++ suffix) .read)
    return orFail (file.read 65536)
  start action := do let task ← EIO.asTask action; return do EIO.ofExcept (← IO.wait task)
  fail failure := throw <| match failure with
    | .notCertified cause => .notCertified (base ++ cause)
    | .badInput cause => .badInput (base ++ cause)

def readBytes (path : String) : Action ByteArray :=
  (IO.FS.readBinFile path).toEIO fun _ => .badInput s!"{path}: cannot read this file"

def readModelFile (path : String) : Action Model := do
  EIO.ofExcept <| (readModel (← readBytes path)).mapError fun line =>
    .badInput s!"{path}:{line}: expected OPB, WBO, CNF or WCNF, in plain text; FlatZinc must end in .fzn or .json"

def readFlatModelFile (path : String) : Action Flat.Model := do
  EIO.ofExcept <| (Flat.readModel (← readBytes path)).mapError fun (line, cause) => .badInput s!"{path}:{line}: {cause}"

def isFlatZinc (path : String) : Bool := path.endsWith ".fzn" ∨ path.endsWith ".json"

def say (line : String) : Action Unit := (IO.println line).toEIO fun _ => .badInput "cannot write to standard output"

def sayUnknown : Action UInt32 := do say "% UNKNOWN: the search stopped without an answer"; return 4

def auditFlat (path base ending : String) : Action UInt32 := do
  let model ← readFlatModelFile path
  let some (assumed, claim) ← Flat.readFlatClaim (worldAt base) model | sayUnknown
  unless model.knowsNames assumed claim do throw (.notCertified s!"{base}: it names a variable that the model lacks")
  let _ : Proof (model.Satisfies assumed claim) ← Flat.check (worldAt base) model assumed claim
  say s!"% VERIFIED: {model.wordsFor assumed claim}{ending}"
  return 0

def audit (path base ending : String) : Action UInt32 := do
  if isFlatZinc path then return ← auditFlat path base ending
  let model ← readModelFile path
  -- Nothing is assumed of how the claim is read, since it is this very value that is checked and then put in words.
  let some claim ← readClaim (worldAt base) model | sayUnknown
  let reduced ← if claim matches .reduced then readModelFile (base ++ ".reduced.opb") else pure {}
  let _ : Proof (claim.IsTrue model reduced) ← check (worldAt base) model reduced claim
  say s!"% VERIFIED: {claim.inWords model}{ending}"
  return 0

def run : List String → Action UInt32
  | ["--help"] | ["-h"] => do say "Usage: putlog-verified MODEL BASE\n       putlog-verified FOLDER"; return 0
  | [path, "--covers"] => do
    if isFlatZinc path then discard (readFlatModelFile path) else discard (readModelFile path)
    return 0
  | [path, base] => audit path base ""
  | [folder] => do
    let flat := if ← System.FilePath.pathExists s!"{folder}/run.model.fzn" then "fzn" else "opb"
    audit s!"{folder}/run.model.{flat}" s!"{folder}/run" "; the flat model is the bundle's own"
  | [path, base, "--segments", first, last] => do
    let (first, last) := (first.toNat?.getD 0, last.toNat?.getD 0)
    if isFlatZinc path then Flat.checkShare (worldAt base) (← readFlatModelFile path) first last
    else checkShare (worldAt base) (← readModelFile path) first last
    say s!"% the segments {first} to {last} follow from their boundary, which alone is no verdict"; return 0
  | _ => throw (.badInput "expected MODEL BASE, or the FOLDER of an unpacked bundle")

def main (arguments : List String) : IO UInt32 := do
  let complain (cause : String) :=
    IO.eprintln s!"putlog-verified: {cause.map fun c => if c < ' ' ∨ c > '~' then '?' else c}"
  match ← (run arguments).toBaseIO with
  | .ok status => return status
  | .error (.notCertified cause) => complain cause; return 1
  | .error (.badInput cause) => complain cause; return 2
