"""From a string, a SymPy expression or a Python function to the text of a formula."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

from . import _native, _numpy, _sympy
from ._errors import Error, InputError, TraceError
from ._symbol import ATOM, NESTED, SUM, Symbol, Trace, is_array, is_sympy, lift
from ._watch import watched


def _variable(name: str, default: str, taken: Mapping[str, Any]) -> Symbol:
    """The traced argument, under its own name if a formula may use that."""
    is_letter = len(name) == 1 and name.isascii() and name.isalpha() and name not in "eE"
    names = [name] * is_letter + [default] + [f"{default}_{i}" for i in range(len(taken))]
    free = next(own for own in names if own not in taken)
    return Symbol(free, ATOM, None, Trace(free))


class _Given(Symbol):
    """An exact extra argument, as a constant. A string may instead name a mode, such as "e"."""

    __slots__ = ("value",)

    def __init__(self, value: Fraction | Decimal | str) -> None:
        constant = lift(value)
        super().__init__(constant.text, constant.level)
        self.value = value

    def stands_for(self) -> type:
        return type(self.value)

    def __eq__(self, other: Any) -> Any:
        return self.value == other if isinstance(other, str) else lift(self.text) == other

    def __ne__(self, other: Any) -> Any:
        return self.value != other if isinstance(other, str) else lift(self.text) != other

    __hash__ = Symbol.__hash__

    def __getattr__(self, name: str) -> Any:
        is_own = name not in _numpy.NUMPY and not name.startswith("_")
        return getattr(self.value, name) if is_own else super().__getattr__(name)


def _argument(x: Any) -> Any:
    """An extra argument. An exact one becomes a constant, so that np.sqrt of it is exact too."""
    if isinstance(x, Fraction | Decimal | str):
        try:
            return _Given(x)
        except Error:
            pass
    return x


def _traced(f: Callable[..., Any], args: tuple[Any, ...], x: Symbol) -> Symbol:
    assert x.trace
    try:
        y, caught = watched(partial(f, x, *map(_argument, args)))
    except Error as error:
        raise x.trace.refusal or error from error.__cause__
    except Exception as error:
        raise x.trace.refusal or TraceError(
            f"the function cannot be traced: on a symbolic argument it raised "
            f"{type(error).__name__}: {error}. It may use arithmetic, NumPy's and scipy.special's "
            "ufuncs, and certsinc.exp and its kin, in place of those of math, mpmath, SymPy or "
            "scipy.stats; or pass a string or a SymPy expression"
        ) from error
    # The function may have caught the refusal, and gone another way than it would for a number.
    if x.trace.refusal:
        raise x.trace.refusal
    if caught:
        x.refuse(
            f"it caught {type(caught).__name__}: {caught}. On a number it might have gone another "
            "way; take the try and except out"
        )
    if y is None or isinstance(y, list | tuple | str) or (is_array(y) and y.size != 1):
        x.refuse(f"it must return one real number, and it returned {type(y).__name__}")
    result = lift(y)
    if result.trace not in (None, x.trace):
        x.refuse("it uses the argument of another function; certsinc takes one variable")
    return result


def _walked(f: Any, args: tuple[Any, ...], params: Mapping[str, Symbol], default: str) -> Symbol:
    free = list(f.variables) if type(f).__name__ == "Lambda" else []
    if args and len(args) != len(free) - 1:
        raise InputError("args= needs a Lambda with those arguments; or use params= or .subs")
    names = dict(zip(free[1:], map(lift, args), strict=False))
    tree = f.expr if free else f.as_expr() if f.is_Poly else f
    others = tree.free_symbols - set(free[: len(args) + 1])
    known = {s for s in others if str(s) in params}
    names |= {s: Symbol(str(s), ATOM, params[str(s)].rounded) for s in known}
    free = [*free[:1], *sorted(others - known, key=str)]
    if len(free) > 1:
        raise InputError(
            f"the expression has the symbols {', '.join(map(str, free))}; give all but one a "
            f"value, as in params={{'{free[0]}': 2}}"
        )
    return _sympy.walk(tree, names | {s: _variable(str(s), default, params) for s in free})


def formula(f: Any, args: Any, params: Mapping[str, Symbol], default: str) -> Symbol:
    """The formula of `f`. Its variable is called `default`, if it needs a name."""
    args = args if isinstance(args, tuple) else (args,)
    if isinstance(f, str):
        if args:
            raise InputError("args= serves a Python function; for a string, use params={'a': 2}")
        text = f.encode(errors="replace").decode()
        return Symbol(_native.example(text) or text, SUM)
    if is_sympy(f):
        try:
            return _walked(f, args, params, default)
        except RecursionError:
            raise InputError("the expression is nested too deeply; simplify it") from None
    if callable(f):
        names = getattr(getattr(f, "__code__", None), "co_varnames", None) or [default]
        return _traced(f, args, _variable(names[0], default, params))
    if isinstance(f, Symbol) and f.trace:
        f.refuse(NESTED)
    if isinstance(f, Symbol | int | float | Fraction | Decimal):
        return lift(f)
    raise InputError(
        "a function is a string, a SymPy expression or a Python function, and this is of the "
        f"type {type(f).__name__}"
    )
