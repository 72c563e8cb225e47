"""Seeded integer programs, written by four other programs, and solved by HiGHS and SCIP."""

import random
from typing import NamedTuple

import putlog
import pytest
from seeded import own_process, seeds


class Program(NamedTuple):
    columns: list  # Of (lower, upper, is_integer). None is infinite.
    rows: list  # Of (lower, coefficients, upper).
    costs: list
    constant: float
    is_maximised: bool


def random_program(dice):
    def decimals(count):
        return [dice.choice([0, *range(-300, 400, dice.choice([5, 10, 100]))]) / 100 for _ in range(count)]

    kinds = [(0, 1), (0, 4), (-3, 2), (-4, -1), (2, 2), (1, None), (0, None), (None, 3), (None, None)]
    count = dice.randint(2, 5)
    columns = [(*dice.choice(kinds), True) for _ in range(count)]
    point = [dice.randint(-2 if lower is None else lower, 3 if upper is None else upper) for lower, upper, _ in columns]
    rows = [(-5, [float(i == j) for j in range(count)], 6) for i in range(count) if None in columns[i]]
    for _ in range(dice.randint(1, 4)):
        weights = [dice.choice([1.5, -1]), *decimals(count - 1)]
        total = round(sum(map(float.__mul__, map(float, weights), point)) + dice.choice([0, 0, 0, 0.35]), 2)
        low, high = round(total - dice.randint(0, 30) / 10, 2), round(total + dice.randint(0, 30) / 10, 2)
        lower, upper = dice.choice([(low, None), (None, high), (low, high), (total, total)])
        rows.append((lower, weights, upper))
    if dice.random() < 0.4:
        columns.append((*dice.choice([(None, None), (0, None), (-2.5, 7.25)]), False))
        rows = [(lower, [*weights, 0], upper) for lower, weights, upper in rows] + [(0.5, [*decimals(count), -2], 0.5)]
    costs = [dice.choice([0.25, -2]), *decimals(len(columns) - 1)]
    return Program(columns, rows, costs, dice.choice([0, 1.75, -3]), dice.random() < 0.5)


def sides_of(row, variables):
    lower, weights, upper = row
    total = sum(weight * var for weight, var in zip(weights, variables, strict=True) if weight)
    if lower == upper:
        return [total == lower]
    return ([] if lower is None else [total >= lower]) + ([] if upper is None else [total <= upper])


def objective_of(program, variables):
    return sum(cost * var for cost, var in zip(program.costs, variables, strict=True)) + program.constant


def write_with_highs(program, file):
    import highspy

    def finite(lower, upper):
        return -highspy.kHighsInf if lower is None else lower, highspy.kHighsInf if upper is None else upper

    highs = highspy.Highs()
    highs.silent()
    for (lower, upper, is_integer), cost in zip(program.columns, program.costs, strict=True):
        highs.addVariable(*finite(lower, upper), cost, highspy.HighsVarType(int(is_integer)))
    for lower, weights, upper in program.rows:
        highs.addRow(*finite(lower, upper), len(weights), range(len(weights)), weights)
    highs.changeObjectiveOffset(program.constant)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize if program.is_maximised else highspy.ObjSense.kMinimize)
    highs.writeModel(file)


def scip_model(program):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    x = [model.addVar(f"x{i}", "CI"[is_integer], *bounds) for i, (*bounds, is_integer) in enumerate(program.columns)]
    for lower, weights, upper in program.rows:
        model.addCons(
            pyscipopt.ExprCons(pyscipopt.quicksum(w * var for w, var in zip(weights, x, strict=True)), lower, upper)
        )
    model.setObjective(objective_of(program, x), "maximize" if program.is_maximised else "minimize")
    return model


def write_with_scip(program, file):
    scip_model(program).writeProblem(file, verbose=False)


def write_with_pulp(program, file):
    import pulp

    problem = pulp.LpProblem("seeded", pulp.LpMaximize if program.is_maximised else pulp.LpMinimize)
    kinds = [pulp.LpContinuous, pulp.LpInteger]
    x = [problem.add_variable(f"x{i}", *bounds, kinds[kind]) for i, (*bounds, kind) in enumerate(program.columns)]
    problem += objective_of(program, x)
    for side in (side for row in program.rows for side in sides_of(row, x)):
        problem += side
    (problem.writeMPS if file.endswith("mps") else problem.writeLP)(file)


def write_with_pyomo(program, file):
    import pyomo.environ as pyomo

    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(range(len(program.columns)), bounds=lambda _, i: program.columns[i][:2])
    for var, column in zip(x := list(model.x.values()), program.columns, strict=True):
        var.domain = pyomo.Integers if column[2] else pyomo.Reals
    model.rows = pyomo.ConstraintList()
    for lower, weights, upper in program.rows:
        model.rows.add((lower, sum(weight * var for weight, var in zip(weights, x, strict=True)), upper))
    model.goal = pyomo.Objective(expr=objective_of(program, x), sense=-1 if program.is_maximised else 1)
    model.write(file, io_options={"symbolic_solver_labels": True})


WRITERS = [write_with_highs, write_with_scip, write_with_pulp, write_with_pyomo]


def write_and_solve(seed, file):
    """Gives the optimum of the program itself, and leaves each solver's answer to the file beside that."""
    import highspy
    import pyscipopt

    program, writer = random_program(random.Random(seed)), WRITERS[seed % len(WRITERS)]
    if writer is write_with_pulp:
        program = program._replace(constant=0)  # It writes none.
    writer(program, file)
    own = scip_model(program)
    own.optimize()
    if own.getNSols() and not own.checkSol(own.getBestSol(), original=True):  # Its presolver can break a ranged row.
        own = scip_model(program)
        own.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
        own.optimize()

    highs, scip = highspy.Highs(), pyscipopt.Model()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(file)
    scip.hideOutput()
    scip.readProblem(file)
    if program.is_maximised and writer is write_with_pulp:  # It says so only in a comment.
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        scip.setMaximize()
    highs.run()
    highs.writeSolution(f"{file}.highs", 0)
    scip.optimize()
    scip.writeBestSol(f"{file}.scip") if scip.getNSols() else None
    return own.getObjVal() if own.getNSols() else None


@pytest.fixture(scope="module")
def solvers():
    with own_process() as process:
        yield process


@pytest.mark.parametrize("form", ["mps", "lp"])
@pytest.mark.parametrize("seed", seeds(24))
def test_has_the_optimum_of_highs_and_scip(seed, form, solvers, tmp_path):
    file = tmp_path / f"m.{form}"
    optimum = solvers.submit(write_and_solve, seed, str(file)).result()
    result = putlog.certify(file, verified=True)
    assert result.verified and not result.assumptions
    assert result.objective == (None if optimum is None else pytest.approx(optimum, abs=1e-6))
    for answer in tmp_path.glob(f"m.{form}.*"):
        assert putlog.certify(file, claim=answer).claim == "confirmed", answer.read_text()
