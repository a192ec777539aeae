"""Theorem 3's probabilities under a shifted model, whose parameters are starred.

They are closed when every case's first event has the pooled law and the chance that the second event
signals does not depend on t. If that fails in general, it is tried with one parameter unshifted, and then
with one parameter at a closed end of its range in both models.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import sympy as sp

from btbe.cases import UNTIED
from btbe_derive.algebra.symbols import gap, log_p, lower, starred, t, upper, y
from btbe_derive.algebra.tidy import logarithm, size, tidy
from btbe_derive.forms import sequential_model
from btbe_derive.forms.sequential import SequentialModel
from btbe_derive.specs.spec import is_wait
from btbe_derive.stages.theorems import Theorems, apply_theorems

_MOST_SIZE = 120  # of S, for a search of special cases


@dataclass(frozen=True)
class Signals:
    requires: Mapping[sp.Symbol, sp.Expr]  # the special case in which these hold
    first_signal: sp.Expr  # P*[S1]
    quiet: sp.Expr  # P*[NS1, no tie]
    second_signal: sp.Expr  # P*[NS1, S2, no tie]


def derive_signals(theorems: Theorems) -> Signals | None:
    regions = theorems.model.regions
    if regions.spec.cure or regions.breaks or is_wait(regions.spec):
        return None
    return next((found for case, requires in _special_cases(theorems) if (found := _signals(case, requires))), None)


def _special_cases(theorems: Theorems) -> Iterator[tuple[Theorems, dict[sp.Symbol, sp.Expr]]]:
    regions = theorems.model.regions
    yield theorems, {}
    if regions.range_ends or theorems.model.pooled is None or max(map(size, regions.formulas.values())) > _MOST_SIZE:
        return
    for symbol in regions.parameters:
        yield theorems, {starred(symbol): symbol}
    for symbol, parameter in zip(regions.parameters, regions.spec.parameters.values(), strict=True):
        for end in map(sp.Rational, parameter.range.closed_ends):
            if (special := regions.specialised({symbol: end})) is None:
                continue
            if _hazards_are_proportional(model := sequential_model(special)):
                yield apply_theorems(model), {symbol: end, starred(symbol): end}


def _hazards_are_proportional(model: SequentialModel) -> bool:
    first, *others = model.first_densities.values() or [None]
    return first is not None and not any(tidy(other / first).has(t) for other in others)


def _signals(theorems: Theorems, requires: Mapping[sp.Symbol, sp.Expr]) -> Signals | None:
    model = theorems.model
    if (
        model.pooled is None
        or theorems.pooled_limit is None
        or len(theorems.order_probabilities) < len(model.first_densities)
    ):
        return None
    stars = {symbol: requires.get(starred(symbol), starred(symbol)) for symbol in model.regions.parameters}
    outside = _outside(logarithm(model.pooled).xreplace(stars).xreplace({t: theorems.pooled_limit}))
    paired, second = sp.S.Zero, sp.S.Zero
    for case in (case for case in UNTIED if case in model.second_events):
        log_sf, limit = model.second_events[case].log_sf, theorems.second_limits[case]
        if log_sf is None or limit is None or size(limit) > _MOST_SIZE:
            return None
        signals = _outside(log_sf.xreplace(stars).xreplace({y: limit, gap: limit - t}))
        if signals.has(t):
            return None
        probability = theorems.order_probabilities.get(case, sp.S.Zero).xreplace(stars)
        paired, second = paired + probability, second + probability * signals
    return Signals(requires, outside, tidy(paired) * (1 - outside), (1 - outside) * second)


def _outside(log_sf_at_limit: sp.Expr) -> sp.Expr:
    """P*[below the lower limit] + P*[above the upper], from log P*[above the limit for log_p]."""
    log_sf = tidy(log_sf_at_limit)
    below, above = (tidy(sp.exp(log_sf.xreplace({log_p: sp.log(p)}))) for p in (1 - lower, upper))
    return 1 - below + above
