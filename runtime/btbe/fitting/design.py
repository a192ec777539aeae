"""From a fit to its chart: the options of the bootstrap, the guarantee, and the record of both."""

import math
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.charts.chart import Chart
from btbe.charts.design import SMALLEST_ALPHA
from btbe.errors import BtbeError, quoted
from btbe.fitting.checking.bootstrap import Bootstrap, Progress, Resampler
from btbe.fitting.estimate import Estimate
from btbe.inputs import as_count, as_number, as_rng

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


def start_bootstrap(
    estimate: Estimate, plain: Chart, resamples: int, rng: Any, workers: int | None, progress: Progress | None
) -> Bootstrap:
    if workers is not None and (type(workers) is not int or not (workers == -1 or 1 <= workers <= 256)):
        raise BtbeError(f"workers must be a whole number from 1 to 256, or -1 for every core, not {quoted(workers)}.")
    return Bootstrap(
        Resampler(estimate, plain), as_rng(rng).integers(2**63, size=resamples).tolist(), workers, progress
    )


def lost_resamples(bootstrap: Bootstrap, resamples: int) -> str:
    outcome = "they were left out" if bootstrap.usable else "that is too many to tell the spread of the true ATS"
    return (
        f"{bootstrap.lost} of {resamples} resamples had no maximum or no chart of this design, and {outcome}. "
        "More data, a fixed parameter or a simpler family would help."
    )


def widen(plain: Chart, factor: float) -> Chart:
    if plain.alpha * factor < SMALLEST_ALPHA:
        raise BtbeError(
            f"The guarantee needs an alpha below the limit of {SMALLEST_ALPHA:g}: the parameters are too uncertain. "
            "Collect more data, or ask for a lower guarantee."
        )
    chart = Chart(plain.model, alpha=plain.alpha * factor, sides=plain.sides, clock=plain.clock)
    chart._ats0 = plain.ats0
    return chart


def spread_record(plain: Chart, true_ats: Array) -> dict[str, Any]:
    quantiles = np.quantile(np.nan_to_num(true_ats), _QUANTILES, method="inverted_cdf")  # JSON has no inf
    return {
        "clock": plain.clock,
        "quantiles": dict(zip(map(str, _QUANTILES), quantiles.tolist(), strict=True)),
        "share_meeting_ats0": float(np.mean(true_ats >= (plain.ats0 or plain.ats()) * (1 - 1e-6))),
    }


def rounding_warnings(chart: Chart) -> list[str]:
    """The limits are for exact times. A rounded 0 below a small lower limit, above all, adds false alarms."""
    # The floor is where the simulation's own noise could reach that ratio.
    if chart._signal_rate < max(1.25 * chart.alpha, chart.alpha + 1e-4):
        return []
    rate = chart._signal_rate
    return [
        f"Times rounded this coarsely signal more often than the design says: {rate:.2%} of in-control events and not "
        f"{chart.alpha:.2%}, so the true ATS on such data is about {rate / chart.alpha:.1f} times shorter than "
        "reported. Record finer times, or count a 0 as half a step and use an upper chart."
    ]
