"""The way in to a model's laws.

In come a family's formulas and one set of parameters. Out come the laws of the first and second event, which
`btbe.laws.events` holds, and what follows from them: cumulative hazards, means and draws.
"""

import functools
import math
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import Case
from btbe.inputs import Flags
from btbe.laws.evaluator import Closed, Formula
from btbe.laws.events import EventLaws
from btbe.laws.first_event import SMALLEST_TAIL
from btbe.laws.formulas import Formulas
from btbe.laws.moments import Means
from btbe.numerics.hazards import FOREVER, CumulativeHazard, rough_cumulative_hazard
from btbe.numerics.quadrature import LEAST_LOG


class Laws(EventLaws):
    """A family's formulas at one set of parameters."""

    def __init__(self, formulas: Formulas, parameters: tuple[float, ...]) -> None:
        super().__init__(formulas, parameters)
        self.means = Means(self)
        self._cumulative_hazards: dict[Case, CumulativeHazard] = {}

    def first_log_hazard(self, case: Case, t: Array, rough: bool = False) -> Array:
        """The log of the cause-specific hazard of a first event of this case: its density over P[first > t].

        It is -inf for a case that cannot occur. `rough` values are in plain doubles, with no check.
        """
        if case not in self.cases:
            return np.full(np.shape(t), -np.inf)
        first, pooled = self.formulas.first[case], self.formulas.pooled_log_sf
        if closed := first.log_hazard or closed_difference(first.log_density, pooled):
            return self.bind(closed).rough(t) if rough else self.bind(closed)(t, tolerance=2e-10)
        with np.errstate(invalid="ignore"):
            if rough:
                return self.first_density(case).rough(t) - self.bind(pooled).rough(t)
            log_sf = np.array(self.pooled.log_sf(0, t))
            if (far := log_sf < math.log(1e3 * SMALLEST_TAIL)).any():  # past the digits of the tabulated law
                log_sf[far] = self.bind(pooled)(np.asarray(t)[far])
            return np.asarray(self.first_density(case)(t) - log_sf)

    def cumulative_hazard(self, case: Case, t: Array, rough: bool = False) -> Array:
        """The cause-specific cumulative hazard of a first event of this case, up to each t, to nine digits.

        It is 0 for a case that cannot occur. For any other it is inf at a time by which the first event is sure to
        have come. `rough` values have about three digits and need no set-up, for comparing nearby parameters.
        """
        t = np.asarray(t, float)
        if case not in self.cases:
            return np.zeros(t.shape)
        if (share := self._constant_share(case)) is not None:
            log_sf = self.pooled.formula.rough(0, np.clip(t, 0, FOREVER)) if rough else self.pooled.log_sf(0, t)
            return np.where(t <= 0, 0, -share * log_sf)
        past = self._is_past_the_end(t)
        times, log_hazard = np.where(past, 0, t), functools.partial(self.first_log_hazard, case, rough=rough)
        if rough:
            return np.where(past, np.inf, rough_cumulative_hazard(log_hazard, times, self.break_times))
        if case not in self._cumulative_hazards:
            self._cumulative_hazards[case] = CumulativeHazard(log_hazard, self.first_landmarks, self.break_times)
        return np.where(past, np.inf, self._cumulative_hazards[case](times))

    def draw(self, size: int, rng: np.random.Generator) -> Array:
        """Rows for x1 and x2: the case, the first event by Theorem 1, and the second by Theorem 2."""
        shares = np.cumsum([self.share(case) for case in self.cases])
        place = rng.random(size) * (shares[-1] + self.no_event)
        chosen = np.searchsorted(shares if self.no_event else shares[:-1], place, side="right")
        log_p = -np.maximum(rng.standard_exponential((2, size)), 1e-17)
        times = np.full((2, size), np.inf)
        for index, case in enumerate(self.cases):
            if not (rows := np.flatnonzero(chosen == index)).size:
                continue
            t = self.first(case).draw(log_p[0, rows])
            if case != "tie" and self.has_second(case):
                # A gap below the spacing of doubles must not become a tie.
                y = np.maximum(self.second(case).draw(t, log_p[1, rows]), np.nextafter(t, np.inf))
            else:
                y = t if case == "tie" else np.full(t.shape, np.inf)
            times[0, rows], times[1, rows] = (y, t) if case == 2 else (t, y)
        return times

    def _constant_share(self, case: Case) -> float | None:
        """This case's share of a closed pooled hazard, if that is the same at all times."""
        if not isinstance(self.formulas.pooled_log_sf, Closed):
            return None
        if len(self.cases) == 1:
            return 1.0
        log_probability = self.formulas.first[case].log_probability
        if log_probability and self.has_pooled_law(case) and not self.no_event:
            return math.exp(self.bind(log_probability)())
        return None

    def _is_past_the_end(self, t: Array) -> Flags:
        """Where P[first > t] is 0: at inf unless there is a cure, and where even its log is beyond the doubles."""
        past = (t == np.inf) & (not self.no_event)
        if isinstance(self.formulas.pooled_log_sf, Closed):
            finite = np.where(t < np.inf, t, 0)
            if finite.max(initial=0) > 0 and self.pooled.log_sf(0, finite.max()) < LEAST_LOG:
                past |= self.pooled.log_sf(0, finite) < LEAST_LOG
        return np.asarray(past)


def closed_difference(a: Formula, b: Formula) -> Closed | None:
    """One formula for a - b, if both are closed, so that its error bound sees how much they cancel."""
    if not (isinstance(a, Closed) and isinstance(b, Closed)):
        return None

    def log_first_hazard(xp: Any, *inputs: Any) -> Any:
        return a.program(xp, *inputs) - b.program(xp, *inputs)

    return Closed(log_first_hazard)
