"""Small seeded MiniZinc models, each part of which is also a Python function, so that brute force can judge them."""

import itertools
import operator
import random
from collections.abc import Callable
from dataclasses import dataclass

SIZE = 3
COMPARISONS = {"<=": operator.le, ">=": operator.ge, "!=": operator.ne, "=": operator.eq, "<": operator.lt}


@dataclass(frozen=True)
class Part:
    """What `explain` calls a turn."""

    item_line: int
    text: str
    loop_values: tuple[str, ...]
    holds: Callable[[tuple[int, ...]], bool]


class Model:
    def __init__(self, seed):
        self.random = random.Random(seed)
        values = sorted(self.random.sample(range(-2, 4), 3 + seed % 2))
        self.assignments = list(itertools.product(values, repeat=SIZE))
        self.lines = [f'include "globals.mzn"; array [1..{SIZE}] of var {{{str(values)[1:-1]}}}: x;']
        self.parts = []
        forms = [self.loop, self.conjunction, self.pairs, self.conditional, self.call, self.partial, self.a_global]
        for _ in range(self.random.randint(3, 5)):
            self.lines.append(self.random.choice(forms)(len(self.lines) + 1))
        self.item_lines = range(2, len(self.lines) + 1)

    def text(self, solve="solve satisfy;"):
        return "\n".join([*self.lines, solve, ""])

    def solutions(self, parts):
        return [x for x in self.assignments if all(part.holds(x) for part in parts)]

    def parts_on(self, lines):
        return [part for part in self.parts if part.item_line in lines]

    def part_of(self, turn):
        wanted = (turn.line, turn.text, tuple(turn.loop_values))
        return next(part for part in self.parts if (part.item_line, part.text, part.loop_values) == wanted)

    def comparison(self):
        return self.random.choice(list(COMPARISONS.items()))

    def linear(self):
        weights = [self.random.randint(-2, 2) or 1 for _ in range(SIZE)]
        text = " + ".join(f"{weight} * x[{i}]" for i, weight in enumerate(weights, 1))
        return text, lambda x: sum(map(operator.mul, weights, x))

    def condition(self):
        (text, value), (sign, compare), bound = self.linear(), self.comparison(), self.random.randint(-3, 3)
        return f"{text} {sign} {bound}", lambda x: compare(value(x), bound)

    def loop(self, line):
        data, (sign, compare) = [self.random.randint(-2, 3) for _ in range(SIZE)], self.comparison()
        site = f"x[i] {sign} data{line}[i]"
        for i in range(SIZE):
            self.parts.append(Part(line, site, (f"i = {i + 1}",), lambda x, i=i: compare(x[i], data[i])))
        return f"array [int] of int: data{line} = {data}; constraint forall(i in 1..{SIZE})({site});"

    def conjunction(self, line):
        conjuncts = dict(self.condition() for _ in range(2))
        self.parts += [Part(line, text, (), holds) for text, holds in conjuncts.items()]
        return "constraint " + " /\\ ".join(conjuncts) + ";"

    def pairs(self, line):
        gap, (sign, compare) = self.random.randint(-1, 1), self.comparison()
        site = f"x[i] + {gap} {sign} x[j]"
        for i, j in itertools.combinations(range(SIZE), 2):
            values = (f"i = {i + 1}", f"j = {j + 1}")
            self.parts.append(Part(line, site, values, lambda x, i=i, j=j: compare(x[i] + gap, x[j])))
        return f"constraint forall([{site} | i, j in 1..{SIZE} where i < j]);"

    def conditional(self, line):
        odd, bound = self.random.randrange(SIZE), self.random.randint(-1, 2)
        sites = ["x[i] > bound", "x[i] <= bound \\/ x[1] = 3"]
        for i in range(SIZE):
            holds = (lambda x, i=i: x[i] > bound) if i == odd else (lambda x, i=i: x[i] <= bound or x[0] == 3)
            self.parts.append(Part(line, sites[i != odd], (f"i = {i + 1}",), holds))
        body = f"let {{ int: bound = {bound} }} in if i = {odd + 1} then {sites[0]} else {sites[1]} endif"
        return f"constraint forall(i in 1..{SIZE})({body});"

    def call(self, line):
        (sign, compare), most = self.comparison(), self.random.randint(0, 3)
        sites = {f"a {sign} b": compare, f"a + b <= {most}": lambda a, b: a + b <= most}
        for i, (site, holds) in itertools.product(range(SIZE - 1), sites.items()):
            self.parts.append(Part(line, site, (f"i = {i + 1}",), lambda x, i=i, holds=holds: holds(x[i], x[i + 1])))
        predicate = f"predicate rule{line}(var int: a, var int: b) = " + " /\\ ".join(sites) + ";"
        return f"{predicate} constraint forall(i in 1..{SIZE - 1})(rule{line}(x[i], x[i + 1]));"

    def partial(self, line):
        """An index out of range makes it false, and must not count once it is dropped."""
        i, bound = self.random.randrange(SIZE), self.random.randint(0, 3)
        site = f"x[x[{i + 1}]] >= {bound}"
        self.parts.append(Part(line, site, (), lambda x: 1 <= x[i] <= SIZE and x[x[i] - 1] >= bound))
        return f"constraint {site};"

    def a_global(self, line):
        """MiniZinc cannot reify the last, so a correction must do without that."""
        site, holds = self.random.choice(
            [
                ("all_different(x)", lambda x: len(set(x)) == SIZE),
                ("increasing(x)", lambda x: list(x) == sorted(x)),
                ("let {var 0..1: spare} in sum(x) + spare = 2", lambda x: sum(x) in (1, 2)),
                ("subcircuit(x)", lambda x: sorted(x) == [1, 2, 3]),
            ]
        )
        self.parts.append(Part(line, site, (), holds))
        return f"constraint {site};"
