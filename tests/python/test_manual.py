"""Runs the manual's examples."""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/modelling.md",
        "docs/certificates.md",
        "docs/architecture.md",
        "docs/verified-checker.md",
        "docs/other-formats.md",
        "docs/bounds.md",
    ],
)
def test_commands_print_the_lines_that_are_shown(page, tmp_path):
    for folder in ("corpus", "build", "docs"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    examples = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console")), re.MULTILINE)
    assert examples
    for command, shown in examples:
        output = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True).stdout
        assert [line for line in shown.splitlines() if line not in output.splitlines()] == [], command


@pytest.mark.parametrize("example", blocks("docs/python.md", "python") + blocks("docs/other-formats.md", "python"))
def test_python_examples_hold(example):
    assert "assert" in example
    exec(example, {})
