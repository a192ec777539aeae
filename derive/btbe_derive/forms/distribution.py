"""From a distribution function to a sequential model, by way of S = 1 - F(x1, inf) - F(inf, x2) + F."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from btbe.cases import UNTIED
from btbe.errors import BtbeError
from btbe_derive.algebra.limits import at_infinity, at_zero
from btbe_derive.algebra.symbols import t, y
from btbe_derive.algebra.tidy import factored, factors, tidy
from btbe_derive.forms.sequential import SequentialModel
from btbe_derive.forms.support import supports_of
from btbe_derive.forms.survival import model_of_survival
from btbe_derive.forms.survival_faults import survival_faults
from btbe_derive.forms.witnesses import differs_from, located
from btbe_derive.stages.regions import Regions


def model_of_distribution(regions: Regions) -> SequentialModel:
    margins: dict[int, sp.Expr] = {case: _margin(regions, case) for case in UNTIED}
    tails = {case: 1 - margins[3 - case].xreplace({t: y}) for case in margins}
    supports = supports_of({case: tidy(tail) for case, tail in tails.items()}, regions)
    survival: dict[int | str, sp.Expr] = {
        case: _plainest(supports[case].inside(tails[case] - margins[case] + regions.formulas[case])) for case in UNTIED
    }
    return replace(model_of_survival(replace(regions, formulas=survival), supports), regions=regions)


def distribution_faults(model: SequentialModel) -> Iterator[str]:
    regions = model.regions
    for case in UNTIED:
        if (edge := at_zero(regions.formulas[case], t)) is not None:
            for found, where in differs_from(edge, 0, regions, case, (0, 1.5)):
                yield f"F is {found:.6g}, not 0, at {where}. If this is P[X1 > x1, X2 > x2], give it as survival"
        if (whole := at_infinity(_margin(regions, case), t)) is not None:
            for found, where in differs_from(whole, 1, regions):
                yield located(f"F tends to {found:.12g}, not 1", where)
    for fault in survival_faults(model):
        yield f"with S = 1 - F(x1, inf) - F(inf, x2) + F, {fault}"


def _plainest(survival: sp.Expr) -> sp.Expr:
    """A product of tails, where S has one, does not cancel as the sum does."""
    product = factored(survival)
    return (
        product
        if sum(b.has(t, y) or e.has(t, y) for b, e in factors(product).items() if e != -1) > 1
        else tidy(survival)
    )


def _margin(regions: Regions, case: int) -> sp.Expr:
    """P[that time <= t]."""
    if (margin := at_infinity(regions.formulas[case], y)) is None:
        raise BtbeError(
            f"distribution: btbe cannot find the limit of F as x{3 - case} grows without end. Write F so that putting "
            f"inf for x{3 - case} gives no 0/0 or inf - inf, or give the survival function."
        )
    return margin
