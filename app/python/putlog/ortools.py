"""Certifies a model of OR-Tools' CP-SAT, or judges CP-SAT's own answer to it."""

import tempfile
from pathlib import Path

import putlog
from putlog._jobs import Option


def text_of(proto: object) -> str:
    """Both of OR-Tools' kinds of proto print in the text format."""
    return str(getattr(proto, "proto", getattr(proto, "response_proto", proto)))


def certify(model: object, response: object = None, **options: Option) -> putlog.Certification:
    """Takes a CpModel or its proto, and the options of `putlog.certify`.

    With a CpSolver or its response, the result's `claim` says whether that answer is right.
    The solution lists the variables in the model's order.
    """
    with tempfile.TemporaryDirectory(prefix="putlog-") as folder:
        file, claim = Path(folder, "model.pb.txt"), Path(folder, "response.pb.txt")
        file.write_text(text_of(model), encoding="utf-8")
        if response is not None:
            # The text leaves out a status that is the default.
            text = text_of(response)
            claim.write_text(text if "status:" in text else f"status: UNKNOWN\n{text}", encoding="utf-8")
        return putlog.certify(file, claim=None if response is None else claim, **options)


def explain(model: object, **options: Option) -> putlog.Explanation:
    """The text of each constraint in the conflict starts with its place, as in `constraints[3]`."""
    with tempfile.TemporaryDirectory(prefix="putlog-") as folder:
        file = Path(folder, "model.pb.txt")
        file.write_text(text_of(model), encoding="utf-8")
        return putlog.explain(file, **options)
