"""The mean times of a model, and its higher moments."""

import functools
import math
from typing import TYPE_CHECKING

import numpy as np

from btbe.arithmetic.checked import RELATIVE, Array
from btbe.cases import UNTIED, Case
from btbe.laws.survival import Survival
from btbe.numerics.quadrature import EDGE, LogIntegrand, Quadrature, checked_totals, integrate

if TYPE_CHECKING:
    from btbe.laws.laws import Laws


class Means:
    """Each is the module's closed form or an integral, and is inf where that diverges."""

    def __init__(self, laws: "Laws") -> None:
        self._laws = laws
        self.margin = functools.cache(self._margin)

    @functools.cached_property
    def first(self) -> float:
        return self._of_survival("first", self._laws.pooled)

    @property
    def last(self) -> float:
        """E[max(x1, x2)], the time that a vector takes."""
        both = self.margin(1) + self.margin(2)
        return both if math.isinf(both) else both - self.first

    @functools.cached_property
    def tbe(self) -> float:
        """Half of E[max(x1, x2)] + E[first; tie], since a vector without a tie holds two events."""
        if closed := self._laws.formulas.means.get("tbe"):
            return float(self._laws.bind(closed)(floor=RELATIVE))
        if math.isinf(self.last):
            return self.last
        tied = self.first_within("tie") if "tie" in self._laws.cases else 0
        return (self.last + tied * math.exp(self._laws.first("tie").log_probability)) / 2

    def first_within(self, case: Case) -> float:
        """E[first event, given its case]."""
        density, log_share = self._laws.first_density(case), self._laws.first(case).log_probability
        return _integral(lambda t, _: density(t) + np.log(t) - log_share, self._laws.first_landmarks)

    def moment(self, which: int, power: float) -> Quadrature:
        """E[x^p] is the integral of p x^(p - 1) S(x)."""
        law = self._laws.margin(which)
        return integrate(
            lambda x, _: law.formula(0, x) + math.log(power) + (power - 1) * np.log(x),
            [(0, np.inf)],
            law.landmarks,
            1e-9,
        )

    def lacks_moment(self, power: float) -> bool:
        return any(self.moment(which, power).log_total[0] == np.inf for which in UNTIED)

    def _margin(self, which: int) -> float:
        """E[x1] or E[x2]."""
        return self._of_survival(f"x{which}", self._laws.margin(which))

    def _of_survival(self, name: str, law: Survival) -> float:
        if closed := self._laws.formulas.means.get(name):
            return float(self._laws.bind(closed)(floor=RELATIVE))
        return _integral(lambda y, _: law.formula(0, y), landmarks_for_a_mean(law))


def landmarks_for_a_mean(law: Survival) -> Array:
    """The law's own, and more as far out as its tail adds to a mean. A rare heavy tail shows only there."""
    landmarks = law.landmarks
    far = np.linspace(landmarks[-1], max(EDGE, landmarks[-1]) + 10, 24)[1:]
    log_sf, errors = law.formula.estimate(0, np.exp(far), tolerance=1e300)
    height = np.where(errors < 1, log_sf + far, -np.inf)
    counts = np.flatnonzero((height > landmarks[-3:].min() - 28) | (height[-1] > height[-2] - 1))
    return np.append(landmarks, far[: counts[-1] + 1]) if counts.size else landmarks


def _integral(integrand: LogIntegrand, landmarks: Array) -> float:
    with np.errstate(over="ignore"):
        return float(np.exp(checked_totals(integrate(integrand, [(0, np.inf)], landmarks, 2e-11), 1e-9)[0]))
