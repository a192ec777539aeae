# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family load_sharing_weibull.

    import numpy as np, btbe_generated.load_sharing_weibull as family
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
    "first_limit_1", "first_limit_2", "first_limit_pooled", "first_log_sf_pooled", "first_log_sf_pooled_gradient",
    "gap_log_hazard_1", "gap_log_hazard_1_gradient", "gap_log_hazard_2", "gap_log_hazard_2_gradient", "gap_log_sf_1",
    "gap_log_sf_1_gradient", "gap_log_sf_2", "gap_log_sf_2_gradient", "log_density_1", "log_density_1_gradient",
    "log_density_2", "log_density_2_gradient", "log_first_density_1", "log_first_density_1_gradient",
    "log_first_density_2", "log_first_density_2_gradient", "log_order_probability_1", "log_order_probability_2",
    "log_partial_1", "log_partial_1_gradient", "log_partial_2", "log_partial_2_gradient", "mean_tbe", "second_limit_1",
    "second_limit_2", "second_log_sf_1", "second_log_sf_2",
]

BTBE_FORMAT = 4
NAME = "load_sharing_weibull"
DESCRIPTION = "Two Weibull parts share a load. The survivor keeps its age, and its hazard is multiplied."
REFERENCE = ""
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 5.0),
    "shape1": ("(0, inf)", 1.5),
    "scale2": ("(0, inf)", 8.0),
    "shape2": ("(0, inf)", 2.5),
    "load1": ("(0, inf)", 1.8),
    "load2": ("(0, inf)", 2.4),
}
EXAMPLE = {"scale1": 5.0, "shape1": 1.5, "scale2": 8.0, "shape2": 2.5, "load1": 1.8, "load2": 2.4}
NUMERIC: list[str] = [
    "first_limit_pooled", "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2",
    "mean_tbe",
]
SPEC = (
    'name = "load_sharing_weibull"\n'
    'description = "Two Weibull parts share a load. The survivor keeps its age, and its hazard is multiplied."\n'
    "\n"
    "[transitions]\n"
    'x1_first = { cumulative_hazard = "(x1/scale1)^shape1" }\n'
    'x2_first = { cumulative_hazard = "(x2/scale2)^shape2" }\n'
    'x2_after_x1 = { cumulative_hazard = "load2*((x2/scale2)^shape2 - (x1/scale2)^shape2)" }\n'
    'x1_after_x2 = { cumulative_hazard = "load1*((x1/scale1)^shape1 - (x2/scale1)^shape1)" }\n'
    "\n"
    "[parameters]\n"
    'scale1 = { range = "(0, inf)", example = 5.0 }\n'
    'shape1 = { range = "(0, inf)", example = 1.5 }\n'
    'scale2 = { range = "(0, inf)", example = 8.0 }\n'
    'shape2 = { range = "(0, inf)", example = 2.5 }\n'
    'load1 = { range = "(0, inf)", example = 1.8 }\n'
    'load2 = { range = "(0, inf)", example = 2.4 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


@_formula.logarithm
def log_partial_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape1*t^(shape1 - 1)*exp(-(t/scale1)^shape1 - (1 - load2)*(t/scale2)^shape2
            - load2*(y/scale2)^shape2)/scale1^shape1
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    minus_log_scale2 = -xp.log(scale2)
    Z1 = xp.log_cdf(xp.log(shape2) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - load2 * xp.exp((minus_log_scale2 + xp.log(y)) * shape2 + Z1)
        - shape1 * log_scale1 - xp.exp((log_t + minus_log_scale2) * shape2) - xp.exp((log_t - log_scale1) * shape1)
    )


@_formula.logarithm
def log_density_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = shape1*shape2*load2*t^(shape1 - 1)*y^(shape2 - 1)
            *exp(-(t/scale1)^shape1 - (1 - load2)*(t/scale2)^shape2 - load2*(y/scale2)^shape2)
            /(scale1^shape1*scale2^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_shape2 = xp.log(shape2)
    log_Z1 = (log_y - log_scale2) * shape2 + xp.log_cdf(log_shape2 + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_shape2 + xp.log(load2) + xp.log(shape1)
        - load2 * xp.exp(log_Z1) - shape1 * log_scale1 - shape2 * log_scale2 - xp.exp((log_t - log_scale1) * shape1)
        - xp.exp((log_t - log_scale2) * shape2)
    )


@_formula.logarithm
def log_partial_2(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = shape2*t^(shape2 - 1)*exp(-(1 - load1)*(t/scale1)^shape1 - (t/scale2)^shape2
            - load1*(y/scale1)^shape1)/scale2^shape2
    """
    minus_log_scale1 = -xp.log(scale1)
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    Z1 = xp.log_cdf(xp.log(shape1) + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    return (
        (shape2 - 1) * log_t + xp.log(shape2) - load1 * xp.exp((minus_log_scale1 + xp.log(y)) * shape1 + Z1)
        - shape2 * log_scale2 - xp.exp((log_t + minus_log_scale1) * shape1) - xp.exp((log_t - log_scale2) * shape2)
    )


@_formula.logarithm
def log_density_2(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = shape1*shape2*load1*t^(shape2 - 1)*y^(shape1 - 1)
            *exp(-(1 - load1)*(t/scale1)^shape1 - (t/scale2)^shape2 - load1*(y/scale1)^shape1)
            /(scale1^shape1*scale2^shape2)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    log_y = xp.log(y)
    log_shape1 = xp.log(shape1)
    log_Z1 = (log_y - log_scale1) * shape1 + xp.log_cdf(log_shape1 + xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)))
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_shape1 + xp.log(load1) + xp.log(shape2)
        - load1 * xp.exp(log_Z1) - shape1 * log_scale1 - shape2 * log_scale2 - xp.exp((log_t - log_scale1) * shape1)
        - xp.exp((log_t - log_scale2) * shape2)
    )


@_formula.logarithm
def first_log_sf_pooled(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-(t/scale1)^shape1 - (t/scale2)^shape2)
    """
    log_t = xp.log(t)
    return -xp.exp((log_t - xp.log(scale1)) * shape1) - xp.exp((log_t - xp.log(scale2)) * shape2)


@_formula.numeric
def first_limit_pooled(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Found numerically, from:
        P[X(1) > UCL1] = p
    """
    return _numerics().first_limit(None, log_p, scale1, shape1, scale2, shape2, load1, load2)


@_formula.logarithm
def log_first_density_1(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = shape1*t^(shape1 - 1)*exp(-(t/scale1)^shape1 - (t/scale2)^shape2)/scale1^shape1
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - shape1 * log_scale1 - xp.exp((log_t - log_scale1) * shape1)
        - xp.exp((log_t - xp.log(scale2)) * shape2)
    )


@_formula.numeric
def log_order_probability_1(scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Found numerically, as the log of:
        P[X1 < X2] = integral(g_1(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(1, scale1, shape1, scale2, shape2, load1, load2)


@_formula.numeric
def first_limit_1(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, scale1, shape1, scale2, shape2, load1, load2)


@_formula.logarithm
def log_first_density_2(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = shape2*t^(shape2 - 1)*exp(-(t/scale1)^shape1 - (t/scale2)^shape2)/scale2^shape2
    """
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    return (
        (shape2 - 1) * log_t + xp.log(shape2) - shape2 * log_scale2 - xp.exp((log_t - log_scale2) * shape2)
        - xp.exp((log_t - xp.log(scale1)) * shape1)
    )


@_formula.numeric
def log_order_probability_2(scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Found numerically, as the log of:
        P[X2 < X1] = integral(g_2(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(2, scale1, shape1, scale2, shape2, load1, load2)


@_formula.numeric
def first_limit_2(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x2 is first.

    Found numerically, from:
        P[X(1) > UCL1_2 | X2 < X1] = p
    """
    return _numerics().first_limit(2, log_p, scale1, shape1, scale2, shape2, load1, load2)


@_formula.logarithm
def second_log_sf_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp(-load2*(y^shape2 - t^shape2)/scale2^shape2)
    """
    Z1 = xp.log_cdf(xp.log(shape2) + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    return -load2 * xp.exp((xp.log(y) - xp.log(scale2)) * shape2 + Z1)


@_formula.or_else(lambda *inputs: _numerics().second_limit(1, *inputs))
@_formula.value
def second_limit_1(
    t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = (t^shape2 - scale2^shape2*log(p)/load2)^(1/shape2)
    """
    Z1 = xp.logaddexp(shape2 * xp.log(t), shape2 * xp.log(scale2) + xp.log(-log_p) - xp.log(load2))
    return xp.exp(Z1 / shape2)


@_formula.logarithm
def gap_log_hazard_1(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """The second event's hazard after a gap, given that x1 is first, at t.

    Returns the log of:
        h2_1(y | t) = shape2*load2*y^(shape2 - 1)/scale2^shape2
    """
    return (shape2 - 1) * xp.log(t + gap) + xp.log(load2) + xp.log(shape2) - shape2 * xp.log(scale2)


@_formula.logarithm
def gap_log_sf_1(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 2: P[second > t + gap], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp(-load2*(y^shape2 - t^shape2)/scale2^shape2)
    """
    Z1 = xp.log_cdf(xp.log(shape2) + xp.log(xp.logaddexp(0, xp.log(gap) - xp.log(t))))
    return -load2 * xp.exp((xp.log(t + gap) - xp.log(scale2)) * shape2 + Z1)


@_formula.logarithm
def second_log_sf_2(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = exp(-load1*(y^shape1 - t^shape1)/scale1^shape1)
    """
    Z1 = xp.log_cdf(xp.log(shape1) + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    return -load1 * xp.exp((xp.log(y) - xp.log(scale1)) * shape1 + Z1)


@_formula.or_else(lambda *inputs: _numerics().second_limit(2, *inputs))
@_formula.value
def second_limit_2(
    t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = (t^shape1 - scale1^shape1*log(p)/load1)^(1/shape1)
    """
    Z1 = xp.logaddexp(shape1 * xp.log(t), shape1 * xp.log(scale1) + xp.log(-log_p) - xp.log(load1))
    return xp.exp(Z1 / shape1)


@_formula.logarithm
def gap_log_hazard_2(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """The second event's hazard after a gap, given that x2 is first, at t.

    Returns the log of:
        h2_2(y | t) = shape1*load1*y^(shape1 - 1)/scale1^shape1
    """
    return (shape1 - 1) * xp.log(t + gap) + xp.log(load1) + xp.log(shape1) - shape1 * xp.log(scale1)


@_formula.logarithm
def gap_log_sf_2(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> Real:
    """Theorem 2: P[second > t + gap], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = exp(-load1*(y^shape1 - t^shape1)/scale1^shape1)
    """
    Z1 = xp.log_cdf(xp.log(shape1) + xp.log(xp.logaddexp(0, xp.log(gap) - xp.log(t))))
    return -load1 * xp.exp((xp.log(t + gap) - xp.log(scale1)) * shape1 + Z1)


@_formula.numeric
def mean_tbe(scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = E[X(2)]/2
    """
    return _numerics().mean_tbe(scale1, shape1, scale2, shape2, load1, load2)


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    minus_log_scale2 = -xp.log(scale2)
    log_t_over_scale2 = log_t + minus_log_scale2
    Z2 = xp.exp(log_t_over_scale2 * shape2)
    log_y_over_scale2 = minus_log_scale2 + xp.log(y)
    log_shape2 = xp.log(shape2)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - log_t))
    log_shape2_plus_log_log_y_over_t = log_log_y_over_t + log_shape2
    Z3 = xp.log_cdf(log_shape2_plus_log_log_y_over_t)
    Z4 = xp.exp(Z3 + log_y_over_scale2 * shape2)
    log_Z5 = log_log_y_over_t + log_shape2 - Z3 - xp.exp(log_shape2_plus_log_log_y_over_t)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - Z1 - Z2 - load2 * Z4 - shape1 * log_scale1,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        (load2 * shape2 * Z4 + shape2 * Z2) / scale2,
        -load2 * Z4 * xp.exp(log_Z5) / shape2 - log_t_over_scale2 * Z2 - log_y_over_scale2 * load2 * Z4,
        0,
        -Z4,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_scale2 = xp.log(scale2)
    log_t_over_scale2 = log_t - log_scale2
    Z2 = xp.exp(log_t_over_scale2 * shape2)
    log_y = xp.log(y)
    log_y_over_scale2 = log_y - log_scale2
    log_shape2 = xp.log(shape2)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - log_t))
    log_shape2_plus_log_log_y_over_t = log_log_y_over_t + log_shape2
    Z3 = xp.log_cdf(log_shape2_plus_log_log_y_over_t)
    Z4 = xp.exp(Z3 + log_y_over_scale2 * shape2)
    log_Z5 = log_log_y_over_t + log_shape2 - Z3 - xp.exp(log_shape2_plus_log_log_y_over_t)
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_y + log_shape2 + xp.log(load2) + xp.log(shape1) - Z1 - Z2 - load2 * Z4
        - shape1 * log_scale1 - shape2 * log_scale2,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        (load2 * shape2 * Z4 + shape2 * Z2 - shape2) / scale2,
        (1 - load2 * Z4 * xp.exp(log_Z5)) / shape2 + log_y - log_scale2 - log_t_over_scale2 * Z2
        - log_y_over_scale2 * load2 * Z4,
        0,
        1 / load2 - Z4,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    minus_log_scale1 = -xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t + minus_log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_scale2 = xp.log(scale2)
    log_t_over_scale2 = log_t - log_scale2
    Z2 = xp.exp(log_t_over_scale2 * shape2)
    log_y_over_scale1 = minus_log_scale1 + xp.log(y)
    log_shape1 = xp.log(shape1)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - log_t))
    log_shape1_plus_log_log_y_over_t = log_log_y_over_t + log_shape1
    Z3 = xp.log_cdf(log_shape1_plus_log_log_y_over_t)
    Z4 = xp.exp(Z3 + log_y_over_scale1 * shape1)
    log_Z5 = log_log_y_over_t + log_shape1 - Z3 - xp.exp(log_shape1_plus_log_log_y_over_t)
    return (
        (shape2 - 1) * log_t + xp.log(shape2) - Z1 - Z2 - load1 * Z4 - shape2 * log_scale2,
        (load1 * shape1 * Z4 + shape1 * Z1) / scale1,
        -load1 * Z4 * xp.exp(log_Z5) / shape1 - log_t_over_scale1 * Z1 - log_y_over_scale1 * load1 * Z4,
        (shape2 * Z2 - shape2) / scale2,
        1 / shape2 + log_t - log_scale2 - log_t_over_scale2 * Z2,
        -Z4,
        0,
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_scale2 = xp.log(scale2)
    log_t_over_scale2 = log_t - log_scale2
    Z2 = xp.exp(log_t_over_scale2 * shape2)
    log_y = xp.log(y)
    log_y_over_scale1 = log_y - log_scale1
    log_shape1 = xp.log(shape1)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - log_t))
    log_shape1_plus_log_log_y_over_t = log_log_y_over_t + log_shape1
    Z3 = xp.log_cdf(log_shape1_plus_log_log_y_over_t)
    Z4 = xp.exp(Z3 + log_y_over_scale1 * shape1)
    log_Z5 = log_log_y_over_t + log_shape1 - Z3 - xp.exp(log_shape1_plus_log_log_y_over_t)
    return (
        (shape1 - 1) * log_y + (shape2 - 1) * log_t + log_shape1 + xp.log(load1) + xp.log(shape2) - Z1 - Z2 - load1 * Z4
        - shape1 * log_scale1 - shape2 * log_scale2,
        (load1 * shape1 * Z4 + shape1 * Z1 - shape1) / scale1,
        (1 - load1 * Z4 * xp.exp(log_Z5)) / shape1 + log_y - log_scale1 - log_t_over_scale1 * Z1
        - log_y_over_scale1 * load1 * Z4,
        (shape2 * Z2 - shape2) / scale2,
        1 / shape2 + log_t - log_scale2 - log_t_over_scale2 * Z2,
        1 / load1 - Z4,
        0,
    )


@_formula.gradient
def first_log_sf_pooled_gradient(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """first_log_sf_pooled, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - xp.log(scale1)
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_t_over_scale2 = log_t - xp.log(scale2)
    Z2 = xp.exp(log_t_over_scale2 * shape2)
    return (
        -Z1 - Z2,
        shape1 * Z1 / scale1,
        -log_t_over_scale1 * Z1,
        shape2 * Z2 / scale2,
        -log_t_over_scale2 * Z2,
        0,
        0,
    )


@_formula.gradient
def log_first_density_1_gradient(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """log_first_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_t_over_scale2 = log_t - xp.log(scale2)
    Z2 = xp.exp(log_t_over_scale2 * shape2)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - Z1 - Z2 - shape1 * log_scale1,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        shape2 * Z2 / scale2,
        -log_t_over_scale2 * Z2,
        0,
        0,
    )


@_formula.gradient
def log_first_density_2_gradient(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """log_first_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - xp.log(scale1)
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_scale2 = xp.log(scale2)
    log_t_over_scale2 = log_t - log_scale2
    Z2 = xp.exp(log_t_over_scale2 * shape2)
    return (
        (shape2 - 1) * log_t + xp.log(shape2) - Z1 - Z2 - shape2 * log_scale2,
        shape1 * Z1 / scale1,
        -log_t_over_scale1 * Z1,
        (shape2 * Z2 - shape2) / scale2,
        1 / shape2 + log_t - log_scale2 - log_t_over_scale2 * Z2,
        0,
        0,
    )


@_formula.gradient
def gap_log_hazard_1_gradient(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """gap_log_hazard_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(t + gap)
    log_scale2 = xp.log(scale2)
    return (
        (shape2 - 1) * log_y + xp.log(load2) + xp.log(shape2) - shape2 * log_scale2,
        0,
        0,
        -shape2 / scale2,
        1 / shape2 + log_y - log_scale2,
        0,
        1 / load2,
    )


@_formula.gradient
def gap_log_sf_1_gradient(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """gap_log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale2 = xp.log(t + gap) - xp.log(scale2)
    log_shape2 = xp.log(shape2)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(gap) - xp.log(t)))
    log_shape2_plus_log_log_y_over_t = log_log_y_over_t + log_shape2
    Z1 = xp.log_cdf(log_shape2_plus_log_log_y_over_t)
    Z2 = xp.exp(Z1 + log_y_over_scale2 * shape2)
    log_Z3 = log_log_y_over_t + log_shape2 - Z1 - xp.exp(log_shape2_plus_log_log_y_over_t)
    return (
        -load2 * Z2,
        0,
        0,
        load2 * shape2 * Z2 / scale2,
        -load2 * Z2 * xp.exp(log_Z3) / shape2 - log_y_over_scale2 * load2 * Z2,
        0,
        -Z2,
    )


@_formula.gradient
def gap_log_hazard_2_gradient(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """gap_log_hazard_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(t + gap)
    log_scale1 = xp.log(scale1)
    return (
        (shape1 - 1) * log_y + xp.log(load1) + xp.log(shape1) - shape1 * log_scale1,
        -shape1 / scale1,
        1 / shape1 + log_y - log_scale1,
        0,
        0,
        1 / load1,
        0,
    )


@_formula.gradient
def gap_log_sf_2_gradient(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, load1: Real, load2: Real,
) -> tuple[Real, ...]:
    """gap_log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y_over_scale1 = xp.log(t + gap) - xp.log(scale1)
    log_shape1 = xp.log(shape1)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(gap) - xp.log(t)))
    log_shape1_plus_log_log_y_over_t = log_log_y_over_t + log_shape1
    Z1 = xp.log_cdf(log_shape1_plus_log_log_y_over_t)
    Z2 = xp.exp(Z1 + log_y_over_scale1 * shape1)
    log_Z3 = log_log_y_over_t + log_shape1 - Z1 - xp.exp(log_shape1_plus_log_log_y_over_t)
    return (
        -load1 * Z2,
        load1 * shape1 * Z2 / scale1,
        -load1 * Z2 * xp.exp(log_Z3) / shape1 - log_y_over_scale1 * load1 * Z2,
        0,
        0,
        -Z2,
        0,
    )
