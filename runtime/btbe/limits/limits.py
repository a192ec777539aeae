"""A chart's limits for one alpha, where times are recorded exactly.

In come a model's laws, alpha and the sides to watch. Out come Theorem 1's limits for each case's first event, and
Theorem 2's for the second given the first, which are tabulated.
"""

import functools
import math
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, UNTIED, Case
from btbe.errors import BtbeError
from btbe.inputs import Flags, as_times
from btbe.laws.laws import Laws
from btbe.numerics.interpolation import Table
from btbe.numerics.quadrature import LEAST_LOG
from btbe.observing.pairs import case_of
from btbe.observing.stays import START, Stays

SIDES = ("upper", "lower", "two")
_UNWATCHED = (0.0, math.inf)


def tails_of(alpha: float, sides: str) -> tuple[float, float]:
    """The shares of alpha on the early side and on the late."""
    return {"upper": (0.0, alpha), "lower": (alpha, 0.0), "two": (alpha / 2, alpha / 2)}[sides]


class Limits:
    """The limits of the first and second event. Side 0 is the lower limit and side 1 the upper."""

    def __init__(self, laws: Laws, alpha: float, sides: str) -> None:
        self.laws = laws
        self.tails = tails_of(alpha, sides)
        # For each watched side, the log of the probability above its limit.
        self.log_p = {
            side: math.log(tail) if side else math.log1p(-tail) for side, tail in enumerate(self.tails) if tail
        }
        self.has_floor = 0 not in self.log_p and laws.formulas.breaks.exist  # a lower limit where the support starts
        self._first: dict[Case | None, tuple[float, float]] = {}
        self._tables: dict[int, dict[int, Table]] = {}

    @property
    def cases(self) -> tuple[Case, ...]:
        """The cases that can be recorded."""
        return self.laws.cases

    def share(self, case: Case) -> float:
        """The probability that a vector is recorded as of this case."""
        return self.laws.share(case)

    def of(self, stays: Stays) -> tuple[Array, Array]:
        """Each stay's limits: Theorem 1's for its ending if it is from the start, and otherwise Theorem 2's."""
        first, codes = np.zeros((2, len(CASE_NAMES))), case_of(stays)
        for code, case in enumerate(CASE_NAMES):
            if (codes == code).any():
                first[:, code] = self.first(case) if case else (0, self.overdue_first)
        lcl, ucl = first.take(codes.astype(np.intp), axis=1, mode="clip")
        for untied in UNTIED:
            if (rows := np.flatnonzero(stays.state == untied)).size:
                lcl[rows], ucl[rows] = self.second(stays.began[rows], untied)
        return lcl, ucl

    def deadline(self, state: int, had: int, began: float, before: float) -> float:
        return self.overdue_first if state == START else self.upper_at(began, state)

    def upper_at(self, t: float, case: int) -> float:
        """The upper limit of `second_at`, for half the work."""
        table = self._tables_for(case).get(1)
        return max(table.at(t), t) if table else math.inf

    def first(self, case: Case) -> tuple[float, float]:
        key = None if self.laws.has_pooled_law(case) else case
        if key not in self._first:
            limits = self.laws.first(key).limit(np.array([*self.log_p.values()])).tolist()
            if min(limits) < 1e-300:
                raise BtbeError("A first limit is below the smallest double: the hazard at 0 is too steep.")
            found = dict(zip(self.log_p, limits, strict=True))
            # An event that cannot yet happen is a signal, even if the early side is not watched.
            cases = self.laws.cases if key is None else (key,)
            earliest = min(map(self.laws.earliest, cases)) if self.laws.break_times.size else 0.0
            self._first[key] = found.get(0, earliest), found.get(1, self.laws.latest)
        return self._first[key]

    @functools.cached_property
    def overdue_first(self) -> float:
        """The time after which a first event signals whichever case it turns out to be, if one is sure to come."""
        return math.inf if self.laws.no_event else max(self.first(case)[1] for case in self.cases)

    def second(self, t: Array, case: int) -> tuple[Array, Array]:
        """The lower and upper limits of the second event, after each of a contiguous column of first events.

        With no law for this case, nothing is watched.
        """
        tables = self._tables_for(case)
        lcl, ucl = (_not_before(tables[side](t), t) if side in tables else _unwatched(side, t.size) for side in (0, 1))
        if self.has_floor and tables:
            lcl = self.earliest_second(t, case)
        if (end := self.ceiling(case)) < math.inf:
            ucl = np.maximum(t, end)
        return lcl, ucl

    def ceiling(self, case: int) -> float:
        """Where the second event's support ends, if the late side is not watched. An event after it still signals."""
        return math.inf if self.tails[1] else self.laws.latest_second(case)

    @property
    def has_late_limits(self) -> bool:
        return bool(self.tails[1]) or min(self.laws.latest, *map(self.ceiling, UNTIED)) < math.inf

    def earliest_second(self, t: Array, case: int) -> Array:
        earliest = self.laws.earliest_second(case, t)
        return np.where(earliest > t, earliest, 0)

    def second_at(self, t: float, case: int) -> tuple[float, float]:
        """`second` for one event, with the same bits."""
        tables = self._tables_for(case)
        lcl, ucl = (max(tables[side].at(t), t) if side in tables else _UNWATCHED[side] for side in (0, 1))
        if self.has_floor and tables:
            lcl = float(self.earliest_second(np.array([t]), case)[0])
        return lcl, ucl if self.tails[1] else max(t, self.ceiling(case))

    def _tables_for(self, case: int) -> dict[int, Table]:
        if case not in self._tables:
            watched = self.log_p if self.laws.has_second(case) else {}
            self._tables[case] = {
                side: Table(functools.partial(self._exact, case, log_p)) for side, log_p in watched.items()
            }
        return self._tables[case]

    def _exact(self, case: int, log_p: float, t: Array) -> Array:
        law, t = self.laws.second(case), as_times(t, "t")
        if self.laws.break_times.size and (never := self._is_impossible(case, t)).any():
            limits = np.where(log_p == self.log_p.get(1), np.maximum(t, self.laws.latest_second(case)), t)
            limits[~never] = law.limit(t[~never], log_p, confirm=True)
            return limits
        # A gap may grow without bound as t falls to 0, or shrink to nothing. No search finds its limits there.
        if (t == 0).any() and (
            (endless := law.formula.rough(0, 1e300) > log_p) or law.formula.rough(0, 1e-300) == -np.inf
        ):
            limits = np.full(t.shape, np.inf if endless else 0.0)
            limits[t > 0] = law.limit(t[t > 0], log_p, confirm=True)
            return limits
        return law.limit(t, log_p, confirm=True)

    def _is_impossible(self, case: Any, t: Array) -> Flags:
        """Which first events the model rules out.

        After such a first event, which has itself signalled, the model says nothing of the second.
        """
        no_density = ~(self.laws.first_density(case).rough(t) > LEAST_LOG)
        return np.asarray((no_density & (t <= self.laws.break_times[-1])) | (t >= self.laws.latest))


def _not_before(limits: Array, t: Array) -> Array:
    return np.maximum(limits, t, out=limits)


def _unwatched(side: int, count: int) -> Array:
    return np.full(count, np.inf) if side else np.zeros(count)
