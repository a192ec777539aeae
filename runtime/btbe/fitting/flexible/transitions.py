"""The transitions that a sample shows, and for each one exact waits that resemble the sample's."""

from typing import Any, NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, FIRST_EVENTS, SECOND_EVENTS, TIE, UNKNOWN, UNTIED, Codes
from btbe.inputs import Flags
from btbe.observing.pairs import cases_of
from btbe.observing.sample import Sample


class Waits(NamedTuple):
    """For one transition, a row for each vector that was open to it."""

    length: Array
    ended: Flags  # by this transition
    after: Array | None  # the first event, if this is a second

    def select(self, rows: Any) -> "Waits":
        return Waits(self.length[rows], self.ended[rows], None if self.after is None else self.after[rows])


def waits_of(sample: Sample) -> dict[str, Waits]:
    """A rounded time is moved to anywhere in its cell. A vector counts until its first censoring."""
    rng, case, whole = np.random.default_rng(0), cases_of(sample), sample.observed[0] & sample.observed[1]
    low, high = sample.cells()
    moved = sample.observed & (low < np.inf)
    times = np.where(moved, low, sample.times)
    times[moved] += (1 - rng.random(moved.sum())) * (high[moved] - low[moved])
    paired = [c for c in UNTIED if np.any((case == c) & whole) and c not in sample.observation.terminal]
    t = np.where(case == 2, times[1], np.where(case == 1, times[0], times.min(axis=0)))
    y = np.where(case == 2, times[0], np.where(case == 1, times[1], times.max(axis=0)))
    if paired and sample.resolution and not _has_true_ties(sample, case):
        tied = np.flatnonzero(case == TIE)
        case[tied] = rng.choice(case[np.isin(case, paired) & whole], tied.size)
    shown = [code for code in (*UNTIED, TIE) if np.any(case == code)]
    for which in UNTIED:  # one that is seen only after the other was censored must still have some way to come
        if which not in shown and 3 - which not in paired and np.any(sample.observed[which - 1] & (case == UNKNOWN)):
            shown.append(which)
    waits = {FIRST_EVENTS[CASE_NAMES[code] or 1]: Waits(t, case == code, None) for code in sorted(shown)}
    for first in paired:
        rows = case == first
        waits[SECOND_EVENTS[first]] = Waits((y - t)[rows], whole[rows], t[rows])
    return {name: each.select(each.length > 0) for name, each in waits.items()}


def _has_true_ties(sample: Sample, case: Codes) -> bool:
    """Rounding alone puts about half as many pairs in one cell as in neighbouring cells."""
    gaps = abs(np.diff(sample.times, axis=0)[0])
    neighbours = np.count_nonzero(
        sample.observed.all(axis=0) & (case != TIE) & (gaps < 3 * sample.observation.half_step)
    )
    return bool(np.count_nonzero(case == TIE) > neighbours + 2 * np.sqrt(neighbours))
