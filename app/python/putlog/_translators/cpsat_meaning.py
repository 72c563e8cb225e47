"""Whether values satisfy a CpModelProto. It shares nothing with the translation, and so checks that."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any

from putlog._translators.terms import Ranges, contains, merged
from putlog._translators.translator import truncated_quotient, truncated_remainder

Proto = Any
"""A message of cp_model.proto, or a list in one. Their classes are made at run time."""


def ranges_of(domain: Sequence[int]) -> Ranges:
    return merged(zip(domain[::2], domain[1::2], strict=True))


def is_tour(arcs: list[tuple[int, int]], nodes: set[int], has_depot: bool) -> bool:
    others = nodes - {0} if has_depot else nodes
    if any(sorted(arc[end] for arc in arcs if arc[end] in others) != sorted(others) for end in (0, 1)):
        return False
    successor = {tail: head for tail, head in arcs if tail != head and tail in others}
    starts = [head for tail, head in arcs if tail == 0] if has_depot else list(successor)[:1]
    for node in starts:
        while node in successor:
            node = successor.pop(node)
    return not successor and not (has_depot and (0, 0) in arcs)


class Solution:
    def __init__(self, model: Proto, values: Sequence[int]) -> None:
        self.model, self.values = model, values

    def variable(self, reference: int) -> int:
        return self.values[reference] if reference >= 0 else -self.values[~reference]

    def truths(self, references: Sequence[int]) -> list[bool]:
        return [self.values[each] == 1 if each >= 0 else self.values[~each] == 0 for each in references]

    def value(self, proto: Proto) -> int:
        return sum(weight * self.variable(var) for var, weight in zip(proto.vars, proto.coeffs, strict=True))

    def term(self, expression: Proto) -> int:
        return self.value(expression) + int(expression.offset)

    def terms(self, proto: Proto) -> list[int]:
        return [self.term(each) for each in proto.exprs] or [self.variable(each) for each in getattr(proto, "vars", [])]

    def span(self, index: int) -> tuple[int, int] | None:
        constraint = self.model.constraints[index]
        is_present = all(self.truths(constraint.enforcement_literal))
        return (self.term(constraint.interval.start), self.term(constraint.interval.end)) if is_present else None

    def are_apart(self, *axes: Sequence[int]) -> bool:
        spans = [[span for index in box if (span := self.span(index))] for box in zip(*axes, strict=True)]
        return all(
            any(one[1] <= other[0] or other[1] <= one[0] for one, other in zip(*pair, strict=True))
            for pair in combinations([box for box in spans if len(box) == len(axes)], 2)
        )

    def broken_constraint(self) -> str | None:
        for number, (variable, value) in enumerate(zip(self.model.variables, self.values, strict=True)):
            if not contains(ranges_of(variable.domain), value):
                return f"the domain of variable {number}"
        for number, constraint in enumerate(self.model.constraints):
            kind = constraint.WhichOneof("constraint")
            if (
                kind
                and all(self.truths(constraint.enforcement_literal))
                and not self.holds(kind, getattr(constraint, kind))
            ):
                return f"constraint {number} ({kind})"
        goal = self.model.objective
        if goal.domain and not contains(ranges_of(goal.domain), self.value(goal)):
            return "the objective's domain"
        return None if all(self.truths(self.model.assumptions)) else "an assumption"

    def holds(self, kind: str, proto: Proto) -> bool:
        match kind:
            case "bool_or" | "bool_and" | "at_most_one" | "exactly_one" | "bool_xor":
                count, size = sum(self.truths(proto.literals)), len(proto.literals)
                meanings = {"bool_or": count > 0, "bool_and": count == size, "bool_xor": count % 2 == 1}
                return (meanings | {"at_most_one": count <= 1, "exactly_one": count == 1})[kind]
            case "linear":
                return contains(ranges_of(proto.domain), self.value(proto))
            case "int_div" | "int_mod":
                dividend, divisor = self.terms(proto)
                divide = truncated_quotient if kind == "int_div" else truncated_remainder
                return divisor != 0 and divide(dividend, divisor) == self.term(proto.target)
            case "int_prod":
                return math.prod(self.terms(proto)) == self.term(proto.target)
            case "lin_max":
                return max(self.terms(proto), default=None) == self.term(proto.target)
            case "all_diff":
                return len(set(self.terms(proto))) == len(proto.exprs)
            case "element":
                index = self.variable(proto.index) if proto.vars else self.term(proto.linear_index)
                target = self.variable(proto.target) if proto.vars else self.term(proto.linear_target)
                return dict(enumerate(self.terms(proto))).get(index) == target
            case "table":
                row, cells = self.terms(proto), list(proto.values)
                return not row or proto.negated != any(
                    cells[i : i + len(row)] == row for i in range(0, len(cells), len(row))
                )
            case "automaton":
                pairs = zip(proto.transition_tail, proto.transition_label, strict=True)
                moves, state = dict(zip(pairs, proto.transition_head, strict=True)), proto.starting_state
                for label in self.terms(proto):
                    state = moves.get((state, label))
                return state in list(proto.final_states)
            case "inverse":
                inverse = dict(enumerate(map(self.variable, proto.f_inverse)))
                return all(inverse.get(self.variable(var)) == i for i, var in enumerate(proto.f_direct))
            case "circuit" | "routes":
                arcs = zip(proto.tails, proto.heads, self.truths(proto.literals), strict=True)
                chosen = [(tail, head) for tail, head, is_chosen in arcs if is_chosen]
                return is_tour(chosen, {*proto.tails, *proto.heads}, kind == "routes")
        return self.holds_in_time(kind, proto)

    def holds_in_time(self, kind: str, proto: Proto) -> bool:
        match kind:
            case "interval":
                return 0 <= self.term(proto.size) == self.term(proto.end) - self.term(proto.start)
            case "no_overlap":
                return self.are_apart(proto.intervals)
            case "no_overlap_2d":
                return self.are_apart(proto.x_intervals, proto.y_intervals)
            case "cumulative":
                pairs = zip(map(self.span, proto.intervals), map(self.term, proto.demands), strict=True)
                tasks = [(*span, demand) for span, demand in pairs if span]
                loads = [sum(demand for start, end, demand in tasks if start <= now < end) for now, _, _ in tasks]
                return max([0, *loads]) <= self.term(proto.capacity)
            case "reservoir":
                actives = self.truths(proto.active_literals) or [True] * len(proto.time_exprs)
                triples = zip(proto.time_exprs, proto.level_changes, actives, strict=True)
                events = [(self.term(time), self.term(change)) for time, change, is_active in triples if is_active]
                levels = [sum(change for time, change in events if time <= now) for now, _ in events]
                return all(proto.min_level <= level <= proto.max_level for level in levels)
        return False
