"""For one transition, the knots and the dependence that AIC prefers, with their estimates.

With the knots and `power` held, the log of the cumulative hazard is linear in the other parameters, and the
log-likelihood is concave. The generated gradients give its design matrices.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import DOUBLES, Array
from btbe.families.flexible import DEPENDENCE, STEPS, Wait
from btbe.fitting.flexible.prior import Prior
from btbe.fitting.flexible.transitions import Waits
from btbe.observing.sample import evenly_spaced

_OUTER = {1: 0.2, 3: 0.07, 5: 0.03, 7: 0.012}  # the share of events beyond each outer knot, by the number of steps
_EVENTS_A_STEP = 12
_BEYOND = 5  # events, at least, beyond an outer knot
_NARROWEST = 0.01  # span
_MOST_TRIED = 8000  # waits on which layouts are compared


class Choice(NamedTuple):
    wait: Wait
    estimates: dict[str, float]
    prior: Prior
    aic: float


def choose(waits: Waits, step: float) -> Choice:
    """`step` is the resolution, or 0. No two knots are closer than it."""
    rows = evenly_spaced(len(waits.length), max(_MOST_TRIED, int(_MOST_TRIED / 8 / max(waits.ended.mean(), 1e-9))))
    some = Waits(waits.length[rows], waits.ended[rows], None if waits.after is None else waits.after[rows])
    trials = [(choice, power) for wait, power in _layouts(some, step) for choice in _fits(wait, power, some)]
    best, power = min(trials, key=lambda trial: trial[0].aic)
    if len(rows) == len(waits.length):
        return best
    return _Design(best.wait, power, waits).fit(best.wait)


def _layouts(waits: Waits, step: float) -> Iterator[tuple[Wait, float]]:
    """Each with its `power`, and with every kind of dependence that there are events enough for."""
    count, logs = int(waits.ended.sum()), np.log(waits.length[waits.ended] if waits.ended.any() else waits.length)
    plain, shifts = Wait(math.exp(np.median(logs))), [(0.0, logs)]
    if waits.after is not None and count >= _EVENTS_A_STEP and (spread := np.log(waits.after).std()) > 1e-6:
        plain = replace(plain, middle=math.exp(np.log(waits.after).mean()), reach=3 * spread, dependence=DEPENDENCE[1:])
        design = _Design(plain, 0, waits)
        v = design.cumulative[waits.ended, design.names.index("tilt")]
        if v.std() > 1e-6:
            power = float(np.polyfit(v, logs, 1)[0])
            shifts.append((power, logs - power * v))
    yield plain, 0.0
    for steps in (steps for steps in STEPS[1:] if count >= _EVENTS_A_STEP * (steps + 1)):
        outer = NormalDist().inv_cdf(max(_OUTER[steps] / (3 if count > 3000 and steps > 3 else 1), _BEYOND / count))
        shares = [NormalDist().cdf(z) for z in np.linspace(outer, -outer, steps + 1)]
        for power, adjusted in shifts:
            knots = [math.exp(x) for x in np.quantile(adjusted, shares)]
            for index in range(steps + 1):
                before = knots[index - 1] if index else 0.0
                knots[index] = max(knots[index], before + step, before * math.exp(_NARROWEST))
            if knots[-1] < math.exp(adjusted.max()):
                dependence = DEPENDENCE if power else plain.dependence
                spans = tuple(np.diff(np.log(knots)).tolist())
                yield replace(plain, knot=knots[0], spans=spans, dependence=dependence), power


def _fits(wait: Wait, power: float, waits: Waits) -> Iterator[Choice]:
    design, least = _Design(wait, power, waits), int(bool(power))
    for count in range(least, len(wait.dependence) + 1):
        yield design.fit(replace(wait, dependence=wait.dependence[:count]))


class _Design:
    """log H = cumulative @ theta, and log h = log H + log(rising @ theta) + offset."""

    def __init__(self, wait: Wait, power: float, waits: Waits) -> None:
        self.names, self._power, self._ended = [name for name in wait.free if name != "power"], power, waits.ended
        logs = np.log(waits.length[waits.ended])
        self._slope = math.pi / math.sqrt(6) / max(logs.std(), 1e-3) if logs.size > 2 else 1.0  # a Weibull's
        theta = np.array([1e-3 * Prior.is_positive(name) for name in self.names])  # at which nothing overflows
        values = dict(zip(self.names, theta, strict=True)) | {"power": power}
        inputs = np.float64(1) if waits.after is None else waits.after, waits.length, *map(values.get, wait.free)
        with np.errstate(all="ignore"):
            (log_sf, *of_sf), (log_hazard, *of_hazard) = (
                np.broadcast_arrays(
                    *wait.formula(name, range(len(wait.free)), len(wait.free)).gradient(DOUBLES, *inputs)
                )
                for name in ("gap_log_sf_1", "gap_log_hazard_1")
            )
        kept = [wait.free.index(name) for name in self.names]
        self.cumulative = np.array(of_sf).T[:, kept] / log_sf[:, None]
        self._rising = np.maximum(np.array(of_hazard).T[:, kept] - self.cumulative, 0)[waits.ended] * (theta > 0)
        self._offset = float((log_hazard - self.cumulative @ theta)[waits.ended].sum())

    def fit(self, wait: Wait) -> Choice:
        """By Newton's method, for this wait or one with less dependence."""
        names = [name for name in wait.free if name != "power"]
        columns = [self.names.index(name) for name in names]
        x, rising, prior = self.cumulative[:, columns], self._rising[:, columns], Prior.of(wait, names, self._slope)
        total = x[self._ended].sum(axis=0)

        def loglik(theta: Array) -> float:
            return float(total @ theta + np.log(rising @ theta).sum() - np.exp(x @ theta).sum())

        def merit(theta: Array) -> float:
            return loglik(theta) + prior.log_density(theta) if np.all(theta[prior.positive] > 0) else -math.inf

        theta = prior.centres.copy()
        theta[0] = math.log(max(self._ended.sum(), 0.5)) - np.logaddexp.reduce(x @ theta)
        with np.errstate(all="ignore"):
            for _ in range(100):
                hazards, ratios = np.exp(x @ theta), rising / (rising @ theta)[:, None]
                slope = total + ratios.sum(axis=0) - hazards @ x + prior.slope(theta)
                move = np.linalg.solve((x.T * hazards) @ x + ratios.T @ ratios + np.diag(prior.curvature(theta)), slope)
                here = merit(theta)
                share = next((s for s in 0.5 ** np.arange(40) if merit(theta + s * move) > here), 0)
                theta = theta + share * move
                if not share or slope @ move < 1e-3:
                    break
        estimates = dict(zip(names, theta.tolist(), strict=True)) | {"power": self._power}
        aic = 2 * len(wait.free) - 2 * (loglik(theta) + self._offset)
        return Choice(wait, {name: estimates[name] for name in wait.free}, Prior.of(wait, wait.free, self._slope), aic)
