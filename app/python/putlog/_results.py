"""What the jobs return. docs/commands.md describes the fields, which are those of the JSON reports."""

from dataclasses import dataclass, field
from typing import Any, Literal

Status = Literal["sat", "unsat", "optimal", "bounds", "all_solutions", "reduced", "unknown"]

Solution = dict[str, Any]
"""The flat model's outputs by name. An array is flat, row by row, and a member of an enum is its number.

A value is an int, or a float where the model has decimals."""


@dataclass(frozen=True)
class Answer:
    """What a search found. Nothing of it is checked."""

    status: Status
    objective: int | float | None
    solutions: list[Solution]

    @property
    def solution(self) -> Solution | None:
        """The best, or the last."""
        return self.solutions[-1] if self.solutions else None


@dataclass(frozen=True)
class Certification:
    status: Status
    verified: bool
    verdict: str
    objective: int | float | None
    bound: int | float | None
    solution: Solution | None
    solution_count: int
    assumptions: list[str]
    report: dict[str, Any]

    @property
    def claim(self) -> Literal["confirmed", "refuted", "undecided"] | None:
        """What became of another solver's answer, if one was given. `report["evidence"]` says why."""
        return self.report.get("claim")

    @property
    def goals(self) -> list[int | float]:
        """The value of each goal of a `goal_hierarchy`, as far as the search came."""
        return [goal["objective"] for goal in self.report.get("goals", [])]


@dataclass(frozen=True)
class Constraint:
    file: str
    line: int
    name: str | None
    text: str
    loop_values: list[str]


@dataclass(frozen=True)
class Turn:
    """One turn of a constraint's loops, or one of its conjuncts."""

    file: str
    line: int
    name: str | None
    text: str
    loop_values: list[str]
    data: list[str]
    variables: list[str]


@dataclass(frozen=True)
class Declaration:
    file: str
    line: int
    name: str
    text: str


@dataclass(frozen=True)
class Explanation:
    status: Status
    verified: bool
    minimal: bool
    objective: int | float | None
    conflict: list[Constraint]
    turns: list[Turn] = field(default_factory=list)
    turns_verified: bool = False
    declarations: list[Declaration] = field(default_factory=list)
    solution: Solution | None = None
    report: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class WhyNot(Explanation):
    """Of the model with the expression. `possible` is None if the search was stopped."""

    possible: bool | None = None
    cost: int | float | None = None


@dataclass(frozen=True)
class Correction:
    """`possible` is false if the hard constraints clash, and None if the search was stopped."""

    possible: bool | None
    drop: list[Turn]
    fewest: bool
    at_least: int
    solution: Solution | None
    report: dict[str, Any]
