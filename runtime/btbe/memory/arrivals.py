"""Vectors as a stream of events, and the times at which those events are scored."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED
from btbe.charts.events import TIE, Codes, cases_of
from btbe.inputs import Flags
from btbe.laws.laws import Laws
from btbe.laws.survival import Survival
from btbe.numerics.quadrature import EDGE

ZERO_QUANTILE = 0.01
_FARTHEST_HAZARD = 1e9
_BLOCK = 2**13


class Arrivals(NamedTuple):
    """One entry for each event."""

    vector: NDArray[np.intp]  # from 1
    case: Codes
    order: Codes
    t: Array  # the vector's first time
    value: Array
    observed: Flags

    def select(self, rows: Any) -> "Arrivals":
        return Arrivals._make(column[rows] for column in self)

    def blocks(self) -> Iterator["Arrivals"]:
        """So that the work on a long stream needs little memory."""
        return (self.select(slice(start, start + _BLOCK)) for start in range(0, len(self.t), _BLOCK))


def arrivals_of(x1: Array, x2: Array, observed1: Flags, observed2: Flags) -> Arrivals:
    case, observed = cases_of(x1, x2, observed1, observed2)
    vector, second = np.nonzero(np.column_stack([np.ones(case.size, bool), case < TIE]))
    t = np.minimum(x1, x2)[vector]
    value = np.where(second, np.maximum(x1, x2)[vector], t)
    return Arrivals(vector + 1, case[vector], (second + 1).astype(np.int8), t, value, observed[vector, second])


def case_codes(x1: Array, x2: Array) -> Codes:
    seen = np.ones(x1.size, bool)
    return cases_of(x1, x2, seen, seen)[0]


class FiniteTimes:
    """Moves the times at which a density can be 0 or infinite to ones that say the same in finite numbers.

    A zero is a small time that was rounded down, and is read as a low quantile. A time whose chance is below
    exp(-1e9) is read as the time with about that chance.
    """

    def __init__(self, laws: Laws) -> None:
        self._small = float(laws.first(None).limit(np.log1p([-ZERO_QUANTILE]))[0])
        self._far_first = _far(laws.pooled)
        self._far_second = np.array([max(_far(laws.margin(3 - first)), 2 * self._far_first) for first in UNTIED])

    def first(self, t: Array, observed: Flags | bool = True) -> Array:
        return np.where((t == 0) & observed, self._small, np.minimum(t, self._far_first))

    def both(self, case: Codes, t: Array, y: Array) -> tuple[Array, Array]:
        """For second events. A first event that was moved up from zero stays before its second."""
        t = np.where((t == 0) & (y > 0), np.minimum(self._small, y / 2), self.first(t))
        return t, np.clip(y, t, self._far_second[case % 2])


def _far(law: Survival) -> float:
    landmarks = law.landmarks
    times = np.exp(np.minimum(landmarks[-1] + (landmarks[-1] - landmarks[-2]) * (1.05 ** np.arange(400) - 1), EDGE))
    beyond = law.formula.rough(0, times) < -_FARTHEST_HAZARD
    return float(times[np.argmax(beyond) if beyond.any() else -1])
