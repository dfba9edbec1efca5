"""Functions that NumPy, SciPy or SymPy have, written in those of the formula language."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from . import _native
from ._errors import Error
from ._functions import expm1, pi, sin, sqrt, where
from ._symbol import Symbol, call, lift

Rule = Callable[..., Any]

_MOST_DEGREE = 80
_PIECEWISE = re.compile(r"\b(sign|floor|ceil|heaviside|min|max)\(")


def same(names: str) -> dict[str, Rule]:
    """Rules for functions that the formula language has. `a:b` says that it calls `a` `b`."""
    pairs = [name.split(":") for name in names.split()]
    return {pair[0]: partial(call, pair[-1]) for pair in pairs}


def whole(n: Symbol, name: str) -> int:
    """An order that has to be a whole number."""
    if not n.text.isdigit() or len(n.text) > 9:
        n.refuse(f"{name} is known only for an order of 0, 1, 2 and so on, and not for {n}")
    return int(n.text)


def heaviside(x: Symbol, at_zero: Symbol) -> Symbol:
    """The step, with its value at 0."""
    step = call("heaviside", x)
    return step if at_zero.text in ("0.5", "(1/2)") else step + (at_zero - "1/2") * (x == 0)


def _is_seldom_zero(u: Symbol) -> bool:
    """Whether `u` is known to be 0 on no interval.

    A chain of functions with no flat part is either constant throughout, or constant nowhere. So
    one value that is not 0 settles it.
    """
    parts = re.split(rf"\b{u.trace.variable}\b", u.text) if u.trace else [u.text]
    if len(parts) > 2 or _PIECEWISE.search(u.text):
        return False
    try:
        return bool(_native.sign("(101/137)".join(parts)))
    except Error:
        return False


def _filled(u: Symbol, at_zero: Any, elsewhere: Symbol) -> Symbol:
    """A function whose formula fails at u = 0.

    In an integral, 0/0 and 0*inf are 0. So the value must be given if `u` may stay at 0.
    """
    if _is_seldom_zero(u):
        return elsewhere
    return lift(at_zero) if u.text == "0" else where(u == 0, at_zero, elsewhere)


def sinc(u: Symbol) -> Symbol:
    """sin(u)/u."""
    return _filled(u, 1, sin(u) / u)


def exprel(u: Symbol) -> Symbol:
    """(exp(u) - 1)/u."""
    return _filled(u, 1, expm1(u) / u)


def atan2(y: Symbol, x: Symbol) -> Symbol:
    """The angle, which is pi where it jumps."""
    angle = 2 * call("atan", y / (sqrt(x**2 + y**2) + x))
    is_smooth = (not x.trace and x > 0) or (not y.trace and y != 0)
    return angle if is_smooth else where(y == 0, where(x < 0, pi, 0), angle if y.trace else 0)


def binomial(n: Symbol, k: Symbol) -> Symbol:
    """The binomial coefficient."""
    return call("gamma", n + 1) / (call("gamma", k + 1) * call("gamma", n - k + 1))


def upper_gamma(a: Symbol, x: Symbol) -> Symbol:
    """The upper incomplete gamma function."""
    # The power keeps it undefined at 0 where a < 0.
    return _filled(x, call("gamma", a) + x**a, x**a * call("expint", 1 - a, x))


def spherical(name: str, n: Symbol, x: Symbol) -> Symbol:
    """A spherical Bessel function, for x > 0."""
    value = sqrt(pi / (2 * x)) * call(name, n + "1/2", x)
    return _filled(x, 1, value) if whole(n, "jn or yn") == 0 and name == "besselj" else value


def select(condlist: Any, choicelist: Any, default: Any = 0) -> Symbol:
    """The choice of the first condition that holds."""
    result = lift(default)
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        result = where(condition, choice, result)
    return result


def _orthogonal(step: Callable[[int], tuple[int, int, int, int]]) -> Rule:
    """The polynomials with d*P[k+1] = (a*x + b)*P[k] - c*P[k-1], where `step` gives a, b, c, d."""

    def rule(degree: Symbol, x: Symbol) -> Symbol:
        n = whole(degree, "a polynomial")
        if n > _MOST_DEGREE:
            x.refuse(f"a polynomial may have a degree of at most {_MOST_DEGREE}")
        old: list[Fraction | int] = []
        new: list[Fraction | int] = [1]
        for a, b, c, d in map(step, range(n)):
            columns = zip([0, *new], [*new, 0], [*old, 0, 0], strict=True)
            old, new = new, [Fraction(a * p + b * q - c * r, d) for p, q, r in columns]
        return sum((lift(c) * x**k for k, c in enumerate(new) if c and k), lift(new[0]))

    return rule


legendre = _orthogonal(lambda k: (2 * k + 1, 0, k, k + 1))
chebyshev_t = _orthogonal(lambda k: (2 if k else 1, 0, 1, 1))
chebyshev_u = _orthogonal(lambda k: (2, 0, 1, 1))
hermite = _orthogonal(lambda k: (2, 0, 2 * k, 1))
laguerre = _orthogonal(lambda k: (-1, 2 * k + 1, k, k + 1))
