"""The verdict on an expression or an exact value, in words, from the evidence in each of its cases."""

import dataclasses
import math

from btbe.errors import BtbeError
from btbe_derive.claims.claim import Claim, Printed
from btbe_derive.claims.definitions import TAILS
from btbe_derive.claims.judging.evidence import Evidence
from btbe_derive.claims.judging.trial import Trial
from btbe_derive.claims.judging.variables import free_keys, in_words, named
from btbe_derive.claims.result import ClaimResult
from btbe_derive.claims.symbolic.closed_forms import as_text, closed_form, with_laws
from btbe_derive.claims.symbolic.evaluate import Number, mp


def judge(claim: Claim) -> ClaimResult:
    """A claim that names no case must hold in each one that can occur."""
    cases = []
    for first in claim.kind.every if claim.first is None else [claim.first]:
        case = Evidence(with_laws(claim, first), first)
        case.gather()
        if case.miss:
            return _refuted(case, case.miss)
        if case.can_occur:
            cases.append(case)
    if not cases:
        which = "a vector with two events" if claim.first is None else f"the case first = {claim.first}"
        raise BtbeError(f"{which} cannot occur in this model, so it has no {claim.kind.name}.")
    for case in cases:
        case.check_enough()
    result = _upheld(claim, cases)
    return dataclasses.replace(result, detail=result.detail + _unshifted(claim))


def _upheld(claim: Claim, cases: list[Evidence]) -> ClaimResult:
    if all(case.proved for case in cases):
        return claim.result("proved", "The difference from the derived expression simplifies to zero.")
    trial = cases[0].agreed[0]
    extent = _extent(claim, [trial for case in cases for trial in case.agreed])
    if not free_keys(claim, cases[0].first):
        claimed, right = _shown(claim, trial)
        detail = f"It is right to {extent}: the value is {right}."
        return claim.result("agrees", detail, claimed=claimed, right_value=float(trial.right))
    detail = f"It is right to {extent} at {sum(len(case.agreed) for case in cases)} points across the ranges."
    if unknown := sum(case.unknown for case in cases):
        detail += f" It cannot be evaluated at {unknown} more{max(case.fault for case in cases)}."
    if unsettled := sum(case.unsettled for case in cases):
        detail += f" At {unsettled} more the right value could not be had."
    return claim.result("agrees", detail)


def _extent(claim: Claim, trials: list[Trial]) -> str:
    """Terms that cancel leave fewer digits at some points than at others. This is the median."""
    if claim.definition and claim.definition.formula in TAILS:
        return f"{math.floor(-math.log10(max(trial.error for trial in trials)))} decimal places"
    shares = sorted(trial.error / abs(trial.right) for trial in trials if 0 < trial.error < abs(trial.right))
    if not shares:
        cancels = any(0 < trial.error < mp.inf for trial in trials)
        return "nine digits of the terms that cancel in it" if cancels else "every digit"
    digits, statement = math.floor(1e-6 - math.log10(shares[len(shares) // 2])), claim.statement
    if isinstance(statement, Printed) and statement.half_digit >= 10**-digits * abs(statement.value or 0):
        return "its printed digits"
    return f"{digits} digits"


def _refuted(case: Evidence, trial: Trial) -> ClaimResult:
    claim, first = case.claim, case.first
    claimed, right = _shown(claim, trial)
    place = in_words(claim, first, trial.point)
    exists = not mp.isnan(trial.right)
    truth = f"the right value is {right}" if exists else "there is no right value, since a moment is infinite"
    detail = f"{f'At {place}, it' if place else 'It'} gives {claimed} and {truth}."
    if not mp.isfinite(trial.right) and free_keys(claim, first):
        detail += " If it is meant only where that is finite, narrow it with `ranges`."
    if claim.kind.name == "sdts":
        detail += f" That is on the {claim.options['clock']} clock."
    form = None if isinstance(claim.statement, Printed) else closed_form(claim, first)
    return claim.result(
        "refuted",
        detail,
        claimed=claimed,
        right_value=float(trial.right) if exists else None,
        right_expression=form and as_text(form, claim, first),
        counterexample=named(claim, first, trial.point),
    )


def _unshifted(claim: Claim) -> str:
    """Which parameters an expression for the ATS was taken to leave in control."""
    names = [claim.subject.names[key] for key in claim.ranges if key not in claim.shifted]
    if isinstance(claim.statement, Printed) or "shift" not in claim.kind.keys or not names:
        return ""
    return f" Not shifted: {', '.join(names)}."


def _shown(claim: Claim, trial: Trial) -> tuple[str, str]:
    """Both values, to six digits or to as many as tell them apart."""
    gap = abs(trial.claimed - trial.right)
    apart = 0 < gap < abs(trial.right) and gap > 1e-13 * abs(trial.right)
    digits = max(6, 2 + int(mp.log10(abs(trial.right) / gap))) if apart else 6
    claimed = claim.statement.text if isinstance(claim.statement, Printed) else _text(trial.claimed, digits)
    return claimed, _text(trial.right, digits)


def _text(value: Number, digits: int) -> str:
    if mp.isnan(value) or mp.isinf(value):
        return "no real number" if mp.isnan(value) else "infinite" if value > 0 else "minus infinity"
    return f"{float(value):.{digits}g}" if not value or 1e-300 < abs(value) < 1e300 else str(mp.nstr(value, digits))
