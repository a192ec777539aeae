# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps3, a family of one time.

    import numpy as np, btbe_generated.waits.flexible.steps3 as family
    lcl, ucl = family.limit(np.log([0.99, 0.01]), **family.EXAMPLE)
    print(lcl, ucl)  # 1% of waits are shorter than lcl, and 1% are longer than ucl

They are derived from its cumulative hazard, which is in SPEC. The spec's x, the time waited, is t here. In the
formulas, X is the wait, S its survival function, h its hazard, and UCL the limit that it passes with probability p.

Times and parameters may be arrays, which are broadcast together. For a limit, pass log_p = log(a) to leave the
probability a above it, or log_p = log1p(-a) to leave a below it. A result is checked against a running error bound,
and redone in wider arithmetic if it needs it; where that takes mpmath and there is none, a ValueError is raised.
`xp` stands for whichever arithmetic is in use. The log of 0 is -1e250 there, so that a formula gives its limit at 0.
A step is named after the abbreviations in the docstrings, so that C_ty is C(t, y). The others are Z1, Z2 and so on.

The functions in NUMERIC have no closed form here. They search and integrate as btbe does, to nine digits.
"""

import functools
from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

__all__ = [
    "DESCRIPTION", "EXAMPLE", "NAME", "NUMERIC", "PARAMETERS", "REFERENCE", "SPEC", "PrecisionError", "limit",
    "log_hazard", "log_hazard_gradient", "log_sf", "log_sf_gradient",
]

BTBE_FORMAT = 4
NAME = "steps3"
DESCRIPTION = "The curve of a flexible wait, with 3 steps between its Weibull tails."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "level": ("(-inf, inf)", -1.0),
    "early": ("(0, inf)", 1.5),
    "rise1": ("(0, inf)", 0.5),
    "rise2": ("(0, inf)", 0.5),
    "rise3": ("(0, inf)", 0.5),
    "late": ("(0, inf)", 0.8),
    "knot": ("(0, inf)", 0.5),
    "span1": ("(0, inf)", 0.4),
    "span2": ("(0, inf)", 0.4),
    "span3": ("(0, inf)", 0.4),
}
EXAMPLE = {
    "level": -1.0, "early": 1.5, "rise1": 0.5, "rise2": 0.5, "rise3": 0.5, "late": 0.8, "knot": 0.5, "span1": 0.4,
    "span2": 0.4, "span3": 0.4,
}
NUMERIC: list[str] = ["limit"]
SPEC = (
    'name = "steps3"\n'
    'description = "The curve of a flexible wait, with 3 steps between its Weibull tails."\n'
    'cumulative_hazard = "exp(level + late*3*span3/10*log(1 + exp(z3 - 10/3)) - early*3*span1/10*log(1 + exp(-z1)) + '
    'rise1/(1 + exp(5/3 - z1)) + rise2/(1 + exp(5/3 - z2)) + rise3/(1 + exp(5/3 - z3)))"\n'
    "\n"
    "[where]\n"
    'u = "log(x/knot)"\n'
    'z1 = "10*(u)/(3*span1)"\n'
    'z2 = "10*(z1*span1*3/10 - span1)/(3*span2)"\n'
    'z3 = "10*(z2*span2*3/10 - span2)/(3*span3)"\n'
    "\n"
    "[parameters]\n"
    'level = { range = "(-inf, inf)", example = -1.0 }\n'
    'early = { range = "(0, inf)", example = 1.5 }\n'
    'rise1 = { range = "(0, inf)", example = 0.5 }\n'
    'rise2 = { range = "(0, inf)", example = 0.5 }\n'
    'rise3 = { range = "(0, inf)", example = 0.5 }\n'
    'late = { range = "(0, inf)", example = 0.8 }\n'
    'knot = { range = "(0, inf)", example = 0.5 }\n'
    'span1 = { range = "(0, inf)", example = 0.4 }\n'
    'span2 = { range = "(0, inf)", example = 0.4 }\n'
    'span3 = { range = "(0, inf)", example = 0.4 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import WaitNumerics

    return WaitNumerics(globals())


@_formula.logarithm
def log_sf(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, late: Real, knot: Real, span1: Real,
    span2: Real, span3: Real,
) -> Real:
    """The survival function.

    Returns the log of:
        S(t) = exp(-B^(3*late*span3/10)*(1 + (t/knot)^(-10/(3*span1)))^(-3*early*span1/10)*exp(A))
        where A = level + rise1/(1 + exp(5/3)*(t/knot)^(-10/(3*span1)))
            + rise2/(1 + exp((5 + 10*span1/span2)/3)*(t/knot)^(-10/(3*span2)))
            + rise3/(1 + exp((5 + 10*span1/span3 + 10*span2/span3)/3)*(t/knot)^(-10/(3*span3)))
        where B = 1 + exp(-(10 + 10*span1/span3 + 10*span2/span3)/3)*(t/knot)^(10/(3*span3))
    """
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_knot_over_t = log_knot - log_t
    log_Z1 = 10 * log_knot_over_t / span1 / 3
    log_Z2 = 10 * log_knot_over_t / span2 / 3 + 10 * span1 / span2 / 3 + xp.ratio(5, 3)
    log_Z3 = 10 * log_knot_over_t / span3 / 3 + 10 * span1 / span3 / 3 + 10 * span2 / span3 / 3 + xp.ratio(5, 3)
    u_t = log_t - log_knot
    log_of_B_minus_one = 10 * u_t / span3 / 3 + xp.ratio(-10, 3) - 10 * span1 / span3 / 3 - 10 * span2 / span3 / 3
    log_B = xp.logaddexp(0, log_of_B_minus_one)
    log_Z4 = (
        3 * late * span3 * log_B / 10 + level + rise1 * xp.exp(-xp.logaddexp(0, log_Z1 + xp.ratio(5, 3)))
        + rise2 * xp.exp(-xp.logaddexp(0, log_Z2)) + rise3 * xp.exp(-xp.logaddexp(0, log_Z3))
        - 3 * early * span1 * xp.logaddexp(0, log_Z1) / 10
    )
    return -xp.exp(log_Z4)


@_formula.logarithm
def log_hazard(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, late: Real, knot: Real, span1: Real,
    span2: Real, span3: Real,
) -> Real:
    """The hazard.

    Returns the log of:
        h(t) = J*B^(3*late*span3/10)*(1 + (t/knot)^(-10/(3*span1)))^(-3*early*span1/10)
            *exp(level + rise1/G + rise2/H + rise3/D)/(3*t)
        where A = exp(-(10 + 10*span1/span3 + 10*span2/span3)/3)
        where B = 1 + A*(t/knot)^(10/(3*span3))
        where C = exp((5 + 10*span1/span3 + 10*span2/span3)/3)
        where D = 1 + C*(t/knot)^(-10/(3*span3))
        where G = 1 + exp(5/3)*(t/knot)^(-10/(3*span1))
        where H = 1 + exp((5 + 10*span1/span2)/3)*(t/knot)^(-10/(3*span2))
        where J = 3*early*(t/knot)^(-10/(3*span1))/(1 + (t/knot)^(-10/(3*span1))) + 10*exp(5/3)*K
            + 3*late*A*(t/knot)^(10/(3*span3))/B
        where K = rise1*(t/knot)^(-10/(3*span1))/(span1*G^2) + rise2*exp(10*span1/(3*span2))*(t/knot)^(-10/(3*span2))
            /(span2*H^2) + rise3*exp(10*(span1 + span2)/(3*span3))*(t/knot)^(-10/(3*span3))/(span3*D^2)
    """
    log_3 = xp.log(3)
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_knot_over_t = log_knot - log_t
    log_Z1 = 10 * log_knot_over_t / span1 / 3
    log_G = xp.logaddexp(0, log_Z1 + xp.ratio(5, 3))
    Z2 = 10 * log_knot_over_t / span2 / 3
    Z3 = 10 * span1 / span2 / 3
    log_H = xp.logaddexp(0, Z2 + Z3 + xp.ratio(5, 3))
    Z4 = 10 * log_knot_over_t / span3 / 3
    log_D = xp.logaddexp(0, 10 * span1 / span3 / 3 + 10 * span2 / span3 / 3 + Z4 + xp.ratio(5, 3))
    Z5 = xp.logaddexp(0, log_Z1)
    Z6 = -10 * span1 / span3 / 3
    Z7 = -10 * span2 / span3 / 3
    u_t = log_t - log_knot
    Z8 = 10 * u_t / span3 / 3
    log_B = xp.logaddexp(0, Z6 + Z7 + Z8 + xp.ratio(-10, 3))
    log_Z9 = (
        xp.logaddexp(log_Z1 + xp.log(rise1) - 2 * log_G - xp.log(span1), Z2 + Z3 + xp.log(rise2) - 2 * log_H
        - xp.log(span2))
    )
    log_Z10 = 10 * (span1 + span2) / span3 / 3 + Z4 + xp.log(rise3) - 2 * log_D - xp.log(span3)
    log_K = xp.logaddexp(log_Z9, log_Z10)
    log_Z11 = xp.logaddexp(log_K + xp.log(10) + xp.ratio(5, 3), log_3 + log_Z1 + xp.log(early) - Z5)
    log_J = xp.logaddexp(log_Z11, Z6 + Z7 + Z8 + log_3 + xp.log(late) + xp.ratio(-10, 3) - log_B)
    return (
        3 * late * span3 * log_B / 10 + level + log_J + rise1 * xp.exp(-log_G) + rise2 * xp.exp(-log_H)
        + rise3 * xp.exp(-log_D) - 3 * early * span1 * Z5 / 10 - log_3 - log_t
    )


@_formula.numeric
def limit(
    log_p: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, late: Real, knot: Real, span1: Real,
    span2: Real, span3: Real,
) -> Real:
    """The limit that the wait passes with probability p.

    Found numerically, from:
        S(UCL) = p
    """
    return _numerics().wait_limit(log_p, level, early, rise1, rise2, rise3, late, knot, span1, span2, span3)


@_formula.gradient
def log_sf_gradient(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, late: Real, knot: Real, span1: Real,
    span2: Real, span3: Real,
) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_knot_over_t = log_knot - log_t
    log_Z1 = 10 * log_knot_over_t / span1 / 3
    log_Z2 = -xp.logaddexp(0, log_Z1 + xp.ratio(5, 3))
    Z2 = xp.exp(log_Z2)
    Z3 = 10 * log_knot_over_t / span2 / 3
    Z4 = 10 * span1 / span2 / 3
    log_Z5 = -xp.logaddexp(0, Z3 + Z4 + xp.ratio(5, 3))
    Z5 = xp.exp(log_Z5)
    Z6 = 10 * log_knot_over_t / span3 / 3
    Z7 = 10 * span1 / span3 / 3
    Z8 = 10 * span2 / span3 / 3
    log_Z9 = -xp.logaddexp(0, Z6 + Z7 + Z8 + xp.ratio(5, 3))
    Z9 = xp.exp(log_Z9)
    Z10 = xp.logaddexp(0, log_Z1)
    minus_Z7 = -10 * span1 / span3 / 3
    minus_Z8 = -10 * span2 / span3 / 3
    u_t = log_t - log_knot
    Z11 = 10 * u_t / span3 / 3
    log_B = xp.logaddexp(0, Z11 + minus_Z7 + minus_Z8 + xp.ratio(-10, 3))
    log_Z12 = (
        3 * late * span3 * log_B / 10 + level + rise1 * Z2 + rise2 * Z5 + rise3 * Z9 - 3 * early * span1 * Z10 / 10
    )
    Z12 = xp.exp(log_Z12)
    Z13 = (
        3 * early * span1 * xp.exp(log_Z1 - Z10) * Z12 / 10
        + rise1 * Z2 * xp.exp(log_Z1 + log_Z2 + xp.ratio(5, 3)) * Z12
    )
    Z14 = xp.exp(Z11 + minus_Z7 + minus_Z8 + xp.ratio(-10, 3) - log_B)
    Z15 = xp.exp(Z3 + Z4 + log_Z5 + xp.ratio(5, 3))
    Z16 = 10 * rise2 * Z5 * Z15 * Z12 / span2 / 3
    Z17 = xp.exp(Z6 + Z7 + Z8 + log_Z9 + xp.ratio(5, 3))
    Z18 = 10 * rise3 * Z9 * Z17 * Z12 / span3 / 3
    Z19 = 10 * log_knot / 3 - 10 * log_t / 3
    Z20 = -(10 * rise2 * span1 * Z5 * Z15 * Z12 / 3 + Z19 * rise2 * Z5 * Z15 * Z12) / span2**2
    Z21 = -3 * (10 * log_t / 3 - 10 * log_knot / 3) * late * span3 * Z14 * Z12 / 10
    Z22 = (
        10 * rise3 * span1 * Z9 * Z17 * Z12 / 3 + 10 * rise3 * span2 * Z9 * Z17 * Z12 / 3 + Z19 * rise3 * Z9 * Z17 * Z12
        + Z21 + late * span1 * span3 * Z14 * Z12 + late * span2 * span3 * Z14 * Z12
    )
    return (
        -Z12,
        -Z12,
        3 * span1 * Z12 * Z10 / 10,
        -Z2 * Z12,
        -Z5 * Z12,
        -Z9 * Z12,
        -3 * span3 * Z12 * log_B / 10,
        (10 * Z13 / span1 / 3 + Z16 + Z18 + late * Z14 * Z12) / knot,
        3 * early * Z12 * Z10 / 10 + Z16 + Z18 + late * Z14 * Z12 - Z19 * Z13 / span1**2,
        Z18 + Z20 + late * Z14 * Z12,
        -3 * late * Z12 * log_B / 10 - Z22 / span3**2,
    )


@_formula.gradient
def log_hazard_gradient(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, late: Real, knot: Real, span1: Real,
    span2: Real, span3: Real,
) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_3 = xp.log(3)
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_knot_over_t = log_knot - log_t
    log_Z1 = 10 * log_knot_over_t / span1 / 3
    log_G = xp.logaddexp(0, log_Z1 + xp.ratio(5, 3))
    exp_minus_log_G = xp.exp(-log_G)
    Z2 = rise1 * exp_minus_log_G
    Z3 = 10 * log_knot_over_t / span2 / 3
    Z4 = 10 * span1 / span2 / 3
    log_H = xp.logaddexp(0, Z3 + Z4 + xp.ratio(5, 3))
    exp_minus_log_H = xp.exp(-log_H)
    Z5 = rise2 * exp_minus_log_H
    Z6 = 10 * log_knot_over_t / span3 / 3
    Z7 = 10 * span1 / span3 / 3
    Z8 = 10 * span2 / span3 / 3
    log_D = xp.logaddexp(0, Z6 + Z7 + Z8 + xp.ratio(5, 3))
    exp_minus_log_D = xp.exp(-log_D)
    Z9 = rise3 * exp_minus_log_D
    Z10 = xp.logaddexp(0, log_Z1)
    minus_Z7 = -10 * span1 / span3 / 3
    minus_Z8 = -10 * span2 / span3 / 3
    u_t = log_t - log_knot
    Z11 = 10 * u_t / span3 / 3
    log_B = xp.logaddexp(0, Z11 + minus_Z7 + minus_Z8 + xp.ratio(-10, 3))
    log_10 = xp.log(10)
    minus_log_span1 = -xp.log(span1)
    log_rise1 = xp.log(rise1)
    minus_log_span2 = -xp.log(span2)
    log_rise2 = xp.log(rise2)
    log_Z12 = (
        xp.logaddexp(log_Z1 + log_rise1 + minus_log_span1 - 2 * log_G, Z3 + Z4 + log_rise2 + minus_log_span2
        - 2 * log_H)
    )
    minus_log_span3 = -xp.log(span3)
    Z13 = 10 * (span1 + span2) / span3 / 3
    log_rise3 = xp.log(rise3)
    log_K = xp.logaddexp(log_Z12, Z6 + Z13 + log_rise3 + minus_log_span3 - 2 * log_D)
    log_early = xp.log(early)
    log_Z14 = xp.logaddexp(log_10 + log_K + xp.ratio(5, 3), log_3 + log_Z1 + log_early - Z10)
    log_late = xp.log(late)
    log_J = xp.logaddexp(log_Z14, Z11 + log_3 + log_late + minus_Z7 + minus_Z8 + xp.ratio(-10, 3) - log_B)
    Z14_over_J = xp.exp(log_Z14 - log_J)
    Z15 = xp.exp(log_3 + log_Z1 + log_early - Z10 - log_Z14)
    Z12_over_K = xp.exp(log_Z12 - log_K)
    Z16 = xp.exp(log_10 + log_K + xp.ratio(5, 3) - log_Z14)
    Z17 = xp.exp(log_Z1 + log_rise1 + minus_log_span1 - 2 * log_G - log_Z12)
    Z18 = xp.exp(Z3 + Z4 + log_rise2 + minus_log_span2 - 2 * log_H - log_Z12)
    Z19 = xp.exp(Z6 + Z13 + log_rise3 + minus_log_span3 - 2 * log_D - log_K)
    log_Z20 = Z11 + log_3 + log_late + minus_Z7 + minus_Z8 + xp.ratio(-10, 3) - log_B - log_J
    Z20 = xp.exp(log_Z20)
    Z21 = (3 * late * span3 / 10 - Z20) * xp.exp(Z11 + minus_Z7 + minus_Z8 + xp.ratio(-10, 3) - log_B)
    Z21_plus_Z20 = Z20 + Z21
    Z22 = -10 * Z21_plus_Z20 / span3 / 3
    Z23 = -(2 * Z14_over_J * Z12_over_K * Z16 * Z17 + Z2) * xp.exp(log_Z1 + xp.ratio(5, 3) - log_G)
    Z24 = (
        Z14_over_J * Z12_over_K * Z16 * Z17 + Z14_over_J * Z15 + Z23
        - (3 * early * span1 / 10 + Z14_over_J * Z15) * xp.exp(log_Z1 - Z10)
    )
    Z25 = -(2 * Z14_over_J * Z12_over_K * Z16 * Z18 + Z5) * xp.exp(Z3 + Z4 + xp.ratio(5, 3) - log_H)
    Z26 = Z14_over_J * Z12_over_K * Z16 * Z18 + Z25
    Z27 = 10 * Z26 / span2 / 3
    Z28 = 2 * Z14_over_J * Z16 * Z19 + Z9
    Z29 = xp.exp(Z6 + Z7 + Z8 + xp.ratio(5, 3) - log_D)
    Z30 = Z14_over_J * Z16 * Z19 - Z28 * Z29
    Z31 = 10 * log_knot / 3 - 10 * log_t / 3
    Z32 = -10 * Z28 * Z29 / span3 / 3
    Z33 = 10 * Z14_over_J * Z16 * Z19 / span3 / 3
    Z34 = (
        (10 * log_t / 3 - 10 * log_knot / 3) * Z21_plus_Z20 + (10 * span1 / 3 + 10 * span2 / 3) * Z14_over_J * Z16 * Z19
        + Z31 * Z30 - 10 * Z21_plus_Z20 * span1 / 3 - 10 * Z21_plus_Z20 * span2 / 3 - 10 * Z28 * span1 * Z29 / 3
        - 10 * Z28 * span2 * Z29 / 3
    )
    return (
        3 * late * span3 * log_B / 10 + Z2 + Z5 + Z9 + level + log_J - 3 * early * span1 * Z10 / 10 - log_3 - log_t,
        1,
        Z14_over_J * Z15 / early - 3 * span1 * Z10 / 10,
        Z14_over_J * Z12_over_K * Z16 * Z17 / rise1 + exp_minus_log_G,
        Z14_over_J * Z12_over_K * Z16 * Z18 / rise2 + exp_minus_log_H,
        Z14_over_J * Z16 * Z19 / rise3 + exp_minus_log_D,
        3 * span3 * log_B / 10 + Z20 / late,
        (10 * Z24 / span1 / 3 + 10 * Z30 / span3 / 3 + Z22 + Z27) / knot,
        Z22 + Z27 + Z32 + Z33 - 3 * early * Z10 / 10 - Z14_over_J * Z12_over_K * Z16 * Z17 / span1
        - Z31 * Z24 / span1**2,
        Z22 + Z32 + Z33 - (10 * Z26 * span1 / 3 + Z31 * Z26) / span2**2 - Z14_over_J * Z12_over_K * Z16 * Z18 / span2,
        3 * late * log_B / 10 - Z14_over_J * Z16 * Z19 / span3 - Z34 / span3**2,
    )
