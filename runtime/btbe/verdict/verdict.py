"""The verdict on a run, from every stay and not from the signals alone.

A law and the units that were watched come in. Three tests share the chance of a false verdict, and what they find is
told transition by transition.
"""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import scipy

from btbe.multistate.law import Law
from btbe.naming import day_in_words
from btbe.observing.given import Watched
from btbe.observing.stays import START, Transition
from btbe.verdict.baseline import Estimation
from btbe.verdict.comparison import Comparison
from btbe.verdict.findings import Finding, changes_in
from btbe.verdict.residuals import Labels, kinds_of
from btbe.verdict.scan import burst, scan, sharpened, unexpected
from btbe.verdict.wording import chance_in_words, change_in_words, unexpected_in_words

LEVEL, _SURE = 0.05, 0.005
_SCAN, _BURST, _UNEXPECTED = 0.9, 0.06, 0.04  # each test's share of the level
_SUMS = 0.4  # the weight, in the scan's share, of a sum of transitions against that of one
_TO_THE_END = 0.97  # a change that lasts past this share of the run has not ended
_MOST_TOLD = 3  # changes, in the verdict's own words
_UNLISTED = "less varied"  # a change that is told, but is none of the findings' directions


@dataclass(frozen=True)
class Verdict:
    """Whether the process changed anywhere in a run. As text, it says which stages moved, how far and since when."""

    changed: bool
    p_value: float
    since: int | None  # the number, from 1, of the unit at which the surest change seems to begin
    _changes: tuple[Finding, ...] = field(default=(), repr=False)
    _obstacle: str = field(default="", repr=False)  # why nothing could be judged
    _noun: str = field(default="vector", repr=False)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Every transition that changed, the surest first."""
        return tuple(each for each in self._changes if each.direction != _UNLISTED)

    def __str__(self) -> str:
        return f"{headline(self)}. {explanation(self, lambda unit: f'{self._noun} {unit}')}"


def headline(verdict: Verdict, signals: int = 0, expected: float | None = None) -> str:
    """`expected` is the number of signals that an unchanged process gives. Far more than that never reassure."""
    if verdict.changed:
        return "The process has changed" if verdict.p_value < _SURE else "The process may have changed"
    if verdict._obstacle:  # noqa: SLF001  # it is no part of the public class
        return "Nothing to judge"
    if expected is not None and are_far_too_many(signals, expected):
        return "Far more signals than normal, though no lasting change was found"
    return "Some signals, but no sign of a lasting change" if signals else "No sign of a change"


def are_far_too_many(signals: int, expected: float) -> bool:
    """A simulation that met no signal does not show that none can come, so at least one is allowed for."""
    return bool(signals > 2 * expected and scipy.special.gammainc(signals, max(expected, 1)) < _SURE)


def explanation(verdict: Verdict, place: Callable[[int], str]) -> str:
    """`place` says where a unit is, from its number."""
    changes, obstacle, chance = verdict._changes, verdict._obstacle, chance_in_words(verdict.p_value)  # noqa: SLF001
    if not changes:
        return obstacle or f"An unchanged process strays this far from the model in {chance} of runs."
    told, sentences = [*{each.text: each for each in changes}.values()], []
    for (since, until), alike in itertools.groupby(told[:_MOST_TOLD], lambda each: (each.since, each.until)):
        when = f"From {place(since)} to {place(until)}" if until else f"Since {place(since)}"
        sentences.append(f"{when}, {', and '.join(each.text for each in alike)}.")
    if (more := len(told) - _MOST_TOLD) > 0:
        sentences.append(f"{more} more transition{'s have' if more > 1 else ' has'} changed.")
    return f"{' '.join(sentences)} An unchanged process shows so much in {chance} of runs."


def verdict_on(
    law: Law, units: Watched, estimation: Estimation | None, names: Sequence[str], cohorts: Labels | None = None
) -> Verdict:
    return verdict_of(Comparison(law, units, estimation), names, cohorts)


def joined(verdicts: Sequence[tuple[Verdict, Labels]]) -> Verdict:
    """The verdicts on some parts of a file as one, in which they share the level. Each has its units' places there."""
    count, changes = len(verdicts), []
    for verdict, places in verdicts:
        for each in verdict._changes:  # noqa: SLF001
            since, until = int(places[each.since - 1]) + 1, each.until and int(places[each.until - 1]) + 1
            changes.append(replace(each, since=since, until=until, p_value=each.p_value * count))
    if count > 1:
        changes = sorted((each for each in changes if each.p_value < LEVEL), key=lambda each: each.p_value)
    surest = min((verdict for verdict, _ in verdicts), key=lambda each: each.p_value)
    p_value, first = min(surest.p_value * count, 1.0), changes[0].since if changes else None
    return replace(surest, changed=bool(changes), p_value=p_value, since=first, _changes=tuple(changes))


def changes_of(verdict: Verdict) -> tuple[Finding, ...]:
    """Its findings, and any wait that varies less than it did."""
    return verdict._changes  # noqa: SLF001


def verdict_of(comparison: Comparison, names: Sequence[str], cohorts: Labels | None = None) -> Verdict:
    """`names` are the user's own for the law's stages. `cohorts` numbers the groups in which units have no order."""
    days, count = comparison.covariates.days if comparison.baseline.days else None, comparison.count
    if cohorts is None and (days is None or (np.diff(days) >= 0).all()):
        return _verdict(comparison, names, None)
    # A table of counts has like units side by side, which would pass for a change.
    within = np.arange(count) if cohorts is None else np.random.default_rng(0).random(count)
    order = np.lexsort((within, cohorts if days is None else days))  # type: ignore[arg-type]
    verdict = _verdict(comparison.of_units(order), names, None if cohorts is None else cohorts[order])

    def number(unit: int, side: int) -> int:
        """In the caller's order. A change runs from the first unit of a cohort to the last of one."""
        if cohorts is None:
            return int(order[unit - 1]) + 1
        return int(np.searchsorted(cohorts, cohorts[order[unit - 1]] + side)) + 1 - side

    changes = verdict._changes  # noqa: SLF001
    changes = tuple(replace(f, since=number(f.since, 0), until=f.until and number(f.until, 1)) for f in changes)
    return replace(verdict, since=changes[0].since if changes else None, _changes=changes)


def _verdict(comparison: Comparison, stages: Sequence[str], cohorts: Labels | None) -> Verdict:
    """Of units in order of time."""
    law, count = comparison.law, comparison.count
    kinds = [kind for kind in kinds_of(law) if any(each.value.any() for each in comparison.run.parts(kind).values())]
    if not kinds:
        return Verdict(False, 1.0, None, (), f"No {law.noun} was watched for long enough to tell.", law.noun)
    places = np.arange(count) if cohorts is None else np.unique(cohorts, return_inverse=True)[1]
    places = comparison.days.of_unit if comparison.days else places
    lasting = [scan(comparison, kind, places) for kind in kinds]
    weights = np.array([1 if len(kind) == 1 or [*kind] in [*map(list, law.kinds)] else _SUMS for kind in kinds])
    shares = (_SCAN * weights / weights.sum()).tolist()
    lasting = [each._replace(p_value=each.p_value / share) for each, share in zip(lasting, shares, strict=True)]
    brief, odd = burst(comparison), unexpected(comparison)
    brief, odd = brief._replace(p_value=brief.p_value / _BURST), odd and odd._replace(p_value=odd.p_value / _UNEXPECTED)
    p_value = min(1.0, *(each.p_value for each in (*lasting, brief, odd) if each))
    if p_value >= LEVEL:
        return Verdict(False, p_value, None, _noun=law.noun)
    names = (law.events[0], *stages, *law.events[len(stages) + 1 :])

    def finding(transition: Transition, units: slice, p_value: float, direction: str, text: str) -> Finding:
        stage, after = names[transition.event], None if transition.state == START else names[transition.state]
        until, known = units.stop if units.stop < _TO_THE_END * count else None, comparison.covariates
        date = None if known.days is None else day_in_words(known.days[units.start], known.has_calendar)
        return Finding(stage, after, direction, None, units.start + 1, p_value, None, None, until, date, text)

    # A transition that cannot be is the plainest fact, and the scan says more than a burst.
    found = []
    if odd and odd.p_value < LEVEL:
        found.append(finding(odd.transition, odd.units, odd.p_value, "shorter", unexpected_in_words(law, names, odd)))
    stretches = [
        sharpened(comparison, each, places)
        for each in sorted(lasting, key=lambda each: each.p_value)
        if each.p_value < LEVEL
    ]
    if stretches := stretches or [brief] * (brief.p_value < LEVEL):
        for change in changes_in(comparison, stretches):
            (p, (transition,), units, _), text = change.stretch, change_in_words(law, names, change)
            factor, lower, upper = (float(each[0]) for each in change.size)
            sized = finding(transition, units, p, change.direction, text)
            measure = "rate" if change.ratio else "time" if change.times else "wait"
            found.append(replace(sized, factor=factor, lower=lower, upper=upper, measure=measure))
    return Verdict(True, p_value, found[0].since, tuple(found), _noun=law.noun)
