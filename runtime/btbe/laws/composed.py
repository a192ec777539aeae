"""The formulas that follow from a sequential model, where its module has no closed form.

f is the density of a first event of one case, G the second event's survival function given it, and h its hazard.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED, Untied
from btbe.laws.evaluator import Closed, Composed, Evaluator, Formula
from btbe.laws.formulas import Branch, Formulas, SecondFormulas, Sequential
from btbe.numerics.spans import SpanIntegrand, log_sum

_CERTAIN = 700  # a log hazard over a span, beyond which its event has come whatever the rest of the span holds


def pooled_from(log_hazards: Sequence[Closed]) -> Composed:
    """log P[first > t] is minus the integral of the competing hazards."""

    def first_log_sf(at: Evaluator, t: Array) -> Array:
        def log_hazard(u: Array, *_: object) -> Array:
            return _log_total([at(hazard, u) for hazard in log_hazards])

        return _minus_exp(at.smooth(lambda times: _log_cumulative(at, log_hazard, times), t))

    return Composed(first_log_sf)


def first_density_from(log_hazard: Closed, pooled_log_sf: Formula) -> Composed:
    def log_first_density(at: Evaluator, t: Array) -> Array:
        return at(log_hazard, t) + at(pooled_log_sf, t)

    return Composed(log_first_density)


def second_from(gap_log_hazard: Closed) -> SecondFormulas:
    """log G is minus the integral of h."""

    def gap_log_sf(at: Evaluator, t: Array, gap: Array) -> Array:
        return _minus_exp(_log_cumulative(at, lambda waited, _, rows: at(gap_log_hazard, t[rows], waited), gap))

    def second_log_sf(at: Evaluator, t: Array, y: Array) -> Array:
        return gap_log_sf(at, t, y - t)

    return SecondFormulas(Composed(second_log_sf), None, Composed(gap_log_sf), gap_log_hazard)


def branch_from(model: Sequential, case: Untied) -> Branch[Formula]:
    first, second = model.first.get(case), model.second.get(case)

    def awaited(at: Evaluator, t: Array, gap: Array) -> Array:
        """f G. After a terminal event G is 1."""
        if first is None:
            return at.log_zeros(len(t))
        return at(first.log_density, t) + (second.log_sf_after(at, t, gap) if second else 0)

    def both(at: Evaluator, t: Array, gap: Array) -> Array:
        """f G h."""
        if second is None or second.gap_log_hazard is None:
            return at.log_zeros(len(t))
        return awaited(at, t, gap) + at(second.gap_log_hazard, t, gap)

    def log_sf(at: Evaluator, t: Array, y: Array) -> Array:
        """No event has come by y, or this case's came after t and the other is still awaited."""
        terms = [at(model.pooled_log_sf, y)]
        if first:
            terms.append(at.log_integrals(lambda u, gap, rows: awaited(at, t[rows] + u, gap), y - t, "long"))
        return _log_total(terms)

    def log_late_partial(at: Evaluator, t: Array, y: Array) -> Array:
        """The other time comes at y: as a first event, or after this case's came between t and y."""
        terms = [
            at.log_zeros(len(t)),
            *(at(each.log_density, y) for other, each in model.first.items() if other != case),
        ]
        if second:
            terms.append(at.log_integrals(lambda u, gap, rows: both(at, t[rows] + u, gap), y - t, "long"))
        return _log_total(terms)

    def log_partial(at: Evaluator, t: Array, y: Array) -> Array:
        return awaited(at, t, y - t)

    def log_density(at: Evaluator, t: Array, y: Array) -> Array:
        return both(at, t, y - t)

    return Branch(*map(Composed, (log_sf, log_partial, log_late_partial, log_density)))


def with_terminal(formulas: Formulas, terminal: Sequence[Untied]) -> Formulas:
    """The same first events, of which these end their vector. A closed form is kept if that cannot change it."""
    model = replace(formulas, second={case: each for case, each in formulas.second.items() if case not in terminal})
    lost = [3 - case for case in terminal]  # the times that may now never come
    return replace(
        model,
        branches={case: branch_from(model, case) if case in terminal else model.branches[case] for case in UNTIED},
        log_margins={which: each for which, each in model.log_margins.items() if which not in lost},
        means={name: each for name, each in model.means.items() if name not in ("tbe", *(f"x{x}" for x in lost))},
        signals=None,
    )


def _log_cumulative(at: Evaluator, log_hazard: SpanIntegrand, spans: Array) -> Array:
    """A hazard that is vast halfway is not integrated, since no panels could follow it."""
    vast = (log_hazard(spans / 2, spans / 2, np.arange(len(spans)))[0] + np.log(spans) > _CERTAIN) & (spans > 0)
    logs = at.log_integrals(log_hazard, np.where(vast.all(axis=0), 0, spans))
    logs[0][vast] = np.inf
    return logs


def _minus_exp(logs: Array) -> Array:
    """With its derivatives."""
    return np.asarray(-np.exp(logs[0]) * np.concatenate([np.ones_like(logs[:1]), logs[1:]]))


def _log_total(terms: list[Array]) -> Array:
    return terms[0] if len(terms) == 1 else log_sum(np.stack(terms, axis=-2))
