"""Theorem 1: the law of the first event within its case."""

import functools
import math
from typing import Any, Protocol

import numpy as np
from numpy.polynomial import chebyshev

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError
from btbe.laws.bound import BoundFormula
from btbe.laws.survival import TAIL_TOO_HEAVY, Survival
from btbe.numerics.quadrature import EDGE, Index, checked_totals, integrate
from btbe.numerics.table import Table

_SMALLEST_TAIL = 1e-18  # that the panels hold to nine digits


class FirstEvent(Protocol):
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
    """For a case whose survival function the compiler found."""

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
    """For any other case: its density integrated once, in panels that hold both tails to nine digits."""

    def __init__(self, log_density: BoundFormula, landmarks: Array) -> None:
        self._log_density, self._landmarks = log_density, landmarks
        result = integrate(self._integrand, [(0, np.inf)], landmarks, 1e-11, cumulative_floor=_SMALLEST_TAIL)
        self.log_probability = total = float(result.log_total[0])
        # The doubles that hold a huge log-density are coarse, but it is then steep enough to fix the limits.
        checked_totals(result, min(max(1e-9, 1e-13 * abs(total)), 1e-3))
        if not -1e200 < total < 1e-8:
            raise BtbeError("The law of a first event cannot be had to nine digits at these parameters.")
        panels = result.panels
        self._low, self._half = panels.low, (panels.high - panels.low) / 2
        self._density = panels.coefficients * np.exp(panels.scale - total)[:, None]
        self._rising: Any = chebyshev.chebint(self._density, lbnd=-1, axis=1)
        self._masses = np.exp(panels.log_mass - total)
        left, right = np.exp(result.log_tails[:, 0] - total)
        self._below = np.cumsum(np.append(left, self._masses[:-1]))  # the mass before each panel
        self._above = np.cumsum(np.append(right, self._masses[:0:-1]))[::-1]  # and after it
        self._table = Table(lambda hazard: self.limit(-hazard))

    def log_sf(self, t: Array) -> Array:
        with np.errstate(divide="ignore"):
            s = np.log(t)
            panel = np.maximum(np.searchsorted(self._low, s) - 1, 0)
            x = np.clip((s - self._low[panel]) / self._half[panel] - 1, -1, 1)
            part = np.clip(_series(self._rising, panel, x), 0, self._masses[panel])
            below = np.where(t > 0, self._below[panel] + part, 0)
            above = np.where(t < np.inf, self._above[panel] + (self._masses[panel] - part), 0)
            return np.where(below < 0.5, np.log1p(-np.minimum(below, 0.5)), np.log(above))

    def limit(self, log_p: Array) -> Array:
        above, below = np.exp(log_p), -np.expm1(log_p)
        if np.any(above < self._above[-1]) and self._low[-1] + 2 * self._half[-1] >= EDGE:
            raise BtbeError(TAIL_TOO_HEAVY)
        panel = np.where(below < 0.5, np.searchsorted(self._below, below) - 1, np.searchsorted(-self._above, -above))
        underflows, panel = panel < 0, np.clip(panel, 0, len(self._low) - 1)
        wanted = np.where(below < 0.5, below - self._below[panel], self._masses[panel] - (above - self._above[panel]))
        x = self._invert(panel, wanted)
        return np.where(underflows, 0, np.exp(self._low[panel] + self._half[panel] * (x + 1)))

    def draw(self, log_p: Array) -> Array:
        return self._table(-log_p) if log_p.size > 2000 else self.limit(log_p)

    def outside(self, lcl: float, ucl: float) -> float:
        below, above = self.log_sf(np.array([lcl, ucl]))
        if (share := math.exp(above) - math.expm1(below)) > _SMALLEST_TAIL:
            return share
        spans = [span for span in ((0, lcl), (ucl, np.inf)) if span[0] < span[1]]
        return float(
            np.exp(integrate(self._integrand, spans, self._landmarks, 1e-9).log_total - self.log_probability).sum()
        )

    def _integrand(self, t: Array, owner: object) -> Array:
        return self._log_density(t)

    def _invert(self, panel: Index, wanted: Array) -> Array:
        """Where in each panel its mass reaches `wanted`: Newton's method, kept inside a bracket."""
        rising, density = self._rising[panel], self._density[panel]
        low, high, x = np.full(panel.shape, -1.0), np.ones(panel.shape), np.zeros(panel.shape)
        moving, orders = np.ones(panel.shape, bool), np.arange(rising.shape[1])
        with np.errstate(all="ignore"):
            for _ in range(80):
                basis = np.cos(np.arccos(x)[:, None] * orders)
                excess = (rising * basis).sum(axis=1) - wanted
                low, high = np.where(excess < 0, x, low), np.where(excess < 0, high, x)
                newton = x - excess / (density * basis[:, :-1]).sum(axis=1)
                inside = (newton >= low) & (newton <= high)
                step = np.where(moving, np.where(inside, newton, (low + high) / 2) - x, 0)
                x = x + step
                moving &= abs(step) > np.where(inside, 1e-8, 1e-15)  # a Newton step squares the error
                if not moving.any():
                    break
        return x


def _series(coefficients: Array, panel: Index, x: Array) -> Array:
    """Each x's own panel's Chebyshev series, by Clenshaw's recurrence."""
    later, current = np.zeros(x.shape), np.zeros(x.shape)
    for column in coefficients.T[:0:-1]:
        later, current = current, column[panel] + 2 * x * current - later
    return np.asarray(coefficients[panel, 0] + x * current - later)
