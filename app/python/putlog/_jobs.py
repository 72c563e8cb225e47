"""The jobs. Each takes the files of a model and its data, or the model as `text` and only its data as files."""

import json
import math
import os
import re
from collections.abc import Callable, Sequence
from typing import Any

from putlog._program import InputError, run
from putlog._results import Answer, Certification, Solution, Status

File = str | os.PathLike[str]
Option = Any
"""A keyword argument that is passed on to one of the jobs."""


def run_job(
    command: str,
    files: Sequence[File],
    text: str | None,
    data: str | None,
    time_limit: float | None,
    options: dict[str, object],
    on_line: Callable[[str], None] = lambda line: None,
) -> str:
    if not files and text is None:
        raise InputError("expected a model's files, or its text")
    if time_limit is not None and time_limit <= 0:
        raise InputError("the time limit must be positive")
    milliseconds = None if time_limit is None or time_limit == math.inf else math.ceil(1000 * time_limit)
    flags = [
        f"--{name}" if value is True else f"--{name}={value}"
        for name, given in (options | {"cmdline-data": data, "time-limit": milliseconds}).items()
        for value in (given if isinstance(given, list) else [given])
        if value is not None and value is not False
    ]
    operands = [os.fspath(file) for file in files] + ([] if text is None else ["-"])
    return run([command, *flags, "--", *operands], text, on_line)


def search_options(
    all_solutions: bool, solution_limit: int | None, free_search: bool, threads: int | None, seed: int | None
) -> dict[str, object]:
    return {
        "all-solutions": all_solutions,
        "num-solutions": solution_limit,
        "free-search": free_search,
        "parallel": threads,
        "random-seed": seed,
    }


class SolutionReader:
    def __init__(self, on_solution: Callable[[Solution], None] | None) -> None:
        self.solutions: list[Solution] = []
        self.open: Solution = {}
        self.on_solution = on_solution

    def take(self, line: str) -> None:
        if line == "----------":
            self.solutions.append(self.open)
            self.open = {}
            if self.on_solution is not None:
                self.on_solution(self.solutions[-1])
        elif assignment := re.fullmatch(r"(?:'(.*)'|([^% ]+)) = (?:array\d+d\(.*(\[.*\])\)|(.*));", line):
            name = assignment[2] or re.sub(r"\\(.)", r"\1", assignment[1])
            self.open[name] = json.loads(assignment[3] or assignment[4])


def solve(
    *files: File,
    text: str | None = None,
    data: str | None = None,
    time_limit: float | None = None,
    all_solutions: bool = False,
    solution_limit: int | None = None,
    free_search: bool = False,
    threads: int | None = None,
    seed: int | None = None,
    scaffold: File | None = None,
    on_solution: Callable[[Solution], None] | None = None,
) -> Answer:
    """Searches, and with `scaffold` writes one there, for `certify` to take later. `time_limit` is in seconds.

    `on_solution` gets each solution as it is found, which when optimising is each better one.
    """
    options: dict[str, object] = {
        "statistics": True,
        "intermediate": on_solution is not None,
        **search_options(all_solutions, solution_limit, free_search, threads, seed),
        "output": scaffold and os.fspath(scaffold),
    }
    reader = SolutionReader(on_solution)
    output = run_job("solve", files, text, data, time_limit, options, reader.take)
    solutions, lines = reader.solutions, output.splitlines()
    objective = re.search(r"^%%%mzn-stat: objective=(.+)$", output, re.MULTILINE)
    status: Status
    if not solutions:
        status = "unsat" if "=====UNSATISFIABLE=====" in lines else "unknown"
    elif "==========" in lines:
        status = "optimal" if objective else "all_solutions"
    else:
        status = "bounds" if objective else "sat"
    return Answer(status, json.loads(objective[1]) if objective else None, solutions)


def certify(
    *files: File,
    text: str | None = None,
    data: str | None = None,
    time_limit: float | None = None,
    all_solutions: bool = False,
    solution_limit: int | None = None,
    free_search: bool = False,
    threads: int | None = None,
    seed: int | None = None,
    model: File | None = None,
    keep: File | None = None,
    bundle: File | None = None,
    veripb: File | None = None,
    verified: bool = False,
    claim: File | None = None,
) -> Certification:
    """Solves a model, or takes a scaffold that must be for `model`, and has VeriPB check the answer.

    `keep` is the base name under which the certificate is kept, and `bundle` one file that holds all of it.
    `verified` has putlog-verified confirm it too, which `report["formally_verified"]` then says.
    `claim` is a file with another solver's answer, of which the result's `claim` says whether it is right.
    An answer that fails the check raises NotCertified.
    """
    options: dict[str, object] = {
        "json": True,
        **search_options(all_solutions, solution_limit, free_search, threads, seed),
        "model": model and os.fspath(model),
        "output": keep and os.fspath(keep),
        "bundle": bundle and os.fspath(bundle),
        "veripb": veripb and os.fspath(veripb),
        "verified": verified,
        "claim": claim and os.fspath(claim),
    }
    return certification_of(json.loads(run_job("certify", files, text, data, time_limit, options)))


def certification_of(report: dict[str, Any]) -> Certification:
    shared = ("status", "verified", "verdict", "objective", "bound", "solution", "assumptions")
    return Certification(**{name: report[name] for name in shared}, solution_count=report["solutions"], report=report)
