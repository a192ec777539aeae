"""A cumulative hazard from its hazard.

In comes the log of a hazard, as a function of time, with the times at which it may jump. Out comes its integral from 0
to any times: to nine digits from `CumulativeHazard`, or to about three from `rough_cumulative_hazard`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import Array
from btbe.numerics.interpolation import Table
from btbe.numerics.quadrature import Cumulative, checked_totals, integrate

LogHazard = Callable[[Array], Array]  # from a flat column of positive times

FOREVER = 1e290  # a time that stands for inf
_AIM, _PROMISE = 1e-10, 1e-9
_SMALLEST = 1e-300  # a cumulative hazard below this has no digits to keep
_MANY = 4096  # times, from which a table pays
_MARGIN = 2  # panels reach this factor below the least time asked, so that the next call seldom needs new ones


class _Integral(NamedTuple):
    """A cumulative hazard between two times."""

    start: float
    end: float
    from_panels: Callable[[Array], Array]
    table: Table


class CumulativeHazard:
    """The integral of a hazard from 0, to nine digits. It is integrated once, and again only for times out of range.

    `landmarks` are two or more values of log(time) across the bulk of the law, in order. They include any narrow peak.
    """

    def __init__(self, log_hazard: LogHazard, landmarks: Array, breaks: ArrayLike = ()) -> None:
        self._log_hazard, self._landmarks = log_hazard, np.union1d(landmarks, np.log(breaks))
        self._integral: _Integral | None = None

    def __call__(self, t: ArrayLike) -> Array:
        return _at_positive_times(self._values, t)

    def _values(self, t: Array) -> Array:
        start, end, known = float(t.min()), float(t.max()), self._integral
        if known is None:
            known = self._integral = self._integrated(start / _MARGIN, end)
        elif start < known.start or end > known.end:
            known = self._integral = self._integrated(min(start / _MARGIN, known.start), max(end, known.end))
        return known.table(t) if t.size > _MANY else known.from_panels(t)

    def _integrated(self, start: float, end: float) -> _Integral:
        def integrand(t: Array, _: object) -> Array:
            return self._log_hazard(t.ravel()).reshape(t.shape)

        floor = np.log(_SMALLEST)
        head = integrate(integrand, [(0, start)], self._landmarks, _AIM, floor)
        log_head = float(head.log_total[0])
        rest = integrate(
            integrand, [(start, end)], self._landmarks, _AIM, max(log_head, floor), _SMALLEST, upper_tails=False
        )
        checked_totals(head, _PROMISE, floor)
        log_rest, shares = checked_totals(rest, _PROMISE, max(log_head, floor))[0], Cumulative(rest)

        def from_panels(t: Array) -> Array:
            with np.errstate(divide="ignore", over="ignore"):
                log_share = np.log(-np.expm1(shares.log_sf(np.zeros(t.shape, np.intp), t)))
                return np.asarray(np.exp(log_head) + np.exp(log_rest + log_share))

        return _Integral(start, end, from_panels, Table(from_panels))


def rough_cumulative_hazard(log_hazard: LogHazard, t: ArrayLike, breaks: ArrayLike = ()) -> Array:
    """The integral of a hazard from 0, taking it to be a power of time between a few hundred nodes.

    The nodes follow the times and the breaks alone, so the error changes smoothly with a model's parameters, and
    mostly cancels in the difference between two nearby models. A node at which the log is NaN is passed over.
    """

    def values(times: Array) -> Array:
        s = np.log(times)
        nodes = _nodes_for(s, np.asarray(breaks, float))
        logs = log_hazard(np.exp(nodes)) + nodes  # of the integrand in log(time)
        if np.count_nonzero(known := logs < np.inf) < 2:
            return np.full(s.shape, np.nan)
        nodes, logs = nodes[known], np.clip(logs[known], -1e4, 600)
        slopes = np.diff(logs) / np.diff(nodes)
        head = np.exp(logs[0]) / max(slopes[0], 1e-3)
        totals = np.cumsum(np.append(head, _exponential_integrals(logs[:-1], slopes, np.diff(nodes))))
        k = np.clip(np.searchsorted(nodes, s) - 1, 0, len(slopes) - 1)
        return np.asarray(totals[k] + _exponential_integrals(logs[k], slopes[k], np.maximum(s - nodes[k], 0)))

    with np.errstate(all="ignore"):
        return _at_positive_times(values, t)


def _nodes_for(s: Array, breaks: Array) -> Array:
    """Values of log(time): a ladder with closer rungs at the top, and more where times crowd and after each break."""
    some = np.sort(s[:: max(s.size // _MANY, 1)])
    finite = some[some < np.log(FOREVER)]
    top = s[s < np.median(finite) + 12].max() if finite.size else 0
    ladder = top - (top - min(s.min(), top) + 9) * np.linspace(0, 1, 200) ** 1.6
    far = top + np.geomspace(0.5, s.max() - top + 0.5, 150) - 0.5  # all one node, unless some times lie far out
    beside = np.log(breaks)[:, None] + np.append(-1e-12, np.geomspace(1e-12, 1, 60))
    nodes = np.concatenate([ladder, far, some[:: max(some.size // 100, 1)], beside[beside < s.max()]])
    return np.unique(nodes.round(13))


def _exponential_integrals(log_start: Array, slope: Array, width: Array) -> Array:
    """The integrals of exp(log_start + slope * x), for x from 0 to the width."""
    rise = slope * width
    size = np.maximum(abs(rise), 1e-300)
    return np.asarray(np.exp(log_start + np.maximum(rise, 0)) * width * -np.expm1(-size) / size)


def _at_positive_times(values: Callable[[Array], Array], times: ArrayLike) -> Array:
    """A cumulative hazard is 0 up to time 0, and NaN at a NaN."""
    t = np.minimum(np.asarray(times, float), FOREVER)
    result = np.where(np.isnan(t), np.nan, 0.0)
    if (positive := t > 0).any():
        result[positive] = values(t[positive])
    return result
