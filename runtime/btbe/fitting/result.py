"""What `fit` returns."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from btbe.arithmetic.checked import Array
from btbe.charts.chart import Chart
from btbe.errors import BtbeError
from btbe.families.model import Model
from btbe.fitting import design
from btbe.fitting.checking.assessment import Assessment
from btbe.fitting.checking.bootstrap import Progress
from btbe.fitting.checking.intervals import Interval
from btbe.fitting.summary import Block, as_html, as_text, fit_blocks
from btbe.inputs import as_count, as_number

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Fit:
    """What `fit` found. The intervals and the tests of fit are computed when first asked for."""

    def __init__(self, assessment: Assessment) -> None:
        self._estimate, self._assessment = assessment.estimate, assessment

    @property
    def model(self) -> Model:
        return self._estimate.model

    @property
    def parameters(self) -> dict[str, float]:
        return dict(self.model.parameters)

    @property
    def loglik(self) -> float:
        return self._estimate.loglik

    @property
    def aic(self) -> float:
        return self._estimate.aic

    @property
    def converged(self) -> bool:
        return self._estimate.converged

    @property
    def stderr(self) -> dict[str, float | None]:
        """None for a parameter that is fixed, on a boundary or not identified."""
        return self._assessment.stderr

    def intervals(self, level: float = 0.95) -> dict[str, Interval | None]:
        """Confidence intervals. None for a parameter that is fixed or not identified."""
        if not 0.5 <= (level := as_number(level, "level")) <= 0.9999:
            raise BtbeError(f"level is a probability from 0.5 to 0.9999, such as 0.95, not {level:g}.")
        return self._assessment.intervals(level)

    @property
    def tests(self) -> list[dict[str, Any]]:
        """The tests of fit, each with its name, statistic and p_value."""
        return [asdict(test) for test in self._assessment.tests]

    @property
    def warnings(self) -> list[str]:
        """A sentence for each reason not to trust the fit."""
        return self._assessment.warnings

    def summary(self) -> str:
        return as_text(self._blocks())

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """A Q-Q plot of both events' scores. Under a right model they follow the diagonal."""
        from btbe.plots.fit import plot_scores

        self._assessment.require_convergence()
        return plot_scores(*self._assessment.scores, self.model.family.name, ax)

    def chart(
        self,
        ats0: float | None = None,
        *,
        alpha: float | None = None,
        sides: str = "two",
        clock: str | None = None,
        guarantee: float | None = None,
        resamples: int | None = None,
        rng: Any = 0,
        workers: int | None = None,
        progress: Progress | None = None,
        horizon: float | None = None,
    ) -> Chart:
        """The fitted model's chart, with the fit's resolution and terminal event. Read its `warnings`.

        A `guarantee` widens the limits until the true ATS is at least `ats0` with that probability. It takes a
        bootstrap, which `resamples` sizes, or asks for without a guarantee. See `true_ats` for the rest.
        """
        self._assessment.require_convergence()
        plain = design.plain_chart(self._estimate, ats0, alpha, sides, clock, horizon)
        guarantee = None if guarantee is None else design.as_guarantee(guarantee, ats0)
        resampling = design.Resampling(design.as_resamples(resamples, guarantee), rng, workers, progress)
        return design.with_record(self._assessment, plain, guarantee, resampling)

    def true_ats(
        self,
        chart: Chart,
        *,
        resamples: int = design.RESAMPLES,
        rng: Any = 0,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> Array:
        """The true in-control ATS of charts designed like this one, over Phase I samples like this one.

        `workers` is a number of processes, -1 for every core, or None for joblib's setting; the result does not
        depend on it. `progress` is called with the steps done and their total.
        """
        self._assessment.require_convergence()
        if not isinstance(chart, Chart) or chart.model != self.model:
            raise BtbeError("true_ats takes a chart of the fitted model. Make one with fit.chart(ats0=...).")
        resamples = design.as_resamples(as_count(resamples, "resamples", 1), None)
        return design.true_ats(self._estimate, chart, design.Resampling(resamples, rng, workers, progress))

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return as_html(self._blocks())

    def _blocks(self) -> list[Block]:
        tables = fit_blocks(self.model.family.name, self._assessment.record())
        return [*tables, *(f"Warning: {sentence}" for sentence in self.warnings)]


def assessment_of(fit: Fit) -> Assessment:
    """The way in for the rest of btbe, as `laws_of` is for a model."""
    return fit._assessment  # noqa: SLF001
