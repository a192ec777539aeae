# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gap_lognormal.

    import numpy as np, btbe_generated.gap_lognormal as family
    lcl, ucl = family.first_limit_1(np.log([0.99, 0.01]), **family.EXAMPLE)  # 1% of first events lie beyond each
    print(lcl, ucl, family.second_limit_1(lcl, np.log([0.99, 0.01]), **family.EXAMPLE))  # the second's, after lcl

They are derived from its transitions, which is in SPEC. The theorems are those of Zwetsloot, Mahmood, Taiwo
and Wang (arXiv:2107.11971). The first event is at t and the second at y >= t, and the gap is y - t. A name ends in
its case: 1 if x1 is first, 2 if x2 is, or tie. In the formulas, X(1) and X(2) are the two events, S_1 and S_2 are the
partial derivatives of S, and UCL1 and UCL2 are the limits that the events pass with probability p. A last subscript
is a case, with 12 for a tie, and a star marks the shifted model.
A case 1 or 2 that has no functions for a second event ends its vector.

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
    "first_limit_1", "first_limit_pooled", "first_log_sf_1", "first_log_sf_pooled", "first_log_sf_pooled_gradient",
    "gap_log_hazard_1", "gap_log_hazard_1_gradient", "gap_log_sf_1", "gap_log_sf_1_gradient", "log_density_1",
    "log_density_1_gradient", "log_first_density_1", "log_first_density_1_gradient", "log_order_probability_1",
    "log_partial_1", "log_partial_1_gradient", "mean_tbe", "second_limit_1", "second_log_sf_1",
]

BTBE_FORMAT = 4
NAME = "gap_lognormal"
DESCRIPTION = "The same ordered pair with lognormal times: the log of the gap is a regression on log(x1)."
REFERENCE = ""
CASES = [1]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 4.0),
    "sigma1": ("(0, inf)", 0.6),
    "scale2": ("(0, inf)", 3.0),
    "sigma2": ("(0, inf)", 0.4),
    "power": ("(-inf, inf)", 0.3),
}
EXAMPLE = {"scale1": 4.0, "sigma1": 0.6, "scale2": 3.0, "sigma2": 0.4, "power": 0.3}
NUMERIC: list[str] = ["first_limit_pooled", "first_limit_1", "second_limit_1", "mean_tbe"]
SPEC = (
    'name = "gap_lognormal"\n'
    'description = "The same ordered pair with lognormal times: the log of the gap is a regression on log(x1)."\n'
    "\n"
    "[transitions]\n"
    'x1_first = { survival = "erfc(log(x1/scale1)/(sqrt(2)*sigma1))/2" }\n'
    'x2_after_x1 = { survival = "erfc(log(wait)/(sqrt(2)*sigma2))/2" }\n'
    "\n"
    "[where]\n"
    'wait = "(x2 - x1)/(scale2*x1^power)"\n'
    "\n"
    "[parameters]\n"
    'scale1 = { range = "(0, inf)", example = 4.0 }\n'
    'sigma1 = { range = "(0, inf)", example = 0.6 }\n'
    'scale2 = { range = "(0, inf)", example = 3.0 }\n'
    'sigma2 = { range = "(0, inf)", example = 0.4 }\n'
    'power = { range = "(-inf, inf)", example = 0.3 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


@_formula.logarithm
def log_partial_1(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = Phi(-log(wait(t, y))/sigma2)*exp(-log(t/scale1)^2/(2*sigma1^2))/(sigma1*t*sqrt(2*pi))
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    return (
        xp.log_ndtr((power * log_t + xp.log(scale2) - xp.log(y - t)) / sigma2)
        - (exp_0 * xp.log(scale1) - exp_0 * log_t)**2 / sigma1**2 / 2 - log_t - xp.log(2) / 2 - xp.log(sigma1)
        - xp.log(xp.pi) / 2
    )


@_formula.logarithm
def log_density_1(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = exp(-(log(t/scale1)^2/sigma1^2 + log(wait(t, y))^2/sigma2^2)/2)/(2*pi*sigma1*sigma2*t*(y - t))
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    log_gap = xp.log(y - t)
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    Z1 = -(exp_0 * xp.log(scale2) + power * exp_0 * log_t - exp_0 * log_gap)**2 / sigma2**2 / 2
    return (
        Z1 - (exp_0 * xp.log(scale1) - exp_0 * log_t)**2 / sigma1**2 / 2 - log_gap - log_t - xp.log(2) - xp.log(sigma1)
        - xp.log(sigma2) - xp.log(xp.pi)
    )


@_formula.logarithm
def first_log_sf_pooled(t: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = Phi(-log(t/scale1)/sigma1)
    """
    return xp.log_ndtr((xp.log(scale1) - xp.log(t)) / sigma1)


@_formula.numeric
def first_limit_pooled(log_p: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Found numerically, from:
        P[X(1) > UCL1] = p
    """
    return _numerics().first_limit(None, log_p, scale1, sigma1, scale2, sigma2, power)


@_formula.logarithm
def log_first_density_1(t: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = exp(-log(t/scale1)^2/(2*sigma1^2))/(sigma1*t*sqrt(2*pi))
    """
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    return (
        -(exp_0 * xp.log(scale1) - exp_0 * log_t)**2 / sigma1**2 / 2 - log_t - xp.log(2) / 2 - xp.log(sigma1)
        - xp.log(xp.pi) / 2
    )


@_formula.logarithm
def log_order_probability_1(scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        P[X1 < X2] = 1
    """
    return 0


# Theorem 1: P[first > t], given that x1 is first.
first_log_sf_1 = first_log_sf_pooled


@_formula.numeric
def first_limit_1(log_p: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, scale1, sigma1, scale2, sigma2, power)


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = Phi(-log(wait(t, y))/sigma2)
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    return xp.log_ndtr((power * xp.log(t) + xp.log(scale2) - xp.log(y - t)) / sigma2)


@_formula.numeric
def second_limit_1(t: Real, log_p: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Found numerically, from:
        P[X(2) > UCL2_1(t) | X1 = t < X2] = p
    """
    return _numerics().second_limit(1, t, log_p, scale1, sigma1, scale2, sigma2, power)


@_formula.logarithm
def gap_log_hazard_1(t: Real, gap: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """The second event's hazard after a gap, given that x1 is first, at t.

    Returns the log of:
        h2_1(y | t) = exp(-log(wait(t, y))^2/(2*sigma2^2))/(sigma2*(y - t)*Phi(-log(wait(t, y))/sigma2)*sqrt(2*pi))
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    log_gap = xp.log(gap)
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    exp_0 = xp.exp(0)
    Z1 = -(exp_0 * log_scale2 + power * exp_0 * log_t - exp_0 * log_gap)**2 / sigma2**2 / 2
    return (
        Z1 - log_gap - xp.log(2) / 2 - xp.log(sigma2) - xp.log(xp.pi) / 2
        - xp.log_ndtr((log_scale2 + power * log_t - log_gap) / sigma2)
    )


@_formula.logarithm
def gap_log_sf_1(t: Real, gap: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """Theorem 2: P[second > t + gap], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = Phi(-log(wait(t, y))/sigma2)
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    return xp.log_ndtr((power * xp.log(t) + xp.log(scale2) - xp.log(gap)) / sigma2)


@_formula.numeric
def mean_tbe(scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = E[X(2)]/2
    """
    return _numerics().mean_tbe(scale1, sigma1, scale2, sigma2, power)


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    log_scale1 = xp.log(scale1)
    minus_log_wait_ty = power * log_t + xp.log(scale2) - xp.log(y - t)
    Z1 = xp.log_ndtr(minus_log_wait_ty / sigma2)
    Z2 = xp.exp(-Z1 - minus_log_wait_ty**2 / sigma2**2 / 2)
    return (
        Z1 - (exp_0 * log_scale1 - exp_0 * log_t)**2 / sigma1**2 / 2 - log_t - xp.log(2) / 2 - xp.log(sigma1)
        - xp.log(xp.pi) / 2,
        -(2 * exp_0 * log_scale1 - 2 * exp_0 * log_t) * exp_0 / scale1 / sigma1**2 / 2,
        (exp_0 * log_scale1 - exp_0 * log_t)**2 / sigma1**3 - 1 / sigma1,
        Z2 / scale2 / sigma2 / xp.sqrt(2 * xp.pi),
        -minus_log_wait_ty * Z2 / sigma2**2 / xp.sqrt(2 * xp.pi),
        Z2 * log_t / sigma2 / xp.sqrt(2 * xp.pi),
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_gap = xp.log(y - t)
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    log_scale1 = xp.log(scale1)
    log_scale2 = xp.log(scale2)
    Z1 = -(exp_0 * log_scale2 + power * exp_0 * log_t - exp_0 * log_gap)**2 / sigma2**2 / 2
    Z2 = 2 * exp_0 * log_scale2 + 2 * power * exp_0 * log_t - 2 * exp_0 * log_gap
    Z3 = (exp_0 * log_scale2 + power * exp_0 * log_t - exp_0 * log_gap)**2 / sigma2**3
    return (
        Z1 - (exp_0 * log_scale1 - exp_0 * log_t)**2 / sigma1**2 / 2 - log_gap - log_t - xp.log(2) - xp.log(sigma1)
        - xp.log(sigma2) - xp.log(xp.pi),
        -(2 * exp_0 * log_scale1 - 2 * exp_0 * log_t) * exp_0 / scale1 / sigma1**2 / 2,
        (exp_0 * log_scale1 - exp_0 * log_t)**2 / sigma1**3 - 1 / sigma1,
        -Z2 * exp_0 / scale2 / sigma2**2 / 2,
        Z3 - 1 / sigma2,
        -Z2 * exp_0 * log_t / sigma2**2 / 2,
    )


@_formula.gradient
def first_log_sf_pooled_gradient(
    t: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real,
) -> tuple[Real, ...]:
    """first_log_sf_pooled, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1_over_t = xp.log(scale1) - xp.log(t)
    Z1 = xp.log_ndtr(log_scale1_over_t / sigma1)
    Z2 = xp.exp(-Z1 - log_scale1_over_t**2 / sigma1**2 / 2)
    return (
        Z1,
        Z2 / scale1 / sigma1 / xp.sqrt(2 * xp.pi),
        -log_scale1_over_t * Z2 / sigma1**2 / xp.sqrt(2 * xp.pi),
        0,
        0,
        0,
    )


@_formula.gradient
def log_first_density_1_gradient(
    t: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real,
) -> tuple[Real, ...]:
    """log_first_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    exp_0 = xp.exp(0)
    log_scale1 = xp.log(scale1)
    return (
        -(exp_0 * log_scale1 - exp_0 * log_t)**2 / sigma1**2 / 2 - log_t - xp.log(2) / 2 - xp.log(sigma1)
        - xp.log(xp.pi) / 2,
        -(2 * exp_0 * log_scale1 - 2 * exp_0 * log_t) * exp_0 / scale1 / sigma1**2 / 2,
        (exp_0 * log_scale1 - exp_0 * log_t)**2 / sigma1**3 - 1 / sigma1,
        0,
        0,
        0,
    )


@_formula.gradient
def gap_log_hazard_1_gradient(
    t: Real, gap: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real,
) -> tuple[Real, ...]:
    """gap_log_hazard_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_gap = xp.log(gap)
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    minus_log_wait_ty = log_scale2 + power * log_t - log_gap
    Z1 = -xp.log_ndtr(minus_log_wait_ty / sigma2)
    exp_0 = xp.exp(0)
    Z2 = -(exp_0 * log_scale2 + power * exp_0 * log_t - exp_0 * log_gap)**2 / sigma2**2 / 2
    Z3 = xp.exp(Z1 - minus_log_wait_ty**2 / sigma2**2 / 2)
    Z4 = 2 * exp_0 * log_scale2 + 2 * power * exp_0 * log_t - 2 * exp_0 * log_gap
    Z5 = (exp_0 * log_scale2 + power * exp_0 * log_t - exp_0 * log_gap)**2 / sigma2**3
    return (
        Z1 + Z2 - log_gap - xp.log(2) / 2 - xp.log(sigma2) - xp.log(xp.pi) / 2,
        0,
        0,
        -(Z3 / sigma2 / xp.sqrt(2 * xp.pi) + Z4 * exp_0 / sigma2**2 / 2) / scale2,
        Z5 + minus_log_wait_ty * Z3 / sigma2**2 / xp.sqrt(2 * xp.pi) - 1 / sigma2,
        -Z3 * log_t / sigma2 / xp.sqrt(2 * xp.pi) - Z4 * exp_0 * log_t / sigma2**2 / 2,
    )


@_formula.gradient
def gap_log_sf_1_gradient(
    t: Real, gap: Real, scale1: Real, sigma1: Real, scale2: Real, sigma2: Real, power: Real,
) -> tuple[Real, ...]:
    """gap_log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    minus_log_wait_ty = power * log_t + xp.log(scale2) - xp.log(gap)
    Z1 = xp.log_ndtr(minus_log_wait_ty / sigma2)
    Z2 = xp.exp(-Z1 - minus_log_wait_ty**2 / sigma2**2 / 2)
    return (
        Z1,
        0,
        0,
        Z2 / scale2 / sigma2 / xp.sqrt(2 * xp.pi),
        -minus_log_wait_ty * Z2 / sigma2**2 / xp.sqrt(2 * xp.pi),
        Z2 * log_t / sigma2 / xp.sqrt(2 * xp.pi),
    )
