"""Which sides of a chart cannot signal, because of the grid, the horizon, the follow-up or a cure."""

import math
from collections.abc import Iterator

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
_INSTEAD = "A CUSUM (--cusum, or Cusum in Python) adds up many events, and can find such a change"


def blind_sides(judge: LimitsJudge, fitted: Sample | None = None) -> list[str]:
    """A sentence for each cause. The follow-up is that of the `fitted` sample."""
    watch, rng = judge.observation, np.random.default_rng(0)
    censored = fitted is not None and bool((~fitted.observed & ~fitted.never).any())
    if not (censored or watch.resolution or watch.horizon < math.inf or judge.laws.endless):
        return []
    times = judge.laws.draw(_DRAWS, rng)
    ends = Recording(fitted).ends(_DRAWS, rng).min(axis=0) if fitted and censored else np.full(_DRAWS, np.inf)
    events = table_of(simulated(watch, watch.rounded(times)))
    events = events.select((events.order == 1) | (events.t <= np.minimum(ends, watch.horizon)[events.vector - 1]))
    lcl, ucl = judge.step(None, events)[0].measures.values()
    earliest = np.where(events.order == 1, 0, events.t + 2 * watch.half_step)  # that can be recorded
    late, known = bool(judge.limits.tails[1]), events.case > 0
    causes: dict[tuple[str, str, str], Flags] = {
        ("early", f"The resolution of {2 * watch.half_step:g}", "record finer times"): (lcl <= earliest)
        & bool(watch.resolution and judge.limits.tails[0]),
        ("late", "The chance that an event never comes", "raise alpha"): (ucl == np.inf) & late,
        ("late", f"The horizon of {watch.horizon:g}", "watch for longer"): (ucl >= watch.horizon) & (ucl < np.inf),
        ("late", "The follow-up in these data", "watch for longer"): (ucl >= ends[events.vector - 1])
        & (ucl < watch.horizon),
    }
    sentences = []
    for (side, cause, remedy), lost in causes.items():
        if named := " and ".join(_sides(side, lost[known], events.order[known])):
            sentences.append(f"{cause} puts {named} out of reach. {_INSTEAD}. Or {remedy}.")
    if fitted and censored and watch.horizon == math.inf:
        sentences += _beyond_the_data(fitted, times, ucl[known], lcl[known] > earliest[known])
    return sentences


def _sides(side: str, lost: Flags, order: Codes) -> Iterator[str]:
    for number, event in enumerate(("first", "second"), 1):
        if (rows := order == number).any() and (share := float(lost[rows].mean())) > _MOSTLY:
            yield f"the {event} event's {side} side" + (f" (in {share:.0%} of vectors)" if share < 0.995 else "")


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
