"""Each of CP-SAT's constraints as FlatZinc. A method `post_NAME` takes that field's proto, and when it is enforced."""

from itertools import combinations
from typing import NamedTuple

from putlog._translators import functions, sequences
from putlog._translators.cpsat_meaning import Proto, ranges_of
from putlog._translators.flat import Flat
from putlog._translators.terms import TRUE, Term, total
from putlog._translators.translator import Refusal


class Task(NamedTuple):
    presence: Term
    start: Term
    size: Term


class Constraints:
    def __init__(self, model: Proto, flat: Flat) -> None:
        self.model, self.flat = model, flat

    def variable(self, reference: int) -> Term:
        return self.flat.variables[reference] if reference >= 0 else -self.flat.variables[~reference]

    def literal(self, reference: int) -> Term:
        term = self.flat.variables[max(reference, ~reference)]
        if term.lower < 0 or term.upper > 1:
            raise Refusal(f"variable {max(reference, ~reference)} is used as a literal, and is no Boolean")
        return term if reference >= 0 else ~term

    def literals(self, references: Proto) -> list[Term]:
        return [self.literal(reference) for reference in references]

    def linear(self, proto: Proto) -> Term:
        return total(self.variable(var) * weight for var, weight in zip(proto.vars, proto.coeffs, strict=True))

    def term(self, expression: Proto) -> Term:
        return self.linear(expression) + int(expression.offset)

    def terms(self, proto: Proto) -> list[Term]:
        """Older models have variables where newer ones have expressions."""
        if proto.exprs and getattr(proto, "vars", None):
            raise Refusal("it has both vars and exprs")
        return [self.term(each) for each in proto.exprs] or [self.variable(each) for each in getattr(proto, "vars", [])]

    def task(self, index: int, when: Term) -> Task:
        constraint = self.model.constraints[index]
        if index < 0 or not constraint.HasField("interval"):
            raise Refusal(f"constraint {index} is no interval")
        presence = self.flat.all_of([when, *self.literals(constraint.enforcement_literal)])
        size = functions.at_least_zero(self.flat, self.term(constraint.interval.size))
        return Task(presence, self.term(constraint.interval.start), size)

    def post(self, constraint: Proto) -> None:
        if (kind := constraint.WhichOneof("constraint")) is None:
            return
        if not hasattr(self, f"post_{kind}"):
            raise Refusal("this kind of constraint is not supported")
        when = self.flat.all_of(self.literals(constraint.enforcement_literal))
        getattr(self, f"post_{kind}")(getattr(constraint, kind), when)

    def post_bool_or(self, proto: Proto, when: Term) -> None:
        self.flat.clause(self.literals(proto.literals), when)

    def post_bool_and(self, proto: Proto, when: Term) -> None:
        for literal in self.literals(proto.literals):
            self.flat.clause([literal], when)

    def post_at_most_one(self, proto: Proto, when: Term) -> None:
        self.flat.relate(total(self.literals(proto.literals)), "le", 1, when)

    def post_exactly_one(self, proto: Proto, when: Term) -> None:
        self.flat.relate(total(self.literals(proto.literals)), "eq", 1, when)

    def post_bool_xor(self, proto: Proto, when: Term) -> None:
        excuse = [] if when == TRUE else [self.flat.new(0, 1)]
        self.flat.relate(total(excuse), "eq", 0, when)
        self.flat.call("array_bool_xor", self.literals(proto.literals) + excuse)

    def post_linear(self, proto: Proto, when: Term) -> None:
        self.flat.require(self.linear(proto), ranges_of(proto.domain), when)

    def post_int_div(self, proto: Proto, when: Term, is_remainder: bool = False) -> None:
        dividend, divisor = self.terms(proto)
        self.flat.relate(divisor, "ne", 0, when)
        result = functions.division(self.flat, dividend, divisor, is_remainder)
        self.flat.relate(result, "eq", self.term(proto.target), when)

    def post_int_mod(self, proto: Proto, when: Term) -> None:
        self.post_int_div(proto, when, is_remainder=True)

    def post_int_prod(self, proto: Proto, when: Term) -> None:
        self.flat.relate(functions.product(self.flat, self.terms(proto)), "eq", self.term(proto.target), when)

    def post_lin_max(self, proto: Proto, when: Term) -> None:
        if not proto.exprs:
            return self.flat.clause([], when)
        self.flat.relate(functions.maximum(self.flat, self.terms(proto)), "eq", self.term(proto.target), when)

    def post_all_diff(self, proto: Proto, when: Term) -> None:
        terms = self.terms(proto)
        self.flat.call("fzn_all_different_int", functions.or_else(self.flat, terms, range(len(terms)), when))

    def post_element(self, proto: Proto, when: Term) -> None:
        items = self.terms(proto)
        index = self.variable(proto.index) if proto.vars else self.term(proto.linear_index)
        target = self.variable(proto.target) if proto.vars else self.term(proto.linear_target)
        self.flat.require(index, [(0, len(items) - 1)], when)
        self.flat.relate(functions.element(self.flat, items, index), "eq", target, when)

    def post_table(self, proto: Proto, when: Term) -> None:
        if terms := self.terms(proto):
            rows = list(zip(*[iter(proto.values)] * len(terms), strict=True))
            (sequences.forbid if proto.negated else sequences.allow)(self.flat, terms, rows, when)

    def post_automaton(self, proto: Proto, when: Term) -> None:
        transitions = set(zip(proto.transition_tail, proto.transition_label, proto.transition_head, strict=True))
        if len({transition[:2] for transition in transitions}) < len(transitions):
            raise Refusal("two transitions from one state have the same label")
        word = self.terms(proto)
        sequences.accept(self.flat, word, sorted(transitions), proto.starting_state, proto.final_states, when)

    def post_inverse(self, proto: Proto, when: Term) -> None:
        direct, inverse = (
            functions.or_else(self.flat, [self.variable(var) for var in each], range(len(proto.f_direct)), when)
            for each in (proto.f_direct, proto.f_inverse)
        )
        self.flat.call("putlog_inverse", direct, 0, inverse, 0)

    def post_circuit(self, proto: Proto, when: Term, depot: int | None = None) -> None:
        arcs = list(zip(proto.tails, proto.heads, self.literals(proto.literals), strict=True))
        sequences.tour(self.flat, arcs, when, depot)

    def post_routes(self, proto: Proto, when: Term) -> None:
        """Its demands, capacity and dimensions are only hints for CP-SAT's cuts."""
        nodes = {*proto.tails, *proto.heads}
        if nodes != set(range(len(nodes))):
            raise Refusal("every node from 0 on must have an arc")
        self.post_circuit(proto, when, depot=0)

    def post_interval(self, proto: Proto, when: Term) -> None:
        self.flat.relate(self.term(proto.size), "ge", 0, when)
        self.flat.relate(self.term(proto.start) + self.term(proto.size), "eq", self.term(proto.end), when)

    def post_no_overlap(self, proto: Proto, when: Term) -> None:
        if tasks := [self.task(index, when) for index in proto.intervals]:
            self.flat.call("putlog_optional_disjunctive_strict", *zip(*tasks, strict=True))

    def post_no_overlap_2d(self, proto: Proto, when: Term) -> None:
        pairs = zip(proto.x_intervals, proto.y_intervals, strict=True)
        boxes = [(self.task(x, when), self.task(y, when)) for x, y in pairs]
        if all(side.presence == TRUE for box in boxes for side in box):
            starts, sizes = (
                [[getattr(box[axis], name) for box in boxes] for axis in (0, 1)] for name in Task._fields[1:]
            )
            return self.flat.call("fzn_diffn", *starts, *sizes)
        for one, other in combinations(boxes, 2):
            orders = [*zip(one, other, strict=True), *zip(other, one, strict=True)]
            ways = [self.flat.test(first.start + first.size, "le", second.start) for first, second in orders]
            self.flat.clause([*ways, *(~side.presence for side in (*one, *other))])

    def post_cumulative(self, proto: Proto, when: Term) -> None:
        tasks, capacity = [self.task(index, when) for index in proto.intervals], self.term(proto.capacity)
        demands = []
        for task, demand in zip(tasks, map(self.term, proto.demands), strict=True):
            if demand.lower < 0:
                raise Refusal("a demand may be negative")
            demands.append(functions.all_or_nothing(self.flat, demand, task.presence))
        self.flat.relate(capacity, "ge", 0, when)
        starts, sizes = [task.start for task in tasks], [task.size for task in tasks]
        self.flat.call("fzn_cumulative", starts, sizes, demands, functions.at_least_zero(self.flat, capacity))

    def post_reservoir(self, proto: Proto, when: Term) -> None:
        flat, times = self.flat, [self.term(time) for time in proto.time_exprs]
        actives = self.literals(proto.active_literals) or [TRUE] * len(times)
        events = list(zip(times, map(self.term, proto.level_changes), actives, strict=True))
        if not proto.min_level <= 0 <= proto.max_level:
            raise Refusal("its levels must allow zero")
        for now, _, _ in events:
            past = [(change, flat.all_of([active, flat.test(time, "le", now)])) for time, change, active in events]
            level = total(functions.product(flat, factors) for factors in past)
            flat.require(level, [(proto.min_level, proto.max_level)], when)
