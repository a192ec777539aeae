"""What a chart finds in the Phase I data, against what it should find if the model is right."""

from dataclasses import dataclass

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, CASES
from btbe.fitting.checking.recording import Recording
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import run_over
from btbe.observing.sample import Sample

_SIMULATED = 50_000
_CASES = ("x1 comes first", "x2 comes first", "ties", "order hidden by censoring")


@dataclass(frozen=True)
class Count:
    name: str
    observed: int
    expected: float


def count_events(judge: LimitsJudge, sample: Sample) -> list[Count]:
    """Censoring and rounding hide some signals and make others, so for such data the expectation is simulated."""
    if sample.complete:
        orders = [judge.model.order_probability(case) for case in CASES]
        shares = np.array([*orders, 0, judge.alpha, judge.alpha * sum(map(judge.laws.share, judge.laws.paired))])
    else:
        simulated = Recording(sample).simulate(judge.model, _SIMULATED, np.random.default_rng(0))
        shares = _tally(judge, simulated) / _SIMULATED
    signals = [f"{event}-event signals at alpha = {judge.alpha:.3g}" for event in ("first", "second")]
    return [
        Count(name, int(observed), float(share * len(sample)))
        for name, observed, share in zip((*_CASES, *signals), _tally(judge, sample), shares, strict=True)
        if observed or share or name in signals
    ]


def _tally(judge: LimitsJudge, sample: Sample) -> Array:
    run = run_over(judge, sample)
    cases = np.bincount(run.events.case[run.events.order == 1], minlength=len(CASE_NAMES))
    signals = [np.count_nonzero(run.verdicts.signal[run.events.order == order]) for order in (1, 2)]
    return np.append(np.roll(cases, -1), signals)  # the unknown case is listed last
