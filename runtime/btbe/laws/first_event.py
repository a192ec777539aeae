"""Theorem 1: the law of the first event within its case.

In comes the case's closed survival function, or else its density. Out come its probability, tails, limits and draws.
A narrow peak can hide between the nodes of a quadrature, but not from S(t, t), to which the cases' tails must add up.
`missed_landmarks` checks that.
"""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from btbe.arithmetic.checked import RELATIVE, Array
from btbe.errors import BtbeError
from btbe.laws.evaluator import BoundFormula
from btbe.laws.survival import TAIL_TOO_HEAVY, Survival
from btbe.numerics.interpolation import Table
from btbe.numerics.quadrature import LEAST_LOG, Cumulative, checked_totals, integrate

SMALLEST_TAIL = 1e-18  # that the panels hold to nine digits

_TOLERANCE = 1e-9  # of the smaller tail
_SMALLEST_CHECKED = 1e-16
_MOST_DOUBT = 1e-12  # of S, for it still to serve as a check
_ROUNDING = 1e-14  # of a time that is held as its log


class FirstEvent(Protocol):
    """The law of the first event, given its case."""

    @property
    def log_probability(self) -> float:
        """Of the case."""

    def log_sf(self, t: Array) -> Array: ...

    def limit(self, log_p: Array) -> Array:
        """The t with log P[first > t] = log_p."""

    def draw(self, log_p: Array) -> Array:
        """`limit`, for simulation."""

    def outside(self, lcl: float, ucl: float) -> float:
        """P[first < lcl or first > ucl], with its digits however small it is."""


class ClosedFirstEvent:
    """The law of a first event whose survival function the compiler found."""

    def __init__(self, survival: Survival, log_probability: BoundFormula | None) -> None:
        self.survival, self._log_probability = survival, log_probability

    @functools.cached_property
    def log_probability(self) -> float:
        return float(self._log_probability()) if self._log_probability else 0.0

    def log_sf(self, t: Array) -> Array:
        return self.survival.log_sf(0, t)

    def limit(self, log_p: Array) -> Array:
        return self.survival.limit(np.zeros(log_p.shape), log_p)

    def draw(self, log_p: Array) -> Array:
        return self.survival.draw(np.zeros(log_p.shape), log_p)

    def outside(self, lcl: float, ucl: float) -> float:
        below, above = self.log_sf(np.array([lcl, ucl]))
        return math.exp(above) - math.expm1(below)


class IntegratedFirstEvent:
    """The law of a first event from its density, integrated once in panels that hold both tails to nine digits."""

    def __init__(self, log_density: Callable[[Array], Array], landmarks: Array) -> None:
        self._log_density, self._landmarks = log_density, landmarks
        result = integrate(self._integrand, [(0, np.inf)], landmarks, 1e-11, cumulative_floor=SMALLEST_TAIL)
        self.log_probability = total = float(result.log_total[0])
        # The doubles that hold a huge log-density are coarse, but it is then steep enough to fix the limits.
        checked_totals(result, min(max(1e-9, 1e-13 * abs(total)), 1e-3))
        if not LEAST_LOG < total < 1e-8:
            raise BtbeError("The law of a first event cannot be had to nine digits at these parameters.")
        self._cumulative, self._table = Cumulative(result), Table(lambda hazard: self.limit(-hazard))

    def log_sf(self, t: Array) -> Array:
        return self._cumulative.log_sf(np.zeros(np.shape(t), np.intp), t)

    def limit(self, log_p: Array) -> Array:
        if np.any((limits := self._cumulative.limit(np.zeros(log_p.shape, np.intp), log_p)) == np.inf):
            raise BtbeError(TAIL_TOO_HEAVY)
        return limits

    def draw(self, log_p: Array) -> Array:
        return self._table(-log_p) if log_p.size > 2000 else self.limit(log_p)

    def outside(self, lcl: float, ucl: float) -> float:
        below, above = self.log_sf(np.array([lcl, ucl]))
        if (share := math.exp(above) - math.expm1(below)) > SMALLEST_TAIL:
            return share
        spans = [span for span in ((0, lcl), (ucl, np.inf)) if span[0] < span[1]]
        return float(
            np.exp(integrate(self._integrand, spans, self._landmarks, 1e-9).log_total - self.log_probability).sum()
        )

    def _integrand(self, t: Array, owner: object) -> Array:
        return self._log_density(t)


def missed_landmarks(cases: Sequence[FirstEvent], pooled: Survival, landmarks: Array) -> Array:
    """Values of log(t) that close in on a place where mass is missing; none if there is no such place."""
    before, after = 2 * landmarks[0] - landmarks[1], landmarks[-1] + (landmarks[-1] - landmarks[-2]) / 4
    grid, found = np.clip(np.concatenate([[before], landmarks, [after]]), -700, 700), []
    for _ in range(12):
        lost, allowed = _lost_between(cases, pooled, np.exp(grid))
        worst = int(np.argmax(lost / allowed))
        if lost[worst] <= allowed[worst]:
            break
        found.append(grid[worst : worst + 2])
        if len(found) > 1 and lost[worst] < 0.3 * lost.sum():  # the peak now spans several cells
            found.append(grid)
            break
        grid = np.linspace(grid[worst], grid[worst + 1], 17)
    return np.concatenate(found) if found else np.empty(0)


def _lost_between(cases: Sequence[FirstEvent], pooled: Survival, t: Array) -> tuple[Array, Array]:
    shares = np.exp([[case.log_probability] for case in cases])
    log_sf, (exact, doubt) = np.array([case.log_sf(t) for case in cases]), _pooled_log_sf(pooled, t)
    # Each tail is compared where it is the smaller, since it holds its digits there.
    above = np.diff((shares * np.exp(log_sf)).sum(axis=0) - np.exp(exact))
    below = np.diff((shares * np.expm1(log_sf)).sum(axis=0) - np.expm1(exact))
    upper, lower = np.exp(exact[:-1]), -np.expm1(exact[1:])
    # Where a support starts, the rounding of t itself moves more mass than the tail holds.
    rounding = abs(np.expm1(_pooled_log_sf(pooled, t * (1 + _ROUNDING))[0]) - np.expm1(exact)) + doubt
    allowed = _TOLERANCE * np.maximum(np.minimum(upper, lower), _SMALLEST_CHECKED) + rounding[:-1] + rounding[1:]
    return abs(np.where(upper < lower, above, below)), allowed


def _pooled_log_sf(pooled: Survival, t: Array) -> tuple[Array, Array]:
    """With a bound on the error of S where its digits cannot all be had, as in a module that has no mpmath."""
    try:
        return pooled.log_sf(0, t, 1e-11), np.zeros(t.shape)
    except BtbeError:
        logs, errors = pooled.formula.estimate(0, t, floor=RELATIVE, tolerance=1e-11)
        with np.errstate(all="ignore"):  # the times rise, so S is at most what it could be at any earlier one
            most = np.fmin.accumulate(logs + errors)
            logs, doubt = np.fmin(logs, most), np.exp(most) * -np.expm1(-2 * np.fmin(errors, np.inf))
        if np.all(doubt < _MOST_DOUBT):
            return logs, doubt
        raise
