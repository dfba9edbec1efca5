"""What NumPy's and SciPy's functions do to a symbol. Neither library is imported here."""

import math
import operator
import re
import sys
from functools import partial
from typing import Any

from . import _rules
from ._functions import exp, log, log1p, maximum, minimum, pi, sin, sqrt, where
from ._rules import Rule, same, whole
from ._symbol import Condition, Hooks, Symbol, call, each, is_boolean, lift, objects, truth

_OPERATORS = """
    add:add subtract:sub multiply:mul divide:truediv true_divide:truediv floor_divide:floordiv
    remainder:mod power:pow float_power:pow negative:neg positive:pos conjugate:pos absolute:abs
    fabs:abs greater:gt greater_equal:ge less:lt less_equal:le equal:eq not_equal:ne
    bitwise_and:and_ bitwise_or:or_ bitwise_xor:xor invert:invert
"""

#: The ufuncs that treat conditions as Python does.
_LOGIC = re.compile("logical|bitwise|invert|multiply|greater|less|equal")

NUMPY: dict[str, Rule] = {
    **{pair.split(":")[0]: getattr(operator, pair.split(":")[1]) for pair in _OPERATORS.split()},
    **same("""
        exp exp2 expm1 log log2 log10 log1p sqrt cbrt square sin cos tan sinh cosh tanh sign floor
        ceil arcsin:asin arccos:acos arctan:atan arcsinh:asinh arccosh:acosh arctanh:atanh
        maximum:max minimum:min
    """),
    "reciprocal": lambda x: 1 / x,
    "hypot": lambda x, y: sqrt(x**2 + y**2),
    "arctan2": _rules.atan2,
    "heaviside": _rules.heaviside,
    "logaddexp": lambda x, y: log(exp(x) + exp(y)),
    "trunc": math.trunc,
    "fmod": lambda x, y: x - y * math.trunc(x / y),
    **dict.fromkeys(["deg2rad", "radians"], lambda x: x * pi / 180),
    **dict.fromkeys(["rad2deg", "degrees"], lambda x: x * 180 / pi),
    "logical_and": lambda p, q: truth(p) & truth(q),
    "logical_or": lambda p, q: truth(p) | truth(q),
    "logical_not": lambda p: ~truth(p),
}


def _lambertw(x: Symbol, branch: Symbol, _tolerance: Symbol) -> Symbol:
    if branch.text != "0":
        x.refuse("lambertw is known only on its principal branch")
    return call("lambertw", x)


def _share_above(a: Symbol, x: Symbol) -> Symbol:
    return _rules.upper_gamma(a, x) / call("gamma", a)


SCIPY: dict[str, Rule] = {
    **same("""
        erf erfc erfi erfcx dawsn ndtr gamma rgamma gammaln:lgamma loggamma psi:digamma beta
        expi:ei exp1 jv:besselj yv:bessely iv:besseli kv:besselk j0 j1 y0 y1 i0 i1 k0 k1 i0e i1e
        k0e k1e ellipk ellipe ellipkm1 _riemann_zeta:zeta exp2 expm1 log1p cbrt
    """),
    # SciPy cuts these orders to whole numbers.
    "expn": lambda n, x: call("expint", whole(n, "expn"), x),
    "kn": lambda n, x: call("besselk", whole(n, "kn"), x),
    "yn": lambda n, x: call("bessely", whole(n, "yn"), x),
    "ive": lambda n, x: exp(-abs(x)) * call("besseli", n, x),
    "kve": lambda n, x: exp(x) * call("besselk", n, x),
    "airy": lambda x: tuple(call(f"airy{f}", x) for f in ("ai", "aiprime", "bi", "biprime")),
    "sici": lambda x: (call("si", x), call("ci", abs(x))),
    "_lambertw": _lambertw,
    "zetac": lambda x: call("zeta", x) - 1,
    "betaln": lambda a, b: call("lgamma", a) + call("lgamma", b) - call("lgamma", a + b),
    "binom": _rules.binomial,
    "gammainc": lambda a, x: 1 - _share_above(a, x),
    "gammaincc": _share_above,
    "log_ndtr": lambda x: log(call("ndtr", x)),
    "expit": lambda x: 1 / (1 + exp(-x)),
    "log_expit": lambda x: -log1p(exp(-x)),
    "logit": lambda x: log(x / (1 - x)),
    "xlogy": lambda x, y: x * log(y),
    "xlog1py": lambda x, y: x * log1p(y),
    "entr": lambda x: -x * log(x),
    "exprel": _rules.exprel,
    "exp10": lambda x: 10**x,
    "cosm1": lambda x: -2 * sin(x / 2) ** 2,
    "eval_legendre": _rules.legendre,
    "eval_chebyt": _rules.chebyshev_t,
    "eval_chebyu": _rules.chebyshev_u,
    "eval_hermite": _rules.hermite,
    "eval_laguerre": _rules.laguerre,
}


def _clip(x: Any, a_min: Any = None, a_max: Any = None, **ends: Any) -> Symbol:
    lo, hi = ends.pop("min", a_min), ends.pop("max", a_max)
    if ends:
        lift(x).refuse("np.clip is known only with its two limits")
    x = lift(x) if lo is None or _is(lo, -math.inf) else maximum(x, lo)
    return x if hi is None or _is(hi, math.inf) else minimum(x, hi)


def _is(x: Any, infinity: float) -> bool:
    return isinstance(x, float) and x == infinity


def _piecewise(x: Symbol, conditions: Any, pieces: Any) -> Symbol:
    """As in NumPy, the last condition that holds decides, and one more piece is the default."""
    conditions = [conditions] if isinstance(conditions, Symbol) else list(conditions)
    values = [piece(x) if callable(piece) else piece for piece in pieces]
    default = values.pop() if len(values) == len(conditions) + 1 else 0
    return _rules.select(conditions[::-1], values[::-1], default)


def _full_like(x: Symbol, fill_value: Any, dtype: Any = None) -> Symbol:
    if isinstance(x, Condition) or sys.modules["numpy"].dtype(dtype).name != "float64":
        x.refuse("it makes an array that does not hold float64; write the number itself")
    return x.beside(fill_value)


_ARRAY_FUNCTIONS: dict[str, Rule] = {
    "where": lambda condition, a, b: each(where, condition, a, b),
    "select": _rules.select,
    "piecewise": _piecewise,
    "clip": _clip,
    "sinc": lambda x: _rules.sinc(pi * x),
    "i0": partial(call, "i0"),
    "real": lift,
    "iscomplex": lambda x: x.imag,
    "ones_like": lambda x, dtype=None: _full_like(x, 1, dtype),
    "zeros_like": lambda x, dtype=None: _full_like(x, 0, dtype),
    "full_like": _full_like,
}


def _ufunc(x: Symbol, ufunc: Any, method: str, inputs: Any, options: dict[str, Any]) -> Any:
    if method != "__call__":
        return getattr(ufunc, method)(*map(objects, inputs), **options)
    name = ufunc.__name__
    # Another library's ufunc may have the name of a different function.
    homes = (("numpy", NUMPY), ("scipy.special._ufuncs", SCIPY))
    rules = (
        own.get(name) for home, own in homes if getattr(sys.modules.get(home), name, 0) is ufunc
    )
    rule = next(rules, None)
    if rule is None:
        x.refuse(
            f"certsinc does not know {name}; write it with the functions that the manual lists"
        )
    if options:
        x.refuse(
            f"{name} is given {next(iter(options))}=, or changes an array in place; leave that out"
        )
    if all(map(is_boolean, inputs)) and not _LOGIC.search(name):
        x.refuse(f"NumPy's {name} of conditions is no real arithmetic; write a | b, a & b or 1*a")
    return each(lambda *parts: rule(*map(x.beside, parts)), *inputs, outputs=ufunc.nout)


def _array_function(_: Symbol, function: Any, inputs: Any, options: dict[str, Any]) -> Any:
    """Most, such as np.polyval and np.sum, need nothing but arithmetic on objects."""
    own = _ARRAY_FUNCTIONS if function.__module__ == "numpy" else {}
    return own.get(function.__name__, function._implementation)(*inputs, **options)


def _method(x: Symbol, name: str) -> Any:
    if name not in NUMPY and x.trace and hasattr(float, name):
        x.refuse(f"it needs .{name} of its argument; write the function in real arithmetic")
    if name not in NUMPY:
        raise AttributeError(f"a traced argument has no attribute {name!r}")
    return lambda *others: NUMPY[name](x, *map(lift, others))


Hooks.ufunc, Hooks.array_function, Hooks.method = _ufunc, _array_function, _method
