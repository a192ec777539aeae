"""What a chart finds in some units, against what it should find if the model is right."""

from dataclasses import dataclass

import numpy as np
import scipy

from btbe.arithmetic.checked import Array
from btbe.judges.judge import LOWER
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import Run, run_over
from btbe.observing.given import Watched

_CHANCE = 2e-3  # of a count so far from its expectation that it is remarked on. The waits share it.
_RATIO = 1.25  # and the least ratio of the two that matters
_EXACT = 10**9  # units: a simulation so large that it has no error


@dataclass(frozen=True)
class Count:
    name: str
    observed: int
    expected: float


class Counts:
    """Of the stays that ended in each way, and of the signals of each wait.

    Censoring, rounding and a horizon hide some signals, so for such data the expectations are simulated. So they are
    where the units have covariates, or entered late.
    """

    def __init__(self, judge: LimitsJudge, units: Watched) -> None:
        run = run_over(judge, units)
        self._law, self._alpha, self._units, self._seen = judge.law, judge.alpha, len(units), _tally(run)
        law, watch = judge.law, judge.observation
        recording = law.recording(units)
        if recording.alike and not (
            recording.censored or watch.is_coarse or units.observation.resolution or law.endless
        ):
            ways, waits = law.expected_counts(run.stays, len(units))
            self._expected, self._simulated = np.append(ways, np.outer(waits, judge.limits.tails)), _EXACT
        else:
            self._simulated = recording.enough
            simulated = recording.simulate(law.watched, self._simulated, np.random.default_rng(0))
            self._expected = _tally(run_over(judge, simulated)) / self._simulated * len(units)

    @property
    def expected_signals(self) -> float:
        return float(self._expected[len(self._law.ways) :].sum())

    def table(self) -> list[Count]:
        ways = [Count(name, *self._sum([row])) for row, name in enumerate(self._law.ways)]
        signals = [
            Count(f"{wait.adjective} signals at alpha = {self._alpha:.3g}", *self._sum(rows))
            for wait, rows in zip(self._law.waits, self._sides(), strict=True)
        ]
        return [*(count for count in ways if count.observed or count.expected), *signals]

    def warnings(self) -> list[str]:
        """On the signals of each wait, or of one of its sides."""
        found = []
        for wait, (early, late) in zip(self._law.waits, self._sides(), strict=True):
            groups = {"": [early, late], "early ": [early], "late ": [late]}
            odd = ((side, *self._sum(rows)) for side, rows in groups.items() if self._is_far(rows))
            if worst := max(odd, key=lambda each: (each[1] - each[2]) ** 2 / (each[2] + 1), default=None):
                found.append(f"{worst[1]:,} {worst[0]}{wait.adjective} signals against {worst[2]:,.1f} expected")
        if not found:
            return []
        return [
            f"On the very data that were fitted, a chart with alpha = {self._alpha:.3g} gives {', and '.join(found)}. "
            "Check that the data are in control."
        ]

    def _sides(self) -> list[list[int]]:
        """For each wait, the rows of its early and its late signals."""
        return [[row, row + 1] for row in range(len(self._law.ways), len(self._seen), 2)]

    def _sum(self, rows: list[int]) -> tuple[int, float]:
        return int(self._seen[rows].sum()), float(self._expected[rows].sum())

    def _is_far(self, rows: list[int]) -> bool:
        """Given the total, the number that fall in the data and not in the simulation is about binomial."""
        seen, expected = self._sum(rows)
        made, share = round(expected / self._units * self._simulated), self._units / (self._units + self._simulated)
        above, below = scipy.special.betainc([seen, made], [made + 1, seen + 1], [share, 1 - share])
        chance = _CHANCE / len(self._law.waits)
        return bool((above < chance and seen > _RATIO * expected) or (below < chance and _RATIO * seen < expected))


def _tally(run: Run[LimitsJudge]) -> Array:
    """The stays that ended in each of the law's ways, and then each wait's early and late signals."""
    law, signal = run.judge.law, run.judgements.signal
    sides = 2 * law.wait_of(run.stays).astype(np.intp) + (signal > LOWER)
    signals = np.bincount(sides[signal > 0], minlength=2 * len(law.waits))
    return np.append(law.count_ways(run.stays), signals).astype(float)
