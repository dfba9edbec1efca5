"""Functions that are prepared once, and then give proved values anywhere on their interval."""

from __future__ import annotations

import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, overload

from . import _arrays, _native, _plot
from ._errors import InputError
from ._numbers import coarsest
from ._request import Request, limit, number
from ._results import Proof, Result, optional
from ._symbol import Symbol

_INFINITE = {"inf": math.inf, "oo": math.inf, "-inf": -math.inf, "-oo": -math.inf}


@lru_cache(maxsize=2)
def _rebuilt(kind: Any, request: Request) -> Any:
    """A worker of `multiprocessing` is sent the same object with each task."""
    return kind(request)


class _Curve:
    """What an approximant and an antiderivative share. A pickle holds the request alone."""

    _kind: Any
    _heading: str

    def __init__(self, request: Request) -> None:
        self._request = request

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._request,)

    @cached_property
    def _core(self) -> Any:
        return _rebuilt(self._kind, self._request)

    def _build(self) -> None:
        with self._request.blaming_floats():
            self._core = self._kind(self._request)

    def _point(self, t: Any) -> Symbol:
        return number(t)

    def _floats(self, array: Any) -> Any | None:
        return _arrays.as_floats(array)

    @property
    def formula(self) -> str:
        """The function as text. For one that was traced, this is what the proof is about."""
        return self._request.formula

    @property
    def samples(self) -> int:
        """How many values of the function it took."""
        return int(self._core.samples())

    @property
    def status(self) -> str:
        """What its values rest on."""
        return "proved"

    def __repr__(self) -> str:
        request = self._request
        shown = self.formula if len(self.formula) <= 200 else f"{self.formula[:200]}..."
        return (
            f"<{type(self).__name__} of {shown} on ({request.a}, {request.b}): "
            f"{self.status}, {self.samples} samples>"
        )

    @overload
    def __call__(self, t: str | float | Fraction | Decimal | Symbol) -> Result: ...
    @overload
    def __call__(self, t: Iterable[Any]) -> tuple[Any, Any]: ...
    def __call__(self, t: Any) -> Result | tuple[Any, Any]:
        """A `Result` at one point. At an array or a list, `lo, hi`: float64 arrays of its shape."""
        if not _arrays.is_many(t):
            return self.values([t])[0]
        array = _arrays.as_array(t)
        points = self._floats(array)
        if points is None:
            return _arrays.ends(self._values([self._point(x) for x in array.flat]), array.shape)
        numpy = optional("numpy", "numpy", "an array of values")
        lo, hi = numpy.empty(array.shape), numpy.empty(array.shape)
        self._core.bounds(points, lo.reshape(-1), hi.reshape(-1))
        return lo, hi

    def values(self, points: Iterable[Any]) -> list[Result]:
        """A `Result` at each of the points, with all its digits."""
        if not _arrays.is_many(points):
            raise InputError("values takes a list of points; for one point, call the object itself")
        given = _arrays.as_array(points).flat if _arrays.is_array_like(points) else points
        exact = [self._point(t) for t in given]
        self._request.check(coarsest(*(t.rounded for t in exact)))
        return self._values(exact)

    def _values(self, points: list[Symbol]) -> list[Result]:
        return [Result._of(y, self.status) for y in self._core.values([t.text for t in points])]

    def plot(self, a: Any = None, b: Any = None, *, ax: Any = None, **style: Any) -> Any:
        """Draws it from `a` to `b` with matplotlib, and returns the axes.

        By default it shows the part of the interval on which the function visibly changes.
        `style` goes to `Axes.plot`.
        """
        variable, *interval = self._core.outline()
        asked = [None if end is None else _roughly(limit(end)) for end in (a, b)]
        label = self._heading + (self.formula if len(self.formula) <= 60 else "f")
        return _plot.draw(
            self, (min(interval), max(interval)), (asked[0], asked[1]), (variable, label), ax, style
        )


def _roughly(end: Symbol) -> float:
    return _INFINITE.get(end.text) or float(end)


class Approximant(_Curve):
    """A proved stand-in for a function, from `certsinc.approximate`."""

    _kind = _native.Curve
    _heading = ""

    @cached_property
    def proof(self) -> Proof:
        """The constants behind its error bound."""
        return Proof._of(self._core.proof())


class Antiderivative(_Curve):
    """The integral from `a` to a point, from `certsinc.antiderivative`."""

    _kind = _native.Primitive
    _heading = "integral of "

    @property
    def total(self) -> Result:
        """The integral over the whole interval."""
        with self._request.blaming_floats():
            return Result._of(self._core.total())

    def _point(self, t: Any) -> Symbol:
        return limit(t)

    def _floats(self, array: Any) -> Any | None:
        points = super()._floats(array)
        is_finite = (
            points is not None and optional("numpy", "numpy", "an array").isfinite(points).all()
        )
        return points if is_finite else None

    def quantile(self, share: Any) -> Any:
        """The point at which it reaches this share of its `total`. `f` may be nowhere negative.

        One share gives a `Result`, and an array or a list gives the arrays `lo, hi`.

        >>> normal = certsinc.antiderivative("exp(-x^2/2)", "-inf", "inf")
        >>> f"{normal.quantile('0.975'):.8f}"
        '[1.95996398, 1.95996399]'
        """
        array = _arrays.as_array(share) if _arrays.is_many(share) else None
        shares = [number(p) for p in ([share] if array is None else array.flat)]
        if array is None:
            self._request.check(shares[0].rounded)
        points = [Result._of(t) for t in self._core.quantiles([p.text for p in shares])]
        return points[0] if array is None else _arrays.ends(points, array.shape)
