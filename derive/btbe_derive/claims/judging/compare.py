"""The verdict on an expression or an exact value: search for a counterexample, and for a proof."""

import dataclasses
import itertools
import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import sympy as sp

from btbe.errors import BtbeError
from btbe_derive.claims.claim import Claim, First, Point, Printed
from btbe_derive.claims.judging.points import free_keys, points, used_keys
from btbe_derive.claims.judging.truth import Truth
from btbe_derive.claims.result import ClaimResult
from btbe_derive.claims.symbolic.closed_forms import as_text, closed_form
from btbe_derive.claims.symbolic.evaluate import Evaluator, Number, mp
from btbe_derive.claims.symbolic.proof import proves

_BEFORE_PROOF = 32  # points, so that a wrong claim costs no algebra and a proof never stands alone
_CLOSED_SPREAD, _NUMERIC_SPREAD = 1e8, 1e3
_FEWEST = 20  # points that make an agreement


class _Trial(NamedTuple):
    point: Point
    claimed: Number
    right: Number


class _Case:
    """The evidence on a claim in one of its cases."""

    def __init__(self, claim: Claim, first: First) -> None:
        self.claim, self.first, self.truth = claim, first, Truth(claim, first)
        self._evaluator = Evaluator(claim.bounds)
        self.agreed: list[_Trial] = []
        self.miss: _Trial | None = None
        self._put_off: list[Point] = []
        self.unknown = 0  # points at which the claim's own expression could not be evaluated
        self.obstacle = ""  # the last reason for having no right value
        self.proved = False

    def examine(self) -> None:
        claim, first = self.claim, self.first
        remaining = points(claim, first, _CLOSED_SPREAD if self.truth.form else _NUMERIC_SPREAD)
        formula = None if isinstance(claim.statement, Printed) else claim.statement
        # A proof reaches the ends of the ranges by continuity, which a Piecewise may break.
        jumps = formula is not None and formula.has(sp.Piecewise)
        self._search(itertools.islice(remaining, None if jumps else _BEFORE_PROOF))
        provable = formula is not None and self.agreed and not self.miss
        self.proved = bool(provable and self.truth.form and proves(claim, self.truth.form, first))
        if not (self.proved or self.miss):
            self._search(remaining)
        if not (self.proved or self.miss) and len(self.agreed) < _FEWEST:
            self._search(self._put_off[: 2 * _FEWEST], even_hard=True)

    def _search(self, candidates: Iterable[Point], even_hard: bool = False) -> None:
        for candidate in candidates:
            try:
                if not even_hard and self.truth.is_hard(candidate):
                    self._put_off.append(candidate)
                    continue
                if not self.truth.applies(candidate):
                    continue
                point = self.truth.designed(candidate)
                right = self.truth.value(point)
            except BtbeError as error:
                self.obstacle = str(error)
                continue
            trial = _Trial(point, self._claimed(point), right)
            if trial.claimed is None:
                self.unknown += 1
            elif self._is_beyond_doubles(trial):
                self.obstacle = "its value is beyond the range of doubles."
            elif self._agrees(trial):
                self.agreed.append(trial)
            else:
                self.miss = trial
                return

    def _claimed(self, point: Point) -> Number | None:
        statement = self.claim.statement
        if not isinstance(statement, Printed):
            return self._evaluator.value(statement, point)
        return mp.inf if statement.value is None else _real(statement.value)

    def _is_beyond_doubles(self, trial: _Trial) -> bool:
        """Out there, a 0 or an inf may stand for a number that is only tiny or huge."""
        low, high = sorted([abs(trial.claimed), abs(trial.right)])
        tiny = 0 < high < 1e-290 and low >= 0 and (low == 0 or self.truth.form is None)
        return bool(tiny or 1e100 < low < high == mp.inf)

    def _agrees(self, trial: _Trial) -> bool:
        if trial.right == mp.inf:
            return bool(trial.claimed == mp.inf)
        statement = self.claim.statement
        rounding = _real(statement.half_digit) if isinstance(statement, Printed) else 0
        return bool(abs(trial.claimed - trial.right) <= rounding + self.truth.accuracy * abs(trial.right))

    @property
    def can_occur(self) -> bool:
        return bool(self.agreed or self.unknown or self.obstacle)

    def check_evidence(self) -> None:
        """A point at which either side has no known value is no evidence."""
        agreed, fewest = len(self.agreed), _FEWEST if free_keys(self.claim, self.first) else 1
        if self.unknown > agreed / 2 and not self.proved:
            raise BtbeError(
                f"its expression cannot be evaluated at {self.unknown} of {self.unknown + agreed} points. "
                "Write it in a simpler form, or narrow it with `ranges`."
            )
        if agreed < fewest and not self.proved:
            raise BtbeError(self.obstacle or "its case occurs at too few points.")


def judge(claim: Claim) -> ClaimResult:
    """A claim that names no case must hold in each one that can occur."""
    cases = []
    for first in claim.kind.every if claim.first is None else [claim.first]:
        case = _Case(claim, first)
        case.examine()
        if case.miss:
            return _refuted(case, case.miss)
        cases += [case] * case.can_occur
    if not cases:
        which = "a vector with two events" if claim.first is None else f"the case first = {claim.first}"
        raise BtbeError(f"{which} cannot occur in this model, so it has no {claim.kind.name}.")
    for case in cases:
        case.check_evidence()
    result = _upheld(claim, cases)
    return dataclasses.replace(result, detail=result.detail + _unshifted(claim))


def _upheld(claim: Claim, cases: list[_Case]) -> ClaimResult:
    if all(case.proved for case in cases):
        return claim.result("proved", "The difference from the derived expression simplifies to zero.")
    count, unknown = sum(len(case.agreed) for case in cases), sum(case.unknown for case in cases)
    digits = math.floor(-math.log10(max(case.truth.accuracy for case in cases)))
    statement, trial = claim.statement, cases[0].agreed[0]
    printed = isinstance(statement, Printed) and statement.half_digit >= 10**-digits * abs(statement.value or 0)
    extent = "its printed digits" if printed else f"{digits} digits"
    if free_keys(claim, cases[0].first):
        doubt = f" It cannot be evaluated at {unknown} more." if unknown else ""
        return claim.result("agrees", f"It is right to {extent} at {count} points across the ranges.{doubt}")
    claimed, right = _shown(claim, trial)
    detail = f"It is right to {extent}: the value is {right}."
    return claim.result("agrees", detail, claimed=claimed, right_value=float(trial.right))


def _refuted(case: _Case, trial: _Trial) -> ClaimResult:
    claim, first = case.claim, case.first
    where: dict[str, object] = {} if first is None else {"first": first}
    where |= {claim.subject.names.get(key, key): float(trial.point[key]) for key in used_keys(claim, first)}
    claimed, right = _shown(claim, trial)
    place = ", ".join(f"{name} = {_brief(value)}" for name, value in where.items())
    detail = f"{f'At {place}, it' if place else 'It'} gives {claimed} and the right value is {right}."
    if trial.right == mp.inf and free_keys(claim, first):
        detail += " If it is meant only where that is finite, narrow it with `ranges`."
    form = None if isinstance(claim.statement, Printed) else closed_form(claim, first)
    return claim.result(
        "refuted",
        detail,
        claimed=claimed,
        right_value=float(trial.right),
        right_expression=form and as_text(form, claim, first),
        counterexample=where,
    )


def _unshifted(claim: Claim) -> str:
    """Which parameters an expression for the ATS was taken to leave in control."""
    names = [claim.subject.names[key] for key in claim.ranges if key not in claim.shifted]
    if isinstance(claim.statement, Printed) or "shift" not in claim.kind.keys or not names:
        return ""
    return f" Not shifted: {', '.join(names)}."


def _shown(claim: Claim, trial: _Trial) -> tuple[str, str]:
    """Both values, to six digits or to as many as tell them apart."""
    gap = abs(trial.claimed - trial.right)
    apart = 0 < gap < abs(trial.right) and gap > 1e-13 * abs(trial.right)
    digits = max(6, 2 + int(mp.log10(abs(trial.right) / gap))) if apart else 6
    claimed = claim.statement.text if isinstance(claim.statement, Printed) else _text(trial.claimed, digits)
    return claimed, _text(trial.right, digits)


def _text(value: Number, digits: int) -> str:
    if mp.isnan(value) or mp.isinf(value):
        return "no real number" if mp.isnan(value) else "infinite"
    return f"{float(value):.{digits}g}" if not value or 1e-300 < abs(value) < 1e300 else str(mp.nstr(value, digits))


def _brief(value: object) -> str:
    """A value that was typed keeps its digits, and one that was computed gets six."""
    if not isinstance(value, float):
        return str(value)
    return f"{value:.12g}" if float(f"{value:.12g}") == value else f"{value:.6g}"


def _real(number: Fraction) -> Number:
    return mp.mpf(number.numerator) / number.denominator
