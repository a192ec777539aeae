"""Checks on the numbers that callers pass in."""

import math
import numbers
from collections.abc import Collection
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError, quoted

Flags = NDArray[np.bool_]
_Choice = TypeVar("_Choice")
_NEVER = (
    " If the other event ended the vector, name it with terminal=. If it had not come when watching ended, give that "
    "time and mark it as censored."
)


def as_number(value: object, name: str) -> float:
    try:
        if isinstance(value, bool | np.bool_ | np.timedelta64 | np.datetime64 | str | bytes) or np.ndim(value):  # type: ignore[arg-type]
            raise TypeError
        number = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        raise BtbeError(f"{name} must be one number, not {quoted(value)}.") from None
    if not math.isfinite(number):
        raise BtbeError(f"{name} must be a finite number, not {number}.")
    return number


def as_count(value: object, name: str, least: int = 0) -> int:
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise BtbeError(f"{name} must be a whole number of at least {least}, not {quoted(value)}.")
    return int(value)


def as_choice(value: object, choices: Collection[_Choice], name: str) -> _Choice:
    for choice in choices:
        if isinstance(value, str | numbers.Real) and not isinstance(value, bool) and value in (choice, str(choice)):
            return choice
    raise BtbeError(f"{name} must be one of {', '.join(map(repr, choices))}, not {quoted(value)}.")


def as_rng(rng: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise BtbeError(f"A seed must be a whole number from 0, or a NumPy Generator, not {quoted(rng)}.") from None


def as_floats(values: ArrayLike, name: str) -> Array:
    """An array of doubles. Dates, durations and masked values, which NumPy would convert in silence, are refused."""
    try:
        array = np.ma.filled(values.astype(float), np.nan) if np.ma.isMaskedArray(values) else np.asarray(values)
    except ValueError:
        raise BtbeError(f"{name} is not an array of numbers: its rows differ in length.") from None
    boxed = array.dtype.kind == "O" and any(isinstance(value, np.timedelta64 | np.datetime64) for value in array.flat)
    if array.dtype.kind in "mM" or boxed:
        raise BtbeError(f"{name} holds dates or durations. Divide durations by a unit, such as one day.")
    if array.dtype.kind in "fiu":
        return array.astype(np.float64, copy=False)
    result = np.empty(array.shape)
    for row, value in enumerate(array.astype(object).flat):
        try:
            result.flat[row] = float(None if isinstance(value, bool) else value)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            raise BtbeError(f"{_place(name, array, row)} is {quoted(value)}, which is not a number.") from None
    return result


def as_times(values: ArrayLike, name: str, allow_infinite: bool = False) -> Array:
    times = as_floats(values, name)
    if times.size and not (times.min() >= 0 and (allow_infinite or times.max() < np.inf)):
        row = int(np.argmin((times >= 0) & (allow_infinite | (times < np.inf))))
        value = times.flat[row]
        cause = "missing (NaN)" if np.isnan(value) else f"negative ({value:g})" if value < 0 else "infinite"
        hint = _NEVER if value == np.inf and name != "t" else ""
        raise BtbeError(f"{_place(name, times, row)} is {cause}. A time must be a finite number, 0 or more.{hint}")
    return times


def as_pair(x1: ArrayLike, x2: ArrayLike, allow_infinite: bool = False) -> tuple[Array, Array]:
    a, b = as_times(x1, "x1", allow_infinite), as_times(x2, "x2", allow_infinite)
    try:
        a, b = np.broadcast_arrays(a, b)
    except ValueError:
        raise BtbeError(f"x1 and x2 do not pair up: their shapes are {a.shape} and {b.shape}.") from None
    return a, b


def _place(name: str, array: NDArray[Any], row: int) -> str:
    return f"{name} in row {row + 1}" if array.ndim else name
