"""Automata and diagrams with costs, which the library turns into flows, against brute force."""

import itertools
import random

import putlog
import pytest
from seeded import seeds


def random_word(dice, length):
    """The domains of three variables, and for each place the index of one, or a constant in a tuple."""
    domains = [sorted({1, *dice.sample(range(-1, 5), dice.randint(1, 5))}) for _ in range(3)]
    return domains, [dice.choice([0, 1, 2, 0, 1, 2, (dice.randint(1, 2),)]) for _ in range(length)]


def expect_costs(domains, word, call, cost_of):
    expected = set()
    for values in itertools.product(*domains):
        cost = cost_of([place[0] if isinstance(place, tuple) else values[place] for place in word])
        expected |= set() if cost is None else {(*values, cost, 0), (*values, cost, 1)}
    letters = ", ".join(str(place[0]) if isinstance(place, tuple) else f"x{place}" for place in word)
    text = "".join(f"var {set(domain)}: x{number};\n" for number, domain in enumerate(domains))
    text += f'var -9999..9999: total; include "globals.mzn"; constraint {call.replace("WORD", f"[{letters}]")};'
    # A solution would lack a variable that MiniZinc fixes, but it has the whole of an array with an open entry.
    text += "array [1..5] of var -9999..9999: shown; constraint shown[1..4] = [x0, x1, x2, total] /\\ shown[5] in 0..1;"
    solutions = putlog.solve(text=text, all_solutions=True).solutions
    assert {tuple(each["shown"]) for each in solutions} == expected, text
    assert putlog.certify(text=text, all_solutions=True).solution_count == len(expected), text


@pytest.mark.parametrize("seed", seeds(8, 300))
def test_cost_regular_agrees_with_brute_force(seed):
    """The longest word is too long for a flow."""
    dice = random.Random(seed)
    length = [0, 1, 2, 3, 4, 5, 6, 60][seed % 8]
    states = 40 if length == 60 else dice.randint(1, 4)
    targets = [dice.randint(1 if length == 60 else 0, states) for _ in range(3 * states)]
    costs = [dice.randint(-4, 9) for _ in targets]
    start, accepting = dice.randint(1, states), {dice.randint(1, states) for _ in range(2 * states)}

    def cost_of(letters):
        state, total = start, 0
        for letter in letters:
            if state == 0 or letter not in (1, 2, 3):
                return None
            state, total = targets[3 * state + letter - 4], total + costs[3 * state + letter - 4]
        return total if state in accepting else None

    shape = f"array2d(1..{states}, 1..3"
    call = f"cost_regular(WORD, {states}, 3, {shape}, {targets}), {start}, {accepting}, {shape}, {costs}), total)"
    expect_costs(*random_word(dice, length), call, cost_of)


@pytest.mark.parametrize("seed", seeds(8, 300))
def test_cost_mdd_agrees_with_brute_force(seed):
    dice = random.Random(seed)
    length = 1 + seed % 4
    levels = [1] + [level for level in range(2, length + 1) for _ in range(dice.randint(1, 3))]
    edges = []
    for node, level in enumerate(levels, 1):
        below = [other for other, own in enumerate(levels, 1) if own == level + 1] or [0]
        values = dice.sample(range(-1, 5), 6)
        edges += [(node, set(label), dice.randint(-4, 9), dice.choice(below)) for label in (values[:3], values[3:5])]

    def cost_of(letters):
        node, total = 1, 0
        for letter in letters:
            taken = [(to, total + cost) for source, label, cost, to in edges if source == node and letter in label]
            if not taken:
                return None
            node, total = taken[0]
        return total

    columns = ", ".join(str(list(column)) for column in zip(*edges, strict=True))
    call = f"cost_mdd(WORD, {len(levels)}, {levels}, {len(edges)}, {columns}, total)"
    expect_costs(*random_word(dice, length), call, cost_of)
