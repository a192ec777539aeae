# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family gbe.

They are derived from its survival function, which is in SPEC. The theorems are those of Zwetsloot, Mahmood, Taiwo
and Wang (arXiv:2107.11971). The first event is at t and the second at y >= t, and the gap is y - t. A name ends in
its case: 1 if x1 is first, 2 if x2 is, or tie. In the formulas, X(1) and X(2) are the two events, S_1 and S_2 are the
partial derivatives of S, and UCL1 and UCL2 are the limits that the events pass with probability p. A last subscript
is a case, with 12 for a tie, and a star marks the shifted model.

Call a function with arrays for times and numbers for parameters. For a limit, pass log_p = log(a) to leave the
probability a above it, or log_p = log1p(-a) to leave a below it. A result is checked against a running error bound,
and redone in wider arithmetic if it needs it; where that takes mpmath and there is none, PrecisionError is raised.
`xp` stands for whichever arithmetic is in use. The log of 0 is -1e250 there, so that a formula gives its limit at 0.
"""

from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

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
    log_sum_in_t_y = xp.logaddexp((xp.log(t) - xp.log(theta1)) / delta, (xp.log(y) - xp.log(theta2)) / delta)
    return -xp.exp(delta * log_sum_in_t_y)


@_formula.logarithm
def log_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = t^(1/delta - 1)*C(t, y)^(delta - 1)*exp(-C(t, y)^delta)/theta1^(1/delta)
        where C(t, y) = (t/theta1)^(1/delta) + (y/theta2)^(1/delta)
    """
    log_theta1 = xp.log(theta1)
    log_t = xp.log(t)
    log_sum_in_t_y = xp.logaddexp((log_t - log_theta1) / delta, (xp.log(y) - xp.log(theta2)) / delta)
    return (delta - 1) * log_sum_in_t_y - (1 - 1 / delta) * log_t - log_theta1 / delta - xp.exp(delta * log_sum_in_t_y)


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = y^(1/delta - 1)*C(t, y)^(delta - 1)*exp(-C(t, y)^delta)/theta2^(1/delta)
        where C(t, y) = (t/theta1)^(1/delta) + (y/theta2)^(1/delta)
    """
    log_theta2 = xp.log(theta2)
    log_y = xp.log(y)
    log_sum_in_t_y = xp.logaddexp((xp.log(t) - xp.log(theta1)) / delta, (log_y - log_theta2) / delta)
    return (delta - 1) * log_sum_in_t_y - (1 - 1 / delta) * log_y - log_theta2 / delta - xp.exp(delta * log_sum_in_t_y)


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
    log_sum_in_t_y = xp.logaddexp((log_t - log_theta1) / delta, (log_y - log_theta2) / delta)
    exponent_in_t_y = delta * log_sum_in_t_y
    return (
        (delta - 2) * log_sum_in_t_y + xp.logaddexp(exponent_in_t_y, xp.log(1 - delta) - xp.log(delta))
        - (1 - 1 / delta) * (log_t + log_y) - (log_theta1 + log_theta2) / delta - xp.exp(exponent_in_t_y)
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
    log_sum_in_t_y = xp.logaddexp((xp.log(t) - xp.log(theta2)) / delta, (xp.log(y) - xp.log(theta1)) / delta)
    return -xp.exp(delta * log_sum_in_t_y)


@_formula.logarithm
def log_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = t^(1/delta - 1)*D(t, y)^(delta - 1)*exp(-D(t, y)^delta)/theta2^(1/delta)
        where D(t, y) = (t/theta2)^(1/delta) + (y/theta1)^(1/delta)
    """
    log_theta2 = xp.log(theta2)
    log_t = xp.log(t)
    log_sum_in_t_y = xp.logaddexp((log_t - log_theta2) / delta, (xp.log(y) - xp.log(theta1)) / delta)
    return (delta - 1) * log_sum_in_t_y - (1 - 1 / delta) * log_t - log_theta2 / delta - xp.exp(delta * log_sum_in_t_y)


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = y^(1/delta - 1)*D(t, y)^(delta - 1)*exp(-D(t, y)^delta)/theta1^(1/delta)
        where D(t, y) = (t/theta2)^(1/delta) + (y/theta1)^(1/delta)
    """
    log_theta1 = xp.log(theta1)
    log_y = xp.log(y)
    log_sum_in_t_y = xp.logaddexp((xp.log(t) - xp.log(theta2)) / delta, (log_y - log_theta1) / delta)
    return (delta - 1) * log_sum_in_t_y - (1 - 1 / delta) * log_y - log_theta1 / delta - xp.exp(delta * log_sum_in_t_y)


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
    log_sum_in_t_y = xp.logaddexp((log_t - log_theta2) / delta, (log_y - log_theta1) / delta)
    exponent_in_t_y = delta * log_sum_in_t_y
    return (
        (delta - 2) * log_sum_in_t_y + xp.logaddexp(exponent_in_t_y, xp.log(1 - delta) - xp.log(delta))
        - (1 - 1 / delta) * (log_t + log_y) - (log_theta1 + log_theta2) / delta - xp.exp(exponent_in_t_y)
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
    exp_of_parameters = xp.exp(delta * xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta))
    return -t * exp_of_parameters


@_formula.value
def first_limit_pooled(log_p: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = -log(p)/Lambda^delta
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    exp_of_parameters = xp.exp(-delta * xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta))
    return -log_p * exp_of_parameters


@_formula.logarithm
def log_first_density_1(t: Real, theta1: Real, theta2: Real, delta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = Lambda^(delta - 1)*exp(-Lambda^delta*t)/theta1^(1/delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    minus_log_theta1_per_delta = -xp.log(theta1) / delta
    log_sum_of_parameters = xp.logaddexp(minus_log_theta1_per_delta, -xp.log(theta2) / delta)
    return (delta - 1) * log_sum_of_parameters + minus_log_theta1_per_delta - t * xp.exp(delta * log_sum_of_parameters)


@_formula.logarithm
def log_order_probability_1(theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        P[X1 < X2] = 1/(theta1^(1/delta)*Lambda)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    minus_log_theta1_per_delta = -xp.log(theta1) / delta
    return minus_log_theta1_per_delta - xp.logaddexp(minus_log_theta1_per_delta, -xp.log(theta2) / delta)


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
    log_sum_of_parameters = xp.logaddexp(-xp.log(theta1) / delta, minus_log_theta2_per_delta)
    return (delta - 1) * log_sum_of_parameters + minus_log_theta2_per_delta - t * xp.exp(delta * log_sum_of_parameters)


@_formula.logarithm
def log_order_probability_2(theta1: Real, theta2: Real, delta: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Returns the log of:
        P[X2 < X1] = 1/(theta2^(1/delta)*Lambda)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    minus_log_theta2_per_delta = -xp.log(theta2) / delta
    return minus_log_theta2_per_delta - xp.logaddexp(-xp.log(theta1) / delta, minus_log_theta2_per_delta)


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
    product_in_t_y = delta * xp.logaddexp((log_t - log_theta1) / delta, (log_y - log_theta2) / delta)
    log_delta = xp.log(delta)
    sum_in_t_y = (
        (log_y - log_t - log_theta2) / delta + xp.log_cdf(xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)) - log_delta)
        - xp.logaddexp(-log_theta1 / delta, -log_theta2 / delta)
    )
    exp_in_t_y = xp.exp(product_in_t_y + xp.log_cdf(log_delta + xp.log_softplus(sum_in_t_y)))
    return (delta - 1) * xp.logaddexp(0, sum_in_t_y) - exp_in_t_y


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
    log_sum_of_parameters = xp.logaddexp(-xp.log(theta1) / delta, -log_theta2 / delta)
    exp_of_parameters = xp.exp(-delta * log_sum_of_parameters)
    omega_step_in_t_log_p = xp.omega_step((1 - delta) * exp_of_parameters / delta / t, -log_p * exp_of_parameters / t)
    sum_in_t_log_p = (
        log_sum_of_parameters + log_theta2 / delta + xp.log(omega_step_in_t_log_p)
        + xp.log_exprel(omega_step_in_t_log_p / delta) - xp.log(delta)
    )
    return t * xp.exp(delta * xp.logaddexp(0, sum_in_t_log_p))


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
    product_in_t_y = delta * xp.logaddexp((log_t - log_theta2) / delta, (log_y - log_theta1) / delta)
    log_delta = xp.log(delta)
    sum_in_t_y = (
        (log_y - log_t - log_theta1) / delta + xp.log_cdf(xp.log(xp.logaddexp(0, xp.log(y - t) - log_t)) - log_delta)
        - xp.logaddexp(-log_theta1 / delta, -log_theta2 / delta)
    )
    exp_in_t_y = xp.exp(product_in_t_y + xp.log_cdf(log_delta + xp.log_softplus(sum_in_t_y)))
    return (delta - 1) * xp.logaddexp(0, sum_in_t_y) - exp_in_t_y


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
    log_sum_of_parameters = xp.logaddexp(-log_theta1 / delta, -xp.log(theta2) / delta)
    exp_of_parameters = xp.exp(-delta * log_sum_of_parameters)
    omega_step_in_t_log_p = xp.omega_step((1 - delta) * exp_of_parameters / delta / t, -log_p * exp_of_parameters / t)
    sum_in_t_log_p = (
        log_sum_of_parameters + log_theta1 / delta + xp.log(omega_step_in_t_log_p)
        + xp.log_exprel(omega_step_in_t_log_p / delta) - xp.log(delta)
    )
    return t * xp.exp(delta * xp.logaddexp(0, sum_in_t_log_p))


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
    return xp.exp(-delta * xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta))


@_formula.value
def mean_second(theta1: Real, theta2: Real, delta: Real) -> Real:
    """E[max(x1, x2)].

    Returns:
        E[X(2)] = theta1 + theta2 - Lambda^(-delta)
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    exp_of_parameters = xp.exp(-delta * xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta))
    return theta1 + theta2 - exp_of_parameters


@_formula.value
def mean_tbe(theta1: Real, theta2: Real, delta: Real) -> Real:
    """E[TBE], the mean time between events.

    Returns:
        E[TBE] = (theta1 + theta2 - Lambda^(-delta))/2
        where Lambda = theta1^(-1/delta) + theta2^(-1/delta)
    """
    exp_of_parameters = xp.exp(-delta * xp.logaddexp(-xp.log(theta1) / delta, -xp.log(theta2) / delta))
    return theta1 / 2 + theta2 / 2 - exp_of_parameters / 2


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
            - upper^((1/theta1_star + 1/theta2_star)/(1/theta1 + 1/theta2)), if delta = 1 and delta_star = 1
    """
    if delta != 1:
        raise NotImplementedError("This closed form needs delta = 1.")
    if delta_star != 1:
        raise NotImplementedError("This closed form needs delta_star = 1.")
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
            if delta = 1 and delta_star = 1
        where A = (1 - (1 - lower)^(theta1/theta1_star) + upper^(theta1/theta1_star))/theta2_star
            + (1 - (1 - lower)^(theta2/theta2_star) + upper^(theta2/theta2_star))/theta1_star
    """
    if delta != 1:
        raise NotImplementedError("This closed form needs delta = 1.")
    if delta_star != 1:
        raise NotImplementedError("This closed form needs delta_star = 1.")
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
    log_t_over_theta1 = xp.log(t) - xp.log(theta1)
    log_t_over_theta1_per_delta = log_t_over_theta1 / delta
    log_y_over_theta2 = xp.log(y) - xp.log(theta2)
    log_y_over_theta2_per_delta = log_y_over_theta2 / delta
    log_sum_in_t_y = xp.logaddexp(log_t_over_theta1_per_delta, log_y_over_theta2_per_delta)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    exp_in_t_y_2 = xp.exp(log_t_over_theta1_per_delta - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_y_over_theta2_per_delta - log_sum_in_t_y)
    sum_in_t_y = (
        log_t_over_theta1 * delta * exp_in_t_y * exp_in_t_y_2 + log_y_over_theta2 * delta * exp_in_t_y * exp_in_t_y_3
    )
    return (
        -exp_in_t_y,
        exp_in_t_y * exp_in_t_y_2 / theta1,
        exp_in_t_y * exp_in_t_y_3 / theta2,
        sum_in_t_y / delta**2 - exp_in_t_y * log_sum_in_t_y,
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
    log_sum_in_t_y = xp.logaddexp(log_t_over_theta1_per_delta, log_y_over_theta2_per_delta)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    sum_in_t_y = delta - 1 - delta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(log_t_over_theta1_per_delta - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_y_over_theta2_per_delta - log_sum_in_t_y)
    sum_in_t_y_2 = (
        log_t + log_t_over_theta1 * sum_in_t_y * exp_in_t_y_2 + log_y_over_theta2 * sum_in_t_y * exp_in_t_y_3
        - log_theta1
    )
    return (
        (delta - 1) * log_sum_in_t_y - (1 - 1 / delta) * log_t - exp_in_t_y - log_theta1 / delta,
        -(1 / delta + sum_in_t_y * exp_in_t_y_2 / delta) / theta1,
        -sum_in_t_y * exp_in_t_y_3 / delta / theta2,
        log_sum_in_t_y - exp_in_t_y * log_sum_in_t_y - sum_in_t_y_2 / delta**2,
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
    log_sum_in_t_y = xp.logaddexp(log_t_over_theta1_per_delta, log_y_over_theta2_per_delta)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    sum_in_t_y = delta - 1 - delta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(log_t_over_theta1_per_delta - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_y_over_theta2_per_delta - log_sum_in_t_y)
    sum_in_t_y_2 = (
        log_t_over_theta1 * sum_in_t_y * exp_in_t_y_2 + log_y + log_y_over_theta2 * sum_in_t_y * exp_in_t_y_3
        - log_theta2
    )
    return (
        (delta - 1) * log_sum_in_t_y - (1 - 1 / delta) * log_y - exp_in_t_y - log_theta2 / delta,
        -sum_in_t_y * exp_in_t_y_2 / delta / theta1,
        -(1 / delta + sum_in_t_y * exp_in_t_y_3 / delta) / theta2,
        log_sum_in_t_y - exp_in_t_y * log_sum_in_t_y - sum_in_t_y_2 / delta**2,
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
    log_sum_in_t_y = xp.logaddexp(log_t_over_theta1_per_delta, log_y_over_theta2_per_delta)
    exponent_in_t_y = delta * log_sum_in_t_y
    product_in_t_y = -xp.exp(exponent_in_t_y)
    minus_log_delta = -xp.log(delta)
    one_minus_delta = 1 - delta
    log_of_parameters = xp.log(one_minus_delta)
    log_sum_in_t_y_2 = xp.logaddexp(exponent_in_t_y, log_of_parameters + minus_log_delta)
    sum_in_t_y = product_in_t_y + xp.exp(exponent_in_t_y - log_sum_in_t_y_2)
    sum_in_t_y_2 = delta + sum_in_t_y * delta - 2
    exp_in_t_y = xp.exp(log_t_over_theta1_per_delta - log_sum_in_t_y)
    exp_in_t_y_2 = xp.exp(log_y_over_theta2_per_delta - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_of_parameters + minus_log_delta - log_sum_in_t_y_2)
    sum_in_t_y_3 = (
        log_t + log_t_over_theta1 * sum_in_t_y_2 * exp_in_t_y + log_y + log_y_over_theta2 * sum_in_t_y_2 * exp_in_t_y_2
        - log_theta1 - log_theta2
    )
    return (
        (delta - 2) * log_sum_in_t_y + log_sum_in_t_y_2 + product_in_t_y - (1 - 1 / delta) * (log_t + log_y)
        - (log_theta1 + log_theta2) / delta,
        -(1 / delta + sum_in_t_y_2 * exp_in_t_y / delta) / theta1,
        -(1 / delta + sum_in_t_y_2 * exp_in_t_y_2 / delta) / theta2,
        log_sum_in_t_y + sum_in_t_y * log_sum_in_t_y - exp_in_t_y_3 / delta - exp_in_t_y_3 / one_minus_delta
        - sum_in_t_y_3 / delta**2,
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, theta1: Real, theta2: Real, delta: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_theta2 = xp.log(t) - xp.log(theta2)
    log_t_over_theta2_per_delta = log_t_over_theta2 / delta
    log_y_over_theta1 = xp.log(y) - xp.log(theta1)
    log_y_over_theta1_per_delta = log_y_over_theta1 / delta
    log_sum_in_t_y = xp.logaddexp(log_t_over_theta2_per_delta, log_y_over_theta1_per_delta)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    exp_in_t_y_2 = xp.exp(log_y_over_theta1_per_delta - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_t_over_theta2_per_delta - log_sum_in_t_y)
    sum_in_t_y = (
        log_t_over_theta2 * delta * exp_in_t_y * exp_in_t_y_3 + log_y_over_theta1 * delta * exp_in_t_y * exp_in_t_y_2
    )
    return (
        -exp_in_t_y,
        exp_in_t_y * exp_in_t_y_2 / theta1,
        exp_in_t_y * exp_in_t_y_3 / theta2,
        sum_in_t_y / delta**2 - exp_in_t_y * log_sum_in_t_y,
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
    log_sum_in_t_y = xp.logaddexp(log_t_over_theta2_per_delta, log_y_over_theta1_per_delta)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    sum_in_t_y = delta - 1 - delta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(log_y_over_theta1_per_delta - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_t_over_theta2_per_delta - log_sum_in_t_y)
    sum_in_t_y_2 = (
        log_t + log_t_over_theta2 * sum_in_t_y * exp_in_t_y_3 + log_y_over_theta1 * sum_in_t_y * exp_in_t_y_2
        - log_theta2
    )
    return (
        (delta - 1) * log_sum_in_t_y - (1 - 1 / delta) * log_t - exp_in_t_y - log_theta2 / delta,
        -sum_in_t_y * exp_in_t_y_2 / delta / theta1,
        -(1 / delta + sum_in_t_y * exp_in_t_y_3 / delta) / theta2,
        log_sum_in_t_y - exp_in_t_y * log_sum_in_t_y - sum_in_t_y_2 / delta**2,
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
    log_sum_in_t_y = xp.logaddexp(log_t_over_theta2_per_delta, log_y_over_theta1_per_delta)
    exp_in_t_y = xp.exp(delta * log_sum_in_t_y)
    sum_in_t_y = delta - 1 - delta * exp_in_t_y
    exp_in_t_y_2 = xp.exp(log_y_over_theta1_per_delta - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_t_over_theta2_per_delta - log_sum_in_t_y)
    sum_in_t_y_2 = (
        log_t_over_theta2 * sum_in_t_y * exp_in_t_y_3 + log_y + log_y_over_theta1 * sum_in_t_y * exp_in_t_y_2
        - log_theta1
    )
    return (
        (delta - 1) * log_sum_in_t_y - (1 - 1 / delta) * log_y - exp_in_t_y - log_theta1 / delta,
        -(1 / delta + sum_in_t_y * exp_in_t_y_2 / delta) / theta1,
        -sum_in_t_y * exp_in_t_y_3 / delta / theta2,
        log_sum_in_t_y - exp_in_t_y * log_sum_in_t_y - sum_in_t_y_2 / delta**2,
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
    log_sum_in_t_y = xp.logaddexp(log_t_over_theta2_per_delta, log_y_over_theta1_per_delta)
    exponent_in_t_y = delta * log_sum_in_t_y
    product_in_t_y = -xp.exp(exponent_in_t_y)
    minus_log_delta = -xp.log(delta)
    one_minus_delta = 1 - delta
    log_of_parameters = xp.log(one_minus_delta)
    log_sum_in_t_y_2 = xp.logaddexp(exponent_in_t_y, log_of_parameters + minus_log_delta)
    sum_in_t_y = product_in_t_y + xp.exp(exponent_in_t_y - log_sum_in_t_y_2)
    sum_in_t_y_2 = delta + sum_in_t_y * delta - 2
    exp_in_t_y = xp.exp(log_y_over_theta1_per_delta - log_sum_in_t_y)
    exp_in_t_y_2 = xp.exp(log_t_over_theta2_per_delta - log_sum_in_t_y)
    exp_in_t_y_3 = xp.exp(log_of_parameters + minus_log_delta - log_sum_in_t_y_2)
    sum_in_t_y_3 = (
        log_t + log_t_over_theta2 * sum_in_t_y_2 * exp_in_t_y_2 + log_y + log_y_over_theta1 * sum_in_t_y_2 * exp_in_t_y
        - log_theta1 - log_theta2
    )
    return (
        (delta - 2) * log_sum_in_t_y + log_sum_in_t_y_2 + product_in_t_y - (1 - 1 / delta) * (log_t + log_y)
        - (log_theta1 + log_theta2) / delta,
        -(1 / delta + sum_in_t_y_2 * exp_in_t_y / delta) / theta1,
        -(1 / delta + sum_in_t_y_2 * exp_in_t_y_2 / delta) / theta2,
        log_sum_in_t_y + sum_in_t_y * log_sum_in_t_y - exp_in_t_y_3 / delta - exp_in_t_y_3 / one_minus_delta
        - sum_in_t_y_3 / delta**2,
    )
