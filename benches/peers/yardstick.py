"""Compares integrals, inversions and antiderivatives with mpmath, SciPy and Arb, in Markdown.

Usage: yardstick.py PROGRAM [SECTION...], where PROGRAM is the built benches/pieces.rs. The sections
are integrals, long, oscillating, inverses and antiderivatives. `make yardstick` runs them all.
"""

import statistics
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import arb
import mpmath
import rows
import runs
import scipy
from mpmath import mp
from rows import Row
from runs import Run, Verdict

Results = Mapping[Row, Run]

# The formulas of ten rows on which mpmath can reach 1,000 digits.
LONG = (
    "t*log(1+t)",
    "t^2*atan(t)",
    "exp(t)*cos(t)",
    "sqrt(t)*log(t)",
    "sqrt(1-t^2)",
    "log(cos(t))",
    "1/(1+t^2)",
    "exp(-t^2/2)",
    "t/sinh(t)",
    "log(t)^2/(1+t^2)",
)
# What quadosc must be told: the frequency, or the n-th zero.
HINTS: dict[str, dict[str, Any]] = {
    "sin(t^2)": {"zeros": lambda n: mp.sqrt(mp.pi * n)},
    "sin(exp(t))": {"zeros": lambda n: mp.log(mp.pi * n)},
    "airyai(t)": {"zeros": lambda n: -((1.5 * mp.pi * (abs(n) - 0.25)) ** (mp.mpf(2) / 3))},
    "cos(pi*t/2)/sqrt(t)": {"period": 4},
}


def duration(seconds: float) -> str:
    unit, size = next(
        u for u in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)) if seconds >= u[1]
    )
    return f"{seconds / size:.3g} {unit}"


def versus(ratio: float) -> str:
    """A peer's time over ours."""
    figure = max(ratio, 1 / ratio)
    return f"{figure:.{0 if figure >= 10 else 1}f}× {'faster' if ratio >= 1 else 'slower'}"


def show(header: Sequence[str], lines: Iterable[Sequence[object]]) -> None:
    for line in (header, ["---"] * len(header), *lines):
        print(f"| {' | '.join(map(str, line))} |")
    print(flush=True)


def tally(name: str, results: Results) -> list[object]:
    verdicts = [run.verdict for run in results.values()]
    times = [run.seconds for run in results.values() if run.verdict is Verdict.RIGHT]
    return [
        name,
        *(verdicts.count(verdict) for verdict in Verdict),
        duration(statistics.median(times)),
    ]


def race(name: str, digits: int, ours: Results, theirs: Results) -> list[object]:
    """Geometric means over the rows that both get right, and the rows where the peer is quicker."""
    both = [row for row in theirs if theirs[row].verdict is ours[row].verdict is Verdict.RIGHT]
    ratios = {row: theirs[row].seconds / ours[row].seconds for row in both}
    first = statistics.geometric_mean(theirs[row].seconds / ours[row].first for row in both)
    worst = sorted((row for row in both if ratios[row] < 1), key=ratios.__getitem__)
    named = ", ".join(f"`{row.formula}` ({1 / ratios[row]:.1f}×)" for row in worst[:3])
    warm = versus(statistics.geometric_mean(ratios.values()))
    return [name, digits, len(both), warm, versus(first), f"{len(worst)}{named and ': '}{named}"]


def show_races(lines: Iterable[Sequence[object]]) -> None:
    show(
        ["Against", "Digits", "Rows", "Warm", "Our first call", "Rows where the peer is quicker"],
        lines,
    )


def show_failures(name: str, results: Results, verdict: Verdict) -> None:
    failed = [
        f"`{r.formula}` ({r.start}, {r.stop})" for r in results if results[r].verdict is verdict
    ]
    print(f"{name}, {verdict.value}: {'; '.join(failed) or 'none'}.\n")


class Yardstick:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program, self.rows = program, rows.integrals()
        self.finite = [row for row in self.rows if "inf" not in row.start + row.stop]
        self.arb = arb.build(self.finite, folder)

    def ours(self, chosen: Iterable[Row], digits: int) -> Results:
        results = {row: runs.certsinc(self.program, row, digits) for row in chosen}
        if any(run.verdict is Verdict.WRONG for run in results.values()):
            show_failures("certsinc", results, Verdict.WRONG)
            sys.exit("a false enclosure")
        return results

    def by_arb(self, digits: int) -> Results:
        results = {row: Run(Verdict.REFUSED) for row in self.rows}
        return results | {
            row: runs.arb(self.arb, i, row, digits) for i, row in enumerate(self.finite)
        }

    def integrals(self) -> None:
        ours, by_arb = self.ours(self.rows, 30), self.by_arb(30)
        by_mpmath = {row: runs.by_mpmath(row, 30) for row in self.rows}
        by_scipy = {row: runs.by_scipy(row) for row in self.rows}
        tools = {"certsinc": ours, "Arb": by_arb, "mpmath": by_mpmath, "SciPy": by_scipy}
        show(
            ["Tool", "Right", "Refused", "Wrong in silence", "Median time"],
            (tally(*t) for t in tools.items()),
        )
        show_failures("certsinc", ours, Verdict.REFUSED)

        def only(results: Results, wanted: Callable[[Row], bool]) -> Results:
            return {row: run for row, run in results.items() if wanted(row)}

        plain = only(self.by_arb(100), lambda row: row.is_plain and row in self.finite)
        special = only(by_mpmath, lambda row: "special" in row.kind)
        show_races([
            race("mpmath, plain rows", 30, ours, only(by_mpmath, lambda row: row.is_plain)),
            race("mpmath, special rows", 30, ours, special),
            race("Arb, plain rows", 30, ours, only(by_arb, lambda row: row.is_plain)),
            race("Arb, plain rows", 100, self.ours(plain, 100), plain),
            race("SciPy, at 6 digits against our 30", 30, ours, by_scipy),
        ])  # fmt: skip

    def long(self) -> None:
        """No reference has 1,000 digits, so mpmath is judged by our enclosure."""
        ours = self.ours((next(row for row in self.rows if row.formula == f) for f in LONG), 1000)
        theirs = {row: runs.by_mpmath(row, 1000, run.middle) for row, run in ours.items()}
        show_races([race("mpmath", 1000, ours, theirs)])

    def oscillating(self) -> None:
        ours = self.ours(
            (r for r in self.rows if "oscillatory" in r.kind and r not in self.finite), 30
        )
        theirs = {
            row: runs.by_mpmath(row, 30, **HINTS.get(row.formula, {"omega": 1})) for row in ours
        }
        show_races([race("mpmath's `quadosc`", 30, ours, theirs)])
        show_failures("quadosc", theirs, Verdict.WRONG)

    def inverses(self) -> None:
        ours = self.ours(rows.inverses(), 30)
        theirs = {row: runs.by_mpmath(row, 30) for row in ours}
        show_races([race("mpmath's Talbot", 30, ours, theirs)])
        show_failures("Talbot", theirs, Verdict.WRONG)

    def antiderivatives(self) -> None:
        lines = []
        for formula, start, digits, peer, span in (
            ("2/sqrt(pi)*exp(-t^2)", "0", 30, "erf", (0, 5)),
            ("sqrt(t)*exp(-t)", "0", 30, "gamma", (0, 20)),
            ("2/sqrt(pi)*exp(-t^2)", "0", 12, "libm", (0, 5)),
        ):
            made, long, short = map(
                float, runs.output(self.program, digits, formula, start, "inf", *span)
            )
            ours, theirs = (
                short if digits < 16 else long,
                float(runs.output(self.arb, peer, digits, *span)[0]),
            )
            name = {"erf": "Arb's `erf`", "gamma": "Arb's `gamma_lower`", "libm": "libm's `erf`"}[
                peer
            ]
            lines.append(
                [
                    f"`{formula}`",
                    digits,
                    duration(made),
                    duration(ours),
                    name,
                    versus(theirs / ours),
                ]
            )
        show(["Integrand", "Digits", "Making it", "A value", "Against", "It is"], lines)


def main() -> None:
    every = ["integrals", "long", "oscillating", "inverses", "antiderivatives"]
    sections = sys.argv[2:] or every
    if len(sys.argv) < 2 or not set(sections) <= set(every):
        sys.exit(__doc__)
    print(f"mpmath {mpmath.__version__} on {mpmath.libmp.BACKEND}, SciPy {scipy.__version__}.\n")
    with tempfile.TemporaryDirectory() as folder:
        yardstick = Yardstick(Path(sys.argv[1]), Path(folder))
        for section in sections:
            getattr(yardstick, section)()


if __name__ == "__main__":
    main()
