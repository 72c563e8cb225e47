import Proved.Check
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

-- The build fails unless that rests on Lean's three standard axioms alone.
/-- info: 'check_is_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms check_is_sound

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

def readModelFile (path : String) : Action Model := do
  let bytes ← (IO.FS.readBinFile path).toEIO fun _ => .badInput s!"{path}: cannot read this file"
  EIO.ofExcept <| (readModel bytes).mapError fun line =>
    .badInput s!"{path}:{line}: expected OPB, WBO, CNF or WCNF, in plain text; FlatZinc and MiniZinc are not covered"

def say (line : String) : Action Unit := (IO.println line).toEIO fun _ => .badInput "cannot write to standard output"

def audit (path base ending : String) : Action UInt32 := do
  let model ← readModelFile path
  -- Nothing is assumed of how the claim is read, since it is this very value that is checked and then put in words.
  let some claim ← readClaim (worldAt base) model | say "% UNKNOWN: the search stopped without an answer"; return 4
  let reduced ← if claim matches .reduced then readModelFile (base ++ ".reduced.opb") else pure {}
  let _ : Proof (claim.IsTrue model reduced) ← check (worldAt base) model reduced claim
  say s!"% VERIFIED: {claim.inWords model}{ending}"
  return 0

def run : List String → Action UInt32
  | ["--help"] | ["-h"] => do say "Usage: putlog-verified MODEL BASE\n       putlog-verified FOLDER"; return 0
  | [path, base] => audit path base ""
  | [folder] => do
    let flat := if ← System.FilePath.pathExists s!"{folder}/run.model.fzn" then "fzn" else "opb"
    audit s!"{folder}/run.model.{flat}" s!"{folder}/run" "; the flat model is the bundle's own"
  | [path, base, "--segments", first, last] => do
    checkSomeSegments (worldAt base) (← readModelFile path) (first.toNat?.getD 0) (last.toNat?.getD 0)
    say s!"% the segments {first} to {last} follow from their boundary, which alone is no verdict"; return 0
  | _ => throw (.badInput "expected MODEL BASE, or the FOLDER of an unpacked bundle")

def main (arguments : List String) : IO UInt32 := do
  let complain (cause : String) := IO.eprintln s!"putlog-verified: {cause.map fun c => if c < ' ' ∨ c > '~' then '?' else c}"
  match ← (run arguments).toBaseIO with
  | .ok status => return status
  | .error (.notCertified cause) => complain cause; return 1
  | .error (.badInput cause) => complain cause; return 2
