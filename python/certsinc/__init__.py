"""Proved integrals, transforms and approximants: intervals that hold the true value.

A function is a string, a SymPy expression, or a Python function, which is traced and never sampled.

>>> import numpy as np
>>> r = certsinc.integrate(lambda x: np.exp(-(x**2)), -np.inf, np.inf, digits=30)
>>> f"{r:.20f}", r.status
('[1.77245385090551602729, 1.77245385090551602730]', 'proved')

A float means exactly its binary value. For 1/10 and pi write "0.1" and `certsinc.pi`.
"""

import os

from . import _native
from ._api import antiderivative, approximate, integrate, invlaplace, laplace, prove
from ._curves import Antiderivative, Approximant
from ._errors import DivergenceError, Error, InputError, PrecisionWarning, RefutedError, TraceError, UndecidedError
from ._functions import acos, acosh, airyai, airybi, asin, asinh, atan, atanh, besseli, besselj, besselk, bessely, beta, cbrt, ceil, ci, const, cos, cosh, cot, coth, csc, csch, digamma, e, ei, ellipe, ellipk, erf, erfc, erfi, exp, expint, expm1, floor, gamma, heaviside, lambertw, lgamma, log, log10, log1p, log2, maximum, minimum, pi, polygamma, sec, sech, si, sign, sin, sinh, sqrt, tan, tanh, where, zeta
from ._results import ComplexResult, Integral, Piece, Proof, Result
from ._symbol import Symbol

__version__ = _native.VERSION
#: Whether this build has the special functions.
has_special = _native.HAS_SPECIAL

__all__ = ['Antiderivative', 'Approximant', 'ComplexResult', 'DivergenceError', 'Error', 'InputError', 'Integral', 'Piece', 'PrecisionWarning', 'Proof', 'RefutedError', 'Result', 'Symbol', 'TraceError', 'UndecidedError', 'acos', 'acosh', 'airyai', 'airybi', 'antiderivative', 'approximate', 'asin', 'asinh', 'atan', 'atanh', 'besseli', 'besselj', 'besselk', 'bessely', 'beta', 'cbrt', 'ceil', 'ci', 'const', 'cos', 'cosh', 'cot', 'coth', 'csc', 'csch', 'digamma', 'e', 'ei', 'ellipe', 'ellipk', 'erf', 'erfc', 'erfi', 'exp', 'expint', 'expm1', 'floor', 'gamma', 'has_special', 'heaviside', 'integrate', 'invlaplace', 'lambertw', 'laplace', 'lgamma', 'log', 'log10', 'log1p', 'log2', 'maximum', 'minimum', 'pi', 'polygamma', 'prove', 'sec', 'sech', 'si', 'sign', 'sin', 'sinh', 'sqrt', 'tan', 'tanh', 'where', 'zeta']

if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_native.rest)
