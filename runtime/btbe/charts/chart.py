"""The BTBE control chart."""

import functools
import math
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from btbe.cases import CASES, UNTIED, Case
from btbe.charts.ats import CLOCKS, RunLength
from btbe.charts.design import SMALLEST_ALPHA, alpha_for
from btbe.charts.events import Events, judge
from btbe.charts.limits import SIDES, Limits
from btbe.errors import BtbeError
from btbe.families.model import Model
from btbe.inputs import as_choice, as_floats, as_number, as_times, as_vectors

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Chart:
    """Judges each of a vector's two events as it comes, against the in-control `model`.

    Give `ats0`, the in-control average time to signal on `clock`, or `alpha`, the probability that an event
    signals. `sides` is "upper", "lower" or "two".
    """

    def __init__(
        self,
        model: Model,
        ats0: float | None = None,
        *,
        alpha: float | None = None,
        sides: str = "two",
        clock: str = "formula",
    ) -> None:
        self._model = as_model(model)
        self._sides, self._clock = as_choice(sides, SIDES, "sides"), as_choice(clock, CLOCKS, "clock")
        if (ats0 is None) == (alpha is None):
            raise BtbeError("Give either ats0 or alpha (--ats0 or --alpha), and not both.")
        self._ats0 = None if ats0 is None else as_number(ats0, "ats0")
        self._alpha = (
            as_number(alpha, "alpha") if self._ats0 is None else alpha_for(model._laws, self._ats0, sides, clock)
        )
        if not SMALLEST_ALPHA <= self._alpha < 1:
            raise BtbeError(f"alpha must be below 1 and at least {SMALLEST_ALPHA:g}, not {self._alpha:g}.")
        self._limits = Limits(model._laws, self._alpha, sides)
        self._fit_record: dict[str, Any] | None = None  # how the model was estimated, as JSON, if it was

    @property
    def model(self) -> Model:
        return self._model

    @property
    def alpha(self) -> float:
        return self._alpha

    @property
    def ats0(self) -> float | None:
        """As designed; None if alpha was given."""
        return self._ats0

    @property
    def sides(self) -> str:
        return self._sides

    @property
    def clock(self) -> str:
        return self._clock

    def first_limits(self, first: Case) -> tuple[float, float]:
        """The first event's lower and upper limits in one case. A side that is not watched is 0 or inf."""
        return self._limits.first(as_choice(first, CASES, "first"))

    def second_limits(self, t: ArrayLike, first: int) -> tuple[Any, Any]:
        """The second event's lower and upper limits, given that time `first` (1 or 2) came at t."""
        order = first if type(first) is int and first in UNTIED else as_choice(first, UNTIED, "first")
        if not self._model._laws.has_second(order):
            raise BtbeError(
                f"x{order} never comes first in {self._model.family.name}, so its second event has no limits."
            )
        if isinstance(t, float) and 0 <= t < math.inf:
            return self._limits.second_at(float(t), order)
        times = as_floats(t, "t")
        if not times.ndim:
            return self._limits.second_at(float(as_times(times, "t")), order)
        try:
            lcl, ucl = self._limits.second(np.ravel(times), order)
        except BtbeError:
            as_times(times, "t")  # the tables spot a bad time for free, but only this names its row
            raise
        return lcl.reshape(times.shape), ucl.reshape(times.shape)

    def ats(self, shifted: Model | None = None, clock: str | None = None) -> float:
        """The average time to signal when the data follow `shifted`, of any family; by default, in control."""
        return self._run_length(shifted).ats(self._clock if clock is None else as_choice(clock, CLOCKS, "clock"))

    def arl(self, shifted: Model | None = None) -> float:
        """The average number of events up to a signal."""
        return self._run_length(shifted).arl()

    def run(
        self, x1: ArrayLike, x2: ArrayLike, observed1: ArrayLike | None = None, observed2: ArrayLike | None = None
    ) -> Events:
        """Judge each vector's events. Where `observed` is false, the time is how long the event was awaited."""
        return judge(self, *as_vectors(x1, x2, observed1, observed2))

    def plot_ats(self, shifted: Model, ax: "Axes | None" = None) -> "Axes":
        """The ATS on each clock, as the parameters move in a straight line from in control to `shifted`."""
        from btbe.plots.shift import plot_ats

        return plot_ats(self, as_model(shifted), ax)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the chart as JSON, which `Chart.load` reads on any machine."""
        from btbe.charts.chart_file import save_chart

        save_chart(self, Path(path))

    @staticmethod
    def load(path: str | PathLike[str]) -> "Chart":
        from btbe.charts.chart_file import load_chart

        return load_chart(Path(path))

    @property
    def _fit_warnings(self) -> list[str]:
        warnings = (self._fit_record or {}).get("warnings")
        return [str(warning) for warning in warnings] if isinstance(warnings, list) else []

    def _fitted_on(self, columns: tuple[str, ...]) -> bool:
        """Whether these were the headers of x1 and x2 in the file that it was fitted to."""
        stored = (self._fit_record or {}).get("columns")
        return isinstance(stored, list) and [str(name).casefold() for name in stored] == [*map(str.casefold, columns)]

    @functools.cached_property
    def _signal_rate(self) -> float:
        """The in-control share of events that signal: alpha, or by simulation if the fit's times were rounded."""
        step = (self._fit_record or {}).get("resolution")
        if not isinstance(step, int | float) or not 0 < step < np.inf:
            return self._alpha
        x1, x2 = np.round(np.divide(self._model.rvs(100_000, rng=0), step)) * step
        signals = self.run(x1, x2)._stream.signal
        return max(int(np.count_nonzero(signals)), 1) / signals.size

    def _run_length(self, shifted: Model | None) -> RunLength:
        actual = self._model if shifted is None or shifted == self._model else as_model(shifted)
        return RunLength(self._limits, actual._laws, actual.family == self._model.family)

    def __reduce__(self) -> tuple[Any, ...]:
        design = functools.partial(Chart, self._model, alpha=self._alpha, sides=self._sides, clock=self._clock)
        return design, (), {"_ats0": self._ats0, "_fit_record": self._fit_record}

    def __repr__(self) -> str:
        return f"Chart({self._model}, alpha={self._alpha:.6g}, sides={self._sides!r})"


def as_model(model: object) -> Model:
    if not isinstance(model, Model):
        raise BtbeError(
            f"Expected a model, not a {type(model).__name__}. Call a family with its parameters to get one."
        )
    return model
