"""Each part of a definition at one point, with a bound on its error."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from btbe.errors import BtbeError
from btbe.families.family import Model, laws_of
from btbe.laws.laws import Laws
from btbe_derive.claims.definitions import (
    CROSSING,
    MARGINS,
    S1,
    S2,
    S12,
    Mean,
    S,
    is_integral,
    slopes_in_order,
)
from btbe_derive.claims.numeric import integrals
from btbe_derive.claims.numeric.integrals import Term
from btbe_derive.claims.numeric.line import PROMISE
from btbe_derive.claims.numeric.metered import Metered
from btbe_derive.claims.quantities import Setting
from btbe_derive.claims.subject import X1, X2, Subject
from btbe_derive.claims.symbolic.evaluate import Number, mp

_ACCURACY = 2 * PROMISE  # of a term, which may be an integral inside an integral
_FARTHEST = 1e4  # of a log at a point


class Estimate(NamedTuple):
    value: Number  # NaN if it does not exist
    error: Number


class Outcome(NamedTuple):
    estimate: Estimate | str  # or why there is none
    work: int


def numeric_part(part: sp.Expr, subject: Subject, where: Setting, most_work: float, careful: bool) -> Outcome:
    """Only a `careful` one may be held against a claim."""
    times = None if is_integral(part) else (where.t, where.y)
    return _outcome(part, subject, where.model, where.first, times, most_work, careful)


@functools.lru_cache(maxsize=4096)
def _outcome(
    part: sp.Expr, subject: Subject, model: Model, first: Any, times: Any, most_work: float, careful: bool
) -> Outcome:
    at = Metered(laws_of(model), most_work, careful)
    try:
        with np.errstate(all="ignore"):
            terms = [_at_a_point(part, at, first, *times)] if times else _terms(part, subject, at, first)
        return Outcome(_estimate(terms), at.work)
    except BtbeError as error:
        return Outcome(str(error), at.work)


def _terms(part: sp.Expr, subject: Subject, at: Metered, first: Any) -> list[Term]:
    if isinstance(part, Mean) and first is None and (moment := _as_moment(part.args[0], at.laws)):
        return integrals.moment(at.laws, *moment)
    if isinstance(part, Mean):
        terms = integrals.mean(at, part.args[0], subject, first)
    else:
        terms = integrals.crossing(at) if part == CROSSING else integrals.mean_ranks(at)
    if at.careful and (fault := _lost_mass(at.laws, first, at.most_work)):
        raise BtbeError(fault)
    return terms


@functools.lru_cache(maxsize=16)
def _lost_mass(laws: Laws, first: Any, most_work: float) -> str:
    """One check serves all the parts of a definition."""
    try:
        integrals.check_mass(Metered(laws, most_work, careful=True), first)
    except BtbeError as error:
        return str(error)
    return ""


def _as_moment(of: sp.Expr, laws: Laws) -> tuple[int, float] | None:
    """Which time, and its power, if a single integral of a closed margin gives the expectation."""
    base, power = of.as_base_exp()
    which = {sp.Symbol(X1): 1, sp.Symbol(X2): 2}.get(base)
    closed = which and laws.closed_margin(which)
    return (which, float(power)) if which and closed and power.is_Rational and power > 0 else None


def _at_a_point(part: sp.Expr, at: Metered, case: int, t: float, y: float) -> Term:
    formulas, (early, late) = at.laws.formulas, slopes_in_order(case)
    branch = formulas.branches[case]
    formula, *times = {
        S: (branch.log_sf, t, y),
        early: (branch.log_partial, t, y),
        late: (branch.log_late_partial, t, y),
        S12: (branch.log_density, t, y),
        MARGINS[case]: (formulas.branches[3 - case].log_sf, 0, t),
        MARGINS[3 - case]: (branch.log_sf, 0, y),
    }[part]
    columns = [np.full(1, float(time)) for time in times]
    log = float((at.laws.bind(formula)(*columns) if at.careful else at.logs(formula, *columns))[0])
    if not (log == -math.inf or abs(log) < _FARTHEST):
        raise BtbeError("its value is beyond the range of doubles.")
    return -1 if part in (S1, S2) else 1, log


def _estimate(terms: list[Term]) -> Estimate:
    """Terms that diverge in opposite ways add up to NaN."""
    values = [side * mp.exp(log) for side, log in terms if log > -1e100]
    return Estimate(sum(values, mp.zero), _ACCURACY * sum(map(abs, values), mp.zero))
