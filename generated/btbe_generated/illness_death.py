# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family illness_death.

    import numpy as np, btbe_generated.illness_death as family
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
    "gap_log_hazard_1", "gap_log_hazard_1_gradient", "gap_log_sf_1", "gap_log_sf_1_gradient", "log_density_1",
    "log_density_1_gradient", "log_first_density_1", "log_first_density_1_gradient", "log_first_density_2",
    "log_first_density_2_gradient", "log_order_probability_1", "log_order_probability_2", "log_partial_1",
    "log_partial_1_gradient", "mean_tbe", "second_limit_1", "second_log_sf_1",
]

BTBE_FORMAT = 4
NAME = "illness_death"
DESCRIPTION = "Illness (x1) may come before death (x2), which ends the vector. Three Weibull waits."
REFERENCE = ""
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 5.7),
    "shape1": ("(0, inf)", 0.84),
    "scale2": ("(0, inf)", 11.8),
    "shape2": ("(0, inf)", 1.43),
    "scale3": ("(0, inf)", 3.8),
    "shape3": ("(0, inf)", 1.2),
}
EXAMPLE = {"scale1": 5.7, "shape1": 0.84, "scale2": 11.8, "shape2": 1.43, "scale3": 3.8, "shape3": 1.2}
NUMERIC: list[str] = [
    "first_limit_pooled", "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2",
    "mean_tbe",
]
SPEC = (
    'name = "illness_death"\n'
    'description = "Illness (x1) may come before death (x2), which ends the vector. Three Weibull waits."\n'
    "\n"
    "[transitions]\n"
    'x1_first = { cumulative_hazard = "(x1/scale1)^shape1" }\n'
    'x2_first = { cumulative_hazard = "(x2/scale2)^shape2" }\n'
    'x2_after_x1 = { cumulative_hazard = "((x2 - x1)/scale3)^shape3" }\n'
    "\n"
    "[parameters]\n"
    'scale1 = { range = "(0, inf)", example = 5.7 }\n'
    'shape1 = { range = "(0, inf)", example = 0.84 }\n'
    'scale2 = { range = "(0, inf)", example = 11.8 }\n'
    'shape2 = { range = "(0, inf)", example = 1.43 }\n'
    'scale3 = { range = "(0, inf)", example = 3.8 }\n'
    'shape3 = { range = "(0, inf)", example = 1.2 }\n'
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
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape1*t^(shape1 - 1)*exp(-(t/scale1)^shape1 - (t/scale2)^shape2 - ((y - t)/scale3)^shape3)
            /scale1^shape1
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - shape1 * log_scale1 - xp.exp((log_t - log_scale1) * shape1)
        - xp.exp((log_t - xp.log(scale2)) * shape2) - xp.exp((xp.log(y - t) - xp.log(scale3)) * shape3)
    )


@_formula.logarithm
def log_density_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = shape1*shape3*t^(shape1 - 1)*(y - t)^(shape3 - 1)
            *exp(-(t/scale1)^shape1 - (t/scale2)^shape2 - ((y - t)/scale3)^shape3)/(scale1^shape1*scale3^shape3)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_scale3 = xp.log(scale3)
    log_gap = xp.log(y - t)
    return (
        (shape1 - 1) * log_t + (shape3 - 1) * log_gap + xp.log(shape1) + xp.log(shape3) - shape1 * log_scale1
        - shape3 * log_scale3 - xp.exp((log_gap - log_scale3) * shape3) - xp.exp((log_t - log_scale1) * shape1)
        - xp.exp((log_t - xp.log(scale2)) * shape2)
    )


@_formula.logarithm
def first_log_sf_pooled(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-(t/scale1)^shape1 - (t/scale2)^shape2)
    """
    log_t = xp.log(t)
    return -xp.exp((log_t - xp.log(scale1)) * shape1) - xp.exp((log_t - xp.log(scale2)) * shape2)


@_formula.numeric
def first_limit_pooled(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Found numerically, from:
        P[X(1) > UCL1] = p
    """
    return _numerics().first_limit(None, log_p, scale1, shape1, scale2, shape2, scale3, shape3)


@_formula.logarithm
def log_first_density_1(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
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
def log_order_probability_1(scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Found numerically, as the log of:
        P[X1 < X2] = integral(g_1(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(1, scale1, shape1, scale2, shape2, scale3, shape3)


@_formula.numeric
def first_limit_1(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, scale1, shape1, scale2, shape2, scale3, shape3)


@_formula.logarithm
def log_first_density_2(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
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
def log_order_probability_2(scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Found numerically, as the log of:
        P[X2 < X1] = integral(g_2(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(2, scale1, shape1, scale2, shape2, scale3, shape3)


@_formula.numeric
def first_limit_2(
    log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x2 is first.

    Found numerically, from:
        P[X(1) > UCL1_2 | X2 < X1] = p
    """
    return _numerics().first_limit(2, log_p, scale1, shape1, scale2, shape2, scale3, shape3)


@_formula.logarithm
def second_log_sf_1(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp(-((y - t)/scale3)^shape3)
    """
    return -xp.exp((xp.log(y - t) - xp.log(scale3)) * shape3)


@_formula.or_else(lambda *inputs: _numerics().second_limit(1, *inputs))
@_formula.value
def second_limit_1(
    t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = t + scale3*(-log(p))^(1/shape3)
    """
    return scale3 * xp.exp(xp.log(-log_p) / shape3) + t


@_formula.logarithm
def gap_log_hazard_1(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """The second event's hazard after a gap, given that x1 is first, at t.

    Returns the log of:
        h2_1(y | t) = shape3*(y - t)^(shape3 - 1)/scale3^shape3
    """
    return (shape3 - 1) * xp.log(gap) + xp.log(shape3) - shape3 * xp.log(scale3)


@_formula.logarithm
def gap_log_sf_1(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> Real:
    """Theorem 2: P[second > t + gap], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp(-((y - t)/scale3)^shape3)
    """
    return -xp.exp((xp.log(gap) - xp.log(scale3)) * shape3)


@_formula.numeric
def mean_tbe(scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = (E[T] + integral(t*g_2(t, t), t, 0, inf))/2
    """
    return _numerics().mean_tbe(scale1, shape1, scale2, shape2, scale3, shape3)


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_t_over_scale2 = log_t - xp.log(scale2)
    Z2 = xp.exp(log_t_over_scale2 * shape2)
    log_gap_over_scale3 = xp.log(y - t) - xp.log(scale3)
    Z3 = xp.exp(log_gap_over_scale3 * shape3)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - Z1 - Z2 - Z3 - shape1 * log_scale1,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        shape2 * Z2 / scale2,
        -log_t_over_scale2 * Z2,
        shape3 * Z3 / scale3,
        -log_gap_over_scale3 * Z3,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_t_over_scale2 = log_t - xp.log(scale2)
    Z2 = xp.exp(log_t_over_scale2 * shape2)
    log_scale3 = xp.log(scale3)
    log_gap = xp.log(y - t)
    log_gap_over_scale3 = log_gap - log_scale3
    Z3 = xp.exp(log_gap_over_scale3 * shape3)
    return (
        (shape1 - 1) * log_t + (shape3 - 1) * log_gap + xp.log(shape1) + xp.log(shape3) - Z1 - Z2 - Z3
        - shape1 * log_scale1 - shape3 * log_scale3,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        shape2 * Z2 / scale2,
        -log_t_over_scale2 * Z2,
        (shape3 * Z3 - shape3) / scale3,
        1 / shape3 + log_gap - log_gap_over_scale3 * Z3 - log_scale3,
    )


@_formula.gradient
def first_log_sf_pooled_gradient(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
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
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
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
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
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
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> tuple[Real, ...]:
    """gap_log_hazard_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_gap = xp.log(gap)
    log_scale3 = xp.log(scale3)
    return (
        (shape3 - 1) * log_gap + xp.log(shape3) - shape3 * log_scale3,
        0,
        0,
        0,
        0,
        -shape3 / scale3,
        1 / shape3 + log_gap - log_scale3,
    )


@_formula.gradient
def gap_log_sf_1_gradient(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, scale3: Real, shape3: Real,
) -> tuple[Real, ...]:
    """gap_log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_gap_over_scale3 = xp.log(gap) - xp.log(scale3)
    Z1 = xp.exp(log_gap_over_scale3 * shape3)
    return (
        -Z1,
        0,
        0,
        0,
        0,
        shape3 * Z1 / scale3,
        -log_gap_over_scale3 * Z1,
    )
