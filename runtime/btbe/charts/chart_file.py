"""The chart file: a design as JSON."""

import json
from pathlib import Path
from typing import Any

from btbe.charts.design import Design, FitRecord
from btbe.errors import BtbeError, quoted
from btbe.files import read_text, write_atomically
from btbe.inputs import as_choice, as_number
from btbe.judges.kinds import stored_judge
from btbe.observing.observation import as_observation

FORMAT = "btbe chart"
VERSION = 4
_MAX_BYTES = 5_000_000


def write_design(design: Design[Any], path: Path) -> None:
    record = {
        "format": FORMAT,
        "version": VERSION,
        **design.judge.stored(),
        "ats0": design.ats0,
        "clock": design.clock,
        "fit": design.fit and design.fit.entries,
        "reading": design.reading,
    }
    write_atomically(path, json.dumps(record, indent=2, allow_nan=False) + "\n")


def read_design(path: Path) -> Design[Any]:
    text = read_text(path, _MAX_BYTES, "chart file")
    try:
        return _checked(_design(_record(text)))
    except BtbeError as error:
        raise BtbeError(f"{quoted(path, 200)}: {error}") from None


def _record(text: str) -> dict[str, Any]:
    try:
        record = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise BtbeError(f"this is not a chart file, since it is not JSON ({quoted(error)}).") from None
    if not isinstance(record, dict) or record.get("format") != FORMAT or type(record.get("version")) is not int:
        raise BtbeError("this is not a btbe chart file. Write one with `btbe fit --out` or Chart.save.")
    if record["version"] > VERSION:
        raise BtbeError(
            f"the chart file has format version {record['version']}, and this btbe reads up to {VERSION}. Upgrade btbe."
        )
    return record if record["version"] > 1 else _from_version_1(record)


def _from_version_1(record: dict[str, Any]) -> dict[str, Any]:
    """It held only the paper's chart, which judged every time as exact, even if its fit had a resolution."""
    return record | {"kind": "chart"} | as_observation().stored()


def _design(record: dict[str, Any]) -> Design[Any]:
    judge = stored_judge(record)
    return Design(
        judge,
        None if record.get("ats0") is None else as_number(record["ats0"], "ats0"),
        as_choice(record["clock"], judge.clocks, "clock"),
        FitRecord(record["fit"]) if isinstance(record.get("fit"), dict) else None,
        _reading(record.get("reading") or {}),
    )


def _reading(options: object) -> dict[str, str]:
    if not isinstance(options, dict) or not all(isinstance(value, str) for value in options.values()):
        raise BtbeError("the chart file is damaged: reading must map names of options to text.")
    return options


def _checked(design: Design[Any]) -> Design[Any]:
    """Refuse a Chart whose alpha no longer gives its ats0. One with a guarantee was never meant to."""
    if design.ats0 is not None and design.ats0 <= 0:
        raise BtbeError("the chart file is damaged: ats0 must be positive.")
    exact = design.ats0 is not None and not (design.fit and design.fit.guaranteed)
    if exact and (reason := design.judge.contradiction(design.ats0, design.clock)):
        raise BtbeError(f"{reason}: design the chart again, or set ats0 to null.")
    return design
