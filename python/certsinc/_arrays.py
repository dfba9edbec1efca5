"""Points that come many at a time, and their values as two arrays."""

from collections.abc import Iterable, Sequence
from typing import Any

from ._errors import InputError
from ._results import ComplexResult, Result, optional


def is_many(x: Any) -> bool:
    """Whether it is a collection of points, and not one point."""
    # An integral unpacks into a value and an error, which are no points.
    return not isinstance(x, str | bytes | Result) and (is_array_like(x) or isinstance(x, Iterable))


def is_array_like(x: Any) -> bool:
    """Whether it is an array, or a column of a table. NumPy's scalars have no length."""
    return hasattr(type(x), "__array__") and hasattr(type(x), "__len__")


def as_array(points: Any) -> Any:
    """The points as an array, with none of them rounded."""
    numpy = optional("numpy", "numpy", "an array of values")
    if is_array_like(points):
        if getattr(points, "mask", None) is not None and numpy.ma.is_masked(points):
            raise InputError("some points are masked; pass points.compressed()")
        # A table's columns would be rounded to one type.
        is_mixed = hasattr(points, "columns") and len(set(getattr(points, "dtypes", ()))) > 1
        return numpy.asarray(points.astype(object) if is_mixed else points)
    # Left to itself, NumPy would round large integers, and turn floats beside a string into text.
    try:
        array = numpy.array(list(points), dtype=object)
    except ValueError as error:
        raise InputError(f"the points do not form an array: {error}") from None
    is_short = all(isinstance(x, float) or (type(x) is int and abs(x) <= 2**53) for x in array.flat)
    return array.astype(float) if is_short else array


def as_floats(array: Any) -> Any | None:
    """The points in a row of float64, if each is exactly such a number."""
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind in "iu" and array.size:
        is_exact = int(array.min()) >= -(2**53) and int(array.max()) <= 2**53
    else:
        is_exact = kind in "iubf" and size <= 8
    numpy = optional("numpy", "numpy", "an array of values")
    return numpy.require(array, float, "CA").reshape(-1) if is_exact else None


def ends(results: Sequence[Result | ComplexResult], shape: tuple[int, ...]) -> tuple[Any, Any]:
    """The lower and the upper ends, rounded outward. They are complex if any result is."""

    def bounds(r: Result | ComplexResult) -> Sequence[complex]:
        if isinstance(r, Result):
            return r.bounds()
        return [complex(*end) for end in zip(r.real.bounds(), r.imag.bounds(), strict=True)]

    numpy, pairs = optional("numpy", "numpy", "an array of values"), [bounds(r) for r in results]
    lo, hi = (numpy.array([pair[side] for pair in pairs]).reshape(shape) for side in (0, 1))
    return lo, hi
