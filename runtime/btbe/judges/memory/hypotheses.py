"""The laws that a CUSUM compares: a model as it stands, and a model with its times stretched.

Every method returns logs. With several members, the result has a row for each.
"""

import functools

import numpy as np

from btbe.arithmetic.checked import TOLERANCE, Array
from btbe.cases import UNTIED, Case, Untied
from btbe.laws.evaluator import SIMULATION_TOLERANCE, BoundFormula, on_branches
from btbe.laws.laws import Laws
from btbe.numerics.interpolation import Table
from btbe.numerics.spans import log_difference

_HEADROOM = 20


class Hypothesis:
    """The log-likelihood of each thing that a vector can show, under a model as it stands.

    If it is for `simulated` data, its values are only spot-checked, and so may depend on their batch.
    """

    def __init__(self, laws: Laws, simulated: bool, tolerance: float = SIMULATION_TOLERANCE) -> None:
        self._tolerance = tolerance
        self.cases, self.paired, self._laws, self._simulated = laws.cases, laws.paired, laws, simulated

    def first(self, case: Case, t: Array) -> Array:
        """The density of a first event of this case at t."""
        return self._values(self._laws.first_density(case), t) if case in self.cases else _never(t)

    def pooled(self, t: Array) -> Array:
        """The density of a first event at t, whatever its case."""
        return functools.reduce(np.logaddexp, [self.first(case, t) for case in self.cases])

    def neither(self, t: Array) -> Array:
        """The probability of no event by t."""
        return self._values(self._laws.pooled.formula, 0 * t, t)

    def both(self, case: Untied, t: Array, y: Array) -> Array:
        """The density of time `case` at t and the other at y."""
        return self._values(self._laws.branch(case).log_density, t, y) if case in self.paired else _never(t)

    def awaited(self, case: Untied, t: Array, y: Array) -> Array:
        """The density of time `case` at t, with the other still to come at y."""
        return self._values(self._laws.branch(case).log_partial, t, y) if case in self.cases else _never(t)

    def _values(self, formula: BoundFormula, *times: Array) -> Array:
        flat = [np.ravel(x) for x in times]
        if not flat[0].size:
            return _never(times[0])
        values = formula.sampled(*flat) if self._simulated else formula(*flat, tolerance=self._tolerance)
        return values.reshape(times[0].shape)


class _Stretched(Hypothesis):
    """A model with its times stretched. `factors` has a row for each member: what it multiplies x1 and x2 by.

    A tie would be carried off the diagonal, where the in-control model puts no such mass. So it stays a tie,
    as frequent as before, and is stretched by the geometric mean of the two factors.
    """

    def __init__(self, laws: Laws, simulated: bool, factors: Array, tolerance: float = SIMULATION_TOLERANCE) -> None:
        super().__init__(laws, simulated, tolerance)
        self._factor: dict[int | str, Array] = {1: factors[:, :1], 2: factors[:, 1:]}
        self._factor["tie"] = np.sqrt(self._factor[1] * self._factor[2])
        self._log_area: Array = np.log(self._factor[1] * self._factor[2])

    def first(self, case: Case, t: Array) -> Array:
        return super().first(case, t / self._factor[case]) - np.log(self._factor[case])

    def _later_than(self, case: Case, t: Array) -> Array:
        """In control, the probability of this case with its first event after t."""
        law = self._laws.first(case)
        return law.log_probability + law.log_sf(t.ravel()).reshape(t.shape)


class StretchedTimes(_Stretched):
    """The law of (c1 x1, c2 x2). Undoing the stretch can cross the diagonal, and then the other branch of S holds."""

    def first(self, case: Case, t: Array) -> Array:
        return super().first(case, t) if case == "tie" else self.awaited(case, t, t)

    def neither(self, t: Array) -> Array:
        x1, x2 = self._unstretched(1, t, t)
        log_sf = self._on_branches(self._laws.branch(1).log_sf, self._laws.branch(2).log_sf, x1, x2)
        if "tie" not in self.cases:
            return log_sf
        untied = _log_difference(log_sf, self._later_than("tie", np.maximum(x1, x2)))
        return np.logaddexp(untied, self._later_than("tie", t / self._factor["tie"]))

    def both(self, case: Untied, t: Array, y: Array) -> Array:
        own, other = self._unstretched(case, t, y)
        # Rounded times such as (2, 3) land on the diagonal itself, where a density can jump or be infinite.
        other[(abs(other - own) < 1e-13 * own) & (self._factor[1] != self._factor[2])] *= 1.01
        in_order, reverse = self._laws.branch(case), self._laws.branch(3 - case)
        return self._on_branches(in_order.log_density, reverse.log_density, own, other) - self._log_area

    def awaited(self, case: Untied, t: Array, y: Array) -> Array:
        own, other = self._unstretched(case, t, y)
        in_order, reverse = self._laws.branch(case), self._laws.branch(3 - case)
        slope = self._on_branches(in_order.log_partial, reverse.log_late_partial, own, other)
        if "tie" in self.cases:  # past the diagonal, the slope of S counts the ties at `own` too
            crossed = own > other
            untied = _log_difference(slope[crossed], self._values(self._laws.first_density("tie"), own[crossed]))
            # That difference can cancel, but is never less than its part beyond the diagonal.
            slope[crossed] = np.fmax(untied, self._values(self._laws.first_density(case), own[crossed]))
        return slope - np.log(self._factor[case])

    def _unstretched(self, case: Untied, t: Array, y: Array) -> tuple[Array, Array]:
        return t / self._factor[case], y / self._factor[3 - case]

    def _on_branches(self, in_order: BoundFormula, reverse: BoundFormula, own: Array, other: Array) -> Array:
        return on_branches(
            functools.partial(self._values, in_order), functools.partial(self._values, reverse), own, other
        )


class TabledTimes(StretchedTimes):
    """`StretchedTimes` for a model whose survival function is an integral.

    A member's density of a first event is then an integral too. It depends on t alone, and so is read from a table.
    """

    def __init__(self, laws: Laws, simulated: bool, factors: Array) -> None:
        super().__init__(laws, simulated, factors)
        self._tables = _first_event_tables(laws, tuple(map(tuple, factors)))

    def first(self, case: Case, t: Array) -> Array:
        if case == "tie":
            return super().first(case, t)
        depths = np.array([table(np.ascontiguousarray(t)) for table in self._tables[case]])
        return np.asarray(_HEADROOM - np.log(t) - depths)


@functools.lru_cache(maxsize=2)
def _first_event_tables(laws: Laws, factors: tuple[tuple[float, ...], ...]) -> dict[Untied, list[Table]]:
    """A table for each case and member. They are cached, so that a CUSUM's run and its simulation share them."""
    members = [StretchedTimes(laws, False, np.array([row]), TOLERANCE) for row in factors]
    return {case: [Table(functools.partial(_depth, member, case)) for member in members] for case in UNTIED}


def _depth(member: StretchedTimes, case: Untied, t: Array) -> Array:
    """How far log(t times the density) is below _HEADROOM. That is positive, as a table needs it to be."""
    return np.asarray(_HEADROOM - np.log(t) - member.first(case, t)[0])


class StretchedWaits(_Stretched):
    """The law in which each time's factor stretches the wait that it ends, so that the order is kept.

    It is for a model with one order or a terminal event, whose cases a stretch must keep, and for a flexible one.
    """

    def neither(self, t: Array) -> Array:
        later = [self._later_than(case, t / self._factor[case]) for case in self.cases]
        return np.logaddexp(functools.reduce(np.logaddexp, later), self._laws.pooled.log_never(0))

    def both(self, case: Untied, t: Array, y: Array) -> Array:
        return super().both(case, *self._unstretched(case, t, y)) - self._log_area

    def awaited(self, case: Untied, t: Array, y: Array) -> Array:
        return super().awaited(case, *self._unstretched(case, t, y)) - np.log(self._factor[case])

    def _unstretched(self, case: Untied, t: Array, y: Array) -> tuple[Array, Array]:
        start = t / self._factor[case]
        return start, start + (y - t) / self._factor[3 - case]


def stretched(laws: Laws, simulated: bool, factors: Array, of_waits: bool) -> Hypothesis:
    if of_waits or len(laws.paired) < len(UNTIED):
        return StretchedWaits(laws, simulated, factors)
    kind = StretchedTimes if laws.can_stretch_times else TabledTimes
    return kind(laws, simulated, factors)


def _never(t: Array) -> Array:
    return np.full(t.shape, -np.inf)


def _log_difference(a: Array, b: Array) -> Array:
    return np.asarray(log_difference(a[None], b[None])[0])
