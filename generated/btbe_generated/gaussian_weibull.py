# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gaussian_weibull.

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
first_limit_2, second_limit_1, second_limit_2, mean_x1, mean_x2, mean_first, mean_second, mean_tbe,
ats_first_signal, ats_quiet, ats_second_signal.
"""

from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

BTBE_FORMAT = 4
NAME = "gaussian_weibull"
DESCRIPTION = "Weibull times joined by the Gaussian copula. Dependence of either sign; rho = 0 is independence."
REFERENCE = ""
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 5.0),
    "shape1": ("(0, inf)", 1.5),
    "scale2": ("(0, inf)", 8.0),
    "shape2": ("(0, inf)", 2.5),
    "rho": ("(-1, 1)", 0.6),
}
SPEC = (
    'name = "gaussian_weibull"\n'
    'description = "Weibull times joined by the Gaussian copula. Dependence of either sign; rho = 0 is independence."\n'
    'survival = "Phi2(Phi_inv(u), Phi_inv(v), rho)"\n'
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
    'rho = { range = "(-1, 1)", example = 0.6 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = Phi2(Phi_inv(u(t)), Phi_inv(v(y)), rho)
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    return (
        xp.log_binormal(xp.probit_sf((xp.log(t) - xp.log(scale1)) * shape1),
        xp.probit_sf((xp.log(y) - xp.log(scale2)) * shape2), rho)
    )


@_formula.logarithm
def log_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape1*t^(shape1 - 1)*u(t)*Phi((Phi_inv(v(y)) - rho*Phi_inv(u(t)))/sqrt(1 - rho^2))/scale1^shape1
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    shape1_times_log_t_over_scale1 = (log_t - log_scale1) * shape1
    log_u = -xp.exp(shape1_times_log_t_over_scale1)
    exp_0 = xp.exp(0)
    sum_in_t_y = (
        rho * exp_0 * xp.probit_sf(shape1_times_log_t_over_scale1)
        - exp_0 * xp.probit_sf((xp.log(y) - xp.log(scale2)) * shape2)
    )
    return (
        (shape1 - 1) * log_t + log_u + xp.log(shape1)
        + xp.log_ndtr(-sum_in_t_y * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)) - shape1 * log_scale1
    )


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = shape2*y^(shape2 - 1)*v(y)*Phi((Phi_inv(u(t)) - rho*Phi_inv(v(y)))/sqrt(1 - rho^2))/scale2^shape2
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    shape2_times_log_y_over_scale2 = (log_y - log_scale2) * shape2
    log_v = -xp.exp(shape2_times_log_y_over_scale2)
    exp_0 = xp.exp(0)
    sum_in_t_y = (
        rho * exp_0 * xp.probit_sf(shape2_times_log_y_over_scale2)
        - exp_0 * xp.probit_sf((xp.log(t) - xp.log(scale1)) * shape1)
    )
    return (
        (shape2 - 1) * log_y + log_v + xp.log(shape2)
        + xp.log_ndtr(-sum_in_t_y * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)) - shape2 * log_scale2
    )


@_formula.logarithm
def log_density_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = shape1*shape2*t^(shape1 - 1)*u(t)*y^(shape2 - 1)*v(y)*exp(A)
            /(scale1^shape1*scale2^shape2*sqrt(1 - rho^2))
        where A = (Phi_inv(v(y))^2 - (Phi_inv(v(y)) - rho*Phi_inv(u(t)))^2/(1 - rho^2))/2
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    shape2_times_log_y_over_scale2 = (log_y - log_scale2) * shape2
    probit_in_y = xp.probit_sf(shape2_times_log_y_over_scale2)
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    shape1_times_log_t_over_scale1 = (log_t - log_scale1) * shape1
    log_u = -xp.exp(shape1_times_log_t_over_scale1)
    log_v = -xp.exp(shape2_times_log_y_over_scale2)
    minus_rho_squared = -rho**2
    exp_0 = xp.exp(0)
    sum_in_t_y = rho * exp_0 * xp.probit_sf(shape1_times_log_t_over_scale1) - exp_0 * probit_in_y
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_u + log_v + probit_in_y**2 / 2 + xp.log(shape1)
        + xp.log(shape2) - shape1 * log_scale1 - shape2 * log_scale2 - sum_in_t_y**2 / (1 + minus_rho_squared) / 2
        - xp.log1p(xp.abs1p(minus_rho_squared)) / 2
    )


@_formula.logarithm
def log_margin_2(y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = v(y)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    return xp.log_ndtr(xp.probit_sf((xp.log(y) - xp.log(scale2)) * shape2))


@_formula.logarithm
def log_sf_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = Phi2(Phi_inv(u(y)), Phi_inv(v(t)), rho)
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    return (
        xp.log_binormal(xp.probit_sf((xp.log(y) - xp.log(scale1)) * shape1),
        xp.probit_sf((xp.log(t) - xp.log(scale2)) * shape2), rho)
    )


@_formula.logarithm
def log_partial_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = shape2*t^(shape2 - 1)*v(t)*Phi((Phi_inv(u(y)) - rho*Phi_inv(v(t)))/sqrt(1 - rho^2))/scale2^shape2
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    shape2_times_log_t_over_scale2 = (log_t - log_scale2) * shape2
    log_v = -xp.exp(shape2_times_log_t_over_scale2)
    exp_0 = xp.exp(0)
    sum_in_t_y = (
        rho * exp_0 * xp.probit_sf(shape2_times_log_t_over_scale2)
        - exp_0 * xp.probit_sf((xp.log(y) - xp.log(scale1)) * shape1)
    )
    return (
        (shape2 - 1) * log_t + log_v + xp.log(shape2)
        + xp.log_ndtr(-sum_in_t_y * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)) - shape2 * log_scale2
    )


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = shape1*y^(shape1 - 1)*u(y)*Phi((Phi_inv(v(t)) - rho*Phi_inv(u(y)))/sqrt(1 - rho^2))/scale1^shape1
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    shape1_times_log_y_over_scale1 = (log_y - log_scale1) * shape1
    log_u = -xp.exp(shape1_times_log_y_over_scale1)
    exp_0 = xp.exp(0)
    sum_in_t_y = (
        rho * exp_0 * xp.probit_sf(shape1_times_log_y_over_scale1)
        - exp_0 * xp.probit_sf((xp.log(t) - xp.log(scale2)) * shape2)
    )
    return (
        (shape1 - 1) * log_y + log_u + xp.log(shape1)
        + xp.log_ndtr(-sum_in_t_y * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)) - shape1 * log_scale1
    )


@_formula.logarithm
def log_density_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = shape1*shape2*t^(shape2 - 1)*v(t)*y^(shape1 - 1)*u(y)*exp(A)
            /(scale1^shape1*scale2^shape2*sqrt(1 - rho^2))
        where A = (Phi_inv(u(y))^2 - (Phi_inv(u(y)) - rho*Phi_inv(v(t)))^2/(1 - rho^2))/2
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    shape1_times_log_y_over_scale1 = (log_y - log_scale1) * shape1
    probit_in_y = xp.probit_sf(shape1_times_log_y_over_scale1)
    log_u = -xp.exp(shape1_times_log_y_over_scale1)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    shape2_times_log_t_over_scale2 = (log_t - log_scale2) * shape2
    log_v = -xp.exp(shape2_times_log_t_over_scale2)
    minus_rho_squared = -rho**2
    exp_0 = xp.exp(0)
    sum_in_t_y = rho * exp_0 * xp.probit_sf(shape2_times_log_t_over_scale2) - exp_0 * probit_in_y
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_u + log_v + probit_in_y**2 / 2 + xp.log(shape1)
        + xp.log(shape2) - shape1 * log_scale1 - shape2 * log_scale2 - sum_in_t_y**2 / (1 + minus_rho_squared) / 2
        - xp.log1p(xp.abs1p(minus_rho_squared)) / 2
    )


@_formula.logarithm
def log_margin_1(y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = u(y)
        where u(y) = exp(-(y/scale1)^shape1)
    """
    return xp.log_ndtr(xp.probit_sf((xp.log(y) - xp.log(scale1)) * shape1))


@_formula.logarithm
def first_log_sf_pooled(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = Phi2(Phi_inv(u(t)), Phi_inv(v(t)), rho)
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    return (
        xp.log_binormal(xp.probit_sf((log_t - xp.log(scale1)) * shape1),
        xp.probit_sf((log_t - xp.log(scale2)) * shape2), rho)
    )


@_formula.logarithm
def log_first_density_1(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = shape1*t^(shape1 - 1)*u(t)*Phi((Phi_inv(v(t)) - rho*Phi_inv(u(t)))/sqrt(1 - rho^2))/scale1^shape1
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    shape1_times_log_t_over_scale1 = (log_t - log_scale1) * shape1
    log_u = -xp.exp(shape1_times_log_t_over_scale1)
    exp_0 = xp.exp(0)
    sum_in_t = (
        rho * exp_0 * xp.probit_sf(shape1_times_log_t_over_scale1)
        - exp_0 * xp.probit_sf((log_t - xp.log(scale2)) * shape2)
    )
    return (
        (shape1 - 1) * log_t + log_u + xp.log(shape1)
        + xp.log_ndtr(-sum_in_t * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)) - shape1 * log_scale1
    )


@_formula.logarithm
def log_first_density_2(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = shape2*t^(shape2 - 1)*v(t)*Phi((Phi_inv(u(t)) - rho*Phi_inv(v(t)))/sqrt(1 - rho^2))/scale2^shape2
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    shape2_times_log_t_over_scale2 = (log_t - log_scale2) * shape2
    log_v = -xp.exp(shape2_times_log_t_over_scale2)
    exp_0 = xp.exp(0)
    sum_in_t = (
        rho * exp_0 * xp.probit_sf(shape2_times_log_t_over_scale2)
        - exp_0 * xp.probit_sf((log_t - xp.log(scale1)) * shape1)
    )
    return (
        (shape2 - 1) * log_t + log_v + xp.log(shape2)
        + xp.log_ndtr(-sum_in_t * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)) - shape2 * log_scale2
    )


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = Phi((Phi_inv(v(y)) - rho*Phi_inv(u(t)))/sqrt(1 - rho^2))
            /Phi((Phi_inv(v(t)) - rho*Phi_inv(u(t)))/sqrt(1 - rho^2))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    exp_0 = xp.exp(0)
    minus_log_scale2 = -xp.log(scale2)
    log_t = xp.log(t)
    product_in_t = rho * exp_0 * xp.probit_sf((log_t - xp.log(scale1)) * shape1)
    exp_of_parameters = xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)
    product_in_t_2 = -(product_in_t - exp_0 * xp.probit_sf((log_t + minus_log_scale2) * shape2)) * exp_of_parameters
    log_ndtr_in_t = xp.log_ndtr(product_in_t_2)
    sum_in_t_y = product_in_t - exp_0 * xp.probit_sf((minus_log_scale2 + xp.log(y)) * shape2)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters)
    offset_in_t_y = xp.largest(log_ndtr_in_t, log_ndtr_in_t_y)
    sum_in_t_y_2 = xp.exp(log_ndtr_in_t_y - offset_in_t_y) - xp.exp(log_ndtr_in_t - offset_in_t_y)
    product_in_t_y = sum_in_t_y_2 * xp.exp(offset_in_t_y - log_ndtr_in_t)
    return xp.pick(2 * abs(product_in_t_y) - 1, xp.log1p(product_in_t_y), log_ndtr_in_t_y - log_ndtr_in_t)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = Phi((Phi_inv(u(y)) - rho*Phi_inv(v(t)))/sqrt(1 - rho^2))
            /Phi((Phi_inv(u(t)) - rho*Phi_inv(v(t)))/sqrt(1 - rho^2))
        where u(t) = exp(-(t/scale1)^shape1)
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    exp_0 = xp.exp(0)
    minus_log_scale1 = -xp.log(scale1)
    log_t = xp.log(t)
    product_in_t = rho * exp_0 * xp.probit_sf((log_t - xp.log(scale2)) * shape2)
    exp_of_parameters = xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)
    product_in_t_2 = -(product_in_t - exp_0 * xp.probit_sf((log_t + minus_log_scale1) * shape1)) * exp_of_parameters
    log_ndtr_in_t = xp.log_ndtr(product_in_t_2)
    sum_in_t_y = product_in_t - exp_0 * xp.probit_sf((minus_log_scale1 + xp.log(y)) * shape1)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters)
    offset_in_t_y = xp.largest(log_ndtr_in_t, log_ndtr_in_t_y)
    sum_in_t_y_2 = xp.exp(log_ndtr_in_t_y - offset_in_t_y) - xp.exp(log_ndtr_in_t - offset_in_t_y)
    product_in_t_y = sum_in_t_y_2 * xp.exp(offset_in_t_y - log_ndtr_in_t)
    return xp.pick(2 * abs(product_in_t_y) - 1, xp.log1p(product_in_t_y), log_ndtr_in_t_y - log_ndtr_in_t)


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    shape1_times_log_t_over_scale1 = log_t_over_scale1 * shape1
    probit_in_t = xp.probit_sf(shape1_times_log_t_over_scale1)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    shape2_times_log_y_over_scale2 = log_y_over_scale2 * shape2
    probit_in_y = xp.probit_sf(shape2_times_log_y_over_scale2)
    log_binormal_in_t_y = xp.log_binormal(probit_in_t, probit_in_y, rho)
    log_u = -xp.exp(shape1_times_log_t_over_scale1)
    exp_in_t = xp.exp(log_u + probit_in_t**2 / 2 + shape1_times_log_t_over_scale1)
    ratio_in_t = -probit_in_t**2 / 2
    sqrt_of_parameters = xp.sqrt(1 - rho**2)
    sum_in_t_y = probit_in_y - rho * probit_in_t
    exponent_in_t_y = ratio_in_t + xp.log_ndtr(sum_in_t_y / sqrt_of_parameters) - log_binormal_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    log_v = -xp.exp(shape2_times_log_y_over_scale2)
    exp_in_y = xp.exp(log_v + probit_in_y**2 / 2 + shape2_times_log_y_over_scale2)
    exponent_in_t_y_2 = (
        xp.log_ndtr((probit_in_t - rho * probit_in_y) / sqrt_of_parameters) - log_binormal_in_t_y - probit_in_y**2 / 2
    )
    exp_in_t_y_2 = xp.exp(exponent_in_t_y_2)
    exponent_in_t_y_3 = ratio_in_t - log_binormal_in_t_y - sum_in_t_y**2 / sqrt_of_parameters**2 / 2
    return (
        log_binormal_in_t_y,
        shape1 * exp_in_t * exp_in_t_y / scale1,
        -log_t_over_scale1 * exp_in_t * exp_in_t_y,
        shape2 * exp_in_y * exp_in_t_y_2 / scale2,
        -log_y_over_scale2 * exp_in_y * exp_in_t_y_2,
        xp.exp(exponent_in_t_y_3) / xp.pi / sqrt_of_parameters / 2,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    shape1_times_log_t_over_scale1 = log_t_over_scale1 * shape1
    log_u = -xp.exp(shape1_times_log_t_over_scale1)
    exp_0 = xp.exp(0)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    shape2_times_log_y_over_scale2 = log_y_over_scale2 * shape2
    probit_in_y = xp.probit_sf(shape2_times_log_y_over_scale2)
    probit_in_t = xp.probit_sf(shape1_times_log_t_over_scale1)
    sum_in_t_y = rho * exp_0 * probit_in_t - exp_0 * probit_in_y
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_of_parameters = xp.exp(-xp.log1p(abs1p_minus_rho_squared) / 2)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters)
    exp_in_t_y = xp.exp(-log_ndtr_in_t_y - sum_in_t_y**2 * exp_of_parameters**2 / 2)
    product_in_t_y = (
        rho * exp_0 * exp_of_parameters * exp_in_t_y
        * xp.exp(log_u + probit_in_t**2 / 2 + shape1_times_log_t_over_scale1)
    )
    sum_in_t_y_2 = log_u + product_in_t_y
    log_v = -xp.exp(shape2_times_log_y_over_scale2)
    exp_in_y = xp.exp(log_v + probit_in_y**2 / 2 + shape2_times_log_y_over_scale2)
    ratio_in_t_y = -exp_0 * exp_of_parameters * exp_in_t_y * probit_in_t / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_2 = (
        (1 + minus_rho_squared) * (exp_0 * probit_in_y - rho * exp_0 * probit_in_t) * rho * exp_of_parameters
        * exp_in_t_y / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    )
    return (
        (shape1 - 1) * log_t + log_ndtr_in_t_y + log_u + xp.log(shape1) - shape1 * log_scale1,
        -(shape1 + sum_in_t_y_2 * shape1) / scale1,
        1 / shape1 + log_t + sum_in_t_y_2 * log_t_over_scale1 - log_scale1,
        shape2 * exp_0 * exp_of_parameters * exp_in_t_y * exp_in_y / scale2,
        -log_y_over_scale2 * exp_0 * exp_of_parameters * exp_in_t_y * exp_in_y,
        ratio_in_t_y + ratio_in_t_y_2,
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    shape2_times_log_y_over_scale2 = log_y_over_scale2 * shape2
    log_v = -xp.exp(shape2_times_log_y_over_scale2)
    exp_0 = xp.exp(0)
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    shape1_times_log_t_over_scale1 = log_t_over_scale1 * shape1
    probit_in_t = xp.probit_sf(shape1_times_log_t_over_scale1)
    probit_in_y = xp.probit_sf(shape2_times_log_y_over_scale2)
    sum_in_t_y = rho * exp_0 * probit_in_y - exp_0 * probit_in_t
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_of_parameters = xp.exp(-xp.log1p(abs1p_minus_rho_squared) / 2)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters)
    exp_in_t_y = xp.exp(-log_ndtr_in_t_y - sum_in_t_y**2 * exp_of_parameters**2 / 2)
    log_u = -xp.exp(shape1_times_log_t_over_scale1)
    exp_in_t = xp.exp(log_u + probit_in_t**2 / 2 + shape1_times_log_t_over_scale1)
    product_in_t_y = (
        rho * exp_0 * exp_of_parameters * exp_in_t_y
        * xp.exp(log_v + probit_in_y**2 / 2 + shape2_times_log_y_over_scale2)
    )
    sum_in_t_y_2 = log_v + product_in_t_y
    ratio_in_t_y = -exp_0 * exp_of_parameters * exp_in_t_y * probit_in_y / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_2 = (
        (1 + minus_rho_squared) * (exp_0 * probit_in_t - rho * exp_0 * probit_in_y) * rho * exp_of_parameters
        * exp_in_t_y / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    )
    return (
        (shape2 - 1) * log_y + log_ndtr_in_t_y + log_v + xp.log(shape2) - shape2 * log_scale2,
        shape1 * exp_0 * exp_of_parameters * exp_in_t_y * exp_in_t / scale1,
        -log_t_over_scale1 * exp_0 * exp_of_parameters * exp_in_t_y * exp_in_t,
        -(shape2 + sum_in_t_y_2 * shape2) / scale2,
        1 / shape2 + log_y + sum_in_t_y_2 * log_y_over_scale2 - log_scale2,
        ratio_in_t_y + ratio_in_t_y_2,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    shape2_times_log_y_over_scale2 = log_y_over_scale2 * shape2
    probit_in_y = xp.probit_sf(shape2_times_log_y_over_scale2)
    ratio_in_y = probit_in_y**2 / 2
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    shape1_times_log_t_over_scale1 = log_t_over_scale1 * shape1
    log_u = -xp.exp(shape1_times_log_t_over_scale1)
    exp_in_y = xp.exp(shape2_times_log_y_over_scale2)
    log_v = -exp_in_y
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    one_minus_rho_squared = 1 + minus_rho_squared
    exp_0 = xp.exp(0)
    probit_in_t = xp.probit_sf(shape1_times_log_t_over_scale1)
    ratio_in_t_y = -(rho * exp_0 * probit_in_t - exp_0 * probit_in_y)**2 / one_minus_rho_squared / 2
    sum_in_t_y = 2 * rho * exp_0 * probit_in_t - 2 * exp_0 * probit_in_y
    sqrt_of_shifted = xp.sqrt(2 * xp.pi)
    ratio_in_t_y_2 = (
        sum_in_t_y * rho * exp_0 * xp.exp(log_u + probit_in_t**2 / 2 + shape1_times_log_t_over_scale1) * sqrt_of_shifted
        / one_minus_rho_squared / 2
    )
    sum_in_t_y_2 = log_u + ratio_in_t_y_2
    product_in_t_y = (
        (probit_in_y + sum_in_t_y * exp_0 / one_minus_rho_squared / 2)
        * xp.exp(log_v + ratio_in_y + shape2_times_log_y_over_scale2) * sqrt_of_shifted
    )
    sum_in_t_y_3 = exp_in_y + product_in_t_y
    ratio_in_t_y_3 = -(rho * exp_0 * probit_in_t - exp_0 * probit_in_y)**2 / one_minus_rho_squared**2 / 2
    sum_in_t_y_4 = one_minus_rho_squared / (1 + abs1p_minus_rho_squared)**2 / 2 + ratio_in_t_y_3
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_u + log_v + ratio_in_t_y + ratio_in_y + xp.log(shape1)
        + xp.log(shape2) - shape1 * log_scale1 - shape2 * log_scale2 - xp.log1p(abs1p_minus_rho_squared) / 2,
        -(shape1 + sum_in_t_y_2 * shape1) / scale1,
        1 / shape1 + log_t + sum_in_t_y_2 * log_t_over_scale1 - log_scale1,
        (sum_in_t_y_3 * shape2 - shape2) / scale2,
        1 / shape2 + log_y - log_scale2 - log_y_over_scale2 * sum_in_t_y_3,
        2 * sum_in_t_y_4 * rho - sum_in_t_y * exp_0 * probit_in_t / one_minus_rho_squared / 2,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    probit_in_y = xp.probit_sf(shape1_times_log_y_over_scale1)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    shape2_times_log_t_over_scale2 = log_t_over_scale2 * shape2
    probit_in_t = xp.probit_sf(shape2_times_log_t_over_scale2)
    log_binormal_in_t_y = xp.log_binormal(probit_in_y, probit_in_t, rho)
    log_u = -xp.exp(shape1_times_log_y_over_scale1)
    exp_in_y = xp.exp(log_u + probit_in_y**2 / 2 + shape1_times_log_y_over_scale1)
    ratio_in_y = -probit_in_y**2 / 2
    sqrt_of_parameters = xp.sqrt(1 - rho**2)
    sum_in_t_y = probit_in_t - rho * probit_in_y
    exponent_in_t_y = ratio_in_y + xp.log_ndtr(sum_in_t_y / sqrt_of_parameters) - log_binormal_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    log_v = -xp.exp(shape2_times_log_t_over_scale2)
    exp_in_t = xp.exp(log_v + probit_in_t**2 / 2 + shape2_times_log_t_over_scale2)
    exponent_in_t_y_2 = (
        xp.log_ndtr((probit_in_y - rho * probit_in_t) / sqrt_of_parameters) - log_binormal_in_t_y - probit_in_t**2 / 2
    )
    exp_in_t_y_2 = xp.exp(exponent_in_t_y_2)
    exponent_in_t_y_3 = ratio_in_y - log_binormal_in_t_y - sum_in_t_y**2 / sqrt_of_parameters**2 / 2
    return (
        log_binormal_in_t_y,
        shape1 * exp_in_y * exp_in_t_y / scale1,
        -log_y_over_scale1 * exp_in_y * exp_in_t_y,
        shape2 * exp_in_t * exp_in_t_y_2 / scale2,
        -log_t_over_scale2 * exp_in_t * exp_in_t_y_2,
        xp.exp(exponent_in_t_y_3) / xp.pi / sqrt_of_parameters / 2,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    shape2_times_log_t_over_scale2 = log_t_over_scale2 * shape2
    log_v = -xp.exp(shape2_times_log_t_over_scale2)
    exp_0 = xp.exp(0)
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    probit_in_y = xp.probit_sf(shape1_times_log_y_over_scale1)
    probit_in_t = xp.probit_sf(shape2_times_log_t_over_scale2)
    sum_in_t_y = rho * exp_0 * probit_in_t - exp_0 * probit_in_y
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_of_parameters = xp.exp(-xp.log1p(abs1p_minus_rho_squared) / 2)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters)
    exp_in_t_y = xp.exp(-log_ndtr_in_t_y - sum_in_t_y**2 * exp_of_parameters**2 / 2)
    log_u = -xp.exp(shape1_times_log_y_over_scale1)
    exp_in_y = xp.exp(log_u + probit_in_y**2 / 2 + shape1_times_log_y_over_scale1)
    product_in_t_y = (
        rho * exp_0 * exp_of_parameters * exp_in_t_y
        * xp.exp(log_v + probit_in_t**2 / 2 + shape2_times_log_t_over_scale2)
    )
    sum_in_t_y_2 = log_v + product_in_t_y
    ratio_in_t_y = -exp_0 * exp_of_parameters * exp_in_t_y * probit_in_t / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_2 = (
        (1 + minus_rho_squared) * (exp_0 * probit_in_y - rho * exp_0 * probit_in_t) * rho * exp_of_parameters
        * exp_in_t_y / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    )
    return (
        (shape2 - 1) * log_t + log_ndtr_in_t_y + log_v + xp.log(shape2) - shape2 * log_scale2,
        shape1 * exp_0 * exp_of_parameters * exp_in_t_y * exp_in_y / scale1,
        -log_y_over_scale1 * exp_0 * exp_of_parameters * exp_in_t_y * exp_in_y,
        -(shape2 + sum_in_t_y_2 * shape2) / scale2,
        1 / shape2 + log_t + sum_in_t_y_2 * log_t_over_scale2 - log_scale2,
        ratio_in_t_y + ratio_in_t_y_2,
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    log_u = -xp.exp(shape1_times_log_y_over_scale1)
    exp_0 = xp.exp(0)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    shape2_times_log_t_over_scale2 = log_t_over_scale2 * shape2
    probit_in_t = xp.probit_sf(shape2_times_log_t_over_scale2)
    probit_in_y = xp.probit_sf(shape1_times_log_y_over_scale1)
    sum_in_t_y = rho * exp_0 * probit_in_y - exp_0 * probit_in_t
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_of_parameters = xp.exp(-xp.log1p(abs1p_minus_rho_squared) / 2)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters)
    exp_in_t_y = xp.exp(-log_ndtr_in_t_y - sum_in_t_y**2 * exp_of_parameters**2 / 2)
    product_in_t_y = (
        rho * exp_0 * exp_of_parameters * exp_in_t_y
        * xp.exp(log_u + probit_in_y**2 / 2 + shape1_times_log_y_over_scale1)
    )
    sum_in_t_y_2 = log_u + product_in_t_y
    log_v = -xp.exp(shape2_times_log_t_over_scale2)
    exp_in_t = xp.exp(log_v + probit_in_t**2 / 2 + shape2_times_log_t_over_scale2)
    ratio_in_t_y = -exp_0 * exp_of_parameters * exp_in_t_y * probit_in_y / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_2 = (
        (1 + minus_rho_squared) * (exp_0 * probit_in_t - rho * exp_0 * probit_in_y) * rho * exp_of_parameters
        * exp_in_t_y / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    )
    return (
        (shape1 - 1) * log_y + log_ndtr_in_t_y + log_u + xp.log(shape1) - shape1 * log_scale1,
        -(shape1 + sum_in_t_y_2 * shape1) / scale1,
        1 / shape1 + log_y + sum_in_t_y_2 * log_y_over_scale1 - log_scale1,
        shape2 * exp_0 * exp_of_parameters * exp_in_t_y * exp_in_t / scale2,
        -log_t_over_scale2 * exp_0 * exp_of_parameters * exp_in_t_y * exp_in_t,
        ratio_in_t_y + ratio_in_t_y_2,
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    probit_in_y = xp.probit_sf(shape1_times_log_y_over_scale1)
    ratio_in_y = probit_in_y**2 / 2
    exp_in_y = xp.exp(shape1_times_log_y_over_scale1)
    log_u = -exp_in_y
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    shape2_times_log_t_over_scale2 = log_t_over_scale2 * shape2
    log_v = -xp.exp(shape2_times_log_t_over_scale2)
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    one_minus_rho_squared = 1 + minus_rho_squared
    exp_0 = xp.exp(0)
    probit_in_t = xp.probit_sf(shape2_times_log_t_over_scale2)
    ratio_in_t_y = -(rho * exp_0 * probit_in_t - exp_0 * probit_in_y)**2 / one_minus_rho_squared / 2
    sum_in_t_y = 2 * rho * exp_0 * probit_in_t - 2 * exp_0 * probit_in_y
    sqrt_of_shifted = xp.sqrt(2 * xp.pi)
    product_in_t_y = (
        (probit_in_y + sum_in_t_y * exp_0 / one_minus_rho_squared / 2)
        * xp.exp(log_u + ratio_in_y + shape1_times_log_y_over_scale1) * sqrt_of_shifted
    )
    sum_in_t_y_2 = exp_in_y + product_in_t_y
    ratio_in_t_y_2 = (
        sum_in_t_y * rho * exp_0 * xp.exp(log_v + probit_in_t**2 / 2 + shape2_times_log_t_over_scale2) * sqrt_of_shifted
        / one_minus_rho_squared / 2
    )
    sum_in_t_y_3 = log_v + ratio_in_t_y_2
    ratio_in_t_y_3 = -(rho * exp_0 * probit_in_t - exp_0 * probit_in_y)**2 / one_minus_rho_squared**2 / 2
    sum_in_t_y_4 = one_minus_rho_squared / (1 + abs1p_minus_rho_squared)**2 / 2 + ratio_in_t_y_3
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_u + log_v + ratio_in_t_y + ratio_in_y + xp.log(shape1)
        + xp.log(shape2) - shape1 * log_scale1 - shape2 * log_scale2 - xp.log1p(abs1p_minus_rho_squared) / 2,
        (sum_in_t_y_2 * shape1 - shape1) / scale1,
        1 / shape1 + log_y - log_scale1 - log_y_over_scale1 * sum_in_t_y_2,
        -(shape2 + sum_in_t_y_3 * shape2) / scale2,
        1 / shape2 + log_t + sum_in_t_y_3 * log_t_over_scale2 - log_scale2,
        2 * sum_in_t_y_4 * rho - sum_in_t_y * exp_0 * probit_in_t / one_minus_rho_squared / 2,
    )
