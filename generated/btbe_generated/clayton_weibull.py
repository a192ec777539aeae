# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family clayton_weibull.

    import numpy as np, btbe_generated.clayton_weibull as family
    lcl, ucl = family.first_limit_1(np.log([0.99, 0.01]), **family.EXAMPLE)  # 1% of first events lie beyond each
    print(lcl, ucl, family.second_limit_1(lcl, np.log([0.99, 0.01]), **family.EXAMPLE))  # the second's, after lcl

They are derived from its survival function, which is in SPEC. The theorems are those of Zwetsloot, Mahmood, Taiwo
and Wang (arXiv:2107.11971). The first event is at t and the second at y >= t, and the gap is y - t. A name ends in
its case: 1 if x1 is first, 2 if x2 is, or tie. In the formulas, X(1) and X(2) are the two events, S_1 and S_2 are the
partial derivatives of S, and UCL1 and UCL2 are the limits that the events pass with probability p. A last subscript
is a case, with 12 for a tie, and a star marks the shifted model.

Times and parameters may be arrays, which are broadcast together. For a limit, pass log_p = log(a) to leave the
probability a above it, or log_p = log1p(-a) to leave a below it. A result is checked against a running error bound,
and redone in wider arithmetic if it needs it; where that takes mpmath and there is none, a ValueError is raised.
`xp` stands for whichever arithmetic is in use. The log of 0 is -1e250 there, so that a formula gives its limit at 0.
A step is named after the abbreviations in the docstrings, so that C_ty is C(t, y). The others are Z1, Z2 and so on.

The functions in NUMERIC have no closed form here. They search and integrate as btbe does, to nine digits.
"""

import functools
from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

__all__ = [
    "CASES", "DESCRIPTION", "EXAMPLE", "NAME", "NUMERIC", "PARAMETERS", "REFERENCE", "SPEC", "PrecisionError",
    "first_limit_1", "first_limit_2", "first_limit_pooled", "first_log_sf_pooled", "log_density_1",
    "log_density_1_gradient", "log_density_2", "log_density_2_gradient", "log_first_density_1", "log_first_density_2",
    "log_late_partial_1", "log_late_partial_1_gradient", "log_late_partial_2", "log_late_partial_2_gradient",
    "log_margin_1", "log_margin_2", "log_order_probability_1", "log_order_probability_2", "log_partial_1",
    "log_partial_1_gradient", "log_partial_2", "log_partial_2_gradient", "log_sf_1", "log_sf_1_gradient", "log_sf_2",
    "log_sf_2_gradient", "mean_tbe", "mean_x1", "mean_x2", "second_limit_1", "second_limit_2", "second_log_sf_1",
    "second_log_sf_2",
]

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
EXAMPLE = {"scale1": 5.0, "shape1": 1.5, "scale2": 8.0, "shape2": 2.5, "theta": 2.0}
NUMERIC: list[str] = [
    "first_limit_pooled", "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2",
    "mean_tbe",
]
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


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


@_formula.logarithm
def log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = (u(t)^(-theta) + v(y)^(-theta) - 1)^(-1/theta)
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    log_minus_log_u_t = (xp.log(t) - xp.log(scale1)) * shape1
    log_of_u_t_to_minus_theta_minus_one = (
        log_minus_log_u_t + xp.log(theta) + xp.log_exprel(theta * xp.exp(log_minus_log_u_t))
    )
    Z1 = xp.logaddexp(log_of_u_t_to_minus_theta_minus_one, theta * xp.exp((xp.log(y) - xp.log(scale2)) * shape2))
    return -Z1 / theta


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
    log_minus_log_u_t = (log_t - log_scale1) * shape1
    minus_log_u_t_to_theta = theta * xp.exp(log_minus_log_u_t)
    log_of_u_t_to_minus_theta_minus_one = log_minus_log_u_t + xp.log(theta) + xp.log_exprel(minus_log_u_t_to_theta)
    Z1 = xp.logaddexp(log_of_u_t_to_minus_theta_minus_one, theta * xp.exp((xp.log(y) - xp.log(scale2)) * shape2))
    return (shape1 - 1) * log_t + minus_log_u_t_to_theta + xp.log(shape1) - (1 + 1 / theta) * Z1 - shape1 * log_scale1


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
    minus_log_v_y_to_theta = theta * xp.exp((log_y - log_scale2) * shape2)
    log_minus_log_u_t = (xp.log(t) - xp.log(scale1)) * shape1
    log_of_u_t_to_minus_theta_minus_one = (
        log_minus_log_u_t + xp.log(theta) + xp.log_exprel(theta * xp.exp(log_minus_log_u_t))
    )
    Z1 = xp.logaddexp(log_of_u_t_to_minus_theta_minus_one, minus_log_v_y_to_theta)
    return (shape2 - 1) * log_y + minus_log_v_y_to_theta + xp.log(shape2) - (1 + 1 / theta) * Z1 - shape2 * log_scale2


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
    log_minus_log_u_t = (log_t - log_scale1) * shape1
    minus_log_u_t = xp.exp(log_minus_log_u_t)
    log_scale2 = xp.log(scale2)
    minus_log_v_y = xp.exp((log_y - log_scale2) * shape2)
    log_theta = xp.log(theta)
    Z1 = xp.logaddexp(log_minus_log_u_t + log_theta + xp.log_exprel(theta * minus_log_u_t), theta * minus_log_v_y)
    return (
        (minus_log_u_t + minus_log_v_y) * theta + (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_theta
        + xp.log1p(1 / theta) + xp.log(shape1) + xp.log(shape2) - (1 / theta + 2) * Z1 - shape1 * log_scale1
        - shape2 * log_scale2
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
    log_minus_log_u_y = (xp.log(y) - xp.log(scale1)) * shape1
    log_of_u_y_to_minus_theta_minus_one = (
        log_minus_log_u_y + xp.log(theta) + xp.log_exprel(theta * xp.exp(log_minus_log_u_y))
    )
    Z1 = xp.logaddexp(log_of_u_y_to_minus_theta_minus_one, theta * xp.exp((xp.log(t) - xp.log(scale2)) * shape2))
    return -Z1 / theta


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
    minus_log_v_t_to_theta = theta * xp.exp((log_t - log_scale2) * shape2)
    log_minus_log_u_y = (xp.log(y) - xp.log(scale1)) * shape1
    log_of_u_y_to_minus_theta_minus_one = (
        log_minus_log_u_y + xp.log(theta) + xp.log_exprel(theta * xp.exp(log_minus_log_u_y))
    )
    Z1 = xp.logaddexp(log_of_u_y_to_minus_theta_minus_one, minus_log_v_t_to_theta)
    return (shape2 - 1) * log_t + minus_log_v_t_to_theta + xp.log(shape2) - (1 + 1 / theta) * Z1 - shape2 * log_scale2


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
    log_minus_log_u_y = (log_y - log_scale1) * shape1
    minus_log_u_y_to_theta = theta * xp.exp(log_minus_log_u_y)
    log_of_u_y_to_minus_theta_minus_one = log_minus_log_u_y + xp.log(theta) + xp.log_exprel(minus_log_u_y_to_theta)
    Z1 = xp.logaddexp(log_of_u_y_to_minus_theta_minus_one, theta * xp.exp((xp.log(t) - xp.log(scale2)) * shape2))
    return (shape1 - 1) * log_y + minus_log_u_y_to_theta + xp.log(shape1) - (1 + 1 / theta) * Z1 - shape1 * log_scale1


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
    log_minus_log_u_y = (log_y - log_scale1) * shape1
    minus_log_u_y = xp.exp(log_minus_log_u_y)
    log_scale2 = xp.log(scale2)
    minus_log_v_t = xp.exp((log_t - log_scale2) * shape2)
    log_theta = xp.log(theta)
    Z1 = xp.logaddexp(log_minus_log_u_y + log_theta + xp.log_exprel(theta * minus_log_u_y), theta * minus_log_v_t)
    return (
        (minus_log_u_y + minus_log_v_t) * theta + (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_theta
        + xp.log1p(1 / theta) + xp.log(shape1) + xp.log(shape2) - (1 / theta + 2) * Z1 - shape1 * log_scale1
        - shape2 * log_scale2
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
    log_minus_log_u_t = (log_t - xp.log(scale1)) * shape1
    log_of_u_t_to_minus_theta_minus_one = (
        log_minus_log_u_t + xp.log(theta) + xp.log_exprel(theta * xp.exp(log_minus_log_u_t))
    )
    Z1 = xp.logaddexp(log_of_u_t_to_minus_theta_minus_one, theta * xp.exp((log_t - xp.log(scale2)) * shape2))
    return -Z1 / theta


@_formula.numeric
def first_limit_pooled(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Found numerically, from:
        P[X(1) > UCL1] = p
    """
    return _numerics().first_limit(None, log_p, scale1, shape1, scale2, shape2, theta)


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
    log_minus_log_u_t = (log_t - log_scale1) * shape1
    minus_log_u_t_to_theta = theta * xp.exp(log_minus_log_u_t)
    log_of_u_t_to_minus_theta_minus_one = log_minus_log_u_t + xp.log(theta) + xp.log_exprel(minus_log_u_t_to_theta)
    Z1 = xp.logaddexp(log_of_u_t_to_minus_theta_minus_one, theta * xp.exp((log_t - xp.log(scale2)) * shape2))
    return (shape1 - 1) * log_t + minus_log_u_t_to_theta + xp.log(shape1) - (1 + 1 / theta) * Z1 - shape1 * log_scale1


@_formula.numeric
def log_order_probability_1(scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Found numerically, as the log of:
        P[X1 < X2] = integral(g_1(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(1, scale1, shape1, scale2, shape2, theta)


@_formula.numeric
def first_limit_1(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, scale1, shape1, scale2, shape2, theta)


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
    minus_log_v_t_to_theta = theta * xp.exp((log_t - log_scale2) * shape2)
    log_minus_log_u_t = (log_t - xp.log(scale1)) * shape1
    log_of_u_t_to_minus_theta_minus_one = (
        log_minus_log_u_t + xp.log(theta) + xp.log_exprel(theta * xp.exp(log_minus_log_u_t))
    )
    Z1 = xp.logaddexp(log_of_u_t_to_minus_theta_minus_one, minus_log_v_t_to_theta)
    return (shape2 - 1) * log_t + minus_log_v_t_to_theta + xp.log(shape2) - (1 + 1 / theta) * Z1 - shape2 * log_scale2


@_formula.numeric
def log_order_probability_2(scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Found numerically, as the log of:
        P[X2 < X1] = integral(g_2(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(2, scale1, shape1, scale2, shape2, theta)


@_formula.numeric
def first_limit_2(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x2 is first.

    Found numerically, from:
        P[X(1) > UCL1_2 | X2 < X1] = p
    """
    return _numerics().first_limit(2, log_p, scale1, shape1, scale2, shape2, theta)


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
    log_minus_log_u_t = (log_t - xp.log(scale1)) * shape1
    log_theta = xp.log(theta)
    log_of_u_t_to_minus_theta_minus_one = (
        log_minus_log_u_t + log_theta + xp.log_exprel(theta * xp.exp(log_minus_log_u_t))
    )
    minus_log_scale2 = -xp.log(scale2)
    Z1 = xp.logaddexp(log_of_u_t_to_minus_theta_minus_one, theta * xp.exp((log_t + minus_log_scale2) * shape2))
    log_minus_log_v_y = (minus_log_scale2 + xp.log(y)) * shape2
    Z2 = xp.log_cdf(xp.log(shape2) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    log_Z3 = theta * xp.exp(log_minus_log_v_y) + xp.log_cdf(Z2 + log_minus_log_v_y + log_theta) - Z1
    return -(1 + 1 / theta) * xp.logaddexp(0, log_Z3)


@_formula.or_else(lambda *inputs: _numerics().second_limit(1, *inputs))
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
    minus_log_v_t = xp.exp((log_t - log_scale2) * shape2)
    log_minus_log_u_t = (log_t - xp.log(scale1)) * shape1
    log_of_u_t_to_minus_theta_minus_one = (
        log_minus_log_u_t + log_theta + xp.log_exprel(theta * xp.exp(log_minus_log_u_t))
    )
    log_Z1 = (
        xp.log(-log_p) + xp.log_exprel(-log_p / (1 + 1 / theta))
        + xp.logaddexp(log_of_u_t_to_minus_theta_minus_one, theta * minus_log_v_t) - theta * minus_log_v_t
        - xp.log1p(1 / theta)
    )
    log_A = xp.logaddexp(shape2 * log_t, shape2 * log_scale2 + xp.log_softplus(log_Z1) - log_theta)
    return xp.exp(log_A / shape2)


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
    log_minus_log_u_t = (log_t + minus_log_scale1) * shape1
    log_theta = xp.log(theta)
    log_of_u_t_to_minus_theta_minus_one = (
        log_minus_log_u_t + log_theta + xp.log_exprel(theta * xp.exp(log_minus_log_u_t))
    )
    Z1 = xp.logaddexp(log_of_u_t_to_minus_theta_minus_one, theta * xp.exp((log_t - xp.log(scale2)) * shape2))
    log_minus_log_u_y = (minus_log_scale1 + xp.log(y)) * shape1
    Z2 = xp.log_cdf(xp.log(shape1) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    log_Z3 = theta * xp.exp(log_minus_log_u_y) + xp.log_cdf(Z2 + log_minus_log_u_y + log_theta) - Z1
    return -(1 + 1 / theta) * xp.logaddexp(0, log_Z3)


@_formula.or_else(lambda *inputs: _numerics().second_limit(2, *inputs))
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
    log_minus_log_u_t = (log_t - log_scale1) * shape1
    minus_log_u_t = xp.exp(log_minus_log_u_t)
    Z1 = (
        xp.logaddexp(log_minus_log_u_t + log_theta
        + xp.log_exprel(theta * minus_log_u_t), theta * xp.exp((log_t - xp.log(scale2)) * shape2))
    )
    log_Z2 = Z1 + xp.log(-log_p) + xp.log_exprel(-log_p / (1 + 1 / theta)) - theta * minus_log_u_t - xp.log1p(1 / theta)
    log_A = xp.logaddexp(shape1 * log_t, shape1 * log_scale1 + xp.log_softplus(log_Z2) - log_theta)
    return xp.exp(log_A / shape1)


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


@_formula.numeric
def mean_tbe(scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = E[X(2)]/2
    """
    return _numerics().mean_tbe(scale1, shape1, scale2, shape2, theta)


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    log_minus_log_u_t = log_t_over_scale1 * shape1
    log_theta = xp.log(theta)
    minus_log_u_t = xp.exp(log_minus_log_u_t)
    minus_log_u_t_to_theta = theta * minus_log_u_t
    log_exprel_minus_log_u_t_to_theta = xp.log_exprel(minus_log_u_t_to_theta)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    minus_log_v_y = xp.exp(log_y_over_scale2 * shape2)
    minus_log_v_y_to_theta = theta * minus_log_v_y
    Z1 = xp.logaddexp(log_exprel_minus_log_u_t_to_theta + log_minus_log_u_t + log_theta, minus_log_v_y_to_theta)
    Z2 = xp.exp(log_exprel_minus_log_u_t_to_theta + log_minus_log_u_t + log_theta - Z1)
    Z3 = xp.log_exprel_slope(minus_log_u_t_to_theta)
    Z4 = Z2 / theta + minus_log_u_t * Z2 * Z3
    Z5 = xp.exp(minus_log_v_y_to_theta - Z1)
    return (
        -Z1 / theta,
        Z4 * shape1 / scale1,
        -log_t_over_scale1 * Z4,
        shape2 * minus_log_v_y * Z5 / scale2,
        -log_y_over_scale2 * minus_log_v_y * Z5,
        Z1 / theta**2 - Z2 / theta**2 - minus_log_u_t * Z2 * Z3 / theta - minus_log_v_y * Z5 / theta,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_scale1 = xp.log(scale1)
    log_t_over_scale1 = log_t - log_scale1
    log_minus_log_u_t = log_t_over_scale1 * shape1
    minus_log_u_t = xp.exp(log_minus_log_u_t)
    minus_log_u_t_to_theta = theta * minus_log_u_t
    one_plus_one_over_theta = 1 + 1 / theta
    log_theta = xp.log(theta)
    log_exprel_minus_log_u_t_to_theta = xp.log_exprel(minus_log_u_t_to_theta)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    minus_log_v_y = xp.exp(log_y_over_scale2 * shape2)
    minus_log_v_y_to_theta = theta * minus_log_v_y
    Z1 = xp.logaddexp(log_exprel_minus_log_u_t_to_theta + log_minus_log_u_t + log_theta, minus_log_v_y_to_theta)
    Z2 = xp.exp(log_exprel_minus_log_u_t_to_theta + log_minus_log_u_t + log_theta - Z1)
    Z3 = -one_plus_one_over_theta * Z2 * xp.log_exprel_slope(minus_log_u_t_to_theta)
    Z4 = 1 + Z3
    Z5 = Z4 * theta * minus_log_u_t - one_plus_one_over_theta * Z2
    Z6 = xp.exp(minus_log_v_y_to_theta - Z1)
    return (
        (shape1 - 1) * log_t + minus_log_u_t_to_theta + xp.log(shape1) - one_plus_one_over_theta * Z1
        - shape1 * log_scale1,
        -(Z5 * shape1 + shape1) / scale1,
        1 / shape1 + log_t + log_t_over_scale1 * Z5 - log_scale1,
        one_plus_one_over_theta * shape2 * theta * minus_log_v_y * Z6 / scale2,
        -one_plus_one_over_theta * log_y_over_scale2 * theta * minus_log_v_y * Z6,
        Z1 / theta**2 + Z4 * minus_log_u_t - one_plus_one_over_theta * Z2 / theta
        - one_plus_one_over_theta * minus_log_v_y * Z6,
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    log_scale2 = xp.log(scale2)
    log_y_over_scale2 = log_y - log_scale2
    minus_log_v_y = xp.exp(log_y_over_scale2 * shape2)
    minus_log_v_y_to_theta = theta * minus_log_v_y
    one_plus_one_over_theta = 1 + 1 / theta
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    log_minus_log_u_t = log_t_over_scale1 * shape1
    log_theta = xp.log(theta)
    minus_log_u_t = xp.exp(log_minus_log_u_t)
    minus_log_u_t_to_theta = theta * minus_log_u_t
    log_exprel_minus_log_u_t_to_theta = xp.log_exprel(minus_log_u_t_to_theta)
    Z1 = xp.logaddexp(log_exprel_minus_log_u_t_to_theta + log_minus_log_u_t + log_theta, minus_log_v_y_to_theta)
    Z2 = xp.exp(log_exprel_minus_log_u_t_to_theta + log_minus_log_u_t + log_theta - Z1)
    Z3 = xp.log_exprel_slope(minus_log_u_t_to_theta)
    Z4 = one_plus_one_over_theta * Z2 + one_plus_one_over_theta * theta * minus_log_u_t * Z2 * Z3
    Z5 = 1 - one_plus_one_over_theta * xp.exp(minus_log_v_y_to_theta - Z1)
    return (
        (shape2 - 1) * log_y + minus_log_v_y_to_theta + xp.log(shape2) - one_plus_one_over_theta * Z1
        - shape2 * log_scale2,
        Z4 * shape1 / scale1,
        -log_t_over_scale1 * Z4,
        -(Z5 * shape2 * theta * minus_log_v_y + shape2) / scale2,
        1 / shape2 + Z5 * log_y_over_scale2 * theta * minus_log_v_y + log_y - log_scale2,
        Z1 / theta**2 + Z5 * minus_log_v_y - one_plus_one_over_theta * Z2 / theta
        - one_plus_one_over_theta * minus_log_u_t * Z2 * Z3,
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
    log_minus_log_u_t = log_t_over_scale1 * shape1
    minus_log_u_t = xp.exp(log_minus_log_u_t)
    log_scale2 = xp.log(scale2)
    log_y_over_scale2 = log_y - log_scale2
    minus_log_v_y = xp.exp(log_y_over_scale2 * shape2)
    Z1 = 1 / theta + 2
    log_theta = xp.log(theta)
    minus_log_u_t_to_theta = theta * minus_log_u_t
    log_exprel_minus_log_u_t_to_theta = xp.log_exprel(minus_log_u_t_to_theta)
    minus_log_v_y_to_theta = theta * minus_log_v_y
    Z2 = xp.logaddexp(log_exprel_minus_log_u_t_to_theta + log_minus_log_u_t + log_theta, minus_log_v_y_to_theta)
    Z3 = xp.exp(log_exprel_minus_log_u_t_to_theta + log_minus_log_u_t + log_theta - Z2)
    Z4 = xp.log_exprel_slope(minus_log_u_t_to_theta)
    Z5 = (theta - Z1 * theta * Z3 * Z4) * minus_log_u_t - Z1 * Z3
    Z6 = xp.exp(minus_log_v_y_to_theta - Z2)
    theta_minus_Z1_times_theta_times_Z6 = theta - Z1 * theta * Z6
    return (
        (minus_log_u_t + minus_log_v_y) * theta + (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_theta
        + xp.log1p(1 / theta) + xp.log(shape1) + xp.log(shape2) - Z1 * Z2 - shape1 * log_scale1 - shape2 * log_scale2,
        -(Z5 * shape1 + shape1) / scale1,
        1 / shape1 + log_t + log_t_over_scale1 * Z5 - log_scale1,
        -(shape2 + theta_minus_Z1_times_theta_times_Z6 * shape2 * minus_log_v_y) / scale2,
        1 / shape2 + log_y + log_y_over_scale2 * theta_minus_Z1_times_theta_times_Z6 * minus_log_v_y - log_scale2,
        (1 - Z1 * Z3) / theta + minus_log_u_t + minus_log_v_y - (1 / (1 + 1 / theta) - Z2) / theta**2
        - Z1 * minus_log_u_t * Z3 * Z4 - Z1 * minus_log_v_y * Z6,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    log_minus_log_u_y = log_y_over_scale1 * shape1
    log_theta = xp.log(theta)
    minus_log_u_y = xp.exp(log_minus_log_u_y)
    minus_log_u_y_to_theta = theta * minus_log_u_y
    log_exprel_minus_log_u_y_to_theta = xp.log_exprel(minus_log_u_y_to_theta)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    minus_log_v_t = xp.exp(log_t_over_scale2 * shape2)
    minus_log_v_t_to_theta = theta * minus_log_v_t
    Z1 = xp.logaddexp(log_exprel_minus_log_u_y_to_theta + log_minus_log_u_y + log_theta, minus_log_v_t_to_theta)
    Z2 = xp.exp(log_exprel_minus_log_u_y_to_theta + log_minus_log_u_y + log_theta - Z1)
    Z3 = xp.log_exprel_slope(minus_log_u_y_to_theta)
    Z4 = Z2 / theta + minus_log_u_y * Z2 * Z3
    Z5 = xp.exp(minus_log_v_t_to_theta - Z1)
    return (
        -Z1 / theta,
        Z4 * shape1 / scale1,
        -log_y_over_scale1 * Z4,
        shape2 * minus_log_v_t * Z5 / scale2,
        -log_t_over_scale2 * minus_log_v_t * Z5,
        Z1 / theta**2 - Z2 / theta**2 - minus_log_u_y * Z2 * Z3 / theta - minus_log_v_t * Z5 / theta,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    log_t_over_scale2 = log_t - log_scale2
    minus_log_v_t = xp.exp(log_t_over_scale2 * shape2)
    minus_log_v_t_to_theta = theta * minus_log_v_t
    one_plus_one_over_theta = 1 + 1 / theta
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    log_minus_log_u_y = log_y_over_scale1 * shape1
    log_theta = xp.log(theta)
    minus_log_u_y = xp.exp(log_minus_log_u_y)
    minus_log_u_y_to_theta = theta * minus_log_u_y
    log_exprel_minus_log_u_y_to_theta = xp.log_exprel(minus_log_u_y_to_theta)
    Z1 = xp.logaddexp(log_exprel_minus_log_u_y_to_theta + log_minus_log_u_y + log_theta, minus_log_v_t_to_theta)
    Z2 = xp.exp(log_exprel_minus_log_u_y_to_theta + log_minus_log_u_y + log_theta - Z1)
    Z3 = xp.log_exprel_slope(minus_log_u_y_to_theta)
    Z4 = one_plus_one_over_theta * Z2 + one_plus_one_over_theta * theta * minus_log_u_y * Z2 * Z3
    Z5 = 1 - one_plus_one_over_theta * xp.exp(minus_log_v_t_to_theta - Z1)
    return (
        (shape2 - 1) * log_t + minus_log_v_t_to_theta + xp.log(shape2) - one_plus_one_over_theta * Z1
        - shape2 * log_scale2,
        Z4 * shape1 / scale1,
        -log_y_over_scale1 * Z4,
        -(Z5 * shape2 * theta * minus_log_v_t + shape2) / scale2,
        1 / shape2 + Z5 * log_t_over_scale2 * theta * minus_log_v_t + log_t - log_scale2,
        Z1 / theta**2 + Z5 * minus_log_v_t - one_plus_one_over_theta * Z2 / theta
        - one_plus_one_over_theta * minus_log_u_y * Z2 * Z3,
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    log_scale1 = xp.log(scale1)
    log_y_over_scale1 = log_y - log_scale1
    log_minus_log_u_y = log_y_over_scale1 * shape1
    minus_log_u_y = xp.exp(log_minus_log_u_y)
    minus_log_u_y_to_theta = theta * minus_log_u_y
    one_plus_one_over_theta = 1 + 1 / theta
    log_theta = xp.log(theta)
    log_exprel_minus_log_u_y_to_theta = xp.log_exprel(minus_log_u_y_to_theta)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    minus_log_v_t = xp.exp(log_t_over_scale2 * shape2)
    minus_log_v_t_to_theta = theta * minus_log_v_t
    Z1 = xp.logaddexp(log_exprel_minus_log_u_y_to_theta + log_minus_log_u_y + log_theta, minus_log_v_t_to_theta)
    Z2 = xp.exp(log_exprel_minus_log_u_y_to_theta + log_minus_log_u_y + log_theta - Z1)
    Z3 = -one_plus_one_over_theta * Z2 * xp.log_exprel_slope(minus_log_u_y_to_theta)
    Z4 = 1 + Z3
    Z5 = Z4 * theta * minus_log_u_y - one_plus_one_over_theta * Z2
    Z6 = xp.exp(minus_log_v_t_to_theta - Z1)
    return (
        (shape1 - 1) * log_y + minus_log_u_y_to_theta + xp.log(shape1) - one_plus_one_over_theta * Z1
        - shape1 * log_scale1,
        -(Z5 * shape1 + shape1) / scale1,
        1 / shape1 + log_y + log_y_over_scale1 * Z5 - log_scale1,
        one_plus_one_over_theta * shape2 * theta * minus_log_v_t * Z6 / scale2,
        -one_plus_one_over_theta * log_t_over_scale2 * theta * minus_log_v_t * Z6,
        Z1 / theta**2 + Z4 * minus_log_u_y - one_plus_one_over_theta * Z2 / theta
        - one_plus_one_over_theta * minus_log_v_t * Z6,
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
    log_minus_log_u_y = log_y_over_scale1 * shape1
    minus_log_u_y = xp.exp(log_minus_log_u_y)
    log_scale2 = xp.log(scale2)
    log_t_over_scale2 = log_t - log_scale2
    minus_log_v_t = xp.exp(log_t_over_scale2 * shape2)
    Z1 = 1 / theta + 2
    log_theta = xp.log(theta)
    minus_log_u_y_to_theta = theta * minus_log_u_y
    log_exprel_minus_log_u_y_to_theta = xp.log_exprel(minus_log_u_y_to_theta)
    minus_log_v_t_to_theta = theta * minus_log_v_t
    Z2 = xp.logaddexp(log_exprel_minus_log_u_y_to_theta + log_minus_log_u_y + log_theta, minus_log_v_t_to_theta)
    Z3 = xp.exp(log_exprel_minus_log_u_y_to_theta + log_minus_log_u_y + log_theta - Z2)
    Z4 = xp.log_exprel_slope(minus_log_u_y_to_theta)
    Z5 = (theta - Z1 * theta * Z3 * Z4) * minus_log_u_y - Z1 * Z3
    Z6 = xp.exp(minus_log_v_t_to_theta - Z2)
    theta_minus_Z1_times_theta_times_Z6 = theta - Z1 * theta * Z6
    return (
        (minus_log_u_y + minus_log_v_t) * theta + (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_theta
        + xp.log1p(1 / theta) + xp.log(shape1) + xp.log(shape2) - Z1 * Z2 - shape1 * log_scale1 - shape2 * log_scale2,
        -(Z5 * shape1 + shape1) / scale1,
        1 / shape1 + log_y + log_y_over_scale1 * Z5 - log_scale1,
        -(shape2 + theta_minus_Z1_times_theta_times_Z6 * shape2 * minus_log_v_t) / scale2,
        1 / shape2 + log_t + log_t_over_scale2 * theta_minus_Z1_times_theta_times_Z6 * minus_log_v_t - log_scale2,
        (1 - Z1 * Z3) / theta + minus_log_u_y + minus_log_v_t - (1 / (1 + 1 / theta) - Z2) / theta**2
        - Z1 * minus_log_u_y * Z3 * Z4 - Z1 * minus_log_v_t * Z6,
    )
