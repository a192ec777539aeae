"""Page's CUSUM of log-likelihood ratios, updated at every event."""

from operator import add
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import Case
from btbe.charts.chart import as_model
from btbe.charts.events import UPPER, Codes
from btbe.errors import BtbeError
from btbe.families.model import Model
from btbe.inputs import Flags, as_vectors
from btbe.memory.arrivals import Arrivals, FiniteTimes, arrivals_of, case_codes
from btbe.memory.chart import MemoryChart
from btbe.memory.events import MemoryEvents
from btbe.memory.hypotheses import Hypothesis, stretched
from btbe.memory.likelihood import CONCLUSIVE, Ratios

_STRETCH = 1.5
_BANK = {  # each member's factors for x1 and x2
    f"{which} {way}": factor ** np.array(moved)
    for which, moved in (("x1", (1, 0)), ("x2", (0, 1)), ("both", (1, 1)))
    for way, factor in (("longer", _STRETCH), ("shorter", 1 / _STRETCH))
}


class Cusum(MemoryChart):
    """Adds up each event's evidence for a shift, and signals when the sum passes `threshold`.

    Given a `shifted` model, of any family, it is the CUSUM for that shift. Otherwise it is a bank of six, which
    stretch and shrink x1, x2 and both by 1.5. Give `threshold`, or `ats0` to calibrate it on the elapsed clock
    by a simulation seeded with `rng`.
    """

    _statistic_name = "largest sum of log-likelihood ratios"

    def __init__(
        self,
        model: Model,
        ats0: float | None = None,
        *,
        shifted: Model | None = None,
        threshold: float | None = None,
        rng: Any = 0,
    ) -> None:
        super().__init__(model)
        self._shifted = None if shifted is None else as_model(shifted)
        self._width = len(self.members)
        finite_times = FiniteTimes(model._laws)
        self._checked, self._simulated = (
            Ratios(Hypothesis(model._laws, simulated), self._alternative(simulated), self._width, finite_times)
            for simulated in (False, True)
        )
        if shifted is not None and abs(self._of_vectors(*shifted.rvs(1000, rng=0))).max() < 1e-9:
            raise BtbeError(
                f"The shifted model, {shifted}, is the in-control law, so no event is evidence for it. Change a "
                "parameter, or leave it out to get the default bank."
            )
        self._design(ats0, threshold, rng)
        if self._threshold >= CONCLUSIVE:
            raise BtbeError(f"threshold must be below {CONCLUSIVE:g}. It is a log-likelihood ratio, often 2 to 10.")

    @property
    def shifted(self) -> Model | None:
        """The model that it watches for; None for the default bank."""
        return self._shifted

    @property
    def members(self) -> tuple[str, ...]:
        return tuple(_BANK) if self._shifted is None else ("named shift",)

    def run(
        self, x1: ArrayLike, x2: ArrayLike, observed1: ArrayLike | None = None, observed2: ArrayLike | None = None
    ) -> MemoryEvents:
        """Score each vector's events in turn. Where `observed` is false, the time is how long the event was awaited.

        After a signal every member starts again at zero, and the next event is scored as usual.
        """
        vectors = as_vectors(x1, x2, observed1, observed2)
        arrivals = arrivals_of(*vectors)
        statistic, leader, start = self._paths(arrivals)
        fired = statistic > self._threshold
        details = {
            "member": np.array([*self.members, None], object)[np.where(fired, leader, -1)],
            "since": np.full(fired.size, None),
        }
        details["since"][fired] = arrivals.vector[start[fired]]
        return MemoryEvents(self, vectors, arrivals, statistic, fired * np.int8(UPPER), details)

    def _increments(self, case: Codes, order: Codes, t: Array, value: Array, observed: Flags) -> Array:
        """Each event's log-likelihood ratio for each of `members`, as an array (events, members).

        The arguments are columns of one length, an entry for each event, in any order and from any vectors:

        - case: 0 if x1 came first, 1 if x2 did, TIE, or UNKNOWN for a wait that ended before either event.
        - order: 1 or 2. A tie and an UNKNOWN are one event each, of order 1.
        - t: the vector's first time. value: this event's time, which is t at order 1. Both are counted from the
          vector's start and are finite, with 0 <= t <= value. They are not checked here.
        - observed: False for a censored wait, which is an UNKNOWN or a second event.

        A row is a function of its event alone, and its bits do not depend on the batch. It is finite, within
        +-CONCLUSIVE. Each member's sum becomes max(0, sum + increment). If the largest sum is then above
        `threshold`, that member fires (the earliest in `members`, of equals), and every sum starts again at zero.
        """
        codes = np.asarray(case, np.int8), np.asarray(order, np.int8)
        times = np.asarray(t, float), np.asarray(value, float)
        return self._checked.of_events(*codes, *times, np.asarray(observed, bool)).T

    def _paths(self, arrivals: Arrivals) -> tuple[Array, NDArray[np.intp], NDArray[np.intp]]:
        """After each event: the largest sum, whose it is, and the event at which that sum left zero."""
        statistic = np.empty(arrivals.t.size)
        leader, start = np.empty((2, statistic.size), np.intp)
        sums, starts, done = [0.0] * self._width, np.zeros(self._width, np.intp), 0
        for block in arrivals.blocks():
            path, sums = _accumulate(self._increments(*block[1:]), sums, self._threshold)
            rows = np.arange(done, done + len(path))
            statistic[rows], leader[rows] = path.max(axis=1), path.argmax(axis=1)
            at_zero = (path == 0) | (statistic[rows, None] > self._threshold)
            latest = np.maximum.accumulate(np.vstack([starts, at_zero * (rows[:, None] + 1)]))
            start[rows], starts, done = latest[rows - done, leader[rows]], latest[-1], done + len(path)
        return statistic, leader, start

    def _advance(self, state: Array, x1: Array, x2: Array) -> Array:
        increments = self._of_vectors(x1.ravel(), x2.ravel()).reshape(2, self._width, *x1.shape)
        before = state
        for vector in increments.transpose(2, 0, 1, 3):
            for sums in vector:
                before = np.maximum(np.add(sums, before, out=sums), 0, out=sums)
        state[:] = before
        return np.asarray(increments.max(axis=1).swapaxes(0, 1))

    def _of_vectors(self, x1: Array, x2: Array) -> Array:
        return np.array(self._simulated.of_vectors(case_codes(x1, x2), np.minimum(x1, x2), np.maximum(x1, x2)))

    def _alternative(self, simulated: bool) -> Hypothesis:
        if self._shifted is not None:
            return Hypothesis(self._shifted._laws, simulated)
        return stretched(self._model._laws, simulated, np.array([*_BANK.values()]))

    def _treatment(self, case: Case) -> str:
        if self._shifted is not None and case in self._shifted._laws.cases:
            return "is proof of the named shift, which allows it"
        return "was scored as two events close together" if case == "tie" else super()._treatment(case)

    def __repr__(self) -> str:
        named = f", shifted={self._shifted}" if self._shifted else ""
        return f"Cusum({self._model}{named}, threshold={self._threshold:.6g})"


def _accumulate(increments: Array, sums: list[float], threshold: float) -> tuple[Array, list[float]]:
    """The sums after each event, and those that the next event starts from."""
    path, zeros = [], [0.0] * len(sums)
    for row in increments.tolist():
        sums = [total if total > 0 else 0.0 for total in map(add, sums, row)]
        path += sums
        if max(sums) > threshold:
            sums = zeros
    return np.reshape(path, increments.shape), sums
