"""JOB FORMAT FOLDER MODEL_NAME INPUT_NAME. The folder has the file `model`, and gets the file `result`."""

import sys
from fractions import Fraction
from pathlib import Path
from typing import NoReturn

from putlog._translators.translator import Refusal, Translator

NOT_CERTIFIED, BAD_INPUT, ENVIRONMENT = 1, 2, 3


def fail(status: int, message: str) -> NoReturn:
    sys.stderr.buffer.write(f"putlog: {message}".encode(errors="replace"))
    sys.exit(status)


def refuse(name: str, refusal: Refusal) -> NoReturn:
    fail(BAD_INPUT, f"{name}:{refusal.line}: {refusal}" if refusal.line else f"{name}: {refusal}")


def load(kind: str, contents: bytes, name: str) -> Translator:
    package = "pycsp3" if kind == "xcsp3" else "ortools"
    try:
        if kind == "xcsp3":
            sys.argv = ["", "-nocompile"]  # Or else pycsp3 takes this program for a model.
            from putlog._translators.xcsp3 import Xcsp3

            return Xcsp3(contents.decode())
        from putlog._translators.cpsat import CpSat

        return CpSat(contents.decode() if kind == "cpsat-text" else contents)
    except ImportError as error:
        advice = f"install it with `{sys.executable} -m pip install {package}`"
        fail(ENVIRONMENT, f"{name}: this format needs the package {package} ({error}); {advice}")


def evaluate(translator: Translator, solutions: str, name: str) -> None:
    for line in solutions.splitlines():
        objective, *words = line.split()
        values = [int(word) for word in words]
        fault = translator.broken_constraint(values)
        if fault is None and translator.objective(values) != (None if objective == "none" else Fraction(objective)):
            fault = "the objective"
        if fault is not None:
            fail(NOT_CERTIFIED, f"{name}: the solution holds in the flat model, but not here, which is a bug: {fault}")


def main() -> None:
    job, kind, folder, name, input_name = sys.argv[1:]
    result, notes = Path(folder, "result"), list[str]()
    try:
        translator = load(kind, Path(folder, "model").read_bytes(), name)
        if job == "translate":
            result.write_text(translator.flatzinc(), encoding="utf-8")
            return print(translator.description, end="")
    except Refusal as refusal:
        refuse(name, refusal)
    given = sys.stdin.buffer.read().decode(errors="replace")
    if job == "evaluate":
        return evaluate(translator, given, name)
    try:
        result.write_text(translator.read_answer(given, notes), encoding="utf-8")
    except Refusal as refusal:
        refuse(input_name, refusal)
    print("\n".join(notes))
