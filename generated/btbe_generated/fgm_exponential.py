# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family fgm_exponential.

    import numpy as np, btbe_generated.fgm_exponential as family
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
    "log_sf_2_gradient", "mean_first", "mean_second", "mean_tbe", "mean_x1", "mean_x2", "second_limit_1",
    "second_limit_2", "second_log_sf_1", "second_log_sf_2",
]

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
EXAMPLE = {"theta1": 5.0, "theta2": 15.0, "rho": -0.7}
NUMERIC: list[str] = [
    "first_limit_pooled", "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2",
]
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


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


@_formula.logarithm
def log_sf_1(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = u(t)*v(y)*(1 + rho*(1 - u(t))*(1 - v(y)))
        where u(t) = exp(-t/theta1)
        where v(y) = exp(-y/theta2)
    """
    log_u_t = -t / theta1
    log_v_y = -y / theta2
    Z1 = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    offset = xp.largest(Z1, log_abs_rho + log_u_t + log_v_y, log_abs_rho + log_u_t, log_abs_rho + log_v_y)
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_u_t + log_v_y, log_u_t, log_v_y)
    Z3 = (
        rho * xp.exp(log_u_t + log_v_y - offset_2) + xp.exp(Z1 - offset_2) - rho * xp.exp(log_u_t - offset_2)
        - rho * xp.exp(log_v_y - offset_2)
    )
    log_Z4 = xp.log_cdf(xp.log(t) - xp.log(theta1)) + xp.log_cdf(xp.log(y) - xp.log(theta2))
    return log_u_t + log_v_y + xp.log(abs(xp.pick(Z2, Z3, 1))) + xp.pick(Z2, offset_2, xp.log1p(rho * xp.exp(log_Z4)))


@_formula.logarithm
def log_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = u(t)*v(y)*(1 + rho*(1 - u(t))*(1 - v(y)) - rho*u(t)*(1 - v(y)))/theta1
        where u(t) = exp(-t/theta1)
        where v(y) = exp(-y/theta2)
    """
    minus_log_theta1 = -xp.log(theta1)
    log_u_t = -t / theta1
    log_v_y = -y / theta2
    Z1 = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset = (
        xp.largest(Z1, log_abs_rho + log_v_y, log_2 + log_abs_rho + log_u_t, log_2 + log_abs_rho + log_u_t + log_v_y)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_v_y, log_2 + log_u_t, log_2 + log_u_t + log_v_y)
    Z3 = (
        rho * xp.exp(log_2 + log_u_t + log_v_y - offset_2) + xp.exp(Z1 - offset_2)
        - rho * xp.exp(log_2 + log_u_t - offset_2) - rho * xp.exp(log_v_y - offset_2)
    )
    log_of_one_minus_v_y = xp.log_cdf(xp.log(y) - xp.log(theta2))
    Z4 = rho * xp.exp(log_of_one_minus_v_y + xp.log_cdf(minus_log_theta1 + xp.log(t)))
    Z5 = -rho * xp.exp(log_of_one_minus_v_y + log_u_t)
    return (
        log_u_t + log_v_y + minus_log_theta1 + xp.log(abs(xp.pick(Z2, Z3, xp.pick(1 + Z4 + Z5, -1, 1))))
        + xp.pick(Z2, offset_2, xp.log1p(xp.abs1p(Z4 + Z5)))
    )


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = u(t)*v(y)*(1 + rho*(1 - u(t))*(1 - v(y)) - rho*v(y)*(1 - u(t)))/theta2
        where u(t) = exp(-t/theta1)
        where v(y) = exp(-y/theta2)
    """
    minus_log_theta2 = -xp.log(theta2)
    log_u_t = -t / theta1
    log_v_y = -y / theta2
    Z1 = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset = (
        xp.largest(Z1, log_abs_rho + log_u_t, log_2 + log_abs_rho + log_v_y, log_2 + log_abs_rho + log_u_t + log_v_y)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_u_t, log_2 + log_v_y, log_2 + log_u_t + log_v_y)
    Z3 = (
        rho * xp.exp(log_2 + log_u_t + log_v_y - offset_2) + xp.exp(Z1 - offset_2)
        - rho * xp.exp(log_2 + log_v_y - offset_2) - rho * xp.exp(log_u_t - offset_2)
    )
    log_of_one_minus_u_t = xp.log_cdf(xp.log(t) - xp.log(theta1))
    Z4 = rho * xp.exp(log_of_one_minus_u_t + xp.log_cdf(minus_log_theta2 + xp.log(y)))
    Z5 = -rho * xp.exp(log_of_one_minus_u_t + log_v_y)
    return (
        log_u_t + log_v_y + minus_log_theta2 + xp.log(abs(xp.pick(Z2, Z3, xp.pick(1 + Z4 + Z5, -1, 1))))
        + xp.pick(Z2, offset_2, xp.log1p(xp.abs1p(Z4 + Z5)))
    )


@_formula.logarithm
def log_density_1(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = u(t)*v(y)*(1 + rho - 2*rho*u(t) - rho*v(y) + 2*rho*u(t)*v(y) - rho*v(y)*(1 - 2*u(t)))/(theta1*theta2)
        where u(t) = exp(-t/theta1)
        where v(y) = exp(-y/theta2)
    """
    log_u_t = -t / theta1
    log_v_y = -y / theta2
    Z1 = xp.log(1 + rho)
    log_2 = xp.log(2)
    log_abs_rho = xp.log(abs(rho))
    log_4 = xp.log(4)
    offset = (
        xp.largest(Z1, log_2 + log_abs_rho + log_u_t, log_2 + log_abs_rho + log_v_y, log_4 + log_abs_rho + log_u_t
        + log_v_y)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_2 + log_u_t, log_2 + log_v_y, log_4 + log_u_t + log_v_y)
    Z3 = (
        rho * xp.exp(log_4 + log_u_t + log_v_y - offset_2) + xp.exp(Z1 - offset_2)
        - rho * xp.exp(log_2 + log_u_t - offset_2) - rho * xp.exp(log_2 + log_v_y - offset_2)
    )
    v_y = xp.exp(log_v_y)
    u_t = xp.exp(log_u_t)
    Z4 = 2 * rho * xp.exp(log_u_t + log_v_y)
    Z5 = -(1 - 2 * u_t) * rho * v_y
    Z6 = xp.pick(Z2, Z3, xp.pick(1 + Z4 + Z5 + rho - 2 * rho * u_t - rho * v_y, -1, 1))
    Z7 = xp.pick(Z2, offset_2, xp.log1p(xp.abs1p(Z4 + Z5 + rho - 2 * rho * u_t - rho * v_y)))
    return Z7 + log_u_t + log_v_y + xp.log(abs(Z6)) - xp.log(theta1) - xp.log(theta2)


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
    log_u_y = -y / theta1
    log_v_t = -t / theta2
    Z1 = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    offset = xp.largest(Z1, log_abs_rho + log_u_y + log_v_t, log_abs_rho + log_u_y, log_abs_rho + log_v_t)
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_u_y + log_v_t, log_u_y, log_v_t)
    Z3 = (
        rho * xp.exp(log_u_y + log_v_t - offset_2) + xp.exp(Z1 - offset_2) - rho * xp.exp(log_u_y - offset_2)
        - rho * xp.exp(log_v_t - offset_2)
    )
    log_Z4 = xp.log_cdf(xp.log(t) - xp.log(theta2)) + xp.log_cdf(xp.log(y) - xp.log(theta1))
    return log_u_y + log_v_t + xp.log(abs(xp.pick(Z2, Z3, 1))) + xp.pick(Z2, offset_2, xp.log1p(rho * xp.exp(log_Z4)))


@_formula.logarithm
def log_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = v(t)*u(y)*(1 + rho*(1 - v(t))*(1 - u(y)) - rho*v(t)*(1 - u(y)))/theta2
        where u(y) = exp(-y/theta1)
        where v(t) = exp(-t/theta2)
    """
    minus_log_theta2 = -xp.log(theta2)
    log_u_y = -y / theta1
    log_v_t = -t / theta2
    Z1 = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset = (
        xp.largest(Z1, log_abs_rho + log_u_y, log_2 + log_abs_rho + log_v_t, log_2 + log_abs_rho + log_u_y + log_v_t)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_u_y, log_2 + log_v_t, log_2 + log_u_y + log_v_t)
    Z3 = (
        rho * xp.exp(log_2 + log_u_y + log_v_t - offset_2) + xp.exp(Z1 - offset_2)
        - rho * xp.exp(log_2 + log_v_t - offset_2) - rho * xp.exp(log_u_y - offset_2)
    )
    log_of_one_minus_u_y = xp.log_cdf(xp.log(y) - xp.log(theta1))
    Z4 = rho * xp.exp(log_of_one_minus_u_y + xp.log_cdf(minus_log_theta2 + xp.log(t)))
    Z5 = -rho * xp.exp(log_of_one_minus_u_y + log_v_t)
    return (
        log_u_y + log_v_t + minus_log_theta2 + xp.log(abs(xp.pick(Z2, Z3, xp.pick(1 + Z4 + Z5, -1, 1))))
        + xp.pick(Z2, offset_2, xp.log1p(xp.abs1p(Z4 + Z5)))
    )


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = v(t)*u(y)*(1 + rho*(1 - v(t))*(1 - u(y)) - rho*u(y)*(1 - v(t)))/theta1
        where u(y) = exp(-y/theta1)
        where v(t) = exp(-t/theta2)
    """
    minus_log_theta1 = -xp.log(theta1)
    log_u_y = -y / theta1
    log_v_t = -t / theta2
    Z1 = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset = (
        xp.largest(Z1, log_abs_rho + log_v_t, log_2 + log_abs_rho + log_u_y, log_2 + log_abs_rho + log_u_y + log_v_t)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_v_t, log_2 + log_u_y, log_2 + log_u_y + log_v_t)
    Z3 = (
        rho * xp.exp(log_2 + log_u_y + log_v_t - offset_2) + xp.exp(Z1 - offset_2)
        - rho * xp.exp(log_2 + log_u_y - offset_2) - rho * xp.exp(log_v_t - offset_2)
    )
    log_of_one_minus_v_t = xp.log_cdf(xp.log(t) - xp.log(theta2))
    Z4 = rho * xp.exp(log_of_one_minus_v_t + xp.log_cdf(minus_log_theta1 + xp.log(y)))
    Z5 = -rho * xp.exp(log_of_one_minus_v_t + log_u_y)
    return (
        log_u_y + log_v_t + minus_log_theta1 + xp.log(abs(xp.pick(Z2, Z3, xp.pick(1 + Z4 + Z5, -1, 1))))
        + xp.pick(Z2, offset_2, xp.log1p(xp.abs1p(Z4 + Z5)))
    )


@_formula.logarithm
def log_density_2(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = v(t)*u(y)*(1 + rho - 2*rho*v(t) - rho*u(y) + 2*rho*v(t)*u(y) - rho*u(y)*(1 - 2*v(t)))/(theta1*theta2)
        where u(y) = exp(-y/theta1)
        where v(t) = exp(-t/theta2)
    """
    log_u_y = -y / theta1
    log_v_t = -t / theta2
    Z1 = xp.log(1 + rho)
    log_2 = xp.log(2)
    log_abs_rho = xp.log(abs(rho))
    log_4 = xp.log(4)
    offset = (
        xp.largest(Z1, log_2 + log_abs_rho + log_u_y, log_2 + log_abs_rho + log_v_t, log_4 + log_abs_rho + log_u_y
        + log_v_t)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_2 + log_u_y, log_2 + log_v_t, log_4 + log_u_y + log_v_t)
    Z3 = (
        rho * xp.exp(log_4 + log_u_y + log_v_t - offset_2) + xp.exp(Z1 - offset_2)
        - rho * xp.exp(log_2 + log_u_y - offset_2) - rho * xp.exp(log_2 + log_v_t - offset_2)
    )
    u_y = xp.exp(log_u_y)
    v_t = xp.exp(log_v_t)
    Z4 = 2 * rho * xp.exp(log_u_y + log_v_t)
    Z5 = -(1 - 2 * v_t) * rho * u_y
    Z6 = xp.pick(Z2, Z3, xp.pick(1 + Z4 + Z5 + rho - 2 * rho * v_t - rho * u_y, -1, 1))
    Z7 = xp.pick(Z2, offset_2, xp.log1p(xp.abs1p(Z4 + Z5 + rho - 2 * rho * v_t - rho * u_y)))
    return Z7 + log_u_y + log_v_t + xp.log(abs(Z6)) - xp.log(theta1) - xp.log(theta2)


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
    Z1 = -(1 / theta1 + 1 / theta2) * t
    Z2 = xp.log(1 + rho)
    log_abs_rho = xp.log(abs(rho))
    log_u_t = -t / theta1
    log_v_t = -t / theta2
    offset = xp.largest(Z2, Z1 + log_abs_rho, log_abs_rho + log_u_t, log_abs_rho + log_v_t)
    Z3 = 3 + offset
    offset_2 = xp.largest(Z2, Z1, log_u_t, log_v_t)
    Z4 = (
        rho * xp.exp(Z1 - offset_2) + xp.exp(Z2 - offset_2) - rho * xp.exp(log_u_t - offset_2)
        - rho * xp.exp(log_v_t - offset_2)
    )
    log_minus_log_u_t_to_theta1 = xp.log(t)
    log_Z5 = (
        xp.log_cdf(log_minus_log_u_t_to_theta1 - xp.log(theta1))
        + xp.log_cdf(log_minus_log_u_t_to_theta1 - xp.log(theta2))
    )
    return Z1 + xp.log(abs(xp.pick(Z3, Z4, 1))) + xp.pick(Z3, offset_2, xp.log1p(rho * xp.exp(log_Z5)))


@_formula.numeric
def first_limit_pooled(log_p: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Found numerically, from:
        P[X(1) > UCL1] = p
    """
    return _numerics().first_limit(None, log_p, theta1, theta2, rho)


@_formula.logarithm
def log_first_density_1(t: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = u(t)*v(t)*(1 + rho + 2*rho*u(t)*v(t) - 2*rho*u(t) - rho*v(t))/theta1
        where u(t) = exp(-t/theta1)
        where v(t) = exp(-t/theta2)
    """
    log_Z1 = -(1 / theta1 + 1 / theta2) * t
    Z2 = xp.log(1 + rho)
    log_v_t = -t / theta2
    log_abs_rho = xp.log(abs(rho))
    log_u_t = -t / theta1
    log_2 = xp.log(2)
    offset = xp.largest(Z2, log_abs_rho + log_v_t, log_2 + log_abs_rho + log_u_t, log_2 + log_Z1 + log_abs_rho)
    Z3 = 3 + offset
    offset_2 = xp.largest(Z2, log_v_t, log_2 + log_u_t, log_2 + log_Z1)
    Z4 = (
        rho * xp.exp(log_2 + log_Z1 - offset_2) + xp.exp(Z2 - offset_2) - rho * xp.exp(log_2 + log_u_t - offset_2)
        - rho * xp.exp(log_v_t - offset_2)
    )
    v_t = xp.exp(log_v_t)
    u_t = xp.exp(log_u_t)
    Z5 = 2 * rho * xp.exp(log_Z1)
    Z6 = xp.pick(Z3, Z4, xp.pick(1 + Z5 + rho - 2 * rho * u_t - rho * v_t, -1, 1))
    Z7 = xp.pick(Z3, offset_2, xp.log1p(xp.abs1p(Z5 + rho - 2 * rho * u_t - rho * v_t)))
    return Z7 + log_Z1 + xp.log(abs(Z6)) - xp.log(theta1)


@_formula.numeric
def log_order_probability_1(theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Found numerically, as the log of:
        P[X1 < X2] = integral(g_1(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(1, theta1, theta2, rho)


@_formula.numeric
def first_limit_1(log_p: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, theta1, theta2, rho)


@_formula.logarithm
def log_first_density_2(t: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = u(t)*v(t)*(1 + rho + 2*rho*u(t)*v(t) - rho*u(t) - 2*rho*v(t))/theta2
        where u(t) = exp(-t/theta1)
        where v(t) = exp(-t/theta2)
    """
    log_Z1 = -(1 / theta1 + 1 / theta2) * t
    Z2 = xp.log(1 + rho)
    log_u_t = -t / theta1
    log_abs_rho = xp.log(abs(rho))
    log_v_t = -t / theta2
    log_2 = xp.log(2)
    offset = xp.largest(Z2, log_abs_rho + log_u_t, log_2 + log_abs_rho + log_v_t, log_2 + log_Z1 + log_abs_rho)
    Z3 = 3 + offset
    offset_2 = xp.largest(Z2, log_u_t, log_2 + log_v_t, log_2 + log_Z1)
    Z4 = (
        rho * xp.exp(log_2 + log_Z1 - offset_2) + xp.exp(Z2 - offset_2) - rho * xp.exp(log_2 + log_v_t - offset_2)
        - rho * xp.exp(log_u_t - offset_2)
    )
    u_t = xp.exp(log_u_t)
    v_t = xp.exp(log_v_t)
    Z5 = 2 * rho * xp.exp(log_Z1)
    Z6 = xp.pick(Z3, Z4, xp.pick(1 + Z5 + rho - 2 * rho * v_t - rho * u_t, -1, 1))
    Z7 = xp.pick(Z3, offset_2, xp.log1p(xp.abs1p(Z5 + rho - 2 * rho * v_t - rho * u_t)))
    return Z7 + log_Z1 + xp.log(abs(Z6)) - xp.log(theta2)


@_formula.numeric
def log_order_probability_2(theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Found numerically, as the log of:
        P[X2 < X1] = integral(g_2(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(2, theta1, theta2, rho)


@_formula.numeric
def first_limit_2(log_p: Real, theta1: Real, theta2: Real, rho: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x2 is first.

    Found numerically, from:
        P[X(1) > UCL1_2 | X2 < X1] = p
    """
    return _numerics().first_limit(2, log_p, theta1, theta2, rho)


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
    Z1 = xp.log(1 + rho)
    log_v_t = -t / theta2
    log_abs_rho = xp.log(abs(rho))
    log_u_t = -t / theta1
    log_2 = xp.log(2)
    Z2 = log_2 + log_abs_rho + log_u_t
    log_Z3 = -(1 / theta1 + 1 / theta2) * t
    Z4 = 3 + xp.largest(Z1, log_abs_rho + log_v_t, Z2, log_2 + log_Z3 + log_abs_rho)
    Z5 = log_2 + log_u_t
    offset = xp.largest(Z1, log_v_t, Z5, log_2 + log_Z3)
    Z6 = (
        rho * xp.exp(log_2 + log_Z3 - offset) + xp.exp(Z1 - offset) - rho * xp.exp(log_2 + log_u_t - offset)
        - rho * xp.exp(log_v_t - offset)
    )
    v_t = xp.exp(log_v_t)
    u_t = xp.exp(log_u_t)
    Z7 = 2 * rho * xp.exp(log_Z3)
    Z8 = xp.pick(Z4, Z6, xp.pick(1 + Z7 + rho - 2 * rho * u_t - rho * v_t, -1, 1))
    log_of_one_minus_v_y_over_v_t = xp.log_cdf(xp.log(gap) - xp.log(theta2))
    offset_2 = xp.largest(log_of_one_minus_v_y_over_v_t + log_v_t, log_2 + log_Z3 + log_of_one_minus_v_y_over_v_t)
    Z9 = (
        xp.exp(log_of_one_minus_v_y_over_v_t + log_v_t - offset_2)
        - xp.exp(log_2 + log_Z3 + log_of_one_minus_v_y_over_v_t - offset_2)
    )
    Z10 = xp.pick(Z4, offset, xp.log1p(xp.abs1p(Z7 + rho - 2 * rho * u_t - rho * v_t)))
    Z11 = Z9 * rho * xp.exp(offset_2 - Z10) / Z8
    log_v_y = -y / theta2
    offset_3 = xp.largest(Z1, log_abs_rho + log_v_y, Z2, log_2 + log_abs_rho + log_u_t + log_v_y)
    Z12 = 3 + offset_3
    offset_4 = xp.largest(Z1, log_v_y, Z5, log_2 + log_u_t + log_v_y)
    Z13 = (
        rho * xp.exp(log_2 + log_u_t + log_v_y - offset_4) + xp.exp(Z1 - offset_4)
        - rho * xp.exp(log_2 + log_u_t - offset_4) - rho * xp.exp(log_v_y - offset_4)
    )
    v_y = xp.exp(log_v_y)
    Z14 = 2 * rho * xp.exp(log_u_t + log_v_y)
    Z15 = xp.pick(Z12, Z13, xp.pick(1 + Z14 + rho - 2 * rho * u_t - rho * v_y, -1, 1))
    Z16 = xp.pick(Z12, offset_4, xp.log1p(xp.abs1p(Z14 + rho - 2 * rho * u_t - rho * v_y)))
    Z17 = xp.pick(2 * abs(Z11) - 1, xp.log1p(Z11), Z16 + xp.log(abs(Z15)) - Z10 - xp.log(abs(Z8)))
    return Z17 - gap / theta2


@_formula.or_else(lambda *inputs: _numerics().second_limit(1, *inputs))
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
    minus_log_u_t = t / theta1
    Z1 = xp.log(1 + rho)
    minus_log_u_t_plus_Z1 = Z1 + minus_log_u_t
    offset = xp.largest(log_2, minus_log_u_t_plus_Z1)
    Z2 = (1 / theta1 - 1 / theta2) * t
    offset_2 = xp.largest(log_2, minus_log_u_t)
    log_4 = xp.log(4)
    log_v_t = -t / theta2
    log_abs_rho = xp.log(abs(rho))
    log_u_t = -t / theta1
    log_Z3 = -(1 / theta1 + 1 / theta2) * t
    offset_3 = xp.largest(Z1, log_abs_rho + log_v_t, log_2 + log_abs_rho + log_u_t, log_2 + log_Z3 + log_abs_rho)
    Z4 = 3 + offset_3
    offset_4 = xp.largest(Z1, log_v_t, log_2 + log_u_t, log_2 + log_Z3)
    v_t = xp.exp(log_v_t)
    u_t = xp.exp(log_u_t)
    Z5 = 2 * rho * xp.exp(log_Z3)
    log_A = xp.log1p(xp.abs1p(Z5 + rho - 2 * rho * u_t - rho * v_t))
    log_A_2 = xp.pick(Z4, offset_4, log_A)
    offset_5 = xp.largest(2 * offset, Z2 + log_4 + log_A_2 + log_p + offset_2)
    Z6 = (rho * xp.exp(log_2 - offset) - xp.exp(Z1 + minus_log_u_t - offset))**2 * xp.exp(2 * offset - offset_5)
    Z7 = (
        rho * xp.exp(log_2 + log_Z3 - offset_4) + xp.exp(Z1 - offset_4) - rho * xp.exp(log_2 + log_u_t - offset_4)
        - rho * xp.exp(log_v_t - offset_4)
    )
    A = 1 + Z5 + rho - 2 * rho * u_t - rho * v_t
    Z8 = xp.pick(Z4, Z7, xp.pick(A, -1, 1))
    Z9 = (
        (xp.exp(log_2 - offset_2) - xp.exp(minus_log_u_t - offset_2)) * rho
        * xp.exp(Z2 + log_4 + log_A_2 + log_p + offset_2 - offset_5) * Z8
    )
    Z10 = xp.log(abs(Z6 + Z9)) / 2
    Z11 = -xp.largest(Z10 + offset_5 / 2, log_2, minus_log_u_t_plus_Z1)
    Z12 = xp.exp(Z1 + Z11 + minus_log_u_t) + xp.exp(Z10 + Z11 + offset_5 / 2) - rho * xp.exp(Z11 + log_2)
    B = Z2 + Z11 + log_2 + log_A_2 + log_p + xp.log(abs(Z8)) - xp.log(abs(Z12))
    return -B * theta2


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
    Z1 = xp.log(1 + rho)
    log_u_t = -t / theta1
    log_abs_rho = xp.log(abs(rho))
    log_v_t = -t / theta2
    log_2 = xp.log(2)
    Z2 = log_2 + log_abs_rho + log_v_t
    log_Z3 = -(1 / theta1 + 1 / theta2) * t
    Z4 = 3 + xp.largest(Z1, log_abs_rho + log_u_t, Z2, log_2 + log_Z3 + log_abs_rho)
    Z5 = log_2 + log_v_t
    offset = xp.largest(Z1, log_u_t, Z5, log_2 + log_Z3)
    Z6 = (
        rho * xp.exp(log_2 + log_Z3 - offset) + xp.exp(Z1 - offset) - rho * xp.exp(log_2 + log_v_t - offset)
        - rho * xp.exp(log_u_t - offset)
    )
    u_t = xp.exp(log_u_t)
    v_t = xp.exp(log_v_t)
    Z7 = 2 * rho * xp.exp(log_Z3)
    Z8 = xp.pick(Z4, Z6, xp.pick(1 + Z7 + rho - 2 * rho * v_t - rho * u_t, -1, 1))
    log_of_one_minus_u_y_over_u_t = xp.log_cdf(xp.log(gap) - xp.log(theta1))
    offset_2 = xp.largest(log_of_one_minus_u_y_over_u_t + log_u_t, log_2 + log_Z3 + log_of_one_minus_u_y_over_u_t)
    Z9 = (
        xp.exp(log_of_one_minus_u_y_over_u_t + log_u_t - offset_2)
        - xp.exp(log_2 + log_Z3 + log_of_one_minus_u_y_over_u_t - offset_2)
    )
    Z10 = xp.pick(Z4, offset, xp.log1p(xp.abs1p(Z7 + rho - 2 * rho * v_t - rho * u_t)))
    Z11 = Z9 * rho * xp.exp(offset_2 - Z10) / Z8
    log_u_y = -y / theta1
    offset_3 = xp.largest(Z1, log_abs_rho + log_u_y, Z2, log_2 + log_abs_rho + log_u_y + log_v_t)
    Z12 = 3 + offset_3
    offset_4 = xp.largest(Z1, log_u_y, Z5, log_2 + log_u_y + log_v_t)
    Z13 = (
        rho * xp.exp(log_2 + log_u_y + log_v_t - offset_4) + xp.exp(Z1 - offset_4)
        - rho * xp.exp(log_2 + log_v_t - offset_4) - rho * xp.exp(log_u_y - offset_4)
    )
    u_y = xp.exp(log_u_y)
    Z14 = 2 * rho * xp.exp(log_u_y + log_v_t)
    Z15 = xp.pick(Z12, Z13, xp.pick(1 + Z14 + rho - 2 * rho * v_t - rho * u_y, -1, 1))
    Z16 = xp.pick(Z12, offset_4, xp.log1p(xp.abs1p(Z14 + rho - 2 * rho * v_t - rho * u_y)))
    Z17 = xp.pick(2 * abs(Z11) - 1, xp.log1p(Z11), Z16 + xp.log(abs(Z15)) - Z10 - xp.log(abs(Z8)))
    return Z17 - gap / theta1


@_formula.or_else(lambda *inputs: _numerics().second_limit(2, *inputs))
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
    minus_log_v_t = t / theta2
    Z1 = xp.log(1 + rho)
    minus_log_v_t_plus_Z1 = Z1 + minus_log_v_t
    offset = xp.largest(log_2, minus_log_v_t_plus_Z1)
    Z2 = (1 / theta2 - 1 / theta1) * t
    offset_2 = xp.largest(log_2, minus_log_v_t)
    log_4 = xp.log(4)
    log_u_t = -t / theta1
    log_abs_rho = xp.log(abs(rho))
    log_v_t = -t / theta2
    log_Z3 = -(1 / theta1 + 1 / theta2) * t
    offset_3 = xp.largest(Z1, log_abs_rho + log_u_t, log_2 + log_abs_rho + log_v_t, log_2 + log_Z3 + log_abs_rho)
    Z4 = 3 + offset_3
    offset_4 = xp.largest(Z1, log_u_t, log_2 + log_v_t, log_2 + log_Z3)
    u_t = xp.exp(log_u_t)
    v_t = xp.exp(log_v_t)
    Z5 = 2 * rho * xp.exp(log_Z3)
    log_A = xp.log1p(xp.abs1p(Z5 + rho - 2 * rho * v_t - rho * u_t))
    log_A_2 = xp.pick(Z4, offset_4, log_A)
    offset_5 = xp.largest(2 * offset, Z2 + log_4 + log_A_2 + log_p + offset_2)
    Z6 = (rho * xp.exp(log_2 - offset) - xp.exp(Z1 + minus_log_v_t - offset))**2 * xp.exp(2 * offset - offset_5)
    Z7 = (
        rho * xp.exp(log_2 + log_Z3 - offset_4) + xp.exp(Z1 - offset_4) - rho * xp.exp(log_2 + log_v_t - offset_4)
        - rho * xp.exp(log_u_t - offset_4)
    )
    A = 1 + Z5 + rho - 2 * rho * v_t - rho * u_t
    Z8 = xp.pick(Z4, Z7, xp.pick(A, -1, 1))
    Z9 = (
        (xp.exp(log_2 - offset_2) - xp.exp(minus_log_v_t - offset_2)) * rho
        * xp.exp(Z2 + log_4 + log_A_2 + log_p + offset_2 - offset_5) * Z8
    )
    Z10 = xp.log(abs(Z6 + Z9)) / 2
    Z11 = -xp.largest(Z10 + offset_5 / 2, log_2, minus_log_v_t_plus_Z1)
    Z12 = xp.exp(Z1 + Z11 + minus_log_v_t) + xp.exp(Z10 + Z11 + offset_5 / 2) - rho * xp.exp(Z11 + log_2)
    B = Z2 + Z11 + log_2 + log_A_2 + log_p + xp.log(abs(Z8)) - xp.log(abs(Z12))
    return -B * theta1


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
    log_u_t = -t / theta1
    log_v_y = -y / theta2
    one_plus_rho = 1 + rho
    Z1 = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    offset = xp.largest(Z1, log_abs_rho + log_u_t + log_v_y, log_abs_rho + log_u_t, log_abs_rho + log_v_y)
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_u_t + log_v_y, log_u_t, log_v_y)
    Z3 = xp.exp(log_u_t + log_v_y - offset_2)
    Z4 = xp.exp(log_u_t - offset_2)
    Z5 = xp.exp(log_v_y - offset_2)
    Z6 = xp.exp(Z1 - offset_2)
    Z7 = xp.pick(Z2, Z6 + rho * Z3 - rho * Z4 - rho * Z5, 1)
    abs_Z7 = abs(Z7)
    minus_log_theta1 = -xp.log(theta1)
    log_minus_log_u_t_to_theta1 = xp.log(t)
    log_minus_log_u_t = log_minus_log_u_t_to_theta1 + minus_log_theta1
    log_of_one_minus_u_t = xp.log_cdf(log_minus_log_u_t)
    minus_log_theta2 = -xp.log(theta2)
    log_minus_log_u_y_to_theta1 = xp.log(y)
    log_minus_log_v_y = log_minus_log_u_y_to_theta1 + minus_log_theta2
    log_of_one_minus_v_y = xp.log_cdf(log_minus_log_v_y)
    Z8 = xp.exp(log_of_one_minus_u_t + log_of_one_minus_v_y)
    log_Z9 = log_minus_log_u_t_to_theta1 + minus_log_theta1 - log_of_one_minus_u_t - xp.exp(log_minus_log_u_t)
    log_Z10 = log_minus_log_u_y_to_theta1 + minus_log_theta2 - log_of_one_minus_v_y - xp.exp(log_minus_log_v_y)
    return (
        log_u_t + log_v_y + xp.log(abs_Z7) + xp.pick(Z2, offset_2, xp.log1p(rho * Z8)),
        t / theta1**2 + xp.pick(Z2, 0, -rho * Z8 * xp.exp(log_Z9) / (1 + rho * Z8) / theta1)
        + xp.pick(Z2, (rho * Z3 - rho * Z4) * t / theta1**2, 0) * Z7 / abs_Z7**2,
        xp.pick(Z2, 0, -rho * Z8 * xp.exp(log_Z10) / (1 + rho * Z8) / theta2)
        + xp.pick(Z2, (rho * Z3 - rho * Z5) * y / theta2**2, 0) * Z7 / abs_Z7**2 + y / theta2**2,
        xp.pick(Z2, 0, Z8 / (1 + rho * Z8)) + xp.pick(Z2, Z3 + Z6 / one_plus_rho - Z4 - Z5, 0) * Z7 / abs_Z7**2,
    )


@_formula.gradient
def log_partial_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_theta1 = -xp.log(theta1)
    log_u_t = -t / theta1
    log_v_y = -y / theta2
    one_plus_rho = 1 + rho
    Z1 = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset = (
        xp.largest(Z1, log_abs_rho + log_v_y, log_2 + log_abs_rho + log_u_t, log_2 + log_abs_rho + log_u_t + log_v_y)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_v_y, log_2 + log_u_t, log_2 + log_u_t + log_v_y)
    Z3 = xp.exp(log_2 + log_u_t + log_v_y - offset_2)
    Z4 = xp.exp(log_v_y - offset_2)
    Z5 = xp.exp(log_2 + log_u_t - offset_2)
    Z6 = xp.exp(Z1 - offset_2)
    log_minus_log_u_t_to_theta1 = xp.log(t)
    log_minus_log_u_t = log_minus_log_u_t_to_theta1 + minus_log_theta1
    log_of_one_minus_u_t = xp.log_cdf(log_minus_log_u_t)
    minus_log_theta2 = -xp.log(theta2)
    log_minus_log_u_y_to_theta1 = xp.log(y)
    log_minus_log_v_y = log_minus_log_u_y_to_theta1 + minus_log_theta2
    log_of_one_minus_v_y = xp.log_cdf(log_minus_log_v_y)
    Z7 = xp.exp(log_of_one_minus_u_t + log_of_one_minus_v_y)
    Z8 = xp.exp(log_of_one_minus_v_y + log_u_t)
    Z9 = 1 + rho * Z7 - rho * Z8
    Z10 = xp.pick(Z2, Z6 + rho * Z3 - rho * Z4 - rho * Z5, xp.pick(Z9, -1, 1))
    abs_Z10 = abs(Z10)
    Z11 = xp.abs1p(rho * Z7 - rho * Z8)
    log_Z12 = log_minus_log_u_t_to_theta1 + minus_log_theta1 - log_of_one_minus_u_t - xp.exp(log_minus_log_u_t)
    Z13 = -Z9 * rho * Z7 * xp.exp(log_Z12) / (1 + Z11)**2 / theta1 - Z9 * rho * t * Z8 / (1 + Z11)**2 / theta1**2
    log_Z14 = log_minus_log_u_y_to_theta1 + minus_log_theta2 - log_of_one_minus_v_y - xp.exp(log_minus_log_v_y)
    Z15 = -(Z9 * rho * Z7 / (1 + Z11)**2 - Z9 * rho * Z8 / (1 + Z11)**2) * xp.exp(log_Z14) / theta2
    return (
        log_u_t + log_v_y + minus_log_theta1 + xp.log(abs_Z10) + xp.pick(Z2, offset_2, xp.log1p(Z11)),
        t / theta1**2 + xp.pick(Z2, 0, Z13) + xp.pick(Z2, (rho * Z3 - rho * Z5) * t / theta1**2, 0) * Z10 / abs_Z10**2
        - 1 / theta1,
        xp.pick(Z2, 0, Z15) + xp.pick(Z2, (rho * Z3 - rho * Z4) * y / theta2**2, 0) * Z10 / abs_Z10**2 + y / theta2**2,
        xp.pick(Z2, 0, Z9 * Z7 / (1 + Z11)**2 - Z9 * Z8 / (1 + Z11)**2)
        + xp.pick(Z2, Z3 + Z6 / one_plus_rho - Z4 - Z5, 0) * Z10 / abs_Z10**2,
    )


@_formula.gradient
def log_late_partial_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_theta2 = -xp.log(theta2)
    log_u_t = -t / theta1
    log_v_y = -y / theta2
    one_plus_rho = 1 + rho
    Z1 = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset = (
        xp.largest(Z1, log_abs_rho + log_u_t, log_2 + log_abs_rho + log_v_y, log_2 + log_abs_rho + log_u_t + log_v_y)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_u_t, log_2 + log_v_y, log_2 + log_u_t + log_v_y)
    Z3 = xp.exp(log_2 + log_u_t + log_v_y - offset_2)
    Z4 = xp.exp(log_u_t - offset_2)
    Z5 = xp.exp(log_2 + log_v_y - offset_2)
    Z6 = xp.exp(Z1 - offset_2)
    minus_log_theta1 = -xp.log(theta1)
    log_minus_log_u_t_to_theta1 = xp.log(t)
    log_minus_log_u_t = log_minus_log_u_t_to_theta1 + minus_log_theta1
    log_of_one_minus_u_t = xp.log_cdf(log_minus_log_u_t)
    log_minus_log_u_y_to_theta1 = xp.log(y)
    log_minus_log_v_y = log_minus_log_u_y_to_theta1 + minus_log_theta2
    log_of_one_minus_v_y = xp.log_cdf(log_minus_log_v_y)
    Z7 = xp.exp(log_of_one_minus_u_t + log_of_one_minus_v_y)
    Z8 = xp.exp(log_of_one_minus_u_t + log_v_y)
    Z9 = 1 + rho * Z7 - rho * Z8
    Z10 = xp.pick(Z2, Z6 + rho * Z3 - rho * Z4 - rho * Z5, xp.pick(Z9, -1, 1))
    abs_Z10 = abs(Z10)
    Z11 = xp.abs1p(rho * Z7 - rho * Z8)
    log_Z12 = log_minus_log_u_t_to_theta1 + minus_log_theta1 - log_of_one_minus_u_t - xp.exp(log_minus_log_u_t)
    Z13 = -(Z9 * rho * Z7 / (1 + Z11)**2 - Z9 * rho * Z8 / (1 + Z11)**2) * xp.exp(log_Z12) / theta1
    log_Z14 = log_minus_log_u_y_to_theta1 + minus_log_theta2 - log_of_one_minus_v_y - xp.exp(log_minus_log_v_y)
    Z15 = -Z9 * rho * Z7 * xp.exp(log_Z14) / (1 + Z11)**2 / theta2 - Z9 * rho * y * Z8 / (1 + Z11)**2 / theta2**2
    return (
        log_u_t + log_v_y + minus_log_theta2 + xp.log(abs_Z10) + xp.pick(Z2, offset_2, xp.log1p(Z11)),
        t / theta1**2 + xp.pick(Z2, 0, Z13) + xp.pick(Z2, (rho * Z3 - rho * Z4) * t / theta1**2, 0) * Z10 / abs_Z10**2,
        xp.pick(Z2, 0, Z15) + xp.pick(Z2, (rho * Z3 - rho * Z5) * y / theta2**2, 0) * Z10 / abs_Z10**2 + y / theta2**2
        - 1 / theta2,
        xp.pick(Z2, 0, Z9 * Z7 / (1 + Z11)**2 - Z9 * Z8 / (1 + Z11)**2)
        + xp.pick(Z2, Z3 + Z6 / one_plus_rho - Z4 - Z5, 0) * Z10 / abs_Z10**2,
    )


@_formula.gradient
def log_density_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_u_t = -t / theta1
    log_v_y = -y / theta2
    one_plus_rho = 1 + rho
    Z1 = xp.log(one_plus_rho)
    log_2 = xp.log(2)
    log_abs_rho = xp.log(abs(rho))
    log_4 = xp.log(4)
    offset = (
        xp.largest(Z1, log_2 + log_abs_rho + log_u_t, log_2 + log_abs_rho + log_v_y, log_4 + log_abs_rho + log_u_t
        + log_v_y)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_2 + log_u_t, log_2 + log_v_y, log_4 + log_u_t + log_v_y)
    Z3 = xp.exp(log_4 + log_u_t + log_v_y - offset_2)
    Z4 = xp.exp(log_2 + log_u_t - offset_2)
    Z5 = xp.exp(log_2 + log_v_y - offset_2)
    Z6 = xp.exp(Z1 - offset_2)
    v_y = xp.exp(log_v_y)
    u_t = xp.exp(log_u_t)
    Z7 = xp.exp(log_u_t + log_v_y)
    one_minus_2_times_u_t = 1 - 2 * u_t
    Z8 = -one_minus_2_times_u_t * rho * v_y
    Z9 = 1 + 2 * rho * Z7 + Z8 + rho - 2 * rho * u_t - rho * v_y
    Z10 = xp.pick(Z2, Z6 + rho * Z3 - rho * Z4 - rho * Z5, xp.pick(Z9, -1, 1))
    abs_Z10 = abs(Z10)
    Z11 = xp.abs1p(2 * rho * Z7 + Z8 + rho - 2 * rho * u_t - rho * v_y)
    Z12 = 2 * Z9 * rho * Z7 / (1 + Z11)**2
    Z13 = (2 * Z9 * rho * v_y / (1 + Z11)**2 - 2 * Z9 * rho / (1 + Z11)**2) * u_t + Z12
    Z14 = Z9 * rho / (1 + Z11)**2 + one_minus_2_times_u_t * Z9 * rho / (1 + Z11)**2
    Z15 = (
        2 * Z9 * Z7 / (1 + Z11)**2 + Z9 / (1 + Z11)**2 - 2 * Z9 * u_t / (1 + Z11)**2 - Z9 * v_y / (1 + Z11)**2
        - one_minus_2_times_u_t * Z9 * v_y / (1 + Z11)**2
    )
    return (
        log_u_t + log_v_y + xp.log(abs_Z10) + xp.pick(Z2, offset_2, xp.log1p(Z11)) - xp.log(theta1) - xp.log(theta2),
        t / theta1**2 + xp.pick(Z2, 0, Z13 * t / theta1**2)
        + xp.pick(Z2, (rho * Z3 - rho * Z4) * t / theta1**2, 0) * Z10 / abs_Z10**2 - 1 / theta1,
        xp.pick(Z2, 0, (Z12 - Z14 * v_y) * y / theta2**2)
        + xp.pick(Z2, (rho * Z3 - rho * Z5) * y / theta2**2, 0) * Z10 / abs_Z10**2 + y / theta2**2 - 1 / theta2,
        xp.pick(Z2, 0, Z15) + xp.pick(Z2, Z3 + Z6 / one_plus_rho - Z4 - Z5, 0) * Z10 / abs_Z10**2,
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_u_y = -y / theta1
    log_v_t = -t / theta2
    one_plus_rho = 1 + rho
    Z1 = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    offset = xp.largest(Z1, log_abs_rho + log_u_y + log_v_t, log_abs_rho + log_u_y, log_abs_rho + log_v_t)
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_u_y + log_v_t, log_u_y, log_v_t)
    Z3 = xp.exp(log_u_y + log_v_t - offset_2)
    Z4 = xp.exp(log_u_y - offset_2)
    Z5 = xp.exp(log_v_t - offset_2)
    Z6 = xp.exp(Z1 - offset_2)
    Z7 = xp.pick(Z2, Z6 + rho * Z3 - rho * Z4 - rho * Z5, 1)
    abs_Z7 = abs(Z7)
    minus_log_theta1 = -xp.log(theta1)
    log_minus_log_u_y_to_theta1 = xp.log(y)
    log_minus_log_u_y = log_minus_log_u_y_to_theta1 + minus_log_theta1
    log_of_one_minus_u_y = xp.log_cdf(log_minus_log_u_y)
    minus_log_theta2 = -xp.log(theta2)
    log_minus_log_u_t_to_theta1 = xp.log(t)
    log_minus_log_v_t = log_minus_log_u_t_to_theta1 + minus_log_theta2
    log_of_one_minus_v_t = xp.log_cdf(log_minus_log_v_t)
    Z8 = xp.exp(log_of_one_minus_u_y + log_of_one_minus_v_t)
    log_Z9 = log_minus_log_u_y_to_theta1 + minus_log_theta1 - log_of_one_minus_u_y - xp.exp(log_minus_log_u_y)
    log_Z10 = log_minus_log_u_t_to_theta1 + minus_log_theta2 - log_of_one_minus_v_t - xp.exp(log_minus_log_v_t)
    return (
        log_u_y + log_v_t + xp.log(abs_Z7) + xp.pick(Z2, offset_2, xp.log1p(rho * Z8)),
        xp.pick(Z2, 0, -rho * Z8 * xp.exp(log_Z9) / (1 + rho * Z8) / theta1)
        + xp.pick(Z2, (rho * Z3 - rho * Z4) * y / theta1**2, 0) * Z7 / abs_Z7**2 + y / theta1**2,
        t / theta2**2 + xp.pick(Z2, 0, -rho * Z8 * xp.exp(log_Z10) / (1 + rho * Z8) / theta2)
        + xp.pick(Z2, (rho * Z3 - rho * Z5) * t / theta2**2, 0) * Z7 / abs_Z7**2,
        xp.pick(Z2, 0, Z8 / (1 + rho * Z8)) + xp.pick(Z2, Z3 + Z6 / one_plus_rho - Z4 - Z5, 0) * Z7 / abs_Z7**2,
    )


@_formula.gradient
def log_partial_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_theta2 = -xp.log(theta2)
    log_u_y = -y / theta1
    log_v_t = -t / theta2
    one_plus_rho = 1 + rho
    Z1 = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset = (
        xp.largest(Z1, log_abs_rho + log_u_y, log_2 + log_abs_rho + log_v_t, log_2 + log_abs_rho + log_u_y + log_v_t)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_u_y, log_2 + log_v_t, log_2 + log_u_y + log_v_t)
    Z3 = xp.exp(log_2 + log_u_y + log_v_t - offset_2)
    Z4 = xp.exp(log_u_y - offset_2)
    Z5 = xp.exp(log_2 + log_v_t - offset_2)
    Z6 = xp.exp(Z1 - offset_2)
    minus_log_theta1 = -xp.log(theta1)
    log_minus_log_u_y_to_theta1 = xp.log(y)
    log_minus_log_u_y = log_minus_log_u_y_to_theta1 + minus_log_theta1
    log_of_one_minus_u_y = xp.log_cdf(log_minus_log_u_y)
    log_minus_log_u_t_to_theta1 = xp.log(t)
    log_minus_log_v_t = log_minus_log_u_t_to_theta1 + minus_log_theta2
    log_of_one_minus_v_t = xp.log_cdf(log_minus_log_v_t)
    Z7 = xp.exp(log_of_one_minus_u_y + log_of_one_minus_v_t)
    Z8 = xp.exp(log_of_one_minus_u_y + log_v_t)
    Z9 = 1 + rho * Z7 - rho * Z8
    Z10 = xp.pick(Z2, Z6 + rho * Z3 - rho * Z4 - rho * Z5, xp.pick(Z9, -1, 1))
    abs_Z10 = abs(Z10)
    Z11 = xp.abs1p(rho * Z7 - rho * Z8)
    log_Z12 = log_minus_log_u_y_to_theta1 + minus_log_theta1 - log_of_one_minus_u_y - xp.exp(log_minus_log_u_y)
    Z13 = -(Z9 * rho * Z7 / (1 + Z11)**2 - Z9 * rho * Z8 / (1 + Z11)**2) * xp.exp(log_Z12) / theta1
    log_Z14 = log_minus_log_u_t_to_theta1 + minus_log_theta2 - log_of_one_minus_v_t - xp.exp(log_minus_log_v_t)
    Z15 = -Z9 * rho * Z7 * xp.exp(log_Z14) / (1 + Z11)**2 / theta2 - Z9 * rho * t * Z8 / (1 + Z11)**2 / theta2**2
    return (
        log_u_y + log_v_t + minus_log_theta2 + xp.log(abs_Z10) + xp.pick(Z2, offset_2, xp.log1p(Z11)),
        xp.pick(Z2, 0, Z13) + xp.pick(Z2, (rho * Z3 - rho * Z4) * y / theta1**2, 0) * Z10 / abs_Z10**2 + y / theta1**2,
        t / theta2**2 + xp.pick(Z2, 0, Z15) + xp.pick(Z2, (rho * Z3 - rho * Z5) * t / theta2**2, 0) * Z10 / abs_Z10**2
        - 1 / theta2,
        xp.pick(Z2, 0, Z9 * Z7 / (1 + Z11)**2 - Z9 * Z8 / (1 + Z11)**2)
        + xp.pick(Z2, Z3 + Z6 / one_plus_rho - Z4 - Z5, 0) * Z10 / abs_Z10**2,
    )


@_formula.gradient
def log_late_partial_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_theta1 = -xp.log(theta1)
    log_u_y = -y / theta1
    log_v_t = -t / theta2
    one_plus_rho = 1 + rho
    Z1 = xp.log(one_plus_rho)
    log_abs_rho = xp.log(abs(rho))
    log_2 = xp.log(2)
    offset = (
        xp.largest(Z1, log_abs_rho + log_v_t, log_2 + log_abs_rho + log_u_y, log_2 + log_abs_rho + log_u_y + log_v_t)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_v_t, log_2 + log_u_y, log_2 + log_u_y + log_v_t)
    Z3 = xp.exp(log_2 + log_u_y + log_v_t - offset_2)
    Z4 = xp.exp(log_v_t - offset_2)
    Z5 = xp.exp(log_2 + log_u_y - offset_2)
    Z6 = xp.exp(Z1 - offset_2)
    log_minus_log_u_y_to_theta1 = xp.log(y)
    log_minus_log_u_y = log_minus_log_u_y_to_theta1 + minus_log_theta1
    log_of_one_minus_u_y = xp.log_cdf(log_minus_log_u_y)
    minus_log_theta2 = -xp.log(theta2)
    log_minus_log_u_t_to_theta1 = xp.log(t)
    log_minus_log_v_t = log_minus_log_u_t_to_theta1 + minus_log_theta2
    log_of_one_minus_v_t = xp.log_cdf(log_minus_log_v_t)
    Z7 = xp.exp(log_of_one_minus_u_y + log_of_one_minus_v_t)
    Z8 = xp.exp(log_of_one_minus_v_t + log_u_y)
    Z9 = 1 + rho * Z7 - rho * Z8
    Z10 = xp.pick(Z2, Z6 + rho * Z3 - rho * Z4 - rho * Z5, xp.pick(Z9, -1, 1))
    abs_Z10 = abs(Z10)
    Z11 = xp.abs1p(rho * Z7 - rho * Z8)
    log_Z12 = log_minus_log_u_y_to_theta1 + minus_log_theta1 - log_of_one_minus_u_y - xp.exp(log_minus_log_u_y)
    Z13 = -Z9 * rho * Z7 * xp.exp(log_Z12) / (1 + Z11)**2 / theta1 - Z9 * rho * y * Z8 / (1 + Z11)**2 / theta1**2
    log_Z14 = log_minus_log_u_t_to_theta1 + minus_log_theta2 - log_of_one_minus_v_t - xp.exp(log_minus_log_v_t)
    Z15 = -(Z9 * rho * Z7 / (1 + Z11)**2 - Z9 * rho * Z8 / (1 + Z11)**2) * xp.exp(log_Z14) / theta2
    return (
        log_u_y + log_v_t + minus_log_theta1 + xp.log(abs_Z10) + xp.pick(Z2, offset_2, xp.log1p(Z11)),
        xp.pick(Z2, 0, Z13) + xp.pick(Z2, (rho * Z3 - rho * Z5) * y / theta1**2, 0) * Z10 / abs_Z10**2 + y / theta1**2
        - 1 / theta1,
        t / theta2**2 + xp.pick(Z2, 0, Z15) + xp.pick(Z2, (rho * Z3 - rho * Z4) * t / theta2**2, 0) * Z10 / abs_Z10**2,
        xp.pick(Z2, 0, Z9 * Z7 / (1 + Z11)**2 - Z9 * Z8 / (1 + Z11)**2)
        + xp.pick(Z2, Z3 + Z6 / one_plus_rho - Z4 - Z5, 0) * Z10 / abs_Z10**2,
    )


@_formula.gradient
def log_density_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, rho: Real) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_u_y = -y / theta1
    log_v_t = -t / theta2
    one_plus_rho = 1 + rho
    Z1 = xp.log(one_plus_rho)
    log_2 = xp.log(2)
    log_abs_rho = xp.log(abs(rho))
    log_4 = xp.log(4)
    offset = (
        xp.largest(Z1, log_2 + log_abs_rho + log_u_y, log_2 + log_abs_rho + log_v_t, log_4 + log_abs_rho + log_u_y
        + log_v_t)
    )
    Z2 = 3 + offset
    offset_2 = xp.largest(Z1, log_2 + log_u_y, log_2 + log_v_t, log_4 + log_u_y + log_v_t)
    Z3 = xp.exp(log_4 + log_u_y + log_v_t - offset_2)
    Z4 = xp.exp(log_2 + log_u_y - offset_2)
    Z5 = xp.exp(log_2 + log_v_t - offset_2)
    Z6 = xp.exp(Z1 - offset_2)
    u_y = xp.exp(log_u_y)
    v_t = xp.exp(log_v_t)
    Z7 = xp.exp(log_u_y + log_v_t)
    one_minus_2_times_v_t = 1 - 2 * v_t
    Z8 = -one_minus_2_times_v_t * rho * u_y
    Z9 = 1 + 2 * rho * Z7 + Z8 + rho - 2 * rho * v_t - rho * u_y
    Z10 = xp.pick(Z2, Z6 + rho * Z3 - rho * Z4 - rho * Z5, xp.pick(Z9, -1, 1))
    abs_Z10 = abs(Z10)
    Z11 = xp.abs1p(2 * rho * Z7 + Z8 + rho - 2 * rho * v_t - rho * u_y)
    Z12 = Z9 * rho / (1 + Z11)**2 + one_minus_2_times_v_t * Z9 * rho / (1 + Z11)**2
    Z13 = 2 * Z9 * rho * Z7 / (1 + Z11)**2
    Z14 = (2 * Z9 * rho * u_y / (1 + Z11)**2 - 2 * Z9 * rho / (1 + Z11)**2) * v_t + Z13
    Z15 = (
        2 * Z9 * Z7 / (1 + Z11)**2 + Z9 / (1 + Z11)**2 - 2 * Z9 * v_t / (1 + Z11)**2 - Z9 * u_y / (1 + Z11)**2
        - one_minus_2_times_v_t * Z9 * u_y / (1 + Z11)**2
    )
    return (
        log_u_y + log_v_t + xp.log(abs_Z10) + xp.pick(Z2, offset_2, xp.log1p(Z11)) - xp.log(theta1) - xp.log(theta2),
        xp.pick(Z2, 0, (Z13 - Z12 * u_y) * y / theta1**2)
        + xp.pick(Z2, (rho * Z3 - rho * Z4) * y / theta1**2, 0) * Z10 / abs_Z10**2 + y / theta1**2 - 1 / theta1,
        t / theta2**2 + xp.pick(Z2, 0, Z14 * t / theta2**2)
        + xp.pick(Z2, (rho * Z3 - rho * Z5) * t / theta2**2, 0) * Z10 / abs_Z10**2 - 1 / theta2,
        xp.pick(Z2, 0, Z15) + xp.pick(Z2, Z3 + Z6 / one_plus_rho - Z4 - Z5, 0) * Z10 / abs_Z10**2,
    )
