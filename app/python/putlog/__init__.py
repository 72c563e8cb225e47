"""Solve constraint models, have VeriPB check the answers, and learn why there is no solution.

>>> putlog.certify(text="var 1..9: x; constraint x * x < 50; solve maximize x;").objective
7
"""

from putlog._jobs import certify, explain, solve
from putlog._program import EnvironmentFailure, Error, InputError, NotCertified
from putlog._results import Answer, Certification, Constraint, Explanation, Solution, Status

__all__ = [
    "Answer",
    "Certification",
    "Constraint",
    "EnvironmentFailure",
    "Error",
    "Explanation",
    "InputError",
    "NotCertified",
    "Solution",
    "Status",
    "certify",
    "explain",
    "solve",
]
