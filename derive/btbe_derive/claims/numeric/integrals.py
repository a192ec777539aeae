"""Expectations over a model, and the two integrals behind Kendall's tau and Spearman's rho.

Each is a list of terms, as signs and logs, so that a caller can tell how far they cancel.
"""

import functools
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
import sympy as sp

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED, Case, Untied
from btbe.errors import BtbeError
from btbe.laws.composed import log_awaited, log_both
from btbe.laws.evaluator import Closed
from btbe.laws.laws import Laws
from btbe.laws.moments import landmarks_for_a_mean
from btbe.laws.survival import Survival
from btbe.numerics.quadrature import Cumulative, Index, checked_totals, integrate
from btbe_derive.claims.numeric.line import PROMISE, Cut, log_integral
from btbe_derive.claims.numeric.metered import Metered
from btbe_derive.claims.numeric.wedge import OnLines, Wedge
from btbe_derive.claims.numeric.weights import LogWeight, Weights, weighted
from btbe_derive.claims.subject import Subject
from btbe_derive.claims.symbolic.regions import cut_short, in_order, tied

Term = tuple[int, float]


def mean(at: Metered, of: sp.Expr, subject: Subject, first: Case | None) -> list[Term]:
    """Given the case `first`, if there is one. An event that never comes has the time inf."""
    laws, terms = at.laws, list[Term]()
    for case in laws.cases if first is None else [first]:
        if case == "tie" or case in laws.paired:
            formula = tied(of, subject) if case == "tie" else in_order(of, subject, case)
            weights = Weights(formula, subject.regions.parameters, laws)
            terms += [(side, _log_mean(at, case, weight, weights.cuts())) for side, weight in weights.signed()]
        if case != "tie":
            terms += _with_no_second(at, of, subject, case)
    if first is not None:
        return [(side, log - laws.first(first).log_probability) for side, log in terms]
    return [*terms, *_with_no_event(at, of, subject)]


def moment(laws: Laws, which: int, power: float) -> list[Term]:
    """E[x^p] is the integral of p x^(p - 1) P[time > x], which is far quicker where that is closed."""
    margin, cuts = laws.margin(which), [Cut(0, 1, -time) for time in laws.break_times]
    log = log_integral(lambda x: margin.formula(0, x) + (power - 1) * np.log(x), landmarks_for_a_mean(margin), cuts)
    return [(1, log + math.log(power))]


def crossing(at: Metered) -> list[Term]:
    """The integral of S1*S2."""
    _check_both_come(at)
    return [(1, _log_crossing(at, case)) for case in at.laws.paired]


def mean_ranks(at: Metered) -> list[Term]:
    """The expectation of the product of the two margins' survival functions."""
    _check_both_come(at)
    one, two = (_log_margin(at, which) for which in UNTIED)
    weights: dict[Case, LogWeight] = {
        1: lambda t, gap: one(t) + two(t + gap),
        2: lambda t, gap: one(t + gap) + two(t),
        "tie": lambda t, _: one(t) + two(t),
    }
    return [(1, _log_mean(at, case, weights[case])) for case in at.laws.cases]


def check_mass(at: Metered, first: Case | None) -> None:
    """A quadrature can miss a narrow ridge. It would then miss some of the probability too."""
    laws = at.laws
    mass = laws.no_event if first is None else 0.0
    for case in laws.cases if first is None else [first]:
        if case == "tie" or case in laws.paired:
            mass += math.exp(_log_mean(at, case, _unweighted))
        if case != "tie":
            mass += math.exp(_log_never(at, case, _unweighted))
    if not math.isclose(mass, 1 if first is None else laws.share(first), rel_tol=2 * PROMISE):
        raise BtbeError("its density has a ridge too narrow to integrate to nine digits at these parameters.")


def _unweighted(t: Array, _: Array) -> Array:
    return np.zeros(t.shape)


def _check_both_come(at: Metered) -> None:
    if at.laws.endless or any(case not in (*at.laws.paired, "tie") for case in at.laws.cases):
        raise BtbeError("an event of this model may never come, so its times cannot be ranked.")


def _log_density(at: Metered, case: Untied, t: Array, gap: Array) -> Array:
    """From formulas in the gap if the family has them, since the density may be infinite as the gap closes."""
    formulas = at.laws.formulas
    if formulas.second[case].gap_log_hazard or formulas.second[case].gap_log_density:
        return np.asarray(log_both(formulas, case, at, t, gap)[0, 0])
    return at.logs(formulas.branches[case].log_density, t, t + gap)


def _log_mean(at: Metered, case: Case, weight: LogWeight, cuts: Sequence[Cut] = ()) -> float:
    """Over the vectors of this case in which both events come."""
    if case == "tie":
        return _log_over_first(at.laws, case, weight, cuts)

    def integrand(t: Array, gap: Array, _: Index) -> Array:
        return weighted(_log_density(at, case, t, gap), weight(t, gap))

    return Wedge(at, case, cuts).log_integral(lambda *_: integrand)


def _log_never(at: Metered, case: Untied, weight: LogWeight, cuts: Sequence[Cut] = ()) -> float:
    """Over those in which the second does not."""
    laws = at.laws
    if case not in laws.paired:
        return _log_over_first(laws, case, weight, cuts)
    if not laws.endless:
        return -math.inf
    return _log_over_first(laws, case, lambda t, gap: laws.second(case).log_never(t) + weight(t, gap), cuts)


def _log_over_first(laws: Laws, case: Case, weight: LogWeight, cuts: Sequence[Cut]) -> float:
    density = laws.first_density(case)
    return log_integral(lambda t: weighted(density(t), weight(t, 0 * t)), laws.first_landmarks, cuts)


def _with_no_second(at: Metered, of: sp.Expr, subject: Subject, case: Untied) -> Iterator[Term]:
    if _log_never(at, case, _unweighted) == -math.inf:
        return
    if (formula := cut_short(of, subject, case)).is_infinite:
        yield int(sp.sign(formula)), math.inf
        return
    weights = Weights(formula, subject.regions.parameters, at.laws)
    yield from ((side, _log_never(at, case, weight, weights.cuts())) for side, weight in weights.signed())


def _with_no_event(at: Metered, of: sp.Expr, subject: Subject) -> Iterator[Term]:
    if not at.laws.no_event:
        return
    if (formula := cut_short(of, subject, None)).is_infinite:
        yield int(sp.sign(formula)), math.inf
        return
    for side, weight in Weights(formula, subject.regions.parameters, at.laws).signed():
        yield side, math.log(at.laws.no_event) + float(weight(np.ones(1), np.ones(1))[0])


def _log_crossing(at: Metered, case: Untied) -> float:
    formulas, wedge = at.laws.formulas, Wedge(at, case)
    branch = formulas.branches[case]

    def early(t: Array, gap: Array) -> Array:
        if isinstance(branch.log_partial, Closed):
            return at.logs(branch.log_partial, t, t + gap)
        return np.asarray(log_awaited(formulas, case, at, t, gap)[0, 0])

    def closed(t: Array, gap: Array, _: Index) -> Array:
        """Beyond a point, the integral is at most S there. The derivatives of 1 - F lose every digit out there."""
        logs, inside = np.full(t.shape, -np.inf), np.ones(t.shape, bool)
        if margin := at.laws.closed_margin(3 - case):
            inside = (t < _end_of(at.laws.pooled)) & (t + gap < _end_of(margin))
        t, gap = t[inside], gap[inside]
        with at.absolutely():
            logs[inside] = early(t, gap) + at.logs(branch.log_late_partial, t, t + gap)
        return logs

    def integrand_for(y: Array, floor: Array) -> OnLines:
        if isinstance(branch.log_late_partial, Closed):
            return closed
        # -dS/dy is its value on the diagonal, and the density's integral from t up to there.
        beyond = wedge.across(lambda t, gap, _: _log_density(at, case, t, gap), y, floor - np.log(y.size))
        totals, shares, edge = beyond.log_total, Cumulative(beyond), at.logs(branch.log_late_partial, y, y)
        return lambda t, gap, k: early(t, gap) + np.logaddexp(edge[k], totals[k] + shares.log_sf(k, t / gap))

    return wedge.log_integral(integrand_for)


@functools.lru_cache(maxsize=16)
def _end_of(law: Survival) -> float:
    """A time that is passed with a chance of under 1e-13, or inf."""
    end = math.exp(law.landmarks[-1])
    return end if law.formula(0, end, tolerance=1e-3) < math.log(1e-13) else math.inf


def _log_margin(at: Metered, which: int) -> Callable[[Array], Array]:
    """With no closed form, its density is integrated once."""
    laws = at.laws
    if closed := laws.formulas.log_margins.get(which):
        return lambda x: at.logs(closed, x)
    branch = laws.formulas.branches[3 - which]
    if isinstance(branch.log_sf, Closed):
        return lambda x: at.logs(branch.log_sf, 0 * x, x)

    def density(x: Array, _: Index) -> Array:
        return at.logs(branch.log_late_partial, np.zeros(x.size), x.ravel()).reshape(x.shape)

    landmarks = np.union1d(laws.first_landmarks, laws.later(3 - which).landmarks)
    found = integrate(density, [(0, np.inf)], landmarks, PROMISE / 100)
    if abs(checked_totals(found, PROMISE)[0]) > PROMISE:
        raise BtbeError(f"the law of x{which} cannot be had to nine digits at these parameters.")
    shares = Cumulative(found)
    return lambda x: shares.log_sf(np.zeros(x.shape, np.intp), x)
