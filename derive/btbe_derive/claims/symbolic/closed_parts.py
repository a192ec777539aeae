"""The closed form of each part of a definition, where the rules find one."""

import functools
from collections.abc import Callable

import sympy as sp

from btbe.cases import UNTIED, Case
from btbe_derive.algebra.integrate import Integral, integrate, integrate_ordered
from btbe_derive.algebra.signs import sign
from btbe_derive.algebra.symbols import gap, t, y
from btbe_derive.algebra.tidy import size, tidy
from btbe_derive.claims.claim import First
from btbe_derive.claims.definitions import (
    CROSSING,
    LAW_SYMBOLS,
    MARGINS,
    MEAN_RANKS,
    S1,
    S2,
    S12,
    TAILS,
    Along,
    S,
    slopes_in_order,
)
from btbe_derive.claims.subject import X1, X2, Subject, T, Y
from btbe_derive.claims.symbolic.regions import in_order, tied
from btbe_derive.forms.sequential import SequentialModel, in_times, on_diagonal

_MOST_SIZE = 600  # of an integrand that is worth trying


def closed_part(part: sp.Expr, model: SequentialModel, subject: Subject, first: First) -> Integral | None:
    if part in TAILS:
        return None
    if part in LAW_SYMBOLS:
        found = _at_a_point(part, model, 2 if first == 2 else 1)
        return None if found is None else Integral(in_times(found))
    is_margin = isinstance(part, Along) and part.args[1] != 0
    cases = [case for case in model.first_densities if first in (None, case) or is_margin]
    if not cases or model.regions.spec.cure or any(case not in (*model.second_events, "tie") for case in cases):
        return None
    if isinstance(part, Along):
        return _along(part.args[0], model, subject, 2 if first == 2 else 1, is_margin)
    if part == CROSSING:
        return _sum([_crossing(model, case) for case in cases if case != "tie"])
    if part == MEAN_RANKS:
        return _sum([_mean_within(model, case, _ranks(model, case)) for case in cases])
    return _mean(part.args[0], model, subject, cases, given=first is not None)


def value_at(part: sp.Expr, model: SequentialModel, x1: sp.Expr, x2: sp.Expr) -> sp.Expr | None:
    """S or the like, at times that may be in either order, or 0."""
    for which, own, other, slope in ((1, x1, x2, S1), (2, x2, x1, S2)):
        if part == MARGINS[which] or (other == 0 and part in (S, slope)):
            if own == 0 and part != slope:
                return sp.S.One
            margin = _margin(model, which, t)
            return None if margin is None else margin.diff(t, int(part == slope)).xreplace({t: own})
    if part == S and x1 == x2 and model.pooled is not None:
        return model.pooled.xreplace({t: x1})
    one, two = (_at_a_point(part, model, case) for case in UNTIED)
    if one is None or two is None:
        return None
    one, two = in_times(one).xreplace({t: x1, y: x2}), in_times(two).xreplace({t: x2, y: x1})
    return one if one == two else sp.Piecewise((one, x1 <= x2), (two, True), evaluate=False)


def _at_a_point(part: sp.Expr, model: SequentialModel, case: int) -> sp.Expr | None:
    if part in MARGINS.values():
        which = 1 if part == MARGINS[1] else 2
        return _margin(model, which, t if which == case else y)
    if (branch := model.branches.get(case)) is None:
        return None
    early, late = slopes_in_order(case)
    found = {S: branch.survival, early: branch.partial, late: branch.late_partial, S12: branch.density}[part]
    return -found if found is not None and part in (S1, S2) else found


def _margin(model: SequentialModel, which: int, time: sp.Expr) -> sp.Expr | None:
    """A time that is never second has the law of the first event."""
    if (branch := model.branches.get(3 - which)) and branch.margin is not None:
        return on_diagonal(in_times(branch.margin)).xreplace({t: time})
    never_second = 3 - which not in model.first_densities
    return model.pooled.xreplace({t: time}) if never_second and model.pooled is not None else None


def _crossing(model: SequentialModel, case: int) -> Integral | None:
    return _of_product(integrate_ordered, _at_a_point(S1, model, case), _at_a_point(S2, model, case))


def _ranks(model: SequentialModel, case: Case) -> sp.Expr | None:
    times = {1: (t, y), 2: (y, t), "tie": (t, t)}[case]
    margins = [_margin(model, which, time) for which, time in zip(UNTIED, times, strict=True)]
    return None if None in margins else sp.Mul(*margins)


def _mean(of: sp.Expr, model: SequentialModel, subject: Subject, cases: list[Case], given: bool) -> Integral | None:
    weights = {case: tied(of, subject) if case == "tie" else in_order(of, subject, case) for case in cases}
    found = None if given else _from_margin(of, model, subject)
    found = found or _sum([_mean_within(model, case, weight) for case, weight in weights.items()])
    if found is None or (found.finite_if and any(sign(weight) <= 0 for weight in weights.values())):
        return None  # where it diverges, it may not do so upwards
    if not given:
        return found
    share = _of_product(integrate, model.first_densities[cases[0]])
    return Integral(tidy(found.value / share.value), found.finite_if) if share and share.value != 0 else None


def _along(of: sp.Expr, model: SequentialModel, subject: Subject, case: int, is_margin: bool) -> Integral | None:
    """Over the wait after a first event of this case. For a margin, the other time may be the earlier too: then the
    formulas must be the same on both sides of the diagonal, and it is one integral over all of that other time."""
    if (density := _at_a_point(S12, model, case)) is None:
        return None
    weight = in_order(of, subject, case)
    if is_margin and {*model.first_densities} != {case}:
        other = _at_a_point(S12, model, 3 - case)
        if other is None or "tie" in model.first_densities or of.has(sp.Piecewise, sp.Max, sp.Min, sp.Abs):
            return None
        is_smooth = tidy(in_times(other).xreplace({t: y, y: t})) == tidy(in_times(density))
        if not is_smooth or of.has(sp.Symbol(T), sp.Symbol(Y)):
            return None
        weight, density = tidy(in_times(weight).xreplace({y: gap})), in_times(density).xreplace({y: gap})
    found = _of_product(_over_the_gap, weight, density)
    return None if found and found.finite_if and sign(weight) <= 0 else found


def _over_the_gap(expr: sp.Expr) -> Integral | None:
    return integrate(expr.xreplace({y: t + gap}), gap)


def _from_margin(of: sp.Expr, model: SequentialModel, subject: Subject) -> Integral | None:
    """For a formula in one of the times."""
    names = {symbol.name for symbol in of.free_symbols} & {X1, X2, T, Y}
    which = 1 if names == {X1} else 2 if names == {X2} else None
    if which is None or (margin := _margin(model, which, t)) is None:
        return None
    return _of_product(integrate, tied(of, subject), -margin.diff(t))


def _mean_within(model: SequentialModel, case: Case, weight: sp.Expr | None) -> Integral | None:
    if case == "tie":
        return _of_product(integrate, weight, model.first_densities[case])
    return _of_product(integrate_ordered, weight, _at_a_point(S12, model, case))


@functools.lru_cache(maxsize=256)
def _of_product(method: Callable[[sp.Expr], Integral | None], *factors: sp.Expr | None) -> Integral | None:
    if None in factors or sum(map(size, factors)) > _MOST_SIZE:
        return None
    found = method(sp.Mul(*factors))
    return found and Integral(found.value, tuple(c for c in found.finite_if if sign(c) <= 0))


def _sum(terms: list[Integral | None]) -> Integral | None:
    found = [term for term in terms if term]
    if len(found) < len(terms):
        return None
    conditions = dict.fromkeys(condition for term in found for condition in term.finite_if)
    return Integral(tidy(sp.Add(*(term.value for term in found))), tuple(conditions))
