"""Which sides of a chart cannot signal, because of the grid, the horizon, the follow-up or a cure."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import Codes
from btbe.inputs import Flags
from btbe.judges.limits import LimitsJudge
from btbe.observing.sample import Sample, simulated
from btbe.observing.table import table_of
from btbe.scoring.recording import Recording

_DRAWS = 2000
_MOSTLY = 0.5


class _Cause(NamedTuple):
    side: str
    name: str
    lost: Flags  # the events for which it puts that side out of reach


def blind_sides(judge: LimitsJudge, fitted: Sample | None = None) -> list[str]:
    """The warnings. The follow-up is that of the `fitted` sample."""
    watch, rng = judge.observation, np.random.default_rng(0)
    censored = fitted is not None and bool((~fitted.observed & ~fitted.never).any())
    if not (censored or watch.resolution or watch.horizon < math.inf or judge.laws.endless):
        return []
    times = judge.laws.draw(_DRAWS, rng)
    ends = Recording(fitted).ends(_DRAWS, rng).min(axis=0) if fitted and censored else np.full(_DRAWS, np.inf)
    events = table_of(simulated(watch, watch.rounded(times)))
    events = events.select((events.order == 1) | (events.t <= np.minimum(ends, watch.horizon)[events.vector - 1]))
    lcl, ucl = judge.step(None, events)[0].measures.values()
    # Data that hold no 0 may have been rounded up, and then never will.
    least = 2 * watch.half_step if fitted and not (fitted.zero.any() or watch.midpoints) else 0
    early = lcl > np.where(events.order == 1, least, events.t + 2 * watch.half_step)  # some record lies below it
    followed, (lower, upper) = ends[events.vector - 1], map(bool, judge.limits.tails)
    causes = [
        _Cause("early", f"the resolution of {2 * watch.half_step:g}", ~early & (lower and bool(watch.resolution))),
        _Cause("late", "the chance that an event never comes", (ucl == np.inf) & upper),
        _Cause("late", f"the horizon of {watch.horizon:g}", (ucl >= watch.horizon) & (ucl < np.inf)),
        _Cause("late", "the follow-up in these data", (ucl >= followed) & (ucl < watch.horizon)),
    ]
    known = events.case > 0
    sentences = []
    if lost := [*_lost_sides(causes, events.order, known)]:
        can_signal = (early | (ucl < np.minimum(followed, watch.horizon)))[known].any()
        outcome = "No event can signal there" if can_signal else "So no event can signal at all"
        sentences.append(
            f"Out of reach: {'; '.join(lost)}. {outcome}. Use a CUSUM (--cusum, or Cusum in Python), which adds up "
            "many events; or raise alpha, record finer times or watch for longer."
        )
    if fitted and censored and watch.horizon == math.inf:
        sentences += _beyond_the_data(fitted, times, ucl[known], early[known])
    return sentences


def _lost_sides(causes: list[_Cause], order: Codes, known: Flags) -> Iterator[str]:
    """Each side that is lost in most vectors, with its main cause."""
    for (number, event), side in itertools.product(enumerate(("first", "second"), 1), ("early", "late")):
        own, rows = [cause for cause in causes if cause.side == side], known & (order == number)
        if rows.any() and (share := np.any([cause.lost[rows] for cause in own], axis=0).mean()) > _MOSTLY:
            main = max(own, key=lambda cause: cause.lost[rows].sum())
            extent = f" in {share:.0%} of vectors" if share < 0.995 else ""
            yield f"the {event} event's {side} side{extent}, because of {main.name}"


def _beyond_the_data(fitted: Sample, times: Array, ucl: Array, early: Flags) -> list[str]:
    """Whether most of the signals, or most of the time between them, lie past the longest time that was watched."""
    longest = float(fitted.times.max())
    last = np.where(times.max(axis=0) < np.inf, times.max(axis=0), times.min(axis=0))
    if np.mean(last > longest) < 0.02 or not np.isfinite(last).all():
        return []
    late = ucl < np.inf
    signals = np.sum(late & (ucl > longest)) / max(late.sum() + early.sum(), 1)
    if max(signals + 0.05, 1 - np.minimum(last, longest).sum() / last.sum()) < _MOSTLY:
        return []
    return [
        f"The ATS rests mostly on times beyond the data, which end at {longest:g}: it takes every vector to be watched "
        f"to its end, where only the model says what happens. Give --horizon {longest:g} (horizon= in Python), or "
        "however long you do watch, for an ATS that these data can support."
    ]
