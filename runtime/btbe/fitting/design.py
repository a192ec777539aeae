"""From a fit to its chart: the options of the bootstrap, the guarantee, and the record of both."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.charts.base import chart_of
from btbe.charts.chart import Chart
from btbe.charts.design import Design, FitRecord
from btbe.errors import BtbeError, quoted
from btbe.fitting.checking.assessment import Assessment
from btbe.fitting.checking.bootstrap import Bootstrap, Progress, Resampler
from btbe.fitting.estimate import Estimate
from btbe.inputs import as_count, as_number, as_rng
from btbe.judges.limits import LimitsJudge
from btbe.limits.alpha import SMALLEST_ALPHA

RESAMPLES = 200
_FEWEST, _MOST = 20, 100_000  # resamples
_QUANTILES = (0.1, 0.5, 0.9)


def as_guarantee(guarantee: object, ats0: float | None) -> float:
    probability = as_number(guarantee, "guarantee")
    if not 0.5 <= probability <= 0.999:
        raise BtbeError(f"The guarantee is a probability from 0.5 to 0.999, such as 0.9, not {probability:g}.")
    if ats0 is None:
        raise BtbeError("A guarantee is the probability of meeting ATS0, so give ats0 (--ats0) and not alpha.")
    return probability


def as_resamples(resamples: object, guarantee: float | None) -> int:
    """By default, enough for ten to fall beyond the guarantee."""
    one_beyond = 0 if guarantee is None else math.ceil(1 / (1 - guarantee) - 1e-9)
    if resamples is None:
        return max(RESAMPLES, 10 * one_beyond) if guarantee else 0
    count, least = as_count(resamples, "resamples"), max(_FEWEST, one_beyond)
    if (count or guarantee) and not least <= count <= _MOST:
        purpose = f"for a guarantee of {guarantee:g}" if guarantee else "for a bootstrap"
        raise BtbeError(f"resamples must be from {least} to {_MOST:,} {purpose}, not {count}.")
    return count


@dataclass(frozen=True)
class Resampling:
    count: int
    rng: Any
    workers: int | None
    progress: Progress | None

    def start(self, estimate: Estimate, plain: Chart) -> Bootstrap:
        workers = self.workers
        if workers is not None and (type(workers) is not int or not (workers == -1 or 1 <= workers <= 256)):
            raise BtbeError(
                f"workers must be a whole number from 1 to 256, or -1 for every core, not {quoted(workers)}."
            )
        seeds = as_rng(self.rng).integers(2**63, size=self.count).tolist()
        return Bootstrap(Resampler(estimate, plain), seeds, workers, self.progress)


def plain_chart(estimate: Estimate, ats0: float | None, alpha: float | None, sides: str, clock: str) -> Chart:
    """One that takes the estimates for the truth."""
    try:
        return Chart(estimate.model, ats0, alpha=alpha, sides=sides, clock=clock)
    except BtbeError as error:
        raise BtbeError(f"The fit is {estimate.model}, but no chart was made. {error}") from None


def with_record(assessment: Assessment, plain: Chart, guarantee: float | None, resampling: Resampling) -> Chart:
    """The plain chart, widened for any guarantee, with a record of the fit and of its true ATS."""
    factor, spread, notes = 1.0, None, []
    if resampling.count and math.isinf(plain.ats()):
        notes = [f"The fitted model's ATS on the {plain.clock} clock is infinite, so it has no spread to report."]
    elif resampling.count:
        bootstrap = resampling.start(assessment.estimate, plain)
        notes = [_lost_resamples(bootstrap, resampling.count)] if bootstrap.lost else []
        if bootstrap.usable:
            factor = _guarantee_factor(bootstrap, guarantee, plain.alpha) if guarantee else 1
            spread = _spread_record(plain, bootstrap.true_ats(factor))
        elif guarantee:
            raise BtbeError(f"No guarantee can be given. {notes[0]}")
    judge = LimitsJudge(plain.model, assessment.estimate.sample.observation, plain.alpha * factor, plain.sides)
    record: dict[str, Any] = assessment.record(judge) | {"true_ats": spread, "guarantee": guarantee}
    record["warnings"] += [*notes, *_rounding_warnings(judge)]
    chart: Chart = chart_of(Design(judge, plain.ats0, plain.clock, FitRecord(record)))
    return chart


def true_ats(estimate: Estimate, chart: Chart, resampling: Resampling) -> Array:
    plain = chart if chart.ats0 is None else plain_chart(estimate, chart.ats0, None, chart.sides, chart.clock)
    bootstrap = resampling.start(estimate, plain)
    if not bootstrap.usable:
        raise BtbeError(_lost_resamples(bootstrap, resampling.count))
    return bootstrap.true_ats(chart.alpha / plain.alpha)


def _lost_resamples(bootstrap: Bootstrap, resamples: int) -> str:
    outcome = "they were left out" if bootstrap.usable else "that is too many to tell the spread of the true ATS"
    return (
        f"{bootstrap.lost} of {resamples} resamples had no maximum or no chart of this design, and {outcome}. "
        "More data, a fixed parameter or a simpler family would help."
    )


def _guarantee_factor(bootstrap: Bootstrap, guarantee: float, alpha: float) -> float:
    if alpha * (factor := bootstrap.guarantee_factor(guarantee)) < SMALLEST_ALPHA:
        raise BtbeError(
            f"The guarantee needs an alpha below the limit of {SMALLEST_ALPHA:g}: the parameters are too uncertain. "
            "Collect more data, or ask for a lower guarantee."
        )
    return factor


def _spread_record(plain: Chart, true_ats: Array) -> dict[str, Any]:
    quantiles = np.quantile(np.nan_to_num(true_ats), _QUANTILES, method="inverted_cdf")  # JSON has no inf
    return {
        "clock": plain.clock,
        "quantiles": dict(zip(map(str, _QUANTILES), quantiles.tolist(), strict=True)),
        "share_meeting_ats0": float(np.mean(true_ats >= (plain.ats0 or plain.ats()) * (1 - 1e-6))),
    }


def _rounding_warnings(judge: LimitsJudge) -> list[str]:
    """The limits are for exact times. A rounded 0 below a small lower limit, above all, adds false alarms."""
    # The floor is where the simulation's own noise could reach that ratio.
    if judge.signal_rate < max(1.25 * judge.alpha, judge.alpha + 1e-4):
        return []
    rate = judge.signal_rate
    return [
        f"Times rounded this coarsely signal more often than the design says: {rate:.2%} of in-control events and not "
        f"{judge.alpha:.2%}, so the true ATS on such data is about {rate / judge.alpha:.1f} times shorter than "
        "reported. Record finer times, or count a 0 as half a step and use an upper chart."
    ]
