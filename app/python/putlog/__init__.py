"""Solve constraint models, have VeriPB check the answers, and learn why there is no solution.

>>> putlog.certify(text="var 1..9: x; constraint x * x < 50; solve maximize x;").objective
7
"""

from putlog._explanations import explain, fix, why_not
from putlog._jobs import certify, solve
from putlog._program import EnvironmentFailure, Error, InputError, NotCertified
from putlog._results import (
    Answer,
    Certification,
    Constraint,
    Correction,
    Declaration,
    Explanation,
    Solution,
    Status,
    Turn,
    WhyNot,
)

__all__ = [
    "Answer",
    "Certification",
    "Constraint",
    "Correction",
    "Declaration",
    "EnvironmentFailure",
    "Error",
    "Explanation",
    "InputError",
    "NotCertified",
    "Solution",
    "Status",
    "Turn",
    "WhyNot",
    "certify",
    "explain",
    "fix",
    "solve",
    "why_not",
]
