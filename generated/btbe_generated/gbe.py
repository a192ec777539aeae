# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gbe.

    import numpy as np, btbe_generated.gbe as family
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
    "ats_first_signal", "ats_quiet", "ats_second_signal", "first_limit_1", "first_limit_2", "first_limit_pooled",
    "first_log_sf_1", "first_log_sf_2", "first_log_sf_pooled", "log_density_1", "log_density_1_gradient",
    "log_density_2", "log_density_2_gradient", "log_first_density_1", "log_first_density_2", "log_late_partial_1",
    "log_late_partial_1_gradient", "log_late_partial_2", "log_late_partial_2_gradient", "log_margin_1", "log_margin_2",
    "log_order_probability_1", "log_order_probability_2", "log_partial_1", "log_partial_1_gradient", "log_partial_2",
    "log_partial_2_gradient", "log_sf_1", "log_sf_1_gradient", "log_sf_2", "log_sf_2_gradient", "mean_first",
    "mean_second", "mean_tbe", "mean_x1", "mean_x2", "second_limit_1", "second_limit_2", "second_log_sf_1",
    "second_log_sf_2",
]

BTBE_FORMAT = 4
NAME = "gbe"
DESCRIPTION = "Exponential times that share a random stress. No ties; delta = 1 is independence."
REFERENCE = "Gumbel (1960); Hougaard (1986)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "theta1": ("(0, inf)", 5.0),
    "theta2": ("(0, inf)", 15.0),
    "delta": ("(0, 1]", 0.5),
}
EXAMPLE = {"theta1": 5.0, "theta2": 15.0, "delta": 0.5}
NUMERIC: list[str] = []
SPEC = (
    'name = "gbe"\n'
    'description = "Exponential times that share a random stress. No ties; delta = 1 is independence."\n'
    'reference = "Gumbel (1960); Hougaard (1986)"\n'
    'survival = "exp(-((x1/theta1)**(1/delta) + (x2/theta2)**(1/delta))**delta)"\n'
    "\n"
    "[parameters]\n"
    'theta1 = { range = "(0, inf)", example = 5.0 }\n'
    'theta2 = { range = "(0, inf)", example = 15.0 }\n'
    'delta = { range = "(0, 1]", example = 0.5 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = exp(-C(t, y)^delta)
        where C(t, y) = (t/theta1)^(1/delta) + (y/theta2)^(1/delta)
    """
    log_C_ty = xp.logaddexp((xp.log(t) - xp.log(theta1)) / delta, (xp.log(y) - xp.log(theta2)) / delta)
    return -xp.exp(delta * log_C_ty)


@_formula.logarithm
def log_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = t^(1/delta - 1)*C(t, y)^(delta - 1)*exp(-C(t, y)^delta)/theta1^(1/delta)
        where C(t, y) = (t/theta1)^(1/delta) + (y/theta2)^(1/delta)
    """
    log_theta1 = xp.log(theta1)
    log_t = xp.log(t)
    log_C_ty = xp.logaddexp((log_t - log_theta1) / delta, (xp.log(y) - xp.log(theta2)) / delta)
    return (delta - 1) * log_C_ty - (1 - 1 / delta) * log_t - log_theta1 / delta - xp.exp(delta * log_C_ty)


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = y^(1/delta - 1)*C(t, y)^(delta - 1)*exp(-C(t, y)^delta)/theta2^(1/delta)
        where C(t, y) = (t/theta1)^(1/delta) + (y/theta2)^(1/delta)
    """
    log_theta2 = xp.log(theta2)
    log_y = xp.log(y)
    log_C_ty = xp.logaddexp((xp.log(t) - xp.log(theta1)) / delta, (log_y - log_theta2) / delta)
    return (delta - 1) * log_C_ty - (1 - 1 / delta) * log_y - log_theta2 / delta - xp.exp(delta * log_C_ty)


@_formula.logarithm
def log_density_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = C(t, y)^(delta - 2)*(t*y)^(1/delta - 1)*((1 - delta)/delta + C(t, y)^delta)*exp(-C(t, y)^delta)
            /(theta1*theta2)^(1/delta)
        where C(t, y) = (t/theta1)^(1/delta) + (y/theta2)^(1/delta)
    """
    log_theta1 = xp.log(theta1)
    log_t = xp.log(t)
    log_theta2 = xp.log(theta2)
    log_y = xp.log(y)
    log_C_ty = xp.logaddexp((log_t - log_theta1) / delta, (log_y - log_theta2) / delta)
    return (
        (delta - 2) * log_C_ty + xp.logaddexp(delta * log_C_ty, xp.log(1 - delta) - xp.log(delta))
        - (1 - 1 / delta) * (log_t + log_y) - (log_theta1 + log_theta2) / delta - xp.exp(delta * log_C_ty)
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
        S(y, t) = exp(-D(t, y)^delta)
        where D(t, y) = (t/theta2)^(1/delta) + (y/theta1)^(1/delta)
    """
    log_D_ty = xp.logaddexp((xp.log(t) - xp.log(theta2)) / delta, (xp.log(y) - xp.log(theta1)) / delta)
    return -xp.exp(delta * log_D_ty)


@_formula.logarithm
def log_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = t^(1/delta - 1)*D(t, y)^(delta - 1)*exp(-D(t, y)^delta)/theta2^(1/delta)
        where D(t, y) = (t/theta2)^(1/delta) + (y/theta1)^(1/delta)
    """
    log_theta2 = xp.log(theta2)
    log_t = xp.log(t)
    log_D_ty = xp.logaddexp((log_t - log_theta2) / delta, (xp.log(y) - xp.log(theta1)) / delta)
    return (delta - 1) * log_D_ty - (1 - 1 / delta) * log_t - log_theta2 / delta - xp.exp(delta * log_D_ty)


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = y^(1/delta - 1)*D(t, y)^(delta - 1)*exp(-D(t, y)^delta)/theta1^(1/delta)
        where D(t, y) = (t/theta2)^(1/delta) + (y/theta1)^(1/delta)
    """
    log_theta1 = xp.log(theta1)
    log_y = xp.log(y)
    log_D_ty = xp.logaddexp((xp.log(t) - xp.log(theta2)) / delta, (log_y - log_theta1) / delta)
    return (delta - 1) * log_D_ty - (1 - 1 / delta) * log_y - log_theta1 / delta - xp.exp(delta * log_D_ty)


@_formula.logarithm
def log_density_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = D(t, y)^(delta - 2)*(t*y)^(1/delta - 1)*((1 - delta)/delta + D(t, y)^delta)*exp(-D(t, y)^delta)
            /(theta1*theta2)^(1/delta)
        where D(t, y) = (t/theta2)^(1/delta) + (y/theta1)^(1/delta)
    """
    log_theta2 = xp.log(theta2)
    log_t = xp.log(t)
    log_theta1 = xp.log(theta1)
    log_y = xp.log(y)
    log_D_ty = xp.logaddexp((log_t - log_theta2) / delta, (log_y - log_theta1) / delta)
    return (
        (delta - 2) * log_D_ty + xp.logaddexp(delta * log_D_ty, xp.log(1 - delta) - xp.log(delta))
        - (1 - 1 / delta) * (log_t + log_y) - (log_theta1 + log_theta2) / delta - xp.exp(delta * log_D_ty)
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
        P[X(1) > t] = exp(-Lambda^delta*t)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    log_Lambda = xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta)
    return -t * xp.exp(delta * log_Lambda)


@_formula.value
def first_limit_pooled(log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = -log(p)/Lambda^delta
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    log_Lambda = xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta)
    return -log_p * xp.exp(-delta * log_Lambda)


@_formula.logarithm
def log_first_density_1(t: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = Lambda^(delta - 1)*exp(-Lambda^delta*t)/theta1^(1/delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    minus_log_theta1_per_delta = -xp.log(theta1) / delta
    log_Lambda = xp.logaddexp(minus_log_theta1_per_delta, -xp.log(theta2) / delta)
    return (delta - 1) * log_Lambda + minus_log_theta1_per_delta - t * xp.exp(delta * log_Lambda)


@_formula.logarithm
def log_order_probability_1(theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        P[X1 < X2] = 1/(theta1^(1/delta)*Lambda)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    minus_log_theta1_per_delta = -xp.log(theta1) / delta
    log_Lambda = xp.logaddexp(minus_log_theta1_per_delta, -xp.log(theta2) / delta)
    return minus_log_theta1_per_delta - log_Lambda


# Theorem 1: P[first > t], given that x1 is first.
first_log_sf_1 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x1 is first.
first_limit_1 = first_limit_pooled


@_formula.logarithm
def log_first_density_2(t: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = Lambda^(delta - 1)*exp(-Lambda^delta*t)/theta2^(1/delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    minus_log_theta2_per_delta = -xp.log(theta2) / delta
    log_Lambda = xp.logaddexp(-xp.log(theta1) / delta, minus_log_theta2_per_delta)
    return (delta - 1) * log_Lambda + minus_log_theta2_per_delta - t * xp.exp(delta * log_Lambda)


@_formula.logarithm
def log_order_probability_2(theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Returns the log of:
        P[X2 < X1] = 1/(theta2^(1/delta)*Lambda)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    minus_log_theta2_per_delta = -xp.log(theta2) / delta
    log_Lambda = xp.logaddexp(-xp.log(theta1) / delta, minus_log_theta2_per_delta)
    return minus_log_theta2_per_delta - log_Lambda


# Theorem 1: P[first > t], given that x2 is first.
first_log_sf_2 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x2 is first.
first_limit_2 = first_limit_pooled


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = t^(1/delta - 1)*(C(t, y)/Lambda)^(delta - 1)*exp(Lambda^delta*t - C(t, y)^delta)
        where C(t, y) = (t/theta1)^(1/delta) + (y/theta2)^(1/delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    log_theta1 = xp.log(theta1)
    log_t = xp.log(t)
    log_theta2 = xp.log(theta2)
    log_y = xp.log(y)
    log_C_ty = xp.logaddexp((log_t - log_theta1) / delta, (log_y - log_theta2) / delta)
    log_delta = xp.log(delta)
    log_Lambda = xp.logaddexp(-log_theta1 / delta, -log_theta2 / delta)
    log_Z1 = (
        (log_y - log_t - log_theta2) / delta + xp.log_cdf(xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)) - log_delta)
        - log_Lambda
    )
    Z2 = xp.exp(delta * log_C_ty + xp.log_cdf(log_delta + xp.log_softplus(log_Z1)))
    return (delta - 1) * xp.logaddexp(0, log_Z1) - Z2


@_formula.value
def second_limit_1(t: Real, log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = theta2*t*A^delta
        where A = ((1 - delta)*LambertW(delta*Lambda^delta*t*exp(-delta*(log(p) - Lambda^delta*t)/(1 - delta))
            /(1 - delta))/(delta*t))^(1/delta) - theta1^(-1/delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    log_theta2 = xp.log(theta2)
    log_Lambda = xp.logaddexp(-xp.log(theta1) / delta, -log_theta2 / delta)
    Lambda_to_minus_delta = xp.exp(-delta * log_Lambda)
    Z1 = xp.omega_step((1 - delta) * Lambda_to_minus_delta / delta / t, -log_p * Lambda_to_minus_delta / t)
    log_Z2 = log_Lambda + log_theta2 / delta + xp.log(Z1) + xp.log_exprel(Z1 / delta) - xp.log(delta)
    return t * xp.exp(delta * xp.logaddexp(0, log_Z2))


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = t^(1/delta - 1)*(D(t, y)/Lambda)^(delta - 1)*exp(Lambda^delta*t - D(t, y)^delta)
        where D(t, y) = (t/theta2)^(1/delta) + (y/theta1)^(1/delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    log_theta2 = xp.log(theta2)
    log_t = xp.log(t)
    log_theta1 = xp.log(theta1)
    log_y = xp.log(y)
    log_D_ty = xp.logaddexp((log_t - log_theta2) / delta, (log_y - log_theta1) / delta)
    log_delta = xp.log(delta)
    log_Lambda = xp.logaddexp(-log_theta1 / delta, -log_theta2 / delta)
    log_of_D_ty_over_D_tt_minus_one = (
        (log_y - log_t - log_theta1) / delta + xp.log_cdf(xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)) - log_delta)
        - log_Lambda
    )
    log_Z1 = delta * log_D_ty + xp.log_cdf(log_delta + xp.log_softplus(log_of_D_ty_over_D_tt_minus_one))
    return (delta - 1) * xp.logaddexp(0, log_of_D_ty_over_D_tt_minus_one) - xp.exp(log_Z1)


@_formula.value
def second_limit_2(t: Real, log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = theta1*t*A^delta
        where A = ((1 - delta)*LambertW(delta*Lambda^delta*t*exp(-delta*(log(p) - Lambda^delta*t)/(1 - delta))
            /(1 - delta))/(delta*t))^(1/delta) - theta2^(-1/delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    log_theta1 = xp.log(theta1)
    log_Lambda = xp.logaddexp(-log_theta1 / delta, -xp.log(theta2) / delta)
    Lambda_to_minus_delta = xp.exp(-delta * log_Lambda)
    Z1 = xp.omega_step((1 - delta) * Lambda_to_minus_delta / delta / t, -log_p * Lambda_to_minus_delta / t)
    log_Z2 = log_Lambda + log_theta1 / delta + xp.log(Z1) + xp.log_exprel(Z1 / delta) - xp.log(delta)
    return t * xp.exp(delta * xp.logaddexp(0, log_Z2))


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


@_formula.value
def mean_first(theta1: Real, theta2: Real, delta: Real) -> Real:
    """E[min(x1, x2)].

    Returns:
        E[X(1)] = Lambda^(-delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    log_Lambda = xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta)
    return xp.exp(-delta * log_Lambda)


@_formula.value
def mean_second(theta1: Real, theta2: Real, delta: Real) -> Real:
    """E[max(x1, x2)].

    Returns:
        E[X(2)] = theta1 + theta2 - Lambda^(-delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    log_Lambda = xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta)
    return theta1 + theta2 - xp.exp(-delta * log_Lambda)


@_formula.value
def mean_tbe(theta1: Real, theta2: Real, delta: Real) -> Real:
    """E[TBE], the mean time between events.

    Returns:
        E[TBE] = (theta1 + theta2 - Lambda^(-delta))/2
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    log_Lambda = xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta)
    return theta1 / 2 + theta2 / 2 - xp.exp(-delta * log_Lambda) / 2


@_formula.value
def ats_first_signal(
    lower: Real, upper: Real, theta1: Real, theta2: Real, delta: Real, theta1_star: Real, theta2_star: Real,
    delta_star: Real,
) -> Real:
    """Theorem 3: P*[the first event signals].

    Returns:
        P1_star = 1 - (1 - lower)^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2))
            + upper^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2)), if delta = 1 and delta_star = 1
    """
    if delta != 1:
        raise NotImplementedError("This closed form needs delta = 1.")
    if delta_star != 1:
        raise NotImplementedError("This closed form needs delta_star = 1.")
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
            - upper^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2)), if delta = 1 and delta_star = 1
    """
    if delta != 1:
        raise NotImplementedError("This closed form needs delta = 1.")
    if delta_star != 1:
        raise NotImplementedError("This closed form needs delta_star = 1.")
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
            if delta = 1 and delta_star = 1
        where A = (1 - (1 - lower)^(theta1/theta1_star) + upper^(theta1/theta1_star))/theta2_star
            + (1 - (1 - lower)^(theta2/theta2_star) + upper^(theta2/theta2_star))/theta1_star
    """
    if delta != 1:
        raise NotImplementedError("This closed form needs delta = 1.")
    if delta_star != 1:
        raise NotImplementedError("This closed form needs delta_star = 1.")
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
    log_t_over_theta1 = xp.log(t) - xp.log(theta1)
    log_t_over_theta1_per_delta = log_t_over_theta1 / delta
    log_y_over_theta2 = xp.log(y) - xp.log(theta2)
    log_y_over_theta2_per_delta = log_y_over_theta2 / delta
    log_C_ty = xp.logaddexp(log_t_over_theta1_per_delta, log_y_over_theta2_per_delta)
    C_ty_to_delta = xp.exp(delta * log_C_ty)
    Z1 = xp.exp(log_t_over_theta1_per_delta - log_C_ty)
    Z2 = xp.exp(log_y_over_theta2_per_delta - log_C_ty)
    Z3 = log_t_over_theta1 * delta * C_ty_to_delta * Z1 + log_y_over_theta2 * delta * C_ty_to_delta * Z2
    return (
        -C_ty_to_delta,
        C_ty_to_delta * Z1 / theta1,
        C_ty_to_delta * Z2 / theta2,
        Z3 / delta**2 - C_ty_to_delta * log_C_ty,
    )


@_formula.gradient
def log_partial_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_theta1 = xp.log(theta1)
    log_t = xp.log(t)
    log_t_over_theta1 = log_t - log_theta1
    log_t_over_theta1_per_delta = log_t_over_theta1 / delta
    log_y_over_theta2 = xp.log(y) - xp.log(theta2)
    log_y_over_theta2_per_delta = log_y_over_theta2 / delta
    log_C_ty = xp.logaddexp(log_t_over_theta1_per_delta, log_y_over_theta2_per_delta)
    C_ty_to_delta = xp.exp(delta * log_C_ty)
    Z1 = delta - 1 - delta * C_ty_to_delta
    Z2 = xp.exp(log_t_over_theta1_per_delta - log_C_ty)
    Z3 = xp.exp(log_y_over_theta2_per_delta - log_C_ty)
    Z4 = log_t + log_t_over_theta1 * Z1 * Z2 + log_y_over_theta2 * Z1 * Z3 - log_theta1
    return (
        (delta - 1) * log_C_ty - (1 - 1 / delta) * log_t - C_ty_to_delta - log_theta1 / delta,
        -(1 / delta + Z1 * Z2 / delta) / theta1,
        -Z1 * Z3 / delta / theta2,
        log_C_ty - C_ty_to_delta * log_C_ty - Z4 / delta**2,
    )


@_formula.gradient
def log_late_partial_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_theta1 = xp.log(t) - xp.log(theta1)
    log_t_over_theta1_per_delta = log_t_over_theta1 / delta
    log_theta2 = xp.log(theta2)
    log_y = xp.log(y)
    log_y_over_theta2 = log_y - log_theta2
    log_y_over_theta2_per_delta = log_y_over_theta2 / delta
    log_C_ty = xp.logaddexp(log_t_over_theta1_per_delta, log_y_over_theta2_per_delta)
    C_ty_to_delta = xp.exp(delta * log_C_ty)
    Z1 = delta - 1 - delta * C_ty_to_delta
    Z2 = xp.exp(log_t_over_theta1_per_delta - log_C_ty)
    Z3 = xp.exp(log_y_over_theta2_per_delta - log_C_ty)
    Z4 = log_t_over_theta1 * Z1 * Z2 + log_y + log_y_over_theta2 * Z1 * Z3 - log_theta2
    return (
        (delta - 1) * log_C_ty - (1 - 1 / delta) * log_y - C_ty_to_delta - log_theta2 / delta,
        -Z1 * Z2 / delta / theta1,
        -(1 / delta + Z1 * Z3 / delta) / theta2,
        log_C_ty - C_ty_to_delta * log_C_ty - Z4 / delta**2,
    )


@_formula.gradient
def log_density_1_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_theta1 = xp.log(theta1)
    log_t = xp.log(t)
    log_t_over_theta1 = log_t - log_theta1
    log_t_over_theta1_per_delta = log_t_over_theta1 / delta
    log_theta2 = xp.log(theta2)
    log_y = xp.log(y)
    log_y_over_theta2 = log_y - log_theta2
    log_y_over_theta2_per_delta = log_y_over_theta2 / delta
    log_C_ty = xp.logaddexp(log_t_over_theta1_per_delta, log_y_over_theta2_per_delta)
    Z1 = -xp.exp(delta * log_C_ty)
    minus_log_delta = -xp.log(delta)
    one_minus_delta = 1 - delta
    Z2 = xp.log(one_minus_delta)
    Z3 = xp.logaddexp(delta * log_C_ty, Z2 + minus_log_delta)
    Z4 = Z1 + xp.exp(delta * log_C_ty - Z3)
    Z4_times_delta_plus_delta_minus_2 = Z4 * delta + delta - 2
    Z5 = xp.exp(log_t_over_theta1_per_delta - log_C_ty)
    Z6 = xp.exp(log_y_over_theta2_per_delta - log_C_ty)
    Z7 = xp.exp(Z2 + minus_log_delta - Z3)
    Z8 = (
        log_t + log_t_over_theta1 * Z4_times_delta_plus_delta_minus_2 * Z5 + log_y
        + log_y_over_theta2 * Z4_times_delta_plus_delta_minus_2 * Z6 - log_theta1 - log_theta2
    )
    return (
        (delta - 2) * log_C_ty + Z1 + Z3 - (1 - 1 / delta) * (log_t + log_y) - (log_theta1 + log_theta2) / delta,
        -(1 / delta + Z4_times_delta_plus_delta_minus_2 * Z5 / delta) / theta1,
        -(1 / delta + Z4_times_delta_plus_delta_minus_2 * Z6 / delta) / theta2,
        Z4 * log_C_ty + log_C_ty - Z7 / delta - Z7 / one_minus_delta - Z8 / delta**2,
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_theta2 = xp.log(t) - xp.log(theta2)
    log_t_over_theta2_per_delta = log_t_over_theta2 / delta
    log_y_over_theta1 = xp.log(y) - xp.log(theta1)
    log_y_over_theta1_per_delta = log_y_over_theta1 / delta
    log_D_ty = xp.logaddexp(log_t_over_theta2_per_delta, log_y_over_theta1_per_delta)
    D_ty_to_delta = xp.exp(delta * log_D_ty)
    Z1 = xp.exp(log_y_over_theta1_per_delta - log_D_ty)
    Z2 = xp.exp(log_t_over_theta2_per_delta - log_D_ty)
    Z3 = log_t_over_theta2 * delta * D_ty_to_delta * Z2 + log_y_over_theta1 * delta * D_ty_to_delta * Z1
    return (
        -D_ty_to_delta,
        D_ty_to_delta * Z1 / theta1,
        D_ty_to_delta * Z2 / theta2,
        Z3 / delta**2 - D_ty_to_delta * log_D_ty,
    )


@_formula.gradient
def log_partial_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_theta2 = xp.log(theta2)
    log_t = xp.log(t)
    log_t_over_theta2 = log_t - log_theta2
    log_t_over_theta2_per_delta = log_t_over_theta2 / delta
    log_y_over_theta1 = xp.log(y) - xp.log(theta1)
    log_y_over_theta1_per_delta = log_y_over_theta1 / delta
    log_D_ty = xp.logaddexp(log_t_over_theta2_per_delta, log_y_over_theta1_per_delta)
    D_ty_to_delta = xp.exp(delta * log_D_ty)
    Z1 = delta - 1 - delta * D_ty_to_delta
    Z2 = xp.exp(log_y_over_theta1_per_delta - log_D_ty)
    Z3 = xp.exp(log_t_over_theta2_per_delta - log_D_ty)
    Z4 = log_t + log_t_over_theta2 * Z1 * Z3 + log_y_over_theta1 * Z1 * Z2 - log_theta2
    return (
        (delta - 1) * log_D_ty - (1 - 1 / delta) * log_t - D_ty_to_delta - log_theta2 / delta,
        -Z1 * Z2 / delta / theta1,
        -(1 / delta + Z1 * Z3 / delta) / theta2,
        log_D_ty - D_ty_to_delta * log_D_ty - Z4 / delta**2,
    )


@_formula.gradient
def log_late_partial_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_theta2 = xp.log(t) - xp.log(theta2)
    log_t_over_theta2_per_delta = log_t_over_theta2 / delta
    log_theta1 = xp.log(theta1)
    log_y = xp.log(y)
    log_y_over_theta1 = log_y - log_theta1
    log_y_over_theta1_per_delta = log_y_over_theta1 / delta
    log_D_ty = xp.logaddexp(log_t_over_theta2_per_delta, log_y_over_theta1_per_delta)
    D_ty_to_delta = xp.exp(delta * log_D_ty)
    Z1 = delta - 1 - delta * D_ty_to_delta
    Z2 = xp.exp(log_y_over_theta1_per_delta - log_D_ty)
    Z3 = xp.exp(log_t_over_theta2_per_delta - log_D_ty)
    Z4 = log_t_over_theta2 * Z1 * Z3 + log_y + log_y_over_theta1 * Z1 * Z2 - log_theta1
    return (
        (delta - 1) * log_D_ty - (1 - 1 / delta) * log_y - D_ty_to_delta - log_theta1 / delta,
        -(1 / delta + Z1 * Z2 / delta) / theta1,
        -Z1 * Z3 / delta / theta2,
        log_D_ty - D_ty_to_delta * log_D_ty - Z4 / delta**2,
    )


@_formula.gradient
def log_density_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_theta2 = xp.log(theta2)
    log_t = xp.log(t)
    log_t_over_theta2 = log_t - log_theta2
    log_t_over_theta2_per_delta = log_t_over_theta2 / delta
    log_theta1 = xp.log(theta1)
    log_y = xp.log(y)
    log_y_over_theta1 = log_y - log_theta1
    log_y_over_theta1_per_delta = log_y_over_theta1 / delta
    log_D_ty = xp.logaddexp(log_t_over_theta2_per_delta, log_y_over_theta1_per_delta)
    Z1 = -xp.exp(delta * log_D_ty)
    minus_log_delta = -xp.log(delta)
    one_minus_delta = 1 - delta
    Z2 = xp.log(one_minus_delta)
    Z3 = xp.logaddexp(delta * log_D_ty, Z2 + minus_log_delta)
    Z4 = Z1 + xp.exp(delta * log_D_ty - Z3)
    Z4_times_delta_plus_delta_minus_2 = Z4 * delta + delta - 2
    Z5 = xp.exp(log_y_over_theta1_per_delta - log_D_ty)
    Z6 = xp.exp(log_t_over_theta2_per_delta - log_D_ty)
    Z7 = xp.exp(Z2 + minus_log_delta - Z3)
    Z8 = (
        log_t + log_t_over_theta2 * Z4_times_delta_plus_delta_minus_2 * Z6 + log_y
        + log_y_over_theta1 * Z4_times_delta_plus_delta_minus_2 * Z5 - log_theta1 - log_theta2
    )
    return (
        (delta - 2) * log_D_ty + Z1 + Z3 - (1 - 1 / delta) * (log_t + log_y) - (log_theta1 + log_theta2) / delta,
        -(1 / delta + Z4_times_delta_plus_delta_minus_2 * Z5 / delta) / theta1,
        -(1 / delta + Z4_times_delta_plus_delta_minus_2 * Z6 / delta) / theta2,
        Z4 * log_D_ty + log_D_ty - Z7 / delta - Z7 / one_minus_delta - Z8 / delta**2,
    )
