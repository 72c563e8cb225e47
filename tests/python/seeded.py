"""What the seeded comparisons share."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import putlog


def seeds(usual, long=2000):
    return range(long if "PUTLOG_LONG_TESTS" in os.environ else usual)


def own_process():
    """pycsp3 changes Python's built-in types, and HiGHS clashes with the copy of it in OR-Tools."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def certified_solutions(flatzinc, folder):
    """Each as a tuple, in the order of the variables."""
    model, scaffold = folder / "flat.fzn", folder / "flat.scaffold"
    model.write_text(flatzinc)
    solutions = putlog.solve(model, all_solutions=True, scaffold=scaffold).solutions
    result = putlog.certify(scaffold, model=model, verified=True)
    assert result.verified and result.solution_count == len(solutions)
    return {tuple(solution.values()) for solution in solutions}
