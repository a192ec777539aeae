# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gumbel_a.

They are derived from its survival function, which is in SPEC. The theorems are those of Zwetsloot, Mahmood, Taiwo
and Wang (arXiv:2107.11971). The first event is at t and the second at y >= t, and the gap is y - t. A name ends in
its case: 1 if x1 is first, 2 if x2 is, or tie. In the formulas, X(1) and X(2) are the two events, S_1 and S_2 are the
partial derivatives of S, and UCL1 and UCL2 are the limits that the events pass with probability p. A last subscript
is a case, with 12 for a tie, and a star marks the shifted model.

Call a function with arrays for times and numbers for parameters. For a limit, pass log_p = log(a) to leave the
probability a above it, or log_p = log1p(-a) to leave a below it. A result is checked against a running error bound,
and redone in wider arithmetic if it needs it; where that takes mpmath and there is none, PrecisionError is raised.
`xp` stands for whichever arithmetic is in use. The log of 0 is -1e250 there, so that a formula gives its limit at 0.

These have no closed form here, and the btbe package computes them numerically:
log_order_probability_1, first_log_sf_1, first_limit_1, log_order_probability_2, first_log_sf_2, first_limit_2,
mean_first, mean_second, mean_tbe.
"""

from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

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
    log_sum_in_log_p = (
        xp.logaddexp(xp.log((theta1 + theta2)**2 - 4 * delta * theta1 * theta2 * log_p) / 2, xp.log(theta1))
    )
    return -2 * theta1 * theta2 * log_p * xp.exp(-xp.logaddexp(log_sum_in_log_p, xp.log(theta2)))


@_formula.logarithm
def log_first_density_1(t: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = (1 + delta*t/theta2)*exp(-t*(1/theta1 + 1/theta2 + delta*t/(theta1*theta2)))/theta1
    """
    return xp.log1p(delta * t / theta2) - (1 / theta1 + 1 / theta2 + delta * t / theta1 / theta2) * t - xp.log(theta1)


@_formula.logarithm
def log_first_density_2(t: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = (1 + delta*t/theta1)*exp(-t*(1/theta1 + 1/theta2 + delta*t/(theta1*theta2)))/theta2
    """
    return xp.log1p(delta * t / theta1) - (1 / theta1 + 1 / theta2 + delta * t / theta1 / theta2) * t - xp.log(theta2)


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = (1 + delta*y/theta2)*exp(-(y - t)*(1 + delta*t/theta1)/theta2)/(1 + delta*t/theta2)
    """
    gap = y - t
    return xp.log1p(delta * gap / (1 + delta * t / theta2) / theta2) - delta * gap * t / theta1 / theta2 - gap / theta2


@_formula.value
def second_limit_1(t: Real, log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = -theta2*A
        where A = 1/delta + LambertW(-p*(1 + delta*t/theta1)*(1 + delta*t/theta2)*exp(-B)/delta, -1)
            /(1 + delta*t/theta1)
        where B = 1/delta + (1/theta1 + 1/theta2)*t + delta*t^2/(theta1*theta2)
    """
    sum_in_t = 1 + delta * t / theta2
    omega_step_in_t_log_p = (
        xp.omega_step(-delta / (1 + delta * t / theta1) / sum_in_t, -delta * log_p / (1 + delta * t / theta1)
        / sum_in_t)
    )
    return sum_in_t * theta2 * xp.expm1(omega_step_in_t_log_p) / delta + t


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = (1 + delta*y/theta1)*exp(-(y - t)*(1 + delta*t/theta2)/theta1)/(1 + delta*t/theta1)
    """
    gap = y - t
    return xp.log1p(delta * gap / (1 + delta * t / theta1) / theta1) - delta * gap * t / theta1 / theta2 - gap / theta1


@_formula.value
def second_limit_2(t: Real, log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = -theta1*A
        where A = 1/delta + LambertW(-p*(1 + delta*t/theta1)*(1 + delta*t/theta2)*exp(-B)/delta, -1)
            /(1 + delta*t/theta2)
        where B = 1/delta + (1/theta1 + 1/theta2)*t + delta*t^2/(theta1*theta2)
    """
    sum_in_t = 1 + delta * t / theta1
    omega_step_in_t_log_p = (
        xp.omega_step(-delta / sum_in_t / (1 + delta * t / theta2), -delta * log_p / sum_in_t
        / (1 + delta * t / theta2))
    )
    return sum_in_t * theta1 * xp.expm1(omega_step_in_t_log_p) / delta + t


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
    sum_of_shifted = 1 / theta1_star + 1 / theta2_star
    product_in_lower = -xp.expm1(sum_of_shifted * xp.log(1 - lower) / (1 / theta1 + 1 / theta2))
    return product_in_lower + xp.exp(sum_of_shifted * xp.log(upper) / (1 / theta1 + 1 / theta2))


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
    sum_of_shifted = 1 / theta1_star + 1 / theta2_star
    return (
        xp.exp(sum_of_shifted * xp.log(1 - lower) / (1 / theta1 + 1 / theta2))
        - xp.exp(sum_of_shifted * xp.log(upper) / (1 / theta1 + 1 / theta2))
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
    sum_of_shifted = 1 / theta1_star + 1 / theta2_star
    ratio_in_lower = sum_of_shifted * xp.log(1 - lower) / (1 / theta1 + 1 / theta2)
    log_upper = xp.log(upper)
    ratio_in_upper = sum_of_shifted * log_upper / (1 / theta1 + 1 / theta2)
    offset_in_lower_upper = xp.largest(ratio_in_lower, ratio_in_upper)
    sum_in_lower_upper = xp.exp(ratio_in_lower - offset_in_lower_upper) - xp.exp(ratio_in_upper - offset_in_lower_upper)
    product_of_shifted = -xp.log(sum_of_shifted)
    minus_log_theta1_star = -xp.log(theta1_star)
    minus_log_theta2_star = -xp.log(theta2_star)
    log_lower = xp.log(lower)
    log_logrel_minus_lower = xp.log_logrel(-lower)
    sum_in_lower = log_logrel_minus_lower + log_lower + minus_log_theta2_star + xp.log(theta2)
    sum_in_lower_upper_2 = (
        minus_log_theta1_star + product_of_shifted
        + xp.logaddexp(xp.log_cdf(sum_in_lower), theta2 * log_upper / theta2_star)
    )
    sum_in_lower_2 = log_logrel_minus_lower + log_lower + minus_log_theta1_star + xp.log(theta1)
    log_sum_in_lower_upper = xp.logaddexp(xp.log_cdf(sum_in_lower_2), theta1 * log_upper / theta1_star)
    log_sum_in_lower_upper_2 = (
        xp.logaddexp(sum_in_lower_upper_2, log_sum_in_lower_upper + minus_log_theta2_star + product_of_shifted)
    )
    return sum_in_lower_upper * xp.exp(log_sum_in_lower_upper_2 + offset_in_lower_upper)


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
    sum_in_t = 1 + delta * t / theta1
    sum_in_y = 1 + delta * y / theta2
    sum_in_t_y = sum_in_t * sum_in_y - delta
    ratio_in_t_y = -(sum_in_y * delta * t / sum_in_t_y - delta * t * y / theta2 - t) / theta1**2
    ratio_in_t_y_2 = -(sum_in_t * delta * y / sum_in_t_y - delta * t * y / theta1 - y) / theta2**2
    return (
        xp.log(sum_in_t_y) - delta * t * y / theta1 / theta2 - t / theta1 - xp.log(theta1) - xp.log(theta2)
        - y / theta2,
        ratio_in_t_y - 1 / theta1,
        ratio_in_t_y_2 - 1 / theta2,
        sum_in_t * y / sum_in_t_y / theta2 + sum_in_y * t / sum_in_t_y / theta1 - 1 / sum_in_t_y
        - t * y / theta1 / theta2,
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
    sum_in_y = 1 + delta * y / theta1
    sum_in_t = 1 + delta * t / theta2
    sum_in_t_y = sum_in_y * sum_in_t - delta
    ratio_in_t_y = -(sum_in_t * delta * y / sum_in_t_y - delta * t * y / theta2 - y) / theta1**2
    ratio_in_t_y_2 = -(sum_in_y * delta * t / sum_in_t_y - delta * t * y / theta1 - t) / theta2**2
    return (
        xp.log(sum_in_t_y) - delta * t * y / theta1 / theta2 - t / theta2 - xp.log(theta1) - xp.log(theta2)
        - y / theta1,
        ratio_in_t_y - 1 / theta1,
        ratio_in_t_y_2 - 1 / theta2,
        sum_in_t * y / sum_in_t_y / theta1 + sum_in_y * t / sum_in_t_y / theta2 - 1 / sum_in_t_y
        - t * y / theta1 / theta2,
    )
