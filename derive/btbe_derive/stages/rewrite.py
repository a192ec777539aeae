"""Each closed quantity as a straight-line program: rewritten for floating point, with shared subexpressions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from btbe_derive.algebra.symbols import starred
from btbe_derive.floating.gradient import gradient
from btbe_derive.floating.logspace import log_abs, value
from btbe_derive.floating.program import Program, write_program
from btbe_derive.specs.spec import WAIT
from btbe_derive.stages.quantities import Quantity, code_of
from btbe_derive.stages.regions import Regions
from btbe_derive.stages.special_cases import SpecialCase


@dataclass(frozen=True)
class Body:
    value: Program
    finite_if: Program  # its results must be positive
    condition: str = ""  # under which it holds, unless it is the general one


@dataclass(frozen=True)
class Function:
    quantity: Quantity
    arguments: tuple[str, ...]
    bodies: tuple[Body, ...]  # the general one comes last
    requires: tuple[tuple[str, str], ...]  # pairs that must be equal
    gradient: Program | None  # the value, then its derivative in each parameter
    same_as: str | None  # an earlier function, of which this is only another name


def rewrite(quantities: Sequence[Quantity], regions: Regions, cases: Sequence[SpecialCase]) -> Iterator[Function]:
    spec_names, earlier = _spec_names(regions), dict[object, str]()
    for quantity in (quantity for quantity in quantities if quantity.formula is not None):
        names, code = spec_names.get(1 if quantity.case == WAIT else quantity.case, {}), code_of(quantity)
        stars = tuple(map(starred, regions.parameters)) if quantity.shifted else ()
        arguments = tuple(
            symbol.name for symbol in (*quantity.variables, *regions.parameters[: quantity.takes], *stars)
        )
        bodies = (*_special_bodies(quantity, cases), _body(quantity, names))
        slopes = [code, *gradient(code, regions.parameters)] if quantity.in_likelihood else None
        first = earlier.setdefault((quantity.kind, arguments, bodies), quantity.name)
        yield Function(
            quantity,
            arguments,
            bodies,
            tuple((a.name, str(b if b.is_Symbol or b.is_Integer else float(b))) for a, b in quantity.requires.items()),
            write_program(slopes, names, quantity.variables) if slopes else None,
            None if first == quantity.name or quantity.shifted else first,
        )


def _body(quantity: Quantity, names: dict[sp.Expr, str], condition: str = "") -> Body:
    limits = write_program([value(each) for each in quantity.finite_if], {})
    return Body(write_program([code_of(quantity)], names, quantity.variables), limits, condition)


def _special_bodies(quantity: Quantity, cases: Sequence[SpecialCase]) -> Iterator[Body]:
    for case in cases:
        there = next((each for each in case.quantities if each.name == quantity.name), None)
        places = [write_program([value(each)], {}) for each in case.values.values()]
        concerns = all(quantity.formula.has(symbol) for symbol in case.values)  # type: ignore[union-attr]
        if concerns and there and there.formula is not None and not any(place.lines for place in places):
            tests = (f"xp.is_at({symbol}, {p.results[0]})" for symbol, p in zip(case.values, places, strict=True))
            yield _body(there, {}, " and ".join(tests))


def _spec_names(regions: Regions) -> dict[object, dict[sp.Expr, str]]:
    """For each branch, the code of the spec's named subexpressions and of their logs."""
    names: dict[object, dict[sp.Expr, str]] = {case: {} for case in regions.named}
    for case, named in regions.named.items():
        for name, expr in named.items():
            names[case] |= {log_abs(expr): f"log_{name}", value(expr): name}
    return names
