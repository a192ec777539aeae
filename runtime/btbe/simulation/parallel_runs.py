"""Runs of a chart with memory, side by side. Each keeps its record highs, so one simulation serves every threshold."""

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.families.family import Model
from btbe.judges.memory.base import MemoryJudge
from btbe.simulation.budget import BLOCK, allowance, too_long
from btbe.simulation.vectors import drawn, durations

_LONGEST = 100_000
_PILOT = 32  # runs made first, to learn cheaply that the rest would take too long
_Records = tuple[NDArray[np.intp], Array, Array, Array]  # of record highs: run, level, time and trace


class ParallelRuns:
    """With `vector_time`, the mean time that a vector takes, times are read by Wald's identity.

    Each vector begun then counts as that mean, less the wait that a signal at its first event saves. The mean time
    to signal is unchanged, and a heavy tail adds far less noise to it.
    """

    def __init__(
        self, judge: MemoryJudge, actual: Model, runs: int, rng: np.random.Generator, vector_time: float | None = None
    ) -> None:
        self._judge, self._actual, self._rng, self._vector_time = judge, actual, rng, vector_time
        self._state, self._clock = np.zeros((judge.width, runs)), np.zeros(runs)
        self._records: list[_Records] = []  # oldest first
        self._drawn = 0
        self.highs = np.zeros(runs)

    def climb(self, ceiling: float, most_vectors: float, floor: float) -> bool:
        """Go on until every run has passed the ceiling, or say False once they have drawn `most_vectors` each.

        Afterwards, `passage_times` can be read at thresholds from the floor to the ceiling.
        """
        self._merge_records(floor)
        while (going := np.flatnonzero(self.highs <= ceiling)).size:
            so_far = self._drawn / self.highs.size
            if so_far > most_vectors:
                return False
            # Steps drawn after a run's signal are wasted, so a block stays short beside a run.
            steps = int(max(1, min(BLOCK / going.size, max(so_far / 4, BLOCK / 16 / going.size), 4 * so_far + 8)))
            self._step(going, steps, floor)
        self._merge_records(floor)
        return True

    def passage_times(self, threshold: float) -> Array:
        """When each run first passed the threshold."""
        ((run, level, time, trace),) = self._records
        above = np.flatnonzero(level > threshold)
        first = above[np.diff(run[above], prepend=-1) > 0]
        return time[first] - self._judge.time_saved(trace[first], threshold)

    def _step(self, going: NDArray[np.intp], steps: int, floor: float) -> None:
        sample = drawn(self._actual, self._judge.observation, steps * going.size, self._rng)
        state = self._state[:, going]
        levels, traces = self._judge.traced(state, sample)
        levels = levels.reshape(2 * steps, -1)
        highs = np.maximum.accumulate(np.vstack([self.highs[going], levels]), axis=0)
        event, run = np.nonzero(levels > np.maximum(highs[:-1], floor))
        first, last = np.minimum(*sample.times).reshape(steps, -1), durations(sample).reshape(steps, -1)
        taken = last if self._vector_time is None else np.full(last.shape, self._vector_time)
        clock = np.cumsum(np.vstack([self._clock[going], taken]), axis=0)
        step = event // 2
        saved = np.where(event % 2, 0, last[step, run] - first[step, run])
        self._records.append((going[run], levels[event, run], clock[step + 1, run] - saved, traces[event, run]))
        self._state[:, going], self._clock[going], self.highs[going] = state, clock[-1], highs[-1]
        self._drawn += last.size

    def _merge_records(self, floor: float) -> None:
        """Into one set, in order of run and then of time."""
        if self._records:
            run, level, time, trace = map(np.concatenate, zip(*self._records, strict=True))
            kept = np.flatnonzero(level > floor)
            kept = kept[np.argsort(run[kept], kind="stable")]
            self._records = [(run[kept], level[kept], time[kept], trace[kept])]


def memory_times(judge: MemoryJudge, actual: Model, runs: int, rng: np.random.Generator) -> Array:
    found: list[Array] = []
    for size in np.diff([0, *range(_PILOT, runs, BLOCK), runs]):
        batch = ParallelRuns(judge, actual, size, rng)
        # Runs that the pilot has let through are given room for its error.
        if not batch.climb(judge.threshold, allowance(runs, _LONGEST) * (4 if found else 1.5), judge.threshold):
            raise too_long(runs, _LONGEST)
        found.append(batch.passage_times(judge.threshold))
    return np.concatenate(found)
