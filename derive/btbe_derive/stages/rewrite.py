"""Each closed quantity as a straight-line program: rewritten for floating point, with shared subexpressions."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from btbe.arithmetic.checked import Array
from btbe_derive.algebra.symbols import log_p, starred
from btbe_derive.floating.glossary import POINTS, Glossary, Points
from btbe_derive.floating.gradient import gradient
from btbe_derive.floating.logspace import value
from btbe_derive.floating.names import Label
from btbe_derive.floating.program import Program, write_program
from btbe_derive.showing.formulas.symbols import Name, p
from btbe_derive.showing.notation import Notation
from btbe_derive.specs import sampling
from btbe_derive.stages.quantities import Quantity, code_of
from btbe_derive.stages.regions import Regions
from btbe_derive.stages.special_cases import SpecialCase


@dataclass(frozen=True)
class Body:
    value: Program  # any results after the first are negative where that is finite, and it is inf elsewhere
    condition: str = ""  # under which it holds, unless it is the general one


@dataclass(frozen=True)
class Function:
    quantity: Quantity
    arguments: tuple[str, ...]
    bodies: tuple[Body, ...]  # the general one comes last. A numeric function has none.
    requires: tuple[tuple[str, str], ...]  # pairs that must be equal
    gradient: Program | None  # the value, then its derivative in each parameter
    same_as: str | None  # an earlier function, of which this is only another name


def rewrite(
    quantities: Sequence[Quantity], regions: Regions, cases: Sequence[SpecialCase], notation: Notation
) -> Iterator[Function]:
    points, earlier = Points(regions.parameters, sampling.typical(regions.spec, POINTS + 1)[1:]), dict[object, str]()
    for quantity in (quantity for quantity in quantities if quantity.is_in_module):
        stars = tuple(map(starred, regions.parameters)) if quantity.shifted else ()
        arguments = tuple(
            symbol.name for symbol in (*quantity.variables, *regions.parameters[: quantity.takes], *stars)
        )
        if quantity.formula is None:
            yield Function(quantity, arguments, (), (), None, None)
            continue
        code, glossary = code_of(quantity), _glossary(notation.abbreviations_for(quantity), points)
        special = tuple(_special_bodies(quantity, cases))
        slopes = [code, *gradient(code, regions.parameters)] if quantity.in_likelihood else None
        first = earlier.setdefault((quantity.kind, arguments, code, quantity.finite_if, special), quantity.name)
        yield Function(
            quantity,
            arguments,
            (*special, Body(_program(quantity, glossary.label))),
            tuple((a.name, str(b if b.is_Symbol or b.is_Integer else float(b))) for a, b in quantity.requires.items()),
            write_program(slopes, quantity.variables, glossary.label) if slopes else None,
            None if first == quantity.name or quantity.shifted else first,
        )


def _program(quantity: Quantity, label_of: Callable[[sp.Expr], Label | None] = lambda node: None) -> Program:
    tests = [value(-each) for each in quantity.finite_if]
    return write_program([code_of(quantity), *tests], quantity.variables, label_of)


def _special_bodies(quantity: Quantity, cases: Sequence[SpecialCase]) -> Iterator[Body]:
    for case in cases:
        there = next((each for each in case.quantities if each.name == quantity.name), None)
        places = [write_program([value(each)]) for each in case.values.values()]
        concerns = all(quantity.formula.has(symbol) for symbol in case.values)  # type: ignore[union-attr]
        if concerns and there and there.formula is not None and not any(place.lines for place in places):
            tests = (f"xp.is_at({symbol}, {at.results[0]})" for symbol, at in zip(case.values, places, strict=True))
            yield Body(_program(there), " and ".join(tests))


def _glossary(names: Sequence[Name], points: Points) -> Glossary:
    """C(t, y) is called C_ty."""
    abbreviations: dict[str, dict[str, Array]] = defaultdict(dict)
    for name in names:
        stem, times = name.stem + "_star" * name.is_starred, "".join(time.name for time in name.times)
        abbreviations[stem][times] = points.of_formula(_written_out(name))
    return Glossary(points, abbreviations)


def _written_out(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace({name: _written_out(name.value) for name in expr.atoms(Name)} | {p: sp.exp(log_p)})
