"""What a translator is, and how it refuses a model."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol


class Refusal(Exception):
    """The model is malformed, or has something that is not supported."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(cause)
        self.line = line


class Translator(Protocol):
    """Values are those of the model's variables, in order."""

    description: str

    def flatzinc(self) -> str: ...

    def broken_constraint(self, values: Sequence[int]) -> str | None:
        """By the format's own definitions, with no use of the translation."""

    def objective(self, values: Sequence[int]) -> Fraction | None: ...

    def read_answer(self, text: str, notes: list[str]) -> str:
        """What the format's solvers print, as MiniZinc would print it. Any other text stays as it is."""


def truncated_quotient(dividend: int, divisor: int) -> int:
    return int(Fraction(dividend, divisor))


def truncated_remainder(dividend: int, divisor: int) -> int:
    return dividend - divisor * truncated_quotient(dividend, divisor)
