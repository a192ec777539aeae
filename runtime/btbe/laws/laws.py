"""A model as a sequence of events: the law of the first in each case, and of the second given the first."""

import functools
from typing import Any, NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import Case
from btbe.errors import BtbeError
from btbe.laws.bound import BoundFormula
from btbe.laws.conservation import missed_landmarks
from btbe.laws.evaluator import Formula
from btbe.laws.first_event import ClosedFirstEvent, FirstEvent, IntegratedFirstEvent
from btbe.laws.formulas import Branch, Formulas
from btbe.laws.means import Means
from btbe.laws.survival import Survival


class _FirstEvents(NamedTuple):
    by_case: dict[Case, FirstEvent]
    landmarks: Array


class Laws:
    """A family's formulas at one set of parameters. A law with no closed form is integrated or inverted here."""

    def __init__(self, formulas: Formulas, parameters: tuple[float, ...]) -> None:
        self.formulas, self.parameters = formulas, parameters
        self.pooled = self._from_the_start(formulas.pooled_log_sf, formulas.pooled_limit)
        self.means = Means(self)
        self._margins: dict[int, Survival] = {}

    def bind(self, formula: Formula) -> BoundFormula:
        return BoundFormula(formula.program, self.parameters)

    @functools.cached_property
    def cases(self) -> tuple[Case, ...]:
        """Those that can occur at these parameters, however rarely."""
        if cases := tuple(case for case in self.formulas.first if self._can_occur(case)):
            return cases
        raise BtbeError("At these parameters the event times lie outside the range of doubles, 1e-300 to 1e300.")

    def first(self, case: Case | None) -> FirstEvent:
        """Theorem 1. An unknown case, or one that cannot occur such as a tie from rounding, gets the pooled law."""
        if case is None or case not in self.cases:
            return ClosedFirstEvent(self.pooled, None)
        return self._first_events.by_case[case]

    def first_density(self, case: Case) -> BoundFormula:
        """The log of the density of a first event of this case at t."""
        return self.bind(self.formulas.first[case].log_density)

    def has_pooled_law(self, case: Case) -> bool:
        """Whether the case is known to say nothing of when the first event comes, so that work can be shared."""
        return case not in self.cases or self.formulas.first[case].log_sf is not None

    def has_second(self, case: Case | int | None) -> bool:
        """Whether the family gives this case a second event."""
        return case in self.formulas.second

    def second(self, case: int) -> Survival:
        """Theorem 2."""
        log_sf, limit = self.formulas.second[case]
        return Survival(self.bind(log_sf), self.bind(limit) if limit else None)

    def branch(self, case: int) -> Branch[BoundFormula]:
        return Branch(*map(self.bind, self.formulas.branches[case]))

    def margin(self, which: int) -> Survival:
        """At t = 0, the law of x1 or of x2."""
        if which not in self._margins:
            closed = self.formulas.log_margins.get(which)
            self._margins[which] = (
                self._from_the_start(closed, None) if closed else Survival(self.branch(3 - which).log_sf)
            )
        return self._margins[which]

    @property
    def first_landmarks(self) -> Array:
        """Those of the pooled law, and more at any peak of a density that is too narrow for them."""
        return self._first_events.landmarks

    @functools.cached_property
    def _first_events(self) -> _FirstEvents:
        """Landmarks are added until the cases together hold all the mass."""
        landmarks = self.pooled.landmarks
        for _ in range(6):
            laws = {case: self._first_event(case, landmarks) for case in self.cases}
            if all(map(self.has_pooled_law, laws)):
                return _FirstEvents(laws, landmarks)
            if not (missed := missed_landmarks([*laws.values()], self.pooled, landmarks)).size:
                return _FirstEvents(laws, landmarks)
            landmarks = np.union1d(landmarks, missed)
        raise BtbeError("The law of the first event has peaks too narrow to integrate to nine digits.")

    def _first_event(self, case: Case, landmarks: Array) -> FirstEvent:
        _, log_probability, log_sf, limit = self.formulas.first[case]
        if log_sf and log_probability:
            return ClosedFirstEvent(self._from_the_start(log_sf, limit), self.bind(log_probability))
        return IntegratedFirstEvent(self.first_density(case), landmarks)

    def _can_occur(self, case: Case) -> bool:
        """A density is analytic, so one that is zero at two times in the bulk is zero throughout."""
        landmarks, density = self.pooled.landmarks, self.first_density(case)
        times = np.exp(landmarks[len(landmarks) // 2 - 1 :][:2])
        return bool(np.all(abs(density.rough(times)) < 25) or np.any(density(times) > -1e200))

    def _from_the_start(self, log_sf: Formula, limit: Formula | None) -> Survival:
        """For a time that is counted from 0, so that its formulas have no t."""
        return Survival(_ignoring_t(self.bind(log_sf)), _ignoring_t(self.bind(limit)) if limit else None)


def _ignoring_t(bound: BoundFormula) -> BoundFormula:
    def program(xp: Any, t: Any, *inputs: Any) -> Any:
        return bound.program(xp, *inputs)

    program.__name__ = bound.program.__name__
    return BoundFormula(program, bound.parameters)
