# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family shock_weibull.

    import numpy as np, btbe_generated.shock_weibull as family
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
    "first_limit_1", "first_limit_2", "first_limit_pooled", "first_limit_tie", "first_log_sf_pooled", "log_density_1",
    "log_density_1_gradient", "log_density_2", "log_density_2_gradient", "log_first_density_1", "log_first_density_2",
    "log_first_density_tie", "log_first_density_tie_gradient", "log_late_partial_1", "log_late_partial_1_gradient",
    "log_late_partial_2", "log_late_partial_2_gradient", "log_margin_1", "log_margin_2", "log_order_probability_1",
    "log_order_probability_2", "log_order_probability_tie", "log_partial_1", "log_partial_1_gradient", "log_partial_2",
    "log_partial_2_gradient", "log_sf_1", "log_sf_1_gradient", "log_sf_2", "log_sf_2_gradient", "mean_tbe",
    "second_limit_1", "second_limit_2", "second_log_sf_1", "second_log_sf_2",
]

BTBE_FORMAT = 4
NAME = "shock_weibull"
DESCRIPTION = "Three Weibull shocks, each with its own shape; the common one makes ties."
REFERENCE = "Marshall and Olkin (1967); Lu (1989)"
CASES = [1, 2, "tie"]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 5.0),
    "shape1": ("(0, inf)", 1.5),
    "scale2": ("(0, inf)", 8.0),
    "shape2": ("(0, inf)", 2.5),
    "scale12": ("(0, inf)", 14.0),
    "shape12": ("(0, inf)", 0.8),
}
EXAMPLE = {"scale1": 5.0, "shape1": 1.5, "scale2": 8.0, "shape2": 2.5, "scale12": 14.0, "shape12": 0.8}
NUMERIC: list[str] = [
    "first_limit_pooled", "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2",
    "log_order_probability_tie", "first_limit_tie", "second_limit_1", "second_limit_2", "mean_tbe",
]
SPEC = (
    'name = "shock_weibull"\n'
    'description = "Three Weibull shocks, each with its own shape; the common one makes ties."\n'
    'reference = "Marshall and Olkin (1967); Lu (1989)"\n'
    'survival = "exp(-(x1/scale1)**shape1 - (Max(x1, x2)/scale12)**shape12 - (x2/scale2)**shape2)"\n'
    "\n"
    "[parameters]\n"
    'scale1 = { range = "(0, inf)", example = 5.0 }\n'
    'shape1 = { range = "(0, inf)", example = 1.5 }\n'
    'scale2 = { range = "(0, inf)", example = 8.0 }\n'
    'shape2 = { range = "(0, inf)", example = 2.5 }\n'
    'scale12 = { range = "(0, inf)", example = 14.0 }\n'
    'shape12 = { range = "(0, inf)", example = 0.8 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


@_formula.logarithm
def log_sf_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = exp(-(t/scale1)^shape1 - (y/scale2)^shape2 - (y/scale12)^shape12)
    """
    log_y = xp.log(y)
    return (
        -xp.exp((log_y - xp.log(scale2)) * shape2) - xp.exp((log_y - xp.log(scale12)) * shape12)
        - xp.exp((xp.log(t) - xp.log(scale1)) * shape1)
    )


@_formula.logarithm
def log_partial_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape1*t^(shape1 - 1)*exp(-(t/scale1)^shape1 - (y/scale2)^shape2 - (y/scale12)^shape12)
            /scale1^shape1
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_y = xp.log(y)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - shape1 * log_scale1 - xp.exp((log_t - log_scale1) * shape1)
        - xp.exp((log_y - xp.log(scale2)) * shape2) - xp.exp((log_y - xp.log(scale12)) * shape12)
    )


@_formula.logarithm
def log_late_partial_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = (shape2*(y/scale2)^shape2 + shape12*(y/scale12)^shape12)
            *exp(-(t/scale1)^shape1 - (y/scale2)^shape2 - (y/scale12)^shape12)/y
    """
    log_y = xp.log(y)
    shape12_times_log_y_over_scale12 = (log_y - xp.log(scale12)) * shape12
    shape2_times_log_y_over_scale2 = (log_y - xp.log(scale2)) * shape2
    Z1 = (
        xp.logaddexp(shape12_times_log_y_over_scale12 + xp.log(shape12), shape2_times_log_y_over_scale2
        + xp.log(shape2))
    )
    return (
        Z1 - log_y - xp.exp((xp.log(t) - xp.log(scale1)) * shape1) - xp.exp(shape2_times_log_y_over_scale2)
        - xp.exp(shape12_times_log_y_over_scale12)
    )


@_formula.logarithm
def log_density_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = shape1*t^(shape1 - 1)*(shape2*(y/scale2)^shape2 + shape12*(y/scale12)^shape12)
            *exp(-(t/scale1)^shape1 - (y/scale2)^shape2 - (y/scale12)^shape12)/(scale1^shape1*y)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_y = xp.log(y)
    shape12_times_log_y_over_scale12 = (log_y - xp.log(scale12)) * shape12
    shape2_times_log_y_over_scale2 = (log_y - xp.log(scale2)) * shape2
    Z1 = (
        xp.logaddexp(shape12_times_log_y_over_scale12 + xp.log(shape12), shape2_times_log_y_over_scale2
        + xp.log(shape2))
    )
    return (
        (shape1 - 1) * log_t + Z1 + xp.log(shape1) - log_y - shape1 * log_scale1 - xp.exp((log_t - log_scale1) * shape1)
        - xp.exp(shape2_times_log_y_over_scale2) - xp.exp(shape12_times_log_y_over_scale12)
    )


@_formula.logarithm
def log_margin_2(y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = exp(-(y/scale2)^shape2 - (y/scale12)^shape12)
    """
    log_y = xp.log(y)
    return -xp.exp((log_y - xp.log(scale2)) * shape2) - xp.exp((log_y - xp.log(scale12)) * shape12)


@_formula.logarithm
def log_sf_2(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = exp(-(t/scale2)^shape2 - (y/scale1)^shape1 - (y/scale12)^shape12)
    """
    log_y = xp.log(y)
    return (
        -xp.exp((log_y - xp.log(scale1)) * shape1) - xp.exp((log_y - xp.log(scale12)) * shape12)
        - xp.exp((xp.log(t) - xp.log(scale2)) * shape2)
    )


@_formula.logarithm
def log_partial_2(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = shape2*t^(shape2 - 1)*exp(-(t/scale2)^shape2 - (y/scale1)^shape1 - (y/scale12)^shape12)
            /scale2^shape2
    """
    log_y = xp.log(y)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    return (
        (shape2 - 1) * log_t + xp.log(shape2) - shape2 * log_scale2 - xp.exp((log_t - log_scale2) * shape2)
        - xp.exp((log_y - xp.log(scale1)) * shape1) - xp.exp((log_y - xp.log(scale12)) * shape12)
    )


@_formula.logarithm
def log_late_partial_2(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = (shape1*(y/scale1)^shape1 + shape12*(y/scale12)^shape12)
            *exp(-(t/scale2)^shape2 - (y/scale1)^shape1 - (y/scale12)^shape12)/y
    """
    log_y = xp.log(y)
    shape1_times_log_y_over_scale1 = (log_y - xp.log(scale1)) * shape1
    shape12_times_log_y_over_scale12 = (log_y - xp.log(scale12)) * shape12
    Z1 = (
        xp.logaddexp(shape1_times_log_y_over_scale1 + xp.log(shape1), shape12_times_log_y_over_scale12
        + xp.log(shape12))
    )
    return (
        Z1 - log_y - xp.exp((xp.log(t) - xp.log(scale2)) * shape2) - xp.exp(shape1_times_log_y_over_scale1)
        - xp.exp(shape12_times_log_y_over_scale12)
    )


@_formula.logarithm
def log_density_2(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = shape2*t^(shape2 - 1)*(shape1*(y/scale1)^shape1 + shape12*(y/scale12)^shape12)
            *exp(-(t/scale2)^shape2 - (y/scale1)^shape1 - (y/scale12)^shape12)/(scale2^shape2*y)
    """
    log_y = xp.log(y)
    shape1_times_log_y_over_scale1 = (log_y - xp.log(scale1)) * shape1
    shape12_times_log_y_over_scale12 = (log_y - xp.log(scale12)) * shape12
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    Z1 = (
        xp.logaddexp(shape1_times_log_y_over_scale1 + xp.log(shape1), shape12_times_log_y_over_scale12
        + xp.log(shape12))
    )
    return (
        (shape2 - 1) * log_t + Z1 + xp.log(shape2) - log_y - shape2 * log_scale2 - xp.exp((log_t - log_scale2) * shape2)
        - xp.exp(shape1_times_log_y_over_scale1) - xp.exp(shape12_times_log_y_over_scale12)
    )


@_formula.logarithm
def log_margin_1(y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = exp(-(y/scale1)^shape1 - (y/scale12)^shape12)
    """
    log_y = xp.log(y)
    return -xp.exp((log_y - xp.log(scale1)) * shape1) - xp.exp((log_y - xp.log(scale12)) * shape12)


@_formula.logarithm
def first_log_sf_pooled(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-(t/scale1)^shape1 - (t/scale2)^shape2 - (t/scale12)^shape12)
    """
    log_t = xp.log(t)
    return (
        -xp.exp((log_t - xp.log(scale1)) * shape1) - xp.exp((log_t - xp.log(scale2)) * shape2)
        - xp.exp((log_t - xp.log(scale12)) * shape12)
    )


@_formula.numeric
def first_limit_pooled(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Found numerically, from:
        P[X(1) > UCL1] = p
    """
    return _numerics().first_limit(None, log_p, scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.logarithm
def log_first_density_1(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = shape1*t^(shape1 - 1)*exp(-(t/scale1)^shape1 - (t/scale2)^shape2 - (t/scale12)^shape12)
            /scale1^shape1
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - shape1 * log_scale1 - xp.exp((log_t - log_scale1) * shape1)
        - xp.exp((log_t - xp.log(scale2)) * shape2) - xp.exp((log_t - xp.log(scale12)) * shape12)
    )


@_formula.numeric
def log_order_probability_1(
    scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 1: P[x1 is first].

    Found numerically, as the log of:
        P[X1 < X2] = integral(g_1(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(1, scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.numeric
def first_limit_1(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.logarithm
def log_first_density_2(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = shape2*t^(shape2 - 1)*exp(-(t/scale1)^shape1 - (t/scale2)^shape2 - (t/scale12)^shape12)
            /scale2^shape2
    """
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    return (
        (shape2 - 1) * log_t + xp.log(shape2) - shape2 * log_scale2 - xp.exp((log_t - log_scale2) * shape2)
        - xp.exp((log_t - xp.log(scale1)) * shape1) - xp.exp((log_t - xp.log(scale12)) * shape12)
    )


@_formula.numeric
def log_order_probability_2(
    scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 1: P[x2 is first].

    Found numerically, as the log of:
        P[X2 < X1] = integral(g_2(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(2, scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.numeric
def first_limit_2(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x2 is first.

    Found numerically, from:
        P[X(1) > UCL1_2 | X2 < X1] = p
    """
    return _numerics().first_limit(2, log_p, scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.logarithm
def log_first_density_tie(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Lemma 1: the density of a first event at t where x1 = x2.

    Returns the log of:
        g_12(t) = shape12*t^(shape12 - 1)*exp(-(t/scale1)^shape1 - (t/scale2)^shape2 - (t/scale12)^shape12)
            /scale12^shape12
    """
    log_t = xp.log(t)
    log_scale12 = xp.log(scale12)
    return (
        (shape12 - 1) * log_t + xp.log(shape12) - shape12 * log_scale12 - xp.exp((log_t - log_scale12) * shape12)
        - xp.exp((log_t - xp.log(scale1)) * shape1) - xp.exp((log_t - xp.log(scale2)) * shape2)
    )


@_formula.numeric
def log_order_probability_tie(
    scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 1: P[x1 = x2].

    Found numerically, as the log of:
        P[X1 = X2] = integral(g_12(t), t, 0, inf)
    """
    return _numerics().log_order_probability("tie", scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.numeric
def first_limit_tie(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 = x2.

    Found numerically, from:
        P[X(1) > UCL1_12 | X1 = X2] = p
    """
    return _numerics().first_limit("tie", log_p, scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.logarithm
def second_log_sf_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp((t/scale2)^shape2 + (t/scale12)^shape12 - (y/scale2)^shape2
            - (y/scale12)^shape12)
    """
    log_y = xp.log(y)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t)))
    log_Z1 = (log_y - xp.log(scale12)) * shape12 + xp.log_cdf(log_log_y_over_t + xp.log(shape12))
    log_Z2 = (log_y - xp.log(scale2)) * shape2 + xp.log_cdf(log_log_y_over_t + xp.log(shape2))
    return -xp.exp(log_Z1) - xp.exp(log_Z2)


@_formula.numeric
def second_limit_1(
    t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Found numerically, from:
        P[X(2) > UCL2_1(t) | X1 = t < X2] = p
    """
    return _numerics().second_limit(1, t, log_p, scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.logarithm
def second_log_sf_2(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = exp((t/scale1)^shape1 + (t/scale12)^shape12 - (y/scale1)^shape1
            - (y/scale12)^shape12)
    """
    log_y = xp.log(y)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t)))
    log_Z1 = (log_y - xp.log(scale1)) * shape1 + xp.log_cdf(log_log_y_over_t + xp.log(shape1))
    log_Z2 = (log_y - xp.log(scale12)) * shape12 + xp.log_cdf(log_log_y_over_t + xp.log(shape12))
    return -xp.exp(log_Z1) - xp.exp(log_Z2)


@_formula.numeric
def second_limit_2(
    t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Found numerically, from:
        P[X(2) > UCL2_2(t) | X2 = t < X1] = p
    """
    return _numerics().second_limit(2, t, log_p, scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.numeric
def mean_tbe(scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = (E[X(2)] + integral(t*g_12(t), t, 0, inf))/2
    """
    return _numerics().mean_tbe(scale1, shape1, scale2, shape2, scale12, shape12)


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_y = xp.log(y)
    log_y_over_scale12 = log_y - xp.log(scale12)
    Z2 = xp.exp(log_y_over_scale12 * shape12)
    log_y_over_scale2 = log_y - xp.log(scale2)
    Z3 = xp.exp(log_y_over_scale2 * shape2)
    return (
        -Z1 - Z2 - Z3,
        shape1 * Z1 / scale1,
        -log_t_over_scale1 * Z1,
        shape2 * Z3 / scale2,
        -log_y_over_scale2 * Z3,
        shape12 * Z2 / scale12,
        -log_y_over_scale12 * Z2,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_y = xp.log(y)
    log_y_over_scale12 = log_y - xp.log(scale12)
    Z2 = xp.exp(log_y_over_scale12 * shape12)
    log_y_over_scale2 = log_y - xp.log(scale2)
    Z3 = xp.exp(log_y_over_scale2 * shape2)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - Z1 - Z2 - Z3 - shape1 * log_scale1,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        shape2 * Z3 / scale2,
        -log_y_over_scale2 * Z3,
        shape12 * Z2 / scale12,
        -log_y_over_scale12 * Z2,
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_y = xp.log(y)
    log_y_over_scale12 = log_y - xp.log(scale12)
    shape12_times_log_y_over_scale12 = log_y_over_scale12 * shape12
    Z2 = -xp.exp(shape12_times_log_y_over_scale12)
    log_y_over_scale2 = log_y - xp.log(scale2)
    shape2_times_log_y_over_scale2 = log_y_over_scale2 * shape2
    Z3 = -xp.exp(shape2_times_log_y_over_scale2)
    log_shape12 = xp.log(shape12)
    log_shape2 = xp.log(shape2)
    Z4 = xp.logaddexp(log_shape12 + shape12_times_log_y_over_scale12, log_shape2 + shape2_times_log_y_over_scale2)
    Z5 = xp.exp(log_shape2 + shape2_times_log_y_over_scale2 - Z4)
    Z6 = Z3 + Z5
    Z7 = xp.exp(log_shape12 + shape12_times_log_y_over_scale12 - Z4)
    Z8 = Z2 + Z7
    return (
        Z2 + Z3 + Z4 - Z1 - log_y,
        shape1 * Z1 / scale1,
        -log_t_over_scale1 * Z1,
        -Z6 * shape2 / scale2,
        Z5 / shape2 + Z6 * log_y_over_scale2,
        -Z8 * shape12 / scale12,
        Z7 / shape12 + Z8 * log_y_over_scale12,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_y = xp.log(y)
    log_y_over_scale12 = log_y - xp.log(scale12)
    shape12_times_log_y_over_scale12 = log_y_over_scale12 * shape12
    Z2 = -xp.exp(shape12_times_log_y_over_scale12)
    log_y_over_scale2 = log_y - xp.log(scale2)
    shape2_times_log_y_over_scale2 = log_y_over_scale2 * shape2
    Z3 = -xp.exp(shape2_times_log_y_over_scale2)
    log_shape12 = xp.log(shape12)
    log_shape2 = xp.log(shape2)
    Z4 = xp.logaddexp(log_shape12 + shape12_times_log_y_over_scale12, log_shape2 + shape2_times_log_y_over_scale2)
    Z5 = xp.exp(log_shape2 + shape2_times_log_y_over_scale2 - Z4)
    Z6 = Z3 + Z5
    Z7 = xp.exp(log_shape12 + shape12_times_log_y_over_scale12 - Z4)
    Z8 = Z2 + Z7
    return (
        (shape1 - 1) * log_t + Z2 + Z3 + Z4 + xp.log(shape1) - Z1 - log_y - shape1 * log_scale1,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        -Z6 * shape2 / scale2,
        Z5 / shape2 + Z6 * log_y_over_scale2,
        -Z8 * shape12 / scale12,
        Z7 / shape12 + Z8 * log_y_over_scale12,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - xp.log(scale1)
    Z1 = xp.exp(log_y_over_scale1 * shape1)
    log_y_over_scale12 = log_y - xp.log(scale12)
    Z2 = xp.exp(log_y_over_scale12 * shape12)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    Z3 = xp.exp(log_t_over_scale2 * shape2)
    return (
        -Z1 - Z2 - Z3,
        shape1 * Z1 / scale1,
        -log_y_over_scale1 * Z1,
        shape2 * Z3 / scale2,
        -log_t_over_scale2 * Z3,
        shape12 * Z2 / scale12,
        -log_y_over_scale12 * Z2,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - xp.log(scale1)
    Z1 = xp.exp(log_y_over_scale1 * shape1)
    log_y_over_scale12 = log_y - xp.log(scale12)
    Z2 = xp.exp(log_y_over_scale12 * shape12)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    Z3 = xp.exp(log_t_over_scale2 * shape2)
    return (
        (shape2 - 1) * log_t + xp.log(shape2) - Z1 - Z2 - Z3 - shape2 * log_scale2,
        shape1 * Z1 / scale1,
        -log_y_over_scale1 * Z1,
        (shape2 * Z3 - shape2) / scale2,
        1 / shape2 + log_t - log_scale2 - log_t_over_scale2 * Z3,
        shape12 * Z2 / scale12,
        -log_y_over_scale12 * Z2,
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - xp.log(scale1)
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    Z1 = -xp.exp(shape1_times_log_y_over_scale1)
    log_y_over_scale12 = log_y - xp.log(scale12)
    shape12_times_log_y_over_scale12 = log_y_over_scale12 * shape12
    Z2 = -xp.exp(shape12_times_log_y_over_scale12)
    log_t_over_scale2 = xp.log(t) - xp.log(scale2)
    Z3 = xp.exp(log_t_over_scale2 * shape2)
    log_shape1 = xp.log(shape1)
    log_shape12 = xp.log(shape12)
    Z4 = xp.logaddexp(log_shape1 + shape1_times_log_y_over_scale1, log_shape12 + shape12_times_log_y_over_scale12)
    Z5 = xp.exp(log_shape1 + shape1_times_log_y_over_scale1 - Z4)
    Z6 = Z1 + Z5
    Z7 = xp.exp(log_shape12 + shape12_times_log_y_over_scale12 - Z4)
    Z8 = Z2 + Z7
    return (
        Z1 + Z2 + Z4 - Z3 - log_y,
        -Z6 * shape1 / scale1,
        Z5 / shape1 + Z6 * log_y_over_scale1,
        shape2 * Z3 / scale2,
        -log_t_over_scale2 * Z3,
        -Z8 * shape12 / scale12,
        Z7 / shape12 + Z8 * log_y_over_scale12,
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - xp.log(scale1)
    shape1_times_log_y_over_scale1 = log_y_over_scale1 * shape1
    Z1 = -xp.exp(shape1_times_log_y_over_scale1)
    log_y_over_scale12 = log_y - xp.log(scale12)
    shape12_times_log_y_over_scale12 = log_y_over_scale12 * shape12
    Z2 = -xp.exp(shape12_times_log_y_over_scale12)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    log_t_over_scale2 = log_t - log_scale2
    Z3 = xp.exp(log_t_over_scale2 * shape2)
    log_shape1 = xp.log(shape1)
    log_shape12 = xp.log(shape12)
    Z4 = xp.logaddexp(log_shape1 + shape1_times_log_y_over_scale1, log_shape12 + shape12_times_log_y_over_scale12)
    Z5 = xp.exp(log_shape1 + shape1_times_log_y_over_scale1 - Z4)
    Z6 = Z1 + Z5
    Z7 = xp.exp(log_shape12 + shape12_times_log_y_over_scale12 - Z4)
    Z8 = Z2 + Z7
    return (
        (shape2 - 1) * log_t + Z1 + Z2 + Z4 + xp.log(shape2) - Z3 - log_y - shape2 * log_scale2,
        -Z6 * shape1 / scale1,
        Z5 / shape1 + Z6 * log_y_over_scale1,
        (shape2 * Z3 - shape2) / scale2,
        1 / shape2 + log_t - log_scale2 - log_t_over_scale2 * Z3,
        -Z8 * shape12 / scale12,
        Z7 / shape12 + Z8 * log_y_over_scale12,
    )


@_formula.gradient
def log_first_density_tie_gradient(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale12: Real, shape12: Real,
) -> tuple[Real, ...]:
    """log_first_density_tie, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - xp.log(scale1)
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_scale12 = xp.log(scale12)
    log_t_over_scale12 = log_t - log_scale12
    Z2 = xp.exp(log_t_over_scale12 * shape12)
    log_t_over_scale2 = log_t - xp.log(scale2)
    Z3 = xp.exp(log_t_over_scale2 * shape2)
    return (
        (shape12 - 1) * log_t + xp.log(shape12) - Z1 - Z2 - Z3 - shape12 * log_scale12,
        shape1 * Z1 / scale1,
        -log_t_over_scale1 * Z1,
        shape2 * Z3 / scale2,
        -log_t_over_scale2 * Z3,
        (shape12 * Z2 - shape12) / scale12,
        1 / shape12 + log_t - log_scale12 - log_t_over_scale12 * Z2,
    )
