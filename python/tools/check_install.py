"""Checks a fresh installation, with no optional package beside it. The argument names the build."""

import importlib.metadata
import importlib.util
import sys

import certsinc

assert not any(importlib.util.find_spec(name) for name in ("numpy", "sympy", "matplotlib"))
assert not certsinc._native.NEEDS_AVX
assert certsinc.has_special == (sys.argv[1] == "special")

assert "sqrt(pi)" in certsinc.integrate(lambda x: certsinc.exp(-(x**2)), "-inf", "inf", digits=50)
assert "1/e" in certsinc.approximate("sqrt(t)*exp(-t)")(1)
assert "sin(5)" in certsinc.invlaplace("1/(s^2+1)", 5, digits=300)
try:
    assert "1/sqrt(2)" in certsinc.integrate("besselj(0,x)*exp(-x)", digits=100)
except certsinc.Error as error:
    refusal = str(error)
    assert not certsinc.has_special, refusal
    assert "make wheel" in refusal, refusal

files = {path.name for path in importlib.metadata.files("certsinc") or ()}
wanted = {"LGPL-3.0.txt", "GPL-3.0.txt", "NOTICE.txt", "DejaVu.txt", "CRATES.txt", "LICENSE"}
assert files >= wanted | {"py.typed", "_native.pyi"}, files
print(f"certsinc {certsinc.__version__} works from Python")
