"""XCSP3-core, as its specification defines it, and the answers of its competition's solvers."""

import re
from collections.abc import Sequence
from fractions import Fraction

import pycsp3

from putlog._translators import xcsp3_meaning
from putlog._translators.flat import Flat, flat_names
from putlog._translators.translator import Refusal
from putlog._translators.xcsp3_constraints import Constraints
from putlog._translators.xcsp3_reader import MALFORMED, Instance


class Xcsp3:
    description = f"putlog's translator for XCSP3, on pycsp3 {pycsp3.__pycsp3_version__.strip()},"

    def __init__(self, text: str) -> None:
        self.instance = Instance(text)
        self.flat = Flat(self.instance.names, self.instance.domains)
        self.constraints = Constraints(self.flat, self.instance.domains)

    def flatzinc(self) -> str:
        goal = self.instance.objective
        try:
            for current in self.instance.constraints:
                self.flat.start_item(current.line, current.name, current.text)
                self.constraints.post(current)
            if goal is None:
                return self.flat.finish(None, False)
            current = goal.constraint
            self.flat.start_item(current.line, current.name, current.text)
            return self.flat.finish([(Fraction(1), self.constraints.objective(current))], goal.is_maximised)
        except (Refusal, *MALFORMED) as error:
            cause = error if isinstance(error, Refusal) else "this is not in the form of XCSP3-core"
            raise Refusal(f"<{current.tag}>: {cause}", current.line) from None

    def broken_constraint(self, values: Sequence[int]) -> str | None:
        for constraint in self.instance.constraints:
            try:
                holds = xcsp3_meaning.holds(xcsp3_meaning.with_values(constraint, values), self.constraints.values_of)
            except ZeroDivisionError:
                holds = False
            if not holds:
                return f"<{constraint.tag}> on line {constraint.line}"
        return None

    def objective(self, values: Sequence[int]) -> Fraction | None:
        if (goal := self.instance.objective) is None:
            return None
        return Fraction(xcsp3_meaning.objective(xcsp3_meaning.with_values(goal.constraint, values)))

    def read_answer(self, text: str, notes: list[str]) -> str:
        """The last <instantiation> counts, whether it stands alone or on lines that start with v."""
        plain = re.sub(r"(?m)^\s*(c\b.*|v\b)", "", re.sub(r"\x1b\[[0-9;]*m", "", text))
        status = "".join(re.findall(r"(?m)^s +(\w+)", plain)[-1:])
        found = re.findall(r"(?s)<instantiation\b([^>]*)>\s*<list>(.*?)</list>\s*<values>(.*?)</values>", plain)
        if len(found) != plain.count("<instantiation"):
            raise Refusal("expected each <instantiation> to hold a <list> and its <values>")
        if status == "UNSATISFIABLE" or not found:
            return "=====UNSATISFIABLE=====\n" if status == "UNSATISFIABLE" else "" if status else text
        attributes, names, values = found[-1]
        if len(found) > 1:
            notes.append(f"of the {len(found)} instantiations, the last is judged")
        answer = self.assignments(names, values)
        if self.instance.objective is None:
            return f"{answer}\n----------\n"
        costs = re.findall(r"(?m)^o +(-?\d+)", plain) + re.findall(r"""cost=["']\s*(-?\d+)""", attributes)
        is_optimal = status == "OPTIMUM" or re.search(r"""type=["']optimum""", attributes) is not None
        return (
            answer
            + "".join(f"_objective = {cost};" for cost in costs[-1:])
            + "\n----------\n"
            + "==========\n" * is_optimal
        )

    def assignments(self, names: str, values: str) -> str:
        """A star stands for any value, or for a hole in an array."""
        flat = dict(zip(self.instance.names, flat_names(self.instance.names), strict=True))
        try:
            cells = [cell for token in names.split() for cell in self.instance.cells_of(token)]
            runs = [token.partition("x") for token in values.split()]
            words = [word for word, _, count in runs for _ in range(min(int(count or 1), len(cells) + 1))]
            return "".join(
                f"{flat[cell]} = {int(word)}; " for cell, word in zip(cells, words, strict=True) if word != "*"
            )
        except (KeyError, ValueError):
            raise Refusal("expected an integer for each of the model's variables that the list names") from None
