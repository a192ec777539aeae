"""The flexible fit."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from btbe.arithmetic.checked import DOUBLES, Array
from btbe.cases import CASE_NAMES, FIRST_EVENTS, SECOND_EVENTS, TIE, UNKNOWN, UNTIED, Codes
from btbe.families.flexible import DEPENDENCE, Knots, flexible_wait
from btbe.fitting.search import Objective
from btbe.inputs import Flags
from btbe.observing.pairs import cases_of
from btbe.observing.sample import Sample, evenly_spaced


class Waits(NamedTuple):
    """For one transition, a row for each vector that was open to it."""

    length: Array
    ended: Flags  # by this transition
    after: Array | None  # the first event, if this is a second

    def select(self, rows: Any) -> "Waits":
        return Waits(self.length[rows], self.ended[rows], None if self.after is None else self.after[rows])


def waits_of(sample: Sample) -> dict[str, Waits]:
    """A rounded time is moved to anywhere in its cell. A vector counts until its first censoring."""
    rng, case, whole = np.random.default_rng(0), cases_of(sample), sample.observed[0] & sample.observed[1]
    low, high = sample.cells()
    moved = sample.observed & (low < np.inf)
    times = np.where(moved, low, sample.times)
    times[moved] += (1 - rng.random(moved.sum())) * (high[moved] - low[moved])
    paired = [c for c in UNTIED if np.any((case == c) & whole) and c not in sample.observation.terminal]
    t = np.where(case == 2, times[1], np.where(case == 1, times[0], times.min(axis=0)))
    y = np.where(case == 2, times[0], np.where(case == 1, times[1], times.max(axis=0)))
    if paired and sample.resolution and not _has_true_ties(sample, case):
        tied = np.flatnonzero(case == TIE)
        case[tied] = rng.choice(case[np.isin(case, paired) & whole], tied.size)
    shown = [code for code in (*UNTIED, TIE) if np.any(case == code)]
    for which in UNTIED:  # one that is seen only after the other was censored must still have some way to come
        if which not in shown and 3 - which not in paired and np.any(sample.observed[which - 1] & (case == UNKNOWN)):
            shown.append(which)
    waits = {FIRST_EVENTS[CASE_NAMES[code] or 1]: Waits(t, case == code, None) for code in sorted(shown)}
    for first in paired:
        rows = case == first
        waits[SECOND_EVENTS[first]] = Waits((y - t)[rows], whole[rows], t[rows])
    return {name: each.select(each.length > 0) for name, each in waits.items()}


def _has_true_ties(sample: Sample, case: Codes) -> bool:
    """Rounding alone puts about half as many pairs in one cell as in neighbouring cells."""
    gaps = abs(np.diff(sample.times, axis=0)[0])
    neighbours = np.count_nonzero(
        sample.observed.all(axis=0) & (case != TIE) & (gaps < 3 * sample.observation.half_step)
    )
    return bool(np.count_nonzero(case == TIE) > neighbours + 2 * np.sqrt(neighbours))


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


# Layouts of knots: the number of steps, and the share of events beyond each outer knot.
_KNOTS = ((0, 0.5), (1, 0.2), (3, 0.07), (5, 0.03), (7, 0.012), (3, 0.02), (5, 0.08), (7, 0.05), (7, 0.003))
_FOR_DEPENDENCE = _KNOTS[:3]
_EVENTS_A_STEP = 12
_BEYOND = 4  # events, at least, beyond an outer knot
_CROWDED = 0.1  # a share of the events
_NARROWEST = 0.01  # span
_FLAT = 0.05  # a Weibull tail of this shape takes a million times as long to double its cumulative hazard
_MOST_TRIED = 6000  # events on which layouts are compared


class _Dependence(NamedTuple):
    """One way to depend on the first event, and the logs of the events' waits with its stretch taken out."""

    wait: Knots
    stretch: dict[str, float]
    logs: Array
    unit: float = 1  # what a time of 1 typically becomes, with the stretch taken out


def choose(waits: Waits, step: float) -> Choice:
    """First the dependence, with few knots, and then the knots. No two are closer than `step`, the resolution."""
    rows = evenly_spaced(len(waits.length), int(_MOST_TRIED / max(waits.ended.mean(), 0.2)))
    some = waits.select(rows)
    ways = [*_dependences(some)]
    way = min(ways, key=lambda each: _best(each, _FOR_DEPENDENCE, some, step).aic) if len(ways) > 1 else ways[0]
    best = _best(way, _KNOTS, some, step)
    wait = replace(best.wait, cure=best.estimates.get("late", 1) < _FLAT)
    return best if len(rows) == len(waits.length) and not wait.cure else Linear(wait, way.stretch, waits).fit(wait)


def _best(way: _Dependence, layouts: Sequence[tuple[int, float]], waits: Waits, step: float) -> Choice:
    choices = []
    for wait in filter(None, (_with_knots(way, *layout, step) for layout in layouts)):
        linear = Linear(wait, way.stretch, waits)
        choices.append(linear.fit(replace(wait, dependence=tuple(way.stretch))))
        if wait.dependence and (wait.spans or not way.stretch):  # in a Weibull, a tilt is a stretch
            choices.append(linear.fit(wait))
    return min(choices, key=lambda choice: choice.aic)


def _dependences(waits: Waits) -> Iterator[_Dependence]:
    """A gap may depend on the log of the first time, on that time itself, or mainly on how late a late one is."""
    logs = np.log(waits.length[waits.ended])
    plain = Knots(math.exp(np.median(logs if logs.size else np.log(waits.length))))
    if waits.after is None or waits.ended.sum() < _EVENTS_A_STEP or (spread := np.log(waits.after).std()) < 1e-6:
        yield _Dependence(plain, {}, logs)
        return
    median, late = np.quantile(waits.after, [0.5, 0.97]).tolist()
    for middle, reach in ((median, 3 * spread), (late, 2.0), (late, max(math.log(late / median), 1e-3))):
        wait = replace(plain, middle=middle, reach=_short(reach), dependence=("tilt",))
        yield _Dependence(wait, {}, logs)
        weibull = Linear(wait, {}, waits)
        for degree in (1, 2)[: waits.ended.sum() // (2 * _EVENTS_A_STEP)]:
            stretch = weibull.weibull_stretch(wait, degree)
            taken = np.polynomial.polynomial.polyval(weibull.covariate[waits.ended], [0, *stretch.values()])
            yield _Dependence(
                replace(wait, dependence=(*stretch, "tilt")), stretch, logs - taken, math.exp(-np.median(taken))
            )


def _with_knots(way: _Dependence, steps: int, outer: float, step: float) -> Knots | None:
    """At quantiles of the events that are evenly spaced as normal scores. None if there are too few for so many."""
    if not steps:
        return way.wait
    if (count := len(way.logs)) < _EVENTS_A_STEP * (steps + 1):
        return None
    normal, logs, knots, step = NormalDist(), way.logs, [0.0], step * way.unit
    if step and _BEYOND < np.count_nonzero(later := logs > math.log(step / 2)) < (1 - _CROWDED) * count:
        # A crowd in the first cell gets knots of its own. Otherwise it needs a tail too steep to integrate.
        logs, knots = logs[later], [0.0, step / 8, step / 5][: steps + 1]
    score = normal.inv_cdf(max(outer, _BEYOND / count))
    scores = np.linspace(-score, score, steps + 2 - len(knots))[::-1]
    for quantile in np.exp(np.quantile(logs, [*map(normal.cdf, scores)])).tolist():
        knots.append(max(quantile, knots[-1] + step, knots[-1] * math.exp(_NARROWEST)))
    if knots[-1] >= math.exp(way.logs.max()):
        return None
    return replace(way.wait, knot=knots[1], spans=tuple(map(_short, np.diff(np.log(knots[1:])))))


def _short(value: float) -> float:
    """It will be an exponent in the family's spec, where SymPy takes it as an exact fraction."""
    return float(f"{value:.2g}")


_LONGEST_MOVE = 1.5  # in any one z


class Summit(NamedTuple):
    z: Array
    information: Array
    left: float  # the gain that one more step promises


def polish(objective: Objective, prior: Prior, z: Array, tolerance: float, rounds: int) -> Summit:
    coordinates = objective.coordinates

    def merit(point: Array) -> float:
        return float(objective.values(point[None])[0] + prior.log_density(coordinates(point)))

    def examine(point: Array) -> tuple[Array, Array]:
        (slopes, counts), theta = objective.vector_slopes(point), coordinates(point)
        slopes, rates = np.nan_to_num(slopes, posinf=0, neginf=0), np.diag(coordinates.jacobian(point))
        information = (slopes * counts) @ slopes.T + np.diag(prior.curvature(theta) * rates**2)
        return slopes @ counts + prior.slope(theta) * rates, information

    (slope, information), here = examine(z), None
    guide = information
    for _ in range(rounds):
        move = np.linalg.solve(guide, slope)
        if slope @ move / 2 < tolerance:
            break
        move *= min(1, _LONGEST_MOVE / abs(move).max())
        here = merit(z) if here is None else here
        trials = ((share * move, merit(z + share * move)) for share in (1, 0.4, 0.1, 0.02))
        move, here = next((trial for trial in trials if trial[1] > here), (0 * move, here))
        if not move.any():
            if guide is information:
                break
            guide = information
            continue
        z, before = z + move, slope
        slope, information = examine(z)
        if (change := before - slope) @ move > 0:
            along = guide @ move
            guide = guide + np.outer(change, change) / (change @ move) - np.outer(along, along) / (along @ move)
    return Summit(z, information, float(slope @ np.linalg.solve(information, slope) / 2))
