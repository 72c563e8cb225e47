"""The commands that the package installs. Each replaces Python with the program of its name."""

import os
import sys
from pathlib import Path


def become(name: str) -> None:
    os.execv(Path(__file__).parent / "_installed/bin" / name, [name, *sys.argv[1:]])


def putlog() -> None:
    become("putlog")


def putlog_check() -> None:
    become("putlog-check")


def fzn_putlog() -> None:
    become("fzn-putlog")
