"""What the jobs return. docs/commands.md describes the fields, which are those of the JSON reports."""

from dataclasses import dataclass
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


@dataclass(frozen=True)
class Constraint:
    file: str
    line: int
    name: str | None
    text: str
    loop_values: list[str]


@dataclass(frozen=True)
class Explanation:
    status: Status
    verified: bool
    minimal: bool
    objective: int | float | None
    conflict: list[Constraint]
