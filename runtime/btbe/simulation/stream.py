"""Runs of the paper's chart. It has no memory, so one stream of vectors, cut at each signal, gives independent runs.

This checks `Chart.ats`, so it shares nothing with it but the limits.
"""

import math

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASES
from btbe.families.model import Model, laws_of
from btbe.inputs import Flags
from btbe.limits.limits import Limits
from btbe.observing.observation import Observation
from btbe.simulation.budget import BLOCK, allowance, too_long

_LONGEST = 1_000_000


def ends_every_wait(limits: Limits, actual: Model) -> bool:
    """Whether each event that can come has an upper limit, for the overdue clock to stop at."""
    return (
        bool(limits.tails[1]) and not limits.laws.endless and all(map(limits.laws.has_second, laws_of(actual).paired))
    )


def stream_times(
    limits: Limits, observation: Observation, actual: Model, runs: int, overdue: bool, rng: np.random.Generator
) -> Array:
    found: list[Array] = []
    count, drawn, unfinished = 0, 0, 0.0
    while count < runs:
        if drawn > allowance(runs, _LONGEST) * (count + 4 * math.sqrt(count) + 5):
            raise too_long(runs, _LONGEST, " chart.ats needs no simulation.")
        times = observation.rounded(np.stack(actual.rvs(BLOCK, rng)))
        taken, signals = _judged(limits, observation.horizon, laws_of(actual).formulas.terminal, times, overdue)
        pieces = np.bincount(np.cumsum(signals) - signals, taken, minlength=int(signals.sum()) + 1).astype(float)
        pieces[0] += unfinished
        found.append(pieces[:-1])
        count, drawn, unfinished = count + pieces.size - 1, drawn + BLOCK, pieces[-1]
    return np.concatenate(found)[:runs]


def _judged(limits: Limits, horizon: float, ended: tuple[int, ...], times: Array, overdue: bool) -> tuple[Array, Flags]:
    """The time that each vector takes, up to its signal if it gives one, and whether it does."""
    x1, x2 = times
    first, last, edge = np.minimum(x1, x2), np.maximum(x1, x2), horizon * (1 + 1e-12)
    taken = np.minimum(first, min(horizon, limits.overdue_first if overdue else math.inf))
    signals = (first > edge) & (limits.overdue_first < horizon)
    for case, among in zip(CASES, (x1 < x2, x2 < x1, x1 == x2), strict=True):
        if not (rows := np.flatnonzero(among & (first <= edge))).size:
            continue
        t, (lcl, ucl) = first[rows], limits.first(case)
        signals[rows] = outside = (t < lcl) | (t > ucl)
        if case != "tie" and case not in ended and (quiet := rows[~outside]).size:
            y, (lower, upper) = np.minimum(last[quiet], horizon), limits.second(first[quiet], case)
            signals[quiet] = ((y < lower) & (last[quiet] <= edge)) | (y > upper)
            taken[quiet] = np.minimum(y, upper) if overdue else y
    return taken, signals
