"""Python functions and SymPy's trees. Each rule is compared with the library that it stands for."""

import functools
import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.special as sc
import scipy.stats
import sympy as sp

import certsinc
from certsinc import _numpy, _sympy, _trace

X = sp.Symbol("x")


def value(f, x):
    """The traced formula of `f`, at the point `x`."""
    formula = _trace.formula(f, (), {}, "x").text
    return float(certsinc.integrate(formula, 0, 1, params={"x": x}, digits=14))


def agrees(f, points):
    for x in points:
        with np.errstate(all="ignore"):
            wanted = np.real_if_close(f(x))
        if np.isrealobj(wanted) and np.isfinite(wanted):
            assert value(f, x) == pytest.approx(float(wanted), rel=1e-10, abs=1e-12)
            yield x


POINTS = (0.375, 1.75, -0.625)
LOGIC = {"bitwise_and", "bitwise_or", "bitwise_xor", "invert"}


@pytest.mark.parametrize("name", sorted(_numpy.NUMPY.keys() - LOGIC))
def test_numpy_ufuncs(name):
    ufunc = getattr(np, name)
    assert list(agrees(lambda x: ufunc(*[x, 0.375][: ufunc.nin]), POINTS))
    assert list(agrees(lambda x: ufunc(*[1.25, x][-ufunc.nin :]), POINTS))


@pytest.mark.special
@pytest.mark.parametrize("name", sorted(_numpy.SCIPY))
def test_scipy_ufuncs(name):
    ufunc = getattr(sc._ufuncs, name)
    function, count = {"_lambertw": (sc.lambertw, 1), "_riemann_zeta": (sc.zeta, 1)}.get(
        name, (ufunc, ufunc.nin)
    )
    for part in range(ufunc.nout):

        def f(x, part=part):
            y = function(*[3, x][-count:])
            return y[part] if ufunc.nout > 1 else y

        assert list(agrees(f, POINTS[:2]))


@pytest.mark.parametrize(
    "f",
    [
        lambda x: 2 - (x - 1) - -x + -(x + 1) * -3 / (x / 2) / (2 * x),
        lambda x: -(x**2) + (-x) ** 3 + 2**-x + (2**x) ** 2 + 2 ** (x**2) + (x * 3) ** -2,
        lambda x: x % 0.5 + x // 0.25 + 7 % x + 7 // x + math.floor(x) + math.ceil(x),
        lambda x: np.where(x >= 0.375, x, 2) + np.where((x > 0) & (x < 1) | (x == -0.625), 1, 5),
        lambda x: (x <= 0.375) * 3 + (x != 1.75) + np.heaviside(x - 0.375, 1),
        lambda x: np.piecewise(x, [x < 1, x < 0], [np.sin, 4, lambda y: y**2]),
        lambda x: np.select([x < 1, x < 0], [x, 4.0], 7) + np.clip(x, 0, 1) + np.clip(x, 0, np.inf),
        lambda x: np.polyval([1, -2, 3], x) + np.polynomial.Polynomial([1, 2, 3])(x),
        lambda x: np.sum(np.array([1.0, 2.0]) * np.exp(-x * np.arange(2))) + np.sinc(x),
        lambda x: np.dot([1, 2], [x, x**2]) + np.prod(x - np.ones(3)) + np.exp(np.asarray(x)),
        lambda x: np.ones_like(x) + sum(x**k / math.factorial(k) for k in range(60)),
        lambda x: np.float64(2) * x + np.int8(3) / x + Fraction(1, 3) * x + np.array(2.0) * x,
        np.vectorize(lambda x: x**2),
        lambda x: x if np.isscalar(x) and isinstance(2 * x, float) else 0,
        lambda x: x if isinstance(x, numbers.Real) and isinstance(x > 0, bool) else 0,
        lambda x: 0 if isinstance(x, int | np.ndarray) else sum(divmod(x, 0.25)),
        functools.partial(np.power, 2.5),
        lambda x: 4,
    ],
)
def test_python_and_numpy_idioms(f):
    assert len(list(agrees(f, POINTS))) == len(POINTS)


def test_a_branch_may_be_undefined_where_it_is_not_taken():
    assert Fraction(5, 3) in certsinc.integrate(lambda x: np.where(x > 0, np.sqrt(x), 1), -1, 1)
    assert -1 in certsinc.integrate(sp.Piecewise((sp.log(X), X > 0), (0, True)), -1, 1)
    r = certsinc.integrate(lambda x: np.where(x == 0, 1, np.sin(x) / x), -np.inf, np.inf)
    assert "pi" in r


@pytest.mark.parametrize(
    ("f", "wanted"),
    [
        (lambda x: np.sinc(0 * x), "2"),
        (lambda x: np.sinc(x - x), "2"),
        (lambda x: np.sinc(np.floor(x)), "1"),
        (lambda x: sc.exprel(np.floor(x)), "2-1/e"),
        (lambda x: np.arctan2(0, x), "pi"),
        (lambda x: np.arctan2(np.maximum(x, 0), x), "5*pi/4"),
        (sp.sinc(sp.floor(X)), "1+sin(1)"),
        pytest.param(lambda x: sc.gammaincc(1, np.ceil(x)), "1+1/e", marks=pytest.mark.special),
        pytest.param(sp.jn(0, sp.ceiling(X)), "1+sin(1)", marks=pytest.mark.special),
    ],
)
def test_an_argument_may_stay_where_a_formula_is_zero_over_zero(f, wanted):
    assert wanted in certsinc.integrate(f, -1, 1)


def test_other_arguments_keep_the_analytic_formula():
    assert certsinc.integrate(lambda x: np.sinc(2 * x), 0, 1).formula == "sin(pi*(2*x))/(pi*(2*x))"


def test_it_is_called_once_with_its_arguments():
    calls = []

    def f(x, n, mode, rate):
        calls.append((n, mode))
        return x**n * np.exp(-np.sqrt(rate) * x) if mode == "damped" and rate > 0 else x

    for rate in ("1/9", Fraction(1, 9)):
        assert 54 in certsinc.integrate(f, 0, np.inf, (2, "damped", rate), digits=40)
    assert calls == [(2, "damped")] * 2


@pytest.mark.parametrize(("mode", "wanted"), [("e", 1), ("1", 2), ("1.0", 3), (Fraction(1), 4)])
def test_an_argument_that_reads_as_a_number_may_name_a_mode(mode, wanted):
    def f(x, mode):
        if not isinstance(mode, str):
            return 4
        return 1 if mode in ("a", "e") else 3 if mode != "1" else 2

    assert wanted in certsinc.integrate(f, 0, 1, args=(mode,))


def swallowing(f):
    def guarded(x):
        try:
            return f(x)
        except Exception:
            return 0

    return guarded


@pytest.mark.parametrize(
    ("f", "words"),
    [
        (lambda x: math.exp(-x), "np.exp or certsinc.exp"),
        (math.sin, "np.exp or certsinc.exp"),
        (lambda x: mpmath.exp(x), "certsinc.exp"),
        (lambda x: sp.exp(x), "certsinc.exp"),
        (swallowing(math.exp), "np.exp or certsinc.exp"),
        (swallowing(lambda x: np.exp(1j * x).real), "complex"),
        (swallowing(round), "np.floor"),
        (swallowing(np.round), "caught"),
        (swallowing(lambda x: f"{x:.3f}"), "caught TypeError"),
        (swallowing(lambda x: np.linalg.det([[x, 1], [1, x]])), "caught"),
        (swallowing(lambda x: np.where(x > 0, -x, -np.inf)), "caught"),
        (lambda x: x if hasattr(x, "imag") else 0, "imag"),
        (lambda x: np.imag((x - 2) ** 0.5) + x, "imag"),
        (lambda x: np.iscomplex((x - 2) ** 0.5) + x, "imag"),
        (lambda x: np.maximum(x > 0.25, x > 0.5) + (x > 0.75), "of conditions"),
        (lambda x: np.where(x > 0.5, True, False) + (x > 0.25), "sum of conditions"),
        (lambda x: np.full_like(x, 2.5, dtype=int), "float64"),
        (lambda x: np.full_like(x > 0, 2.5), "float64"),
        (lambda x: certsinc.integrate(x, 0, 1)[0], "nested"),
        (lambda x: np.asarray(x, dtype=float), "as a number"),
        (lambda x: x if x > 0 else 0, "np.where"),
        (lambda x: 1 if x == 0 else x, "np.where"),
        (lambda x: max(x, 0), "np.maximum"),
        (lambda x: np.sign(np.array([x]))[0], "np.where"),
        (lambda x: x in {1, 2}, "looks its argument up"),
        (scipy.stats.norm.pdf, "scipy.stats"),
        (lambda x: (x > 0) + (x > 1), "sum of conditions"),
        (lambda x: x ^ 2, r"\*\*"),
        (lambda x: sc.struve(0, x), "does not know struve"),
        (lambda x: sc.kn(1.5, x), "order"),
        (lambda x: np.frompyfunc(math.exp, 1, 1)(x), "does not know"),
        (lambda x: np.interp(x, [0, 1], [0, 1]), "cannot be traced"),
        (lambda x: None, "one real number"),
        (lambda x: [x, x], "one real number"),
        (lambda: 1, "TypeError"),
        (lambda x: certsinc.integrate(lambda y: x * y, 0, 1)[0], "one variable"),
        (lambda x: certsinc.integrate(lambda y: x, 0, 1)[0], "one variable"),
        (lambda x: certsinc.integrate(np.sin, 0, x)[0], "nested"),
        (lambda x: functools.reduce(lambda y, _: y * y + y, range(99), x), "characters"),
    ],
)
def test_what_cannot_be_traced(f, words):
    with pytest.raises(certsinc.TraceError, match=words):
        certsinc.integrate(f, 0, 1)


def test_loops_imports_and_debuggers_are_no_caught_exceptions():
    def f(x):
        import wave  # noqa: F401

        return sum(k * x for k in iter([1, 2])) + next(x for _ in range(2)) + np.ndim(x)

    before = sys.gettrace()
    assert 2 in certsinc.integrate(f, 0, 1)
    assert sys.gettrace() is before


def test_arrays_with_their_own_arithmetic_are_refused():
    masked = np.ma.array([1.0, 100.0], mask=[0, 1])
    for f in (lambda x: np.sum(x * masked), lambda x: x * masked[1:]):
        with pytest.raises(certsinc.InputError, match="plain array"):
            certsinc.integrate(f, 0, 1)


@pytest.mark.parametrize("k", [Fraction(1, 4), Decimal("0.25"), "1/4"])
def test_an_exact_argument_can_be_compared(k):
    def f(x, k):
        return np.where(x > k, 1, 0) + 2 * (x <= k) + 4 * (k >= x) + 8 * (k < x)

    assert "33/4" in certsinc.integrate(f, 0, 1, args=(k,))


def test_an_exact_argument_keeps_its_attributes():
    assert 3 in certsinc.integrate(lambda x, k: k.denominator, 0, 1, args=Fraction(1, 3))


def test_an_angle_is_not_given_as_its_limit_where_it_jumps():
    with pytest.raises(certsinc.InputError, match="may jump"):
        certsinc.approximate(lambda x: np.arctan2(x, -1), -1, 0)(0)


def test_an_exact_argument_is_never_missed_in_a_set():
    third = Fraction(1, 3)
    with pytest.raises(certsinc.TraceError, match="set"):
        certsinc.integrate(lambda x, k: x if k in {third} else 0, 0, 1, args=third)


def test_a_string_cannot_name_the_argument():
    with pytest.raises(certsinc.InputError, match="constant"):
        certsinc.integrate(lambda x: x * "x", 0, 1)


NOT_CALLS = {"Add", "Mul", "Pow", "And", "Or", "Not", "Exp1", "Pi", "UnevaluatedExpr"}
ORDERS = ["expint", "polygamma", "binomial", "uppergamma", "lowergamma", "jn", "yn"]
PAIRS = ["beta", "atan2", "Mod", "Max", "Min"]
POLYNOMIALS = ["legendre", "chebyshevt", "chebyshevu", "hermite", "laguerre"]


@pytest.mark.special
@pytest.mark.parametrize("name", sorted(_sympy._RULES.keys() - NOT_CALLS))
def test_sympy_functions(name):
    from sympy.codegen import cfunctions

    kind = getattr(sp, name, None) or getattr(cfunctions, name)
    if not callable(kind):
        tree = kind * X
    elif issubclass(kind, sp.Rel):
        tree = sp.Piecewise((2, kind(X, sp.Rational(3, 8))), (X, True))
    elif name in ORDERS + PAIRS + POLYNOMIALS or name.startswith("bessel"):
        tree = kind(3, X, evaluate=False)
    else:
        tree = kind(X)
    found = {x: complex(tree.subs(X, sp.Rational(x)).evalf(30)) for x in POINTS[:2]}
    real = {x: y.real for x, y in found.items() if y.imag == 0}
    assert real
    assert {x: value(tree, x) for x in real} == pytest.approx(real, rel=1e-12, abs=1e-13)


def test_sympy_symbols():
    rate, word = sp.symbols("k position")
    tree = word * sp.exp(-rate * word) * sp.E
    assert "e/9" in certsinc.integrate(tree, 0, sp.oo, params={rate: 3}, digits=30)
    assert "e/9" in certsinc.integrate(sp.Lambda((word, rate), tree), args=3)
    assert "1/3" in certsinc.integrate(sp.Poly(X**2), 0, 1)
    assert "1/6" in certsinc.integrate(lambda x: sp.Rational(1, 3) * x, 0, 1, digits=30)
    assert "1/2" in certsinc.integrate(sp.Symbol("e"), 0, 1)
    inside = sp.Piecewise((1, (X > 1) & (X < 2) | (X > 4)), (0, True))
    assert 2 in certsinc.integrate(inside, 0, 5)


@pytest.mark.parametrize(
    ("tree", "words"),
    [
        (sp.Symbol("k") * X, "params="),
        (sp.Function("sin")(X), "does not know"),
        (sp.I * X, "must be real"),
        (sp.zeta(X, 2, evaluate=False), "2 arguments"),
        (sp.LambertW(X, -1), "2 arguments"),
        (sp.Integral(X, X), "doit"),
        (sp.Piecewise((1, X > 0)), "True"),
    ],
)
def test_sympy_refusals(tree, words):
    with pytest.raises(certsinc.InputError, match=words):
        certsinc.integrate(tree, 0, 1)


@pytest.mark.parametrize(
    ("number", "exactly"),
    [
        (0.1, Fraction(0.1)),
        (-1e-7, Fraction(-1e-7)),
        (1e23, Fraction(1e23)),
        (np.pi, Fraction(np.pi)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (sp.Float(0.1), Fraction(0.1)),
        (mpmath.mpf(-0.1), Fraction(-0.1)),
    ],
)
def test_a_float_is_its_binary_value(number, exactly):
    for f, end, params in [
        (lambda x: number + 0 * x, 1, {}),
        ("1", number, {}),
        ("k", 1, {"k": number}),
    ]:
        with pytest.warns(certsinc.PrecisionWarning, match="Fraction") as warnings:
            r = certsinc.integrate(f, 0, end, params=params, digits=60)
        assert [w.filename for w in warnings] == [__file__]
        assert exactly in r
        assert r.rad <= 1e-60


def test_exact_numbers_give_no_warning():
    for number in ("0.1", Fraction(1, 10), Decimal("1E-1"), sp.Rational(1, 10)):
        assert "1/20" in certsinc.integrate(lambda x, k=number: k * x, 0, 1, digits=60)
    assert "2/3/log(3)" in certsinc.integrate(lambda x: Fraction(1, 3) ** x, 0, 1, digits=60)
    assert "2^-60*116.5" in certsinc.integrate(lambda x: 2.0**-60, 0.0, 116.5, digits=60)
    assert "pi" in certsinc.integrate("1", 0, mpmath.pi, digits=60)
    assert Fraction(0.1) in certsinc.integrate("1", 0, 0.1, digits=15)


def test_a_refusal_names_the_float():
    with pytest.raises(certsinc.DivergenceError, match=r"3\.141592653589793.*certsinc\.pi"):
        certsinc.integrate(lambda x: np.sin(np.pi * x) / (x - 1), 0, 2)
    assert certsinc.integrate(lambda x: np.sin(certsinc.pi * x) / (x - 1), 0, 2).hi < 0


def test_points_and_relative_tolerances_warn_too():
    for call in (
        lambda: certsinc.laplace("1", 0.1, digits=30),
        lambda: certsinc.laplace("1", 1 + 0.1j, rtol="10^-30"),
        lambda: certsinc.approximate("exp(-t)", digits=20)(0.1),
        lambda: certsinc.integrate(sp.Float("0.1", 20) * X, 0, 1, digits=30),
    ):
        with pytest.warns(certsinc.PrecisionWarning):
            call()
