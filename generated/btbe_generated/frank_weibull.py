# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family frank_weibull.

    import numpy as np, btbe_generated.frank_weibull as family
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
EXAMPLE = {"scale1": 5.0, "shape1": 1.5, "scale2": 8.0, "shape2": 2.5, "theta": 4.0}
NUMERIC: list[str] = [
    "first_limit_pooled", "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2",
    "mean_tbe",
]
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


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


@_formula.logarithm
def log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = -log(C(t, y))/theta
        where C(t, y) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(y)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(y) = exp(-(y/scale2)^shape2)
    """
    minus_log_u_t = xp.exp((xp.log(t) - xp.log(scale1)) * shape1)
    minus_log_v_y = xp.exp((xp.log(y) - xp.log(scale2)) * shape2)
    log_exprel_minus_theta = xp.log_exprel(-theta)
    u_t = xp.exp(-minus_log_u_t)
    Z1 = xp.log_exprel(-theta * u_t)
    v_y = xp.exp(-minus_log_v_y)
    Z2 = xp.log_exprel(-theta * v_y)
    minus_log_abs_theta = -xp.log(abs(theta))
    Z3 = -(u_t + v_y) * theta
    offset = xp.largest(-theta, Z3, -theta * u_t, -theta * v_y)
    Z4 = 3 + minus_log_abs_theta + offset - log_exprel_minus_theta
    Z5 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_y) - xp.exp(-offset - theta) - xp.exp(Z3 - offset)
    C_ty_minus_one = -theta * xp.exp(Z1 + Z2 - log_exprel_minus_theta - minus_log_u_t - minus_log_v_y)
    C_ty = 1 + C_ty_minus_one
    log_C_ty = xp.log1p(xp.abs1p(C_ty_minus_one))
    log_C_ty_2 = (
        xp.log(abs(xp.pick(Z4, Z5 / theta, xp.pick(C_ty, -1, 1))))
        + xp.pick(Z4, offset - log_exprel_minus_theta, log_C_ty)
    )
    Z6 = (
        log_exprel_minus_theta + minus_log_abs_theta + minus_log_u_t + minus_log_v_y + xp.log(abs(log_C_ty_2)) - Z1 - Z2
    )
    return (
        Z1 + Z2 + xp.pick(Z4, Z6, xp.log_logrel(C_ty_minus_one)) - log_exprel_minus_theta - minus_log_u_t
        - minus_log_v_y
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
    log_u_t = -xp.exp((log_t - log_scale1) * shape1)
    log_v_y = -xp.exp((xp.log(y) - xp.log(scale2)) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_t = xp.exp(log_u_t)
    v_y = xp.exp(log_v_y)
    Z1 = -(u_t + v_y) * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_y)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_y) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    Z4 = xp.log_exprel(-theta * v_y)
    log_Z5 = Z4 + log_u_t + log_v_y + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_t)
    C_ty_minus_one = -theta * xp.exp(log_Z5)
    C_ty = 1 + C_ty_minus_one
    log_C_ty = xp.log1p(xp.abs1p(C_ty_minus_one))
    return (
        (shape1 - 1) * log_t + Z4 + log_u_t + log_v_y + minus_log_exprel_minus_theta + xp.log(shape1)
        - shape1 * log_scale1 - theta * u_t - xp.log(abs(xp.pick(Z2, Z3 / theta, xp.pick(C_ty, -1, 1))))
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_ty)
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
    log_u_t = -xp.exp((xp.log(t) - xp.log(scale1)) * shape1)
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_v_y = -xp.exp((log_y - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_t = xp.exp(log_u_t)
    v_y = xp.exp(log_v_y)
    Z1 = -(u_t + v_y) * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_y)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_y) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    Z4 = xp.log_exprel(-theta * u_t)
    log_Z5 = Z4 + log_u_t + log_v_y + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v_y)
    C_ty_minus_one = -theta * xp.exp(log_Z5)
    C_ty = 1 + C_ty_minus_one
    log_C_ty = xp.log1p(xp.abs1p(C_ty_minus_one))
    return (
        (shape2 - 1) * log_y + Z4 + log_u_t + log_v_y + minus_log_exprel_minus_theta + xp.log(shape2)
        - shape2 * log_scale2 - theta * v_y - xp.log(abs(xp.pick(Z2, Z3 / theta, xp.pick(C_ty, -1, 1))))
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_ty)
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
    log_u_t = -xp.exp((log_t - log_scale1) * shape1)
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_v_y = -xp.exp((log_y - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_t = xp.exp(log_u_t)
    v_y = xp.exp(log_v_y)
    Z1 = -(u_t + v_y) * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_y)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_y) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    log_Z4 = (
        log_u_t + log_v_y + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_t) + xp.log_exprel(-theta * v_y)
    )
    C_ty_minus_one = -theta * xp.exp(log_Z4)
    C_ty = 1 + C_ty_minus_one
    log_C_ty = xp.log1p(xp.abs1p(C_ty_minus_one))
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_u_t + log_v_y + minus_log_exprel_minus_theta + xp.log(shape1)
        + xp.log(shape2) - 2 * xp.log(abs(xp.pick(Z2, Z3 / theta, xp.pick(C_ty, -1, 1))))
        - 2 * xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_ty) - shape1 * log_scale1 - shape2 * log_scale2
        - theta * u_t - theta * v_y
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
    minus_log_u_y = xp.exp((xp.log(y) - xp.log(scale1)) * shape1)
    minus_log_v_t = xp.exp((xp.log(t) - xp.log(scale2)) * shape2)
    log_exprel_minus_theta = xp.log_exprel(-theta)
    u_y = xp.exp(-minus_log_u_y)
    Z1 = xp.log_exprel(-theta * u_y)
    v_t = xp.exp(-minus_log_v_t)
    Z2 = xp.log_exprel(-theta * v_t)
    minus_log_abs_theta = -xp.log(abs(theta))
    Z3 = -(u_y + v_t) * theta
    offset = xp.largest(-theta, Z3, -theta * u_y, -theta * v_t)
    Z4 = 3 + minus_log_abs_theta + offset - log_exprel_minus_theta
    Z5 = xp.exp(-offset - theta * u_y) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z3 - offset)
    D_ty_minus_one = -theta * xp.exp(Z1 + Z2 - log_exprel_minus_theta - minus_log_u_y - minus_log_v_t)
    D_ty = 1 + D_ty_minus_one
    log_D_ty = xp.log1p(xp.abs1p(D_ty_minus_one))
    log_D_ty_2 = (
        xp.log(abs(xp.pick(Z4, Z5 / theta, xp.pick(D_ty, -1, 1))))
        + xp.pick(Z4, offset - log_exprel_minus_theta, log_D_ty)
    )
    Z6 = (
        log_exprel_minus_theta + minus_log_abs_theta + minus_log_u_y + minus_log_v_t + xp.log(abs(log_D_ty_2)) - Z1 - Z2
    )
    return (
        Z1 + Z2 + xp.pick(Z4, Z6, xp.log_logrel(D_ty_minus_one)) - log_exprel_minus_theta - minus_log_u_y
        - minus_log_v_t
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
    log_u_y = -xp.exp((xp.log(y) - xp.log(scale1)) * shape1)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_v_t = -xp.exp((log_t - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_y = xp.exp(log_u_y)
    v_t = xp.exp(log_v_t)
    Z1 = -(u_y + v_t) * theta
    offset = xp.largest(-theta, Z1, -theta * u_y, -theta * v_t)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta * u_y) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    Z4 = xp.log_exprel(-theta * u_y)
    log_Z5 = Z4 + log_u_y + log_v_t + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v_t)
    D_ty_minus_one = -theta * xp.exp(log_Z5)
    D_ty = 1 + D_ty_minus_one
    log_D_ty = xp.log1p(xp.abs1p(D_ty_minus_one))
    return (
        (shape2 - 1) * log_t + Z4 + log_u_y + log_v_t + minus_log_exprel_minus_theta + xp.log(shape2)
        - shape2 * log_scale2 - theta * v_t - xp.log(abs(xp.pick(Z2, Z3 / theta, xp.pick(D_ty, -1, 1))))
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_D_ty)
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
    log_u_y = -xp.exp((log_y - log_scale1) * shape1)
    log_v_t = -xp.exp((xp.log(t) - xp.log(scale2)) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_y = xp.exp(log_u_y)
    v_t = xp.exp(log_v_t)
    Z1 = -(u_y + v_t) * theta
    offset = xp.largest(-theta, Z1, -theta * u_y, -theta * v_t)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta * u_y) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    Z4 = xp.log_exprel(-theta * v_t)
    log_Z5 = Z4 + log_u_y + log_v_t + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_y)
    D_ty_minus_one = -theta * xp.exp(log_Z5)
    D_ty = 1 + D_ty_minus_one
    log_D_ty = xp.log1p(xp.abs1p(D_ty_minus_one))
    return (
        (shape1 - 1) * log_y + Z4 + log_u_y + log_v_t + minus_log_exprel_minus_theta + xp.log(shape1)
        - shape1 * log_scale1 - theta * u_y - xp.log(abs(xp.pick(Z2, Z3 / theta, xp.pick(D_ty, -1, 1))))
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_D_ty)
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
    log_u_y = -xp.exp((log_y - log_scale1) * shape1)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_v_t = -xp.exp((log_t - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_y = xp.exp(log_u_y)
    v_t = xp.exp(log_v_t)
    Z1 = -(u_y + v_t) * theta
    offset = xp.largest(-theta, Z1, -theta * u_y, -theta * v_t)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta * u_y) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    log_Z4 = (
        log_u_y + log_v_t + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_y) + xp.log_exprel(-theta * v_t)
    )
    D_ty_minus_one = -theta * xp.exp(log_Z4)
    D_ty = 1 + D_ty_minus_one
    log_D_ty = xp.log1p(xp.abs1p(D_ty_minus_one))
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_u_y + log_v_t + minus_log_exprel_minus_theta + xp.log(shape1)
        + xp.log(shape2) - 2 * xp.log(abs(xp.pick(Z2, Z3 / theta, xp.pick(D_ty, -1, 1))))
        - 2 * xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_D_ty) - shape1 * log_scale1 - shape2 * log_scale2
        - theta * u_y - theta * v_t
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
    minus_log_u_t = xp.exp((log_t - xp.log(scale1)) * shape1)
    minus_log_v_t = xp.exp((log_t - xp.log(scale2)) * shape2)
    log_exprel_minus_theta = xp.log_exprel(-theta)
    u_t = xp.exp(-minus_log_u_t)
    Z1 = xp.log_exprel(-theta * u_t)
    v_t = xp.exp(-minus_log_v_t)
    Z2 = xp.log_exprel(-theta * v_t)
    minus_log_abs_theta = -xp.log(abs(theta))
    Z3 = -(u_t + v_t) * theta
    offset = xp.largest(-theta, Z3, -theta * u_t, -theta * v_t)
    Z4 = 3 + minus_log_abs_theta + offset - log_exprel_minus_theta
    Z5 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z3 - offset)
    C_tt_minus_one = -theta * xp.exp(Z1 + Z2 - log_exprel_minus_theta - minus_log_u_t - minus_log_v_t)
    C_tt = 1 + C_tt_minus_one
    log_C_tt = xp.log1p(xp.abs1p(C_tt_minus_one))
    log_C_tt_2 = (
        xp.log(abs(xp.pick(Z4, Z5 / theta, xp.pick(C_tt, -1, 1))))
        + xp.pick(Z4, offset - log_exprel_minus_theta, log_C_tt)
    )
    Z6 = (
        log_exprel_minus_theta + minus_log_abs_theta + minus_log_u_t + minus_log_v_t + xp.log(abs(log_C_tt_2)) - Z1 - Z2
    )
    return (
        Z1 + Z2 + xp.pick(Z4, Z6, xp.log_logrel(C_tt_minus_one)) - log_exprel_minus_theta - minus_log_u_t
        - minus_log_v_t
    )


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
        g_1(t, t) = shape1*t^(shape1 - 1)*u(t)*(1 - exp(-theta*v(t)))*exp(-theta*u(t))
            /(scale1^shape1*(1 - exp(-theta))*C(t, t))
        where C(t, t) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(t)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_u_t = -xp.exp((log_t - log_scale1) * shape1)
    log_v_t = -xp.exp((log_t - xp.log(scale2)) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_t = xp.exp(log_u_t)
    v_t = xp.exp(log_v_t)
    Z1 = -(u_t + v_t) * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_t)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    Z4 = xp.log_exprel(-theta * v_t)
    log_Z5 = Z4 + log_u_t + log_v_t + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_t)
    C_tt_minus_one = -theta * xp.exp(log_Z5)
    C_tt = 1 + C_tt_minus_one
    log_C_tt = xp.log1p(xp.abs1p(C_tt_minus_one))
    return (
        (shape1 - 1) * log_t + Z4 + log_u_t + log_v_t + minus_log_exprel_minus_theta + xp.log(shape1)
        - shape1 * log_scale1 - theta * u_t - xp.log(abs(xp.pick(Z2, Z3 / theta, xp.pick(C_tt, -1, 1))))
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_tt)
    )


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
        g_2(t, t) = shape2*t^(shape2 - 1)*v(t)*(1 - exp(-theta*u(t)))*exp(-theta*v(t))
            /(scale2^shape2*(1 - exp(-theta))*C(t, t))
        where C(t, t) = 1 - (1 - exp(-theta*u(t)))*(1 - exp(-theta*v(t)))/(1 - exp(-theta))
        where u(t) = exp(-(t/scale1)^shape1)
        where v(t) = exp(-(t/scale2)^shape2)
    """
    log_t = xp.log(t)
    log_u_t = -xp.exp((log_t - xp.log(scale1)) * shape1)
    log_scale2 = xp.log(scale2)
    log_v_t = -xp.exp((log_t - log_scale2) * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_t = xp.exp(log_u_t)
    v_t = xp.exp(log_v_t)
    Z1 = -(u_t + v_t) * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_t)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    Z4 = xp.log_exprel(-theta * u_t)
    log_Z5 = Z4 + log_u_t + log_v_t + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v_t)
    C_tt_minus_one = -theta * xp.exp(log_Z5)
    C_tt = 1 + C_tt_minus_one
    log_C_tt = xp.log1p(xp.abs1p(C_tt_minus_one))
    return (
        (shape2 - 1) * log_t + Z4 + log_u_t + log_v_t + minus_log_exprel_minus_theta + xp.log(shape2)
        - shape2 * log_scale2 - theta * v_t - xp.log(abs(xp.pick(Z2, Z3 / theta, xp.pick(C_tt, -1, 1))))
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_tt)
    )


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
    log_u_t = -xp.exp((log_t - xp.log(scale1)) * shape1)
    u_t = xp.exp(log_u_t)
    minus_log_scale2 = -xp.log(scale2)
    minus_log_v_t = xp.exp((log_t + minus_log_scale2) * shape2)
    v_t = xp.exp(-minus_log_v_t)
    Z1 = -(u_t + v_t) * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_t)
    Z2 = 3 + minus_log_abs_theta + minus_log_exprel_minus_theta + offset
    Z3 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    Z4 = xp.log_exprel(-theta * u_t)
    Z5 = xp.log_exprel(-theta * v_t)
    C_tt_minus_one = -theta * xp.exp(Z4 + Z5 + log_u_t + minus_log_exprel_minus_theta - minus_log_v_t)
    C_tt = 1 + C_tt_minus_one
    Z6 = xp.pick(Z2, Z3 / theta, xp.pick(C_tt, -1, 1))
    log_C_tt = xp.log1p(xp.abs1p(C_tt_minus_one))
    Z7 = -xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_tt)
    log_minus_log_v_y = (minus_log_scale2 + xp.log(y)) * shape2
    Z8 = xp.log_cdf(xp.log(shape2) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    log_of_one_minus_v_y_over_v_t = xp.log_cdf(Z8 + log_minus_log_v_y)
    Z9 = xp.log_exprel(theta * xp.exp(log_of_one_minus_v_y_over_v_t - minus_log_v_t))
    log_Z10 = (
        Z4 + Z7 + Z9 + log_of_one_minus_v_y_over_v_t + log_u_t + minus_log_exprel_minus_theta - minus_log_v_t
        - theta * v_t
    )
    C_ty_over_C_tt_minus_one = theta * xp.exp(log_Z10) / Z6
    log_v_y = -xp.exp(log_minus_log_v_y)
    v_y = xp.exp(log_v_y)
    Z11 = -(u_t + v_y) * theta
    offset_2 = xp.largest(-theta, Z11, -theta * u_t, -theta * v_y)
    Z12 = 3 + minus_log_abs_theta + minus_log_exprel_minus_theta + offset_2
    Z13 = (
        xp.exp(-offset_2 - theta * u_t) + xp.exp(-offset_2 - theta * v_y) - xp.exp(-offset_2 - theta)
        - xp.exp(Z11 - offset_2)
    )
    Z14 = xp.log_exprel(-theta * v_y)
    C_ty_minus_one = -theta * xp.exp(Z4 + Z14 + log_u_t + log_v_y + minus_log_exprel_minus_theta)
    C_ty = 1 + C_ty_minus_one
    log_C_ty = xp.log1p(xp.abs1p(C_ty_minus_one))
    log_C_ty_over_C_tt = (
        Z7 + xp.log(abs(xp.pick(Z12, Z13 / theta, xp.pick(C_ty, -1, 1))))
        + xp.pick(Z12, minus_log_exprel_minus_theta + offset_2, log_C_ty) - xp.log(abs(Z6))
    )
    log_C_ty_over_C_tt_2 = (
        xp.pick(2 * abs(C_ty_over_C_tt_minus_one) - 1, xp.log1p(C_ty_over_C_tt_minus_one), log_C_ty_over_C_tt)
    )
    Z15 = -xp.exp(Z9 + log_of_one_minus_v_y_over_v_t - Z5 - theta * v_t)
    Z16 = xp.pick(2 * abs(Z15) - 1, xp.log1p(Z15), Z14 + log_v_y + minus_log_v_t - Z5)
    return Z16 - log_C_ty_over_C_tt_2


@_formula.or_else(lambda *inputs: _numerics().second_limit(1, *inputs))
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
    minus_log_v_t = xp.exp((log_t - xp.log(scale2)) * shape2)
    v_t = xp.exp(-minus_log_v_t)
    Z1 = xp.log_exprel(-theta * v_t)
    log_exprel_theta = xp.log_exprel(theta)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    log_u_t = -xp.exp((log_t - xp.log(scale1)) * shape1)
    u_t = xp.exp(log_u_t)
    Z2 = -(u_t + v_t) * theta
    offset = xp.largest(-theta, Z2, -theta * u_t, -theta * v_t)
    Z3 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z4 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z2 - offset)
    log_Z5 = Z1 + log_u_t + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_t) - minus_log_v_t
    C_tt_minus_one = -theta * xp.exp(log_Z5)
    C_tt = 1 + C_tt_minus_one
    Z6 = xp.pick(Z3, Z4 / theta, xp.pick(C_tt, -1, 1))
    log_C_tt = xp.log1p(xp.abs1p(C_tt_minus_one))
    Z7 = xp.pick(Z3, minus_log_exprel_minus_theta + offset, log_C_tt)
    Z8 = xp.log_exprel(theta * u_t)
    offset_2 = xp.largest(log_exprel_theta + theta * u_t, Z1 + Z8 + log_p + log_u_t + theta - Z7 - minus_log_v_t)
    Z9 = xp.exp(Z1 + Z8 + log_p + log_u_t + theta - Z7 - minus_log_v_t - offset_2)
    Z10 = theta * Z9 / Z6 + xp.exp(log_exprel_theta + theta * u_t - offset_2)
    log_Z11 = Z1 + log_exprel_theta + log_p + theta * u_t - Z7 - minus_log_v_t - offset_2
    Z12 = (
        Z7 + minus_log_v_t + offset_2 + xp.log(abs(Z6)) + xp.log(abs(Z10)) - Z1 - log_exprel_theta - log_p - theta * u_t
        - xp.log_logrel(-theta * xp.exp(log_Z11) / Z10 / Z6)
    )
    return scale2 * xp.exp(xp.log(abs(Z12)) / shape2)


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
    minus_log_u_t = xp.exp((log_t + minus_log_scale1) * shape1)
    u_t = xp.exp(-minus_log_u_t)
    log_v_t = -xp.exp((log_t - xp.log(scale2)) * shape2)
    v_t = xp.exp(log_v_t)
    Z1 = -(u_t + v_t) * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_t)
    Z2 = 3 + minus_log_abs_theta + minus_log_exprel_minus_theta + offset
    Z3 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z1 - offset)
    Z4 = xp.log_exprel(-theta * u_t)
    Z5 = xp.log_exprel(-theta * v_t)
    C_tt_minus_one = -theta * xp.exp(Z4 + Z5 + log_v_t + minus_log_exprel_minus_theta - minus_log_u_t)
    C_tt = 1 + C_tt_minus_one
    Z6 = xp.pick(Z2, Z3 / theta, xp.pick(C_tt, -1, 1))
    log_C_tt = xp.log1p(xp.abs1p(C_tt_minus_one))
    Z7 = -xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_tt)
    log_minus_log_u_y = (minus_log_scale1 + xp.log(y)) * shape1
    Z8 = xp.log_cdf(xp.log(shape1) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    log_of_one_minus_u_y_over_u_t = xp.log_cdf(Z8 + log_minus_log_u_y)
    Z9 = xp.log_exprel(theta * xp.exp(log_of_one_minus_u_y_over_u_t - minus_log_u_t))
    log_Z10 = (
        Z5 + Z7 + Z9 + log_of_one_minus_u_y_over_u_t + log_v_t + minus_log_exprel_minus_theta - minus_log_u_t
        - theta * u_t
    )
    D_ty_over_D_tt_minus_one = theta * xp.exp(log_Z10) / Z6
    log_u_y = -xp.exp(log_minus_log_u_y)
    u_y = xp.exp(log_u_y)
    Z11 = -(u_y + v_t) * theta
    offset_2 = xp.largest(-theta, Z11, -theta * u_y, -theta * v_t)
    Z12 = 3 + minus_log_abs_theta + minus_log_exprel_minus_theta + offset_2
    Z13 = (
        xp.exp(-offset_2 - theta * u_y) + xp.exp(-offset_2 - theta * v_t) - xp.exp(-offset_2 - theta)
        - xp.exp(Z11 - offset_2)
    )
    Z14 = xp.log_exprel(-theta * u_y)
    D_ty_minus_one = -theta * xp.exp(Z5 + Z14 + log_u_y + log_v_t + minus_log_exprel_minus_theta)
    D_ty = 1 + D_ty_minus_one
    log_D_ty = xp.log1p(xp.abs1p(D_ty_minus_one))
    log_D_ty_over_D_tt = (
        Z7 + xp.log(abs(xp.pick(Z12, Z13 / theta, xp.pick(D_ty, -1, 1))))
        + xp.pick(Z12, minus_log_exprel_minus_theta + offset_2, log_D_ty) - xp.log(abs(Z6))
    )
    log_D_ty_over_D_tt_2 = (
        xp.pick(2 * abs(D_ty_over_D_tt_minus_one) - 1, xp.log1p(D_ty_over_D_tt_minus_one), log_D_ty_over_D_tt)
    )
    Z15 = -xp.exp(Z9 + log_of_one_minus_u_y_over_u_t - Z4 - theta * u_t)
    Z16 = xp.pick(2 * abs(Z15) - 1, xp.log1p(Z15), Z14 + log_u_y + minus_log_u_t - Z4)
    return Z16 - log_D_ty_over_D_tt_2


@_formula.or_else(lambda *inputs: _numerics().second_limit(2, *inputs))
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
    minus_log_u_t = xp.exp((log_t - xp.log(scale1)) * shape1)
    u_t = xp.exp(-minus_log_u_t)
    Z1 = xp.log_exprel(-theta * u_t)
    log_exprel_theta = xp.log_exprel(theta)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    log_v_t = -xp.exp((log_t - xp.log(scale2)) * shape2)
    v_t = xp.exp(log_v_t)
    Z2 = -(u_t + v_t) * theta
    offset = xp.largest(-theta, Z2, -theta * u_t, -theta * v_t)
    Z3 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z4 = xp.exp(-offset - theta * u_t) + xp.exp(-offset - theta * v_t) - xp.exp(-offset - theta) - xp.exp(Z2 - offset)
    log_Z5 = Z1 + log_v_t + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v_t) - minus_log_u_t
    C_tt_minus_one = -theta * xp.exp(log_Z5)
    C_tt = 1 + C_tt_minus_one
    Z6 = xp.pick(Z3, Z4 / theta, xp.pick(C_tt, -1, 1))
    log_C_tt = xp.log1p(xp.abs1p(C_tt_minus_one))
    Z7 = xp.pick(Z3, minus_log_exprel_minus_theta + offset, log_C_tt)
    Z8 = xp.log_exprel(theta * v_t)
    offset_2 = xp.largest(log_exprel_theta + theta * v_t, Z1 + Z8 + log_p + log_v_t + theta - Z7 - minus_log_u_t)
    Z9 = xp.exp(Z1 + Z8 + log_p + log_v_t + theta - Z7 - minus_log_u_t - offset_2)
    Z10 = theta * Z9 / Z6 + xp.exp(log_exprel_theta + theta * v_t - offset_2)
    log_Z11 = Z1 + log_exprel_theta + log_p + theta * v_t - Z7 - minus_log_u_t - offset_2
    Z12 = (
        Z7 + minus_log_u_t + offset_2 + xp.log(abs(Z6)) + xp.log(abs(Z10)) - Z1 - log_exprel_theta - log_p - theta * v_t
        - xp.log_logrel(-theta * xp.exp(log_Z11) / Z10 / Z6)
    )
    return scale1 * xp.exp(xp.log(abs(Z12)) / shape1)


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
    minus_log_u_t = xp.exp(log_t_over_scale1 * shape1)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    minus_log_v_y = xp.exp(log_y_over_scale2 * shape2)
    log_exprel_minus_theta = xp.log_exprel(-theta)
    u_t = xp.exp(-minus_log_u_t)
    Z1 = xp.log_exprel(-theta * u_t)
    v_y = xp.exp(-minus_log_v_y)
    Z2 = xp.log_exprel(-theta * v_y)
    abs_theta = abs(theta)
    minus_log_abs_theta = -xp.log(abs_theta)
    u_t_plus_v_y = u_t + v_y
    Z3 = -u_t_plus_v_y * theta
    offset = xp.largest(-theta, Z3, -theta * u_t, -theta * v_y)
    Z4 = 3 + minus_log_abs_theta + offset - log_exprel_minus_theta
    Z5 = xp.exp(-offset - theta)
    Z6 = xp.exp(Z3 - offset)
    Z7 = xp.exp(-offset - theta * u_t)
    Z8 = xp.exp(-offset - theta * v_y)
    Z7_plus_Z8_minus_Z5_minus_Z6 = Z7 + Z8 - Z5 - Z6
    Z9 = xp.exp(Z1 + Z2 - log_exprel_minus_theta - minus_log_u_t - minus_log_v_y)
    C_ty = 1 - theta * Z9
    Z10 = xp.pick(Z4, Z7_plus_Z8_minus_Z5_minus_Z6 / theta, xp.pick(C_ty, -1, 1))
    abs_Z10 = abs(Z10)
    C_ty_minus_one = xp.abs1p(-theta * Z9)
    log_C_ty = xp.log1p(C_ty_minus_one)
    log_C_ty_2 = xp.log(abs_Z10) + xp.pick(Z4, offset - log_exprel_minus_theta, log_C_ty)
    Z11 = abs(log_C_ty_2)
    Z12 = log_exprel_minus_theta + minus_log_abs_theta + minus_log_u_t + minus_log_v_y + xp.log(Z11) - Z1 - Z2
    Z13 = xp.log_exprel_slope(-theta * u_t)
    theta_times_u_t_times_Z13_minus_one = theta * u_t * Z13 - 1
    Z14 = C_ty * theta * Z9 / (1 + C_ty_minus_one)**2
    Z15 = Z14 - theta**2 * C_ty * u_t * Z9 * Z13 / (1 + C_ty_minus_one)**2
    Z16 = log_C_ty_2 * xp.pick(Z4, 0, -Z15 * shape1 * minus_log_u_t / scale1) / Z11**2
    one_minus_theta_times_u_t_times_Z13 = 1 - theta * u_t * Z13
    Z6_minus_Z7 = Z6 - Z7
    Z17 = log_C_ty_2 * Z10 * xp.pick(Z4, Z6_minus_Z7 * shape1 * u_t * minus_log_u_t / scale1, 0) / Z11**2 / abs_Z10**2
    Z18 = Z16 + Z17 - one_minus_theta_times_u_t_times_Z13 * shape1 * minus_log_u_t / scale1
    Z19 = xp.log_logrel_slope(-theta * Z9)
    Z20 = theta * Z9 * Z19 - theta**2 * u_t * Z9 * Z13 * Z19
    Z21 = log_C_ty_2 * xp.pick(Z4, 0, log_t_over_scale1 * Z15 * minus_log_u_t) / Z11**2
    Z22 = (
        log_C_ty_2 * Z10 * xp.pick(Z4, -Z6_minus_Z7 * log_t_over_scale1 * u_t * minus_log_u_t, 0) / Z11**2 / abs_Z10**2
    )
    Z23 = Z21 + Z22 + one_minus_theta_times_u_t_times_Z13 * log_t_over_scale1 * minus_log_u_t
    Z24 = xp.log_exprel_slope(-theta * v_y)
    theta_times_v_y_times_Z24_minus_one = theta * v_y * Z24 - 1
    Z25 = Z14 - theta**2 * C_ty * v_y * Z9 * Z24 / (1 + C_ty_minus_one)**2
    Z26 = log_C_ty_2 * xp.pick(Z4, 0, -Z25 * shape2 * minus_log_v_y / scale2) / Z11**2
    one_minus_theta_times_v_y_times_Z24 = 1 - theta * v_y * Z24
    Z6_minus_Z8 = Z6 - Z8
    Z27 = log_C_ty_2 * Z10 * xp.pick(Z4, Z6_minus_Z8 * shape2 * v_y * minus_log_v_y / scale2, 0) / Z11**2 / abs_Z10**2
    Z28 = Z26 + Z27 - one_minus_theta_times_v_y_times_Z24 * shape2 * minus_log_v_y / scale2
    Z29 = theta * Z9 * Z19 - theta**2 * v_y * Z9 * Z24 * Z19
    Z30 = log_C_ty_2 * xp.pick(Z4, 0, log_y_over_scale2 * Z25 * minus_log_v_y) / Z11**2
    Z31 = (
        log_C_ty_2 * Z10 * xp.pick(Z4, -Z6_minus_Z8 * log_y_over_scale2 * v_y * minus_log_v_y, 0) / Z11**2 / abs_Z10**2
    )
    Z32 = Z30 + Z31 + one_minus_theta_times_v_y_times_Z24 * log_y_over_scale2 * minus_log_v_y
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    Z33 = -C_ty * theta * Z9 * log_exprel_slope_minus_theta / (1 + C_ty_minus_one)**2
    Z34 = (
        C_ty * theta * u_t * Z9 * Z13 / (1 + C_ty_minus_one)**2
        + C_ty * theta * v_y * Z9 * Z24 / (1 + C_ty_minus_one)**2 + Z33 - C_ty * Z9 / (1 + C_ty_minus_one)**2
    )
    Z35 = (
        Z5 / theta + u_t_plus_v_y * Z6 / theta - Z7_plus_Z8_minus_Z5_minus_Z6 / theta**2 - u_t * Z7 / theta
        - v_y * Z8 / theta
    )
    Z36 = (
        log_C_ty_2 * Z10 * xp.pick(Z4, Z35, 0) / Z11**2 / abs_Z10**2
        + log_C_ty_2 * xp.pick(Z4, log_exprel_slope_minus_theta, Z34) / Z11**2 + u_t * Z13 + v_y * Z24
        - log_exprel_slope_minus_theta - theta / abs_theta**2
    )
    Z37 = (
        theta * u_t * Z9 * Z13 * Z19 + theta * v_y * Z9 * Z24 * Z19 - Z9 * Z19
        - theta * Z9 * log_exprel_slope_minus_theta * Z19
    )
    return (
        Z1 + Z2 + xp.pick(Z4, Z12, xp.log_logrel(-theta * Z9)) - log_exprel_minus_theta - minus_log_u_t - minus_log_v_y,
        xp.pick(Z4, Z18, -Z20 * shape1 * minus_log_u_t / scale1)
        - theta_times_u_t_times_Z13_minus_one * shape1 * minus_log_u_t / scale1,
        theta_times_u_t_times_Z13_minus_one * log_t_over_scale1 * minus_log_u_t
        + xp.pick(Z4, Z23, log_t_over_scale1 * Z20 * minus_log_u_t),
        xp.pick(Z4, Z28, -Z29 * shape2 * minus_log_v_y / scale2)
        - theta_times_v_y_times_Z24_minus_one * shape2 * minus_log_v_y / scale2,
        theta_times_v_y_times_Z24_minus_one * log_y_over_scale2 * minus_log_v_y
        + xp.pick(Z4, Z32, log_y_over_scale2 * Z29 * minus_log_v_y),
        log_exprel_slope_minus_theta + xp.pick(Z4, Z36, Z37) - u_t * Z13 - v_y * Z24,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    minus_log_u_t = xp.exp(log_t_over_scale1 * shape1)
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    minus_log_v_y = xp.exp(log_y_over_scale2 * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_t = xp.exp(-minus_log_u_t)
    v_y = xp.exp(-minus_log_v_y)
    u_t_plus_v_y = u_t + v_y
    Z1 = -u_t_plus_v_y * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_y)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta)
    Z4 = xp.exp(Z1 - offset)
    Z5 = xp.exp(-offset - theta * u_t)
    Z6 = xp.exp(-offset - theta * v_y)
    Z5_plus_Z6_minus_Z3_minus_Z4 = Z5 + Z6 - Z3 - Z4
    Z7 = xp.log_exprel(-theta * v_y)
    log_Z8 = Z7 + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_t) - minus_log_u_t - minus_log_v_y
    Z8 = xp.exp(log_Z8)
    C_ty = 1 - theta * Z8
    Z9 = xp.pick(Z2, Z5_plus_Z6_minus_Z3_minus_Z4 / theta, xp.pick(C_ty, -1, 1))
    abs_Z9 = abs(Z9)
    C_ty_minus_one = xp.abs1p(-theta * Z8)
    log_C_ty = xp.log1p(C_ty_minus_one)
    Z10 = C_ty * theta * Z8 / (1 + C_ty_minus_one)**2
    Z11 = xp.log_exprel_slope(-theta * u_t)
    Z12 = Z10 - theta**2 * C_ty * u_t * Z8 * Z11 / (1 + C_ty_minus_one)**2
    theta_times_u_t_minus_one = theta * u_t - 1
    Z4_minus_Z5 = Z4 - Z5
    Z13 = -Z9 * xp.pick(Z2, Z4_minus_Z5 * shape1 * u_t * minus_log_u_t / scale1, 0) / abs_Z9**2
    Z14 = -Z9 * xp.pick(Z2, -Z4_minus_Z5 * log_t_over_scale1 * u_t * minus_log_u_t, 0) / abs_Z9**2
    Z15 = xp.log_exprel_slope(-theta * v_y)
    Z16 = Z10 - theta**2 * C_ty * v_y * Z8 * Z15 / (1 + C_ty_minus_one)**2
    Z4_minus_Z6 = Z4 - Z6
    Z17 = -Z9 * xp.pick(Z2, Z4_minus_Z6 * shape2 * v_y * minus_log_v_y / scale2, 0) / abs_Z9**2
    theta_times_v_y_times_Z15_minus_one = theta * v_y * Z15 - 1
    Z18 = -Z9 * xp.pick(Z2, -Z4_minus_Z6 * log_y_over_scale2 * v_y * minus_log_v_y, 0) / abs_Z9**2
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    Z19 = -C_ty * theta * Z8 * log_exprel_slope_minus_theta / (1 + C_ty_minus_one)**2
    Z20 = (
        C_ty * theta * u_t * Z8 * Z11 / (1 + C_ty_minus_one)**2
        + C_ty * theta * v_y * Z8 * Z15 / (1 + C_ty_minus_one)**2 + Z19 - C_ty * Z8 / (1 + C_ty_minus_one)**2
    )
    Z21 = (
        Z3 / theta + u_t_plus_v_y * Z4 / theta - Z5_plus_Z6_minus_Z3_minus_Z4 / theta**2 - u_t * Z5 / theta
        - v_y * Z6 / theta
    )
    return (
        (shape1 - 1) * log_t + Z7 + minus_log_exprel_minus_theta + xp.log(shape1) - minus_log_u_t - minus_log_v_y
        - shape1 * log_scale1 - theta * u_t - xp.log(abs_Z9)
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_ty),
        Z13 - (shape1 + theta_times_u_t_minus_one * shape1 * minus_log_u_t) / scale1
        - xp.pick(Z2, 0, -Z12 * shape1 * minus_log_u_t / scale1),
        1 / shape1 + Z14 + log_t + theta_times_u_t_minus_one * log_t_over_scale1 * minus_log_u_t - log_scale1
        - xp.pick(Z2, 0, log_t_over_scale1 * Z12 * minus_log_u_t),
        Z17 - theta_times_v_y_times_Z15_minus_one * shape2 * minus_log_v_y / scale2
        - xp.pick(Z2, 0, -Z16 * shape2 * minus_log_v_y / scale2),
        Z18 + theta_times_v_y_times_Z15_minus_one * log_y_over_scale2 * minus_log_v_y
        - xp.pick(Z2, 0, log_y_over_scale2 * Z16 * minus_log_v_y),
        log_exprel_slope_minus_theta - Z9 * xp.pick(Z2, Z21, 0) / abs_Z9**2 - u_t - v_y * Z15
        - xp.pick(Z2, log_exprel_slope_minus_theta, Z20),
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    minus_log_u_t = xp.exp(log_t_over_scale1 * shape1)
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    minus_log_v_y = xp.exp(log_y_over_scale2 * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_t = xp.exp(-minus_log_u_t)
    v_y = xp.exp(-minus_log_v_y)
    u_t_plus_v_y = u_t + v_y
    Z1 = -u_t_plus_v_y * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_y)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta)
    Z4 = xp.exp(Z1 - offset)
    Z5 = xp.exp(-offset - theta * u_t)
    Z6 = xp.exp(-offset - theta * v_y)
    Z5_plus_Z6_minus_Z3_minus_Z4 = Z5 + Z6 - Z3 - Z4
    Z7 = xp.log_exprel(-theta * u_t)
    log_Z8 = Z7 + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v_y) - minus_log_u_t - minus_log_v_y
    Z8 = xp.exp(log_Z8)
    C_ty = 1 - theta * Z8
    Z9 = xp.pick(Z2, Z5_plus_Z6_minus_Z3_minus_Z4 / theta, xp.pick(C_ty, -1, 1))
    abs_Z9 = abs(Z9)
    C_ty_minus_one = xp.abs1p(-theta * Z8)
    log_C_ty = xp.log1p(C_ty_minus_one)
    Z10 = C_ty * theta * Z8 / (1 + C_ty_minus_one)**2
    Z11 = xp.log_exprel_slope(-theta * u_t)
    Z12 = Z10 - theta**2 * C_ty * u_t * Z8 * Z11 / (1 + C_ty_minus_one)**2
    Z4_minus_Z5 = Z4 - Z5
    Z13 = -Z9 * xp.pick(Z2, Z4_minus_Z5 * shape1 * u_t * minus_log_u_t / scale1, 0) / abs_Z9**2
    theta_times_u_t_times_Z11_minus_one = theta * u_t * Z11 - 1
    Z14 = -Z9 * xp.pick(Z2, -Z4_minus_Z5 * log_t_over_scale1 * u_t * minus_log_u_t, 0) / abs_Z9**2
    Z15 = xp.log_exprel_slope(-theta * v_y)
    Z16 = Z10 - theta**2 * C_ty * v_y * Z8 * Z15 / (1 + C_ty_minus_one)**2
    theta_times_v_y_minus_one = theta * v_y - 1
    Z4_minus_Z6 = Z4 - Z6
    Z17 = -Z9 * xp.pick(Z2, Z4_minus_Z6 * shape2 * v_y * minus_log_v_y / scale2, 0) / abs_Z9**2
    Z18 = -Z9 * xp.pick(Z2, -Z4_minus_Z6 * log_y_over_scale2 * v_y * minus_log_v_y, 0) / abs_Z9**2
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    Z19 = -C_ty * theta * Z8 * log_exprel_slope_minus_theta / (1 + C_ty_minus_one)**2
    Z20 = (
        C_ty * theta * u_t * Z8 * Z11 / (1 + C_ty_minus_one)**2
        + C_ty * theta * v_y * Z8 * Z15 / (1 + C_ty_minus_one)**2 + Z19 - C_ty * Z8 / (1 + C_ty_minus_one)**2
    )
    Z21 = (
        Z3 / theta + u_t_plus_v_y * Z4 / theta - Z5_plus_Z6_minus_Z3_minus_Z4 / theta**2 - u_t * Z5 / theta
        - v_y * Z6 / theta
    )
    return (
        (shape2 - 1) * log_y + Z7 + minus_log_exprel_minus_theta + xp.log(shape2) - minus_log_u_t - minus_log_v_y
        - shape2 * log_scale2 - theta * v_y - xp.log(abs_Z9)
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_ty),
        Z13 - theta_times_u_t_times_Z11_minus_one * shape1 * minus_log_u_t / scale1
        - xp.pick(Z2, 0, -Z12 * shape1 * minus_log_u_t / scale1),
        Z14 + theta_times_u_t_times_Z11_minus_one * log_t_over_scale1 * minus_log_u_t
        - xp.pick(Z2, 0, log_t_over_scale1 * Z12 * minus_log_u_t),
        Z17 - (shape2 + theta_times_v_y_minus_one * shape2 * minus_log_v_y) / scale2
        - xp.pick(Z2, 0, -Z16 * shape2 * minus_log_v_y / scale2),
        1 / shape2 + Z18 + log_y + theta_times_v_y_minus_one * log_y_over_scale2 * minus_log_v_y - log_scale2
        - xp.pick(Z2, 0, log_y_over_scale2 * Z16 * minus_log_v_y),
        log_exprel_slope_minus_theta - Z9 * xp.pick(Z2, Z21, 0) / abs_Z9**2 - u_t * Z11 - v_y
        - xp.pick(Z2, log_exprel_slope_minus_theta, Z20),
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    minus_log_u_t = xp.exp(log_t_over_scale1 * shape1)
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    minus_log_v_y = xp.exp(log_y_over_scale2 * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_t = xp.exp(-minus_log_u_t)
    v_y = xp.exp(-minus_log_v_y)
    u_t_plus_v_y = u_t + v_y
    Z1 = -u_t_plus_v_y * theta
    offset = xp.largest(-theta, Z1, -theta * u_t, -theta * v_y)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta)
    Z4 = xp.exp(Z1 - offset)
    Z5 = xp.exp(-offset - theta * u_t)
    Z6 = xp.exp(-offset - theta * v_y)
    Z5_plus_Z6_minus_Z3_minus_Z4 = Z5 + Z6 - Z3 - Z4
    log_Z7 = (
        minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_t) + xp.log_exprel(-theta * v_y) - minus_log_u_t
        - minus_log_v_y
    )
    Z7 = xp.exp(log_Z7)
    C_ty = 1 - theta * Z7
    Z8 = xp.pick(Z2, Z5_plus_Z6_minus_Z3_minus_Z4 / theta, xp.pick(C_ty, -1, 1))
    abs_Z8 = abs(Z8)
    C_ty_minus_one = xp.abs1p(-theta * Z7)
    log_C_ty = xp.log1p(C_ty_minus_one)
    Z9 = C_ty * theta * Z7 / (1 + C_ty_minus_one)**2
    Z10 = xp.log_exprel_slope(-theta * u_t)
    Z11 = Z9 - theta**2 * C_ty * u_t * Z7 * Z10 / (1 + C_ty_minus_one)**2
    theta_times_u_t_minus_one = theta * u_t - 1
    Z4_minus_Z5 = Z4 - Z5
    Z12 = -2 * Z8 * xp.pick(Z2, Z4_minus_Z5 * shape1 * u_t * minus_log_u_t / scale1, 0) / abs_Z8**2
    Z13 = -2 * Z8 * xp.pick(Z2, -Z4_minus_Z5 * log_t_over_scale1 * u_t * minus_log_u_t, 0) / abs_Z8**2
    Z14 = xp.log_exprel_slope(-theta * v_y)
    Z15 = Z9 - theta**2 * C_ty * v_y * Z7 * Z14 / (1 + C_ty_minus_one)**2
    theta_times_v_y_minus_one = theta * v_y - 1
    Z4_minus_Z6 = Z4 - Z6
    Z16 = -2 * Z8 * xp.pick(Z2, Z4_minus_Z6 * shape2 * v_y * minus_log_v_y / scale2, 0) / abs_Z8**2
    Z17 = -2 * Z8 * xp.pick(Z2, -Z4_minus_Z6 * log_y_over_scale2 * v_y * minus_log_v_y, 0) / abs_Z8**2
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    Z18 = -C_ty * theta * Z7 * log_exprel_slope_minus_theta / (1 + C_ty_minus_one)**2
    Z19 = (
        C_ty * theta * u_t * Z7 * Z10 / (1 + C_ty_minus_one)**2
        + C_ty * theta * v_y * Z7 * Z14 / (1 + C_ty_minus_one)**2 + Z18 - C_ty * Z7 / (1 + C_ty_minus_one)**2
    )
    Z20 = (
        Z3 / theta + u_t_plus_v_y * Z4 / theta - Z5_plus_Z6_minus_Z3_minus_Z4 / theta**2 - u_t * Z5 / theta
        - v_y * Z6 / theta
    )
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + minus_log_exprel_minus_theta + xp.log(shape1) + xp.log(shape2)
        - 2 * xp.log(abs_Z8) - 2 * xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_C_ty) - minus_log_u_t
        - minus_log_v_y - shape1 * log_scale1 - shape2 * log_scale2 - theta * u_t - theta * v_y,
        Z12 - 2 * xp.pick(Z2, 0, -Z11 * shape1 * minus_log_u_t / scale1)
        - (shape1 + theta_times_u_t_minus_one * shape1 * minus_log_u_t) / scale1,
        1 / shape1 + Z13 + log_t + theta_times_u_t_minus_one * log_t_over_scale1 * minus_log_u_t
        - 2 * xp.pick(Z2, 0, log_t_over_scale1 * Z11 * minus_log_u_t) - log_scale1,
        Z16 - 2 * xp.pick(Z2, 0, -Z15 * shape2 * minus_log_v_y / scale2)
        - (shape2 + theta_times_v_y_minus_one * shape2 * minus_log_v_y) / scale2,
        1 / shape2 + Z17 + log_y + theta_times_v_y_minus_one * log_y_over_scale2 * minus_log_v_y
        - 2 * xp.pick(Z2, 0, log_y_over_scale2 * Z15 * minus_log_v_y) - log_scale2,
        log_exprel_slope_minus_theta - 2 * Z8 * xp.pick(Z2, Z20, 0) / abs_Z8**2
        - 2 * xp.pick(Z2, log_exprel_slope_minus_theta, Z19) - u_t - v_y,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    minus_log_u_y = xp.exp(log_y_over_scale1 * shape1)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    minus_log_v_t = xp.exp(log_t_over_scale2 * shape2)
    log_exprel_minus_theta = xp.log_exprel(-theta)
    u_y = xp.exp(-minus_log_u_y)
    Z1 = xp.log_exprel(-theta * u_y)
    v_t = xp.exp(-minus_log_v_t)
    Z2 = xp.log_exprel(-theta * v_t)
    abs_theta = abs(theta)
    minus_log_abs_theta = -xp.log(abs_theta)
    u_y_plus_v_t = u_y + v_t
    Z3 = -u_y_plus_v_t * theta
    offset = xp.largest(-theta, Z3, -theta * u_y, -theta * v_t)
    Z4 = 3 + minus_log_abs_theta + offset - log_exprel_minus_theta
    Z5 = xp.exp(-offset - theta)
    Z6 = xp.exp(Z3 - offset)
    Z7 = xp.exp(-offset - theta * u_y)
    Z8 = xp.exp(-offset - theta * v_t)
    Z7_plus_Z8_minus_Z5_minus_Z6 = Z7 + Z8 - Z5 - Z6
    Z9 = xp.exp(Z1 + Z2 - log_exprel_minus_theta - minus_log_u_y - minus_log_v_t)
    D_ty = 1 - theta * Z9
    Z10 = xp.pick(Z4, Z7_plus_Z8_minus_Z5_minus_Z6 / theta, xp.pick(D_ty, -1, 1))
    abs_Z10 = abs(Z10)
    D_ty_minus_one = xp.abs1p(-theta * Z9)
    log_D_ty = xp.log1p(D_ty_minus_one)
    log_D_ty_2 = xp.log(abs_Z10) + xp.pick(Z4, offset - log_exprel_minus_theta, log_D_ty)
    Z11 = abs(log_D_ty_2)
    Z12 = log_exprel_minus_theta + minus_log_abs_theta + minus_log_u_y + minus_log_v_t + xp.log(Z11) - Z1 - Z2
    Z13 = xp.log_exprel_slope(-theta * u_y)
    theta_times_u_y_times_Z13_minus_one = theta * u_y * Z13 - 1
    Z14 = D_ty * theta * Z9 / (1 + D_ty_minus_one)**2
    Z15 = Z14 - theta**2 * D_ty * u_y * Z9 * Z13 / (1 + D_ty_minus_one)**2
    Z16 = log_D_ty_2 * xp.pick(Z4, 0, -Z15 * shape1 * minus_log_u_y / scale1) / Z11**2
    one_minus_theta_times_u_y_times_Z13 = 1 - theta * u_y * Z13
    Z6_minus_Z7 = Z6 - Z7
    Z17 = log_D_ty_2 * Z10 * xp.pick(Z4, Z6_minus_Z7 * shape1 * u_y * minus_log_u_y / scale1, 0) / Z11**2 / abs_Z10**2
    Z18 = Z16 + Z17 - one_minus_theta_times_u_y_times_Z13 * shape1 * minus_log_u_y / scale1
    Z19 = xp.log_logrel_slope(-theta * Z9)
    Z20 = theta * Z9 * Z19 - theta**2 * u_y * Z9 * Z13 * Z19
    Z21 = log_D_ty_2 * xp.pick(Z4, 0, log_y_over_scale1 * Z15 * minus_log_u_y) / Z11**2
    Z22 = (
        log_D_ty_2 * Z10 * xp.pick(Z4, -Z6_minus_Z7 * log_y_over_scale1 * u_y * minus_log_u_y, 0) / Z11**2 / abs_Z10**2
    )
    Z23 = Z21 + Z22 + one_minus_theta_times_u_y_times_Z13 * log_y_over_scale1 * minus_log_u_y
    Z24 = xp.log_exprel_slope(-theta * v_t)
    theta_times_v_t_times_Z24_minus_one = theta * v_t * Z24 - 1
    Z25 = Z14 - theta**2 * D_ty * v_t * Z9 * Z24 / (1 + D_ty_minus_one)**2
    Z26 = log_D_ty_2 * xp.pick(Z4, 0, -Z25 * shape2 * minus_log_v_t / scale2) / Z11**2
    one_minus_theta_times_v_t_times_Z24 = 1 - theta * v_t * Z24
    Z6_minus_Z8 = Z6 - Z8
    Z27 = log_D_ty_2 * Z10 * xp.pick(Z4, Z6_minus_Z8 * shape2 * v_t * minus_log_v_t / scale2, 0) / Z11**2 / abs_Z10**2
    Z28 = Z26 + Z27 - one_minus_theta_times_v_t_times_Z24 * shape2 * minus_log_v_t / scale2
    Z29 = theta * Z9 * Z19 - theta**2 * v_t * Z9 * Z24 * Z19
    Z30 = log_D_ty_2 * xp.pick(Z4, 0, log_t_over_scale2 * Z25 * minus_log_v_t) / Z11**2
    Z31 = (
        log_D_ty_2 * Z10 * xp.pick(Z4, -Z6_minus_Z8 * log_t_over_scale2 * v_t * minus_log_v_t, 0) / Z11**2 / abs_Z10**2
    )
    Z32 = Z30 + Z31 + one_minus_theta_times_v_t_times_Z24 * log_t_over_scale2 * minus_log_v_t
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    Z33 = -D_ty * theta * Z9 * log_exprel_slope_minus_theta / (1 + D_ty_minus_one)**2
    Z34 = (
        D_ty * theta * u_y * Z9 * Z13 / (1 + D_ty_minus_one)**2
        + D_ty * theta * v_t * Z9 * Z24 / (1 + D_ty_minus_one)**2 + Z33 - D_ty * Z9 / (1 + D_ty_minus_one)**2
    )
    Z35 = (
        Z5 / theta + u_y_plus_v_t * Z6 / theta - Z7_plus_Z8_minus_Z5_minus_Z6 / theta**2 - u_y * Z7 / theta
        - v_t * Z8 / theta
    )
    Z36 = (
        log_D_ty_2 * Z10 * xp.pick(Z4, Z35, 0) / Z11**2 / abs_Z10**2
        + log_D_ty_2 * xp.pick(Z4, log_exprel_slope_minus_theta, Z34) / Z11**2 + u_y * Z13 + v_t * Z24
        - log_exprel_slope_minus_theta - theta / abs_theta**2
    )
    Z37 = (
        theta * u_y * Z9 * Z13 * Z19 + theta * v_t * Z9 * Z24 * Z19 - Z9 * Z19
        - theta * Z9 * log_exprel_slope_minus_theta * Z19
    )
    return (
        Z1 + Z2 + xp.pick(Z4, Z12, xp.log_logrel(-theta * Z9)) - log_exprel_minus_theta - minus_log_u_y - minus_log_v_t,
        xp.pick(Z4, Z18, -Z20 * shape1 * minus_log_u_y / scale1)
        - theta_times_u_y_times_Z13_minus_one * shape1 * minus_log_u_y / scale1,
        theta_times_u_y_times_Z13_minus_one * log_y_over_scale1 * minus_log_u_y
        + xp.pick(Z4, Z23, log_y_over_scale1 * Z20 * minus_log_u_y),
        xp.pick(Z4, Z28, -Z29 * shape2 * minus_log_v_t / scale2)
        - theta_times_v_t_times_Z24_minus_one * shape2 * minus_log_v_t / scale2,
        theta_times_v_t_times_Z24_minus_one * log_t_over_scale2 * minus_log_v_t
        + xp.pick(Z4, Z32, log_t_over_scale2 * Z29 * minus_log_v_t),
        log_exprel_slope_minus_theta + xp.pick(Z4, Z36, Z37) - u_y * Z13 - v_t * Z24,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    minus_log_u_y = xp.exp(log_y_over_scale1 * shape1)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    minus_log_v_t = xp.exp(log_t_over_scale2 * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_y = xp.exp(-minus_log_u_y)
    v_t = xp.exp(-minus_log_v_t)
    u_y_plus_v_t = u_y + v_t
    Z1 = -u_y_plus_v_t * theta
    offset = xp.largest(-theta, Z1, -theta * u_y, -theta * v_t)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta)
    Z4 = xp.exp(Z1 - offset)
    Z5 = xp.exp(-offset - theta * u_y)
    Z6 = xp.exp(-offset - theta * v_t)
    Z5_plus_Z6_minus_Z3_minus_Z4 = Z5 + Z6 - Z3 - Z4
    Z7 = xp.log_exprel(-theta * u_y)
    log_Z8 = Z7 + minus_log_exprel_minus_theta + xp.log_exprel(-theta * v_t) - minus_log_u_y - minus_log_v_t
    Z8 = xp.exp(log_Z8)
    D_ty = 1 - theta * Z8
    Z9 = xp.pick(Z2, Z5_plus_Z6_minus_Z3_minus_Z4 / theta, xp.pick(D_ty, -1, 1))
    abs_Z9 = abs(Z9)
    D_ty_minus_one = xp.abs1p(-theta * Z8)
    log_D_ty = xp.log1p(D_ty_minus_one)
    Z10 = D_ty * theta * Z8 / (1 + D_ty_minus_one)**2
    Z11 = xp.log_exprel_slope(-theta * u_y)
    Z12 = Z10 - theta**2 * D_ty * u_y * Z8 * Z11 / (1 + D_ty_minus_one)**2
    Z4_minus_Z5 = Z4 - Z5
    Z13 = -Z9 * xp.pick(Z2, Z4_minus_Z5 * shape1 * u_y * minus_log_u_y / scale1, 0) / abs_Z9**2
    theta_times_u_y_times_Z11_minus_one = theta * u_y * Z11 - 1
    Z14 = -Z9 * xp.pick(Z2, -Z4_minus_Z5 * log_y_over_scale1 * u_y * minus_log_u_y, 0) / abs_Z9**2
    Z15 = xp.log_exprel_slope(-theta * v_t)
    Z16 = Z10 - theta**2 * D_ty * v_t * Z8 * Z15 / (1 + D_ty_minus_one)**2
    theta_times_v_t_minus_one = theta * v_t - 1
    Z4_minus_Z6 = Z4 - Z6
    Z17 = -Z9 * xp.pick(Z2, Z4_minus_Z6 * shape2 * v_t * minus_log_v_t / scale2, 0) / abs_Z9**2
    Z18 = -Z9 * xp.pick(Z2, -Z4_minus_Z6 * log_t_over_scale2 * v_t * minus_log_v_t, 0) / abs_Z9**2
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    Z19 = -D_ty * theta * Z8 * log_exprel_slope_minus_theta / (1 + D_ty_minus_one)**2
    Z20 = (
        D_ty * theta * u_y * Z8 * Z11 / (1 + D_ty_minus_one)**2
        + D_ty * theta * v_t * Z8 * Z15 / (1 + D_ty_minus_one)**2 + Z19 - D_ty * Z8 / (1 + D_ty_minus_one)**2
    )
    Z21 = (
        Z3 / theta + u_y_plus_v_t * Z4 / theta - Z5_plus_Z6_minus_Z3_minus_Z4 / theta**2 - u_y * Z5 / theta
        - v_t * Z6 / theta
    )
    return (
        (shape2 - 1) * log_t + Z7 + minus_log_exprel_minus_theta + xp.log(shape2) - minus_log_u_y - minus_log_v_t
        - shape2 * log_scale2 - theta * v_t - xp.log(abs_Z9)
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_D_ty),
        Z13 - theta_times_u_y_times_Z11_minus_one * shape1 * minus_log_u_y / scale1
        - xp.pick(Z2, 0, -Z12 * shape1 * minus_log_u_y / scale1),
        Z14 + theta_times_u_y_times_Z11_minus_one * log_y_over_scale1 * minus_log_u_y
        - xp.pick(Z2, 0, log_y_over_scale1 * Z12 * minus_log_u_y),
        Z17 - (shape2 + theta_times_v_t_minus_one * shape2 * minus_log_v_t) / scale2
        - xp.pick(Z2, 0, -Z16 * shape2 * minus_log_v_t / scale2),
        1 / shape2 + Z18 + log_t + theta_times_v_t_minus_one * log_t_over_scale2 * minus_log_v_t - log_scale2
        - xp.pick(Z2, 0, log_t_over_scale2 * Z16 * minus_log_v_t),
        log_exprel_slope_minus_theta - Z9 * xp.pick(Z2, Z21, 0) / abs_Z9**2 - u_y * Z11 - v_t
        - xp.pick(Z2, log_exprel_slope_minus_theta, Z20),
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    minus_log_u_y = xp.exp(log_y_over_scale1 * shape1)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    minus_log_v_t = xp.exp(log_t_over_scale2 * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_y = xp.exp(-minus_log_u_y)
    v_t = xp.exp(-minus_log_v_t)
    u_y_plus_v_t = u_y + v_t
    Z1 = -u_y_plus_v_t * theta
    offset = xp.largest(-theta, Z1, -theta * u_y, -theta * v_t)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta)
    Z4 = xp.exp(Z1 - offset)
    Z5 = xp.exp(-offset - theta * u_y)
    Z6 = xp.exp(-offset - theta * v_t)
    Z5_plus_Z6_minus_Z3_minus_Z4 = Z5 + Z6 - Z3 - Z4
    Z7 = xp.log_exprel(-theta * v_t)
    log_Z8 = Z7 + minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_y) - minus_log_u_y - minus_log_v_t
    Z8 = xp.exp(log_Z8)
    D_ty = 1 - theta * Z8
    Z9 = xp.pick(Z2, Z5_plus_Z6_minus_Z3_minus_Z4 / theta, xp.pick(D_ty, -1, 1))
    abs_Z9 = abs(Z9)
    D_ty_minus_one = xp.abs1p(-theta * Z8)
    log_D_ty = xp.log1p(D_ty_minus_one)
    Z10 = D_ty * theta * Z8 / (1 + D_ty_minus_one)**2
    Z11 = xp.log_exprel_slope(-theta * u_y)
    Z12 = Z10 - theta**2 * D_ty * u_y * Z8 * Z11 / (1 + D_ty_minus_one)**2
    theta_times_u_y_minus_one = theta * u_y - 1
    Z4_minus_Z5 = Z4 - Z5
    Z13 = -Z9 * xp.pick(Z2, Z4_minus_Z5 * shape1 * u_y * minus_log_u_y / scale1, 0) / abs_Z9**2
    Z14 = -Z9 * xp.pick(Z2, -Z4_minus_Z5 * log_y_over_scale1 * u_y * minus_log_u_y, 0) / abs_Z9**2
    Z15 = xp.log_exprel_slope(-theta * v_t)
    Z16 = Z10 - theta**2 * D_ty * v_t * Z8 * Z15 / (1 + D_ty_minus_one)**2
    Z4_minus_Z6 = Z4 - Z6
    Z17 = -Z9 * xp.pick(Z2, Z4_minus_Z6 * shape2 * v_t * minus_log_v_t / scale2, 0) / abs_Z9**2
    theta_times_v_t_times_Z15_minus_one = theta * v_t * Z15 - 1
    Z18 = -Z9 * xp.pick(Z2, -Z4_minus_Z6 * log_t_over_scale2 * v_t * minus_log_v_t, 0) / abs_Z9**2
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    Z19 = -D_ty * theta * Z8 * log_exprel_slope_minus_theta / (1 + D_ty_minus_one)**2
    Z20 = (
        D_ty * theta * u_y * Z8 * Z11 / (1 + D_ty_minus_one)**2
        + D_ty * theta * v_t * Z8 * Z15 / (1 + D_ty_minus_one)**2 + Z19 - D_ty * Z8 / (1 + D_ty_minus_one)**2
    )
    Z21 = (
        Z3 / theta + u_y_plus_v_t * Z4 / theta - Z5_plus_Z6_minus_Z3_minus_Z4 / theta**2 - u_y * Z5 / theta
        - v_t * Z6 / theta
    )
    return (
        (shape1 - 1) * log_y + Z7 + minus_log_exprel_minus_theta + xp.log(shape1) - minus_log_u_y - minus_log_v_t
        - shape1 * log_scale1 - theta * u_y - xp.log(abs_Z9)
        - xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_D_ty),
        Z13 - (shape1 + theta_times_u_y_minus_one * shape1 * minus_log_u_y) / scale1
        - xp.pick(Z2, 0, -Z12 * shape1 * minus_log_u_y / scale1),
        1 / shape1 + Z14 + log_y + theta_times_u_y_minus_one * log_y_over_scale1 * minus_log_u_y - log_scale1
        - xp.pick(Z2, 0, log_y_over_scale1 * Z12 * minus_log_u_y),
        Z17 - theta_times_v_t_times_Z15_minus_one * shape2 * minus_log_v_t / scale2
        - xp.pick(Z2, 0, -Z16 * shape2 * minus_log_v_t / scale2),
        Z18 + theta_times_v_t_times_Z15_minus_one * log_t_over_scale2 * minus_log_v_t
        - xp.pick(Z2, 0, log_t_over_scale2 * Z16 * minus_log_v_t),
        log_exprel_slope_minus_theta - Z9 * xp.pick(Z2, Z21, 0) / abs_Z9**2 - u_y - v_t * Z15
        - xp.pick(Z2, log_exprel_slope_minus_theta, Z20),
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, theta: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    minus_log_u_y = xp.exp(log_y_over_scale1 * shape1)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    minus_log_v_t = xp.exp(log_t_over_scale2 * shape2)
    minus_log_exprel_minus_theta = -xp.log_exprel(-theta)
    u_y = xp.exp(-minus_log_u_y)
    v_t = xp.exp(-minus_log_v_t)
    u_y_plus_v_t = u_y + v_t
    Z1 = -u_y_plus_v_t * theta
    offset = xp.largest(-theta, Z1, -theta * u_y, -theta * v_t)
    Z2 = 3 + minus_log_exprel_minus_theta + offset - xp.log(abs(theta))
    Z3 = xp.exp(-offset - theta)
    Z4 = xp.exp(Z1 - offset)
    Z5 = xp.exp(-offset - theta * u_y)
    Z6 = xp.exp(-offset - theta * v_t)
    Z5_plus_Z6_minus_Z3_minus_Z4 = Z5 + Z6 - Z3 - Z4
    log_Z7 = (
        minus_log_exprel_minus_theta + xp.log_exprel(-theta * u_y) + xp.log_exprel(-theta * v_t) - minus_log_u_y
        - minus_log_v_t
    )
    Z7 = xp.exp(log_Z7)
    D_ty = 1 - theta * Z7
    Z8 = xp.pick(Z2, Z5_plus_Z6_minus_Z3_minus_Z4 / theta, xp.pick(D_ty, -1, 1))
    abs_Z8 = abs(Z8)
    D_ty_minus_one = xp.abs1p(-theta * Z7)
    log_D_ty = xp.log1p(D_ty_minus_one)
    Z9 = D_ty * theta * Z7 / (1 + D_ty_minus_one)**2
    Z10 = xp.log_exprel_slope(-theta * u_y)
    Z11 = Z9 - theta**2 * D_ty * u_y * Z7 * Z10 / (1 + D_ty_minus_one)**2
    theta_times_u_y_minus_one = theta * u_y - 1
    Z4_minus_Z5 = Z4 - Z5
    Z12 = -2 * Z8 * xp.pick(Z2, Z4_minus_Z5 * shape1 * u_y * minus_log_u_y / scale1, 0) / abs_Z8**2
    Z13 = -2 * Z8 * xp.pick(Z2, -Z4_minus_Z5 * log_y_over_scale1 * u_y * minus_log_u_y, 0) / abs_Z8**2
    Z14 = xp.log_exprel_slope(-theta * v_t)
    Z15 = Z9 - theta**2 * D_ty * v_t * Z7 * Z14 / (1 + D_ty_minus_one)**2
    theta_times_v_t_minus_one = theta * v_t - 1
    Z4_minus_Z6 = Z4 - Z6
    Z16 = -2 * Z8 * xp.pick(Z2, Z4_minus_Z6 * shape2 * v_t * minus_log_v_t / scale2, 0) / abs_Z8**2
    Z17 = -2 * Z8 * xp.pick(Z2, -Z4_minus_Z6 * log_t_over_scale2 * v_t * minus_log_v_t, 0) / abs_Z8**2
    log_exprel_slope_minus_theta = xp.log_exprel_slope(-theta)
    Z18 = -D_ty * theta * Z7 * log_exprel_slope_minus_theta / (1 + D_ty_minus_one)**2
    Z19 = (
        D_ty * theta * u_y * Z7 * Z10 / (1 + D_ty_minus_one)**2
        + D_ty * theta * v_t * Z7 * Z14 / (1 + D_ty_minus_one)**2 + Z18 - D_ty * Z7 / (1 + D_ty_minus_one)**2
    )
    Z20 = (
        Z3 / theta + u_y_plus_v_t * Z4 / theta - Z5_plus_Z6_minus_Z3_minus_Z4 / theta**2 - u_y * Z5 / theta
        - v_t * Z6 / theta
    )
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + minus_log_exprel_minus_theta + xp.log(shape1) + xp.log(shape2)
        - 2 * xp.log(abs_Z8) - 2 * xp.pick(Z2, minus_log_exprel_minus_theta + offset, log_D_ty) - minus_log_u_y
        - minus_log_v_t - shape1 * log_scale1 - shape2 * log_scale2 - theta * u_y - theta * v_t,
        Z12 - 2 * xp.pick(Z2, 0, -Z11 * shape1 * minus_log_u_y / scale1)
        - (shape1 + theta_times_u_y_minus_one * shape1 * minus_log_u_y) / scale1,
        1 / shape1 + Z13 + log_y + theta_times_u_y_minus_one * log_y_over_scale1 * minus_log_u_y
        - 2 * xp.pick(Z2, 0, log_y_over_scale1 * Z11 * minus_log_u_y) - log_scale1,
        Z16 - 2 * xp.pick(Z2, 0, -Z15 * shape2 * minus_log_v_t / scale2)
        - (shape2 + theta_times_v_t_minus_one * shape2 * minus_log_v_t) / scale2,
        1 / shape2 + Z17 + log_t + theta_times_v_t_minus_one * log_t_over_scale2 * minus_log_v_t
        - 2 * xp.pick(Z2, 0, log_t_over_scale2 * Z15 * minus_log_v_t) - log_scale2,
        log_exprel_slope_minus_theta - 2 * Z8 * xp.pick(Z2, Z20, 0) / abs_Z8**2
        - 2 * xp.pick(Z2, log_exprel_slope_minus_theta, Z19) - u_y - v_t,
    )
