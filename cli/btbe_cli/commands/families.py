"""btbe families"""

import textwrap
from typing import Any

from btbe.families import modules
from btbe_cli.options import Json
from btbe_cli.output import print_json, say


def families(json: Json = False) -> None:
    """List the built-in families and waits, their parameters, and when to use each.

    Example: btbe families --json
    """
    pairs, waits = (
        [_entry(modules.builtin(package, name)) for name in modules.builtin_names(package)]
        for package in (modules.PAIRS, modules.WAITS)
    )
    if json:
        print_json({"families": pairs, "waits": waits})
        return
    for entry in pairs:
        say(_paragraph(entry))
    say("Waits are families of one time. With --stage, one is fitted to each transition.\n")
    for entry in waits:
        say(_paragraph(entry))


def _entry(family: modules.Generated) -> dict[str, Any]:
    return {
        "name": family.name,
        "parameters": {name: str(interval) for name, (interval, _) in family.parameters.items()},
        "example": {name: example for name, (_, example) in family.parameters.items()},
        "description": family.description,
        "reference": family.reference,
    }


def _paragraph(entry: dict[str, Any]) -> str:
    ranges = ", ".join(f"{name} in {text}" for name, text in entry["parameters"].items())
    lines = filter(None, (entry["description"], ranges, entry["reference"]))
    filled = (textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="    ") for line in lines)
    return "\n".join([entry["name"], *filled, ""])
