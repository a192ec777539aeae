"""The mean times of a model."""

import functools
import math
from typing import TYPE_CHECKING

import numpy as np

from btbe.arithmetic.checked import RELATIVE, Array
from btbe.numerics.quadrature import EDGE, LogIntegrand, checked_totals, integrate

if TYPE_CHECKING:
    from btbe.laws.laws import Laws


class Means:
    """Each is the module's closed form or an integral, and is inf where that diverges."""

    def __init__(self, laws: "Laws") -> None:
        self._laws = laws
        self._known: dict[str, float] = {}

    def margin(self, which: int) -> float:
        """E[x1] or E[x2]."""
        return self._of_survival(f"x{which}", which)

    @property
    def first(self) -> float:
        return self._of_survival("first", "pooled")

    @functools.cached_property
    def tbe(self) -> float:
        """Half of E[max(x1, x2)] + E[first; tie], since a vector without a tie holds two events."""
        if closed := self._laws.optional("mean_tbe"):
            return float(closed(floor=RELATIVE))
        both = self.margin(1) + self.margin(2)
        if math.isinf(both):
            return both
        tied = 0.0
        if "tie" in self._laws.cases:
            self._laws.first("tie")  # which adds a landmark at any narrow peak
            density = self._laws.formula("log_first_density_tie")
            tied = _integral(lambda t, _: density(t) + np.log(t), self._laws.landmarks("pooled"))
        return (both - self.first + tied) / 2

    def landmarks(self, which: int | str) -> Array:
        """The law's landmarks, and more as far out as its tail adds to a mean. A rare heavy tail shows only there."""
        landmarks = self._laws.landmarks(which)
        far = np.linspace(landmarks[-1], max(EDGE, landmarks[-1]) + 10, 24)[1:]
        log_sf, errors = self._laws.survival(which).formula.estimate(0, np.exp(far), tolerance=1e300)
        height = np.where(errors < 1, log_sf + far, -np.inf)
        counts = np.flatnonzero((height > landmarks[-3:].min() - 28) | (height[-1] > height[-2] - 1))
        return np.append(landmarks, far[: counts[-1] + 1]) if counts.size else landmarks

    def _of_survival(self, name: str, which: int | str) -> float:
        if name not in self._known:
            closed, survival = self._laws.optional(f"mean_{name}"), self._laws.survival(which)
            self._known[name] = (
                float(closed(floor=RELATIVE))
                if closed
                else _integral(lambda y, _: survival.formula(0, y), self.landmarks(which))
            )
        return self._known[name]


def _integral(integrand: LogIntegrand, landmarks: Array) -> float:
    with np.errstate(over="ignore"):
        return float(np.exp(checked_totals(integrate(integrand, [(0, np.inf)], landmarks, 2e-11), 1e-9)[0]))
