"""Runs the program. A job has a process of its own, so other threads keep running and a crash stays outside."""

import shutil
import signal
import subprocess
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
DONE, UNKNOWN = 0, 4


def find(name: str) -> str:
    """The package's own copy, or in a checkout the one on PATH."""
    own = Path(__file__).parent / "_installed/bin" / name
    found = str(own) if own.exists() else shutil.which(name)
    if found is None:
        raise EnvironmentFailure(f"cannot find the program {name}; install the package again")
    return found


def run(arguments: list[str], text: str | None) -> str:
    """Gives the standard output. `text` is the standard input."""
    # In a session of its own, the program hears of Ctrl-C from us alone.
    with subprocess.Popen(
        [find("putlog"), *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            output, errors = process.communicate(text or "")
        except BaseException:
            stop(process)
            raise
    if process.returncode in (DONE, UNKNOWN):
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
