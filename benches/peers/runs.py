"""One row by one tool: whether it is right, and how long it takes."""

import signal
import subprocess
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any

import mpmath
import scipy.integrate
from mpmath import mp, mpf
from rows import Row, for_mpmath, for_scipy

# The seconds that a compiled tool gets for one row, all rounds included.
PATIENCE = 120
# The same for a tool in Python, for each 30 digits. On exp(-12*cosh(t)), mpmath never ends.
PYTHON_PATIENCE = 10
# The reference values have this many digits.
KNOWN = 44


class Verdict(Enum):
    RIGHT = "right"
    REFUSED = "refused"
    WRONG = "wrong"


@dataclass(frozen=True)
class Run:
    verdict: Verdict
    seconds: float = 0.0
    first: float = 0.0
    middle: Any = None


def best(work: Callable[[], Any]) -> tuple[Any, float]:
    """The result, and the least time of two or more calls, the first of which fills any cache."""
    start, times = time.perf_counter(), list[float]()
    while len(times) < 2 or (len(times) < 200 and time.perf_counter() - start < 0.06):
        begun = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - begun)
    return result, min(times)


def output(*command: object) -> list[str]:
    try:
        done = subprocess.run(
            [*map(str, command)], capture_output=True, check=True, timeout=PATIENCE
        )
    except subprocess.TimeoutExpired:
        return ["refused"]
    return done.stdout.decode().strip().split("\t")


def enclosed(row: Row, digits: int, middle: Any, radius: Any, *seconds: float) -> Run:
    """An enclosure that is wider than was asked for counts as a refusal."""
    truth = mpf(row.value)
    if abs(middle - truth) > radius + abs(truth) * mpf(10) ** (1 - KNOWN):
        return Run(Verdict.WRONG)
    if radius > abs(truth) * mpf(10) ** -digits:
        return Run(Verdict.REFUSED)
    return Run(Verdict.RIGHT, seconds[0], seconds[-1], middle)


def certsinc(program: Path, row: Row, digits: int) -> Run:
    cells = output(program, digits, row.formula, row.start, row.stop)
    if cells[0] == "refused":
        return Run(Verdict.REFUSED)
    with mp.workdps(digits + 200):
        lo, hi = mpf(cells[2]), mpf(cells[3])
        return enclosed(row, digits, (lo + hi) / 2, (hi - lo) / 2, float(cells[1]), float(cells[0]))


def arb(program: Path, index: int, row: Row, digits: int) -> Run:
    cells = output(program, index, digits)
    if cells[0] == "refused":
        return Run(Verdict.REFUSED)
    with mp.workdps(digits + 200):
        return enclosed(row, digits, mpf(cells[1]), mpf(cells[2]), float(cells[0]))


def guessed(work: Callable[[], Any], truth: Any, digits: int) -> Run:
    """A tool without proof is right with these digits, and refuses by an error or a warning."""

    def stop(*_: object) -> None:
        raise OverflowError

    signal.signal(signal.SIGALRM, stop)
    signal.alarm(PYTHON_PATIENCE * (1 + digits // 30))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.simplefilter("error", scipy.integrate.IntegrationWarning)
            value, seconds = best(work)
    except (ArithmeticError, ValueError, TypeError, scipy.integrate.IntegrationWarning):
        return Run(Verdict.REFUSED)
    finally:
        signal.alarm(0)
    if not mpmath.isfinite(value):
        return Run(Verdict.REFUSED)
    is_right = abs(value - mpf(truth)) <= abs(mpf(truth)) * mpf(10) ** -digits
    return Run(Verdict.RIGHT if is_right else Verdict.WRONG, seconds)


def limits(row: Row, translate: Callable[[str], Any]) -> list[Any]:
    return [translate(end)(0) for end in (row.start, row.stop)]


def by_mpmath(row: Row, digits: int, truth: Any = None, **periodic: Any) -> Run:
    """With `periodic`, it is quadosc. Five digits may be lost."""
    with mp.workdps(digits):
        f = for_mpmath(row.formula)
        if row.start == "inverse":
            t = mpf(row.stop)
            return guessed(lambda: mp.invertlaplace(f, t, method="talbot"), row.value, digits - 5)
        ends, rule = limits(row, for_mpmath), mp.quadosc if periodic else mp.quad
        return guessed(lambda: rule(f, ends, **periodic), truth or row.value, digits - 5)


def by_scipy(row: Row) -> Run:
    """At its default tolerance of 1.5e-8, where six digits count as right."""
    f, (a, b) = for_scipy(row.formula), limits(row, for_scipy)
    return guessed(lambda: scipy.integrate.quad(f, a, b)[0], row.value, 6)
