"""A model as a sequence of events: the law of the first in each case, and of the second given the first.

In come a family's formulas and one set of parameters. Out come Theorem 1's and Theorem 2's laws. Each is the module's
closed form where there is one, and is otherwise integrated or inverted here, so that no caller need ask which.
"""

import functools
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED, Case, Untied
from btbe.errors import BtbeError
from btbe.inputs import Flags
from btbe.laws.evaluator import BoundClosed, BoundFormula, Composed, Evaluator, Formula, bind
from btbe.laws.first_event import ClosedFirstEvent, FirstEvent, IntegratedFirstEvent, missed_landmarks
from btbe.laws.formulas import Branch, Formulas
from btbe.laws.integrated import IntegratedGaps, landmarks_of, pooled_from_cases
from btbe.laws.survival import Survival
from btbe.numerics.quadrature import LEAST_LOG


class _FirstEvents(NamedTuple):
    by_case: dict[Case, FirstEvent]
    landmarks: Array


class EventLaws:
    """The laws of the two events, from which `btbe.laws.laws.Laws` finds all else."""

    def __init__(self, formulas: Formulas, parameters: tuple[float, ...]) -> None:
        self.formulas, self.parameters = formulas, parameters
        self.break_times, self.break_gaps = formulas.breaks.at(parameters)
        self.pooled = (
            pooled_from_cases(lambda: [*self._first_events.by_case.values()], parameters)
            if formulas.of_density
            else self._from_the_start(formulas.pooled_log_sf, formulas.pooled_limit)
        )
        densities = {case: second.gap_log_density for case, second in formulas.second.items()}
        self._gaps: dict[Any, IntegratedGaps] = {
            case: IntegratedGaps(each, parameters) for case, each in densities.items() if each
        }
        self._margins: dict[int, Survival] = {}
        self._latest: dict[int, float] = {}

    def bind(self, formula: Formula) -> BoundFormula:
        return bind(formula, self.parameters)

    @functools.cached_property
    def cases(self) -> tuple[Case, ...]:
        """The cases that can occur at these parameters, however rarely."""
        if cases := tuple(case for case in self.formulas.first if self._can_occur(case)):
            return cases
        raise BtbeError("At these parameters the event times lie outside the range of doubles, 1e-300 to 1e300.")

    def first(self, case: Case | None) -> FirstEvent:
        """Theorem 1: the law of the first event within its case.

        An unknown case, or one that cannot occur such as a tie from rounding, gets the pooled law of all the cases.
        """
        if case is None or case not in self.cases:
            return ClosedFirstEvent(self.pooled, None)
        return self._first_events.by_case[case]

    def share(self, case: Case) -> float:
        """The probability of a case."""
        return min(math.exp(self.first(case).log_probability), 1.0) if case in self.cases else 0.0

    @functools.cached_property
    def no_event(self) -> float:
        """The probability that neither event ever comes."""
        return math.exp(self.pooled.log_never(0))

    @functools.cached_property
    def endless(self) -> bool:
        """Whether a vector may wait for ever, at these parameters."""
        if not self.formulas.cure:
            return False
        t = np.exp(self.pooled.landmarks[1:-1])
        return bool(self.no_event) or any(np.isfinite(self.second(case).log_never(t)).any() for case in self.paired)

    def first_density(self, case: Case) -> BoundFormula:
        """The log of the density of a first event of this case at t."""
        return (
            self._gaps[case].first_density if case in self._gaps else self.bind(self.formulas.first[case].log_density)
        )

    def earliest(self, case: Case) -> float:
        """The time before which no first event of this case can come."""
        never = np.logical_and.accumulate(~self._is_possible(case))[: self.break_times.size]
        return float(self.break_times[never].max(initial=0))

    def earliest_first(self, case: Case | None) -> float:
        """The same for the cases that share this one's law, which may be all."""
        cases = self.cases if case is None or self.has_pooled_law(case) else (case,)
        return min(map(self.earliest, cases)) if self.break_times.size else 0.0

    def earliest_second(self, case: int, t: Array) -> Array:
        """The time before which no second event can follow a first at t. It may be t itself."""
        earliest = t
        for y in (*(np.maximum(time, t) for time in self.break_times), *(t + gap for gap in self.break_gaps)):
            never = self.second(case).formula.rough(t, np.maximum(y * (1 - 1e-12), t)) > -1e-15
            earliest = np.where(never, np.maximum(earliest, y), earliest)
        return earliest

    @functools.cached_property
    def latest(self) -> float:
        """The time by which a first event is sure to have come. It is inf unless a support ends."""
        if not self.break_times.size or self.no_event:
            return math.inf
        possible = np.any([self._is_possible(case) for case in self.cases], axis=0)
        return float(self.break_times[~np.logical_or.accumulate(possible[::-1])[-2::-1]].min(initial=np.inf))

    def latest_second(self, case: int) -> float:
        """The time by which the second event of this case is sure to have come."""
        if case not in self._latest:
            self._latest[case] = math.inf
            if self.break_times.size and case in self.paired and isinstance(self.second(case).formula, BoundClosed):
                t = self.first(UNTIED[case - 1]).limit(np.log([0.5]))
                later = self.break_times[self.break_times > t]
                past = self.second(case).formula.rough(t, later * (1 + 1e-12)) < LEAST_LOG
                self._latest[case] = float(later[past].min(initial=np.inf))
        return self._latest[case]

    def has_pooled_law(self, case: Case) -> bool:
        """Whether the case is known to say nothing of when the first event comes, so that work can be shared."""
        return case not in self.cases or self.formulas.first[case].log_sf is not None

    def has_second(self, case: Case | int | None) -> bool:
        """Whether the family gives this case a second event."""
        return case in self.formulas.second

    def second(self, case: int) -> Survival:
        """Theorem 2: the law of the second event, given a first of this case at t."""
        if case in self._gaps:
            return self._gaps[case].law
        log_sf, limit, *_ = self.formulas.second[case]
        return Survival(self.bind(log_sf), self.bind(limit) if limit else None, self.formulas.cure)

    def second_limit(self, case: Any, t: Array, log_p: ArrayLike) -> Array:
        """Its `limit`, after any first event. After one that the model rules out, it is an end of the support."""
        law, log_p = self.second(case), np.broadcast_to(log_p, t.shape)
        limits = np.where(log_p < math.log(0.5), np.maximum(t, self.latest_second(case)), t)
        rows = np.ones(t.shape, bool)
        if self.break_times.size:
            no_density = ~(self.first_density(case).rough(t) > LEAST_LOG)
            rows = ~((no_density & (t <= self.break_times[-1])) | (t >= self.latest))
        # A gap may grow without bound as t falls to 0, or shrink to nothing. No search finds its limits there.
        if (zero := rows & (t == 0)).any():
            endless = law.formula.rough(0, 1e300) > log_p
            zero &= endless | (law.formula.rough(0, 1e-300) == -np.inf)
            limits[zero], rows = np.where(endless, np.inf, 0.0)[zero], rows & ~zero
        limits[rows] = law.limit(t[rows], log_p[rows], confirm=True)
        return limits

    def gap_log_sf(self, case: int) -> BoundFormula:
        """log P[y - t > gap], as a function of t and the gap."""
        if case in self._gaps:
            return self._gaps[case].gap_log_sf
        second = self.formulas.second[case]
        return self.bind(second.gap_log_sf or Composed(second.log_sf_after))

    @property
    def paired(self) -> list[Untied]:
        """The cases that can occur and have two events."""
        return [case for case in UNTIED if case in self.cases and self.has_second(case)]

    def branch(self, case: int) -> Branch[BoundFormula]:
        return Branch(*map(self.bind, self.formulas.branches[case]))

    def margin(self, which: int) -> Survival:
        """The law of x1 or of x2, to be asked with t = 0."""
        if which not in self._margins:
            closed = self.formulas.log_margins.get(which)
            self._margins[which] = (
                self._from_the_start(closed, None)
                if closed
                else Survival(self.branch(3 - which).log_sf, None, self.formulas.cure)
            )
        return self._margins[which]

    def closed_margin(self, which: int) -> Survival | None:
        """`margin`, if its values need no integral."""
        return self.margin(which) if self.formulas.has_closed_survival(3 - which) else None

    @property
    def can_stretch_times(self) -> bool:
        """Whether the model with x1 and x2 each scaled has a quick likelihood. If not, scale its waits instead."""
        return self.formulas.has_closed_survival(*self.paired)

    def later(self, case: int) -> Survival:
        """At t = 0, a law that is cheap and shows how far the later time of this case reaches.

        It is that time's margin, if S is closed. Otherwise it is the gap after a typical first event, if there is one.
        """
        return self.closed_margin(3 - case) or self._typical_gaps.get(case, self.pooled)

    @property
    def first_landmarks(self) -> Array:
        """Values of log(t) at which to start the panels of an integral over the first event.

        They are the pooled law's, and more at any peak of a density that is too narrow for them.
        """
        return self._first_events.landmarks

    @functools.cached_property
    def _typical_gaps(self) -> dict[int, Survival]:
        landmarks = self.pooled.landmarks
        typical = np.exp(landmarks[len(landmarks) // 2])

        def log_sf(case: int, at: Evaluator, _: Array, gap: Array) -> Array:
            return self.formulas.second[case].log_sf_after(at, np.full(gap.shape, typical), gap)

        formulas = {case: self.bind(Composed(functools.partial(log_sf, case))) for case in self.formulas.second}
        return {case: Survival(formula, None, self.formulas.cure) for case, formula in formulas.items()}

    @functools.cached_property
    def _first_events(self) -> _FirstEvents:
        """Each case's law.

        Landmarks are added until the cases together hold all the mass.
        """
        breaks = np.log(self.break_times)  # a rare case may begin only at the last, long after the bulk
        landmarks = np.union1d(self.bulk, np.append(breaks, breaks[-1:] + 0.5))
        for _ in range(6):
            laws = {case: self._first_event(case, landmarks) for case in self.cases}
            if self.formulas.of_density:
                total = sum(math.exp(law.log_probability) for law in laws.values())
                if abs(total - 1) > 2e-9:
                    raise BtbeError(f"At these parameters the density integrates to {total:.10g}, and not 1.")
                return _FirstEvents(laws, landmarks)
            if all(map(self.has_pooled_law, laws)):
                return _FirstEvents(laws, landmarks)
            if not (missed := missed_landmarks([*laws.values()], self.pooled, landmarks)).size:
                return _FirstEvents(laws, landmarks)
            landmarks = np.union1d(landmarks, missed)
        raise BtbeError("The law of the first event has peaks too narrow to integrate to nine digits.")

    @functools.cached_property
    def bulk(self) -> Array:
        """The pooled law's landmarks, or some like them from which that law can be found."""
        if self.formulas.of_density:
            return landmarks_of([*map(self.first_density, self.formulas.first)])
        return self.pooled.landmarks

    def _first_event(self, case: Case, landmarks: Array) -> FirstEvent:
        _, log_probability, log_sf, limit, _ = self.formulas.first[case]
        if log_sf and log_probability:
            return ClosedFirstEvent(self._from_the_start(log_sf, limit), self.bind(log_probability))
        return IntegratedFirstEvent(self.first_density(case), landmarks)

    def _can_occur(self, case: Case) -> bool:
        """Whether the density of this case is anywhere positive.

        A density is analytic between breaks, so one that is zero at two times there is zero throughout.
        """
        if self.break_times.size:
            return bool(self._is_possible(case).any())
        density, times = self.first_density(case), np.exp(self.bulk[len(self.bulk) // 2 - 1 :][:2])
        return bool(np.all(abs(density.rough(times)) < 25) or np.any(density(times) > LEAST_LOG))

    def _is_possible(self, case: Case) -> Flags:
        """Whether this case can occur before each break, and after the last."""
        edges = np.concatenate([[0], self.break_times, 2 * self.break_times[-1:]])
        times = edges[:-1] + np.diff(edges) * np.array([[0.37], [0.71]])
        return np.asarray((self.first_density(case)(times, tolerance=1e-3) > LEAST_LOG).any(axis=0))

    def _from_the_start(self, log_sf: Formula, limit: Formula | None) -> Survival:
        """The law of a time that is counted from 0, so that its formulas have no t."""
        closed_limit = self.bind(limit).ignoring_t() if limit else None
        return Survival(self.bind(log_sf).ignoring_t(), closed_limit, self.formulas.cure)
