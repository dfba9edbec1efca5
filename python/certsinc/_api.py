"""The six calls."""

import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from . import _arrays, _native
from ._curves import Antiderivative, Approximant
from ._errors import InputError
from ._request import limit, number, request
from ._results import ZERO, ComplexResult, Integral, Proof, Result
from ._symbol import SUM, Symbol, is_sympy, joined

#: A real number. SymPy's, mpmath's and NumPy's serve as well.
Number: TypeAlias = str | float | Fraction | Decimal | Symbol
#: A string, a Python function, or a SymPy expression.
Function: TypeAlias = str | Callable[..., Any] | Any
Params: TypeAlias = Mapping[Any, Number] | None

#: Hints of `scipy.integrate.quad` that change no value.
_NEEDLESS = {"points", "limit", "maxp1", "limlst"}


def _no_others(name: str, others: Iterable[str]) -> None:
    for other in others:
        advice = {
            "weight": "multiply the function by the weight",
            "full_output": "the result has .pieces and .samples",
        }
        raise InputError(f"{name} takes no {other}=; {advice.get(other, 'leave it out')}")


def integrate(
    f: Function,
    a: Number | list[Any] = 0,
    b: Number | None = None,
    args: Any = (),
    *,
    digits: int | None = None,
    tol: Number | None = None,
    rtol: Number | None = None,
    params: Params = None,
    **scipy: Any,
) -> Integral:
    """Encloses the integral of `f` from `a` to `b`, by default from 0 to infinity.

    Singular points, kinks and oscillating tails need no hint.

    Args:
        f: A string, a SymPy expression, or a Python function, which is traced.
        a: The first limit, or as in mpmath a list that begins and ends with the limits.
        b: The second limit.
        args: Further arguments of a Python function, as in SciPy.
        digits: Asks for a radius of at most 10**-digits. The default is 12, and 12 significant
            digits where the value is small.
        tol: Asks for a radius of at most this.
        rtol: Asks for a radius of at most this times the size of the value. Beside `digits` or
            `tol`, meeting either is enough.
        params: Values for the names in a string or a SymPy expression.
        **scipy: `epsabs` and `epsrel` mean `tol` and `rtol`. `points` and `limit` are not needed.

    Raises:
        TraceError: If `f` cannot be traced.
        DivergenceError: If the integral is proved to diverge.
        UndecidedError: If no proof is found, or the tolerance cannot be met.

    >>> r = certsinc.integrate("log(cos(t))", 0, "pi/2", rtol="1e-30")
    >>> "-pi/2*log(2)" in r and r.rad < 2e-30
    True
    >>> "1/3" in certsinc.integrate(lambda x, k: certsinc.exp(-k * x), args=(3,))
    True
    """
    absolute, relative = scipy.pop("epsabs", None), scipy.pop("epsrel", None)
    _no_others("integrate", scipy.keys() - _NEEDLESS)
    # In SciPy, a tolerance of 0 is one that is not wanted.
    accuracy = (
        digits,
        (absolute or None) if tol is None else tol,
        (relative or None) if rtol is None else rtol,
    )
    if isinstance(a, list | tuple):
        if b is not None or len(a) < 2:
            raise InputError("give two limits, or one list of them; certsinc takes one variable")
        if is_sympy(a[0]) and a[0].is_Symbol:
            raise InputError(f"give the limits without {a[0]}, as in integrate(f, 0, 1)")
        for end in a:
            limit(end)
        a, b = a[0], a[-1]
    asked = request(f, (a, math.inf if b is None else b), args, params, accuracy, variable="x")
    with asked.blaming_floats():
        (lo, hi, shown), pieces = _native.integrate(asked)
    return Integral(Decimal(lo), Decimal(hi), "proved", shown, asked.formula, tuple(pieces))


def approximate(
    f: Function,
    a: Number = 0,
    b: Number = math.inf,
    args: Any = (),
    *,
    digits: int | None = None,
    tol: Number | None = None,
    rtol: Number | None = None,
    params: Params = None,
    map: str = "auto",
    **others: Any,
) -> Approximant:
    """Builds a proved stand-in for `f` on the interval from `a` to `b`.

    `f` must be analytic inside the interval, and have a limit at each end. `map` names a map as the
    command's `--map` does. With `rtol`, each call builds an approximant for its own points, so pass
    them together. The other arguments are those of `integrate`.

    >>> import numpy as np
    >>> f = certsinc.approximate("sqrt(t)*exp(-t)", digits=12)
    >>> "1/e" in f(1)
    True
    >>> lo, hi = f(np.linspace(0.1, 30, 10**6))
    >>> bool(np.max(hi - lo) <= 2e-12)
    True
    """
    _no_others("approximate", others)
    curve = Approximant(request(f, (a, b), args, params, (digits, tol, rtol), map=map))
    curve._build()
    return curve


def antiderivative(
    f: Function,
    a: Number = 0,
    b: Number = math.inf,
    args: Any = (),
    *,
    digits: int | None = None,
    tol: Number | None = None,
    rtol: Number | None = None,
    params: Params = None,
    **others: Any,
) -> Antiderivative:
    """Builds the integral of `f` from `a` to t, for each t between `a` and `b`.

    The arguments are those of `integrate`.

    >>> F = certsinc.antiderivative("exp(-t^2/2)", "-inf", "inf", digits=20)
    >>> "sqrt(pi/2)" in F(0)
    True
    """
    _no_others("antiderivative", others)
    curve = Antiderivative(request(f, (a, b), args, params, (digits, tol, rtol)))
    curve._build()
    return curve


def _complex_point(s: Any, params: Any) -> tuple[Symbol, bool]:
    """The point, and whether its type is complex."""
    if is_sympy(s) and s.is_number and s.is_extended_real is False:
        parts = s.as_real_imag()
    elif isinstance(s, numbers.Complex) and not isinstance(s, numbers.Real):
        parts = s.real, s.imag
    else:
        return number(s), False
    re, im = map(number, parts)
    units = {"i", "j"} - set(map(str, params if isinstance(params, Mapping) else ()))
    if not units:
        raise InputError("a complex point needs i or j as its unit; rename one of those parameters")
    return joined(f"({re})+({im})*{min(units)}", SUM, re, im), True


def _transform(f: Function, at: Any, ends: tuple[Any, Any], inverse: bool, *settings: Any) -> Any:
    """One result for one point, a list for a list, and two arrays for an array."""
    array = _arrays.as_array(at) if _arrays.is_array_like(at) else None
    given = array.flat if array is not None else at if _arrays.is_many(at) else [at]
    read = [(number(x), False) if inverse else _complex_point(x, settings[1]) for x in given]
    points = tuple(point for point, _ in read)
    asked = request(f, ends, *settings, variable="s" if inverse else "t", points=points)
    with asked.blaming_floats():
        values = _native.transform(asked, [point.text for point in points], inverse)
    results = [
        ComplexResult(Result._of(re), Result._of(im) if im else ZERO)
        if im or is_complex
        else Result._of(re)
        for (re, im), (_, is_complex) in zip(values, read, strict=True)
    ]
    if array is not None:
        return _arrays.ends(results, array.shape)
    return results if _arrays.is_many(at) else results[0]


def laplace(
    f: Function,
    s: Number | complex | Iterable[Any],
    a: Number = 0,
    b: Number = math.inf,
    args: Any = (),
    *,
    digits: int | None = None,
    tol: Number | None = None,
    rtol: Number | None = None,
    params: Params = None,
    **others: Any,
) -> Any:
    """Encloses the integral of f(t)*exp(-s*t), by default from 0 to infinity.

    A real `s` gives a `Result`, and a complex one, such as `1+2j` or `"1+pi*i"`, a `ComplexResult`.
    A list gives a list of them, and a NumPy array gives the arrays `lo, hi`. The other arguments
    are those of `integrate`.

    >>> "1/5" in certsinc.laplace("sin(t)", 2)
    True
    """
    _no_others("laplace", others)
    return _transform(f, s, (a, b), False, args, params, (digits, tol, rtol))


def invlaplace(
    transform: Function,
    t: Number | Iterable[Any],
    args: Any = (),
    *,
    digits: int | None = None,
    tol: Number | None = None,
    rtol: Number | None = None,
    params: Params = None,
    **others: Any,
) -> Any:
    """Encloses the function whose Laplace transform is given, at the time `t` > 0.

    One time gives a `Result`, a list gives a list of them, and a NumPy array gives the arrays
    `lo, hi`. All times share one proof. The other arguments are those of `integrate`.

    >>> "sin(5)" in certsinc.invlaplace(lambda s: 1 / (s**2 + 1), 5, digits=30)
    True
    """
    _no_others("invlaplace", others)
    return _transform(transform, t, (0, math.inf), True, args, params, (digits, tol, rtol))


def prove(
    f: Function,
    a: Number = 0,
    b: Number = math.inf,
    args: Any = (),
    *,
    K: Number | None = None,
    alpha: Number | None = None,
    beta: Number | None = None,
    d: Number | None = None,
    map: str | None = None,
    integral: bool = False,
    params: Params = None,
    **others: Any,
) -> Proof:
    """Proves the hypotheses of the Sinc error bound, and finds the constants that are not given.

    It is the command's `prove`: on (0, inf) it tries the map `log1p` first, and `integral` seeks
    the constants of the quadrature rule. The other arguments are those of `integrate`.

    Raises:
        RefutedError: If the constants that are given are false.
        UndecidedError: If no proof is found.

    >>> proof = certsinc.prove("t*exp(-t)", alpha=1, beta="1/2", d=1)
    >>> proof.status, proof.map, proof.beta
    ('proved', 'log1p', Decimal('0.5'))
    """
    _no_others("prove", others)
    constants = [None if x is None else number(x).text for x in (K, alpha, beta, d)]
    asked = request(f, (a, b), args, params, (None, None, None), map=map)
    with asked.blaming_floats():
        return Proof._of(_native.prove(asked, constants, bool(integral)))
