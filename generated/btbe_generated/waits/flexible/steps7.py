# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps7, a family of one time.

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
    sum_in_t_5 = (
        10 * log_knot_over_t / span6 / 3 + 10 * span1 / span6 / 3 + 10 * span2 / span6 / 3 + 10 * span3 / span6 / 3
        + 10 * span4 / span6 / 3 + 10 * span5 / span6 / 3 + xp.ratio(5, 3)
    )
    sum_in_t_6 = (
        10 * log_knot_over_t / span7 / 3 + 10 * span1 / span7 / 3 + 10 * span2 / span7 / 3 + 10 * span3 / span7 / 3
        + 10 * span4 / span7 / 3 + 10 * span5 / span7 / 3 + 10 * span6 / span7 / 3 + xp.ratio(5, 3)
    )
    u = log_t - log_knot
    sum_in_t_7 = (
        10 * u / span7 / 3 + xp.ratio(-10, 3) - 10 * span1 / span7 / 3 - 10 * span2 / span7 / 3 - 10 * span3 / span7 / 3
        - 10 * span4 / span7 / 3 - 10 * span5 / span7 / 3 - 10 * span6 / span7 / 3
    )
    exponent_in_t = (
        3 * late * span7 * xp.logaddexp(0, sum_in_t_7) / 10 + level
        + rise1 * xp.exp(-xp.logaddexp(0, ratio_in_t + xp.ratio(5, 3))) + rise2 * xp.exp(-xp.logaddexp(0, sum_in_t))
        + rise3 * xp.exp(-xp.logaddexp(0, sum_in_t_2)) + rise4 * xp.exp(-xp.logaddexp(0, sum_in_t_3))
        + rise5 * xp.exp(-xp.logaddexp(0, sum_in_t_4)) + rise6 * xp.exp(-xp.logaddexp(0, sum_in_t_5))
        + rise7 * xp.exp(-xp.logaddexp(0, sum_in_t_6)) - 3 * early * span1 * xp.logaddexp(0, ratio_in_t) / 10
    )
    return -xp.exp(exponent_in_t)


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
    ratio_in_t_6 = 10 * log_knot_over_t / span6 / 3
    sum_in_t_4 = (
        10 * span1 / span6 / 3 + 10 * span2 / span6 / 3 + 10 * span3 / span6 / 3 + 10 * span4 / span6 / 3
        + 10 * span5 / span6 / 3 + ratio_in_t_6 + xp.ratio(5, 3)
    )
    log_sum_in_t_6 = xp.logaddexp(0, sum_in_t_4)
    ratio_in_t_7 = 10 * log_knot_over_t / span7 / 3
    sum_in_t_5 = (
        10 * span1 / span7 / 3 + 10 * span2 / span7 / 3 + 10 * span3 / span7 / 3 + 10 * span4 / span7 / 3
        + 10 * span5 / span7 / 3 + 10 * span6 / span7 / 3 + ratio_in_t_7 + xp.ratio(5, 3)
    )
    log_sum_in_t_7 = xp.logaddexp(0, sum_in_t_5)
    log_sum_in_t_8 = xp.logaddexp(0, ratio_in_t)
    ratio_of_parameters_2 = -10 * span1 / span7 / 3
    ratio_of_parameters_3 = -10 * span2 / span7 / 3
    ratio_of_parameters_4 = -10 * span3 / span7 / 3
    ratio_of_parameters_5 = -10 * span4 / span7 / 3
    ratio_of_parameters_6 = -10 * span5 / span7 / 3
    ratio_of_parameters_7 = -10 * span6 / span7 / 3
    u = log_t - log_knot
    ratio_in_t_8 = 10 * u / span7 / 3
    sum_in_t_6 = (
        ratio_in_t_8 + ratio_of_parameters_2 + ratio_of_parameters_3 + ratio_of_parameters_4 + ratio_of_parameters_5
        + ratio_of_parameters_6 + ratio_of_parameters_7 + xp.ratio(-10, 3)
    )
    log_sum_in_t_9 = xp.logaddexp(0, sum_in_t_6)
    sum_in_t_7 = ratio_in_t_2 + ratio_of_parameters + xp.log(rise2) - 2 * log_sum_in_t_2 - xp.log(span2)
    log_sum_in_t_10 = xp.logaddexp(ratio_in_t + xp.log(rise1) - 2 * log_sum_in_t - xp.log(span1), sum_in_t_7)
    sum_in_t_8 = 10 * (span1 + span2) / span3 / 3 + ratio_in_t_3 + xp.log(rise3) - 2 * log_sum_in_t_3 - xp.log(span3)
    sum_in_t_9 = (
        10 * (span1 + span2 + span3) / span4 / 3 + ratio_in_t_4 + xp.log(rise4) - 2 * log_sum_in_t_4 - xp.log(span4)
    )
    sum_in_t_10 = (
        10 * (span1 + span2 + span3 + span4) / span5 / 3 + ratio_in_t_5 + xp.log(rise5) - 2 * log_sum_in_t_5
        - xp.log(span5)
    )
    log_sum_in_t_11 = xp.logaddexp(xp.logaddexp(xp.logaddexp(log_sum_in_t_10, sum_in_t_8), sum_in_t_9), sum_in_t_10)
    sum_in_t_11 = (
        10 * (span1 + span2 + span3 + span4 + span5) / span6 / 3 + ratio_in_t_6 + xp.log(rise6) - 2 * log_sum_in_t_6
        - xp.log(span6)
    )
    sum_in_t_12 = (
        10 * (span1 + span2 + span3 + span4 + span5 + span6) / span7 / 3 + ratio_in_t_7 + xp.log(rise7)
        - 2 * log_sum_in_t_7 - xp.log(span7)
    )
    sum_in_t_13 = xp.log(10) + xp.logaddexp(xp.logaddexp(log_sum_in_t_11, sum_in_t_11), sum_in_t_12) + xp.ratio(5, 3)
    log_sum_in_t_12 = xp.logaddexp(sum_in_t_13, log_3 + ratio_in_t + xp.log(early) - log_sum_in_t_8)
    sum_in_t_14 = (
        log_3 + ratio_in_t_8 + ratio_of_parameters_2 + ratio_of_parameters_3 + ratio_of_parameters_4
        + ratio_of_parameters_5 + ratio_of_parameters_6 + ratio_of_parameters_7 + xp.log(late) + xp.ratio(-10, 3)
        - log_sum_in_t_9
    )
    return (
        3 * late * span7 * log_sum_in_t_9 / 10 + level + rise1 * xp.exp(-log_sum_in_t) + rise2 * xp.exp(-log_sum_in_t_2)
        + rise3 * xp.exp(-log_sum_in_t_3) + rise4 * xp.exp(-log_sum_in_t_4) + rise5 * xp.exp(-log_sum_in_t_5)
        + rise6 * xp.exp(-log_sum_in_t_6) + rise7 * xp.exp(-log_sum_in_t_7) + xp.logaddexp(log_sum_in_t_12, sum_in_t_14)
        - 3 * early * span1 * log_sum_in_t_8 / 10 - log_3 - log_t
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
    ratio_in_t_6 = 10 * log_knot_over_t / span6 / 3
    ratio_of_parameters_11 = 10 * span1 / span6 / 3
    ratio_of_parameters_12 = 10 * span2 / span6 / 3
    ratio_of_parameters_13 = 10 * span3 / span6 / 3
    ratio_of_parameters_14 = 10 * span4 / span6 / 3
    ratio_of_parameters_15 = 10 * span5 / span6 / 3
    sum_in_t_4 = (
        ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13 + ratio_of_parameters_14
        + ratio_of_parameters_15 + xp.ratio(5, 3)
    )
    exponent_in_t_6 = -xp.logaddexp(0, sum_in_t_4)
    exp_in_t_6 = xp.exp(exponent_in_t_6)
    ratio_in_t_7 = 10 * log_knot_over_t / span7 / 3
    ratio_of_parameters_16 = 10 * span1 / span7 / 3
    ratio_of_parameters_17 = 10 * span2 / span7 / 3
    ratio_of_parameters_18 = 10 * span3 / span7 / 3
    ratio_of_parameters_19 = 10 * span4 / span7 / 3
    ratio_of_parameters_20 = 10 * span5 / span7 / 3
    ratio_of_parameters_21 = 10 * span6 / span7 / 3
    sum_in_t_5 = (
        ratio_in_t_7 + ratio_of_parameters_16 + ratio_of_parameters_17 + ratio_of_parameters_18 + ratio_of_parameters_19
        + ratio_of_parameters_20 + ratio_of_parameters_21 + xp.ratio(5, 3)
    )
    exponent_in_t_7 = -xp.logaddexp(0, sum_in_t_5)
    exp_in_t_7 = xp.exp(exponent_in_t_7)
    log_sum_in_t = xp.logaddexp(0, ratio_in_t)
    ratio_of_parameters_22 = -10 * span1 / span7 / 3
    ratio_of_parameters_23 = -10 * span2 / span7 / 3
    ratio_of_parameters_24 = -10 * span3 / span7 / 3
    ratio_of_parameters_25 = -10 * span4 / span7 / 3
    ratio_of_parameters_26 = -10 * span5 / span7 / 3
    ratio_of_parameters_27 = -10 * span6 / span7 / 3
    u = log_t - log_knot
    ratio_in_t_8 = 10 * u / span7 / 3
    sum_in_t_6 = (
        ratio_in_t_8 + ratio_of_parameters_22 + ratio_of_parameters_23 + ratio_of_parameters_24 + ratio_of_parameters_25
        + ratio_of_parameters_26 + ratio_of_parameters_27 + xp.ratio(-10, 3)
    )
    log_sum_in_t_2 = xp.logaddexp(0, sum_in_t_6)
    exponent_in_t_8 = (
        3 * late * span7 * log_sum_in_t_2 / 10 + level + rise1 * exp_in_t + rise2 * exp_in_t_2 + rise3 * exp_in_t_3
        + rise4 * exp_in_t_4 + rise5 * exp_in_t_5 + rise6 * exp_in_t_6 + rise7 * exp_in_t_7
        - 3 * early * span1 * log_sum_in_t / 10
    )
    exp_in_t_8 = xp.exp(exponent_in_t_8)
    product_in_t = rise1 * exp_in_t * xp.exp(exponent_in_t + ratio_in_t + xp.ratio(5, 3)) * exp_in_t_8
    sum_in_t_7 = 3 * early * span1 * xp.exp(ratio_in_t - log_sum_in_t) * exp_in_t_8 / 10 + product_in_t
    exponent_in_t_9 = (
        ratio_in_t_8 + ratio_of_parameters_22 + ratio_of_parameters_23 + ratio_of_parameters_24 + ratio_of_parameters_25
        + ratio_of_parameters_26 + ratio_of_parameters_27 + xp.ratio(-10, 3) - log_sum_in_t_2
    )
    exp_in_t_9 = xp.exp(exponent_in_t_9)
    product_in_t_2 = late * exp_in_t_9 * exp_in_t_8
    exp_in_t_10 = xp.exp(exponent_in_t_2 + ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3))
    ratio_in_t_9 = 10 * rise2 * exp_in_t_2 * exp_in_t_10 * exp_in_t_8 / span2 / 3
    exponent_in_t_10 = exponent_in_t_3 + ratio_in_t_3 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.ratio(5, 3)
    exp_in_t_11 = xp.exp(exponent_in_t_10)
    ratio_in_t_10 = 10 * rise3 * exp_in_t_3 * exp_in_t_11 * exp_in_t_8 / span3 / 3
    exponent_in_t_11 = (
        exponent_in_t_4 + ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + ratio_of_parameters_6
        + xp.ratio(5, 3)
    )
    exp_in_t_12 = xp.exp(exponent_in_t_11)
    ratio_in_t_11 = 10 * rise4 * exp_in_t_4 * exp_in_t_12 * exp_in_t_8 / span4 / 3
    exponent_in_t_12 = (
        exponent_in_t_5 + ratio_in_t_5 + ratio_of_parameters_7 + ratio_of_parameters_8 + ratio_of_parameters_9
        + ratio_of_parameters_10 + xp.ratio(5, 3)
    )
    exp_in_t_13 = xp.exp(exponent_in_t_12)
    ratio_in_t_12 = 10 * rise5 * exp_in_t_5 * exp_in_t_13 * exp_in_t_8 / span5 / 3
    exponent_in_t_13 = (
        exponent_in_t_6 + ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13
        + ratio_of_parameters_14 + ratio_of_parameters_15 + xp.ratio(5, 3)
    )
    exp_in_t_14 = xp.exp(exponent_in_t_13)
    ratio_in_t_13 = 10 * rise6 * exp_in_t_6 * exp_in_t_14 * exp_in_t_8 / span6 / 3
    exponent_in_t_14 = (
        exponent_in_t_7 + ratio_in_t_7 + ratio_of_parameters_16 + ratio_of_parameters_17 + ratio_of_parameters_18
        + ratio_of_parameters_19 + ratio_of_parameters_20 + ratio_of_parameters_21 + xp.ratio(5, 3)
    )
    exp_in_t_15 = xp.exp(exponent_in_t_14)
    ratio_in_t_14 = 10 * rise7 * exp_in_t_7 * exp_in_t_15 * exp_in_t_8 / span7 / 3
    sum_in_t_8 = (
        10 * sum_in_t_7 / span1 / 3 + product_in_t_2 + ratio_in_t_9 + ratio_in_t_10 + ratio_in_t_11 + ratio_in_t_12
        + ratio_in_t_13 + ratio_in_t_14
    )
    sum_in_t_9 = 10 * log_knot / 3 - 10 * log_t / 3
    sum_in_t_10 = (
        10 * rise2 * span1 * exp_in_t_2 * exp_in_t_10 * exp_in_t_8 / 3
        + sum_in_t_9 * rise2 * exp_in_t_2 * exp_in_t_10 * exp_in_t_8
    )
    sum_in_t_11 = (
        10 * rise3 * span1 * exp_in_t_3 * exp_in_t_11 * exp_in_t_8 / 3
        + 10 * rise3 * span2 * exp_in_t_3 * exp_in_t_11 * exp_in_t_8 / 3
        + sum_in_t_9 * rise3 * exp_in_t_3 * exp_in_t_11 * exp_in_t_8
    )
    sum_in_t_12 = (
        10 * rise4 * span1 * exp_in_t_4 * exp_in_t_12 * exp_in_t_8 / 3
        + 10 * rise4 * span2 * exp_in_t_4 * exp_in_t_12 * exp_in_t_8 / 3
        + 10 * rise4 * span3 * exp_in_t_4 * exp_in_t_12 * exp_in_t_8 / 3
        + sum_in_t_9 * rise4 * exp_in_t_4 * exp_in_t_12 * exp_in_t_8
    )
    sum_in_t_13 = (
        10 * rise5 * span1 * exp_in_t_5 * exp_in_t_13 * exp_in_t_8 / 3
        + 10 * rise5 * span2 * exp_in_t_5 * exp_in_t_13 * exp_in_t_8 / 3
        + 10 * rise5 * span3 * exp_in_t_5 * exp_in_t_13 * exp_in_t_8 / 3
        + 10 * rise5 * span4 * exp_in_t_5 * exp_in_t_13 * exp_in_t_8 / 3
        + sum_in_t_9 * rise5 * exp_in_t_5 * exp_in_t_13 * exp_in_t_8
    )
    sum_in_t_14 = (
        10 * rise6 * span1 * exp_in_t_6 * exp_in_t_14 * exp_in_t_8 / 3
        + 10 * rise6 * span2 * exp_in_t_6 * exp_in_t_14 * exp_in_t_8 / 3
        + 10 * rise6 * span3 * exp_in_t_6 * exp_in_t_14 * exp_in_t_8 / 3
        + 10 * rise6 * span4 * exp_in_t_6 * exp_in_t_14 * exp_in_t_8 / 3
        + 10 * rise6 * span5 * exp_in_t_6 * exp_in_t_14 * exp_in_t_8 / 3
        + sum_in_t_9 * rise6 * exp_in_t_6 * exp_in_t_14 * exp_in_t_8
    )
    ratio_in_t_15 = -3 * (10 * log_t / 3 - 10 * log_knot / 3) * late * span7 * exp_in_t_9 * exp_in_t_8 / 10
    sum_in_t_15 = (
        10 * rise7 * span1 * exp_in_t_7 * exp_in_t_15 * exp_in_t_8 / 3
        + 10 * rise7 * span2 * exp_in_t_7 * exp_in_t_15 * exp_in_t_8 / 3
        + 10 * rise7 * span3 * exp_in_t_7 * exp_in_t_15 * exp_in_t_8 / 3
        + 10 * rise7 * span4 * exp_in_t_7 * exp_in_t_15 * exp_in_t_8 / 3
        + 10 * rise7 * span5 * exp_in_t_7 * exp_in_t_15 * exp_in_t_8 / 3
        + 10 * rise7 * span6 * exp_in_t_7 * exp_in_t_15 * exp_in_t_8 / 3
        + late * span1 * span7 * exp_in_t_9 * exp_in_t_8 + late * span2 * span7 * exp_in_t_9 * exp_in_t_8
        + late * span3 * span7 * exp_in_t_9 * exp_in_t_8 + late * span4 * span7 * exp_in_t_9 * exp_in_t_8
        + late * span5 * span7 * exp_in_t_9 * exp_in_t_8 + late * span6 * span7 * exp_in_t_9 * exp_in_t_8
        + ratio_in_t_15 + sum_in_t_9 * rise7 * exp_in_t_7 * exp_in_t_15 * exp_in_t_8
    )
    return (
        -exp_in_t_8,
        -exp_in_t_8,
        3 * span1 * exp_in_t_8 * log_sum_in_t / 10,
        -exp_in_t * exp_in_t_8,
        -exp_in_t_2 * exp_in_t_8,
        -exp_in_t_3 * exp_in_t_8,
        -exp_in_t_4 * exp_in_t_8,
        -exp_in_t_5 * exp_in_t_8,
        -exp_in_t_6 * exp_in_t_8,
        -exp_in_t_7 * exp_in_t_8,
        -3 * span7 * exp_in_t_8 * log_sum_in_t_2 / 10,
        sum_in_t_8 / knot,
        3 * early * exp_in_t_8 * log_sum_in_t / 10 + product_in_t_2 + ratio_in_t_9 + ratio_in_t_10 + ratio_in_t_11
        + ratio_in_t_12 + ratio_in_t_13 + ratio_in_t_14 - sum_in_t_9 * sum_in_t_7 / span1**2,
        product_in_t_2 + ratio_in_t_10 + ratio_in_t_11 + ratio_in_t_12 + ratio_in_t_13 + ratio_in_t_14
        - sum_in_t_10 / span2**2,
        product_in_t_2 + ratio_in_t_11 + ratio_in_t_12 + ratio_in_t_13 + ratio_in_t_14 - sum_in_t_11 / span3**2,
        product_in_t_2 + ratio_in_t_12 + ratio_in_t_13 + ratio_in_t_14 - sum_in_t_12 / span4**2,
        product_in_t_2 + ratio_in_t_13 + ratio_in_t_14 - sum_in_t_13 / span5**2,
        product_in_t_2 + ratio_in_t_14 - sum_in_t_14 / span6**2,
        -3 * late * exp_in_t_8 * log_sum_in_t_2 / 10 - sum_in_t_15 / span7**2,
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
    ratio_in_t_6 = 10 * log_knot_over_t / span6 / 3
    ratio_of_parameters_11 = 10 * span1 / span6 / 3
    ratio_of_parameters_12 = 10 * span2 / span6 / 3
    ratio_of_parameters_13 = 10 * span3 / span6 / 3
    ratio_of_parameters_14 = 10 * span4 / span6 / 3
    ratio_of_parameters_15 = 10 * span5 / span6 / 3
    sum_in_t_4 = (
        ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13 + ratio_of_parameters_14
        + ratio_of_parameters_15 + xp.ratio(5, 3)
    )
    log_sum_in_t_6 = xp.logaddexp(0, sum_in_t_4)
    exp_in_t_6 = xp.exp(-log_sum_in_t_6)
    ratio_in_t_7 = 10 * log_knot_over_t / span7 / 3
    ratio_of_parameters_16 = 10 * span1 / span7 / 3
    ratio_of_parameters_17 = 10 * span2 / span7 / 3
    ratio_of_parameters_18 = 10 * span3 / span7 / 3
    ratio_of_parameters_19 = 10 * span4 / span7 / 3
    ratio_of_parameters_20 = 10 * span5 / span7 / 3
    ratio_of_parameters_21 = 10 * span6 / span7 / 3
    sum_in_t_5 = (
        ratio_in_t_7 + ratio_of_parameters_16 + ratio_of_parameters_17 + ratio_of_parameters_18 + ratio_of_parameters_19
        + ratio_of_parameters_20 + ratio_of_parameters_21 + xp.ratio(5, 3)
    )
    log_sum_in_t_7 = xp.logaddexp(0, sum_in_t_5)
    exp_in_t_7 = xp.exp(-log_sum_in_t_7)
    log_sum_in_t_8 = xp.logaddexp(0, ratio_in_t)
    ratio_of_parameters_22 = -10 * span1 / span7 / 3
    ratio_of_parameters_23 = -10 * span2 / span7 / 3
    ratio_of_parameters_24 = -10 * span3 / span7 / 3
    ratio_of_parameters_25 = -10 * span4 / span7 / 3
    ratio_of_parameters_26 = -10 * span5 / span7 / 3
    ratio_of_parameters_27 = -10 * span6 / span7 / 3
    u = log_t - log_knot
    ratio_in_t_8 = 10 * u / span7 / 3
    sum_in_t_6 = (
        ratio_in_t_8 + ratio_of_parameters_22 + ratio_of_parameters_23 + ratio_of_parameters_24 + ratio_of_parameters_25
        + ratio_of_parameters_26 + ratio_of_parameters_27 + xp.ratio(-10, 3)
    )
    log_sum_in_t_9 = xp.logaddexp(0, sum_in_t_6)
    log_10 = xp.log(10)
    minus_log_span1 = -xp.log(span1)
    log_rise1 = xp.log(rise1)
    minus_log_span2 = -xp.log(span2)
    log_rise2 = xp.log(rise2)
    sum_in_t_7 = log_rise2 + minus_log_span2 + ratio_in_t_2 + ratio_of_parameters - 2 * log_sum_in_t_2
    log_sum_in_t_10 = xp.logaddexp(log_rise1 + minus_log_span1 + ratio_in_t - 2 * log_sum_in_t, sum_in_t_7)
    minus_log_span3 = -xp.log(span3)
    ratio_of_parameters_28 = 10 * (span1 + span2) / span3 / 3
    log_rise3 = xp.log(rise3)
    sum_in_t_8 = log_rise3 + minus_log_span3 + ratio_in_t_3 + ratio_of_parameters_28 - 2 * log_sum_in_t_3
    log_sum_in_t_11 = xp.logaddexp(log_sum_in_t_10, sum_in_t_8)
    minus_log_span4 = -xp.log(span4)
    ratio_of_parameters_29 = 10 * (span1 + span2 + span3) / span4 / 3
    log_rise4 = xp.log(rise4)
    sum_in_t_9 = log_rise4 + minus_log_span4 + ratio_in_t_4 + ratio_of_parameters_29 - 2 * log_sum_in_t_4
    log_sum_in_t_12 = xp.logaddexp(log_sum_in_t_11, sum_in_t_9)
    minus_log_span5 = -xp.log(span5)
    ratio_of_parameters_30 = 10 * (span1 + span2 + span3 + span4) / span5 / 3
    log_rise5 = xp.log(rise5)
    sum_in_t_10 = log_rise5 + minus_log_span5 + ratio_in_t_5 + ratio_of_parameters_30 - 2 * log_sum_in_t_5
    log_sum_in_t_13 = xp.logaddexp(log_sum_in_t_12, sum_in_t_10)
    minus_log_span6 = -xp.log(span6)
    ratio_of_parameters_31 = 10 * (span1 + span2 + span3 + span4 + span5) / span6 / 3
    log_rise6 = xp.log(rise6)
    sum_in_t_11 = log_rise6 + minus_log_span6 + ratio_in_t_6 + ratio_of_parameters_31 - 2 * log_sum_in_t_6
    log_sum_in_t_14 = xp.logaddexp(log_sum_in_t_13, sum_in_t_11)
    minus_log_span7 = -xp.log(span7)
    ratio_of_parameters_32 = 10 * (span1 + span2 + span3 + span4 + span5 + span6) / span7 / 3
    log_rise7 = xp.log(rise7)
    sum_in_t_12 = log_rise7 + minus_log_span7 + ratio_in_t_7 + ratio_of_parameters_32 - 2 * log_sum_in_t_7
    log_sum_in_t_15 = xp.logaddexp(log_sum_in_t_14, sum_in_t_12)
    log_early = xp.log(early)
    log_sum_in_t_16 = (
        xp.logaddexp(log_10 + log_sum_in_t_15 + xp.ratio(5, 3), log_3 + log_early + ratio_in_t - log_sum_in_t_8)
    )
    log_late = xp.log(late)
    sum_in_t_13 = (
        log_3 + log_late + ratio_in_t_8 + ratio_of_parameters_22 + ratio_of_parameters_23 + ratio_of_parameters_24
        + ratio_of_parameters_25 + ratio_of_parameters_26 + ratio_of_parameters_27 + xp.ratio(-10, 3) - log_sum_in_t_9
    )
    log_sum_in_t_17 = xp.logaddexp(log_sum_in_t_16, sum_in_t_13)
    exp_in_t_8 = xp.exp(log_sum_in_t_16 - log_sum_in_t_17)
    exp_in_t_9 = xp.exp(log_3 + log_early + ratio_in_t - log_sum_in_t_8 - log_sum_in_t_16)
    exp_in_t_10 = xp.exp(log_sum_in_t_10 - log_sum_in_t_11)
    exp_in_t_11 = xp.exp(log_sum_in_t_11 - log_sum_in_t_12)
    exp_in_t_12 = xp.exp(log_sum_in_t_12 - log_sum_in_t_13)
    exp_in_t_13 = xp.exp(log_sum_in_t_13 - log_sum_in_t_14)
    exp_in_t_14 = xp.exp(log_sum_in_t_14 - log_sum_in_t_15)
    exp_in_t_15 = xp.exp(log_10 + log_sum_in_t_15 + xp.ratio(5, 3) - log_sum_in_t_16)
    exponent_in_t = log_rise1 + minus_log_span1 + ratio_in_t - 2 * log_sum_in_t - log_sum_in_t_10
    exp_in_t_16 = xp.exp(exponent_in_t)
    ratio_in_t_9 = (
        exp_in_t_8 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_16
        / rise1
    )
    exponent_in_t_2 = (
        log_rise2 + minus_log_span2 + ratio_in_t_2 + ratio_of_parameters - 2 * log_sum_in_t_2 - log_sum_in_t_10
    )
    exp_in_t_17 = xp.exp(exponent_in_t_2)
    ratio_in_t_10 = (
        exp_in_t_8 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_17
        / rise2
    )
    exponent_in_t_3 = (
        log_rise3 + minus_log_span3 + ratio_in_t_3 + ratio_of_parameters_28 - 2 * log_sum_in_t_3 - log_sum_in_t_11
    )
    exp_in_t_18 = xp.exp(exponent_in_t_3)
    ratio_in_t_11 = (
        exp_in_t_8 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_18 / rise3
    )
    exponent_in_t_4 = (
        log_rise4 + minus_log_span4 + ratio_in_t_4 + ratio_of_parameters_29 - 2 * log_sum_in_t_4 - log_sum_in_t_12
    )
    exp_in_t_19 = xp.exp(exponent_in_t_4)
    ratio_in_t_12 = exp_in_t_8 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_19 / rise4
    exponent_in_t_5 = (
        log_rise5 + minus_log_span5 + ratio_in_t_5 + ratio_of_parameters_30 - 2 * log_sum_in_t_5 - log_sum_in_t_13
    )
    exp_in_t_20 = xp.exp(exponent_in_t_5)
    ratio_in_t_13 = exp_in_t_8 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_20 / rise5
    exponent_in_t_6 = (
        log_rise6 + minus_log_span6 + ratio_in_t_6 + ratio_of_parameters_31 - 2 * log_sum_in_t_6 - log_sum_in_t_14
    )
    exp_in_t_21 = xp.exp(exponent_in_t_6)
    exponent_in_t_7 = (
        log_rise7 + minus_log_span7 + ratio_in_t_7 + ratio_of_parameters_32 - 2 * log_sum_in_t_7 - log_sum_in_t_15
    )
    exp_in_t_22 = xp.exp(exponent_in_t_7)
    exponent_in_t_8 = (
        log_3 + log_late + ratio_in_t_8 + ratio_of_parameters_22 + ratio_of_parameters_23 + ratio_of_parameters_24
        + ratio_of_parameters_25 + ratio_of_parameters_26 + ratio_of_parameters_27 + xp.ratio(-10, 3) - log_sum_in_t_9
        - log_sum_in_t_17
    )
    exp_in_t_23 = xp.exp(exponent_in_t_8)
    exponent_in_t_9 = (
        ratio_in_t_8 + ratio_of_parameters_22 + ratio_of_parameters_23 + ratio_of_parameters_24 + ratio_of_parameters_25
        + ratio_of_parameters_26 + ratio_of_parameters_27 + xp.ratio(-10, 3) - log_sum_in_t_9
    )
    sum_in_t_14 = (3 * late * span7 / 10 - exp_in_t_23) * xp.exp(exponent_in_t_9) + exp_in_t_23
    ratio_in_t_14 = -10 * sum_in_t_14 / span7 / 3
    product_in_t = exp_in_t_8 * exp_in_t_9
    product_in_t_2 = (
        2 * exp_in_t_8 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_16
    )
    product_in_t_3 = -(product_in_t_2 + rise1 * exp_in_t) * xp.exp(ratio_in_t + xp.ratio(5, 3) - log_sum_in_t)
    product_in_t_4 = -(3 * early * span1 / 10 + product_in_t) * xp.exp(ratio_in_t - log_sum_in_t_8)
    product_in_t_5 = (
        exp_in_t_8 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_16
    )
    sum_in_t_15 = product_in_t + product_in_t_3 + product_in_t_4 + product_in_t_5
    product_in_t_6 = (
        2 * exp_in_t_8 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_17
    )
    exp_in_t_24 = xp.exp(ratio_in_t_2 + ratio_of_parameters + xp.ratio(5, 3) - log_sum_in_t_2)
    product_in_t_7 = (
        exp_in_t_8 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_17
    )
    sum_in_t_16 = product_in_t_7 - (product_in_t_6 + rise2 * exp_in_t_2) * exp_in_t_24
    ratio_in_t_15 = 10 * sum_in_t_16 / span2 / 3
    product_in_t_8 = 2 * exp_in_t_8 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_18
    sum_in_t_17 = product_in_t_8 + rise3 * exp_in_t_3
    exponent_in_t_10 = ratio_in_t_3 + ratio_of_parameters_2 + ratio_of_parameters_3 + xp.ratio(5, 3) - log_sum_in_t_3
    exp_in_t_25 = xp.exp(exponent_in_t_10)
    product_in_t_9 = exp_in_t_8 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_18
    sum_in_t_18 = product_in_t_9 - sum_in_t_17 * exp_in_t_25
    product_in_t_10 = 2 * exp_in_t_8 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_19
    sum_in_t_19 = product_in_t_10 + rise4 * exp_in_t_4
    exponent_in_t_11 = (
        ratio_in_t_4 + ratio_of_parameters_4 + ratio_of_parameters_5 + ratio_of_parameters_6 + xp.ratio(5, 3)
        - log_sum_in_t_4
    )
    exp_in_t_26 = xp.exp(exponent_in_t_11)
    product_in_t_11 = exp_in_t_8 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_19
    sum_in_t_20 = product_in_t_11 - sum_in_t_19 * exp_in_t_26
    sum_in_t_21 = 2 * exp_in_t_8 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_20 + rise5 * exp_in_t_5
    exponent_in_t_12 = (
        ratio_in_t_5 + ratio_of_parameters_7 + ratio_of_parameters_8 + ratio_of_parameters_9 + ratio_of_parameters_10
        + xp.ratio(5, 3) - log_sum_in_t_5
    )
    exp_in_t_27 = xp.exp(exponent_in_t_12)
    sum_in_t_22 = exp_in_t_8 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_20 - sum_in_t_21 * exp_in_t_27
    sum_in_t_23 = 2 * exp_in_t_8 * exp_in_t_14 * exp_in_t_15 * exp_in_t_21 + rise6 * exp_in_t_6
    exponent_in_t_13 = (
        ratio_in_t_6 + ratio_of_parameters_11 + ratio_of_parameters_12 + ratio_of_parameters_13 + ratio_of_parameters_14
        + ratio_of_parameters_15 + xp.ratio(5, 3) - log_sum_in_t_6
    )
    exp_in_t_28 = xp.exp(exponent_in_t_13)
    sum_in_t_24 = exp_in_t_8 * exp_in_t_14 * exp_in_t_15 * exp_in_t_21 - sum_in_t_23 * exp_in_t_28
    sum_in_t_25 = 2 * exp_in_t_8 * exp_in_t_15 * exp_in_t_22 + rise7 * exp_in_t_7
    exponent_in_t_14 = (
        ratio_in_t_7 + ratio_of_parameters_16 + ratio_of_parameters_17 + ratio_of_parameters_18 + ratio_of_parameters_19
        + ratio_of_parameters_20 + ratio_of_parameters_21 + xp.ratio(5, 3) - log_sum_in_t_7
    )
    exp_in_t_29 = xp.exp(exponent_in_t_14)
    sum_in_t_26 = exp_in_t_8 * exp_in_t_15 * exp_in_t_22 - sum_in_t_25 * exp_in_t_29
    sum_in_t_27 = (
        10 * sum_in_t_15 / span1 / 3 + 10 * sum_in_t_18 / span3 / 3 + 10 * sum_in_t_20 / span4 / 3
        + 10 * sum_in_t_22 / span5 / 3 + 10 * sum_in_t_24 / span6 / 3 + 10 * sum_in_t_26 / span7 / 3 + ratio_in_t_14
        + ratio_in_t_15
    )
    sum_in_t_28 = 10 * log_knot / 3 - 10 * log_t / 3
    ratio_in_t_16 = -10 * sum_in_t_17 * exp_in_t_25 / span3 / 3
    ratio_in_t_17 = -10 * sum_in_t_19 * exp_in_t_26 / span4 / 3
    ratio_in_t_18 = -10 * sum_in_t_21 * exp_in_t_27 / span5 / 3
    ratio_in_t_19 = -10 * sum_in_t_23 * exp_in_t_28 / span6 / 3
    ratio_in_t_20 = -10 * sum_in_t_25 * exp_in_t_29 / span7 / 3
    ratio_in_t_21 = 10 * exp_in_t_8 * exp_in_t_15 * exp_in_t_22 / span7 / 3
    ratio_in_t_22 = 10 * exp_in_t_8 * exp_in_t_14 * exp_in_t_15 * exp_in_t_21 / span6 / 3
    ratio_in_t_23 = 10 * exp_in_t_8 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_20 / span5 / 3
    ratio_in_t_24 = 10 * exp_in_t_8 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_19 / span4 / 3
    ratio_in_t_25 = (
        10 * exp_in_t_8 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_18 / span3 / 3
    )
    ratio_in_t_26 = (
        -exp_in_t_8 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_16
        / span1
    )
    ratio_in_t_27 = (
        -exp_in_t_8 * exp_in_t_10 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_17
        / span2
    )
    product_in_t_12 = (
        (10 * span1 / 3 + 10 * span2 / 3) * exp_in_t_8 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14
        * exp_in_t_15 * exp_in_t_18
    )
    sum_in_t_29 = (
        product_in_t_12 + sum_in_t_28 * sum_in_t_18 - 10 * sum_in_t_17 * span1 * exp_in_t_25 / 3
        - 10 * sum_in_t_17 * span2 * exp_in_t_25 / 3
    )
    ratio_in_t_28 = (
        -exp_in_t_8 * exp_in_t_11 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_18 / span3
    )
    product_in_t_13 = (
        (10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3) * exp_in_t_8 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14
        * exp_in_t_15 * exp_in_t_19
    )
    sum_in_t_30 = (
        product_in_t_13 + sum_in_t_28 * sum_in_t_20 - 10 * sum_in_t_19 * span1 * exp_in_t_26 / 3
        - 10 * sum_in_t_19 * span2 * exp_in_t_26 / 3 - 10 * sum_in_t_19 * span3 * exp_in_t_26 / 3
    )
    ratio_in_t_29 = -exp_in_t_8 * exp_in_t_12 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_19 / span4
    product_in_t_14 = (
        (10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3) * exp_in_t_8 * exp_in_t_13 * exp_in_t_14
        * exp_in_t_15 * exp_in_t_20
    )
    sum_in_t_31 = (
        product_in_t_14 + sum_in_t_28 * sum_in_t_22 - 10 * sum_in_t_21 * span1 * exp_in_t_27 / 3
        - 10 * sum_in_t_21 * span2 * exp_in_t_27 / 3 - 10 * sum_in_t_21 * span3 * exp_in_t_27 / 3
        - 10 * sum_in_t_21 * span4 * exp_in_t_27 / 3
    )
    ratio_in_t_30 = -exp_in_t_8 * exp_in_t_13 * exp_in_t_14 * exp_in_t_15 * exp_in_t_20 / span5
    sum_of_parameters = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + 10 * span5 / 3
    sum_in_t_32 = (
        sum_in_t_28 * sum_in_t_24 + sum_of_parameters * exp_in_t_8 * exp_in_t_14 * exp_in_t_15 * exp_in_t_21
        - 10 * sum_in_t_23 * span1 * exp_in_t_28 / 3 - 10 * sum_in_t_23 * span2 * exp_in_t_28 / 3
        - 10 * sum_in_t_23 * span3 * exp_in_t_28 / 3 - 10 * sum_in_t_23 * span4 * exp_in_t_28 / 3
        - 10 * sum_in_t_23 * span5 * exp_in_t_28 / 3
    )
    sum_of_parameters_2 = (
        10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + 10 * span5 / 3 + 10 * span6 / 3
    )
    sum_in_t_33 = (
        (10 * log_t / 3 - 10 * log_knot / 3) * sum_in_t_14 + sum_in_t_28 * sum_in_t_26
        + sum_of_parameters_2 * exp_in_t_8 * exp_in_t_15 * exp_in_t_22 - 10 * sum_in_t_14 * span1 / 3
        - 10 * sum_in_t_14 * span2 / 3 - 10 * sum_in_t_14 * span3 / 3 - 10 * sum_in_t_14 * span4 / 3
        - 10 * sum_in_t_14 * span5 / 3 - 10 * sum_in_t_14 * span6 / 3 - 10 * sum_in_t_25 * span1 * exp_in_t_29 / 3
        - 10 * sum_in_t_25 * span2 * exp_in_t_29 / 3 - 10 * sum_in_t_25 * span3 * exp_in_t_29 / 3
        - 10 * sum_in_t_25 * span4 * exp_in_t_29 / 3 - 10 * sum_in_t_25 * span5 * exp_in_t_29 / 3
        - 10 * sum_in_t_25 * span6 * exp_in_t_29 / 3
    )
    return (
        3 * late * span7 * log_sum_in_t_9 / 10 + level + log_sum_in_t_17 + rise1 * exp_in_t + rise2 * exp_in_t_2
        + rise3 * exp_in_t_3 + rise4 * exp_in_t_4 + rise5 * exp_in_t_5 + rise6 * exp_in_t_6 + rise7 * exp_in_t_7
        - 3 * early * span1 * log_sum_in_t_8 / 10 - log_3 - log_t,
        1,
        exp_in_t_8 * exp_in_t_9 / early - 3 * span1 * log_sum_in_t_8 / 10,
        exp_in_t + ratio_in_t_9,
        exp_in_t_2 + ratio_in_t_10,
        exp_in_t_3 + ratio_in_t_11,
        exp_in_t_4 + ratio_in_t_12,
        exp_in_t_5 + ratio_in_t_13,
        exp_in_t_6 + exp_in_t_8 * exp_in_t_14 * exp_in_t_15 * exp_in_t_21 / rise6,
        exp_in_t_7 + exp_in_t_8 * exp_in_t_15 * exp_in_t_22 / rise7,
        3 * span7 * log_sum_in_t_9 / 10 + exp_in_t_23 / late,
        sum_in_t_27 / knot,
        ratio_in_t_14 + ratio_in_t_15 + ratio_in_t_16 + ratio_in_t_17 + ratio_in_t_18 + ratio_in_t_19 + ratio_in_t_20
        + ratio_in_t_21 + ratio_in_t_22 + ratio_in_t_23 + ratio_in_t_24 + ratio_in_t_25 + ratio_in_t_26
        - 3 * early * log_sum_in_t_8 / 10 - sum_in_t_28 * sum_in_t_15 / span1**2,
        ratio_in_t_14 + ratio_in_t_16 + ratio_in_t_17 + ratio_in_t_18 + ratio_in_t_19 + ratio_in_t_20 + ratio_in_t_21
        + ratio_in_t_22 + ratio_in_t_23 + ratio_in_t_24 + ratio_in_t_25 + ratio_in_t_27
        - (10 * sum_in_t_16 * span1 / 3 + sum_in_t_28 * sum_in_t_16) / span2**2,
        ratio_in_t_14 + ratio_in_t_17 + ratio_in_t_18 + ratio_in_t_19 + ratio_in_t_20 + ratio_in_t_21 + ratio_in_t_22
        + ratio_in_t_23 + ratio_in_t_24 + ratio_in_t_28 - sum_in_t_29 / span3**2,
        ratio_in_t_14 + ratio_in_t_18 + ratio_in_t_19 + ratio_in_t_20 + ratio_in_t_21 + ratio_in_t_22 + ratio_in_t_23
        + ratio_in_t_29 - sum_in_t_30 / span4**2,
        ratio_in_t_14 + ratio_in_t_19 + ratio_in_t_20 + ratio_in_t_21 + ratio_in_t_22 + ratio_in_t_30
        - sum_in_t_31 / span5**2,
        ratio_in_t_14 + ratio_in_t_20 + ratio_in_t_21 - exp_in_t_8 * exp_in_t_14 * exp_in_t_15 * exp_in_t_21 / span6
        - sum_in_t_32 / span6**2,
        3 * late * log_sum_in_t_9 / 10 - exp_in_t_8 * exp_in_t_15 * exp_in_t_22 / span7 - sum_in_t_33 / span7**2,
    )
