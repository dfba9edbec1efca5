"""The arguments of a call, as the library takes them."""

import math
import numbers
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, NamedTuple

from . import _native, _trace
from ._errors import InputError, PrecisionWarning, UndecidedError
from ._numbers import Rounded, coarsest
from ._symbol import NESTED, SUM, Symbol, is_array, is_sympy, lift

_DEFAULT_DIGITS = 12
_MOST_DIGITS = 100_000
_EXACT = (
    "It is taken as exactly its binary value, which may not be the number that you mean. For an "
    "exact one, write a string such as '0.1' or 'pi/2', a Fraction, a Decimal, certsinc.pi or "
    "certsinc.sqrt(2)"
)


def number(x: Any) -> Symbol:
    """A limit, a point or a setting. A string is left for the library, as it may use parameters."""
    if isinstance(x, str):
        return Symbol(x.encode(errors="replace").decode(), SUM)
    value = lift(x)
    if value.trace:
        value.refuse(NESTED)
    return value


def limit(x: Any) -> Symbol:
    """An end of an interval, which may be infinite."""
    if isinstance(x, str):
        return number(x)
    x = x[()] if is_array(x) and x.ndim == 0 else x
    if is_sympy(x) and str(x) in ("oo", "-oo"):
        return Symbol(str(x))
    is_real = isinstance(x, numbers.Real) or (isinstance(x, Decimal) and not x.is_nan())
    if is_real and x in (math.inf, -math.inf):
        return Symbol("inf" if x > 0 else "-inf")
    return number(x)


def warn(message: str) -> None:
    """Gives a `PrecisionWarning`, at the user's own line."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, PrecisionWarning, stacklevel=level)


def _setting(name: str, value: Any) -> str | None:
    """A tolerance. A float is the decimal that was typed, so that 1e-30 is `digits=30`."""
    if value is None:
        return None
    if isinstance(value, numbers.Real) and not 0 < value < math.inf:  # type: ignore[operator]
        raise InputError(f"{name} is {value}, but it must be a finite number above 0")
    return float.__repr__(value) if isinstance(value, float) else number(value).text


class Request(NamedTuple):
    """A formula, its interval and the accuracy. Each number is the text of a constant formula."""

    formula: str
    params: tuple[tuple[str, str], ...]
    a: str
    b: str
    tol: str | None
    rtol: str | None
    map: str | None
    #: The coarsest float among them.
    rounded: Rounded | None

    @contextmanager
    def blaming_floats(self) -> Iterator[None]:
        """Names a float in a refusal, since sin(np.pi*x)/(x-1) has a pole that nobody means."""
        try:
            yield
        except UndecidedError as error:
            if self.rounded:
                error.args = (f"{error}. The input holds the float {self.rounded.shown}. {_EXACT}",)
            raise

    def check(self, rounded: Rounded | None) -> None:
        """Warns if more digits are asked for than a float among the inputs has."""
        if rounded and self._is_finer_than(rounded.bits):
            warn(
                f"the float {rounded.shown} has about {round(rounded.bits * math.log10(2))} "
                f"digits, and more are asked for. {_EXACT}"
            )

    def _is_finer_than(self, bits: int) -> bool:
        """Whether the accuracy is beyond that of a float near 1 with this many bits."""
        asked = [x for x in (self.tol, self.rtol) if x] or [f"1e-{_DEFAULT_DIGITS}"]
        try:
            return all(_native.sign(f"({x})*2^{bits - 1}-1") == -1 for x in asked)
        except InputError:
            return False


def request(
    f: Any,
    ends: tuple[Any, Any],
    args: Any,
    params: Mapping[Any, Any] | None,
    accuracy: tuple[Any, Any, Any],
    *,
    map: Any = None,
    variable: str = "t",
    points: tuple[Symbol, ...] = (),
) -> Request:
    """Reads a call, whose `accuracy` is digits, tol and rtol. It warns about floats."""
    digits, tol, rtol = accuracy
    if digits is not None:
        if tol is not None:
            raise InputError("digits and tol say the same thing; give one of them")
        if not isinstance(digits, numbers.Integral) or not 0 <= int(digits) <= _MOST_DIGITS:
            raise InputError(f"digits must be a whole number from 0 to {_MOST_DIGITS}")
        tol = f"1e-{int(digits)}"
    if not isinstance(params, Mapping | None):
        raise InputError("params must be a dict, such as {'a': 2}")
    if not isinstance(map, str | None):
        raise InputError("map must be a name, such as 'auto' or 'de-tanh'")
    values = {number(str(name)).text: number(value) for name, value in (params or {}).items()}
    formula, (a, b) = _trace.formula(f, args, values, variable), (limit(end) for end in ends)
    whole = Request(
        formula.text,
        tuple((name, value.text) for name, value in values.items()),
        a.text,
        b.text,
        _setting("tol", tol),
        _setting("rtol", rtol),
        map and number(map).text,
        coarsest(*(x.rounded for x in (formula, a, b, *values.values(), *points))),
    )
    whole.check(whole.rounded)
    return whole
