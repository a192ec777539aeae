# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gumbel_weibull.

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
NAME = "gumbel_weibull"
DESCRIPTION = "GBE with Weibull margins: dependence is strongest among short times."
REFERENCE = "Hougaard (1986)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 5.0),
    "shape1": ("(0, inf)", 1.5),
    "scale2": ("(0, inf)", 8.0),
    "shape2": ("(0, inf)", 2.5),
    "delta": ("(0, 1]", 0.6),
}
SPEC = (
    'name = "gumbel_weibull"\n'
    'description = "GBE with Weibull margins: dependence is strongest among short times."\n'
    'reference = "Hougaard (1986)"\n'
    'survival = "exp(-((x1/scale1)**(shape1/delta) + (x2/scale2)**(shape2/delta))**delta)"\n'
    "\n"
    "[parameters]\n"
    'scale1 = { range = "(0, inf)", example = 5.0 }\n'
    'shape1 = { range = "(0, inf)", example = 1.5 }\n'
    'scale2 = { range = "(0, inf)", example = 8.0 }\n'
    'shape2 = { range = "(0, inf)", example = 2.5 }\n'
    'delta = { range = "(0, 1]", example = 0.6 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = exp(-C(t, y)^delta)
        where C(t, y) = (t/scale1)^(shape1/delta) + (y/scale2)^(shape2/delta)
    """
    log_sum_in_t_y = (
        xp.logaddexp((xp.log(t) - xp.log(scale1)) * shape1 / delta, (xp.log(y) - xp.log(scale2)) * shape2 / delta)
    )
    return -xp.exp(delta * log_sum_in_t_y)


@_formula.logarithm
def log_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape1*t^(shape1/delta - 1)*C(t, y)^(delta - 1)*exp(-C(t, y)^delta)/scale1^(shape1/delta)
        where C(t, y) = (t/scale1)^(shape1/delta) + (y/scale2)^(shape2/delta)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_sum_in_t_y = xp.logaddexp((log_t - log_scale1) * shape1 / delta, (xp.log(y) - xp.log(scale2)) * shape2 / delta)
    return (
        (delta - 1) * log_sum_in_t_y + xp.log(shape1) - (1 - shape1 / delta) * log_t - shape1 * log_scale1 / delta
        - xp.exp(delta * log_sum_in_t_y)
    )


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = shape2*y^(shape2/delta - 1)*C(t, y)^(delta - 1)*exp(-C(t, y)^delta)/scale2^(shape2/delta)
        where C(t, y) = (t/scale1)^(shape1/delta) + (y/scale2)^(shape2/delta)
    """
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_sum_in_t_y = xp.logaddexp((xp.log(t) - xp.log(scale1)) * shape1 / delta, (log_y - log_scale2) * shape2 / delta)
    return (
        (delta - 1) * log_sum_in_t_y + xp.log(shape2) - (1 - shape2 / delta) * log_y - shape2 * log_scale2 / delta
        - xp.exp(delta * log_sum_in_t_y)
    )


@_formula.logarithm
def log_density_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = shape1*shape2*t^(shape1/delta - 1)*y^(shape2/delta - 1)*C(t, y)^(delta - 2)
            *((1 - delta)/delta + C(t, y)^delta)*exp(-C(t, y)^delta)/(scale1^(shape1/delta)*scale2^(shape2/delta))
        where C(t, y) = (t/scale1)^(shape1/delta) + (y/scale2)^(shape2/delta)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_sum_in_t_y = xp.logaddexp((log_t - log_scale1) * shape1 / delta, (log_y - log_scale2) * shape2 / delta)
    exponent_in_t_y = delta * log_sum_in_t_y
    return (
        (delta - 2) * log_sum_in_t_y + xp.log(shape1) + xp.log(shape2)
        + xp.logaddexp(exponent_in_t_y, xp.log(1 - delta) - xp.log(delta)) - (1 - shape1 / delta) * log_t
        - (1 - shape2 / delta) * log_y - shape1 * log_scale1 / delta - shape2 * log_scale2 / delta
        - xp.exp(exponent_in_t_y)
    )


@_formula.logarithm
def log_margin_2(y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = exp(-(y/scale2)^shape2)
    """
    return -xp.exp((xp.log(y) - xp.log(scale2)) * shape2)


@_formula.logarithm
def log_sf_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = exp(-D(t, y)^delta)
        where D(t, y) = (t/scale2)^(shape2/delta) + (y/scale1)^(shape1/delta)
    """
    log_sum_in_t_y = (
        xp.logaddexp((xp.log(y) - xp.log(scale1)) * shape1 / delta, (xp.log(t) - xp.log(scale2)) * shape2 / delta)
    )
    return -xp.exp(delta * log_sum_in_t_y)


@_formula.logarithm
def log_partial_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = shape2*t^(shape2/delta - 1)*D(t, y)^(delta - 1)*exp(-D(t, y)^delta)/scale2^(shape2/delta)
        where D(t, y) = (t/scale2)^(shape2/delta) + (y/scale1)^(shape1/delta)
    """
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_sum_in_t_y = xp.logaddexp((xp.log(y) - xp.log(scale1)) * shape1 / delta, (log_t - log_scale2) * shape2 / delta)
    return (
        (delta - 1) * log_sum_in_t_y + xp.log(shape2) - (1 - shape2 / delta) * log_t - shape2 * log_scale2 / delta
        - xp.exp(delta * log_sum_in_t_y)
    )


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = shape1*y^(shape1/delta - 1)*D(t, y)^(delta - 1)*exp(-D(t, y)^delta)/scale1^(shape1/delta)
        where D(t, y) = (t/scale2)^(shape2/delta) + (y/scale1)^(shape1/delta)
    """
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_sum_in_t_y = xp.logaddexp((log_y - log_scale1) * shape1 / delta, (xp.log(t) - xp.log(scale2)) * shape2 / delta)
    return (
        (delta - 1) * log_sum_in_t_y + xp.log(shape1) - (1 - shape1 / delta) * log_y - shape1 * log_scale1 / delta
        - xp.exp(delta * log_sum_in_t_y)
    )


@_formula.logarithm
def log_density_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = shape1*shape2*t^(shape2/delta - 1)*y^(shape1/delta - 1)*D(t, y)^(delta - 2)
            *((1 - delta)/delta + D(t, y)^delta)*exp(-D(t, y)^delta)/(scale1^(shape1/delta)*scale2^(shape2/delta))
        where D(t, y) = (t/scale2)^(shape2/delta) + (y/scale1)^(shape1/delta)
    """
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_sum_in_t_y = xp.logaddexp((log_y - log_scale1) * shape1 / delta, (log_t - log_scale2) * shape2 / delta)
    exponent_in_t_y = delta * log_sum_in_t_y
    return (
        (delta - 2) * log_sum_in_t_y + xp.log(shape1) + xp.log(shape2)
        + xp.logaddexp(exponent_in_t_y, xp.log(1 - delta) - xp.log(delta)) - (1 - shape1 / delta) * log_y
        - (1 - shape2 / delta) * log_t - shape1 * log_scale1 / delta - shape2 * log_scale2 / delta
        - xp.exp(exponent_in_t_y)
    )


@_formula.logarithm
def log_margin_1(y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = exp(-(y/scale1)^shape1)
    """
    return -xp.exp((xp.log(y) - xp.log(scale1)) * shape1)


@_formula.logarithm
def first_log_sf_pooled(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-C(t, t)^delta)
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
    """
    log_t = xp.log(t)
    log_sum_in_t = xp.logaddexp((log_t - xp.log(scale1)) * shape1 / delta, (log_t - xp.log(scale2)) * shape2 / delta)
    return -xp.exp(delta * log_sum_in_t)


@_formula.logarithm
def log_first_density_1(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = shape1*t^(shape1/delta - 1)*C(t, t)^(delta - 1)*exp(-C(t, t)^delta)/scale1^(shape1/delta)
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_sum_in_t = xp.logaddexp((log_t - log_scale1) * shape1 / delta, (log_t - xp.log(scale2)) * shape2 / delta)
    return (
        (delta - 1) * log_sum_in_t + xp.log(shape1) - (1 - shape1 / delta) * log_t - shape1 * log_scale1 / delta
        - xp.exp(delta * log_sum_in_t)
    )


@_formula.logarithm
def log_first_density_2(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = shape2*t^(shape2/delta - 1)*C(t, t)^(delta - 1)*exp(-C(t, t)^delta)/scale2^(shape2/delta)
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
    """
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    log_sum_in_t = xp.logaddexp((log_t - xp.log(scale1)) * shape1 / delta, (log_t - log_scale2) * shape2 / delta)
    return (
        (delta - 1) * log_sum_in_t + xp.log(shape2) - (1 - shape2 / delta) * log_t - shape2 * log_scale2 / delta
        - xp.exp(delta * log_sum_in_t)
    )


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = (C(t, y)/C(t, t))^(delta - 1)*exp(C(t, t)^delta - C(t, y)^delta)
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
        where C(t, y) = (t/scale1)^(shape1/delta) + (y/scale2)^(shape2/delta)
    """
    log_t = xp.log(t)
    ratio_in_t = (log_t - xp.log(scale1)) * shape1 / delta
    minus_log_scale2 = -xp.log(scale2)
    ratio_in_y = (minus_log_scale2 + xp.log(y)) * shape2 / delta
    log_delta = xp.log(delta)
    sum_in_t_y = xp.log(shape2) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)) - log_delta
    sum_in_t_y_2 = (
        ratio_in_y + xp.log_cdf(sum_in_t_y) - xp.logaddexp(ratio_in_t, (log_t + minus_log_scale2) * shape2 / delta)
    )
    exponent_in_t_y = (
        delta * xp.logaddexp(ratio_in_t, ratio_in_y) + xp.log_cdf(log_delta + xp.log_softplus(sum_in_t_y_2))
    )
    return (delta - 1) * xp.logaddexp(0, sum_in_t_y_2) - xp.exp(exponent_in_t_y)


@_formula.value
def second_limit_1(t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = scale2*A^(delta/shape2)
        where A = B - (t/scale1)^(shape1/delta)
        where B = G^(1/delta)
        where G = (1 - delta)*LambertW(delta*C(t, t)^delta*exp(-delta*(log(p) - C(t, t)^delta)/(1 - delta))/(1 - delta))
            /delta
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
    """
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    log_sum_in_t = xp.logaddexp((log_t - xp.log(scale1)) * shape1 / delta, (log_t - log_scale2) * shape2 / delta)
    exp_in_t = xp.exp(-delta * log_sum_in_t)
    omega_step_in_t_log_p = xp.omega_step((1 - delta) * exp_in_t / delta, -log_p * exp_in_t)
    sum_in_t_log_p = (
        log_sum_in_t + shape2 * log_scale2 / delta + xp.log(omega_step_in_t_log_p)
        + xp.log_exprel(omega_step_in_t_log_p / delta) - xp.log(delta)
    )
    return xp.exp(delta * xp.logaddexp(shape2 * log_t / delta, sum_in_t_log_p) / shape2)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = (D(t, y)/C(t, t))^(delta - 1)*exp(C(t, t)^delta - D(t, y)^delta)
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
        where D(t, y) = (t/scale2)^(shape2/delta) + (y/scale1)^(shape1/delta)
    """
    minus_log_scale1 = -xp.log(scale1)
    ratio_in_y = (minus_log_scale1 + xp.log(y)) * shape1 / delta
    log_t = xp.log(t)
    ratio_in_t = (log_t - xp.log(scale2)) * shape2 / delta
    log_delta = xp.log(delta)
    sum_in_t_y = xp.log(shape1) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)) - log_delta
    sum_in_t_y_2 = (
        ratio_in_y + xp.log_cdf(sum_in_t_y) - xp.logaddexp((log_t + minus_log_scale1) * shape1 / delta, ratio_in_t)
    )
    exponent_in_t_y = (
        delta * xp.logaddexp(ratio_in_y, ratio_in_t) + xp.log_cdf(log_delta + xp.log_softplus(sum_in_t_y_2))
    )
    return (delta - 1) * xp.logaddexp(0, sum_in_t_y_2) - xp.exp(exponent_in_t_y)


@_formula.value
def second_limit_2(t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = scale1*A^(delta/shape1)
        where A = B - (t/scale2)^(shape2/delta)
        where B = G^(1/delta)
        where G = (1 - delta)*LambertW(delta*C(t, t)^delta*exp(-delta*(log(p) - C(t, t)^delta)/(1 - delta))/(1 - delta))
            /delta
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
    """
    log_t = xp.log(t)
    log_scale1 = xp.log(scale1)
    log_sum_in_t = xp.logaddexp((log_t - log_scale1) * shape1 / delta, (log_t - xp.log(scale2)) * shape2 / delta)
    exp_in_t = xp.exp(-delta * log_sum_in_t)
    omega_step_in_t_log_p = xp.omega_step((1 - delta) * exp_in_t / delta, -log_p * exp_in_t)
    sum_in_t_log_p = (
        log_sum_in_t + shape1 * log_scale1 / delta + xp.log(omega_step_in_t_log_p)
        + xp.log_exprel(omega_step_in_t_log_p / delta) - xp.log(delta)
    )
    return xp.exp(delta * xp.logaddexp(shape1 * log_t / delta, sum_in_t_log_p) / shape1)


@_formula.value
def mean_x1(scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """E[x1].

    Returns:
        E[X1] = scale1*gamma(1 + 1/shape1)
    """
    return scale1 * xp.exp(xp.loggamma(1 + 1 / shape1))


@_formula.value
def mean_x2(scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = scale2*gamma(1 + 1/shape2)
    """
    return scale2 * xp.exp(xp.loggamma(1 + 1 / shape2))


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    ratio_in_t = log_t_over_scale1 * shape1 / delta
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    ratio_in_y = log_y_over_scale2 * shape2 / delta
    log_sum_in_t_y = xp.logaddexp(ratio_in_t, ratio_in_y)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    exp_in_t_y_2 = xp.exp(ratio_in_t - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(ratio_in_y - log_sum_in_t_y)
    sum_in_t_y = (
        log_t_over_scale1 * delta * shape1 * exp_in_t_y * exp_in_t_y_2
        + log_y_over_scale2 * delta * shape2 * exp_in_t_y * exp_in_t_y_3
    )
    return (
        -exp_in_t_y,
        shape1 * exp_in_t_y * exp_in_t_y_2 / scale1,
        -log_t_over_scale1 * exp_in_t_y * exp_in_t_y_2,
        shape2 * exp_in_t_y * exp_in_t_y_3 / scale2,
        -log_y_over_scale2 * exp_in_t_y * exp_in_t_y_3,
        sum_in_t_y / delta**2 - exp_in_t_y * log_sum_in_t_y,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    ratio_in_t = log_t_over_scale1 * shape1 / delta
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    ratio_in_y = log_y_over_scale2 * shape2 / delta
    log_sum_in_t_y = xp.logaddexp(ratio_in_t, ratio_in_y)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    sum_in_t_y = delta - 1 - delta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(ratio_in_t - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(ratio_in_y - log_sum_in_t_y)
    sum_in_t_y_2 = (
        log_t_over_scale1 * sum_in_t_y * shape1 * exp_in_t_y_2 + log_y_over_scale2 * sum_in_t_y * shape2 * exp_in_t_y_3
        + shape1 * log_t - shape1 * log_scale1
    )
    return (
        (delta - 1) * log_sum_in_t_y + xp.log(shape1) - (1 - shape1 / delta) * log_t - exp_in_t_y
        - shape1 * log_scale1 / delta,
        -(shape1 / delta + sum_in_t_y * shape1 * exp_in_t_y_2 / delta) / scale1,
        1 / shape1 + log_t / delta + log_t_over_scale1 * sum_in_t_y * exp_in_t_y_2 / delta - log_scale1 / delta,
        -sum_in_t_y * shape2 * exp_in_t_y_3 / delta / scale2,
        log_y_over_scale2 * sum_in_t_y * exp_in_t_y_3 / delta,
        log_sum_in_t_y - exp_in_t_y * log_sum_in_t_y - sum_in_t_y_2 / delta**2,
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    ratio_in_t = log_t_over_scale1 * shape1 / delta
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    ratio_in_y = log_y_over_scale2 * shape2 / delta
    log_sum_in_t_y = xp.logaddexp(ratio_in_t, ratio_in_y)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    sum_in_t_y = delta - 1 - delta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(ratio_in_t - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(ratio_in_y - log_sum_in_t_y)
    sum_in_t_y_2 = (
        log_t_over_scale1 * sum_in_t_y * shape1 * exp_in_t_y_2 + log_y_over_scale2 * sum_in_t_y * shape2 * exp_in_t_y_3
        + shape2 * log_y - shape2 * log_scale2
    )
    return (
        (delta - 1) * log_sum_in_t_y + xp.log(shape2) - (1 - shape2 / delta) * log_y - exp_in_t_y
        - shape2 * log_scale2 / delta,
        -sum_in_t_y * shape1 * exp_in_t_y_2 / delta / scale1,
        log_t_over_scale1 * sum_in_t_y * exp_in_t_y_2 / delta,
        -(shape2 / delta + sum_in_t_y * shape2 * exp_in_t_y_3 / delta) / scale2,
        1 / shape2 + log_y / delta + log_y_over_scale2 * sum_in_t_y * exp_in_t_y_3 / delta - log_scale2 / delta,
        log_sum_in_t_y - exp_in_t_y * log_sum_in_t_y - sum_in_t_y_2 / delta**2,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    ratio_in_t = log_t_over_scale1 * shape1 / delta
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    ratio_in_y = log_y_over_scale2 * shape2 / delta
    log_sum_in_t_y = xp.logaddexp(ratio_in_t, ratio_in_y)
    exponent_in_t_y = delta * log_sum_in_t_y
    product_in_t_y = -xp.exp(exponent_in_t_y)
    minus_log_delta = -xp.log(delta)
    one_minus_delta = 1 - delta
    log_of_parameters = xp.log(one_minus_delta)
    log_sum_in_t_y_2 = xp.logaddexp(exponent_in_t_y, log_of_parameters + minus_log_delta)
    sum_in_t_y = product_in_t_y + xp.exp(exponent_in_t_y - log_sum_in_t_y_2)
    sum_in_t_y_2 = delta + sum_in_t_y * delta - 2
    exp_in_t_y = xp.exp(ratio_in_t - log_sum_in_t_y)
    exp_in_t_y_2 = xp.exp(ratio_in_y - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_of_parameters + minus_log_delta - log_sum_in_t_y_2)
    sum_in_t_y_3 = (
        log_t_over_scale1 * sum_in_t_y_2 * shape1 * exp_in_t_y
        + log_y_over_scale2 * sum_in_t_y_2 * shape2 * exp_in_t_y_2 + shape1 * log_t + shape2 * log_y
        - shape1 * log_scale1 - shape2 * log_scale2
    )
    return (
        (delta - 2) * log_sum_in_t_y + log_sum_in_t_y_2 + product_in_t_y + xp.log(shape1) + xp.log(shape2)
        - (1 - shape1 / delta) * log_t - (1 - shape2 / delta) * log_y - shape1 * log_scale1 / delta
        - shape2 * log_scale2 / delta,
        -(shape1 / delta + sum_in_t_y_2 * shape1 * exp_in_t_y / delta) / scale1,
        1 / shape1 + log_t / delta + log_t_over_scale1 * sum_in_t_y_2 * exp_in_t_y / delta - log_scale1 / delta,
        -(shape2 / delta + sum_in_t_y_2 * shape2 * exp_in_t_y_2 / delta) / scale2,
        1 / shape2 + log_y / delta + log_y_over_scale2 * sum_in_t_y_2 * exp_in_t_y_2 / delta - log_scale2 / delta,
        log_sum_in_t_y + sum_in_t_y * log_sum_in_t_y - exp_in_t_y_3 / delta - exp_in_t_y_3 / one_minus_delta
        - sum_in_t_y_3 / delta**2,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    ratio_in_y = log_y_over_scale1 * shape1 / delta
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    ratio_in_t = log_t_over_scale2 * shape2 / delta
    log_sum_in_t_y = xp.logaddexp(ratio_in_y, ratio_in_t)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    exp_in_t_y_2 = xp.exp(ratio_in_y - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(ratio_in_t - log_sum_in_t_y)
    sum_in_t_y = (
        log_t_over_scale2 * delta * shape2 * exp_in_t_y * exp_in_t_y_3
        + log_y_over_scale1 * delta * shape1 * exp_in_t_y * exp_in_t_y_2
    )
    return (
        -exp_in_t_y,
        shape1 * exp_in_t_y * exp_in_t_y_2 / scale1,
        -log_y_over_scale1 * exp_in_t_y * exp_in_t_y_2,
        shape2 * exp_in_t_y * exp_in_t_y_3 / scale2,
        -log_t_over_scale2 * exp_in_t_y * exp_in_t_y_3,
        sum_in_t_y / delta**2 - exp_in_t_y * log_sum_in_t_y,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    ratio_in_y = log_y_over_scale1 * shape1 / delta
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    ratio_in_t = log_t_over_scale2 * shape2 / delta
    log_sum_in_t_y = xp.logaddexp(ratio_in_y, ratio_in_t)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    sum_in_t_y = delta - 1 - delta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(ratio_in_y - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(ratio_in_t - log_sum_in_t_y)
    sum_in_t_y_2 = (
        log_t_over_scale2 * sum_in_t_y * shape2 * exp_in_t_y_3 + log_y_over_scale1 * sum_in_t_y * shape1 * exp_in_t_y_2
        + shape2 * log_t - shape2 * log_scale2
    )
    return (
        (delta - 1) * log_sum_in_t_y + xp.log(shape2) - (1 - shape2 / delta) * log_t - exp_in_t_y
        - shape2 * log_scale2 / delta,
        -sum_in_t_y * shape1 * exp_in_t_y_2 / delta / scale1,
        log_y_over_scale1 * sum_in_t_y * exp_in_t_y_2 / delta,
        -(shape2 / delta + sum_in_t_y * shape2 * exp_in_t_y_3 / delta) / scale2,
        1 / shape2 + log_t / delta + log_t_over_scale2 * sum_in_t_y * exp_in_t_y_3 / delta - log_scale2 / delta,
        log_sum_in_t_y - exp_in_t_y * log_sum_in_t_y - sum_in_t_y_2 / delta**2,
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    ratio_in_y = log_y_over_scale1 * shape1 / delta
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    ratio_in_t = log_t_over_scale2 * shape2 / delta
    log_sum_in_t_y = xp.logaddexp(ratio_in_y, ratio_in_t)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    sum_in_t_y = delta - 1 - delta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(ratio_in_y - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(ratio_in_t - log_sum_in_t_y)
    sum_in_t_y_2 = (
        log_t_over_scale2 * sum_in_t_y * shape2 * exp_in_t_y_3 + log_y_over_scale1 * sum_in_t_y * shape1 * exp_in_t_y_2
        + shape1 * log_y - shape1 * log_scale1
    )
    return (
        (delta - 1) * log_sum_in_t_y + xp.log(shape1) - (1 - shape1 / delta) * log_y - exp_in_t_y
        - shape1 * log_scale1 / delta,
        -(shape1 / delta + sum_in_t_y * shape1 * exp_in_t_y_2 / delta) / scale1,
        1 / shape1 + log_y / delta + log_y_over_scale1 * sum_in_t_y * exp_in_t_y_2 / delta - log_scale1 / delta,
        -sum_in_t_y * shape2 * exp_in_t_y_3 / delta / scale2,
        log_t_over_scale2 * sum_in_t_y * exp_in_t_y_3 / delta,
        log_sum_in_t_y - exp_in_t_y * log_sum_in_t_y - sum_in_t_y_2 / delta**2,
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    ratio_in_y = log_y_over_scale1 * shape1 / delta
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    ratio_in_t = log_t_over_scale2 * shape2 / delta
    log_sum_in_t_y = xp.logaddexp(ratio_in_y, ratio_in_t)
    exponent_in_t_y = delta * log_sum_in_t_y
    product_in_t_y = -xp.exp(exponent_in_t_y)
    minus_log_delta = -xp.log(delta)
    one_minus_delta = 1 - delta
    log_of_parameters = xp.log(one_minus_delta)
    log_sum_in_t_y_2 = xp.logaddexp(exponent_in_t_y, log_of_parameters + minus_log_delta)
    sum_in_t_y = product_in_t_y + xp.exp(exponent_in_t_y - log_sum_in_t_y_2)
    sum_in_t_y_2 = delta + sum_in_t_y * delta - 2
    exp_in_t_y = xp.exp(ratio_in_y - log_sum_in_t_y)
    exp_in_t_y_2 = xp.exp(ratio_in_t - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_of_parameters + minus_log_delta - log_sum_in_t_y_2)
    sum_in_t_y_3 = (
        log_t_over_scale2 * sum_in_t_y_2 * shape2 * exp_in_t_y_2
        + log_y_over_scale1 * sum_in_t_y_2 * shape1 * exp_in_t_y + shape1 * log_y + shape2 * log_t - shape1 * log_scale1
        - shape2 * log_scale2
    )
    return (
        (delta - 2) * log_sum_in_t_y + log_sum_in_t_y_2 + product_in_t_y + xp.log(shape1) + xp.log(shape2)
        - (1 - shape1 / delta) * log_y - (1 - shape2 / delta) * log_t - shape1 * log_scale1 / delta
        - shape2 * log_scale2 / delta,
        -(shape1 / delta + sum_in_t_y_2 * shape1 * exp_in_t_y / delta) / scale1,
        1 / shape1 + log_y / delta + log_y_over_scale1 * sum_in_t_y_2 * exp_in_t_y / delta - log_scale1 / delta,
        -(shape2 / delta + sum_in_t_y_2 * shape2 * exp_in_t_y_2 / delta) / scale2,
        1 / shape2 + log_t / delta + log_t_over_scale2 * sum_in_t_y_2 * exp_in_t_y_2 / delta - log_scale2 / delta,
        log_sum_in_t_y + sum_in_t_y * log_sum_in_t_y - exp_in_t_y_3 / delta - exp_in_t_y_3 / one_minus_delta
        - sum_in_t_y_3 / delta**2,
    )
