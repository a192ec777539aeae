"""A pathway's limits for one alpha: quantiles of each stay's length, given its ending and its unit's history.

With a resolution, a limit moves outward to lie between two lengths that can be recorded, so that no side signals more
often than its share.
"""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError
from btbe.limits.limits import tails_of
from btbe.multistate.alpha import smallest_alpha
from btbe.multistate.competing_risks import CompetingRisks, StayLaw
from btbe.multistate.semi_markov import SemiMarkov
from btbe.numerics.interpolation import Table
from btbe.numerics.quadrature import Index
from btbe.observing.observation import Observation
from btbe.observing.stays import CENSORED, START, Stays, Transition

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_SOON = 1e-30  # stands for a stay before of exactly no length
_FINE = 1e4  # steps. Beyond this, the rounding of a stay's two ends is no different from the rounding of its length.


def lengths_before(process: SemiMarkov, observation: Observation, state: int, recorded: Array) -> Array:
    """What a wait is told of the stays before: a typical length if one was not recorded, and never 0."""
    if (unknown := np.isnan(recorded)).any():
        recorded = np.where(unknown, process.typical_before(state), recorded)
    return np.maximum(recorded, observation.step / 4 or _SOON)


def as_recorded(chance: Callable[[Array], Array], limit: Array, state: int, step: float) -> Array:
    """The chance that a stay is recorded beyond a limit, from the `chance` that its true length is.

    A later stay's two ends are each rounded, which moves its limit by up to half a step either way, evenly.
    """
    if not step or state == START:
        return chance(limit)
    moved = (np.where(limit > 0, np.maximum(limit + node * step / 2, 0), 0) for node in _NODES)
    return np.asarray(sum(weight / 2 * chance(each) for weight, each in zip(_WEIGHTS, moved, strict=True)))


class PathwayLimits:
    """Side 0 is the lower limit and side 1 the upper."""

    def __init__(self, process: SemiMarkov, observation: Observation, alpha: float, sides: str) -> None:
        if alpha < (least := smallest_alpha(observation)):
            raise BtbeError(f"With a resolution, alpha must be at least {least:g}, not {alpha:g}.")
        self.process, self.observation, self.tails = process, observation, tails_of(alpha, sides)
        self._fixed: dict[tuple[StayLaw, int], tuple[float, float]] = {}
        self._tables: dict[tuple[StayLaw, int], Table] = {}
        self._deadline = functools.lru_cache(4096)(self._longest)

    def of(self, stays: Stays, tabled: bool = True) -> tuple[Array, Array]:
        """Unless `tabled`, limits that depend on the stay before are found one by one, which is quicker for a few."""
        lower, upper = np.zeros(stays.size), np.full(stays.size, np.inf)
        for state, law, rows in self.process.grouped(stays):
            if law.depends:
                lower[rows], upper[rows] = self._dependent(state, law, stays.before[rows], tabled)
                continue
            endings = stays.ending[rows]
            for ending in np.flatnonzero(np.bincount(endings)).tolist():
                alike = rows[endings == ending]
                lower[alike], upper[alike] = self._constant(state, law, ending)
        return np.where(lower > 0, stays.began + lower, 0), stays.began + upper

    def deadline(self, state: int, had: int, began: float, before: float) -> float:
        if (law := self.process.stay_law(state, had)) is None:
            return math.inf
        return began + self._deadline(state, law, before if law.depends else 0.0)

    def _longest(self, state: int, law: StayLaw, before: float) -> float:
        if law.depends:
            return float(self._dependent(state, law, np.array([before]), tabled=True)[1][0])
        return self._constant(state, law, CENSORED)[1]

    def _constant(self, state: int, law: StayLaw, ending: int) -> tuple[float, float]:
        """The limits on the length of a stay that does not depend on the one before."""
        if (law, ending) not in self._fixed:
            if ending == CENSORED and len(law.waits) > 1:
                found = 0.0, max(self._constant(state, law, event)[1] for event in law.waits)
            else:
                given, one = ending or next(iter(law.waits)), np.ones(1)
                sides = self._sides(state, law, given, one, lambda side: self._quantile(state, law, given, side, one))
                found = float(sides[0][0]), float(sides[1][0])
            if ending == CENSORED and state == START:
                found = 0.0, found[1]
            if ending == CENSORED and isinstance(law, CompetingRisks) and math.isfinite(law.pooled.log_never(1.0)):
                found = 0.0, math.inf  # no event is sure to come, so none is overdue
            self._fixed[law, ending] = found
        return self._fixed[law, ending]

    def _dependent(self, state: int, law: StayLaw, recorded: Array, tabled: bool) -> tuple[Array, Array]:
        (event,), before = law.waits, lengths_before(self.process, self.observation, state, recorded)
        index: Any = slice(None)
        if self.observation.resolution or not tabled:
            before, index = np.unique(before, return_inverse=True)

        def quantile(side: int) -> Array:
            exact = functools.partial(self._quantile, state, law, event, side)
            return self._tables.setdefault((law, side), Table(exact))(before) if tabled else exact(before)

        lower, upper = self._sides(state, law, event, before, quantile)
        return lower[index], upper[index]

    def _quantile(self, state: int, law: StayLaw, ending: int, side: int, before: Array) -> Array:
        log_p = math.log(self.tails[1]) if side else math.log1p(-self.tails[0])
        with self.process.naming(Transition(state, ending)):
            lengths = law.limit(ending, before, np.full(before.shape, log_p))
            if lengths.min(initial=1) < 1e-300:
                raise BtbeError("A limit is below the smallest double: the hazard at 0 is too steep.")
        return lengths

    def _sides(
        self, state: int, law: StayLaw, ending: int, before: Array, quantile: Callable[[int], Array]
    ) -> tuple[Array, Array]:
        # An event that cannot yet happen is a signal, even if the early side is not watched.
        earliest = min(wait.earliest for event, wait in law.waits.items() if event == ending or ending not in law.waits)
        lower = quantile(0) if self.tails[0] else np.full(before.shape, earliest)
        latest = min(wait.latest for wait in law.waits.values())  # and so is one that can no longer happen
        upper = quantile(1) if self.tails[1] else np.full(before.shape, latest)
        if not (step := self.observation.step):
            return lower, upper
        # The first stay's length is on the grid of the ages, and a later one's is a whole number of steps.
        offset = 0 if state == START and self.observation.midpoints else step / 2
        lower = np.maximum(np.floor((lower - offset) / step) * step + offset, 0)
        upper = np.ceil((upper - offset) / step) * step + offset

        def log_sf(rows: Index, lengths: Array) -> Array:
            return law.log_sf(ending, before[rows], lengths)

        if state != START and (rows := np.flatnonzero((lower > 0) & (lower < _FINE * step))).size:
            early = as_recorded(lambda x: -np.expm1(log_sf(rows, x)), lower[rows], state, step)
            lower[rows] = np.maximum(lower[rows] - step * (early > self.tails[0]), 0)
        if state != START and (rows := np.flatnonzero(upper < _FINE * step)).size:
            late = as_recorded(lambda x: np.exp(log_sf(rows, x)), upper[rows], state, step)
            upper[rows] += step * (late > self.tails[1])
        return lower, upper
