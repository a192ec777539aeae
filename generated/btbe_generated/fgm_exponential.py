# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family fgm_exponential.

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
first_limit_2, ats_first_signal, ats_quiet, ats_second_signal.
"""

from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

BTBE_FORMAT = 4
NAME = "fgm_exponential"
DESCRIPTION = "Exponential times with weak dependence of either sign."
REFERENCE = "Morgenstern (1956); Farlie (1960); Gumbel (1960)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "theta1": ("(0, inf)", 5.0),
    "theta2": ("(0, inf)", 15.0),
    "rho": ("[-1, 1]", -0.7),
}
SPEC = (
    'name = "fgm_exponential"\n'
    'description = "Exponential times with weak dependence of either sign."\n'
    'reference = "Morgenstern (1956); Farlie (1960); Gumbel (1960)"\n'
    'survival = "u*v*(rho*(1 - u)*(1 - v) + 1)"\n'
    "\n"
    "[where]\n"
    'u = "exp(-x1/theta1)"\n'
    'v = "exp(-x2/theta2)"\n'
    "\n"
    "[parameters]\n"
    'theta1 = { range = "(0, inf)", example = 5.0 }\n'
    'theta2 = { range = "(0, inf)", example = 15.0 }\n'
    'rho = { range = "[-1, 1]", example = -0.7 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = u(t)*v(y)*(1 + rho*(1 - u(t))*(1 - v(y)))
        where u(t) = exp(-t/theta1)
        where v(y) = exp(-y/theta2)
    """
    log_u = -t / theta1
    log_v = -y / theta2
    log_of_parameters = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    offset_in_t_y = xp.largest(log_of_parameters, log_abs_rho + log_u + log_v, log_abs_rho + log_u, log_abs_rho + log_v)
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_u + log_v, log_u, log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_u - offset_in_t_y_2) - rho * xp.exp(log_v - offset_in_t_y_2)
    )
    exponent_in_t_y = xp.log_cdf(xp.log(t) - xp.log(theta1)) + xp.log_cdf(xp.log(y) - xp.log(theta2))
    piece_in_t_y = xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(rho * xp.exp(exponent_in_t_y)))
    return log_u + log_v + piece_in_t_y + xp.log(abs(xp.pick(sum_in_t_y, sum_in_t_y_2, 1)))


@_formula.logarithm
def log_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = u(t)*v(y)*(1 + rho*(1 - u(t))*(1 - v(y)) - rho*u(t)*(1 - v(y)))/theta1
        where u(t) = exp(-t/theta1)
        where v(y) = exp(-y/theta2)
    """
    minus_log_theta1 = -xp.log(theta1)
    log_u = -t / theta1
    log_v = -y / theta2
    log_of_parameters = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_abs_rho + log_v, log_2 + log_abs_rho + log_u, log_2 + log_abs_rho + log_u
        + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_v, log_2 + log_u, log_2 + log_u + log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_2 + log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_2 + log_u - offset_in_t_y_2) - rho * xp.exp(log_v - offset_in_t_y_2)
    )
    log_cdf_log_y_over_theta2 = xp.log_cdf(xp.log(y) - xp.log(theta2))
    exp_in_t_y = xp.exp(log_cdf_log_y_over_theta2 + xp.log_cdf(minus_log_theta1 + xp.log(t)))
    product_in_t_y = -rho * xp.exp(log_cdf_log_y_over_theta2 + log_u)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(1 + product_in_t_y + rho * exp_in_t_y, -1, 1))
    piece_in_t_y_2 = xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(xp.abs1p(product_in_t_y + rho * exp_in_t_y)))
    return log_u + log_v + minus_log_theta1 + piece_in_t_y_2 + xp.log(abs(piece_in_t_y))


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = u(t)*v(y)*(1 + rho*(1 - u(t))*(1 - v(y)) - rho*v(y)*(1 - u(t)))/theta2
        where u(t) = exp(-t/theta1)
        where v(y) = exp(-y/theta2)
    """
    minus_log_theta2 = -xp.log(theta2)
    log_u = -t / theta1
    log_v = -y / theta2
    log_of_parameters = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_abs_rho + log_u, log_2 + log_abs_rho + log_v, log_2 + log_abs_rho + log_u
        + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_u, log_2 + log_v, log_2 + log_u + log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_2 + log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_2 + log_v - offset_in_t_y_2) - rho * xp.exp(log_u - offset_in_t_y_2)
    )
    log_cdf_log_t_over_theta1 = xp.log_cdf(xp.log(t) - xp.log(theta1))
    exp_in_t_y = xp.exp(log_cdf_log_t_over_theta1 + xp.log_cdf(minus_log_theta2 + xp.log(y)))
    product_in_t_y = -rho * xp.exp(log_cdf_log_t_over_theta1 + log_v)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(1 + product_in_t_y + rho * exp_in_t_y, -1, 1))
    piece_in_t_y_2 = xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(xp.abs1p(product_in_t_y + rho * exp_in_t_y)))
    return log_u + log_v + minus_log_theta2 + piece_in_t_y_2 + xp.log(abs(piece_in_t_y))


@_formula.logarithm
def log_density_1(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = u(t)*v(y)*(1 + rho - 2*rho*u(t) - rho*v(y) + 2*rho*u(t)*v(y) - rho*v(y)*(1 - 2*u(t)))/(theta1*theta2)
        where u(t) = exp(-t/theta1)
        where v(y) = exp(-y/theta2)
    """
    log_u = -t / theta1
    log_v = -y / theta2
    log_of_parameters = xp.log(1 + rho)
    log_2 = xp.log(2)
    log_abs_rho = xp.log(abs(rho))
    log_4 = xp.log(4)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_2 + log_abs_rho + log_u, log_2 + log_abs_rho + log_v, log_4 + log_abs_rho
        + log_u + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_2 + log_u, log_2 + log_v, log_4 + log_u + log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_4 + log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_2 + log_u - offset_in_t_y_2) - rho * xp.exp(log_2 + log_v - offset_in_t_y_2)
    )
    v = xp.exp(log_v)
    u = xp.exp(log_u)
    product_in_t_y = 2 * rho * xp.exp(log_u + log_v)
    product_in_t_y_2 = -(1 - 2 * u) * rho * v
    piece_in_t_y = xp.pick(1 + product_in_t_y + product_in_t_y_2 + rho - 2 * rho * u - rho * v, -1, 1)
    abs_in_t_y = xp.abs1p(product_in_t_y + product_in_t_y_2 + rho - 2 * rho * u - rho * v)
    return (
        log_u + log_v + xp.log(abs(xp.pick(sum_in_t_y, sum_in_t_y_2, piece_in_t_y)))
        + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(abs_in_t_y)) - xp.log(theta1) - xp.log(theta2)
    )


@_formula.logarithm
def log_margin_2(y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = v(y)
        where v(y) = exp(-y/theta2)
    """
    return -y / theta2


@_formula.logarithm
def log_sf_2(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = v(t)*u(y)*(1 + rho*(1 - v(t))*(1 - u(y)))
        where u(y) = exp(-y/theta1)
        where v(t) = exp(-t/theta2)
    """
    log_u = -y / theta1
    log_v = -t / theta2
    log_of_parameters = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    offset_in_t_y = xp.largest(log_of_parameters, log_abs_rho + log_u + log_v, log_abs_rho + log_u, log_abs_rho + log_v)
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_u + log_v, log_u, log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_u - offset_in_t_y_2) - rho * xp.exp(log_v - offset_in_t_y_2)
    )
    exponent_in_t_y = xp.log_cdf(xp.log(t) - xp.log(theta2)) + xp.log_cdf(xp.log(y) - xp.log(theta1))
    piece_in_t_y = xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(rho * xp.exp(exponent_in_t_y)))
    return log_u + log_v + piece_in_t_y + xp.log(abs(xp.pick(sum_in_t_y, sum_in_t_y_2, 1)))


@_formula.logarithm
def log_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = v(t)*u(y)*(1 + rho*(1 - v(t))*(1 - u(y)) - rho*v(t)*(1 - u(y)))/theta2
        where u(y) = exp(-y/theta1)
        where v(t) = exp(-t/theta2)
    """
    minus_log_theta2 = -xp.log(theta2)
    log_u = -y / theta1
    log_v = -t / theta2
    log_of_parameters = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_abs_rho + log_u, log_2 + log_abs_rho + log_v, log_2 + log_abs_rho + log_u
        + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_u, log_2 + log_v, log_2 + log_u + log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_2 + log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_2 + log_v - offset_in_t_y_2) - rho * xp.exp(log_u - offset_in_t_y_2)
    )
    log_cdf_log_y_over_theta1 = xp.log_cdf(xp.log(y) - xp.log(theta1))
    exp_in_t_y = xp.exp(log_cdf_log_y_over_theta1 + xp.log_cdf(minus_log_theta2 + xp.log(t)))
    product_in_t_y = -rho * xp.exp(log_cdf_log_y_over_theta1 + log_v)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(1 + product_in_t_y + rho * exp_in_t_y, -1, 1))
    piece_in_t_y_2 = xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(xp.abs1p(product_in_t_y + rho * exp_in_t_y)))
    return log_u + log_v + minus_log_theta2 + piece_in_t_y_2 + xp.log(abs(piece_in_t_y))


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = v(t)*u(y)*(1 + rho*(1 - v(t))*(1 - u(y)) - rho*u(y)*(1 - v(t)))/theta1
        where u(y) = exp(-y/theta1)
        where v(t) = exp(-t/theta2)
    """
    minus_log_theta1 = -xp.log(theta1)
    log_u = -y / theta1
    log_v = -t / theta2
    log_of_parameters = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_abs_rho + log_v, log_2 + log_abs_rho + log_u, log_2 + log_abs_rho + log_u
        + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_v, log_2 + log_u, log_2 + log_u + log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_2 + log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_2 + log_u - offset_in_t_y_2) - rho * xp.exp(log_v - offset_in_t_y_2)
    )
    log_cdf_log_t_over_theta2 = xp.log_cdf(xp.log(t) - xp.log(theta2))
    exp_in_t_y = xp.exp(log_cdf_log_t_over_theta2 + xp.log_cdf(minus_log_theta1 + xp.log(y)))
    product_in_t_y = -rho * xp.exp(log_cdf_log_t_over_theta2 + log_u)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(1 + product_in_t_y + rho * exp_in_t_y, -1, 1))
    piece_in_t_y_2 = xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(xp.abs1p(product_in_t_y + rho * exp_in_t_y)))
    return log_u + log_v + minus_log_theta1 + piece_in_t_y_2 + xp.log(abs(piece_in_t_y))


@_formula.logarithm
def log_density_2(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = v(t)*u(y)*(1 + rho - 2*rho*v(t) - rho*u(y) + 2*rho*v(t)*u(y) - rho*u(y)*(1 - 2*v(t)))/(theta1*theta2)
        where u(y) = exp(-y/theta1)
        where v(t) = exp(-t/theta2)
    """
    log_u = -y / theta1
    log_v = -t / theta2
    log_of_parameters = xp.log(1 + rho)
    log_2 = xp.log(2)
    log_abs_rho = xp.log(abs(rho))
    log_4 = xp.log(4)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_2 + log_abs_rho + log_u, log_2 + log_abs_rho + log_v, log_4 + log_abs_rho
        + log_u + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_2 + log_u, log_2 + log_v, log_4 + log_u + log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_4 + log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_2 + log_u - offset_in_t_y_2) - rho * xp.exp(log_2 + log_v - offset_in_t_y_2)
    )
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    product_in_t_y = 2 * rho * xp.exp(log_u + log_v)
    product_in_t_y_2 = -(1 - 2 * v) * rho * u
    piece_in_t_y = xp.pick(1 + product_in_t_y + product_in_t_y_2 + rho - 2 * rho * v - rho * u, -1, 1)
    abs_in_t_y = xp.abs1p(product_in_t_y + product_in_t_y_2 + rho - 2 * rho * v - rho * u)
    return (
        log_u + log_v + xp.log(abs(xp.pick(sum_in_t_y, sum_in_t_y_2, piece_in_t_y)))
        + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(abs_in_t_y)) - xp.log(theta1) - xp.log(theta2)
    )


@_formula.logarithm
def log_margin_1(y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = u(y)
        where u(y) = exp(-y/theta1)
    """
    return -y / theta1


@_formula.logarithm
def first_log_sf_pooled(t: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = u(t)*v(t)*(1 + rho*(1 - u(t))*(1 - v(t)))
        where u(t) = exp(-t/theta1)
        where v(t) = exp(-t/theta2)
    """
    product_in_t = -(1 / theta1 + 1 / theta2) * t
    log_of_parameters = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    minus_t_over_theta1 = -t / theta1
    minus_t_over_theta2 = -t / theta2
    offset_in_t = (
        xp.largest(log_of_parameters, log_abs_rho + product_in_t, log_abs_rho + minus_t_over_theta1, log_abs_rho
        + minus_t_over_theta2)
    )
    sum_in_t = 3 + offset_in_t
    offset_in_t_2 = xp.largest(log_of_parameters, product_in_t, minus_t_over_theta1, minus_t_over_theta2)
    sum_in_t_2 = (
        rho * xp.exp(product_in_t - offset_in_t_2) + xp.exp(log_of_parameters - offset_in_t_2)
        - rho * xp.exp(minus_t_over_theta1 - offset_in_t_2) - rho * xp.exp(minus_t_over_theta2 - offset_in_t_2)
    )
    log_t = xp.log(t)
    exp_in_t = xp.exp(xp.log_cdf(log_t - xp.log(theta1)) + xp.log_cdf(log_t - xp.log(theta2)))
    return (
        product_in_t + xp.log(abs(xp.pick(sum_in_t, sum_in_t_2, 1)))
        + xp.pick(sum_in_t, offset_in_t_2, xp.log1p(rho * exp_in_t))
    )


@_formula.logarithm
def log_first_density_1(t: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = u(t)*v(t)*(1 + rho + 2*rho*u(t)*v(t) - 2*rho*u(t) - rho*v(t))/theta1
        where u(t) = exp(-t/theta1)
        where v(t) = exp(-t/theta2)
    """
    exponent_in_t = -(1 / theta1 + 1 / theta2) * t
    log_of_parameters = xp.log(1 + rho)
    minus_t_over_theta2 = -t / theta2
    log_abs_rho = xp.log(abs(rho))
    log_u = -t / theta1
    log_2 = xp.log(2)
    offset_in_t = (
        xp.largest(log_of_parameters, log_abs_rho + minus_t_over_theta2, log_2 + log_abs_rho + log_u, exponent_in_t
        + log_2 + log_abs_rho)
    )
    sum_in_t = 3 + offset_in_t
    offset_in_t_2 = xp.largest(log_of_parameters, minus_t_over_theta2, log_2 + log_u, exponent_in_t + log_2)
    sum_in_t_2 = (
        rho * xp.exp(exponent_in_t + log_2 - offset_in_t_2) + xp.exp(log_of_parameters - offset_in_t_2)
        - rho * xp.exp(log_2 + log_u - offset_in_t_2) - rho * xp.exp(minus_t_over_theta2 - offset_in_t_2)
    )
    product_in_t = -rho * xp.exp(minus_t_over_theta2)
    u = xp.exp(log_u)
    product_in_t_2 = 2 * rho * xp.exp(exponent_in_t)
    piece_in_t = xp.pick(sum_in_t, sum_in_t_2, xp.pick(1 + product_in_t + product_in_t_2 + rho - 2 * rho * u, -1, 1))
    piece_in_t_2 = (
        xp.pick(sum_in_t, offset_in_t_2, xp.log1p(xp.abs1p(product_in_t + product_in_t_2 + rho - 2 * rho * u)))
    )
    return exponent_in_t + piece_in_t_2 + xp.log(abs(piece_in_t)) - xp.log(theta1)


@_formula.logarithm
def log_first_density_2(t: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = u(t)*v(t)*(1 + rho + 2*rho*u(t)*v(t) - rho*u(t) - 2*rho*v(t))/theta2
        where u(t) = exp(-t/theta1)
        where v(t) = exp(-t/theta2)
    """
    exponent_in_t = -(1 / theta1 + 1 / theta2) * t
    log_of_parameters = xp.log(1 + rho)
    minus_t_over_theta1 = -t / theta1
    log_abs_rho = xp.log(abs(rho))
    log_v = -t / theta2
    log_2 = xp.log(2)
    offset_in_t = (
        xp.largest(log_of_parameters, log_abs_rho + minus_t_over_theta1, log_2 + log_abs_rho + log_v, exponent_in_t
        + log_2 + log_abs_rho)
    )
    sum_in_t = 3 + offset_in_t
    offset_in_t_2 = xp.largest(log_of_parameters, minus_t_over_theta1, log_2 + log_v, exponent_in_t + log_2)
    sum_in_t_2 = (
        rho * xp.exp(exponent_in_t + log_2 - offset_in_t_2) + xp.exp(log_of_parameters - offset_in_t_2)
        - rho * xp.exp(log_2 + log_v - offset_in_t_2) - rho * xp.exp(minus_t_over_theta1 - offset_in_t_2)
    )
    product_in_t = -rho * xp.exp(minus_t_over_theta1)
    v = xp.exp(log_v)
    product_in_t_2 = 2 * rho * xp.exp(exponent_in_t)
    piece_in_t = xp.pick(sum_in_t, sum_in_t_2, xp.pick(1 + product_in_t + product_in_t_2 + rho - 2 * rho * v, -1, 1))
    piece_in_t_2 = (
        xp.pick(sum_in_t, offset_in_t_2, xp.log1p(xp.abs1p(product_in_t + product_in_t_2 + rho - 2 * rho * v)))
    )
    return exponent_in_t + piece_in_t_2 + xp.log(abs(piece_in_t)) - xp.log(theta2)


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = v(y)*(1 + rho - 2*rho*u(t) - rho*v(y) + 2*rho*u(t)*v(y))
            /(v(t)*(1 + rho + 2*rho*u(t)*v(t) - 2*rho*u(t) - rho*v(t)))
        where u(t) = exp(-t/theta1)
        where v(t) = exp(-t/theta2)
        where v(y) = exp(-y/theta2)
    """
    gap = y - t
    log_of_parameters = xp.log(1 + rho)
    minus_t_over_theta2 = -t / theta2
    log_abs_rho = xp.log(abs(rho))
    log_u = -t / theta1
    log_2 = xp.log(2)
    sum_in_t = log_2 + log_abs_rho + log_u
    exponent_in_t = -(1 / theta1 + 1 / theta2) * t
    offset_in_t = (
        xp.largest(log_of_parameters, log_abs_rho + minus_t_over_theta2, sum_in_t, exponent_in_t + log_2 + log_abs_rho)
    )
    sum_in_t_2 = 3 + offset_in_t
    log_2_minus_t_over_theta1 = log_2 + log_u
    offset_in_t_2 = xp.largest(log_of_parameters, minus_t_over_theta2, log_2_minus_t_over_theta1, exponent_in_t + log_2)
    sum_in_t_3 = (
        rho * xp.exp(exponent_in_t + log_2 - offset_in_t_2) + xp.exp(log_of_parameters - offset_in_t_2)
        - rho * xp.exp(log_2 + log_u - offset_in_t_2) - rho * xp.exp(minus_t_over_theta2 - offset_in_t_2)
    )
    product_in_t = -rho * xp.exp(minus_t_over_theta2)
    u = xp.exp(log_u)
    product_in_t_2 = 2 * rho * xp.exp(exponent_in_t)
    piece_in_t = xp.pick(sum_in_t_2, sum_in_t_3, xp.pick(1 + product_in_t + product_in_t_2 + rho - 2 * rho * u, -1, 1))
    log_cdf_log_gap_over_theta2 = xp.log_cdf(xp.log(gap) - xp.log(theta2))
    offset_in_t_gap = (
        xp.largest(log_cdf_log_gap_over_theta2 + minus_t_over_theta2, exponent_in_t + log_2
        + log_cdf_log_gap_over_theta2)
    )
    exp_in_t_gap = xp.exp(exponent_in_t + log_2 + log_cdf_log_gap_over_theta2 - offset_in_t_gap)
    exp_in_t_gap_2 = xp.exp(log_cdf_log_gap_over_theta2 + minus_t_over_theta2 - offset_in_t_gap)
    piece_in_t_2 = (
        xp.pick(sum_in_t_2, offset_in_t_2, xp.log1p(xp.abs1p(product_in_t + product_in_t_2 + rho - 2 * rho * u)))
    )
    ratio_in_t_gap = (exp_in_t_gap_2 - exp_in_t_gap) * rho * xp.exp(offset_in_t_gap - piece_in_t_2) / piece_in_t
    log_v = -y / theta2
    offset_in_t_y = xp.largest(log_of_parameters, log_abs_rho + log_v, sum_in_t, log_2 + log_abs_rho + log_u + log_v)
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_v, log_2_minus_t_over_theta1, log_2 + log_u + log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_2 + log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_2 + log_u - offset_in_t_y_2) - rho * xp.exp(log_v - offset_in_t_y_2)
    )
    v = xp.exp(log_v)
    product_in_t_y = 2 * rho * xp.exp(log_u + log_v)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(1 + product_in_t_y + rho - 2 * rho * u - rho * v, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(xp.abs1p(product_in_t_y + rho - 2 * rho * u - rho * v)))
    )
    sum_in_t_y_3 = piece_in_t_y_2 + xp.log(abs(piece_in_t_y)) - piece_in_t_2 - xp.log(abs(piece_in_t))
    piece_in_t_y_gap = xp.pick(2 * abs(ratio_in_t_gap) - 1, xp.log1p(ratio_in_t_gap), sum_in_t_y_3)
    return piece_in_t_y_gap - gap / theta2


@_formula.value
def second_limit_1(t: Real, log_p: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = -theta2*B
        where A = 1 + rho + 2*rho*u(t)*v(t) - 2*rho*u(t) - rho*v(t)
        where B = (1/theta1 - 1/theta2)*t + log(2*A*p/C)
        where C = (1 + rho)/u(t) - 2*rho + sqrt(((1 + rho)/u(t) - 2*rho)^2 + 4*rho*A*v(t)*p*(2 - 1/u(t))/u(t))
        where u(t) = exp(-t/theta1)
        where v(t) = exp(-t/theta2)
    """
    log_2 = xp.log(2)
    t_over_theta1 = t / theta1
    log_of_parameters = xp.log(1 + rho)
    sum_in_t = log_of_parameters + t_over_theta1
    offset_in_t = xp.largest(log_2, sum_in_t)
    product_in_t = (1 / theta1 - 1 / theta2) * t
    offset_in_t_2 = xp.largest(log_2, t_over_theta1)
    log_4 = xp.log(4)
    minus_t_over_theta2 = -t / theta2
    log_abs_rho = xp.log(abs(rho))
    log_u = -t / theta1
    exponent_in_t = -(1 / theta1 + 1 / theta2) * t
    offset_in_t_3 = (
        xp.largest(log_of_parameters, log_abs_rho + minus_t_over_theta2, log_2 + log_abs_rho + log_u, exponent_in_t
        + log_2 + log_abs_rho)
    )
    sum_in_t_2 = 3 + offset_in_t_3
    offset_in_t_4 = xp.largest(log_of_parameters, minus_t_over_theta2, log_2 + log_u, exponent_in_t + log_2)
    product_in_t_2 = -rho * xp.exp(minus_t_over_theta2)
    u = xp.exp(log_u)
    product_in_t_3 = 2 * rho * xp.exp(exponent_in_t)
    piece_in_t = (
        xp.pick(sum_in_t_2, offset_in_t_4, xp.log1p(xp.abs1p(product_in_t_2 + product_in_t_3 + rho - 2 * rho * u)))
    )
    offset_in_t_log_p = xp.largest(2 * offset_in_t, log_4 + log_p + offset_in_t_2 + piece_in_t + product_in_t)
    ratio_in_t_log_p = offset_in_t_log_p / 2
    sum_in_t_3 = rho * xp.exp(log_2 - offset_in_t) - xp.exp(log_of_parameters + t_over_theta1 - offset_in_t)
    exponent_in_t_log_p = log_4 + log_p + offset_in_t_2 + piece_in_t + product_in_t - offset_in_t_log_p
    sum_in_t_4 = (
        rho * xp.exp(exponent_in_t + log_2 - offset_in_t_4) + xp.exp(log_of_parameters - offset_in_t_4)
        - rho * xp.exp(log_2 + log_u - offset_in_t_4) - rho * xp.exp(minus_t_over_theta2 - offset_in_t_4)
    )
    piece_in_t_2 = (
        xp.pick(sum_in_t_2, sum_in_t_4, xp.pick(1 + product_in_t_2 + product_in_t_3 + rho - 2 * rho * u, -1, 1))
    )
    product_in_t_log_p = (
        (xp.exp(log_2 - offset_in_t_2) - xp.exp(t_over_theta1 - offset_in_t_2)) * rho * xp.exp(exponent_in_t_log_p)
        * piece_in_t_2
    )
    sum_in_t_log_p = product_in_t_log_p + sum_in_t_3**2 * xp.exp(2 * offset_in_t - offset_in_t_log_p)
    ratio_in_t_log_p_2 = xp.log(abs(sum_in_t_log_p)) / 2
    product_in_t_log_p_2 = -xp.largest(ratio_in_t_log_p + ratio_in_t_log_p_2, log_2, sum_in_t)
    sum_in_t_log_p_2 = (
        xp.exp(log_of_parameters + product_in_t_log_p_2 + t_over_theta1)
        + xp.exp(product_in_t_log_p_2 + ratio_in_t_log_p + ratio_in_t_log_p_2)
        - rho * xp.exp(log_2 + product_in_t_log_p_2)
    )
    sum_in_t_log_p_3 = (
        log_2 + log_p + piece_in_t + product_in_t + product_in_t_log_p_2 + xp.log(abs(piece_in_t_2))
        - xp.log(abs(sum_in_t_log_p_2))
    )
    return -sum_in_t_log_p_3 * theta2


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = u(y)*(1 + rho - 2*rho*v(t) - rho*u(y) + 2*rho*v(t)*u(y))
            /(u(t)*(1 + rho + 2*rho*u(t)*v(t) - rho*u(t) - 2*rho*v(t)))
        where u(t) = exp(-t/theta1)
        where u(y) = exp(-y/theta1)
        where v(t) = exp(-t/theta2)
    """
    gap = y - t
    log_of_parameters = xp.log(1 + rho)
    minus_t_over_theta1 = -t / theta1
    log_abs_rho = xp.log(abs(rho))
    log_v = -t / theta2
    log_2 = xp.log(2)
    sum_in_t = log_2 + log_abs_rho + log_v
    exponent_in_t = -(1 / theta1 + 1 / theta2) * t
    offset_in_t = (
        xp.largest(log_of_parameters, log_abs_rho + minus_t_over_theta1, sum_in_t, exponent_in_t + log_2 + log_abs_rho)
    )
    sum_in_t_2 = 3 + offset_in_t
    log_2_minus_t_over_theta2 = log_2 + log_v
    offset_in_t_2 = xp.largest(log_of_parameters, minus_t_over_theta1, log_2_minus_t_over_theta2, exponent_in_t + log_2)
    sum_in_t_3 = (
        rho * xp.exp(exponent_in_t + log_2 - offset_in_t_2) + xp.exp(log_of_parameters - offset_in_t_2)
        - rho * xp.exp(log_2 + log_v - offset_in_t_2) - rho * xp.exp(minus_t_over_theta1 - offset_in_t_2)
    )
    product_in_t = -rho * xp.exp(minus_t_over_theta1)
    v = xp.exp(log_v)
    product_in_t_2 = 2 * rho * xp.exp(exponent_in_t)
    piece_in_t = xp.pick(sum_in_t_2, sum_in_t_3, xp.pick(1 + product_in_t + product_in_t_2 + rho - 2 * rho * v, -1, 1))
    log_cdf_log_gap_over_theta1 = xp.log_cdf(xp.log(gap) - xp.log(theta1))
    offset_in_t_gap = (
        xp.largest(log_cdf_log_gap_over_theta1 + minus_t_over_theta1, exponent_in_t + log_2
        + log_cdf_log_gap_over_theta1)
    )
    exp_in_t_gap = xp.exp(exponent_in_t + log_2 + log_cdf_log_gap_over_theta1 - offset_in_t_gap)
    exp_in_t_gap_2 = xp.exp(log_cdf_log_gap_over_theta1 + minus_t_over_theta1 - offset_in_t_gap)
    piece_in_t_2 = (
        xp.pick(sum_in_t_2, offset_in_t_2, xp.log1p(xp.abs1p(product_in_t + product_in_t_2 + rho - 2 * rho * v)))
    )
    ratio_in_t_gap = (exp_in_t_gap_2 - exp_in_t_gap) * rho * xp.exp(offset_in_t_gap - piece_in_t_2) / piece_in_t
    log_u = -y / theta1
    offset_in_t_y = xp.largest(log_of_parameters, log_abs_rho + log_u, sum_in_t, log_2 + log_abs_rho + log_u + log_v)
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_u, log_2_minus_t_over_theta2, log_2 + log_u + log_v)
    sum_in_t_y_2 = (
        rho * xp.exp(log_2 + log_u + log_v - offset_in_t_y_2) + xp.exp(log_of_parameters - offset_in_t_y_2)
        - rho * xp.exp(log_2 + log_v - offset_in_t_y_2) - rho * xp.exp(log_u - offset_in_t_y_2)
    )
    u = xp.exp(log_u)
    product_in_t_y = 2 * rho * xp.exp(log_u + log_v)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(1 + product_in_t_y + rho - 2 * rho * v - rho * u, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(xp.abs1p(product_in_t_y + rho - 2 * rho * v - rho * u)))
    )
    sum_in_t_y_3 = piece_in_t_y_2 + xp.log(abs(piece_in_t_y)) - piece_in_t_2 - xp.log(abs(piece_in_t))
    piece_in_t_y_gap = xp.pick(2 * abs(ratio_in_t_gap) - 1, xp.log1p(ratio_in_t_gap), sum_in_t_y_3)
    return piece_in_t_y_gap - gap / theta1


@_formula.value
def second_limit_2(t: Real, log_p: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = -theta1*B
        where A = 1 + rho + 2*rho*u(t)*v(t) - rho*u(t) - 2*rho*v(t)
        where B = log(2*A*p/C) - (1/theta1 - 1/theta2)*t
        where C = (1 + rho)/v(t) - 2*rho + sqrt(((1 + rho)/v(t) - 2*rho)^2 + 4*rho*u(t)*A*p*(2 - 1/v(t))/v(t))
        where u(t) = exp(-t/theta1)
        where v(t) = exp(-t/theta2)
    """
    log_2 = xp.log(2)
    t_over_theta2 = t / theta2
    log_of_parameters = xp.log(1 + rho)
    sum_in_t = log_of_parameters + t_over_theta2
    offset_in_t = xp.largest(log_2, sum_in_t)
    product_in_t = (1 / theta2 - 1 / theta1) * t
    offset_in_t_2 = xp.largest(log_2, t_over_theta2)
    log_4 = xp.log(4)
    minus_t_over_theta1 = -t / theta1
    log_abs_rho = xp.log(abs(rho))
    log_v = -t / theta2
    exponent_in_t = -(1 / theta1 + 1 / theta2) * t
    offset_in_t_3 = (
        xp.largest(log_of_parameters, log_abs_rho + minus_t_over_theta1, log_2 + log_abs_rho + log_v, exponent_in_t
        + log_2 + log_abs_rho)
    )
    sum_in_t_2 = 3 + offset_in_t_3
    offset_in_t_4 = xp.largest(log_of_parameters, minus_t_over_theta1, log_2 + log_v, exponent_in_t + log_2)
    product_in_t_2 = -rho * xp.exp(minus_t_over_theta1)
    v = xp.exp(log_v)
    product_in_t_3 = 2 * rho * xp.exp(exponent_in_t)
    piece_in_t = (
        xp.pick(sum_in_t_2, offset_in_t_4, xp.log1p(xp.abs1p(product_in_t_2 + product_in_t_3 + rho - 2 * rho * v)))
    )
    offset_in_t_log_p = xp.largest(2 * offset_in_t, log_4 + log_p + offset_in_t_2 + piece_in_t + product_in_t)
    ratio_in_t_log_p = offset_in_t_log_p / 2
    sum_in_t_3 = rho * xp.exp(log_2 - offset_in_t) - xp.exp(log_of_parameters + t_over_theta2 - offset_in_t)
    exponent_in_t_log_p = log_4 + log_p + offset_in_t_2 + piece_in_t + product_in_t - offset_in_t_log_p
    sum_in_t_4 = (
        rho * xp.exp(exponent_in_t + log_2 - offset_in_t_4) + xp.exp(log_of_parameters - offset_in_t_4)
        - rho * xp.exp(log_2 + log_v - offset_in_t_4) - rho * xp.exp(minus_t_over_theta1 - offset_in_t_4)
    )
    piece_in_t_2 = (
        xp.pick(sum_in_t_2, sum_in_t_4, xp.pick(1 + product_in_t_2 + product_in_t_3 + rho - 2 * rho * v, -1, 1))
    )
    product_in_t_log_p = (
        (xp.exp(log_2 - offset_in_t_2) - xp.exp(t_over_theta2 - offset_in_t_2)) * rho * xp.exp(exponent_in_t_log_p)
        * piece_in_t_2
    )
    sum_in_t_log_p = product_in_t_log_p + sum_in_t_3**2 * xp.exp(2 * offset_in_t - offset_in_t_log_p)
    ratio_in_t_log_p_2 = xp.log(abs(sum_in_t_log_p)) / 2
    product_in_t_log_p_2 = -xp.largest(ratio_in_t_log_p + ratio_in_t_log_p_2, log_2, sum_in_t)
    sum_in_t_log_p_2 = (
        xp.exp(log_of_parameters + product_in_t_log_p_2 + t_over_theta2)
        + xp.exp(product_in_t_log_p_2 + ratio_in_t_log_p + ratio_in_t_log_p_2)
        - rho * xp.exp(log_2 + product_in_t_log_p_2)
    )
    sum_in_t_log_p_3 = (
        log_2 + log_p + piece_in_t + product_in_t + product_in_t_log_p_2 + xp.log(abs(piece_in_t_2))
        - xp.log(abs(sum_in_t_log_p_2))
    )
    return -sum_in_t_log_p_3 * theta1


@_formula.value
def mean_x1(theta1: Real, theta2: Real, rho: Real) -> Real:
    """E[x1].

    Returns:
        E[X1] = theta1
    """
    return theta1


@_formula.value
def mean_x2(theta1: Real, theta2: Real, rho: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = theta2
    """
    return theta2


@_formula.value
def mean_first(theta1: Real, theta2: Real, rho: Real) -> Real:
    """E[min(x1, x2)].

    Returns:
        E[X(1)] = (1 + 3*rho/2)/(1/theta1 + 1/theta2) - rho/(1/theta1 + 2/theta2) - rho/(2/theta1 + 1/theta2)
    """
    return (
        1 / (1 / theta1 + 1 / theta2) + 3 * rho / (1 / theta1 + 1 / theta2) / 2 - rho / (1 / theta1 + 2 / theta2)
        - rho / (1 / theta2 + 2 / theta1)
    )


@_formula.value
def mean_second(theta1: Real, theta2: Real, rho: Real) -> Real:
    """E[max(x1, x2)].

    Returns:
        E[X(2)] = theta1 + rho/(1/theta1 + 2/theta2) + rho/(2/theta1 + 1/theta2) + theta2
            - (1 + 3*rho/2)/(1/theta1 + 1/theta2)
    """
    return (
        rho / (1 / theta1 + 2 / theta2) + rho / (1 / theta2 + 2 / theta1) + theta1 + theta2
        - 1 / (1 / theta1 + 1 / theta2) - 3 * rho / (1 / theta1 + 1 / theta2) / 2
    )


@_formula.value
def mean_tbe(theta1: Real, theta2: Real, rho: Real) -> Real:
    """E[TBE], the mean time between events.

    Returns:
        E[TBE] = (theta1 + rho/(1/theta1 + 2/theta2) + rho/(2/theta1 + 1/theta2) + theta2
            - (1 + 3*rho/2)/(1/theta1 + 1/theta2))/2
    """
    return (
        rho / (1 / theta1 + 2 / theta2) / 2 + rho / (1 / theta2 + 2 / theta1) / 2 + theta1 / 2 + theta2 / 2
        - 1 / (1 / theta1 + 1 / theta2) / 2 - 3 * rho / (1 / theta1 + 1 / theta2) / 4
    )


@_formula.gradient
def log_sf_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_u = -t / theta1
    log_v = -y / theta2
    one_plus_rho = 1 + rho
    log_of_parameters = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    offset_in_t_y = xp.largest(log_of_parameters, log_abs_rho + log_u + log_v, log_abs_rho + log_u, log_abs_rho + log_v)
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_u + log_v, log_u, log_v)
    exp_in_t_y = xp.exp(log_u + log_v - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_u - offset_in_t_y_2)
    exp_in_t_y_3 = xp.exp(log_v - offset_in_t_y_2)
    exp_in_t_y_4 = xp.exp(log_of_parameters - offset_in_t_y_2)
    sum_in_t_y_2 = exp_in_t_y_4 + rho * exp_in_t_y - rho * exp_in_t_y_2 - rho * exp_in_t_y_3
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, 1)
    abs_in_t_y = abs(piece_in_t_y)
    minus_log_theta1 = -xp.log(theta1)
    log_t = xp.log(t)
    log_t_over_theta1 = log_t + minus_log_theta1
    log_cdf_log_t_over_theta1 = xp.log_cdf(log_t_over_theta1)
    minus_log_theta2 = -xp.log(theta2)
    log_y = xp.log(y)
    log_y_over_theta2 = log_y + minus_log_theta2
    log_cdf_log_y_over_theta2 = xp.log_cdf(log_y_over_theta2)
    exp_in_t_y_5 = xp.exp(log_cdf_log_t_over_theta1 + log_cdf_log_y_over_theta2)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_2) * t / theta1**2, 0)
    exponent_in_t = log_t + minus_log_theta1 - log_cdf_log_t_over_theta1 - xp.exp(log_t_over_theta1)
    ratio_in_t_y = -rho * exp_in_t_y_5 * xp.exp(exponent_in_t) / (1 + rho * exp_in_t_y_5) / theta1
    piece_in_t_y_3 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_3) * y / theta2**2, 0)
    exponent_in_y = log_y + minus_log_theta2 - log_cdf_log_y_over_theta2 - xp.exp(log_y_over_theta2)
    ratio_in_t_y_2 = -rho * exp_in_t_y_5 * xp.exp(exponent_in_y) / (1 + rho * exp_in_t_y_5) / theta2
    piece_in_t_y_4 = xp.pick(sum_in_t_y, exp_in_t_y + exp_in_t_y_4 / one_plus_rho - exp_in_t_y_2 - exp_in_t_y_3, 0)
    return (
        log_u + log_v + xp.log(abs_in_t_y) + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(rho * exp_in_t_y_5)),
        piece_in_t_y_2 * piece_in_t_y / abs_in_t_y**2 + t / theta1**2 + xp.pick(sum_in_t_y, 0, ratio_in_t_y),
        piece_in_t_y_3 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, ratio_in_t_y_2) + y / theta2**2,
        piece_in_t_y_4 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, exp_in_t_y_5 / (1 + rho * exp_in_t_y_5)),
    )


@_formula.gradient
def log_partial_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_theta1 = -xp.log(theta1)
    log_u = -t / theta1
    log_v = -y / theta2
    one_plus_rho = 1 + rho
    log_of_parameters = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_abs_rho + log_v, log_2 + log_abs_rho + log_u, log_2 + log_abs_rho + log_u
        + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_v, log_2 + log_u, log_2 + log_u + log_v)
    exp_in_t_y = xp.exp(log_2 + log_u + log_v - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_v - offset_in_t_y_2)
    exp_in_t_y_3 = xp.exp(log_2 + log_u - offset_in_t_y_2)
    exp_in_t_y_4 = xp.exp(log_of_parameters - offset_in_t_y_2)
    sum_in_t_y_2 = exp_in_t_y_4 + rho * exp_in_t_y - rho * exp_in_t_y_2 - rho * exp_in_t_y_3
    log_t = xp.log(t)
    log_t_over_theta1 = log_t + minus_log_theta1
    log_cdf_log_t_over_theta1 = xp.log_cdf(log_t_over_theta1)
    minus_log_theta2 = -xp.log(theta2)
    log_y = xp.log(y)
    log_y_over_theta2 = log_y + minus_log_theta2
    log_cdf_log_y_over_theta2 = xp.log_cdf(log_y_over_theta2)
    exp_in_t_y_5 = xp.exp(log_cdf_log_t_over_theta1 + log_cdf_log_y_over_theta2)
    exp_in_t_y_6 = xp.exp(log_cdf_log_y_over_theta2 + log_u)
    sum_in_t_y_3 = 1 + rho * exp_in_t_y_5 - rho * exp_in_t_y_6
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(rho * exp_in_t_y_5 - rho * exp_in_t_y_6)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_3) * t / theta1**2, 0)
    exponent_in_t = log_t + minus_log_theta1 - log_cdf_log_t_over_theta1 - xp.exp(log_t_over_theta1)
    ratio_in_t_y = -sum_in_t_y_3 * rho * exp_in_t_y_5 * xp.exp(exponent_in_t) / (1 + abs_in_t_y_2)**2 / theta1
    ratio_in_t_y_2 = -sum_in_t_y_3 * rho * t * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2 / theta1**2
    piece_in_t_y_3 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_2) * y / theta2**2, 0)
    sum_in_t_y_4 = (
        sum_in_t_y_3 * rho * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
        - sum_in_t_y_3 * rho * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2
    )
    exponent_in_y = log_y + minus_log_theta2 - log_cdf_log_y_over_theta2 - xp.exp(log_y_over_theta2)
    piece_in_t_y_4 = xp.pick(sum_in_t_y, exp_in_t_y + exp_in_t_y_4 / one_plus_rho - exp_in_t_y_2 - exp_in_t_y_3, 0)
    sum_in_t_y_5 = (
        sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2 - sum_in_t_y_3 * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2
    )
    return (
        log_u + log_v + minus_log_theta1 + xp.log(abs_in_t_y)
        + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(abs_in_t_y_2)),
        piece_in_t_y_2 * piece_in_t_y / abs_in_t_y**2 + t / theta1**2
        + xp.pick(sum_in_t_y, 0, ratio_in_t_y + ratio_in_t_y_2) - 1 / theta1,
        piece_in_t_y_3 * piece_in_t_y / abs_in_t_y**2
        + xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * xp.exp(exponent_in_y) / theta2) + y / theta2**2,
        piece_in_t_y_4 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, sum_in_t_y_5),
    )


@_formula.gradient
def log_late_partial_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_theta2 = -xp.log(theta2)
    log_u = -t / theta1
    log_v = -y / theta2
    one_plus_rho = 1 + rho
    log_of_parameters = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_abs_rho + log_u, log_2 + log_abs_rho + log_v, log_2 + log_abs_rho + log_u
        + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_u, log_2 + log_v, log_2 + log_u + log_v)
    exp_in_t_y = xp.exp(log_2 + log_u + log_v - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_u - offset_in_t_y_2)
    exp_in_t_y_3 = xp.exp(log_2 + log_v - offset_in_t_y_2)
    exp_in_t_y_4 = xp.exp(log_of_parameters - offset_in_t_y_2)
    sum_in_t_y_2 = exp_in_t_y_4 + rho * exp_in_t_y - rho * exp_in_t_y_2 - rho * exp_in_t_y_3
    minus_log_theta1 = -xp.log(theta1)
    log_t = xp.log(t)
    log_t_over_theta1 = log_t + minus_log_theta1
    log_cdf_log_t_over_theta1 = xp.log_cdf(log_t_over_theta1)
    log_y = xp.log(y)
    log_y_over_theta2 = log_y + minus_log_theta2
    log_cdf_log_y_over_theta2 = xp.log_cdf(log_y_over_theta2)
    exp_in_t_y_5 = xp.exp(log_cdf_log_t_over_theta1 + log_cdf_log_y_over_theta2)
    exp_in_t_y_6 = xp.exp(log_cdf_log_t_over_theta1 + log_v)
    sum_in_t_y_3 = 1 + rho * exp_in_t_y_5 - rho * exp_in_t_y_6
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(rho * exp_in_t_y_5 - rho * exp_in_t_y_6)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_2) * t / theta1**2, 0)
    sum_in_t_y_4 = (
        sum_in_t_y_3 * rho * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
        - sum_in_t_y_3 * rho * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2
    )
    exponent_in_t = log_t + minus_log_theta1 - log_cdf_log_t_over_theta1 - xp.exp(log_t_over_theta1)
    piece_in_t_y_3 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_3) * y / theta2**2, 0)
    exponent_in_y = log_y + minus_log_theta2 - log_cdf_log_y_over_theta2 - xp.exp(log_y_over_theta2)
    ratio_in_t_y = -sum_in_t_y_3 * rho * exp_in_t_y_5 * xp.exp(exponent_in_y) / (1 + abs_in_t_y_2)**2 / theta2
    ratio_in_t_y_2 = -sum_in_t_y_3 * rho * y * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2 / theta2**2
    piece_in_t_y_4 = xp.pick(sum_in_t_y, exp_in_t_y + exp_in_t_y_4 / one_plus_rho - exp_in_t_y_2 - exp_in_t_y_3, 0)
    sum_in_t_y_5 = (
        sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2 - sum_in_t_y_3 * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2
    )
    return (
        log_u + log_v + minus_log_theta2 + xp.log(abs_in_t_y)
        + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(abs_in_t_y_2)),
        piece_in_t_y_2 * piece_in_t_y / abs_in_t_y**2 + t / theta1**2
        + xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * xp.exp(exponent_in_t) / theta1),
        piece_in_t_y_3 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, ratio_in_t_y + ratio_in_t_y_2)
        + y / theta2**2 - 1 / theta2,
        piece_in_t_y_4 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, sum_in_t_y_5),
    )


@_formula.gradient
def log_density_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_u = -t / theta1
    log_v = -y / theta2
    one_plus_rho = 1 + rho
    log_of_parameters = xp.log(one_plus_rho)
    log_2 = xp.log(2)
    log_abs_rho = xp.log(abs(rho))
    log_4 = xp.log(4)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_2 + log_abs_rho + log_u, log_2 + log_abs_rho + log_v, log_4 + log_abs_rho
        + log_u + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_2 + log_u, log_2 + log_v, log_4 + log_u + log_v)
    exp_in_t_y = xp.exp(log_4 + log_u + log_v - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_2 + log_u - offset_in_t_y_2)
    exp_in_t_y_3 = xp.exp(log_2 + log_v - offset_in_t_y_2)
    exp_in_t_y_4 = xp.exp(log_of_parameters - offset_in_t_y_2)
    sum_in_t_y_2 = exp_in_t_y_4 + rho * exp_in_t_y - rho * exp_in_t_y_2 - rho * exp_in_t_y_3
    v = xp.exp(log_v)
    u = xp.exp(log_u)
    exp_in_t_y_5 = xp.exp(log_u + log_v)
    product_in_t_y = 2 * rho * exp_in_t_y_5
    one_minus_2_times_u = 1 - 2 * u
    product_in_t_y_2 = -one_minus_2_times_u * rho * v
    sum_in_t_y_3 = 1 + product_in_t_y + product_in_t_y_2 + rho - 2 * rho * u - rho * v
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y + product_in_t_y_2 + rho - 2 * rho * u - rho * v)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_2) * t / theta1**2, 0)
    sum_in_t_y_4 = 2 * sum_in_t_y_3 * rho * v / (1 + abs_in_t_y_2)**2 - 2 * sum_in_t_y_3 * rho / (1 + abs_in_t_y_2)**2
    ratio_in_t_y = 2 * sum_in_t_y_3 * rho * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    piece_in_t_y_3 = xp.pick(sum_in_t_y, 0, (ratio_in_t_y + sum_in_t_y_4 * u) * t / theta1**2)
    piece_in_t_y_4 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_3) * y / theta2**2, 0)
    sum_in_t_y_5 = (
        one_minus_2_times_u * sum_in_t_y_3 * rho / (1 + abs_in_t_y_2)**2 + sum_in_t_y_3 * rho / (1 + abs_in_t_y_2)**2
    )
    piece_in_t_y_5 = xp.pick(sum_in_t_y, 0, (ratio_in_t_y - sum_in_t_y_5 * v) * y / theta2**2)
    piece_in_t_y_6 = xp.pick(sum_in_t_y, exp_in_t_y + exp_in_t_y_4 / one_plus_rho - exp_in_t_y_2 - exp_in_t_y_3, 0)
    sum_in_t_y_6 = (
        2 * sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2 + sum_in_t_y_3 / (1 + abs_in_t_y_2)**2
        - 2 * sum_in_t_y_3 * u / (1 + abs_in_t_y_2)**2 - one_minus_2_times_u * sum_in_t_y_3 * v / (1 + abs_in_t_y_2)**2
        - sum_in_t_y_3 * v / (1 + abs_in_t_y_2)**2
    )
    return (
        log_u + log_v + xp.log(abs_in_t_y) + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(abs_in_t_y_2))
        - xp.log(theta1) - xp.log(theta2),
        piece_in_t_y_2 * piece_in_t_y / abs_in_t_y**2 + piece_in_t_y_3 + t / theta1**2 - 1 / theta1,
        piece_in_t_y_4 * piece_in_t_y / abs_in_t_y**2 + piece_in_t_y_5 + y / theta2**2 - 1 / theta2,
        piece_in_t_y_6 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, sum_in_t_y_6),
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_u = -y / theta1
    log_v = -t / theta2
    one_plus_rho = 1 + rho
    log_of_parameters = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    offset_in_t_y = xp.largest(log_of_parameters, log_abs_rho + log_u + log_v, log_abs_rho + log_u, log_abs_rho + log_v)
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_u + log_v, log_u, log_v)
    exp_in_t_y = xp.exp(log_u + log_v - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_u - offset_in_t_y_2)
    exp_in_t_y_3 = xp.exp(log_v - offset_in_t_y_2)
    exp_in_t_y_4 = xp.exp(log_of_parameters - offset_in_t_y_2)
    sum_in_t_y_2 = exp_in_t_y_4 + rho * exp_in_t_y - rho * exp_in_t_y_2 - rho * exp_in_t_y_3
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, 1)
    abs_in_t_y = abs(piece_in_t_y)
    minus_log_theta1 = -xp.log(theta1)
    log_y = xp.log(y)
    log_y_over_theta1 = log_y + minus_log_theta1
    log_cdf_log_y_over_theta1 = xp.log_cdf(log_y_over_theta1)
    minus_log_theta2 = -xp.log(theta2)
    log_t = xp.log(t)
    log_t_over_theta2 = log_t + minus_log_theta2
    log_cdf_log_t_over_theta2 = xp.log_cdf(log_t_over_theta2)
    exp_in_t_y_5 = xp.exp(log_cdf_log_t_over_theta2 + log_cdf_log_y_over_theta1)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_2) * y / theta1**2, 0)
    exponent_in_y = log_y + minus_log_theta1 - log_cdf_log_y_over_theta1 - xp.exp(log_y_over_theta1)
    ratio_in_t_y = -rho * exp_in_t_y_5 * xp.exp(exponent_in_y) / (1 + rho * exp_in_t_y_5) / theta1
    piece_in_t_y_3 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_3) * t / theta2**2, 0)
    exponent_in_t = log_t + minus_log_theta2 - log_cdf_log_t_over_theta2 - xp.exp(log_t_over_theta2)
    ratio_in_t_y_2 = -rho * exp_in_t_y_5 * xp.exp(exponent_in_t) / (1 + rho * exp_in_t_y_5) / theta2
    piece_in_t_y_4 = xp.pick(sum_in_t_y, exp_in_t_y + exp_in_t_y_4 / one_plus_rho - exp_in_t_y_2 - exp_in_t_y_3, 0)
    return (
        log_u + log_v + xp.log(abs_in_t_y) + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(rho * exp_in_t_y_5)),
        piece_in_t_y_2 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, ratio_in_t_y) + y / theta1**2,
        piece_in_t_y_3 * piece_in_t_y / abs_in_t_y**2 + t / theta2**2 + xp.pick(sum_in_t_y, 0, ratio_in_t_y_2),
        piece_in_t_y_4 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, exp_in_t_y_5 / (1 + rho * exp_in_t_y_5)),
    )


@_formula.gradient
def log_partial_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_theta2 = -xp.log(theta2)
    log_u = -y / theta1
    log_v = -t / theta2
    one_plus_rho = 1 + rho
    log_of_parameters = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_abs_rho + log_u, log_2 + log_abs_rho + log_v, log_2 + log_abs_rho + log_u
        + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_u, log_2 + log_v, log_2 + log_u + log_v)
    exp_in_t_y = xp.exp(log_2 + log_u + log_v - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_u - offset_in_t_y_2)
    exp_in_t_y_3 = xp.exp(log_2 + log_v - offset_in_t_y_2)
    exp_in_t_y_4 = xp.exp(log_of_parameters - offset_in_t_y_2)
    sum_in_t_y_2 = exp_in_t_y_4 + rho * exp_in_t_y - rho * exp_in_t_y_2 - rho * exp_in_t_y_3
    minus_log_theta1 = -xp.log(theta1)
    log_y = xp.log(y)
    log_y_over_theta1 = log_y + minus_log_theta1
    log_cdf_log_y_over_theta1 = xp.log_cdf(log_y_over_theta1)
    log_t = xp.log(t)
    log_t_over_theta2 = log_t + minus_log_theta2
    log_cdf_log_t_over_theta2 = xp.log_cdf(log_t_over_theta2)
    exp_in_t_y_5 = xp.exp(log_cdf_log_t_over_theta2 + log_cdf_log_y_over_theta1)
    exp_in_t_y_6 = xp.exp(log_cdf_log_y_over_theta1 + log_v)
    sum_in_t_y_3 = 1 + rho * exp_in_t_y_5 - rho * exp_in_t_y_6
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(rho * exp_in_t_y_5 - rho * exp_in_t_y_6)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_2) * y / theta1**2, 0)
    sum_in_t_y_4 = (
        sum_in_t_y_3 * rho * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
        - sum_in_t_y_3 * rho * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2
    )
    exponent_in_y = log_y + minus_log_theta1 - log_cdf_log_y_over_theta1 - xp.exp(log_y_over_theta1)
    piece_in_t_y_3 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_3) * t / theta2**2, 0)
    exponent_in_t = log_t + minus_log_theta2 - log_cdf_log_t_over_theta2 - xp.exp(log_t_over_theta2)
    ratio_in_t_y = -sum_in_t_y_3 * rho * exp_in_t_y_5 * xp.exp(exponent_in_t) / (1 + abs_in_t_y_2)**2 / theta2
    ratio_in_t_y_2 = -sum_in_t_y_3 * rho * t * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2 / theta2**2
    piece_in_t_y_4 = xp.pick(sum_in_t_y, exp_in_t_y + exp_in_t_y_4 / one_plus_rho - exp_in_t_y_2 - exp_in_t_y_3, 0)
    sum_in_t_y_5 = (
        sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2 - sum_in_t_y_3 * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2
    )
    return (
        log_u + log_v + minus_log_theta2 + xp.log(abs_in_t_y)
        + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(abs_in_t_y_2)),
        piece_in_t_y_2 * piece_in_t_y / abs_in_t_y**2
        + xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * xp.exp(exponent_in_y) / theta1) + y / theta1**2,
        piece_in_t_y_3 * piece_in_t_y / abs_in_t_y**2 + t / theta2**2
        + xp.pick(sum_in_t_y, 0, ratio_in_t_y + ratio_in_t_y_2) - 1 / theta2,
        piece_in_t_y_4 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, sum_in_t_y_5),
    )


@_formula.gradient
def log_late_partial_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_theta1 = -xp.log(theta1)
    log_u = -y / theta1
    log_v = -t / theta2
    one_plus_rho = 1 + rho
    log_of_parameters = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_abs_rho + log_v, log_2 + log_abs_rho + log_u, log_2 + log_abs_rho + log_u
        + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_v, log_2 + log_u, log_2 + log_u + log_v)
    exp_in_t_y = xp.exp(log_2 + log_u + log_v - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_v - offset_in_t_y_2)
    exp_in_t_y_3 = xp.exp(log_2 + log_u - offset_in_t_y_2)
    exp_in_t_y_4 = xp.exp(log_of_parameters - offset_in_t_y_2)
    sum_in_t_y_2 = exp_in_t_y_4 + rho * exp_in_t_y - rho * exp_in_t_y_2 - rho * exp_in_t_y_3
    log_y = xp.log(y)
    log_y_over_theta1 = log_y + minus_log_theta1
    log_cdf_log_y_over_theta1 = xp.log_cdf(log_y_over_theta1)
    minus_log_theta2 = -xp.log(theta2)
    log_t = xp.log(t)
    log_t_over_theta2 = log_t + minus_log_theta2
    log_cdf_log_t_over_theta2 = xp.log_cdf(log_t_over_theta2)
    exp_in_t_y_5 = xp.exp(log_cdf_log_t_over_theta2 + log_cdf_log_y_over_theta1)
    exp_in_t_y_6 = xp.exp(log_cdf_log_t_over_theta2 + log_u)
    sum_in_t_y_3 = 1 + rho * exp_in_t_y_5 - rho * exp_in_t_y_6
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(rho * exp_in_t_y_5 - rho * exp_in_t_y_6)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_3) * y / theta1**2, 0)
    exponent_in_y = log_y + minus_log_theta1 - log_cdf_log_y_over_theta1 - xp.exp(log_y_over_theta1)
    ratio_in_t_y = -sum_in_t_y_3 * rho * exp_in_t_y_5 * xp.exp(exponent_in_y) / (1 + abs_in_t_y_2)**2 / theta1
    ratio_in_t_y_2 = -sum_in_t_y_3 * rho * y * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2 / theta1**2
    piece_in_t_y_3 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_2) * t / theta2**2, 0)
    sum_in_t_y_4 = (
        sum_in_t_y_3 * rho * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
        - sum_in_t_y_3 * rho * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2
    )
    exponent_in_t = log_t + minus_log_theta2 - log_cdf_log_t_over_theta2 - xp.exp(log_t_over_theta2)
    piece_in_t_y_4 = xp.pick(sum_in_t_y, exp_in_t_y + exp_in_t_y_4 / one_plus_rho - exp_in_t_y_2 - exp_in_t_y_3, 0)
    sum_in_t_y_5 = (
        sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2 - sum_in_t_y_3 * exp_in_t_y_6 / (1 + abs_in_t_y_2)**2
    )
    return (
        log_u + log_v + minus_log_theta1 + xp.log(abs_in_t_y)
        + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(abs_in_t_y_2)),
        piece_in_t_y_2 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, ratio_in_t_y + ratio_in_t_y_2)
        + y / theta1**2 - 1 / theta1,
        piece_in_t_y_3 * piece_in_t_y / abs_in_t_y**2 + t / theta2**2
        + xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * xp.exp(exponent_in_t) / theta2),
        piece_in_t_y_4 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, sum_in_t_y_5),
    )


@_formula.gradient
def log_density_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_u = -y / theta1
    log_v = -t / theta2
    one_plus_rho = 1 + rho
    log_of_parameters = xp.log(one_plus_rho)
    log_2 = xp.log(2)
    log_abs_rho = xp.log(abs(rho))
    log_4 = xp.log(4)
    offset_in_t_y = (
        xp.largest(log_of_parameters, log_2 + log_abs_rho + log_u, log_2 + log_abs_rho + log_v, log_4 + log_abs_rho
        + log_u + log_v)
    )
    sum_in_t_y = 3 + offset_in_t_y
    offset_in_t_y_2 = xp.largest(log_of_parameters, log_2 + log_u, log_2 + log_v, log_4 + log_u + log_v)
    exp_in_t_y = xp.exp(log_4 + log_u + log_v - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_2 + log_u - offset_in_t_y_2)
    exp_in_t_y_3 = xp.exp(log_2 + log_v - offset_in_t_y_2)
    exp_in_t_y_4 = xp.exp(log_of_parameters - offset_in_t_y_2)
    sum_in_t_y_2 = exp_in_t_y_4 + rho * exp_in_t_y - rho * exp_in_t_y_2 - rho * exp_in_t_y_3
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    exp_in_t_y_5 = xp.exp(log_u + log_v)
    product_in_t_y = 2 * rho * exp_in_t_y_5
    one_minus_2_times_v = 1 - 2 * v
    product_in_t_y_2 = -one_minus_2_times_v * rho * u
    sum_in_t_y_3 = 1 + product_in_t_y + product_in_t_y_2 + rho - 2 * rho * v - rho * u
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y + product_in_t_y_2 + rho - 2 * rho * v - rho * u)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_2) * y / theta1**2, 0)
    sum_in_t_y_4 = (
        one_minus_2_times_v * sum_in_t_y_3 * rho / (1 + abs_in_t_y_2)**2 + sum_in_t_y_3 * rho / (1 + abs_in_t_y_2)**2
    )
    ratio_in_t_y = 2 * sum_in_t_y_3 * rho * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    piece_in_t_y_3 = xp.pick(sum_in_t_y, 0, (ratio_in_t_y - sum_in_t_y_4 * u) * y / theta1**2)
    piece_in_t_y_4 = xp.pick(sum_in_t_y, (rho * exp_in_t_y - rho * exp_in_t_y_3) * t / theta2**2, 0)
    sum_in_t_y_5 = 2 * sum_in_t_y_3 * rho * u / (1 + abs_in_t_y_2)**2 - 2 * sum_in_t_y_3 * rho / (1 + abs_in_t_y_2)**2
    piece_in_t_y_5 = xp.pick(sum_in_t_y, 0, (ratio_in_t_y + sum_in_t_y_5 * v) * t / theta2**2)
    piece_in_t_y_6 = xp.pick(sum_in_t_y, exp_in_t_y + exp_in_t_y_4 / one_plus_rho - exp_in_t_y_2 - exp_in_t_y_3, 0)
    sum_in_t_y_6 = (
        2 * sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2 + sum_in_t_y_3 / (1 + abs_in_t_y_2)**2
        - 2 * sum_in_t_y_3 * v / (1 + abs_in_t_y_2)**2 - one_minus_2_times_v * sum_in_t_y_3 * u / (1 + abs_in_t_y_2)**2
        - sum_in_t_y_3 * u / (1 + abs_in_t_y_2)**2
    )
    return (
        log_u + log_v + xp.log(abs_in_t_y) + xp.pick(sum_in_t_y, offset_in_t_y_2, xp.log1p(abs_in_t_y_2))
        - xp.log(theta1) - xp.log(theta2),
        piece_in_t_y_2 * piece_in_t_y / abs_in_t_y**2 + piece_in_t_y_3 + y / theta1**2 - 1 / theta1,
        piece_in_t_y_4 * piece_in_t_y / abs_in_t_y**2 + piece_in_t_y_5 + t / theta2**2 - 1 / theta2,
        piece_in_t_y_6 * piece_in_t_y / abs_in_t_y**2 + xp.pick(sum_in_t_y, 0, sum_in_t_y_6),
    )
