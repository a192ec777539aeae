"""The verdict on a run, from every event and not from the signals alone."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import scipy

from btbe.arithmetic.checked import Array
from btbe.cases import CASES
from btbe.errors import BtbeError
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import Run
from btbe.laws.laws import Laws
from btbe.observing.pairs import case_of, stays_of
from btbe.observing.sample import Sample, evenly_spaced
from btbe.observing.stays import Stays
from btbe.verdict.exposure import KINDS, in_both_tails, tallies, unrounded
from btbe.verdict.scan import Stretch, burst, scan
from btbe.verdict.words import WIDER, chance_in_words, change_in_words

LEVEL, _SURE = 0.05, 0.005
_SHARES = {"scan": 0.65, "burst": 0.1, "order": 0.05}  # of the level, for each test
_FEW = 100  # vectors
_FOR_ERRORS = 1500  # events


class Estimation(NamedTuple):
    """How a model was fitted. Each of the `deviations` is a set of parameters, `distance` standard errors away."""

    vectors: int
    resolution: float | None
    deviations: Sequence[tuple[float, ...]] | None  # format 1 kept none
    distance: float


@dataclass(frozen=True)
class Verdict:
    """Whether the process changed anywhere in a run. As text, it says which time moved, how far and since when."""

    changed: bool
    p_value: float
    since: int | None  # the number, from 1, of the vector at which the change seems to begin
    _until: int | None = field(default=None, repr=False)  # and at which it ends, unless it goes on
    _change: str = field(default="", repr=False)  # with {0} and {1} for the names of the times

    def __str__(self) -> str:
        return f"{headline(self)}. {explanation(self, ('x1', 'x2'), lambda vector: f'vector {vector}')}"


_NOTHING = Verdict(False, 1.0, None, None, "No vector was watched for long enough to tell.")


def headline(verdict: Verdict, signals: int = 0) -> str:
    if verdict == _NOTHING:
        return "Nothing to judge"
    if verdict.changed:
        return "The process has changed" if verdict.p_value < _SURE else "The process may have changed"
    return "Some signals, but no sign of a lasting change" if signals else "No sign of a change"


def explanation(verdict: Verdict, names: Sequence[str], place: Callable[[int], str]) -> str:
    until, change = verdict._until, verdict._change  # noqa: SLF001  # they are no part of the public class
    chance = chance_in_words(verdict.p_value)
    if verdict.since is None:
        return change or f"An unchanged process strays this far from the model in {chance} of runs."
    when = f"From {place(verdict.since)} to {place(until)}" if until else f"Since {place(verdict.since)}"
    return f"{when}, {change.format(*names)}. An unchanged process shows so much in {chance} of runs."


def verdict_on(run: Run[Any], estimation: Estimation | None) -> Verdict:
    if not len(run.sample):
        return _NOTHING
    laws = run.judge.pair.laws
    sample = unrounded(laws, _with_its_grid(run.sample.ended(), estimation))
    events = run.stays if sample is run.sample and isinstance(run.judge, LimitsJudge) else stays_of(sample)
    seen, expected = tallies(laws, events, _rarest(estimation))
    if not expected.any():
        return _NOTHING
    errors = _errors_of_the_fit(laws, events, estimation, seen.sum(axis=1, dtype=float) / len(run.sample))
    found = {
        "scan": scan(seen, expected, errors),
        "burst": burst(seen, expected, errors),
        "order": _order(laws, events, estimation),
    }
    p_values = {test: stretch.p_value / _SHARES[test] for test, stretch in found.items()}
    if (p_value := min(1.0, *p_values.values())) >= LEVEL:
        return Verdict(False, p_value, None)
    # Where several tests agree, an order that cannot be is the plainest fact, and the scan says more than a burst.
    test = next(test for test in ("order", "scan", "burst") if p_values[test] < LEVEL)
    stretch = found[test]
    if test != "order" and in_both_tails(seen[:, stretch.rows], expected[:, stretch.rows]):
        stretch = stretch._replace(direction=WIDER)
    first, last = events.unit[stretch.rows][[0, -1]].tolist()
    change = change_in_words(laws, events.select((events.unit >= first) & (events.unit <= last)), stretch)
    return Verdict(True, p_value, first, last if last < 0.97 * len(run.sample) else None, change)


def _rarest(estimation: Estimation | None) -> float:
    """A fit to n vectors says little about tails far beyond 1/n, whatever its formula gives there."""
    return 1 / (2 * estimation.vectors + 20) if estimation else 1e-12


def _with_its_grid(sample: Sample, estimation: Estimation | None) -> Sample:
    """Rounding is allowed for even if the chart was not told of it."""
    if sample.resolution or not sample.observed.any():
        return sample
    some = sample.thinned(5000)
    step = some.grid() if some.observed.sum() >= 10 and np.unique(some.times[some.observed]).size > 2 else None
    step = step or (estimation.resolution if estimation else None)
    return sample.on_grid(step).on_own_grid() if step else sample


def _errors_of_the_fit(laws: Laws, events: Stays, estimation: Estimation | None, per_vector: Array) -> Array:
    """By what share each independent error of the fit changes the expected number of each kind of event."""
    if estimation is None:
        return np.zeros((0, len(KINDS)))
    if not estimation.deviations:  # each kind's rate is then taken to be known as well as its count allows
        return np.diag(1 / np.sqrt(1 + estimation.vectors * per_vector))
    if any(len(row) != len(laws.parameters) for row in estimation.deviations):
        raise BtbeError("The record of the fit does not belong to this chart's model. Fit it again, or set it to null.")
    some = events.select(evenly_spaced(events.size, _FOR_ERRORS))
    base, *moved = (
        tallies(Laws(laws.formulas, parameters), some, _rarest(estimation), rough=True)[1].sum(axis=1)
        for parameters in (laws.parameters, *estimation.deviations)
    )
    errors = np.clip((moved - base) / np.maximum(base, 1e-300) / estimation.distance, -3, 3)
    # A large error is skewed, and reaches further. And an error in a rate widens the spread, whatever its sign.
    sizes = np.linalg.norm(errors, axis=0)
    return np.vstack([errors * (1 + sizes), np.equal(KINDS, "spread") * np.sum(sizes[:2] ** 2)])


def _order(laws: Laws, events: Stays, estimation: Estimation | None) -> Stretch:
    """A case that the model rules out. If a fit never saw it in n vectors, it may still come once in about n."""
    first = events.order == 1
    for code, case in enumerate(CASES, 1):
        if case not in laws.cases and (rows := np.flatnonzero(first & (case_of(events) == code))).size:
            count, fitted = int(first.sum()), estimation.vectors if estimation else math.inf
            fitted = min(fitted, _FEW) if case == "tie" else fitted  # a tie may be rounding that was not noticed
            log_p = scipy.special.xlogy(rows.size, count / (count + fitted))
            return Stretch(math.exp(log_p), f"{KINDS[code - 1]} first", slice(rows[0], len(first)), rows.size)
    return Stretch(1.0, "", slice(0, 0), 0)
