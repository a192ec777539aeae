"""The text of docs/families.md."""

import importlib
import tomllib
from typing import Any

import btbe
from btbe_derive import BUILTIN_SPECS

_INTRODUCTION = """\
<!-- Written by `make generate`. Do not edit. -->
# Built-in families

Each is derived from the survival function or the transitions below, and from nothing else. What has no closed
form is computed numerically, to the same nine digits. `btbe derive NAME --show` prints every formula, and
[adding a family](adding-a-family.md) shows how to write your own.
"""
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
    return "\n".join([_INTRODUCTION, *table, "", footnote, *map(_section, families)])


def _row(family: btbe.Family) -> str:
    module = importlib.import_module(f"btbe_generated.{family.name}")
    methods = ("closed" if hasattr(module, function) else "numeric" for function in _COLUMNS.values())
    return f"| [{family.name}](#{family.name}) | {'yes' if 'tie' in module.CASES else 'no'} | {' | '.join(methods)} |"


def _formulas(spec: dict[str, Any]) -> list[str]:
    if "transitions" in spec:
        return [
            f"{name}: {kind} = {text}" for name, entry in spec["transitions"].items() for kind, text in entry.items()
        ]
    if isinstance(spec["survival"], dict):
        return [f"{side}: S = {text}" for side, text in spec["survival"].items()]
    return [f"S = {spec['survival']}"]


def _section(family: btbe.Family) -> str:
    spec = tomllib.loads(family.spec)
    lines = [*_formulas(spec), *(f"{name} = {text}" for name, text in spec.get("where", {}).items())]
    formulas = "\n".join(lines).replace("**", "^")
    ranges = ", ".join(f"`{name}` in {interval}" for name, interval in family.parameters.items())
    source = f" {family.reference}." if family.reference else ""
    return f"## {family.name}\n\n{family.description}{source}\n\n```text\n{formulas}\n```\n\n{ranges}.\n"
