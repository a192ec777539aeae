"""The verdict on a run, from every stay and not from the signals alone.

A law and the units that were watched come in. Three tests share the chance of a false verdict, and the plainest of
those that find a change describes it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from btbe.errors import printable
from btbe.multistate.law import Law
from btbe.numerics.quadrature import Index
from btbe.observing.given import Watched
from btbe.observing.observation import grid_of
from btbe.verdict.change import chance_in_words, change_in_words, unexpected_in_words
from btbe.verdict.residuals import Estimation, errors_of_the_fit, residuals_of
from btbe.verdict.scan import burst, scan, unexpected

LEVEL, _SURE = 0.05, 0.005
_SCAN, _BURST, _UNEXPECTED = 0.65, 0.1, 0.05  # each test's share of the level
_TO_THE_END = 0.97  # a change that lasts past this share of the run has not ended


@dataclass(frozen=True)
class Verdict:
    """Whether the process changed anywhere in a run. As text, it says which stage moved, how far and since when."""

    changed: bool
    p_value: float
    since: int | None  # the number, from 1, of the unit at which the change seems to begin
    _until: int | None = field(default=None, repr=False)  # and at which it ends, unless it goes on
    _change: str = field(default="", repr=False)  # in words. If there is none, why nothing could be judged.
    _noun: str = field(default="vector", repr=False)

    def __str__(self) -> str:
        return f"{headline(self)}. {explanation(self, lambda unit: f'{self._noun} {unit}')}"


def headline(verdict: Verdict, signals: int = 0) -> str:
    if verdict.changed:
        return "The process has changed" if verdict.p_value < _SURE else "The process may have changed"
    if verdict._change:  # noqa: SLF001  # it is no part of the public class
        return "Nothing to judge"
    return "Some signals, but no sign of a lasting change" if signals else "No sign of a change"


def explanation(verdict: Verdict, place: Callable[[int], str]) -> str:
    """`place` says where a unit is, from its number."""
    until, change = verdict._until, verdict._change  # noqa: SLF001
    chance = chance_in_words(verdict.p_value)
    if verdict.since is None:
        return change or f"An unchanged process strays this far from the model in {chance} of runs."
    when = f"From {place(verdict.since)} to {place(until)}" if until else f"Since {place(verdict.since)}"
    return f"{when}, {change}. An unchanged process shows so much in {chance} of runs."


def verdict_on(
    law: Law, units: Watched, estimation: Estimation | None, names: Sequence[str], cohorts: Index | None = None
) -> Verdict:
    """`names` are the user's own for the law's stages. `cohorts` numbers the groups in which units have no order."""
    if cohorts is not None:  # a table of counts has like units side by side, which would pass for a change
        shuffled = np.lexsort((np.random.default_rng(0).random(len(cohorts)), cohorts))
        return _in_whole_cohorts(verdict_on(law, units[shuffled], estimation, names), cohorts)
    nothing = Verdict(False, 1.0, None, None, f"No {law.noun} was watched for long enough to tell.", law.noun)
    if not len(units):
        return nothing
    stays = law.unrounded(_with_their_grid(units, estimation))
    odd, stays = unexpected(law, stays, len(units), estimation), law.as_possible(stays)
    found = residuals_of(law, stays, estimation)
    if not found.totals[1].any():
        return nothing
    errors = errors_of_the_fit(law, stays, found, estimation, len(units))
    lasting, brief = scan(found, errors), burst(found, errors)
    p_value = min(1.0, lasting.p_value / _SCAN, brief.p_value / _BURST, odd.p_value / _UNEXPECTED if odd else 1)
    if p_value >= LEVEL:
        return Verdict(False, p_value, None, _noun=law.noun)
    # Where several tests agree, a transition that cannot be is the plainest fact, and the scan says more than a burst.
    if odd and odd.p_value / _UNEXPECTED < LEVEL:
        rows, change = odd.rows, unexpected_in_words(law, odd)
    else:
        stretch = lasting if lasting.p_value / _SCAN < LEVEL else brief
        rows, change = stretch.rows, change_in_words(law, stays, found, errors, stretch)
    first, last = stays.unit[rows][[0, -1]].tolist()
    until = last if last < _TO_THE_END * stays.unit[-1] else None
    return Verdict(True, p_value, first, until, change.format(*map(printable, names)), law.noun)


def _in_whole_cohorts(verdict: Verdict, cohorts: Index) -> Verdict:
    """With its change from the first unit of a cohort to the last of one."""
    since, until = verdict.since, verdict._until  # noqa: SLF001
    if since is None:
        return verdict
    first = int(np.searchsorted(cohorts, cohorts[since - 1])) + 1
    last = int(np.searchsorted(cohorts, cohorts[until - 1], side="right")) if until else len(cohorts)
    return replace(verdict, since=first, _until=last if last < len(cohorts) else None)


def _with_their_grid(units: Watched, estimation: Estimation | None) -> Watched:
    """Rounding is allowed for even if the chart was not told of it."""
    if units.observation.resolution:
        return units
    times = units.thinned(5000).event_times
    step = grid_of(times) if times.size >= 10 and np.unique(times).size > 2 else None
    step = step or (estimation.resolution if estimation and times.size else None)
    return units.on_grid(step).on_own_grid() if step else units
