"""Runs the docstrings' examples, and the `python` and `pycon` blocks of the README and the docs."""

import doctest
import importlib
import pkgutil
import re
from fractions import Fraction
from pathlib import Path

import pytest

import certsinc

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BALL = re.compile(r"\[(\S+) ± (\S+)\]")


class Checker(doctest.OutputChecker):
    """Radii change with the method. Two balls agree if they meet, and are about as wide."""

    def check_output(self, want, got, flags):
        if not super().check_output(BALL.sub("ball", want), BALL.sub("ball", got), flags):
            return False
        shown, found = ([map(Fraction, ball) for ball in BALL.findall(x)] for x in (want, got))
        return all(
            abs(a - b) <= r + s and s <= 10_000 * r
            for (a, r), (b, s) in zip(shown, found, strict=True)
        )


def test_docstrings():
    tried = 0
    for name in ["", *(f".{module.name}" for module in pkgutil.iter_modules(certsinc.__path__))]:
        module = importlib.import_module(f"certsinc{name}")
        outcome = doctest.testmod(module, extraglobs={"certsinc": certsinc}, optionflags=FLAGS)
        assert outcome.failed == 0
        tried += outcome.attempted
    assert tried > 20


@pytest.mark.special
@pytest.mark.filterwarnings("ignore::certsinc.PrecisionWarning")
@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda page: page.name
)
def test_pages(page, tmp_path, monkeypatch):
    """The blocks of a page share their names. A `pycon` block must print what it shows."""
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, text in BLOCK.findall(page.read_text("utf-8")):
        if kind == "python":
            exec(compile(text, page.name, "exec"), names)
            continue
        test = doctest.DocTestParser().get_doctest(text, names, page.name, page.name, 0)
        outcome = doctest.DocTestRunner(Checker(), optionflags=FLAGS).run(test, clear_globs=False)
        assert outcome.failed == 0
        names = test.globs
