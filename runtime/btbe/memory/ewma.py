"""Roberts's EWMA, of the events' normal scores."""

import math
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import Array
from btbe.charts.events import CASE_NAMES, LOWER, UPPER
from btbe.charts.limits import SIDES
from btbe.families.model import Model
from btbe.inputs import as_choice, as_vectors
from btbe.memory.arrivals import Arrivals, FiniteTimes, arrivals_of
from btbe.memory.chart import MemoryChart, as_weight
from btbe.memory.events import MemoryEvents

_LARGEST_SCORE = 40.0  # beyond the smallest probability that a double holds
_BARRIERS = {"upper": (0.0, math.inf), "lower": (-math.inf, 0.0), "two": (-math.inf, math.inf)}


class Ewma(MemoryChart):
    """Smooths the events' scores, z = r score + (1 - r) z, and signals when z is `threshold` deviations from zero.

    A score is the standard normal quantile of the event's place in its own law, by Theorem 1 or 2. `sides` is
    "upper", "lower" or "two"; on one side, z is not let past zero to the other. Give `threshold`, or `ats0` to
    calibrate it on the elapsed clock by a simulation seeded with `rng`.
    """

    _width = 1
    _statistic_name = "smoothed score, in standard deviations"

    def __init__(
        self,
        model: Model,
        ats0: float | None = None,
        *,
        threshold: float | None = None,
        r: float = 0.1,
        sides: str = "two",
        rng: Any = 0,
    ) -> None:
        super().__init__(model)
        self._r, self._sides = as_weight(r), as_choice(sides, SIDES, "sides")
        self._signs = tuple(sign for sign, barrier in zip((-1, 1), _BARRIERS[self._sides], strict=True) if barrier)
        self._finite_times = FiniteTimes(model._laws)
        self._design(ats0, threshold, rng)

    @property
    def r(self) -> float:
        return self._r

    @property
    def sides(self) -> str:
        return self._sides

    def run(
        self, x1: ArrayLike, x2: ArrayLike, observed1: ArrayLike | None = None, observed2: ArrayLike | None = None
    ) -> MemoryEvents:
        """Score each vector's events in turn. Where `observed` is false, the time is how long the event was awaited.

        After a signal z starts again at zero.
        """
        vectors = as_vectors(x1, x2, observed1, observed2)
        arrivals, path, z = arrivals_of(*vectors), [np.empty(0)], 0.0
        low, high = _BARRIERS[self._sides]
        for block in arrivals.blocks():
            values = []
            for kept, step in zip(*(column.tolist() for column in self._updates(block)), strict=True):
                values.append(z := min(max(kept * z + step, low), high))
                if abs(z) > self._threshold:
                    z = 0.0
            path.append(np.array(values))
        statistic = np.concatenate(path)
        signal = (statistic > self._threshold) * np.int8(UPPER) + (statistic < -self._threshold) * np.int8(LOWER)
        return MemoryEvents(self, vectors, arrivals, statistic, signal)

    def _advance(self, state: Array, x1: Array, x2: Array) -> Array:
        seen = np.ones(x1.size, bool)
        arrivals = arrivals_of(x1.ravel(), x2.ravel(), seen, seen)
        kept, path = np.ones((len(x1), 2, x1.shape[1])), np.zeros((len(x1), 2, x1.shape[1]))
        step, run = np.divmod(arrivals.vector - 1, x1.shape[1])
        kept[step, arrivals.order - 1, run], path[step, arrivals.order - 1, run] = self._updates(arrivals)
        (low, high), before = _BARRIERS[self._sides], state[0]
        for share, z in zip(kept.reshape(2 * len(x1), -1), path.reshape(2 * len(x1), -1), strict=True):
            before = np.minimum(np.maximum(share * before + z, low), high, out=z)
        state[0] = before
        return abs(path)

    def _updates(self, arrivals: Arrivals) -> tuple[Array, Array]:
        """The share of z that each event keeps, and what it adds. z is in its own long-run standard deviations."""
        scores = self._scores(arrivals)
        scored = ~np.isnan(scores)
        return 1 - self._r * scored, np.where(scored, math.sqrt(self._r * (2 - self._r)) * scores, 0)

    def _scores(self, arrivals: Arrivals) -> Array:
        """NaN for the second event of an order that the model rules out, which has no law."""
        _, case, order, t, value, observed = arrivals
        laws, log_sf = self._model._laws, np.full(t.size, np.nan)
        for code, name in enumerate(CASE_NAMES):
            if (rows := np.flatnonzero((case == code) & (order == 1))).size:
                log_sf[rows] = laws.first(name).log_sf(self._finite_times.first(t[rows], observed[rows]))
            if (rows := np.flatnonzero((case == code) & (order == 2))).size and name in laws.cases:
                log_sf[rows] = laws.second(code + 1).log_sf(
                    *self._finite_times.both(case[rows], t[rows], value[rows]), 1e-6
                )
        scores = np.clip(-scipy.special.ndtri_exp(np.minimum(log_sf, 0)), -_LARGEST_SCORE, _LARGEST_SCORE)
        # A censored wait gets the mean of the scores beyond it, phi(z) / (1 - Phi(z)), which keeps their mean at zero.
        scores[~observed] = math.sqrt(2 / math.pi) / scipy.special.erfcx(
            np.maximum(scores[~observed], -30) / math.sqrt(2)
        )
        return np.asarray(scores)

    def __repr__(self) -> str:
        return f"Ewma({self._model}, threshold={self._threshold:.6g}, r={self._r:g}, sides={self._sides!r})"
