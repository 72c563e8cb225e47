"""The jobs of `putlog explain`. They take a model as the other jobs do."""

import json
import os
from collections.abc import Iterable
from typing import Any

from putlog._jobs import File, run_job
from putlog._results import Constraint, Correction, Declaration, Explanation, Turn, WhyNot


def checking_options(keep: File | None, bundle: File | None, veripb: File | None, verified: bool) -> dict[str, object]:
    return {
        "json": True,
        "output": keep and os.fspath(keep),
        "bundle": bundle and os.fspath(bundle),
        "veripb": veripb and os.fspath(veripb),
        "verified": verified,
    }


def place_of(item: dict[str, Any]) -> tuple[str, int, Any, str]:
    return item["file"], item["line"], item["name"], item["text"]


def turn_of(turn: dict[str, Any]) -> Turn:
    return Turn(*place_of(turn), turn["loop_values"], turn["data"], turn.get("variables", []))


def explanation_fields(report: dict[str, Any]) -> dict[str, Any]:
    return {
        **{name: report[name] for name in ("status", "verified", "minimal", "objective", "turns_verified", "solution")},
        "conflict": [Constraint(*place_of(each), each["loop_values"]) for each in report["conflict"]],
        "turns": [turn_of(each) for each in report["turns"]],
        "declarations": [Declaration(*place_of(each)) for each in report["declarations"]],
        "report": report,
    }


def explain(
    *files: File,
    text: str | None = None,
    data: str | None = None,
    time_limit: float | None = None,
    keep: File | None = None,
    bundle: File | None = None,
    veripb: File | None = None,
    verified: bool = False,
) -> Explanation:
    """Finds constraints that cannot hold together, or that keep the optimum from being better."""
    options = checking_options(keep, bundle, veripb, verified)
    return Explanation(**explanation_fields(json.loads(run_job("explain", files, text, data, time_limit, options))))


def why_not(
    expression: str,
    *files: File,
    text: str | None = None,
    data: str | None = None,
    time_limit: float | None = None,
    keep: File | None = None,
    bundle: File | None = None,
    veripb: File | None = None,
    verified: bool = False,
) -> WhyNot:
    """Finds the constraints that rule the expression out, or a solution in which it holds and what that costs."""
    options = checking_options(keep, bundle, veripb, verified) | {"why-not": expression}
    report = json.loads(run_job("explain", files, text, data, time_limit, options))
    return WhyNot(**explanation_fields(report), possible=report["why_not"]["possible"], cost=report["why_not"]["cost"])


def fix(
    *files: File,
    hard: Iterable[str | int] | str | int = (),
    text: str | None = None,
    data: str | None = None,
    time_limit: float | None = None,
    keep: File | None = None,
    bundle: File | None = None,
    veripb: File | None = None,
    verified: bool = False,
) -> Correction:
    """Finds the fewest constraints to drop, and a solution of the rest. Those with a name or a line in `hard` stay."""
    marks = [hard] if isinstance(hard, str | int) else list(hard)
    options = checking_options(keep, bundle, veripb, verified) | {"fix": True, "hard": marks}
    report = json.loads(run_job("explain", files, text, data, time_limit, options))
    found = report["fix"]
    drop = [turn_of(each) for each in found["drop"]]
    return Correction(found["possible"], drop, found["fewest"], found["at_least"], found["solution"], report)
