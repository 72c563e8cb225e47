"""The other solvers, each given the model as flattened for it."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from timing import Command, RunError, run

PROGRAMS = {"gecode": "fzn-gecode", "chuffed": "fzn-chuffed", "glasgow": "fzn-glasgow", "pumpkin": "pumpkin-solver"}


@dataclass(frozen=True)
class Peer:
    name: str
    program: str

    @property
    def writes_log(self) -> bool:
        return self.name != "gecode"

    def flatten(self, files: list[Path], putlog: Path, scratch: Path, limit: float) -> Path:
        if files[0].suffix != ".mzn":
            return files[0]
        flat = scratch / f"{self.name}.fzn"
        if self.writes_log:
            run([putlog, "flatten", *files, "--solver", self.name, "-o", flat], limit)
            return flat
        command: Command = ["minizinc", "--compile", "--no-output-ozn", "--solver", self.name, *files, "--fzn", flat]
        try:
            run(command, limit)
        except RunError:
            # Debian's library for Gecode predates its MiniZinc, and fails on a model that includes globals.mzn.
            run([*command, "-G", "std"], limit)
        return flat


def find_peers(names: list[str]) -> list[Peer]:
    """Those of them that are on PATH."""
    return [Peer(name, program) for name in names if (program := shutil.which(PROGRAMS[name]))]
