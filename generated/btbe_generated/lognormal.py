# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family lognormal.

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
NAME = "lognormal"
DESCRIPTION = "The logs of the times are bivariate normal. Each scale is a median, and hazards rise and fall."
REFERENCE = ""
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 4.0),
    "sigma1": ("(0, inf)", 0.6),
    "scale2": ("(0, inf)", 6.0),
    "sigma2": ("(0, inf)", 0.4),
    "rho": ("(-1, 1)", 0.5),
}
SPEC = (
    'name = "lognormal"\n'
    'description = "The logs of the times are bivariate normal. Each scale is a median, and hazards rise and fall."\n'
    'survival = "Phi2(-log(x1/scale1)/sigma1, -log(x2/scale2)/sigma2, rho)"\n'
    "\n"
    "[parameters]\n"
    'scale1 = { range = "(0, inf)", example = 4.0 }\n'
    'sigma1 = { range = "(0, inf)", example = 0.6 }\n'
    'scale2 = { range = "(0, inf)", example = 6.0 }\n'
    'sigma2 = { range = "(0, inf)", example = 0.4 }\n'
    'rho = { range = "(-1, 1)", example = 0.5 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = Phi2(-log(t/scale1)/sigma1, -log(y/scale2)/sigma2, rho)
    """
    return xp.log_binormal((xp.log(scale1) - xp.log(t)) / sigma1, (xp.log(scale2) - xp.log(y)) / sigma2, rho)


@_formula.logarithm
def log_partial_1(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = Phi((rho*log(t/scale1)/sigma1 - log(y/scale2)/sigma2)/sqrt(1 - rho^2))
            *exp(-log(t/scale1)^2/(2*sigma1^2))/(sigma1*t*sqrt(2*pi))
    """
    minus_log_sigma1 = -xp.log(sigma1)
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    sum_in_t = exp_0 * xp.log(scale1) - exp_0 * log_t
    minus_log_sigma2 = -xp.log(sigma2)
    offset_of_parameters = xp.largest(minus_log_sigma2, minus_log_sigma1)
    product_in_y = (exp_0 * xp.log(y) - exp_0 * xp.log(scale2)) * xp.exp(minus_log_sigma2 - offset_of_parameters)
    sum_in_t_y = product_in_y + sum_in_t * rho * xp.exp(minus_log_sigma1 - offset_of_parameters)
    product_in_t_y = -sum_in_t_y * xp.exp(offset_of_parameters - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return (
        minus_log_sigma1 + xp.log_ndtr(product_in_t_y) - log_t - sum_in_t**2 / sigma1**2 / 2 - xp.log(2) / 2
        - xp.log(xp.pi) / 2
    )


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = Phi((rho*log(y/scale2)/sigma2 - log(t/scale1)/sigma1)/sqrt(1 - rho^2))
            *exp(-log(y/scale2)^2/(2*sigma2^2))/(sigma2*y*sqrt(2*pi))
    """
    minus_log_sigma2 = -xp.log(sigma2)
    log_y = xp.log(y)
    exp_0 = xp.exp(0)
    sum_in_y = exp_0 * xp.log(scale2) - exp_0 * log_y
    minus_log_sigma1 = -xp.log(sigma1)
    offset_of_parameters = xp.largest(minus_log_sigma1, minus_log_sigma2)
    product_in_t = (exp_0 * xp.log(t) - exp_0 * xp.log(scale1)) * xp.exp(minus_log_sigma1 - offset_of_parameters)
    sum_in_t_y = product_in_t + sum_in_y * rho * xp.exp(minus_log_sigma2 - offset_of_parameters)
    product_in_t_y = -sum_in_t_y * xp.exp(offset_of_parameters - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return (
        minus_log_sigma2 + xp.log_ndtr(product_in_t_y) - log_y - sum_in_y**2 / sigma2**2 / 2 - xp.log(2) / 2
        - xp.log(xp.pi) / 2
    )


@_formula.logarithm
def log_density_1(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = exp(-A)/(2*pi*sigma1*sigma2*t*y*sqrt(1 - rho^2))
        where A = (log(t/scale1)^2/sigma1^2 + (log(y/scale2)/sigma2 - rho*log(t/scale1)/sigma1)^2/(1 - rho^2))/2
    """
    minus_log_sigma1 = -xp.log(sigma1)
    minus_log_sigma2 = -xp.log(sigma2)
    log_t = xp.log(t)
    log_y = xp.log(y)
    minus_rho_squared = -rho**2
    exp_0 = xp.exp(0)
    sum_in_t = exp_0 * xp.log(scale1) - exp_0 * log_t
    offset_of_parameters = xp.largest(minus_log_sigma2, minus_log_sigma1)
    product_in_y = (exp_0 * log_y - exp_0 * xp.log(scale2)) * xp.exp(minus_log_sigma2 - offset_of_parameters)
    sum_in_t_y = product_in_y + sum_in_t * rho * xp.exp(minus_log_sigma1 - offset_of_parameters)
    ratio_in_t_y = -sum_in_t_y**2 * xp.exp(2 * offset_of_parameters) / (1 + minus_rho_squared) / 2
    return (
        minus_log_sigma1 + minus_log_sigma2 + ratio_in_t_y - log_t - log_y - sum_in_t**2 / sigma1**2 / 2
        - xp.log1p(xp.abs1p(minus_rho_squared)) / 2 - xp.log(2) - xp.log(xp.pi)
    )


@_formula.logarithm
def log_margin_2(y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = Phi(-log(y/scale2)/sigma2)
    """
    return xp.log_ndtr((xp.log(scale2) - xp.log(y)) / sigma2)


@_formula.logarithm
def log_sf_2(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = Phi2(-log(y/scale1)/sigma1, -log(t/scale2)/sigma2, rho)
    """
    return xp.log_binormal((xp.log(scale1) - xp.log(y)) / sigma1, (xp.log(scale2) - xp.log(t)) / sigma2, rho)


@_formula.logarithm
def log_partial_2(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = Phi((rho*log(t/scale2)/sigma2 - log(y/scale1)/sigma1)/sqrt(1 - rho^2))
            *exp(-log(t/scale2)^2/(2*sigma2^2))/(sigma2*t*sqrt(2*pi))
    """
    minus_log_sigma2 = -xp.log(sigma2)
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    sum_in_t = exp_0 * xp.log(scale2) - exp_0 * log_t
    minus_log_sigma1 = -xp.log(sigma1)
    offset_of_parameters = xp.largest(minus_log_sigma1, minus_log_sigma2)
    product_in_y = (exp_0 * xp.log(y) - exp_0 * xp.log(scale1)) * xp.exp(minus_log_sigma1 - offset_of_parameters)
    sum_in_t_y = product_in_y + sum_in_t * rho * xp.exp(minus_log_sigma2 - offset_of_parameters)
    product_in_t_y = -sum_in_t_y * xp.exp(offset_of_parameters - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return (
        minus_log_sigma2 + xp.log_ndtr(product_in_t_y) - log_t - sum_in_t**2 / sigma2**2 / 2 - xp.log(2) / 2
        - xp.log(xp.pi) / 2
    )


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = Phi((rho*log(y/scale1)/sigma1 - log(t/scale2)/sigma2)/sqrt(1 - rho^2))
            *exp(-log(y/scale1)^2/(2*sigma1^2))/(sigma1*y*sqrt(2*pi))
    """
    minus_log_sigma1 = -xp.log(sigma1)
    log_y = xp.log(y)
    exp_0 = xp.exp(0)
    sum_in_y = exp_0 * xp.log(scale1) - exp_0 * log_y
    minus_log_sigma2 = -xp.log(sigma2)
    offset_of_parameters = xp.largest(minus_log_sigma2, minus_log_sigma1)
    product_in_t = (exp_0 * xp.log(t) - exp_0 * xp.log(scale2)) * xp.exp(minus_log_sigma2 - offset_of_parameters)
    sum_in_t_y = product_in_t + sum_in_y * rho * xp.exp(minus_log_sigma1 - offset_of_parameters)
    product_in_t_y = -sum_in_t_y * xp.exp(offset_of_parameters - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return (
        minus_log_sigma1 + xp.log_ndtr(product_in_t_y) - log_y - sum_in_y**2 / sigma1**2 / 2 - xp.log(2) / 2
        - xp.log(xp.pi) / 2
    )


@_formula.logarithm
def log_density_2(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = exp(-A)/(2*pi*sigma1*sigma2*t*y*sqrt(1 - rho^2))
        where A = (log(t/scale2)^2/sigma2^2 + (log(y/scale1)/sigma1 - rho*log(t/scale2)/sigma2)^2/(1 - rho^2))/2
    """
    minus_log_sigma1 = -xp.log(sigma1)
    minus_log_sigma2 = -xp.log(sigma2)
    log_t = xp.log(t)
    log_y = xp.log(y)
    minus_rho_squared = -rho**2
    exp_0 = xp.exp(0)
    sum_in_t = exp_0 * xp.log(scale2) - exp_0 * log_t
    offset_of_parameters = xp.largest(minus_log_sigma1, minus_log_sigma2)
    product_in_y = (exp_0 * log_y - exp_0 * xp.log(scale1)) * xp.exp(minus_log_sigma1 - offset_of_parameters)
    sum_in_t_y = product_in_y + sum_in_t * rho * xp.exp(minus_log_sigma2 - offset_of_parameters)
    ratio_in_t_y = -sum_in_t_y**2 * xp.exp(2 * offset_of_parameters) / (1 + minus_rho_squared) / 2
    return (
        minus_log_sigma1 + minus_log_sigma2 + ratio_in_t_y - log_t - log_y - sum_in_t**2 / sigma2**2 / 2
        - xp.log1p(xp.abs1p(minus_rho_squared)) / 2 - xp.log(2) - xp.log(xp.pi)
    )


@_formula.logarithm
def log_margin_1(y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = Phi(-log(y/scale1)/sigma1)
    """
    return xp.log_ndtr((xp.log(scale1) - xp.log(y)) / sigma1)


@_formula.logarithm
def first_log_sf_pooled(t: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = Phi2(-log(t/scale1)/sigma1, -log(t/scale2)/sigma2, rho)
    """
    minus_log_t = -xp.log(t)
    return xp.log_binormal((minus_log_t + xp.log(scale1)) / sigma1, (minus_log_t + xp.log(scale2)) / sigma2, rho)


@_formula.logarithm
def log_first_density_1(t: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = Phi((rho*log(t/scale1)/sigma1 - log(t/scale2)/sigma2)/sqrt(1 - rho^2))
            *exp(-log(t/scale1)^2/(2*sigma1^2))/(sigma1*t*sqrt(2*pi))
    """
    minus_log_sigma1 = -xp.log(sigma1)
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    sum_in_t = exp_0 * xp.log(scale1) - exp_0 * log_t
    minus_log_sigma2 = -xp.log(sigma2)
    offset_of_parameters = xp.largest(minus_log_sigma2, minus_log_sigma1)
    product_in_t = (exp_0 * log_t - exp_0 * xp.log(scale2)) * xp.exp(minus_log_sigma2 - offset_of_parameters)
    sum_in_t_2 = product_in_t + sum_in_t * rho * xp.exp(minus_log_sigma1 - offset_of_parameters)
    product_in_t_2 = -sum_in_t_2 * xp.exp(offset_of_parameters - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return (
        minus_log_sigma1 + xp.log_ndtr(product_in_t_2) - log_t - sum_in_t**2 / sigma1**2 / 2 - xp.log(2) / 2
        - xp.log(xp.pi) / 2
    )


@_formula.logarithm
def log_first_density_2(t: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = Phi((rho*log(t/scale2)/sigma2 - log(t/scale1)/sigma1)/sqrt(1 - rho^2))
            *exp(-log(t/scale2)^2/(2*sigma2^2))/(sigma2*t*sqrt(2*pi))
    """
    minus_log_sigma2 = -xp.log(sigma2)
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    sum_in_t = exp_0 * xp.log(scale2) - exp_0 * log_t
    minus_log_sigma1 = -xp.log(sigma1)
    offset_of_parameters = xp.largest(minus_log_sigma1, minus_log_sigma2)
    product_in_t = (exp_0 * log_t - exp_0 * xp.log(scale1)) * xp.exp(minus_log_sigma1 - offset_of_parameters)
    sum_in_t_2 = product_in_t + sum_in_t * rho * xp.exp(minus_log_sigma2 - offset_of_parameters)
    product_in_t_2 = -sum_in_t_2 * xp.exp(offset_of_parameters - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return (
        minus_log_sigma2 + xp.log_ndtr(product_in_t_2) - log_t - sum_in_t**2 / sigma2**2 / 2 - xp.log(2) / 2
        - xp.log(xp.pi) / 2
    )


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = Phi((rho*log(t/scale1)/sigma1 - log(y/scale2)/sigma2)/sqrt(1 - rho^2))
            /Phi((rho*log(t/scale1)/sigma1 - log(t/scale2)/sigma2)/sqrt(1 - rho^2))
    """
    exp_0 = xp.exp(0)
    log_t = xp.log(t)
    minus_exp_0_times_log_scale2 = -exp_0 * xp.log(scale2)
    minus_log_sigma2 = -xp.log(sigma2)
    minus_log_sigma1 = -xp.log(sigma1)
    offset_of_parameters = xp.largest(minus_log_sigma2, minus_log_sigma1)
    exp_of_parameters = xp.exp(minus_log_sigma2 - offset_of_parameters)
    product_in_t = (exp_0 * xp.log(scale1) - exp_0 * log_t) * rho * xp.exp(minus_log_sigma1 - offset_of_parameters)
    sum_in_t = (exp_0 * log_t + minus_exp_0_times_log_scale2) * exp_of_parameters + product_in_t
    exp_of_parameters_2 = xp.exp(offset_of_parameters - xp.log1p(xp.abs1p(-rho**2)) / 2)
    log_ndtr_in_t = xp.log_ndtr(-sum_in_t * exp_of_parameters_2)
    sum_in_t_y = (exp_0 * xp.log(y) + minus_exp_0_times_log_scale2) * exp_of_parameters + product_in_t
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters_2)
    offset_in_t_y = xp.largest(log_ndtr_in_t, log_ndtr_in_t_y)
    sum_in_t_y_2 = xp.exp(log_ndtr_in_t_y - offset_in_t_y) - xp.exp(log_ndtr_in_t - offset_in_t_y)
    product_in_t_y = sum_in_t_y_2 * xp.exp(offset_in_t_y - log_ndtr_in_t)
    return xp.pick(2 * abs(product_in_t_y) - 1, xp.log1p(product_in_t_y), log_ndtr_in_t_y - log_ndtr_in_t)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = Phi((rho*log(t/scale2)/sigma2 - log(y/scale1)/sigma1)/sqrt(1 - rho^2))
            /Phi((rho*log(t/scale2)/sigma2 - log(t/scale1)/sigma1)/sqrt(1 - rho^2))
    """
    exp_0 = xp.exp(0)
    log_t = xp.log(t)
    minus_exp_0_times_log_scale1 = -exp_0 * xp.log(scale1)
    minus_log_sigma1 = -xp.log(sigma1)
    minus_log_sigma2 = -xp.log(sigma2)
    offset_of_parameters = xp.largest(minus_log_sigma1, minus_log_sigma2)
    exp_of_parameters = xp.exp(minus_log_sigma1 - offset_of_parameters)
    product_in_t = (exp_0 * xp.log(scale2) - exp_0 * log_t) * rho * xp.exp(minus_log_sigma2 - offset_of_parameters)
    sum_in_t = (exp_0 * log_t + minus_exp_0_times_log_scale1) * exp_of_parameters + product_in_t
    exp_of_parameters_2 = xp.exp(offset_of_parameters - xp.log1p(xp.abs1p(-rho**2)) / 2)
    log_ndtr_in_t = xp.log_ndtr(-sum_in_t * exp_of_parameters_2)
    sum_in_t_y = (exp_0 * xp.log(y) + minus_exp_0_times_log_scale1) * exp_of_parameters + product_in_t
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters_2)
    offset_in_t_y = xp.largest(log_ndtr_in_t, log_ndtr_in_t_y)
    sum_in_t_y_2 = xp.exp(log_ndtr_in_t_y - offset_in_t_y) - xp.exp(log_ndtr_in_t - offset_in_t_y)
    product_in_t_y = sum_in_t_y_2 * xp.exp(offset_in_t_y - log_ndtr_in_t)
    return xp.pick(2 * abs(product_in_t_y) - 1, xp.log1p(product_in_t_y), log_ndtr_in_t_y - log_ndtr_in_t)


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1_over_t = xp.log(scale1) - xp.log(t)
    log_scale1_over_t_per_sigma1 = log_scale1_over_t / sigma1
    log_scale2_over_y = xp.log(scale2) - xp.log(y)
    log_scale2_over_y_per_sigma2 = log_scale2_over_y / sigma2
    log_binormal_in_t_y = xp.log_binormal(log_scale1_over_t_per_sigma1, log_scale2_over_y_per_sigma2, rho)
    ratio_in_t = -log_scale1_over_t**2 / sigma1**2 / 2
    sqrt_of_parameters = xp.sqrt(1 - rho**2)
    sum_in_t_y = log_scale2_over_y_per_sigma2 - log_scale1_over_t * rho / sigma1
    exponent_in_t_y = ratio_in_t + xp.log_ndtr(sum_in_t_y / sqrt_of_parameters) - log_binormal_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    ratio_in_t_y = (log_scale1_over_t_per_sigma1 - log_scale2_over_y * rho / sigma2) / sqrt_of_parameters
    exponent_in_t_y_2 = xp.log_ndtr(ratio_in_t_y) - log_binormal_in_t_y - log_scale2_over_y**2 / sigma2**2 / 2
    exp_in_t_y_2 = xp.exp(exponent_in_t_y_2)
    exponent_in_t_y_3 = ratio_in_t - log_binormal_in_t_y - sum_in_t_y**2 / sqrt_of_parameters**2 / 2
    return (
        log_binormal_in_t_y,
        exp_in_t_y / scale1 / sigma1 / xp.sqrt(2 * xp.pi),
        -log_scale1_over_t * exp_in_t_y / sigma1**2 / xp.sqrt(2 * xp.pi),
        exp_in_t_y_2 / scale2 / sigma2 / xp.sqrt(2 * xp.pi),
        -log_scale2_over_y * exp_in_t_y_2 / sigma2**2 / xp.sqrt(2 * xp.pi),
        xp.exp(exponent_in_t_y_3) / xp.pi / sqrt_of_parameters / 2,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_sigma1 = -xp.log(sigma1)
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    log_scale1 = xp.log(scale1)
    sum_in_t = exp_0 * log_scale1 - exp_0 * log_t
    sum_in_y = exp_0 * xp.log(y) - exp_0 * xp.log(scale2)
    minus_log_sigma2 = -xp.log(sigma2)
    offset_of_parameters = xp.largest(minus_log_sigma2, minus_log_sigma1)
    exp_of_parameters = xp.exp(minus_log_sigma2 - offset_of_parameters)
    exp_of_parameters_2 = xp.exp(minus_log_sigma1 - offset_of_parameters)
    sum_in_t_y = sum_in_t * rho * exp_of_parameters_2 + sum_in_y * exp_of_parameters
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_of_parameters_3 = xp.exp(offset_of_parameters - xp.log1p(abs1p_minus_rho_squared) / 2)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters_3)
    exp_in_t_y = xp.exp(-log_ndtr_in_t_y - sum_in_t_y**2 * exp_of_parameters_3**2 / 2)
    ratio_in_t_y = rho * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    sum_in_t_y_2 = (2 * exp_0 * log_scale1 - 2 * exp_0 * log_t) / sigma1**2 / 2 + ratio_in_t_y
    ratio_in_t_y_2 = sum_in_t * rho * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_3 = -sum_in_t * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_4 = (
        -(1 + minus_rho_squared) * sum_in_t_y * rho * exp_in_t_y * exp_of_parameters_3
        / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    )
    return (
        log_ndtr_in_t_y + minus_log_sigma1 - log_t - sum_in_t**2 / sigma1**2 / 2 - xp.log(2) / 2 - xp.log(xp.pi) / 2,
        -sum_in_t_y_2 * exp_0 / scale1,
        (ratio_in_t_y_2 - 1) / sigma1 + sum_in_t**2 / sigma1**3,
        exp_0 * exp_of_parameters * exp_in_t_y * exp_of_parameters_3 / scale2 / xp.sqrt(2 * xp.pi),
        sum_in_y * exp_of_parameters * exp_in_t_y * exp_of_parameters_3 / sigma2 / xp.sqrt(2 * xp.pi),
        ratio_in_t_y_3 + ratio_in_t_y_4,
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_sigma2 = -xp.log(sigma2)
    log_y = xp.log(y)
    exp_0 = xp.exp(0)
    log_scale2 = xp.log(scale2)
    sum_in_y = exp_0 * log_scale2 - exp_0 * log_y
    sum_in_t = exp_0 * xp.log(t) - exp_0 * xp.log(scale1)
    minus_log_sigma1 = -xp.log(sigma1)
    offset_of_parameters = xp.largest(minus_log_sigma1, minus_log_sigma2)
    exp_of_parameters = xp.exp(minus_log_sigma1 - offset_of_parameters)
    exp_of_parameters_2 = xp.exp(minus_log_sigma2 - offset_of_parameters)
    sum_in_t_y = sum_in_t * exp_of_parameters + sum_in_y * rho * exp_of_parameters_2
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_of_parameters_3 = xp.exp(offset_of_parameters - xp.log1p(abs1p_minus_rho_squared) / 2)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters_3)
    exp_in_t_y = xp.exp(-log_ndtr_in_t_y - sum_in_t_y**2 * exp_of_parameters_3**2 / 2)
    ratio_in_t_y = rho * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    sum_in_t_y_2 = (2 * exp_0 * log_scale2 - 2 * exp_0 * log_y) / sigma2**2 / 2 + ratio_in_t_y
    ratio_in_t_y_2 = sum_in_y * rho * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_3 = -sum_in_y * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_4 = (
        -(1 + minus_rho_squared) * sum_in_t_y * rho * exp_in_t_y * exp_of_parameters_3
        / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    )
    return (
        log_ndtr_in_t_y + minus_log_sigma2 - log_y - sum_in_y**2 / sigma2**2 / 2 - xp.log(2) / 2 - xp.log(xp.pi) / 2,
        exp_0 * exp_of_parameters * exp_in_t_y * exp_of_parameters_3 / scale1 / xp.sqrt(2 * xp.pi),
        sum_in_t * exp_of_parameters * exp_in_t_y * exp_of_parameters_3 / sigma1 / xp.sqrt(2 * xp.pi),
        -sum_in_t_y_2 * exp_0 / scale2,
        (ratio_in_t_y_2 - 1) / sigma2 + sum_in_y**2 / sigma2**3,
        ratio_in_t_y_3 + ratio_in_t_y_4,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_sigma1 = -xp.log(sigma1)
    minus_log_sigma2 = -xp.log(sigma2)
    log_t = xp.log(t)
    log_y = xp.log(y)
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_0 = xp.exp(0)
    log_scale1 = xp.log(scale1)
    sum_in_t = exp_0 * log_scale1 - exp_0 * log_t
    one_minus_rho_squared = 1 + minus_rho_squared
    sum_in_y = exp_0 * log_y - exp_0 * xp.log(scale2)
    offset_of_parameters = xp.largest(minus_log_sigma2, minus_log_sigma1)
    exp_of_parameters = xp.exp(minus_log_sigma2 - offset_of_parameters)
    exp_of_parameters_2 = xp.exp(minus_log_sigma1 - offset_of_parameters)
    exp_of_parameters_3 = xp.exp(2 * offset_of_parameters)
    ratio_in_t_y = (
        -(sum_in_t * rho * exp_of_parameters_2 + sum_in_y * exp_of_parameters)**2 * exp_of_parameters_3
        / one_minus_rho_squared / 2
    )
    sum_in_t_y = 2 * sum_in_t * rho * exp_of_parameters_2 + 2 * sum_in_y * exp_of_parameters
    ratio_in_t_y_2 = sum_in_t_y * rho * exp_of_parameters_3 * exp_of_parameters_2 / one_minus_rho_squared / 2
    sum_in_t_y_2 = (2 * exp_0 * log_scale1 - 2 * exp_0 * log_t) / sigma1**2 / 2 + ratio_in_t_y_2
    ratio_in_t_y_3 = sum_in_t * sum_in_t_y * rho * exp_of_parameters_3 * exp_of_parameters_2 / one_minus_rho_squared / 2
    ratio_in_t_y_4 = sum_in_y * sum_in_t_y * exp_of_parameters_3 * exp_of_parameters / one_minus_rho_squared / 2
    ratio_in_t_y_5 = (
        -(sum_in_t * rho * exp_of_parameters_2 + sum_in_y * exp_of_parameters)**2 * exp_of_parameters_3
        / one_minus_rho_squared**2 / 2
    )
    sum_in_t_y_3 = one_minus_rho_squared / (1 + abs1p_minus_rho_squared)**2 / 2 + ratio_in_t_y_5
    ratio_in_t_y_6 = -sum_in_t * sum_in_t_y * exp_of_parameters_3 * exp_of_parameters_2 / one_minus_rho_squared / 2
    return (
        minus_log_sigma1 + minus_log_sigma2 + ratio_in_t_y - log_t - log_y - sum_in_t**2 / sigma1**2 / 2
        - xp.log1p(abs1p_minus_rho_squared) / 2 - xp.log(2) - xp.log(xp.pi),
        -sum_in_t_y_2 * exp_0 / scale1,
        (ratio_in_t_y_3 - 1) / sigma1 + sum_in_t**2 / sigma1**3,
        sum_in_t_y * exp_0 * exp_of_parameters_3 * exp_of_parameters / one_minus_rho_squared / scale2 / 2,
        (ratio_in_t_y_4 - 1) / sigma2,
        2 * sum_in_t_y_3 * rho + ratio_in_t_y_6,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1_over_y = xp.log(scale1) - xp.log(y)
    log_scale1_over_y_per_sigma1 = log_scale1_over_y / sigma1
    log_scale2_over_t = xp.log(scale2) - xp.log(t)
    log_scale2_over_t_per_sigma2 = log_scale2_over_t / sigma2
    log_binormal_in_t_y = xp.log_binormal(log_scale1_over_y_per_sigma1, log_scale2_over_t_per_sigma2, rho)
    ratio_in_y = -log_scale1_over_y**2 / sigma1**2 / 2
    sqrt_of_parameters = xp.sqrt(1 - rho**2)
    sum_in_t_y = log_scale2_over_t_per_sigma2 - log_scale1_over_y * rho / sigma1
    exponent_in_t_y = ratio_in_y + xp.log_ndtr(sum_in_t_y / sqrt_of_parameters) - log_binormal_in_t_y
    exp_in_t_y = xp.exp(exponent_in_t_y)
    ratio_in_t_y = (log_scale1_over_y_per_sigma1 - log_scale2_over_t * rho / sigma2) / sqrt_of_parameters
    exponent_in_t_y_2 = xp.log_ndtr(ratio_in_t_y) - log_binormal_in_t_y - log_scale2_over_t**2 / sigma2**2 / 2
    exp_in_t_y_2 = xp.exp(exponent_in_t_y_2)
    exponent_in_t_y_3 = ratio_in_y - log_binormal_in_t_y - sum_in_t_y**2 / sqrt_of_parameters**2 / 2
    return (
        log_binormal_in_t_y,
        exp_in_t_y / scale1 / sigma1 / xp.sqrt(2 * xp.pi),
        -log_scale1_over_y * exp_in_t_y / sigma1**2 / xp.sqrt(2 * xp.pi),
        exp_in_t_y_2 / scale2 / sigma2 / xp.sqrt(2 * xp.pi),
        -log_scale2_over_t * exp_in_t_y_2 / sigma2**2 / xp.sqrt(2 * xp.pi),
        xp.exp(exponent_in_t_y_3) / xp.pi / sqrt_of_parameters / 2,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_sigma2 = -xp.log(sigma2)
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    log_scale2 = xp.log(scale2)
    sum_in_t = exp_0 * log_scale2 - exp_0 * log_t
    sum_in_y = exp_0 * xp.log(y) - exp_0 * xp.log(scale1)
    minus_log_sigma1 = -xp.log(sigma1)
    offset_of_parameters = xp.largest(minus_log_sigma1, minus_log_sigma2)
    exp_of_parameters = xp.exp(minus_log_sigma1 - offset_of_parameters)
    exp_of_parameters_2 = xp.exp(minus_log_sigma2 - offset_of_parameters)
    sum_in_t_y = sum_in_t * rho * exp_of_parameters_2 + sum_in_y * exp_of_parameters
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_of_parameters_3 = xp.exp(offset_of_parameters - xp.log1p(abs1p_minus_rho_squared) / 2)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters_3)
    exp_in_t_y = xp.exp(-log_ndtr_in_t_y - sum_in_t_y**2 * exp_of_parameters_3**2 / 2)
    ratio_in_t_y = rho * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    sum_in_t_y_2 = (2 * exp_0 * log_scale2 - 2 * exp_0 * log_t) / sigma2**2 / 2 + ratio_in_t_y
    ratio_in_t_y_2 = sum_in_t * rho * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_3 = -sum_in_t * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_4 = (
        -(1 + minus_rho_squared) * sum_in_t_y * rho * exp_in_t_y * exp_of_parameters_3
        / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    )
    return (
        log_ndtr_in_t_y + minus_log_sigma2 - log_t - sum_in_t**2 / sigma2**2 / 2 - xp.log(2) / 2 - xp.log(xp.pi) / 2,
        exp_0 * exp_of_parameters * exp_in_t_y * exp_of_parameters_3 / scale1 / xp.sqrt(2 * xp.pi),
        sum_in_y * exp_of_parameters * exp_in_t_y * exp_of_parameters_3 / sigma1 / xp.sqrt(2 * xp.pi),
        -sum_in_t_y_2 * exp_0 / scale2,
        (ratio_in_t_y_2 - 1) / sigma2 + sum_in_t**2 / sigma2**3,
        ratio_in_t_y_3 + ratio_in_t_y_4,
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_sigma1 = -xp.log(sigma1)
    log_y = xp.log(y)
    exp_0 = xp.exp(0)
    log_scale1 = xp.log(scale1)
    sum_in_y = exp_0 * log_scale1 - exp_0 * log_y
    sum_in_t = exp_0 * xp.log(t) - exp_0 * xp.log(scale2)
    minus_log_sigma2 = -xp.log(sigma2)
    offset_of_parameters = xp.largest(minus_log_sigma2, minus_log_sigma1)
    exp_of_parameters = xp.exp(minus_log_sigma2 - offset_of_parameters)
    exp_of_parameters_2 = xp.exp(minus_log_sigma1 - offset_of_parameters)
    sum_in_t_y = sum_in_t * exp_of_parameters + sum_in_y * rho * exp_of_parameters_2
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_of_parameters_3 = xp.exp(offset_of_parameters - xp.log1p(abs1p_minus_rho_squared) / 2)
    log_ndtr_in_t_y = xp.log_ndtr(-sum_in_t_y * exp_of_parameters_3)
    exp_in_t_y = xp.exp(-log_ndtr_in_t_y - sum_in_t_y**2 * exp_of_parameters_3**2 / 2)
    ratio_in_t_y = rho * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    sum_in_t_y_2 = (2 * exp_0 * log_scale1 - 2 * exp_0 * log_y) / sigma1**2 / 2 + ratio_in_t_y
    ratio_in_t_y_2 = sum_in_y * rho * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_3 = -sum_in_y * exp_of_parameters_2 * exp_in_t_y * exp_of_parameters_3 / xp.sqrt(2 * xp.pi)
    ratio_in_t_y_4 = (
        -(1 + minus_rho_squared) * sum_in_t_y * rho * exp_in_t_y * exp_of_parameters_3
        / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    )
    return (
        log_ndtr_in_t_y + minus_log_sigma1 - log_y - sum_in_y**2 / sigma1**2 / 2 - xp.log(2) / 2 - xp.log(xp.pi) / 2,
        -sum_in_t_y_2 * exp_0 / scale1,
        (ratio_in_t_y_2 - 1) / sigma1 + sum_in_y**2 / sigma1**3,
        exp_0 * exp_of_parameters * exp_in_t_y * exp_of_parameters_3 / scale2 / xp.sqrt(2 * xp.pi),
        sum_in_t * exp_of_parameters * exp_in_t_y * exp_of_parameters_3 / sigma2 / xp.sqrt(2 * xp.pi),
        ratio_in_t_y_3 + ratio_in_t_y_4,
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_sigma1 = -xp.log(sigma1)
    minus_log_sigma2 = -xp.log(sigma2)
    log_t = xp.log(t)
    log_y = xp.log(y)
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    exp_0 = xp.exp(0)
    log_scale2 = xp.log(scale2)
    sum_in_t = exp_0 * log_scale2 - exp_0 * log_t
    one_minus_rho_squared = 1 + minus_rho_squared
    sum_in_y = exp_0 * log_y - exp_0 * xp.log(scale1)
    offset_of_parameters = xp.largest(minus_log_sigma1, minus_log_sigma2)
    exp_of_parameters = xp.exp(minus_log_sigma1 - offset_of_parameters)
    exp_of_parameters_2 = xp.exp(minus_log_sigma2 - offset_of_parameters)
    exp_of_parameters_3 = xp.exp(2 * offset_of_parameters)
    ratio_in_t_y = (
        -(sum_in_t * rho * exp_of_parameters_2 + sum_in_y * exp_of_parameters)**2 * exp_of_parameters_3
        / one_minus_rho_squared / 2
    )
    sum_in_t_y = 2 * sum_in_t * rho * exp_of_parameters_2 + 2 * sum_in_y * exp_of_parameters
    ratio_in_t_y_2 = sum_in_y * sum_in_t_y * exp_of_parameters_3 * exp_of_parameters / one_minus_rho_squared / 2
    ratio_in_t_y_3 = sum_in_t_y * rho * exp_of_parameters_3 * exp_of_parameters_2 / one_minus_rho_squared / 2
    sum_in_t_y_2 = (2 * exp_0 * log_scale2 - 2 * exp_0 * log_t) / sigma2**2 / 2 + ratio_in_t_y_3
    ratio_in_t_y_4 = sum_in_t * sum_in_t_y * rho * exp_of_parameters_3 * exp_of_parameters_2 / one_minus_rho_squared / 2
    ratio_in_t_y_5 = (
        -(sum_in_t * rho * exp_of_parameters_2 + sum_in_y * exp_of_parameters)**2 * exp_of_parameters_3
        / one_minus_rho_squared**2 / 2
    )
    sum_in_t_y_3 = one_minus_rho_squared / (1 + abs1p_minus_rho_squared)**2 / 2 + ratio_in_t_y_5
    ratio_in_t_y_6 = -sum_in_t * sum_in_t_y * exp_of_parameters_3 * exp_of_parameters_2 / one_minus_rho_squared / 2
    return (
        minus_log_sigma1 + minus_log_sigma2 + ratio_in_t_y - log_t - log_y - sum_in_t**2 / sigma2**2 / 2
        - xp.log1p(abs1p_minus_rho_squared) / 2 - xp.log(2) - xp.log(xp.pi),
        sum_in_t_y * exp_0 * exp_of_parameters_3 * exp_of_parameters / one_minus_rho_squared / scale1 / 2,
        (ratio_in_t_y_2 - 1) / sigma1,
        -sum_in_t_y_2 * exp_0 / scale2,
        (ratio_in_t_y_4 - 1) / sigma2 + sum_in_t**2 / sigma2**3,
        2 * sum_in_t_y_3 * rho + ratio_in_t_y_6,
    )
