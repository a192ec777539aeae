# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps7, a family of one time.

    import numpy as np, btbe_generated.waits.flexible.steps7 as family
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
NAME = "steps7"
DESCRIPTION = "The curve of a flexible wait, with 7 steps between its Weibull tails."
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
    "rise6": ("(0, inf)", 0.5),
    "rise7": ("(0, inf)", 0.5),
    "late": ("(0, inf)", 0.8),
    "knot": ("(0, inf)", 0.5),
    "span1": ("(0, inf)", 0.4),
    "span2": ("(0, inf)", 0.4),
    "span3": ("(0, inf)", 0.4),
    "span4": ("(0, inf)", 0.4),
    "span5": ("(0, inf)", 0.4),
    "span6": ("(0, inf)", 0.4),
    "span7": ("(0, inf)", 0.4),
}
EXAMPLE = {
    "level": -1.0, "early": 1.5, "rise1": 0.5, "rise2": 0.5, "rise3": 0.5, "rise4": 0.5, "rise5": 0.5, "rise6": 0.5,
    "rise7": 0.5, "late": 0.8, "knot": 0.5, "span1": 0.4, "span2": 0.4, "span3": 0.4, "span4": 0.4, "span5": 0.4,
    "span6": 0.4, "span7": 0.4,
}
NUMERIC: list[str] = ["limit"]
SPEC = (
    'name = "steps7"\n'
    'description = "The curve of a flexible wait, with 7 steps between its Weibull tails."\n'
    'cumulative_hazard = "exp(level + late*3*span7/10*log(1 + exp(z7 - 10/3)) - early*3*span1/10*log(1 + exp(-z1)) + '
    "rise1/(1 + exp(5/3 - z1)) + rise2/(1 + exp(5/3 - z2)) + rise3/(1 + exp(5/3 - z3)) + rise4/(1 + exp(5/3 - z4)) + "
    'rise5/(1 + exp(5/3 - z5)) + rise6/(1 + exp(5/3 - z6)) + rise7/(1 + exp(5/3 - z7)))"\n'
    "\n"
    "[where]\n"
    'u = "log(x/knot)"\n'
    'z1 = "10*(u)/(3*span1)"\n'
    'z2 = "10*(z1*span1*3/10 - span1)/(3*span2)"\n'
    'z3 = "10*(z2*span2*3/10 - span2)/(3*span3)"\n'
    'z4 = "10*(z3*span3*3/10 - span3)/(3*span4)"\n'
    'z5 = "10*(z4*span4*3/10 - span4)/(3*span5)"\n'
    'z6 = "10*(z5*span5*3/10 - span5)/(3*span6)"\n'
    'z7 = "10*(z6*span6*3/10 - span6)/(3*span7)"\n'
    "\n"
    "[parameters]\n"
    'level = { range = "(-inf, inf)", example = -1.0 }\n'
    'early = { range = "(0, inf)", example = 1.5 }\n'
    'rise1 = { range = "(0, inf)", example = 0.5 }\n'
    'rise2 = { range = "(0, inf)", example = 0.5 }\n'
    'rise3 = { range = "(0, inf)", example = 0.5 }\n'
    'rise4 = { range = "(0, inf)", example = 0.5 }\n'
    'rise5 = { range = "(0, inf)", example = 0.5 }\n'
    'rise6 = { range = "(0, inf)", example = 0.5 }\n'
    'rise7 = { range = "(0, inf)", example = 0.5 }\n'
    'late = { range = "(0, inf)", example = 0.8 }\n'
    'knot = { range = "(0, inf)", example = 0.5 }\n'
    'span1 = { range = "(0, inf)", example = 0.4 }\n'
    'span2 = { range = "(0, inf)", example = 0.4 }\n'
    'span3 = { range = "(0, inf)", example = 0.4 }\n'
    'span4 = { range = "(0, inf)", example = 0.4 }\n'
    'span5 = { range = "(0, inf)", example = 0.4 }\n'
    'span6 = { range = "(0, inf)", example = 0.4 }\n'
    'span7 = { range = "(0, inf)", example = 0.4 }\n'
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
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real,
    rise7: Real, late: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real,
    span7: Real,
) -> Real:
    """The survival function.

    Returns the log of:
        S(t) = exp(-B^(3*late*span7/10)*(1 + (t/knot)^(-10/(3*span1)))^(-3*early*span1/10)*exp(A))
        where A = level + rise1/(1 + exp(5/3)*(t/knot)^(-10/(3*span1)))
            + rise2/(1 + exp((5 + 10*span1/span2)/3)*(t/knot)^(-10/(3*span2)))
            + rise3/(1 + exp((5 + 10*span1/span3 + 10*span2/span3)/3)*(t/knot)^(-10/(3*span3)))
            + rise4/(1 + exp((5 + 10*span1/span4 + 10*span2/span4 + 10*span3/span4)/3)*(t/knot)^(-10/(3*span4)))
            + rise5/G + rise6/D + rise7/C
        where B = 1 + exp(-H)*(t/knot)^(10/(3*span7))
        where C = 1 + exp(J)*(t/knot)^(-10/(3*span7))
        where D = 1 + exp(K)*(t/knot)^(-10/(3*span6))
        where G = 1 + exp(M)*(t/knot)^(-10/(3*span5))
        where H = (10 + 10*span1/span7 + 10*span2/span7 + 10*span3/span7 + 10*span4/span7 + 10*span5/span7
            + 10*span6/span7)/3
        where J = (5 + 10*span1/span7 + 10*span2/span7 + 10*span3/span7 + 10*span4/span7 + 10*span5/span7
            + 10*span6/span7)/3
        where K = (5 + 10*span1/span6 + 10*span2/span6 + 10*span3/span6 + 10*span4/span6 + 10*span5/span6)/3
        where M = (5 + 10*span1/span5 + 10*span2/span5 + 10*span3/span5 + 10*span4/span5)/3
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
    log_G = xp.logaddexp(0, log_Z5)
    log_of_D_minus_one = (
        10 * log_knot_over_t / span6 / 3 + 10 * span1 / span6 / 3 + 10 * span2 / span6 / 3 + 10 * span3 / span6 / 3
        + 10 * span4 / span6 / 3 + 10 * span5 / span6 / 3 + xp.ratio(5, 3)
    )
    log_D = xp.logaddexp(0, log_of_D_minus_one)
    log_Z6 = (
        10 * log_knot_over_t / span7 / 3 + 10 * span1 / span7 / 3 + 10 * span2 / span7 / 3 + 10 * span3 / span7 / 3
        + 10 * span4 / span7 / 3 + 10 * span5 / span7 / 3 + 10 * span6 / span7 / 3 + xp.ratio(5, 3)
    )
    log_C = xp.logaddexp(0, log_Z6)
    u_t = log_t - log_knot
    log_Z7 = (
        10 * u_t / span7 / 3 + xp.ratio(-10, 3) - 10 * span1 / span7 / 3 - 10 * span2 / span7 / 3
        - 10 * span3 / span7 / 3 - 10 * span4 / span7 / 3 - 10 * span5 / span7 / 3 - 10 * span6 / span7 / 3
    )
    log_B = xp.logaddexp(0, log_Z7)
    log_Z8 = (
        3 * late * span7 * log_B / 10 + level + rise1 * xp.exp(-xp.logaddexp(0, log_Z1 + xp.ratio(5, 3)))
        + rise2 * xp.exp(-xp.logaddexp(0, log_Z2)) + rise3 * xp.exp(-xp.logaddexp(0, log_Z3))
        + rise4 * xp.exp(-xp.logaddexp(0, log_Z4)) + rise5 * xp.exp(-log_G) + rise6 * xp.exp(-log_D)
        + rise7 * xp.exp(-log_C) - 3 * early * span1 * xp.logaddexp(0, log_Z1) / 10
    )
    return -xp.exp(log_Z8)


@_formula.logarithm
def log_hazard(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real,
    rise7: Real, late: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real,
    span7: Real,
) -> Real:
    """The hazard.

    Returns the log of:
        h(t) = Y3*V^(3*late*span7/10)*(1 + (t/knot)^(-10/(3*span1)))^(-3*early*span1/10)
            *exp(level + rise1/C + rise2/H + rise3/B + rise4/G + rise5/K + rise6/N + rise7/Y2)/(3*t)
        where A = exp((5 + 10*span1/span3 + 10*span2/span3)/3)
        where B = 1 + A*(t/knot)^(-10/(3*span3))
        where C = 1 + exp(5/3)*(t/knot)^(-10/(3*span1))
        where D = (5 + 10*span1/span4 + 10*span2/span4 + 10*span3/span4)/3
        where G = 1 + exp(D)*(t/knot)^(-10/(3*span4))
        where H = 1 + exp((5 + 10*span1/span2)/3)*(t/knot)^(-10/(3*span2))
        where J = (5 + 10*span1/span5 + 10*span2/span5 + 10*span3/span5 + 10*span4/span5)/3
        where K = 1 + exp(J)*(t/knot)^(-10/(3*span5))
        where M = (5 + 10*span1/span6 + 10*span2/span6 + 10*span3/span6 + 10*span4/span6 + 10*span5/span6)/3
        where N = 1 + exp(M)*(t/knot)^(-10/(3*span6))
        where R = (10 + 10*span1/span7 + 10*span2/span7 + 10*span3/span7 + 10*span4/span7 + 10*span5/span7
            + 10*span6/span7)/3
        where V = 1 + exp(-R)*(t/knot)^(10/(3*span7))
        where Y1 = (5 + 10*span1/span7 + 10*span2/span7 + 10*span3/span7 + 10*span4/span7 + 10*span5/span7
            + 10*span6/span7)/3
        where Y2 = 1 + exp(Y1)*(t/knot)^(-10/(3*span7))
        where Y3 = 3*early*(t/knot)^(-10/(3*span1))/(1 + (t/knot)^(-10/(3*span1))) + 10*exp(5/3)*Y4
            + 3*late*exp(-R)*(t/knot)^(10/(3*span7))/V
        where Y4 = rise1*(t/knot)^(-10/(3*span1))/(span1*C^2) + rise2*exp(10*span1/(3*span2))*(t/knot)^(-10/(3*span2))
            /(span2*H^2) + rise3*exp(10*(span1 + span2)/(3*span3))*(t/knot)^(-10/(3*span3))/(span3*B^2)
            + rise4*exp(10*(span1 + span2 + span3)/(3*span4))*(t/knot)^(-10/(3*span4))/(span4*G^2)
            + rise5*exp(10*(span1 + span2 + span3 + span4)/(3*span5))*(t/knot)^(-10/(3*span5))/(span5*K^2)
            + rise6*exp(10*(span1 + span2 + span3 + span4 + span5)/(3*span6))*(t/knot)^(-10/(3*span6))/(span6*N^2)
            + rise7*exp(10*(span1 + span2 + span3 + span4 + span5 + span6)/(3*span7))*(t/knot)^(-10/(3*span7))
            /(span7*Y2^2)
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
    log_K = xp.logaddexp(0, log_Z8)
    Z9 = 10 * log_knot_over_t / span6 / 3
    log_of_N_minus_one = (
        10 * span1 / span6 / 3 + 10 * span2 / span6 / 3 + 10 * span3 / span6 / 3 + 10 * span4 / span6 / 3
        + 10 * span5 / span6 / 3 + Z9 + xp.ratio(5, 3)
    )
    log_N = xp.logaddexp(0, log_of_N_minus_one)
    Z10 = 10 * log_knot_over_t / span7 / 3
    log_Z11 = (
        10 * span1 / span7 / 3 + 10 * span2 / span7 / 3 + 10 * span3 / span7 / 3 + 10 * span4 / span7 / 3
        + 10 * span5 / span7 / 3 + 10 * span6 / span7 / 3 + Z10 + xp.ratio(5, 3)
    )
    log_Y2 = xp.logaddexp(0, log_Z11)
    Z12 = xp.logaddexp(0, log_Z1)
    Z13 = -10 * span1 / span7 / 3
    Z14 = -10 * span2 / span7 / 3
    Z15 = -10 * span3 / span7 / 3
    Z16 = -10 * span4 / span7 / 3
    Z17 = -10 * span5 / span7 / 3
    Z18 = -10 * span6 / span7 / 3
    u_t = log_t - log_knot
    Z19 = 10 * u_t / span7 / 3
    log_V = xp.logaddexp(0, Z13 + Z14 + Z15 + Z16 + Z17 + Z18 + Z19 + xp.ratio(-10, 3))
    log_Z20 = (
        xp.logaddexp(log_Z1 + xp.log(rise1) - 2 * log_C - xp.log(span1), Z2 + Z3 + xp.log(rise2) - 2 * log_H
        - xp.log(span2))
    )
    log_Z21 = 10 * (span1 + span2) / span3 / 3 + Z4 + xp.log(rise3) - 2 * log_B - xp.log(span3)
    log_Z22 = 10 * (span1 + span2 + span3) / span4 / 3 + Z5 + xp.log(rise4) - 2 * log_G - xp.log(span4)
    log_Z23 = 10 * (span1 + span2 + span3 + span4) / span5 / 3 + Z7 + xp.log(rise5) - 2 * log_K - xp.log(span5)
    log_Z24 = xp.logaddexp(xp.logaddexp(xp.logaddexp(log_Z20, log_Z21), log_Z22), log_Z23)
    log_Z25 = 10 * (span1 + span2 + span3 + span4 + span5) / span6 / 3 + Z9 + xp.log(rise6) - 2 * log_N - xp.log(span6)
    log_Z26 = (
        10 * (span1 + span2 + span3 + span4 + span5 + span6) / span7 / 3 + Z10 + xp.log(rise7) - 2 * log_Y2
        - xp.log(span7)
    )
    log_Y4 = xp.logaddexp(xp.logaddexp(log_Z24, log_Z25), log_Z26)
    log_Z27 = xp.logaddexp(log_Y4 + xp.log(10) + xp.ratio(5, 3), log_3 + log_Z1 + xp.log(early) - Z12)
    log_Z28 = Z13 + Z14 + Z15 + Z16 + Z17 + Z18 + Z19 + log_3 + xp.log(late) + xp.ratio(-10, 3) - log_V
    log_Y3 = xp.logaddexp(log_Z27, log_Z28)
    return (
        3 * late * span7 * log_V / 10 + level + log_Y3 + rise1 * xp.exp(-log_C) + rise2 * xp.exp(-log_H)
        + rise3 * xp.exp(-log_B) + rise4 * xp.exp(-log_G) + rise5 * xp.exp(-log_K) + rise6 * xp.exp(-log_N)
        + rise7 * xp.exp(-log_Y2) - 3 * early * span1 * Z12 / 10 - log_3 - log_t
    )


@_formula.numeric
def limit(
    log_p: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real,
    rise7: Real, late: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real,
    span7: Real,
) -> Real:
    """The limit that the wait passes with probability p.

    Found numerically, from:
        S(UCL) = p
    """
    return (
        _numerics().wait_limit(log_p, level, early, rise1, rise2, rise3, rise4, rise5, rise6, rise7, late, knot, span1,
        span2, span3, span4, span5, span6, span7)
    )


@_formula.gradient
def log_sf_gradient(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real,
    rise7: Real, late: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real,
    span7: Real,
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
    log_G = xp.logaddexp(0, Z15 + Z16 + Z17 + Z18 + Z19 + xp.ratio(5, 3))
    exp_minus_log_G = xp.exp(-log_G)
    Z20 = 10 * log_knot_over_t / span6 / 3
    Z21 = 10 * span1 / span6 / 3
    Z22 = 10 * span2 / span6 / 3
    Z23 = 10 * span3 / span6 / 3
    Z24 = 10 * span4 / span6 / 3
    Z25 = 10 * span5 / span6 / 3
    log_D = xp.logaddexp(0, Z20 + Z21 + Z22 + Z23 + Z24 + Z25 + xp.ratio(5, 3))
    exp_minus_log_D = xp.exp(-log_D)
    Z26 = 10 * log_knot_over_t / span7 / 3
    Z27 = 10 * span1 / span7 / 3
    Z28 = 10 * span2 / span7 / 3
    Z29 = 10 * span3 / span7 / 3
    Z30 = 10 * span4 / span7 / 3
    Z31 = 10 * span5 / span7 / 3
    Z32 = 10 * span6 / span7 / 3
    log_C = xp.logaddexp(0, Z26 + Z27 + Z28 + Z29 + Z30 + Z31 + Z32 + xp.ratio(5, 3))
    exp_minus_log_C = xp.exp(-log_C)
    Z33 = xp.logaddexp(0, log_Z1)
    minus_Z27 = -10 * span1 / span7 / 3
    minus_Z28 = -10 * span2 / span7 / 3
    minus_Z29 = -10 * span3 / span7 / 3
    minus_Z30 = -10 * span4 / span7 / 3
    minus_Z31 = -10 * span5 / span7 / 3
    minus_Z32 = -10 * span6 / span7 / 3
    u_t = log_t - log_knot
    Z34 = 10 * u_t / span7 / 3
    log_Z35 = Z34 + minus_Z27 + minus_Z28 + minus_Z29 + minus_Z30 + minus_Z31 + minus_Z32 + xp.ratio(-10, 3)
    log_B = xp.logaddexp(0, log_Z35)
    log_Z36 = (
        3 * late * span7 * log_B / 10 + level + rise1 * Z2 + rise2 * Z5 + rise3 * Z9 + rise4 * Z14
        + rise5 * exp_minus_log_G + rise6 * exp_minus_log_D + rise7 * exp_minus_log_C - 3 * early * span1 * Z33 / 10
    )
    Z36 = xp.exp(log_Z36)
    Z37 = (
        3 * early * span1 * xp.exp(log_Z1 - Z33) * Z36 / 10
        + rise1 * Z2 * xp.exp(log_Z1 + log_Z2 + xp.ratio(5, 3)) * Z36
    )
    log_Z38 = Z34 + minus_Z27 + minus_Z28 + minus_Z29 + minus_Z30 + minus_Z31 + minus_Z32 + xp.ratio(-10, 3) - log_B
    Z38 = xp.exp(log_Z38)
    Z39 = xp.exp(Z3 + Z4 + log_Z5 + xp.ratio(5, 3))
    Z40 = 10 * rise2 * Z5 * Z39 * Z36 / span2 / 3
    Z41 = xp.exp(Z6 + Z7 + Z8 + log_Z9 + xp.ratio(5, 3))
    Z42 = 10 * rise3 * Z9 * Z41 * Z36 / span3 / 3
    Z43 = xp.exp(Z10 + Z11 + Z12 + Z13 + log_Z14 + xp.ratio(5, 3))
    Z44 = 10 * rise4 * Z14 * Z43 * Z36 / span4 / 3
    Z45 = xp.exp(Z15 + Z16 + Z17 + Z18 + Z19 + xp.ratio(5, 3) - log_G)
    Z46 = 10 * rise5 * exp_minus_log_G * Z45 * Z36 / span5 / 3
    Z47 = xp.exp(Z20 + Z21 + Z22 + Z23 + Z24 + Z25 + xp.ratio(5, 3) - log_D)
    Z48 = 10 * rise6 * exp_minus_log_D * Z47 * Z36 / span6 / 3
    Z49 = xp.exp(Z26 + Z27 + Z28 + Z29 + Z30 + Z31 + Z32 + xp.ratio(5, 3) - log_C)
    Z50 = 10 * rise7 * exp_minus_log_C * Z49 * Z36 / span7 / 3
    Z51 = 10 * Z37 / span1 / 3 + Z40 + Z42 + Z44 + Z46 + Z48 + Z50 + late * Z38 * Z36
    Z52 = 10 * log_knot / 3 - 10 * log_t / 3
    Z53 = -(10 * rise2 * span1 * Z5 * Z39 * Z36 / 3 + Z52 * rise2 * Z5 * Z39 * Z36) / span2**2
    Z54 = (
        10 * rise3 * span1 * Z9 * Z41 * Z36 / 3 + 10 * rise3 * span2 * Z9 * Z41 * Z36 / 3 + Z52 * rise3 * Z9 * Z41 * Z36
    )
    Z55 = (
        10 * rise4 * span1 * Z14 * Z43 * Z36 / 3 + 10 * rise4 * span2 * Z14 * Z43 * Z36 / 3
        + 10 * rise4 * span3 * Z14 * Z43 * Z36 / 3 + Z52 * rise4 * Z14 * Z43 * Z36
    )
    Z56 = (
        10 * rise5 * span1 * exp_minus_log_G * Z45 * Z36 / 3 + 10 * rise5 * span2 * exp_minus_log_G * Z45 * Z36 / 3
        + 10 * rise5 * span3 * exp_minus_log_G * Z45 * Z36 / 3 + 10 * rise5 * span4 * exp_minus_log_G * Z45 * Z36 / 3
        + Z52 * rise5 * exp_minus_log_G * Z45 * Z36
    )
    Z57 = (
        10 * rise6 * span1 * exp_minus_log_D * Z47 * Z36 / 3 + 10 * rise6 * span2 * exp_minus_log_D * Z47 * Z36 / 3
        + 10 * rise6 * span3 * exp_minus_log_D * Z47 * Z36 / 3 + 10 * rise6 * span4 * exp_minus_log_D * Z47 * Z36 / 3
        + 10 * rise6 * span5 * exp_minus_log_D * Z47 * Z36 / 3 + Z52 * rise6 * exp_minus_log_D * Z47 * Z36
    )
    Z58 = -3 * (10 * log_t / 3 - 10 * log_knot / 3) * late * span7 * Z38 * Z36 / 10
    Z59 = (
        10 * rise7 * span1 * exp_minus_log_C * Z49 * Z36 / 3 + 10 * rise7 * span2 * exp_minus_log_C * Z49 * Z36 / 3
        + 10 * rise7 * span3 * exp_minus_log_C * Z49 * Z36 / 3 + 10 * rise7 * span4 * exp_minus_log_C * Z49 * Z36 / 3
        + 10 * rise7 * span5 * exp_minus_log_C * Z49 * Z36 / 3 + 10 * rise7 * span6 * exp_minus_log_C * Z49 * Z36 / 3
        + Z52 * rise7 * exp_minus_log_C * Z49 * Z36 + Z58 + late * span1 * span7 * Z38 * Z36
        + late * span2 * span7 * Z38 * Z36 + late * span3 * span7 * Z38 * Z36 + late * span4 * span7 * Z38 * Z36
        + late * span5 * span7 * Z38 * Z36 + late * span6 * span7 * Z38 * Z36
    )
    return (
        -Z36,
        -Z36,
        3 * span1 * Z36 * Z33 / 10,
        -Z2 * Z36,
        -Z5 * Z36,
        -Z9 * Z36,
        -Z14 * Z36,
        -exp_minus_log_G * Z36,
        -exp_minus_log_D * Z36,
        -exp_minus_log_C * Z36,
        -3 * span7 * Z36 * log_B / 10,
        Z51 / knot,
        3 * early * Z36 * Z33 / 10 + Z40 + Z42 + Z44 + Z46 + Z48 + Z50 + late * Z38 * Z36 - Z52 * Z37 / span1**2,
        Z42 + Z44 + Z46 + Z48 + Z50 + Z53 + late * Z38 * Z36,
        Z44 + Z46 + Z48 + Z50 + late * Z38 * Z36 - Z54 / span3**2,
        Z46 + Z48 + Z50 + late * Z38 * Z36 - Z55 / span4**2,
        Z48 + Z50 + late * Z38 * Z36 - Z56 / span5**2,
        Z50 + late * Z38 * Z36 - Z57 / span6**2,
        -3 * late * Z36 * log_B / 10 - Z59 / span7**2,
    )


@_formula.gradient
def log_hazard_gradient(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real,
    rise7: Real, late: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real,
    span7: Real,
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
    log_K = xp.logaddexp(0, Z15 + Z16 + Z17 + Z18 + Z19 + xp.ratio(5, 3))
    exp_minus_log_K = xp.exp(-log_K)
    Z20 = rise5 * exp_minus_log_K
    Z21 = 10 * log_knot_over_t / span6 / 3
    Z22 = 10 * span1 / span6 / 3
    Z23 = 10 * span2 / span6 / 3
    Z24 = 10 * span3 / span6 / 3
    Z25 = 10 * span4 / span6 / 3
    Z26 = 10 * span5 / span6 / 3
    log_N = xp.logaddexp(0, Z21 + Z22 + Z23 + Z24 + Z25 + Z26 + xp.ratio(5, 3))
    exp_minus_log_N = xp.exp(-log_N)
    Z27 = rise6 * exp_minus_log_N
    Z28 = 10 * log_knot_over_t / span7 / 3
    Z29 = 10 * span1 / span7 / 3
    Z30 = 10 * span2 / span7 / 3
    Z31 = 10 * span3 / span7 / 3
    Z32 = 10 * span4 / span7 / 3
    Z33 = 10 * span5 / span7 / 3
    Z34 = 10 * span6 / span7 / 3
    log_Y2 = xp.logaddexp(0, Z28 + Z29 + Z30 + Z31 + Z32 + Z33 + Z34 + xp.ratio(5, 3))
    exp_minus_log_Y2 = xp.exp(-log_Y2)
    Z35 = rise7 * exp_minus_log_Y2
    Z36 = xp.logaddexp(0, log_Z1)
    minus_Z29 = -10 * span1 / span7 / 3
    minus_Z30 = -10 * span2 / span7 / 3
    minus_Z31 = -10 * span3 / span7 / 3
    minus_Z32 = -10 * span4 / span7 / 3
    minus_Z33 = -10 * span5 / span7 / 3
    minus_Z34 = -10 * span6 / span7 / 3
    u_t = log_t - log_knot
    Z37 = 10 * u_t / span7 / 3
    log_Z38 = Z37 + minus_Z29 + minus_Z30 + minus_Z31 + minus_Z32 + minus_Z33 + minus_Z34 + xp.ratio(-10, 3)
    log_V = xp.logaddexp(0, log_Z38)
    log_10 = xp.log(10)
    minus_log_span1 = -xp.log(span1)
    log_rise1 = xp.log(rise1)
    minus_log_span2 = -xp.log(span2)
    log_rise2 = xp.log(rise2)
    log_Z39 = (
        xp.logaddexp(log_Z1 + log_rise1 + minus_log_span1 - 2 * log_C, Z3 + Z4 + log_rise2 + minus_log_span2
        - 2 * log_H)
    )
    minus_log_span3 = -xp.log(span3)
    Z40 = 10 * (span1 + span2) / span3 / 3
    log_rise3 = xp.log(rise3)
    log_Z41 = xp.logaddexp(log_Z39, Z6 + Z40 + log_rise3 + minus_log_span3 - 2 * log_B)
    minus_log_span4 = -xp.log(span4)
    Z42 = 10 * (span1 + span2 + span3) / span4 / 3
    log_rise4 = xp.log(rise4)
    log_Z43 = xp.logaddexp(log_Z41, Z10 + Z42 + log_rise4 + minus_log_span4 - 2 * log_G)
    minus_log_span5 = -xp.log(span5)
    Z44 = 10 * (span1 + span2 + span3 + span4) / span5 / 3
    log_rise5 = xp.log(rise5)
    log_Z45 = xp.logaddexp(log_Z43, Z15 + Z44 + log_rise5 + minus_log_span5 - 2 * log_K)
    minus_log_span6 = -xp.log(span6)
    Z46 = 10 * (span1 + span2 + span3 + span4 + span5) / span6 / 3
    log_rise6 = xp.log(rise6)
    log_Z47 = xp.logaddexp(log_Z45, Z21 + Z46 + log_rise6 + minus_log_span6 - 2 * log_N)
    minus_log_span7 = -xp.log(span7)
    Z48 = 10 * (span1 + span2 + span3 + span4 + span5 + span6) / span7 / 3
    log_rise7 = xp.log(rise7)
    log_Y4 = xp.logaddexp(log_Z47, Z28 + Z48 + log_rise7 + minus_log_span7 - 2 * log_Y2)
    log_early = xp.log(early)
    log_Z49 = xp.logaddexp(log_10 + log_Y4 + xp.ratio(5, 3), log_3 + log_Z1 + log_early - Z36)
    log_late = xp.log(late)
    log_Z50 = (
        Z37 + log_3 + log_late + minus_Z29 + minus_Z30 + minus_Z31 + minus_Z32 + minus_Z33 + minus_Z34
        + xp.ratio(-10, 3) - log_V
    )
    log_Y3 = xp.logaddexp(log_Z49, log_Z50)
    Z49_over_Y3 = xp.exp(log_Z49 - log_Y3)
    Z51 = xp.exp(log_3 + log_Z1 + log_early - Z36 - log_Z49)
    Z39_over_Z41 = xp.exp(log_Z39 - log_Z41)
    Z41_over_Z43 = xp.exp(log_Z41 - log_Z43)
    Z43_over_Z45 = xp.exp(log_Z43 - log_Z45)
    Z45_over_Z47 = xp.exp(log_Z45 - log_Z47)
    Z47_over_Y4 = xp.exp(log_Z47 - log_Y4)
    Z52 = xp.exp(log_10 + log_Y4 + xp.ratio(5, 3) - log_Z49)
    Z53 = xp.exp(log_Z1 + log_rise1 + minus_log_span1 - 2 * log_C - log_Z39)
    Z54 = Z49_over_Y3 * Z39_over_Z41 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z53 / rise1
    Z55 = xp.exp(Z3 + Z4 + log_rise2 + minus_log_span2 - 2 * log_H - log_Z39)
    Z56 = Z49_over_Y3 * Z39_over_Z41 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z55 / rise2
    Z57 = xp.exp(Z6 + Z40 + log_rise3 + minus_log_span3 - 2 * log_B - log_Z41)
    Z58 = Z49_over_Y3 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z57 / rise3
    Z59 = xp.exp(Z10 + Z42 + log_rise4 + minus_log_span4 - 2 * log_G - log_Z43)
    Z60 = Z49_over_Y3 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z59 / rise4
    Z61 = xp.exp(Z15 + Z44 + log_rise5 + minus_log_span5 - 2 * log_K - log_Z45)
    Z62 = xp.exp(Z21 + Z46 + log_rise6 + minus_log_span6 - 2 * log_N - log_Z47)
    Z63 = xp.exp(Z28 + Z48 + log_rise7 + minus_log_span7 - 2 * log_Y2 - log_Y4)
    log_Z64 = (
        Z37 + log_3 + log_late + minus_Z29 + minus_Z30 + minus_Z31 + minus_Z32 + minus_Z33 + minus_Z34
        + xp.ratio(-10, 3) - log_V - log_Y3
    )
    Z64 = xp.exp(log_Z64)
    log_Z65 = Z37 + minus_Z29 + minus_Z30 + minus_Z31 + minus_Z32 + minus_Z33 + minus_Z34 + xp.ratio(-10, 3) - log_V
    Z66 = (3 * late * span7 / 10 - Z64) * xp.exp(log_Z65) + Z64
    Z67 = -10 * Z66 / span7 / 3
    Z68 = 2 * Z49_over_Y3 * Z39_over_Z41 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z53
    Z69 = Z49_over_Y3 * Z39_over_Z41 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z53
    Z70 = (
        Z49_over_Y3 * Z51 + Z69 - (3 * early * span1 / 10 + Z49_over_Y3 * Z51) * xp.exp(log_Z1 - Z36)
        - (Z2 + Z68) * xp.exp(log_Z1 + xp.ratio(5, 3) - log_C)
    )
    Z71 = 2 * Z49_over_Y3 * Z39_over_Z41 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z55
    Z72 = Z49_over_Y3 * Z39_over_Z41 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z55
    Z73 = Z72 - (Z5 + Z71) * xp.exp(Z3 + Z4 + xp.ratio(5, 3) - log_H)
    Z74 = 10 * Z73 / span2 / 3
    Z75 = 2 * Z49_over_Y3 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z57
    Z9_plus_Z75 = Z9 + Z75
    Z76 = xp.exp(Z6 + Z7 + Z8 + xp.ratio(5, 3) - log_B)
    Z77 = Z49_over_Y3 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z57
    Z78 = Z77 - Z9_plus_Z75 * Z76
    Z79 = 2 * Z49_over_Y3 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z59 + Z14
    Z80 = xp.exp(Z10 + Z11 + Z12 + Z13 + xp.ratio(5, 3) - log_G)
    Z81 = Z49_over_Y3 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z59 - Z79 * Z80
    Z82 = 2 * Z49_over_Y3 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z61 + Z20
    Z83 = xp.exp(Z15 + Z16 + Z17 + Z18 + Z19 + xp.ratio(5, 3) - log_K)
    Z84 = Z49_over_Y3 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z61 - Z82 * Z83
    Z85 = 2 * Z49_over_Y3 * Z47_over_Y4 * Z52 * Z62 + Z27
    Z86 = xp.exp(Z21 + Z22 + Z23 + Z24 + Z25 + Z26 + xp.ratio(5, 3) - log_N)
    Z87 = Z49_over_Y3 * Z47_over_Y4 * Z52 * Z62 - Z85 * Z86
    Z88 = 2 * Z49_over_Y3 * Z52 * Z63 + Z35
    Z89 = xp.exp(Z28 + Z29 + Z30 + Z31 + Z32 + Z33 + Z34 + xp.ratio(5, 3) - log_Y2)
    Z90 = Z49_over_Y3 * Z52 * Z63 - Z88 * Z89
    Z91 = (
        10 * Z70 / span1 / 3 + 10 * Z78 / span3 / 3 + 10 * Z81 / span4 / 3 + 10 * Z84 / span5 / 3 + 10 * Z87 / span6 / 3
        + 10 * Z90 / span7 / 3 + Z67 + Z74
    )
    Z92 = 10 * log_knot / 3 - 10 * log_t / 3
    Z93 = -10 * Z9_plus_Z75 * Z76 / span3 / 3
    Z94 = -10 * Z79 * Z80 / span4 / 3
    Z95 = -10 * Z82 * Z83 / span5 / 3
    Z96 = -10 * Z85 * Z86 / span6 / 3
    Z97 = -10 * Z88 * Z89 / span7 / 3
    Z98 = 10 * Z49_over_Y3 * Z52 * Z63 / span7 / 3
    Z99 = 10 * Z49_over_Y3 * Z47_over_Y4 * Z52 * Z62 / span6 / 3
    Z100 = 10 * Z49_over_Y3 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z61 / span5 / 3
    Z101 = 10 * Z49_over_Y3 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z59 / span4 / 3
    Z102 = 10 * Z49_over_Y3 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z57 / span3 / 3
    Z103 = -Z49_over_Y3 * Z39_over_Z41 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z53 / span1
    Z104 = -Z49_over_Y3 * Z39_over_Z41 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z55 / span2
    Z105 = (
        (10 * span1 / 3 + 10 * span2 / 3) * Z49_over_Y3 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52
        * Z57
    )
    Z106 = Z92 * Z78 + Z105 - 10 * Z9_plus_Z75 * span1 * Z76 / 3 - 10 * Z9_plus_Z75 * span2 * Z76 / 3
    Z107 = -Z49_over_Y3 * Z41_over_Z43 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z57 / span3
    Z108 = (
        (10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3) * Z49_over_Y3 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4
        * Z52 * Z59
    )
    Z109 = Z92 * Z81 + Z108 - 10 * Z79 * span1 * Z80 / 3 - 10 * Z79 * span2 * Z80 / 3 - 10 * Z79 * span3 * Z80 / 3
    Z110 = -Z49_over_Y3 * Z43_over_Z45 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z59 / span4
    Z111 = (
        (10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3) * Z49_over_Y3 * Z45_over_Z47 * Z47_over_Y4
        * Z52 * Z61
    )
    Z112 = (
        Z92 * Z84 + Z111 - 10 * Z82 * span1 * Z83 / 3 - 10 * Z82 * span2 * Z83 / 3 - 10 * Z82 * span3 * Z83 / 3
        - 10 * Z82 * span4 * Z83 / 3
    )
    Z113 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + 10 * span5 / 3
    Z114 = (
        Z92 * Z87 + Z113 * Z49_over_Y3 * Z47_over_Y4 * Z52 * Z62 - 10 * Z85 * span1 * Z86 / 3
        - 10 * Z85 * span2 * Z86 / 3 - 10 * Z85 * span3 * Z86 / 3 - 10 * Z85 * span4 * Z86 / 3
        - 10 * Z85 * span5 * Z86 / 3
    )
    Z115 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + 10 * span5 / 3 + 10 * span6 / 3
    Z116 = (
        (10 * log_t / 3 - 10 * log_knot / 3) * Z66 + Z92 * Z90 + Z115 * Z49_over_Y3 * Z52 * Z63 - 10 * Z66 * span1 / 3
        - 10 * Z66 * span2 / 3 - 10 * Z66 * span3 / 3 - 10 * Z66 * span4 / 3 - 10 * Z66 * span5 / 3
        - 10 * Z66 * span6 / 3 - 10 * Z88 * span1 * Z89 / 3 - 10 * Z88 * span2 * Z89 / 3 - 10 * Z88 * span3 * Z89 / 3
        - 10 * Z88 * span4 * Z89 / 3 - 10 * Z88 * span5 * Z89 / 3 - 10 * Z88 * span6 * Z89 / 3
    )
    return (
        3 * late * span7 * log_V / 10 + Z2 + Z5 + Z9 + Z14 + Z20 + Z27 + Z35 + level + log_Y3
        - 3 * early * span1 * Z36 / 10 - log_3 - log_t,
        1,
        Z49_over_Y3 * Z51 / early - 3 * span1 * Z36 / 10,
        Z54 + exp_minus_log_C,
        Z56 + exp_minus_log_H,
        Z58 + exp_minus_log_B,
        Z60 + exp_minus_log_G,
        Z49_over_Y3 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z61 / rise5 + exp_minus_log_K,
        Z49_over_Y3 * Z47_over_Y4 * Z52 * Z62 / rise6 + exp_minus_log_N,
        Z49_over_Y3 * Z52 * Z63 / rise7 + exp_minus_log_Y2,
        3 * span7 * log_V / 10 + Z64 / late,
        Z91 / knot,
        Z67 + Z74 + Z93 + Z94 + Z95 + Z96 + Z97 + Z98 + Z99 + Z100 + Z101 + Z102 + Z103 - 3 * early * Z36 / 10
        - Z92 * Z70 / span1**2,
        Z67 + Z93 + Z94 + Z95 + Z96 + Z97 + Z98 + Z99 + Z100 + Z101 + Z102 + Z104
        - (10 * Z73 * span1 / 3 + Z92 * Z73) / span2**2,
        Z67 + Z94 + Z95 + Z96 + Z97 + Z98 + Z99 + Z100 + Z101 + Z107 - Z106 / span3**2,
        Z67 + Z95 + Z96 + Z97 + Z98 + Z99 + Z100 + Z110 - Z109 / span4**2,
        Z67 + Z96 + Z97 + Z98 + Z99 - Z49_over_Y3 * Z45_over_Z47 * Z47_over_Y4 * Z52 * Z61 / span5 - Z112 / span5**2,
        Z67 + Z97 + Z98 - Z49_over_Y3 * Z47_over_Y4 * Z52 * Z62 / span6 - Z114 / span6**2,
        3 * late * log_V / 10 - Z49_over_Y3 * Z52 * Z63 / span7 - Z116 / span7**2,
    )
