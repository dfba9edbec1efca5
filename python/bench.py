"""Times the installed package beside mpmath, SciPy and NumPy in one process, in Markdown.

Usage: python python/bench.py, with a release wheel, mpmath, gmpy2 and SciPy installed.
It runs on one thread, as its peers do, unless RAYON_NUM_THREADS is set.
"""

import os
import statistics
import sys
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

# This script's own folder holds the package's source, which would hide the installed one.
sys.path.remove(str(Path(__file__).resolve().parent))
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "benches" / "peers"))
os.environ.setdefault("RAYON_NUM_THREADS", "1")

import mpmath
import numpy as np
import rows
import runs
import scipy
from mpmath import mp, mpf
from rows import Row
from runs import Run, Verdict
from yardstick import duration, show, show_failures, tally, versus

import certsinc

DIGITS = 30
FORMULA = "sqrt(expm1(t))*exp(-3*t/2)"
ROUNDS = 40


def by_certsinc(row: Row, f: object) -> Run:
    """From the call to the result, with tracing and all conversions."""
    work = partial(certsinc.integrate, f, row.start, row.stop, rtol=f"1e-{DIGITS}")
    try:
        result, seconds = runs.best(work)
    except certsinc.UndecidedError:
        return Run(Verdict.REFUSED)
    with mp.workdps(DIGITS + 200):
        lo, hi = mpf(str(result.lo)), mpf(str(result.hi))
        return runs.enclosed(row, DIGITS, (lo + hi) / 2, (hi - lo) / 2, seconds)


def as_function(row: Row) -> object:
    """The formula as a Python function with exact constants."""
    names = vars(certsinc) | {"min": certsinc.minimum, "max": certsinc.maximum}
    return rows.function(row.formula, names, certsinc.const)


def race(ours: Mapping[Row, Run], theirs: Mapping[Row, Run]) -> str:
    """The geometric mean over the rows that both get right."""
    both = [row for row in ours if ours[row].verdict is theirs[row].verdict is Verdict.RIGHT]
    ratio = statistics.geometric_mean(theirs[row].seconds / ours[row].seconds for row in both)
    return f"{versus(ratio)}, on {len(both)} rows"


def integrals() -> None:
    ours: dict[str, Callable[[Row], Run]] = {
        "certsinc, a string": lambda row: by_certsinc(row, row.formula),
        "certsinc, a Python function": lambda row: by_certsinc(row, as_function(row)),
    }
    peers: dict[str, Callable[[Row], Run]] = {
        f"`mpmath.quad`, {DIGITS} digits": lambda row: runs.by_mpmath(row, DIGITS),
        "`scipy.integrate.quad`, its default tolerance": runs.by_scipy,
    }
    results: dict[str, dict[Row, Run]] = {name: {} for name in ours | peers}
    # Row by row, so that a change in the machine's load meets all tools alike.
    for row in (row for row in rows.integrals() if row.is_plain):
        for name, tool in (ours | peers).items():
            results[name][row] = tool(row)
    for name in ours:
        if any(run.verdict is Verdict.WRONG for run in results[name].values()):
            show_failures(name, results[name], Verdict.WRONG)
            sys.exit("a false enclosure")
    header = ["Plain rows", "Right", "Refused", "Wrong in silence", "Median time"]
    show(header, (tally(*tool) for tool in results.items()))
    show(
        [f"At {DIGITS} digits", *(f"Against {peer}" for peer in peers)],
        ([name, *(race(results[name], results[peer]) for peer in peers)] for name in ours),
    )


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def values() -> None:
    make = partial(certsinc.approximate, FORMULA, digits=12)
    f, making = runs.best(make)
    formula = rows.for_scipy(FORMULA)
    ordered, lines = np.linspace(0.1, 30, 10**6), []
    for name, t in (
        ("In order", ordered),
        ("Shuffled", np.random.default_rng(1).permutation(ordered)),
    ):
        lo, hi = f(t)
        if not np.all((lo - 1e-15 <= formula(t)) & (formula(t) <= hi + 1e-15) & (hi - lo <= 2e-12)):
            sys.exit("the approximant and the formula differ")
        rounds = [(timed(partial(f, t)), timed(partial(formula, t))) for _ in range(ROUNDS)]
        ours, theirs = map(min, zip(*rounds, strict=True))
        lines.append([name, duration(ours), duration(theirs), versus(theirs / ours)])
    print(f"The approximant of `{FORMULA}` at 12 digits takes {duration(making)} to make.\n")
    show(["A million points in [0.1, 30]", "Approximant", "The formula in NumPy", "It is"], lines)


def main() -> None:
    print(
        f"Python {sys.version.split()[0]}, mpmath {mpmath.__version__} on {mpmath.libmp.BACKEND}, "
        f"SciPy {scipy.__version__}, NumPy {np.__version__}. "
        f"Threads: {os.environ['RAYON_NUM_THREADS']}.\n"
    )
    integrals()
    values()


if __name__ == "__main__":
    main()
