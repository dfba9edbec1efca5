"""SymPy's trees as formulas. They are walked, since printing one rounds its floats."""

import operator
from collections.abc import Mapping
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from . import _numbers, _rules
from ._errors import InputError
from ._functions import e, pi, sqrt
from ._rules import Rule, same, whole
from ._symbol import ATOM, Hooks, Symbol, call, lift


def _power(base: Symbol, exponent: Symbol) -> Symbol:
    return sqrt(base) if exponent.text == "(1/2)" else base**exponent


def _of_inverse(name: str) -> Rule:
    return lambda x: call(name, 1 / x)


def _one_argument(name: str) -> Rule:
    return lambda x: call(name, x)


def _polygamma(n: Symbol, x: Symbol) -> Symbol:
    return call("polygamma", n, x) if whole(n, "polygamma") else call("digamma", x)


_RULES: dict[str, Rule] = {
    "Add": lambda *terms: reduce(operator.add, terms),
    "Mul": lambda *factors: reduce(operator.mul, factors),
    "Pow": _power,
    "Mod": operator.mod,
    "Pi": lambda: pi,
    "Exp1": lambda: e,
    "EulerGamma": lambda: -call("digamma", 1),
    "GoldenRatio": lambda: (1 + sqrt(5)) / 2,
    "Catalan": lambda: (call("polygamma", 1, "1/4") - pi**2) / 8,
    "StrictGreaterThan": operator.gt,
    "GreaterThan": operator.ge,
    "StrictLessThan": operator.lt,
    "LessThan": operator.le,
    "Equality": operator.eq,
    "Unequality": operator.ne,
    "And": lambda *all_of: reduce(operator.and_, all_of),
    "Or": lambda *any_of: reduce(operator.or_, any_of),
    "Not": operator.invert,
    **same("""
        exp expm1 log1p log2 log10 sin cos tan sec csc cot asin acos atan sinh cosh tanh sech csch
        coth asinh acosh atanh Abs:abs sign floor ceiling:ceil Max:max Min:min gamma loggamma
        factorial digamma trigamma beta erf erfc erfi Ei:ei expint Si:si Ci:ci li besselj bessely
        besseli besselk airyai airybi airyaiprime airybiprime elliptic_k:ellipk
    """),
    # Each of these is another function if it has a second argument.
    "log": _one_argument("log"),
    "elliptic_e": _one_argument("ellipe"),
    "LambertW": _one_argument("lambertw"),
    "zeta": _one_argument("zeta"),
    "acot": _of_inverse("atan"),
    "asec": _of_inverse("acos"),
    "acsc": _of_inverse("asin"),
    "acoth": _of_inverse("atanh"),
    "asech": _of_inverse("acosh"),
    "acsch": _of_inverse("asinh"),
    **dict.fromkeys(["re", "conjugate", "UnevaluatedExpr"], operator.pos),
    "sinc": _rules.sinc,
    "frac": lambda x: x % 1,
    "atan2": _rules.atan2,
    "Heaviside": _rules.heaviside,
    "polygamma": _polygamma,
    "binomial": _rules.binomial,
    "uppergamma": _rules.upper_gamma,
    "lowergamma": lambda a, x: call("gamma", a) - _rules.upper_gamma(a, x),
    "jn": partial(_rules.spherical, "besselj"),
    "yn": partial(_rules.spherical, "bessely"),
    "legendre": _rules.legendre,
    "chebyshevt": _rules.chebyshev_t,
    "chebyshevu": _rules.chebyshev_u,
    "hermite": _rules.hermite,
    "laguerre": _rules.laguerre,
}


def walk(tree: Any, names: Mapping[Any, Symbol]) -> Symbol:
    """The formula of a tree, in which `names` gives each of SymPy's symbols its meaning."""
    name = type(tree).__name__
    if tree.is_Symbol and tree in names:
        return names[tree]
    if tree.is_Symbol:
        raise InputError(f"a number is needed, and SymPy's symbol {tree} has no value; use .subs")
    if tree.is_Rational:
        return lift(Fraction(int(tree.p), int(tree.q)))
    if tree.is_Float:
        sign, mantissa, exponent, _ = tree._mpf_
        text, rounded = _numbers.binary(
            (-1) ** sign * int(mantissa), exponent, tree._prec, str(tree)
        )
        return Symbol(text, ATOM, rounded)
    # A function of the user's own may have any name.
    is_known = str(type(tree).__module__).startswith("sympy.") and not hasattr(tree, "name")
    if is_known and name == "Piecewise":
        *cases, (default, last) = tree.args
        if type(last).__name__ != "BooleanTrue":
            raise InputError("a Piecewise is undefined where no case holds; end it with (0, True)")
        conditions, values = ([walk(case[i], names) for case in cases] for i in (1, 0))
        return _rules.select(conditions, values, walk(default, names))
    if is_known and name in _RULES:
        arguments = [walk(part, names) for part in tree.args]
        try:
            result: Symbol = _RULES[name](*arguments)
        except TypeError:
            name = f"{name} with {len(arguments)} arguments"
        else:
            return result
    raise InputError(
        f"certsinc does not know SymPy's {name}; the function must be real and finite, and "
        ".doit() or .rewrite() may give it in the functions that the manual lists"
    )


Hooks.from_sympy = lambda tree: walk(tree, {})
