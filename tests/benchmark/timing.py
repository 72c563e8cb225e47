"""Running one command, and what it cost."""

import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


class RunError(Exception):
    """A command failed, or gave the wrong answer."""


class TimeLimitError(RunError):
    """A command was stopped at the time limit."""


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    peak_bytes: float


def run(command: Command, limit: float) -> tuple[Cost, str]:
    """Gives the cost and the standard output. Peak memory cannot read lower than this interpreter's own."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        alarm = threading.Timer(limit, child.kill)
        alarm.start()
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = status
        alarm.cancel()
        name = Path(command[0]).name
        if wall >= limit:
            raise TimeLimitError(f"{name} took over {limit:g} s")
        output.seek(0)
        errors.seek(0)
        if status != 0:
            raise RunError(f"{name} failed: {' '.join(errors.read(300).decode(errors='replace').split())}")
        return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024), output.read().decode(
            errors="replace"
        )
