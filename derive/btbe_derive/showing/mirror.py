"""The swap of parameters, if there is one, that turns the formulas for x1 first into those for x2 first."""

import itertools
from collections.abc import Iterator, Sequence

import sympy as sp

from btbe.cases import FIRST_EVENTS, SECOND_EVENTS
from btbe_derive.algebra.special import Binormal, Bistudent
from btbe_derive.algebra.tidy import size, tidy
from btbe_derive.stages.quantities import Quantity
from btbe_derive.stages.regions import Regions

Swap = Sequence[tuple[sp.Symbol, sp.Symbol]]
_OTHER_SIDE: dict[int | str, int | str] = {1: 2, "x1": "x2"}
_OTHER_SIDE |= {FIRST_EVENTS[1]: FIRST_EVENTS[2], SECOND_EVENTS[1]: SECOND_EVENTS[2]}
_OTHER_SIDE |= {second: first for first, second in _OTHER_SIDE.items()}
_MOST_SIZE = 150  # of a difference that is multiplied out
_MOST_TRIED = 6  # parameters, for every pair of them to be tried


def mirror_of(regions: Regions) -> Swap | None:
    """One under which each of the spec's formulas becomes that of the other side."""
    kinds = {name: [*entry] for name, entry in (regions.spec.transitions or {}).items()}
    pairs = [(key, _OTHER_SIDE.get(key, key)) for key in regions.formulas]
    if any(other not in regions.formulas or kinds.get(str(key)) != kinds.get(str(other)) for key, other in pairs):
        return None
    for swap in _candidates(regions.parameters):
        if all(_becomes(regions.formulas[key], regions.formulas[other], swap) for key, other in pairs):
            return swap
    return None


def is_mirrored(quantity: Quantity, quantities: Sequence[Quantity], swap: Swap) -> bool:
    """Whether it is what the swap makes of its twin on the other side."""
    twin = next((q for q in quantities if (q.kind, q.case) == (quantity.kind, _OTHER_SIDE[quantity.case])), None)
    if twin is None or twin.formula is None or quantity.formula is None:
        return twin is not None and twin.formula is quantity.formula
    if len(twin.finite_if) != len(quantity.finite_if):
        return False
    pairs = zip((twin.formula, *twin.finite_if), (quantity.formula, *quantity.finite_if), strict=True)
    return all(_becomes(first, second, swap) for first, second in pairs)


def _candidates(parameters: Sequence[sp.Symbol]) -> Iterator[Swap]:
    """Names that differ by a 1 for a 2, and then those with any one pair more."""
    by_name = {symbol.name: symbol for symbol in parameters}
    ones = [name for name in by_name if "1" in name and "2" not in name and name.replace("1", "2") in by_name]
    numbered = [(by_name[name], by_name[name.replace("1", "2")]) for name in ones]
    yield numbered
    others = [symbol for symbol in parameters if not any(symbol in pair for pair in numbered)]
    yield from ([*numbered, pair] for pair in itertools.combinations(others[:_MOST_TRIED], 2))


def _becomes(first: sp.Expr, second: sp.Expr, swap: Swap) -> bool:
    swapped, second = map(_symmetric, (first.xreplace(dict(swap) | {b: a for a, b in swap}), second))
    if swapped.free_symbols != second.free_symbols or any(a.bounds != b.bounds for a, b in swap):
        return False
    if swapped == second or tidy(swapped) == tidy(second) or (difference := tidy(swapped - second)) == 0:
        return True
    return size(difference) <= _MOST_SIZE and bool(sp.expand_mul(swapped - second) == 0)


def _symmetric(expr: sp.Expr) -> sp.Expr:
    """Phi2(a, b, rho) = Phi2(b, a, rho), and so for Student's pair."""
    expr = expr.replace(Bistudent, lambda nu, a, b, rho: Bistudent(nu, *sp.ordered((tidy(a), tidy(b))), rho))
    return expr.replace(Binormal, lambda a, b, rho: Binormal(*sp.ordered((tidy(a), tidy(b))), rho))
