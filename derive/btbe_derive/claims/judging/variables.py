"""A claim's variables, and points made from values for them: exact, and short enough to type again."""

import math
from collections.abc import Mapping
from fractions import Fraction

from btbe_derive.claims.claim import Claim, First, Point
from btbe_derive.claims.subject import ALPHA, X1, X2, T, Y

Row = dict[str, float]  # a value for some keys, of which the times are t and y


def used_keys(claim: Claim, first: First) -> list[str]:
    """The variables that the claim or its quantity depends on."""
    times = ((), (claim.kind.given or T,), (X1, X2))[claim.kind.times]
    chart = (ALPHA,) * claim.kind.uses_alpha
    return list(dict.fromkeys([*claim.sampled, *claim.shifted.values(), *chart, *times, *sorted(claim.mentioned)]))


def free_keys(claim: Claim, first: First) -> list[str]:
    """Those of them that are not pinned, as a row has them."""
    pinned = {as_time(key, first) for key in claim.pins} | ({ALPHA} if "ats0" in claim.options else set())
    return [key for key in dict.fromkeys(as_time(key, first) for key in used_keys(claim, first)) if key not in pinned]


def count_of_points(claim: Claim, first: First) -> float:
    """How many there are. It is infinite unless all that is free is a whole number."""
    wholes = {key: variable.values.range for key, variable in claim.variables.items() if variable.is_whole}
    return math.prod(
        wholes[k].upper - wholes[k].lower + 1 if k in wholes else math.inf for k in free_keys(claim, first)
    )


def alike(claim: Claim, key: str) -> list[str]:
    """The other parameters, shifted or not, that have the same range in the family. Two scales have."""
    wholes = zip(claim.ranges, claim.subject.spec.parameters.values(), strict=True)
    ranges = {each: (parameter.range.lower, parameter.range.upper) for each, parameter in wholes}
    ranges |= {star: ranges[each] for each, star in claim.shifted.items()}
    return [other for other in ranges if other != key and ranges[other] == ranges.get(key)]


def as_time(key: str, first: First) -> str:
    """x1 and x2 are t and y, in the case's order. In a tie all are t."""
    if first == "tie" and key == Y:
        return T
    return {X1: Y if first == 2 else T, X2: T if first in (2, "tie") else Y}.get(key, key)


def placed(values: Row, claim: Claim, first: First) -> Point:
    """With the pins put in, and the times in the case's order."""
    pins = {as_time(key, first): value for key, value in claim.pins.items()}
    point = exact(values) | pins
    point |= {key: Fraction(round(point[key])) for key, variable in claim.variables.items() if variable.is_whole}
    if first == "tie":
        point[Y] = point[T]
    elif point[T] >= point[Y] and not {T, Y} <= set(pins):
        ratio = _decimal(max(short(1 + values[Y] / (values[T] or 1), 3), 1.01))
        point |= {T: point[Y] / ratio} if Y in pins else {Y: point[T] * ratio}
    return point | {key: point[as_time(key, first)] for key in (X1, X2)}


def named(claim: Claim, first: First, point: Point) -> dict[str, object]:
    """The case, and the values that the claim depends on, by the names that it writes."""
    case: dict[str, object] = {"first": first} if first in claim.kind.firsts else {}
    return case | {claim.names.get(key, key): float(point[key]) for key in used_keys(claim, first)}


def in_words(claim: Claim, first: First, point: Point) -> str:
    return ", ".join(f"{name} = {_brief(value)}" for name, value in named(claim, first, point).items())


def as_row(point: Point) -> Row:
    return {key: float(value) for key, value in point.items() if key not in (X1, X2)}


def short(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def exact(values: Mapping[str, float]) -> dict[str, Fraction]:
    return {key: _decimal(value) for key, value in values.items()}


def _brief(value: object) -> str:
    """A value that was typed keeps its digits, and one that was computed gets six."""
    if not isinstance(value, float):
        return str(value)
    return f"{value:.12g}" if float(f"{value:.12g}") == value else f"{value:.6g}"


def _decimal(value: float) -> Fraction:
    return Fraction(repr(value))
