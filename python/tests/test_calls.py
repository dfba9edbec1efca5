"""The six calls, against closed forms from mpmath."""

import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import certsinc


def holds(result, value):
    """Whether the result holds `value()`, which mpmath works out to 120 digits."""
    with mpmath.workdps(120):
        return result.lo <= Decimal(mpmath.nstr(mpmath.mpf(value()), 120)) <= result.hi


def test_digits_and_relative_tolerance():
    r = certsinc.integrate(lambda x: np.exp(-(x**2)), -np.inf, np.inf, digits=50)
    assert holds(r, lambda: mpmath.sqrt(mpmath.pi))
    assert r.hi - r.lo <= Decimal("2e-50")
    assert r.status == "proved"
    assert r.samples == sum(piece.samples for piece in r.pieces) > 0
    tiny = certsinc.integrate("exp(-x)", 200, rtol=1e-30)
    assert holds(tiny, lambda: mpmath.exp(-200))
    assert tiny.rad <= tiny.lo * Decimal("1e-30")


@pytest.mark.parametrize(
    "infinity", [math.inf, np.float32("inf"), "oo", sympy.oo, mpmath.inf, Decimal("inf"), None]
)
def test_infinite_limits(infinity):
    assert 1 in certsinc.integrate("exp(-x)", 0, infinity)


@pytest.mark.parametrize("end", ["pi/2", certsinc.pi / 2, sympy.pi / 2, "q/2"])
def test_exact_limits(end):
    assert holds(
        certsinc.integrate("1", end, 0, digits=60, params={"q": "pi"}), lambda: -mpmath.pi / 2
    )


def test_calls_in_the_style_of_scipy_and_mpmath():
    value, error = certsinc.integrate(lambda x, k: x**k, 0, 1, 2, epsabs=0, epsrel=1e-13, limit=200)
    assert abs(Fraction(value) - Fraction(1, 3)) <= error < 1e-13
    assert certsinc.integrate(np.sin, 0, 1)[0] == pytest.approx(1 - math.cos(1), abs=1e-12)
    assert 2 in certsinc.integrate(abs, [-2, -1, 0])


def test_laplace():
    assert Fraction(1, 5) in certsinc.laplace("sin(t)", 2)
    for s in (1 + 2j, "1+2i", 1 + 2 * sympy.I, mpmath.mpc(1, 2), np.complex64(1 + 2j)):
        z = certsinc.laplace("exp(-i*t)", s, params={"i": 1}) if s != "1+2i" else None
        z = z or certsinc.laplace(lambda t: np.exp(-t), s)
        assert z.lo <= 0.25 <= z.hi
        assert z.im_lo <= -0.25 <= z.im_hi
        assert z.hi - z.lo < 1e-11
    one, two = certsinc.laplace("1", [1, "2"])
    assert (1 in one, 0.5 in two, 1 in two) == (True, True, False)
    lo, hi = certsinc.laplace("1", np.array([[2], [1 + 1j]]))
    assert lo.shape == (2, 1)
    assert lo[1, 0].imag <= -0.5 <= hi[1, 0].imag < -0.499
    assert lo[0, 0].real <= 0.5 <= hi[0, 0].real


def test_invlaplace():
    assert holds(certsinc.invlaplace("1/sqrt(s^2+1)", 5, digits=30), lambda: mpmath.besselj(0, 5))
    t = np.array([1.0, 2.0])
    lo, hi = certsinc.invlaplace(lambda s: 1 / s**3, t)
    assert np.all((lo <= t**2 / 2) & (t**2 / 2 <= hi) & (hi - lo < 1e-11))


def test_antiderivative():
    cdf = certsinc.antiderivative("exp(-t^2/2)/sqrt(2*pi)", -np.inf, np.inf, digits=30)
    assert holds(cdf("1.96"), lambda: mpmath.ncdf("1.96"))
    assert (1 in cdf.total, 1 in cdf(np.inf), cdf(-np.inf).hi) == (True, True, 0)
    point = cdf.quantile("0.975")
    assert holds(point, lambda: mpmath.sqrt(2) * mpmath.erfinv("0.95"))
    assert point.rad <= 1e-30
    for last in (np.inf, 50):
        lo, hi = cdf([[-np.inf if last > 50 else -50, 0], [0, last]])
        assert np.all(abs(lo - [[0, 0.5], [0.5, 1]]) < 1e-14)
        assert np.all(abs(hi - [[0, 0.5], [0.5, 1]]) < 1e-14)
    with pytest.raises(certsinc.DivergenceError):
        _ = certsinc.antiderivative("1/(1+t)").total
    for end in (1, "10^400"):
        with pytest.raises(certsinc.InputError, match="outside"):
            certsinc.antiderivative("1/(1+t)^2", 0, end)(np.inf)


def test_approximant_at_exact_points():
    f = certsinc.approximate(lambda x: np.arcsin(x), -1, 1, digits=40)
    assert holds(f("1-1e-18"), lambda: mpmath.asin(1 - mpmath.mpf("1e-18")))
    assert all(y.rad <= 1e-40 for y in f.values([Fraction(1, 3), Decimal("0.1"), 0.5, 1]))
    assert f.proof.status == f.status == "proved"
    far = certsinc.approximate("sqrt(t)*exp(-t)", rtol="1e-10")(100)
    assert holds(far, lambda: 10 * mpmath.exp(-100))
    assert far.rad < 4e-53


def test_prove():
    proof = certsinc.prove("f2", alpha="1/2", beta=1, d=3)
    assert (proof.status, proof.map, proof.alpha, proof.d) == ("proved", "log1p", 0.5, 3)
    assert str(proof) == proof.statement
    assert Decimal("1e400") < certsinc.prove("10^500*t*exp(-t)").K
    with pytest.raises(certsinc.RefutedError):
        certsinc.prove("t*exp(-t)", K="1/100", alpha=1, beta="1/2", d=1)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: certsinc.integrate("1/x", 0, 1), certsinc.DivergenceError, "diverges"),
        (
            lambda: certsinc.integrate("sin(x)", -1, 1, rtol=1e-9),
            certsinc.UndecidedError,
            "digits=",
        ),
        (lambda: certsinc.integrate("exp(-a*x)"), certsinc.InputError, "params="),
        (lambda: certsinc.integrate("exp(-x"), certsinc.InputError, "never closed"),
        (lambda: certsinc.integrate("x\ud800", 0, 1), certsinc.InputError, "x"),
        (lambda: certsinc.integrate(None), certsinc.InputError, "NoneType"),
        (lambda: certsinc.integrate("x", 0, math.nan), certsinc.InputError, "finite"),
        (lambda: certsinc.integrate("x", 0, Decimal("sNaN")), certsinc.InputError, "finite"),
        (lambda: certsinc.integrate("x", 0, 1j), certsinc.InputError, "complex"),
        (lambda: certsinc.integrate("x", 0, np.ones(2)), certsinc.InputError, "ndarray"),
        (lambda: certsinc.integrate("x", 0, 10**20000), certsinc.InputError, "digits"),
        (lambda: certsinc.integrate("x", [0, 1], [0, 1]), certsinc.InputError, "one variable"),
        (
            lambda: certsinc.integrate("x", (sympy.Symbol("x"), 0, 1)),
            certsinc.InputError,
            "without",
        ),
        (lambda: certsinc.integrate("x", 0, 1, digits=-1), certsinc.InputError, "digits"),
        (lambda: certsinc.integrate("x", 0, 1, digits=2.5), certsinc.InputError, "digits"),
        (lambda: certsinc.integrate("x", 0, 1, digits=5, tol=1), certsinc.InputError, "one of"),
        (lambda: certsinc.integrate("x", 0, 1, tol=math.nan), certsinc.InputError, "above 0"),
        (lambda: certsinc.integrate("x", 0, 1, weight="sin"), certsinc.InputError, "multiply"),
        (lambda: certsinc.integrate("x", 0, 1, args=(1,)), certsinc.InputError, "params="),
        (lambda: certsinc.integrate("x", 0, 1, params=[1]), certsinc.InputError, "dict"),
        (lambda: certsinc.approximate("exp(-t)", map="nope"), certsinc.InputError, "log1p"),
        (lambda: certsinc.approximate("exp(-t)")(-1), certsinc.InputError, "-1"),
        (lambda: certsinc.approximate("1/(t-1)", 0, 2), certsinc.UndecidedError, "prove"),
        (lambda: certsinc.invlaplace("1/s", 0), certsinc.InputError, "above 0"),
    ],
)
def test_errors(call, kind, words):
    with pytest.raises(kind, match=words) as caught:
        call()
    assert isinstance(caught.value, certsinc.Error)
    assert " --" not in str(caught.value)
