"""What a chart finds in the Phase I data, against what it should find if the model is right."""

from dataclasses import dataclass

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASES, UNTIED
from btbe.charts.chart import Chart
from btbe.charts.events import CASE_NAMES
from btbe.fitting.checking.recording import Recording
from btbe.fitting.sample import Sample

_SIMULATED = 50_000
_ORDERS = ("x1 comes first", "x2 comes first", "ties", "order hidden by censoring")


@dataclass(frozen=True)
class Count:
    name: str
    observed: int
    expected: float


def count_events(chart: Chart, sample: Sample) -> list[Count]:
    """Censoring and rounding hide some signals and make others, so for such data the expectation is simulated."""
    if sample.complete:
        orders = [chart.model.order_probability(case) for case in CASES]
        shares = np.array([*orders, 0, chart.alpha, chart.alpha * (1 - orders[-1])])
    else:
        simulated = Recording(sample).simulate(chart.model, _SIMULATED, np.random.default_rng(0))
        shares = _tally(chart, simulated) / _SIMULATED
    signals = [f"{event}-event signals at alpha = {chart.alpha:.3g}" for event in ("first", "second")]
    return [
        Count(name, int(observed), float(share * len(sample)))
        for name, observed, share in zip((*_ORDERS, *signals), _tally(chart, sample), shares, strict=True)
        if observed or share or name in signals
    ]


def _tally(chart: Chart, sample: Sample) -> Array:
    stream = chart.run(*sample.times, *sample.observed)._stream
    orders = np.bincount(stream.case[stream.order == 1], minlength=len(CASE_NAMES))
    return np.append(orders, [np.count_nonzero(stream.signal[stream.order == order]) for order in UNTIED])
