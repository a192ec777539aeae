# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps1, a family of one time.

    import numpy as np, btbe_generated.waits.flexible.steps1 as family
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
NAME = "steps1"
DESCRIPTION = "The curve of a flexible wait, with 1 steps between its Weibull tails."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "level": ("(-inf, inf)", -1.0),
    "early": ("(0, inf)", 1.5),
    "rise1": ("(0, inf)", 0.5),
    "late": ("(0, inf)", 0.8),
    "knot": ("(0, inf)", 0.5),
    "span1": ("(0, inf)", 0.4),
}
EXAMPLE = {"level": -1.0, "early": 1.5, "rise1": 0.5, "late": 0.8, "knot": 0.5, "span1": 0.4}
NUMERIC: list[str] = ["limit"]
SPEC = (
    'name = "steps1"\n'
    'description = "The curve of a flexible wait, with 1 steps between its Weibull tails."\n'
    'cumulative_hazard = "exp(level + late*3*span1/10*log(1 + exp(z1 - 10/3)) - early*3*span1/10*log(1 + exp(-z1)) + '
    'rise1/(1 + exp(5/3 - z1)))"\n'
    "\n"
    "[where]\n"
    'u = "log(x/knot)"\n'
    'z1 = "10*(u)/(3*span1)"\n'
    "\n"
    "[parameters]\n"
    'level = { range = "(-inf, inf)", example = -1.0 }\n'
    'early = { range = "(0, inf)", example = 1.5 }\n'
    'rise1 = { range = "(0, inf)", example = 0.5 }\n'
    'late = { range = "(0, inf)", example = 0.8 }\n'
    'knot = { range = "(0, inf)", example = 0.5 }\n'
    'span1 = { range = "(0, inf)", example = 0.4 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import WaitNumerics

    return WaitNumerics(globals())


@_formula.logarithm
def log_sf(t: Real, level: Real, early: Real, rise1: Real, late: Real, knot: Real, span1: Real) -> Real:
    """The survival function.

    Returns the log of:
        S(t) = exp(-B^(3*late*span1/10)*(1 + (t/knot)^(-10/(3*span1)))^(-3*early*span1/10)*exp(A))
        where A = level + rise1/(1 + exp(5/3)*(t/knot)^(-10/(3*span1)))
        where B = 1 + exp(-10/3)*(t/knot)^(10/(3*span1))
    """
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_Z1 = 10 * (log_knot - log_t) / span1 / 3
    u_t = log_t - log_knot
    z1_t = 10 * u_t / span1 / 3
    log_B = xp.logaddexp(0, xp.ratio(-10, 3) + z1_t)
    log_Z2 = (
        3 * late * span1 * log_B / 10 + level + rise1 * xp.exp(-xp.logaddexp(0, log_Z1 + xp.ratio(5, 3)))
        - 3 * early * span1 * xp.logaddexp(0, log_Z1) / 10
    )
    return -xp.exp(log_Z2)


@_formula.logarithm
def log_hazard(t: Real, level: Real, early: Real, rise1: Real, late: Real, knot: Real, span1: Real) -> Real:
    """The hazard.

    Returns the log of:
        h(t) = A^(3*late*span1/10)*(3*early*(t/knot)^(-10/(3*span1))/(1 + (t/knot)^(-10/(3*span1)))
            + 10*rise1*exp(5/3)*(t/knot)^(-10/(3*span1))/(span1*B^2) + 3*late*exp(-10/3)*(t/knot)^(10/(3*span1))/A)
            *(1 + (t/knot)^(-10/(3*span1)))^(-3*early*span1/10)*exp(level + rise1/B)/(3*t)
        where A = 1 + exp(-10/3)*(t/knot)^(10/(3*span1))
        where B = 1 + exp(5/3)*(t/knot)^(-10/(3*span1))
    """
    log_3 = xp.log(3)
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_Z1 = 10 * (log_knot - log_t) / span1 / 3
    log_B = xp.logaddexp(0, log_Z1 + xp.ratio(5, 3))
    Z2 = xp.logaddexp(0, log_Z1)
    u_t = log_t - log_knot
    z1_t = 10 * u_t / span1 / 3
    log_A = xp.logaddexp(0, xp.ratio(-10, 3) + z1_t)
    log_Z3 = xp.logaddexp(log_3 + log_Z1 + xp.log(early) - Z2, log_3 + xp.log(late) + xp.ratio(-10, 3) + z1_t - log_A)
    log_Z4 = log_Z1 + xp.log(10) + xp.log(rise1) + xp.ratio(5, 3) - 2 * log_B - xp.log(span1)
    return (
        3 * late * span1 * log_A / 10 + level + rise1 * xp.exp(-log_B) + xp.logaddexp(log_Z3, log_Z4)
        - 3 * early * span1 * Z2 / 10 - log_3 - log_t
    )


@_formula.numeric
def limit(log_p: Real, level: Real, early: Real, rise1: Real, late: Real, knot: Real, span1: Real) -> Real:
    """The limit that the wait passes with probability p.

    Found numerically, from:
        S(UCL) = p
    """
    return _numerics().wait_limit(log_p, level, early, rise1, late, knot, span1)


@_formula.gradient
def log_sf_gradient(
    t: Real, level: Real, early: Real, rise1: Real, late: Real, knot: Real, span1: Real,
) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_Z1 = 10 * (log_knot - log_t) / span1 / 3
    log_Z2 = -xp.logaddexp(0, log_Z1 + xp.ratio(5, 3))
    Z2 = xp.exp(log_Z2)
    Z3 = xp.logaddexp(0, log_Z1)
    u_t = log_t - log_knot
    z1_t = 10 * u_t / span1 / 3
    log_B = xp.logaddexp(0, xp.ratio(-10, 3) + z1_t)
    log_Z4 = 3 * late * span1 * log_B / 10 + level + rise1 * Z2 - 3 * early * span1 * Z3 / 10
    Z4 = xp.exp(log_Z4)
    Z5 = 3 * early * span1 * xp.exp(log_Z1 - Z3) * Z4 / 10 + rise1 * Z2 * xp.exp(log_Z1 + log_Z2 + xp.ratio(5, 3)) * Z4
    Z6 = xp.exp(xp.ratio(-10, 3) + z1_t - log_B)
    Z7 = (
        (10 * log_knot / 3 - 10 * log_t / 3) * Z5
        - 3 * (10 * log_t / 3 - 10 * log_knot / 3) * late * span1 * Z6 * Z4 / 10
    )
    return (
        -Z4,
        -Z4,
        3 * span1 * Z4 * Z3 / 10,
        -Z2 * Z4,
        -3 * span1 * Z4 * log_B / 10,
        (10 * Z5 / span1 / 3 + late * Z6 * Z4) / knot,
        3 * early * Z4 * Z3 / 10 - 3 * late * Z4 * log_B / 10 - Z7 / span1**2,
    )


@_formula.gradient
def log_hazard_gradient(
    t: Real, level: Real, early: Real, rise1: Real, late: Real, knot: Real, span1: Real,
) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_3 = xp.log(3)
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_Z1 = 10 * (log_knot - log_t) / span1 / 3
    log_B = xp.logaddexp(0, log_Z1 + xp.ratio(5, 3))
    exp_minus_log_B = xp.exp(-log_B)
    Z2 = rise1 * exp_minus_log_B
    Z3 = xp.logaddexp(0, log_Z1)
    u_t = log_t - log_knot
    z1_t = 10 * u_t / span1 / 3
    log_A = xp.logaddexp(0, xp.ratio(-10, 3) + z1_t)
    log_early = xp.log(early)
    log_late = xp.log(late)
    log_Z4 = xp.logaddexp(log_3 + log_Z1 + log_early - Z3, log_3 + log_late + xp.ratio(-10, 3) + z1_t - log_A)
    minus_log_span1 = -xp.log(span1)
    log_10 = xp.log(10)
    log_rise1 = xp.log(rise1)
    log_Z5 = log_10 + log_Z1 + log_rise1 + minus_log_span1 + xp.ratio(5, 3) - 2 * log_B
    Z6 = xp.logaddexp(log_Z4, log_Z5)
    Z7 = xp.exp(log_Z4 - Z6)
    Z8 = xp.exp(log_3 + log_Z1 + log_early - Z3 - log_Z4)
    log_Z9 = log_10 + log_Z1 + log_rise1 + minus_log_span1 + xp.ratio(5, 3) - 2 * log_B - Z6
    Z9 = xp.exp(log_Z9)
    Z10 = xp.exp(log_3 + log_late + xp.ratio(-10, 3) + z1_t - log_A - log_Z4)
    Z11 = (3 * late * span1 / 10 - Z7 * Z10) * xp.exp(xp.ratio(-10, 3) + z1_t - log_A)
    Z11_plus_Z7_times_Z10 = Z7 * Z10 + Z11
    Z12 = (
        Z7 * Z8 + Z9 - (2 * Z9 + Z2) * xp.exp(log_Z1 + xp.ratio(5, 3) - log_B)
        - (3 * early * span1 / 10 + Z7 * Z8) * xp.exp(log_Z1 - Z3)
    )
    Z13 = (10 * log_knot / 3 - 10 * log_t / 3) * Z12 + (10 * log_t / 3 - 10 * log_knot / 3) * Z11_plus_Z7_times_Z10
    return (
        3 * late * span1 * log_A / 10 + Z2 + Z6 + level - 3 * early * span1 * Z3 / 10 - log_3 - log_t,
        1,
        Z7 * Z8 / early - 3 * span1 * Z3 / 10,
        Z9 / rise1 + exp_minus_log_B,
        3 * span1 * log_A / 10 + Z7 * Z10 / late,
        (10 * Z12 / span1 / 3 - 10 * Z11_plus_Z7_times_Z10 / span1 / 3) / knot,
        3 * late * log_A / 10 - 3 * early * Z3 / 10 - Z9 / span1 - Z13 / span1**2,
    )
