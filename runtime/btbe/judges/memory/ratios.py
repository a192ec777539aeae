"""Log-likelihood ratios of events as they arrive: the first event, and then the second given the first."""

from dataclasses import dataclass

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, UNTIED, Case, Codes
from btbe.inputs import Flags
from btbe.judges.memory.finite_times import FiniteTimes
from btbe.judges.memory.hypotheses import Hypothesis
from btbe.observing.pairs import case_of, first_times
from btbe.observing.stays import Stays

CONCLUSIVE = 1000.0  # stands for an infinite ratio, and is above any threshold
_MOST_FOR_A_ROUNDED_GAP = 1.0


@dataclass(frozen=True)
class Ratios:
    """Results have a row for each member, times its weight, and a column for each event."""

    control: Hypothesis
    members: Hypothesis
    weights: Array
    finite_times: FiniteTimes

    @property
    def width(self) -> int:
        return self.weights.size

    def of_events(self, events: Stays) -> Array:
        case, t = case_of(events), first_times(events)
        order, value, observed = events.order, events.ended, events.observed
        ratios, first = np.zeros((self.width, t.size)), order == 1
        second = (order == 2) & (observed | (value > t))  # a wait of no length says nothing
        case2 = case[second]
        t2, y = self.finite_times.both(case2, t[second], value[second])
        with np.errstate(all="ignore"):
            ratios[:, first] = self._first(case[first], self.finite_times.first(t[first], observed[first]))
            ratios[:, second] = self._so_far(case2, t2, y, observed[second]) - self._first(case2, t2)
        ratios[:, second & ~self._has_second(case)] = 0
        return _finite(ratios * self.weights[:, None])

    def of_vectors(self, case: Codes, t: Array, y: Array, whole: Flags) -> tuple[Array, Array]:
        """`of_events` for simulated vectors, whose two events share the work. If not `whole`, y is a wait."""
        t, y = self.finite_times.both(case, t, y)
        with np.errstate(all="ignore"):
            first = self._first(case, t)
            second = self._so_far(case, t, y, whole) - first
        second[:, ~self._has_second(case)] = 0
        return _finite(first * self.weights[:, None]), _finite(second * self.weights[:, None])

    def _has_second(self, case: Codes) -> Flags:
        """Whether both hypotheses give the second event a law. If not, the first event has said all there is."""
        shared = [untied in self.control.paired and untied in self.members.paired for untied in UNTIED]
        return np.array([False, *shared, False])[case]

    def _first(self, codes: Codes, t: Array) -> Array:
        ratios = np.empty((self.width, t.size))
        for code, case in enumerate(CASE_NAMES):
            if (rows := np.flatnonzero(codes == code)).size:
                ratios[:, rows] = self._first_of(case, t[rows]) if case else self._neither(t[rows])
        return ratios

    def _neither(self, t: Array) -> Array:
        return self.members.neither(t) - self.control.neither(t)

    def _first_of(self, case: Case, t: Array) -> Array:
        if case in self.control.cases or case in self.members.cases:
            return self.members.first(case, t) - self.control.first(case, t)
        pooled = self.members.pooled(t) - self.control.pooled(t)
        if case != "tie":
            return pooled
        # A tie from rounding is two events close together. To drop its short gap would favour longer times.
        times = self.finite_times.apart(t)
        close = _in_either_order(self.members, *times) - _in_either_order(self.control, *times)
        return pooled + np.clip(_finite(close - pooled), -_MOST_FOR_A_ROUNDED_GAP, _MOST_FOR_A_ROUNDED_GAP)

    def _so_far(self, codes: Codes, t: Array, y: Array, observed: Flags) -> Array:
        """Of both events together."""
        ratios, members, control = np.zeros((self.width, t.size)), self.members, self.control
        for case in control.paired:
            for seen, top, bottom in ((True, members.both, control.both), (False, members.awaited, control.awaited)):
                if (rows := np.flatnonzero((codes == case) & (observed == seen))).size:
                    ratios[:, rows] = top(case, t[rows], y[rows]) - bottom(case, t[rows], y[rows])
        return ratios


def _in_either_order(hypothesis: Hypothesis, t: Array, y: Array) -> Array:
    return np.logaddexp(*(hypothesis.both(case, t, y) for case in UNTIED))


def _finite(ratios: Array) -> Array:
    """An event that both hypotheses rule out, 0/0, favours neither."""
    return np.clip(np.where(np.isnan(ratios), 0, ratios), -CONCLUSIVE, CONCLUSIVE)
