"""Formulas as text, and a spec as the TOML that modules and chart files carry."""

import json
from collections.abc import Mapping
from fractions import Fraction

import sympy as sp

from btbe_derive.specs.functions import Argument


def as_toml(
    heading: Mapping[str, str | bool],
    formulas: Mapping[tuple[str, ...], str],
    parameters: Mapping[str, tuple[str, float]],
) -> str:
    """Each formula is under the keys that lead to it. Each parameter has its range and example."""
    tables: dict[str, list[str]] = {"": [f"{key} = {_string(text)}" for key, text in heading.items() if text]}
    for (table, *keys), text in sorted(formulas.items(), key=lambda entry: entry[0][0] == "where"):
        match keys:
            case []:
                tables[""].append(f"{table} = {_string(text)}")
            case [key]:
                tables.setdefault(table, []).append(f"{_key(key)} = {_string(text)}")
            case [key, kind]:
                tables.setdefault(table, []).append(f"{key} = {{ {kind} = {_string(text)} }}")
    tables["parameters"] = [f'{_key(k)} = {{ range = "{r}", example = {e!r} }}' for k, (r, e) in parameters.items()]
    return "\n".join("\n".join([f"\n[{table}]", *lines] if table else lines) for table, lines in tables.items()) + "\n"


def as_text(expr: sp.Basic) -> str:
    """An expression in the notation that `parse_formula` reads."""
    return str(_Writer().doprint(expr))


class _Writer(sp.StrPrinter):  # type: ignore[misc]
    def _print_Float(self, expr: sp.Float) -> str:
        return f"({Fraction(repr(float(expr)))})"

    def _print_expint(self, expr: sp.Expr) -> str:
        order, z = (self._print(part) for part in expr.args)
        return f"E1({z})" if order == "1" else f"(({z})^({order} - 1)*uppergamma(1 - ({order}), {z}))"

    def _print_polygamma(self, expr: sp.Expr) -> str:
        return f"digamma({self._print(expr.args[1])})" if expr.args[0] == 0 else str(self._print_Function(expr))

    def _print_inverse(self, expr: sp.Expr) -> str:
        body, value = expr.args
        return f"inverse({next(iter(body.atoms(Argument))).name}, {self._print(value)})"

    def _print_betainc_regularized(self, expr: sp.Expr) -> str:
        a, b, start, end = (self._print(part) for part in expr.args)
        return f"(betainc({a}, {b}, {end})" + (")" if start == "0" else f" - betainc({a}, {b}, {start}))")

    def _print_Exp1(self, expr: sp.Expr) -> str:
        return "exp(1)"

    def _print_Pi(self, expr: sp.Expr) -> str:
        return "(4*atan(1))" if self.shadows_pi else "pi"

    def _print_Relational(self, expr: sp.Rel) -> str:
        return f"{self._print(expr.lhs)} {expr.rel_op} {self._print(expr.rhs)}"

    def _print_Not(self, expr: sp.Not) -> str:
        return f"(not ({self._print(expr.args[0])}))"

    def doprint(self, expr: sp.Basic) -> str:
        self.shadows_pi = any(symbol.name == "pi" for symbol in expr.free_symbols)
        return str(super().doprint(expr))


def _key(name: str) -> str:
    return name if name.isascii() and "(" not in name else _string(name)


def _string(text: str | bool) -> str:
    """JSON's escapes are all TOML's too; TOML alone wants DEL escaped."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
