"""A faint pull on a flexible family's parameters, which settles those that the data say little about."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.families.flexible import DEPENDENCE, Knots
from btbe.inputs import Flags

_WEIGHT = 0.5  # for a slope or a rise, in events


@dataclass(frozen=True, eq=False)
class Prior:
    """Each slope and rise is pulled towards a Weibull's, by a gamma density. The rest go towards 0, by a normal one."""

    centres: Array
    precisions: Array  # of the normal ones

    @staticmethod
    def is_positive(name: str) -> bool:
        return name not in ("level", *DEPENDENCE)

    @classmethod
    def of(cls, wait: Knots, names: Sequence[str], slope: float) -> "Prior":
        widths = {f"rise{number}": span for number, span in enumerate(wait.spans, 1)}
        centres = [slope * widths.get(name, 1) if cls.is_positive(name) else 0.0 for name in names]
        return cls(np.array(centres), np.array([0.01 if name in DEPENDENCE else 1e-3 for name in names]))

    @classmethod
    def joined(cls, priors: Sequence["Prior"]) -> "Prior":
        return cls(np.concatenate([p.centres for p in priors]), np.concatenate([p.precisions for p in priors]))

    @property
    def positive(self) -> Flags:
        return self.centres > 0

    def log_density(self, theta: Array) -> float:
        ratios = theta[self.positive] / self.centres[self.positive]
        return float(_WEIGHT * np.sum(np.log(ratios) - ratios) - (self.precisions * theta**2)[~self.positive].sum() / 2)

    def slope(self, theta: Array) -> Array:
        slope = -self.precisions * theta
        slope[self.positive] = _WEIGHT * (1 / theta[self.positive] - 1 / self.centres[self.positive])
        return slope

    def curvature(self, theta: Array) -> Array:
        """Minus the second derivative."""
        curvature = self.precisions.copy()
        curvature[self.positive] = _WEIGHT / theta[self.positive] ** 2
        return curvature
