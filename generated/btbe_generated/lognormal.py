# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family lognormal.

    import numpy as np, btbe_generated.lognormal as family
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
EXAMPLE = {"scale1": 4.0, "sigma1": 0.6, "scale2": 6.0, "sigma2": 0.4, "rho": 0.5}
NUMERIC: list[str] = [
    "first_limit_pooled", "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2",
    "second_limit_1", "second_limit_2", "mean_tbe",
]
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


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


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
    Z1 = exp_0 * xp.log(scale1) - exp_0 * log_t
    minus_log_sigma2 = -xp.log(sigma2)
    offset = xp.largest(minus_log_sigma2, minus_log_sigma1)
    Z2 = (exp_0 * xp.log(y) - exp_0 * xp.log(scale2)) * xp.exp(minus_log_sigma2 - offset)
    Z3 = -(Z1 * rho * xp.exp(minus_log_sigma1 - offset) + Z2) * xp.exp(offset - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return minus_log_sigma1 + xp.log_ndtr(Z3) - Z1**2 / sigma1**2 / 2 - log_t - xp.log(2) / 2 - xp.log(xp.pi) / 2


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
    Z1 = exp_0 * xp.log(scale2) - exp_0 * log_y
    minus_log_sigma1 = -xp.log(sigma1)
    offset = xp.largest(minus_log_sigma1, minus_log_sigma2)
    Z2 = (exp_0 * xp.log(t) - exp_0 * xp.log(scale1)) * xp.exp(minus_log_sigma1 - offset)
    Z3 = -(Z1 * rho * xp.exp(minus_log_sigma2 - offset) + Z2) * xp.exp(offset - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return minus_log_sigma2 + xp.log_ndtr(Z3) - Z1**2 / sigma2**2 / 2 - log_y - xp.log(2) / 2 - xp.log(xp.pi) / 2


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
    Z1 = exp_0 * xp.log(scale1) - exp_0 * log_t
    offset = xp.largest(minus_log_sigma2, minus_log_sigma1)
    Z2 = (exp_0 * log_y - exp_0 * xp.log(scale2)) * xp.exp(minus_log_sigma2 - offset)
    Z3 = -(Z1 * rho * xp.exp(minus_log_sigma1 - offset) + Z2)**2 * xp.exp(2 * offset) / (1 + minus_rho_squared) / 2
    return (
        Z3 + minus_log_sigma1 + minus_log_sigma2 - Z1**2 / sigma1**2 / 2 - log_t - log_y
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
    Z1 = exp_0 * xp.log(scale2) - exp_0 * log_t
    minus_log_sigma1 = -xp.log(sigma1)
    offset = xp.largest(minus_log_sigma1, minus_log_sigma2)
    Z2 = (exp_0 * xp.log(y) - exp_0 * xp.log(scale1)) * xp.exp(minus_log_sigma1 - offset)
    Z3 = -(Z1 * rho * xp.exp(minus_log_sigma2 - offset) + Z2) * xp.exp(offset - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return minus_log_sigma2 + xp.log_ndtr(Z3) - Z1**2 / sigma2**2 / 2 - log_t - xp.log(2) / 2 - xp.log(xp.pi) / 2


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
    Z1 = exp_0 * xp.log(scale1) - exp_0 * log_y
    minus_log_sigma2 = -xp.log(sigma2)
    offset = xp.largest(minus_log_sigma2, minus_log_sigma1)
    Z2 = (exp_0 * xp.log(t) - exp_0 * xp.log(scale2)) * xp.exp(minus_log_sigma2 - offset)
    Z3 = -(Z1 * rho * xp.exp(minus_log_sigma1 - offset) + Z2) * xp.exp(offset - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return minus_log_sigma1 + xp.log_ndtr(Z3) - Z1**2 / sigma1**2 / 2 - log_y - xp.log(2) / 2 - xp.log(xp.pi) / 2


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
    Z1 = exp_0 * xp.log(scale2) - exp_0 * log_t
    offset = xp.largest(minus_log_sigma1, minus_log_sigma2)
    Z2 = (exp_0 * log_y - exp_0 * xp.log(scale1)) * xp.exp(minus_log_sigma1 - offset)
    Z3 = -(Z1 * rho * xp.exp(minus_log_sigma2 - offset) + Z2)**2 * xp.exp(2 * offset) / (1 + minus_rho_squared) / 2
    return (
        Z3 + minus_log_sigma1 + minus_log_sigma2 - Z1**2 / sigma2**2 / 2 - log_t - log_y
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


@_formula.numeric
def first_limit_pooled(log_p: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Found numerically, from:
        P[X(1) > UCL1] = p
    """
    return _numerics().first_limit(None, log_p, scale1, sigma1, scale2, sigma2, rho)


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
    Z1 = exp_0 * xp.log(scale1) - exp_0 * log_t
    minus_log_sigma2 = -xp.log(sigma2)
    offset = xp.largest(minus_log_sigma2, minus_log_sigma1)
    Z2 = (exp_0 * log_t - exp_0 * xp.log(scale2)) * xp.exp(minus_log_sigma2 - offset)
    Z3 = -(Z1 * rho * xp.exp(minus_log_sigma1 - offset) + Z2) * xp.exp(offset - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return minus_log_sigma1 + xp.log_ndtr(Z3) - Z1**2 / sigma1**2 / 2 - log_t - xp.log(2) / 2 - xp.log(xp.pi) / 2


@_formula.numeric
def log_order_probability_1(scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Found numerically, as the log of:
        P[X1 < X2] = integral(g_1(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(1, scale1, sigma1, scale2, sigma2, rho)


@_formula.numeric
def first_limit_1(log_p: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, scale1, sigma1, scale2, sigma2, rho)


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
    Z1 = exp_0 * xp.log(scale2) - exp_0 * log_t
    minus_log_sigma1 = -xp.log(sigma1)
    offset = xp.largest(minus_log_sigma1, minus_log_sigma2)
    Z2 = (exp_0 * log_t - exp_0 * xp.log(scale1)) * xp.exp(minus_log_sigma1 - offset)
    Z3 = -(Z1 * rho * xp.exp(minus_log_sigma2 - offset) + Z2) * xp.exp(offset - xp.log1p(xp.abs1p(-rho**2)) / 2)
    return minus_log_sigma2 + xp.log_ndtr(Z3) - Z1**2 / sigma2**2 / 2 - log_t - xp.log(2) / 2 - xp.log(xp.pi) / 2


@_formula.numeric
def log_order_probability_2(scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Found numerically, as the log of:
        P[X2 < X1] = integral(g_2(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(2, scale1, sigma1, scale2, sigma2, rho)


@_formula.numeric
def first_limit_2(log_p: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x2 is first.

    Found numerically, from:
        P[X(1) > UCL1_2 | X2 < X1] = p
    """
    return _numerics().first_limit(2, log_p, scale1, sigma1, scale2, sigma2, rho)


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = Phi((rho*log(t/scale1)/sigma1 - log(y/scale2)/sigma2)/sqrt(1 - rho^2))
            /Phi((rho*log(t/scale1)/sigma1 - log(t/scale2)/sigma2)/sqrt(1 - rho^2))
    """
    exp_0 = xp.exp(0)
    log_t = xp.log(t)
    Z1 = -exp_0 * xp.log(scale2)
    minus_log_sigma2 = -xp.log(sigma2)
    minus_log_sigma1 = -xp.log(sigma1)
    offset = xp.largest(minus_log_sigma2, minus_log_sigma1)
    Z2 = xp.exp(minus_log_sigma2 - offset)
    Z3 = (exp_0 * xp.log(scale1) - exp_0 * log_t) * rho * xp.exp(minus_log_sigma1 - offset)
    Z4 = xp.exp(offset - xp.log1p(xp.abs1p(-rho**2)) / 2)
    Z5 = xp.log_ndtr(-((Z1 + exp_0 * log_t) * Z2 + Z3) * Z4)
    Z6 = xp.log_ndtr(-((Z1 + exp_0 * xp.log(y)) * Z2 + Z3) * Z4)
    offset_2 = xp.largest(Z5, Z6)
    Z7 = (xp.exp(Z6 - offset_2) - xp.exp(Z5 - offset_2)) * xp.exp(offset_2 - Z5)
    return xp.pick(2 * abs(Z7) - 1, xp.log1p(Z7), Z6 - Z5)


@_formula.numeric
def second_limit_1(t: Real, log_p: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Found numerically, from:
        P[X(2) > UCL2_1(t) | X1 = t < X2] = p
    """
    return _numerics().second_limit(1, t, log_p, scale1, sigma1, scale2, sigma2, rho)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = Phi((rho*log(t/scale2)/sigma2 - log(y/scale1)/sigma1)/sqrt(1 - rho^2))
            /Phi((rho*log(t/scale2)/sigma2 - log(t/scale1)/sigma1)/sqrt(1 - rho^2))
    """
    exp_0 = xp.exp(0)
    log_t = xp.log(t)
    Z1 = -exp_0 * xp.log(scale1)
    minus_log_sigma1 = -xp.log(sigma1)
    minus_log_sigma2 = -xp.log(sigma2)
    offset = xp.largest(minus_log_sigma1, minus_log_sigma2)
    Z2 = xp.exp(minus_log_sigma1 - offset)
    Z3 = (exp_0 * xp.log(scale2) - exp_0 * log_t) * rho * xp.exp(minus_log_sigma2 - offset)
    Z4 = xp.exp(offset - xp.log1p(xp.abs1p(-rho**2)) / 2)
    Z5 = xp.log_ndtr(-((Z1 + exp_0 * log_t) * Z2 + Z3) * Z4)
    Z6 = xp.log_ndtr(-((Z1 + exp_0 * xp.log(y)) * Z2 + Z3) * Z4)
    offset_2 = xp.largest(Z5, Z6)
    Z7 = (xp.exp(Z6 - offset_2) - xp.exp(Z5 - offset_2)) * xp.exp(offset_2 - Z5)
    return xp.pick(2 * abs(Z7) - 1, xp.log1p(Z7), Z6 - Z5)


@_formula.numeric
def second_limit_2(t: Real, log_p: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Found numerically, from:
        P[X(2) > UCL2_2(t) | X2 = t < X1] = p
    """
    return _numerics().second_limit(2, t, log_p, scale1, sigma1, scale2, sigma2, rho)


@_formula.numeric
def mean_tbe(scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = E[X(2)]/2
    """
    return _numerics().mean_tbe(scale1, sigma1, scale2, sigma2, rho)


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, rho: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1_over_t = xp.log(scale1) - xp.log(t)
    log_scale1_over_t_per_sigma1 = log_scale1_over_t / sigma1
    log_scale2_over_y = xp.log(scale2) - xp.log(y)
    log_scale2_over_y_per_sigma2 = log_scale2_over_y / sigma2
    Z1 = xp.log_binormal(log_scale1_over_t_per_sigma1, log_scale2_over_y_per_sigma2, rho)
    Z2 = -log_scale1_over_t**2 / sigma1**2 / 2
    Z3 = xp.sqrt(1 - rho**2)
    Z4 = log_scale2_over_y_per_sigma2 - log_scale1_over_t * rho / sigma1
    Z5 = xp.exp(Z2 + xp.log_ndtr(Z4 / Z3) - Z1)
    Z6 = xp.log_ndtr((log_scale1_over_t_per_sigma1 - log_scale2_over_y * rho / sigma2) / Z3)
    Z7 = xp.exp(Z6 - Z1 - log_scale2_over_y**2 / sigma2**2 / 2)
    return (
        Z1,
        Z5 / scale1 / sigma1 / xp.sqrt(2 * xp.pi),
        -log_scale1_over_t * Z5 / sigma1**2 / xp.sqrt(2 * xp.pi),
        Z7 / scale2 / sigma2 / xp.sqrt(2 * xp.pi),
        -log_scale2_over_y * Z7 / sigma2**2 / xp.sqrt(2 * xp.pi),
        xp.exp(Z2 - Z1 - Z4**2 / Z3**2 / 2) / xp.pi / Z3 / 2,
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
    Z1 = exp_0 * log_scale1 - exp_0 * log_t
    Z2 = exp_0 * xp.log(y) - exp_0 * xp.log(scale2)
    minus_log_sigma2 = -xp.log(sigma2)
    offset = xp.largest(minus_log_sigma2, minus_log_sigma1)
    Z3 = xp.exp(minus_log_sigma2 - offset)
    Z4 = xp.exp(minus_log_sigma1 - offset)
    Z5 = Z1 * rho * Z4 + Z2 * Z3
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    Z6 = xp.exp(offset - xp.log1p(abs1p_minus_rho_squared) / 2)
    Z7 = xp.log_ndtr(-Z5 * Z6)
    Z8 = xp.exp(-Z5**2 * Z6**2 / 2 - Z7)
    Z9 = (2 * exp_0 * log_scale1 - 2 * exp_0 * log_t) / sigma1**2 / 2 + rho * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi)
    Z10 = -(1 + minus_rho_squared) * Z5 * rho * Z8 * Z6 / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    return (
        Z7 + minus_log_sigma1 - Z1**2 / sigma1**2 / 2 - log_t - xp.log(2) / 2 - xp.log(xp.pi) / 2,
        -Z9 * exp_0 / scale1,
        (Z1 * rho * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi) - 1) / sigma1 + Z1**2 / sigma1**3,
        exp_0 * Z3 * Z8 * Z6 / scale2 / xp.sqrt(2 * xp.pi),
        Z2 * Z3 * Z8 * Z6 / sigma2 / xp.sqrt(2 * xp.pi),
        Z10 - Z1 * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi),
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
    Z1 = exp_0 * log_scale2 - exp_0 * log_y
    Z2 = exp_0 * xp.log(t) - exp_0 * xp.log(scale1)
    minus_log_sigma1 = -xp.log(sigma1)
    offset = xp.largest(minus_log_sigma1, minus_log_sigma2)
    Z3 = xp.exp(minus_log_sigma1 - offset)
    Z4 = xp.exp(minus_log_sigma2 - offset)
    Z5 = Z1 * rho * Z4 + Z2 * Z3
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    Z6 = xp.exp(offset - xp.log1p(abs1p_minus_rho_squared) / 2)
    Z7 = xp.log_ndtr(-Z5 * Z6)
    Z8 = xp.exp(-Z5**2 * Z6**2 / 2 - Z7)
    Z9 = (2 * exp_0 * log_scale2 - 2 * exp_0 * log_y) / sigma2**2 / 2 + rho * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi)
    Z10 = -(1 + minus_rho_squared) * Z5 * rho * Z8 * Z6 / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    return (
        Z7 + minus_log_sigma2 - Z1**2 / sigma2**2 / 2 - log_y - xp.log(2) / 2 - xp.log(xp.pi) / 2,
        exp_0 * Z3 * Z8 * Z6 / scale1 / xp.sqrt(2 * xp.pi),
        Z2 * Z3 * Z8 * Z6 / sigma1 / xp.sqrt(2 * xp.pi),
        -Z9 * exp_0 / scale2,
        (Z1 * rho * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi) - 1) / sigma2 + Z1**2 / sigma2**3,
        Z10 - Z1 * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi),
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
    Z1 = exp_0 * log_scale1 - exp_0 * log_t
    one_minus_rho_squared = 1 + minus_rho_squared
    Z2 = exp_0 * log_y - exp_0 * xp.log(scale2)
    offset = xp.largest(minus_log_sigma2, minus_log_sigma1)
    Z3 = xp.exp(minus_log_sigma2 - offset)
    Z4 = xp.exp(minus_log_sigma1 - offset)
    Z5 = xp.exp(2 * offset)
    Z6 = 2 * Z1 * rho * Z4 + 2 * Z2 * Z3
    Z7 = (2 * exp_0 * log_scale1 - 2 * exp_0 * log_t) / sigma1**2 / 2 + Z6 * rho * Z5 * Z4 / one_minus_rho_squared / 2
    Z8 = (
        one_minus_rho_squared / (1 + abs1p_minus_rho_squared)**2 / 2
        - (Z1 * rho * Z4 + Z2 * Z3)**2 * Z5 / one_minus_rho_squared**2 / 2
    )
    return (
        minus_log_sigma1 + minus_log_sigma2 - (Z1 * rho * Z4 + Z2 * Z3)**2 * Z5 / one_minus_rho_squared / 2
        - Z1**2 / sigma1**2 / 2 - log_t - log_y - xp.log1p(abs1p_minus_rho_squared) / 2 - xp.log(2) - xp.log(xp.pi),
        -Z7 * exp_0 / scale1,
        (Z1 * Z6 * rho * Z5 * Z4 / one_minus_rho_squared / 2 - 1) / sigma1 + Z1**2 / sigma1**3,
        Z6 * exp_0 * Z5 * Z3 / one_minus_rho_squared / scale2 / 2,
        (Z2 * Z6 * Z5 * Z3 / one_minus_rho_squared / 2 - 1) / sigma2,
        2 * Z8 * rho - Z1 * Z6 * Z5 * Z4 / one_minus_rho_squared / 2,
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
    Z1 = xp.log_binormal(log_scale1_over_y_per_sigma1, log_scale2_over_t_per_sigma2, rho)
    Z2 = -log_scale1_over_y**2 / sigma1**2 / 2
    Z3 = xp.sqrt(1 - rho**2)
    Z4 = log_scale2_over_t_per_sigma2 - log_scale1_over_y * rho / sigma1
    Z5 = xp.exp(Z2 + xp.log_ndtr(Z4 / Z3) - Z1)
    Z6 = xp.log_ndtr((log_scale1_over_y_per_sigma1 - log_scale2_over_t * rho / sigma2) / Z3)
    Z7 = xp.exp(Z6 - Z1 - log_scale2_over_t**2 / sigma2**2 / 2)
    return (
        Z1,
        Z5 / scale1 / sigma1 / xp.sqrt(2 * xp.pi),
        -log_scale1_over_y * Z5 / sigma1**2 / xp.sqrt(2 * xp.pi),
        Z7 / scale2 / sigma2 / xp.sqrt(2 * xp.pi),
        -log_scale2_over_t * Z7 / sigma2**2 / xp.sqrt(2 * xp.pi),
        xp.exp(Z2 - Z1 - Z4**2 / Z3**2 / 2) / xp.pi / Z3 / 2,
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
    Z1 = exp_0 * log_scale2 - exp_0 * log_t
    Z2 = exp_0 * xp.log(y) - exp_0 * xp.log(scale1)
    minus_log_sigma1 = -xp.log(sigma1)
    offset = xp.largest(minus_log_sigma1, minus_log_sigma2)
    Z3 = xp.exp(minus_log_sigma1 - offset)
    Z4 = xp.exp(minus_log_sigma2 - offset)
    Z5 = Z1 * rho * Z4 + Z2 * Z3
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    Z6 = xp.exp(offset - xp.log1p(abs1p_minus_rho_squared) / 2)
    Z7 = xp.log_ndtr(-Z5 * Z6)
    Z8 = xp.exp(-Z5**2 * Z6**2 / 2 - Z7)
    Z9 = (2 * exp_0 * log_scale2 - 2 * exp_0 * log_t) / sigma2**2 / 2 + rho * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi)
    Z10 = -(1 + minus_rho_squared) * Z5 * rho * Z8 * Z6 / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    return (
        Z7 + minus_log_sigma2 - Z1**2 / sigma2**2 / 2 - log_t - xp.log(2) / 2 - xp.log(xp.pi) / 2,
        exp_0 * Z3 * Z8 * Z6 / scale1 / xp.sqrt(2 * xp.pi),
        Z2 * Z3 * Z8 * Z6 / sigma1 / xp.sqrt(2 * xp.pi),
        -Z9 * exp_0 / scale2,
        (Z1 * rho * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi) - 1) / sigma2 + Z1**2 / sigma2**3,
        Z10 - Z1 * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi),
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
    Z1 = exp_0 * log_scale1 - exp_0 * log_y
    Z2 = exp_0 * xp.log(t) - exp_0 * xp.log(scale2)
    minus_log_sigma2 = -xp.log(sigma2)
    offset = xp.largest(minus_log_sigma2, minus_log_sigma1)
    Z3 = xp.exp(minus_log_sigma2 - offset)
    Z4 = xp.exp(minus_log_sigma1 - offset)
    Z5 = Z1 * rho * Z4 + Z2 * Z3
    minus_rho_squared = -rho**2
    abs1p_minus_rho_squared = xp.abs1p(minus_rho_squared)
    Z6 = xp.exp(offset - xp.log1p(abs1p_minus_rho_squared) / 2)
    Z7 = xp.log_ndtr(-Z5 * Z6)
    Z8 = xp.exp(-Z5**2 * Z6**2 / 2 - Z7)
    Z9 = (2 * exp_0 * log_scale1 - 2 * exp_0 * log_y) / sigma1**2 / 2 + rho * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi)
    Z10 = -(1 + minus_rho_squared) * Z5 * rho * Z8 * Z6 / (1 + abs1p_minus_rho_squared)**2 / xp.sqrt(2 * xp.pi)
    return (
        Z7 + minus_log_sigma1 - Z1**2 / sigma1**2 / 2 - log_y - xp.log(2) / 2 - xp.log(xp.pi) / 2,
        -Z9 * exp_0 / scale1,
        (Z1 * rho * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi) - 1) / sigma1 + Z1**2 / sigma1**3,
        exp_0 * Z3 * Z8 * Z6 / scale2 / xp.sqrt(2 * xp.pi),
        Z2 * Z3 * Z8 * Z6 / sigma2 / xp.sqrt(2 * xp.pi),
        Z10 - Z1 * Z4 * Z8 * Z6 / xp.sqrt(2 * xp.pi),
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
    Z1 = exp_0 * log_scale2 - exp_0 * log_t
    one_minus_rho_squared = 1 + minus_rho_squared
    Z2 = exp_0 * log_y - exp_0 * xp.log(scale1)
    offset = xp.largest(minus_log_sigma1, minus_log_sigma2)
    Z3 = xp.exp(minus_log_sigma1 - offset)
    Z4 = xp.exp(minus_log_sigma2 - offset)
    Z5 = xp.exp(2 * offset)
    Z6 = 2 * Z1 * rho * Z4 + 2 * Z2 * Z3
    Z7 = (2 * exp_0 * log_scale2 - 2 * exp_0 * log_t) / sigma2**2 / 2 + Z6 * rho * Z5 * Z4 / one_minus_rho_squared / 2
    Z8 = (
        one_minus_rho_squared / (1 + abs1p_minus_rho_squared)**2 / 2
        - (Z1 * rho * Z4 + Z2 * Z3)**2 * Z5 / one_minus_rho_squared**2 / 2
    )
    return (
        minus_log_sigma1 + minus_log_sigma2 - (Z1 * rho * Z4 + Z2 * Z3)**2 * Z5 / one_minus_rho_squared / 2
        - Z1**2 / sigma2**2 / 2 - log_t - log_y - xp.log1p(abs1p_minus_rho_squared) / 2 - xp.log(2) - xp.log(xp.pi),
        Z6 * exp_0 * Z5 * Z3 / one_minus_rho_squared / scale1 / 2,
        (Z2 * Z6 * Z5 * Z3 / one_minus_rho_squared / 2 - 1) / sigma1,
        -Z7 * exp_0 / scale2,
        (Z1 * Z6 * rho * Z5 * Z4 / one_minus_rho_squared / 2 - 1) / sigma2 + Z1**2 / sigma2**3,
        2 * Z8 * rho - Z1 * Z6 * Z5 * Z4 / one_minus_rho_squared / 2,
    )
