"""A model as JSON, for chart files and monitor states."""

from typing import Any

from btbe.errors import BtbeError, quoted
from btbe.families.family import Family, builtin_families, family_from_spec, load_family
from btbe.families.model import Model


def model_record(model: Model) -> dict[str, Any]:
    """A user's family travels as its spec, which is data."""
    family = model.family
    built_in = family.name in builtin_families() and family == load_family(family.name)
    return {
        "family": {"name": family.name} | ({} if built_in else {"spec": family.spec}),
        "parameters": dict(model.parameters),
    }


def model_from(record: dict[str, Any]) -> Model:
    for key in ("family", "parameters"):
        if not isinstance(record.get(key), dict):
            raise BtbeError(f"the file is damaged: {key} is missing or of the wrong type.")
    return _family(record["family"])(**record["parameters"])


def _family(entry: dict[str, Any]) -> Family:
    """A name is looked up among the built-ins alone, so nothing in a file can point at code."""
    if isinstance(entry.get("spec"), str):
        return family_from_spec(entry["spec"])
    if entry.get("name") not in builtin_families():
        raise BtbeError(f"its family {quoted(entry.get('name'))} is not built in, and the file holds no spec for it.")
    return load_family(entry["name"])
