"""From transitions to a sequential model: each one's hazard and, where the rules find it, its survival function."""

from typing import NamedTuple

import sympy as sp

from btbe.cases import FIRST_EVENTS, SECOND_EVENTS
from btbe_derive.algebra.antiderivatives import antiderivative
from btbe_derive.algebra.limits import at_zero
from btbe_derive.algebra.symbols import gap, t, y
from btbe_derive.algebra.tidy import logarithm, pieces, tidy
from btbe_derive.floating.increments import increment
from btbe_derive.forms.sequential import Branch, SecondEvent, SequentialModel, on_diagonal, terms_in_y
from btbe_derive.forms.support import Support, end_of
from btbe_derive.specs.spec import WAIT, form_of
from btbe_derive.stages.regions import Regions


class Transition(NamedTuple):
    hazard: sp.Expr
    log_sf: sp.Expr | None  # a sum whose terms are left as they are, since each is written so as not to cancel


def model_of_transitions(regions: Regions) -> SequentialModel:
    """The first events compete, so none has come with the product of their survival functions."""
    given = {case: transition_of(regions, name) for case, name in FIRST_EVENTS.items() if name in regions.formulas}
    firsts = {case: each for case, each in given.items() if each.hazard != 0} or given
    logs = [each.log_sf for each in firsts.values()]
    log_pooled = None if None in logs else sp.Add(*logs)
    pooled = None if log_pooled is None else tidy(sp.exp(log_pooled))
    densities = {case: _product(each.hazard, pooled) for case, each in firsts.items()}
    seconds = {
        c: transition_of(regions, name) for c, name in SECOND_EVENTS.items() if name in regions.formulas and c in firsts
    }
    return SequentialModel(
        regions,
        pooled,
        densities,
        {case: second_event_of(each) for case, each in seconds.items()},
        {case: _branch(densities[case], each) for case, each in seconds.items()},
        {case: each.hazard for case, each in firsts.items()},
        log_pooled,
    )


def kind_of(regions: Regions, name: str) -> str:
    if name == WAIT:
        return form_of(regions.spec)
    (kind,) = (regions.spec.transitions or {})[name]
    return kind


def transition_of(regions: Regions, name: str) -> Transition:
    formula, kind, is_first = regions.formulas[name], kind_of(regions, name), name not in SECOND_EVENTS.values()
    if kind == "hazard":
        total = _from_zero(formula, t) if is_first else _since_first_event(formula)
        return Transition(formula, None if total is None else -total)
    if kind == "survival" and is_first and (end := end_of(formula.xreplace({t: y}), regions)) is not None:
        inside = (support := Support(end)).inside(formula)
        return Transition(support.around(tidy(-inside.diff(t) / inside)), support.around_log(logarithm(inside)))
    slope = formula.diff(t) if is_first else formula.diff(y) + formula.diff(gap)
    if kind == "survival":
        return Transition(tidy(-slope / formula), logarithm(formula))
    return Transition(tidy(slope), -formula)


def _from_zero(hazard: sp.Expr, time: sp.Symbol) -> sp.Expr | None:
    """The integral of a hazard that has no y, over the time from 0."""
    if (rising := antiderivative(hazard.xreplace({time: y}))) is None:
        return None
    starts = {term: at_zero(term, y) for term in sp.Add.make_args(rising)}
    if None in starts.values():
        return None
    return sp.Add(*(tidy(term - start) for term, start in starts.items())).xreplace({y: time})


def _since_first_event(hazard: sp.Expr) -> sp.Expr | None:
    """Term by term: one in y alone from t, and any other over the gap from 0."""
    if not hazard.has(y):
        return _from_zero(hazard, gap)
    if not hazard.has(gap):
        rising = antiderivative(hazard)
        return None if rising is None else rising - on_diagonal(rising)
    terms = [_since_first_event(tidy(e.xreplace({y: t + gap})) if e.has(gap) else e) for e in pieces(hazard)]
    return None if None in terms else sp.Add(*terms)


def second_event_of(transition: Transition) -> SecondEvent:
    if (log_sf := transition.log_sf) is None:
        return SecondEvent(None, None, None, transition.hazard)
    varying = terms_in_y(log_sf)
    aging = sp.Add(*(term for term in sp.Add.make_args(varying) if term.has(y)))
    # The log is 0 at the first event. So it is the change of its terms in y, plus that of those in the gap.
    start = None if aging == 0 or aging.has(gap) else at_zero(varying - aging, gap)
    stable = log_sf if start is None else increment(aging) + tidy(varying - aging - start)
    return SecondEvent(tidy(log_sf), stable, varying, transition.hazard)


def _branch(first_density: sp.Expr | None, second: Transition) -> Branch:
    """S is an integral over the first event, which the runtime works out."""
    partial = _product(first_density, None if second.log_sf is None else sp.exp(second.log_sf))
    return Branch(None, partial, None, _product(partial, second.hazard), None)


def _product(a: sp.Expr | None, b: sp.Expr | None) -> sp.Expr | None:
    return None if a is None or b is None else tidy(a * b)
