#!/usr/bin/env python3
"""Prints what logging and certifying cost, as multiples of the presolve alone, for each OPB file."""

import argparse
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path


def cpu_seconds(command: list[str | Path]) -> float:
    """Of the command and the children that it waits for, VeriPB among them."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def one_round(putlog: Path, program: Path) -> list[float]:
    """Presolving, presolving with a scaffold, and certifying that. No file is replaced, since that forces a flush."""
    with tempfile.TemporaryDirectory() as folder:
        scaffold = Path(folder, "run.scaffold")
        return [
            cpu_seconds([putlog, "presolve", program, "--reduced", Path(folder, "alone.opb")]),
            cpu_seconds([putlog, "presolve", program, "--reduced", Path(folder, "logged.opb"), "-o", scaffold]),
            cpu_seconds([putlog, "certify", scaffold]),
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="+", type=Path)
    parser.add_argument("--putlog", type=Path, default=Path(__file__).resolve().parents[2] / "build/putlog")
    parser.add_argument("--rounds", type=int, default=21)
    arguments = parser.parse_args()
    print(f"{'program':<16}{'presolve, ms':>14}{'with logging':>14}{'certifying':>12}")
    for program in arguments.programs:
        rounds = [one_round(arguments.putlog, program) for _ in range(arguments.rounds)]
        alone, logging, certifying = (statistics.median(column) for column in zip(*rounds, strict=True))
        print(f"{program.stem:<16}{1000 * alone:>14.1f}{logging / alone:>14.2f}{certifying / alone:>12.1f}")


if __name__ == "__main__":
    main()
