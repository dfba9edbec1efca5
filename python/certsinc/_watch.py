"""Noticing the exceptions that a user's function catches while it is traced."""

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

#: These catch exceptions in the course of their own work.
_LIBRARIES = {"certsinc", "mpmath", "numpy", "scipy", "sympy", *sys.stdlib_module_names}
#: No symbol causes these.
_HARMLESS = (StopIteration, GeneratorExit, ImportError, KeyError, OSError)


def _package(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _is_importing(frame: FrameType | None) -> bool:
    """Whether an import has begun since `watched` was called."""
    while frame and frame.f_code is not watched.__code__ and _package(frame) != "importlib":
        frame = frame.f_back
    return frame is not None and frame.f_code is not watched.__code__


def watched(work: Callable[[], Any]) -> tuple[Any, BaseException | None]:
    """The result of `work`, and the first exception that reached the user's code on the way."""
    seen: list[BaseException] = []

    def within(frame: FrameType, event: str, detail: Any) -> Any:
        if event == "exception" and not (isinstance(detail[1], _HARMLESS) or _is_importing(frame)):
            seen.append(detail[1])
        return within

    def entered(frame: FrameType, _event: str, _detail: Any) -> Any:
        if frame.f_globals.get("__package__") == __package__ or _package(frame) in _LIBRARIES:
            return None
        frame.f_trace_lines = False
        return within

    debugger = sys.gettrace()
    sys.settrace(entered)
    try:
        result = work()
    finally:
        sys.settrace(debugger)
    return result, next(iter(seen), None)
