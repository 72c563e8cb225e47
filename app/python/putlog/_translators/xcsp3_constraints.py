"""Each constraint of XCSP3-core as FlatZinc, in a method `post_TAG`."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from putlog._translators import functions, sequences
from putlog._translators.flat import RESULT, set_text
from putlog._translators.terms import FALSE, TRUE, Term, complement, constant, contains, merged, total
from putlog._translators.translator import Refusal
from putlog._translators.xcsp3_expressions import Expressions
from putlog._translators.xcsp3_model import Condition, Constraint, Expression, Var

MOST_VALUES = 100_000


class Constraints(Expressions):
    def post(self, c: Constraint) -> None:
        getattr(self, f"post_{c.tag.lower()}")(c)

    def values_of(self, expressions: Sequence[Expression]) -> list[int]:
        """All that they can take, and perhaps more."""
        hulls = [(term.lower, term.upper) for term in self.terms([e for e in expressions if not isinstance(e, Var)])]
        ranges = merged([*hulls, *(part for e in expressions if isinstance(e, Var) for part in self.domains[e.number])])
        if sum(upper - lower + 1 for lower, upper in ranges) > MOST_VALUES:
            raise Refusal(f"its variables have more than {MOST_VALUES} values")
        return [value for lower, upper in ranges for value in range(lower, upper + 1)]

    def weighted(self, c: Constraint, weights: str = "coeffs") -> list[Term]:
        pairs = zip(c["list"], c.get(weights, [1] * len(c["list"])), strict=True)
        return [functions.product(self.flat, self.terms(pair)) for pair in pairs]

    def count_of_values(self, terms: list[Term], excepted: list[int]) -> Term:
        count = self.flat.define("fzn_nvalue", [RESULT, terms], 0, len(terms))
        return count - total(self.is_among(constant(value), terms) for value in sorted(set(excepted)))

    def objective(self, c: Constraint) -> Term:
        if c.tag == "expression":
            return self.term(c["function"])
        terms = self.weighted(c)
        if c.tag in ("sum", "nValues"):
            return total(terms) if c.tag == "sum" else self.count_of_values(terms, [])
        return self.arithmetic({"product": "mul", "minimum": "min", "maximum": "max"}[c.tag], terms)

    def post_intension(self, c: Constraint) -> None:
        self.state(c["function"])

    def post_extension(self, c: Constraint) -> None:
        terms, is_allowed = self.terms(c["list"]), "supports" in c.parts
        rows = c["supports" if is_allowed else "conflicts"]
        if rows and isinstance(rows[0], tuple):
            (term,) = terms
            return self.flat.require(term, rows if is_allowed else complement(rows))
        if any(len(row) != len(terms) for row in rows):
            raise Refusal(f"each tuple must have {len(terms)} values")
        (sequences.allow if is_allowed else sequences.forbid)(self.flat, terms, rows)

    def post_regular(self, c: Constraint) -> None:
        sequences.accept(self.flat, self.terms(c["list"]), c["transitions"], *c.automaton())

    post_mdd = post_regular

    def post_alldifferent(self, c: Constraint) -> None:
        lists, excepted = [self.terms(each) for group in c.lines() for each in group], c.get("except", [])
        if len(c.parts.get("list", [])) > 1:
            for one, other in combinations(lists, 2):
                excuses = [
                    self.flat.all_of(self.flat.test(x, "eq", v) for x, v in zip(one, row, strict=True))
                    for row in excepted
                ]
                self.flat.clause([*excuses, *(self.flat.test(x, "ne", y) for x, y in zip(one, other, strict=True))])
            return
        for terms in lists:
            if excepted:
                self.flat.call("fzn_alldifferent_except", terms, set_text(merged((v + 0, v) for v in excepted)))
            else:
                self.flat.call("fzn_all_different_int", terms)

    def post_allequal(self, c: Constraint) -> None:
        terms, excepted = self.terms(c["list"]), self.terms(c.get("except", []))
        for pair in combinations(terms, 2) if excepted else pairwise(terms):
            self.flat.relate(pair[0], "eq", pair[1], self.flat.all_of(~self.is_among(each, excepted) for each in pair))

    def post_ordered(self, c: Constraint) -> None:
        terms = self.terms(c["list"])
        lengths = self.terms(c.get("lengths", [0] * len(terms[1:])))
        for (term, following), length in zip(pairwise(terms), lengths, strict=True):
            self.flat.relate(term + length, c["operator"], following)

    def post_lex(self, c: Constraint) -> None:
        predicate = {"lt": "less", "le": "lesseq", "ge": "lesseq", "gt": "less"}[c["operator"]]
        for lists in c.lines():
            for one, other in pairwise(lists if c["operator"].startswith("l") else lists[::-1]):
                if len(one) != len(other):
                    raise Refusal("the lists differ in length")
                self.flat.call(f"fzn_lex_{predicate}_int", self.terms(one), self.terms(other))

    def post_precedence(self, c: Constraint) -> None:
        terms, values = self.terms(c["list"]), c["values"] if "values" in c.parts else self.values_of(c["list"])
        if len(set(values)) < len(values):
            raise Refusal("a value is listed twice")
        for value, following in pairwise(values):
            self.flat.call("fzn_value_precede_int", value + 0, following + 0, terms)
        if c.flag("values covered"):
            self.flat.clause([self.is_among(constant(values[-1] + 0), terms)])

    def post_sum(self, c: Constraint) -> None:
        self.meet(total(self.weighted(c)), c["condition"])

    def post_count(self, c: Constraint) -> None:
        self.meet(total(self.is_among(term, self.terms(c["values"])) for term in self.terms(c["list"])), c["condition"])

    def post_nvalues(self, c: Constraint) -> None:
        self.meet(self.count_of_values(self.terms(c["list"]), [v + 0 for v in c.get("except", [])]), c["condition"])

    def post_cardinality(self, c: Constraint) -> None:
        terms, values = self.terms(c["list"]), self.terms(c["values"])
        counts = [self.flat.new(n.start, n.stop - 1) if isinstance(n, range) else self.term(n) for n in c["occurs"]]
        if len(counts) != len(values):
            raise Refusal("the values and their occurrences differ in number")
        if any(value.weights for value in values):
            for value, count in zip(values, counts, strict=True):
                self.flat.call("fzn_count_eq", terms, value, count)
        else:
            self.flat.call("fzn_global_cardinality", terms, values, counts)
        for term in terms if c.flag("values closed") else []:
            self.flat.clause([self.is_among(term, values)])

    def post_minimum(self, c: Constraint) -> None:
        self.meet(self.arithmetic(c.tag[:3], self.terms(c["list"])), c["condition"])

    post_maximum = post_minimum

    def post_minimumarg(self, c: Constraint) -> None:
        flat, terms = self.flat, self.terms(c["list"])
        extreme = self.arithmetic(c.tag[:3], terms)
        reaches = [flat.test(term, "eq", extreme) for term in terms]
        options = []
        for index, own in enumerate(reaches):
            rivals = {"any": [], "first": reaches[:index], "last": reaches[index + 1 :]}[c.options.get("rank", "any")]
            fits = flat.is_in(*self.condition_on(constant(index), c["condition"]))
            options.append(flat.all_of([own, fits, *(~rival for rival in rivals)]))
        flat.clause(options)

    post_maximumarg = post_minimumarg

    def post_element(self, c: Constraint) -> None:
        (value,) = c.get("value", [None])
        condition = c.get("condition", Condition("eq", value))
        if "index" not in c.parts:
            return self.flat.clause(
                self.flat.is_in(*self.condition_on(term, condition)) for term in self.terms(c["list"])
            )
        axes = [(len(c.get("list", [])), c.number("list startIndex"))]
        if "matrix" in c.parts:
            rows, columns = c.lines()
            axes = [(len(rows), c.number("matrix startRowIndex")), (len(columns), c.number("matrix startColIndex"))]
        place = FALSE
        for (size, first), index in zip(axes, self.terms(c["index"]), strict=True):
            self.flat.require(index - first, [(0, size - 1)])
            place = place * size + index - first
        items = [item for row in c.lines()[0] for item in self.terms(row)]
        self.meet(functions.element(self.flat, items, place), condition)

    def post_channel(self, c: Constraint) -> None:
        first, second = self.terms(c["list"]), self.terms(c.parts["list"][-1])
        if "value" in c.parts:
            (value,) = self.terms(c["value"])
            self.flat.require(value, [(0, len(first) - 1)])
            for index, term in enumerate(first):
                self.flat.relate(self.flat.test(term, "eq", 1), "eq", self.flat.test(value, "eq", index))
        elif len(first) == len(second):
            self.flat.call("putlog_inverse", first, 0, second, 0)
        elif len(first) < len(second):
            for index, term in enumerate(first):
                self.flat.require(term, [(0, len(second) - 1)])
                self.flat.relate(functions.element(self.flat, second, term), "eq", index)
        else:
            raise Refusal("the first list is the longer one")

    def natural(self, expressions: Sequence[Expression]) -> list[Term]:
        terms = self.terms(expressions)
        if any(term.lower < 0 for term in terms):
            raise Refusal("a length or a height may be negative")
        return terms

    def post_nooverlap(self, c: Constraint) -> None:
        origins, lengths = ([each if isinstance(each, list) else [each] for each in c[tag]] for tag in c.parts)
        starts = [self.terms(axis) for axis in zip(*origins, strict=True)]
        sizes = [self.natural(axis) for axis in zip(*lengths, strict=True)]
        if len(origins) != len(lengths) or len(starts) != len(sizes):
            raise Refusal("the origins and the lengths differ in shape")
        ignores_zero = c.flag("zeroIgnored", True) and any(size.lower == 0 for axis in sizes for size in axis)
        if len(starts) in (1, 2):
            names = [["fzn_disjunctive_strict", "fzn_disjunctive"], ["fzn_diffn", "fzn_diffn_nonstrict"]]
            return self.flat.call(names[len(starts) - 1][ignores_zero], *starts, *sizes)
        for pair in combinations(range(len(origins)), 2):
            cases = [
                (start[i], size[i], start[j])
                for start, size in zip(starts, sizes, strict=True)
                for i, j in (pair, pair[::-1])
            ]
            excuses = [self.flat.test(size, "eq", 0) for _, size, _ in cases if ignores_zero]
            self.flat.clause([*excuses, *(self.flat.test(start + size, "le", other) for start, size, other in cases)])

    def post_cumulative(self, c: Constraint) -> None:
        starts, lengths, heights = self.terms(c["origins"]), self.natural(c["lengths"]), self.natural(c["heights"])
        if c["condition"].operator not in ("le", "lt") or not len(starts) == len(lengths) == len(heights):
            raise Refusal("expected lists of one length, and the condition le or lt")
        if "ends" in c.parts:
            for start, length, end in zip(starts, lengths, self.terms(c["ends"]), strict=True):
                self.flat.relate(start + length, "eq", end)
        capacity = self.term(c["condition"].operand) - int(c["condition"].operator == "lt")
        self.flat.call("fzn_cumulative", starts, lengths, heights, capacity)

    def post_binpacking(self, c: Constraint) -> None:
        bins, sizes = self.terms(c["list"]), self.terms(c["sizes"])
        if "condition" in c.parts:
            conditions = {number: c["condition"] for number in self.values_of(c["list"])}
        else:
            operator, limits = ("le", c["limits"]) if "limits" in c.parts else ("eq", c["loads"])
            conditions = {number: Condition(operator, limit) for number, limit in enumerate(limits)}
            for term in bins:
                self.flat.require(term, [(0, len(limits) - 1)])
        for number, condition in conditions.items():
            are_in = [self.flat.test(term, "eq", number) for term in bins]
            load = total(functions.product(self.flat, pair) for pair in zip(are_in, sizes, strict=True))
            # One condition for all is about the bins that are used. Most such allow an empty one anyway.
            if_empty, allowed = self.condition_on(FALSE, condition)
            is_always = "condition" not in c.parts or (not if_empty.weights and contains(allowed, if_empty.constant))
            self.meet(load, condition, TRUE if is_always else self.flat.any_of(are_in))

    def post_knapsack(self, c: Constraint) -> None:
        for weights, condition in zip(("weights", "profits"), c.parts["condition"], strict=True):
            self.meet(total(self.weighted(c, weights)), condition)

    def post_circuit(self, c: Constraint) -> None:
        """A vertex that is its own successor is left out, and at least two are not."""
        first, flat = c.number("list startIndex"), self.flat
        terms = self.terms(c["list"])
        size = total(flat.test(term, "ne", first + vertex) for vertex, term in enumerate(terms))
        for wanted in self.terms(c.get("size", [])):
            flat.relate(size, "eq", wanted)
        flat.relate(size, "ge", 2)
        if not any(first + vertex in self.values_of([each]) for vertex, each in enumerate(c["list"])):
            return flat.call("putlog_circuit", terms, first)
        flat.call("fzn_all_different_int", terms)
        vertices = range(len(terms))
        sequences.tour(flat, [(i, j, flat.test(terms[i], "eq", first + j)) for i in vertices for j in vertices])

    def post_instantiation(self, c: Constraint) -> None:
        for term, value in zip(self.terms(c["list"]), self.terms(c["values"]), strict=True):
            self.flat.relate(term, "eq", value)
