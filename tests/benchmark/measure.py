"""Every stage of one instance, repeated and interleaved so that a drifting machine affects all alike."""

import filecmp
import json
import os
import re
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
    certifies_logs: bool
    logs_directly: bool


@dataclass
class Measured:
    instance: Instance
    samples: dict[str, list[Cost]] = field(default_factory=dict)
    sizes: dict[str, int] = field(default_factory=dict)
    stopped: set[str] = field(default_factory=set)
    """Peers that hit the time limit, which then stands for their time."""
    proof_over_search: dict[str, float] = field(default_factory=dict)
    """For each peer whose run was certified."""
    direct_bytes: int = 0
    """The formula and the proof of direct logging."""
    notes: list[str] = field(default_factory=list)

    def wall(self, stage: str) -> float:
        return median(cost.wall for cost in self.samples[stage])

    def cpu(self, stage: str) -> float:
        return median(cost.cpu for cost in self.samples[stage])

    def peak(self, stage: str) -> float:
        return max(cost.peak_bytes for cost in self.samples[stage])


def total_of(costs: list[Cost]) -> Cost:
    return Cost(sum(c.wall for c in costs), sum(c.cpu for c in costs), max(c.peak_bytes for c in costs))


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
        for peer in self.settings.peers:
            if peer.name not in self.result.samples.keys() - self.result.stopped:
                continue
            try:
                if self.settings.certifies_logs and peer.writes_log:
                    self.certify_log(peer)
                if self.settings.logs_directly and peer.name == "glasgow":
                    self.log_directly(peer)
            except RunError as error:
                self.result.notes.append(f"the proof of {peer.name}: {error}")
        return self.result

    def time(self, stage: str, commands: list[Command], limit: float | None = None) -> str:
        runs = [run(command, limit or self.settings.limit) for command in commands]
        self.result.samples.setdefault(stage, []).append(total_of([cost for cost, _ in runs]))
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
                self.peer_models[peer.name] = peer.flatten(
                    self.files, self.settings.putlog, self.scratch, self.settings.limit
                )
            self.time(peer.name, [[peer.program, *self.instance.flags, self.peer_models[peer.name]]], limit)
        except TimeLimitError:
            self.result.samples[peer.name] = [Cost(limit, limit, 0)]
            self.result.stopped.add(peer.name)
        except RunError as error:
            self.result.notes.append(f"{peer.name}: {error}")

    def certify_log(self, peer: Peer) -> None:
        """No solver's log shows a count of solutions."""
        if self.instance.expect.startswith("solutions"):
            return
        stage, model = f"via {peer.name}", self.peer_models[peer.name]
        command: Command = [self.settings.putlog, "certify", model, *self.instance.flags, "--solver", peer.name]
        report = self.time(stage, [[*command, "--json", "--jobs", "1", "--veripb", self.settings.veripb]])
        if answer_in(report) != self.instance.expect:
            del self.result.samples[stage]
            raise RunError(f"certified {answer_in(report)}")
        seconds = json.loads(report)["seconds"]
        self.result.proof_over_search[peer.name] = (seconds["elaborate"] + seconds["check"]) / seconds["solve"]

    def log_directly(self, peer: Peer) -> None:
        base, limit = self.scratch / "direct", self.settings.limit
        formula, proof = base.with_suffix(".opb"), base.with_suffix(".pbp")
        proving: Command = ["--prove", "--proof-files-basename", base, self.peer_models[peer.name]]
        logging, _ = run([peer.program, *self.instance.flags, *proving], limit)
        drop_count_of_solutions(formula, proof)
        checking, _ = run([self.settings.veripb, formula, proof], limit)
        self.result.samples["direct"] = [total_of([logging, checking])]
        self.result.direct_bytes = formula.stat().st_size + proof.stat().st_size


def drop_count_of_solutions(formula: Path, proof: Path) -> None:
    """The released VeriPB knows neither that conclusion nor the list of the variables that it counts."""
    formula.write_bytes(re.sub(rb"(?m)^preserved:.*\n", b"", formula.read_bytes()))
    with proof.open("r+b") as file:
        start = file.seek(max(0, file.seek(0, os.SEEK_END) - 200))
        if (place := file.read().find(b"conclusion ENUMERATION")) >= 0:
            file.seek(start + place)
            file.write(b"conclusion NONE;\nend pseudo-Boolean proof;\n")
            file.truncate()
