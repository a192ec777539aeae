"""Each closed quantity as a straight-line program: rewritten for floating point, with shared subexpressions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from btbe_derive.algebra.symbols import starred
from btbe_derive.floating.gradient import gradient
from btbe_derive.floating.logspace import log_abs, value
from btbe_derive.floating.program import Program, write_program
from btbe_derive.floating.singularities import without_removable
from btbe_derive.stages.quantities import Quantity
from btbe_derive.stages.regions import Regions


@dataclass(frozen=True)
class Function:
    quantity: Quantity
    arguments: tuple[str, ...]
    program: Program
    requires: tuple[tuple[str, str], ...]  # pairs that must be equal
    finite_if: Program  # its results must be positive
    gradient: Program | None  # the value, then its derivative in each parameter


def rewrite(quantities: Sequence[Quantity], regions: Regions) -> Iterator[Function]:
    names = _spec_names(regions)
    for quantity in quantities:
        if quantity.formula is None:
            continue
        if quantity.stable is not None:
            code = value(quantity.stable)
        else:
            code = log_abs(without_removable(quantity.formula)) if quantity.logged else value(quantity.formula)
        stars = tuple(map(starred, regions.parameters)) if quantity.shifted else ()
        yield Function(
            quantity,
            tuple(symbol.name for symbol in (*quantity.variables, *regions.parameters, *stars)),
            write_program([code], names.get(quantity.case, {}), quantity.variables),
            tuple((a.name, str(b if b.is_Symbol or b.is_Integer else float(b))) for a, b in quantity.requires.items()),
            write_program([value(condition) for condition in quantity.finite_if], {}),
            write_program([code, *gradient(code, regions.parameters)], names.get(quantity.case, {}), quantity.variables)
            if quantity.in_likelihood
            else None,
        )


def _spec_names(regions: Regions) -> dict[object, dict[sp.Expr, str]]:
    """For each branch, the code of the spec's named subexpressions and of their logs."""
    names: dict[object, dict[sp.Expr, str]] = {case: {} for case in regions.named}
    for case, named in regions.named.items():
        for name, expr in named.items():
            names[case] |= {log_abs(expr): f"log_{name}", value(expr): name}
    return names
