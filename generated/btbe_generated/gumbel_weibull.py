# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gumbel_weibull.

    import numpy as np, btbe_generated.gumbel_weibull as family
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
EXAMPLE = {"scale1": 5.0, "shape1": 1.5, "scale2": 8.0, "shape2": 2.5, "delta": 0.6}
NUMERIC: list[str] = [
    "first_limit_pooled", "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2",
    "mean_tbe",
]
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


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


@_formula.logarithm
def log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = exp(-C(t, y)^delta)
        where C(t, y) = (t/scale1)^(shape1/delta) + (y/scale2)^(shape2/delta)
    """
    log_C_ty = (
        xp.logaddexp((xp.log(t) - xp.log(scale1)) * shape1 / delta, (xp.log(y) - xp.log(scale2)) * shape2 / delta)
    )
    return -xp.exp(delta * log_C_ty)


@_formula.logarithm
def log_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape1*t^(shape1/delta - 1)*C(t, y)^(delta - 1)*exp(-C(t, y)^delta)/scale1^(shape1/delta)
        where C(t, y) = (t/scale1)^(shape1/delta) + (y/scale2)^(shape2/delta)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_C_ty = xp.logaddexp((log_t - log_scale1) * shape1 / delta, (xp.log(y) - xp.log(scale2)) * shape2 / delta)
    return (
        (delta - 1) * log_C_ty + xp.log(shape1) - (1 - shape1 / delta) * log_t - shape1 * log_scale1 / delta
        - xp.exp(delta * log_C_ty)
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
    log_C_ty = xp.logaddexp((xp.log(t) - xp.log(scale1)) * shape1 / delta, (log_y - log_scale2) * shape2 / delta)
    return (
        (delta - 1) * log_C_ty + xp.log(shape2) - (1 - shape2 / delta) * log_y - shape2 * log_scale2 / delta
        - xp.exp(delta * log_C_ty)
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
    log_C_ty = xp.logaddexp((log_t - log_scale1) * shape1 / delta, (log_y - log_scale2) * shape2 / delta)
    return (
        (delta - 2) * log_C_ty + xp.log(shape1) + xp.log(shape2)
        + xp.logaddexp(delta * log_C_ty, xp.log(1 - delta) - xp.log(delta)) - (1 - shape1 / delta) * log_t
        - (1 - shape2 / delta) * log_y - shape1 * log_scale1 / delta - shape2 * log_scale2 / delta
        - xp.exp(delta * log_C_ty)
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
    log_D_ty = (
        xp.logaddexp((xp.log(y) - xp.log(scale1)) * shape1 / delta, (xp.log(t) - xp.log(scale2)) * shape2 / delta)
    )
    return -xp.exp(delta * log_D_ty)


@_formula.logarithm
def log_partial_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = shape2*t^(shape2/delta - 1)*D(t, y)^(delta - 1)*exp(-D(t, y)^delta)/scale2^(shape2/delta)
        where D(t, y) = (t/scale2)^(shape2/delta) + (y/scale1)^(shape1/delta)
    """
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_D_ty = xp.logaddexp((xp.log(y) - xp.log(scale1)) * shape1 / delta, (log_t - log_scale2) * shape2 / delta)
    return (
        (delta - 1) * log_D_ty + xp.log(shape2) - (1 - shape2 / delta) * log_t - shape2 * log_scale2 / delta
        - xp.exp(delta * log_D_ty)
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
    log_D_ty = xp.logaddexp((log_y - log_scale1) * shape1 / delta, (xp.log(t) - xp.log(scale2)) * shape2 / delta)
    return (
        (delta - 1) * log_D_ty + xp.log(shape1) - (1 - shape1 / delta) * log_y - shape1 * log_scale1 / delta
        - xp.exp(delta * log_D_ty)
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
    log_D_ty = xp.logaddexp((log_y - log_scale1) * shape1 / delta, (log_t - log_scale2) * shape2 / delta)
    return (
        (delta - 2) * log_D_ty + xp.log(shape1) + xp.log(shape2)
        + xp.logaddexp(delta * log_D_ty, xp.log(1 - delta) - xp.log(delta)) - (1 - shape1 / delta) * log_y
        - (1 - shape2 / delta) * log_t - shape1 * log_scale1 / delta - shape2 * log_scale2 / delta
        - xp.exp(delta * log_D_ty)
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
    log_C_tt = xp.logaddexp((log_t - xp.log(scale1)) * shape1 / delta, (log_t - xp.log(scale2)) * shape2 / delta)
    return -xp.exp(delta * log_C_tt)


@_formula.numeric
def first_limit_pooled(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Found numerically, from:
        P[X(1) > UCL1] = p
    """
    return _numerics().first_limit(None, log_p, scale1, shape1, scale2, shape2, delta)


@_formula.logarithm
def log_first_density_1(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = shape1*t^(shape1/delta - 1)*C(t, t)^(delta - 1)*exp(-C(t, t)^delta)/scale1^(shape1/delta)
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_C_tt = xp.logaddexp((log_t - log_scale1) * shape1 / delta, (log_t - xp.log(scale2)) * shape2 / delta)
    return (
        (delta - 1) * log_C_tt + xp.log(shape1) - (1 - shape1 / delta) * log_t - shape1 * log_scale1 / delta
        - xp.exp(delta * log_C_tt)
    )


@_formula.numeric
def log_order_probability_1(scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Found numerically, as the log of:
        P[X1 < X2] = integral(g_1(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(1, scale1, shape1, scale2, shape2, delta)


@_formula.numeric
def first_limit_1(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, scale1, shape1, scale2, shape2, delta)


@_formula.logarithm
def log_first_density_2(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = shape2*t^(shape2/delta - 1)*C(t, t)^(delta - 1)*exp(-C(t, t)^delta)/scale2^(shape2/delta)
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
    """
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    log_C_tt = xp.logaddexp((log_t - xp.log(scale1)) * shape1 / delta, (log_t - log_scale2) * shape2 / delta)
    return (
        (delta - 1) * log_C_tt + xp.log(shape2) - (1 - shape2 / delta) * log_t - shape2 * log_scale2 / delta
        - xp.exp(delta * log_C_tt)
    )


@_formula.numeric
def log_order_probability_2(scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Found numerically, as the log of:
        P[X2 < X1] = integral(g_2(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(2, scale1, shape1, scale2, shape2, delta)


@_formula.numeric
def first_limit_2(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x2 is first.

    Found numerically, from:
        P[X(1) > UCL1_2 | X2 < X1] = p
    """
    return _numerics().first_limit(2, log_p, scale1, shape1, scale2, shape2, delta)


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = (C(t, y)/C(t, t))^(delta - 1)*exp(C(t, t)^delta - C(t, y)^delta)
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
        where C(t, y) = (t/scale1)^(shape1/delta) + (y/scale2)^(shape2/delta)
    """
    log_t = xp.log(t)
    log_Z1 = (log_t - xp.log(scale1)) * shape1 / delta
    minus_log_scale2 = -xp.log(scale2)
    log_Z2 = (minus_log_scale2 + xp.log(y)) * shape2 / delta
    log_C_ty = xp.logaddexp(log_Z1, log_Z2)
    log_delta = xp.log(delta)
    log_C_tt = xp.logaddexp(log_Z1, (log_t + minus_log_scale2) * shape2 / delta)
    log_Z3 = xp.log(shape2) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)) - log_delta
    log_of_C_ty_over_C_tt_minus_one = log_Z2 + xp.log_cdf(log_Z3) - log_C_tt
    log_Z4 = delta * log_C_ty + xp.log_cdf(log_delta + xp.log_softplus(log_of_C_ty_over_C_tt_minus_one))
    return (delta - 1) * xp.logaddexp(0, log_of_C_ty_over_C_tt_minus_one) - xp.exp(log_Z4)


@_formula.or_else(lambda *inputs: _numerics().second_limit(1, *inputs))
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
    log_C_tt = xp.logaddexp((log_t - xp.log(scale1)) * shape1 / delta, (log_t - log_scale2) * shape2 / delta)
    C_tt_to_minus_delta = xp.exp(-delta * log_C_tt)
    Z1 = xp.omega_step((1 - delta) * C_tt_to_minus_delta / delta, -log_p * C_tt_to_minus_delta)
    log_Z2 = log_C_tt + shape2 * log_scale2 / delta + xp.log(Z1) + xp.log_exprel(Z1 / delta) - xp.log(delta)
    return xp.exp(delta * xp.logaddexp(shape2 * log_t / delta, log_Z2) / shape2)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = (D(t, y)/C(t, t))^(delta - 1)*exp(C(t, t)^delta - D(t, y)^delta)
        where C(t, t) = (t/scale1)^(shape1/delta) + (t/scale2)^(shape2/delta)
        where D(t, y) = (t/scale2)^(shape2/delta) + (y/scale1)^(shape1/delta)
    """
    minus_log_scale1 = -xp.log(scale1)
    log_Z1 = (minus_log_scale1 + xp.log(y)) * shape1 / delta
    log_t = xp.log(t)
    log_Z2 = (log_t - xp.log(scale2)) * shape2 / delta
    log_D_ty = xp.logaddexp(log_Z1, log_Z2)
    log_delta = xp.log(delta)
    log_C_tt = xp.logaddexp((log_t + minus_log_scale1) * shape1 / delta, log_Z2)
    log_Z3 = xp.log(shape1) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)) - log_delta
    log_Z4 = log_Z1 + xp.log_cdf(log_Z3) - log_C_tt
    Z5 = xp.exp(delta * log_D_ty + xp.log_cdf(log_delta + xp.log_softplus(log_Z4)))
    return (delta - 1) * xp.logaddexp(0, log_Z4) - Z5


@_formula.or_else(lambda *inputs: _numerics().second_limit(2, *inputs))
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
    log_C_tt = xp.logaddexp((log_t - log_scale1) * shape1 / delta, (log_t - xp.log(scale2)) * shape2 / delta)
    C_tt_to_minus_delta = xp.exp(-delta * log_C_tt)
    Z1 = xp.omega_step((1 - delta) * C_tt_to_minus_delta / delta, -log_p * C_tt_to_minus_delta)
    log_Z2 = log_C_tt + shape1 * log_scale1 / delta + xp.log(Z1) + xp.log_exprel(Z1 / delta) - xp.log(delta)
    return xp.exp(delta * xp.logaddexp(shape1 * log_t / delta, log_Z2) / shape1)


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


@_formula.numeric
def mean_tbe(scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = E[X(2)]/2
    """
    return _numerics().mean_tbe(scale1, shape1, scale2, shape2, delta)


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    log_Z1 = log_t_over_scale1 * shape1 / delta
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    log_Z2 = log_y_over_scale2 * shape2 / delta
    log_C_ty = xp.logaddexp(log_Z1, log_Z2)
    C_ty_to_delta = xp.exp(delta * log_C_ty)
    Z3 = xp.exp(log_Z1 - log_C_ty)
    Z4 = xp.exp(log_Z2 - log_C_ty)
    Z5 = (
        log_t_over_scale1 * delta * shape1 * C_ty_to_delta * Z3
        + log_y_over_scale2 * delta * shape2 * C_ty_to_delta * Z4
    )
    return (
        -C_ty_to_delta,
        shape1 * C_ty_to_delta * Z3 / scale1,
        -log_t_over_scale1 * C_ty_to_delta * Z3,
        shape2 * C_ty_to_delta * Z4 / scale2,
        -log_y_over_scale2 * C_ty_to_delta * Z4,
        Z5 / delta**2 - C_ty_to_delta * log_C_ty,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    log_Z1 = log_t_over_scale1 * shape1 / delta
    log_y_over_scale2 = xp.log(y) - xp.log(scale2)
    log_Z2 = log_y_over_scale2 * shape2 / delta
    log_C_ty = xp.logaddexp(log_Z1, log_Z2)
    C_ty_to_delta = xp.exp(delta * log_C_ty)
    Z3 = delta - 1 - delta * C_ty_to_delta
    Z4 = xp.exp(log_Z1 - log_C_ty)
    Z5 = xp.exp(log_Z2 - log_C_ty)
    Z6 = (
        log_t_over_scale1 * Z3 * shape1 * Z4 + log_y_over_scale2 * Z3 * shape2 * Z5 + shape1 * log_t
        - shape1 * log_scale1
    )
    return (
        (delta - 1) * log_C_ty + xp.log(shape1) - (1 - shape1 / delta) * log_t - C_ty_to_delta
        - shape1 * log_scale1 / delta,
        -(Z3 * shape1 * Z4 / delta + shape1 / delta) / scale1,
        1 / shape1 + log_t / delta + log_t_over_scale1 * Z3 * Z4 / delta - log_scale1 / delta,
        -Z3 * shape2 * Z5 / delta / scale2,
        log_y_over_scale2 * Z3 * Z5 / delta,
        log_C_ty - C_ty_to_delta * log_C_ty - Z6 / delta**2,
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    log_Z1 = log_t_over_scale1 * shape1 / delta
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    log_Z2 = log_y_over_scale2 * shape2 / delta
    log_C_ty = xp.logaddexp(log_Z1, log_Z2)
    C_ty_to_delta = xp.exp(delta * log_C_ty)
    Z3 = delta - 1 - delta * C_ty_to_delta
    Z4 = xp.exp(log_Z1 - log_C_ty)
    Z5 = xp.exp(log_Z2 - log_C_ty)
    Z6 = (
        log_t_over_scale1 * Z3 * shape1 * Z4 + log_y_over_scale2 * Z3 * shape2 * Z5 + shape2 * log_y
        - shape2 * log_scale2
    )
    return (
        (delta - 1) * log_C_ty + xp.log(shape2) - (1 - shape2 / delta) * log_y - C_ty_to_delta
        - shape2 * log_scale2 / delta,
        -Z3 * shape1 * Z4 / delta / scale1,
        log_t_over_scale1 * Z3 * Z4 / delta,
        -(Z3 * shape2 * Z5 / delta + shape2 / delta) / scale2,
        1 / shape2 + log_y / delta + log_y_over_scale2 * Z3 * Z5 / delta - log_scale2 / delta,
        log_C_ty - C_ty_to_delta * log_C_ty - Z6 / delta**2,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    log_Z1 = log_t_over_scale1 * shape1 / delta
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    log_Z2 = log_y_over_scale2 * shape2 / delta
    log_C_ty = xp.logaddexp(log_Z1, log_Z2)
    Z3 = -xp.exp(delta * log_C_ty)
    minus_log_delta = -xp.log(delta)
    one_minus_delta = 1 - delta
    Z4 = xp.log(one_minus_delta)
    Z5 = xp.logaddexp(delta * log_C_ty, Z4 + minus_log_delta)
    Z6 = Z3 + xp.exp(delta * log_C_ty - Z5)
    Z6_times_delta_plus_delta_minus_2 = Z6 * delta + delta - 2
    Z7 = xp.exp(log_Z1 - log_C_ty)
    Z8 = xp.exp(log_Z2 - log_C_ty)
    Z9 = xp.exp(Z4 + minus_log_delta - Z5)
    Z10 = (
        log_t_over_scale1 * Z6_times_delta_plus_delta_minus_2 * shape1 * Z7
        + log_y_over_scale2 * Z6_times_delta_plus_delta_minus_2 * shape2 * Z8 + shape1 * log_t + shape2 * log_y
        - shape1 * log_scale1 - shape2 * log_scale2
    )
    return (
        (delta - 2) * log_C_ty + Z3 + Z5 + xp.log(shape1) + xp.log(shape2) - (1 - shape1 / delta) * log_t
        - (1 - shape2 / delta) * log_y - shape1 * log_scale1 / delta - shape2 * log_scale2 / delta,
        -(Z6_times_delta_plus_delta_minus_2 * shape1 * Z7 / delta + shape1 / delta) / scale1,
        1 / shape1 + log_t / delta + log_t_over_scale1 * Z6_times_delta_plus_delta_minus_2 * Z7 / delta
        - log_scale1 / delta,
        -(Z6_times_delta_plus_delta_minus_2 * shape2 * Z8 / delta + shape2 / delta) / scale2,
        1 / shape2 + log_y / delta + log_y_over_scale2 * Z6_times_delta_plus_delta_minus_2 * Z8 / delta
        - log_scale2 / delta,
        Z6 * log_C_ty + log_C_ty - Z9 / delta - Z9 / one_minus_delta - Z10 / delta**2,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    log_Z1 = log_y_over_scale1 * shape1 / delta
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    log_Z2 = log_t_over_scale2 * shape2 / delta
    log_D_ty = xp.logaddexp(log_Z1, log_Z2)
    D_ty_to_delta = xp.exp(delta * log_D_ty)
    Z3 = xp.exp(log_Z1 - log_D_ty)
    Z4 = xp.exp(log_Z2 - log_D_ty)
    Z5 = (
        log_t_over_scale2 * delta * shape2 * D_ty_to_delta * Z4
        + log_y_over_scale1 * delta * shape1 * D_ty_to_delta * Z3
    )
    return (
        -D_ty_to_delta,
        shape1 * D_ty_to_delta * Z3 / scale1,
        -log_y_over_scale1 * D_ty_to_delta * Z3,
        shape2 * D_ty_to_delta * Z4 / scale2,
        -log_t_over_scale2 * D_ty_to_delta * Z4,
        Z5 / delta**2 - D_ty_to_delta * log_D_ty,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(y) - xp.log(scale1)
    log_Z1 = log_y_over_scale1 * shape1 / delta
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    log_Z2 = log_t_over_scale2 * shape2 / delta
    log_D_ty = xp.logaddexp(log_Z1, log_Z2)
    D_ty_to_delta = xp.exp(delta * log_D_ty)
    Z3 = delta - 1 - delta * D_ty_to_delta
    Z4 = xp.exp(log_Z1 - log_D_ty)
    Z5 = xp.exp(log_Z2 - log_D_ty)
    Z6 = (
        log_t_over_scale2 * Z3 * shape2 * Z5 + log_y_over_scale1 * Z3 * shape1 * Z4 + shape2 * log_t
        - shape2 * log_scale2
    )
    return (
        (delta - 1) * log_D_ty + xp.log(shape2) - (1 - shape2 / delta) * log_t - D_ty_to_delta
        - shape2 * log_scale2 / delta,
        -Z3 * shape1 * Z4 / delta / scale1,
        log_y_over_scale1 * Z3 * Z4 / delta,
        -(Z3 * shape2 * Z5 / delta + shape2 / delta) / scale2,
        1 / shape2 + log_t / delta + log_t_over_scale2 * Z3 * Z5 / delta - log_scale2 / delta,
        log_D_ty - D_ty_to_delta * log_D_ty - Z6 / delta**2,
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    log_Z1 = log_y_over_scale1 * shape1 / delta
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    log_Z2 = log_t_over_scale2 * shape2 / delta
    log_D_ty = xp.logaddexp(log_Z1, log_Z2)
    D_ty_to_delta = xp.exp(delta * log_D_ty)
    Z3 = delta - 1 - delta * D_ty_to_delta
    Z4 = xp.exp(log_Z1 - log_D_ty)
    Z5 = xp.exp(log_Z2 - log_D_ty)
    Z6 = (
        log_t_over_scale2 * Z3 * shape2 * Z5 + log_y_over_scale1 * Z3 * shape1 * Z4 + shape1 * log_y
        - shape1 * log_scale1
    )
    return (
        (delta - 1) * log_D_ty + xp.log(shape1) - (1 - shape1 / delta) * log_y - D_ty_to_delta
        - shape1 * log_scale1 / delta,
        -(Z3 * shape1 * Z4 / delta + shape1 / delta) / scale1,
        1 / shape1 + log_y / delta + log_y_over_scale1 * Z3 * Z4 / delta - log_scale1 / delta,
        -Z3 * shape2 * Z5 / delta / scale2,
        log_t_over_scale2 * Z3 * Z5 / delta,
        log_D_ty - D_ty_to_delta * log_D_ty - Z6 / delta**2,
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, delta: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    log_Z1 = log_y_over_scale1 * shape1 / delta
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    log_Z2 = log_t_over_scale2 * shape2 / delta
    log_D_ty = xp.logaddexp(log_Z1, log_Z2)
    Z3 = -xp.exp(delta * log_D_ty)
    minus_log_delta = -xp.log(delta)
    one_minus_delta = 1 - delta
    Z4 = xp.log(one_minus_delta)
    Z5 = xp.logaddexp(delta * log_D_ty, Z4 + minus_log_delta)
    Z6 = Z3 + xp.exp(delta * log_D_ty - Z5)
    Z6_times_delta_plus_delta_minus_2 = Z6 * delta + delta - 2
    Z7 = xp.exp(log_Z1 - log_D_ty)
    Z8 = xp.exp(log_Z2 - log_D_ty)
    Z9 = xp.exp(Z4 + minus_log_delta - Z5)
    Z10 = (
        log_t_over_scale2 * Z6_times_delta_plus_delta_minus_2 * shape2 * Z8
        + log_y_over_scale1 * Z6_times_delta_plus_delta_minus_2 * shape1 * Z7 + shape1 * log_y + shape2 * log_t
        - shape1 * log_scale1 - shape2 * log_scale2
    )
    return (
        (delta - 2) * log_D_ty + Z3 + Z5 + xp.log(shape1) + xp.log(shape2) - (1 - shape1 / delta) * log_y
        - (1 - shape2 / delta) * log_t - shape1 * log_scale1 / delta - shape2 * log_scale2 / delta,
        -(Z6_times_delta_plus_delta_minus_2 * shape1 * Z7 / delta + shape1 / delta) / scale1,
        1 / shape1 + log_y / delta + log_y_over_scale1 * Z6_times_delta_plus_delta_minus_2 * Z7 / delta
        - log_scale1 / delta,
        -(Z6_times_delta_plus_delta_minus_2 * shape2 * Z8 / delta + shape2 / delta) / scale2,
        1 / shape2 + log_t / delta + log_t_over_scale2 * Z6_times_delta_plus_delta_minus_2 * Z8 / delta
        - log_scale2 / delta,
        Z6 * log_D_ty + log_D_ty - Z9 / delta - Z9 / one_minus_delta - Z10 / delta**2,
    )
