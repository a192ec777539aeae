# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gumbel_a.

    import numpy as np, btbe_generated.gumbel_a as family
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
    "ats_first_signal", "ats_quiet", "ats_second_signal", "first_limit_1", "first_limit_2", "first_limit_pooled",
    "first_log_sf_pooled", "log_density_1", "log_density_1_gradient", "log_density_2", "log_density_2_gradient",
    "log_first_density_1", "log_first_density_2", "log_late_partial_1", "log_late_partial_1_gradient",
    "log_late_partial_2", "log_late_partial_2_gradient", "log_margin_1", "log_margin_2", "log_order_probability_1",
    "log_order_probability_2", "log_partial_1", "log_partial_1_gradient", "log_partial_2", "log_partial_2_gradient",
    "log_sf_1", "log_sf_1_gradient", "log_sf_2", "log_sf_2_gradient", "mean_tbe", "mean_x1", "mean_x2",
    "second_limit_1", "second_limit_2", "second_log_sf_1", "second_log_sf_2",
]

BTBE_FORMAT = 4
NAME = "gumbel_a"
DESCRIPTION = "Exponential times with negative dependence; delta = 0 is independence."
REFERENCE = "Gumbel (1960)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "theta1": ("(0, inf)", 5.0),
    "theta2": ("(0, inf)", 15.0),
    "delta": ("[0, 1]", 0.6),
}
EXAMPLE = {"theta1": 5.0, "theta2": 15.0, "delta": 0.6}
NUMERIC: list[str] = [
    "log_order_probability_1", "first_limit_1", "log_order_probability_2", "first_limit_2", "mean_tbe",
]
SPEC = (
    'name = "gumbel_a"\n'
    'description = "Exponential times with negative dependence; delta = 0 is independence."\n'
    'reference = "Gumbel (1960)"\n'
    'survival = "exp(-delta*x1*x2/(theta1*theta2) - x2/theta2 - x1/theta1)"\n'
    "\n"
    "[parameters]\n"
    'theta1 = { range = "(0, inf)", example = 5.0 }\n'
    'theta2 = { range = "(0, inf)", example = 15.0 }\n'
    'delta = { range = "[0, 1]", example = 0.6 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import PairNumerics

    return PairNumerics(globals())


@_formula.logarithm
def log_sf_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = exp(-t/theta1 - y/theta2 - delta*t*y/(theta1*theta2))
    """
    return -delta * t * y / theta1 / theta2 - t / theta1 - y / theta2


@_formula.logarithm
def log_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = (1 + delta*y/theta2)*exp(-t/theta1 - y/theta2 - delta*t*y/(theta1*theta2))/theta1
    """
    return xp.log1p(delta * y / theta2) - delta * t * y / theta1 / theta2 - t / theta1 - xp.log(theta1) - y / theta2


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = (1 + delta*t/theta1)*exp(-t/theta1 - y/theta2 - delta*t*y/(theta1*theta2))/theta2
    """
    return xp.log1p(delta * t / theta1) - delta * t * y / theta1 / theta2 - t / theta1 - xp.log(theta2) - y / theta2


@_formula.logarithm
def log_density_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = ((1 + delta*t/theta1)*(1 + delta*y/theta2) - delta)
            *exp(-t/theta1 - y/theta2 - delta*t*y/(theta1*theta2))/(theta1*theta2)
    """
    return (
        xp.log((1 + delta * t / theta1) * (1 + delta * y / theta2) - delta) - delta * t * y / theta1 / theta2
        - t / theta1 - xp.log(theta1) - xp.log(theta2) - y / theta2
    )


@_formula.logarithm
def log_margin_2(y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = exp(-y/theta2)
    """
    return -y / theta2


@_formula.logarithm
def log_sf_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = exp(-t/theta2 - y/theta1 - delta*t*y/(theta1*theta2))
    """
    return -delta * t * y / theta1 / theta2 - t / theta2 - y / theta1


@_formula.logarithm
def log_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = (1 + delta*y/theta1)*exp(-t/theta2 - y/theta1 - delta*t*y/(theta1*theta2))/theta2
    """
    return xp.log1p(delta * y / theta1) - delta * t * y / theta1 / theta2 - t / theta2 - xp.log(theta2) - y / theta1


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = (1 + delta*t/theta2)*exp(-t/theta2 - y/theta1 - delta*t*y/(theta1*theta2))/theta1
    """
    return xp.log1p(delta * t / theta2) - delta * t * y / theta1 / theta2 - t / theta2 - xp.log(theta1) - y / theta1


@_formula.logarithm
def log_density_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = ((1 + delta*t/theta2)*(1 + delta*y/theta1) - delta)
            *exp(-t/theta2 - y/theta1 - delta*t*y/(theta1*theta2))/(theta1*theta2)
    """
    return (
        xp.log((1 + delta * y / theta1) * (1 + delta * t / theta2) - delta) - delta * t * y / theta1 / theta2
        - t / theta2 - xp.log(theta1) - xp.log(theta2) - y / theta1
    )


@_formula.logarithm
def log_margin_1(y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = exp(-y/theta1)
    """
    return -y / theta1


@_formula.logarithm
def first_log_sf_pooled(t: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-t*(1/theta1 + 1/theta2 + delta*t/(theta1*theta2)))
    """
    return -(1 / theta1 + 1 / theta2 + delta * t / theta1 / theta2) * t


@_formula.value
def first_limit_pooled(log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = -2*theta1*theta2*log(p)/(theta1 + theta2 + sqrt((theta1 + theta2)^2 - 4*theta1*theta2*delta*log(p)))
    """
    log_Z1 = xp.logaddexp(xp.log((theta1 + theta2)**2 - 4 * delta * theta1 * theta2 * log_p) / 2, xp.log(theta1))
    return -2 * theta1 * theta2 * log_p * xp.exp(-xp.logaddexp(log_Z1, xp.log(theta2)))


@_formula.logarithm
def log_first_density_1(t: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = (1 + delta*t/theta2)*exp(-t*(1/theta1 + 1/theta2 + delta*t/(theta1*theta2)))/theta1
    """
    return xp.log1p(delta * t / theta2) - (1 / theta1 + 1 / theta2 + delta * t / theta1 / theta2) * t - xp.log(theta1)


@_formula.numeric
def log_order_probability_1(theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Found numerically, as the log of:
        P[X1 < X2] = integral(g_1(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(1, theta1, theta2, delta)


@_formula.numeric
def first_limit_1(log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Found numerically, from:
        P[X(1) > UCL1_1 | X1 < X2] = p
    """
    return _numerics().first_limit(1, log_p, theta1, theta2, delta)


@_formula.logarithm
def log_first_density_2(t: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = (1 + delta*t/theta1)*exp(-t*(1/theta1 + 1/theta2 + delta*t/(theta1*theta2)))/theta2
    """
    return xp.log1p(delta * t / theta1) - (1 / theta1 + 1 / theta2 + delta * t / theta1 / theta2) * t - xp.log(theta2)


@_formula.numeric
def log_order_probability_2(theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Found numerically, as the log of:
        P[X2 < X1] = integral(g_2(t, t), t, 0, inf)
    """
    return _numerics().log_order_probability(2, theta1, theta2, delta)


@_formula.numeric
def first_limit_2(log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x2 is first.

    Found numerically, from:
        P[X(1) > UCL1_2 | X2 < X1] = p
    """
    return _numerics().first_limit(2, log_p, theta1, theta2, delta)


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = (1 + delta*y/theta2)*exp(-(y - t)*(1 + delta*t/theta1)/theta2)/(1 + delta*t/theta2)
    """
    gap = y - t
    return xp.log1p(delta * gap / (1 + delta * t / theta2) / theta2) - delta * gap * t / theta1 / theta2 - gap / theta2


@_formula.or_else(lambda *inputs: _numerics().second_limit(1, *inputs))
@_formula.value
def second_limit_1(t: Real, log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = -theta2*A
        where A = 1/delta + LambertW(-p*(1 + delta*t/theta1)*(1 + delta*t/theta2)*exp(-B)/delta, -1)
            /(1 + delta*t/theta1)
        where B = 1/delta + (1/theta1 + 1/theta2)*t + delta*t^2/(theta1*theta2)
    """
    one_plus_delta_times_t_over_theta2 = 1 + delta * t / theta2
    Z1 = -delta * log_p / (1 + delta * t / theta1) / one_plus_delta_times_t_over_theta2
    log_Z2 = xp.omega_step(-delta / (1 + delta * t / theta1) / one_plus_delta_times_t_over_theta2, Z1)
    return one_plus_delta_times_t_over_theta2 * theta2 * xp.expm1(log_Z2) / delta + t


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = (1 + delta*y/theta1)*exp(-(y - t)*(1 + delta*t/theta2)/theta1)/(1 + delta*t/theta1)
    """
    gap = y - t
    return xp.log1p(delta * gap / (1 + delta * t / theta1) / theta1) - delta * gap * t / theta1 / theta2 - gap / theta1


@_formula.or_else(lambda *inputs: _numerics().second_limit(2, *inputs))
@_formula.value
def second_limit_2(t: Real, log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = -theta1*A
        where A = 1/delta + LambertW(-p*(1 + delta*t/theta1)*(1 + delta*t/theta2)*exp(-B)/delta, -1)
            /(1 + delta*t/theta2)
        where B = 1/delta + (1/theta1 + 1/theta2)*t + delta*t^2/(theta1*theta2)
    """
    one_plus_delta_times_t_over_theta1 = 1 + delta * t / theta1
    Z1 = -delta * log_p / one_plus_delta_times_t_over_theta1 / (1 + delta * t / theta2)
    log_Z2 = xp.omega_step(-delta / one_plus_delta_times_t_over_theta1 / (1 + delta * t / theta2), Z1)
    return one_plus_delta_times_t_over_theta1 * theta1 * xp.expm1(log_Z2) / delta + t


@_formula.value
def mean_x1(theta1: Real, theta2: Real, delta: Real) -> Real:
    """E[x1].

    Returns:
        E[X1] = theta1
    """
    return theta1


@_formula.value
def mean_x2(theta1: Real, theta2: Real, delta: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = theta2
    """
    return theta2


@_formula.numeric
def mean_tbe(theta1: Real, theta2: Real, delta: Real) -> Real:
    """E[TBE], the mean time between events.

    Found numerically, from:
        E[TBE] = E[X(2)]/2
    """
    return _numerics().mean_tbe(theta1, theta2, delta)


@_formula.value
def ats_first_signal(
    lower: Real, upper: Real, theta1: Real, theta2: Real, delta: Real, theta1_star: Real, theta2_star: Real,
    delta_star: Real,
) -> Real:
    """Theorem 3: P*[the first event signals].

    Returns:
        P1_star = 1 - (1 - lower)^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2))
            + upper^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2)), if delta = 0 and delta_star = 0
    """
    if delta != 0:
        raise NotImplementedError("This closed form needs delta = 0.")
    if delta_star != 0:
        raise NotImplementedError("This closed form needs delta_star = 0.")
    Z1 = 1 / theta1_star + 1 / theta2_star
    return (
        xp.exp(Z1 * xp.log(upper) / (1 / theta1 + 1 / theta2))
        - xp.expm1(Z1 * xp.log(1 - lower) / (1 / theta1 + 1 / theta2))
    )


@_formula.value
def ats_quiet(
    lower: Real, upper: Real, theta1: Real, theta2: Real, delta: Real, theta1_star: Real, theta2_star: Real,
    delta_star: Real,
) -> Real:
    """Theorem 3: P*[the first event is inside its limits, and no tie].

    Returns:
        Q_star = (1 - lower)^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2))
            - upper^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2)), if delta = 0 and delta_star = 0
    """
    if delta != 0:
        raise NotImplementedError("This closed form needs delta = 0.")
    if delta_star != 0:
        raise NotImplementedError("This closed form needs delta_star = 0.")
    Z1 = 1 / theta1_star + 1 / theta2_star
    return (
        xp.exp(Z1 * xp.log(1 - lower) / (1 / theta1 + 1 / theta2))
        - xp.exp(Z1 * xp.log(upper) / (1 / theta1 + 1 / theta2))
    )


@_formula.value
def ats_second_signal(
    lower: Real, upper: Real, theta1: Real, theta2: Real, delta: Real, theta1_star: Real, theta2_star: Real,
    delta_star: Real,
) -> Real:
    """Theorem 3: P*[the second event signals, and the first does not].

    Returns:
        P2_star = A*((1 - lower)^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2))
            - upper^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2)))/(1/theta1_star + 1/theta2_star),
            if delta = 0 and delta_star = 0
        where A = (1 - (1 - lower)^(theta1/theta1_star) + upper^(theta1/theta1_star))/theta2_star
            + (1 - (1 - lower)^(theta2/theta2_star) + upper^(theta2/theta2_star))/theta1_star
    """
    if delta != 0:
        raise NotImplementedError("This closed form needs delta = 0.")
    if delta_star != 0:
        raise NotImplementedError("This closed form needs delta_star = 0.")
    Z1 = 1 / theta1_star + 1 / theta2_star
    Z2 = Z1 * xp.log(1 - lower) / (1 / theta1 + 1 / theta2)
    log_upper = xp.log(upper)
    Z3 = Z1 * log_upper / (1 / theta1 + 1 / theta2)
    offset = xp.largest(Z2, Z3)
    minus_log_Z1 = -xp.log(Z1)
    minus_log_theta1_star = -xp.log(theta1_star)
    minus_log_theta2_star = -xp.log(theta2_star)
    log_lower = xp.log(lower)
    log_logrel_minus_lower = xp.log_logrel(-lower)
    log_Z4 = log_logrel_minus_lower + log_lower + minus_log_theta2_star + xp.log(theta2)
    log_Z5 = minus_log_Z1 + minus_log_theta1_star + xp.logaddexp(xp.log_cdf(log_Z4), theta2 * log_upper / theta2_star)
    log_Z6 = log_logrel_minus_lower + log_lower + minus_log_theta1_star + xp.log(theta1)
    log_Z7 = minus_log_Z1 + minus_log_theta2_star + xp.logaddexp(xp.log_cdf(log_Z6), theta1 * log_upper / theta1_star)
    return (xp.exp(Z2 - offset) - xp.exp(Z3 - offset)) * xp.exp(offset + xp.logaddexp(log_Z5, log_Z7))


@_formula.gradient
def log_sf_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    return (
        -delta * t * y / theta1 / theta2 - t / theta1 - y / theta2,
        (delta * t * y / theta2 + t) / theta1**2,
        (delta * t * y / theta1 + y) / theta2**2,
        -t * y / theta1 / theta2,
    )


@_formula.gradient
def log_partial_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    delta_times_y_over_theta2 = delta * y / theta2
    return (
        xp.log1p(delta_times_y_over_theta2) - delta * t * y / theta1 / theta2 - t / theta1 - xp.log(theta1)
        - y / theta2,
        (delta * t * y / theta2 + t) / theta1**2 - 1 / theta1,
        -(delta * y / (1 + delta_times_y_over_theta2) - delta * t * y / theta1 - y) / theta2**2,
        y / (1 + delta_times_y_over_theta2) / theta2 - t * y / theta1 / theta2,
    )


@_formula.gradient
def log_late_partial_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    delta_times_t_over_theta1 = delta * t / theta1
    return (
        xp.log1p(delta_times_t_over_theta1) - delta * t * y / theta1 / theta2 - t / theta1 - xp.log(theta2)
        - y / theta2,
        -(delta * t / (1 + delta_times_t_over_theta1) - delta * t * y / theta2 - t) / theta1**2,
        (delta * t * y / theta1 + y) / theta2**2 - 1 / theta2,
        t / (1 + delta_times_t_over_theta1) / theta1 - t * y / theta1 / theta2,
    )


@_formula.gradient
def log_density_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    one_plus_delta_times_t_over_theta1 = 1 + delta * t / theta1
    one_plus_delta_times_y_over_theta2 = 1 + delta * y / theta2
    Z1 = one_plus_delta_times_t_over_theta1 * one_plus_delta_times_y_over_theta2 - delta
    Z2 = one_plus_delta_times_y_over_theta2 * delta * t / Z1 - delta * t * y / theta2 - t
    Z3 = one_plus_delta_times_t_over_theta1 * delta * y / Z1 - delta * t * y / theta1 - y
    return (
        xp.log(Z1) - delta * t * y / theta1 / theta2 - t / theta1 - xp.log(theta1) - xp.log(theta2) - y / theta2,
        -1 / theta1 - Z2 / theta1**2,
        -1 / theta2 - Z3 / theta2**2,
        one_plus_delta_times_t_over_theta1 * y / Z1 / theta2 + one_plus_delta_times_y_over_theta2 * t / Z1 / theta1
        - 1 / Z1 - t * y / theta1 / theta2,
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    return (
        -delta * t * y / theta1 / theta2 - t / theta2 - y / theta1,
        (delta * t * y / theta2 + y) / theta1**2,
        (delta * t * y / theta1 + t) / theta2**2,
        -t * y / theta1 / theta2,
    )


@_formula.gradient
def log_partial_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    delta_times_y_over_theta1 = delta * y / theta1
    return (
        xp.log1p(delta_times_y_over_theta1) - delta * t * y / theta1 / theta2 - t / theta2 - xp.log(theta2)
        - y / theta1,
        -(delta * y / (1 + delta_times_y_over_theta1) - delta * t * y / theta2 - y) / theta1**2,
        (delta * t * y / theta1 + t) / theta2**2 - 1 / theta2,
        y / (1 + delta_times_y_over_theta1) / theta1 - t * y / theta1 / theta2,
    )


@_formula.gradient
def log_late_partial_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    delta_times_t_over_theta2 = delta * t / theta2
    return (
        xp.log1p(delta_times_t_over_theta2) - delta * t * y / theta1 / theta2 - t / theta2 - xp.log(theta1)
        - y / theta1,
        (delta * t * y / theta2 + y) / theta1**2 - 1 / theta1,
        -(delta * t / (1 + delta_times_t_over_theta2) - delta * t * y / theta1 - t) / theta2**2,
        t / (1 + delta_times_t_over_theta2) / theta2 - t * y / theta1 / theta2,
    )


@_formula.gradient
def log_density_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    one_plus_delta_times_y_over_theta1 = 1 + delta * y / theta1
    one_plus_delta_times_t_over_theta2 = 1 + delta * t / theta2
    Z1 = one_plus_delta_times_y_over_theta1 * one_plus_delta_times_t_over_theta2 - delta
    Z2 = one_plus_delta_times_t_over_theta2 * delta * y / Z1 - delta * t * y / theta2 - y
    Z3 = one_plus_delta_times_y_over_theta1 * delta * t / Z1 - delta * t * y / theta1 - t
    return (
        xp.log(Z1) - delta * t * y / theta1 / theta2 - t / theta2 - xp.log(theta1) - xp.log(theta2) - y / theta1,
        -1 / theta1 - Z2 / theta1**2,
        -1 / theta2 - Z3 / theta2**2,
        one_plus_delta_times_t_over_theta2 * y / Z1 / theta1 + one_plus_delta_times_y_over_theta1 * t / Z1 / theta2
        - 1 / Z1 - t * y / theta1 / theta2,
    )
