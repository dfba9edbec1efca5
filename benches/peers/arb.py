"""Arb as a peer: a C program with one compiled integrand for each row."""

import ast
import itertools
import os
import subprocess
from collections.abc import Sequence
from pathlib import Path

from rows import Row, is_constant, tree

# Each call ends with its precision. `order` is not 0 where the result must be analytic.
CALLS = {
    "log": "acb_log_analytic({r}, {0}, order != 0, prec)",
    "sqrt": "acb_sqrt_analytic({r}, {0}, order != 0, prec)",
    "abs": "acb_real_abs({r}, {0}, order != 0, prec)",
    "floor": "acb_real_floor({r}, {0}, order != 0, prec)",
    "min": "acb_real_min({r}, {0}, {1}, order != 0, prec)",
    "max": "acb_real_max({r}, {0}, {1}, order != 0, prec)",
    "atan": "if (order && meets_cut({0}, 1)) acb_indeterminate({r}); else acb_atan({r}, {0}, prec)",
    "atanh": "if (order && meets_cut({0}, 0)) acb_indeterminate({r}); "
    "else acb_atanh({r}, {0}, prec)",
    "erf": "acb_hypgeom_erf({r}, {0}, prec)",
    "airyai": "acb_hypgeom_airy({r}, NULL, NULL, NULL, {0}, prec)",
    "lambertw": "lambert({r}, {0}, order, prec)",
}
OPERATORS = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "div"}


class Code:
    """The statements of one formula. Those of its constant parts run once."""

    def __init__(self) -> None:
        self.once: list[str] = []
        self.each: list[str] = []
        self.places = itertools.count()

    def add(self, formula: str) -> str:
        body, text = tree(formula)
        return self.place(body, text)

    def place(self, node: ast.expr, text: str) -> str:
        if isinstance(node, ast.Name) and node.id == "t":
            return "t"
        result = f"r + {next(self.places)}"
        statement = self.statement(node, text, result)
        (self.once if is_constant(node) else self.each).append(f"{statement};")
        return result

    def statement(self, node: ast.expr, text: str, r: str) -> str:
        match node:
            case ast.Constant():
                digits = ast.get_source_segment(text, node)
                return f'acb_zero({r}); arb_set_str(acb_realref({r}), "{digits}", prec)'
            case ast.Name(id="pi"):
                return f"acb_const_pi({r}, prec)"
            case ast.UnaryOp(operand=a):
                return f"acb_neg({r}, {self.place(a, text)})"
            case ast.BinOp(left=a, op=ast.Pow(), right=ast.Constant(value=int(n))):
                return f"acb_pow_ui({r}, {self.place(a, text)}, {n}, prec)"
            case ast.BinOp(left=a, op=op, right=b):
                x, y = self.place(a, text), self.place(b, text)
                if isinstance(op, ast.Pow):
                    return f"acb_pow_analytic({r}, {x}, {y}, order != 0, prec)"
                return f"acb_{OPERATORS[type(op)]}({r}, {x}, {y}, prec)"
            case ast.Call(func=ast.Name(id=name), args=arguments):
                template = CALLS.get(name, f"acb_{name}({{r}}, {{0}}, prec)")
                return template.format(*(self.place(a, text) for a in arguments), r=r)
        raise ValueError(f"no rule for {ast.unparse(node)}")


def source(rows: Sequence[Row]) -> str:
    parts = [(Path(__file__).parent / "arb.h").read_text(encoding="utf-8")]
    for i, row in enumerate(rows):
        code = Code()
        result, start, stop = (code.add(text) for text in (row.formula, row.start, row.stop))
        parts.append(
            f"static int f{i}(acb_ptr out, const acb_t t, void *p, slong order, slong prec) {{"
            f"{''.join(code.each)} acb_set(out, {result}); return 0; }}\n"
            f"static void run{i}(slong prec) {{ slong order = 0; {''.join(code.once)}"
            f'integrate(f{i}, {start}, {stop}, "{row.value}", prec); }}'
        )
    runs = ", ".join(f"run{i}" for i in range(len(rows)))
    parts.append(f"void (*const RUNS[])(slong) = {{{runs}}};")
    return "\n".join(parts)


def build(rows: Sequence[Row], folder: Path) -> Path:
    """The program. `with-flint.sh` has told pkg-config where FLINT is."""
    program, text = folder / "arb", folder / "arb.c"
    text.write_text(source(rows), encoding="utf-8")
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "flint"], text=True)
    compiler = os.environ.get("CC", "cc")
    subprocess.run([compiler, "-O2", text, "-o", program, *flags.split(), "-lm"], check=True)
    return program
