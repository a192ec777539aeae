"""The verdict on a value that its author simulated, or that only a simulation can check.

It agrees if it is within four standard errors of the right value, plus half its last digit. A table of a
hundred right values then has a chance of under 1% of a false refutation.
"""

import math

import btbe
from btbe.errors import BtbeError
from btbe_derive.claims.claim import Claim, Printed
from btbe_derive.claims.judging.points import points
from btbe_derive.claims.judging.truth import Truth, setting
from btbe_derive.claims.quantities import Setting
from btbe_derive.claims.result import ClaimResult

STANDARD_ERRORS = 4
_RUNS = 40_000  # of the checker's own, for a value
_RUNS_FOR_SPREAD = 4_000  # and for the standard deviation of a run alone


def judge_simulated(claim: Claim) -> ClaimResult:
    printed = claim.statement
    if not isinstance(printed, Printed) or printed.value is None or not 0 < printed.value < 1e300:
        raise BtbeError("a simulated value must be positive and finite.")
    point = next(points(claim, None, 1))
    at = setting(claim, None, Truth(claim, None).designed(point))
    value, rounding = float(printed.value), float(printed.half_digit)
    if claim.kind.name == "mewma_h":
        return _threshold(claim, at, value, rounding)
    is_exact = claim.kind.name in ("ats", "sdts")
    right, error = _exact(at, claim.kind.name) if is_exact else _mewma_ats(at, at.options["h"])
    source = f"The {at.options['clock']} clock gives" if is_exact else "A new simulation gives"
    detail = f"{source} {right:.4g}, {_distance(value, right, error)} from {printed.text}."
    return _result(claim, at, abs(value - right) <= STANDARD_ERRORS * error + rounding, detail, right)


def _exact(at: Setting, name: str) -> tuple[float, float]:
    """The ATS or the SDTS, and the standard error of its estimate from the claim's runs."""
    clock = at.options["clock"]
    if clock == "formula":
        raise BtbeError('no simulation runs on the formula clock. Give clock = "elapsed" or "overdue".')
    runs = btbe.simulate(at.chart, at.shifted, runs=_RUNS_FOR_SPREAD, clock=clock)
    if name == "ats":
        return at.chart.ats(at.shifted, clock), runs.stderr * math.sqrt(_RUNS_FOR_SPREAD / at.options["runs"])
    squares = (runs.times - runs.value) ** 2  # the error of their mean is twice the root's, as a share of each
    error = float(squares.std() / (2 * math.sqrt(squares.mean() * at.options["runs"])))
    return at.chart.sdts(at.shifted, clock), error


def _mewma_ats(at: Setting, h: float) -> tuple[float, float]:
    """The ATS, and the standard error of its difference from a mean of the claim's runs."""
    runs = btbe.Mewma(at.model, h=h, r=at.options["r"]).ats(at.shifted, runs=_RUNS)
    return runs.value, runs.stderr * math.sqrt(1 + _RUNS / at.options.get("runs", math.inf))


def _threshold(claim: Claim, at: Setting, h: float, rounding: float) -> ClaimResult:
    """It is right if some h that rounds to it gives ATS0 within simulation error."""
    ats0 = at.options["ats0"]
    ats, error = _mewma_ats(at, h)
    nearest, nearest_error = ats, error
    if abs(ats - ats0) > STANDARD_ERRORS * error:
        nearest, nearest_error = _mewma_ats(at, h + math.copysign(rounding, ats0 - ats))
    agrees = (ats - ats0) * (nearest - ats0) < 0 or abs(nearest - ats0) <= STANDARD_ERRORS * nearest_error
    detail = f"With this h a new simulation gives an ATS of {ats:.4g}, {_distance(ats0, ats, error)} from {ats0:g}."
    if agrees:
        return _result(claim, at, True, detail, None)
    right = btbe.Mewma(at.model, ats0, r=at.options["r"]).h
    return _result(claim, at, False, f"{detail} The right h is {right:.3g}.", right)


def _distance(value: float, right: float, error: float) -> str:
    return f"{abs(value - right) / error:.1f} standard errors"


def _result(claim: Claim, at: Setting, agrees: bool, detail: str, right: float | None) -> ClaimResult:
    starred = {f"{name}_star": v for name, v in at.shifted.parameters.items() if v != at.model.parameters[name]}
    return claim.result(
        "agrees" if agrees else "refuted",
        detail,
        claimed=getattr(claim.statement, "text", None),
        right_value=right,
        counterexample=None if agrees else {**at.model.parameters, **starred},
    )
