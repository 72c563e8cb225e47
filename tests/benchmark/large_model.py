#!/usr/bin/env python3
"""Shows how time and memory grow with the size of a model.

The model is a chain of N variables and N constraints without a solution, and the proof needs every constraint.
"""

import argparse
import tempfile
from pathlib import Path

from timing import Command, Cost, RunError, run

TIME_LIMIT = 3600


def write_chain(path: Path, size: int) -> None:
    """Each variable is at most the next, the first is at least 1, and the last is 0."""
    with path.open("w") as file:
        file.writelines(f"var {int(i == 0)}..3: x{i};\n" for i in range(size))
        file.writelines(f"constraint int_le(x{i}, x{i + 1});\n" for i in range(size - 1))
        file.write(f"constraint int_le(x{size - 1}, 0);\nsolve satisfy;\n")


def measure(putlog: Path, veripb: Path | None, size: int) -> dict[str, Cost]:
    with tempfile.TemporaryDirectory() as scratch:
        model, scaffold, formula, proof = (Path(scratch, f"chain.{end}") for end in ("fzn", "scaffold", "opb", "pbp"))
        write_chain(model, size)
        stages: dict[str, tuple[Command, str]] = {
            "solve": ([putlog, "solve", model, "-o", scaffold], "UNSATISFIABLE"),
            "elaborate": ([putlog, "elaborate", scaffold, "--jobs=1"], "there is no solution"),
        }
        if veripb:
            stages["check"] = ([veripb, formula, proof], "s VERIFIED UNSATISFIABLE")
            stages["certify"] = ([putlog, "certify", model, "--jobs=1", "--veripb", veripb], "% VERIFIED")
        costs = {}
        for stage, (command, expected) in stages.items():
            costs[stage], output = run(command, TIME_LIMIT)
            if expected not in output:
                raise RunError(f"{stage} did not print '{expected}'")
        return costs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--putlog", type=Path, default=Path(__file__).resolve().parents[2] / "build/putlog")
    parser.add_argument("--veripb", type=Path, help="also measure this checker")
    parser.add_argument("--sizes", type=int, nargs="+", default=[100_000, 1_000_000])
    options = parser.parse_args()

    print(f"{'size':>9}  {'stage':10}{'CPU s':>8}{'growth':>8}{'peak MB':>9}{'growth':>8}")
    first: dict[str, Cost] = {}
    for size in options.sizes:
        for stage, cost in measure(options.putlog, options.veripb, size).items():
            base = first.setdefault(stage, cost)
            time = f"{cost.cpu:8.2f}{cost.cpu / base.cpu:8.1f}"
            memory = f"{cost.peak_bytes / 1e6:9.0f}{cost.peak_bytes / base.peak_bytes:8.1f}"
            print(f"{size:9}  {stage:10}{time}{memory}", flush=True)


if __name__ == "__main__":
    main()
