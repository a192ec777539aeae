"""Values of a parameter at which the general formulas are 0/0 or lose their digits, and the model derived there."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp

from btbe.arithmetic.checked import DOUBLES, TOLERANCE, Array, estimate, within
from btbe.errors import BtbeError
from btbe_derive.algebra.symbols import TIMES, gap, t, y
from btbe_derive.algebra.tidy import tidy
from btbe_derive.floating.logspace import value
from btbe_derive.floating.numeric import as_formula
from btbe_derive.forms import sequential_model
from btbe_derive.specs import sampling
from btbe_derive.stages.quantities import Quantity, code_of, list_quantities
from btbe_derive.stages.regions import Regions
from btbe_derive.stages.theorems import apply_theorems

_MOST = 6
_WORSE = 0.1  # the further share of points that hardware floats must fail at, for a case to be worth its code
_TIMES = 10.0 ** (np.arange(-64, 65) / 8)


@dataclass(frozen=True)
class SpecialCase:
    values: Mapping[sp.Symbol, sp.Expr]
    quantities: Sequence[Quantity]
    example: sampling.Values  # a set of parameters that has those values


def special_cases(regions: Regions, quantities: Sequence[Quantity]) -> list[SpecialCase]:
    """Those that fix two parameters come before those that fix one."""
    singles = [*_cases_within(regions, SpecialCase({}, quantities, ()))][:_MOST]
    pairs = {frozenset(pair.values): pair for single in singles for pair in _cases_within(regions, single)}
    return [*[*pairs.values()][: _MOST - len(singles)], *singles]


def _cases_within(regions: Regions, outer: SpecialCase) -> Iterator[SpecialCase]:
    timed = [q for q in outer.quantities if q.formula is not None and q.logged and q.variables]
    for symbol, special in _candidates(regions, outer):
        values = {**{key: old.xreplace({symbol: special}) for key, old in outer.values.items()}, symbol: special}
        if (example := _example(regions, values)) is None:
            continue
        index = regions.parameters.index(symbol)
        interval = [*regions.spec.parameters.values()][index].range
        nudged = interval.at(dict(zip(regions.spec.parameters, example, strict=True))).nudged(example[index], 0.1)
        beside = (*example[:index], nudged, *example[index + 1 :])
        times = _bulk(timed, regions, beside)
        if any(_failures(q, regions, times, example) > _failures(q, regions, times, beside) + _WORSE for q in timed):
            try:
                if there := regions.specialised({**outer.values, symbol: special}):
                    yield SpecialCase(values, list_quantities(apply_theorems(sequential_model(there)), None), example)
            except BtbeError:  # the general formulas still serve, in wider arithmetic
                continue


def _candidates(regions: Regions, outer: SpecialCase) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """The closed ends, the small whole numbers, and the roots of the linear factors that formulas divide by."""
    free = [symbol for symbol in regions.parameters if symbol not in outer.values]
    found = [
        (symbol, sp.Rational(number))
        for symbol, parameter in zip(regions.parameters, regions.spec.parameters.values(), strict=True)
        for number in (*parameter.range.closed_ends, 0, 1, -1)
        if symbol in free and number in parameter.range
    ]
    powers = {part for q in outer.quantities if q.formula is not None for part in q.formula.atoms(sp.Pow)}
    for base in sorted({p.base for p in powers if p.exp.is_negative and p.base.is_Add}, key=sp.default_sort_key):
        linear = [symbol for symbol in free if base.has(symbol) and base.diff(symbol).is_Rational]
        if linear and not base.has(*TIMES):
            found.append((symbol := linear[-1], tidy(-base.xreplace({symbol: sp.S.Zero}) / base.diff(symbol))))
    return iter(dict.fromkeys(found))


def _example(regions: Regions, values: Mapping[sp.Symbol, sp.Expr]) -> sampling.Values | None:
    formulas = [as_formula(value(values.get(symbol, symbol)), regions.parameters) for symbol in regions.parameters]
    for sample in sampling.typical(regions.spec, 12):
        with np.errstate(all="ignore"):
            point = tuple(float(formula(DOUBLES, *map(np.float64, sample))) for formula in formulas)
        if sampling.is_legal(regions.spec, point):
            return point
    return None


def _bulk(timed: Sequence[Quantity], regions: Regions, parameters: sampling.Values) -> Array:
    """Times at which a first event has some chance, as far as a closed form tells."""
    kinds = ("first_log_sf", "log_first_density", "log_density", "log_sf")
    laws = [q for kind in kinds for q in timed if q.kind == kind]
    logs = _estimate(laws[0], regions, _TIMES, parameters)[0] if laws else 0 * _TIMES
    return _TIMES[(logs > -40) & (logs < -1e-4)]


def _failures(quantity: Quantity, regions: Regions, times: Array, parameters: sampling.Values) -> float:
    settled = within(*_estimate(quantity, regions, times, parameters), 1, TOLERANCE)
    return float(np.count_nonzero(~settled)) / max(times.size, 1)


def _estimate(quantity: Quantity, regions: Regions, times: Array, parameters: sampling.Values) -> tuple[Array, Array]:
    formula = as_formula(code_of(quantity), (t, y, gap, *regions.parameters))
    return estimate(formula, [times, 2 * times, times, *parameters], 1, TOLERANCE)
