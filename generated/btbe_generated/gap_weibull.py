# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gap_weibull.

    import numpy as np, btbe_generated.gap_weibull as family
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
    "ats_first_signal", "ats_quiet", "ats_second_signal", "first_limit_1", "first_limit_pooled", "first_log_sf_1",
    "first_log_sf_pooled", "first_log_sf_pooled_gradient", "gap_log_hazard_1", "gap_log_hazard_1_gradient",
    "gap_log_sf_1", "gap_log_sf_1_gradient", "log_density_1", "log_density_1_gradient", "log_first_density_1",
    "log_first_density_1_gradient", "log_order_probability_1", "log_partial_1", "log_partial_1_gradient", "mean_first",
    "mean_tbe", "mean_x1", "second_limit_1", "second_log_sf_1",
]

BTBE_FORMAT = 4
NAME = "gap_weibull"
DESCRIPTION = "x1 is always first. It and the gap to x2 are Weibull, and the gap's scale goes as x1^power."
REFERENCE = ""
CASES = [1]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale1": ("(0, inf)", 5.0),
    "shape1": ("(0, inf)", 1.5),
    "scale2": ("(0, inf)", 3.0),
    "shape2": ("(0, inf)", 2.5),
    "power": ("(-inf, inf)", 0.3),
}
EXAMPLE = {"scale1": 5.0, "shape1": 1.5, "scale2": 3.0, "shape2": 2.5, "power": 0.3}
NUMERIC: list[str] = ["mean_tbe"]
SPEC = (
    'name = "gap_weibull"\n'
    'description = "x1 is always first. It and the gap to x2 are Weibull, and the gap\'s scale goes as x1^power."\n'
    "\n"
    "[transitions]\n"
    'x1_first = { cumulative_hazard = "(x1/scale1)^shape1" }\n'
    'x2_after_x1 = { cumulative_hazard = "wait^shape2" }\n'
    "\n"
    "[where]\n"
    'wait = "(x2 - x1)/(scale2*x1^power)"\n'
    "\n"
    "[parameters]\n"
    'scale1 = { range = "(0, inf)", example = 5.0 }\n'
    'shape1 = { range = "(0, inf)", example = 1.5 }\n'
    'scale2 = { range = "(0, inf)", example = 3.0 }\n'
    'shape2 = { range = "(0, inf)", example = 2.5 }\n'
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
def log_partial_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = shape1*t^(shape1 - 1)*exp(-(t/scale1)^shape1 - wait(t, y)^shape2)/scale1^shape1
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    wait_ty_to_shape2 = xp.exp((xp.log(y - t) - xp.log(scale2)) * shape2 - power * shape2 * log_t)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - shape1 * log_scale1 - wait_ty_to_shape2
        - xp.exp((log_t - log_scale1) * shape1)
    )


@_formula.logarithm
def log_density_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = shape1*shape2*t^(shape1 - 1)*wait(t, y)^shape2*exp(-(t/scale1)^shape1 - wait(t, y)^shape2)
            /(scale1^shape1*(y - t))
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_scale2 = xp.log(scale2)
    log_gap = xp.log(y - t)
    minus_power_times_shape2_times_log_t = -power * shape2 * log_t
    wait_ty_to_shape2 = xp.exp((log_gap - log_scale2) * shape2 + minus_power_times_shape2_times_log_t)
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_gap + minus_power_times_shape2_times_log_t + xp.log(shape1)
        + xp.log(shape2) - shape1 * log_scale1 - shape2 * log_scale2 - wait_ty_to_shape2
        - xp.exp((log_t - log_scale1) * shape1)
    )


@_formula.logarithm
def first_log_sf_pooled(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-(t/scale1)^shape1)
    """
    return -xp.exp((xp.log(t) - xp.log(scale1)) * shape1)


@_formula.value
def first_limit_pooled(log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = scale1*(-log(p))^(1/shape1)
    """
    return scale1 * xp.exp(xp.log(-log_p) / shape1)


@_formula.logarithm
def log_first_density_1(t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = shape1*t^(shape1 - 1)*exp(-(t/scale1)^shape1)/scale1^shape1
    """
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    return (shape1 - 1) * log_t + xp.log(shape1) - shape1 * log_scale1 - xp.exp((log_t - log_scale1) * shape1)


@_formula.logarithm
def log_order_probability_1(scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        P[X1 < X2] = 1
    """
    return 0


# Theorem 1: P[first > t], given that x1 is first.
first_log_sf_1 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x1 is first.
first_limit_1 = first_limit_pooled


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp(-wait(t, y)^shape2)
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    wait_ty_to_shape2 = xp.exp((xp.log(y - t) - xp.log(scale2)) * shape2 - power * shape2 * xp.log(t))
    return -wait_ty_to_shape2


@_formula.or_else(lambda *inputs: _numerics().second_limit(1, *inputs))
@_formula.value
def second_limit_1(t: Real, log_p: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = t + scale2*t^power*(-log(p))^(1/shape2)
    """
    return scale2 * xp.exp(power * xp.log(t) + xp.log(-log_p) / shape2) + t


@_formula.logarithm
def gap_log_hazard_1(t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """The second event's hazard after a gap, given that x1 is first, at t.

    Returns the log of:
        h2_1(y | t) = shape2*wait(t, y)^shape2/(y - t)
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    return (shape2 - 1) * xp.log(gap) + xp.log(shape2) - power * shape2 * xp.log(t) - shape2 * xp.log(scale2)


@_formula.logarithm
def gap_log_sf_1(t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """Theorem 2: P[second > t + gap], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp(-wait(t, y)^shape2)
        where wait(t, y) = (y - t)/(scale2*t^power)
    """
    wait_ty_to_shape2 = xp.exp((xp.log(gap) - xp.log(scale2)) * shape2 - power * shape2 * xp.log(t))
    return -wait_ty_to_shape2


@_formula.value
def mean_x1(scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """E[x1].

    Returns:
        E[X1] = scale1*gamma(1 + 1/shape1)
    """
    return scale1 * xp.exp(xp.loggamma(1 + 1 / shape1))


# E[min(x1, x2)].
mean_first = mean_x1


@_formula.numeric
def mean_tbe(scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = E[X(2)]/2
    """
    return _numerics().mean_tbe(scale1, shape1, scale2, shape2, power)


@_formula.value
def ats_first_signal(
    lower: Real, upper: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real, scale1_star: Real,
    shape1_star: Real, scale2_star: Real, shape2_star: Real, power_star: Real,
) -> Real:
    """Theorem 3: P*[the first event signals].

    Returns:
        P1_star = 1 - exp(-(scale1/scale1_star)^shape1_star*(-log(1 - lower))^(shape1_star/shape1))
            + exp(-(scale1/scale1_star)^shape1_star*(-log(upper))^(shape1_star/shape1)), if power_star = power
    """
    if power_star != power:
        raise NotImplementedError("This closed form needs power_star = power.")
    Z1 = (xp.log(scale1) - xp.log(scale1_star)) * shape1_star
    Z2 = xp.exp((xp.log(lower) + xp.log_logrel(-lower)) * shape1_star / shape1 + Z1)
    return xp.exp(-xp.exp(Z1 + shape1_star * xp.log(-xp.log(upper)) / shape1)) - xp.expm1(-Z2)


@_formula.value
def ats_quiet(
    lower: Real, upper: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real, scale1_star: Real,
    shape1_star: Real, scale2_star: Real, shape2_star: Real, power_star: Real,
) -> Real:
    """Theorem 3: P*[the first event is inside its limits, and no tie].

    Returns:
        Q_star = exp(-(scale1/scale1_star)^shape1_star*(-log(1 - lower))^(shape1_star/shape1))
            - exp(-(scale1/scale1_star)^shape1_star*(-log(upper))^(shape1_star/shape1)), if power_star = power
    """
    if power_star != power:
        raise NotImplementedError("This closed form needs power_star = power.")
    Z1 = (xp.log(scale1) - xp.log(scale1_star)) * shape1_star
    Z2 = xp.exp((xp.log(lower) + xp.log_logrel(-lower)) * shape1_star / shape1 + Z1)
    return xp.exp(-Z2) - xp.exp(-xp.exp(Z1 + shape1_star * xp.log(-xp.log(upper)) / shape1))


@_formula.value
def ats_second_signal(
    lower: Real, upper: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real, scale1_star: Real,
    shape1_star: Real, scale2_star: Real, shape2_star: Real, power_star: Real,
) -> Real:
    """Theorem 3: P*[the second event signals, and the first does not].

    Returns:
        P2_star = (exp(-(scale1/scale1_star)^shape1_star*(-log(1 - lower))^(shape1_star/shape1))
            - exp(-(scale1/scale1_star)^shape1_star*(-log(upper))^(shape1_star/shape1)))
            *(1 - exp(-(scale2/scale2_star)^shape2_star*(-log(1 - lower))^(shape2_star/shape2))
            + exp(-(scale2/scale2_star)^shape2_star*(-log(upper))^(shape2_star/shape2))), if power_star = power
    """
    if power_star != power:
        raise NotImplementedError("This closed form needs power_star = power.")
    Z1 = (xp.log(scale1) - xp.log(scale1_star)) * shape1_star
    log_minus_log_upper = xp.log(-xp.log(upper))
    Z2 = -xp.exp(Z1 + shape1_star * log_minus_log_upper / shape1)
    Z3 = xp.log(lower) + xp.log_logrel(-lower)
    Z4 = -xp.exp(Z1 + Z3 * shape1_star / shape1)
    offset = xp.largest(Z2, Z4)
    Z5 = (xp.log(scale2) - xp.log(scale2_star)) * shape2_star
    Z6 = (
        xp.logaddexp(xp.log_cdf(Z3 * shape2_star / shape2 + Z5),
        -xp.exp(Z5 + shape2_star * log_minus_log_upper / shape2))
    )
    return (xp.exp(Z4 - offset) - xp.exp(Z2 - offset)) * xp.exp(Z6 + offset)


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_gap_over_scale2 = xp.log(y - t) - xp.log(scale2)
    wait_ty_to_shape2 = xp.exp(log_gap_over_scale2 * shape2 - power * shape2 * log_t)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - Z1 - shape1 * log_scale1 - wait_ty_to_shape2,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        shape2 * wait_ty_to_shape2 / scale2,
        power * wait_ty_to_shape2 * log_t - log_gap_over_scale2 * wait_ty_to_shape2,
        shape2 * wait_ty_to_shape2 * log_t,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    log_scale2 = xp.log(scale2)
    log_gap = xp.log(y - t)
    log_gap_over_scale2 = log_gap - log_scale2
    minus_power_times_shape2_times_log_t = -power * shape2 * log_t
    wait_ty_to_shape2 = xp.exp(log_gap_over_scale2 * shape2 + minus_power_times_shape2_times_log_t)
    one_minus_wait_ty_to_shape2 = 1 - wait_ty_to_shape2
    return (
        (shape1 - 1) * log_t + (shape2 - 1) * log_gap + minus_power_times_shape2_times_log_t + xp.log(shape1)
        + xp.log(shape2) - Z1 - shape1 * log_scale1 - shape2 * log_scale2 - wait_ty_to_shape2,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        (shape2 * wait_ty_to_shape2 - shape2) / scale2,
        1 / shape2 + log_gap - log_gap_over_scale2 * wait_ty_to_shape2 - log_scale2
        - one_minus_wait_ty_to_shape2 * power * log_t,
        -one_minus_wait_ty_to_shape2 * shape2 * log_t,
    )


@_formula.gradient
def first_log_sf_pooled_gradient(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real,
) -> tuple[Real, ...]:
    """first_log_sf_pooled, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale1 = xp.log(t) - xp.log(scale1)
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    return (
        -Z1,
        shape1 * Z1 / scale1,
        -log_t_over_scale1 * Z1,
        0,
        0,
        0,
    )


@_formula.gradient
def log_first_density_1_gradient(
    t: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real,
) -> tuple[Real, ...]:
    """log_first_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale1 = xp.log(scale1)
    log_t = xp.log(t)
    log_t_over_scale1 = log_t - log_scale1
    Z1 = xp.exp(log_t_over_scale1 * shape1)
    return (
        (shape1 - 1) * log_t + xp.log(shape1) - Z1 - shape1 * log_scale1,
        (shape1 * Z1 - shape1) / scale1,
        1 / shape1 + log_t - log_scale1 - log_t_over_scale1 * Z1,
        0,
        0,
        0,
    )


@_formula.gradient
def gap_log_hazard_1_gradient(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real,
) -> tuple[Real, ...]:
    """gap_log_hazard_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_gap = xp.log(gap)
    log_scale2 = xp.log(scale2)
    log_t = xp.log(t)
    return (
        (shape2 - 1) * log_gap + xp.log(shape2) - power * shape2 * log_t - shape2 * log_scale2,
        0,
        0,
        -shape2 / scale2,
        1 / shape2 + log_gap - log_scale2 - power * log_t,
        -shape2 * log_t,
    )


@_formula.gradient
def gap_log_sf_1_gradient(
    t: Real, gap: Real, scale1: Real, shape1: Real, scale2: Real, shape2: Real, power: Real,
) -> tuple[Real, ...]:
    """gap_log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_gap_over_scale2 = xp.log(gap) - xp.log(scale2)
    log_t = xp.log(t)
    wait_ty_to_shape2 = xp.exp(log_gap_over_scale2 * shape2 - power * shape2 * log_t)
    return (
        -wait_ty_to_shape2,
        0,
        0,
        shape2 * wait_ty_to_shape2 / scale2,
        power * wait_ty_to_shape2 * log_t - log_gap_over_scale2 * wait_ty_to_shape2,
        shape2 * wait_ty_to_shape2 * log_t,
    )
