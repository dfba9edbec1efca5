"""What the calls return."""

from __future__ import annotations

import decimal
import importlib
import math
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from . import _native
from ._errors import Error, InputError
from ._request import number, warn

#: `float` warns of a radius above this, for a number of size 1 or less, or else above this share.
_QUIET = Decimal("1.1e-12")


def optional(module: str, package: str, purpose: str) -> Any:
    """A module that certsinc does not depend on."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise Error(f"{purpose} needs {package}: run `pip install {package}`") from error


def _context(digits: int, rounding: str) -> decimal.Context:
    return decimal.Context(digits, rounding, decimal.MIN_EMIN, decimal.MAX_EMAX, traps=[])


def _float(x: Decimal, towards: float) -> float:
    """The nearest float on that side of `x`."""
    near = float(x)
    is_short = Decimal.from_float(near) < x if towards > 0 else Decimal.from_float(near) > x
    return math.nextafter(near, towards) if is_short else near


def _raw(x: Decimal, up: bool) -> tuple[int, Any, int, int]:
    """`x` rounded in that direction, in the form in which mpmath keeps a number."""
    parts = _native.binary(str(x), up)
    if parts is None:
        raise InputError(f"{x} is too large to convert; use lo and hi")
    whole, exponent = int(parts[0], 16), parts[1]
    if libmp := sys.modules.get("mpmath.libmp"):
        raw: tuple[int, Any, int, int] = libmp.from_man_exp(whole, exponent)
        return raw
    return int(whole < 0), abs(whole), exponent if whole else 0, whole.bit_length()


@dataclass(frozen=True, repr=False)
class Result:
    """An interval from `lo` to `hi` that holds the true value. `status` says what that rests on.

    >>> r = certsinc.integrate("1/(1+x^2)", 0, 1, digits=20)
    >>> r.lo <= r.mid <= r.hi and r.rad <= 1e-20
    True
    >>> "pi/4" in r, float(r), r.bounds()
    (True, 0.7853981633974483, (0.7853981633974483, 0.7853981633974484))
    """

    lo: Decimal
    hi: Decimal
    status: str
    _shown: str

    @staticmethod
    def _of(text: tuple[str, str, str], status: str = "proved") -> Result:
        return Result(Decimal(text[0]), Decimal(text[1]), status, text[2])

    def __repr__(self) -> str:
        return self._shown if self.status == "proved" else f"{self._shown} ({self.status})"

    def __format__(self, spec: str) -> str:
        """With a format such as `.10f`, both ends, rounded outward."""
        if re.search(r"\.\d+$", spec):
            spec += "g"
        if not spec or spec[-1] not in "eEfFgG%":
            return format(str(self), spec)
        ends = []
        for end, rounding in ((self.lo, decimal.ROUND_FLOOR), (self.hi, decimal.ROUND_CEILING)):
            with decimal.localcontext(_context(decimal.MAX_PREC, rounding)):
                ends.append(format(end, spec))
        return f"[{ends[0]}, {ends[1]}]"

    def _repr_html_(self) -> str:
        # Unlike LaTeX, this wraps a thousand digits.
        shown = f'<code style="overflow-wrap: anywhere">{self._shown}</code>'
        return f"{shown} <small>{self.status}</small>"

    @property
    def mid(self) -> Decimal:
        """A number near the middle. The true value lies within `rad` of it."""
        digits = max(len(end.as_tuple().digits) for end in (self.lo, self.hi)) + 2
        context = _context(digits, decimal.ROUND_HALF_EVEN)
        return context.divide(context.add(self.lo, self.hi), 2)

    @property
    def rad(self) -> Decimal:
        """At least the distance from `mid` to the true value."""
        return self._reach(self.mid)

    def _reach(self, x: Decimal) -> Decimal:
        context = _context(6, decimal.ROUND_CEILING)
        return max(context.subtract(self.hi, x), context.subtract(x, self.lo))

    def bounds(self) -> tuple[float, float]:
        """The ends as floats, rounded outward."""
        return _float(self.lo, -math.inf), _float(self.hi, math.inf)

    def __float__(self) -> float:
        """The middle. It warns if that is worse than the default accuracy, of 12 digits."""
        mid = self.mid
        size = max(Decimal(1), mid.copy_abs())
        if self.rad > _context(6, decimal.ROUND_CEILING).multiply(_QUIET, size):
            warn(f"float() drops the radius of {self}; .bounds() gives two floats that keep it")
        elif math.isinf(mid):
            warn(f"{self} is too large for a float; use .lo and .hi")
        return float(mid)

    def __contains__(self, x: Any) -> bool:
        """Whether a number, a constant formula or another result certainly lies inside."""
        if isinstance(x, Result):
            return self.lo <= x.lo and x.hi <= self.hi
        if isinstance(x, int | float | Fraction | Decimal):
            x = Decimal.from_float(x) if isinstance(x, float) else x
            return not (isinstance(x, Decimal) and x.is_nan()) and self.lo <= x <= self.hi
        bits = 4 * max(len(str(self.lo)), len(str(self.hi))) + 64
        return Result._of(_native.constant(number(x).text, bits)) in self

    @property
    def _mpi_(self) -> tuple[Any, Any]:
        # With `_mpf_` beside this, flint.arb would take that and drop the radius.
        return _raw(self.lo, False), _raw(self.hi, True)

    def to_mpmath(self) -> Any:
        """An `mpmath.iv` interval that holds this one, with all its digits."""
        return optional("mpmath", "mpmath", "to_mpmath").iv.make_mpf(self._mpi_)

    def to_arb(self) -> Any:
        """A `flint.arb` ball that holds this one, with all its digits."""
        flint = optional("flint", "python-flint", "to_arb")
        ends = [((-1) ** sign * int(whole), exponent) for sign, whole, exponent, _ in self._mpi_]
        saved = flint.ctx.prec
        try:
            flint.ctx.prec = max(whole.bit_length() for whole, _ in ends) + 64
            return flint.arb(ends[0]).union(flint.arb(ends[1]))
        finally:
            flint.ctx.prec = saved


ZERO = Result._of(("0", "0", "[0 ± 0]"))


class Piece(NamedTuple):
    """One piece of an integral. Its ends are formulas."""

    a: str
    b: str
    rule: str
    samples: int
    value: Result


@dataclass(frozen=True, repr=False)
class Integral(Result):
    """A `Result` with its `pieces`. It unpacks as that of `scipy.integrate.quad` does.

    `formula` is the integrand as text. For one that was traced, this is what the proof is about.

    >>> value, error = certsinc.integrate(lambda x: x**2, 0, 3)
    >>> abs(value - 9) <= error < 1e-12
    True
    """

    formula: str
    _pieces: tuple[tuple[str, str, str, int, tuple[str, str, str]], ...]

    @property
    def pieces(self) -> tuple[Piece, ...]:
        """The parts of the interval, each with its rule and its share of the value."""
        return tuple(Piece(a, b, rule, n, Result._of(y)) for a, b, rule, n, y in self._pieces)

    @property
    def samples(self) -> int:
        """How many values of the integrand it took."""
        return sum(piece.samples for piece in self.pieces)

    def __iter__(self) -> Iterator[float]:
        """A float, and a proved bound on its error."""
        value = float(self.mid)
        return iter((value, _float(self._reach(Decimal.from_float(value)), math.inf)))

    def __getitem__(self, index: int) -> float:
        return tuple(self)[index]


@dataclass(frozen=True, repr=False)
class ComplexResult:
    """A box that holds a complex value: two results, `real` and `imag`.

    >>> z = certsinc.laplace("exp(-t)", 1j)
    >>> 0.5 in z.real and -0.5 in z.imag
    True
    """

    real: Result
    imag: Result

    lo = property(lambda self: self.real.lo, doc="The lower end of the real part.")
    hi = property(lambda self: self.real.hi, doc="The upper end of the real part.")
    im_lo = property(lambda self: self.imag.lo, doc="The lower end of the imaginary part.")
    im_hi = property(lambda self: self.imag.hi, doc="The upper end of the imaginary part.")
    status = property(lambda self: self.real.status, doc="What it rests on.")

    def __repr__(self) -> str:
        return f"{self.real} + {self.imag}j"

    def __format__(self, spec: str) -> str:
        return f"{self.real:{spec}} + {self.imag:{spec}}j"

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    @property
    def _mpci_(self) -> tuple[Any, Any]:
        return self.real._mpi_, self.imag._mpi_

    def to_mpmath(self) -> Any:
        """An `mpmath.iv` box that holds this one."""
        return optional("mpmath", "mpmath", "to_mpmath").iv.make_mpc(self._mpci_)

    def to_arb(self) -> Any:
        """A `flint.acb` box that holds this one."""
        acb = optional("flint", "python-flint", "to_arb").acb
        return acb(self.real.to_arb(), self.imag.to_arb())


@dataclass(frozen=True)
class Proof:
    """The constants of the error bound. `statement`, which it prints as, says what they mean.

    `scale` and `origin` are constant formulas.
    """

    status: str
    map: str
    K: Decimal
    alpha: Decimal
    beta: Decimal
    d: Decimal
    scale: str
    origin: str
    statement: str

    @staticmethod
    def _of(fields: tuple[str, str, list[str], str]) -> Proof:
        status, map, numbers, statement = fields
        k, alpha, beta, d = (_decimal(x) for x in numbers[:4])
        return Proof(status, map, k, alpha, beta, d, numbers[4], numbers[5], statement)

    def __str__(self) -> str:
        return self.statement


def _decimal(text: str) -> Decimal:
    """A decimal, which the library writes as a product where its exponent is huge."""
    return Decimal(text.replace("*10^", "e").replace("10^", "1e").replace("(", "").replace(")", ""))
