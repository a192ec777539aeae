"""The threshold that gives a chart with memory its in-control time to signal, on its own clock."""

import math

import numpy as np

from btbe.errors import BtbeError
from btbe.judges.memory.base import MemoryJudge
from btbe.multistate.law import MOST_DRAWN
from btbe.simulation.run_times import ParallelRuns, RunTimes, lacks_moment, require_finite_mean

_RUNS = 40_000  # a run's time has a standard deviation near its mean, so this gives 0.5%
_MOST_RUNS = 400_000
_STDERR = 0.006  # as a share of ATS0
_LEAST_MOMENT = 1.4  # without it, the rare huge times that a simulation never meets hold over 1% of the mean


def threshold_for(judge: MemoryJudge, ats0: float, rng: np.random.Generator) -> float:
    if ats0 <= 0:
        raise BtbeError(f"ATS0 must be positive, not {ats0:g}.")
    require_finite_mean(judge.law, "From Python, give the threshold itself in place of ATS0.")
    unit_time = judge.law.mean_duration()
    if ats0 > (largest := unit_time * MOST_DRAWN / _RUNS):
        raise BtbeError(
            f"ATS0 = {ats0:g} is too long to calibrate by simulation: the limit is {MOST_DRAWN // _RUNS:,} vectors, "
            f"or ATS0 = {largest:.6g} for this model. Shorten it, give threshold= in Python, or use a Chart."
        )
    too_heavy = lacks_moment(judge.law, _LEAST_MOMENT)
    runs, most = _RUNS, min(_MOST_RUNS, _RUNS * largest / ats0)
    while not too_heavy and runs <= most:
        threshold, found = _search(ParallelRuns(judge, judge.law, runs, rng, unit_time), ats0, ats0 / unit_time)
        if found.stderr <= _STDERR * ats0:
            return threshold
        runs = math.ceil(1.2 * runs * (found.stderr / (_STDERR * ats0)) ** 2)
    raise BtbeError(
        "This model's times vary too much for a simulation to hold this ATS0 within 2%. Give threshold= in Python, "
        "or use a Chart."
    )


def _search(runs: ParallelRuns, ats0: float, units: float) -> tuple[float, RunTimes]:
    """Raise a ceiling until the mean time to pass it reaches ATS0, then read the threshold off the record highs."""
    low = high = 0.0
    while True:
        if not runs.climb(high, 4 * units + 20, low):
            raise _out_of_reach(ats0, high, "several times that, or never signals")
        if (reached := runs.passage_times(high).mean()) >= ats0:
            break
        # If a share q of the runs that pass one level stop short of a higher one, that has 1/(1 - q) times the ATS.
        # The margin keeps the ceiling off a value that the statistic takes again and again, give or take rounding.
        low, high = high, float(np.quantile(runs.highs, np.clip(1 - reached / ats0, 0.1, 0.8))) * (1 + 1e-6)
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if runs.passage_times(middle).mean() < ats0 else (low, middle)
    found = RunTimes(runs.passage_times(high))
    if high == 0 or found.value > ats0 * (1 + _STDERR) + found.stderr:
        raise _out_of_reach(ats0, high, f"about {found.value:.3g}")
    return high, found


def _out_of_reach(ats0: float, threshold: float, outcome: str) -> BtbeError:
    cause = (
        "is too small: even a threshold of 0" if threshold == 0 else f"falls in a gap: a threshold of {threshold:.4g}"
    )
    return BtbeError(
        f"ATS0 = {ats0:g} {cause} gives {outcome}. Raise ATS0, which is in the same unit as the times, or give "
        "threshold= in Python."
    )
