"""The constraints of XCSP3-core as plain data, and the forms that they may take."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from putlog._translators.translator import Refusal

Content = Any
"""What an element holds, as its tag decides: numbers, variables, expressions, ranges, or lists of those."""

# The children that each constraint may have. An empty form is its text alone.
FORMS = {
    "intension": "(function)?",
    "extension": "list (supports|conflicts)",
    "regular": "list transitions start final",
    "mdd": "list transitions",
    "allDifferent": "((list( list)*|matrix)( except)?)?",
    "allEqual": "(list( except)?)?",
    "ordered": "list( lengths)? operator",
    "lex": "(list( list)+|matrix) operator",
    "precedence": "(list( values)?)?",
    "sum": "list( coeffs)? condition",
    "count": "list values condition",
    "nValues": "list( except)? condition",
    "cardinality": "list values occurs",
    "minimum": "list condition",
    "maximum": "list condition",
    "minimumArg": "list condition",
    "maximumArg": "list condition",
    "element": "(list( index)?|matrix index) (value|condition)",
    "channel": "(list( list| value)?)?",
    "noOverlap": "origins lengths",
    "cumulative": "origins lengths( ends)? heights condition",
    "binPacking": "list sizes (condition|limits|loads)",
    "knapsack": "list weights condition profits condition",
    "circuit": "(list( size)?)?",
    "instantiation": "list values",
}
# The attributes that mean something, on a constraint or on one of its children.
OPTIONS = {
    "precedence values": {"covered"},
    "cardinality values": {"closed"},
    "minimumArg": {"rank"},
    "maximumArg": {"rank"},
    "element list": {"startIndex"},
    "element matrix": {"startRowIndex", "startColIndex"},
    "noOverlap": {"zeroIgnored"},
    "circuit list": {"startIndex"},
}
SEVERAL = range(2, 1 << 30)
ARITIES = (
    dict.fromkeys(["neg", "abs", "sqr", "not"], range(1, 2))
    | dict.fromkeys(["sub", "div", "mod", "pow", "dist", "lt", "le", "ge", "gt", "in", "notin", "imp"], range(2, 3))
    | dict.fromkeys(["add", "mul", "min", "max", "eq", "ne", "and", "or", "xor", "iff"], SEVERAL)
    | {"if": range(3, 4), "set": range(1 << 30)}
)


@dataclass(frozen=True)
class Var:
    number: int
    name: str

    def __str__(self) -> str:
        return self.name


@dataclass
class Call:
    operator: str
    operands: list["Expression"]

    def __str__(self) -> str:
        return f"{self.operator}({','.join(map(str, self.operands))})"


Expression = int | Var | Call


class Condition(NamedTuple):
    operator: str
    operand: Any  # An expression, or for `in` and `notin` ranges.


@dataclass
class Constraint:
    tag: str
    line: int
    name: str
    parts: dict[str, list[Any]]  # What each child holds, by its tag.
    options: dict[str, str]  # "rank", or of a child "list startIndex".
    text: str = ""

    def __getitem__(self, tag: str) -> Content:
        return self.parts[tag][0]

    def get(self, tag: str, otherwise: Content) -> Content:
        return self[tag] if tag in self.parts else otherwise

    def number(self, option: str) -> int:
        return int(self.options.get(option, 0))

    def flag(self, option: str, otherwise: bool = False) -> bool:
        if (word := self.options.get(option, str(otherwise).lower())) not in ("true", "false"):
            raise Refusal(f"expected true or false, not {word}")
        return word == "true"

    def lines(self) -> list[list[list[Expression]]]:
        """A matrix's rows and its columns, or else the lists."""
        if "matrix" not in self.parts:
            return [self.parts["list"]]
        return [self["matrix"], [list(column) for column in zip(*self["matrix"], strict=True)]]

    def automaton(self) -> tuple[str, list[str]]:
        """The start and the final states, which a decision diagram does not name."""
        if self.tag == "regular":
            return self["start"], self["final"]
        sources, targets = ({transition[end] for transition in self["transitions"]} for end in (0, 2))
        (root,), (terminal,) = sources - targets, targets - sources
        return root, [terminal]
