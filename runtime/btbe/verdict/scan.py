"""The verdict's three tests. Each finds the stretch of a run that is strangest in its own way, and gives its p-value.

`scan` looks for a lasting excess or lack of events, `burst` for a few events in a row that came far too soon or too
late, and `unexpected` for transitions that the model lacks.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
import scipy

from btbe.arithmetic.checked import Array
from btbe.multistate.law import Law
from btbe.numerics.quadrature import Index
from btbe.observing.stays import START, Stays, Transition
from btbe.verdict.residuals import Estimation, Residuals

_FEWEST = 6  # events in a stretch, unless it is the whole run
_HANDICAPS = (0.0, 0.5, 0.9)  # in standard deviations: for the whole run, a stretch to its end, and any other
_DRAWS, _FEWEST_DRAWS, _DRAWN_KINDS = 2000, 400, 60_000  # of the null law: fewer, if kinds times draws would pass that
_MOST_STARTS = 100_000
_BURSTS = (4, 8, 16, 32)  # events
_FEW = 100  # units


class Stretch(NamedTuple):
    p_value: float
    kinds: tuple[int, ...]  # the rows of the residuals that stray
    rows: slice  # of the stays
    ratio: float  # of the events observed to those expected
    deviance: float = 0  # twice the log-likelihood ratio for that


class Unexpected(NamedTuple):
    """A transition that the model lacks, in the `rows` from its first time to the end of the run."""

    p_value: float
    transition: Transition
    rows: slice
    times: int
    in_baseline: int


class _Windows(NamedTuple):
    """Every stretch between two of some cuts."""

    start: Index
    end: Index
    handicap: Array

    def of(self, parts: Array) -> Array:
        """The sum in each, of what lies between neighbouring cuts along the last axis."""
        totals = np.concatenate([np.zeros((*parts.shape[:-1], 1)), np.cumsum(parts, axis=-1)], axis=-1)
        return np.asarray(totals[..., self.end] - totals[..., self.start])


def scan(found: Residuals, errors: Array) -> Stretch:
    """Over the stretches between some thirty cuts, for each kind of event and for some sums of kinds.

    `errors` are those of the fit. The null law is that of Gaussian noise with the run's own variances.
    """
    after_events = np.append(0, found.events + 1)
    cuts = np.append(after_events[_cuts(len(after_events) - 1)], found.size)
    start, end = np.triu_indices(len(cuts), 1)
    windows = _Windows(start, end, np.take(_HANDICAPS, np.where(end < len(cuts) - 1, 2, start > 0)))
    parts, directions = found.between(cuts), _directions(found)
    counts, covariance = windows.of(parts), errors.T @ errors
    scored = [z_score(counts[:, kinds], covariance[np.ix_(kinds, kinds)]) for kinds in directions]
    sizes, deviations = np.array(scored).swapaxes(0, 1)
    sizes -= windows.handicap
    best, window = np.unravel_index(np.argmax(sizes), sizes.shape)
    # Bonferroni's bound serves in the far tail, which the draws cannot reach.
    p_value = 2 * len(directions) * scipy.special.ndtr(-sizes.max() - windows.handicap).sum()
    if p_value > 1 / (1 + _DRAWS):
        largest = _largest_by_chance(
            parts.mean(axis=0), errors, dict(zip(directions, deviations, strict=True)), windows
        )
        p_value = min(p_value, (1 + np.count_nonzero(largest >= sizes.max())) / (1 + len(largest)))

    # The start is then sought among the events, and not only the cuts.
    stop, starts = cuts[end[window]], after_events[after_events <= max(cuts[end[window] - 1], cuts[start[window]])]
    starts = starts[:: 1 + len(starts) // _MOST_STARTS]
    parts = found.between(np.append(starts, stop), directions[best]).sum(axis=1)
    count, mean = np.cumsum(parts[:, ::-1], axis=1)[:, ::-1]
    deviances = deviance(count, mean)
    first = int(np.argmax(np.sqrt(deviances) - _HANDICAPS[1] * (starts > 0)))
    ratio, rows = count[first] / max(mean[first], 1e-300), slice(int(starts[first]), int(stop))
    return Stretch(float(p_value), directions[best], rows, float(ratio), float(deviances[first]))


def burst(found: Residuals, errors: Array) -> Stretch:
    """A few events in a row, anywhere, that came far too soon or too late. The time that they took is gamma."""
    expected, every = found.totals[1, :-1], tuple(range(found.spread))
    doubt = math.exp(np.linalg.norm(errors[:, :-1] @ expected) / expected.sum())  # of the rate, to each side in turn
    best = Stretch(1.0, every, slice(0, 0), 1.0)
    for count in (count for count in _BURSTS if count <= len(found.events)):
        taken = found.clock[count:] - found.clock[:-count]
        shortest, longest = taken.argmin(), taken.argmax()
        soon = scipy.special.gammainc(count, taken[shortest] * doubt)
        late = scipy.special.gammaincc(count, taken[longest] / doubt)
        for start, tail in ((shortest, soon), (longest, late)):
            p_value = 2 * len(_BURSTS) * len(taken) * float(tail)
            if p_value < best.p_value:
                span = slice(found.events[start - 1] + 1 if start else 0, found.events[start + count - 1] + 1)
                best = Stretch(p_value, every, span, count / max(taken[start], 1e-300))
    return best


def unexpected(law: Law, stays: Stays, units: int, estimation: Estimation | None) -> Unexpected | None:
    """The transition that the model lacks and that the run has most in excess of the baseline.

    If its rate did not change, then each time that it came fell in the run and not in the baseline with a chance that
    is the run's share of the units. With no baseline, the model is the truth, and once is too often.
    """
    rows, rare = np.flatnonzero(law.unexpected(stays)), estimation.rare if estimation else {}
    codes = stays.state[rows].astype(np.intp) * len(law.events) + stays.ending[rows]
    found, names = [], set(rare)
    for code, first, times in np.transpose(np.unique(codes, return_index=True, return_counts=True)).tolist():
        state, event = transition = Transition(*divmod(code, len(law.events)))
        names.add(name := (None if state == START else law.events[state], law.events[event]))
        fitted = estimation.units if estimation else math.inf
        fitted = min(fitted, _FEW) if event == law.tie else fitted  # a tie may be rounding that was not noticed
        p_value = float(scipy.special.betainc(times, rare.get(name, 0) + 1, units / (units + fitted)))
        found.append(Unexpected(p_value, transition, slice(int(rows[first]), stays.size), times, rare.get(name, 0)))
    surest = min(found, key=lambda each: (each.p_value, -each.times), default=None)
    return surest and surest._replace(p_value=surest.p_value * len(names))  # Bonferroni's, for all that were seen


def z_score(counts: Array, covariance: Array) -> tuple[Array, Array]:
    """How many standard deviations the sum of some kinds is from what was expected, and that deviation.

    `counts` are observed and expected (2, kinds, stretches), and `covariance` is that of the fit's errors.
    """
    variances = counts.mean(axis=0)
    own = np.maximum(variances.sum(axis=0), 1e-300)
    deviation = np.sqrt(own + np.maximum((covariance @ variances * variances).sum(axis=0), 0))
    return np.sqrt(deviance(*counts.sum(axis=1)) * own) / deviation, deviation


def deviance(observed: Array, expected: Array) -> Array:
    """Twice the log of Poisson's likelihood ratio."""
    mean = np.maximum(expected, 1e-300)
    return np.asarray(np.maximum(2 * (scipy.special.xlogy(observed, observed / mean) - observed + mean), 0))


def _directions(found: Residuals) -> list[tuple[int, ...]]:
    """The sums of kinds that are tested: each alone, the spread, those of one stage in any state, and all."""
    possible, stages = np.flatnonzero(found.totals[1]).tolist(), defaultdict(list)
    events = [kind for kind in possible if kind != found.spread]
    for kind in events:
        stages[found.kinds[kind][0].event].append(kind)
    return [*dict.fromkeys([*((kind,) for kind in possible), *map(tuple, stages.values()), tuple(events)])]


def _largest_by_chance(
    variances: Array, errors: Array, deviations: dict[tuple[int, ...], Array], windows: _Windows
) -> Array:
    """Draws of the scan's statistic in a process that has not changed. `variances` are by kind, between the cuts."""
    rng, draws = np.random.default_rng(0), int(np.clip(_DRAWN_KINDS / len(variances), _FEWEST_DRAWS, _DRAWS))
    noise = rng.normal(size=(draws, *variances.shape))
    noise *= np.sqrt(variances)
    noise += (rng.normal(size=(draws, len(errors))) @ errors)[:, :, None] * variances
    largest = np.full(draws, -np.inf)
    for kinds, deviation in deviations.items():
        sizes = abs(windows.of(noise[:, kinds].sum(axis=1))) / deviation - windows.handicap
        np.maximum(largest, sizes.max(axis=1), out=largest)
    return largest


def _cuts(events: int) -> Index:
    """Numbers of events from 0: evenly spread, and closer towards the end of the run."""
    width = max(events / 20, _FEWEST)
    recent = _FEWEST * 2.0 ** np.arange(max(math.log2(width / _FEWEST), 0))
    before_end = np.concatenate([recent, np.arange(width, events - width / 2, width), [events]])
    return np.unique(events - np.round(before_end).astype(np.intp))
