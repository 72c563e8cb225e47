"""Runs the program. A job has a process of its own, so other threads keep running and a crash stays outside."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

SECONDS_TO_CLEAN_UP = 2


class Error(Exception):
    """Its text is the program's message."""


class NotCertified(Error):
    """A step is unsound, or VeriPB disagrees."""


class InputError(Error, ValueError):
    """A bad file or a bad argument."""


class EnvironmentFailure(Error):
    """A missing tool, a full disk."""


ERRORS: dict[int, type[Error]] = {1: NotCertified, 2: InputError}
DONE, REFUTED, UNKNOWN = 0, 1, 4


def find(name: str) -> str:
    """The package's own copy, or in a checkout the one on PATH."""
    own = Path(__file__).parent / "_installed/bin" / name
    found = str(own) if own.exists() else shutil.which(name)
    if found is None:
        raise EnvironmentFailure(f"cannot find the program {name}; install the package again")
    return found


def environment() -> dict[str, str]:
    """The program runs its translators in this Python, which has the packages that they need."""
    return {"PUTLOG_PYTHON": sys.executable, **os.environ}


def run(arguments: list[str], text: str | None, on_line: Callable[[str], None] = lambda line: None) -> str:
    """Gives the standard output, and each of its lines to `on_line` as it comes. `text` is the standard input."""
    lines = []
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as complaints:
        given.write((text or "").encode(errors="replace"))
        given.seek(0)
        # In a session of its own, the program hears of Ctrl-C from us alone.
        with subprocess.Popen(
            [find("putlog"), *arguments],
            stdin=given,
            stdout=subprocess.PIPE,
            stderr=complaints,
            env=environment(),
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        ) as process:
            try:
                for line in process.stdout or ():
                    lines.append(line)
                    on_line(line.rstrip("\n"))
                process.wait()
            except BaseException:
                stop(process)
                raise
        complaints.seek(0)
        errors = complaints.read().decode(errors="replace")
    output = "".join(lines)
    if process.returncode in (DONE, UNKNOWN) or (process.returncode == REFUTED and '"claim":"refuted"' in output):
        return output
    message = errors.strip().removeprefix("putlog: ") or f"putlog ended with status {process.returncode}"
    raise ERRORS.get(process.returncode, EnvironmentFailure)(message)


def stop(process: "subprocess.Popen[str]") -> None:
    """SIGHUP ends the program in any stage, after it has removed its scratch files."""
    process.send_signal(signal.SIGHUP)
    try:
        process.wait(SECONDS_TO_CLEAN_UP)
    except subprocess.TimeoutExpired:
        process.kill()
