"""The log-likelihood ratio that a wait has earned so far, as a broken line in its age.

Between two knots the credit of any number of units is one straight line, so an event costs only its own wait's knots.
The line serves only while a wait lasts. At its end the credit is taken back, and the exact ratio is added.
"""

import math

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import UNKNOWN, Codes
from btbe.judges.memory.ratios import Ratios
from btbe.laws.evaluator import BoundFormula
from btbe.laws.laws import Laws
from btbe.laws.survival import FOREVER
from btbe.observing.pairs import pair_stays

Cells = NDArray[np.intp]

KNOTS = 64  # in a line. A cell is one stretch of one line, and has the number line * KNOTS + knot.
NO_WAIT, FIRST_WAIT = 0, KNOTS  # the first cells of two lines

_HAZARDS = (np.arange(1, KNOTS) / 19) ** 3  # cumulative and in control, at the knots: up to 36, or a chance of 1e-16
_FIRST_HAZARDS = (np.arange(1, 200) / 72) ** 3  # likewise, at the first events that have a line of their own
_NEAREST, _FARTHEST = 1e-9, 1e30  # the range of an age, in typical first waits
_SLOPE_BITS = 32


class Waiting:
    """There is a line for the first wait, and one for the second after each of some first events.

    `credit` and `slope` have a row for each cell and a column for each member. Past its last knot a line is level.
    """

    def __init__(self, laws: Laws, ratios: Ratios) -> None:
        landmarks = laws.pooled.landmarks
        self.typical = math.exp(landmarks[len(landmarks) // 2])
        start = np.zeros(1)
        first, (times,) = (self._ages(laws.pooled.formula, start, h, laws) for h in (_HAZARDS, _FIRST_HAZARDS))
        times = np.unique(times[1:])
        self._between = np.sqrt(times[1:]) * np.sqrt(times[:-1])
        self._offset = np.full(4, -1)  # for each code of a case, its first line
        ages, credit = [first, first], [np.zeros((KNOTS, ratios.width)), _earned(ratios, UNKNOWN, start, first)]
        for index, case in enumerate(laws.paired):
            self._offset[case] = 2 + index * times.size
            ages.append(self._ages(laws.gap_log_sf(case), times, _HAZARDS, laws))
            credit.append(_earned(ratios, case, times, ages[-1]))
        self.ages = np.concatenate(ages).ravel()
        self.credit, self.slope = self._lines(np.concatenate(credit))

    def after(self, case: Codes, t: Array) -> Cells:
        """The first cell of the wait that follows each first event."""
        offset = self._offset[case]
        return np.where(offset < 0, NO_WAIT, (offset + np.searchsorted(self._between, t)) * KNOTS)

    def cell_at(self, cell: Cells, began: Array | float, time: Array | float) -> Cells:
        """In the line of each cell. A knot is passed only once the time is beyond it."""
        cell, step = cell - cell % KNOTS, KNOTS
        while step := step // 2:
            cell += step * (began + self.ages[cell + step] < time)
        return cell

    def due(self, cell: Cells, began: Array) -> Array:
        """When each cell ends."""
        return np.where((cell + 1) % KNOTS, began + self.ages.take(cell + 1, mode="clip"), np.inf)

    def credit_at(self, cell: Cells, age: Array) -> Array:
        beyond = np.minimum(age, FOREVER) - self.ages[cell]
        return np.asarray(self.credit.take(cell, axis=0) + self.slope.take(cell, axis=0) * beyond[..., None])

    def _ages(self, log_sf: BoundFormula, t: Array, hazards: Array, laws: Laws) -> Array:
        """For each t, 0 and the ages with about these cumulative hazards, among the events that do come."""
        t, level = t[:, None], -hazards
        with np.errstate(all="ignore"):
            if laws.formulas.cure:
                never = np.nan_to_num(log_sf.rough(t, FOREVER), nan=-np.inf)
                level = np.logaddexp(never, np.log(-np.expm1(never)) - hazards)
            low = np.log(_NEAREST * np.where(t > 0, t, self.typical)) + 0 * hazards
            step = np.log(_FARTHEST) + math.log(self.typical) - low
            for _ in range(18):
                step /= 2
                age = np.exp(low + step)
                found = log_sf.rough(t, age)
                low += step * np.where(np.isnan(found), age < 1e-3 * t, found > level)  # doubles fail in both tails
        return np.column_stack([np.zeros(t.size), np.maximum.accumulate(np.exp(low), axis=1)])

    def _lines(self, credit: Array) -> tuple[Array, Array]:
        """Slopes are cut to a multiple of a power of two, so that their sum is exact, in whatever order."""
        credit, lengths = credit.reshape(-1, KNOTS, credit.shape[1]), np.diff(self.ages.reshape(-1, KNOTS, 1), axis=1)
        grain, slope = 2.0 ** -(math.frexp(self.typical)[1] + _SLOPE_BITS), np.zeros(credit.shape)
        np.divide(np.diff(credit, axis=1), lengths, out=slope[:, :-1], where=lengths > 0)
        slope = np.trunc(slope / grain) * grain
        credit[:, 1:] = np.cumsum(slope[:, :-1] * lengths, axis=1)
        return credit.reshape(self.ages.size, -1), slope.reshape(self.ages.size, -1)


def _earned(ratios: Ratios, case: int, t: Array, ages: Array) -> Array:
    """The exact ratios of waits that are censored at these ages, with a row for each."""
    first, value, count = np.repeat(t, KNOTS), (t[:, None] + ages).ravel(), ages.size
    order, cases = np.full(count, 1 if case == UNKNOWN else 2, np.int8), np.full(count, case, np.int8)
    waits = pair_stays(
        np.arange(count), order, cases, value if case == UNKNOWN else first, value, np.zeros(count, bool)
    )
    earned, begun = np.zeros((count, ratios.width)), ages.ravel() > 0
    earned[begun] = ratios.of_events(waits.select(begun)).T
    return earned
