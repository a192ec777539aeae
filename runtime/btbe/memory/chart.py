"""What the charts with memory share."""

import abc
from typing import Any

from btbe.arithmetic.checked import Array
from btbe.cases import Case
from btbe.charts.chart import as_model
from btbe.errors import BtbeError
from btbe.families.model import Model
from btbe.inputs import as_number, as_rng
from btbe.simulation import RunTimes, simulate
from btbe.simulation.calibration import threshold_for


class MemoryChart(abc.ABC):
    """A statistic that starts at zero, signals above a threshold, and then starts again."""

    _width: int
    _statistic_name: str
    _signs: tuple[int, ...] = (1,)  # of the thresholds that it watches
    _moves_zeros = True

    def __init__(self, model: Model) -> None:
        self._model = as_model(model)

    @property
    def model(self) -> Model:
        return self._model

    @property
    def ats0(self) -> float | None:
        """As designed, on the elapsed clock; None if the threshold was given."""
        return self._ats0

    @property
    def threshold(self) -> float:
        return self._threshold

    def ats(self, shifted: Model | None = None, *, runs: int = 10_000, rng: Any = 0) -> RunTimes:
        """Simulated times to signal, on the elapsed clock, when the data follow `shifted`; by default, in control."""
        return simulate(self, shifted, runs=runs, rng=rng)

    def _design(self, ats0: float | None, threshold: float | None, rng: Any, name: str = "threshold") -> None:
        if (ats0 is None) == (threshold is None):
            raise BtbeError(f"Give either ats0 or {name}, and not both.")
        self._ats0 = None if ats0 is None else as_number(ats0, "ats0")
        self._threshold: float = (
            as_number(threshold, name) if self._ats0 is None else threshold_for(self, self._ats0, as_rng(rng))
        )
        if self._threshold <= 0:
            raise BtbeError(f"{name} must be positive, not {self._threshold:g}.")

    def _treatment(self, case: Case) -> str:
        """How a vector of a case that the model rules out was scored, for a warning."""
        return "was scored on min(x1, x2) alone, with the cases pooled"

    @abc.abstractmethod
    def _advance(self, state: Array, x1: Array, x2: Array) -> Array:
        """As the simulator's `Recursion` describes it."""


def as_weight(r: object) -> float:
    """An EWMA's weight on the newest value."""
    if not 1e-6 <= (weight := as_number(r, "r")) <= 1:
        raise BtbeError(f"r, the weight of the newest value, must be from 1e-6 to 1, not {weight:g}.")
    return weight
