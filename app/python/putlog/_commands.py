"""The commands that the package installs. Each replaces Python with the program of its name."""

import os
import sys
from pathlib import Path

from putlog._program import environment

PROGRAMS = Path(__file__).parent / "_installed/bin"


def become(name: str) -> None:
    os.execve(PROGRAMS / name, [name, *sys.argv[1:]], environment())


def putlog() -> None:
    become("putlog")


def putlog_check() -> None:
    become("putlog-check")


def putlog_verified() -> None:
    if not (PROGRAMS / "putlog-verified").exists():
        print("putlog-verified was not built; run `scripts/setup --verified`, and install again", file=sys.stderr)
        sys.exit(3)
    become("putlog-verified")


def fzn_putlog() -> None:
    become("fzn-putlog")
