"""Times each stage of putlog on a list of models, beside the other solvers that are installed."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from instances import read_instances
from measure import Measurement, Settings
from peers import PROGRAMS, find_peers
from report import cactus_plot, ratio_table, stage_table
from timing import RunError

ROOT = Path(__file__).resolve().parents[2]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    add = parser.add_argument
    add("only", nargs="*", help="sets or instances of the list (default: all)")
    add("--list", type=Path, default=ROOT / "corpus/instances.tsv", help="default: the corpus")
    add("--output", type=Path, default=ROOT / "build/benchmark", help="the folder for results.md and results.svg")
    add("--repeats", type=int, default=3, help="runs of each stage; the median counts")
    add("--limit", type=float, default=300, help="seconds for each run of putlog or VeriPB")
    add("--peer-limit", type=float, default=20, help="seconds for each run of another solver")
    add("--peer", action="append", choices=PROGRAMS, help="run only these other solvers (default: all on PATH)")
    add("--no-peers", action="store_true", help="run putlog alone")
    add("--logs", action="store_true", help="also certify the other solvers' runs, with `certify --solver`")
    add("--direct", action="store_true", help="also have VeriPB check the Glasgow solver's full proof, within --limit")
    add("--putlog", type=Path, default=ROOT / "build/putlog")
    add("--veripb", type=Path, default=shutil.which(ROOT / "build/veripb") or "veripb")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    instances = [
        each
        for each in read_instances(arguments.list)
        if not arguments.only or each.group in arguments.only or each.name in arguments.only
    ]
    rows, failures = [], []
    settings = Settings(
        putlog=arguments.putlog,
        veripb=arguments.veripb,
        peers=[] if arguments.no_peers else find_peers(arguments.peer or list(PROGRAMS)),
        repeats=max(1, arguments.repeats),
        limit=arguments.limit,
        peer_limit=arguments.peer_limit,
        certifies_logs=arguments.logs,
        logs_directly=arguments.direct,
    )
    for number, instance in enumerate(instances, 1):
        print(f"[{number}/{len(instances)}] {instance.name}", file=sys.stderr, flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            try:
                rows.append(Measurement(instance, settings, Path(scratch)).run())
            except RunError as error:
                failures.append(f"- FAILED {instance.name}: {error}\n")
    if not rows:
        sys.exit("".join(failures) or f"{arguments.list}: no such instances")
    notes = [f"- {row.instance.name}, {note}\n" for row in rows for note in row.notes]
    results = "\n".join([stage_table(rows), ratio_table(rows), "".join(notes + failures)])
    arguments.output.mkdir(parents=True, exist_ok=True)
    (arguments.output / "results.md").write_text(results)
    (arguments.output / "results.svg").write_text(cactus_plot(rows))
    print(results)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
