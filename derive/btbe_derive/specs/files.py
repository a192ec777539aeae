"""Specs as TOML, from a user's file or from a module."""

import tomllib
from collections.abc import Collection, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from btbe.errors import BtbeError, nearest, quoted
from btbe.families.modules import MAX_SPEC_BYTES
from btbe.files import read_text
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


def parse_toml(text: str) -> dict[str, Any]:
    if any(line.split("=")[0].count(".") > 100 for line in text.splitlines() if "=" in line or "[" in line):
        raise BtbeError("a key is nested too deeply.")  # tomllib takes quadratic time over a dotted key
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise BtbeError("the file is nested too deeply.") from None
    except ValueError as error:
        raise BtbeError(f"this is not valid TOML: {quoted(error, 200)}.") from None


def check_keys(table: Mapping[str, Any], prefix: str, required: Collection[str], optional: Collection[str]) -> None:
    known = [*required, *optional]
    for key in table:
        if key not in known:
            hint = nearest(key, known) or f" The keys are {', '.join(known)}."
            raise BtbeError(f"unknown key {quoted(prefix + key)}.{hint}")
    for key in required:
        if key not in table:
            raise BtbeError(f"the key {quoted(prefix + key)} is missing.")


def _parameter(key: str, entry: object) -> Parameter:
    name = f"parameters.{quoted(key)[1:-1]}"
    if not isinstance(entry, dict):
        raise BtbeError(f'{name} must look like {{ range = "(0, inf)", example = 1 }}.')
    check_keys(entry, f"parameters.{key}.", required=("range",), optional=("example",))
    try:
        return Parameter(**entry)
    except BtbeError as error:
        raise BtbeError(f"{name}: {error}") from None
