"""The picture of an approximant or an antiderivative."""

import math
from collections.abc import Callable
from typing import Any

from ._errors import InputError
from ._results import optional

_POINTS = 1000
#: Towards an infinite end, the picture stops where this share of the change is still to come.
_SETTLED = 0.005

Bounds = Callable[[Any], tuple[Any, Any]]


def _window(numpy: Any, bounds: Bounds, a: float, b: float) -> tuple[float, float]:
    """The part of the interval on which the function visibly changes. It only guides the eye."""
    if math.isfinite(a) and math.isfinite(b):
        return a, b
    anchor = a if math.isfinite(a) else b if math.isfinite(b) else 0.0
    steps = numpy.geomspace(1e-9, 1e9, 2 * _POINTS) * max(1.0, 1e-6 * abs(anchor))
    t = anchor + numpy.concatenate([-steps[::-1], steps])
    t = t[(a < t) & (t < b)]
    y = bounds(t)[0]
    visible = _SETTLED * numpy.ptp(y)
    first, last = t[abs(y - y[0]) > visible], t[abs(y - y[-1]) > visible]
    if not (first.size and last.size):
        return max(a, anchor - 1), min(b, anchor + 1)
    margin = 0.1 * abs(last[-1] - first[0]) or 1.0
    lo, hi = min(first[0], last[-1]) - margin, max(first[0], last[-1]) + margin
    return a if math.isfinite(a) else lo, b if math.isfinite(b) else hi


def draw(
    bounds: Bounds,
    interval: tuple[float, float],
    asked: tuple[float | None, float | None],
    labels: tuple[str, str],
    ax: Any,
    style: dict[str, Any],
) -> Any:
    """Draws the curve, and the band between the ends of its values."""
    pyplot = None if ax else optional("matplotlib.pyplot", "matplotlib", "plot")
    numpy = optional("numpy", "numpy", "plot")
    a, b = (own if end is None else end for end, own in zip(asked, interval, strict=True))
    if not a < b:
        raise InputError(f"the picture would run from {a} to {b}; give a < b")
    a, b = _window(numpy, bounds, a, b)
    # An end that is no float may round to a point outside the interval.
    t = numpy.linspace(math.nextafter(a, b), math.nextafter(b, a), _POINTS)
    lo, hi = bounds(t)
    ax = pyplot.gca() if pyplot else ax
    # To matplotlib, a dollar sign opens a formula.
    (line,) = ax.plot(t, lo / 2 + hi / 2, **{"label": labels[1].replace("$", r"\$"), **style})
    ax.fill_between(t, lo, hi, color=line.get_color(), alpha=0.3, linewidth=0)
    ax.set_xlabel(labels[0])
    ax.legend()
    return ax
