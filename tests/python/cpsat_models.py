"""Small random CpModelProtos, as dictionaries. They have holes, negative values, constants and repeated variables."""

import random

INTEGERS, BOOLEANS = range(3), range(3, 7)


class Maker:
    def __init__(self, seed):
        self.dice = random.Random(seed)
        variables = [{"domain": self.domain()} for _ in INTEGERS] + [{"domain": [0, 1]} for _ in BOOLEANS]
        self.model = {"variables": variables, "constraints": []}
        for kind in [KINDS[seed % len(KINDS)], *self.dice.sample(KINDS, self.dice.choice([0, 0, 1]))]:
            self.add(kind, getattr(self, kind)())
        if self.dice.random() < 0.1:
            self.model["assumptions"] = self.literals(1)

    def add(self, kind, fields):
        enforcement = self.literals(self.dice.choice([0, 0, 1, 2]))
        self.model["constraints"].append({kind: fields, "enforcement_literal": enforcement})
        return len(self.model["constraints"]) - 1

    def numbers(self, count, least=-2, most=3):
        return [self.dice.randint(least, most) for _ in range(count)]

    def count(self, least=0):
        return self.dice.randint(least, 3)

    def domain(self):
        first = self.dice.randint(-2, 1)
        return self.dice.choice([[first, first + 3], [first, first + 2], [first, first, first + 2, first + 3]])

    def literals(self, count):
        return [self.dice.choice([each, ~each]) for each in self.dice.choices(BOOLEANS, k=count)]

    def affine(self):
        if self.dice.random() < 0.15:
            return {"offset": self.dice.randint(-1, 2)}
        weight, offset = self.dice.choice([1, 1, 1, -1, 2]), self.dice.choice([0, 0, 1, -1])
        return {"vars": [self.dice.choice(INTEGERS)], "coeffs": [weight], "offset": offset}

    def affines(self, count):
        return [self.affine() for _ in range(count)]

    def natural(self):
        if self.dice.random() < 0.6:
            return {"offset": self.dice.randint(0, 2)}
        return {
            "vars": [self.dice.choice(BOOLEANS)],
            "coeffs": [self.dice.randint(1, 2)],
            "offset": self.dice.randint(0, 1),
        }

    def bool_or(self):
        return {"literals": self.literals(self.count())}

    bool_and = at_most_one = exactly_one = bool_xor = bool_or

    def linear(self):
        variables = self.dice.choices(range(7), k=self.count())
        return {"vars": variables, "coeffs": self.numbers(len(variables)), "domain": self.domain()}

    def int_div(self):
        divisor = self.natural()
        return {"target": self.affine(), "exprs": [self.affine(), divisor | {"offset": divisor["offset"] + 1}]}

    int_mod = int_div

    def int_prod(self):
        return {"target": self.affine(), "exprs": self.affines(self.count(1))}

    lin_max = int_prod

    def all_diff(self):
        return {"exprs": self.affines(self.count())}

    def element(self):
        return {"linear_index": self.affine(), "linear_target": self.affine(), "exprs": self.affines(self.count(1))}

    def table(self):
        width = self.count(1)
        values = self.numbers(width * self.dice.randint(0, 8), -1, 2)
        return {"exprs": self.affines(width), "values": values, "negated": self.dice.random() < 0.5}

    def automaton(self):
        moves = self.dice.sample([(state, label) for state in range(3) for label in range(-1, 3)], 8)
        return {
            "starting_state": 1,
            "final_states": self.dice.sample(range(3), self.count(1)),
            "transition_tail": [state for state, _ in moves],
            "transition_label": [label for _, label in moves],
            "transition_head": self.numbers(len(moves), 0, 2),
            "exprs": self.affines(self.count(1)),
        }

    def inverse(self):
        count = self.count(1)
        return {side: self.dice.sample(range(5), count) for side in ("f_direct", "f_inverse")}

    def circuit(self, may_loop=(0, 1, 2, 3)):
        order = self.dice.sample(range(size := self.dice.randint(2, 4)), size)
        pairs = {(tail, head) for tail in order for head in order if self.dice.random() < 0.3}
        pairs |= set(zip(order, order[1:] + order[:1], strict=True))
        arcs = sorted((tail, head) for tail, head in pairs if tail != head or tail in may_loop)
        return {
            "tails": [arc[0] for arc in arcs],
            "heads": [arc[1] for arc in arcs],
            "literals": self.literals(len(arcs)),
        }

    def routes(self):
        return self.circuit(may_loop=range(1, 4))

    def interval(self):
        start, size = self.affine(), self.natural()
        if "vars" in size or self.dice.random() < 0.2:
            return {"start": start, "size": size, "end": self.affine()}
        return {"start": start, "size": size, "end": start | {"offset": start["offset"] + size["offset"]}}

    def intervals(self, count):
        return [self.add("interval", self.interval()) for _ in range(count)]

    def no_overlap(self):
        return {"intervals": self.intervals(self.count())}

    def no_overlap_2d(self):
        count = self.count()
        return {"x_intervals": self.intervals(count), "y_intervals": self.intervals(count)}

    def cumulative(self):
        count = self.count(1)
        demands = [self.natural() for _ in range(count)]
        return {"capacity": self.natural(), "intervals": self.intervals(count), "demands": demands}

    def reservoir(self):
        count = self.count(1)
        return {
            "min_level": self.dice.randint(-2, 0),
            "max_level": self.dice.randint(0, 3),
            "time_exprs": self.affines(count),
            "level_changes": [{"offset": change} for change in self.numbers(count)],
            "active_literals": self.literals(self.dice.choice([0, count])),
        }

    def add_objective(self):
        terms = {"vars": list(range(5)), "coeffs": self.numbers(5), "offset": self.dice.choice([0, 2, -1.5])}
        if self.dice.random() < 0.7:
            self.model["objective"] = terms | {"scaling_factor": self.dice.choice([0, 1, -1, 0.25, -2.5])}
        else:
            weights = [weight / 10 for weight in terms["coeffs"]]
            self.model["floating_point_objective"] = terms | {"coeffs": weights, "maximize": self.dice.random() < 0.5}


KINDS = [
    *["bool_or", "bool_and", "at_most_one", "exactly_one", "bool_xor", "linear", "int_div", "int_mod", "int_prod"],
    *["lin_max", "all_diff", "element", "table", "automaton", "inverse", "circuit", "routes", "interval"],
    *["no_overlap", "no_overlap_2d", "cumulative", "reservoir"],
]
