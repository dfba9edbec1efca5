"""The exceptions, and the warning about floats."""

import re


class Error(Exception):
    """Any failure of certsinc. Its message names the cause and the way out."""

    __module__ = "certsinc"


class InputError(Error, ValueError):
    """An argument is wrong."""

    __module__ = "certsinc"


class TraceError(InputError):
    """A Python function cannot be turned into a formula."""

    __module__ = "certsinc"


class RefutedError(Error):
    """The constants that were given are false."""

    __module__ = "certsinc"


class UndecidedError(Error):
    """No proof was found, or a tolerance or a limit cannot be met."""

    __module__ = "certsinc"


class DivergenceError(UndecidedError):
    """The integral is proved to diverge."""

    __module__ = "certsinc"


class PrecisionWarning(UserWarning):
    """A float stands where more digits are wanted than it has, or hides a wide radius."""

    __module__ = "certsinc"


_CLASSES = {c.__name__: c for c in (InputError, RefutedError, UndecidedError, DivergenceError)}
_KEYWORDS = {"let": "params", "from": "a", "to": "b"}
_LET = re.compile(r"`--let (\w+)=2`")
_FLAG = re.compile(r"(?<= )--(let|from|to|digits|tol|rtol|map)\b")


def from_library(name: str, message: str) -> Error:
    """The exception for a message of the library, with keywords in place of the command's flags."""
    message = _LET.sub(r"`params={'\1': 2}`", message)
    message = _FLAG.sub(lambda flag: f"`{_KEYWORDS.get(flag[1], flag[1])}=`", message)
    message = message.replace(
        "run `make install-special` in certsinc's source folder",
        "run `make wheel` in certsinc's source folder and pip install the file in target/wheels",
    )
    return _CLASSES.get(name, Error)(message)
