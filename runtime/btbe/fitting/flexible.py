"""The flexible fit: for each transition, the knots that AIC prefers, and then the maximum of the whole likelihood.

It takes a risk set of exact waits for each transition, and a way to make the true likelihood of any layout of knots.
With its knots held, a wait's log cumulative hazard is linear in its parameters, so dozens of layouts can be fitted to
the exact waits in little time. The best are then polished together on the true likelihood, cells and all.
"""

import functools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import DOUBLES, Array
from btbe.errors import BtbeError
from btbe.families.flexible import DEPENDENCE, Knots, Layout, flexible_wait
from btbe.fitting.likelihood import RiskSet
from btbe.fitting.newton import Point, climb
from btbe.fitting.search import Objective, checked_loglik
from btbe.inputs import Flags
from btbe.observing.sample import evenly_spaced

# Layouts of knots: the number of steps, and the share of events beyond each outer knot.
_KNOTS = ((0, 0.5), (1, 0.2), (3, 0.07), (5, 0.03), (7, 0.012), (3, 0.02), (5, 0.08), (7, 0.05), (7, 0.003))
_FOR_DEPENDENCE = _KNOTS[:3]
_STRETCHES = ("power", "bend")  # the dependences that stretch a wait, in which the log cumulative hazard is not linear
_EVENTS_A_STEP = 12
_BEYOND = 4  # events, at least, beyond an outer knot
_CROWDED = 0.1  # a share of the events
_NEIGHBOURS = 30  # cells after the first, with which its count is compared
_NARROWEST = 0.01  # span
_FLAT = 0.05  # a Weibull tail of this shape takes a million times as long to double its cumulative hazard
_STEEP = 0.1  # below this shape, a Weibull's density is too steep at 0 for the integrals over a first cell
_WEIGHT = 0.5  # of the prior on a slope or a rise, in events
_MOST_TRIED = 6000  # events on which layouts are compared
_CHECKED = 100  # rows on which the likelihood is checked
_SETTLED = 0.1  # a gain in the log-likelihood that may be left, for each parameter
_RESTARTS = 4


@dataclass(frozen=True, eq=False)
class Prior:
    """A faint pull on the parameters, which settles those that the data say little about.

    Each slope and rise is pulled towards a Weibull's, by a gamma density. The rest go towards 0, by a normal one.
    """

    centres: Array
    precisions: Array  # of the normal ones

    @staticmethod
    def is_positive(name: str) -> bool:
        return name not in ("level", *DEPENDENCE)

    @classmethod
    def of(cls, knots: Knots, names: Sequence[str], slope: float) -> "Prior":
        """For these parameters of one wait. `slope` is the shape of a Weibull that is like it."""
        widths = {f"rise{number}": span for number, span in enumerate(knots.spans, 1)}
        widths["early"] = max(1, 2 * _STEEP / slope)
        centres = [slope * widths.get(name, 1) if cls.is_positive(name) else 0.0 for name in names]
        return cls(np.array(centres), np.array([0.01 if name in DEPENDENCE else 1e-3 for name in names]))

    @classmethod
    def joined(cls, priors: Sequence["Prior"]) -> "Prior":
        return cls(np.concatenate([p.centres for p in priors]), np.concatenate([p.precisions for p in priors]))

    @functools.cached_property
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


class FlexibleFit(NamedTuple):
    """The maximum of a penalised likelihood."""

    objective: Objective
    prior: Prior
    z: Array
    covariance: Array  # of z
    converged: bool


def fit_flexible(
    risks: Mapping[str, RiskSet],
    step: float,
    objective_of: Callable[[Layout], Objective],
    most_polished: float = math.inf,
) -> FlexibleFit:
    """Choose each transition's knots, and fit them together. `step` is the resolution of the times, or 0.

    More distinct rows than `most_polished` mean exact times or a fine grid, for which the separate fits will do.
    """

    def fitted(curves: Mapping[str, _Curve]) -> FlexibleFit:
        objective = objective_of({name: curve.knots for name, curve in curves.items()})
        z = objective.coordinates.inverse(np.array([x for curve in curves.values() for x in curve.estimates.values()]))
        return polished(objective, Prior.joined([curve.prior for curve in curves.values()]), z, most_polished)

    curves = {name: _choose(risk, step, _has_spike(risk, step)) for name, risk in risks.items()}
    fit = fitted(curves)
    starts = np.cumsum([len(curve.estimates) for curve in curves.values()])[:-1]
    values = dict(zip(curves, np.split(fit.objective.coordinates(fit.z), starts), strict=True))
    if bent := [name for name in curves if _is_bent_by_zeros(curves[name].knots, values[name], risks[name], step)]:
        fit = fitted(curves | {name: _choose(risks[name], step, zeros_apart=True) for name in bent})
    _check(fit)
    return fit


def _has_spike(risk: RiskSet, step: float) -> bool:
    """Whether the first cell has events that are no part of the curve through the cells after it."""
    times = risk.length[risk.ended]
    zeros = np.count_nonzero(times <= step / 2)
    return bool(np.count_nonzero(times <= _NEIGHBOURS * step) < 1.5 * zeros)


def _is_bent_by_zeros(knots: Knots, values: Array, risk: RiskSet, step: float) -> bool:
    """Whether events in the first cell left a curve too steep at 0 to integrate, or with no hazard after them.

    Even a few can do that, if the grid is fine beside the other times.
    """
    degenerate = values[knots.free.index("early")] < _STEEP or (knots.cure and len(knots.spans) == 1)
    return bool(degenerate and np.any(risk.ended & (risk.length <= step / 2)))


def _check(fit: FlexibleFit) -> None:
    """The quick arithmetic of the search must agree with the checked one, on a part of the sample."""
    coordinates = fit.objective.coordinates
    spot = Objective(coordinates, fit.objective.sample.thinned(_CHECKED))
    if not abs(checked_loglik(spot, coordinates(fit.z)) - spot.values(fit.z[None])[0]) < 0.01:
        raise BtbeError("The likelihood of a flexible family cannot be computed for these data. Try another family.")


# The choice of one transition's knots


class _Curve(NamedTuple):
    """A flexible wait that was fitted to one transition's exact waits."""

    knots: Knots
    estimates: dict[str, float]
    prior: Prior
    aic: float


class _Dependence(NamedTuple):
    """One way to depend on the stay before, and the logs of the events' waits with its stretch taken out."""

    knots: Knots
    stretch: dict[str, float]
    logs: Array
    unit: float = 1  # what a time of 1 typically becomes, with the stretch taken out


def _choose(risk: RiskSet, step: float, zeros_apart: bool = False) -> _Curve:
    """Choose the dependence with few knots, and then the knots. `zeros_apart` gives the first cell knots of its own."""
    if zeros_apart:  # nothing is known of where in the cell they came, so they are put where its knots can hold them
        zeros = risk.ended & (risk.length <= step / 2)
        risk = risk._replace(length=np.where(zeros, 0.4 * risk.length, risk.length), resolution=step)
    rows = evenly_spaced(len(risk.length), int(_MOST_TRIED / max(risk.ended.mean(), 0.2)))
    some = risk.select(rows)

    def best_of(way: _Dependence, layouts: Sequence[tuple[int, float]]) -> _Curve:
        placed = (_with_knots(way, steps, outer, step, zeros_apart) for steps, outer in layouts)
        curves = (curve for knots in filter(None, placed) for curve in _curves(knots, way.stretch, some))
        return min(curves, key=lambda curve: curve.aic)

    ways = [way for way in _dependences(some) if not (zeros_apart and way.stretch)]  # a stretch moves the knots
    way = min(ways, key=lambda each: best_of(each, _FOR_DEPENDENCE).aic) if len(ways) > 1 else ways[0]
    best = best_of(way, _KNOTS)
    # A flat tail is a cure only if some stays went on waiting. Otherwise it is the work of a few wild times.
    last_events = np.sort(risk.length[risk.ended])[-_BEYOND:]
    outlasted = np.any(risk.length[~risk.ended] >= last_events.min(initial=np.inf))
    knots = replace(best.knots, cure=bool(best.estimates.get("late", 1) < _FLAT and outlasted))
    return best if len(rows) == len(risk.length) and not knots.cure else _Design(knots, way.stretch, risk).fit(knots)


def _curves(knots: Knots, stretch: Mapping[str, float], risk: RiskSet) -> Iterator[_Curve]:
    """The fit with these knots and no tilt, and that with a tilt if they allow one."""
    design = _Design(knots, stretch, risk)
    yield (untilted := design.fit(replace(knots, dependence=tuple(stretch))))
    if knots.dependence and (knots.spans or not stretch):  # in a Weibull, a tilt is a stretch
        yield design.fit(knots, untilted.estimates)


def _dependences(risk: RiskSet) -> Iterator[_Dependence]:
    """A wait may depend on the log of the stay before, on its length itself, or mainly on how long a long one is."""
    logs = np.log(risk.length[risk.ended])
    plain = Knots(math.exp(np.median(logs if logs.size else np.log(risk.length))))
    before = np.empty(0) if risk.before is None else risk.before[risk.before > 0]
    if min(before.size, logs.size) < _EVENTS_A_STEP or (spread := np.log(before).std()) < 1e-6:
        yield _Dependence(plain, {}, logs)
        return
    median, late = np.quantile(before, [0.5, 0.97]).tolist()
    for middle, reach in ((median, 3 * spread), (late, 2.0), (late, max(math.log(late / median), 1e-3))):
        tilted = replace(plain, middle=middle, reach=_short(reach), dependence=("tilt",))
        yield _Dependence(tilted, {}, logs)
        weibull = _Design(tilted, {}, risk)
        for degree in (1, 2)[: logs.size // (2 * _EVENTS_A_STEP)]:
            stretch = weibull.weibull_stretch(tilted, degree)
            taken = np.polynomial.polynomial.polyval(weibull.covariate[risk.ended], [0, *stretch.values()])
            yield _Dependence(
                replace(tilted, dependence=(*stretch, "tilt")), stretch, logs - taken, math.exp(-np.median(taken))
            )


def _with_knots(way: _Dependence, steps: int, outer: float, step: float, zeros_apart: bool) -> Knots | None:
    """Knots at quantiles of the events that are evenly spaced as normal scores, and no closer than the resolution.

    None if the events are too few for so many steps.
    """
    count, step = len(way.logs), step * way.unit
    later = way.logs[way.logs > math.log(step / 2)] if step else way.logs  # than the first cell
    # The first cell's own knots take one step, and any later events need two more.
    fewest = (3 if later.size else 1) if zeros_apart else 0
    if steps < fewest or (steps > fewest and count < _EVENTS_A_STEP * (steps + 1)) or (steps > 1 and not later.size):
        return None
    if not steps:
        return way.knots
    logs, knots = way.logs, [0.0]
    if zeros_apart or _BEYOND < later.size < (1 - _CROWDED) * count:
        logs, knots = later, [0.0, step / 8, step / 5]
    normal = NormalDist()
    score = normal.inv_cdf(min(max(outer, _BEYOND / count), 0.4))
    for each in np.linspace(-score, score, steps + 2 - len(knots))[::-1]:
        quantile = math.exp(np.quantile(logs, normal.cdf(each)))
        knots.append(max(quantile, knots[-1] + step, knots[-1] * math.exp(_NARROWEST)))
    if steps > fewest and knots[-1] >= math.exp(way.logs.max()):
        return None
    return replace(way.knots, knot=knots[1], spans=tuple(map(_short, np.diff(np.log(knots[1:])))))


def _short(value: float) -> float:
    """The value to two digits. It will be an exponent in the family's spec, which SymPy takes as an exact fraction."""
    return float(f"{value:.2g}")


# The fit of exact waits, with the knots and any stretch held


class _Design:
    """The design matrices of a wait: log H = cumulative @ theta, and log h = log H + log(rising @ theta) + offset.

    They are read off the generated gradients, at any one theta.
    """

    def __init__(self, knots: Knots, stretch: Mapping[str, float], risk: RiskSet) -> None:
        wait, free = flexible_wait(knots), knots.free
        self._names, self._stretch, self._ended = [name for name in free if name not in _STRETCHES], stretch, risk.ended
        theta = np.array([1e-3 if Prior.is_positive(name) else 0.0 for name in self._names])  # so nothing overflows
        values = {**dict(zip(self._names, theta, strict=True)), **stretch}
        inputs = np.float64(1) if risk.before is None else risk.before, risk.length, *map(values.get, free)
        with np.errstate(all="ignore"):
            (log_sf, *of_sf), (log_hazard, *of_hazard) = (
                np.broadcast_arrays(*formula.gradient(DOUBLES, *inputs))  # type: ignore[union-attr]
                for formula in (wait.log_sf, wait.log_hazard)
            )
        kept = [free.index(name) for name in self._names]
        self._cumulative = np.array(of_sf).T[:, kept] / log_sf[:, None]
        self._rising = np.maximum(np.array(of_hazard).T[:, kept] - self._cumulative, 0)[risk.ended] * (theta > 0)
        self._offset = float((log_hazard - self._cumulative @ theta)[risk.ended].sum())
        # The risk set has a resolution only if its zeros are set apart, and they then say nothing of the shape.
        logs = np.log(risk.length[risk.ended & (risk.length > (risk.resolution or 0) / 2)])
        self._slope = math.pi / math.sqrt(6) / max(logs.std(), 1e-3) if logs.size > 2 else 1.0  # a Weibull's

    @property
    def covariate(self) -> Array:
        """What each stay before counts as, from -1 to 1."""
        return np.asarray(self._cumulative[:, self._names.index("tilt")])

    def fit(self, knots: Knots, near: Mapping[str, float] | None = None) -> _Curve:
        """Fit the knots that it was made for, or the same with no tilt. Any estimates `near` are the start."""
        free = knots.free
        names = [name for name in free if name not in _STRETCHES]
        columns, prior = [self._names.index(name) for name in names], Prior.of(knots, names, self._slope)
        surface = _LogLinear(self._cumulative[:, columns], self._rising[:, columns], self._ended, prior)
        theta, loglik = surface.maximum(np.array([near.get(name, 0) for name in names]) if near else None)
        estimates = {**dict(zip(names, theta.tolist(), strict=True)), **self._stretch}
        aic = 2 * len(free) - 2 * (loglik + self._offset)
        return _Curve(knots, {name: estimates[name] for name in free}, Prior.of(knots, free, self._slope), aic)

    def weibull_stretch(self, knots: Knots, degree: int) -> dict[str, float]:
        """The stretch in a wait with no steps. To stretch a Weibull is to multiply its hazard: a linear fit."""
        x = np.column_stack([self._cumulative[:, :2], self.covariate[:, None] ** np.arange(1, degree + 1)])
        prior = Prior.of(knots, [*self._names[:2], *_STRETCHES[:degree]], self._slope)
        theta, _ = _LogLinear(x, np.pad(self._rising[:, :2], ((0, 0), (0, degree))), self._ended, prior).maximum()
        return dict(zip(_STRETCHES, (-theta[2:] / theta[1]).tolist(), strict=False))


class _LogLinear:
    """The penalised log-likelihood of a design, less its offset, as a `Surface` over theta. It is concave."""

    is_rugged = False

    def __init__(self, cumulative: Array, rising: Array, ended: Flags, prior: Prior) -> None:
        self._cumulative, self._rising, self._prior = cumulative, rising, prior
        self._total, self.size = ended @ cumulative, max(float(ended.sum()), 0.5)

    def maximum(self, start: Array | None = None) -> tuple[Array, float]:
        """The best theta, and its log-likelihood without the prior."""
        theta = self._prior.centres.copy() if start is None else start
        theta[0] += math.log(self.size) - np.logaddexp.reduce(self._cumulative @ theta)  # the level that suits the rest
        with np.errstate(all="ignore"):
            point = climb(self, theta, 0, 1e-4)
        return point.z, point.value - self._prior.log_density(point.z)

    def values(self, z: Array) -> Array:
        return np.array([self._value(theta) if np.all(theta[self._prior.positive] > 0) else -np.inf for theta in z])

    def _value(self, theta: Array) -> float:
        loglik = self._total @ theta + np.log(self._rising @ theta).sum() - np.exp(self._cumulative @ theta).sum()
        return float(loglik + self._prior.log_density(theta))

    def examine(self, z: Array, value: float, last: Point | None = None) -> Point:
        x, prior = self._cumulative, self._prior
        hazards, ratios = np.exp(x @ z), self._rising / (self._rising @ z)[:, None]
        slope = self._total + ratios.sum(axis=0) - hazards @ x + prior.slope(z)
        return Point(z, value, slope, (x.T * hazards) @ x + ratios.T @ ratios + np.diag(prior.curvature(z)))


# From near the maximum of the true likelihood to the maximum


class Penalised:
    """A flexible family's log-likelihood plus its prior, as a `Surface` over z.

    Differences would need a gradient for each parameter, and these families have dozens. So the information starts as
    the sum of the rows' squared slopes (Berndt, Hall, Hall and Hausman), and BFGS's updates then correct it.
    """

    is_rugged = False

    def __init__(self, objective: Objective, prior: Prior) -> None:
        self._objective, self._prior, self.size = objective, prior, objective.size
        self.squared_slopes = np.empty((0, 0))  # with the prior's curvature, at the last point examined

    def values(self, z: Array) -> Array:
        with np.errstate(all="ignore"):
            priors = np.array([self._prior.log_density(theta) for theta in self._objective.coordinates(z)])
            values = self._objective.values(z) + priors
        return np.where(np.isnan(values), -np.inf, values)

    def examine(self, z: Array, value: float, last: Point | None = None) -> Point:
        coordinates, prior = self._objective.coordinates, self._prior
        (slopes, counts), theta = self._objective.vector_slopes(z), coordinates(z)
        slopes, rates = np.nan_to_num(slopes, posinf=0, neginf=0), np.diag(coordinates.jacobian(z))
        self.squared_slopes = (slopes * counts) @ slopes.T + np.diag(prior.curvature(theta) * rates**2)
        slope = slopes @ counts + prior.slope(theta) * rates
        if last is None:
            return Point(z, value, slope, self.squared_slopes)
        information, move, change = last.information, z - last.z, last.slope - slope
        if change @ move > 0:
            along = information @ move
            information = information + np.outer(change, change) / (change @ move)
            information -= np.outer(along, along) / (along @ move)
        return Point(z, value, slope, information)


def polished(objective: Objective, prior: Prior, z: Array, most: float = math.inf) -> FlexibleFit:
    """Climb from z to the maximum. With more distinct rows than `most`, stay at z and only find the covariance."""
    if len(objective.sample.distinct()[0]) > most:
        surface = Penalised(Objective(objective.coordinates, objective.sample.thinned(int(most))), prior)
        information = surface.examine(z, math.nan).information * objective.size / surface.size
        return FlexibleFit(objective, prior, z, np.asarray(np.linalg.inv(information), float), True)
    surface = Penalised(objective, prior)
    value, settled = -math.inf, _SETTLED * len(z)
    for _ in range(_RESTARTS):  # BFGS's updates may go astray, and stop a climb early
        point = climb(surface, z, 0, settled / 10, rounds=40)
        covariance = np.asarray(np.linalg.inv(surface.squared_slopes), float)
        promised, gained = point.slope @ covariance @ point.slope / 2, point.value - value
        z, value = point.z, point.value
        if converged := bool(promised < settled or (point.converged and gained < settled)):
            break
    return FlexibleFit(objective, prior, z, covariance, converged)


def refit_flexible(objective: Objective, prior: Prior, z: Array) -> Array:
    """The maximum nearest to z, with the same knots, to the few digits that a resample needs."""
    return climb(Penalised(objective, prior), z, 0, _SETTLED * len(z) / 2, rounds=4).z
