# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gaussian_weibull.

    import numpy as np, btbe_generated.gaussian_weibull as family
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
    "log_sf_2_gradient", "mean_tbe", "second_limit_1", "second_limit_2", "second_log_sf_1", "second_log_sf_2",
]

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
EXAMPLE = {"scale1": 5.0, "shape1": 1.5, "scale2": 8.0, "shape2": 2.5, "rho": 0.6}
NUMERIC: list[str] = [
    "first_limit_pooled", "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2",
    "second_limit_1", "second_limit_2", "mean_tbe",
]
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


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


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
    log_minus_log_u_t = (log_t - log_scale1) * shape1
    log_u_t = -xp.exp(log_minus_log_u_t)
    exp_0 = xp.exp(0)
    Z1 = rho * exp_0 * xp.probit_sf(log_minus_log_u_t) - exp_0 * xp.probit_sf((xp.log(y) - xp.log(scale2)) * shape2)
    return (
        (shape1 - 1) * log_t + log_u_t + xp.log(shape1) + xp.log_ndtr(-Z1 * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2))
        - shape1 * log_scale1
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
    log_minus_log_v_y = (log_y - log_scale2) * shape2
    log_v_y = -xp.exp(log_minus_log_v_y)
    exp_0 = xp.exp(0)
    Z1 = rho * exp_0 * xp.probit_sf(log_minus_log_v_y) - exp_0 * xp.probit_sf((xp.log(t) - xp.log(scale1)) * shape1)
    return (
        (shape2 - 1) * log_y + log_v_y + xp.log(shape2) + xp.log_ndtr(-Z1 * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2))
        - shape2 * log_scale2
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
    log_minus_log_v_y = (log_y - log_scale2) * shape2
    Z1 = xp.probit_sf(log_minus_log_v_y)
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_minus_log_u_t = (log_t - log_scale1) * shape1
    log_u_t = -xp.exp(log_minus_log_u_t)
    log_v_y = -xp.exp(log_minus_log_v_y)
    minus_rho_squared = -rho**2
    exp_0 = xp.exp(0)
    Z2 = -(rho * exp_0 * xp.probit_sf(log_minus_log_u_t) - exp_0 * Z1)**2 / (1 + minus_rho_squared) / 2
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + Z1**2 / 2 + Z2 + log_u_t + log_v_y + xp.log(shape1)
        + xp.log(shape2) - shape1 * log_scale1 - shape2 * log_scale2 - xp.log1p(xp.abs1p(minus_rho_squared)) / 2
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
    log_minus_log_v_t = (log_t - log_scale2) * shape2
    log_v_t = -xp.exp(log_minus_log_v_t)
    exp_0 = xp.exp(0)
    Z1 = rho * exp_0 * xp.probit_sf(log_minus_log_v_t) - exp_0 * xp.probit_sf((xp.log(y) - xp.log(scale1)) * shape1)
    return (
        (shape2 - 1) * log_t + log_v_t + xp.log(shape2) + xp.log_ndtr(-Z1 * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2))
        - shape2 * log_scale2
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
    log_minus_log_u_y = (log_y - log_scale1) * shape1
    log_u_y = -xp.exp(log_minus_log_u_y)
    exp_0 = xp.exp(0)
    Z1 = rho * exp_0 * xp.probit_sf(log_minus_log_u_y) - exp_0 * xp.probit_sf((xp.log(t) - xp.log(scale2)) * shape2)
    return (
        (shape1 - 1) * log_y + log_u_y + xp.log(shape1) + xp.log_ndtr(-Z1 * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2))
        - shape1 * log_scale1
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
    log_minus_log_u_y = (log_y - log_scale1) * shape1
    Z1 = xp.probit_sf(log_minus_log_u_y)
    log_u_y = -xp.exp(log_minus_log_u_y)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_minus_log_v_t = (log_t - log_scale2) * shape2
    log_v_t = -xp.exp(log_minus_log_v_t)
    minus_rho_squared = -rho**2
    exp_0 = xp.exp(0)
    Z2 = -(rho * exp_0 * xp.probit_sf(log_minus_log_v_t) - exp_0 * Z1)**2 / (1 + minus_rho_squared) / 2
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + Z1**2 / 2 + Z2 + log_u_y + log_v_t + xp.log(shape1)
        + xp.log(shape2) - shape1 * log_scale1 - shape2 * log_scale2 - xp.log1p(xp.abs1p(minus_rho_squared)) / 2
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


@_formula.numeric
def first_limit_pooled(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Found numerically, from:
        P[X(1) > UCL1] = p
    """
    return _numerics().first_limit(None, log_p, scale1, shape1, scale2, shape2, rho)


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
    log_minus_log_u_t = (log_t - log_scale1) * shape1
    log_u_t = -xp.exp(log_minus_log_u_t)
    exp_0 = xp.exp(0)
    Z1 = rho * exp_0 * xp.probit_sf(log_minus_log_u_t) - exp_0 * xp.probit_sf((log_t - xp.log(scale2)) * shape2)
    return (
        (shape1 - 1) * log_t + log_u_t + xp.log(shape1) + xp.log_ndtr(-Z1 * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2))
        - shape1 * log_scale1
    )


@_formula.numeric
def log_order_probability_1(scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Found numerically, as the log of:
        P[X1 < X2] = integral(g_1(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(1, scale1, shape1, scale2, shape2, rho)


@_formula.numeric
def first_limit_1(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, scale1, shape1, scale2, shape2, rho)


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
    log_minus_log_v_t = (log_t - log_scale2) * shape2
    log_v_t = -xp.exp(log_minus_log_v_t)
    exp_0 = xp.exp(0)
    Z1 = rho * exp_0 * xp.probit_sf(log_minus_log_v_t) - exp_0 * xp.probit_sf((log_t - xp.log(scale1)) * shape1)
    return (
        (shape2 - 1) * log_t + log_v_t + xp.log(shape2) + xp.log_ndtr(-Z1 * xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2))
        - shape2 * log_scale2
    )


@_formula.numeric
def log_order_probability_2(scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Found numerically, as the log of:
        P[X2 < X1] = integral(g_2(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(2, scale1, shape1, scale2, shape2, rho)


@_formula.numeric
def first_limit_2(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x2 is first.

    Found numerically, from:
        P[X(1) > UCL1_2 | X2 < X1] = p
    """
    return _numerics().first_limit(2, log_p, scale1, shape1, scale2, shape2, rho)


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
    Z1 = rho * exp_0 * xp.probit_sf((log_t - xp.log(scale1)) * shape1)
    Z2 = xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)
    Z3 = xp.log_ndtr(-(Z1 - exp_0 * xp.probit_sf((log_t + minus_log_scale2) * shape2)) * Z2)
    Z4 = -(Z1 - exp_0 * xp.probit_sf((minus_log_scale2 + xp.log(y)) * shape2)) * Z2
    log_ndtr_Z4 = xp.log_ndtr(Z4)
    offset = xp.largest(Z3, log_ndtr_Z4)
    Z5 = (xp.exp(log_ndtr_Z4 - offset) - xp.exp(Z3 - offset)) * xp.exp(offset - Z3)
    return xp.pick(2 * abs(Z5) - 1, xp.log1p(Z5), log_ndtr_Z4 - Z3)


@_formula.numeric
def second_limit_1(t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Found numerically, from:
        P[X(2) > UCL2_1(t) | X1 = t < X2] = p
    """
    return _numerics().second_limit(1, t, log_p, scale1, shape1, scale2, shape2, rho)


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
    Z1 = rho * exp_0 * xp.probit_sf((log_t - xp.log(scale2)) * shape2)
    Z2 = xp.exp(-xp.log1p(xp.abs1p(-rho**2)) / 2)
    Z3 = xp.log_ndtr(-(Z1 - exp_0 * xp.probit_sf((log_t + minus_log_scale1) * shape1)) * Z2)
    Z4 = -(Z1 - exp_0 * xp.probit_sf((minus_log_scale1 + xp.log(y)) * shape1)) * Z2
    log_ndtr_Z4 = xp.log_ndtr(Z4)
    offset = xp.largest(Z3, log_ndtr_Z4)
    Z5 = (xp.exp(log_ndtr_Z4 - offset) - xp.exp(Z3 - offset)) * xp.exp(offset - Z3)
    return xp.pick(2 * abs(Z5) - 1, xp.log1p(Z5), log_ndtr_Z4 - Z3)


@_formula.numeric
def second_limit_2(t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Found numerically, from:
        P[X(2) > UCL2_2(t) | X2 = t < X1] = p
    """
    return _numerics().second_limit(2, t, log_p, scale1, shape1, scale2, shape2, rho)


@_formula.numeric
def mean_tbe(scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = E[X(2)]/2
    """
    return _numerics().mean_tbe(scale1, shape1, scale2, shape2, rho)


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    log_minus_log_u_t = log_t_over_scale1 * shape1
    Z1 = xp.probit_sf(log_minus_log_u_t)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    log_minus_log_v_y = log_y_over_scale2 * shape2
    Z2 = xp.probit_sf(log_minus_log_v_y)
    Z3 = xp.log_binormal(Z1, Z2, rho)
    log_u_t = -xp.exp(log_minus_log_u_t)
    Z4 = xp.exp(Z1**2 / 2 + log_minus_log_u_t + log_u_t)
    Z5 = -Z1**2 / 2
    Z6 = xp.sqrt(1 - rho**2)
    Z2_minus_rho_times_Z1 = Z2 - rho * Z1
    Z7 = xp.exp(Z5 + xp.log_ndtr(Z2_minus_rho_times_Z1 / Z6) - Z3)
    log_v_y = -xp.exp(log_minus_log_v_y)
    Z8 = xp.exp(Z2**2 / 2 + log_minus_log_v_y + log_v_y)
    Z9 = xp.exp(xp.log_ndtr((Z1 - rho * Z2) / Z6) - Z2**2 / 2 - Z3)
    return (
        Z3,
        shape1 * Z4 * Z7 / scale1,
        -log_t_over_scale1 * Z4 * Z7,
        shape2 * Z8 * Z9 / scale2,
        -log_y_over_scale2 * Z8 * Z9,
        xp.exp(Z5 - Z2_minus_rho_times_Z1**2 / Z6**2 / 2 - Z3) / xp.pi / Z6 / 2,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    log_minus_log_u_t = log_t_over_scale1 * shape1
    log_u_t = -xp.exp(log_minus_log_u_t)
    exp_0 = xp.exp(0)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    log_minus_log_v_y = log_y_over_scale2 * shape2
    Z1 = xp.probit_sf(log_minus_log_v_y)
    Z2 = xp.probit_sf(log_minus_log_u_t)
    Z3 = rho * exp_0 * Z2 - exp_0 * Z1
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    Z4 = xp.exp(-xp.log1p(abs1p_minus_rho_squared) / 2)
    Z5 = xp.log_ndtr(-Z3 * Z4)
    Z6 = xp.exp(-Z3**2 * Z4**2 / 2 - Z5)
    Z7 = log_u_t + rho * exp_0 * Z4 * Z6 * xp.exp(Z2**2 / 2 + log_minus_log_u_t + log_u_t)
    log_v_y = -xp.exp(log_minus_log_v_y)
    Z8 = xp.exp(Z1**2 / 2 + log_minus_log_v_y + log_v_y)
    Z9 = (
        (1 + minus_rho_squared) * (exp_0 * Z1 - rho * exp_0 * Z2) * rho * Z4 * Z6 / (1 + abs1p_minus_rho_squared)**2
        / xp.sqrt(2 * xp.pi)
    )
    return (
        (shape1 - 1) * log_t + Z5 + log_u_t + xp.log(shape1) - shape1 * log_scale1,
        -(Z7 * shape1 + shape1) / scale1,
        1 / shape1 + Z7 * log_t_over_scale1 + log_t - log_scale1,
        shape2 * exp_0 * Z4 * Z6 * Z8 / scale2,
        -log_y_over_scale2 * exp_0 * Z4 * Z6 * Z8,
        Z9 - exp_0 * Z4 * Z6 * Z2 / xp.sqrt(2 * xp.pi),
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    log_minus_log_v_y = log_y_over_scale2 * shape2
    log_v_y = -xp.exp(log_minus_log_v_y)
    exp_0 = xp.exp(0)
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    log_minus_log_u_t = log_t_over_scale1 * shape1
    Z1 = xp.probit_sf(log_minus_log_u_t)
    Z2 = xp.probit_sf(log_minus_log_v_y)
    Z3 = rho * exp_0 * Z2 - exp_0 * Z1
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    Z4 = xp.exp(-xp.log1p(abs1p_minus_rho_squared) / 2)
    Z5 = xp.log_ndtr(-Z3 * Z4)
    Z6 = xp.exp(-Z3**2 * Z4**2 / 2 - Z5)
    log_u_t = -xp.exp(log_minus_log_u_t)
    Z7 = xp.exp(Z1**2 / 2 + log_minus_log_u_t + log_u_t)
    Z8 = log_v_y + rho * exp_0 * Z4 * Z6 * xp.exp(Z2**2 / 2 + log_minus_log_v_y + log_v_y)
    Z9 = (
        (1 + minus_rho_squared) * (exp_0 * Z1 - rho * exp_0 * Z2) * rho * Z4 * Z6 / (1 + abs1p_minus_rho_squared)**2
        / xp.sqrt(2 * xp.pi)
    )
    return (
        (shape2 - 1) * log_y + Z5 + log_v_y + xp.log(shape2) - shape2 * log_scale2,
        shape1 * exp_0 * Z4 * Z6 * Z7 / scale1,
        -log_t_over_scale1 * exp_0 * Z4 * Z6 * Z7,
        -(Z8 * shape2 + shape2) / scale2,
        1 / shape2 + Z8 * log_y_over_scale2 + log_y - log_scale2,
        Z9 - exp_0 * Z4 * Z6 * Z2 / xp.sqrt(2 * xp.pi),
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    log_minus_log_v_y = log_y_over_scale2 * shape2
    Z1 = xp.probit_sf(log_minus_log_v_y)
    Z1_squared_over_2 = Z1**2 / 2
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    log_minus_log_u_t = log_t_over_scale1 * shape1
    log_u_t = -xp.exp(log_minus_log_u_t)
    minus_log_v_y = xp.exp(log_minus_log_v_y)
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    one_minus_rho_squared = 1 + minus_rho_squared
    exp_0 = xp.exp(0)
    Z2 = xp.probit_sf(log_minus_log_u_t)
    Z3 = 2 * rho * exp_0 * Z2 - 2 * exp_0 * Z1
    Z4 = xp.sqrt(2 * xp.pi)
    Z5 = Z3 * rho * exp_0 * xp.exp(Z2**2 / 2 + log_minus_log_u_t + log_u_t) * Z4 / one_minus_rho_squared / 2
    Z6 = Z5 + log_u_t
    Z7 = (
        (Z1 + Z3 * exp_0 / one_minus_rho_squared / 2) * xp.exp(Z1_squared_over_2 + log_minus_log_v_y - minus_log_v_y)
        * Z4
    )
    Z7_plus_minus_log_v_y = Z7 + minus_log_v_y
    Z8 = (
        one_minus_rho_squared / (1 + abs1p_minus_rho_squared)**2 / 2
        - (rho * exp_0 * Z2 - exp_0 * Z1)**2 / one_minus_rho_squared**2 / 2
    )
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + Z1_squared_over_2 + log_u_t + xp.log(shape1) + xp.log(shape2)
        - (rho * exp_0 * Z2 - exp_0 * Z1)**2 / one_minus_rho_squared / 2 - minus_log_v_y - shape1 * log_scale1
        - shape2 * log_scale2 - xp.log1p(abs1p_minus_rho_squared) / 2,
        -(Z6 * shape1 + shape1) / scale1,
        1 / shape1 + Z6 * log_t_over_scale1 + log_t - log_scale1,
        (Z7_plus_minus_log_v_y * shape2 - shape2) / scale2,
        1 / shape2 + log_y - log_scale2 - log_y_over_scale2 * Z7_plus_minus_log_v_y,
        2 * Z8 * rho - Z3 * exp_0 * Z2 / one_minus_rho_squared / 2,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    log_minus_log_u_y = log_y_over_scale1 * shape1
    Z1 = xp.probit_sf(log_minus_log_u_y)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    log_minus_log_v_t = log_t_over_scale2 * shape2
    Z2 = xp.probit_sf(log_minus_log_v_t)
    Z3 = xp.log_binormal(Z1, Z2, rho)
    log_u_y = -xp.exp(log_minus_log_u_y)
    Z4 = xp.exp(Z1**2 / 2 + log_minus_log_u_y + log_u_y)
    Z5 = -Z1**2 / 2
    Z6 = xp.sqrt(1 - rho**2)
    Z2_minus_rho_times_Z1 = Z2 - rho * Z1
    Z7 = xp.exp(Z5 + xp.log_ndtr(Z2_minus_rho_times_Z1 / Z6) - Z3)
    log_v_t = -xp.exp(log_minus_log_v_t)
    Z8 = xp.exp(Z2**2 / 2 + log_minus_log_v_t + log_v_t)
    Z9 = xp.exp(xp.log_ndtr((Z1 - rho * Z2) / Z6) - Z2**2 / 2 - Z3)
    return (
        Z3,
        shape1 * Z4 * Z7 / scale1,
        -log_y_over_scale1 * Z4 * Z7,
        shape2 * Z8 * Z9 / scale2,
        -log_t_over_scale2 * Z8 * Z9,
        xp.exp(Z5 - Z2_minus_rho_times_Z1**2 / Z6**2 / 2 - Z3) / xp.pi / Z6 / 2,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    log_minus_log_v_t = log_t_over_scale2 * shape2
    log_v_t = -xp.exp(log_minus_log_v_t)
    exp_0 = xp.exp(0)
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    log_minus_log_u_y = log_y_over_scale1 * shape1
    Z1 = xp.probit_sf(log_minus_log_u_y)
    Z2 = xp.probit_sf(log_minus_log_v_t)
    Z3 = rho * exp_0 * Z2 - exp_0 * Z1
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    Z4 = xp.exp(-xp.log1p(abs1p_minus_rho_squared) / 2)
    Z5 = xp.log_ndtr(-Z3 * Z4)
    Z6 = xp.exp(-Z3**2 * Z4**2 / 2 - Z5)
    log_u_y = -xp.exp(log_minus_log_u_y)
    Z7 = xp.exp(Z1**2 / 2 + log_minus_log_u_y + log_u_y)
    Z8 = log_v_t + rho * exp_0 * Z4 * Z6 * xp.exp(Z2**2 / 2 + log_minus_log_v_t + log_v_t)
    Z9 = (
        (1 + minus_rho_squared) * (exp_0 * Z1 - rho * exp_0 * Z2) * rho * Z4 * Z6 / (1 + abs1p_minus_rho_squared)**2
        / xp.sqrt(2 * xp.pi)
    )
    return (
        (shape2 - 1) * log_t + Z5 + log_v_t + xp.log(shape2) - shape2 * log_scale2,
        shape1 * exp_0 * Z4 * Z6 * Z7 / scale1,
        -log_y_over_scale1 * exp_0 * Z4 * Z6 * Z7,
        -(Z8 * shape2 + shape2) / scale2,
        1 / shape2 + Z8 * log_t_over_scale2 + log_t - log_scale2,
        Z9 - exp_0 * Z4 * Z6 * Z2 / xp.sqrt(2 * xp.pi),
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    log_minus_log_u_y = log_y_over_scale1 * shape1
    log_u_y = -xp.exp(log_minus_log_u_y)
    exp_0 = xp.exp(0)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    log_minus_log_v_t = log_t_over_scale2 * shape2
    Z1 = xp.probit_sf(log_minus_log_v_t)
    Z2 = xp.probit_sf(log_minus_log_u_y)
    Z3 = rho * exp_0 * Z2 - exp_0 * Z1
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    Z4 = xp.exp(-xp.log1p(abs1p_minus_rho_squared) / 2)
    Z5 = xp.log_ndtr(-Z3 * Z4)
    Z6 = xp.exp(-Z3**2 * Z4**2 / 2 - Z5)
    Z7 = log_u_y + rho * exp_0 * Z4 * Z6 * xp.exp(Z2**2 / 2 + log_minus_log_u_y + log_u_y)
    log_v_t = -xp.exp(log_minus_log_v_t)
    Z8 = xp.exp(Z1**2 / 2 + log_minus_log_v_t + log_v_t)
    Z9 = (
        (1 + minus_rho_squared) * (exp_0 * Z1 - rho * exp_0 * Z2) * rho * Z4 * Z6 / (1 + abs1p_minus_rho_squared)**2
        / xp.sqrt(2 * xp.pi)
    )
    return (
        (shape1 - 1) * log_y + Z5 + log_u_y + xp.log(shape1) - shape1 * log_scale1,
        -(Z7 * shape1 + shape1) / scale1,
        1 / shape1 + Z7 * log_y_over_scale1 + log_y - log_scale1,
        shape2 * exp_0 * Z4 * Z6 * Z8 / scale2,
        -log_t_over_scale2 * exp_0 * Z4 * Z6 * Z8,
        Z9 - exp_0 * Z4 * Z6 * Z2 / xp.sqrt(2 * xp.pi),
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    log_minus_log_u_y = log_y_over_scale1 * shape1
    Z1 = xp.probit_sf(log_minus_log_u_y)
    Z1_squared_over_2 = Z1**2 / 2
    minus_log_u_y = xp.exp(log_minus_log_u_y)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    log_minus_log_v_t = log_t_over_scale2 * shape2
    log_v_t = -xp.exp(log_minus_log_v_t)
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    one_minus_rho_squared = 1 + minus_rho_squared
    exp_0 = xp.exp(0)
    Z2 = xp.probit_sf(log_minus_log_v_t)
    Z3 = 2 * rho * exp_0 * Z2 - 2 * exp_0 * Z1
    Z4 = xp.sqrt(2 * xp.pi)
    Z5 = (
        (Z1 + Z3 * exp_0 / one_minus_rho_squared / 2) * xp.exp(Z1_squared_over_2 + log_minus_log_u_y - minus_log_u_y)
        * Z4
    )
    Z5_plus_minus_log_u_y = Z5 + minus_log_u_y
    Z6 = Z3 * rho * exp_0 * xp.exp(Z2**2 / 2 + log_minus_log_v_t + log_v_t) * Z4 / one_minus_rho_squared / 2
    Z7 = Z6 + log_v_t
    Z8 = (
        one_minus_rho_squared / (1 + abs1p_minus_rho_squared)**2 / 2
        - (rho * exp_0 * Z2 - exp_0 * Z1)**2 / one_minus_rho_squared**2 / 2
    )
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + Z1_squared_over_2 + log_v_t + xp.log(shape1) + xp.log(shape2)
        - (rho * exp_0 * Z2 - exp_0 * Z1)**2 / one_minus_rho_squared / 2 - minus_log_u_y - shape1 * log_scale1
        - shape2 * log_scale2 - xp.log1p(abs1p_minus_rho_squared) / 2,
        (Z5_plus_minus_log_u_y * shape1 - shape1) / scale1,
        1 / shape1 + log_y - log_scale1 - log_y_over_scale1 * Z5_plus_minus_log_u_y,
        -(Z7 * shape2 + shape2) / scale2,
        1 / shape2 + Z7 * log_t_over_scale2 + log_t - log_scale2,
        2 * Z8 * rho - Z3 * exp_0 * Z2 / one_minus_rho_squared / 2,
    )
