"""The tables beside the checkout, and their formulas as each peer takes them."""

import ast
import csv
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mpmath
import numpy
import scipy.special

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


@dataclass(frozen=True)
class Row:
    """An integral, or with `start` equal to "inverse" an inverse transform at the time `stop`."""

    formula: str
    start: str
    stop: str
    value: str
    kind: str = ""

    @property
    def is_plain(self) -> bool:
        return "special" not in self.kind and "oscillatory" not in self.kind


def table(name: str) -> list[dict[str, str]]:
    path = DATA / name
    if not path.exists():
        sys.exit(f"{path} is missing; the comparison reads the peers' cases from there")
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def integrals() -> list[Row]:
    rows = table("integrals.tsv")
    return [Row(r["expression"], r["a"], r["b"], r["value"], r["kind"]) for r in rows]


def inverses() -> list[Row]:
    rows = [r for r in table("inverses.tsv") if r["must"] == "enclose" and float(r["value"])]
    return [Row(r["transform"], "inverse", r["t"], r["value"]) for r in rows]


def tree(formula: str) -> tuple[ast.expr, str]:
    """The formula's tree, and the text that its positions refer to."""
    text = formula.replace("^", "**")
    return ast.parse(text, mode="eval").body, text


def is_constant(node: ast.AST) -> bool:
    return not any(isinstance(part, ast.Name) and part.id in ("t", "s") for part in ast.walk(node))


def function(formula: str, names: dict[str, Any], number: Callable[[str], Any]) -> Any:
    """The formula as a Python function, with each constant part computed once."""
    body, text = tree(formula)
    scope = dict(names)

    def stored(value: object) -> ast.expr:
        scope[name := f"c{len(scope)}"] = value
        return ast.Name(name, ast.Load())

    class Fold(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> ast.AST:
            if isinstance(node, ast.Constant):
                digits = ast.get_source_segment(text, node) or ""
                return stored(number(digits))
            node = self.generic_visit(node)
            if isinstance(node, ast.BinOp | ast.UnaryOp | ast.Call) and is_constant(node):
                return stored(eval(ast.unparse(node), scope))
            return node

    return eval(f"lambda t: {ast.unparse(Fold().visit(body))}", scope)


def for_mpmath(formula: str) -> Any:
    """At the precision that is set now."""
    names = dict(vars(mpmath)) | {"abs": abs, "min": min, "max": max}
    return function(in_t(formula), names, mpmath.mpf)


def for_scipy(formula: str) -> Any:
    special = scipy.special
    names = dict(vars(numpy)) | {
        "abs": abs,
        "min": min,
        "max": max,
        "inf": math.inf,
        "erf": special.erf,
        "gamma": special.gamma,
        "besselj": special.jv,
        "besseli": special.iv,
        "airyai": lambda x: special.airy(x)[0],
        "lambertw": lambda x: special.lambertw(x).real,
    }
    return function(in_t(formula), names, numpy.float64)


def in_t(formula: str) -> str:
    """The formula with t in place of a variable s."""
    body, text = tree(formula)
    for node in ast.walk(body):
        if isinstance(node, ast.Name) and node.id == "s":
            text = f"{text[: node.col_offset]}t{text[node.col_offset + 1 :]}"
    return text
