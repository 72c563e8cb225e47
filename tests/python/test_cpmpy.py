"""The translation is trusted, so each constraint is compared with brute force over CPMpy's own `value()`."""

import itertools
import os
import random
import subprocess

import cpmpy as cp
import pytest
from cpmpy.expressions.utils import argval
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import marco, mus, quickxplain
from cpmpy.transformations.get_variables import get_variables
from putlog.cpmpy import CPM_putlog

AUTOMATON = [("a", -1, "b"), ("a", 2, "a"), ("b", 0, "a"), ("b", 2, "b")]

# Each takes three integers, which may be negative or one variable twice, and two Booleans.
CONSTRAINTS = {
    "linear": lambda x, y, z, p, q: 2 * x - y + 3 * p > z - 1,
    "logic": lambda x, y, z, p, q: (p | ~q).implies(x != y) & (q == (y <= z)),
    "min_max_abs": lambda x, y, z, p, q: cp.min(x, y) + cp.max(y, z, 1) == abs(x),
    "mul_pow": lambda x, y, z, p, q: x * y + z**2 >= 2,
    "div_mod": lambda x, y, z, p, q: x // y + z % y == 1,
    "element": lambda x, y, z, p, q: cp.Element([y, 2, z], x) == y,
    "count": lambda x, y, z, p, q: cp.Count([x, y, 1], z) == cp.Among([x, z], [-1, 1]),
    "nvalue": lambda x, y, z, p, q: cp.NValue([x, y, z]) == 2,
    "alldifferent": lambda x, y, z, p, q: cp.AllDifferent(x, y, z, 1),
    "except": lambda x, y, z, p, q: cp.AllDifferentExceptN([x, y, z], [0, -1]),
    "circuit": lambda x, y, z, p, q: cp.Circuit(x, y, z),
    "inverse": lambda x, y, z, p, q: cp.Inverse([x, y], [z, x]),
    "lex": lambda x, y, z, p, q: cp.LexLess([x, y], [y, z]) & cp.LexLessEq([z, p], [x, q]),
    "table": lambda x, y, z, p, q: cp.Table([x, y], [[0, 1], [-1, 2], [2, 2]]) & cp.NegativeTable([y, z], [[1, 1]]),
    "gcc": lambda x, y, z, p, q: cp.GlobalCardinalityCount([x, y, 0], [0, 2], [z, 1], closed=False),
    "regular": lambda x, y, z, p, q: cp.Regular([x, y, z], AUTOMATON, "a", ["b"]),
    "cumulative": lambda x, y, z, p, q: cp.Cumulative([x, y], [z, 2], demand=[1, 2], capacity=2),
    "no_overlap": lambda x, y, z, p, q: cp.NoOverlap([x, y], [z, 2]),
    "cumulative_optional": lambda x, y, z, p, q: cp.CumulativeOptional([x, y], [z, 2], [y, 2], [2, x], 2, [p, ~q]),
    "optional_demands": lambda x, y, z, p, q: cp.CumulativeOptional([x, y, 0], [1, 2, 2], None, 1, z, [p, q, True]),
    "no_overlap_optional": lambda x, y, z, p, q: cp.NoOverlapOptional([x, y], [z, 2], [y, z], [p, ~q]),
    "optional_machine": lambda x, y, z, p, q: cp.NoOverlapOptional([x, y, z], [1, 2, 2], None, [p, q, True]),
    "xor": lambda x, y, z, p, q: cp.Xor([p, ~q, x > y]),
}


def brute_force(constraint, variables):
    solutions = set()
    for values in itertools.product(*(range(var.lb, var.ub + 1) for var in variables)):
        for var, value in zip(variables, values, strict=True):
            var._value = bool(value) if var.is_bool() else value
        if argval(constraint):
            solutions.add(values)
    return solutions


@pytest.mark.parametrize("seed", range(30 if "PUTLOG_LONG_TESTS" in os.environ else 3))
@pytest.mark.parametrize("name", CONSTRAINTS)
def test_agrees_with_brute_force_and_verifies(name, seed):
    dice = random.Random(f"{name} {seed}")
    x, y, z = (cp.intvar(dice.randint(-2, 0), dice.randint(2, 3)) for _ in range(3))
    p, q = cp.boolvar(2)
    constraint = CONSTRAINTS[name](x, y, x if seed % 3 == 1 else z, p, q)
    if seed % 3 == 2:
        constraint = constraint != q
    variables = get_variables(constraint)
    solver, found = CPM_putlog(cp.Model(constraint)), []
    solver.solveAll(display=lambda: found.append(tuple(int(var.value()) for var in variables)))
    assert sorted(found) == sorted(brute_force(constraint, variables))
    assert solver.verify()


def test_optimises_again_after_a_constraint_is_added():
    x = cp.intvar(0, 9, shape=2, name="odd name;")
    solver = CPM_putlog(cp.Model(cp.sum(x) <= 12, maximize=3 * x[0] + 2 * x[1]))
    assert not solver.verify()
    assert solver.solve()
    assert (solver.objective_value(), list(x.value()), solver.verify()) == (33, [9, 3], True)
    solver += x[0] < 5
    assert solver.solve()
    assert (solver.objective_value(), solver.status().exitstatus, solver.verify()) == (28, ExitStatus.OPTIMAL, True)
    solver.maximize(cp.sum(x))
    assert (solver.solveAll(), solver.verify()) == (2, True)


def test_a_search_without_an_answer_is_not_verified():
    x = cp.intvar(2, 2_000_000_000, shape=2)
    solver = CPM_putlog(cp.Model(x[0] * x[1] == 1_000_000_000_000_000_003))
    assert not solver.solve(time_limit=0.02)
    assert solver.status().exitstatus == ExitStatus.UNKNOWN
    assert not solver.verify()


def test_a_conflict_is_made_of_the_constraints_that_were_added():
    x = cp.intvar(1, 9, shape=3)
    clash = [cp.AllDifferent(x), cp.sum(x) <= 7, x[0] * x[1] * x[2] > 8]
    solver = CPM_putlog(cp.Model(clash[0], x[0] < 8, clash[1], x[1] != 7, clash[2]))
    assert not solver.solve()
    assert solver.verify()
    assert [id(each) for each in solver.conflict()] == [id(each) for each in clash]
    assert cp.Model(clash[:2]).solve(solver="putlog")


def clashing():
    x = cp.intvar(0, 4, shape=3)
    return [x[0] > x[1], cp.sum(x) > 2, x[1] > x[2], x[2] > x[0], x[1] == 0]


def test_assumptions_hold_for_one_search_and_give_a_core():
    p, q, r = cp.boolvar(3)
    solver = CPM_putlog(cp.Model(p.implies(~r), q | r))
    assert not solver.solve(assumptions=[q, p, r]) and solver.verify()
    assert [str(each) for each in solver.get_core()] == [str(p), str(r)]
    assert solver.solve(assumptions=[~q]) and (p.value(), r.value()) == (False, True) and solver.verify()
    with pytest.raises(ValueError, match="no solution"):
        solver.get_core()


def test_the_tools_of_cpmpy_find_conflicts():
    soft = clashing()

    def places(constraints):
        return tuple(i for i, each in enumerate(soft) if any(each is other for other in constraints))

    conflicts = {(0, 2, 3), (2, 4)}
    assert places(mus(soft, solver="putlog")) in conflicts
    assert places(quickxplain(soft, solver="putlog")) == (0, 2, 3)
    assert {
        places(each) for kind, each in marco(soft, solver="putlog", map_solver="putlog") if kind == "MUS"
    } == conflicts


def test_a_hint_is_tried_first():
    x = cp.intvar(0, 50, shape=3)
    solver = CPM_putlog(cp.Model(cp.AllDifferent(x)))
    solver.solution_hint(x, [31, 7, 19])
    assert solver.solve(time_limit=float("inf")) and list(x.value()) == [31, 7, 19]


def test_every_solution_that_was_shown_is_verified(tmp_path):
    x, seen = cp.intvar(0, 9, shape=3), []
    solver = CPM_putlog(cp.Model(cp.sum(x) <= 20, maximize=cp.sum(x)))
    solver.solution_hint(x, [0, 0, 0])
    assert solver.solve(display=lambda: seen.append(int(sum(x.value())))) and seen[0] < seen[-1] == 20
    assert solver.verify(bundle=tmp_path / "run.putlog", keep=tmp_path / "run")
    for operands in (["run.putlog"], ["run.model.fzn", "run"]):
        audit = subprocess.run(["putlog-check", *operands], cwd=tmp_path, capture_output=True, text=True)
        assert "% VERIFIED: the optimum is 20" in audit.stdout, audit.stderr
    first = solver._runs[0].answer.solutions[0]
    first.update(dict.fromkeys(first, 9))
    assert not solver.verify()


def test_a_listed_solution_that_is_none_is_not_verified():
    x = cp.intvar(0, 2, shape=2)
    solver = CPM_putlog(cp.Model(x[0] < x[1]))
    assert solver.solveAll() == 3 and solver.verify()
    first = solver._runs[0].answer.solutions[0]
    first.update(dict.fromkeys(first, 1))
    assert not solver.verify()
