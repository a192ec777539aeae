"""Which sides of a chart cannot signal, because of the grid, the horizon, the follow-up or a cure."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.inputs import Flags
from btbe.judges.limits import LimitsJudge
from btbe.multistate.law import Law
from btbe.observing.given import Watched
from btbe.observing.stays import Stays

_BLIND = "So no event can signal at all"
_DRAWS = 2000
_MOSTLY = 0.5
_OUTLAST = 0.02  # a share of units that outlast the data, above which the follow-up was short


class _Cause(NamedTuple):
    side: str
    name: str
    lost: Flags  # the stays for which it puts that side out of reach


def blind_sides(judge: LimitsJudge, fitted: Watched | None = None, overdue: bool = False) -> list[str]:
    """The warnings. The follow-up is that of the `fitted` units. On the `overdue` clock, limits cut long waits."""
    law, watch, rng = judge.law, judge.observation, np.random.default_rng(0)
    if not (fitted or watch.is_coarse or law.endless):
        return []
    recording, drawn = law.recording(fitted) if fitted else None, law.draw_stays(_DRAWS, rng)
    ends = recording.follow_up(_DRAWS, rng) if recording and recording.censored else np.full(_DRAWS, np.inf)
    stays = drawn.select(drawn.began <= np.minimum(ends, watch.horizon)[drawn.unit - 1])
    lcl, ucl = judge.limits.of(stays)
    early = lcl > _earliest_record(law, stays, fitted)
    followed, (lower, upper) = ends[stays.unit - 1], map(bool, judge.limits.tails)
    causes = [
        _Cause("early", f"the resolution of {watch.step:g}", ~early & (lower and bool(watch.resolution))),
        _Cause("late", "the chance that an event never comes", (ucl == np.inf) & upper),
        _Cause("late", f"the horizon of {watch.horizon:g}", (ucl >= watch.horizon) & (ucl < np.inf)),
        _Cause("late", "the follow-up in these data", (ucl >= followed) & (ucl < watch.horizon)),
    ]
    known = stays.observed | (stays.order > 1)  # a unit that never has an event has no limits of its own
    sentences = []
    if lost := [*_lost_sides(law, causes, stays, known)]:
        can_signal = (early | (ucl < np.minimum(followed, watch.horizon)))[known].any()
        outcome = "A change there will seldom or never signal" if can_signal else _BLIND
        sentences.append(
            f"Out of reach: {'; '.join(lost)}. {outcome}. Use a CUSUM (--cusum), raise alpha, record finer times "
            "or watch for longer."
        )
    if recording and watch.horizon == math.inf and not law.endless and not law.repeats:
        longest, late, last = recording.longest, ucl[known] < np.inf, np.zeros(_DRAWS)
        np.maximum.at(last, drawn.unit - 1, np.where(drawn.observed, drawn.ended, 0))
        signals = np.sum(late & (ucl[known] > longest)) / max(late.sum() + early[known].sum(), 1)
        cut_short = recording.censored and np.mean(last > longest) > _OUTLAST and signals > _MOSTLY - 0.05
        # Draws miss a heavy tail, so their mean only stands in for one that the law does not give.
        mean = (law.has_quick_ats and law.mean_last()) or last.mean()
        if cut_short or (not (overdue and upper) and np.minimum(last, longest).mean() < _MOSTLY * mean):
            sentences.append(
                f"The ATS rests mostly on times beyond the data, which end at {longest:g}. Give --horizon {longest:g}, "
                "or however long you do watch."
            )
    return sentences


def is_blind(warnings: Iterable[str]) -> bool:
    """Whether these warnings say that every side is out of reach."""
    return any(_BLIND in warning for warning in warnings)


def _earliest_record(law: Law, stays: Stays, fitted: Watched | None) -> Array:
    """The least age at which each stay's ending can be recorded."""
    watch, least = law.observation, 0.0
    if fitted and watch.step and not watch.midpoints:
        seen = law.stays_of(fitted)
        # Data that hold no 0 may have been rounded up, and then never will.
        least = 0 if (seen.observed & (seen.ended == 0)).any() else watch.step
    return np.where(stays.order == 1, least, stays.began + law.least_gap)


def _lost_sides(law: Law, causes: list[_Cause], stays: Stays, known: Flags) -> Iterator[str]:
    """Each side that is lost in most stays of a wait, with its main cause."""
    waits = law.wait_of(stays)
    for number, wait in enumerate(law.waits):
        for side in ("early", "late") if stays.observed[waits == number].any() else ("late",):
            own, rows = [cause for cause in causes if cause.side == side], known & (waits == number)
            if rows.any() and (share := np.any([cause.lost[rows] for cause in own], axis=0).mean()) > _MOSTLY:
                main = max(own, key=lambda cause: cause.lost[rows].sum())
                extent = f" in {min(share, 0.99):.0%} of {law.noun}s" if share < 1 else ""
                yield f"{wait.noun}'s {side} side{extent}, because of {main.name}"
