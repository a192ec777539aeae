"""The compiler's closed form for a claim's quantity, where it has one."""

import dataclasses
import functools
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import sympy as sp

from btbe.errors import BtbeError
from btbe_derive.algebra.integrate import Integral
from btbe_derive.algebra.limits import is_defined
from btbe_derive.algebra.symbols import Ranged, log_p, lower, starred, t, upper, y
from btbe_derive.algebra.tidy import factors, size, tidy
from btbe_derive.claims.claim import Claim, First
from btbe_derive.claims.definitions import LAW_SYMBOLS, Definition
from btbe_derive.claims.subject import ALPHA, X1, X2, Subject, Y
from btbe_derive.claims.symbolic.closed_parts import closed_part, value_at
from btbe_derive.claims.symbolic.growth import is_factorable, is_tame
from btbe_derive.forms import sequential_model
from btbe_derive.forms.sequential import in_times
from btbe_derive.showing.notation import as_spec_text
from btbe_derive.stages.signals import derive_signals
from btbe_derive.stages.theorems import Theorems, apply_theorems

alpha = Ranged(ALPHA, 0, 1)
_TAILS = {"upper": (sp.S.Zero, alpha), "lower": (alpha, sp.S.Zero), "two": (alpha / 2, alpha / 2)}
_MOST_FACTORED = 5  # parameters in a sum
_Special = tuple[tuple[Ranged, sp.Rational], ...]


def closed_form(claim: Claim, first: First) -> Integral | None:
    """The right expression, with the conditions for it to be finite. A special case is derived afresh."""
    found: Iterable[Integral | None]
    if claim.definition:
        found = [_defined(claim, claim.definition, first)]
    else:
        found = (_form(claim, first, special) for special in dict.fromkeys([_special_case(claim), ()]))
    return next((form for form in found if form and not form.value.has(sp.nan, sp.zoo)), None)


def closed_parts(claim: Claim, first: First) -> dict[sp.Expr, Integral]:
    """Those of the parts of its definition that have a closed form."""
    found: dict[sp.Expr, Integral] = {}
    for special in dict.fromkeys([(), _special_case(claim)]):
        found |= _parts(claim, first, special)
    return found


def with_laws(claim: Claim, first: First) -> Claim:
    """With S and the like in its expression written out for this case, where they have closed forms."""
    if not isinstance(claim.statement, sp.Expr) or not claim.states(*LAW_SYMBOLS):
        return claim
    theorems, subject = _theorems(claim.subject, ()), claim.subject
    forms = {part: theorems and closed_part(part, theorems.model, subject, first) for part in LAW_SYMBOLS}
    times = dict(zip((t, y), map(sp.Symbol, (X2, X1) if first == 2 else (X1, X2)), strict=True))
    closed = {part: subject.keyed(form.value.xreplace(times)) for part, form in forms.items() if form}
    return dataclasses.replace(claim, statement=claim.statement.xreplace(closed))


def law_at(subject: Subject, law: sp.Expr, x1: sp.Expr, x2: sp.Expr) -> sp.Expr:
    """S or the like at any two times, as a claim's formula."""
    theorems = _theorems(subject, ())
    values = {part: theorems and value_at(part, theorems.model, x1, x2) for part in LAW_SYMBOLS if law.has(part)}
    if None in values.values():
        raise BtbeError(
            f"{subject.spec.name} has no closed form for S and the like, so they may stand only as plain names, "
            "in a claim at (x1, x2)."
        )
    return subject.keyed(law.xreplace(values))


def as_text(form: Integral, claim: Claim, first: First) -> str:
    """In the claim's own names."""
    if any(condition.is_number and condition <= 0 for condition in form.finite_if):
        return "inf"
    names = claim.names | {Y: "x1" if first == 2 else "x2"}
    if claim.kind.times == 2 or claim.kind.given not in (None, t.name):
        names[t.name] = "x2" if first == 2 else "x1"
    text = as_spec_text(form.value, claim.subject.regions.parameters)
    text += "".join(f", if {as_spec_text(condition)} > 0" for condition in form.finite_if)
    return re.sub(r"[^\W\d]\w*", lambda word: names.get(word[0], word[0]), text)


def is_simple(value: Fraction) -> bool:
    """Such as 0, 1 or 1/2: the values at which a formula may change its form."""
    return max(abs(value.numerator), value.denominator) <= 4


def _special_case(claim: Claim) -> _Special:
    """The parameters that have one simple value, both in control and after the shift."""
    pins, shifted = claim.pins, claim.shifted
    simple = {key for key, value in pins.items() if is_simple(value) and pins.get(shifted.get(key, key)) == value}
    return tuple((s, sp.Rational(pins[s.name])) for s in claim.subject.regions.parameters if s.name in simple)


@functools.lru_cache(maxsize=64)
def _theorems(subject: Subject, special: _Special) -> Theorems | None:
    regions, values = subject.regions, dict(special)
    if special and not all(is_tame(formula, values) for formula in regions.formulas.values()):
        return None
    specialised = regions.specialised(values)
    return apply_theorems(sequential_model(specialised)) if specialised else None


def _form(claim: Claim, first: First, special: _Special) -> Integral | None:
    if (theorems := _theorems(claim.subject, special)) is None:
        return None
    if claim.kind.name.startswith("mean_"):
        return _mean(theorems, claim.kind.name.removeprefix("mean_"), first)
    if claim.kind.name in ("ats", "arl"):
        return _time_to_signal(theorems, claim)
    expr = _law(theorems, claim.kind.name, first) if claim.kind.side is None else _limit(theorems, claim, first)
    return None if expr is None else Integral(expr)


def _parts(claim: Claim, first: First, special: _Special) -> dict[sp.Expr, Integral]:
    if claim.definition is None or (theorems := _theorems(claim.subject, special)) is None:
        return {}
    values = {sp.Symbol(symbol.name): value for symbol, value in special}
    parts = claim.definition.parts
    found = {part: closed_part(part.xreplace(values), theorems.model, claim.subject, first) for part in parts}
    return {part: form for part, form in found.items() if form and is_defined(form.value)}


def _defined(claim: Claim, definition: Definition, first: First) -> Integral | None:
    parts = closed_parts(claim, first)
    if len(parts) < len(definition.parts):
        return None
    values = claim.subject.placed(first, t, y) | {part: form.value for part, form in parts.items()}
    conditions = dict.fromkeys(condition for form in parts.values() for condition in form.finite_if)
    return Integral(_simplified(definition.formula.xreplace(values)), tuple(conditions))


@functools.lru_cache(maxsize=256)
def _simplified(expr: sp.Expr) -> sp.Expr:
    """The sum over the cases is long, and its result is often short. Sums of ratios of parameters are factored."""
    if expr.has(sp.Piecewise, sp.Max, sp.Min, sp.Abs) or not is_defined(expr):
        return expr
    powers = factors(expr).items()
    return min(tidy(expr), tidy(sp.Mul(*(_factored(base) ** power for base, power in powers))), key=size)


def _factored(expr: sp.Expr) -> sp.Expr:
    small = len(expr.free_symbols) <= _MOST_FACTORED and not expr.has(t, y)
    return sp.factor(expr) if expr.is_Add and small and expr.is_rational_function() and is_factorable(expr) else expr


def _law(theorems: Theorems, name: str, first: First) -> sp.Expr | None:
    model = theorems.model
    if name == "order_probability":
        return _probability(theorems, first)
    if name == "first_survival":
        return model.pooled if first in theorems.order_probabilities else None
    if name == "second_survival":
        event = model.second_events.get(first) if isinstance(first, int) else None
        return None if event is None or event.log_sf is None else sp.exp(in_times(event.log_sf))
    if name not in ("survival", "density"):
        return None
    if not isinstance(first, int):
        return model.pooled if name == "survival" else model.first_densities.get("tie", sp.S.Zero)
    if first not in model.branches:  # of transitions, in which no second event follows this case
        return sp.S.Zero if name == "density" else None
    expr = getattr(model.branches[first], name)
    return None if expr is None else in_times(expr)


def _probability(theorems: Theorems, case: Any) -> sp.Expr | None:
    return theorems.order_probabilities.get(case) if case in theorems.model.first_densities else sp.S.Zero


def _limit(theorems: Theorems, claim: Claim, first: First) -> sp.Expr | None:
    if claim.kind.times:
        limit = theorems.second_limits.get(first) if isinstance(first, int) else None
    else:
        limit = theorems.pooled_limit if first in theorems.order_probabilities else None
    below, above = _TAILS[claim.options["sides"]]
    return None if limit is None else limit.xreplace({log_p: sp.log(above if claim.kind.side else 1 - below)})


def _mean(theorems: Theorems, name: str, first: First) -> Integral | None:
    """A case with the pooled law has the pooled mean."""
    mean, tied, model = theorems.means.get(name), _probability(theorems, "tie"), theorems.model
    if name == "second" and any(case not in (*model.second_events, "tie") for case in model.first_densities):
        return None  # the runtime says why
    if first != "untied":
        return mean if first is None or first in theorems.order_probabilities else None
    if mean is None or tied is None:
        return None
    return Integral((mean.value - tied * theorems.means["first"].value) / tidy(1 - tied), mean.finite_if)


def _time_to_signal(theorems: Theorems, claim: Claim) -> Integral | None:
    """Theorem 3."""
    mean = theorems.means.get("tbe") if claim.kind.name == "ats" else Integral(sp.S.One)
    if mean is None or claim.options["clock"] != "formula" or (signals := derive_signals(theorems)) is None:
        return None
    stars = {symbol: starred(symbol) for symbol in claim.subject.regions.parameters if symbol.name in claim.shifted}
    unshifted = {starred(symbol): symbol for symbol in claim.subject.regions.parameters if symbol not in stars}
    if not all(_same(claim, a.xreplace(unshifted), b) for a, b in signals.requires.items()):
        return None
    arl = (1 + signals.quiet) / (signals.first_signal + signals.second_signal)
    arl = arl.xreplace(unshifted).xreplace(dict(zip((lower, upper), _TAILS[claim.options["sides"]], strict=True)))
    return Integral(arl * mean.value.xreplace(stars), tuple(c.xreplace(stars) for c in mean.finite_if))


def _same(claim: Claim, a: sp.Expr, b: sp.Expr) -> bool:
    pins = {s: sp.Rational(claim.pins[s.name]) for s in (a - b).free_symbols if s.name in claim.pins}
    return bool((a - b).xreplace(pins) == 0)
