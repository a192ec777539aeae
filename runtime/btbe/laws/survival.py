"""The law of one time, from its log survival function.

In come that formula and, if the compiler found one, its inverse. Out come tail probabilities, limits and draws. A limit
with no closed form is searched for, and proved by the error bounds on each side of it.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import RELATIVE, TOLERANCE, Array, within
from btbe.errors import BtbeError
from btbe.inputs import Flags
from btbe.laws.evaluator import SIMULATION_TOLERANCE, BoundFormula, spot_checks
from btbe.numerics.hazards import FOREVER as FOREVER
from btbe.numerics.quadrature import EDGE, Index
from btbe.numerics.roots import crossing_time

TAIL_TOO_HEAVY = "A limit is beyond the largest double: the tail is too heavy for an alpha this small."
_LANDMARK_HAZARDS = np.log([1e-13, 1e-7, 1e-3, 0.1, 2, 12, 36])
_SURE = -60  # a log of the chance of a cure below this is the remnant of a heavy tail


class _Bracketing(NamedTuple):
    proved: Flags
    disproved: Flags


@dataclass(frozen=True)
class Survival:
    """The law of a time y >= t. Its formulas take (t, y) and (t, log_p)."""

    formula: BoundFormula
    closed_limit: BoundFormula | None = None
    cure: bool = False  # the time may be inf
    from_zero: bool = False  # y is a wait, which starts at 0, and t is only something that it may depend on

    def log_never(self, t: ArrayLike) -> Array:
        """log P[time = inf]."""
        if not self.cure:
            return np.full(np.shape(t), -np.inf)
        start = np.array(t, float, ndmin=1)
        logs = np.array(self.formula.rough(start, FOREVER))
        if (failed := np.isnan(logs)).any():
            logs[failed] = self.formula(start[failed], FOREVER)
        return np.where(logs > _SURE, np.minimum(logs, 0), -np.inf).reshape(np.shape(t))

    def log_sf(self, t: ArrayLike, y: ArrayLike, tolerance: float = TOLERANCE, floor: float = RELATIVE) -> Array:
        """log P[time > y]. By default it keeps its digits near 0 too, where it is minus the lower tail."""
        later = np.greater(y, self._origin(t)) & np.less(y, np.inf)
        if later.all():
            return self.formula(t, y, floor=floor, tolerance=tolerance)
        t, y = np.broadcast_arrays(t, y)
        result = np.where(y > self._origin(t), -np.inf, 0.0)
        if self.cure:
            result[y == np.inf] = self.log_never(t[y == np.inf])
        result[later] = self.formula(t[later], y[later], floor=floor, tolerance=tolerance)
        return result

    def limit(self, t: Array, log_p: ArrayLike, tolerance: float = TOLERANCE, confirm: bool = False) -> Array:
        """The y with log P[time > y] = log_p, for a column t. Each route takes the points that the last left.

        The compiler checks a closed form at a sample of parameters; `confirm` holds it against these too.
        """
        target = np.broadcast_to(np.asarray(log_p, float), t.shape)
        if self.cure:
            return self._if_reached(lambda law, rows: law.limit(t[rows], target[rows], tolerance), t, target)
        y, rows = np.empty(t.shape), np.arange(t.size)
        if self.closed_limit:
            y, errors = self.closed_limit.estimate(t, log_p, floor=RELATIVE, tolerance=tolerance)
            rows = rows[~within(y, errors, RELATIVE, tolerance)]
        if rows.size:
            y[rows] = self._search(t[rows], target[rows], tolerance)
            rows = rows[~self._bracketing(t[rows], y[rows], target[rows], tolerance).proved]
        if rows.size and self.closed_limit:
            y[rows] = self.closed_limit(t[rows], target[rows], floor=RELATIVE, tolerance=tolerance)
        elif rows.size:
            y[rows] = self._search(t[rows], target[rows], tolerance, near=y[rows])
        if self.closed_limit and (
            np.any(y < self._origin(t) * (1 - 1e-9))
            or (confirm and self._bracketing(t, y, target, 1e-9).disproved.any())
        ):
            raise BtbeError(
                "A closed-form limit does not solve its equation at these parameters. S is probably no distribution "
                "there: narrow the spec's ranges."
            )
        if not np.isfinite(y).all():
            raise BtbeError(TAIL_TOO_HEAVY)
        return np.asarray(np.maximum(y, self._origin(t)))

    def draw(self, t: Array, log_p: Array) -> Array:
        """`limit` for simulation: plain doubles, if a spread of the points shows them good."""
        if self.cure:
            return self._if_reached(lambda law, rows: law.draw(t[rows], log_p[rows]), t, log_p)
        y = self.closed_limit.rough(t, log_p) if self.closed_limit else self._search(t, log_p, SIMULATION_TOLERANCE)
        rows = spot_checks(t.size)
        redo = ~np.isfinite(y) | (
            not self._bracketing(t[rows], y[rows], log_p[rows], SIMULATION_TOLERANCE).proved.all()
        )
        if redo.any():
            y[redo] = self.limit(t[redo], log_p[redo], SIMULATION_TOLERANCE)
        return y

    @functools.cached_property
    def landmarks(self) -> Array:
        """Rough values of log(y), at t = 0, that span the law from one far tail to the other."""
        s, log_never = np.linspace(-EDGE, EDGE, 240), float(self.log_never(0))
        with np.errstate(all="ignore"):
            for _ in range(8):
                log_sf = self.formula.rough(0, np.exp(s))
                if log_never > -np.inf:  # among the times that do come
                    log_sf = np.log1p(-np.minimum(np.expm1(log_sf) / np.expm1(log_never), 1))
                rough = np.log(-log_sf)
                # Doubles fail in the tails. A NaN past the bulk, or with nothing after it, stands for the upper one.
                failed = np.isnan(rough)
                above = np.logical_or.accumulate(rough > -5) | np.logical_and.accumulate(failed[::-1])[::-1]
                rough[failed & above] = np.inf
                log_hazard = np.clip(np.fmax.accumulate(np.append(-700, rough))[1:], -700, 700)
                low, high = np.searchsorted(log_hazard, _LANDMARK_HAZARDS[[0, -1]])
                if high - low > 60:
                    break
                s = np.linspace(s[max(low - 1, 0) if low < len(s) else -2], s[min(max(high, 1), len(s) - 1)], len(s))
        landmarks = np.unique(np.interp(_LANDMARK_HAZARDS, log_hazard, s))
        return landmarks if len(landmarks) > 1 else landmarks + np.array([-1.0, 0.0])

    def _origin(self, t: Any) -> Any:
        return 0 * t if self.from_zero else t

    def _first_gap(self, t: Array) -> Array:
        """The distance from the origin at which a search starts."""
        return np.where(t > 0, t, 1)

    def _if_reached(self, invert: Callable[["Survival", Flags], Array], t: Array, log_p: Array) -> Array:
        """The limits of a law with a cure. One at a level below the chance of a cure is never reached, and is inf."""
        y, reached = np.full(t.shape, np.inf), self.log_never(t) < log_p
        if reached.any():
            y[reached] = invert(replace(self, closed_limit=None, cure=False), reached)
        return y

    def _search(self, t: Array, log_p: Array, tolerance: float, near: Array | None = None) -> Array:
        """The limits by root finding: in plain doubles or, from `near` what those found, with every value checked."""
        log_hazard = np.log(-log_p)
        out_of_reach = np.zeros(t.shape, bool)

        def checked(y: Array, rows: Index) -> Array:
            try:
                return self.log_sf(t[rows], y, tolerance / 8)
            except BtbeError:  # the search may overshoot to where no digits can be had
                if rows.size > 1:
                    return np.concatenate([checked(y[[k]], rows[[k]]) for k in range(rows.size)])
                out_of_reach[rows] = True
                return np.array([-np.inf])

        def excess(y: Array, rows: Index) -> Array:
            log_sf = self.formula.rough(t[rows], y) if near is None else checked(y, rows)
            return np.log(np.maximum(-log_sf, 0)) - log_hazard[rows]

        origin, gap = self._origin(t), self._first_gap(t)
        if near is not None:
            gap = np.where((near > origin) & (near < np.inf), near - origin, gap)
        y = crossing_time(excess, origin, gap, 1 if near is None else 2**-9, tolerance / 16)
        if out_of_reach.any():  # this raises if the search stopped at that edge and not at the limit
            self.log_sf(t[out_of_reach], y[out_of_reach] * (1 + tolerance), tolerance / 8)
        return y

    def _bracketing(self, t: Array, y: Array, log_p: Array, tolerance: float) -> _Bracketing:
        """Where the error bounds show that the true limit is within the tolerance of y, and where that it is not."""
        with np.errstate(all="ignore"):
            sides = np.stack([y * (1 - tolerance), y * (1 + tolerance)])
            inside = sides[0] > self._origin(t)
            sides[0, ~inside] = sides[1, ~inside]
            (before, after), errors = self.formula.estimate(t, sides, floor=RELATIVE, tolerance=tolerance / 8)
            return _Bracketing(
                (~inside | (before - errors[0] >= log_p)) & (after + errors[1] <= log_p),
                inside & ((before + 8 * errors[0] < log_p) | (after - 8 * errors[1] > log_p)),
            )
