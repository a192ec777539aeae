"""What a chart finds in some units, against what it should find if the model is right."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.judges.judge import LOWER
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import Run, run_over
from btbe.observing.given import Watched

_CHANCE = 2e-3  # of a count so far from its expectation that it is remarked on. The waits share it.
_RATIO = 1.25  # and the least ratio of the two that matters
_EXACT = 10**9  # units: a simulation so large that it has no error
_FEW_SIGNALS, _MORE_DRAWS = 10, 5  # a simulation that has fewer signals is repeated, at most so often


@dataclass(frozen=True)
class Count:
    name: str
    observed: int
    expected: float


class Counts:
    """Of the stays that ended in each way, and of the signals of each wait.

    Censoring, rounding and a horizon hide some signals, so for such data the expectations are simulated. So they are
    where the units have covariates, or entered late. Where units are not independent, `allowance` gives the variance
    that this adds to a sum, from its terms in a row and their units.
    """

    def __init__(
        self, judge: LimitsJudge, units: Watched, allowance: Callable[[Array, NDArray[np.intp]], Array] | None = None
    ) -> None:
        run, self._allowance = run_over(judge, units), allowance
        self._signals = _sides_of(run) + len(judge.law.ways), run.stays.unit[run.judgements.signal > 0] - 1
        self._law, self._alpha, self._units, self._seen = judge.law, judge.alpha, len(units), _tally(run)
        law, watch = judge.law, judge.observation
        self._judge, self._recording = judge, (recording := law.recording(units))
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
        """Rare signals are simulated for longer. If any was seen they are possible, so then it is never 0."""
        ways = len(self._law.ways)
        expected = float(self._expected[ways:].sum())
        if self._simulated == _EXACT or not self._seen[ways:].any():
            return expected
        made, draws = expected / self._units * self._simulated, 1
        while made < _FEW_SIGNALS and draws <= _MORE_DRAWS:
            more = self._recording.simulate(self._law.watched, self._simulated, np.random.default_rng(draws))
            made, draws = made + float(_tally(run_over(self._judge, more))[ways:].sum()), draws + 1
        return max(made, 0.5) / (draws * self._simulated) * self._units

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
        counts = np.array([seen, made]) / self._dispersion(rows)
        above, below = scipy.special.betainc(counts, counts[::-1] + 1, [share, 1 - share])
        chance = _CHANCE / len(self._law.waits)
        return bool((above < chance and seen > _RATIO * expected) or (below < chance and _RATIO * seen < expected))

    def _dispersion(self, rows: list[int]) -> float:
        """The variance of that count over Poisson's, if it were as large as expected."""
        (seen, expected), (sides, units) = self._sum(rows), self._signals
        if not (self._allowance and seen):
            return 1.0
        signals = np.bincount(units[np.isin(sides, rows)], minlength=self._units)
        return 1 + self._allowance(signals[None] / seen, np.arange(self._units)).item() * expected


def _sides_of(run: Run[LimitsJudge]) -> NDArray[np.intp]:
    """For each signal, twice the number of its wait, and one more if it was late."""
    signal = run.judgements.signal
    return np.asarray(2 * run.judge.law.wait_of(run.stays).astype(np.intp) + (signal > LOWER))[signal > 0]


def _tally(run: Run[LimitsJudge]) -> Array:
    """The stays that ended in each of the law's ways, and then each wait's early and late signals."""
    law = run.judge.law
    signals = np.bincount(_sides_of(run), minlength=2 * len(law.waits))
    return np.append(law.count_ways(run.stays), signals).astype(float)
