"""The text of docs/families.md."""

import importlib
import re
import tomllib
from typing import Any

import sympy as sp

import btbe
from btbe.families import modules
from btbe_derive import BUILTIN_SPECS, Spec
from btbe_derive.algebra.symbols import Ranged, t, y
from btbe_derive.showing.formulas.symbols import Name
from btbe_derive.showing.notation import as_spec_text
from btbe_derive.showing.text import wrapped
from btbe_derive.specs.parser import parse_formula
from btbe_derive.specs.waits import WAIT_SPECS

_INTRODUCTION = """\
<!-- Written by `make generate`. Do not edit. -->
# Built-in families

Each is derived from the survival function or the transitions below, and from nothing else. What has no closed
form is computed numerically, to the same nine digits. `btbe derive NAME --show` prints
[every formula](derivations.md), and [adding a family](adding-a-family.md) shows how to write your own.
"""
_WAITS = """\
## Waits

A wait is a family of one time, x. `lognormal` and `lomax` also name pairs, which `btbe derive` shows.

| wait | S | parameters | closed limit or mean | what it is |
|---|---|---|---|---|"""
_COLUMNS = {
    "first limits": "first_limit_1",
    "second limits": "second_limit_1",
    "E[TBE]": "mean_tbe",
    "Theorem 3": "ats_quiet",
}


def page() -> str:
    families = [btbe.load_family(name) for name in BUILTIN_SPECS]
    table = [f"| family | ties | {' | '.join(_COLUMNS)} |", "|---" * (2 + len(_COLUMNS)) + "|", *map(_row, families)]
    footnote = "Theorem 3 may be closed only for some shifts: `btbe derive NAME` gives the condition.\n"
    return "\n".join([_INTRODUCTION, *table, "", footnote, *map(_section, families), _waits()])


def _waits() -> str:
    rows = []
    for name, spec in WAIT_SPECS.items():
        module = modules.builtin(modules.WAITS, name).module
        ranges = ", ".join(f"`{key}` in {parameter.range}" for key, parameter in spec.parameters.items())
        closed = ", ".join(function for function in ("limit", "mean") if _is_closed(module, function)) or "neither"
        rows.append(f"| {name} | `{tomllib.loads(str(spec))['survival']}` | {ranges} | {closed} | {spec.description} |")
    return "\n".join([_WAITS, *rows, ""])


def _is_closed(module: Any, function: str) -> bool:
    return hasattr(module, function) and function not in module.NUMERIC


def _row(family: btbe.Family) -> str:
    module = importlib.import_module(f"btbe_generated.{family.name}")
    methods = ("closed" if _is_closed(module, function) else "numeric" for function in _COLUMNS.values())
    return f"| [{family.name}](#{family.name}) | {'yes' if 'tie' in module.CASES else 'no'} | {' | '.join(methods)} |"


def _formulas(table: dict[str, Any]) -> list[tuple[str, str]]:
    """Each with its left-hand side."""
    if "transitions" in table:
        return [(f"{name}: {kind}", text) for name, each in table["transitions"].items() for kind, text in each.items()]
    if isinstance(table["survival"], dict):
        return [(f"{side}: S", text) for side, text in table["survival"].items()]
    return [("S", table["survival"])]


def _written(text: str, spec: Spec) -> str:
    """As a derivation would write it, but in x1 and x2."""
    parameters = [Ranged(name, each.range.lower, each.range.upper) for name, each in spec.parameters.items()]
    names = {"x1": t, "x2": y} | {symbol.name: symbol for symbol in parameters}
    plain = {sp.Symbol(name): symbol for name, symbol in names.items()}
    names |= {name: Name(name, value.xreplace(plain)) for name, value in spec.where.items()}
    written = as_spec_text(parse_formula(text, names, spec.name), parameters)
    return re.sub(r"\b(t|y|Max)\b", lambda word: {"t": "x1", "y": "x2", "Max": "max"}[word[0]], written)


def _section(family: btbe.Family) -> str:
    table, spec = tomllib.loads(family.spec), BUILTIN_SPECS[family.name]
    sides = [*_formulas(table), *table.get("where", {}).items()]
    formulas = "\n".join(line for left, text in sides for line in wrapped(f"{left} = {_written(text, spec)}", 120))
    ranges = ", ".join(f"`{name}` in {interval}" for name, interval in family.parameters.items())
    source = f" {family.reference}." if family.reference else ""
    return f"## {family.name}\n\n{family.description}{source}\n\n```text\n{formulas}\n```\n\n{ranges}.\n"
