# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family lomax.

    import numpy as np, btbe_generated.lomax as family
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
"""

from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

__all__ = [
    "CASES", "DESCRIPTION", "EXAMPLE", "NAME", "NUMERIC", "PARAMETERS", "REFERENCE", "SPEC", "PrecisionError",
    "first_limit_1", "first_limit_2", "first_limit_pooled", "first_log_sf_1", "first_log_sf_2", "first_log_sf_pooled",
    "log_density_1", "log_density_1_gradient", "log_density_2", "log_density_2_gradient", "log_first_density_1",
    "log_first_density_2", "log_late_partial_1", "log_late_partial_1_gradient", "log_late_partial_2",
    "log_late_partial_2_gradient", "log_margin_1", "log_margin_2", "log_order_probability_1", "log_order_probability_2",
    "log_partial_1", "log_partial_1_gradient", "log_partial_2", "log_partial_2_gradient", "log_sf_1",
    "log_sf_1_gradient", "log_sf_2", "log_sf_2_gradient", "mean_first", "mean_second", "mean_tbe", "mean_x1", "mean_x2",
    "second_limit_1", "second_limit_2", "second_log_sf_1", "second_log_sf_2",
]

BTBE_FORMAT = 4
NAME = "lomax"
DESCRIPTION = "Heavy tails, from exponential parts in a shared random environment. Means need shape > 1."
REFERENCE = "Lindley and Singpurwalla (1986)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 10.0),
    "scale2": ("(0, inf)", 25.0),
    "shape": ("(0, inf)", 3.5),
}
EXAMPLE = {"scale1": 10.0, "scale2": 25.0, "shape": 3.5}
NUMERIC: list[str] = []
SPEC = (
    'name = "lomax"\n'
    'description = "Heavy tails, from exponential parts in a shared random environment. Means need shape > 1."\n'
    'reference = "Lindley and Singpurwalla (1986)"\n'
    'survival = "(1 + x2/scale2 + x1/scale1)**(-shape)"\n'
    "\n"
    "[parameters]\n"
    'scale1 = { range = "(0, inf)", example = 10.0 }\n'
    'scale2 = { range = "(0, inf)", example = 25.0 }\n'
    'shape = { range = "(0, inf)", example = 3.5 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = (1 + t/scale1 + y/scale2)^(-shape)
    """
    return -shape * xp.log1p(t / scale1 + y / scale2)


@_formula.logarithm
def log_partial_1(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape*(1 + t/scale1 + y/scale2)^(-shape - 1)/scale1
    """
    return xp.log(shape) - (1 + shape) * xp.log1p(t / scale1 + y / scale2) - xp.log(scale1)


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = shape*(1 + t/scale1 + y/scale2)^(-shape - 1)/scale2
    """
    return xp.log(shape) - (1 + shape) * xp.log1p(t / scale1 + y / scale2) - xp.log(scale2)


@_formula.logarithm
def log_density_1(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = shape*(1 + shape)*(1 + t/scale1 + y/scale2)^(-shape - 2)/(scale1*scale2)
    """
    return (
        xp.log1p(shape) + xp.log(shape) - (2 + shape) * xp.log1p(t / scale1 + y / scale2) - xp.log(scale1)
        - xp.log(scale2)
    )


@_formula.logarithm
def log_margin_2(y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = (1 + y/scale2)^(-shape)
    """
    return -shape * xp.log1p(y / scale2)


@_formula.logarithm
def log_sf_2(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = (1 + t/scale2 + y/scale1)^(-shape)
    """
    return -shape * xp.log1p(t / scale2 + y / scale1)


@_formula.logarithm
def log_partial_2(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = shape*(1 + t/scale2 + y/scale1)^(-shape - 1)/scale2
    """
    return xp.log(shape) - (1 + shape) * xp.log1p(t / scale2 + y / scale1) - xp.log(scale2)


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = shape*(1 + t/scale2 + y/scale1)^(-shape - 1)/scale1
    """
    return xp.log(shape) - (1 + shape) * xp.log1p(t / scale2 + y / scale1) - xp.log(scale1)


@_formula.logarithm
def log_density_2(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = shape*(1 + shape)*(1 + t/scale2 + y/scale1)^(-shape - 2)/(scale1*scale2)
    """
    return (
        xp.log1p(shape) + xp.log(shape) - (2 + shape) * xp.log1p(t / scale2 + y / scale1) - xp.log(scale1)
        - xp.log(scale2)
    )


@_formula.logarithm
def log_margin_1(y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = (1 + y/scale1)^(-shape)
    """
    return -shape * xp.log1p(y / scale1)


@_formula.logarithm
def first_log_sf_pooled(t: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = (1 + (1/scale1 + 1/scale2)*t)^(-shape)
    """
    return -shape * xp.log1p((1 / scale1 + 1 / scale2) * t)


@_formula.value
def first_limit_pooled(log_p: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = (p^(-1/shape) - 1)/(1/scale1 + 1/scale2)
    """
    return xp.expm1(-log_p / shape) / (1 / scale1 + 1 / scale2)


@_formula.logarithm
def log_first_density_1(t: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = shape*(1 + (1/scale1 + 1/scale2)*t)^(-shape - 1)/scale1
    """
    return xp.log(shape) - (1 + shape) * xp.log1p((1 / scale1 + 1 / scale2) * t) - xp.log(scale1)


@_formula.logarithm
def log_order_probability_1(scale1: Real, scale2: Real, shape: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        P[X1 < X2] = 1/(scale1*(1/scale1 + 1/scale2))
    """
    return -xp.log(1 / scale1 + 1 / scale2) - xp.log(scale1)


# Theorem 1: P[first > t], given that x1 is first.
first_log_sf_1 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x1 is first.
first_limit_1 = first_limit_pooled


@_formula.logarithm
def log_first_density_2(t: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = shape*(1 + (1/scale1 + 1/scale2)*t)^(-shape - 1)/scale2
    """
    return xp.log(shape) - (1 + shape) * xp.log1p((1 / scale1 + 1 / scale2) * t) - xp.log(scale2)


@_formula.logarithm
def log_order_probability_2(scale1: Real, scale2: Real, shape: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Returns the log of:
        P[X2 < X1] = 1/(scale2*(1/scale1 + 1/scale2))
    """
    return -xp.log(1 / scale1 + 1 / scale2) - xp.log(scale2)


# Theorem 1: P[first > t], given that x2 is first.
first_log_sf_2 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x2 is first.
first_limit_2 = first_limit_pooled


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = ((1 + (1/scale1 + 1/scale2)*t)/(1 + t/scale1 + y/scale2))^(1 + shape)
    """
    return -(1 + shape) * xp.log1p((y - t) / (1 + (1 / scale1 + 1 / scale2) * t) / scale2)


@_formula.value
def second_limit_1(t: Real, log_p: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = t - scale2*(1 + (1/scale1 + 1/scale2)*t)*(1 - p^(-1/(1 + shape)))
    """
    Z1 = (1 + (1 / scale1 + 1 / scale2) * t) * scale2 * xp.expm1(-log_p / (1 + shape))
    return Z1 + t


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = ((1 + (1/scale1 + 1/scale2)*t)/(1 + t/scale2 + y/scale1))^(1 + shape)
    """
    return -(1 + shape) * xp.log1p((y - t) / (1 + (1 / scale1 + 1 / scale2) * t) / scale1)


@_formula.value
def second_limit_2(t: Real, log_p: Real, scale1: Real, scale2: Real, shape: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = t - scale1*(1 + (1/scale1 + 1/scale2)*t)*(1 - p^(-1/(1 + shape)))
    """
    Z1 = (1 + (1 / scale1 + 1 / scale2) * t) * scale1 * xp.expm1(-log_p / (1 + shape))
    return Z1 + t


@_formula.value
def mean_x1(scale1: Real, scale2: Real, shape: Real) -> Real:
    """E[x1].

    Returns:
        E[X1] = scale1/(shape - 1), if shape > 1
    """
    one_minus_shape = 1 - shape
    _mean = -scale1 / one_minus_shape
    return xp.pick(one_minus_shape, _mean, xp.inf)


@_formula.value
def mean_x2(scale1: Real, scale2: Real, shape: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = scale2/(shape - 1), if shape > 1
    """
    one_minus_shape = 1 - shape
    _mean = -scale2 / one_minus_shape
    return xp.pick(one_minus_shape, _mean, xp.inf)


@_formula.value
def mean_first(scale1: Real, scale2: Real, shape: Real) -> Real:
    """E[min(x1, x2)].

    Returns:
        E[X(1)] = 1/((1/scale1 + 1/scale2)*(shape - 1)), if shape > 1
    """
    one_minus_shape = 1 - shape
    _mean = -1 / one_minus_shape / (1 / scale1 + 1 / scale2)
    return xp.pick(one_minus_shape, _mean, xp.inf)


@_formula.value
def mean_second(scale1: Real, scale2: Real, shape: Real) -> Real:
    """E[max(x1, x2)].

    Returns:
        E[X(2)] = (scale1 + scale2 - 1/(1/scale1 + 1/scale2))/(shape - 1), if shape > 1
    """
    one_minus_shape = 1 - shape
    _mean = -(scale1 + scale2 - 1 / (1 / scale1 + 1 / scale2)) / one_minus_shape
    return xp.pick(one_minus_shape, _mean, xp.inf)


@_formula.value
def mean_tbe(scale1: Real, scale2: Real, shape: Real) -> Real:
    """E[TBE], the mean time between events.

    Returns:
        E[TBE] = (scale1 + scale2 - 1/(1/scale1 + 1/scale2))/(2*(shape - 1)), if shape > 1
    """
    one_minus_shape = 1 - shape
    _mean = -(scale1 + scale2 - 1 / (1 / scale1 + 1 / scale2)) / one_minus_shape / 2
    return xp.pick(one_minus_shape, _mean, xp.inf)


@_formula.gradient
def log_sf_1_gradient(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    t_over_scale1 = t / scale1
    y_over_scale2 = y / scale2
    Z1 = xp.log1p(t_over_scale1 + y_over_scale2)
    return (
        -shape * Z1,
        shape * t / (1 + t_over_scale1 + y_over_scale2) / scale1**2,
        shape * y / (1 + t_over_scale1 + y_over_scale2) / scale2**2,
        -Z1,
    )


@_formula.gradient
def log_partial_1_gradient(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    one_plus_shape = 1 + shape
    t_over_scale1 = t / scale1
    y_over_scale2 = y / scale2
    Z1 = xp.log1p(t_over_scale1 + y_over_scale2)
    return (
        xp.log(shape) - one_plus_shape * Z1 - xp.log(scale1),
        one_plus_shape * t / (1 + t_over_scale1 + y_over_scale2) / scale1**2 - 1 / scale1,
        one_plus_shape * y / (1 + t_over_scale1 + y_over_scale2) / scale2**2,
        1 / shape - Z1,
    )


@_formula.gradient
def log_late_partial_1_gradient(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    one_plus_shape = 1 + shape
    t_over_scale1 = t / scale1
    y_over_scale2 = y / scale2
    Z1 = xp.log1p(t_over_scale1 + y_over_scale2)
    return (
        xp.log(shape) - one_plus_shape * Z1 - xp.log(scale2),
        one_plus_shape * t / (1 + t_over_scale1 + y_over_scale2) / scale1**2,
        one_plus_shape * y / (1 + t_over_scale1 + y_over_scale2) / scale2**2 - 1 / scale2,
        1 / shape - Z1,
    )


@_formula.gradient
def log_density_1_gradient(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    Z1 = 2 + shape
    t_over_scale1 = t / scale1
    y_over_scale2 = y / scale2
    Z2 = xp.log1p(t_over_scale1 + y_over_scale2)
    return (
        xp.log1p(shape) + xp.log(shape) - Z1 * Z2 - xp.log(scale1) - xp.log(scale2),
        Z1 * t / (1 + t_over_scale1 + y_over_scale2) / scale1**2 - 1 / scale1,
        Z1 * y / (1 + t_over_scale1 + y_over_scale2) / scale2**2 - 1 / scale2,
        1 / (1 + shape) + 1 / shape - Z2,
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    y_over_scale1 = y / scale1
    t_over_scale2 = t / scale2
    Z1 = xp.log1p(t_over_scale2 + y_over_scale1)
    return (
        -shape * Z1,
        shape * y / (1 + t_over_scale2 + y_over_scale1) / scale1**2,
        shape * t / (1 + t_over_scale2 + y_over_scale1) / scale2**2,
        -Z1,
    )


@_formula.gradient
def log_partial_2_gradient(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    one_plus_shape = 1 + shape
    y_over_scale1 = y / scale1
    t_over_scale2 = t / scale2
    Z1 = xp.log1p(t_over_scale2 + y_over_scale1)
    return (
        xp.log(shape) - one_plus_shape * Z1 - xp.log(scale2),
        one_plus_shape * y / (1 + t_over_scale2 + y_over_scale1) / scale1**2,
        one_plus_shape * t / (1 + t_over_scale2 + y_over_scale1) / scale2**2 - 1 / scale2,
        1 / shape - Z1,
    )


@_formula.gradient
def log_late_partial_2_gradient(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    one_plus_shape = 1 + shape
    y_over_scale1 = y / scale1
    t_over_scale2 = t / scale2
    Z1 = xp.log1p(t_over_scale2 + y_over_scale1)
    return (
        xp.log(shape) - one_plus_shape * Z1 - xp.log(scale1),
        one_plus_shape * y / (1 + t_over_scale2 + y_over_scale1) / scale1**2 - 1 / scale1,
        one_plus_shape * t / (1 + t_over_scale2 + y_over_scale1) / scale2**2,
        1 / shape - Z1,
    )


@_formula.gradient
def log_density_2_gradient(t: Real, y: Real, scale1: Real, scale2: Real, shape: Real) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    Z1 = 2 + shape
    y_over_scale1 = y / scale1
    t_over_scale2 = t / scale2
    Z2 = xp.log1p(t_over_scale2 + y_over_scale1)
    return (
        xp.log1p(shape) + xp.log(shape) - Z1 * Z2 - xp.log(scale1) - xp.log(scale2),
        Z1 * y / (1 + t_over_scale2 + y_over_scale1) / scale1**2 - 1 / scale1,
        Z1 * t / (1 + t_over_scale2 + y_over_scale1) / scale2**2 - 1 / scale2,
        1 / (1 + shape) + 1 / shape - Z2,
    )
