"""Which sides of a chart cannot signal, because of the grid, the horizon, the follow-up or a cure."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import Codes
from btbe.errors import BtbeError
from btbe.inputs import Flags
from btbe.judges.limits import LimitsJudge
from btbe.observing.pairs import case_of, first_times, stays_of
from btbe.observing.sample import Sample, simulated
from btbe.scoring.recording import Recording

_DRAWS = 2000
_MOSTLY = 0.5
_OUTLAST = 0.02  # a share of vectors that outlast the data, above which the follow-up was short


class _Cause(NamedTuple):
    side: str
    name: str
    lost: Flags  # the events for which it puts that side out of reach


def blind_sides(judge: LimitsJudge, fitted: Sample | None = None, overdue: bool = False) -> list[str]:
    """The warnings. The follow-up is that of the `fitted` sample. On the `overdue` clock, limits cut long waits."""
    watch, rng = judge.observation, np.random.default_rng(0)
    censored = fitted is not None and bool(fitted.lost.any())
    if not (fitted or watch.is_coarse or judge.pair.laws.endless):
        return []
    times = judge.pair.laws.draw(_DRAWS, rng)
    ends = Recording(fitted).ends(_DRAWS, rng).min(axis=0) if fitted and censored else np.full(_DRAWS, np.inf)
    events = stays_of(simulated(watch, watch.rounded(times)))
    events = events.select(
        (events.order == 1) | (first_times(events) <= np.minimum(ends, watch.horizon)[events.unit - 1])
    )
    lcl, ucl = judge.step(None, events)[0].measures.values()
    # Data that hold no 0 may have been rounded up, and then never will.
    least = watch.step if fitted and not (fitted.zero.any() or watch.midpoints) else 0
    early = lcl > np.where(events.order == 1, least, first_times(events) + watch.step)  # some record lies below it
    followed, (lower, upper) = ends[events.unit - 1], map(bool, judge.limits.tails)
    causes = [
        _Cause("early", f"the resolution of {watch.step:g}", ~early & (lower and bool(watch.resolution))),
        _Cause("late", "the chance that an event never comes", (ucl == np.inf) & upper),
        _Cause("late", f"the horizon of {watch.horizon:g}", (ucl >= watch.horizon) & (ucl < np.inf)),
        _Cause("late", "the follow-up in these data", (ucl >= followed) & (ucl < watch.horizon)),
    ]
    known = case_of(events) > 0
    sentences = []
    if lost := [*_lost_sides(causes, events.order, known)]:
        can_signal = (early | (ucl < np.minimum(followed, watch.horizon)))[known].any()
        outcome = "A change there will seldom or never signal" if can_signal else "So no event can signal at all"
        sentences.append(
            f"Out of reach: {'; '.join(lost)}. {outcome}. Use a CUSUM (--cusum), raise alpha, record finer times "
            "or watch for longer."
        )
    if fitted and watch.horizon == math.inf and not judge.pair.laws.endless:
        longest, late = float(fitted.times.max()), ucl[known] < np.inf
        last = np.where(times.max(axis=0) < np.inf, times.max(axis=0), times.min(axis=0))
        signals = np.sum(late & (ucl[known] > longest)) / max(late.sum() + early[known].sum(), 1)
        cut_short = censored and np.mean(last > longest) > _OUTLAST and signals > _MOSTLY - 0.05
        if cut_short or (not (overdue and upper) and np.minimum(last, longest).mean() < _MOSTLY * _mean(judge, last)):
            sentences.append(
                f"The ATS rests mostly on times beyond the data, which end at {longest:g}. Give --horizon {longest:g}, "
                "or however long you do watch."
            )
    return sentences


def _lost_sides(causes: list[_Cause], order: Codes, known: Flags) -> Iterator[str]:
    """Each side that is lost in most vectors, with its main cause."""
    for (number, event), side in itertools.product(enumerate(("first", "second"), 1), ("early", "late")):
        own, rows = [cause for cause in causes if cause.side == side], known & (order == number)
        if rows.any() and (share := np.any([cause.lost[rows] for cause in own], axis=0).mean()) > _MOSTLY:
            main = max(own, key=lambda cause: cause.lost[rows].sum())
            extent = f" in {min(share, 0.99):.0%} of vectors" if share < 1 else ""
            yield f"the {event} event's {side} side{extent}, because of {main.name}"


def _mean(judge: LimitsJudge, drawn: Array) -> float:
    """The time that a vector takes. Draws miss a heavy tail, so they only stand in for an integral that fails."""
    try:
        return judge.pair.laws.means.last
    except BtbeError:
        return float(drawn.mean())
