"""For one transition, the knots and the dependence on the first event that AIC prefers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.families.flexible import Knots
from btbe.fitting.flexible.linear import Choice, Linear
from btbe.fitting.flexible.transitions import Waits
from btbe.observing.sample import evenly_spaced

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
