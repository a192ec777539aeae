"""One claim, read and checked for sense but not yet judged."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import sympy as sp

from btbe.errors import BtbeError, quoted
from btbe.families.family import Model
from btbe.families.ranges import Range
from btbe_derive.claims.definitions import LAW_SYMBOLS, Definition
from btbe_derive.claims.quantities import Kind
from btbe_derive.claims.result import ClaimResult, Verdict
from btbe_derive.claims.subject import ALPHA, X1, X2, Subject, T, Y
from btbe_derive.specs import sampling
from btbe_derive.specs.spec import Parameter

Point = Mapping[str, Fraction]  # a value for each variable's key
First = int | str | None

_NUMBER = re.compile(r"[-+]?(?=\.?[0-9])[0-9]{0,100}(?:\.([0-9]{0,100}))?(?:[eE]([-+]?[0-9]{1,3}))?")


@dataclass(frozen=True)
class Printed:
    """A number as it was printed. It stands for all that lie within `half_digit` of `value`."""

    text: str
    value: Fraction | None  # None is infinity
    half_digit: Fraction

    @classmethod
    def parse(cls, text: object) -> "Printed":
        if not isinstance(text, str):
            raise BtbeError('value must be in quotes, such as "110.50", so that its printed digits are kept.')
        text = text.strip().replace("\N{MINUS SIGN}", "-")
        if text.lower() in ("inf", "infinite", "infinity"):
            return cls(text, None, Fraction(0))
        if not (match := _NUMBER.fullmatch(text)):
            raise BtbeError(
                f'value: {quoted(text)} is no number. Write it as "110.5", "8.25e-3" or "inf", with no commas; '
                "a formula goes in `expression`."
            )
        return cls(text, Fraction(text), Fraction(10) ** (int(match[2] or 0) - len(match[1] or "")) / 2)


class Variable(NamedTuple):
    """One of the claim's own, such as the order of a moment."""

    name: str
    values: Parameter
    is_whole: bool


@dataclass(frozen=True, kw_only=True)
class Claim:
    name: str
    note: str
    source: str
    expect: Verdict | None
    subject: Subject
    kind: Kind
    statement: sp.Expr | Printed  # an expression's symbols are named by their keys
    definition: Definition | None  # of a quantity that is a formula in parts
    first: First
    pins: Point
    ranges: Mapping[str, Parameter]  # for each parameter's key: the spec's range, or the claim's narrower one
    options: Mapping[str, Any]  # sides, clock, ats0, ats0_clock, runs, h and r
    variables: Mapping[str, Variable]  # by their keys
    narrowed: Mapping[str, Range]  # for the keys of any times, and of alpha, that `ranges` names
    remark: str  # on how it was read, for the end of a result's detail

    @property
    def is_simulated(self) -> bool:
        return "runs" in self.options or not (self.kind.numeric or self.definition)

    @property
    def mentioned(self) -> set[str]:
        """The keys in the expression."""
        symbols = set() if isinstance(self.statement, Printed) else self.statement.free_symbols
        return {symbol.name for symbol in symbols - {*LAW_SYMBOLS}}

    @property
    def names(self) -> dict[str, str]:
        """For each key."""
        return self.subject.names | {key: variable.name for key, variable in self.variables.items()}

    @property
    def sampled(self) -> dict[str, Parameter]:
        """The parameters and the claim's own variables, by their keys."""
        return {**self.ranges, **{key: variable.values for key, variable in self.variables.items()}}

    def states(self, *parts: Any) -> bool:
        """Whether its expression holds any of these."""
        return not isinstance(self.statement, Printed) and self.statement.has(*parts)

    @property
    def shifted(self) -> dict[str, str]:
        """A parameter shifts if `shift` sets it or the expression has its starred name. The rest stay in control."""
        named = {*self.pins, *self.mentioned}
        return {key: star for key, star in self.subject.stars.items() if star in named}

    @property
    def bounds(self) -> dict[str, Range]:
        """For every variable's key."""
        bounds = {ALPHA: Range(0, 1, False, False), **dict.fromkeys((T, Y, X1, X2), Range(0, math.inf, True, False))}
        for key, star in self.subject.stars.items():
            bounds[key] = bounds[star] = self.ranges[key].range
        return bounds | {key: variable.values.range for key, variable in self.variables.items()} | {**self.narrowed}

    def is_legal(self, point: Point) -> bool:
        """Whether both models' parameters are inside the ranges that depend on others."""
        keys, shifted = [symbol.name for symbol in self.subject.symbols.values()], self.shifted
        rows = (keys, [shifted.get(key, key) for key in keys])
        return all(sampling.is_legal(self.subject.spec, tuple(float(point[key]) for key in row)) for row in rows)

    def models(self, point: Point) -> tuple[Model, Model]:
        """In control, and shifted."""
        keys, shifted = {name: symbol.name for name, symbol in self.subject.symbols.items()}, self.shifted
        return (
            self.subject.family(**{name: float(point[key]) for name, key in keys.items()}),
            self.subject.family(**{name: float(point[shifted.get(key, key)]) for name, key in keys.items()}),
        )

    def result(self, verdict: Verdict, detail: str, **evidence: Any) -> ClaimResult:
        return ClaimResult(
            name=self.name,
            verdict=verdict,
            detail=detail + self.remark,
            expect=self.expect,
            note=self.note,
            source=self.source,
            **evidence,
        )
