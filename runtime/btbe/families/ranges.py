"""The range of a parameter, written as an interval: "(0, 1]"."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from btbe.errors import BtbeError, nearest, quoted
from btbe.inputs import as_number

_INTERVAL = re.compile(r"([\[(])([^,]{1,40}),([^,]{1,40})([\])])")


@dataclass(frozen=True)
class Range:
    lower: float
    upper: float
    includes_lower: bool
    includes_upper: bool

    @classmethod
    def parse(cls, text: str) -> "Range":
        match = _INTERVAL.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
        try:
            if match is None:
                raise ValueError
            lower, upper = _end(match[2]), _end(match[3])
        except (ValueError, ArithmeticError):
            raise BtbeError(
                f'{quoted(text)} is no range. Write two numbers in brackets, such as "(0, inf)" or "[-1, 1]".'
            ) from None
        if not lower < upper:
            raise BtbeError(f"The range {quoted(text)} is empty: its first end must be below its second.")
        return cls(lower, upper, match[1] == "[" and lower > -math.inf, match[4] == "]" and upper < math.inf)

    def __contains__(self, value: float) -> bool:
        return self.lower < value < self.upper or value in self.closed_ends

    @property
    def closed_ends(self) -> tuple[float, ...]:
        lower = (self.lower,) if self.includes_lower else ()
        upper = (self.upper,) if self.includes_upper else ()
        return lower + upper

    def nudged(self, value: float, share: float) -> float:
        """A point inside: that share of the way to the farther end or, if that is infinite, of the value's own size."""
        near, far = sorted((self.lower, self.upper), key=lambda end: abs(end - value))
        if math.isfinite(far):
            return value + share * (far - value)
        return value + math.copysign(share, far) * (abs(value - near if math.isfinite(near) else value) or 1)

    def __str__(self) -> str:
        lower, upper = (repr(end).removesuffix(".0") for end in (self.lower, self.upper))
        return f"{'[' if self.includes_lower else '('}{lower}, {upper}{']' if self.includes_upper else ')'}"


def checked_values(parameters: Mapping[str, object], ranges: Mapping[str, Range], family: str) -> dict[str, float]:
    """A number in its range for each of a family's parameters, in their order."""
    for name in parameters:
        if name not in ranges:
            raise BtbeError(
                f"Unknown parameter {quoted(name)} for {family}.{nearest(name, ranges)} "
                f"Its parameters are {', '.join(ranges)}."
            )
    if missing := [name for name in ranges if name not in parameters]:
        wanted = ", ".join(f"{name} in {ranges[name]}" for name in missing)
        raise BtbeError(f"Missing parameter for {family}: give {wanted}.")
    values = {name: as_number(parameters[name], name) for name in ranges}
    for name, value in values.items():
        if value not in ranges[name]:
            raise BtbeError(f"{name} = {value:.15g} is outside its range {ranges[name]} in {family}.")
    return values


def _end(text: str) -> float:
    text = text.strip().replace("oo", "inf").replace("\N{INFINITY}", "inf")
    return float(Fraction(text.replace(" ", ""))) if "/" in text else float(text)
