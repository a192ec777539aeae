"""Log-likelihood ratios of events as they arrive: the first event, and then the second given the first."""

from dataclasses import dataclass

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASES, UNTIED, Case
from btbe.charts.events import UNKNOWN, Codes
from btbe.inputs import Flags
from btbe.memory.arrivals import FiniteTimes
from btbe.memory.hypotheses import Hypothesis

CONCLUSIVE = 1000.0  # stands for an infinite ratio, and is above any threshold
_MOST_FOR_A_ROUNDED_GAP = 1.0


@dataclass(frozen=True)
class Ratios:
    """Results have a row for each of the `width` members, and a column for each event."""

    control: Hypothesis
    members: Hypothesis
    width: int
    finite_times: FiniteTimes

    def of_events(self, case: Codes, order: Codes, t: Array, value: Array, observed: Flags) -> Array:
        ratios, first, second = np.empty((self.width, t.size)), order == 1, order == 2
        case2 = case[second]
        t2, y = self.finite_times.both(case2, t[second], value[second])
        with np.errstate(all="ignore"):
            ratios[:, first] = self._first(case[first], self.finite_times.first(t[first], observed[first]))
            ratios[:, second] = self._so_far(case2, t2, y, observed[second]) - self._first(case2, t2)
        ratios[:, second & ~self._has_second(case)] = 0
        return _finite(ratios)

    def of_vectors(self, case: Codes, t: Array, y: Array) -> tuple[Array, Array]:
        """`of_events` for simulated vectors, which are whole, so that their two events share the work."""
        t, y = self.finite_times.both(case, t, y)
        with np.errstate(all="ignore"):
            first = self._first(case, t)
            second = self._so_far(case, t, y, np.ones(t.size, bool)) - first
        second[:, ~self._has_second(case)] = 0
        return _finite(first), _finite(second)

    def _has_second(self, case: Codes) -> Flags:
        """Whether both hypotheses give the second event a law. If not, the first event has said all there is."""
        shared = [first in self.control.cases and first in self.members.cases for first in UNTIED]
        return np.array([*shared, False, False])[case]

    def _first(self, codes: Codes, t: Array) -> Array:
        ratios = np.empty((self.width, t.size))
        for code in range(UNKNOWN + 1):
            if (rows := np.flatnonzero(codes == code)).size:
                ratios[:, rows] = self._neither(t[rows]) if code == UNKNOWN else self._first_of(CASES[code], t[rows])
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
        close = _on_diagonal(self.members, t) - _on_diagonal(self.control, t)
        return pooled + np.clip(_finite(close - pooled), -_MOST_FOR_A_ROUNDED_GAP, _MOST_FOR_A_ROUNDED_GAP)

    def _so_far(self, codes: Codes, t: Array, y: Array, observed: Flags) -> Array:
        """Of both events together."""
        ratios, members, control = np.zeros((self.width, t.size)), self.members, self.control
        for code, first in enumerate(UNTIED):
            for seen, top, bottom in ((True, members.both, control.both), (False, members.awaited, control.awaited)):
                if (rows := np.flatnonzero((codes == code) & (observed == seen))).size:
                    ratios[:, rows] = top(first, t[rows], y[rows]) - bottom(first, t[rows], y[rows])
        return ratios


def _on_diagonal(hypothesis: Hypothesis, t: Array) -> Array:
    return np.logaddexp(*(hypothesis.both(first, t, t) for first in UNTIED))


def _finite(ratios: Array) -> Array:
    """An event that both hypotheses rule out, 0/0, favours neither."""
    return np.clip(np.where(np.isnan(ratios), 0, ratios), -CONCLUSIVE, CONCLUSIVE)
