"""Exact constants, and functions for use in a function that is traced."""

from collections.abc import Callable
from typing import Any

from ._symbol import Condition, Symbol, call, is_boolean, lift, truth

pi = Symbol("pi")
e = Symbol("e")


def const(value: Any) -> Symbol:
    """An exact constant, from a number or from a constant formula as a string.

    >>> certsinc.const("0.1") * certsinc.const(1) / 3
    (0.1)*1/3
    """
    return lift(value)


def where(condition: Any, a: Any, b: Any) -> Symbol:
    """`a` where the comparison holds, and `b` elsewhere, as `numpy.where`.

    >>> 1.5 in certsinc.integrate(lambda x: certsinc.where(x < 1, x, 1), 0, 2)
    True
    """
    holds = truth(condition)
    terms = [1 * share * y for share, y in ((holds, lift(a)), (~holds, lift(b))) if y.text != "0"]
    whole = terms[0] + terms[1] if len(terms) == 2 else terms[0] if terms else lift(0)
    return Condition.of(whole) if is_boolean(a) and is_boolean(b) else whole


def log(x: Any, base: Any = None) -> Symbol:
    """The logarithm, which is the natural one unless a base is given."""
    return call("log", x) if base is None else call("log", x) / call("log", base)


def maximum(a: Any, b: Any) -> Symbol:
    """The larger of two."""
    return call("max", a, b)


def minimum(a: Any, b: Any) -> Symbol:
    """The smaller of two."""
    return call("min", a, b)


def _describe(function: Callable[..., Symbol], name: str, arguments: str) -> None:
    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"The formula `{name}({arguments})`, of the traced argument or of constants."


def _unary(name: str) -> Callable[[Any], Symbol]:
    def function(x: Any) -> Symbol:
        return call(name, x)

    _describe(function, name, "x")
    return function


def _binary(name: str, arguments: str = "n, x") -> Callable[[Any, Any], Symbol]:
    def function(n: Any, x: Any, /) -> Symbol:
        return call(name, n, x)

    _describe(function, name, arguments)
    return function


exp = _unary("exp")
expm1 = _unary("expm1")
log1p = _unary("log1p")
log2 = _unary("log2")
log10 = _unary("log10")
sqrt = _unary("sqrt")
cbrt = _unary("cbrt")
sin = _unary("sin")
cos = _unary("cos")
tan = _unary("tan")
sec = _unary("sec")
csc = _unary("csc")
cot = _unary("cot")
asin = _unary("asin")
acos = _unary("acos")
atan = _unary("atan")
sinh = _unary("sinh")
cosh = _unary("cosh")
tanh = _unary("tanh")
sech = _unary("sech")
csch = _unary("csch")
coth = _unary("coth")
asinh = _unary("asinh")
acosh = _unary("acosh")
atanh = _unary("atanh")
sign = _unary("sign")
floor = _unary("floor")
ceil = _unary("ceil")
heaviside = _unary("heaviside")

# These need the build with special functions. Their arguments are as in mpmath.
gamma = _unary("gamma")
lgamma = _unary("lgamma")
digamma = _unary("digamma")
erf = _unary("erf")
erfc = _unary("erfc")
erfi = _unary("erfi")
ei = _unary("ei")
si = _unary("si")
ci = _unary("ci")
airyai = _unary("airyai")
airybi = _unary("airybi")
ellipk = _unary("ellipk")
ellipe = _unary("ellipe")
lambertw = _unary("lambertw")
zeta = _unary("zeta")
beta = _binary("beta", "a, b")
expint = _binary("expint")
polygamma = _binary("polygamma")
besselj = _binary("besselj")
bessely = _binary("bessely")
besseli = _binary("besseli")
besselk = _binary("besselk")
