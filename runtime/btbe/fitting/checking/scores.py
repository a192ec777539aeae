"""Each event's place in its own law. By Theorems 1 and 2 these scores are independent and uniform in control.

A censored or rounded time has no one score. It is first replaced by a draw from the model, given all that is
known of its vector, which keeps the scores exactly uniform when the model is right.
"""

from dataclasses import dataclass

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASES, Codes
from btbe.families.model import Model, laws_of
from btbe.observing.sample import Sample, simulated
from btbe.observing.table import cases_of
from btbe.scoring.completion import completed


@dataclass(frozen=True, eq=False)
class Scores:
    case: Codes
    first: Array
    second: Array  # NaN after a tie or a terminal event


def scores(model: Model, sample: Sample, rng: np.random.Generator) -> Scores:
    laws = laws_of(model)
    times = sample.cells()[0] if sample.complete else completed(laws, sample, rng)
    codes, t, y = cases_of(simulated(sample.observation, times)), times.min(axis=0), times.max(axis=0)
    log_tails = np.full(times.shape, np.nan)
    for code, case in enumerate(CASES, 1):
        if (rows := codes == code).any():
            log_tails[0, rows] = laws.first(case).log_sf(t[rows])
            if laws.has_second(case):
                log_tails[1, rows] = laws.second(code).log_sf(t[rows], y[rows], 1e-8, floor=1)
    if laws.formulas.cure:  # a second event that never comes may lie anywhere in what is left of its law
        log_tails[1, y == np.inf] -= rng.standard_exponential(np.count_nonzero(y == np.inf))
    return Scores(codes, *np.clip(-np.expm1(log_tails), 0, 1))
