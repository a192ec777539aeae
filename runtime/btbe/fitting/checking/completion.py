"""Exact times for a censored or rounded sample, drawn from the model given all that is known of each vector."""

from collections.abc import Callable
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED, Case
from btbe.laws.evaluator import Evaluator
from btbe.laws.laws import Laws
from btbe.numerics.roots import crossing_time
from btbe.observing.sample import Sample

_LogTail = Callable[[Array, Any], Array]  # from times and the rows that they belong to
_LATEST = 1e300
_NARROW = 1e-4  # a cell's width as a share of its time, below which the density is level across it


def completed(laws: Laws, sample: Sample, rng: np.random.Generator) -> Array:
    """One time is drawn inside its cell, and then the other given that. A time that never comes is inf."""
    low, high = sample.cells()
    times, shares = low.copy(), rng.random(low.shape)
    single = sample.never.any(axis=0) | (not laws.paired)
    # The leading time must be sure to come: one that was seen, or else a terminal one.
    x2_leads = ~sample.observed[0] & (sample.observed[1] | (2 in laws.formulas.terminal))
    with np.errstate(all="ignore"):
        if single.any():
            times[:, single] = _draw_single(laws, low[:, single], high[:, single], shares[:, single])
        for which, rows in zip(UNTIED, (~x2_leads & ~single, x2_leads & ~single), strict=True):
            place = np.ix_([which - 1, 2 - which], rows)
            times[place] = _draw_pair(laws, which, low[place], high[place], shares[place], sample.typical)
    return times


def _draw_single(laws: Laws, low: Array, high: Array, shares: Array) -> Array:
    """For vectors of one event: its case, and then its time."""
    spans: dict[Case, tuple[Array, Array]] = {"tie": (low.max(axis=0), high.min(axis=0))}
    for case in laws.formulas.terminal:
        spans[case] = low[case - 1], np.where(high[2 - case] == np.inf, high[case - 1], -1)
    draws = {case: _draw_first(laws, case, *span, shares[0]) for case, span in spans.items() if case in laws.cases}
    log_masses = np.array([log_mass for log_mass, _ in draws.values()])
    totals = np.cumsum(np.exp(log_masses - log_masses.max(axis=0)), axis=0)
    chosen, times = (totals[:-1] <= shares[1] * totals[-1]).sum(axis=0), np.full(low.shape, np.inf)
    for index, (drawn, (_, t)) in enumerate(draws.items()):
        for which in UNTIED if drawn == "tie" else (drawn,):
            times[which - 1, chosen == index] = t[chosen == index]
    return times


def _draw_first(laws: Laws, case: Case, start: Array, end: Array, shares: Array) -> tuple[Array, Array]:
    """The log of this case's probability in each span, and a time drawn there. An empty span has none."""
    law, log_mass, t = laws.first(case), np.full(start.shape, -np.inf), start.copy()
    possible = (start <= end) & (start < np.inf)
    narrow = possible & (end <= start * (1 + _NARROW))
    width = (end - start)[narrow]
    t[narrow] += shares[narrow] * width
    log_mass[narrow] = laws.first_density(case).rough(t[narrow]) + np.log(np.maximum(width, 1e-300))
    if (wide := possible & ~narrow).any():
        before, after = law.log_sf(start[wide]), law.log_sf(end[wide])
        inside = -np.expm1(np.fmin(after - before, 0))
        log_mass[wide] = law.log_probability + before + np.log(inside)
        log_p = np.clip(before + np.log1p(-shares[wide] * inside), -40, -1e-17)  # beyond these, every score is the same
        t[wide] = np.clip(law.limit(log_p), start[wide], end[wide])
    return log_mass, t


def _draw_pair(laws: Laws, which: int, low: Array, high: Array, shares: Array, typical: float) -> Array:
    """Row 0 of each array is for time `which`."""
    formulas, at = laws.formulas, Evaluator(np.array([laws.parameters]))

    def leading(x: Array, rows: Any) -> Array:
        near, far = formulas.log_survival(at, which, x, low[1, rows])[0, 0], np.full(x.shape, -np.inf)
        if (bounded := high[1, rows] < np.inf).any():
            far[bounded] = formulas.log_survival(at, which, x[bounded], high[1, rows][bounded])[0, 0]
        return np.asarray(near + np.log(-np.expm1(np.fmin(far - near, 0))))

    def following(x: Array, rows: Any) -> Array:
        return np.asarray(formulas.log_event(at, which, own[rows], x)[0, 0])

    narrow, evenly = high[0] < low[0] * (1 + _NARROW), low[0] + shares[0] * (high[0] - low[0])
    target = _target(leading, low[0], high[0], shares[0])
    own = _invert(leading, target, np.where(narrow, evenly, low[0]), np.where(narrow, evenly, high[0]), typical)
    target = _target(following, low[1], high[1], shares[1])
    tied = never = np.zeros(own.shape, bool)
    after = at(formulas.branches[which].log_partial, own, own)[0, 0]
    if "tie" in laws.cases:  # the tail jumps at the diagonal
        before = at(formulas.branches[3 - which].log_late_partial, own, own)[0, 0]
        tied = (low[1] < own) & (own < high[1]) & (after < target) & (target <= before)
    if which in formulas.terminal:  # and beyond it stays level
        never = (high[1] == np.inf) & (target <= after)
    other = _invert(
        following, target, np.where(tied | never, own, low[1]), np.where(tied | never, own, high[1]), typical
    )
    other = np.where((other == own) & ~tied & (low[1] < high[1]), np.nextafter(own, np.inf), other)
    return np.stack([own, np.where(never, np.inf, other)])


def _target(log_tail: _LogTail, low: Array, high: Array, shares: Array) -> Array:
    """The log of the tail at each share of the way through a cell's probability."""
    start, end, bounded = log_tail(low, ...), np.full(low.shape, -np.inf), np.flatnonzero(high < np.inf)
    end[bounded] = log_tail(high[bounded], bounded)
    return np.asarray(start + np.log1p(shares * np.expm1(np.fmin(end - start, 0))))


def _invert(log_tail: _LogTail, target: Array, low: Array, high: Array, typical: float) -> Array:
    open_rows, times = np.flatnonzero(low < high), low.copy()
    gap = np.minimum((high - low) / 2, np.maximum(low, typical))[open_rows]

    def excess(x: Array, among: Any) -> Array:
        rows = open_rows[among]
        inside = np.minimum(x, high[rows])
        return np.asarray(np.nan_to_num(target[rows] - log_tail(inside, rows), nan=1) + (x / inside - 1))

    found = crossing_time(excess, low[open_rows], gap, 1, 1e-7)
    times[open_rows] = np.where(np.isnan(found), low[open_rows] + gap, found)
    return np.clip(times, low, np.minimum(high, _LATEST))
