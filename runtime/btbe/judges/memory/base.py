"""What the judges with memory share."""

import abc
import math
from typing import ClassVar, Self

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, TIE, Case, Codes
from btbe.errors import BtbeError
from btbe.families.family import Model
from btbe.inputs import Flags, as_number
from btbe.judges.judge import LOWER, UPPER, Judge
from btbe.judges.memory.finite_times import ZERO_QUANTILE
from btbe.observing.observation import Observation
from btbe.observing.pairs import case_of
from btbe.observing.sample import Sample
from btbe.observing.stays import Stays

BLOCK = 2**13  # events at a time


class MemoryJudge(Judge):
    """A statistic that starts at zero, signals beyond a threshold, and then starts again.

    The state holds the threshold too. A monitor thus keeps the one that it began with, though a simulation may give
    another on another machine or release. With no threshold, the judge serves only to find one.
    """

    clock: ClassVar[str] = "elapsed"  # on which its times to signal are counted
    statistic_name: ClassVar[str]
    threshold_name: ClassVar[str] = "threshold"
    width: int  # the numbers in a simulation's state
    signs: tuple[int, ...] = (1,)  # of the thresholds that it watches

    def __init__(self, model: Model, observation: Observation, threshold: object) -> None:
        super().__init__(model, observation)
        self.laws = self.pair.laws
        self.threshold = math.inf if threshold is None else self._as_threshold(threshold)

    def with_threshold(self, threshold: float) -> Self:
        judge = object.__new__(type(self))  # a copy that shares the work of the constructor
        judge.__dict__ = self.__dict__ | {"threshold": self._as_threshold(threshold)}
        return judge

    @abc.abstractmethod
    def advance(self, state: Array, sample: Sample) -> Array:
        """For the simulator: take each run's state (width, runs), in place, through its vectors.

        The sample has a vector for each run, and then the next for each. Returns the statistic after each first and
        second event (steps, 2, runs). It never starts again.
        """

    def traced(self, state: Array, sample: Sample) -> tuple[Array, Array]:
        """`advance`, with what `time_saved` needs to know of each event (2 * steps, runs, any)."""
        levels = self.advance(state, sample)
        return levels, np.empty((2 * len(levels), state.shape[1], 0))

    def time_saved(self, traces: Array, threshold: float) -> Array:
        """How long before each of these events the statistic passed the threshold."""
        return np.zeros(len(traces))

    def unusual(self, events: Stays) -> dict[str, Flags]:
        kinds = {}
        for code in self.pair.ruled_out:
            what = "a tie (times may be rounded)" if code == TIE else f"x{code} came first"
            kinds[f"{what}, which the model rules out; it {self._treatment(CASE_NAMES[code])}"] = (
                case_of(events) == code
            )
        return kinds | self._zeros(events)

    def _zeros(self, events: Stays) -> dict[str, Flags]:
        what = f"a first event at time 0 was taken as rounded, and scored at its {ZERO_QUANTILE:.0%} quantile"
        return {what: self.pair.exact_zeros(events)}

    def _treatment(self, case: Case | None) -> str:
        """How a vector of a case that the model rules out was scored."""
        return "was scored on min(x1, x2) alone, with the cases pooled"

    def _as_threshold(self, threshold: object) -> float:
        if (level := as_number(threshold, self.threshold_name)) <= 0:
            raise BtbeError(f"{self.threshold_name} must be positive, not {level:g}.")
        return level


def measures(statistic: Array, threshold: float) -> dict[str, Array]:
    return {"statistic": statistic, "threshold": np.full(statistic.size, threshold)}


def signals(statistic: Array, threshold: float) -> Codes:
    """Only an EWMA's statistic can be negative."""
    codes = np.zeros(statistic.size, np.int8)
    codes[statistic > threshold] = UPPER
    codes[statistic < -threshold] = LOWER
    return codes


def as_weight(r: object) -> float:
    """An EWMA's weight on the newest value."""
    if not 1e-6 <= (weight := as_number(r, "r")) <= 1:
        raise BtbeError(f"r, the weight of the newest value, must be from 1e-6 to 1, not {weight:g}.")
    return weight
