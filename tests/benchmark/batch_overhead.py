#!/usr/bin/env python3
"""Measures what `putlog batch` costs per job, beyond running `putlog certify` on each input from xargs.

The two take turns on slices of the jobs, so that a change in the machine's load falls on both.
"""

import argparse
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Cost:
    wall: float = 0
    cpu: float = 0

    def add_run(self, command: list[str], folder: Path, standard_input: str = "") -> None:
        wall, cpu = time.perf_counter(), children_cpu_seconds()
        subprocess.run(command, cwd=folder, input=standard_input, text=True, stdout=subprocess.DEVNULL, check=True)
        self.wall += time.perf_counter() - wall
        self.cpu += children_cpu_seconds() - cpu


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--putlog", type=Path, default=Path(__file__).resolve().parents[2] / "build/putlog")
    parser.add_argument("--count", type=int, default=10_000, help="trivial jobs in all")
    parser.add_argument("--slices", type=int, default=5, help="turns that each side takes")
    parser.add_argument("--jobs", type=int, default=1, help="jobs at once")
    options = parser.parse_args()
    putlog, jobs = str(options.putlog.resolve()), str(options.jobs)

    alone, batch, resumed = Cost(), Cost(), Cost()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        names = [f"{n}.fzn" for n in range(options.count)]
        for n, name in enumerate(names):
            (folder / name).write_text(f"var {n}..{n + 3}: x :: output_var;\nsolve minimize x;\n")
        for turn in range(options.slices):
            listed = "\n".join(names[turn :: options.slices])
            alone.add_run(["xargs", "-n1", "-P", jobs, putlog, "certify", "--json", "--jobs=1"], folder, listed)
            for cost in batch, resumed:
                cost.add_run([putlog, "batch", "-", "-o", f"out-{turn}", "--jobs", jobs], folder, listed)

    overhead = Cost(batch.wall - alone.wall, batch.cpu - alone.cpu)
    print(f"{options.count} jobs, {jobs} at once; milliseconds per job\n{'':24}{'wall':>8}{'CPU':>8}")
    rows = {"certify from xargs": alone, "batch": batch, "overhead": overhead, "batch, nothing to do": resumed}
    for label, cost in rows.items():
        print(f"{label:24}{1000 * cost.wall / options.count:8.2f}{1000 * cost.cpu / options.count:8.2f}")


if __name__ == "__main__":
    main()
