"""A range with a formula for an end, such as "(0, a*b]": reading it, and the widest that it can be."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp

from btbe.errors import BtbeError, quoted
from btbe.families.ranges import DependentRange, Range
from btbe_derive.specs.functions import LongDecimal
from btbe_derive.specs.parser import parse_formula

MAX_RANGE_LENGTH = 500  # characters
_INFINITIES = {"inf": math.inf, "oo": math.inf, "+inf": math.inf, "-inf": -math.inf, "-oo": -math.inf}


@dataclass(frozen=True)
class End:
    """A formula in the parameters above. Called with their values, it gives its own, or NaN if it has none."""

    formula: sp.Expr

    def __call__(self, values: Mapping[str, Any]) -> float:
        return _value(self.formula, frozenset((each, float(values[each.name])) for each in self.formula.free_symbols))


def as_unread(text: str) -> DependentRange | None:
    """If it has the look of a range with a formula, which only a spec can read, since it knows the parameters."""
    text = " ".join(text.replace("\N{MINUS SIGN}", "-").split())
    ends = _split(text) if len(text) <= MAX_RANGE_LENGTH else []
    if len(ends) == 2 and not all(map(_is_number, ends)):
        return DependentRange(-math.inf, math.inf, False, False, text)
    return None


def read_range(text: str, above: Mapping[str, Range], key: str) -> Range:
    names = {name: sp.Symbol(name) for name in above}
    try:
        ends = [
            sp.S(_INFINITIES[end]) if end in _INFINITIES else parse_formula(end, names, key) for end in _split(text)
        ]
    except BtbeError as error:
        raise BtbeError(f"{error} The ends of a range are numbers, or formulas in the parameters above it.") from None
    formulas = tuple(End(end) if end.free_symbols else None for end in ends)
    for end in ends:
        if end.atoms(sp.core.function.AppliedUndef):
            raise BtbeError(f"{key}: {quoted(text)} holds a function that an end of a range cannot.")
    (lower, has_lower), (upper, has_upper) = (
        _widest(end, side, above) if formula else (End(end)({}) if end.is_finite else float(end), True)
        for end, formula, side in zip(ends, formulas, (-1, 1), strict=True)
    )
    widest = Range.parse(f"{text[0] if has_lower else '('}{lower!r}, {upper!r}{text[-1] if has_upper else ')'}")
    return DependentRange(**vars(widest), text=text, ends=formulas) if any(formulas) else widest


def _widest(end: sp.Expr, side: int, above: Mapping[str, Range]) -> tuple[float, bool]:
    """A number that the end never passes on this side, and whether it may reach it."""
    if end.is_Symbol:
        other = above[end.name]
        return (other.lower, other.includes_lower) if side < 0 else (other.upper, other.includes_upper)
    signed = -side * end.xreplace({sp.Symbol(name): sp.Symbol(name, **_sign(each)) for name, each in above.items()})
    return (0.0, not signed.is_positive) if signed.is_nonnegative else (side * math.inf, False)


def _sign(interval: Range) -> dict[str, bool]:
    if interval.lower >= 0:
        return {"nonnegative" if 0 in interval else "positive": True}
    return {"real" if interval.upper > 0 else "nonpositive" if 0 in interval else "negative": True}


def _split(text: str) -> list[str]:
    """At the commas that no bracket encloses."""
    if text[:1] not in ("(", "[") or text[-1] not in ")]":
        return []
    ends, depth = [""], 0
    for character in text[1:-1]:
        depth += (character == "(") - (character == ")")
        if character == "," and not depth:
            ends.append("")
        else:
            ends[-1] += character
    return [end.strip().replace("\N{INFINITY}", "inf") for end in ends]


def _is_number(text: str) -> bool:
    return text.lstrip("+-") in ("inf", "oo", "nan") or (not text.strip("0123456789.eE+-/ ") and text not in ("e", "E"))


@functools.lru_cache(maxsize=10_000)
def _value(formula: sp.Expr, values: frozenset[tuple[sp.Symbol, float]]) -> float:
    exact = {each: each.exact for each in formula.atoms(LongDecimal)}
    try:
        return float(formula.xreplace(exact | {symbol: sp.Float(x, 30) for symbol, x in values}))
    except (TypeError, ValueError, ArithmeticError):
        return math.nan
