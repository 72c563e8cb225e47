"""Conflicts, corrections and goals against brute force. `verified` has both checkers confirm each certificate."""

import itertools

import putlog
import pytest
from planning_models import Model
from seeded import seeds

SEEDS = seeds(8, long=1000)


def model_of(seed, has_solution):
    """The first of those that belong to this seed."""
    models = map(Model, itertools.count(1000 * seed + seed % 2))
    return next(model for model in models if bool(model.solutions(model.parts)) == has_solution)


def check_conflict(model, found, counts=lambda x: True):
    def has_solution(parts):
        return any(map(counts, model.solutions(parts)))

    lines = {member.line for member in found.conflict}
    assert found.verified and found.minimal and found.report["formally_verified"]
    assert not has_solution(model.parts_on(lines))
    assert all(has_solution(model.parts_on(lines - {line})) for line in lines)
    assert not found.turns_verified or not has_solution([model.part_of(turn) for turn in found.turns])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_conflict_is_minimal(seed):
    model = model_of(seed, has_solution=False)
    found = putlog.explain(text=model.text(), verified=True)
    check_conflict(model, found)
    assert found.turns_verified, model.text()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_correction_drops_the_fewest(seed):
    model = model_of(seed, has_solution=False)
    hard = model.random.sample(model.item_lines, seed % 3)
    found = putlog.fix(text=model.text(), hard=hard, verified=True)
    broken = [sum(not part.holds(x) for part in model.parts) for x in model.solutions(model.parts_on(hard))]
    assert found.possible == bool(broken), model.text()
    if broken:
        assert found.fewest and len(found.drop) == min(broken), model.text()
        dropped = {model.part_of(turn) for turn in found.drop}
        assert dropped.isdisjoint(model.parts_on(hard))
        assert tuple(found.solution["x"]) in model.solutions(set(model.parts) - dropped)


@pytest.mark.parametrize("seed", SEEDS)
def test_why_not_gives_a_conflict_or_the_cost(seed):
    model = model_of(seed, has_solution=True)
    (expression, holds), (objective, value) = model.condition(), model.linear()
    found = putlog.why_not(expression, text=model.text(f"solve maximize {objective};"), verified=True)
    solutions = model.solutions(model.parts)
    allowed = list(filter(holds, solutions))
    assert found.possible == bool(allowed), model.text()
    if allowed:
        assert tuple(found.solution["x"]) in allowed and found.objective == max(map(value, allowed))
        assert found.cost == max(map(value, solutions)) - found.objective
    else:
        check_conflict(model, found, holds)


@pytest.mark.parametrize("seed", SEEDS)
def test_goals_are_met_in_order(seed):
    model = model_of(seed, has_solution=True)
    kinds = model.random.choices(["min", "max", "sat"], k=3)
    goals = [(kind, *(model.condition() if kind == "sat" else model.linear())) for kind in kinds]
    listed = ", ".join(f"{kind}_goal({text})" for kind, text, _ in goals)
    text = model.text(f'include "experimental.mzn"; solve :: goal_hierarchy([{listed}]) satisfy;')
    found = putlog.certify(text=text, verified=True)
    best, optima = model.solutions(model.parts), []
    for kind, _, value in goals:
        optima.append((min if kind == "min" else max)(map(value, best)))
        best = [x for x in best if value(x) == optima[-1]]
    assert (found.status, found.goals) == ("optimal", optima), text
    assert tuple(found.solution["x"]) in best and found.report["formally_verified"]
