"""The fit of one transition to exact waits, with its knots and any stretch by the first event held.

The log of the cumulative hazard is then linear in the other parameters, and the log-likelihood is concave. The
generated gradients give its design matrices.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import DOUBLES, Array
from btbe.families.flexible import Knots, flexible_wait
from btbe.fitting.flexible.prior import Prior
from btbe.fitting.flexible.transitions import Waits

STRETCHES = ("power", "bend")


class Choice(NamedTuple):
    wait: Knots
    estimates: dict[str, float]
    prior: Prior
    aic: float


class Linear:
    """log H = cumulative @ theta, and log h = log H + log(rising @ theta) + offset."""

    def __init__(self, wait: Knots, stretch: Mapping[str, float], waits: Waits) -> None:
        self._names, self._stretch, self._ended = [k for k in wait.free if k not in STRETCHES], stretch, waits.ended
        theta = np.array([1e-3 if Prior.is_positive(name) else 0.0 for name in self._names])  # so nothing overflows
        values, family = {**dict(zip(self._names, theta, strict=True)), **stretch}, flexible_wait(wait)
        inputs = np.float64(1) if waits.after is None else waits.after, waits.length, *map(values.get, wait.free)
        with np.errstate(all="ignore"):
            (log_sf, *of_sf), (log_hazard, *of_hazard) = (
                np.broadcast_arrays(*formula.gradient(DOUBLES, *inputs))  # type: ignore[union-attr]
                for formula in (family.log_sf, family.log_hazard)
            )
        kept = [wait.free.index(name) for name in self._names]
        self._cumulative = np.array(of_sf).T[:, kept] / log_sf[:, None]
        self._rising = np.maximum(np.array(of_hazard).T[:, kept] - self._cumulative, 0)[waits.ended] * (theta > 0)
        self._offset = float((log_hazard - self._cumulative @ theta)[waits.ended].sum())
        logs = np.log(waits.length[waits.ended])
        self._slope = math.pi / math.sqrt(6) / max(logs.std(), 1e-3) if logs.size > 2 else 1.0  # a Weibull's

    @property
    def covariate(self) -> Array:
        """What each first event counts as."""
        return np.asarray(self._cumulative[:, self._names.index("tilt")])

    def fit(self, wait: Knots) -> Choice:
        """For this wait, or the same with no tilt."""
        names = [name for name in wait.free if name not in STRETCHES]
        columns = [self._names.index(name) for name in names]
        theta, loglik = self._maximum(
            self._cumulative[:, columns], self._rising[:, columns], Prior.of(wait, names, self._slope)
        )
        estimates = {**dict(zip(names, theta.tolist(), strict=True)), **self._stretch}
        prior, aic = Prior.of(wait, wait.free, self._slope), 2 * len(wait.free) - 2 * (loglik + self._offset)
        return Choice(wait, {name: estimates[name] for name in wait.free}, prior, aic)

    def weibull_stretch(self, wait: Knots, degree: int) -> dict[str, float]:
        """For a wait with no steps, whose hazard is multiplied by just as much as its time is stretched to a power."""
        x = np.column_stack([self._cumulative[:, :2], self.covariate[:, None] ** np.arange(1, degree + 1)])
        prior = Prior.of(wait, [*self._names[:2], *STRETCHES[:degree]], self._slope)
        theta, _ = self._maximum(x, np.pad(self._rising[:, :2], ((0, 0), (0, degree))), prior)
        return dict(zip(STRETCHES, (-theta[2:] / theta[1]).tolist(), strict=False))

    def _maximum(self, x: Array, rising: Array, prior: Prior) -> tuple[Array, float]:
        """By Newton's method. The first parameter is the level."""
        total = x[self._ended].sum(axis=0)

        def loglik(theta: Array) -> float:
            return float(total @ theta + np.log(rising @ theta).sum() - np.exp(x @ theta).sum())

        def merit(theta: Array) -> float:
            return loglik(theta) + prior.log_density(theta) if np.all(theta[prior.positive] > 0) else -math.inf

        theta = prior.centres.copy()
        theta[0] = math.log(max(self._ended.sum(), 0.5)) - np.logaddexp.reduce(x @ theta)
        with np.errstate(all="ignore"):
            for _ in range(100):
                hazards, ratios, here = np.exp(x @ theta), rising / (rising @ theta)[:, None], merit(theta)
                slope = total + ratios.sum(axis=0) - hazards @ x + prior.slope(theta)
                move = np.linalg.solve((x.T * hazards) @ x + ratios.T @ ratios + np.diag(prior.curvature(theta)), slope)
                share = next((s for s in 0.5 ** np.arange(40) if merit(theta + s * move) > here), 0)
                theta = theta + share * move
                if not share or slope @ move < 1e-3:
                    break
        return theta, loglik(theta)
