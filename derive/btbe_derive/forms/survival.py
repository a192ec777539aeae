"""From a survival function to a sequential model, by its partial derivatives on each branch."""

from collections.abc import Mapping
from typing import Any

import sympy as sp

from btbe.arithmetic.checked import PrecisionError, evaluate
from btbe.cases import UNTIED, Case
from btbe_derive.algebra.limits import at_zero
from btbe_derive.algebra.signs import sign
from btbe_derive.algebra.symbols import t, y
from btbe_derive.algebra.tidy import logarithm, pieces, tidy
from btbe_derive.floating.increments import increment
from btbe_derive.floating.logspace import signed_sum, split
from btbe_derive.floating.numeric import as_formula
from btbe_derive.forms.sequential import Branch, SecondEvent, SequentialModel, on_diagonal, terms_in_y
from btbe_derive.forms.support import Support, supports_of
from btbe_derive.specs import sampling
from btbe_derive.stages.regions import Regions


def model_of_survival(regions: Regions, supports: Mapping[int, Support] | None = None) -> SequentialModel:
    supports = supports or supports_of({case: regions.formulas[case] for case in UNTIED}, regions)
    inside: dict[int, Any] = {case: _branch(supports[case].inside(regions.formulas[case])) for case in UNTIED}
    densities: dict[Case, sp.Expr] = {case: on_diagonal(inside[case].partial) for case in UNTIED}
    # -d/dt S(t, t) - g1 - g2 is the jump in dS/dx2 across the diagonal.
    densities["tie"] = tidy(on_diagonal(inside[1].late_partial) - densities[2])
    densities = {case: on_diagonal(supports[1].around(density)) for case, density in densities.items()}
    ends = supports[1].ends
    return SequentialModel(
        regions,
        on_diagonal(supports[1].around(inside[1].survival)),
        {case: density for case, density in densities.items() if not _vanishes(density, regions)},
        {case: _second_event(each.partial, supports[case]) for case, each in inside.items() if each.partial != 0},
        {case: _within(each, supports[case]) for case, each in inside.items()},
        ends=ends,
        pooled_inside=on_diagonal(inside[1].survival) if ends else None,
    )


def _branch(survival: sp.Expr) -> Branch:
    partial = tidy(-survival.diff(t))
    return Branch(survival, partial, tidy(-survival.diff(y)), tidy(-partial.diff(y)), at_zero(survival, t))


def _within(inside: Branch, support: Support) -> Branch:
    laws = map(support.around, (inside.survival, inside.partial, inside.late_partial, inside.density))
    margin = None if inside.margin is None else Support(late=support.late).around(inside.margin)
    return Branch(*laws, margin)  # type: ignore[call-arg]


def _second_event(partial: sp.Expr, support: Support) -> SecondEvent:
    """Theorem 2: P[second > y] = g(t, y) / g(t, t)."""
    varying = terms_in_y(logarithm(partial))
    logs = tidy(varying - on_diagonal(varying)), increment(varying)
    return SecondEvent(support.around_log(logs[0]), support.around_log(logs[1]), varying)


def _vanishes(density: sp.Expr, regions: Regions) -> bool:
    """Whether it is zero, in its form or to 40 digits of its terms at several points."""
    if density == 0:
        return True
    if sign(density):
        return False
    formula = as_formula(signed_sum([*map(split, pieces(density))], 0).coefficient, (t, *regions.parameters))
    try:
        points = zip((0.7, 1.9, 0.03, 4.3), sampling.typical(regions.spec, 4), strict=True)
        return all(abs(evaluate(formula, (time, *values), floor=1e-30)) < 1e-40 for time, values in points)
    except PrecisionError:
        return False
