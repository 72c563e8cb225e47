"""Small random instances of XCSP3-core. Each has one of its forms of constraint, over the arrays x and b."""

import random

X, B = [f"x[{i}]" for i in range(4)], [f"b[{i}]" for i in range(3)]


def element(tag, *contents, **attributes):
    words = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{tag}{words}> {' '.join(map(str, contents))} </{tag}>"


def tuples(rows):
    return "".join(f"({','.join(map(str, row))})" for row in rows)


class Maker:
    def __init__(self, seed):
        self.dice, self.form = random.Random(seed), FORMS[seed % len(FORMS)]
        self.least = 0 if self.form in ON_INDICES else self.dice.randint(-2, 0)
        self.values = list(range(self.least, self.least + 4))
        self.domains = [self.values] * 4
        if self.form not in ON_INDICES:
            self.domains = [sorted(self.dice.sample(self.values, self.dice.randint(3, 4))) for _ in X]
        own = (element("domain", *domain, **{"for": name}) for name, domain in zip(X, self.domains, strict=True))
        variables = element("array", *own, id="x", size="[4]"), element("array", "0 1", id="b", size="[3]")
        # ACE leaves out a variable that no constraint has.
        all_used = element("sum", element("list", "x[] b[]"), element("condition", f"(ne,{self.least + 9})"))
        parts = element("variables", *variables), element("constraints", getattr(self, self.form)(), all_used)
        self.text = element("instance", *parts, format="XCSP3", type="CSP")

    def pick(self, *options):
        return self.dice.choice(options)

    def some(self, count=None):
        return self.dice.sample(X, count or self.dice.randint(2, 4))

    def listed(self, count=None, tag="list"):
        return element(tag, *self.some(count))

    def numbers(self, count, least=1, most=3):
        return [self.dice.randint(least, most) for _ in range(count)]

    def distinct(self, count):
        return sorted(self.dice.sample(self.values, count))

    def condition(self, low=1):
        simple = f"({self.pick('lt', 'le', 'ge', 'gt', 'eq', 'ne')},{self.pick(low + 1, low + 1, 'b[0]')})"
        return element("condition", self.pick(simple, simple, f"(in,{low}..{low + 1})"))

    def number(self, depth):
        if depth == 0:
            return self.pick(*X, *X, *self.values)
        one, other = self.pick(*X) if depth == 1 else self.number(depth - 1), self.number(depth - 1)
        unary, binary = self.pick("neg", "abs", "sqr"), self.pick("add", "sub", "mul", "min", "max", "dist")
        by_constant = f"{self.pick('div', 'mod', 'pow')}(abs({one}),{self.pick(2, 3)})"
        return self.pick(
            f"{unary}({one})", f"{binary}({one},{other})", by_constant, f"if({self.pick(*B)},{one},{other})"
        )

    def truth(self, depth):
        if depth > 0:
            one, other = self.truth(depth - 1), self.pick(*B, self.truth(depth - 1))
            return self.pick(f"not({one})", *(f"{name}({one},{other})" for name in ("and", "or", "xor", "iff", "imp")))
        comparison = f"{self.pick('lt', 'le', 'ge', 'gt', 'eq', 'ne')}({self.number(self.pick(1, 2))},{self.number(0)})"
        return self.pick(comparison, comparison, f"{self.pick('in', 'notin')}({self.number(1)},set(0,2))")

    def intension(self):
        return element("intension", self.truth(self.pick(0, 1, 2)))

    def extension(self):
        width, tag = self.pick(2, 3), self.pick("supports", "conflicts")
        cells = [*self.values, *(["*"] if tag == "supports" else [])]
        rows = sorted(
            {tuple(self.dice.choices(cells, k=width)) for _ in range(6)}, key=lambda row: [*map(cells.index, row)]
        )
        return element("extension", self.listed(width), element(tag, tuples(rows)))

    def unary_extension(self):
        return element("extension", self.listed(1), element(self.pick("supports", "conflicts"), *self.distinct(2)))

    def regular(self):
        moves = [(state, value, self.pick(*"pqr")) for state in "pqr" for value in self.distinct(3)]
        ends = element("start", "p"), element("final", *self.dice.sample("pqr", 2))
        return element("regular", self.listed(), element("transitions", tuples(moves)), *ends)

    def mdd(self):
        first = zip("rrr", self.distinct(3), "pqp", strict=True)
        moves = [*first, *((state, value, "t") for state in "pq" for value in self.distinct(2))]
        return element("mdd", self.listed(2), element("transitions", tuples(moves)))

    def all_different(self):
        return element("allDifferent", *self.pick(self.some(3), [self.listed(), element("except", *self.distinct(1))]))

    def matrix(self):
        return element("matrix", tuples([(cells := self.some(4))[:2], cells[2:]]))

    def two_lists(self):
        return element("list", *(cells := self.some(4))[:2]) + element("list", *cells[2:])

    def all_different_lists(self):
        return element("allDifferent", self.pick(self.matrix(), self.two_lists()))

    def all_equal(self):
        return element("allEqual", *self.some())

    def operator(self):
        return element("operator", self.pick("lt", "le", "ge", "gt"))

    def ordered(self):
        return element(
            "ordered", self.listed(3), self.pick("", element("lengths", *self.numbers(2, 0, 1))), self.operator()
        )

    def lex(self):
        return element("lex", self.pick(self.matrix(), self.two_lists()), self.operator())

    def precedence(self):
        return element("precedence", self.listed(), element("values", *self.dice.sample(self.values, self.pick(2, 3))))

    def sum(self):
        weights = self.pick("", element("coeffs", *self.numbers(3, -2, 3)), element("coeffs", *B))
        return element("sum", self.listed(3), weights, self.condition())

    def count(self):
        return element("count", self.listed(), element("values", *self.distinct(self.pick(1, 2))), self.condition())

    def n_values(self):
        return element("nValues", self.listed(), self.condition())

    def cardinality(self):
        occurs = self.pick(self.numbers(2, 0, 2), ["0..1", "1..3"], B[:2])
        values = element("values", *self.distinct(2), closed=self.pick("true", "false"))
        return element("cardinality", self.listed(), values, element("occurs", *occurs))

    def extreme(self):
        return element(self.pick("minimum", "maximum"), self.listed(), self.condition(self.least))

    def extreme_place(self):
        index, *others = self.some(4)
        return element(
            self.pick("minimumArg", "maximumArg"),
            element("list", *others, "b[0]"),
            element("condition", f"(eq,{index})"),
            rank="first",
        )

    def element(self):
        index, value, *rest = self.some(4)
        items = self.pick([*rest, *B[:2]], self.numbers(4, 0, 3))
        return element("element", element("list", *items), element("index", index), element("value", value))

    def element_of_matrix(self):
        matrix = element("matrix", tuples(self.numbers(2, 0, 3) for _ in range(2)))
        return element("element", matrix, element("index", *B[:2]), self.listed(1, "value"))

    def channel(self):
        lists = element("list", "b[0..1]") + element("list", "b[2] x[0]")
        return element(
            "channel", self.pick(element("list", "x[]"), lists, element("list", *B[1:]) + element("value", B[0]))
        )

    def no_overlap(self):
        return element("noOverlap", self.listed(3, "origins"), element("lengths", *self.numbers(3, 1, 2)))

    def no_overlap_of_boxes(self):
        origins = tuples([(cells := self.some(4))[:2], cells[2:]])
        return element(
            "noOverlap", element("origins", origins), element("lengths", tuples([self.numbers(2), self.numbers(2)]))
        )

    def cumulative(self):
        lengths, heights = (
            element("lengths", *self.numbers(3)),
            element("heights", *self.pick(self.numbers(3, 1, 2), B)),
        )
        return element(
            "cumulative", self.listed(3, "origins"), lengths, heights, element("condition", f"(le,{self.pick(2, 3)})")
        )

    def bin_packing(self):
        limit = self.pick(element("condition", f"(le,{self.pick(3, 4)})"), element("limits", *self.numbers(4, 2, 5)))
        return element("binPacking", self.listed(4), element("sizes", *self.numbers(4)), limit)

    def knapsack(self):
        weights = element("weights", *self.numbers(3)), element("condition", f"(le,{self.pick(5, 8)})")
        profits = element("profits", *self.numbers(3)), element("condition", f"(ge,{self.pick(2, 5)})")
        return element("knapsack", self.listed(3), *weights, *profits)

    def circuit(self):
        return element("circuit", *self.some(4))

    def instantiation(self):
        return element("instantiation", self.listed(2), element("values", *self.distinct(2)))

    def group(self):
        template = element("intension", f"{self.pick('le', 'ne')}(add(%0,%1),%2)")
        return element("block", element("group", template, *(self.listed(3, "args") for _ in range(2))))

    def slide(self):
        template = element("intension", f"{self.pick('le', 'ne')}(%0,%1)")
        return element("slide", self.listed(4), template, circular=self.pick("true", "false"))


# ACE takes these only on whole ranges.
ON_INDICES = [
    "element",
    "channel",
    "circuit",
    "bin_packing",
    "knapsack",
    "regular",
    "mdd",
    "cumulative",
    "n_values",
    "extreme_place",
]
FORMS = [
    *ON_INDICES,
    *["intension", "intension", "extension", "unary_extension", "all_different", "all_different_lists"],
    *["all_equal", "ordered", "lex", "precedence", "sum", "count", "cardinality", "extreme"],
    *["element_of_matrix", "no_overlap", "no_overlap_of_boxes", "instantiation", "group", "slide"],
]
