# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family frank_weibull.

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
NAME = "frank_weibull"
DESCRIPTION = "Weibull times with dependence of either sign and any strength, and none in the tails."
REFERENCE = "Frank (1979)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 5.0),
    "shape1": ("(0, inf)", 1.5),
    "scale2": ("(0, inf)", 8.0),
    "shape2": ("(0, inf)", 2.5),
    "theta": ("(-inf, inf)", 4.0),
}
SPEC = (
    'name = "frank_weibull"\n'
    'description = "Weibull times with dependence of either sign and any strength, and none in the tails."\n'
    'reference = "Frank (1979)"\n'
    'survival = "-log(1 + (-1 + exp(-theta*u))*(-1 + exp(-theta*v))/(-1 + exp(-theta)))/theta"\n'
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
    'theta = { range = "(-inf, inf)", example = 4.0 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = -log(C(t, y))/theta
        where C(t, y) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(y)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    exp_in_t = xp.exp((xp.log(t) - xp.log(scale1)) * shape1)
    log_u = -exp_in_t
    exp_in_y = xp.exp((xp.log(y) - xp.log(scale2)) * shape2)
    log_v = -exp_in_y
    log_exprel_minus_theta = xp.log_exprel(-theta)
    u = xp.exp(log_u)
    log_exprel_in_t = xp.log_exprel(-theta * u)
    v = xp.exp(log_v)
    log_exprel_in_y = xp.log_exprel(-theta * v)
    minus_log_abs_theta = -xp.log(abs(theta))
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_abs_theta + offset_in_t_y - log_exprel_minus_theta
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    exponent_in_t_y = log_exprel_in_t + log_exprel_in_y + log_u + log_v - log_exprel_minus_theta
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = xp.pick(sum_in_t_y, offset_in_t_y - log_exprel_minus_theta, xp.log1p(xp.abs1p(product_in_t_y_2)))
    sum_in_t_y_3 = (
        exp_in_t + exp_in_y + log_exprel_minus_theta + minus_log_abs_theta
        + xp.log(abs(piece_in_t_y_2 + xp.log(abs(piece_in_t_y)))) - log_exprel_in_t - log_exprel_in_y
    )
    return (
        log_exprel_in_t + log_exprel_in_y + log_u + log_v
        + xp.pick(sum_in_t_y, sum_in_t_y_3, xp.log_logrel(product_in_t_y_2)) - log_exprel_minus_theta
    )


@_formula.logarithm
def log_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape1*t^(shape1 - 1)*u(t)*(1 - exp(-theta*v(y)))*exp(-theta*u(t))
            /(scale1^shape1*(1 - exp(-theta))*C(t, y))
        where C(t, y) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(y)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_u = -xp.exp((log_t - log_scale1) * shape1)
    log_v = -xp.exp((xp.log(y) - xp.log(scale2)) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    log_exprel_in_y = xp.log_exprel(-theta * v)
    exponent_in_t_y = log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u)
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(xp.abs1p(product_in_t_y_2)))
    )
    return (
        (shape1 - 1) * log_t + log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape1)
        - piece_in_t_y_2 - shape1 * log_scale1 - theta * u - xp.log(abs(piece_in_t_y))
    )


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = shape2*y^(shape2 - 1)*v(y)*(1 - exp(-theta*u(t)))*exp(-theta*v(y))
            /(scale2^shape2*(1 - exp(-theta))*C(t, y))
        where C(t, y) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(y)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_u = -xp.exp((xp.log(t) - xp.log(scale1)) * shape1)
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_v = -xp.exp((log_y - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    log_exprel_in_t = xp.log_exprel(-theta * u)
    exponent_in_t_y = log_exprel_in_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v)
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(xp.abs1p(product_in_t_y_2)))
    )
    return (
        (shape2 - 1) * log_y + log_exprel_in_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape2)
        - piece_in_t_y_2 - shape2 * log_scale2 - theta * v - xp.log(abs(piece_in_t_y))
    )


@_formula.logarithm
def log_density_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = shape1*shape2*theta*t^(shape1 - 1)*u(t)*y^(shape2 - 1)*v(y)*exp(-theta*(u(t) + v(y)))
            /(scale1^shape1*scale2^shape2*(1 - exp(-theta))*C(t, y)^2)
        where C(t, y) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(y)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_u = -xp.exp((log_t - log_scale1) * shape1)
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_v = -xp.exp((log_y - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    exponent_in_t_y = (
        log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u) + xp.log_exprel(-theta * v)
    )
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(xp.abs1p(product_in_t_y_2)))
    )
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape1)
        + xp.log(shape2) - 2 * piece_in_t_y_2 - 2 * xp.log(abs(piece_in_t_y)) - shape1 * log_scale1
        - shape2 * log_scale2 - theta * u - theta * v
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
        S(y, t) = -log(D(t, y))/theta
        where D(t, y) = 1 - (1 - exp(-theta*v(t)))*(1 - exp(-theta*u(y)))/(1 - exp(-theta))
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    exp_in_y = xp.exp((xp.log(y) - xp.log(scale1)) * shape1)
    log_u = -exp_in_y
    exp_in_t = xp.exp((xp.log(t) - xp.log(scale2)) * shape2)
    log_v = -exp_in_t
    log_exprel_minus_theta = xp.log_exprel(-theta)
    u = xp.exp(log_u)
    log_exprel_in_y = xp.log_exprel(-theta * u)
    v = xp.exp(log_v)
    log_exprel_in_t = xp.log_exprel(-theta * v)
    minus_log_abs_theta = -xp.log(abs(theta))
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_abs_theta + offset_in_t_y - log_exprel_minus_theta
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    exponent_in_t_y = log_exprel_in_t + log_exprel_in_y + log_u + log_v - log_exprel_minus_theta
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = xp.pick(sum_in_t_y, offset_in_t_y - log_exprel_minus_theta, xp.log1p(xp.abs1p(product_in_t_y_2)))
    sum_in_t_y_3 = (
        exp_in_t + exp_in_y + log_exprel_minus_theta + minus_log_abs_theta
        + xp.log(abs(piece_in_t_y_2 + xp.log(abs(piece_in_t_y)))) - log_exprel_in_t - log_exprel_in_y
    )
    return (
        log_exprel_in_t + log_exprel_in_y + log_u + log_v
        + xp.pick(sum_in_t_y, sum_in_t_y_3, xp.log_logrel(product_in_t_y_2)) - log_exprel_minus_theta
    )


@_formula.logarithm
def log_partial_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = shape2*t^(shape2 - 1)*v(t)*(1 - exp(-theta*u(y)))*exp(-theta*v(t))
            /(scale2^shape2*(1 - exp(-theta))*D(t, y))
        where D(t, y) = 1 - (1 - exp(-theta*v(t)))*(1 - exp(-theta*u(y)))/(1 - exp(-theta))
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_u = -xp.exp((xp.log(y) - xp.log(scale1)) * shape1)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_v = -xp.exp((log_t - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    log_exprel_in_y = xp.log_exprel(-theta * u)
    exponent_in_t_y = log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v)
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(xp.abs1p(product_in_t_y_2)))
    )
    return (
        (shape2 - 1) * log_t + log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape2)
        - piece_in_t_y_2 - shape2 * log_scale2 - theta * v - xp.log(abs(piece_in_t_y))
    )


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = shape1*y^(shape1 - 1)*u(y)*(1 - exp(-theta*v(t)))*exp(-theta*u(y))
            /(scale1^shape1*(1 - exp(-theta))*D(t, y))
        where D(t, y) = 1 - (1 - exp(-theta*v(t)))*(1 - exp(-theta*u(y)))/(1 - exp(-theta))
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_u = -xp.exp((log_y - log_scale1) * shape1)
    log_v = -xp.exp((xp.log(t) - xp.log(scale2)) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    log_exprel_in_t = xp.log_exprel(-theta * v)
    exponent_in_t_y = log_exprel_in_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u)
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(xp.abs1p(product_in_t_y_2)))
    )
    return (
        (shape1 - 1) * log_y + log_exprel_in_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape1)
        - piece_in_t_y_2 - shape1 * log_scale1 - theta * u - xp.log(abs(piece_in_t_y))
    )


@_formula.logarithm
def log_density_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = shape1*shape2*theta*t^(shape2 - 1)*v(t)*y^(shape1 - 1)*u(y)*exp(-theta*(v(t) + u(y)))
            /(scale1^shape1*scale2^shape2*(1 - exp(-theta))*D(t, y)^2)
        where D(t, y) = 1 - (1 - exp(-theta*v(t)))*(1 - exp(-theta*u(y)))/(1 - exp(-theta))
        where u(y) = exp(-(y/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_u = -xp.exp((log_y - log_scale1) * shape1)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_v = -xp.exp((log_t - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    exponent_in_t_y = (
        log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u) + xp.log_exprel(-theta * v)
    )
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(xp.abs1p(product_in_t_y_2)))
    )
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape1)
        + xp.log(shape2) - 2 * piece_in_t_y_2 - 2 * xp.log(abs(piece_in_t_y)) - shape1 * log_scale1
        - shape2 * log_scale2 - theta * u - theta * v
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
        P[X(1) > t] = -log(C(t, t))/theta
        where C(t, t) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(t)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    exp_in_t = xp.exp((log_t - xp.log(scale1)) * shape1)
    exp_in_t_2 = xp.exp((log_t - xp.log(scale2)) * shape2)
    log_exprel_minus_theta = xp.log_exprel(-theta)
    exp_in_t_3 = xp.exp(-exp_in_t)
    log_exprel_in_t = xp.log_exprel(-theta * exp_in_t_3)
    exp_in_t_4 = xp.exp(-exp_in_t_2)
    log_exprel_in_t_2 = xp.log_exprel(-theta * exp_in_t_4)
    minus_log_abs_theta = -xp.log(abs(theta))
    product_in_t = -(exp_in_t_3 + exp_in_t_4) * theta
    offset_in_t = xp.largest(-theta, product_in_t, -theta * exp_in_t_3, -theta * exp_in_t_4)
    sum_in_t = 3 + minus_log_abs_theta + offset_in_t - log_exprel_minus_theta
    sum_in_t_2 = (
        xp.exp(-offset_in_t - theta * exp_in_t_3) + xp.exp(-offset_in_t - theta * exp_in_t_4)
        - xp.exp(-offset_in_t - theta) - xp.exp(product_in_t - offset_in_t)
    )
    exponent_in_t = log_exprel_in_t + log_exprel_in_t_2 - exp_in_t - exp_in_t_2 - log_exprel_minus_theta
    product_in_t_2 = -theta * xp.exp(exponent_in_t)
    piece_in_t = xp.pick(sum_in_t, sum_in_t_2 / theta, xp.pick(1 + product_in_t_2, -1, 1))
    piece_in_t_2 = xp.pick(sum_in_t, offset_in_t - log_exprel_minus_theta, xp.log1p(xp.abs1p(product_in_t_2)))
    sum_in_t_3 = (
        exp_in_t + exp_in_t_2 + log_exprel_minus_theta + minus_log_abs_theta
        + xp.log(abs(piece_in_t_2 + xp.log(abs(piece_in_t)))) - log_exprel_in_t - log_exprel_in_t_2
    )
    return (
        log_exprel_in_t + log_exprel_in_t_2 + xp.pick(sum_in_t, sum_in_t_3, xp.log_logrel(product_in_t_2)) - exp_in_t
        - exp_in_t_2 - log_exprel_minus_theta
    )


@_formula.logarithm
def log_first_density_1(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = shape1*t^(shape1 - 1)*u(t)*(1 - exp(-theta*v(t)))*exp(-theta*u(t))
            /(scale1^shape1*(1 - exp(-theta))*C(t, t))
        where C(t, t) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(t)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_u = -xp.exp((log_t - log_scale1) * shape1)
    exponent_in_t = -xp.exp((log_t - xp.log(scale2)) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    exp_in_t = xp.exp(exponent_in_t)
    product_in_t = -(exp_in_t + u) * theta
    offset_in_t = xp.largest(-theta, product_in_t, -theta * u, -theta * exp_in_t)
    sum_in_t = 3 + minus_log_exprel_minus_theta + offset_in_t - xp.log(abs(theta))
    sum_in_t_2 = (
        xp.exp(-offset_in_t - theta * exp_in_t) + xp.exp(-offset_in_t - theta * u) - xp.exp(-offset_in_t - theta)
        - xp.exp(product_in_t - offset_in_t)
    )
    log_exprel_in_t = xp.log_exprel(-theta * exp_in_t)
    exponent_in_t_2 = exponent_in_t + log_exprel_in_t + log_u + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u)
    product_in_t_2 = -theta * xp.exp(exponent_in_t_2)
    piece_in_t = xp.pick(sum_in_t, sum_in_t_2 / theta, xp.pick(1 + product_in_t_2, -1, 1))
    piece_in_t_2 = xp.pick(sum_in_t, minus_log_exprel_minus_theta + offset_in_t, xp.log1p(xp.abs1p(product_in_t_2)))
    return (
        (shape1 - 1) * log_t + exponent_in_t + log_exprel_in_t + log_u + minus_log_exprel_minus_theta + xp.log(shape1)
        - piece_in_t_2 - shape1 * log_scale1 - theta * u - xp.log(abs(piece_in_t))
    )


@_formula.logarithm
def log_first_density_2(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = shape2*t^(shape2 - 1)*v(t)*(1 - exp(-theta*u(t)))*exp(-theta*v(t))
            /(scale2^shape2*(1 - exp(-theta))*C(t, t))
        where C(t, t) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(t)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    exponent_in_t = -xp.exp((log_t - xp.log(scale1)) * shape1)
    log_scale2 = xp.log(scale2)
    log_v = -xp.exp((log_t - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    exp_in_t = xp.exp(exponent_in_t)
    v = xp.exp(log_v)
    product_in_t = -(exp_in_t + v) * theta
    offset_in_t = xp.largest(-theta, product_in_t, -theta * exp_in_t, -theta * v)
    sum_in_t = 3 + minus_log_exprel_minus_theta + offset_in_t - xp.log(abs(theta))
    sum_in_t_2 = (
        xp.exp(-offset_in_t - theta * exp_in_t) + xp.exp(-offset_in_t - theta * v) - xp.exp(-offset_in_t - theta)
        - xp.exp(product_in_t - offset_in_t)
    )
    log_exprel_in_t = xp.log_exprel(-theta * exp_in_t)
    exponent_in_t_2 = exponent_in_t + log_exprel_in_t + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v)
    product_in_t_2 = -theta * xp.exp(exponent_in_t_2)
    piece_in_t = xp.pick(sum_in_t, sum_in_t_2 / theta, xp.pick(1 + product_in_t_2, -1, 1))
    piece_in_t_2 = xp.pick(sum_in_t, minus_log_exprel_minus_theta + offset_in_t, xp.log1p(xp.abs1p(product_in_t_2)))
    return (
        (shape2 - 1) * log_t + exponent_in_t + log_exprel_in_t + log_v + minus_log_exprel_minus_theta + xp.log(shape2)
        - piece_in_t_2 - shape2 * log_scale2 - theta * v - xp.log(abs(piece_in_t))
    )


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = C(t, t)*(1 - exp(-theta*v(y)))/(C(t, y)*(1 - exp(-theta*v(t))))
        where C(t, t) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(t)))/(1 - exp(-theta))
        where C(t, y) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(y)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    minus_log_abs_theta = -xp.log(abs(theta))
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    log_t = xp.log(t)
    log_u = -xp.exp((log_t - xp.log(scale1)) * shape1)
    u = xp.exp(log_u)
    minus_log_scale2 = -xp.log(scale2)
    exp_in_t = xp.exp((log_t + minus_log_scale2) * shape2)
    exp_in_t_2 = xp.exp(-exp_in_t)
    product_in_t = -(exp_in_t_2 + u) * theta
    offset_in_t = xp.largest(-theta, product_in_t, -theta * u, -theta * exp_in_t_2)
    sum_in_t = 3 + minus_log_abs_theta + minus_log_exprel_minus_theta + offset_in_t
    sum_in_t_2 = (
        xp.exp(-offset_in_t - theta * exp_in_t_2) + xp.exp(-offset_in_t - theta * u) - xp.exp(-offset_in_t - theta)
        - xp.exp(product_in_t - offset_in_t)
    )
    log_exprel_in_t = xp.log_exprel(-theta * u)
    log_exprel_in_t_2 = xp.log_exprel(-theta * exp_in_t_2)
    exponent_in_t = log_exprel_in_t + log_exprel_in_t_2 + log_u + minus_log_exprel_minus_theta - exp_in_t
    product_in_t_2 = -theta * xp.exp(exponent_in_t)
    piece_in_t = xp.pick(sum_in_t, sum_in_t_2 / theta, xp.pick(1 + product_in_t_2, -1, 1))
    piece_in_t_2 = xp.pick(sum_in_t, minus_log_exprel_minus_theta + offset_in_t, xp.log1p(xp.abs1p(product_in_t_2)))
    shape2_times_log_y_over_scale2 = (minus_log_scale2 + xp.log(y)) * shape2
    log_cdf_in_t_y = xp.log_cdf(xp.log(shape2) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    log_cdf_in_t_y_2 = xp.log_cdf(log_cdf_in_t_y + shape2_times_log_y_over_scale2)
    log_exprel_in_t_y = xp.log_exprel(theta * xp.exp(log_cdf_in_t_y_2 - exp_in_t))
    exponent_in_t_y = (
        log_cdf_in_t_y_2 + log_exprel_in_t + log_exprel_in_t_y + log_u + minus_log_exprel_minus_theta - exp_in_t
        - piece_in_t_2 - theta * exp_in_t_2
    )
    ratio_in_t_y = theta * xp.exp(exponent_in_t_y) / piece_in_t
    log_v = -xp.exp(shape2_times_log_y_over_scale2)
    v = xp.exp(log_v)
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_abs_theta + minus_log_exprel_minus_theta + offset_in_t_y
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    log_exprel_in_y = xp.log_exprel(-theta * v)
    exponent_in_t_y_2 = log_exprel_in_t + log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y_2)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(xp.abs1p(product_in_t_y_2)))
    )
    sum_in_t_y_3 = piece_in_t_y_2 + xp.log(abs(piece_in_t_y)) - piece_in_t_2 - xp.log(abs(piece_in_t))
    product_in_t_y_3 = -xp.pick(2 * abs(ratio_in_t_y) - 1, xp.log1p(ratio_in_t_y), sum_in_t_y_3)
    exponent_in_t_y_3 = log_cdf_in_t_y_2 + log_exprel_in_t_y - log_exprel_in_t_2 - theta * exp_in_t_2
    product_in_t_y_4 = -xp.exp(exponent_in_t_y_3)
    piece_in_t_y_3 = (
        xp.pick(2 * abs(product_in_t_y_4) - 1, xp.log1p(product_in_t_y_4), exp_in_t + log_exprel_in_y + log_v
        - log_exprel_in_t_2)
    )
    return piece_in_t_y_3 + product_in_t_y_3


@_formula.value
def second_limit_1(t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = scale2*(-log(-log(A)/theta))^(1/shape2)
        where A = 1 - (1 - exp(theta))*p*(1 - exp(-theta*v(t)))*exp(theta*u(t))
            /(C(t, t)*((1 - exp(theta))*exp(theta*u(t)) + exp(theta)*p*(1 - exp(theta*u(t)))*(1 - exp(-theta*v(t)))
            /C(t, t)))
        where C(t, t) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(t)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    exp_in_t = xp.exp((log_t - xp.log(scale2)) * shape2)
    exp_in_t_2 = xp.exp(-exp_in_t)
    log_exprel_in_t = xp.log_exprel(-theta * exp_in_t_2)
    log_exprel_theta = xp.log_exprel(theta)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    log_u = -xp.exp((log_t - xp.log(scale1)) * shape1)
    u = xp.exp(log_u)
    product_in_t = -(exp_in_t_2 + u) * theta
    offset_in_t = xp.largest(-theta, product_in_t, -theta * u, -theta * exp_in_t_2)
    sum_in_t = 3 + minus_log_exprel_minus_theta + offset_in_t - xp.log(abs(theta))
    sum_in_t_2 = (
        xp.exp(-offset_in_t - theta * exp_in_t_2) + xp.exp(-offset_in_t - theta * u) - xp.exp(-offset_in_t - theta)
        - xp.exp(product_in_t - offset_in_t)
    )
    exponent_in_t = log_exprel_in_t + log_u + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u) - exp_in_t
    product_in_t_2 = -theta * xp.exp(exponent_in_t)
    piece_in_t = xp.pick(sum_in_t, sum_in_t_2 / theta, xp.pick(1 + product_in_t_2, -1, 1))
    piece_in_t_2 = xp.pick(sum_in_t, minus_log_exprel_minus_theta + offset_in_t, xp.log1p(xp.abs1p(product_in_t_2)))
    log_exprel_in_t_2 = xp.log_exprel(theta * u)
    sum_in_t_log_p = log_exprel_in_t + log_exprel_in_t_2 + log_p + log_u + theta - exp_in_t - piece_in_t_2
    offset_in_t_log_p = xp.largest(log_exprel_theta + theta * u, sum_in_t_log_p)
    exponent_in_t_log_p = (
        log_exprel_in_t + log_exprel_in_t_2 + log_p + log_u + theta - exp_in_t - offset_in_t_log_p - piece_in_t_2
    )
    sum_in_t_log_p_2 = (
        theta * xp.exp(exponent_in_t_log_p) / piece_in_t + xp.exp(log_exprel_theta + theta * u - offset_in_t_log_p)
    )
    exponent_in_t_log_p_2 = (
        log_exprel_in_t + log_exprel_theta + log_p + theta * u - exp_in_t - offset_in_t_log_p - piece_in_t_2
    )
    log_logrel_in_t_log_p = xp.log_logrel(-theta * xp.exp(exponent_in_t_log_p_2) / sum_in_t_log_p_2 / piece_in_t)
    sum_in_t_log_p_3 = (
        exp_in_t + offset_in_t_log_p + piece_in_t_2 + xp.log(abs(piece_in_t)) + xp.log(abs(sum_in_t_log_p_2))
        - log_exprel_in_t - log_exprel_theta - log_logrel_in_t_log_p - log_p - theta * u
    )
    return scale2 * xp.exp(xp.log(abs(sum_in_t_log_p_3)) / shape2)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = C(t, t)*(1 - exp(-theta*u(y)))/(D(t, y)*(1 - exp(-theta*u(t))))
        where C(t, t) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(t)))/(1 - exp(-theta))
        where D(t, y) = 1 - (1 - exp(-theta*v(t)))*(1 - exp(-theta*u(y)))/(1 - exp(-theta))
        where v(t) = exp(-(t/scale2)^shape2)
        where u(t) = exp(-(t/scale1)^shape1)
        where u(y) = exp(-(y/scale1)^shape1)
    """
    minus_log_abs_theta = -xp.log(abs(theta))
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    minus_log_scale1 = -xp.log(scale1)
    log_t = xp.log(t)
    exp_in_t = xp.exp((log_t + minus_log_scale1) * shape1)
    exp_in_t_2 = xp.exp(-exp_in_t)
    log_v = -xp.exp((log_t - xp.log(scale2)) * shape2)
    v = xp.exp(log_v)
    product_in_t = -(exp_in_t_2 + v) * theta
    offset_in_t = xp.largest(-theta, product_in_t, -theta * exp_in_t_2, -theta * v)
    sum_in_t = 3 + minus_log_abs_theta + minus_log_exprel_minus_theta + offset_in_t
    sum_in_t_2 = (
        xp.exp(-offset_in_t - theta * exp_in_t_2) + xp.exp(-offset_in_t - theta * v) - xp.exp(-offset_in_t - theta)
        - xp.exp(product_in_t - offset_in_t)
    )
    log_exprel_in_t = xp.log_exprel(-theta * exp_in_t_2)
    log_exprel_in_t_2 = xp.log_exprel(-theta * v)
    exponent_in_t = log_exprel_in_t + log_exprel_in_t_2 + log_v + minus_log_exprel_minus_theta - exp_in_t
    product_in_t_2 = -theta * xp.exp(exponent_in_t)
    piece_in_t = xp.pick(sum_in_t, sum_in_t_2 / theta, xp.pick(1 + product_in_t_2, -1, 1))
    piece_in_t_2 = xp.pick(sum_in_t, minus_log_exprel_minus_theta + offset_in_t, xp.log1p(xp.abs1p(product_in_t_2)))
    shape1_times_log_y_over_scale1 = (minus_log_scale1 + xp.log(y)) * shape1
    log_cdf_in_t_y = xp.log_cdf(xp.log(shape1) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    log_cdf_in_t_y_2 = xp.log_cdf(log_cdf_in_t_y + shape1_times_log_y_over_scale1)
    log_exprel_in_t_y = xp.log_exprel(theta * xp.exp(log_cdf_in_t_y_2 - exp_in_t))
    exponent_in_t_y = (
        log_cdf_in_t_y_2 + log_exprel_in_t_2 + log_exprel_in_t_y + log_v + minus_log_exprel_minus_theta - exp_in_t
        - piece_in_t_2 - theta * exp_in_t_2
    )
    ratio_in_t_y = theta * xp.exp(exponent_in_t_y) / piece_in_t
    log_u = -xp.exp(shape1_times_log_y_over_scale1)
    u = xp.exp(log_u)
    product_in_t_y = -(u + v) * theta
    offset_in_t_y = xp.largest(-theta, product_in_t_y, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_abs_theta + minus_log_exprel_minus_theta + offset_in_t_y
    sum_in_t_y_2 = (
        xp.exp(-offset_in_t_y - theta * u) + xp.exp(-offset_in_t_y - theta * v) - xp.exp(-offset_in_t_y - theta)
        - xp.exp(product_in_t_y - offset_in_t_y)
    )
    log_exprel_in_y = xp.log_exprel(-theta * u)
    exponent_in_t_y_2 = log_exprel_in_t_2 + log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta
    product_in_t_y_2 = -theta * xp.exp(exponent_in_t_y_2)
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(1 + product_in_t_y_2, -1, 1))
    piece_in_t_y_2 = (
        xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(xp.abs1p(product_in_t_y_2)))
    )
    sum_in_t_y_3 = piece_in_t_y_2 + xp.log(abs(piece_in_t_y)) - piece_in_t_2 - xp.log(abs(piece_in_t))
    product_in_t_y_3 = -xp.pick(2 * abs(ratio_in_t_y) - 1, xp.log1p(ratio_in_t_y), sum_in_t_y_3)
    exponent_in_t_y_3 = log_cdf_in_t_y_2 + log_exprel_in_t_y - log_exprel_in_t - theta * exp_in_t_2
    product_in_t_y_4 = -xp.exp(exponent_in_t_y_3)
    piece_in_t_y_3 = (
        xp.pick(2 * abs(product_in_t_y_4) - 1, xp.log1p(product_in_t_y_4), exp_in_t + log_exprel_in_y + log_u
        - log_exprel_in_t)
    )
    return piece_in_t_y_3 + product_in_t_y_3


@_formula.value
def second_limit_2(t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = scale1*(-log(-log(A)/theta))^(1/shape1)
        where A = 1 - (1 - exp(theta))*p*(1 - exp(-theta*u(t)))*exp(theta*v(t))
            /(C(t, t)*((1 - exp(theta))*exp(theta*v(t)) + exp(theta)*p*(1 - exp(-theta*u(t)))*(1 - exp(theta*v(t)))
            /C(t, t)))
        where C(t, t) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(t)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    exp_in_t = xp.exp((log_t - xp.log(scale1)) * shape1)
    exp_in_t_2 = xp.exp(-exp_in_t)
    log_exprel_in_t = xp.log_exprel(-theta * exp_in_t_2)
    log_exprel_theta = xp.log_exprel(theta)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    log_v = -xp.exp((log_t - xp.log(scale2)) * shape2)
    v = xp.exp(log_v)
    product_in_t = -(exp_in_t_2 + v) * theta
    offset_in_t = xp.largest(-theta, product_in_t, -theta * exp_in_t_2, -theta * v)
    sum_in_t = 3 + minus_log_exprel_minus_theta + offset_in_t - xp.log(abs(theta))
    sum_in_t_2 = (
        xp.exp(-offset_in_t - theta * exp_in_t_2) + xp.exp(-offset_in_t - theta * v) - xp.exp(-offset_in_t - theta)
        - xp.exp(product_in_t - offset_in_t)
    )
    exponent_in_t = log_exprel_in_t + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v) - exp_in_t
    product_in_t_2 = -theta * xp.exp(exponent_in_t)
    piece_in_t = xp.pick(sum_in_t, sum_in_t_2 / theta, xp.pick(1 + product_in_t_2, -1, 1))
    piece_in_t_2 = xp.pick(sum_in_t, minus_log_exprel_minus_theta + offset_in_t, xp.log1p(xp.abs1p(product_in_t_2)))
    log_exprel_in_t_2 = xp.log_exprel(theta * v)
    sum_in_t_log_p = log_exprel_in_t + log_exprel_in_t_2 + log_p + log_v + theta - exp_in_t - piece_in_t_2
    offset_in_t_log_p = xp.largest(log_exprel_theta + theta * v, sum_in_t_log_p)
    exponent_in_t_log_p = (
        log_exprel_in_t + log_exprel_in_t_2 + log_p + log_v + theta - exp_in_t - offset_in_t_log_p - piece_in_t_2
    )
    sum_in_t_log_p_2 = (
        theta * xp.exp(exponent_in_t_log_p) / piece_in_t + xp.exp(log_exprel_theta + theta * v - offset_in_t_log_p)
    )
    exponent_in_t_log_p_2 = (
        log_exprel_in_t + log_exprel_theta + log_p + theta * v - exp_in_t - offset_in_t_log_p - piece_in_t_2
    )
    log_logrel_in_t_log_p = xp.log_logrel(-theta * xp.exp(exponent_in_t_log_p_2) / sum_in_t_log_p_2 / piece_in_t)
    sum_in_t_log_p_3 = (
        exp_in_t + offset_in_t_log_p + piece_in_t_2 + xp.log(abs(piece_in_t)) + xp.log(abs(sum_in_t_log_p_2))
        - log_exprel_in_t - log_exprel_theta - log_logrel_in_t_log_p - log_p - theta * v
    )
    return scale1 * xp.exp(xp.log(abs(sum_in_t_log_p_3)) / shape1)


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
    exp_in_t = xp.exp(log_t_over_scale1 * shape1)
    log_u = -exp_in_t
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    exp_in_y = xp.exp(log_y_over_scale2 * shape2)
    log_v = -exp_in_y
    log_exprel_minus_theta = xp.log_exprel(-theta)
    u = xp.exp(log_u)
    log_exprel_in_t = xp.log_exprel(-theta * u)
    v = xp.exp(log_v)
    log_exprel_in_y = xp.log_exprel(-theta * v)
    abs_theta = abs(theta)
    minus_log_abs_theta = -xp.log(abs_theta)
    u_plus_v = u + v
    offset_in_t_y = xp.largest(-theta, -u_plus_v * theta, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_abs_theta + offset_in_t_y - log_exprel_minus_theta
    exp_in_t_y = xp.exp(-offset_in_t_y - theta)
    exp_in_t_y_2 = xp.exp(-offset_in_t_y - u_plus_v * theta)
    exp_in_t_y_3 = xp.exp(-offset_in_t_y - theta * u)
    exp_in_t_y_4 = xp.exp(-offset_in_t_y - theta * v)
    sum_in_t_y_2 = exp_in_t_y_3 + exp_in_t_y_4 - exp_in_t_y - exp_in_t_y_2
    exponent_in_t_y = log_exprel_in_t + log_exprel_in_y + log_u + log_v - log_exprel_minus_theta
    exp_in_t_y_5 = xp.exp(exponent_in_t_y)
    product_in_t_y = -theta * exp_in_t_y_5
    sum_in_t_y_3 = 1 + product_in_t_y
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, offset_in_t_y - log_exprel_minus_theta, xp.log1p(abs_in_t_y_2))
    sum_in_t_y_4 = piece_in_t_y_2 + xp.log(abs_in_t_y)
    abs_in_t_y_3 = abs(sum_in_t_y_4)
    sum_in_t_y_5 = (
        exp_in_t + exp_in_y + log_exprel_minus_theta + minus_log_abs_theta + xp.log(abs_in_t_y_3) - log_exprel_in_t
        - log_exprel_in_y
    )
    log_exprel_slope_in_t = xp.log_exprel_slope(-theta * u)
    sum_in_t = theta * u * log_exprel_slope_in_t - 1
    ratio_in_t_y = sum_in_t_y_3 * theta * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_2 = -theta**2 * sum_in_t_y_3 * u * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_6 = ratio_in_t_y + ratio_in_t_y_2
    ratio_in_t_y_3 = sum_in_t_y_4 * xp.pick(sum_in_t_y, 0, -sum_in_t_y_6 * shape1 * exp_in_t / scale1) / abs_in_t_y_3**2
    sum_in_t_2 = 1 - theta * u * log_exprel_slope_in_t
    sum_in_t_y_7 = exp_in_t_y_2 - exp_in_t_y_3
    ratio_in_t_y_4 = (
        sum_in_t_y_4 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_7 * shape1 * u * exp_in_t / scale1, 0)
        / abs_in_t_y_3**2 / abs_in_t_y**2
    )
    sum_in_t_y_8 = ratio_in_t_y_3 + ratio_in_t_y_4 - sum_in_t_2 * shape1 * exp_in_t / scale1
    log_logrel_slope_in_t_y = xp.log_logrel_slope(product_in_t_y)
    product_in_t_y_2 = theta * exp_in_t_y_5 * log_logrel_slope_in_t_y
    product_in_t_y_3 = -theta**2 * u * exp_in_t_y_5 * log_exprel_slope_in_t * log_logrel_slope_in_t_y
    sum_in_t_y_9 = product_in_t_y_2 + product_in_t_y_3
    piece_in_t_y_3 = xp.pick(sum_in_t_y, sum_in_t_y_8, -sum_in_t_y_9 * shape1 * exp_in_t / scale1)
    ratio_in_t_y_5 = (
        sum_in_t_y_4 * xp.pick(sum_in_t_y, 0, log_t_over_scale1 * sum_in_t_y_6 * exp_in_t) / abs_in_t_y_3**2
    )
    ratio_in_t_y_6 = (
        sum_in_t_y_4 * piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_7 * log_t_over_scale1 * u * exp_in_t, 0)
        / abs_in_t_y_3**2 / abs_in_t_y**2
    )
    sum_in_t_y_10 = ratio_in_t_y_5 + ratio_in_t_y_6 + sum_in_t_2 * log_t_over_scale1 * exp_in_t
    piece_in_t_y_4 = xp.pick(sum_in_t_y, sum_in_t_y_10, log_t_over_scale1 * sum_in_t_y_9 * exp_in_t)
    log_exprel_slope_in_y = xp.log_exprel_slope(-theta * v)
    sum_in_y = theta * v * log_exprel_slope_in_y - 1
    ratio_in_t_y_7 = -theta**2 * sum_in_t_y_3 * v * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_11 = ratio_in_t_y + ratio_in_t_y_7
    ratio_in_t_y_8 = (
        sum_in_t_y_4 * xp.pick(sum_in_t_y, 0, -sum_in_t_y_11 * shape2 * exp_in_y / scale2) / abs_in_t_y_3**2
    )
    sum_in_y_2 = 1 - theta * v * log_exprel_slope_in_y
    sum_in_t_y_12 = exp_in_t_y_2 - exp_in_t_y_4
    ratio_in_t_y_9 = (
        sum_in_t_y_4 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_12 * shape2 * v * exp_in_y / scale2, 0)
        / abs_in_t_y_3**2 / abs_in_t_y**2
    )
    sum_in_t_y_13 = ratio_in_t_y_8 + ratio_in_t_y_9 - sum_in_y_2 * shape2 * exp_in_y / scale2
    product_in_t_y_4 = -theta**2 * v * exp_in_t_y_5 * log_exprel_slope_in_y * log_logrel_slope_in_t_y
    sum_in_t_y_14 = product_in_t_y_2 + product_in_t_y_4
    piece_in_t_y_5 = xp.pick(sum_in_t_y, sum_in_t_y_13, -sum_in_t_y_14 * shape2 * exp_in_y / scale2)
    ratio_in_t_y_10 = (
        sum_in_t_y_4 * xp.pick(sum_in_t_y, 0, log_y_over_scale2 * sum_in_t_y_11 * exp_in_y) / abs_in_t_y_3**2
    )
    piece_in_t_y_6 = xp.pick(sum_in_t_y, -sum_in_t_y_12 * log_y_over_scale2 * v * exp_in_y, 0)
    ratio_in_t_y_11 = sum_in_t_y_4 * piece_in_t_y * piece_in_t_y_6 / abs_in_t_y_3**2 / abs_in_t_y**2
    sum_in_t_y_15 = ratio_in_t_y_10 + ratio_in_t_y_11 + sum_in_y_2 * log_y_over_scale2 * exp_in_y
    piece_in_t_y_7 = xp.pick(sum_in_t_y, sum_in_t_y_15, log_y_over_scale2 * sum_in_t_y_14 * exp_in_y)
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    ratio_in_t_y_12 = -sum_in_t_y_3 * theta * exp_in_t_y_5 * log_exprel_slope_minus_theta / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_13 = sum_in_t_y_3 * theta * u * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_14 = sum_in_t_y_3 * theta * v * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_16 = (
        ratio_in_t_y_12 + ratio_in_t_y_13 + ratio_in_t_y_14 - sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    )
    ratio_in_t_y_15 = sum_in_t_y_4 * xp.pick(sum_in_t_y, log_exprel_slope_minus_theta, sum_in_t_y_16) / abs_in_t_y_3**2
    sum_in_t_y_17 = (
        exp_in_t_y / theta + u_plus_v * exp_in_t_y_2 / theta - sum_in_t_y_2 / theta**2 - u * exp_in_t_y_3 / theta
        - v * exp_in_t_y_4 / theta
    )
    ratio_in_t_y_16 = (
        sum_in_t_y_4 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_17, 0) / abs_in_t_y_3**2 / abs_in_t_y**2
    )
    sum_in_t_y_18 = (
        ratio_in_t_y_15 + ratio_in_t_y_16 + u * log_exprel_slope_in_t + v * log_exprel_slope_in_y
        - log_exprel_slope_minus_theta - theta / abs_theta**2
    )
    product_in_t_y_5 = -theta * exp_in_t_y_5 * log_exprel_slope_minus_theta * log_logrel_slope_in_t_y
    product_in_t_y_6 = theta * u * exp_in_t_y_5 * log_exprel_slope_in_t * log_logrel_slope_in_t_y
    product_in_t_y_7 = theta * v * exp_in_t_y_5 * log_exprel_slope_in_y * log_logrel_slope_in_t_y
    sum_in_t_y_19 = product_in_t_y_5 + product_in_t_y_6 + product_in_t_y_7 - exp_in_t_y_5 * log_logrel_slope_in_t_y
    return (
        log_exprel_in_t + log_exprel_in_y + log_u + log_v
        + xp.pick(sum_in_t_y, sum_in_t_y_5, xp.log_logrel(product_in_t_y)) - log_exprel_minus_theta,
        piece_in_t_y_3 - sum_in_t * shape1 * exp_in_t / scale1,
        piece_in_t_y_4 + sum_in_t * log_t_over_scale1 * exp_in_t,
        piece_in_t_y_5 - sum_in_y * shape2 * exp_in_y / scale2,
        piece_in_t_y_7 + sum_in_y * log_y_over_scale2 * exp_in_y,
        log_exprel_slope_minus_theta + xp.pick(sum_in_t_y, sum_in_t_y_18, sum_in_t_y_19) - u * log_exprel_slope_in_t
        - v * log_exprel_slope_in_y,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    exp_in_t = xp.exp(log_t_over_scale1 * shape1)
    log_u = -exp_in_t
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    exp_in_y = xp.exp(log_y_over_scale2 * shape2)
    log_v = -exp_in_y
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    u_plus_v = u + v
    offset_in_t_y = xp.largest(-theta, -u_plus_v * theta, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    exp_in_t_y = xp.exp(-offset_in_t_y - theta)
    exp_in_t_y_2 = xp.exp(-offset_in_t_y - u_plus_v * theta)
    exp_in_t_y_3 = xp.exp(-offset_in_t_y - theta * u)
    exp_in_t_y_4 = xp.exp(-offset_in_t_y - theta * v)
    sum_in_t_y_2 = exp_in_t_y_3 + exp_in_t_y_4 - exp_in_t_y - exp_in_t_y_2
    log_exprel_in_y = xp.log_exprel(-theta * v)
    exponent_in_t_y = log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u)
    exp_in_t_y_5 = xp.exp(exponent_in_t_y)
    product_in_t_y = -theta * exp_in_t_y_5
    sum_in_t_y_3 = 1 + product_in_t_y
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(abs_in_t_y_2))
    ratio_in_t_y = sum_in_t_y_3 * theta * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    log_exprel_slope_in_t = xp.log_exprel_slope(-theta * u)
    ratio_in_t_y_2 = -theta**2 * sum_in_t_y_3 * u * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_4 = ratio_in_t_y + ratio_in_t_y_2
    theta_times_u_minus_one = theta * u - 1
    sum_in_t_y_5 = exp_in_t_y_2 - exp_in_t_y_3
    ratio_in_t_y_3 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_5 * shape1 * u * exp_in_t / scale1, 0) / abs_in_t_y**2
    )
    ratio_in_t_y_4 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_5 * log_t_over_scale1 * u * exp_in_t, 0) / abs_in_t_y**2
    )
    log_exprel_slope_in_y = xp.log_exprel_slope(-theta * v)
    ratio_in_t_y_5 = -theta**2 * sum_in_t_y_3 * v * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_6 = ratio_in_t_y + ratio_in_t_y_5
    sum_in_t_y_7 = exp_in_t_y_2 - exp_in_t_y_4
    ratio_in_t_y_6 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_7 * shape2 * v * exp_in_y / scale2, 0) / abs_in_t_y**2
    )
    sum_in_y = theta * v * log_exprel_slope_in_y - 1
    ratio_in_t_y_7 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_7 * log_y_over_scale2 * v * exp_in_y, 0) / abs_in_t_y**2
    )
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    ratio_in_t_y_8 = -sum_in_t_y_3 * theta * exp_in_t_y_5 * log_exprel_slope_minus_theta / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_9 = sum_in_t_y_3 * theta * u * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_10 = sum_in_t_y_3 * theta * v * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_8 = (
        ratio_in_t_y_8 + ratio_in_t_y_9 + ratio_in_t_y_10 - sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    )
    sum_in_t_y_9 = (
        exp_in_t_y / theta + u_plus_v * exp_in_t_y_2 / theta - sum_in_t_y_2 / theta**2 - u * exp_in_t_y_3 / theta
        - v * exp_in_t_y_4 / theta
    )
    return (
        (shape1 - 1) * log_t + log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape1)
        - piece_in_t_y_2 - shape1 * log_scale1 - theta * u - xp.log(abs_in_t_y),
        ratio_in_t_y_3 - (shape1 + theta_times_u_minus_one * shape1 * exp_in_t) / scale1
        - xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * shape1 * exp_in_t / scale1),
        1 / shape1 + log_t + ratio_in_t_y_4 + theta_times_u_minus_one * log_t_over_scale1 * exp_in_t - log_scale1
        - xp.pick(sum_in_t_y, 0, log_t_over_scale1 * sum_in_t_y_4 * exp_in_t),
        ratio_in_t_y_6 - sum_in_y * shape2 * exp_in_y / scale2
        - xp.pick(sum_in_t_y, 0, -sum_in_t_y_6 * shape2 * exp_in_y / scale2),
        ratio_in_t_y_7 + sum_in_y * log_y_over_scale2 * exp_in_y
        - xp.pick(sum_in_t_y, 0, log_y_over_scale2 * sum_in_t_y_6 * exp_in_y),
        log_exprel_slope_minus_theta - piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_9, 0) / abs_in_t_y**2 - u
        - v * log_exprel_slope_in_y - xp.pick(sum_in_t_y, log_exprel_slope_minus_theta, sum_in_t_y_8),
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    exp_in_t = xp.exp(log_t_over_scale1 * shape1)
    log_u = -exp_in_t
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    exp_in_y = xp.exp(log_y_over_scale2 * shape2)
    log_v = -exp_in_y
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    u_plus_v = u + v
    offset_in_t_y = xp.largest(-theta, -u_plus_v * theta, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    exp_in_t_y = xp.exp(-offset_in_t_y - theta)
    exp_in_t_y_2 = xp.exp(-offset_in_t_y - u_plus_v * theta)
    exp_in_t_y_3 = xp.exp(-offset_in_t_y - theta * u)
    exp_in_t_y_4 = xp.exp(-offset_in_t_y - theta * v)
    sum_in_t_y_2 = exp_in_t_y_3 + exp_in_t_y_4 - exp_in_t_y - exp_in_t_y_2
    log_exprel_in_t = xp.log_exprel(-theta * u)
    exponent_in_t_y = log_exprel_in_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v)
    exp_in_t_y_5 = xp.exp(exponent_in_t_y)
    product_in_t_y = -theta * exp_in_t_y_5
    sum_in_t_y_3 = 1 + product_in_t_y
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(abs_in_t_y_2))
    ratio_in_t_y = sum_in_t_y_3 * theta * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    log_exprel_slope_in_t = xp.log_exprel_slope(-theta * u)
    ratio_in_t_y_2 = -theta**2 * sum_in_t_y_3 * u * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_4 = ratio_in_t_y + ratio_in_t_y_2
    sum_in_t_y_5 = exp_in_t_y_2 - exp_in_t_y_3
    ratio_in_t_y_3 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_5 * shape1 * u * exp_in_t / scale1, 0) / abs_in_t_y**2
    )
    sum_in_t = theta * u * log_exprel_slope_in_t - 1
    ratio_in_t_y_4 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_5 * log_t_over_scale1 * u * exp_in_t, 0) / abs_in_t_y**2
    )
    log_exprel_slope_in_y = xp.log_exprel_slope(-theta * v)
    ratio_in_t_y_5 = -theta**2 * sum_in_t_y_3 * v * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_6 = ratio_in_t_y + ratio_in_t_y_5
    theta_times_v_minus_one = theta * v - 1
    sum_in_t_y_7 = exp_in_t_y_2 - exp_in_t_y_4
    ratio_in_t_y_6 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_7 * shape2 * v * exp_in_y / scale2, 0) / abs_in_t_y**2
    )
    ratio_in_t_y_7 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_7 * log_y_over_scale2 * v * exp_in_y, 0) / abs_in_t_y**2
    )
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    ratio_in_t_y_8 = -sum_in_t_y_3 * theta * exp_in_t_y_5 * log_exprel_slope_minus_theta / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_9 = sum_in_t_y_3 * theta * u * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_10 = sum_in_t_y_3 * theta * v * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_8 = (
        ratio_in_t_y_8 + ratio_in_t_y_9 + ratio_in_t_y_10 - sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    )
    sum_in_t_y_9 = (
        exp_in_t_y / theta + u_plus_v * exp_in_t_y_2 / theta - sum_in_t_y_2 / theta**2 - u * exp_in_t_y_3 / theta
        - v * exp_in_t_y_4 / theta
    )
    return (
        (shape2 - 1) * log_y + log_exprel_in_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape2)
        - piece_in_t_y_2 - shape2 * log_scale2 - theta * v - xp.log(abs_in_t_y),
        ratio_in_t_y_3 - sum_in_t * shape1 * exp_in_t / scale1
        - xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * shape1 * exp_in_t / scale1),
        ratio_in_t_y_4 + sum_in_t * log_t_over_scale1 * exp_in_t
        - xp.pick(sum_in_t_y, 0, log_t_over_scale1 * sum_in_t_y_4 * exp_in_t),
        ratio_in_t_y_6 - (shape2 + theta_times_v_minus_one * shape2 * exp_in_y) / scale2
        - xp.pick(sum_in_t_y, 0, -sum_in_t_y_6 * shape2 * exp_in_y / scale2),
        1 / shape2 + log_y + ratio_in_t_y_7 + theta_times_v_minus_one * log_y_over_scale2 * exp_in_y - log_scale2
        - xp.pick(sum_in_t_y, 0, log_y_over_scale2 * sum_in_t_y_6 * exp_in_y),
        log_exprel_slope_minus_theta - piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_9, 0) / abs_in_t_y**2
        - u * log_exprel_slope_in_t - v - xp.pick(sum_in_t_y, log_exprel_slope_minus_theta, sum_in_t_y_8),
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    exp_in_t = xp.exp(log_t_over_scale1 * shape1)
    log_u = -exp_in_t
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    exp_in_y = xp.exp(log_y_over_scale2 * shape2)
    log_v = -exp_in_y
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    u_plus_v = u + v
    offset_in_t_y = xp.largest(-theta, -u_plus_v * theta, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    exp_in_t_y = xp.exp(-offset_in_t_y - theta)
    exp_in_t_y_2 = xp.exp(-offset_in_t_y - u_plus_v * theta)
    exp_in_t_y_3 = xp.exp(-offset_in_t_y - theta * u)
    exp_in_t_y_4 = xp.exp(-offset_in_t_y - theta * v)
    sum_in_t_y_2 = exp_in_t_y_3 + exp_in_t_y_4 - exp_in_t_y - exp_in_t_y_2
    exponent_in_t_y = (
        log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u) + xp.log_exprel(-theta * v)
    )
    exp_in_t_y_5 = xp.exp(exponent_in_t_y)
    product_in_t_y = -theta * exp_in_t_y_5
    sum_in_t_y_3 = 1 + product_in_t_y
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(abs_in_t_y_2))
    ratio_in_t_y = sum_in_t_y_3 * theta * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    log_exprel_slope_in_t = xp.log_exprel_slope(-theta * u)
    ratio_in_t_y_2 = -theta**2 * sum_in_t_y_3 * u * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_4 = ratio_in_t_y + ratio_in_t_y_2
    theta_times_u_minus_one = theta * u - 1
    sum_in_t_y_5 = exp_in_t_y_2 - exp_in_t_y_3
    ratio_in_t_y_3 = (
        -2 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_5 * shape1 * u * exp_in_t / scale1, 0) / abs_in_t_y**2
    )
    ratio_in_t_y_4 = (
        -2 * piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_5 * log_t_over_scale1 * u * exp_in_t, 0) / abs_in_t_y**2
    )
    log_exprel_slope_in_y = xp.log_exprel_slope(-theta * v)
    ratio_in_t_y_5 = -theta**2 * sum_in_t_y_3 * v * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_6 = ratio_in_t_y + ratio_in_t_y_5
    theta_times_v_minus_one = theta * v - 1
    sum_in_t_y_7 = exp_in_t_y_2 - exp_in_t_y_4
    ratio_in_t_y_6 = (
        -2 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_7 * shape2 * v * exp_in_y / scale2, 0) / abs_in_t_y**2
    )
    ratio_in_t_y_7 = (
        -2 * piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_7 * log_y_over_scale2 * v * exp_in_y, 0) / abs_in_t_y**2
    )
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    ratio_in_t_y_8 = -sum_in_t_y_3 * theta * exp_in_t_y_5 * log_exprel_slope_minus_theta / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_9 = sum_in_t_y_3 * theta * u * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_10 = sum_in_t_y_3 * theta * v * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_8 = (
        ratio_in_t_y_8 + ratio_in_t_y_9 + ratio_in_t_y_10 - sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    )
    sum_in_t_y_9 = (
        exp_in_t_y / theta + u_plus_v * exp_in_t_y_2 / theta - sum_in_t_y_2 / theta**2 - u * exp_in_t_y_3 / theta
        - v * exp_in_t_y_4 / theta
    )
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape1)
        + xp.log(shape2) - 2 * piece_in_t_y_2 - 2 * xp.log(abs_in_t_y) - shape1 * log_scale1 - shape2 * log_scale2
        - theta * u - theta * v,
        ratio_in_t_y_3 - 2 * xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * shape1 * exp_in_t / scale1)
        - (shape1 + theta_times_u_minus_one * shape1 * exp_in_t) / scale1,
        1 / shape1 + log_t + ratio_in_t_y_4 + theta_times_u_minus_one * log_t_over_scale1 * exp_in_t
        - 2 * xp.pick(sum_in_t_y, 0, log_t_over_scale1 * sum_in_t_y_4 * exp_in_t) - log_scale1,
        ratio_in_t_y_6 - 2 * xp.pick(sum_in_t_y, 0, -sum_in_t_y_6 * shape2 * exp_in_y / scale2)
        - (shape2 + theta_times_v_minus_one * shape2 * exp_in_y) / scale2,
        1 / shape2 + log_y + ratio_in_t_y_7 + theta_times_v_minus_one * log_y_over_scale2 * exp_in_y
        - 2 * xp.pick(sum_in_t_y, 0, log_y_over_scale2 * sum_in_t_y_6 * exp_in_y) - log_scale2,
        log_exprel_slope_minus_theta - 2 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_9, 0) / abs_in_t_y**2
        - 2 * xp.pick(sum_in_t_y, log_exprel_slope_minus_theta, sum_in_t_y_8) - u - v,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    exp_in_y = xp.exp(log_y_over_scale1 * shape1)
    log_u = -exp_in_y
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    exp_in_t = xp.exp(log_t_over_scale2 * shape2)
    log_v = -exp_in_t
    log_exprel_minus_theta = xp.log_exprel(-theta)
    u = xp.exp(log_u)
    log_exprel_in_y = xp.log_exprel(-theta * u)
    v = xp.exp(log_v)
    log_exprel_in_t = xp.log_exprel(-theta * v)
    abs_theta = abs(theta)
    minus_log_abs_theta = -xp.log(abs_theta)
    u_plus_v = u + v
    offset_in_t_y = xp.largest(-theta, -u_plus_v * theta, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_abs_theta + offset_in_t_y - log_exprel_minus_theta
    exp_in_t_y = xp.exp(-offset_in_t_y - theta)
    exp_in_t_y_2 = xp.exp(-offset_in_t_y - u_plus_v * theta)
    exp_in_t_y_3 = xp.exp(-offset_in_t_y - theta * u)
    exp_in_t_y_4 = xp.exp(-offset_in_t_y - theta * v)
    sum_in_t_y_2 = exp_in_t_y_3 + exp_in_t_y_4 - exp_in_t_y - exp_in_t_y_2
    exponent_in_t_y = log_exprel_in_t + log_exprel_in_y + log_u + log_v - log_exprel_minus_theta
    exp_in_t_y_5 = xp.exp(exponent_in_t_y)
    product_in_t_y = -theta * exp_in_t_y_5
    sum_in_t_y_3 = 1 + product_in_t_y
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, offset_in_t_y - log_exprel_minus_theta, xp.log1p(abs_in_t_y_2))
    sum_in_t_y_4 = piece_in_t_y_2 + xp.log(abs_in_t_y)
    abs_in_t_y_3 = abs(sum_in_t_y_4)
    sum_in_t_y_5 = (
        exp_in_t + exp_in_y + log_exprel_minus_theta + minus_log_abs_theta + xp.log(abs_in_t_y_3) - log_exprel_in_t
        - log_exprel_in_y
    )
    log_exprel_slope_in_y = xp.log_exprel_slope(-theta * u)
    sum_in_y = theta * u * log_exprel_slope_in_y - 1
    ratio_in_t_y = sum_in_t_y_3 * theta * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_2 = -theta**2 * sum_in_t_y_3 * u * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_6 = ratio_in_t_y + ratio_in_t_y_2
    ratio_in_t_y_3 = sum_in_t_y_4 * xp.pick(sum_in_t_y, 0, -sum_in_t_y_6 * shape1 * exp_in_y / scale1) / abs_in_t_y_3**2
    sum_in_y_2 = 1 - theta * u * log_exprel_slope_in_y
    sum_in_t_y_7 = exp_in_t_y_2 - exp_in_t_y_3
    ratio_in_t_y_4 = (
        sum_in_t_y_4 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_7 * shape1 * u * exp_in_y / scale1, 0)
        / abs_in_t_y_3**2 / abs_in_t_y**2
    )
    sum_in_t_y_8 = ratio_in_t_y_3 + ratio_in_t_y_4 - sum_in_y_2 * shape1 * exp_in_y / scale1
    log_logrel_slope_in_t_y = xp.log_logrel_slope(product_in_t_y)
    product_in_t_y_2 = theta * exp_in_t_y_5 * log_logrel_slope_in_t_y
    product_in_t_y_3 = -theta**2 * u * exp_in_t_y_5 * log_exprel_slope_in_y * log_logrel_slope_in_t_y
    sum_in_t_y_9 = product_in_t_y_2 + product_in_t_y_3
    piece_in_t_y_3 = xp.pick(sum_in_t_y, sum_in_t_y_8, -sum_in_t_y_9 * shape1 * exp_in_y / scale1)
    ratio_in_t_y_5 = (
        sum_in_t_y_4 * xp.pick(sum_in_t_y, 0, log_y_over_scale1 * sum_in_t_y_6 * exp_in_y) / abs_in_t_y_3**2
    )
    ratio_in_t_y_6 = (
        sum_in_t_y_4 * piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_7 * log_y_over_scale1 * u * exp_in_y, 0)
        / abs_in_t_y_3**2 / abs_in_t_y**2
    )
    sum_in_t_y_10 = ratio_in_t_y_5 + ratio_in_t_y_6 + sum_in_y_2 * log_y_over_scale1 * exp_in_y
    piece_in_t_y_4 = xp.pick(sum_in_t_y, sum_in_t_y_10, log_y_over_scale1 * sum_in_t_y_9 * exp_in_y)
    log_exprel_slope_in_t = xp.log_exprel_slope(-theta * v)
    sum_in_t = theta * v * log_exprel_slope_in_t - 1
    ratio_in_t_y_7 = -theta**2 * sum_in_t_y_3 * v * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_11 = ratio_in_t_y + ratio_in_t_y_7
    ratio_in_t_y_8 = (
        sum_in_t_y_4 * xp.pick(sum_in_t_y, 0, -sum_in_t_y_11 * shape2 * exp_in_t / scale2) / abs_in_t_y_3**2
    )
    sum_in_t_2 = 1 - theta * v * log_exprel_slope_in_t
    sum_in_t_y_12 = exp_in_t_y_2 - exp_in_t_y_4
    ratio_in_t_y_9 = (
        sum_in_t_y_4 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_12 * shape2 * v * exp_in_t / scale2, 0)
        / abs_in_t_y_3**2 / abs_in_t_y**2
    )
    sum_in_t_y_13 = ratio_in_t_y_8 + ratio_in_t_y_9 - sum_in_t_2 * shape2 * exp_in_t / scale2
    product_in_t_y_4 = -theta**2 * v * exp_in_t_y_5 * log_exprel_slope_in_t * log_logrel_slope_in_t_y
    sum_in_t_y_14 = product_in_t_y_2 + product_in_t_y_4
    piece_in_t_y_5 = xp.pick(sum_in_t_y, sum_in_t_y_13, -sum_in_t_y_14 * shape2 * exp_in_t / scale2)
    ratio_in_t_y_10 = (
        sum_in_t_y_4 * xp.pick(sum_in_t_y, 0, log_t_over_scale2 * sum_in_t_y_11 * exp_in_t) / abs_in_t_y_3**2
    )
    piece_in_t_y_6 = xp.pick(sum_in_t_y, -sum_in_t_y_12 * log_t_over_scale2 * v * exp_in_t, 0)
    ratio_in_t_y_11 = sum_in_t_y_4 * piece_in_t_y * piece_in_t_y_6 / abs_in_t_y_3**2 / abs_in_t_y**2
    sum_in_t_y_15 = ratio_in_t_y_10 + ratio_in_t_y_11 + sum_in_t_2 * log_t_over_scale2 * exp_in_t
    piece_in_t_y_7 = xp.pick(sum_in_t_y, sum_in_t_y_15, log_t_over_scale2 * sum_in_t_y_14 * exp_in_t)
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    ratio_in_t_y_12 = -sum_in_t_y_3 * theta * exp_in_t_y_5 * log_exprel_slope_minus_theta / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_13 = sum_in_t_y_3 * theta * u * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_14 = sum_in_t_y_3 * theta * v * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_16 = (
        ratio_in_t_y_12 + ratio_in_t_y_13 + ratio_in_t_y_14 - sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    )
    ratio_in_t_y_15 = sum_in_t_y_4 * xp.pick(sum_in_t_y, log_exprel_slope_minus_theta, sum_in_t_y_16) / abs_in_t_y_3**2
    sum_in_t_y_17 = (
        exp_in_t_y / theta + u_plus_v * exp_in_t_y_2 / theta - sum_in_t_y_2 / theta**2 - u * exp_in_t_y_3 / theta
        - v * exp_in_t_y_4 / theta
    )
    ratio_in_t_y_16 = (
        sum_in_t_y_4 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_17, 0) / abs_in_t_y_3**2 / abs_in_t_y**2
    )
    sum_in_t_y_18 = (
        ratio_in_t_y_15 + ratio_in_t_y_16 + u * log_exprel_slope_in_y + v * log_exprel_slope_in_t
        - log_exprel_slope_minus_theta - theta / abs_theta**2
    )
    product_in_t_y_5 = -theta * exp_in_t_y_5 * log_exprel_slope_minus_theta * log_logrel_slope_in_t_y
    product_in_t_y_6 = theta * u * exp_in_t_y_5 * log_exprel_slope_in_y * log_logrel_slope_in_t_y
    product_in_t_y_7 = theta * v * exp_in_t_y_5 * log_exprel_slope_in_t * log_logrel_slope_in_t_y
    sum_in_t_y_19 = product_in_t_y_5 + product_in_t_y_6 + product_in_t_y_7 - exp_in_t_y_5 * log_logrel_slope_in_t_y
    return (
        log_exprel_in_t + log_exprel_in_y + log_u + log_v
        + xp.pick(sum_in_t_y, sum_in_t_y_5, xp.log_logrel(product_in_t_y)) - log_exprel_minus_theta,
        piece_in_t_y_3 - sum_in_y * shape1 * exp_in_y / scale1,
        piece_in_t_y_4 + sum_in_y * log_y_over_scale1 * exp_in_y,
        piece_in_t_y_5 - sum_in_t * shape2 * exp_in_t / scale2,
        piece_in_t_y_7 + sum_in_t * log_t_over_scale2 * exp_in_t,
        log_exprel_slope_minus_theta + xp.pick(sum_in_t_y, sum_in_t_y_18, sum_in_t_y_19) - u * log_exprel_slope_in_y
        - v * log_exprel_slope_in_t,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    exp_in_y = xp.exp(log_y_over_scale1 * shape1)
    log_u = -exp_in_y
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    exp_in_t = xp.exp(log_t_over_scale2 * shape2)
    log_v = -exp_in_t
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    u_plus_v = u + v
    offset_in_t_y = xp.largest(-theta, -u_plus_v * theta, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    exp_in_t_y = xp.exp(-offset_in_t_y - theta)
    exp_in_t_y_2 = xp.exp(-offset_in_t_y - u_plus_v * theta)
    exp_in_t_y_3 = xp.exp(-offset_in_t_y - theta * u)
    exp_in_t_y_4 = xp.exp(-offset_in_t_y - theta * v)
    sum_in_t_y_2 = exp_in_t_y_3 + exp_in_t_y_4 - exp_in_t_y - exp_in_t_y_2
    log_exprel_in_y = xp.log_exprel(-theta * u)
    exponent_in_t_y = log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v)
    exp_in_t_y_5 = xp.exp(exponent_in_t_y)
    product_in_t_y = -theta * exp_in_t_y_5
    sum_in_t_y_3 = 1 + product_in_t_y
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(abs_in_t_y_2))
    ratio_in_t_y = sum_in_t_y_3 * theta * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    log_exprel_slope_in_y = xp.log_exprel_slope(-theta * u)
    ratio_in_t_y_2 = -theta**2 * sum_in_t_y_3 * u * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_4 = ratio_in_t_y + ratio_in_t_y_2
    sum_in_t_y_5 = exp_in_t_y_2 - exp_in_t_y_3
    ratio_in_t_y_3 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_5 * shape1 * u * exp_in_y / scale1, 0) / abs_in_t_y**2
    )
    sum_in_y = theta * u * log_exprel_slope_in_y - 1
    ratio_in_t_y_4 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_5 * log_y_over_scale1 * u * exp_in_y, 0) / abs_in_t_y**2
    )
    log_exprel_slope_in_t = xp.log_exprel_slope(-theta * v)
    ratio_in_t_y_5 = -theta**2 * sum_in_t_y_3 * v * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_6 = ratio_in_t_y + ratio_in_t_y_5
    theta_times_v_minus_one = theta * v - 1
    sum_in_t_y_7 = exp_in_t_y_2 - exp_in_t_y_4
    ratio_in_t_y_6 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_7 * shape2 * v * exp_in_t / scale2, 0) / abs_in_t_y**2
    )
    ratio_in_t_y_7 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_7 * log_t_over_scale2 * v * exp_in_t, 0) / abs_in_t_y**2
    )
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    ratio_in_t_y_8 = -sum_in_t_y_3 * theta * exp_in_t_y_5 * log_exprel_slope_minus_theta / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_9 = sum_in_t_y_3 * theta * u * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_10 = sum_in_t_y_3 * theta * v * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_8 = (
        ratio_in_t_y_8 + ratio_in_t_y_9 + ratio_in_t_y_10 - sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    )
    sum_in_t_y_9 = (
        exp_in_t_y / theta + u_plus_v * exp_in_t_y_2 / theta - sum_in_t_y_2 / theta**2 - u * exp_in_t_y_3 / theta
        - v * exp_in_t_y_4 / theta
    )
    return (
        (shape2 - 1) * log_t + log_exprel_in_y + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape2)
        - piece_in_t_y_2 - shape2 * log_scale2 - theta * v - xp.log(abs_in_t_y),
        ratio_in_t_y_3 - sum_in_y * shape1 * exp_in_y / scale1
        - xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * shape1 * exp_in_y / scale1),
        ratio_in_t_y_4 + sum_in_y * log_y_over_scale1 * exp_in_y
        - xp.pick(sum_in_t_y, 0, log_y_over_scale1 * sum_in_t_y_4 * exp_in_y),
        ratio_in_t_y_6 - (shape2 + theta_times_v_minus_one * shape2 * exp_in_t) / scale2
        - xp.pick(sum_in_t_y, 0, -sum_in_t_y_6 * shape2 * exp_in_t / scale2),
        1 / shape2 + log_t + ratio_in_t_y_7 + theta_times_v_minus_one * log_t_over_scale2 * exp_in_t - log_scale2
        - xp.pick(sum_in_t_y, 0, log_t_over_scale2 * sum_in_t_y_6 * exp_in_t),
        log_exprel_slope_minus_theta - piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_9, 0) / abs_in_t_y**2
        - u * log_exprel_slope_in_y - v - xp.pick(sum_in_t_y, log_exprel_slope_minus_theta, sum_in_t_y_8),
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    exp_in_y = xp.exp(log_y_over_scale1 * shape1)
    log_u = -exp_in_y
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    exp_in_t = xp.exp(log_t_over_scale2 * shape2)
    log_v = -exp_in_t
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    u_plus_v = u + v
    offset_in_t_y = xp.largest(-theta, -u_plus_v * theta, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    exp_in_t_y = xp.exp(-offset_in_t_y - theta)
    exp_in_t_y_2 = xp.exp(-offset_in_t_y - u_plus_v * theta)
    exp_in_t_y_3 = xp.exp(-offset_in_t_y - theta * u)
    exp_in_t_y_4 = xp.exp(-offset_in_t_y - theta * v)
    sum_in_t_y_2 = exp_in_t_y_3 + exp_in_t_y_4 - exp_in_t_y - exp_in_t_y_2
    log_exprel_in_t = xp.log_exprel(-theta * v)
    exponent_in_t_y = log_exprel_in_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u)
    exp_in_t_y_5 = xp.exp(exponent_in_t_y)
    product_in_t_y = -theta * exp_in_t_y_5
    sum_in_t_y_3 = 1 + product_in_t_y
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(abs_in_t_y_2))
    ratio_in_t_y = sum_in_t_y_3 * theta * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    log_exprel_slope_in_y = xp.log_exprel_slope(-theta * u)
    ratio_in_t_y_2 = -theta**2 * sum_in_t_y_3 * u * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_4 = ratio_in_t_y + ratio_in_t_y_2
    theta_times_u_minus_one = theta * u - 1
    sum_in_t_y_5 = exp_in_t_y_2 - exp_in_t_y_3
    ratio_in_t_y_3 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_5 * shape1 * u * exp_in_y / scale1, 0) / abs_in_t_y**2
    )
    ratio_in_t_y_4 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_5 * log_y_over_scale1 * u * exp_in_y, 0) / abs_in_t_y**2
    )
    log_exprel_slope_in_t = xp.log_exprel_slope(-theta * v)
    ratio_in_t_y_5 = -theta**2 * sum_in_t_y_3 * v * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_6 = ratio_in_t_y + ratio_in_t_y_5
    sum_in_t_y_7 = exp_in_t_y_2 - exp_in_t_y_4
    ratio_in_t_y_6 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_7 * shape2 * v * exp_in_t / scale2, 0) / abs_in_t_y**2
    )
    sum_in_t = theta * v * log_exprel_slope_in_t - 1
    ratio_in_t_y_7 = (
        -piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_7 * log_t_over_scale2 * v * exp_in_t, 0) / abs_in_t_y**2
    )
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    ratio_in_t_y_8 = -sum_in_t_y_3 * theta * exp_in_t_y_5 * log_exprel_slope_minus_theta / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_9 = sum_in_t_y_3 * theta * u * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_10 = sum_in_t_y_3 * theta * v * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_8 = (
        ratio_in_t_y_8 + ratio_in_t_y_9 + ratio_in_t_y_10 - sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    )
    sum_in_t_y_9 = (
        exp_in_t_y / theta + u_plus_v * exp_in_t_y_2 / theta - sum_in_t_y_2 / theta**2 - u * exp_in_t_y_3 / theta
        - v * exp_in_t_y_4 / theta
    )
    return (
        (shape1 - 1) * log_y + log_exprel_in_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape1)
        - piece_in_t_y_2 - shape1 * log_scale1 - theta * u - xp.log(abs_in_t_y),
        ratio_in_t_y_3 - (shape1 + theta_times_u_minus_one * shape1 * exp_in_y) / scale1
        - xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * shape1 * exp_in_y / scale1),
        1 / shape1 + log_y + ratio_in_t_y_4 + theta_times_u_minus_one * log_y_over_scale1 * exp_in_y - log_scale1
        - xp.pick(sum_in_t_y, 0, log_y_over_scale1 * sum_in_t_y_4 * exp_in_y),
        ratio_in_t_y_6 - sum_in_t * shape2 * exp_in_t / scale2
        - xp.pick(sum_in_t_y, 0, -sum_in_t_y_6 * shape2 * exp_in_t / scale2),
        ratio_in_t_y_7 + sum_in_t * log_t_over_scale2 * exp_in_t
        - xp.pick(sum_in_t_y, 0, log_t_over_scale2 * sum_in_t_y_6 * exp_in_t),
        log_exprel_slope_minus_theta - piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_9, 0) / abs_in_t_y**2 - u
        - v * log_exprel_slope_in_t - xp.pick(sum_in_t_y, log_exprel_slope_minus_theta, sum_in_t_y_8),
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    exp_in_y = xp.exp(log_y_over_scale1 * shape1)
    log_u = -exp_in_y
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    exp_in_t = xp.exp(log_t_over_scale2 * shape2)
    log_v = -exp_in_t
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u = xp.exp(log_u)
    v = xp.exp(log_v)
    u_plus_v = u + v
    offset_in_t_y = xp.largest(-theta, -u_plus_v * theta, -theta * u, -theta * v)
    sum_in_t_y = 3 + minus_log_exprel_minus_theta + offset_in_t_y - xp.log(abs(theta))
    exp_in_t_y = xp.exp(-offset_in_t_y - theta)
    exp_in_t_y_2 = xp.exp(-offset_in_t_y - u_plus_v * theta)
    exp_in_t_y_3 = xp.exp(-offset_in_t_y - theta * u)
    exp_in_t_y_4 = xp.exp(-offset_in_t_y - theta * v)
    sum_in_t_y_2 = exp_in_t_y_3 + exp_in_t_y_4 - exp_in_t_y - exp_in_t_y_2
    exponent_in_t_y = (
        log_u + log_v + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u) + xp.log_exprel(-theta * v)
    )
    exp_in_t_y_5 = xp.exp(exponent_in_t_y)
    product_in_t_y = -theta * exp_in_t_y_5
    sum_in_t_y_3 = 1 + product_in_t_y
    piece_in_t_y = xp.pick(sum_in_t_y, sum_in_t_y_2 / theta, xp.pick(sum_in_t_y_3, -1, 1))
    abs_in_t_y = abs(piece_in_t_y)
    abs_in_t_y_2 = xp.abs1p(product_in_t_y)
    piece_in_t_y_2 = xp.pick(sum_in_t_y, minus_log_exprel_minus_theta + offset_in_t_y, xp.log1p(abs_in_t_y_2))
    ratio_in_t_y = sum_in_t_y_3 * theta * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    log_exprel_slope_in_y = xp.log_exprel_slope(-theta * u)
    ratio_in_t_y_2 = -theta**2 * sum_in_t_y_3 * u * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    sum_in_t_y_4 = ratio_in_t_y + ratio_in_t_y_2
    theta_times_u_minus_one = theta * u - 1
    sum_in_t_y_5 = exp_in_t_y_2 - exp_in_t_y_3
    ratio_in_t_y_3 = (
        -2 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_5 * shape1 * u * exp_in_y / scale1, 0) / abs_in_t_y**2
    )
    ratio_in_t_y_4 = (
        -2 * piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_5 * log_y_over_scale1 * u * exp_in_y, 0) / abs_in_t_y**2
    )
    log_exprel_slope_in_t = xp.log_exprel_slope(-theta * v)
    ratio_in_t_y_5 = -theta**2 * sum_in_t_y_3 * v * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_6 = ratio_in_t_y + ratio_in_t_y_5
    theta_times_v_minus_one = theta * v - 1
    sum_in_t_y_7 = exp_in_t_y_2 - exp_in_t_y_4
    ratio_in_t_y_6 = (
        -2 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_7 * shape2 * v * exp_in_t / scale2, 0) / abs_in_t_y**2
    )
    ratio_in_t_y_7 = (
        -2 * piece_in_t_y * xp.pick(sum_in_t_y, -sum_in_t_y_7 * log_t_over_scale2 * v * exp_in_t, 0) / abs_in_t_y**2
    )
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    ratio_in_t_y_8 = -sum_in_t_y_3 * theta * exp_in_t_y_5 * log_exprel_slope_minus_theta / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_9 = sum_in_t_y_3 * theta * u * exp_in_t_y_5 * log_exprel_slope_in_y / (1 + abs_in_t_y_2)**2
    ratio_in_t_y_10 = sum_in_t_y_3 * theta * v * exp_in_t_y_5 * log_exprel_slope_in_t / (1 + abs_in_t_y_2)**2
    sum_in_t_y_8 = (
        ratio_in_t_y_8 + ratio_in_t_y_9 + ratio_in_t_y_10 - sum_in_t_y_3 * exp_in_t_y_5 / (1 + abs_in_t_y_2)**2
    )
    sum_in_t_y_9 = (
        exp_in_t_y / theta + u_plus_v * exp_in_t_y_2 / theta - sum_in_t_y_2 / theta**2 - u * exp_in_t_y_3 / theta
        - v * exp_in_t_y_4 / theta
    )
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_u + log_v + minus_log_exprel_minus_theta + xp.log(shape1)
        + xp.log(shape2) - 2 * piece_in_t_y_2 - 2 * xp.log(abs_in_t_y) - shape1 * log_scale1 - shape2 * log_scale2
        - theta * u - theta * v,
        ratio_in_t_y_3 - 2 * xp.pick(sum_in_t_y, 0, -sum_in_t_y_4 * shape1 * exp_in_y / scale1)
        - (shape1 + theta_times_u_minus_one * shape1 * exp_in_y) / scale1,
        1 / shape1 + log_y + ratio_in_t_y_4 + theta_times_u_minus_one * log_y_over_scale1 * exp_in_y
        - 2 * xp.pick(sum_in_t_y, 0, log_y_over_scale1 * sum_in_t_y_4 * exp_in_y) - log_scale1,
        ratio_in_t_y_6 - 2 * xp.pick(sum_in_t_y, 0, -sum_in_t_y_6 * shape2 * exp_in_t / scale2)
        - (shape2 + theta_times_v_minus_one * shape2 * exp_in_t) / scale2,
        1 / shape2 + log_t + ratio_in_t_y_7 + theta_times_v_minus_one * log_t_over_scale2 * exp_in_t
        - 2 * xp.pick(sum_in_t_y, 0, log_t_over_scale2 * sum_in_t_y_6 * exp_in_t) - log_scale2,
        log_exprel_slope_minus_theta - 2 * piece_in_t_y * xp.pick(sum_in_t_y, sum_in_t_y_9, 0) / abs_in_t_y**2
        - 2 * xp.pick(sum_in_t_y, log_exprel_slope_minus_theta, sum_in_t_y_8) - u - v,
    )
