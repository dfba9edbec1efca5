"""Runs the benchmarks of approximants beside Arb, and prints Markdown tables.

Usage: compare.py BASELINE, where BASELINE is the compiled sinc_arb.c. `make bench` calls it.
"""

import json
import statistics
import subprocess
import sys
from collections.abc import Iterable, Sequence

DIGITS = (12, 30, 100)
ROUNDS = 3
POINTS = 1000

Times = dict[str, float]


def output(command: Sequence[str]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def bench(name: str, digits: int) -> str:
    cargo = ["cargo", "bench", "--quiet", "--locked", "--features", "prebuilt-flint"]
    return output([*cargo, "--bench", name, "--", str(digits)])


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= 0.9995 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds / 1e-9:.3g} ns"


def versus(ours: float, theirs: float) -> str:
    ratio = max(ours, theirs) / min(ours, theirs)
    figure = f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}"
    return f"{figure}× {'faster' if ours <= theirs else 'slower'}"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)


def medians(runs: Sequence[Times]) -> Times:
    return {key: statistics.median(run[key] for run in runs) for key in runs[0]}


def measure(baseline: str, digits: int) -> tuple[Times, Times]:
    """Our times and Arb's, from runs that alternate so that both meet the same load."""
    ours, arb = [], []
    for _ in range(ROUNDS):
        arb.append(json.loads(output([baseline, str(digits)])))
        ours.append(json.loads(bench("speed", digits)))
    if ours[0]["samples"] != arb[0]["samples"]:
        sys.exit(f"at {digits} digits the two grids differ: {ours[0]} and {arb[0]}")
    return medians(ours), medians(arb)


def compare_values(baseline: str) -> None:
    rows, tables = [], []
    for digits in DIGITS:
        ours, arb = measure(baseline, digits)
        warm = ours["warm_per_point"]
        pairs = [
            ("`build`", ours["build"], "Arb's build", arb["build"]),
            ("`auto_build`", ours["auto_build"], "Arb's build", arb["build"]),
            ("`auto_per_point`", ours["auto_per_point"], "Arb's sum", arb["sum_per_point"]),
            ("`sum_per_point`", ours["sum_per_point"], "Arb's sum", arb["sum_per_point"]),
            (
                "`build` + `first_pass`",
                ours["build"] + ours["first_pass"],
                "Arb's build and 1,000 sums",
                arb["build"] + POINTS * arb["sum_per_point"],
            ),
            ("`warm_per_point`", warm, "Arb's sum", arb["sum_per_point"]),
            ("`warm_per_point`", warm, "f2 in Arb", arb["arb_f2_per_point"]),
        ]
        if ours["bits"] == 53:
            pairs.append(("`warm_per_point`", warm, "f2 in libm", arb["libm_f2_per_point"]))
        rows += [
            (digits, name, duration(own), peer, duration(other), versus(own, other))
            for name, own, peer, other in pairs
        ]
        threads = medians([json.loads(bench("threads", digits)) for _ in range(ROUNDS)])
        tables.append(
            (
                digits,
                f"{ours['samples']:,.0f}",
                duration(ours["table"]),
                f"{ours['table_bytes'] / 1024:,.0f} KiB",
                versus(1, threads["speedup"]),
            )
        )
    print_table(["Digits", "Measure", "certsinc", "Peer", "Its time", "certsinc is"], rows)
    print_table(["Digits", "Samples", "`table`", "Its size", "A batch on two threads is"], tables)


def compare_maps() -> None:
    rows = []
    for digits in DIGITS:
        for line in bench("maps", digits).splitlines():
            formula, interval, name, samples, *times = line.split("\t")
            times = [duration(float(seconds)) for seconds in times]
            rows.append((digits, f"`{formula}`", interval, f"`{name}`", samples, *times))
    header = ["Digits", "Function", "Interval", "Map", "Samples", "Proof and build", "A value"]
    print_table(header, rows)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    compare_values(sys.argv[1])
    compare_maps()
