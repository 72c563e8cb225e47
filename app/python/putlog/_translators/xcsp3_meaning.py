"""Whether values satisfy a constraint of XCSP3-core. It shares nothing with the translation, and so checks that."""

import math
import operator
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from typing import Any

from putlog._translators.terms import contains
from putlog._translators.translator import truncated_quotient, truncated_remainder
from putlog._translators.xcsp3_model import Call, Condition, Constraint, Content, Var

OPERATORS: dict[str, Callable[..., Any]] = {
    **{name: getattr(operator, name) for name in ("neg", "abs", "sub", "pow", "lt", "le", "ge", "gt")},
    "add": lambda *each: sum(each),
    "mul": lambda *each: math.prod(each),
    "min": min,
    "max": max,
    "sqr": lambda x: x * x,
    "div": truncated_quotient,
    "mod": truncated_remainder,
    "dist": lambda x, y: abs(x - y),
    "eq": lambda *each: len(set(each)) == 1,
    "ne": lambda *each: len(set(each)) == len(each),
    "set": lambda *each: each,
    "in": lambda x, members: x in members,
    "notin": lambda x, members: x not in members,
    "not": operator.not_,
    "and": lambda *each: all(each),
    "or": lambda *each: any(each),
    "xor": lambda *each: sum(map(bool, each)) % 2,
    "iff": lambda *each: len(set(map(bool, each))) == 1,
    "imp": lambda p, q: not p or bool(q),
    "if": lambda p, x, y: x if p else y,
}


def evaluated(item: Content, values: Sequence[int]) -> Content:
    if isinstance(item, Var):
        return values[item.number]
    if isinstance(item, Call):
        return OPERATORS[item.operator](*evaluated(item.operands, values))
    if isinstance(item, Condition):
        return Condition(item.operator, evaluated(item.operand, values))
    return [evaluated(each, values) for each in item] if isinstance(item, list) else item


def with_values(c: Constraint, values: Sequence[int]) -> Constraint:
    parts = {
        tag: part if tag in ("supports", "conflicts") else evaluated(part, values) for tag, part in c.parts.items()
    }
    if c.tag == "precedence" and "values" not in parts:
        parts["variables"] = c.parts["list"]
    return Constraint(c.tag, c.line, c.name, parts, c.options)


def meets(value: int, condition: Condition) -> bool:
    if condition.operator.endswith("in"):
        return contains(condition.operand, value) == (condition.operator == "in")
    return bool(OPERATORS[condition.operator](value, condition.operand))


def weighted(c: Constraint, weights: str = "coeffs") -> list[int]:
    return [x * weight for x, weight in zip(c["list"], c.get(weights, [1] * len(c["list"])), strict=True)]


def objective(c: Constraint) -> int:
    if c.tag == "expression":
        return int(c["function"])
    kinds: dict[str, Callable[[list[int]], int]] = {"sum": sum, "product": math.prod, "minimum": min, "maximum": max}
    return kinds[c.tag](weighted(c)) if c.tag in kinds else len(set(weighted(c)))


def holds(c: Constraint, possible_values: Callable[[list[Any]], list[int]]) -> bool:
    """Its parts have been evaluated."""
    x, excepted = c.get("list", []), c.get("except", [])
    match c.tag:
        case "intension":
            return bool(c["function"])
        case "extension":
            rows = c.get("supports", c.get("conflicts", []))
            if rows and isinstance(rows[0], tuple):
                return contains(rows, x[0]) == ("supports" in c.parts)
            is_listed = any(all(cell in (None, own) for cell, own in zip(row, x, strict=True)) for row in rows)
            return is_listed == ("supports" in c.parts)
        case "regular" | "mdd":
            start, finals = c.automaton()
            states = {start}
            for value in x:
                states = {target for source, label, target in c["transitions"] if source in states and label == value}
            return not states.isdisjoint(finals)
        case "allDifferent":
            groups = (
                [c.parts["list"]] if len(c.parts.get("list", [])) > 1 else [each for of in c.lines() for each in of]
            )
            return all(one != other or one in excepted for group in groups for one, other in combinations(group, 2))
        case "allEqual":
            return len(set(x) - set(excepted)) <= 1
        case "ordered":
            steps = zip(pairwise(x), c.get("lengths", [0] * len(x[1:])), strict=True)
            return all(OPERATORS[c["operator"]](one + length, other) for (one, other), length in steps)
        case "lex":
            return all(OPERATORS[c["operator"]](*pair) for lists in c.lines() for pair in pairwise(lists))
        case "precedence":
            values = c["values"] if "values" in c.parts else possible_values(c["variables"])
            firsts = list(dict.fromkeys(value for value in x if value in values))
            return bool(firsts == (values if c.flag("values covered") else values[: len(firsts)]))
        case "sum" | "minimum" | "maximum":
            return meets(objective(c), c["condition"])
        case "count":
            return meets(sum(value in c["values"] for value in x), c["condition"])
        case "nValues":
            return meets(len(set(x) - set(excepted)), c["condition"])
        case "cardinality":
            pairs = zip(c["values"], c["occurs"], strict=True)
            are_counted = all(x.count(value) in (n if isinstance(n, range) else [n]) for value, n in pairs)
            return are_counted and (not c.flag("values closed") or set(x) <= set(c["values"]))
        case "instantiation":
            return bool(x == c["values"])
        case "knapsack":
            return all(map(meets, [sum(weighted(c, "weights")), sum(weighted(c, "profits"))], c.parts["condition"]))
    return holds_of_places(c, x)


def holds_of_places(c: Constraint, x: list[int]) -> bool:
    match c.tag:
        case "minimumArg" | "maximumArg":
            places = [i for i, value in enumerate(x) if value == (min if c.tag == "minimumArg" else max)(x)]
            ranked = {"any": places, "first": places[:1], "last": places[-1:]}[c.options.get("rank", "any")]
            return any(meets(place, c["condition"]) for place in ranked)
        case "element":
            cells: dict[tuple[int, ...], int] = {(i,): value for i, value in enumerate(x, c.number("list startIndex"))}
            for i, row in enumerate(c.get("matrix", []), c.number("matrix startRowIndex")):
                cells |= {(i, j): value for j, value in enumerate(row, c.number("matrix startColIndex"))}
            chosen = [value for place, value in cells.items() if place == tuple(c.get("index", place))]
            return any(
                meets(value, c["condition"]) if "condition" in c.parts else [value] == c["value"] for value in chosen
            )
        case "channel":
            if "value" in c.parts:
                return bool([i for i, value in enumerate(x) if value == 1] == c["value"])
            return all(dict(enumerate(c.parts["list"][-1])).get(value) == i for i, value in enumerate(x))
        case "noOverlap":
            origins, lengths = ([each if isinstance(each, list) else [each] for each in c[tag]] for tag in c.parts)
            boxes = [list(zip(*box, strict=True)) for box in zip(origins, lengths, strict=True)]
            counted = [box for box in boxes if not c.flag("zeroIgnored", True) or all(length for _, length in box)]
            return all(
                any(sum(one) <= other[0] or sum(other) <= one[0] for one, other in zip(*pair, strict=True))
                for pair in combinations(counted, 2)
            )
        case "cumulative":
            ends = [start + length for start, length in zip(c["origins"], c["lengths"], strict=True)]
            tasks = list(zip(c["origins"], ends, c["heights"], strict=True))
            loads = [sum(height for start, end, height in tasks if start <= now < end) for now in c["origins"]]
            return ends == c.get("ends", ends) and all(meets(load, c["condition"]) for load in loads)
        case "binPacking":
            by_bin = {own: sum(size for at, size in zip(x, c["sizes"], strict=True) if at == own) for own in x}
            if "condition" in c.parts:
                return all(meets(load, c["condition"]) for load in by_bin.values())
            fits, limits = (operator.le, c["limits"]) if "limits" in c.parts else (operator.eq, c["loads"])
            return set(x) <= set(range(len(limits))) and all(fits(by_bin.get(i, 0), n) for i, n in enumerate(limits))
        case "circuit":
            successors = {i: value for i, value in enumerate(x, c.number("list startIndex")) if value != i}
            size, start = len(successors), next(iter(successors), 0)
            vertex = start
            while vertex in successors:
                vertex = successors.pop(vertex)
            return size >= 2 and vertex == start and not successors and c.get("size", [size]) == [size]
    return False
