# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps3, a family of one time.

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
    ratio_in_t = 10 * log_knot_over_t / span1 / 3
    sum_in_t = 10 * log_knot_over_t / span2 / 3 + 10 * span1 / span2 / 3 + xp.ratio(5, 3)
    sum_in_t_2 = 10 * log_knot_over_t / span3 / 3 + 10 * span1 / span3 / 3 + 10 * span2 / span3 / 3 + xp.ratio(5, 3)
    u = log_t - log_knot
    sum_in_t_3 = 10 * u / span3 / 3 + xp.ratio(-10, 3) - 10 * span1 / span3 / 3 - 10 * span2 / span3 / 3
    exponent_in_t = (
        3 * late * span3 * xp.logaddexp(0, sum_in_t_3) / 10 + level
        + rise1 * xp.exp(-xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))) + rise2 * xp.exp(-xp.logaddexp(0, sum_in_t))
        + rise3 * xp.exp(-xp.logaddexp(0, sum_in_t_2)) - 3 * early * span1 * xp.logaddexp(0, ratio_in_t) / 10
    )
    return -xp.exp(exponent_in_t)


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
    ratio_in_t = 10 * log_knot_over_t / span1 / 3
    log_sum_in_t = xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))
    ratio_in_t_2 = 10 * log_knot_over_t / span2 / 3
    ratio_of_parameters = 10 * span1 / span2 / 3
    log_sum_in_t_2 = xp.logaddexp(0, ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3))
    ratio_in_t_3 = 10 * log_knot_over_t / span3 / 3
    sum_in_t = 10 * span1 / span3 / 3 + 10 * span2 / span3 / 3 + ratio_in_t_3 + xp.ratio(5, 3)
    log_sum_in_t_3 = xp.logaddexp(0, sum_in_t)
    log_sum_in_t_4 = xp.logaddexp(0, ratio_in_t)
    ratio_of_parameters_2 = -10 * span1 / span3 / 3
    ratio_of_parameters_3 = -10 * span2 / span3 / 3
    u = log_t - log_knot
    ratio_in_t_4 = 10 * u / span3 / 3
    sum_in_t_2 = ratio_in_t_4 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.ratio(-10, 3)
    log_sum_in_t_5 = xp.logaddexp(0, sum_in_t_2)
    sum_in_t_3 = ratio_in_t_2 + ratio_of_parameters + xp.log(rise2) - 2 * log_sum_in_t_2 - xp.log(span2)
    log_sum_in_t_6 = xp.logaddexp(ratio_in_t + xp.log(rise1) - 2 * log_sum_in_t - xp.log(span1), sum_in_t_3)
    sum_in_t_4 = 10 * (span1 + span2) / span3 / 3 + ratio_in_t_3 + xp.log(rise3) - 2 * log_sum_in_t_3 - xp.log(span3)
    log_sum_in_t_7 = (
        xp.logaddexp(xp.log(10) + xp.logaddexp(log_sum_in_t_6, sum_in_t_4) + xp.ratio(5, 3), log_3 + ratio_in_t
        + xp.log(early) - log_sum_in_t_4)
    )
    sum_in_t_5 = (
        log_3 + ratio_in_t_4 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.log(late) + xp.ratio(-10, 3)
        - log_sum_in_t_5
    )
    return (
        3 * late * span3 * log_sum_in_t_5 / 10 + level + rise1 * xp.exp(-log_sum_in_t) + rise2 * xp.exp(-log_sum_in_t_2)
        + rise3 * xp.exp(-log_sum_in_t_3) + xp.logaddexp(log_sum_in_t_7, sum_in_t_5)
        - 3 * early * span1 * log_sum_in_t_4 / 10 - log_3 - log_t
    )


@_formula.gradient
def log_sf_gradient(
    t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, late: Real, knot: Real, span1: Real,
    span2: Real, span3: Real,
) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    log_knot_over_t = log_knot - log_t
    ratio_in_t = 10 * log_knot_over_t / span1 / 3
    exponent_in_t = -xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))
    exp_in_t = xp.exp(exponent_in_t)
    ratio_in_t_2 = 10 * log_knot_over_t / span2 / 3
    ratio_of_parameters = 10 * span1 / span2 / 3
    exponent_in_t_2 = -xp.logaddexp(0, ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3))
    exp_in_t_2 = xp.exp(exponent_in_t_2)
    ratio_in_t_3 = 10 * log_knot_over_t / span3 / 3
    ratio_of_parameters_2 = 10 * span1 / span3 / 3
    ratio_of_parameters_3 = 10 * span2 / span3 / 3
    sum_in_t = ratio_in_t_3 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.ratio(5, 3)
    exponent_in_t_3 = -xp.logaddexp(0, sum_in_t)
    exp_in_t_3 = xp.exp(exponent_in_t_3)
    log_sum_in_t = xp.logaddexp(0, ratio_in_t)
    ratio_of_parameters_4 = -10 * span1 / span3 / 3
    ratio_of_parameters_5 = -10 * span2 / span3 / 3
    u = log_t - log_knot
    ratio_in_t_4 = 10 * u / span3 / 3
    sum_in_t_2 = ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + xp.ratio(-10, 3)
    log_sum_in_t_2 = xp.logaddexp(0, sum_in_t_2)
    exponent_in_t_4 = (
        3 * late * span3 * log_sum_in_t_2 / 10 + level + rise1 * exp_in_t + rise2 * exp_in_t_2 + rise3 * exp_in_t_3
        - 3 * early * span1 * log_sum_in_t / 10
    )
    exp_in_t_4 = xp.exp(exponent_in_t_4)
    product_in_t = rise1 * exp_in_t * xp.exp(exponent_in_t + ratio_in_t + xp.ratio(5, 3)) * exp_in_t_4
    sum_in_t_3 = 3 * early * span1 * xp.exp(ratio_in_t - log_sum_in_t) * exp_in_t_4 / 10 + product_in_t
    exponent_in_t_5 = ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + xp.ratio(-10, 3) - log_sum_in_t_2
    exp_in_t_5 = xp.exp(exponent_in_t_5)
    product_in_t_2 = late * exp_in_t_5 * exp_in_t_4
    exp_in_t_6 = xp.exp(exponent_in_t_2 + ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3))
    ratio_in_t_5 = 10 * rise2 * exp_in_t_2 * exp_in_t_6 * exp_in_t_4 / span2 / 3
    exponent_in_t_6 = exponent_in_t_3 + ratio_in_t_3 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.ratio(5, 3)
    exp_in_t_7 = xp.exp(exponent_in_t_6)
    ratio_in_t_6 = 10 * rise3 * exp_in_t_3 * exp_in_t_7 * exp_in_t_4 / span3 / 3
    sum_in_t_4 = 10 * sum_in_t_3 / span1 / 3 + product_in_t_2 + ratio_in_t_5 + ratio_in_t_6
    sum_in_t_5 = 10 * log_knot / 3 - 10 * log_t / 3
    sum_in_t_6 = (
        10 * rise2 * span1 * exp_in_t_2 * exp_in_t_6 * exp_in_t_4 / 3
        + sum_in_t_5 * rise2 * exp_in_t_2 * exp_in_t_6 * exp_in_t_4
    )
    ratio_in_t_7 = -3 * (10 * log_t / 3 - 10 * log_knot / 3) * late * span3 * exp_in_t_5 * exp_in_t_4 / 10
    sum_in_t_7 = (
        10 * rise3 * span1 * exp_in_t_3 * exp_in_t_7 * exp_in_t_4 / 3
        + 10 * rise3 * span2 * exp_in_t_3 * exp_in_t_7 * exp_in_t_4 / 3 + late * span1 * span3 * exp_in_t_5 * exp_in_t_4
        + late * span2 * span3 * exp_in_t_5 * exp_in_t_4 + ratio_in_t_7
        + sum_in_t_5 * rise3 * exp_in_t_3 * exp_in_t_7 * exp_in_t_4
    )
    return (
        -exp_in_t_4,
        -exp_in_t_4,
        3 * span1 * exp_in_t_4 * log_sum_in_t / 10,
        -exp_in_t * exp_in_t_4,
        -exp_in_t_2 * exp_in_t_4,
        -exp_in_t_3 * exp_in_t_4,
        -3 * span3 * exp_in_t_4 * log_sum_in_t_2 / 10,
        sum_in_t_4 / knot,
        3 * early * exp_in_t_4 * log_sum_in_t / 10 + product_in_t_2 + ratio_in_t_5 + ratio_in_t_6
        - sum_in_t_5 * sum_in_t_3 / span1**2,
        product_in_t_2 + ratio_in_t_6 - sum_in_t_6 / span2**2,
        -3 * late * exp_in_t_4 * log_sum_in_t_2 / 10 - sum_in_t_7 / span3**2,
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
    ratio_in_t = 10 * log_knot_over_t / span1 / 3
    log_sum_in_t = xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))
    exp_in_t = xp.exp(-log_sum_in_t)
    ratio_in_t_2 = 10 * log_knot_over_t / span2 / 3
    ratio_of_parameters = 10 * span1 / span2 / 3
    log_sum_in_t_2 = xp.logaddexp(0, ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3))
    exp_in_t_2 = xp.exp(-log_sum_in_t_2)
    ratio_in_t_3 = 10 * log_knot_over_t / span3 / 3
    ratio_of_parameters_2 = 10 * span1 / span3 / 3
    ratio_of_parameters_3 = 10 * span2 / span3 / 3
    sum_in_t = ratio_in_t_3 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.ratio(5, 3)
    log_sum_in_t_3 = xp.logaddexp(0, sum_in_t)
    exp_in_t_3 = xp.exp(-log_sum_in_t_3)
    log_sum_in_t_4 = xp.logaddexp(0, ratio_in_t)
    ratio_of_parameters_4 = -10 * span1 / span3 / 3
    ratio_of_parameters_5 = -10 * span2 / span3 / 3
    u = log_t - log_knot
    ratio_in_t_4 = 10 * u / span3 / 3
    sum_in_t_2 = ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + xp.ratio(-10, 3)
    log_sum_in_t_5 = xp.logaddexp(0, sum_in_t_2)
    log_10 = xp.log(10)
    minus_log_span1 = -xp.log(span1)
    log_rise1 = xp.log(rise1)
    minus_log_span2 = -xp.log(span2)
    log_rise2 = xp.log(rise2)
    sum_in_t_3 = log_rise2 + minus_log_span2 + ratio_in_t_2 + ratio_of_parameters - 2 * log_sum_in_t_2
    log_sum_in_t_6 = xp.logaddexp(log_rise1 + minus_log_span1 + ratio_in_t - 2 * log_sum_in_t, sum_in_t_3)
    minus_log_span3 = -xp.log(span3)
    ratio_of_parameters_6 = 10 * (span1 + span2) / span3 / 3
    log_rise3 = xp.log(rise3)
    sum_in_t_4 = log_rise3 + minus_log_span3 + ratio_in_t_3 + ratio_of_parameters_6 - 2 * log_sum_in_t_3
    log_sum_in_t_7 = xp.logaddexp(log_sum_in_t_6, sum_in_t_4)
    log_early = xp.log(early)
    log_sum_in_t_8 = (
        xp.logaddexp(log_10 + log_sum_in_t_7 + xp.ratio(5, 3), log_3 + log_early + ratio_in_t - log_sum_in_t_4)
    )
    log_late = xp.log(late)
    sum_in_t_5 = (
        log_3 + log_late + ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + xp.ratio(-10, 3)
        - log_sum_in_t_5
    )
    log_sum_in_t_9 = xp.logaddexp(log_sum_in_t_8, sum_in_t_5)
    exp_in_t_4 = xp.exp(log_sum_in_t_8 - log_sum_in_t_9)
    exp_in_t_5 = xp.exp(log_3 + log_early + ratio_in_t - log_sum_in_t_4 - log_sum_in_t_8)
    exp_in_t_6 = xp.exp(log_sum_in_t_6 - log_sum_in_t_7)
    exp_in_t_7 = xp.exp(log_10 + log_sum_in_t_7 + xp.ratio(5, 3) - log_sum_in_t_8)
    exponent_in_t = log_rise1 + minus_log_span1 + ratio_in_t - 2 * log_sum_in_t - log_sum_in_t_6
    exp_in_t_8 = xp.exp(exponent_in_t)
    exponent_in_t_2 = (
        log_rise2 + minus_log_span2 + ratio_in_t_2 + ratio_of_parameters - 2 * log_sum_in_t_2 - log_sum_in_t_6
    )
    exp_in_t_9 = xp.exp(exponent_in_t_2)
    exponent_in_t_3 = (
        log_rise3 + minus_log_span3 + ratio_in_t_3 + ratio_of_parameters_6 - 2 * log_sum_in_t_3 - log_sum_in_t_7
    )
    exp_in_t_10 = xp.exp(exponent_in_t_3)
    exponent_in_t_4 = (
        log_3 + log_late + ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + xp.ratio(-10, 3)
        - log_sum_in_t_5 - log_sum_in_t_9
    )
    exp_in_t_11 = xp.exp(exponent_in_t_4)
    exponent_in_t_5 = ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + xp.ratio(-10, 3) - log_sum_in_t_5
    sum_in_t_6 = (3 * late * span3 / 10 - exp_in_t_11) * xp.exp(exponent_in_t_5) + exp_in_t_11
    ratio_in_t_5 = -10 * sum_in_t_6 / span3 / 3
    product_in_t = exp_in_t_4 * exp_in_t_5
    product_in_t_2 = (
        -(2 * exp_in_t_4 * exp_in_t_6 * exp_in_t_7 * exp_in_t_8 + rise1 * exp_in_t)
        * xp.exp(ratio_in_t + xp.ratio(5, 3) - log_sum_in_t)
    )
    product_in_t_3 = -(3 * early * span1 / 10 + product_in_t) * xp.exp(ratio_in_t - log_sum_in_t_4)
    sum_in_t_7 = exp_in_t_4 * exp_in_t_6 * exp_in_t_7 * exp_in_t_8 + product_in_t + product_in_t_2 + product_in_t_3
    sum_in_t_8 = 2 * exp_in_t_4 * exp_in_t_6 * exp_in_t_7 * exp_in_t_9 + rise2 * exp_in_t_2
    exp_in_t_12 = xp.exp(ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3) - log_sum_in_t_2)
    sum_in_t_9 = exp_in_t_4 * exp_in_t_6 * exp_in_t_7 * exp_in_t_9 - sum_in_t_8 * exp_in_t_12
    ratio_in_t_6 = 10 * sum_in_t_9 / span2 / 3
    sum_in_t_10 = 2 * exp_in_t_4 * exp_in_t_7 * exp_in_t_10 + rise3 * exp_in_t_3
    exponent_in_t_6 = ratio_in_t_3 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.ratio(5, 3) - log_sum_in_t_3
    exp_in_t_13 = xp.exp(exponent_in_t_6)
    sum_in_t_11 = exp_in_t_4 * exp_in_t_7 * exp_in_t_10 - sum_in_t_10 * exp_in_t_13
    sum_in_t_12 = 10 * sum_in_t_7 / span1 / 3 + 10 * sum_in_t_11 / span3 / 3 + ratio_in_t_5 + ratio_in_t_6
    sum_in_t_13 = 10 * log_knot / 3 - 10 * log_t / 3
    ratio_in_t_7 = -10 * sum_in_t_10 * exp_in_t_13 / span3 / 3
    ratio_in_t_8 = 10 * exp_in_t_4 * exp_in_t_7 * exp_in_t_10 / span3 / 3
    product_in_t_4 = (10 * span1 / 3 + 10 * span2 / 3) * exp_in_t_4 * exp_in_t_7 * exp_in_t_10
    sum_in_t_14 = (
        (10 * log_t / 3 - 10 * log_knot / 3) * sum_in_t_6 + product_in_t_4 + sum_in_t_13 * sum_in_t_11
        - 10 * sum_in_t_6 * span1 / 3 - 10 * sum_in_t_6 * span2 / 3 - 10 * sum_in_t_10 * span1 * exp_in_t_13 / 3
        - 10 * sum_in_t_10 * span2 * exp_in_t_13 / 3
    )
    return (
        3 * late * span3 * log_sum_in_t_5 / 10 + level + log_sum_in_t_9 + rise1 * exp_in_t + rise2 * exp_in_t_2
        + rise3 * exp_in_t_3 - 3 * early * span1 * log_sum_in_t_4 / 10 - log_3 - log_t,
        1,
        exp_in_t_4 * exp_in_t_5 / early - 3 * span1 * log_sum_in_t_4 / 10,
        exp_in_t + exp_in_t_4 * exp_in_t_6 * exp_in_t_7 * exp_in_t_8 / rise1,
        exp_in_t_2 + exp_in_t_4 * exp_in_t_6 * exp_in_t_7 * exp_in_t_9 / rise2,
        exp_in_t_3 + exp_in_t_4 * exp_in_t_7 * exp_in_t_10 / rise3,
        3 * span3 * log_sum_in_t_5 / 10 + exp_in_t_11 / late,
        sum_in_t_12 / knot,
        ratio_in_t_5 + ratio_in_t_6 + ratio_in_t_7 + ratio_in_t_8 - 3 * early * log_sum_in_t_4 / 10
        - exp_in_t_4 * exp_in_t_6 * exp_in_t_7 * exp_in_t_8 / span1 - sum_in_t_13 * sum_in_t_7 / span1**2,
        ratio_in_t_5 + ratio_in_t_7 + ratio_in_t_8 - (10 * sum_in_t_9 * span1 / 3 + sum_in_t_13 * sum_in_t_9) / span2**2
        - exp_in_t_4 * exp_in_t_6 * exp_in_t_7 * exp_in_t_9 / span2,
        3 * late * log_sum_in_t_5 / 10 - exp_in_t_4 * exp_in_t_7 * exp_in_t_10 / span3 - sum_in_t_14 / span3**2,
    )
