"""The table of stages, the ratios, and the plot."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from statistics import geometric_mean

from measure import Measured
from peers import PROGRAMS

LOGGERS = ("chuffed", "glasgow", "pumpkin")
STAGES = ("solve", "log", "elaborate", "check", "certify", *PROGRAMS, *(f"via {peer}" for peer in LOGGERS), "direct")
LONG_SOLVE_SECONDS = 0.3
LARGE_PROOF_BYTES = 50e6


@dataclass(frozen=True)
class Ratio:
    title: str
    of: Callable[[Measured], float]
    applies: Callable[[Measured], bool] = lambda _: True


def has_direct(row: Measured) -> bool:
    return "direct" in row.samples


def is_long(row: Measured) -> bool:
    return row.wall("solve") > LONG_SOLVE_SECONDS


def against(peer: str) -> Ratio:
    return Ratio(f"solve / {peer}", lambda r: r.wall("solve") / r.wall(peer), lambda r: peer in r.samples)


def through(peer: str) -> Ratio:
    title = f"import, elaborate and check / search, via {peer}"
    return Ratio(title, lambda r: r.proof_over_search[peer], lambda r: peer in r.proof_over_search)


RATIOS = (
    Ratio("direct logging / certify, time", lambda r: r.wall("direct") / r.wall("certify"), has_direct),
    Ratio("direct logging / certify, bytes", lambda r: r.direct_bytes / (r.sizes["opb"] + r.sizes["pbp"]), has_direct),
    Ratio(
        "direct logging / certify via glasgow, time",
        lambda r: r.wall("direct") / r.wall("via glasgow"),
        lambda r: has_direct(r) and "via glasgow" in r.samples,
    ),
    *(through(peer) for peer in LOGGERS),
    Ratio("solve with / without a scaffold, wall (long rows)", lambda r: r.wall("log") / r.wall("solve"), is_long),
    Ratio("solve with / without a scaffold, CPU (long rows)", lambda r: r.cpu("log") / r.cpu("solve"), is_long),
    *(against(peer) for peer in PROGRAMS),
    Ratio("scaffold / proof, bytes", lambda r: r.sizes["scaffold"] / r.sizes["pbp"]),
    Ratio("elaborate on one thread / VeriPB", lambda r: r.wall("elaborate") / r.wall("check")),
    Ratio(
        "elaborate plus VeriPB / solve (long rows)",
        lambda r: (r.wall("elaborate") + r.wall("check")) / r.wall("solve"),
        is_long,
    ),
    Ratio(
        "elaborate on one / two threads (large proofs)",
        lambda r: r.wall("elaborate") / r.wall("elaborate2"),
        lambda r: r.sizes["pbp"] > LARGE_PROOF_BYTES,
    ),
)


def markdown(head: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [head, ["---"] + ["---:"] * (len(head) - 1), *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def stage_table(rows: Sequence[Measured]) -> str:
    stages = [stage for stage in STAGES if any(stage in row.samples for row in rows)]

    def cost(row: Measured, stage: str) -> str:
        if stage in row.stopped:
            return f"> {row.wall(stage):g}"
        return f"{row.wall(stage):.3f} ({row.peak(stage) / 1e6:.0f})" if stage in row.samples else "-"

    body = [
        [
            row.instance.name,
            *(cost(row, stage) for stage in stages),
            *(f"{size / 1e3:.1f}" for size in row.sizes.values()),
        ]
        for row in rows
    ]
    return "Seconds (peak MB), then kB.\n\n" + markdown(["instance", *stages, "scaffold", "formula", "proof"], body)


def ratio_table(rows: Sequence[Measured]) -> str:
    body = []
    for ratio in RATIOS:
        if values := sorted((ratio.of(row), row.instance.name) for row in rows if ratio.applies(row)):
            mean = geometric_mean(value for value, _ in values)
            body.append(
                [
                    ratio.title,
                    f"{mean:.3g}",
                    *(f"{value:.3g} ({name})" for value, name in (values[0], values[-1])),
                    str(len(values)),
                ]
            )
    return markdown(["ratio", "geometric mean", "least", "greatest", "rows"], body)


def cactus_plot(rows: Sequence[Measured]) -> str:
    """How many instances each route finishes within a time, on a logarithmic axis."""
    series = {
        "putlog certify (checked)": [row.wall("certify") for row in rows],
        "direct logging + VeriPB (checked)": [row.wall("direct") for row in rows if has_direct(row)],
        "putlog solve": [row.wall("solve") for row in rows],
    } | {peer: [row.wall(peer) for row in rows if peer in row.samples.keys() - row.stopped] for peer in PROGRAMS}
    times = [time for values in series.values() for time in values]
    low, high = math.floor(math.log10(min(times))), math.floor(math.log10(max(times))) + 1
    left, right, top, bottom = 50, 560, 20, 340

    def x(seconds: float) -> float:
        return left + (right - left) * (math.log10(seconds) - low) / (high - low)

    def y(count: int) -> float:
        return bottom - (bottom - top) * count / len(rows)

    def text(at_x: float, at_y: float, words: str, anchor: str = "middle", colour: str = "#333") -> str:
        return f'<text x="{at_x:.0f}" y="{at_y:.0f}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'

    parts = ['<rect width="820" height="390" fill="white"/>', text((left + right) / 2, 380, "seconds for one instance")]
    parts.append(f'<g transform="rotate(-90)">{text(-(top + bottom) / 2, 16, "instances finished")}</g>')
    for power in range(low, high + 1):
        parts += [
            f'<path d="M{x(10**power):.0f} {top}V{bottom}" stroke="#ddd"/>',
            text(x(10**power), 358, f"{10**power:g}"),
        ]
    for count in range(0, len(rows) + 1, max(1, len(rows) // 4)):
        parts += [
            f'<path d="M{left} {y(count):.0f}H{right}" stroke="#ddd"/>',
            text(left - 6, y(count) + 4, str(count), "end"),
        ]
    colours = ("#0072b2", "#d55e00", "#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#777777")
    for place, ((name, values), colour) in enumerate(zip(series.items(), colours, strict=True)):
        if values:
            steps = "".join(f"H{x(time):.1f}V{y(count):.1f}" for count, time in enumerate(sorted(values), 1))
            parts.append(f'<path d="M{left} {bottom}{steps}H{right}" fill="none" stroke="{colour}" stroke-width="2"/>')
            parts.append(text(right + 14, top + 12 + 22 * place, name, "start", colour))
    header = '<svg xmlns="http://www.w3.org/2000/svg" width="820" height="390" font-family="sans-serif" font-size="13">'
    return "\n".join([header, *parts, "</svg>\n"])
