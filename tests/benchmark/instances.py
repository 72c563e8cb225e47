"""The list of models that the benchmark runs."""

import csv
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Instance:
    group: str
    name: str
    model: Path
    data: str
    """A file beside the list, MiniZinc assignments, or `-`."""
    folder: Path
    flags: tuple[str, ...]
    expect: str

    def files(self, scratch: Path) -> list[Path]:
        if "=" not in self.data:
            return [self.model] if self.data == "-" else [self.model, self.folder / self.data]
        (scratch / "data.dzn").write_text(self.data + "\n")
        return [self.model, scratch / "data.dzn"]


def read_instances(path: Path) -> list[Instance]:
    """Reads the columns set, name, model, data, flags and expect."""
    with path.open(encoding="utf-8-sig") as file:
        table = list(csv.DictReader((line for line in file if not line.startswith("#")), delimiter="\t"))
    return [
        Instance(
            group=cells["set"],
            name=cells["name"],
            model=path.parent / cells["model"],
            data=cells["data"],
            folder=path.parent,
            flags=tuple(flag for flag in cells["flags"].split() if flag != "-"),
            expect=cells["expect"],
        )
        for cells in table
    ]
