"""Observed and expected: the events of some stays, against the numbers that a law expects while they are awaited.

Stays and a law come in. A transition's expected number in a stay is its cumulative hazard, the Cox-Snell residual.
Laid end to end over the stays, the residuals are a clock on which each transition is a Poisson process of rate 1,
however the stays were censored. Out come both counts for any part of a run, and the error that a fit leaves in them.
"""

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError
from btbe.inputs import Flags
from btbe.multistate.law import Law
from btbe.numerics.blocks import in_blocks
from btbe.numerics.quadrature import Index
from btbe.observing.sample import evenly_spaced
from btbe.observing.stays import Stays, Transition

_MOST = 1e4  # of one residual
_FOR_ERRORS, _FOR_EACH = 1500, 100  # stays that show the effect of a fit's error, and the fewest for one transition


class Estimation(NamedTuple):
    """How a model was fitted. Each of the `deviations` is a set of parameters, `distance` standard errors away."""

    units: int
    resolution: float | None
    deviations: Sequence[tuple[float, ...]] | None  # format 1 kept none
    distance: float
    rare: Mapping[tuple[str | None, str], int]  # the counts of the transitions that were too rare to fit, by name


class AtRisk(NamedTuple):
    """The stays that await one transition."""

    rows: Index  # in rising order
    observed: Flags
    expected: Array


class Residuals:
    """Counts have a row for each of the law's `kinds` of event, and a last row that tests the spread.

    For that row, each gap between two events on the clock has a normal score z, and z**2 / 2 is what half an event of a
    Poisson process would take. No stay counts as rarer than `rarest`, in either tail.
    """

    def __init__(
        self, kinds: Sequence[Sequence[Transition]], risks: dict[Transition, AtRisk], size: int, rarest: float
    ) -> None:
        self.kinds, self.risks, self.size, self._rarest = kinds, risks, size, rarest
        self.spread = len(kinds)  # the number of that row
        totals, came = np.zeros(size), np.zeros(size, bool)
        for risk in risks.values():
            totals[risk.rows] += risk.expected
            came[risk.rows] |= risk.observed
        self._hold_to_rarest(totals, came)
        self.events = np.flatnonzero(came)  # the rows
        self.clock = np.append(0, np.cumsum(totals, out=totals)[self.events])  # at the start and at each event
        self._squares = self._half_squares(np.diff(self.clock))

    def between(self, edges: Index, kinds: Sequence[int] | None = None) -> Array:
        """Observed and expected (2, kinds, parts), in the rows from each edge to the next. By default, of all kinds."""
        kinds = range(self.spread + 1) if kinds is None else kinds
        counts = np.zeros((2, len(kinds), len(edges) - 1))
        for place, kind in enumerate(kinds):
            for risk in self._of_kind(kind):
                cuts = np.searchsorted(risk.rows, edges)
                counts[:, place] += [_sums(risk.observed, cuts), _sums(risk.expected, cuts)]
            if kind == self.spread:
                cuts = np.searchsorted(self.events, edges)
                counts[:, place] = np.diff(cuts) / 2, _sums(self._squares, cuts)
        return counts

    @functools.cached_property
    def totals(self) -> Array:
        """Observed and expected (2, kinds), in the whole run."""
        totals = np.zeros((2, self.spread + 1))
        for kind in range(self.spread):
            for risk in self._of_kind(kind):
                totals[:, kind] += np.count_nonzero(risk.observed), risk.expected.sum()
        totals[:, -1] = self.events.size / 2, self._squares.sum()
        return totals

    def gaps(self, rows: slice, kinds: Sequence[int] | None = None) -> Array:
        """Between the events in some rows: on the clock of all kinds together, or on those of some kinds' own."""
        if kinds is None:
            first, last = np.searchsorted(self.events, [rows.start, rows.stop])
            return np.diff(self.clock[first : last + 1])
        gaps = [np.zeros(0)]
        for risk in (risk for kind in kinds for risk in self._of_kind(kind)):
            part = slice(*np.searchsorted(risk.rows, [rows.start, rows.stop]))
            gaps.append(np.diff(np.cumsum(risk.expected[part])[risk.observed[part]], prepend=0))
        return np.concatenate(gaps)

    def spread_of(self, gaps: Array) -> tuple[float, float]:
        """Observed and expected in the test of the spread, for these gaps alone."""
        return gaps.size / 2, float(self._half_squares(gaps).sum())

    def _of_kind(self, kind: int) -> list[AtRisk]:
        return [] if kind == self.spread else [self.risks[each] for each in self.kinds[kind] if each in self.risks]

    def _half_squares(self, gaps: Array) -> Array:
        squares = np.empty(gaps.size)

        def fill(rows: slice) -> None:
            squares[rows] = scipy.special.ndtri_exp(-np.clip(gaps[rows], self._rarest, -np.log(self._rarest))) ** 2 / 2

        in_blocks(fill, gaps.size)
        return squares

    def _hold_to_rarest(self, totals: Array, came: Flags) -> None:
        """Shrink the residuals of a stay that was too long, and raise that of an event that came too soon."""
        least, most = self._rarest, -np.log(self._rarest)
        if not (extreme := (totals > most) | ((totals < least) & came)).any():
            return
        for transition, risk in self.risks.items():
            places, expected = np.flatnonzero(extreme[risk.rows]), risk.expected.copy()
            total = totals[risk.rows[places]]
            raised = risk.observed[places] * np.maximum(least - total, 0)
            expected[places] = expected[places] * most / np.maximum(total, most) + raised
            self.risks[transition] = risk._replace(expected=expected)
        totals[extreme] = np.clip(totals[extreme], least, most)


def residuals_of(law: Law, stays: Stays, estimation: Estimation | None) -> Residuals:
    risks = {
        transition: AtRisk(rows, some.ending == transition.event, _expected(law, transition, some))
        for transition, rows, some in _awaiting(law, stays)
    }
    return Residuals(law.kinds, risks, stays.size, _rarest(estimation))


def errors_of_the_fit(law: Law, stays: Stays, found: Residuals, estimation: Estimation | None, units: int) -> Array:
    """A row for each independent error of the fit: by what share it changes the expected number of each kind."""
    if estimation is None:
        return np.zeros((0, found.spread + 1))
    if not estimation.deviations:  # each kind's rate is then taken to be known as well as its count allows
        return np.diag(1 / np.sqrt(1 + estimation.units * found.totals[0] / units))
    if any(len(row) != len(law.parameters) for row in estimation.deviations):
        raise BtbeError("The record of the fit does not belong to this chart's model. Fit it again, or set it to null.")
    some = stays.select(_sampled_rows(found))
    groups = {transition: (rows, group) for transition, rows, group in _awaiting(law, some)}
    risks = {
        transition: AtRisk(rows, group.ending == transition.event, _expected(law, transition, group, rough=True))
        for transition, (rows, group) in groups.items()
    }

    def expected_at(parameters: Sequence[float]) -> Array:
        moved, at_risk = law.at(parameters), dict(risks)
        for transition in risks.keys() & law.moved_by(parameters):
            expected = _expected(moved, transition, groups[transition][1], rough=True)
            at_risk[transition] = risks[transition]._replace(expected=expected)
        return np.asarray(Residuals(law.kinds, at_risk, some.size, _rarest(estimation)).totals[1])

    base, *moved = map(expected_at, (law.parameters, *estimation.deviations))
    errors = np.clip((moved - base) / np.maximum(base, 1e-300) / estimation.distance, -3, 3)
    # A large error is skewed, and reaches further. And an error in a rate widens the spread, whatever its sign.
    sizes, widening = np.linalg.norm(errors, axis=0), np.zeros(len(base))
    widening[-1] = 2 * np.average(sizes[:-1] ** 2, weights=found.totals[1, :-1])
    return np.vstack([errors * (1 + sizes), widening])


def _awaiting(law: Law, stays: Stays) -> Iterator[tuple[Transition, Index, Stays]]:
    """Each transition that some of the stays await, with their rows and those stays."""
    for state in np.flatnonzero(np.bincount(stays.state)).tolist():
        rows = np.flatnonzero(stays.state == state)
        some = stays.select(rows)
        for transition in (each for each in law.transitions if each.state == state):
            if (awaits := law.awaits(transition, some)).all():
                yield transition, rows, some
            elif awaits.any():
                yield transition, rows[awaits], some.select(awaits)


def _expected(law: Law, transition: Transition, stays: Stays, rough: bool = False) -> Array:
    try:
        hazard = law.cumulative_hazard(transition, stays, rough)
    except BtbeError:  # a stay lies so far out in a tail that nine digits cannot be had, and it will be capped
        hazard = law.cumulative_hazard(transition, stays, rough=True)
    return np.asarray(np.fmin(np.fmax(hazard, 0), _MOST))


def _rarest(estimation: Estimation | None) -> float:
    """A fit to n units says little about tails far beyond 1/n, whatever its formula gives there."""
    return 1 / (2 * estimation.units + 20) if estimation else 1e-12


def _sampled_rows(found: Residuals) -> Index:
    """Evenly spaced rows, and more for any transition that those pass over: a rare one, or every other in a chain."""
    chosen = np.zeros(found.size, bool)
    chosen[evenly_spaced(found.size, _FOR_ERRORS)] = True
    for risk in found.risks.values():
        fair = max(risk.rows.size * _FOR_ERRORS // found.size, _FOR_EACH)
        if np.count_nonzero(chosen[risk.rows]) < min(fair / 2, risk.rows.size):
            chosen[risk.rows[evenly_spaced(risk.rows.size, fair)]] = True
    return np.flatnonzero(chosen)


def _sums(values: Array | Flags, cuts: Index) -> Array:
    """Of the values from each cut to the next."""
    sums, filled = np.zeros(len(cuts) - 1), np.flatnonzero(np.diff(cuts))
    if filled.size:
        sums[filled] = np.add.reduceat(values[: cuts[-1]], cuts[filled], dtype=float)
    return sums
