"""Every stage of one instance, repeated and interleaved so that a drifting machine affects all alike."""

import filecmp
import json
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from instances import Instance
from peers import Peer
from timing import Command, Cost, RunError, TimeLimitError, run


@dataclass(frozen=True)
class Settings:
    putlog: Path
    veripb: Path
    peers: list[Peer]
    repeats: int
    limit: float
    peer_limit: float
    certifies_pumpkin: bool


@dataclass
class Measured:
    instance: Instance
    samples: dict[str, list[Cost]] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    stopped: set[str] = field(default_factory=set)
    """Peers that hit the time limit, which then stands for their time."""
    notes: list[str] = field(default_factory=list)

    def wall(self, stage: str) -> float:
        return median(cost.wall for cost in self.samples[stage])

    def cpu(self, stage: str) -> float:
        return median(cost.cpu for cost in self.samples[stage])

    def peak(self, stage: str) -> float:
        return max(cost.peak_bytes for cost in self.samples[stage])


def answer_in(report_text: str) -> str:
    report = json.loads(report_text)
    details = {"optimal": f"optimum {report['objective']}", "all_solutions": f"solutions {report['solutions']}"}
    return details.get(report["status"], str(report["status"]))


class Measurement:
    def __init__(self, instance: Instance, settings: Settings, scratch: Path) -> None:
        self.instance, self.settings, self.scratch = instance, settings, scratch
        self.result = Measured(instance)
        self.files = instance.files(scratch)
        self.model = self.files[0]
        if self.model.suffix == ".mzn":
            self.model = scratch / "model.fzn"
            run([settings.putlog, "flatten", *self.files, "-o", self.model], settings.limit)
        self.peer_models: dict[str, Path] = {}

    def run(self) -> Measured:
        for _ in range(self.settings.repeats):
            self.run_putlog()
            for peer in self.settings.peers:
                self.run_peer(peer)
        for suffix in ("scaffold", "opb", "pbp"):
            self.result.sizes[suffix] = sum(path.stat().st_size for path in self.scratch.glob(f"one*.{suffix}"))
        if not filecmp.cmp(self.scratch / "one.pbp", self.scratch / "two.pbp", shallow=False):
            raise RunError("the proof differs between one thread and two")
        if self.settings.certifies_pumpkin and "pumpkin" in self.result.samples.keys() - self.result.stopped:
            self.certify_pumpkin(next(peer for peer in self.settings.peers if peer.name == "pumpkin"))
        return self.result

    def time(self, stage: str, commands: list[Command], limit: float | None = None) -> str:
        runs = [run(command, limit or self.settings.limit) for command in commands]
        costs = [cost for cost, _ in runs]
        total = Cost(sum(c.wall for c in costs), sum(c.cpu for c in costs), max(c.peak_bytes for c in costs))
        self.result.samples.setdefault(stage, []).append(total)
        return runs[-1][1]

    def run_putlog(self) -> None:
        putlog, veripb, flags = self.settings.putlog, self.settings.veripb, self.instance.flags
        scaffold = self.scratch / "one.scaffold"
        self.time("solve", [[putlog, "solve", self.model, *flags]])
        self.time("log", [[putlog, "solve", self.model, *flags, "-o", scaffold]])
        self.time("elaborate", [[putlog, "elaborate", scaffold, "--jobs", "1"]])
        self.time("elaborate2", [[putlog, "elaborate", scaffold, "--jobs", "2", "-o", self.scratch / "two"]])
        self.time("check", [[veripb, proof.with_suffix(".opb"), proof] for proof in self.scratch.glob("one*.pbp")])
        answer = answer_in(
            self.time("certify", [[putlog, "certify", self.model, *flags, "--json", "--veripb", veripb]])
        )
        if answer != self.instance.expect:
            raise RunError(f"expected {self.instance.expect}, but certified {answer}")

    def run_peer(self, peer: Peer) -> None:
        if peer.name in self.peer_models and peer.name not in self.result.samples.keys() - self.result.stopped:
            return
        limit = self.settings.peer_limit
        try:
            if peer.name not in self.peer_models:
                self.peer_models[peer.name] = self.model
                self.peer_models[peer.name] = peer.flatten(self.files, self.scratch, self.settings.limit)
            self.time(peer.name, [[*peer.command, *self.instance.flags, self.peer_models[peer.name]]], limit)
        except TimeLimitError:
            self.result.samples[peer.name] = [Cost(limit, limit, 0)]
            self.result.stopped.add(peer.name)
        except RunError as error:
            self.result.notes.append(f"{peer.name}: {error}")

    def certify_pumpkin(self, peer: Peer) -> None:
        """A DRCP proof shows unsatisfiability or an optimum, and nothing about the other kinds of answer."""
        if self.instance.expect.split()[0] not in ("unsat", "optimum"):
            return
        putlog, model = self.settings.putlog, self.peer_models[peer.name]
        proof, solution, scaffold = (self.scratch / f"pumpkin.{suffix}" for suffix in ("drcp", "solution", "scaffold"))
        try:
            logging: Command = [*peer.command, model, "--proof-path", proof, "--proof-type", "full"]
            solution.write_text(run(logging, self.settings.peer_limit)[1])
            found: Command = ["--solution", solution] if self.instance.expect != "unsat" else []
            # Pumpkin leaves a table's own literals out of its proof, so those steps are false as written.
            hints: Command = ["--as-hints"] if "pumpkin_table_int(" in model.read_text() else []
            importing: Command = [putlog, "import", proof, "--model", model, *found, *hints, "-o", scaffold]
            checking: Command = [putlog, "certify", scaffold, "--json", "--veripb", self.settings.veripb]
            answer = answer_in(self.time("drcp", [importing, checking], self.settings.peer_limit))
            if answer != self.instance.expect:
                del self.result.samples["drcp"]
                raise RunError(f"certified {answer}")
        except RunError as error:
            self.result.notes.append(f"Pumpkin's proof: {error}")
