#!/usr/bin/env python3
"""Times `putlog explain` on a roster of 2,000 constraint items, five of which are planted to clash."""

import argparse
import json
import random
import tempfile
from pathlib import Path

from timing import RunError, run

NURSES, DAYS, SHIFTS, ITEMS = 40, 28, 3, 2000
PLANTED = [
    "all_different([shift[n, 9] | n in 1..4])",
    "shift[1, 9] >= shift[2, 9]",
    "shift[2, 9] + shift[3, 9] >= 2",
    "shift[4, 9] >= shift[1, 9]",
    "shift[3, 9] <= shift[1, 9]",
]


def harmless_items(dice: random.Random) -> list[str]:
    """Each holds in one hidden roster, and none is about the planted nurses."""
    hidden = {(n, d): dice.randint(0, SHIFTS) for n in range(5, NURSES + 1) for d in range(1, DAYS + 1)}
    items: list[str] = []
    while len(items) < ITEMS - len(PLANTED):
        (n, d), (m, e) = dice.sample(sorted(hidden), 2)
        shift = dice.randint(0, SHIFTS)
        cover = sum(hidden[other, d] == shift for other in range(5, NURSES + 1))
        choices = [
            f"shift[{n}, {d}] != {(hidden[n, d] + dice.randint(1, SHIFTS)) % (SHIFTS + 1)}",
            f"shift[{n}, {d}] - shift[{m}, {e}] <= {hidden[n, d] - hidden[m, e] + 1}",
            f"shift[{n}, {d}] = {shift} \\/ shift[{m}, {e}] = {hidden[m, e]}",
            f"count(n in 5..{NURSES})(shift[n, {d}] = {shift}) >= {cover - 2}",
        ]
        items += dice.choices(choices, weights=[4, 4, 4, 1])
    return items


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--putlog", type=Path, default=Path("build/putlog"))
    putlog = parser.parse_args().putlog
    dice = random.Random(0)
    items = harmless_items(dice) + PLANTED
    dice.shuffle(items)
    header = f'include "globals.mzn"; array [1..{NURSES}, 1..{DAYS}] of var 0..{SHIFTS}: shift;\n'
    with tempfile.TemporaryDirectory() as scratch:
        model = Path(scratch, "roster.mzn")
        model.write_text(header + "".join(f"constraint {item};\n" for item in items))
        cost, output = run([putlog, "explain", model, "--json"], 600)
    report = json.loads(output)
    found = sorted(items[member["line"] - 2] for member in report["conflict"])
    if found != sorted(PLANTED) or not report["minimal"]:
        raise RunError(f"expected the planted constraints, but got {found}")
    print(f"{len(found)} of {len(items)} constraints, in {cost.wall:.1f} s")


if __name__ == "__main__":
    main()
