"""Specs as TOML, from a user's file or from a module."""

from os import PathLike
from pathlib import Path

from btbe.errors import BtbeError, quoted
from btbe.families.modules import MAX_SPEC_BYTES
from btbe.files import check_keys, parse_toml, read_text
from btbe_derive.specs.spec import FORMS, Parameter, Spec


def load_spec(path: str | PathLike[str]) -> Spec:
    """The spec in a TOML file. The file is data: nothing in it is ever run."""
    text = read_text(Path(path), MAX_SPEC_BYTES, "spec")
    try:
        return parse_spec(text)
    except BtbeError as error:
        raise BtbeError(f"{quoted(Path(path), 200)}: {error}") from None


def parse_spec(text: str) -> Spec:
    if len(text) > MAX_SPEC_BYTES:
        raise BtbeError(f"a spec may have at most {MAX_SPEC_BYTES:,} characters.")
    table = parse_toml(text)
    check_keys(
        table,
        "",
        required=("name",),
        optional=(*FORMS, "parameters", "where", "description", "reference", "cure"),
    )
    for key in ("parameters", "where"):
        if not isinstance(table.get(key, {}), dict):
            raise BtbeError(f"{key} must be a table: put its entries under [{key}].")
    parameters = {key: _parameter(key, entry) for key, entry in table.pop("parameters", {}).items()}
    return Spec(parameters=parameters, **table)


def _parameter(key: str, entry: object) -> Parameter:
    name = f"parameters.{quoted(key)[1:-1]}"
    if not isinstance(entry, dict):
        raise BtbeError(f'{name} must look like {{ range = "(0, inf)", example = 1 }}.')
    check_keys(entry, f"parameters.{key}.", required=("range",), optional=("example",))
    try:
        return Parameter(**entry)
    except BtbeError as error:
        raise BtbeError(f"{name}: {error}") from None
