# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family clayton_weibull.

They are derived from its survival function, which is in SPEC. The theorems are those of Zwetsloot, Mahmood, Taiwo
and Wang (arXiv:2107.11971). The first event is at t and the second at y >= t, and the gap is y - t. A name ends in
its case: 1 if x1 is first, 2 if x2 is, or tie. In the formulas, X(1) and X(2) are the two events, S_1 and S_2 are the
partial derivatives of S, and UCL1 and UCL2 are the limits that the events pass with probability p. A last subscript
is a case, with 12 for a tie, and a star marks the shifted model.

Call a function with arrays for times and numbers for parameters. For a limit, pass log_p = log(a) to leave the
probability a above it, or log_p = log1p(-a) to leave a below it. A result is checked against a running error bound,
and redone in wider arithmetic if it needs it; where that takes mpmath and there is none, PrecisionError is raised.
`xp` stands for whichever arithmetic is in use. The log of 0 is -1e250 there, so that a formula gives its limit at 0.

These have no closed form here, and the btbe package computes them numerically:
first_limit_pooled, log_order_probability_1, first_log_sf_1, first_limit_1, log_order_probability_2, first_log_sf_2,
first_limit_2, mean_first, mean_second, mean_tbe, ats_first_signal, ats_quiet, ats_second_signal.
"""

from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

BTBE_FORMAT = 4
NAME = "clayton_weibull"
DESCRIPTION = "Weibull times with a shared gamma frailty: dependence is strongest among long times."
REFERENCE = "Clayton (1978); Oakes (1982)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 5.0),
    "shape1": ("(0, inf)", 1.5),
    "scale2": ("(0, inf)", 8.0),
    "shape2": ("(0, inf)", 2.5),
    "theta": ("(0, inf)", 2.0),
}
SPEC = (
    'name = "clayton_weibull"\n'
    'description = "Weibull times with a shared gamma frailty: dependence is strongest among long times."\n'
    'reference = "Clayton (1978); Oakes (1982)"\n'
    'survival = "(-1 + v**(-theta) + u**(-theta))**(-1/theta)"\n'
    "\n"
    "[where]\n"
    'u = "exp(-(x1/scale1)**shape1)"\n'
    'v = "exp(-(x2/scale2)**shape2)"\n'
    "\n"
    "[parameters]\n"
    'scale1 = { range = "(0, inf)", example = 5.0 }\n'
    'shape1 = { range = "(0, inf)", example = 1.5 }\n'
    'scale2 = { range = "(0, inf)", example = 8.0 }\n'
    'shape2 = { range = "(0, inf)", example = 2.5 }\n'
    'theta = { range = "(0, inf)", example = 2.0 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = (u(t)^(-theta) + v(y)^(-theta) - 1)^(-1/theta)
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    shape1_times_log_t_over_scale1 = (xp.log(t) - xp.log(scale1)) * shape1
    sum_in_t = (
        shape1_times_log_t_over_scale1 + xp.log(theta) + xp.log_exprel(theta * xp.exp(shape1_times_log_t_over_scale1))
    )
    log_sum_in_t_y = xp.logaddexp(sum_in_t, theta * xp.exp((xp.log(y) - xp.log(scale2)) * shape2))
    return -log_sum_in_t_y / theta


@_formula.logarithm
def log_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape1*t^(shape1 - 1)*u(t)^(-theta)*(u(t)^(-theta) + v(y)^(-theta) - 1)^(-1/theta - 1)/scale1^shape1
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_t = xp.log(t)
    log_scale1 = xp.log(scale1)
    shape1_times_log_t_over_scale1 = (log_t - log_scale1) * shape1
    product_in_t = theta * xp.exp(shape1_times_log_t_over_scale1)
    sum_in_t = shape1_times_log_t_over_scale1 + xp.log(theta) + xp.log_exprel(product_in_t)
    log_sum_in_t_y = xp.logaddexp(sum_in_t, theta * xp.exp((xp.log(y) - xp.log(scale2)) * shape2))
    return (shape1 - 1) * log_t + product_in_t + xp.log(shape1) - (1 + 1 / theta) * log_sum_in_t_y - shape1 * log_scale1


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = shape2*y^(shape2 - 1)*v(y)^(-theta)*(u(t)^(-theta) + v(y)^(-theta) - 1)^(-1/theta - 1)
            /scale2^shape2
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_y = xp.log(y)
    log_scale2 = xp.log(scale2)
    product_in_y = theta * xp.exp((log_y - log_scale2) * shape2)
    shape1_times_log_t_over_scale1 = (xp.log(t) - xp.log(scale1)) * shape1
    sum_in_t = (
        shape1_times_log_t_over_scale1 + xp.log(theta) + xp.log_exprel(theta * xp.exp(shape1_times_log_t_over_scale1))
    )
    return (
        (shape2 - 1) * log_y + product_in_y + xp.log(shape2) - (1 + 1 / theta) * xp.logaddexp(sum_in_t, product_in_y)
        - shape2 * log_scale2
    )


@_formula.logarithm
def log_density_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = shape1*shape2*theta*(1 + 1/theta)*t^(shape1 - 1)*y^(shape2 - 1)*(u(t)*v(y))^(-theta)
            *(u(t)^(-theta) + v(y)^(-theta) - 1)^(-1/theta - 2)/(scale1^shape1*scale2^shape2)
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_t = xp.log(t)
    log_y = xp.log(y)
    log_scale1 = xp.log(scale1)
    shape1_times_log_t_over_scale1 = (log_t - log_scale1) * shape1
    exp_in_t = xp.exp(shape1_times_log_t_over_scale1)
    log_scale2 = xp.log(scale2)
    exp_in_y = xp.exp((log_y - log_scale2) * shape2)
    log_theta = xp.log(theta)
    sum_in_t = log_theta + shape1_times_log_t_over_scale1 + xp.log_exprel(theta * exp_in_t)
    return (
        (exp_in_t + exp_in_y) * theta + (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_theta + xp.log1p(1 / theta)
        + xp.log(shape1) + xp.log(shape2) - (1 / theta + 2) * xp.logaddexp(sum_in_t, theta * exp_in_y)
        - shape1 * log_scale1 - shape2 * log_scale2
    )


@_formula.logarithm
def log_margin_2(y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = v(y)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    return -xp.exp((xp.log(y) - xp.log(scale2)) * shape2)


@_formula.logarithm
def log_sf_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = (v(t)^(-theta) + u(y)^(-theta) - 1)^(-1/theta)
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    shape1_times_log_y_over_scale1 = (xp.log(y) - xp.log(scale1)) * shape1
    sum_in_y = (
        shape1_times_log_y_over_scale1 + xp.log(theta) + xp.log_exprel(theta * xp.exp(shape1_times_log_y_over_scale1))
    )
    log_sum_in_t_y = xp.logaddexp(sum_in_y, theta * xp.exp((xp.log(t) - xp.log(scale2)) * shape2))
    return -log_sum_in_t_y / theta


@_formula.logarithm
def log_partial_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = shape2*t^(shape2 - 1)*v(t)^(-theta)*(v(t)^(-theta) + u(y)^(-theta) - 1)^(-1/theta - 1)/scale2^shape2
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    product_in_t = theta * xp.exp((log_t - log_scale2) * shape2)
    shape1_times_log_y_over_scale1 = (xp.log(y) - xp.log(scale1)) * shape1
    sum_in_y = (
        shape1_times_log_y_over_scale1 + xp.log(theta) + xp.log_exprel(theta * xp.exp(shape1_times_log_y_over_scale1))
    )
    return (
        (shape2 - 1) * log_t + product_in_t + xp.log(shape2) - (1 + 1 / theta) * xp.logaddexp(sum_in_y, product_in_t)
        - shape2 * log_scale2
    )


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = shape1*y^(shape1 - 1)*u(y)^(-theta)*(v(t)^(-theta) + u(y)^(-theta) - 1)^(-1/theta - 1)
            /scale1^shape1
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_y = xp.log(y)
    log_scale1 = xp.log(scale1)
    shape1_times_log_y_over_scale1 = (log_y - log_scale1) * shape1
    product_in_y = theta * xp.exp(shape1_times_log_y_over_scale1)
    sum_in_y = shape1_times_log_y_over_scale1 + xp.log(theta) + xp.log_exprel(product_in_y)
    log_sum_in_t_y = xp.logaddexp(sum_in_y, theta * xp.exp((xp.log(t) - xp.log(scale2)) * shape2))
    return (shape1 - 1) * log_y + product_in_y + xp.log(shape1) - (1 + 1 / theta) * log_sum_in_t_y - shape1 * log_scale1


@_formula.logarithm
def log_density_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = shape1*shape2*theta*(1 + 1/theta)*t^(shape2 - 1)*y^(shape1 - 1)*(v(t)*u(y))^(-theta)
            *(v(t)^(-theta) + u(y)^(-theta) - 1)^(-1/theta - 2)/(scale1^shape1*scale2^shape2)
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_y = xp.log(y)
    log_t = xp.log(t)
    log_scale1 = xp.log(scale1)
    shape1_times_log_y_over_scale1 = (log_y - log_scale1) * shape1
    exp_in_y = xp.exp(shape1_times_log_y_over_scale1)
    log_scale2 = xp.log(scale2)
    exp_in_t = xp.exp((log_t - log_scale2) * shape2)
    log_theta = xp.log(theta)
    sum_in_y = log_theta + shape1_times_log_y_over_scale1 + xp.log_exprel(theta * exp_in_y)
    return (
        (exp_in_t + exp_in_y) * theta + (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_theta + xp.log1p(1 / theta)
        + xp.log(shape1) + xp.log(shape2) - (1 / theta + 2) * xp.logaddexp(sum_in_y, theta * exp_in_t)
        - shape1 * log_scale1 - shape2 * log_scale2
    )


@_formula.logarithm
def log_margin_1(y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = u(y)
        where u(y) = exp(-(y/scale1)^shape1)
    """
    return -xp.exp((xp.log(y) - xp.log(scale1)) * shape1)


@_formula.logarithm
def first_log_sf_pooled(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = (u(t)^(-theta) + v(t)^(-theta) - 1)^(-1/theta)
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    shape1_times_log_t_over_scale1 = (log_t - xp.log(scale1)) * shape1
    sum_in_t = (
        shape1_times_log_t_over_scale1 + xp.log(theta) + xp.log_exprel(theta * xp.exp(shape1_times_log_t_over_scale1))
    )
    log_sum_in_t = xp.logaddexp(sum_in_t, theta * xp.exp((log_t - xp.log(scale2)) * shape2))
    return -log_sum_in_t / theta


@_formula.logarithm
def log_first_density_1(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = shape1*t^(shape1 - 1)*u(t)^(-theta)*(u(t)^(-theta) + v(t)^(-theta) - 1)^(-1/theta - 1)/scale1^shape1
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    log_scale1 = xp.log(scale1)
    shape1_times_log_t_over_scale1 = (log_t - log_scale1) * shape1
    product_in_t = theta * xp.exp(shape1_times_log_t_over_scale1)
    sum_in_t = shape1_times_log_t_over_scale1 + xp.log(theta) + xp.log_exprel(product_in_t)
    log_sum_in_t = xp.logaddexp(sum_in_t, theta * xp.exp((log_t - xp.log(scale2)) * shape2))
    return (shape1 - 1) * log_t + product_in_t + xp.log(shape1) - (1 + 1 / theta) * log_sum_in_t - shape1 * log_scale1


@_formula.logarithm
def log_first_density_2(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = shape2*t^(shape2 - 1)*v(t)^(-theta)*(u(t)^(-theta) + v(t)^(-theta) - 1)^(-1/theta - 1)/scale2^shape2
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    product_in_t = theta * xp.exp((log_t - log_scale2) * shape2)
    shape1_times_log_t_over_scale1 = (log_t - xp.log(scale1)) * shape1
    sum_in_t = (
        shape1_times_log_t_over_scale1 + xp.log(theta) + xp.log_exprel(theta * xp.exp(shape1_times_log_t_over_scale1))
    )
    return (
        (shape2 - 1) * log_t + product_in_t + xp.log(shape2) - (1 + 1 / theta) * xp.logaddexp(sum_in_t, product_in_t)
        - shape2 * log_scale2
    )


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = ((u(t)^(-theta) + v(t)^(-theta) - 1)/(u(t)^(-theta) + v(y)^(-theta) - 1))^(1
            + 1/theta)
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_t = xp.log(t)
    shape1_times_log_t_over_scale1 = (log_t - xp.log(scale1)) * shape1
    log_theta = xp.log(theta)
    sum_in_t = (
        log_theta + shape1_times_log_t_over_scale1 + xp.log_exprel(theta * xp.exp(shape1_times_log_t_over_scale1))
    )
    minus_log_scale2 = -xp.log(scale2)
    log_sum_in_t = xp.logaddexp(sum_in_t, theta * xp.exp((log_t + minus_log_scale2) * shape2))
    shape2_times_log_y_over_scale2 = (minus_log_scale2 + xp.log(y)) * shape2
    log_cdf_in_t_y = xp.log_cdf(xp.log(shape2) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    sum_in_t_y = (
        theta * xp.exp(shape2_times_log_y_over_scale2)
        + xp.log_cdf(log_cdf_in_t_y + log_theta + shape2_times_log_y_over_scale2) - log_sum_in_t
    )
    return -(1 + 1 / theta) * xp.logaddexp(0, sum_in_t_y)


@_formula.value
def second_limit_1(t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = A^(1/shape2)
        where A = t^shape2 + scale2^shape2*log(1 - v(t)^theta*(u(t)^(-theta) + v(t)^(-theta) - 1)
            *(1 - p^(-1/(1 + 1/theta))))/theta
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    log_theta = xp.log(theta)
    log_scale2 = xp.log(scale2)
    exp_in_t = xp.exp((log_t - log_scale2) * shape2)
    shape1_times_log_t_over_scale1 = (log_t - xp.log(scale1)) * shape1
    sum_in_t = (
        log_theta + shape1_times_log_t_over_scale1 + xp.log_exprel(theta * xp.exp(shape1_times_log_t_over_scale1))
    )
    sum_in_t_log_p = (
        xp.log(-log_p) + xp.log_exprel(-log_p / (1 + 1 / theta)) + xp.logaddexp(sum_in_t, theta * exp_in_t)
        - theta * exp_in_t - xp.log1p(1 / theta)
    )
    log_sum_in_t_log_p = xp.logaddexp(shape2 * log_t, shape2 * log_scale2 + xp.log_softplus(sum_in_t_log_p) - log_theta)
    return xp.exp(log_sum_in_t_log_p / shape2)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = ((u(t)^(-theta) + v(t)^(-theta) - 1)/(v(t)^(-theta) + u(y)^(-theta) - 1))^(1
            + 1/theta)
        where u(t) = exp(-(t/scale1)^shape1)
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    minus_log_scale1 = -xp.log(scale1)
    log_t = xp.log(t)
    shape1_times_log_t_over_scale1 = (log_t + minus_log_scale1) * shape1
    log_theta = xp.log(theta)
    sum_in_t = (
        log_theta + shape1_times_log_t_over_scale1 + xp.log_exprel(theta * xp.exp(shape1_times_log_t_over_scale1))
    )
    log_sum_in_t = xp.logaddexp(sum_in_t, theta * xp.exp((log_t - xp.log(scale2)) * shape2))
    shape1_times_log_y_over_scale1 = (minus_log_scale1 + xp.log(y)) * shape1
    log_cdf_in_t_y = xp.log_cdf(xp.log(shape1) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    sum_in_t_y = (
        theta * xp.exp(shape1_times_log_y_over_scale1)
        + xp.log_cdf(log_cdf_in_t_y + log_theta + shape1_times_log_y_over_scale1) - log_sum_in_t
    )
    return -(1 + 1 / theta) * xp.logaddexp(0, sum_in_t_y)


@_formula.value
def second_limit_2(t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = A^(1/shape1)
        where A = t^shape1 + scale1^shape1*log(1 - u(t)^theta*(u(t)^(-theta) + v(t)^(-theta) - 1)
            *(1 - p^(-1/(1 + 1/theta))))/theta
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    log_theta = xp.log(theta)
    log_scale1 = xp.log(scale1)
    shape1_times_log_t_over_scale1 = (log_t - log_scale1) * shape1
    exp_in_t = xp.exp(shape1_times_log_t_over_scale1)
    sum_in_t = log_theta + shape1_times_log_t_over_scale1 + xp.log_exprel(theta * exp_in_t)
    log_sum_in_t = xp.logaddexp(sum_in_t, theta * xp.exp((log_t - xp.log(scale2)) * shape2))
    sum_in_t_log_p = (
        log_sum_in_t + xp.log(-log_p) + xp.log_exprel(-log_p / (1 + 1 / theta)) - theta * exp_in_t - xp.log1p(1 / theta)
    )
    log_sum_in_t_log_p = xp.logaddexp(shape1 * log_t, shape1 * log_scale1 + xp.log_softplus(sum_in_t_log_p) - log_theta)
    return xp.exp(log_sum_in_t_log_p / shape1)


@_formula.value
def mean_x1(scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """E[x1].

    Returns:
        E[X1] = scale1*gamma(1 + 1/shape1)
    """
    return scale1 * xp.exp(xp.loggamma(1 + 1 / shape1))


@_formula.value
def mean_x2(scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = scale2*gamma(1 + 1/shape2)
    """
    return scale2 * xp.exp(xp.loggamma(1 + 1 / shape2))


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    shape1_times_log_t_over_scale1 = log_t_over_scale1 * shape1
    log_theta = xp.log(theta)
    exp_in_t = xp.exp(shape1_times_log_t_over_scale1)
    log_exprel_in_t = xp.log_exprel(theta * exp_in_t)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    exp_in_y = xp.exp(log_y_over_scale2 * shape2)
    log_sum_in_t_y = xp.logaddexp(log_exprel_in_t + log_theta + shape1_times_log_t_over_scale1, theta * exp_in_y)
    exponent_in_t_y = log_exprel_in_t + log_theta + shape1_times_log_t_over_scale1 - log_sum_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    log_exprel_slope_in_t = xp.log_exprel_slope(theta * exp_in_t)
    sum_in_t_y = exp_in_t * exp_in_t_y * log_exprel_slope_in_t + exp_in_t_y / theta
    exp_in_t_y_2 = xp.exp(theta * exp_in_y - log_sum_in_t_y)
    return (
        -log_sum_in_t_y / theta,
        sum_in_t_y * shape1 / scale1,
        -log_t_over_scale1 * sum_in_t_y,
        shape2 * exp_in_y * exp_in_t_y_2 / scale2,
        -log_y_over_scale2 * exp_in_y * exp_in_t_y_2,
        log_sum_in_t_y / theta**2 - exp_in_t * exp_in_t_y * log_exprel_slope_in_t / theta - exp_in_t_y / theta**2
        - exp_in_y * exp_in_t_y_2 / theta,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_scale1 = xp.log(scale1)
    log_t_over_scale1 = log_t - log_scale1
    shape1_times_log_t_over_scale1 = log_t_over_scale1 * shape1
    exp_in_t = xp.exp(shape1_times_log_t_over_scale1)
    one_plus_one_over_theta = 1 + 1 / theta
    log_theta = xp.log(theta)
    log_exprel_in_t = xp.log_exprel(theta * exp_in_t)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    exp_in_y = xp.exp(log_y_over_scale2 * shape2)
    log_sum_in_t_y = xp.logaddexp(log_exprel_in_t + log_theta + shape1_times_log_t_over_scale1, theta * exp_in_y)
    exponent_in_t_y = log_exprel_in_t + log_theta + shape1_times_log_t_over_scale1 - log_sum_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    product_in_t_y = -one_plus_one_over_theta * exp_in_t_y * xp.log_exprel_slope(theta * exp_in_t)
    sum_in_t_y = 1 + product_in_t_y
    sum_in_t_y_2 = sum_in_t_y * theta * exp_in_t - one_plus_one_over_theta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(theta * exp_in_y - log_sum_in_t_y)
    return (
        (shape1 - 1) * log_t + theta * exp_in_t + xp.log(shape1) - one_plus_one_over_theta * log_sum_in_t_y
        - shape1 * log_scale1,
        -(shape1 + sum_in_t_y_2 * shape1) / scale1,
        1 / shape1 + log_t + log_t_over_scale1 * sum_in_t_y_2 - log_scale1,
        one_plus_one_over_theta * shape2 * theta * exp_in_y * exp_in_t_y_2 / scale2,
        -one_plus_one_over_theta * log_y_over_scale2 * theta * exp_in_y * exp_in_t_y_2,
        log_sum_in_t_y / theta**2 + sum_in_t_y * exp_in_t - one_plus_one_over_theta * exp_in_t_y / theta
        - one_plus_one_over_theta * exp_in_y * exp_in_t_y_2,
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    log_scale2 = xp.log(scale2)
    log_y_over_scale2 = log_y - log_scale2
    exp_in_y = xp.exp(log_y_over_scale2 * shape2)
    one_plus_one_over_theta = 1 + 1 / theta
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    shape1_times_log_t_over_scale1 = log_t_over_scale1 * shape1
    log_theta = xp.log(theta)
    exp_in_t = xp.exp(shape1_times_log_t_over_scale1)
    log_exprel_in_t = xp.log_exprel(theta * exp_in_t)
    log_sum_in_t_y = xp.logaddexp(log_exprel_in_t + log_theta + shape1_times_log_t_over_scale1, theta * exp_in_y)
    exponent_in_t_y = log_exprel_in_t + log_theta + shape1_times_log_t_over_scale1 - log_sum_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    log_exprel_slope_in_t = xp.log_exprel_slope(theta * exp_in_t)
    product_in_t_y = one_plus_one_over_theta * theta * exp_in_t * exp_in_t_y * log_exprel_slope_in_t
    sum_in_t_y = one_plus_one_over_theta * exp_in_t_y + product_in_t_y
    sum_in_t_y_2 = 1 - one_plus_one_over_theta * xp.exp(theta * exp_in_y - log_sum_in_t_y)
    return (
        (shape2 - 1) * log_y + theta * exp_in_y + xp.log(shape2) - one_plus_one_over_theta * log_sum_in_t_y
        - shape2 * log_scale2,
        sum_in_t_y * shape1 / scale1,
        -log_t_over_scale1 * sum_in_t_y,
        -(shape2 + sum_in_t_y_2 * shape2 * theta * exp_in_y) / scale2,
        1 / shape2 + log_y + sum_in_t_y_2 * log_y_over_scale2 * theta * exp_in_y - log_scale2,
        log_sum_in_t_y / theta**2 + sum_in_t_y_2 * exp_in_y
        - one_plus_one_over_theta * exp_in_t * exp_in_t_y * log_exprel_slope_in_t
        - one_plus_one_over_theta * exp_in_t_y / theta,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_y = xp.log(y)
    log_scale1 = xp.log(scale1)
    log_t_over_scale1 = log_t - log_scale1
    shape1_times_log_t_over_scale1 = log_t_over_scale1 * shape1
    exp_in_t = xp.exp(shape1_times_log_t_over_scale1)
    log_scale2 = xp.log(scale2)
    log_y_over_scale2 = log_y - log_scale2
    exp_in_y = xp.exp(log_y_over_scale2 * shape2)
    sum_of_parameters = 1 / theta + 2
    log_theta = xp.log(theta)
    log_exprel_in_t = xp.log_exprel(theta * exp_in_t)
    log_sum_in_t_y = xp.logaddexp(log_exprel_in_t + log_theta + shape1_times_log_t_over_scale1, theta * exp_in_y)
    exponent_in_t_y = log_exprel_in_t + log_theta + shape1_times_log_t_over_scale1 - log_sum_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    log_exprel_slope_in_t = xp.log_exprel_slope(theta * exp_in_t)
    product_in_t_y = (theta - sum_of_parameters * theta * exp_in_t_y * log_exprel_slope_in_t) * exp_in_t
    product_in_t_y_2 = -sum_of_parameters * exp_in_t_y
    sum_in_t_y = product_in_t_y + product_in_t_y_2
    exp_in_t_y_2 = xp.exp(theta * exp_in_y - log_sum_in_t_y)
    sum_in_t_y_2 = theta - sum_of_parameters * theta * exp_in_t_y_2
    return (
        (exp_in_t + exp_in_y) * theta + (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_theta + xp.log1p(1 / theta)
        + xp.log(shape1) + xp.log(shape2) - shape1 * log_scale1 - shape2 * log_scale2
        - sum_of_parameters * log_sum_in_t_y,
        -(shape1 + sum_in_t_y * shape1) / scale1,
        1 / shape1 + log_t + log_t_over_scale1 * sum_in_t_y - log_scale1,
        -(shape2 + sum_in_t_y_2 * shape2 * exp_in_y) / scale2,
        1 / shape2 + log_y + log_y_over_scale2 * sum_in_t_y_2 * exp_in_y - log_scale2,
        (1 + product_in_t_y_2) / theta + exp_in_t + exp_in_y - (1 / (1 + 1 / theta) - log_sum_in_t_y) / theta**2
        - sum_of_parameters * exp_in_t * exp_in_t_y * log_exprel_slope_in_t
        - sum_of_parameters * exp_in_y * exp_in_t_y_2,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    log_theta = xp.log(theta)
    exp_in_y = xp.exp(shape1_times_log_y_over_scale1)
    log_exprel_in_y = xp.log_exprel(theta * exp_in_y)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    exp_in_t = xp.exp(log_t_over_scale2 * shape2)
    log_sum_in_t_y = xp.logaddexp(log_exprel_in_y + log_theta + shape1_times_log_y_over_scale1, theta * exp_in_t)
    exponent_in_t_y = log_exprel_in_y + log_theta + shape1_times_log_y_over_scale1 - log_sum_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    log_exprel_slope_in_y = xp.log_exprel_slope(theta * exp_in_y)
    sum_in_t_y = exp_in_t_y / theta + exp_in_y * exp_in_t_y * log_exprel_slope_in_y
    exp_in_t_y_2 = xp.exp(theta * exp_in_t - log_sum_in_t_y)
    return (
        -log_sum_in_t_y / theta,
        sum_in_t_y * shape1 / scale1,
        -log_y_over_scale1 * sum_in_t_y,
        shape2 * exp_in_t * exp_in_t_y_2 / scale2,
        -log_t_over_scale2 * exp_in_t * exp_in_t_y_2,
        log_sum_in_t_y / theta**2 - exp_in_t * exp_in_t_y_2 / theta - exp_in_t_y / theta**2
        - exp_in_y * exp_in_t_y * log_exprel_slope_in_y / theta,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    log_t_over_scale2 = log_t - log_scale2
    exp_in_t = xp.exp(log_t_over_scale2 * shape2)
    one_plus_one_over_theta = 1 + 1 / theta
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    log_theta = xp.log(theta)
    exp_in_y = xp.exp(shape1_times_log_y_over_scale1)
    log_exprel_in_y = xp.log_exprel(theta * exp_in_y)
    log_sum_in_t_y = xp.logaddexp(log_exprel_in_y + log_theta + shape1_times_log_y_over_scale1, theta * exp_in_t)
    exponent_in_t_y = log_exprel_in_y + log_theta + shape1_times_log_y_over_scale1 - log_sum_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    log_exprel_slope_in_y = xp.log_exprel_slope(theta * exp_in_y)
    product_in_t_y = one_plus_one_over_theta * theta * exp_in_y * exp_in_t_y * log_exprel_slope_in_y
    sum_in_t_y = one_plus_one_over_theta * exp_in_t_y + product_in_t_y
    sum_in_t_y_2 = 1 - one_plus_one_over_theta * xp.exp(theta * exp_in_t - log_sum_in_t_y)
    return (
        (shape2 - 1) * log_t + theta * exp_in_t + xp.log(shape2) - one_plus_one_over_theta * log_sum_in_t_y
        - shape2 * log_scale2,
        sum_in_t_y * shape1 / scale1,
        -log_y_over_scale1 * sum_in_t_y,
        -(shape2 + sum_in_t_y_2 * shape2 * theta * exp_in_t) / scale2,
        1 / shape2 + log_t + sum_in_t_y_2 * log_t_over_scale2 * theta * exp_in_t - log_scale2,
        log_sum_in_t_y / theta**2 + sum_in_t_y_2 * exp_in_t - one_plus_one_over_theta * exp_in_t_y / theta
        - one_plus_one_over_theta * exp_in_y * exp_in_t_y * log_exprel_slope_in_y,
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    log_scale1 = xp.log(scale1)
    log_y_over_scale1 = log_y - log_scale1
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    exp_in_y = xp.exp(shape1_times_log_y_over_scale1)
    one_plus_one_over_theta = 1 + 1 / theta
    log_theta = xp.log(theta)
    log_exprel_in_y = xp.log_exprel(theta * exp_in_y)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    exp_in_t = xp.exp(log_t_over_scale2 * shape2)
    log_sum_in_t_y = xp.logaddexp(log_exprel_in_y + log_theta + shape1_times_log_y_over_scale1, theta * exp_in_t)
    exponent_in_t_y = log_exprel_in_y + log_theta + shape1_times_log_y_over_scale1 - log_sum_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    product_in_t_y = -one_plus_one_over_theta * exp_in_t_y * xp.log_exprel_slope(theta * exp_in_y)
    sum_in_t_y = 1 + product_in_t_y
    sum_in_t_y_2 = sum_in_t_y * theta * exp_in_y - one_plus_one_over_theta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(theta * exp_in_t - log_sum_in_t_y)
    return (
        (shape1 - 1) * log_y + theta * exp_in_y + xp.log(shape1) - one_plus_one_over_theta * log_sum_in_t_y
        - shape1 * log_scale1,
        -(shape1 + sum_in_t_y_2 * shape1) / scale1,
        1 / shape1 + log_y + log_y_over_scale1 * sum_in_t_y_2 - log_scale1,
        one_plus_one_over_theta * shape2 * theta * exp_in_t * exp_in_t_y_2 / scale2,
        -one_plus_one_over_theta * log_t_over_scale2 * theta * exp_in_t * exp_in_t_y_2,
        log_sum_in_t_y / theta**2 + sum_in_t_y * exp_in_y - one_plus_one_over_theta * exp_in_t * exp_in_t_y_2
        - one_plus_one_over_theta * exp_in_t_y / theta,
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    log_t = xp.log(t)
    log_scale1 = xp.log(scale1)
    log_y_over_scale1 = log_y - log_scale1
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    exp_in_y = xp.exp(shape1_times_log_y_over_scale1)
    log_scale2 = xp.log(scale2)
    log_t_over_scale2 = log_t - log_scale2
    exp_in_t = xp.exp(log_t_over_scale2 * shape2)
    sum_of_parameters = 1 / theta + 2
    log_theta = xp.log(theta)
    log_exprel_in_y = xp.log_exprel(theta * exp_in_y)
    log_sum_in_t_y = xp.logaddexp(log_exprel_in_y + log_theta + shape1_times_log_y_over_scale1, theta * exp_in_t)
    exponent_in_t_y = log_exprel_in_y + log_theta + shape1_times_log_y_over_scale1 - log_sum_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    log_exprel_slope_in_y = xp.log_exprel_slope(theta * exp_in_y)
    product_in_t_y = (theta - sum_of_parameters * theta * exp_in_t_y * log_exprel_slope_in_y) * exp_in_y
    product_in_t_y_2 = -sum_of_parameters * exp_in_t_y
    sum_in_t_y = product_in_t_y + product_in_t_y_2
    exp_in_t_y_2 = xp.exp(theta * exp_in_t - log_sum_in_t_y)
    sum_in_t_y_2 = theta - sum_of_parameters * theta * exp_in_t_y_2
    return (
        (exp_in_t + exp_in_y) * theta + (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_theta + xp.log1p(1 / theta)
        + xp.log(shape1) + xp.log(shape2) - shape1 * log_scale1 - shape2 * log_scale2
        - sum_of_parameters * log_sum_in_t_y,
        -(shape1 + sum_in_t_y * shape1) / scale1,
        1 / shape1 + log_y + log_y_over_scale1 * sum_in_t_y - log_scale1,
        -(shape2 + sum_in_t_y_2 * shape2 * exp_in_t) / scale2,
        1 / shape2 + log_t + log_t_over_scale2 * sum_in_t_y_2 * exp_in_t - log_scale2,
        (1 + product_in_t_y_2) / theta + exp_in_t + exp_in_y - (1 / (1 + 1 / theta) - log_sum_in_t_y) / theta**2
        - sum_of_parameters * exp_in_t * exp_in_t_y_2
        - sum_of_parameters * exp_in_y * exp_in_t_y * log_exprel_slope_in_y,
    )
