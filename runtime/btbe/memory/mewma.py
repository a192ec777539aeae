"""The multivariate EWMA of Xie, Xie and Goh (2011), which the paper compares its chart with."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import Array
from btbe.cases import Case
from btbe.charts.events import TIE, UPPER
from btbe.errors import BtbeError
from btbe.families.model import Model
from btbe.inputs import as_vectors
from btbe.memory.arrivals import arrivals_of
from btbe.memory.chart import MemoryChart, as_weight
from btbe.memory.events import MemoryEvents
from btbe.memory.moments import moments

_FARTHEST = 1e100  # in standard deviations, so that a square stays finite


class Mewma(MemoryChart):
    """Smooths whole vectors, z = r (x - mean) + (1 - r) z, and signals when z' inv(C) z passes `h`.

    C is r / (2 - r) times the model's covariance, and r = 1 gives Hotelling's T2. A vector is judged only
    when both its events have come. Give `h`, or `ats0` to calibrate it by a simulation seeded with `rng`.
    """

    _width = 2
    _statistic_name = "squared distance from the in-control mean"
    _moves_zeros = False

    def __init__(
        self, model: Model, ats0: float | None = None, *, h: float | None = None, r: float = 0.1, rng: Any = 0
    ) -> None:
        super().__init__(model)
        self._r = as_weight(r)
        self._means, self._deviations, self._correlation = moments(model)
        if not abs(self._correlation) < 1 - 1e-7:
            raise BtbeError(f"x1 and x2 are perfectly correlated in {model}, so a MEWMA has no inverse. Use a Cusum.")
        self._design(ats0, h, rng, "h")

    @property
    def h(self) -> float:
        """The paper's name for the threshold."""
        return self._threshold

    @property
    def r(self) -> float:
        return self._r

    def run(
        self, x1: ArrayLike, x2: ArrayLike, observed1: ArrayLike | None = None, observed2: ArrayLike | None = None
    ) -> MemoryEvents:
        """Judge each vector at its last event. After a signal z starts again at zero. No time may be censored."""
        vectors = as_vectors(x1, x2, observed1, observed2)
        if (censored := np.flatnonzero(~(vectors[2] & vectors[3]))).size:
            raise BtbeError(
                f"Vector {censored[0] + 1} has a censored time, and a MEWMA needs both. Use a Cusum, Ewma or Chart."
            )
        arrivals = arrivals_of(*vectors)
        statistic, z, kept = np.empty(vectors[0].size), 0j, 1 - self._r
        u, v = self._steps(*vectors[:2])
        for row, step in enumerate((u + 1j * v).tolist()):  # a complex number is Python's quickest pair
            z = kept * z + step
            statistic[row] = level = z.real * z.real + z.imag * z.imag
            if level > self._threshold:
                z = 0j
        last = arrivals.select((arrivals.order == 2) | (arrivals.case == TIE))
        return MemoryEvents(self, vectors, last, statistic, (statistic > self._threshold) * np.int8(UPPER))

    def _treatment(self, case: Case) -> str:
        return "was scored as any other"

    def _steps(self, x1: Array, x2: Array) -> tuple[Array, Array]:
        """r (x - mean), in coordinates in which C is the identity."""
        with np.errstate(over="ignore"):
            u, v = (
                np.minimum((x - mean) / sd, _FARTHEST)
                for x, mean, sd in zip((x1, x2), self._means, self._deviations, strict=True)
            )
        gain = math.sqrt(self._r * (2 - self._r))
        return gain * u, gain * (v - self._correlation * u) / math.sqrt(1 - self._correlation**2)

    def _advance(self, state: Array, x1: Array, x2: Array) -> Array:
        path, levels = np.stack(self._steps(x1, x2), axis=1), np.zeros((len(x1), 2, x1.shape[1]))
        for z in path:
            z += (1 - self._r) * state
            state[:] = z
        levels[:, 1] = np.square(path).sum(axis=1)
        return levels

    def __repr__(self) -> str:
        return f"Mewma({self._model}, h={self.h:.6g}, r={self._r:g})"
