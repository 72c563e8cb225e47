"""Linear expressions over flat variables. One that is 0 or 1 serves as a Boolean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

Ranges = Sequence[tuple[int, int]]
"""A set of integers, as sorted ranges that do not touch."""

FAR = 1 << 200
"""Stands for infinity in ranges."""


@dataclass(frozen=True, order=True)
class Variable:
    name: str
    lower: int
    upper: int


@dataclass(frozen=True)
class Term:
    weights: tuple[tuple[Variable, int], ...] = ()
    constant: int = 0

    @property
    def lower(self) -> int:
        return self.constant + sum(weight * (var.lower if weight > 0 else var.upper) for var, weight in self.weights)

    @property
    def upper(self) -> int:
        return -(-self).lower

    def __add__(self, other: "Term | int") -> "Term":
        return total([self, other])

    def __sub__(self, other: "Term | int") -> "Term":
        return total([self, -other])

    def __mul__(self, factor: int) -> "Term":
        return Term(tuple((var, weight * factor) for var, weight in self.weights if factor), self.constant * factor)

    def __neg__(self) -> "Term":
        return self * -1

    def __invert__(self) -> "Term":
        return -self + 1


TRUE, FALSE = Term((), 1), Term((), 0)


def constant(value: int) -> Term:
    return Term((), value)


def total(terms: Iterable[Term | int]) -> Term:
    weights: dict[Variable, int] = {}
    rest = 0
    for term in terms:
        rest += term if isinstance(term, int) else term.constant
        for var, weight in () if isinstance(term, int) else term.weights:
            weights[var] = weights.get(var, 0) + weight
    return Term(tuple((var, weight) for var, weight in weights.items() if weight), rest)


def merged(ranges: Iterable[tuple[int, int]]) -> Ranges:
    result: list[tuple[int, int]] = []
    for lower, upper in sorted(each for each in ranges if each[0] <= each[1]):
        if result and lower <= result[-1][1] + 1:
            result[-1] = (result[-1][0], max(upper, result[-1][1]))
        else:
            result.append((lower, upper))
    return result


def complement(ranges: Ranges) -> Ranges:
    ends = [-FAR - 1, *(end for each in ranges for end in each), FAR + 1]
    return merged((before + 1, after - 1) for before, after in zip(ends[::2], ends[1::2], strict=True))


def contains(ranges: Ranges, value: int) -> bool:
    return any(lower <= value <= upper for lower, upper in ranges)


COMPARED_WITH_ZERO: dict[str, Ranges] = {
    "lt": [(-FAR, -1)],
    "le": [(-FAR, 0)],
    "eq": [(0, 0)],
    "ne": [(-FAR, -1), (1, FAR)],
    "ge": [(0, FAR)],
    "gt": [(1, FAR)],
}
