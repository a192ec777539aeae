"""Which time moved, and by how much: the stretch of x1, of x2 or of both that best explains some events."""

from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED
from btbe.judges.memory.hypotheses import Hypothesis, StretchedTimes, StretchedWaits
from btbe.judges.memory.ratios import FiniteTimes, Ratios
from btbe.laws.laws import Laws
from btbe.observing.observation import Observation
from btbe.observing.sample import evenly_spaced
from btbe.observing.stays import Stays

_MOVES = {"x1": (1, 0), "x2": (0, 1), "both": (1, 1)}
_MOST_EVENTS = 1500
FARTHEST = 2.0**10


class Size(NamedTuple):
    which: str
    factor: float
    of_waits: bool  # a second time's factor is that of the wait for it, from the first event
    deviance: float  # twice the log-likelihood ratio


def size_of(laws: Laws, events: Stays) -> Size:
    vectors = np.unique(events.unit)
    some = events.select(np.isin(events.unit, vectors[evenly_spaced(len(vectors), _MOST_EVENTS // 2)]))
    of_waits = len(laws.paired) < len(UNTIED) or not laws.can_stretch_times
    control, finite_times = Hypothesis(laws, True), FiniteTimes(laws, Observation())

    def best_of(which: str, factors: Array) -> tuple[float, float]:
        members = (StretchedWaits if of_waits else StretchedTimes)(laws, True, factors[:, None] ** _MOVES[which])
        gains = Ratios(control, members, np.ones(len(factors)), finite_times).of_events(some).sum(axis=1)
        return float(factors[gains.argmax()]), 2 * float(gains.max()) * events.size / some.size

    sizes = []
    for which in _MOVES:
        factor, before = 1.0, 0.0
        while factor != before and 1 / FARTHEST < factor < FARTHEST:  # climb by factors of 2
            before, factor = factor, best_of(which, factor * np.array([1, 0.5, 2]))[0]
        factor, deviance = best_of(which, factor * 2 ** np.linspace(-0.75, 0.75, 25))
        sizes.append(Size(which, factor, of_waits, deviance))
    return max(sizes, key=lambda size: size.deviance)
