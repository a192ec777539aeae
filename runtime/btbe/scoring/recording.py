"""Samples from a model, censored and rounded as the data were.

Censoring follows Davison and Hinkley's conditional bootstrap. A censored time shows its censoring time. An
observed one was to be censored later, at a time drawn from the Kaplan-Meier law of the censoring times.
"""

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.families.family import Model
from btbe.inputs import Flags
from btbe.observing.sample import Sample

_MOST_KEPT = 20_000  # vectors, to stand for the censoring of a larger sample


class Recording:
    def __init__(self, sample: Sample) -> None:
        sample = sample.thinned(_MOST_KEPT)
        self._observation = sample.observation
        last, lost = sample.times.max(axis=0), sample.lost
        at_the_end = sample.times >= last - sample.observation.half_step
        one_follow_up = (lost.all(axis=0).any() or self._observation.terminal) and at_the_end[lost].all()
        if one_follow_up:
            self._censorings = [_Censoring(last, lost[0] | lost[1])]
        else:
            self._censorings = [_Censoring(*margin) for margin in zip(sample.times, lost, strict=True)]
        self._count = len(sample)

    def ends(self, count: int, rng: np.random.Generator) -> Array:
        """How long x1 and x2 are watched, for each of so many vectors."""
        rows = np.resize(rng.permutation(self._count), count)
        return np.array(np.broadcast_to([censoring.draw(rows, rng) for censoring in self._censorings], (2, count)))

    def simulate(self, model: Model, count: int, rng: np.random.Generator) -> Sample:
        times = np.stack(model.rvs(count, rng))
        ends = self.ends(count, rng)
        for case in self._observation.terminal:  # the other time is watched only while this one is
            ends[2 - case] = ends.min(axis=0)
        observed = (times <= ends) & (times < np.inf)
        recorded = np.where(observed, self._observation.rounded(times), ends)
        # A time that never comes is censored at the terminal event, unless its own follow-up ended before that.
        cut_off = (times == np.inf) & observed[::-1] & (ends >= times[::-1])
        return Sample(np.where(cut_off, recorded[::-1], recorded), observed, self._observation).finite()


class _Censoring:
    def __init__(self, times: Array, censored: Flags) -> None:
        self._times, self._censored = times, censored
        self._ends = np.sort(times[censored])
        # An event comes before a censoring at the same time, so it is no longer at risk of one.
        later_events = np.count_nonzero(~censored) - np.searchsorted(np.sort(times[~censored]), self._ends, "right")
        at_risk = later_events + np.arange(len(self._ends), 0, -1)
        self._survival = np.cumprod(np.append(1, 1 - 1 / at_risk))  # after each number of censorings

    def draw(self, rows: np.typing.NDArray[np.intp], rng: np.random.Generator) -> Array:
        times = self._times[rows]
        target = self._survival[np.searchsorted(self._ends, times)] * (1 - rng.random(len(rows)))
        drawn = np.append(self._ends, np.inf)[np.searchsorted(-self._survival[1:], -target, "right")]
        return np.where(self._censored[rows], times, drawn)
