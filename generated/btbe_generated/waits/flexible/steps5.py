# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps5, a family of one time.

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
    ratio_in_t = 10 * log_knot_over_t / span1 / 3
    sum_in_t = 10 * log_knot_over_t / span2 / 3 + 10 * span1 / span2 / 3 + xp.ratio(5, 3)
    sum_in_t_2 = 10 * log_knot_over_t / span3 / 3 + 10 * span1 / span3 / 3 + 10 * span2 / span3 / 3 + xp.ratio(5, 3)
    sum_in_t_3 = (
        10 * log_knot_over_t / span4 / 3 + 10 * span1 / span4 / 3 + 10 * span2 / span4 / 3 + 10 * span3 / span4 / 3
        + xp.ratio(5, 3)
    )
    sum_in_t_4 = (
        10 * log_knot_over_t / span5 / 3 + 10 * span1 / span5 / 3 + 10 * span2 / span5 / 3 + 10 * span3 / span5 / 3
        + 10 * span4 / span5 / 3 + xp.ratio(5, 3)
    )
    u = log_t - log_knot
    sum_in_t_5 = (
        10 * u / span5 / 3 + xp.ratio(-10, 3) - 10 * span1 / span5 / 3 - 10 * span2 / span5 / 3 - 10 * span3 / span5 / 3
        - 10 * span4 / span5 / 3
    )
    exponent_in_t = (
        3 * late * span5 * xp.logaddexp(0, sum_in_t_5) / 10 + level
        + rise1 * xp.exp(-xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))) + rise2 * xp.exp(-xp.logaddexp(0, sum_in_t))
        + rise3 * xp.exp(-xp.logaddexp(0, sum_in_t_2)) + rise4 * xp.exp(-xp.logaddexp(0, sum_in_t_3))
        + rise5 * xp.exp(-xp.logaddexp(0, sum_in_t_4)) - 3 * early * span1 * xp.logaddexp(0, ratio_in_t) / 10
    )
    return -xp.exp(exponent_in_t)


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
    ratio_in_t = 10 * log_knot_over_t / span1 / 3
    log_sum_in_t = xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))
    ratio_in_t_2 = 10 * log_knot_over_t / span2 / 3
    ratio_of_parameters = 10 * span1 / span2 / 3
    log_sum_in_t_2 = xp.logaddexp(0, ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3))
    ratio_in_t_3 = 10 * log_knot_over_t / span3 / 3
    sum_in_t = 10 * span1 / span3 / 3 + 10 * span2 / span3 / 3 + ratio_in_t_3 + xp.ratio(5, 3)
    log_sum_in_t_3 = xp.logaddexp(0, sum_in_t)
    ratio_in_t_4 = 10 * log_knot_over_t / span4 / 3
    sum_in_t_2 = (
        10 * span1 / span4 / 3 + 10 * span2 / span4 / 3 + 10 * span3 / span4 / 3 + ratio_in_t_4 + xp.ratio(5, 3)
    )
    log_sum_in_t_4 = xp.logaddexp(0, sum_in_t_2)
    ratio_in_t_5 = 10 * log_knot_over_t / span5 / 3
    sum_in_t_3 = (
        10 * span1 / span5 / 3 + 10 * span2 / span5 / 3 + 10 * span3 / span5 / 3 + 10 * span4 / span5 / 3 + ratio_in_t_5
        + xp.ratio(5, 3)
    )
    log_sum_in_t_5 = xp.logaddexp(0, sum_in_t_3)
    log_sum_in_t_6 = xp.logaddexp(0, ratio_in_t)
    ratio_of_parameters_2 = -10 * span1 / span5 / 3
    ratio_of_parameters_3 = -10 * span2 / span5 / 3
    ratio_of_parameters_4 = -10 * span3 / span5 / 3
    ratio_of_parameters_5 = -10 * span4 / span5 / 3
    u = log_t - log_knot
    ratio_in_t_6 = 10 * u / span5 / 3
    sum_in_t_4 = (
        ratio_in_t_6 + ratio_of_parameters_2 + ratio_of_parameters_3 + ratio_of_parameters_4 + ratio_of_parameters_5
        + xp.ratio(-10, 3)
    )
    log_sum_in_t_7 = xp.logaddexp(0, sum_in_t_4)
    sum_in_t_5 = ratio_in_t_2 + ratio_of_parameters + xp.log(rise2) - 2 * log_sum_in_t_2 - xp.log(span2)
    log_sum_in_t_8 = xp.logaddexp(ratio_in_t + xp.log(rise1) - 2 * log_sum_in_t - xp.log(span1), sum_in_t_5)
    sum_in_t_6 = 10 * (span1 + span2) / span3 / 3 + ratio_in_t_3 + xp.log(rise3) - 2 * log_sum_in_t_3 - xp.log(span3)
    sum_in_t_7 = (
        10 * (span1 + span2 + span3) / span4 / 3 + ratio_in_t_4 + xp.log(rise4) - 2 * log_sum_in_t_4 - xp.log(span4)
    )
    sum_in_t_8 = (
        10 * (span1 + span2 + span3 + span4) / span5 / 3 + ratio_in_t_5 + xp.log(rise5) - 2 * log_sum_in_t_5
        - xp.log(span5)
    )
    log_sum_in_t_9 = xp.logaddexp(xp.logaddexp(xp.logaddexp(log_sum_in_t_8, sum_in_t_6), sum_in_t_7), sum_in_t_8)
    log_sum_in_t_10 = (
        xp.logaddexp(log_sum_in_t_9 + xp.log(10) + xp.ratio(5, 3), log_3 + ratio_in_t + xp.log(early) - log_sum_in_t_6)
    )
    sum_in_t_9 = (
        log_3 + ratio_in_t_6 + ratio_of_parameters_2 + ratio_of_parameters_3 + ratio_of_parameters_4
        + ratio_of_parameters_5 + xp.log(late) + xp.ratio(-10, 3) - log_sum_in_t_7
    )
    return (
        3 * late * span5 * log_sum_in_t_7 / 10 + level + rise1 * xp.exp(-log_sum_in_t) + rise2 * xp.exp(-log_sum_in_t_2)
        + rise3 * xp.exp(-log_sum_in_t_3) + rise4 * xp.exp(-log_sum_in_t_4) + rise5 * xp.exp(-log_sum_in_t_5)
        + xp.logaddexp(log_sum_in_t_10, sum_in_t_9) - 3 * early * span1 * log_sum_in_t_6 / 10 - log_3 - log_t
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
    ratio_in_t_4 = 10 * log_knot_over_t / span4 / 3
    ratio_of_parameters_4 = 10 * span1 / span4 / 3
    ratio_of_parameters_5 = 10 * span2 / span4 / 3
    ratio_of_parameters_6 = 10 * span3 / span4 / 3
    sum_in_t_2 = ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + ratio_of_parameters_6 + xp.ratio(5, 3)
    exponent_in_t_4 = -xp.logaddexp(0, sum_in_t_2)
    exp_in_t_4 = xp.exp(exponent_in_t_4)
    ratio_in_t_5 = 10 * log_knot_over_t / span5 / 3
    ratio_of_parameters_7 = 10 * span1 / span5 / 3
    ratio_of_parameters_8 = 10 * span2 / span5 / 3
    ratio_of_parameters_9 = 10 * span3 / span5 / 3
    ratio_of_parameters_10 = 10 * span4 / span5 / 3
    sum_in_t_3 = (
        ratio_in_t_5 + ratio_of_parameters_7 + ratio_of_parameters_8 + ratio_of_parameters_9 + ratio_of_parameters_10
        + xp.ratio(5, 3)
    )
    exponent_in_t_5 = -xp.logaddexp(0, sum_in_t_3)
    exp_in_t_5 = xp.exp(exponent_in_t_5)
    log_sum_in_t = xp.logaddexp(0, ratio_in_t)
    ratio_of_parameters_11 = -10 * span1 / span5 / 3
    ratio_of_parameters_12 = -10 * span2 / span5 / 3
    ratio_of_parameters_13 = -10 * span3 / span5 / 3
    ratio_of_parameters_14 = -10 * span4 / span5 / 3
    u = log_t - log_knot
    ratio_in_t_6 = 10 * u / span5 / 3
    sum_in_t_4 = (
        ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13 + ratio_of_parameters_14
        + xp.ratio(-10, 3)
    )
    log_sum_in_t_2 = xp.logaddexp(0, sum_in_t_4)
    exponent_in_t_6 = (
        3 * late * span5 * log_sum_in_t_2 / 10 + level + rise1 * exp_in_t + rise2 * exp_in_t_2 + rise3 * exp_in_t_3
        + rise4 * exp_in_t_4 + rise5 * exp_in_t_5 - 3 * early * span1 * log_sum_in_t / 10
    )
    exp_in_t_6 = xp.exp(exponent_in_t_6)
    product_in_t = rise1 * exp_in_t * xp.exp(exponent_in_t + ratio_in_t + xp.ratio(5, 3)) * exp_in_t_6
    sum_in_t_5 = 3 * early * span1 * xp.exp(ratio_in_t - log_sum_in_t) * exp_in_t_6 / 10 + product_in_t
    exponent_in_t_7 = (
        ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13 + ratio_of_parameters_14
        + xp.ratio(-10, 3) - log_sum_in_t_2
    )
    exp_in_t_7 = xp.exp(exponent_in_t_7)
    product_in_t_2 = late * exp_in_t_7 * exp_in_t_6
    exp_in_t_8 = xp.exp(exponent_in_t_2 + ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3))
    ratio_in_t_7 = 10 * rise2 * exp_in_t_2 * exp_in_t_8 * exp_in_t_6 / span2 / 3
    exponent_in_t_8 = exponent_in_t_3 + ratio_in_t_3 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.ratio(5, 3)
    exp_in_t_9 = xp.exp(exponent_in_t_8)
    ratio_in_t_8 = 10 * rise3 * exp_in_t_3 * exp_in_t_9 * exp_in_t_6 / span3 / 3
    exponent_in_t_9 = (
        exponent_in_t_4 + ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + ratio_of_parameters_6
        + xp.ratio(5, 3)
    )
    exp_in_t_10 = xp.exp(exponent_in_t_9)
    ratio_in_t_9 = 10 * rise4 * exp_in_t_4 * exp_in_t_10 * exp_in_t_6 / span4 / 3
    exponent_in_t_10 = (
        exponent_in_t_5 + ratio_in_t_5 + ratio_of_parameters_7 + ratio_of_parameters_8 + ratio_of_parameters_9
        + ratio_of_parameters_10 + xp.ratio(5, 3)
    )
    exp_in_t_11 = xp.exp(exponent_in_t_10)
    ratio_in_t_10 = 10 * rise5 * exp_in_t_5 * exp_in_t_11 * exp_in_t_6 / span5 / 3
    sum_in_t_6 = (
        10 * sum_in_t_5 / span1 / 3 + product_in_t_2 + ratio_in_t_7 + ratio_in_t_8 + ratio_in_t_9 + ratio_in_t_10
    )
    sum_in_t_7 = 10 * log_knot / 3 - 10 * log_t / 3
    sum_in_t_8 = (
        10 * rise2 * span1 * exp_in_t_2 * exp_in_t_8 * exp_in_t_6 / 3
        + sum_in_t_7 * rise2 * exp_in_t_2 * exp_in_t_8 * exp_in_t_6
    )
    sum_in_t_9 = (
        10 * rise3 * span1 * exp_in_t_3 * exp_in_t_9 * exp_in_t_6 / 3
        + 10 * rise3 * span2 * exp_in_t_3 * exp_in_t_9 * exp_in_t_6 / 3
        + sum_in_t_7 * rise3 * exp_in_t_3 * exp_in_t_9 * exp_in_t_6
    )
    sum_in_t_10 = (
        10 * rise4 * span1 * exp_in_t_4 * exp_in_t_10 * exp_in_t_6 / 3
        + 10 * rise4 * span2 * exp_in_t_4 * exp_in_t_10 * exp_in_t_6 / 3
        + 10 * rise4 * span3 * exp_in_t_4 * exp_in_t_10 * exp_in_t_6 / 3
        + sum_in_t_7 * rise4 * exp_in_t_4 * exp_in_t_10 * exp_in_t_6
    )
    ratio_in_t_11 = -3 * (10 * log_t / 3 - 10 * log_knot / 3) * late * span5 * exp_in_t_7 * exp_in_t_6 / 10
    sum_in_t_11 = (
        10 * rise5 * span1 * exp_in_t_5 * exp_in_t_11 * exp_in_t_6 / 3
        + 10 * rise5 * span2 * exp_in_t_5 * exp_in_t_11 * exp_in_t_6 / 3
        + 10 * rise5 * span3 * exp_in_t_5 * exp_in_t_11 * exp_in_t_6 / 3
        + 10 * rise5 * span4 * exp_in_t_5 * exp_in_t_11 * exp_in_t_6 / 3
        + late * span1 * span5 * exp_in_t_7 * exp_in_t_6 + late * span2 * span5 * exp_in_t_7 * exp_in_t_6
        + late * span3 * span5 * exp_in_t_7 * exp_in_t_6 + late * span4 * span5 * exp_in_t_7 * exp_in_t_6
        + ratio_in_t_11 + sum_in_t_7 * rise5 * exp_in_t_5 * exp_in_t_11 * exp_in_t_6
    )
    return (
        -exp_in_t_6,
        -exp_in_t_6,
        3 * span1 * exp_in_t_6 * log_sum_in_t / 10,
        -exp_in_t * exp_in_t_6,
        -exp_in_t_2 * exp_in_t_6,
        -exp_in_t_3 * exp_in_t_6,
        -exp_in_t_4 * exp_in_t_6,
        -exp_in_t_5 * exp_in_t_6,
        -3 * span5 * exp_in_t_6 * log_sum_in_t_2 / 10,
        sum_in_t_6 / knot,
        3 * early * exp_in_t_6 * log_sum_in_t / 10 + product_in_t_2 + ratio_in_t_7 + ratio_in_t_8 + ratio_in_t_9
        + ratio_in_t_10 - sum_in_t_7 * sum_in_t_5 / span1**2,
        product_in_t_2 + ratio_in_t_8 + ratio_in_t_9 + ratio_in_t_10 - sum_in_t_8 / span2**2,
        product_in_t_2 + ratio_in_t_9 + ratio_in_t_10 - sum_in_t_9 / span3**2,
        product_in_t_2 + ratio_in_t_10 - sum_in_t_10 / span4**2,
        -3 * late * exp_in_t_6 * log_sum_in_t_2 / 10 - sum_in_t_11 / span5**2,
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
    ratio_in_t_4 = 10 * log_knot_over_t / span4 / 3
    ratio_of_parameters_4 = 10 * span1 / span4 / 3
    ratio_of_parameters_5 = 10 * span2 / span4 / 3
    ratio_of_parameters_6 = 10 * span3 / span4 / 3
    sum_in_t_2 = ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + ratio_of_parameters_6 + xp.ratio(5, 3)
    log_sum_in_t_4 = xp.logaddexp(0, sum_in_t_2)
    exp_in_t_4 = xp.exp(-log_sum_in_t_4)
    ratio_in_t_5 = 10 * log_knot_over_t / span5 / 3
    ratio_of_parameters_7 = 10 * span1 / span5 / 3
    ratio_of_parameters_8 = 10 * span2 / span5 / 3
    ratio_of_parameters_9 = 10 * span3 / span5 / 3
    ratio_of_parameters_10 = 10 * span4 / span5 / 3
    sum_in_t_3 = (
        ratio_in_t_5 + ratio_of_parameters_7 + ratio_of_parameters_8 + ratio_of_parameters_9 + ratio_of_parameters_10
        + xp.ratio(5, 3)
    )
    log_sum_in_t_5 = xp.logaddexp(0, sum_in_t_3)
    exp_in_t_5 = xp.exp(-log_sum_in_t_5)
    log_sum_in_t_6 = xp.logaddexp(0, ratio_in_t)
    ratio_of_parameters_11 = -10 * span1 / span5 / 3
    ratio_of_parameters_12 = -10 * span2 / span5 / 3
    ratio_of_parameters_13 = -10 * span3 / span5 / 3
    ratio_of_parameters_14 = -10 * span4 / span5 / 3
    u = log_t - log_knot
    ratio_in_t_6 = 10 * u / span5 / 3
    sum_in_t_4 = (
        ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13 + ratio_of_parameters_14
        + xp.ratio(-10, 3)
    )
    log_sum_in_t_7 = xp.logaddexp(0, sum_in_t_4)
    log_10 = xp.log(10)
    minus_log_span1 = -xp.log(span1)
    log_rise1 = xp.log(rise1)
    minus_log_span2 = -xp.log(span2)
    log_rise2 = xp.log(rise2)
    sum_in_t_5 = log_rise2 + minus_log_span2 + ratio_in_t_2 + ratio_of_parameters - 2 * log_sum_in_t_2
    log_sum_in_t_8 = xp.logaddexp(log_rise1 + minus_log_span1 + ratio_in_t - 2 * log_sum_in_t, sum_in_t_5)
    minus_log_span3 = -xp.log(span3)
    ratio_of_parameters_15 = 10 * (span1 + span2) / span3 / 3
    log_rise3 = xp.log(rise3)
    sum_in_t_6 = log_rise3 + minus_log_span3 + ratio_in_t_3 + ratio_of_parameters_15 - 2 * log_sum_in_t_3
    log_sum_in_t_9 = xp.logaddexp(log_sum_in_t_8, sum_in_t_6)
    minus_log_span4 = -xp.log(span4)
    ratio_of_parameters_16 = 10 * (span1 + span2 + span3) / span4 / 3
    log_rise4 = xp.log(rise4)
    sum_in_t_7 = log_rise4 + minus_log_span4 + ratio_in_t_4 + ratio_of_parameters_16 - 2 * log_sum_in_t_4
    log_sum_in_t_10 = xp.logaddexp(log_sum_in_t_9, sum_in_t_7)
    minus_log_span5 = -xp.log(span5)
    ratio_of_parameters_17 = 10 * (span1 + span2 + span3 + span4) / span5 / 3
    log_rise5 = xp.log(rise5)
    sum_in_t_8 = log_rise5 + minus_log_span5 + ratio_in_t_5 + ratio_of_parameters_17 - 2 * log_sum_in_t_5
    log_sum_in_t_11 = xp.logaddexp(log_sum_in_t_10, sum_in_t_8)
    log_early = xp.log(early)
    log_sum_in_t_12 = (
        xp.logaddexp(log_10 + log_sum_in_t_11 + xp.ratio(5, 3), log_3 + log_early + ratio_in_t - log_sum_in_t_6)
    )
    log_late = xp.log(late)
    sum_in_t_9 = (
        log_3 + log_late + ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13
        + ratio_of_parameters_14 + xp.ratio(-10, 3) - log_sum_in_t_7
    )
    log_sum_in_t_13 = xp.logaddexp(log_sum_in_t_12, sum_in_t_9)
    exp_in_t_6 = xp.exp(log_sum_in_t_12 - log_sum_in_t_13)
    exp_in_t_7 = xp.exp(log_3 + log_early + ratio_in_t - log_sum_in_t_6 - log_sum_in_t_12)
    exp_in_t_8 = xp.exp(log_sum_in_t_8 - log_sum_in_t_9)
    exp_in_t_9 = xp.exp(log_sum_in_t_9 - log_sum_in_t_10)
    exp_in_t_10 = xp.exp(log_sum_in_t_10 - log_sum_in_t_11)
    exp_in_t_11 = xp.exp(log_10 + log_sum_in_t_11 + xp.ratio(5, 3) - log_sum_in_t_12)
    exponent_in_t = log_rise1 + minus_log_span1 + ratio_in_t - 2 * log_sum_in_t - log_sum_in_t_8
    exp_in_t_12 = xp.exp(exponent_in_t)
    ratio_in_t_7 = exp_in_t_6 * exp_in_t_8 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 / rise1
    exponent_in_t_2 = (
        log_rise2 + minus_log_span2 + ratio_in_t_2 + ratio_of_parameters - 2 * log_sum_in_t_2 - log_sum_in_t_8
    )
    exp_in_t_13 = xp.exp(exponent_in_t_2)
    ratio_in_t_8 = exp_in_t_6 * exp_in_t_8 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_13 / rise2
    exponent_in_t_3 = (
        log_rise3 + minus_log_span3 + ratio_in_t_3 + ratio_of_parameters_15 - 2 * log_sum_in_t_3 - log_sum_in_t_9
    )
    exp_in_t_14 = xp.exp(exponent_in_t_3)
    ratio_in_t_9 = exp_in_t_6 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_14 / rise3
    exponent_in_t_4 = (
        log_rise4 + minus_log_span4 + ratio_in_t_4 + ratio_of_parameters_16 - 2 * log_sum_in_t_4 - log_sum_in_t_10
    )
    exp_in_t_15 = xp.exp(exponent_in_t_4)
    exponent_in_t_5 = (
        log_rise5 + minus_log_span5 + ratio_in_t_5 + ratio_of_parameters_17 - 2 * log_sum_in_t_5 - log_sum_in_t_11
    )
    exp_in_t_16 = xp.exp(exponent_in_t_5)
    exponent_in_t_6 = (
        log_3 + log_late + ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13
        + ratio_of_parameters_14 + xp.ratio(-10, 3) - log_sum_in_t_7 - log_sum_in_t_13
    )
    exp_in_t_17 = xp.exp(exponent_in_t_6)
    exponent_in_t_7 = (
        ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13 + ratio_of_parameters_14
        + xp.ratio(-10, 3) - log_sum_in_t_7
    )
    sum_in_t_10 = (3 * late * span5 / 10 - exp_in_t_17) * xp.exp(exponent_in_t_7) + exp_in_t_17
    ratio_in_t_10 = -10 * sum_in_t_10 / span5 / 3
    product_in_t = exp_in_t_6 * exp_in_t_7
    product_in_t_2 = 2 * exp_in_t_6 * exp_in_t_8 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12
    product_in_t_3 = -(product_in_t_2 + rise1 * exp_in_t) * xp.exp(ratio_in_t + xp.ratio(5, 3) - log_sum_in_t)
    product_in_t_4 = -(3 * early * span1 / 10 + product_in_t) * xp.exp(ratio_in_t - log_sum_in_t_6)
    product_in_t_5 = exp_in_t_6 * exp_in_t_8 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12
    sum_in_t_11 = product_in_t + product_in_t_3 + product_in_t_4 + product_in_t_5
    product_in_t_6 = 2 * exp_in_t_6 * exp_in_t_8 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_13
    exp_in_t_18 = xp.exp(ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3) - log_sum_in_t_2)
    product_in_t_7 = exp_in_t_6 * exp_in_t_8 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_13
    sum_in_t_12 = product_in_t_7 - (product_in_t_6 + rise2 * exp_in_t_2) * exp_in_t_18
    ratio_in_t_11 = 10 * sum_in_t_12 / span2 / 3
    sum_in_t_13 = 2 * exp_in_t_6 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_14 + rise3 * exp_in_t_3
    exponent_in_t_8 = ratio_in_t_3 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.ratio(5, 3) - log_sum_in_t_3
    exp_in_t_19 = xp.exp(exponent_in_t_8)
    sum_in_t_14 = exp_in_t_6 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_14 - sum_in_t_13 * exp_in_t_19
    sum_in_t_15 = 2 * exp_in_t_6 * exp_in_t_10 * exp_in_t_11 * exp_in_t_15 + rise4 * exp_in_t_4
    exponent_in_t_9 = (
        ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + ratio_of_parameters_6 + xp.ratio(5, 3)
        - log_sum_in_t_4
    )
    exp_in_t_20 = xp.exp(exponent_in_t_9)
    sum_in_t_16 = exp_in_t_6 * exp_in_t_10 * exp_in_t_11 * exp_in_t_15 - sum_in_t_15 * exp_in_t_20
    sum_in_t_17 = 2 * exp_in_t_6 * exp_in_t_11 * exp_in_t_16 + rise5 * exp_in_t_5
    exponent_in_t_10 = (
        ratio_in_t_5 + ratio_of_parameters_7 + ratio_of_parameters_8 + ratio_of_parameters_9 + ratio_of_parameters_10
        + xp.ratio(5, 3) - log_sum_in_t_5
    )
    exp_in_t_21 = xp.exp(exponent_in_t_10)
    sum_in_t_18 = exp_in_t_6 * exp_in_t_11 * exp_in_t_16 - sum_in_t_17 * exp_in_t_21
    sum_in_t_19 = (
        10 * sum_in_t_11 / span1 / 3 + 10 * sum_in_t_14 / span3 / 3 + 10 * sum_in_t_16 / span4 / 3
        + 10 * sum_in_t_18 / span5 / 3 + ratio_in_t_10 + ratio_in_t_11
    )
    sum_in_t_20 = 10 * log_knot / 3 - 10 * log_t / 3
    ratio_in_t_12 = -10 * sum_in_t_13 * exp_in_t_19 / span3 / 3
    ratio_in_t_13 = -10 * sum_in_t_15 * exp_in_t_20 / span4 / 3
    ratio_in_t_14 = -10 * sum_in_t_17 * exp_in_t_21 / span5 / 3
    ratio_in_t_15 = 10 * exp_in_t_6 * exp_in_t_11 * exp_in_t_16 / span5 / 3
    ratio_in_t_16 = 10 * exp_in_t_6 * exp_in_t_10 * exp_in_t_11 * exp_in_t_15 / span4 / 3
    ratio_in_t_17 = 10 * exp_in_t_6 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_14 / span3 / 3
    ratio_in_t_18 = -exp_in_t_6 * exp_in_t_8 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 / span1
    ratio_in_t_19 = -exp_in_t_6 * exp_in_t_8 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_13 / span2
    product_in_t_8 = (
        (10 * span1 / 3 + 10 * span2 / 3) * exp_in_t_6 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_14
    )
    sum_in_t_21 = (
        product_in_t_8 + sum_in_t_20 * sum_in_t_14 - 10 * sum_in_t_13 * span1 * exp_in_t_19 / 3
        - 10 * sum_in_t_13 * span2 * exp_in_t_19 / 3
    )
    ratio_in_t_20 = -exp_in_t_6 * exp_in_t_9 * exp_in_t_10 * exp_in_t_11 * exp_in_t_14 / span3
    product_in_t_9 = (
        (10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3) * exp_in_t_6 * exp_in_t_10 * exp_in_t_11 * exp_in_t_15
    )
    sum_in_t_22 = (
        product_in_t_9 + sum_in_t_20 * sum_in_t_16 - 10 * sum_in_t_15 * span1 * exp_in_t_20 / 3
        - 10 * sum_in_t_15 * span2 * exp_in_t_20 / 3 - 10 * sum_in_t_15 * span3 * exp_in_t_20 / 3
    )
    product_in_t_10 = (
        (10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3) * exp_in_t_6 * exp_in_t_11 * exp_in_t_16
    )
    sum_in_t_23 = (
        (10 * log_t / 3 - 10 * log_knot / 3) * sum_in_t_10 + product_in_t_10 + sum_in_t_20 * sum_in_t_18
        - 10 * sum_in_t_10 * span1 / 3 - 10 * sum_in_t_10 * span2 / 3 - 10 * sum_in_t_10 * span3 / 3
        - 10 * sum_in_t_10 * span4 / 3 - 10 * sum_in_t_17 * span1 * exp_in_t_21 / 3
        - 10 * sum_in_t_17 * span2 * exp_in_t_21 / 3 - 10 * sum_in_t_17 * span3 * exp_in_t_21 / 3
        - 10 * sum_in_t_17 * span4 * exp_in_t_21 / 3
    )
    return (
        3 * late * span5 * log_sum_in_t_7 / 10 + level + log_sum_in_t_13 + rise1 * exp_in_t + rise2 * exp_in_t_2
        + rise3 * exp_in_t_3 + rise4 * exp_in_t_4 + rise5 * exp_in_t_5 - 3 * early * span1 * log_sum_in_t_6 / 10 - log_3
        - log_t,
        1,
        exp_in_t_6 * exp_in_t_7 / early - 3 * span1 * log_sum_in_t_6 / 10,
        exp_in_t + ratio_in_t_7,
        exp_in_t_2 + ratio_in_t_8,
        exp_in_t_3 + ratio_in_t_9,
        exp_in_t_4 + exp_in_t_6 * exp_in_t_10 * exp_in_t_11 * exp_in_t_15 / rise4,
        exp_in_t_5 + exp_in_t_6 * exp_in_t_11 * exp_in_t_16 / rise5,
        3 * span5 * log_sum_in_t_7 / 10 + exp_in_t_17 / late,
        sum_in_t_19 / knot,
        ratio_in_t_10 + ratio_in_t_11 + ratio_in_t_12 + ratio_in_t_13 + ratio_in_t_14 + ratio_in_t_15 + ratio_in_t_16
        + ratio_in_t_17 + ratio_in_t_18 - 3 * early * log_sum_in_t_6 / 10 - sum_in_t_20 * sum_in_t_11 / span1**2,
        ratio_in_t_10 + ratio_in_t_12 + ratio_in_t_13 + ratio_in_t_14 + ratio_in_t_15 + ratio_in_t_16 + ratio_in_t_17
        + ratio_in_t_19 - (10 * sum_in_t_12 * span1 / 3 + sum_in_t_20 * sum_in_t_12) / span2**2,
        ratio_in_t_10 + ratio_in_t_13 + ratio_in_t_14 + ratio_in_t_15 + ratio_in_t_16 + ratio_in_t_20
        - sum_in_t_21 / span3**2,
        ratio_in_t_10 + ratio_in_t_14 + ratio_in_t_15 - exp_in_t_6 * exp_in_t_10 * exp_in_t_11 * exp_in_t_15 / span4
        - sum_in_t_22 / span4**2,
        3 * late * log_sum_in_t_7 / 10 - exp_in_t_6 * exp_in_t_11 * exp_in_t_16 / span5 - sum_in_t_23 / span5**2,
    )
