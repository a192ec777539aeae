"""A model as JSON, for chart files and monitor states."""

import json
from typing import Any

from btbe.cases import as_terminal, terminal_name
from btbe.errors import BtbeError, quoted
from btbe.families.family import (
    Family,
    builtin_families,
    definition_of,
    family_ended_by,
    family_from_spec,
    flexible_family,
    load_family,
)
from btbe.families.model import Model


def model_record(model: Model) -> dict[str, Any]:
    """A user's family travels as its spec, which is data."""
    definition = definition_of(model.family)
    family: dict[str, Any] = {"name": model.family.name}
    if definition.source is not None:
        family["spec"] = model.family.spec
    if definition.layout:
        family["layout"] = json.loads(definition.layout)
    if definition.imposed:
        family["terminal"] = terminal_name(definition.imposed)
    return {"family": family, "parameters": dict(model.parameters)}


def model_from(record: dict[str, Any]) -> Model:
    for key in ("family", "parameters"):
        if not isinstance(record.get(key), dict):
            raise BtbeError(f"the file is damaged: {key} is missing or of the wrong type.")
    family = family_ended_by(_family(record["family"]), as_terminal(record["family"].get("terminal")))
    return family(**record["parameters"])


def _family(entry: dict[str, Any]) -> Family:
    """A name is looked up among the built-ins alone, so nothing in a file can point at code."""
    if isinstance(entry.get("spec"), str):
        return family_from_spec(entry["spec"])
    if "layout" in entry:
        return flexible_family(json.dumps(entry["layout"]))
    if entry.get("name") not in builtin_families():
        raise BtbeError(f"its family {quoted(entry.get('name'))} is not built in, and the file holds no spec for it.")
    return load_family(entry["name"])
