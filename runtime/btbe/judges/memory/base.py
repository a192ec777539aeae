"""What the judges with memory share: a statistic, its threshold, and the way in which it is simulated."""

import abc
import functools
import math
from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, TIE, Case, Codes
from btbe.errors import BtbeError
from btbe.inputs import Flags, as_number
from btbe.judges.judge import LOWER, UPPER, AnyModel, Description, Judge
from btbe.judges.memory.ratios import ZERO_QUANTILE
from btbe.multistate.law import DRAWN, Law
from btbe.observing.observation import Observation
from btbe.observing.pairs import case_of
from btbe.observing.sample import Sample
from btbe.observing.stays import Stays

BLOCK = 2**13  # stays at a time
_MOST_NUMBERS = 2**21  # in one array of a simulation

Source = Callable[[NDArray[np.intp], int], Any]  # given some runs' numbers, it draws so many more units for each


class Paths(NamedTuple):
    """A stretch of simulated runs, with a row for each stay in turn and a column for each run."""

    levels: Array  # the highest statistic in the stay or at its end
    lengths: Array
    durations: Array  # at a unit's first stay, the time that the whole unit takes; NaN at the others
    traces: Callable[[NDArray[np.intp], NDArray[np.intp]], Array] = lambda rows, _: np.empty((rows.size, 0))
    """For some rows and columns, what `time_saved` needs to know of those stays."""
    events: Flags | None = None  # the stays that ended in one. A pair's own judges leave it out.


class MemoryJudge(Judge):
    """A statistic that starts at zero, signals beyond a threshold, and then starts again.

    The state holds the threshold too. A monitor thus keeps the one that it began with, though a simulation may give
    another on another machine or release. With no threshold, the judge serves only to find one.
    """

    clock: ClassVar[str] = "elapsed"  # on which its times to signal are counted
    on_stays: ClassVar[bool] = False  # it has sums for the hazards of transitions
    statistic_name: ClassVar[str]
    threshold_name: ClassVar[str] = "threshold"
    width: int  # the numbers in a simulation's state
    signs: tuple[int, ...] = (1,)  # of the thresholds that it watches

    def __init__(self, model: AnyModel, observation: Observation, threshold: object) -> None:
        super().__init__(model, observation)
        self.threshold = math.inf if threshold is None else self._as_threshold(threshold)

    def with_threshold(self, threshold: float) -> Self:
        judge = object.__new__(type(self))  # a copy that shares the work of the constructor
        judge.__dict__ = self.__dict__ | {"threshold": self._as_threshold(threshold)}
        return judge

    @property
    def clocks(self) -> tuple[str, ...]:
        return (self.clock,)

    def unusual(self, stays: Stays) -> dict[str, Flags]:
        return self.law.unusual(stays)

    def source(self, actual: Law, runs: int, rng: np.random.Generator) -> Source:
        """What draws the data of simulated runs, in the form that `advance` takes."""
        return actual.runs(runs, rng)

    @functools.cached_property
    def units_at_a_time(self) -> int:
        """As many as `advance` should be given, so that long pathways and wide banks need little memory."""
        stays = self.law.runs(1, np.random.default_rng(0))(np.arange(1), 20).stays.size / 20
        return int(np.clip(_MOST_NUMBERS / (stays * self.width), 1, DRAWN))

    @abc.abstractmethod
    def advance(self, state: Array, drawn: Any) -> Paths:
        """Take simulated runs through more units, and never start again. `state` (width, runs) changes in place."""

    def time_saved(self, traces: Array, threshold: float) -> Array:
        """How long before the end of each of some simulated stays the statistic passed the threshold."""
        return np.zeros(len(traces))

    def _as_threshold(self, threshold: object) -> float:
        if (level := as_number(threshold, self.threshold_name)) <= 0:
            raise BtbeError(f"{self.threshold_name} must be positive, not {level:g}.")
        return level


class PairMemoryJudge(MemoryJudge):
    """A judge that scores a pair by the paper's cases, and is simulated a whole vector at a time."""

    units_at_a_time = DRAWN

    def source(self, actual: Law, runs: int, rng: np.random.Generator) -> Source:
        """It gives a `Sample`, with a vector for each run, and then the next for each."""
        return lambda going, vectors: actual.draw(vectors * going.size, rng)

    def unusual(self, stays: Stays) -> dict[str, Flags]:
        kinds = {}
        for code in self.pair.ruled_out:
            what = "a tie (times may be rounded)" if code == TIE else f"x{code} came first"
            kinds[f"{what}, which the model rules out; it {self._treatment(CASE_NAMES[code])}"] = case_of(stays) == code
        return kinds | self._zeros(stays)

    def _require_whole(self, stays: Stays) -> None:
        if stays.delay is not None and stays.delay.any():
            raise BtbeError(
                f"A pair's own {self.kind.upper()} takes each vector from its start, and some of these entered late. "
                "Use a Chart, or the CUSUM on stays (on_stays=True, or --on-stays)."
            )

    def _zeros(self, stays: Stays) -> dict[str, Flags]:
        what = f"a first event at time 0 was taken as rounded, and scored at its {ZERO_QUANTILE:.0%} quantile"
        return {what: self.pair.exact_zeros(stays)}

    def _treatment(self, case: Case | None) -> str:
        """How a vector of a case that the model rules out was scored."""
        return "was scored on min(x1, x2) alone, with the cases pooled"


def pair_paths(levels: Array, sample: Sample) -> Paths:
    """From the statistic after each first and second event, as an array (vectors of a run, 2, runs)."""
    runs = levels.shape[2]
    first, last = np.minimum(*sample.times).reshape(-1, runs), np.maximum(*sample.ended().times).reshape(-1, runs)
    lengths, durations = np.stack([first, last - first], 1), np.stack([last, np.full(last.shape, np.nan)], 1)
    return Paths(levels.reshape(-1, runs), lengths.reshape(-1, runs), durations.reshape(-1, runs))


def measures(statistic: Array, threshold: float) -> dict[str, Array]:
    return {"statistic": statistic, "threshold": np.full(statistic.size, threshold)}


def signals(statistic: Array, threshold: float) -> Codes:
    """The code of each statistic's signal. Only an EWMA's can be negative, and so LOWER."""
    codes = np.zeros(statistic.size, np.int8)
    codes[statistic > threshold] = UPPER
    codes[statistic < -threshold] = LOWER
    return codes


def moving_average(kind: str, r: float, threshold: float) -> Description:
    return Description(
        f"{kind.upper()} with r = {r:g} and threshold {threshold:.4g}",
        f"a lasting change, with a moving average ({kind.upper()}) that gives the newest value the weight {r:.4g}",
    )


def as_weight(r: object) -> float:
    """An EWMA's weight on the newest value."""
    if not 1e-6 <= (weight := as_number(r, "r")) <= 1:
        raise BtbeError(f"r, the weight of the newest value, must be from 1e-6 to 1, not {weight:g}.")
    return weight
