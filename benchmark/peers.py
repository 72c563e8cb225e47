"""The other solvers, each given the model as flattened for it."""

import json
import re
import shlex
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from timing import Command, RunError, run


@dataclass(frozen=True)
class Peer:
    name: str
    command: list[str]
    library: list[str]
    """MiniZinc's flags for this solver's globals."""
    convert: Callable[[Path], Path] = Path

    def flatten(self, files: list[Path], scratch: Path, limit: float) -> Path:
        if files[0].suffix != ".mzn":
            return self.convert(files[0])
        flat = scratch / f"{self.name}.fzn"
        command: Command = ["minizinc", "--compile", "--no-output-ozn", *self.library, *files, "--fzn", flat]
        try:
            run(command, limit)
        except RunError:
            # Debian's library for Gecode predates its MiniZinc, and fails on a model that includes globals.mzn.
            run([*command, "-G", "std"], limit)
        return self.convert(flat)


def find_peers(glasgow: str | None, scratch: Path) -> list[Peer]:
    def with_library(name: str, library: str) -> list[str]:
        configuration = {
            "id": f"benchmark.{name}",
            "name": name,
            "version": "0",
            "executable": "true",
            "mznlib": library,
        }
        (scratch / f"{name}.msc").write_text(json.dumps(configuration))
        return ["--solver", str(scratch / f"{name}.msc")]

    peers = []
    if gecode := shutil.which("fzn-gecode"):
        peers.append(Peer("gecode", [gecode], ["--solver", "gecode"]))
    if pumpkin := shutil.which("pumpkin-solver") or shutil.which(str(Path.home() / ".cargo/bin/pumpkin-solver")):
        peers.append(
            Peer(
                "pumpkin",
                [str(pumpkin)],
                with_library("pumpkin", str(Path(__file__).resolve().parent.parent / "minizinc/lib/solvers/pumpkin")),
            )
        )
    if glasgow:
        peers.append(Peer("glasgow", shlex.split(glasgow), with_library("glasgow", ""), as_json))
    return peers


def as_json(flat: Path) -> Path:
    """Rewrites FlatZinc, as MiniZinc lays it out, in the JSON form that the Glasgow solver reads."""
    tokens = re.compile(r'-?\d+\.\.-?\d+|-?\d+|"[^"]*"|\w+\(?|[\[\]{})]')

    def parse(text: str) -> list[object]:
        stack: list[tuple[str, list[object]]] = [("", [])]
        for token in tokens.findall(text):
            if token[-1] in "[{(":
                stack.append((token, []))
                continue
            value: object = {"true": True, "false": False}.get(token, token)
            if token in "]})":
                opener, items = stack.pop()
                value = {
                    "]": items,
                    "}": {"set": [[item, item] for item in items]},
                    ")": {"id": opener[:-1], "args": items},
                }[token]
            elif token[0] in "-0123456789":
                value = {"set": [[int(end) for end in token.split("..")]]} if ".." in token else int(token)
            stack[-1][1].append(value)
        return stack[0][1]

    variables: dict[str, object] = {}
    arrays: dict[str, object] = {}
    constraints, output = [], []
    solve: dict[str, object] = {}
    for line in flat.read_text().splitlines():
        if declared := re.match(r"(var|array) ([^:]*): *(\w+)(.*?)(?:= (.*))?;$", line):
            kind, domain, name, annotations, value = declared.groups()
            output += [name] if "output_" in annotations else []
            if kind == "array":
                arrays[name] = {"a": parse(value)[0]}
                continue
            values = parse(domain)[0]
            variable = {"type": "int", "domain": values["set"]} if isinstance(values, dict) else {"type": values}
            variables[name] = variable | ({"rhs": parse(value)[0]} if value else {})
        elif line.startswith("constraint "):
            constraints.append(parse(line)[1])
        elif goal := re.match(r"solve(.*?)(satisfy|minimize|maximize) *(\S*);$", line):
            solve = {"method": goal[2], "ann": parse(goal[1])} | ({"objective": parse(goal[3])[0]} if goal[3] else {})
    document = {"variables": variables, "arrays": arrays, "constraints": constraints, "output": output, "solve": solve}
    converted = flat.with_suffix(".fzn.json")
    converted.write_text(json.dumps(document | {"version": "1.0"}))
    return converted
