"""Python's numbers as constant formulas, each of which means exactly that number."""

import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ._errors import InputError

#: The most characters in a formula.
LONGEST = 10_000
#: A binary number with this few bits, such as 2**-60, was meant exactly.
_FEW_BITS = 10


class Rounded(NamedTuple):
    """A float that is probably the rounding of another number. The coarsest is the least."""

    bits: int
    shown: str


def coarsest(*all_rounded: Rounded | None) -> Rounded | None:
    """The one with the fewest bits."""
    return min(filter(None, all_rounded), default=None)


def _whole(n: int) -> str:
    if n.bit_length() > 3 * LONGEST:
        raise InputError("this number has too many digits; write it as a string, such as '10^9999'")
    # `str` refuses long integers.
    return str(Decimal(n))


def _atom(text: str) -> str:
    return text if text.replace(".", "").isdigit() else f"({text})"


def binary(mantissa: int, exponent: int, bits: int, shown: str) -> tuple[str, Rounded | None]:
    """The number mantissa * 2**exponent of a format with `bits` bits, which prints as `shown`."""
    if mantissa == 0:
        return "0", None
    zeros = (mantissa & -mantissa).bit_length() - 1
    mantissa, exponent = mantissa >> zeros, exponent + zeros
    if abs(exponent) <= 4 * len(shown) + 64:
        decimal = Decimal(shown)
        if Fraction(decimal) == mantissa * Fraction(2) ** exponent:
            return _atom(f"{decimal:f}".removesuffix(".0")), None
    text = f"({_whole(mantissa)}{'/' if exponent < 0 else '*'}2^{abs(exponent)})"
    is_meant = mantissa.bit_length() <= min(_FEW_BITS, bits // 2)
    return text, None if is_meant else Rounded(bits, shown)


def _not_finite(x: object) -> InputError:
    return InputError(f"{x} is not a finite number; only a limit of an interval may be infinite")


def _of_float(x: Any, bits: int, shown: str) -> tuple[str, Rounded | None]:
    try:
        above, below = x.as_integer_ratio()
    except (OverflowError, ValueError):
        raise _not_finite(x) from None
    return binary(int(above), 1 - int(below).bit_length(), bits, shown)


def _of_mpmath(x: Any) -> tuple[str, Rounded | None]:
    if type(x).__name__ == "constant" and x.name in ("pi", "e = exp(1)"):
        return x.name.split()[0], None
    sign, mantissa, exponent, length = x._mpf_
    if not mantissa and exponent:
        raise _not_finite(x)
    # One that was made at a lower precision than today's has no more than its own bits.
    bits = max(length, min(x.context.prec, 53))
    return binary(-int(mantissa) if sign else int(mantissa), int(exponent), bits, str(x))


def exact(x: Any) -> tuple[str, Rounded | None] | None:
    """A real number as an operand of a formula, or None if `x` is no number."""
    if isinstance(x, float):
        return _of_float(x, 53, float.__repr__(x))
    if isinstance(x, numbers.Rational):
        above, below = _whole(int(x.numerator)), _whole(int(x.denominator))
        return _atom(above if below == "1" else f"{above}/{below}"), None
    if isinstance(x, Decimal):
        if not x.is_finite():
            raise _not_finite(x)
        return _atom(str(x).lower()), None
    if numpy := sys.modules.get("numpy"):
        if isinstance(x, numpy.floating):
            return _of_float(x, numpy.finfo(x.dtype).nmant + 1, str(x))
        if isinstance(x, numpy.bool_):
            return str(int(x)), None
    if type(x).__module__.startswith("mpmath.") and hasattr(x, "_mpf_"):
        return _of_mpmath(x)
    if isinstance(x, numbers.Complex) and not isinstance(x, numbers.Real):
        raise InputError(
            f"{x} is complex, and only the points of `laplace` may be; treat the real and the "
            "imaginary part apart, as with cos(x) and sin(x) for exp(1j*x)"
        )
    return None
