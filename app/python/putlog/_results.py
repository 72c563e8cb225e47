"""What the jobs return. docs/commands.md describes the fields, which are those of the JSON reports."""

from dataclasses import dataclass
from typing import Any, Literal

Status = Literal["sat", "unsat", "optimal", "bounds", "all_solutions", "reduced", "unknown"]

Solution = dict[str, int | list[int]]
"""The flat model's outputs by name. An array is flat, row by row, and a member of an enum is its number."""


@dataclass(frozen=True)
class Answer:
    """What a search found. Nothing of it is checked."""

    status: Status
    objective: int | None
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
    objective: int | None
    bound: int | None
    solution: Solution | None
    solution_count: int
    assumptions: list[str]
    report: dict[str, Any]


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
    objective: int | None
    conflict: list[Constraint]
