"""The translation of CP-SAT's models is trusted, so it is compared with CP-SAT's own enumeration."""

import itertools
import os
import subprocess

import putlog
import putlog.ortools
import pytest
from cpsat_models import KINDS, Maker
from google.protobuf import json_format
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model
from putlog._translators.cpsat import CpSat
from seeded import certified_solutions, seeds


def text_of(maker):
    return str(json_format.ParseDict(maker.model, cp_model_pb2.CpModelProto()))


def model_of(text):
    model = cp_model.CpModel()
    model.proto.parse_text_format(text)
    return model


def solved(model, callback=None):
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = callback is not None
    assert solver.solve(model, callback) in (cp_model.OPTIMAL, cp_model.INFEASIBLE), model.validate()
    return solver


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self):
        super().__init__()
        self.found = set()

    def on_solution_callback(self):
        self.found.add(tuple(self.response_proto.solution))


def test_every_kind_of_constraint_is_tried():
    fields = cp_model_pb2.ConstraintProto.DESCRIPTOR.oneofs_by_name["constraint"].fields
    assert {field.name for field in fields} - {"dummy_constraint"} == set(KINDS)


@pytest.mark.parametrize("seed", seeds(4 * len(KINDS)))
def test_has_the_solutions_of_cpsat(seed, tmp_path):
    text, collector = text_of(maker := Maker(seed)), Collector()
    translator = CpSat(text)
    found = certified_solutions(translator.flatzinc(), tmp_path)
    candidates = itertools.product(*(range(var.domain[0], var.domain[-1] + 1) for var in translator.model.variables))
    assert found == {values for values in candidates if translator.broken_constraint(values) is None}
    solved(model_of(text), collector)
    # The enumeration of OR-Tools 9.15 errs now and then, as on an enforced division. Given the values, it agrees.
    for disputed in found ^ collector.found:
        for variable, value in zip(maker.model["variables"], disputed, strict=True):
            variable["domain"] = [value, value]
        assert bool(solved(model_of(text_of(maker))).response_proto.solution) == (disputed in found)


@pytest.mark.parametrize("seed", range(6))
def test_confirms_the_optimum_of_cpsat(seed):
    maker = Maker(seed)
    maker.add_objective()
    model = model_of(text_of(maker))
    solver = solved(model)
    result = putlog.ortools.certify(model, solver, verified=True)
    assert result.claim == "confirmed"
    assert result.status == "unsat" or result.objective == pytest.approx(solver.objective_value)


def knapsack():
    model = cp_model.CpModel()
    x, y = model.new_int_var(0, 9, "x"), model.new_int_var(0, 9, "y (spare)")
    model.add(3 * x + 5 * y <= 31).with_name("room")
    model.maximize(2 * x + 4 * y)
    model.add_hint(x, 1)
    return model, x, y


@pytest.mark.parametrize(
    ("response", "evidence"),
    [
        ("status: OPTIMAL solution: [0, 5] objective_value: 20", "better solution"),
        ("status: FEASIBLE solution: [1, 6] objective_value: 26", "not a solution"),
        ("status: FEASIBLE solution: [0, 5] objective_value: 22", "but not 22"),
        ("status: INFEASIBLE", "has checked this solution"),
    ],
)
def test_refutes_a_wrong_response(response, evidence):
    result = putlog.ortools.certify(knapsack()[0], response)
    assert result.claim == "refuted" and evidence in result.report["evidence"]


def test_explains_by_the_places_of_constraints():
    model, x, y = knapsack()
    model.add(x <= 8)
    model.add(y >= 7)
    explanation = putlog.ortools.explain(model)
    assert explanation.verified
    assert [(each.name, each.text[:14]) for each in explanation.conflict] == [
        ("room", "constraints[0]"),
        (None, "constraints[2]"),
    ]


@pytest.mark.parametrize("name", ["m.pb", "m.pb.txt"])
def test_files_are_bundled_and_audited(name, tmp_path):
    knapsack()[0].export_to_file(str(tmp_path / name))
    result = putlog.certify(tmp_path / name, bundle=tmp_path / "run.putlog")
    assert result.objective == 24 and list(result.solution) == ["x", "y (spare)"]
    audit = subprocess.run(["putlog-check", name, "run.putlog"], cwd=tmp_path, capture_output=True, text=True)
    assert audit.stdout.endswith("% VERIFIED: the optimum is 24\n"), audit.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("constraints { sudoku {} }", 'm.pbtxt:2: .*no field named "sudoku"'),
        ("constraints { dummy_constraint {} }", r"m.pbtxt:2: constraint 0 \(dummy_constraint\): this kind"),
        ("\nconstraints { bool_or { literals: 0 } }", "m.pbtxt:3: .*variable 0 is used as a literal"),
        ("constraints { linear { vars: 4 coeffs: 1 domain: [0, 1] } }", "m.pbtxt:2: .*an index is out of range"),
    ],
)
def test_refuses_by_name_and_line(text, message, tmp_path):
    (tmp_path / "m.pbtxt").write_text("variables { domain: [0, 5] }\n" + text)
    with pytest.raises(putlog.InputError, match=message):
        putlog.certify(tmp_path / "m.pbtxt")


@pytest.mark.parametrize(("name", "package"), [("m.pbtxt", "ortools"), ("m.xml", "pycsp3")])
def test_a_missing_package_comes_with_the_command_that_installs_it(name, package, tmp_path):
    subprocess.run(["python3", "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    (tmp_path / name).write_text("anything")
    environment = os.environ | {"PUTLOG_PYTHON": str(tmp_path / "bare/bin/python")}
    result = subprocess.run(["putlog", "certify", tmp_path / name], env=environment, capture_output=True, text=True)
    assert result.returncode == 3 and f"python -m pip install {package}`" in result.stderr
