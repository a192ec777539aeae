"""From a density to a sequential model, by integrating over the later time and then the earlier, where rules can."""

from typing import Any

import sympy as sp

from btbe.cases import UNTIED, Case
from btbe_derive.algebra.antiderivatives import antiderivative, first_break, side_of
from btbe_derive.algebra.limits import at_infinity, at_zero, is_defined
from btbe_derive.algebra.signs import sign
from btbe_derive.algebra.special import Switch
from btbe_derive.algebra.symbols import gap, t, y
from btbe_derive.algebra.tidy import factored, logarithm, tidy
from btbe_derive.forms.sequential import Branch, SecondEvent, SequentialModel, on_diagonal, terms_in_y
from btbe_derive.forms.support import Support, supports_of
from btbe_derive.forms.transitions import Transition, second_event_of
from btbe_derive.stages.regions import Regions


def model_of_density(regions: Regions) -> SequentialModel:
    """The integrals are closed for every case or for none, so that the runtime has one way to go on."""
    densities = {case: density for case in UNTIED if (density := regions.formulas[case]) != 0}
    supports = supports_of(densities, regions)
    found = {
        case: _up_to_the_end(density, supports[case]) or _integrated(density) for case, density in densities.items()
    }
    closed = {case: pair for case, pair in found.items() if pair}
    if len(closed) < len(found):
        closed = {}
    ends = (
        bool(closed)
        and any(each.ends for each in supports.values())
        and not any(d.has(gap) for d in densities.values())
    )
    firsts: dict[Case, sp.Expr | None] = {case: closed[case][1] if closed else None for case in densities}
    seconds: dict[int, SecondEvent] = {
        case: _second_event(density, *closed[case], supports[case] if ends else Support())
        if closed
        else SecondEvent(None, None, None)
        for case, density in densities.items()
    }
    branches: dict[int, Branch] = {
        case: Branch(None, closed[case][0] if closed else None, None, density, None)
        for case, density in densities.items()
    }
    tails = [tail_of(first.xreplace({t: y})) for _, first in closed.values()]
    pooled = on_diagonal(sp.Add(*tails)) if tails and None not in tails else None
    return SequentialModel(regions, pooled, firsts, seconds, branches, of_density=True, ends=ends)


def _up_to_the_end(density: sp.Expr, support: Support) -> tuple[sp.Expr, sp.Expr] | None:
    """`_integrated`, where the later time's support ends. It is factorised, so that it does not cancel near there."""
    if support.late is None or density.has(gap) or (rising := antiderivative(support.inside(density))) is None:
        return None
    if not is_defined(partial := rising.xreplace({y: support.late}) - rising):
        return None
    return support.around(factored(partial)), on_diagonal(support.around(factored(partial.xreplace({y: t}))))


def _integrated(density: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
    """g, which is the integral over the later time from y on, and the first event's density g(t, t)."""
    if not density.has(gap):
        partial = tail_of(density)
        return None if partial is None else (partial, on_diagonal(partial))
    if (partial := tail_of(tidy(density.xreplace({y: t + gap}).xreplace({gap: y})))) is None:
        return None
    first = at_zero(partial, y)
    return None if first is None else (partial.xreplace({y: gap}), first)


def tail_of(expr: sp.Expr) -> sp.Expr | None:
    """The integral from y to inf."""
    if found := first_break(expr):
        return _tail_in_pieces(expr, *found)
    if (rising := antiderivative(expr)) is None or (end := at_infinity(rising, y)) is None:
        return None
    return tidy(end - rising)


def _tail_in_pieces(expr: sp.Expr, test: sp.Expr, place: sp.Expr) -> sp.Expr | None:
    """Past the break it is that piece's own tail, so that nothing cancels far out."""
    if not (rises := sign(tidy(test.diff(y)))):
        return None
    below, above = side_of(expr, test, 1), side_of(expr, test, 2)
    earlier, later = (below, above) if rises > 0 else (above, below)
    if (rising := antiderivative(earlier)) is None or (tail := tail_of(later)) is None:
        return None
    before = (tail + rising).xreplace({y: place}) - rising
    if not is_defined(before):
        return None
    return tidy(Switch(test, before, tail) if rises > 0 else Switch(test, tail, before))


def _second_event(density: sp.Expr, partial: sp.Expr, first: sp.Expr, support: Support) -> SecondEvent:
    if partial.has(gap):
        hazard = tidy(tidy(density.xreplace({y: t + gap})) / partial)
        return second_event_of(Transition(hazard, logarithm(tidy(partial / first))))
    density, partial = support.inside(density), support.inside(partial)
    varying = terms_in_y(logarithm(partial))
    event: Any = second_event_of(Transition(tidy(density / partial), varying - on_diagonal(varying)))
    logs = map(support.around_log, (event.log_sf, event.stable_log_sf))
    return SecondEvent(next(logs), next(logs), event.varying, support.around(event.hazard))
