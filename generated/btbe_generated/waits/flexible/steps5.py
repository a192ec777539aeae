# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps5, a family of one time.

    import numpy as np, btbe_generated.waits.flexible.steps5 as family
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
NAME = "steps5"
DESCRIPTION = "The curve of a flexible wait, with 5 steps between its Weibull tails."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "level": ("(-inf, inf)", -1.0),
    "early": ("(0, inf)", 1.5),
    "rise1": ("(0, inf)", 0.5),
    "rise2": ("(0, inf)", 0.5),
    "rise3": ("(0, inf)", 0.5),
    "rise4": ("(0, inf)", 0.5),
    "rise5": ("(0, inf)", 0.5),
    "late": ("(0, inf)", 0.8),
    "knot": ("(0, inf)", 0.5),
    "span1": ("(0, inf)", 0.4),
    "span2": ("(0, inf)", 0.4),
    "span3": ("(0, inf)", 0.4),
    "span4": ("(0, inf)", 0.4),
    "span5": ("(0, inf)", 0.4),
}
EXAMPLE = {
    "level": -1.0, "early": 1.5, "rise1": 0.5, "rise2": 0.5, "rise3": 0.5, "rise4": 0.5, "rise5": 0.5, "late": 0.8,
    "knot": 0.5, "span1": 0.4, "span2": 0.4, "span3": 0.4, "span4": 0.4, "span5": 0.4,
}
NUMERIC: list[str] = ["limit"]
SPEC = (
    'name = "steps5"\n'
    'description = "The curve of a flexible wait, with 5 steps between its Weibull tails."\n'
    'cumulative_hazard = "exp(level + late*3*span5/10*log(1 + exp(z5 - 10/3)) - early*3*span1/10*log(1 + exp(-z1)) + '
    "rise1/(1 + exp(5/3 - z1)) + rise2/(1 + exp(5/3 - z2)) + rise3/(1 + exp(5/3 - z3)) + rise4/(1 + exp(5/3 - z4)) + "
    'rise5/(1 + exp(5/3 - z5)))"\n'
    "\n"
    "[where]\n"
    'u = "log(x/knot)"\n'
    'z1 = "10*(u)/(3*span1)"\n'
    'z2 = "10*(z1*span1*3/10 - span1)/(3*span2)"\n'
    'z3 = "10*(z2*span2*3/10 - span2)/(3*span3)"\n'
    'z4 = "10*(z3*span3*3/10 - span3)/(3*span4)"\n'
    'z5 = "10*(z4*span4*3/10 - span4)/(3*span5)"\n'
    "\n"
    "[parameters]\n"
    'level = { range = "(-inf, inf)", example = -1.0 }\n'
    'early = { range = "(0, inf)", example = 1.5 }\n'
    'rise1 = { range = "(0, inf)", example = 0.5 }\n'
    'rise2 = { range = "(0, inf)", example = 0.5 }\n'
    'rise3 = { range = "(0, inf)", example = 0.5 }\n'
    'rise4 = { range = "(0, inf)", example = 0.5 }\n'
    'rise5 = { range = "(0, inf)", example = 0.5 }\n'
    'late = { range = "(0, inf)", example = 0.8 }\n'
    'knot = { range = "(0, inf)", example = 0.5 }\n'
    'span1 = { range = "(0, inf)", example = 0.4 }\n'
    'span2 = { range = "(0, inf)", example = 0.4 }\n'
    'span3 = { range = "(0, inf)", example = 0.4 }\n'
    'span4 = { range = "(0, inf)", example = 0.4 }\n'
    'span5 = { range = "(0, inf)", example = 0.4 }\n'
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
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, late: Real,
    knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real,
) -> Real:
    """The survival function.

    Returns the log of:
        S(t) = exp(-B^(3*late*span5/10)*(1 + (t/knot)^(-10/(3*span1)))^(-3*early*span1/10)*exp(A))
        where A = level + rise1/(1 + exp(5/3)*(t/knot)^(-10/(3*span1)))
            + rise2/(1 + exp((5 + 10*span1/span2)/3)*(t/knot)^(-10/(3*span2)))
            + rise3/(1 + exp((5 + 10*span1/span3 + 10*span2/span3)/3)*(t/knot)^(-10/(3*span3)))
            + rise4/(1 + exp((5 + 10*span1/span4 + 10*span2/span4 + 10*span3/span4)/3)*(t/knot)^(-10/(3*span4)))
            + rise5/C
        where B = 1 + exp(-D)*(t/knot)^(10/(3*span5))
        where C = 1 + exp(G)*(t/knot)^(-10/(3*span5))
        where D = (10 + 10*span1/span5 + 10*span2/span5 + 10*span3/span5 + 10*span4/span5)/3
        where G = (5 + 10*span1/span5 + 10*span2/span5 + 10*span3/span5 + 10*span4/span5)/3
    """
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_knot_over_t = log_knot - log_t
    log_Z1 = 10 * log_knot_over_t / span1 / 3
    log_Z2 = 10 * log_knot_over_t / span2 / 3 + 10 * span1 / span2 / 3 + xp.ratio(5, 3)
    log_Z3 = 10 * log_knot_over_t / span3 / 3 + 10 * span1 / span3 / 3 + 10 * span2 / span3 / 3 + xp.ratio(5, 3)
    log_Z4 = (
        10 * log_knot_over_t / span4 / 3 + 10 * span1 / span4 / 3 + 10 * span2 / span4 / 3 + 10 * span3 / span4 / 3
        + xp.ratio(5, 3)
    )
    log_Z5 = (
        10 * log_knot_over_t / span5 / 3 + 10 * span1 / span5 / 3 + 10 * span2 / span5 / 3 + 10 * span3 / span5 / 3
        + 10 * span4 / span5 / 3 + xp.ratio(5, 3)
    )
    log_C = xp.logaddexp(0, log_Z5)
    u_t = log_t - log_knot
    log_Z6 = (
        10 * u_t / span5 / 3 + xp.ratio(-10, 3) - 10 * span1 / span5 / 3 - 10 * span2 / span5 / 3
        - 10 * span3 / span5 / 3 - 10 * span4 / span5 / 3
    )
    log_B = xp.logaddexp(0, log_Z6)
    log_Z7 = (
        3 * late * span5 * log_B / 10 + level + rise1 * xp.exp(-xp.logaddexp(0, log_Z1 + xp.ratio(5, 3)))
        + rise2 * xp.exp(-xp.logaddexp(0, log_Z2)) + rise3 * xp.exp(-xp.logaddexp(0, log_Z3))
        + rise4 * xp.exp(-xp.logaddexp(0, log_Z4)) + rise5 * xp.exp(-log_C)
        - 3 * early * span1 * xp.logaddexp(0, log_Z1) / 10
    )
    return -xp.exp(log_Z7)


@_formula.logarithm
def log_hazard(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, late: Real,
    knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real,
) -> Real:
    """The hazard.

    Returns the log of:
        h(t) = R*K^(3*late*span5/10)*(1 + (t/knot)^(-10/(3*span1)))^(-3*early*span1/10)
            *exp(level + rise1/C + rise2/H + rise3/B + rise4/G + rise5/N)/(3*t)
        where A = exp((5 + 10*span1/span3 + 10*span2/span3)/3)
        where B = 1 + A*(t/knot)^(-10/(3*span3))
        where C = 1 + exp(5/3)*(t/knot)^(-10/(3*span1))
        where D = (5 + 10*span1/span4 + 10*span2/span4 + 10*span3/span4)/3
        where G = 1 + exp(D)*(t/knot)^(-10/(3*span4))
        where H = 1 + exp((5 + 10*span1/span2)/3)*(t/knot)^(-10/(3*span2))
        where J = (10 + 10*span1/span5 + 10*span2/span5 + 10*span3/span5 + 10*span4/span5)/3
        where K = 1 + exp(-J)*(t/knot)^(10/(3*span5))
        where M = (5 + 10*span1/span5 + 10*span2/span5 + 10*span3/span5 + 10*span4/span5)/3
        where N = 1 + exp(M)*(t/knot)^(-10/(3*span5))
        where R = 3*early*(t/knot)^(-10/(3*span1))/(1 + (t/knot)^(-10/(3*span1))) + 10*exp(5/3)*V
            + 3*late*exp(-J)*(t/knot)^(10/(3*span5))/K
        where V = rise1*(t/knot)^(-10/(3*span1))/(span1*C^2) + rise2*exp(10*span1/(3*span2))*(t/knot)^(-10/(3*span2))
            /(span2*H^2) + rise3*exp(10*(span1 + span2)/(3*span3))*(t/knot)^(-10/(3*span3))/(span3*B^2)
            + rise4*exp(10*(span1 + span2 + span3)/(3*span4))*(t/knot)^(-10/(3*span4))/(span4*G^2)
            + rise5*exp(10*(span1 + span2 + span3 + span4)/(3*span5))*(t/knot)^(-10/(3*span5))/(span5*N^2)
    """
    log_3 = xp.log(3)
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_knot_over_t = log_knot - log_t
    log_Z1 = 10 * log_knot_over_t / span1 / 3
    log_C = xp.logaddexp(0, log_Z1 + xp.ratio(5, 3))
    Z2 = 10 * log_knot_over_t / span2 / 3
    Z3 = 10 * span1 / span2 / 3
    log_H = xp.logaddexp(0, Z2 + Z3 + xp.ratio(5, 3))
    Z4 = 10 * log_knot_over_t / span3 / 3
    log_B = xp.logaddexp(0, 10 * span1 / span3 / 3 + 10 * span2 / span3 / 3 + Z4 + xp.ratio(5, 3))
    Z5 = 10 * log_knot_over_t / span4 / 3
    log_Z6 = 10 * span1 / span4 / 3 + 10 * span2 / span4 / 3 + 10 * span3 / span4 / 3 + Z5 + xp.ratio(5, 3)
    log_G = xp.logaddexp(0, log_Z6)
    Z7 = 10 * log_knot_over_t / span5 / 3
    log_Z8 = (
        10 * span1 / span5 / 3 + 10 * span2 / span5 / 3 + 10 * span3 / span5 / 3 + 10 * span4 / span5 / 3 + Z7
        + xp.ratio(5, 3)
    )
    log_N = xp.logaddexp(0, log_Z8)
    Z9 = xp.logaddexp(0, log_Z1)
    Z10 = -10 * span1 / span5 / 3
    Z11 = -10 * span2 / span5 / 3
    Z12 = -10 * span3 / span5 / 3
    Z13 = -10 * span4 / span5 / 3
    u_t = log_t - log_knot
    Z14 = 10 * u_t / span5 / 3
    log_K = xp.logaddexp(0, Z10 + Z11 + Z12 + Z13 + Z14 + xp.ratio(-10, 3))
    log_Z15 = (
        xp.logaddexp(log_Z1 + xp.log(rise1) - 2 * log_C - xp.log(span1), Z2 + Z3 + xp.log(rise2) - 2 * log_H
        - xp.log(span2))
    )
    log_Z16 = 10 * (span1 + span2) / span3 / 3 + Z4 + xp.log(rise3) - 2 * log_B - xp.log(span3)
    log_Z17 = 10 * (span1 + span2 + span3) / span4 / 3 + Z5 + xp.log(rise4) - 2 * log_G - xp.log(span4)
    log_Z18 = 10 * (span1 + span2 + span3 + span4) / span5 / 3 + Z7 + xp.log(rise5) - 2 * log_N - xp.log(span5)
    log_V = xp.logaddexp(xp.logaddexp(xp.logaddexp(log_Z15, log_Z16), log_Z17), log_Z18)
    log_Z19 = xp.logaddexp(log_V + xp.log(10) + xp.ratio(5, 3), log_3 + log_Z1 + xp.log(early) - Z9)
    log_Z20 = Z10 + Z11 + Z12 + Z13 + Z14 + log_3 + xp.log(late) + xp.ratio(-10, 3) - log_K
    log_R = xp.logaddexp(log_Z19, log_Z20)
    return (
        3 * late * span5 * log_K / 10 + level + log_R + rise1 * xp.exp(-log_C) + rise2 * xp.exp(-log_H)
        + rise3 * xp.exp(-log_B) + rise4 * xp.exp(-log_G) + rise5 * xp.exp(-log_N) - 3 * early * span1 * Z9 / 10 - log_3
        - log_t
    )


@_formula.numeric
def limit(
    log_p: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, late: Real,
    knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real,
) -> Real:
    """The limit that the wait passes with probability p.

    Found numerically, from:
        S(UCL) = p
    """
    return (
        _numerics().wait_limit(log_p, level, early, rise1, rise2, rise3, rise4, rise5, late, knot, span1, span2, span3,
        span4, span5)
    )


@_formula.gradient
def log_sf_gradient(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, late: Real,
    knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real,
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
    Z10 = 10 * log_knot_over_t / span4 / 3
    Z11 = 10 * span1 / span4 / 3
    Z12 = 10 * span2 / span4 / 3
    Z13 = 10 * span3 / span4 / 3
    log_Z14 = -xp.logaddexp(0, Z10 + Z11 + Z12 + Z13 + xp.ratio(5, 3))
    Z14 = xp.exp(log_Z14)
    Z15 = 10 * log_knot_over_t / span5 / 3
    Z16 = 10 * span1 / span5 / 3
    Z17 = 10 * span2 / span5 / 3
    Z18 = 10 * span3 / span5 / 3
    Z19 = 10 * span4 / span5 / 3
    log_C = xp.logaddexp(0, Z15 + Z16 + Z17 + Z18 + Z19 + xp.ratio(5, 3))
    exp_minus_log_C = xp.exp(-log_C)
    Z20 = xp.logaddexp(0, log_Z1)
    minus_Z16 = -10 * span1 / span5 / 3
    minus_Z17 = -10 * span2 / span5 / 3
    minus_Z18 = -10 * span3 / span5 / 3
    minus_Z19 = -10 * span4 / span5 / 3
    u_t = log_t - log_knot
    Z21 = 10 * u_t / span5 / 3
    log_B = xp.logaddexp(0, Z21 + minus_Z16 + minus_Z17 + minus_Z18 + minus_Z19 + xp.ratio(-10, 3))
    log_Z22 = (
        3 * late * span5 * log_B / 10 + level + rise1 * Z2 + rise2 * Z5 + rise3 * Z9 + rise4 * Z14
        + rise5 * exp_minus_log_C - 3 * early * span1 * Z20 / 10
    )
    Z22 = xp.exp(log_Z22)
    Z23 = (
        3 * early * span1 * xp.exp(log_Z1 - Z20) * Z22 / 10
        + rise1 * Z2 * xp.exp(log_Z1 + log_Z2 + xp.ratio(5, 3)) * Z22
    )
    log_Z24 = Z21 + minus_Z16 + minus_Z17 + minus_Z18 + minus_Z19 + xp.ratio(-10, 3) - log_B
    Z24 = xp.exp(log_Z24)
    Z25 = xp.exp(Z3 + Z4 + log_Z5 + xp.ratio(5, 3))
    Z26 = 10 * rise2 * Z5 * Z25 * Z22 / span2 / 3
    Z27 = xp.exp(Z6 + Z7 + Z8 + log_Z9 + xp.ratio(5, 3))
    Z28 = 10 * rise3 * Z9 * Z27 * Z22 / span3 / 3
    Z29 = xp.exp(Z10 + Z11 + Z12 + Z13 + log_Z14 + xp.ratio(5, 3))
    Z30 = 10 * rise4 * Z14 * Z29 * Z22 / span4 / 3
    Z31 = xp.exp(Z15 + Z16 + Z17 + Z18 + Z19 + xp.ratio(5, 3) - log_C)
    Z32 = 10 * rise5 * exp_minus_log_C * Z31 * Z22 / span5 / 3
    Z33 = 10 * log_knot / 3 - 10 * log_t / 3
    Z34 = -(10 * rise2 * span1 * Z5 * Z25 * Z22 / 3 + Z33 * rise2 * Z5 * Z25 * Z22) / span2**2
    Z35 = (
        10 * rise3 * span1 * Z9 * Z27 * Z22 / 3 + 10 * rise3 * span2 * Z9 * Z27 * Z22 / 3 + Z33 * rise3 * Z9 * Z27 * Z22
    )
    Z36 = (
        10 * rise4 * span1 * Z14 * Z29 * Z22 / 3 + 10 * rise4 * span2 * Z14 * Z29 * Z22 / 3
        + 10 * rise4 * span3 * Z14 * Z29 * Z22 / 3 + Z33 * rise4 * Z14 * Z29 * Z22
    )
    Z37 = -3 * (10 * log_t / 3 - 10 * log_knot / 3) * late * span5 * Z24 * Z22 / 10
    Z38 = (
        10 * rise5 * span1 * exp_minus_log_C * Z31 * Z22 / 3 + 10 * rise5 * span2 * exp_minus_log_C * Z31 * Z22 / 3
        + 10 * rise5 * span3 * exp_minus_log_C * Z31 * Z22 / 3 + 10 * rise5 * span4 * exp_minus_log_C * Z31 * Z22 / 3
        + Z33 * rise5 * exp_minus_log_C * Z31 * Z22 + Z37 + late * span1 * span5 * Z24 * Z22
        + late * span2 * span5 * Z24 * Z22 + late * span3 * span5 * Z24 * Z22 + late * span4 * span5 * Z24 * Z22
    )
    return (
        -Z22,
        -Z22,
        3 * span1 * Z22 * Z20 / 10,
        -Z2 * Z22,
        -Z5 * Z22,
        -Z9 * Z22,
        -Z14 * Z22,
        -exp_minus_log_C * Z22,
        -3 * span5 * Z22 * log_B / 10,
        (10 * Z23 / span1 / 3 + Z26 + Z28 + Z30 + Z32 + late * Z24 * Z22) / knot,
        3 * early * Z22 * Z20 / 10 + Z26 + Z28 + Z30 + Z32 + late * Z24 * Z22 - Z33 * Z23 / span1**2,
        Z28 + Z30 + Z32 + Z34 + late * Z24 * Z22,
        Z30 + Z32 + late * Z24 * Z22 - Z35 / span3**2,
        Z32 + late * Z24 * Z22 - Z36 / span4**2,
        -3 * late * Z22 * log_B / 10 - Z38 / span5**2,
    )


@_formula.gradient
def log_hazard_gradient(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, late: Real,
    knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real,
) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_3 = xp.log(3)
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_knot_over_t = log_knot - log_t
    log_Z1 = 10 * log_knot_over_t / span1 / 3
    log_C = xp.logaddexp(0, log_Z1 + xp.ratio(5, 3))
    exp_minus_log_C = xp.exp(-log_C)
    Z2 = rise1 * exp_minus_log_C
    Z3 = 10 * log_knot_over_t / span2 / 3
    Z4 = 10 * span1 / span2 / 3
    log_H = xp.logaddexp(0, Z3 + Z4 + xp.ratio(5, 3))
    exp_minus_log_H = xp.exp(-log_H)
    Z5 = rise2 * exp_minus_log_H
    Z6 = 10 * log_knot_over_t / span3 / 3
    Z7 = 10 * span1 / span3 / 3
    Z8 = 10 * span2 / span3 / 3
    log_B = xp.logaddexp(0, Z6 + Z7 + Z8 + xp.ratio(5, 3))
    exp_minus_log_B = xp.exp(-log_B)
    Z9 = rise3 * exp_minus_log_B
    Z10 = 10 * log_knot_over_t / span4 / 3
    Z11 = 10 * span1 / span4 / 3
    Z12 = 10 * span2 / span4 / 3
    Z13 = 10 * span3 / span4 / 3
    log_G = xp.logaddexp(0, Z10 + Z11 + Z12 + Z13 + xp.ratio(5, 3))
    exp_minus_log_G = xp.exp(-log_G)
    Z14 = rise4 * exp_minus_log_G
    Z15 = 10 * log_knot_over_t / span5 / 3
    Z16 = 10 * span1 / span5 / 3
    Z17 = 10 * span2 / span5 / 3
    Z18 = 10 * span3 / span5 / 3
    Z19 = 10 * span4 / span5 / 3
    log_N = xp.logaddexp(0, Z15 + Z16 + Z17 + Z18 + Z19 + xp.ratio(5, 3))
    exp_minus_log_N = xp.exp(-log_N)
    Z20 = rise5 * exp_minus_log_N
    Z21 = xp.logaddexp(0, log_Z1)
    minus_Z16 = -10 * span1 / span5 / 3
    minus_Z17 = -10 * span2 / span5 / 3
    minus_Z18 = -10 * span3 / span5 / 3
    minus_Z19 = -10 * span4 / span5 / 3
    u_t = log_t - log_knot
    Z22 = 10 * u_t / span5 / 3
    log_K = xp.logaddexp(0, Z22 + minus_Z16 + minus_Z17 + minus_Z18 + minus_Z19 + xp.ratio(-10, 3))
    log_10 = xp.log(10)
    minus_log_span1 = -xp.log(span1)
    log_rise1 = xp.log(rise1)
    minus_log_span2 = -xp.log(span2)
    log_rise2 = xp.log(rise2)
    log_Z23 = (
        xp.logaddexp(log_Z1 + log_rise1 + minus_log_span1 - 2 * log_C, Z3 + Z4 + log_rise2 + minus_log_span2
        - 2 * log_H)
    )
    minus_log_span3 = -xp.log(span3)
    Z24 = 10 * (span1 + span2) / span3 / 3
    log_rise3 = xp.log(rise3)
    log_Z25 = xp.logaddexp(log_Z23, Z6 + Z24 + log_rise3 + minus_log_span3 - 2 * log_B)
    minus_log_span4 = -xp.log(span4)
    Z26 = 10 * (span1 + span2 + span3) / span4 / 3
    log_rise4 = xp.log(rise4)
    log_Z27 = xp.logaddexp(log_Z25, Z10 + Z26 + log_rise4 + minus_log_span4 - 2 * log_G)
    minus_log_span5 = -xp.log(span5)
    Z28 = 10 * (span1 + span2 + span3 + span4) / span5 / 3
    log_rise5 = xp.log(rise5)
    log_V = xp.logaddexp(log_Z27, Z15 + Z28 + log_rise5 + minus_log_span5 - 2 * log_N)
    log_early = xp.log(early)
    log_Z29 = xp.logaddexp(log_10 + log_V + xp.ratio(5, 3), log_3 + log_Z1 + log_early - Z21)
    log_late = xp.log(late)
    log_Z30 = Z22 + log_3 + log_late + minus_Z16 + minus_Z17 + minus_Z18 + minus_Z19 + xp.ratio(-10, 3) - log_K
    log_R = xp.logaddexp(log_Z29, log_Z30)
    Z29_over_R = xp.exp(log_Z29 - log_R)
    Z31 = xp.exp(log_3 + log_Z1 + log_early - Z21 - log_Z29)
    Z23_over_Z25 = xp.exp(log_Z23 - log_Z25)
    Z25_over_Z27 = xp.exp(log_Z25 - log_Z27)
    Z27_over_V = xp.exp(log_Z27 - log_V)
    Z32 = xp.exp(log_10 + log_V + xp.ratio(5, 3) - log_Z29)
    Z33 = xp.exp(log_Z1 + log_rise1 + minus_log_span1 - 2 * log_C - log_Z23)
    Z34 = Z29_over_R * Z23_over_Z25 * Z25_over_Z27 * Z27_over_V * Z32 * Z33 / rise1
    Z35 = xp.exp(Z3 + Z4 + log_rise2 + minus_log_span2 - 2 * log_H - log_Z23)
    Z36 = Z29_over_R * Z23_over_Z25 * Z25_over_Z27 * Z27_over_V * Z32 * Z35 / rise2
    Z37 = xp.exp(Z6 + Z24 + log_rise3 + minus_log_span3 - 2 * log_B - log_Z25)
    Z38 = xp.exp(Z10 + Z26 + log_rise4 + minus_log_span4 - 2 * log_G - log_Z27)
    Z39 = xp.exp(Z15 + Z28 + log_rise5 + minus_log_span5 - 2 * log_N - log_V)
    log_Z40 = Z22 + log_3 + log_late + minus_Z16 + minus_Z17 + minus_Z18 + minus_Z19 + xp.ratio(-10, 3) - log_K - log_R
    Z40 = xp.exp(log_Z40)
    log_Z41 = Z22 + minus_Z16 + minus_Z17 + minus_Z18 + minus_Z19 + xp.ratio(-10, 3) - log_K
    Z42 = (3 * late * span5 / 10 - Z40) * xp.exp(log_Z41) + Z40
    Z43 = -10 * Z42 / span5 / 3
    Z44 = 2 * Z29_over_R * Z23_over_Z25 * Z25_over_Z27 * Z27_over_V * Z32 * Z33 + Z2
    Z45 = (
        Z29_over_R * Z23_over_Z25 * Z25_over_Z27 * Z27_over_V * Z32 * Z33 + Z29_over_R * Z31
        - (3 * early * span1 / 10 + Z29_over_R * Z31) * xp.exp(log_Z1 - Z21)
        - Z44 * xp.exp(log_Z1 + xp.ratio(5, 3) - log_C)
    )
    Z46 = 2 * Z29_over_R * Z23_over_Z25 * Z25_over_Z27 * Z27_over_V * Z32 * Z35 + Z5
    Z47 = (
        Z29_over_R * Z23_over_Z25 * Z25_over_Z27 * Z27_over_V * Z32 * Z35
        - Z46 * xp.exp(Z3 + Z4 + xp.ratio(5, 3) - log_H)
    )
    Z48 = 10 * Z47 / span2 / 3
    Z49 = 2 * Z29_over_R * Z25_over_Z27 * Z27_over_V * Z32 * Z37 + Z9
    Z50 = xp.exp(Z6 + Z7 + Z8 + xp.ratio(5, 3) - log_B)
    Z51 = Z29_over_R * Z25_over_Z27 * Z27_over_V * Z32 * Z37 - Z49 * Z50
    Z52 = 2 * Z29_over_R * Z27_over_V * Z32 * Z38 + Z14
    Z53 = xp.exp(Z10 + Z11 + Z12 + Z13 + xp.ratio(5, 3) - log_G)
    Z54 = Z29_over_R * Z27_over_V * Z32 * Z38 - Z52 * Z53
    Z55 = 2 * Z29_over_R * Z32 * Z39 + Z20
    Z56 = xp.exp(Z15 + Z16 + Z17 + Z18 + Z19 + xp.ratio(5, 3) - log_N)
    Z57 = Z29_over_R * Z32 * Z39 - Z55 * Z56
    Z58 = 10 * Z45 / span1 / 3 + 10 * Z51 / span3 / 3 + 10 * Z54 / span4 / 3 + 10 * Z57 / span5 / 3 + Z43 + Z48
    Z59 = 10 * log_knot / 3 - 10 * log_t / 3
    Z60 = -10 * Z49 * Z50 / span3 / 3
    Z61 = -10 * Z52 * Z53 / span4 / 3
    Z62 = -10 * Z55 * Z56 / span5 / 3
    Z63 = 10 * Z29_over_R * Z32 * Z39 / span5 / 3
    Z64 = 10 * Z29_over_R * Z27_over_V * Z32 * Z38 / span4 / 3
    Z65 = 10 * Z29_over_R * Z25_over_Z27 * Z27_over_V * Z32 * Z37 / span3 / 3
    Z66 = -Z29_over_R * Z23_over_Z25 * Z25_over_Z27 * Z27_over_V * Z32 * Z33 / span1
    Z67 = -Z29_over_R * Z23_over_Z25 * Z25_over_Z27 * Z27_over_V * Z32 * Z35 / span2
    Z68 = (10 * span1 / 3 + 10 * span2 / 3) * Z29_over_R * Z25_over_Z27 * Z27_over_V * Z32 * Z37
    Z69 = Z59 * Z51 + Z68 - 10 * Z49 * span1 * Z50 / 3 - 10 * Z49 * span2 * Z50 / 3
    Z70 = (10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3) * Z29_over_R * Z27_over_V * Z32 * Z38
    Z71 = Z59 * Z54 + Z70 - 10 * Z52 * span1 * Z53 / 3 - 10 * Z52 * span2 * Z53 / 3 - 10 * Z52 * span3 * Z53 / 3
    Z72 = (10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3) * Z29_over_R * Z32 * Z39
    Z73 = (
        (10 * log_t / 3 - 10 * log_knot / 3) * Z42 + Z59 * Z57 + Z72 - 10 * Z42 * span1 / 3 - 10 * Z42 * span2 / 3
        - 10 * Z42 * span3 / 3 - 10 * Z42 * span4 / 3 - 10 * Z55 * span1 * Z56 / 3 - 10 * Z55 * span2 * Z56 / 3
        - 10 * Z55 * span3 * Z56 / 3 - 10 * Z55 * span4 * Z56 / 3
    )
    return (
        3 * late * span5 * log_K / 10 + Z2 + Z5 + Z9 + Z14 + Z20 + level + log_R - 3 * early * span1 * Z21 / 10 - log_3
        - log_t,
        1,
        Z29_over_R * Z31 / early - 3 * span1 * Z21 / 10,
        Z34 + exp_minus_log_C,
        Z36 + exp_minus_log_H,
        Z29_over_R * Z25_over_Z27 * Z27_over_V * Z32 * Z37 / rise3 + exp_minus_log_B,
        Z29_over_R * Z27_over_V * Z32 * Z38 / rise4 + exp_minus_log_G,
        Z29_over_R * Z32 * Z39 / rise5 + exp_minus_log_N,
        3 * span5 * log_K / 10 + Z40 / late,
        Z58 / knot,
        Z43 + Z48 + Z60 + Z61 + Z62 + Z63 + Z64 + Z65 + Z66 - 3 * early * Z21 / 10 - Z59 * Z45 / span1**2,
        Z43 + Z60 + Z61 + Z62 + Z63 + Z64 + Z65 + Z67 - (10 * Z47 * span1 / 3 + Z59 * Z47) / span2**2,
        Z43 + Z61 + Z62 + Z63 + Z64 - Z29_over_R * Z25_over_Z27 * Z27_over_V * Z32 * Z37 / span3 - Z69 / span3**2,
        Z43 + Z62 + Z63 - Z29_over_R * Z27_over_V * Z32 * Z38 / span4 - Z71 / span4**2,
        3 * late * log_K / 10 - Z29_over_R * Z32 * Z39 / span5 - Z73 / span5**2,
    )
