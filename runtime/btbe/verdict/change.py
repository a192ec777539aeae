"""What changed in a stretch of a run and by how much, in words.

A wait that always ends is sized by the factor on its length that best explains the stays. An event that has rivals, or
may never come, is sized by the ratio of observed to expected. A pair is sized by a factor on x1, on x2 or on both.
In the words, {0}, {1} and so on stand for the names of the stages.
"""

import contextlib
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED
from btbe.errors import BtbeError
from btbe.judges.memory.hypotheses import Hypothesis, StretchedTimes, StretchedWaits
from btbe.judges.memory.ratios import FiniteTimes, Ratios
from btbe.laws.laws import Laws
from btbe.multistate.law import Law
from btbe.multistate.pair_law import PairLaw
from btbe.numerics.quadrature import Index
from btbe.observing.observation import Observation
from btbe.observing.sample import evenly_spaced
from btbe.observing.stays import START, Stays, Transition
from btbe.verdict.residuals import Residuals
from btbe.verdict.scan import Stretch, Unexpected, deviance, z_score

_FARTHEST = 2.0**10  # of the factors that are tried
_TELLING = 9  # a deviance above which a factor is worth naming
_EXPLAINED = 0.6  # the share of the evidence for a change that its description must explain
_LEAST = 0.03  # share by which a factor must move the times
_ALSO = 0.01  # the chance that a second transition is named though it did not change
_SELDOM = 0.2  # events for each stay, below which most waits outlast the watching, as if they never ended
_TOO = 2.5  # standard deviations, by which the rest of a stage's transitions must stray to be named with one
_MOST_NAMED = 3
_MOST_STAYS, _MOST_VECTORS = 5000, 750  # that a factor is fitted to
_MOVES = {"{0}": (1, 0), "{1}": (0, 1), "both": (1, 1)}
_BOTH_TAILS = "more than the model expects, with too many that are early and too many that are late"


class _Factor(NamedTuple):
    size: float
    deviance: float  # twice the log-likelihood ratio

    def explains(self, evidence: float) -> bool:
        return self.deviance > evidence and abs(self.size - 1) > _LEAST


def change_in_words(law: Law, stays: Stays, found: Residuals, errors: Array, stretch: Stretch) -> str:
    if isinstance(law, PairLaw):  # its two times have one joint law, so a change in either moves every transition
        return _pair_in_words(law.laws, stays, found, stretch)
    if not (named := _changed_kinds(law, found, errors, stretch)):
        return _spread_in_words(law, found, stretch)
    clauses = [_kinds_in_words(law, stays, found, kinds, stretch.rows) for kinds in named[:_MOST_NAMED]]
    clauses[1:] = [clause.replace(" often as the model expects", " often") for clause in clauses[1:]]
    if more := len(named) - len(clauses):
        clauses.append(f"{more} more transition{'s have' if more > 1 else ' has'} changed")
    return ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))


def unexpected_in_words(law: Law, found: Unexpected) -> str:
    (state, event), times = found.transition, f"{found.times:,} time(s)"
    how = "first" if state == START else f"straight after {{{state - 1}}}"
    what = "the events have tied" if event == law.tie else f"{{{event - 1}}} has come {how}"
    if found.in_baseline:
        return f"{what} {times}, against {found.in_baseline:,} in the whole baseline"
    return f"{what} {times}, which the model rules out"


def chance_in_words(chance: float) -> str:
    return "less than 0.1%" if chance < 0.001 else "over half" if chance > 0.5 else f"{100 * chance:.2g}%"


# A pathway


def _changed_kinds(law: Law, found: Residuals, errors: Array, stretch: Stretch) -> list[tuple[int, ...]]:
    """The transitions, or sums of them, whose rates changed: the surest first, and none if only a spread did."""
    counts, covariance = found.between(np.array([stretch.rows.start, stretch.rows.stop])), errors.T @ errors

    def score(kinds: Sequence[int]) -> float:
        return float(z_score(counts[:, kinds], covariance[np.ix_(kinds, kinds)])[0][0])

    every = tuple(range(found.spread))
    scores = {kind: score([kind]) for kind in every}
    ranked, bar = sorted(every, key=lambda kind: -scores[kind]), -scipy.special.ndtri(_ALSO / 2 / len(every))
    named: list[tuple[int, ...]] = [(kind,) for kind in ranked if scores[kind] > bar]
    strongest = deviance(*counts[:, ranked[0], 0])
    if stretch.kinds == (found.spread,):
        return named if strongest > _EXPLAINED * stretch.deviance else []
    if len({law.kinds[kind][0].event for kind in stretch.kinds}) == 1:
        # A stage is named without its state only if its other transitions have evidence of their own.
        best, *others = (kind for kind in ranked if kind in stretch.kinds)
        first = stretch.kinds if others and score(others) > _TOO else (best,)
        return [first, *(each for each in named if each[0] not in first)]
    # A burst may lie in one transition, though its few events cannot prove that.
    return named or [(ranked[0],) if strongest > _EXPLAINED * deviance(*counts[:, :-1, 0].sum(axis=1)) else every]


def _kinds_in_words(law: Law, stays: Stays, found: Residuals, kinds: Sequence[int], rows: slice) -> str:
    """Of one transition, of those of one stage, or of all."""
    transitions = [each for kind in kinds for each in law.kinds[kind] if each in found.risks]
    subject, counts = (
        _subject(law, transitions),
        found.between(np.array([rows.start, rows.stop]), kinds).sum(axis=(1, 2)),
    )
    if _in_both_tails(found.gaps(rows, kinds)):
        return f"the wait for {subject} varies {_BOTH_TAILS}"
    at_risk = {each: found.risks[each].rows for each in transitions}
    at_risk = {each: own[(own >= rows.start) & (own < rows.stop)] for each, own in at_risk.items()}
    if not all(map(law.always_ends, transitions)) or counts.max() < _SELDOM * sum(map(len, at_risk.values())):
        return f"{subject} comes {_often(counts[0] / max(counts[1], 1e-300))}"
    with contextlib.suppress(BtbeError):
        factor = _factor_on_waits(law, stays, at_risk)
        if factor.explains(0) and (factor.size > 1) == (counts[0] < counts[1]):
            shorter = "less time" if factor.size < 1 else "longer"
            return f"{subject} takes {_as_long(factor.size, shorter, 'next to no time')}"
    return f"{subject} takes {'longer' if counts[0] < counts[1] else 'less time'} than normal"


def _spread_in_words(law: Law, found: Residuals, stretch: Stretch) -> str:
    """It names a transition that holds most of the evidence."""
    counts = np.transpose([found.spread_of(found.gaps(stretch.rows, [kind])) for kind in range(found.spread)])
    evidence = deviance(*counts) * ((counts[0] < counts[1]) == (stretch.ratio < 1))
    alone = evidence.max() > _EXPLAINED * max(evidence.sum(), stretch.deviance)
    subject = f"the wait for {_subject(law, law.kinds[evidence.argmax()])} varies" if alone else "the waits vary"
    return f"{subject} {'more' if stretch.ratio < 1 else 'less'} than the model expects"


def _subject(law: Law, transitions: Sequence[Transition]) -> str:
    """A stage's name, with the state if it can also come in another: "death after relapse"."""
    (state, event), *others = transitions
    if any(other.event != event for other in others):
        return "each stage"
    stage = f"{{{event - 1}}}"
    if others or sum(each.event == event for each in law.transitions) == 1:
        return stage
    if state == START:
        return f"{stage} with no event before it"
    return f"a repeat of {stage}" if state == event else f"{stage} after {{{state - 1}}}"


def _factor_on_waits(law: Law, stays: Stays, rows: dict[Transition, Index]) -> _Factor:
    """By maximum likelihood, for the rows that await each of some transitions. A stay of no length says nothing."""
    count, samples = sum(map(len, rows.values())), {}
    for transition, own in rows.items():
        some = stays.select(own[evenly_spaced(len(own), -(-_MOST_STAYS * len(own) // count) or 1)])
        samples[transition] = some._replace(began=np.zeros(some.size), ended=some.length).select(some.length > 0)

    def log_likelihood(factor: float) -> float:
        total = 0.0
        for transition, some in samples.items():
            shrunk = some._replace(ended=some.ended / factor)
            logs = -law.cumulative_hazard(transition, shrunk, rough=True)
            seen = shrunk.ending == transition.event
            logs[seen] += law.log_hazard(transition, shrunk.select(seen)) - np.log(factor)
            total += np.fmax(logs, -1e12).sum()
        return total

    with np.errstate(all="ignore"):
        unmoved = log_likelihood(1)
        return _best_factor(lambda factors: np.array([*map(log_likelihood, factors)]) - unmoved, passes=2)


# A pair


def _pair_in_words(laws: Laws, stays: Stays, found: Residuals, stretch: Stretch) -> str:
    if _in_both_tails(found.gaps(stretch.rows)):
        return f"the times vary {_BOTH_TAILS}"
    often = _often(stretch.ratio)
    rates: dict[tuple[int, ...], str] = {(0,): f"{{0}} comes {often}", (1,): f"{{1}} comes {often}"}
    others: dict[tuple[int, ...], str] = {
        (2,): f"the two events come together {often}",
        (found.spread,): f"the times vary {'more' if stretch.ratio < 1 else 'less'} than the model expects",
    }
    first, last = stays.unit[stretch.rows][[0, -1]]
    with contextlib.suppress(BtbeError):
        subject, factor = _factor_on_times(laws, stays.select(slice(*np.searchsorted(stays.unit, [first, last + 1]))))
        # Where an event comes in more vectors or in fewer, no factor explains it, and the best may point either way.
        if factor.explains(_TELLING if stretch.kinds in others else _EXPLAINED * stretch.deviance) and not laws.endless:
            moved = f"{subject} {_as_long(factor.size, 'shorter' if factor.size < 1 else 'longer', 'next to nothing')}"
            return f"{moved}, and {others[2,]}" if stretch.kinds == (2,) else moved
    return (rates | others).get(stretch.kinds, f"each event comes {often}")


def _factor_on_times(laws: Laws, stays: Stays) -> tuple[str, _Factor]:
    """The factor on x1, on x2 or on both that best explains some vectors, with the words for what it acts on."""
    vectors = np.unique(stays.unit)
    some = stays.select(np.isin(stays.unit, vectors[evenly_spaced(len(vectors), _MOST_VECTORS)]))
    of_waits = len(laws.paired) < len(UNTIED) or not laws.can_stretch_times
    control, finite_times = Hypothesis(laws, True), FiniteTimes(laws, Observation())

    def best_for(move: tuple[int, int]) -> _Factor:
        def gains(factors: Array) -> Array:
            members = (StretchedWaits if of_waits else StretchedTimes)(laws, True, factors[:, None] ** move)
            ratios = Ratios(control, members, np.ones(len(factors)), finite_times).of_events(some)
            return np.asarray(ratios.sum(axis=1) * stays.size / some.size)

        return _best_factor(gains, passes=1)

    which, factor = max(((name, best_for(move)) for name, move in _MOVES.items()), key=lambda each: each[1].deviance)
    if which == "both":
        return "both times are", factor
    is_second = 1 + _MOVES[which][0] in laws.paired  # the other time can come first
    return f"the wait for {which} is" if of_waits and is_second else f"{which} is", factor


# Sizes


def _best_factor(gains: Callable[[Array], Array], passes: int) -> _Factor:
    """It climbs by factors of 2, and then searches on ever finer grids. `gains` are log-likelihood ratios."""
    factor, before = 1.0, 0.0
    while factor != before and 1 / _FARTHEST < factor < _FARTHEST:
        factors = factor * np.array([1, 0.5, 2])
        before, factor = factor, float(factors[gains(factors).argmax()])
    for finer in range(passes):
        factors = factor * 2 ** (np.linspace(-0.75, 0.75, 25) / 12**finer)
        values = gains(factors)
        factor = float(factors[values.argmax()])
    return _Factor(factor, 2 * float(values.max()))


def _in_both_tails(gaps: Array) -> bool:
    """Whether too many events came very soon and too many very late, which no one factor explains."""
    counts = np.count_nonzero([gaps < -np.log(0.95), gaps > -np.log(0.05)], axis=1)
    return bool(np.all(counts > 0.05 * gaps.size + 3 * np.sqrt(0.05 * gaps.size)))


def _as_long(factor: float, direction: str, nothing: str) -> str:
    if factor < 1.5 / _FARTHEST:
        return nothing
    if factor > _FARTHEST / 1.5:
        return "far longer than normal"
    if factor < 0.1:
        return f"about 1/{_roughly(1 / factor)} of normal"
    if factor >= 2:
        return f"about {_roughly(factor)} times as long as normal"
    share = abs(factor - 1)
    return f"about {round(100 * share) if share < 0.1 else 5 * round(20 * share)}% {direction} than normal"


def _often(ratio: float) -> str:
    if ratio < 0.01:
        return "hardly ever, against what the model expects"
    return f"about {_roughly(min(ratio, 1e9))} times as often as the model expects"


def _roughly(value: float) -> str:
    return str(np.format_float_positional(value, 2, fractional=False, trim="-"))
