"""Runs of the paper's chart. It has no memory, so one stream of vectors, cut at each signal, gives independent runs.

This checks `Chart.ats`, so it shares nothing with it but the limits.
"""

import math
from collections.abc import Callable

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASES
from btbe.families.family import Model, laws_of
from btbe.inputs import Flags
from btbe.limits.limits import Limits
from btbe.multistate.law import StayLimits
from btbe.multistate.pair_law import PairLaw
from btbe.multistate.pathway_law import PathwayLaw
from btbe.observing.stays import CENSORED
from btbe.simulation.budget import BLOCK, MOST_VECTORS, allowance, too_long

_LONGEST = 1_000_000


def ends_every_wait(limits: Limits, actual: Model) -> bool:
    """Whether each event that can come has an upper limit, for the overdue clock to stop at."""
    return (
        bool(limits.tails[1]) and not limits.laws.endless and all(map(limits.laws.has_second, laws_of(actual).paired))
    )


def stream_times(judged: Callable[[], tuple[Array, Flags]], runs: int) -> Array:
    """`judged` draws more units, and gives the time that each takes and whether it ends in a signal."""
    found: list[Array] = []
    count, drawn, unfinished = 0, 0, 0.0
    while count < runs:
        if drawn > allowance(runs, _LONGEST) * (count + 4 * math.sqrt(count) + 5):
            raise too_long(runs, _LONGEST, " chart.ats needs no simulation.")
        taken, signals = judged()
        pieces = np.bincount(np.cumsum(signals) - signals, taken, minlength=int(signals.sum()) + 1).astype(float)
        pieces[0] += unfinished
        found.append(pieces[:-1])
        count, drawn, unfinished = count + pieces.size - 1, drawn + taken.size, pieces[-1]
    return np.concatenate(found)[:runs]


def judged_pairs(limits: Limits, actual: PairLaw, overdue: bool, rng: np.random.Generator) -> tuple[Array, Flags]:
    """The time that each of some vectors takes, up to its signal if it gives one, and whether it does."""
    horizon, ended = actual.observation.horizon, actual.laws.formulas.terminal
    x1, x2 = actual.observation.rounded(actual.laws.draw(BLOCK, rng))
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


def judged_units(
    limits: StayLimits, actual: PathwayLaw, overdue: bool, runs: int, rng: np.random.Generator
) -> tuple[Array, Flags]:
    """The same for the units of a pathway, which are drawn a stay at a time."""
    process, watch = actual.process, actual.observation
    count = min(runs, BLOCK) if process.may_never_finish and watch.horizon == np.inf else BLOCK
    stays, taken, signals, drawn = process.begin(count), np.zeros(count), np.zeros(count, bool), 0
    while stays.size:
        if (drawn := drawn + max(stays.size, 200)) > MOST_VECTORS:
            raise too_long(runs, MOST_VECTORS, " chart.ats needs no simulation.")
        stays = process.end(stays, rng)
        began, ended, earlier = map(watch.rounded, (stays.began, stays.ended, stays.began - stays.before))
        seen = stays.observed & (ended <= watch.horizon * (1 + 1e-12))
        recorded = stays._replace(ending=stays.ending * seen, began=began, before=began - earlier)
        ended, (lcl, ucl) = np.minimum(ended, watch.horizon), limits.of(recorded)
        outside = (ended > ucl) | (seen & (ended < lcl))
        if overdue:
            ended = np.minimum(ended, limits.of(recorded._replace(ending=np.full_like(stays.ending, CENSORED)))[1])
        taken[stays.unit - 1], signals[stays.unit - 1] = ended, outside
        stays = process.following(stays.select(seen & ~outside))
    return taken, signals
