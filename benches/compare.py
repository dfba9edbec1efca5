"""Runs the benchmarks beside Arb and mpmath, and prints Markdown tables.

Usage: compare.py BASELINE, where BASELINE is the compiled sinc_arb.c. `make bench` calls it.
"""

import json
import multiprocessing
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence

import mpmath
from mpmath import mp, mpf

DIGITS = (12, 30, 100)
ROUNDS = 3
POINTS = 1000
INTEGRAL_DIGITS = 30
# mpmath gets this many seconds for an integral.
PATIENCE = 5

Times = dict[str, float]


def output(command: Sequence[str]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def bench(name: str, digits: int) -> str:
    cargo = ["cargo", "bench", "--quiet", "--locked"]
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


def to_function(formula: str) -> Callable[[mpf], mpf]:
    """A formula of the project's own data file for mpmath, with each number read once."""
    names = dict(vars(mpmath))

    def constant(number: re.Match[str]) -> str:
        name = f"c{len(names)}"
        names[name] = mpf(number[0])
        return name

    body = re.sub(r"\b\d+(\.\d+)?\b", constant, formula).replace("^", "**")
    function: Callable[[mpf], mpf] = eval(f"lambda t: {body}", names)
    return function


def right_digits(value: mpf, reference: str) -> int:
    """Up to those asked for. The error counts as relative where the integral exceeds 1."""
    with mp.workdps(100):
        error = abs(value - mpf(reference)) / max(1, abs(mpf(reference)))
        if not mp.isfinite(error):
            return 0
        return max(0, int(-mp.log10(max(error, mpf(10) ** -INTEGRAL_DIGITS / 2))))


def mpmath_integral(formula: str) -> tuple[mpf, float]:
    """The value and the median time. The first call fills mpmath's cache of nodes, and is not timed."""
    with mp.workdps(INTEGRAL_DIGITS):
        function = to_function(formula)
        value, times = mp.quad(function, [0, mp.inf]), []
        for _ in range(ROUNDS):
            start = time.perf_counter()
            mp.quad(function, [0, mp.inf])
            times.append(time.perf_counter() - start)
    return value, statistics.median(times)


def mpmath_cells(formula: str, reference: str, ours: float) -> tuple[str, object, str]:
    try:
        with multiprocessing.Pool(1) as pool:
            value, seconds = pool.apply_async(mpmath_integral, (formula,)).get(PATIENCE)
    except multiprocessing.TimeoutError:
        return f"none in {PATIENCE} s", "", ""
    except (ArithmeticError, MemoryError) as error:
        return type(error).__name__, "", ""
    return duration(seconds), right_digits(value, reference), versus(ours, seconds)


def compare_integrals() -> None:
    rows = []
    for line in bench("integrals", INTEGRAL_DIGITS).splitlines():
        formula, seconds, lo, hi, reference = line.split("\t")
        with mp.workdps(100):
            if not mpf(lo) <= mpf(reference) <= mpf(hi):
                sys.exit(f"[{lo}, {hi}] misses the integral of {formula}")
            digits = right_digits((mpf(lo) + mpf(hi)) / 2, reference)
        ours = float(seconds)
        rows.append((f"`{formula}`", duration(ours), digits, *mpmath_cells(formula, reference, ours)))
    print(f"Integrals to {INTEGRAL_DIGITS} digits, beside mpmath {mpmath.__version__}", end=" ")
    print(f"(back end: {mpmath.libmp.BACKEND}):\n")
    print_table(["Integrand", "certsinc", "Right digits", "mpmath", "Right digits", "certsinc is"], rows)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    compare_values(sys.argv[1])
    compare_maps()
    compare_integrals()
