"""Waits, the families of one time: loaded by name or from a file, and read back from what a chart file holds."""

from os import PathLike
from pathlib import Path
from typing import Any

from btbe.errors import BtbeError, nearest, quoted
from btbe.families import modules
from btbe.families.definition import WaitFamily, wait_of
from btbe.families.flexible import FROM_DATA, Knots, flexible_wait

__all__ = ["WaitFamily", "builtin_waits", "is_wait", "load_wait", "wait_from", "wait_of"]


def builtin_waits() -> list[str]:
    """The names that `load_wait` knows."""
    return modules.builtin_names(modules.WAITS)


def load_wait(wait: str | PathLike[str]) -> WaitFamily:
    """A built-in by name, a generated module by its path, or a TOML spec, which is derived once and cached.

    A module is Python and is run, so load only one that you trust. A spec is data.
    """
    if not isinstance(wait, str | PathLike):
        raise BtbeError(f"A wait is a built-in's name or a file's path, not a {type(wait).__name__}.")
    name, known = wait.lower() if isinstance(wait, str) else None, builtin_waits()
    if name in known:
        return wait_of(modules.builtin(modules.WAITS, name))
    if name in FROM_DATA:
        raise BtbeError(f"The wait {name} takes its shape from data. Fit it, and use the fit's model or chart.")
    if name in modules.builtin_names(modules.PAIRS):
        return wait_of(modules.builtin(modules.PAIRS, name))  # which says what is wrong
    if not modules.names_a_file(Path(wait)):
        raise BtbeError(
            f"Unknown wait {quoted(str(wait))}.{nearest(str(wait), known)} Give a generated .py module, a .toml spec "
            f"in x, or one of {', '.join(known)}."
        )
    return wait_of(modules.from_file(Path(wait)))


def is_wait(family: str | PathLike[str]) -> bool:
    """Whether `load_wait` takes it. A file is loaded to tell, so one that is at fault raises its own error."""
    if not isinstance(family, str | PathLike):
        return False
    if isinstance(family, str) and family.lower() in builtin_waits():
        return True
    return modules.names_a_file(Path(family)) and modules.from_file(Path(family)).is_wait


def wait_from(record: Any) -> WaitFamily:
    """The wait whose `stored` gave this."""
    if not isinstance(record, dict):
        raise BtbeError("the file is damaged: a wait is missing or of the wrong type.")
    if "knots" in record:
        return flexible_wait(Knots.read(record["knots"]))
    return wait_of(modules.from_record(record, modules.WAITS))
