"""What a chart finds in a sample, against what it should find if the model is right."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, CASES
from btbe.judges.judge import LOWER
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import run_over
from btbe.observing.pairs import case_of
from btbe.observing.sample import Sample
from btbe.scoring.recording import Recording

_SIMULATED = 20_000
_FINE = 500  # steps to a typical time
_CASES = ("x1 comes first", "x2 comes first", "ties", "order hidden by censoring")
_EVENTS = ("first-event", "second-event")
_CHANCE = 1e-3  # of a count so far from its expectation, on one side, below which it is remarked on
_RATIO = 1.25  # and the least ratio of the two that matters


@dataclass(frozen=True)
class Count:
    name: str
    observed: int
    expected: float


class Counts:
    """Censoring, rounding and a horizon hide some signals, so for such data the expectations are simulated."""

    def __init__(self, judge: LimitsJudge, sample: Sample) -> None:
        self._alpha, self._vectors, self._seen, laws = judge.alpha, len(sample), _tally(judge, sample), judge.pair.laws
        if sample.complete and judge.observation.horizon == math.inf and not laws.endless:
            tails = np.outer([1, sum(map(laws.share, laws.paired))], judge.limits.tails)
            self._shares, self._simulated = np.array([*map(laws.share, CASES), 0, *tails.ravel()]), 10**9
        else:
            # On a fine grid nearly every vector has a cell of its own, whose limits must be found.
            fine = judge.observation.resolution and sample.typical > _FINE * judge.observation.resolution
            self._simulated = min(max(4 * len(sample), _SIMULATED // 5), _SIMULATED) if fine else _SIMULATED
            simulated = Recording(sample).simulate(judge.pair.watched, self._simulated, np.random.default_rng(0))
            self._shares = _tally(judge, simulated) / self._simulated

    @property
    def expected_signals(self) -> float:
        return float(self._shares[len(_CASES) :].sum() * self._vectors)

    def table(self) -> list[Count]:
        cases = (Count(name, *self._sum([row])) for row, name in enumerate(_CASES))
        signals = (
            Count(f"{event} signals at alpha = {self._alpha:.3g}", *self._sum([4 + 2 * k, 5 + 2 * k]))
            for k, event in enumerate(_EVENTS)
        )
        return [*(count for count in cases if count.observed or count.expected), *signals]

    def warnings(self) -> list[str]:
        """On the signals of either event, or of one of its sides."""
        found = []
        for k, event in enumerate(_EVENTS):
            groups = {"": [4 + 2 * k, 5 + 2 * k], "early ": [4 + 2 * k], "late ": [5 + 2 * k]}
            odd = ((side, *self._sum(rows)) for side, rows in groups.items() if self._is_far(rows))
            if worst := max(odd, key=lambda each: (each[1] - each[2]) ** 2 / (each[2] + 1), default=None):
                found.append(f"{worst[1]:,} {worst[0]}{event} signals against {worst[2]:,.1f} expected")
        if not found:
            return []
        return [
            f"On the very data that were fitted, a chart with alpha = {self._alpha:.3g} gives {', and '.join(found)}. "
            "Check that the data are in control, or try --family flexible."
        ]

    def _sum(self, rows: list[int]) -> tuple[int, float]:
        return int(self._seen[rows].sum()), float(self._shares[rows].sum() * self._vectors)

    def _is_far(self, rows: list[int]) -> bool:
        """Given the total, the number that fall in the data and not in the simulation is about binomial."""
        (seen, expected), made = self._sum(rows), round(self._shares[rows].sum() * self._simulated)
        share = self._vectors / (self._vectors + self._simulated)
        above, below = scipy.special.betainc([seen, made], [made + 1, seen + 1], [share, 1 - share])
        return bool((above < _CHANCE and seen > _RATIO * expected) or (below < _CHANCE and _RATIO * seen < expected))


def _tally(judge: LimitsJudge, sample: Sample) -> Array:
    """The cases, with the unknown one last, and then each event's early and late signals."""
    run = run_over(judge, sample)
    order, signal = run.stays.order, run.judgements.signal
    cases = np.bincount(case_of(run.stays)[order == 1], minlength=len(CASE_NAMES))
    sides = [np.count_nonzero((order == k) & side) for k in (1, 2) for side in (signal == LOWER, signal > LOWER)]
    return np.append(np.roll(cases, -1), sides).astype(float)
