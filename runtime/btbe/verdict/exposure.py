"""Events against the number that the model expects while they are awaited.

That number is the cumulative hazard. Laid end to end over the vectors, it is a clock on which each kind of event is a
Poisson process of rate 1, however the waits were censored. The kinds are x1 alone, x2 alone and both at once.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, CASES
from btbe.laws.evaluator import BoundFormula
from btbe.laws.laws import Laws
from btbe.laws.survival import FOREVER
from btbe.numerics.blocks import BLOCK, in_blocks
from btbe.observing.pairs import case_of, cases_of, first_times
from btbe.observing.sample import Sample, evenly_spaced
from btbe.observing.stays import Stays
from btbe.scoring.completion import completed

KINDS = ("x1", "x2", "tie", "spread")
_COARSE = 30  # steps. A wait longer than this is as good as exact.
_MOST = 1e4  # of one wait's exposure

Counts = NDArray[np.float32]  # each is 0, 0.5 or 1, so that sums of millions are exact


def unrounded(laws: Laws, sample: Sample) -> Sample:
    """With each short, rounded wait drawn from the model within its cell, which keeps its law exact."""
    if not sample.resolution:
        return sample
    coarse = _COARSE * sample.resolution
    sample = _whole_cells(sample)
    t, y = np.minimum(*sample.times), np.maximum(*sample.times)
    short = (t < coarse) | ((y - t < coarse) & sample.observed.all(axis=0))
    possible = np.array([case in laws.cases or case in (None, "tie") for case in CASE_NAMES])[cases_of(sample)]
    rows, times = short & possible & sample.observed.any(axis=0), sample.times.copy()
    if rows.any():
        part = sample[rows]
        drawn = np.where(part.observed, completed(laws, part.finite(), np.random.default_rng(0)), part.times)
        # A time that was censored at or after the other's event stays so.
        times[:, rows] = np.where(~part.observed & (part.times >= part.times[::-1]), drawn.max(axis=0), drawn)
    return replace(sample.on_grid(None), times=times)


def _whole_cells(sample: Sample) -> Sample:
    """If watching ends for all at one time, the cell that holds it was watched for a part that no record tells."""
    lost, end = sample.lost, sample.times.max()
    if end == np.inf or not (lost & (sample.times == end)).any():
        return sample
    edge = float(sample.observation.start(sample.observation.cell(end)))
    return replace(sample, times=np.minimum(sample.times, edge), observed=sample.observed & (sample.times < edge))


def tallies(laws: Laws, events: Stays, rarest: float, rough: bool = False) -> tuple[Counts, Array]:
    """Seen and expected, as kinds by rows. No one wait counts as rarer than `rarest`, in either tail.

    The last kind tests the spread. On the clock, each gap between events has a normal score z, and z**2 / 2 is what
    half an event of a Poisson process would take.
    """

    def values(formula: BoundFormula, *times: Array) -> Array:
        return formula.rough(*times) if rough else formula.sampled(*times)

    seen, expected = np.zeros((len(KINDS), events.size), np.float32), np.zeros((len(KINDS), events.size))
    before_first = _before_first(
        laws, np.minimum(events.ended[(events.order == 1) & (events.ended > 0)], FOREVER), values
    )
    totals = np.empty(events.size)

    def tally(rows: slice) -> None:
        _fill(laws, events.select(rows), before_first, values, seen[:, rows], expected[:, rows])
        totals[rows] = _held_to(rarest, seen[:, rows], expected[:, rows])

    in_blocks(tally, events.size)
    came = np.flatnonzero(seen.any(axis=0))
    gaps = np.diff(np.cumsum(totals, out=totals)[came], prepend=0)

    def add_spread(rows: slice) -> None:
        scores = scipy.special.ndtri_exp(-np.clip(gaps[rows], rarest, -np.log(rarest)))
        seen[-1][came[rows]], expected[-1][came[rows]] = 0.5, scores**2 / 2

    in_blocks(add_spread, len(came))
    return seen, expected


def _fill(
    laws: Laws,
    events: Stays,
    before_first: Callable[[Array], Array],
    values: Callable[..., Array],
    seen: Counts,
    expected: Array,
) -> None:
    first, value = events.order == 1, np.minimum(events.ended, FOREVER)
    rows = np.flatnonzero(first & events.observed)
    # A case that the model rules out has a test of its own. Here it counts as one that can occur.
    kind_of = np.array([CASES.index(case if case in laws.cases else laws.cases[0]) for case in CASES])
    seen[kind_of[case_of(events)[rows] - 1], rows] = 1
    if (rows := np.flatnonzero(first & (value > 0))).size:
        for kind, part in enumerate(before_first(value[rows])):
            expected[kind][rows] = part
    for case in laws.paired:
        rows = np.flatnonzero(~first & (case_of(events) == case))
        seen[2 - case][rows], rows = events.observed[rows], rows[value[rows] > first_times(events)[rows]]
        expected[2 - case][rows] = -values(
            laws.second(case).formula, np.maximum(first_times(events)[rows], 1e-100), value[rows]
        )
    np.fmin(np.fmax(expected, 0, out=expected), _MOST, out=expected)


def _held_to(rarest: float, seen: Counts, expected: Array) -> Array:
    """In place. Gives each row's total."""
    total = np.maximum(expected.sum(axis=0), 1e-300)
    long, short = np.flatnonzero(total > -np.log(rarest)), np.flatnonzero(total < rarest)
    expected[:, long] *= -np.log(rarest) / total[long]
    expected[:, short] += seen[:, short] * (rarest - total[short])
    return np.asarray(expected.sum(axis=0))


def in_both_tails(seen: Counts, expected: Array) -> bool:
    """Whether too many events came very soon and too many very late, which no one stretch of the times explains."""
    gaps = np.diff(np.cumsum(expected[:-1].sum(axis=0))[seen[-1] > 0], prepend=0)
    counts = np.count_nonzero([gaps < -np.log(0.95), gaps > -np.log(0.05)], axis=1)
    return bool(np.all(counts > 0.05 * gaps.size + 3 * np.sqrt(0.05 * gaps.size)))


def _before_first(laws: Laws, times: Array, values: Callable[..., Array]) -> Callable[[Array], Array]:
    """For any of these times, each case's part of the pooled cumulative hazard: the integral of its share of it."""
    pooled, times = laws.bind(laws.formulas.pooled_log_sf), times if times.size else np.ones(1)
    quantiles = np.quantile(times[evenly_spaced(times.size, BLOCK)], np.linspace(0, 1, 200))
    nodes = np.union1d(np.geomspace(times.min() / 1e4, times.max(), 200), quantiles)
    with np.errstate(all="ignore"):
        logs = np.array([laws.first_density(c).rough(nodes) if c in laws.cases else -np.inf + nodes for c in CASES])
        shares = np.exp(logs - np.logaddexp.reduce(logs))
        known = np.isfinite(shares).all(axis=0) & (logs.max(axis=0) > -_MOST)
        nodes, shares = nodes[known], shares[:, known]
        if not known.any():
            return lambda t: np.outer([laws.share(case) for case in CASES], -values(pooled, t))
        steps = np.maximum(np.diff(np.nan_to_num(-pooled.rough(nodes)), prepend=0), 1e-300)
        parts = np.cumsum(steps * (shares + np.column_stack([shares[:, 0], shares[:, :-1]])) / 2, axis=1)
        ratios = parts / np.cumsum(steps)

    def before_first(t: Array) -> Array:
        # One search among the nodes serves two cases, as the parts of a complex number, and the third has the rest.
        both = np.interp(np.log(t), np.log(nodes), ratios[0] + 1j * ratios[1])
        tie = np.maximum(1 - both.real - both.imag, 0) if "tie" in laws.cases else np.zeros(both.shape)
        return np.asarray(np.array([both.real, both.imag, tie]) * np.minimum(-values(pooled, t), _MOST))

    return before_first
