# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps1, a family of one time.

They are derived from its cumulative hazard, which is in SPEC. The spec's x, the time waited, is t here. In the
formulas, X is the wait, S its survival function, h its hazard, and UCL the limit that it passes with probability p.

Call a function with arrays for times and numbers for parameters. For a limit, pass log_p = log(a) to leave the
probability a above it, or log_p = log1p(-a) to leave a below it. A result is checked against a running error bound,
and redone in wider arithmetic if it needs it; where that takes mpmath and there is none, PrecisionError is raised.
`xp` stands for whichever arithmetic is in use. The log of 0 is -1e250 there, so that a formula gives its limit at 0.

These have no closed form here, and the btbe package computes them numerically:
limit, mean.
"""

from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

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
    ratio_in_t = 10 * (log_knot - log_t) / span1 / 3
    u = log_t - log_knot
    ratio_in_t_2 = 3 * late * span1 * xp.logaddexp(0, 10 * u / span1 / 3 + xp.ratio(-10, 3)) / 10
    exponent_in_t = (
        level + ratio_in_t_2 + rise1 * xp.exp(-xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3)))
        - 3 * early * span1 * xp.logaddexp(0, ratio_in_t) / 10
    )
    return -xp.exp(exponent_in_t)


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
    ratio_in_t = 10 * (log_knot - log_t) / span1 / 3
    log_sum_in_t = xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))
    log_sum_in_t_2 = xp.logaddexp(0, ratio_in_t)
    u = log_t - log_knot
    ratio_in_t_2 = 10 * u / span1 / 3
    log_sum_in_t_3 = xp.logaddexp(0, ratio_in_t_2 + xp.ratio(-10, 3))
    log_sum_in_t_4 = (
        xp.logaddexp(log_3 + ratio_in_t + xp.log(early) - log_sum_in_t_2, log_3 + ratio_in_t_2 + xp.log(late)
        + xp.ratio(-10, 3) - log_sum_in_t_3)
    )
    sum_in_t = ratio_in_t + xp.log(10) + xp.log(rise1) + xp.ratio(5, 3) - 2 * log_sum_in_t - xp.log(span1)
    return (
        3 * late * span1 * log_sum_in_t_3 / 10 + level + rise1 * xp.exp(-log_sum_in_t)
        + xp.logaddexp(log_sum_in_t_4, sum_in_t) - 3 * early * span1 * log_sum_in_t_2 / 10 - log_3 - log_t
    )


@_formula.gradient
def log_sf_gradient(
    t: Real, level: Real, early: Real, rise1: Real, late: Real, knot: Real, span1: Real,
) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    ratio_in_t = 10 * (log_knot - log_t) / span1 / 3
    exponent_in_t = -xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))
    exp_in_t = xp.exp(exponent_in_t)
    log_sum_in_t = xp.logaddexp(0, ratio_in_t)
    u = log_t - log_knot
    ratio_in_t_2 = 10 * u / span1 / 3
    log_sum_in_t_2 = xp.logaddexp(0, ratio_in_t_2 + xp.ratio(-10, 3))
    exponent_in_t_2 = (
        3 * late * span1 * log_sum_in_t_2 / 10 + level + rise1 * exp_in_t - 3 * early * span1 * log_sum_in_t / 10
    )
    exp_in_t_2 = xp.exp(exponent_in_t_2)
    product_in_t = rise1 * exp_in_t * xp.exp(exponent_in_t + ratio_in_t + xp.ratio(5, 3)) * exp_in_t_2
    sum_in_t = 3 * early * span1 * xp.exp(ratio_in_t - log_sum_in_t) * exp_in_t_2 / 10 + product_in_t
    exp_in_t_3 = xp.exp(ratio_in_t_2 + xp.ratio(-10, 3) - log_sum_in_t_2)
    ratio_in_t_3 = -3 * (10 * log_t / 3 - 10 * log_knot / 3) * late * span1 * exp_in_t_3 * exp_in_t_2 / 10
    ratio_in_t_4 = -((10 * log_knot / 3 - 10 * log_t / 3) * sum_in_t + ratio_in_t_3) / span1**2
    return (
        -exp_in_t_2,
        -exp_in_t_2,
        3 * span1 * exp_in_t_2 * log_sum_in_t / 10,
        -exp_in_t * exp_in_t_2,
        -3 * span1 * exp_in_t_2 * log_sum_in_t_2 / 10,
        (10 * sum_in_t / span1 / 3 + late * exp_in_t_3 * exp_in_t_2) / knot,
        3 * early * exp_in_t_2 * log_sum_in_t / 10 + ratio_in_t_4 - 3 * late * exp_in_t_2 * log_sum_in_t_2 / 10,
    )


@_formula.gradient
def log_hazard_gradient(
    t: Real, level: Real, early: Real, rise1: Real, late: Real, knot: Real, span1: Real,
) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_3 = xp.log(3)
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    ratio_in_t = 10 * (log_knot - log_t) / span1 / 3
    log_sum_in_t = xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))
    exp_in_t = xp.exp(-log_sum_in_t)
    log_sum_in_t_2 = xp.logaddexp(0, ratio_in_t)
    u = log_t - log_knot
    ratio_in_t_2 = 10 * u / span1 / 3
    log_sum_in_t_3 = xp.logaddexp(0, ratio_in_t_2 + xp.ratio(-10, 3))
    log_early = xp.log(early)
    log_late = xp.log(late)
    log_sum_in_t_4 = (
        xp.logaddexp(log_3 + log_early + ratio_in_t - log_sum_in_t_2, log_3 + log_late + ratio_in_t_2 + xp.ratio(-10, 3)
        - log_sum_in_t_3)
    )
    minus_log_span1 = -xp.log(span1)
    log_10 = xp.log(10)
    log_rise1 = xp.log(rise1)
    sum_in_t = log_10 + log_rise1 + minus_log_span1 + ratio_in_t + xp.ratio(5, 3) - 2 * log_sum_in_t
    log_sum_in_t_5 = xp.logaddexp(log_sum_in_t_4, sum_in_t)
    exp_in_t_2 = xp.exp(log_sum_in_t_4 - log_sum_in_t_5)
    exp_in_t_3 = xp.exp(log_3 + log_early + ratio_in_t - log_sum_in_t_2 - log_sum_in_t_4)
    exponent_in_t = (
        log_10 + log_rise1 + minus_log_span1 + ratio_in_t + xp.ratio(5, 3) - 2 * log_sum_in_t - log_sum_in_t_5
    )
    exp_in_t_4 = xp.exp(exponent_in_t)
    exponent_in_t_2 = log_3 + log_late + ratio_in_t_2 + xp.ratio(-10, 3) - log_sum_in_t_3 - log_sum_in_t_4
    exp_in_t_5 = xp.exp(exponent_in_t_2)
    product_in_t = (
        (3 * late * span1 / 10 - exp_in_t_2 * exp_in_t_5) * xp.exp(ratio_in_t_2 + xp.ratio(-10, 3) - log_sum_in_t_3)
    )
    sum_in_t_2 = exp_in_t_2 * exp_in_t_5 + product_in_t
    product_in_t_2 = exp_in_t_2 * exp_in_t_3
    product_in_t_3 = -(2 * exp_in_t_4 + rise1 * exp_in_t) * xp.exp(ratio_in_t + xp.ratio(5, 3) - log_sum_in_t)
    product_in_t_4 = -(3 * early * span1 / 10 + product_in_t_2) * xp.exp(ratio_in_t - log_sum_in_t_2)
    sum_in_t_3 = exp_in_t_4 + product_in_t_2 + product_in_t_3 + product_in_t_4
    sum_in_t_4 = (10 * log_knot / 3 - 10 * log_t / 3) * sum_in_t_3 + (10 * log_t / 3 - 10 * log_knot / 3) * sum_in_t_2
    return (
        3 * late * span1 * log_sum_in_t_3 / 10 + level + log_sum_in_t_5 + rise1 * exp_in_t
        - 3 * early * span1 * log_sum_in_t_2 / 10 - log_3 - log_t,
        1,
        exp_in_t_2 * exp_in_t_3 / early - 3 * span1 * log_sum_in_t_2 / 10,
        exp_in_t + exp_in_t_4 / rise1,
        3 * span1 * log_sum_in_t_3 / 10 + exp_in_t_2 * exp_in_t_5 / late,
        (10 * sum_in_t_3 / span1 / 3 - 10 * sum_in_t_2 / span1 / 3) / knot,
        3 * late * log_sum_in_t_3 / 10 - 3 * early * log_sum_in_t_2 / 10 - exp_in_t_4 / span1 - sum_in_t_4 / span1**2,
    )
