"""Writes FlatZinc. A *definition* gives a new variable the value of a function, and so can never fail.

Definitions are shared, and come first. Every other call belongs to an *item*, which is one of the user's constraints.
A constraint with a condition `when` need hold only if that Boolean does.
"""

import math
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from putlog._translators.terms import COMPARED_WITH_ZERO, FALSE, TRUE, Ranges, Term, Variable, constant, merged, total
from putlog._translators.translator import Refusal

LIMIT = 1 << 62
RESULT = "@"
KEYWORDS = re.compile("array|bool|constraint|false|float|infinity|int|m..imize|of|predicate|satisfy|set|solve|true|var")

Argument = Term | int | str | Sequence["Argument"]


def on_one_line(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f]", " ", text)


def flat_names(names: Sequence[str]) -> list[str]:
    """A name stays if FlatZinc can spell it, and no earlier variable has it."""
    reserved, taken, result = set(names), set[str](), []
    for number, name in enumerate(names):
        flat = re.sub(r"[^A-Za-z0-9_]", "_", name) or f"v{number}"
        if not flat[0].isalpha() or flat.startswith("X_INTRODUCED_") or KEYWORDS.fullmatch(flat):
            flat = f"v_{flat}"
        while flat in taken or (flat != name and flat in reserved):
            flat += f"_{number}"
        taken.add(flat)
        result.append(flat)
    return result


def integer(value: int) -> str:
    if abs(value) > LIMIT:
        raise Refusal("a number here can pass the limit of 2^62 in magnitude")
    return str(value)


def set_text(ranges: Ranges) -> str:
    if len(ranges) == 1:
        return f"{integer(ranges[0][0])}..{integer(ranges[0][1])}"
    return "{" + ",".join(integer(low) if low == high else set_text([(low, high)]) for low, high in ranges) + "}"


class Flat:
    def __init__(self, names: Sequence[str], domains: Sequence[Ranges]) -> None:
        """The user's variables, whose domains are not empty."""
        self._declarations: list[str] = []
        self._definitions: list[str] = []
        self._items: list[str] = []
        self._defined: dict[tuple[str, ...], Term] = {}
        self.variables: list[Term] = []
        labelled = {""}
        for name, flat, domain in zip(names, flat_names(names), domains, strict=True):
            label = on_one_line(name).replace("\\", "\\\\").replace('"', '\\"')
            note = "" if flat == name or label in labelled else f' :: putlog_name("{label}")'
            labelled.add(label)
            self.variables.append(self._declare(flat, domain, f" :: output_var{note}"))

    def _declare(self, name: str, domain: Ranges, annotations: str = "") -> Term:
        self._declarations.append(f"var {set_text(domain)}: {name}{annotations};")
        return Term(((Variable(name, domain[0][0], domain[-1][1]), 1),))

    def new(self, lower: int, upper: int) -> Term:
        return self.new_among([(lower, upper)])

    def new_among(self, domain: Ranges) -> Term:
        return self._declare(f"X_INTRODUCED_{len(self._declarations)}_", domain)

    def _text(self, argument: Argument) -> str:
        if isinstance(argument, str | int):
            return argument if isinstance(argument, str) else integer(argument)
        if not isinstance(argument, Term):
            return "[" + ",".join(self._text(each) for each in argument) + "]"
        if not argument.weights:
            return integer(argument.constant)
        if len(argument.weights) == 1 and argument.weights[0][1] == 1 and argument.constant == 0:
            return argument.weights[0][0].name
        weights, names = [weight for _, weight in argument.weights], [var.name for var, _ in argument.weights]
        equation: list[Argument] = [[*weights, -1], [*names, RESULT], -argument.constant]
        return self._text(self.define("int_lin_eq", equation, argument.lower, argument.upper))

    def define(self, predicate: str, arguments: Sequence[Argument], lower: int, upper: int) -> Term:
        return self.define_among(predicate, arguments, [(lower, upper)])

    def define_among(self, predicate: str, arguments: Sequence[Argument], domain: Ranges) -> Term:
        """The result takes the place of RESULT among the arguments, or else comes last."""
        key = (predicate, *map(self._text, arguments))
        if key not in self._defined:
            result = self._defined[key] = self.new_among(domain)
            text = ",".join(key[1:])
            text = (text if RESULT in text else f"{text},{RESULT}").replace(RESULT, self._text(result))
            self._definitions.append(f"constraint {predicate}({text});")
        return self._defined[key]

    def start_item(self, line: int, name: str, text: str) -> None:
        longest = 200
        shown = on_one_line(text if len(text) <= longest else f"{text[:longest]} ...")
        self._items.append(f"%item\t{line}\t{on_one_line(name)}\t{shown}")

    def call(self, predicate: str, *arguments: Argument) -> None:
        self._items.append(f"constraint {predicate}({','.join(map(self._text, arguments))});")

    def clause(self, literals: Iterable[Term], when: Term = TRUE) -> None:
        kept = [literal for literal in [*literals, ~when] if literal != FALSE]
        if TRUE not in kept:
            negated = [~each for each in kept if each.constant == 1]
            self.call("bool_clause", [each for each in kept if each.constant != 1], negated)

    def _relations(self, term: Term, ranges: Ranges) -> list[tuple[str, list[Argument]]] | None:
        """Calls that together say that the term is in the set. Nothing, if it cannot be."""
        least, most = term.lower, term.upper
        ranges = merged((max(lower, least), min(upper, most)) for lower, upper in ranges)
        if not ranges or ranges == [(least, most)]:
            return [] if ranges else None

        def linear(relation: str, sign: int, value: int) -> tuple[str, list[Argument]]:
            weights, names = [sign * weight for _, weight in term.weights], [var.name for var, _ in term.weights]
            return f"int_lin_{relation}", [weights, names, sign * (value - term.constant)]

        lower, upper = ranges[0]
        if ranges == [(least, upper), (upper + 2, most)]:
            return [linear("ne", 1, upper + 1)]
        if len(ranges) > 1:
            return [("set_in", [term, set_text(ranges)])]
        if lower == upper:
            return [linear("eq", 1, lower)]
        return [linear("le", sign, end) for sign, end, own in ((-1, lower, least), (1, upper, most)) if end != own]

    def require(self, term: Term, ranges: Ranges, when: Term = TRUE) -> None:
        relations = self._relations(term, ranges)
        if relations is None:
            self.clause([], when)
        for predicate, arguments in relations or []:
            if when == TRUE:
                self.call(predicate, *arguments)
            elif when != FALSE:
                self.call(f"{predicate}_imp", *arguments, when)

    def relate(self, left: Term, relation: str, right: Term | int, when: Term = TRUE) -> None:
        self.require(left - right, COMPARED_WITH_ZERO[relation], when)

    def is_in(self, term: Term, ranges: Ranges) -> Term:
        relations = self._relations(term, ranges)
        if relations is None:
            return FALSE
        return self.all_of(self.define(f"{predicate}_reif", arguments, 0, 1) for predicate, arguments in relations)

    def test(self, left: Term, relation: str, right: Term | int) -> Term:
        return self.is_in(left - right, COMPARED_WITH_ZERO[relation])

    def all_of(self, literals: Iterable[Term]) -> Term:
        kept = [literal for literal in literals if literal != TRUE]
        if FALSE in kept or len(kept) < 2:
            return FALSE if FALSE in kept else kept[0] if kept else TRUE
        return self.define("array_bool_and", [kept], 0, 1)

    def any_of(self, literals: Iterable[Term]) -> Term:
        kept = [literal for literal in literals if literal != FALSE]
        if TRUE in kept or len(kept) < 2:
            return TRUE if TRUE in kept else kept[0] if kept else FALSE
        return self.define("array_bool_or", [kept], 0, 1)

    def finish(
        self, objective: Sequence[tuple[Fraction, Term]] | None, is_maximised: bool, annotation: str = ""
    ) -> str:
        """The objective is the sum of these multiples."""
        goal = "satisfy"
        if objective is not None:
            common = math.lcm(*(weight.denominator for weight, _ in objective))
            scaled = total(term * int(weight * common) for weight, term in objective)
            step = math.gcd(*(weight for _, weight in scaled.weights)) or 1
            counted = Term(tuple((var, weight // step) for var, weight in scaled.weights))
            annotation += f" :: putlog_unit({integer(step)},{integer(scaled.constant)},{integer(common)})"
            goal = f"{'maximize' if is_maximised else 'minimize'} {self._text(counted)}"
        return "\n".join([*self._declarations, *self._definitions, *self._items, f"solve{annotation} {goal};\n"])

    def warm_start(self, values: Sequence[tuple[Term, int]]) -> str:
        kept = [(term, value) for term, value in values if term.lower <= value <= term.upper]
        arrays = self._text([term for term, _ in kept]), self._text([constant(value) for _, value in kept])
        return f" :: warm_start({arrays[0]},{arrays[1]})" if kept else ""
