"""Results keep their radius, and arrays their shape."""

import decimal
import pickle
from decimal import Decimal
from fractions import Fraction

import flint
import matplotlib.pyplot as plt
import mpmath
import numpy as np
import pytest
from mpmath.libmp import to_rational

import certsinc

CASES = [
    ("1/(1+x^2)", 50),
    ("-exp(x)", 3),
    ("x-1/2", 12),
    ("0", 12),
    ("10^400*x", 2),
    ("10^-400*x", 500),
]


@pytest.fixture(params=CASES, ids=str)
def result(request):
    return certsinc.integrate(request.param[0], 0, 1, digits=request.param[1])


def exact(x):
    mantissa, exponent = x.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def test_conversions_hold_the_interval(result):
    lo, hi = Fraction(result.lo), Fraction(result.hi)
    with decimal.localcontext(decimal.Context(prec=3, traps=[decimal.Inexact])):
        mid, rad, floats = Fraction(result.mid), Fraction(result.rad), result.bounds()
    shown = [Fraction(Decimal(x)) for x in str(result).strip("[]").split(" ± ")]
    assert abs(shown[0] - mid) <= shown[1] + rad
    ends = [(mid - rad, mid + rad), floats, map(Decimal, f"{result:.2e}".strip("[]").split(","))]
    for x in (mpmath.iv.mpf(result), result.to_mpmath()):
        ends.append([Fraction(*map(int, to_rational(end))) for end in x._mpi_])
    x = result.to_arb()
    ends.append((exact(x.mid()) - exact(x.rad()), exact(x.mid()) + exact(x.rad())))
    for below, above in ends:
        assert below <= lo
        assert hi <= above
    assert exact(result.to_arb().rad()) <= 2 * rad


def test_no_radius_is_lost_in_silence():
    coarse = certsinc.integrate("sqrt(x)*exp(-x)", digits=3)
    with pytest.warns(certsinc.PrecisionWarning, match="bounds"):
        assert float(coarse) == pytest.approx(0.886, abs=2e-3)
    with pytest.warns(certsinc.PrecisionWarning, match="too large"):
        float(certsinc.integrate("10^400", 0, 1))
    with pytest.raises(ValueError, match="zero-width"):
        mpmath.mpf(coarse)
    with pytest.raises(TypeError):
        flint.arb(coarse)
    value, error = coarse
    assert (
        Fraction(value) - Fraction(error)
        <= coarse.lo
        < coarse.hi
        <= Fraction(value) + Fraction(error)
    )


def test_complex_results():
    z = certsinc.laplace("1", 1 + 1j, digits=30)
    assert complex(z) == 0.5 - 0.5j
    assert f"{z:.0f}" == "[0, 1] + [-1, -0]j"
    assert z.to_arb().contains(flint.acb(0.5, -0.5))
    assert 0 < z.to_arb().rad() < 1e-29
    assert -0.5 in z.to_mpmath().imag
    assert pickle.loads(pickle.dumps(z)) == z


def test_pickles_and_printing(result):
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, repr(copy)) == (result, repr(result))
    assert repr(result) in result._repr_html_()
    assert float("nan") not in result


@pytest.fixture(scope="module")
def f():
    return certsinc.approximate(lambda t: t / (1 + t) ** 3)


@pytest.mark.parametrize(
    "points",
    [
        np.linspace(0, 40, 3 * 7001).reshape(3, 7001, 1),
        np.asfortranarray(np.geomspace(1e-300, 1e300, 60).reshape(6, 10)),
        np.arange(20)[::-3],
        np.array(1.5),
        np.empty((0, 2)),
        np.broadcast_to(np.float32(0.1), (2, 2)),
        np.array([1.0, 2.0], dtype=">f8"),
        np.array([2**53 + 1]),
        np.array([1], dtype=np.longdouble) / 3,
        [[Fraction(1, 3), 0.5], [2, 10**30]],
        range(4),
    ],
    ids=lambda points: str(np.shape(points)),
)
def test_arrays(f, points):
    lo, hi = f(points)
    assert lo.shape == hi.shape == np.shape(points)
    assert lo.dtype == hi.dtype == np.float64
    assert np.all(hi - lo <= 2e-12)
    for t, below, above in zip(np.asarray(points).flat, lo.flat, hi.flat, strict=True):
        t = Fraction(int(t)) if isinstance(t, np.integer) else Fraction(*t.as_integer_ratio())
        assert float(below) <= t / (1 + t) ** 3 <= float(above)


def test_arrays_beyond_binary64():
    f = certsinc.approximate("1/(1+x^2)", "-inf", "inf", digits=20)
    before = f([0.5])
    for count in (5, 5000):
        points = np.linspace(-9, 9, count)
        for t, lo, hi in zip(points.tolist(), *(end.tolist() for end in f(points)), strict=True):
            assert lo <= 1 / (1 + Fraction(t) ** 2) <= hi < lo + 1e-14
    assert f([0.5]) == before


@pytest.mark.parametrize(
    "points",
    [
        [1, -1.0],
        [np.nan],
        [np.inf],
        np.array([1j]),
        [[1], [1, 2]],
        [None],
        np.ma.masked_less([1, 2], 2),
    ],
    ids=str,
)
def test_bad_points(f, points):
    with pytest.raises(certsinc.InputError):
        f(points)


def test_curves_are_pickled(f):
    for curve in (f, certsinc.antiderivative(lambda t: np.exp(-t))):
        copy = pickle.loads(pickle.dumps(curve))
        assert (copy("1.5"), repr(copy)) == (curve("1.5"), repr(curve))


def test_plots(f):
    t, y = f.plot(ax=plt.figure().gca()).lines[0].get_data()
    assert y == pytest.approx(t / (1 + t) ** 3, abs=1e-11)
    assert t[0] < 1e-9 < 10 < t[-1] < 100
    plt.figure()
    t, y = certsinc.antiderivative("cos(x)", "-pi", "pi").plot(b="pi/3").lines[0].get_data()
    assert (t[0], t[-1]) == pytest.approx((-np.pi, np.pi / 3))
    assert y == pytest.approx(np.sin(t), abs=1e-11)
    plt.close("all")


def test_a_bare_precision_counts_digits():
    assert f"{certsinc.integrate('1e-20/3', 0, 1):.4}" == "[3.333e-21, 3.334e-21]"


def test_an_integral_is_not_read_as_two_points():
    r = certsinc.integrate("1", 0, 1)
    for call in (lambda: certsinc.laplace("1", r), lambda: certsinc.approximate("exp(-t)")(r)):
        with pytest.raises(certsinc.InputError, match="Integral"):
            call()
