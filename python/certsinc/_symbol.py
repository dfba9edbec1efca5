"""The symbolic argument on which a Python function is traced.

Arithmetic on a `Symbol` writes the formula down. Whatever would need its value is refused.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

from . import _native, _numbers
from ._errors import InputError, TraceError
from ._numbers import Rounded

# How tightly a formula binds.
SUM, PRODUCT, POWER, ATOM = range(4)

#: These leave an operation with a symbol to the symbol. Beside a float, a Fraction would round.
_KNOW_SYMBOLS = {"certsinc", "fractions", "mpmath", "sympy"}

NEEDS_NUMBER = (
    "it needs its argument as a number, as math.exp, float(), mpmath's and SymPy's functions and "
    "scipy.stats do. Write np.exp or certsinc.exp for math.exp, and so on; write a density out; "
    "or pass a string or a SymPy expression"
)
BRANCHES = (
    "it branches on its argument, as `if x > 0`, `and`, max() and scipy.stats do. Write "
    "np.where(x > 0, a, b), np.maximum or np.abs, or certsinc.where or certsinc.maximum; join "
    "conditions by & and |; write a density out. A test such as `if x == 0` can be left out"
)
LOOKS_UP = (
    "it looks its argument up, as a set, a cache and SymPy's functions do. Leave the cache out; "
    "write np.exp or certsinc.exp for sympy.exp, and so on; or pass the SymPy expression itself"
)
MEETS_INFINITY = (
    "its argument meets an infinity, as it does in scipy.stats. Write a density out, and leave "
    "out a test such as x < np.inf"
)
NESTED = "it calls certsinc on its argument, and integrals cannot be nested"


class Trace:
    """One call of a function. It remembers a refusal, which the function might catch."""

    def __init__(self, variable: str = "") -> None:
        self.variable = variable
        self.refusal: TraceError | None = None

    def refuse(self, reason: str) -> NoReturn:
        """Spoils the trace."""
        self.refusal = self.refusal or TraceError(f"the function cannot be traced: {reason}")
        raise self.refusal


class Hooks:
    """What `_numpy` and `_sympy` teach a symbol, once they are imported."""

    ufunc: Callable[..., Any]
    array_function: Callable[..., Any]
    method: Callable[[Symbol, str], Any]
    from_sympy: Callable[[Any], Symbol]


def _operator(make: Callable[[Symbol, Symbol], Symbol]) -> Callable[[Symbol, Any], Symbol]:
    def method(self: Symbol, other: Any) -> Any:
        if isinstance(other, Symbol):
            return make(self, other)
        if is_array(other) and other.ndim:
            return each(lambda y: make(self, self.beside(y)), other)
        return make(self, self.beside(other))

    return method


class Symbol:
    """A formula in the traced argument, or an exact constant such as `certsinc.pi`.

    >>> certsinc.sqrt(2) / 2 + certsinc.pi
    sqrt(2)/2+pi
    """

    __module__ = "certsinc"
    __slots__ = ("level", "rounded", "text", "trace")
    # SymPy's numbers then leave an operation to this class.
    _op_priority = 100.0

    def __init__(
        self,
        text: str,
        level: int = ATOM,
        rounded: Rounded | None = None,
        trace: Trace | None = None,
    ) -> None:
        self.text, self.level, self.rounded, self.trace = text, level, rounded, trace

    def __repr__(self) -> str:
        return self.text

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """What `isinstance` sees, so that a test of the type goes as it would for a number."""
        frame = sys._getframe(1)
        while frame.f_back and frame.f_globals.get("__name__") == "abc":
            frame = frame.f_back
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        return type(self) if package in _KNOW_SYMBOLS else self.stands_for()

    def stands_for(self) -> type:
        """The type that it would have if the function were called on a float."""
        return float if self.trace else type(self)

    def operand(self, level: int) -> str:
        """The text, in brackets unless it binds this tightly."""
        return self.text if self.level >= level else f"({self.text})"

    def refuse(self, reason: str) -> NoReturn:
        """Ends the trace with a `TraceError`."""
        (self.trace or Trace()).refuse(reason)

    def beside(self, other: Any) -> Symbol:
        """The other operand. One that is no real number spoils the trace."""
        try:
            return lift(other)
        except InputError as error:
            if self.trace and isinstance(other, float) and math.isinf(other):
                self.refuse(MEETS_INFINITY)
            if self.trace:
                self.refuse(str(error))
            raise

    __add__ = _operator(lambda a, b: _sum(a, "+", b))
    __radd__ = _operator(lambda b, a: _sum(a, "+", b))
    __sub__ = _operator(lambda a, b: _sum(a, "-", b))
    __rsub__ = _operator(lambda b, a: _sum(a, "-", b))
    __mul__ = _operator(lambda a, b: _product(a, "*", b))
    __rmul__ = _operator(lambda b, a: _product(a, "*", b))
    __truediv__ = _operator(lambda a, b: _product(a, "/", b))
    __rtruediv__ = _operator(lambda b, a: _product(a, "/", b))
    __floordiv__ = _operator(lambda a, b: call("floor", a / b))
    __rfloordiv__ = _operator(lambda b, a: a // b)
    __mod__ = _operator(lambda a, b: a - b * (a // b))
    __rmod__ = _operator(lambda b, a: a % b)
    __pow__ = _operator(lambda a, b: joined(f"{a.operand(ATOM)}^{b.operand(ATOM)}", POWER, a, b))
    _raised = _operator(lambda b, a: a**b)
    __gt__ = _operator(lambda a, b: _exceeds(a, b))
    __lt__ = _operator(lambda a, b: _exceeds(b, a))
    __ge__ = _operator(lambda a, b: ~_exceeds(b, a))
    __le__ = _operator(lambda a, b: ~_exceeds(a, b))
    __ne__ = _operator(lambda a, b: truth(a - b))  # type: ignore[assignment]
    __eq__ = _operator(lambda a, b: ~truth(a - b))  # type: ignore[assignment]

    def __rpow__(self, base: Any) -> Symbol:
        # Before Python 3.13, a Fraction rounds itself to a float on its way here.
        caller = sys._getframe(1)
        if caller.f_code is Fraction.__pow__.__code__:
            base = caller.f_locals[caller.f_code.co_varnames[0]]
        return self._raised(base)

    def __and__(self, other: Any) -> Symbol:
        self.refuse("&, | and ~ need conditions, each in brackets, as in (x > 0) & (x < 1)")

    __rand__ = __or__ = __ror__ = __and__

    def __invert__(self) -> Symbol:
        return Symbol.__and__(self, self)

    def __xor__(self, other: Any) -> Symbol:
        self.refuse("^ is no power in Python; write **")

    __rxor__ = __xor__

    def __neg__(self) -> Symbol:
        return joined(f"-{self.operand(PRODUCT)}", SUM, self)

    def __pos__(self) -> Symbol:
        return self

    def __abs__(self) -> Symbol:
        return call("abs", self)

    def __floor__(self) -> Symbol:
        return call("floor", self)

    def __ceil__(self) -> Symbol:
        return call("ceil", self)

    def __trunc__(self) -> Symbol:
        return call("sign", self) * call("floor", abs(self))

    def __divmod__(self, other: Any) -> tuple[Symbol, Symbol]:
        return self // other, self % other

    def __round__(self, places: Any = None) -> Symbol:
        self.refuse("round() is not known; write np.floor(x + 0.5)")

    @property
    def real(self) -> Symbol:
        """Itself, as for a float."""
        return self

    def __bool__(self) -> bool:
        if self.trace:
            self.refuse(BRANCHES)
        sign = _native.sign(self.text)
        if sign is None:
            raise InputError(f"{self} cannot be told from 0; write the value itself")
        return sign != 0

    def __float__(self) -> float:
        if self.trace:
            self.refuse(NEEDS_NUMBER)
        return float(_native.constant(self.text, 128)[0])

    def __int__(self) -> int:
        self.refuse(NEEDS_NUMBER)

    def __hash__(self) -> int:
        # No hash could agree with those of all the numbers that a constant equals.
        self.refuse(LOOKS_UP)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        return Hooks.ufunc(self, ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, inputs: Any, options: Any) -> Any:
        return Hooks.array_function(self, function, inputs, options)

    def __getattr__(self, name: str) -> Any:
        # On an array of objects, np.exp calls the method `exp` of each.
        return Hooks.method(self, name)


class Condition(Symbol):
    """A formula that is 1 where a comparison holds, and 0 elsewhere."""

    __slots__ = ()

    @staticmethod
    def of(x: Symbol) -> Condition:
        """For a formula that has no values but 0 and 1."""
        return Condition(x.text, x.level, x.rounded, x.trace)

    def stands_for(self) -> type:
        """A comparison of floats gives a bool."""
        return bool if self.trace else type(self)

    def __invert__(self) -> Symbol:
        return Condition.of(1 - self)

    def __and__(self, other: Any) -> Symbol:
        return Condition.of(self * _condition(other))

    def __or__(self, other: Any) -> Symbol:
        return Condition.of(call("max", self, _condition(other)))

    __rand__, __ror__ = __and__, __or__


def _exceeds(a: Symbol, b: Symbol) -> Condition:
    return Condition.of(call("max", call("sign", a - b), 0))


def is_boolean(x: Any) -> bool:
    """Whether NumPy would hold it as a bool, on which `+` means `or`."""
    return type(x) in (Condition, bool) or (
        not isinstance(x, Symbol) and getattr(getattr(x, "dtype", None), "kind", "") == "b"
    )


def _condition(x: Any) -> Symbol:
    own = lift(x)
    return own if isinstance(own, Condition) or own.text in ("0", "1") else ~own


def is_array(x: Any) -> bool:
    """Whether it is one of NumPy's arrays."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and issubclass(type(x), numpy.ndarray)


def each(rule: Callable[..., Any], *inputs: Any, outputs: int = 1) -> Any:
    """The rule on symbols and numbers, or on each element where some are arrays or lists."""
    if not any(is_array(x) or issubclass(type(x), (list, tuple)) for x in inputs):
        return rule(*inputs)
    numpy = sys.modules["numpy"]
    return numpy.frompyfunc(rule, len(inputs), outputs)(*map(objects, inputs))


def objects(x: Any) -> Any:
    """An array of objects, on which NumPy works by Python's own operators."""
    numpy = sys.modules["numpy"]
    if is_array(x) and type(x) is not numpy.ndarray:
        raise InputError(f"a {type(x).__name__} has its own arithmetic; use a plain array")
    return numpy.asarray(x, dtype=object)


def is_sympy(x: Any) -> bool:
    """Whether it is one of SymPy's objects."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(x, sympy.Basic)


def lift(x: Any) -> Symbol:
    """A number, or a constant formula as a string, as a symbol."""
    if isinstance(x, Symbol):
        return x
    if type(x) is int and 0 <= x < 2**64:
        return Symbol(str(x))
    if isinstance(x, str):
        text = x.encode(errors="replace").decode().strip()
        _native.constant(text, 53)
        return Symbol(text, ATOM if text in ("pi", "e") or text.isdigit() else SUM)
    if is_sympy(x):
        return Hooks.from_sympy(x)
    if is_array(x) and objects(x).size == 1:
        return lift(x.flat[0])
    if (number := _numbers.exact(x)) is None:
        raise InputError(
            f"a real number is needed, and this is of the type {type(x).__name__}; give an int, "
            "a float, a Fraction, a Decimal, or a string such as 'pi/2'"
        )
    return Symbol(number[0], ATOM, number[1])


def joined(text: str, level: int, *parts: Symbol) -> Symbol:
    """The formula `text`, which is made of `parts`."""
    whole = Symbol(text, level)
    for part in parts:
        if part.trace and whole.trace not in (None, part.trace):
            part.refuse("it uses the argument of another function; certsinc takes one variable")
        whole.trace = whole.trace or part.trace
        if part.rounded:
            whole.rounded = _numbers.coarsest(whole.rounded, part.rounded)
    if len(text) > _numbers.LONGEST:
        whole.refuse(f"written out, it has more than {_numbers.LONGEST} characters; shorten it")
    return whole


def _sum(a: Symbol, sign: str, b: Symbol) -> Symbol:
    if type(a) is type(b) is Condition:
        a.refuse("Python and NumPy differ on a sum of conditions; write a | b, or 1*a + 1*b")
    return joined(f"{a.text}{sign}{b.operand(PRODUCT)}", SUM, a, b)


def _product(a: Symbol, sign: str, b: Symbol) -> Symbol:
    product = joined(f"{a.operand(PRODUCT)}{sign}{b.operand(POWER)}", PRODUCT, a, b)
    is_condition = sign == "*" and type(a) is type(b) is Condition
    return Condition.of(product) if is_condition else product


def call(name: str, *arguments: Any) -> Symbol:
    """A function of the formula language."""
    parts = [lift(x) for x in arguments]
    return joined(f"{name}({','.join(part.text for part in parts)})", ATOM, *parts)


def truth(x: Any) -> Symbol:
    """The condition that `x` is not 0."""
    x = lift(x)
    return x if isinstance(x, Condition) else Condition.of(abs(call("sign", x)))
