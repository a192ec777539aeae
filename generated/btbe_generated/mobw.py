# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family mobw.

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
NAME = "mobw"
DESCRIPTION = "Weibull times with one shape and a common shock. Suits wear-out, ties and two-sided charts."
REFERENCE = "Marshall and Olkin (1967)"
CASES = [1, 2, "tie"]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "lambda1": ("(0, inf)", 0.0257),
    "lambda2": ("(0, inf)", 0.0157),
    "lambda12": ("[0, inf)", 0.0057),
    "eta": ("(0, inf)", 2.0),
}
SPEC = (
    'name = "mobw"\n'
    'description = "Weibull times with one shape and a common shock. Suits wear-out, ties and two-sided charts."\n'
    'reference = "Marshall and Olkin (1967)"\n'
    'survival = "exp(-lambda1*x1**eta - lambda12*Max(x1, x2)**eta - lambda2*x2**eta)"\n'
    "\n"
    "[parameters]\n"
    'lambda1 = { range = "(0, inf)", example = 0.0257 }\n'
    'lambda2 = { range = "(0, inf)", example = 0.0157 }\n'
    'lambda12 = { range = "[0, inf)", example = 0.0057 }\n'
    'eta = { range = "(0, inf)", example = 2.0 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = exp(-lambda1*t^eta - (lambda2 + lambda12)*y^eta)
    """
    return -(lambda2 + lambda12) * xp.exp(eta * xp.log(y)) - lambda1 * xp.exp(eta * xp.log(t))


@_formula.logarithm
def log_partial_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = lambda1*eta*t^(eta - 1)*exp(-lambda1*t^eta - (lambda2 + lambda12)*y^eta)
    """
    log_t = xp.log(t)
    return (
        (eta - 1) * log_t + xp.log(eta) + xp.log(lambda1) - (lambda2 + lambda12) * xp.exp(eta * xp.log(y))
        - lambda1 * xp.exp(eta * log_t)
    )


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = eta*(lambda2 + lambda12)*y^(eta - 1)*exp(-lambda1*t^eta - (lambda2 + lambda12)*y^eta)
    """
    log_y = xp.log(y)
    lambda12_plus_lambda2 = lambda2 + lambda12
    return (
        (eta - 1) * log_y + xp.log(eta) + xp.log(lambda12_plus_lambda2) - lambda1 * xp.exp(eta * xp.log(t))
        - lambda12_plus_lambda2 * xp.exp(eta * log_y)
    )


@_formula.logarithm
def log_density_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = lambda1*eta^2*(lambda2 + lambda12)*(t*y)^(eta - 1)*exp(-lambda1*t^eta - (lambda2 + lambda12)*y^eta)
    """
    log_t = xp.log(t)
    log_y = xp.log(y)
    lambda12_plus_lambda2 = lambda2 + lambda12
    return (
        2 * xp.log(eta) + (eta - 1) * (log_t + log_y) + xp.log(lambda1) + xp.log(lambda12_plus_lambda2)
        - lambda1 * xp.exp(eta * log_t) - lambda12_plus_lambda2 * xp.exp(eta * log_y)
    )


@_formula.logarithm
def log_margin_2(y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = exp(-(lambda2 + lambda12)*y^eta)
    """
    return -(lambda2 + lambda12) * xp.exp(eta * xp.log(y))


@_formula.logarithm
def log_sf_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = exp(-lambda2*t^eta - (lambda1 + lambda12)*y^eta)
    """
    return -(lambda1 + lambda12) * xp.exp(eta * xp.log(y)) - lambda2 * xp.exp(eta * xp.log(t))


@_formula.logarithm
def log_partial_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = lambda2*eta*t^(eta - 1)*exp(-lambda2*t^eta - (lambda1 + lambda12)*y^eta)
    """
    log_t = xp.log(t)
    return (
        (eta - 1) * log_t + xp.log(eta) + xp.log(lambda2) - (lambda1 + lambda12) * xp.exp(eta * xp.log(y))
        - lambda2 * xp.exp(eta * log_t)
    )


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = eta*(lambda1 + lambda12)*y^(eta - 1)*exp(-lambda2*t^eta - (lambda1 + lambda12)*y^eta)
    """
    log_y = xp.log(y)
    lambda1_plus_lambda12 = lambda1 + lambda12
    return (
        (eta - 1) * log_y + xp.log(eta) + xp.log(lambda1_plus_lambda12) - lambda1_plus_lambda12 * xp.exp(eta * log_y)
        - lambda2 * xp.exp(eta * xp.log(t))
    )


@_formula.logarithm
def log_density_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = lambda2*eta^2*(lambda1 + lambda12)*(t*y)^(eta - 1)*exp(-lambda2*t^eta - (lambda1 + lambda12)*y^eta)
    """
    log_t = xp.log(t)
    log_y = xp.log(y)
    lambda1_plus_lambda12 = lambda1 + lambda12
    return (
        2 * xp.log(eta) + (eta - 1) * (log_t + log_y) + xp.log(lambda1_plus_lambda12) + xp.log(lambda2)
        - lambda1_plus_lambda12 * xp.exp(eta * log_y) - lambda2 * xp.exp(eta * log_t)
    )


@_formula.logarithm
def log_margin_1(y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = exp(-(lambda1 + lambda12)*y^eta)
    """
    return -(lambda1 + lambda12) * xp.exp(eta * xp.log(y))


@_formula.logarithm
def first_log_sf_pooled(t: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-Lambda*t^eta)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    return -(lambda1 + lambda2 + lambda12) * xp.exp(eta * xp.log(t))


@_formula.value
def first_limit_pooled(log_p: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = (-log(p)/Lambda)^(1/eta)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    return xp.exp((xp.log(-log_p) - xp.log(lambda1 + lambda2 + lambda12)) / eta)


@_formula.logarithm
def log_first_density_1(t: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = lambda1*eta*t^(eta - 1)*exp(-Lambda*t^eta)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    log_t = xp.log(t)
    return (eta - 1) * log_t + xp.log(eta) + xp.log(lambda1) - (lambda1 + lambda2 + lambda12) * xp.exp(eta * log_t)


@_formula.logarithm
def log_order_probability_1(lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        P[X1 < X2] = lambda1/Lambda
        where Lambda = lambda1 + lambda2 + lambda12
    """
    return xp.log(lambda1) - xp.log(lambda1 + lambda2 + lambda12)


# Theorem 1: P[first > t], given that x1 is first.
first_log_sf_1 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x1 is first.
first_limit_1 = first_limit_pooled


@_formula.logarithm
def log_first_density_2(t: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = lambda2*eta*t^(eta - 1)*exp(-Lambda*t^eta)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    log_t = xp.log(t)
    return (eta - 1) * log_t + xp.log(eta) + xp.log(lambda2) - (lambda1 + lambda2 + lambda12) * xp.exp(eta * log_t)


@_formula.logarithm
def log_order_probability_2(lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Returns the log of:
        P[X2 < X1] = lambda2/Lambda
        where Lambda = lambda1 + lambda2 + lambda12
    """
    return xp.log(lambda2) - xp.log(lambda1 + lambda2 + lambda12)


# Theorem 1: P[first > t], given that x2 is first.
first_log_sf_2 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x2 is first.
first_limit_2 = first_limit_pooled


@_formula.logarithm
def log_first_density_tie(t: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 = x2.

    Returns the log of:
        g_12(t) = lambda12*eta*t^(eta - 1)*exp(-Lambda*t^eta)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    log_t = xp.log(t)
    return (eta - 1) * log_t + xp.log(eta) + xp.log(lambda12) - (lambda1 + lambda2 + lambda12) * xp.exp(eta * log_t)


@_formula.logarithm
def log_order_probability_tie(lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Theorem 1: P[x1 = x2].

    Returns the log of:
        P[X1 = X2] = lambda12/Lambda
        where Lambda = lambda1 + lambda2 + lambda12
    """
    return xp.log(lambda12) - xp.log(lambda1 + lambda2 + lambda12)


# Theorem 1: P[first > t], given that x1 = x2.
first_log_sf_tie = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x1 = x2.
first_limit_tie = first_limit_pooled


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp(-(lambda2 + lambda12)*(y^eta - t^eta))
    """
    log_cdf_in_t_y = xp.log_cdf(xp.log(eta) + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    return -(lambda2 + lambda12) * xp.exp(eta * xp.log(y) + log_cdf_in_t_y)


@_formula.value
def second_limit_1(t: Real, log_p: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = (t^eta - log(p)/(lambda2 + lambda12))^(1/eta)
    """
    log_sum_in_t_log_p = xp.logaddexp(eta * xp.log(t), xp.log(-log_p) - xp.log(lambda2 + lambda12))
    return xp.exp(log_sum_in_t_log_p / eta)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = exp(-(lambda1 + lambda12)*(y^eta - t^eta))
    """
    log_cdf_in_t_y = xp.log_cdf(xp.log(eta) + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    return -(lambda1 + lambda12) * xp.exp(eta * xp.log(y) + log_cdf_in_t_y)


@_formula.value
def second_limit_2(t: Real, log_p: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = (t^eta - log(p)/(lambda1 + lambda12))^(1/eta)
    """
    log_sum_in_t_log_p = xp.logaddexp(eta * xp.log(t), xp.log(-log_p) - xp.log(lambda1 + lambda12))
    return xp.exp(log_sum_in_t_log_p / eta)


@_formula.value
def mean_x1(lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """E[x1].

    Returns:
        E[X1] = gamma(1 + 1/eta)/(lambda1 + lambda12)^(1/eta)
    """
    return xp.exp(xp.loggamma(1 + 1 / eta) - xp.log(lambda1 + lambda12) / eta)


@_formula.value
def mean_x2(lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = gamma(1 + 1/eta)/(lambda2 + lambda12)^(1/eta)
    """
    return xp.exp(xp.loggamma(1 + 1 / eta) - xp.log(lambda2 + lambda12) / eta)


@_formula.value
def mean_first(lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """E[min(x1, x2)].

    Returns:
        E[X(1)] = gamma(1 + 1/eta)/Lambda^(1/eta)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    return xp.exp(xp.loggamma(1 + 1 / eta) - xp.log(lambda1 + lambda2 + lambda12) / eta)


@_formula.value
def mean_second(lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """E[max(x1, x2)].

    Returns:
        E[X(2)] = ((lambda1 + lambda12)^(-1/eta) + (lambda2 + lambda12)^(-1/eta) - Lambda^(-1/eta))*gamma(1 + 1/eta)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    ratio_of_parameters = -xp.log(lambda1 + lambda12) / eta
    ratio_of_parameters_2 = -xp.log(lambda2 + lambda12) / eta
    ratio_of_parameters_3 = -xp.log(lambda1 + lambda2 + lambda12) / eta
    offset_of_parameters = xp.largest(ratio_of_parameters, ratio_of_parameters_2, ratio_of_parameters_3)
    sum_of_parameters = (
        xp.exp(ratio_of_parameters - offset_of_parameters) + xp.exp(ratio_of_parameters_2 - offset_of_parameters)
        - xp.exp(ratio_of_parameters_3 - offset_of_parameters)
    )
    return sum_of_parameters * xp.exp(offset_of_parameters + xp.loggamma(1 + 1 / eta))


@_formula.value
def mean_tbe(lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> Real:
    """E[TBE], the mean time between events.

    Returns:
        E[TBE] = (lambda12/Lambda^(1 + 1/eta) + (lambda1 + lambda12)^(-1/eta) + (lambda2 + lambda12)^(-1/eta)
            - Lambda^(-1/eta))*gamma(1 + 1/eta)/2
        where Lambda = lambda1 + lambda2 + lambda12
    """
    ratio_of_parameters = -xp.log(lambda1 + lambda12) / eta
    ratio_of_parameters_2 = -xp.log(lambda2 + lambda12) / eta
    log_of_parameters = xp.log(lambda1 + lambda2 + lambda12)
    ratio_of_parameters_3 = -log_of_parameters / eta
    one_plus_one_over_eta = 1 + 1 / eta
    product_of_parameters = -one_plus_one_over_eta * log_of_parameters
    log_lambda12 = xp.log(lambda12)
    offset_of_parameters = (
        xp.largest(ratio_of_parameters, ratio_of_parameters_2, ratio_of_parameters_3, log_lambda12
        + product_of_parameters)
    )
    sum_of_parameters = (
        xp.exp(log_lambda12 + product_of_parameters - offset_of_parameters)
        + xp.exp(ratio_of_parameters - offset_of_parameters) + xp.exp(ratio_of_parameters_2 - offset_of_parameters)
        - xp.exp(ratio_of_parameters_3 - offset_of_parameters)
    )
    return sum_of_parameters * xp.exp(offset_of_parameters + xp.loggamma(one_plus_one_over_eta)) / 2


@_formula.value
def ats_first_signal(
    lower: Real, upper: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real, lambda1_star: Real,
    lambda2_star: Real, lambda12_star: Real, eta_star: Real,
) -> Real:
    """Theorem 3: P*[the first event signals].

    Returns:
        P1_star = 1 - (1 - lower)^(Lambda_star/Lambda) + upper^(Lambda_star/Lambda), if eta_star = eta
        where Lambda = lambda1 + lambda2 + lambda12
        where Lambda_star = lambda1_star + lambda2_star + lambda12_star
    """
    if eta_star != eta:
        raise NotImplementedError("This closed form needs eta_star = eta.")
    sum_of_shifted = lambda1_star + lambda2_star + lambda12_star
    expm1_in_lower = xp.expm1(sum_of_shifted * xp.log(1 - lower) / (lambda1 + lambda2 + lambda12))
    return xp.exp(sum_of_shifted * xp.log(upper) / (lambda1 + lambda2 + lambda12)) - expm1_in_lower


@_formula.value
def ats_quiet(
    lower: Real, upper: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real, lambda1_star: Real,
    lambda2_star: Real, lambda12_star: Real, eta_star: Real,
) -> Real:
    """Theorem 3: P*[the first event is inside its limits, and no tie].

    Returns:
        Q_star = (lambda1_star + lambda2_star)*((1 - lower)^(Lambda_star/Lambda) - upper^(Lambda_star/Lambda))
            /Lambda_star, if eta_star = eta
        where Lambda = lambda1 + lambda2 + lambda12
        where Lambda_star = lambda1_star + lambda2_star + lambda12_star
    """
    if eta_star != eta:
        raise NotImplementedError("This closed form needs eta_star = eta.")
    sum_of_shifted = lambda1_star + lambda2_star + lambda12_star
    exp_in_lower = xp.exp(sum_of_shifted * xp.log(1 - lower) / (lambda1 + lambda2 + lambda12))
    sum_in_lower_upper = exp_in_lower - xp.exp(sum_of_shifted * xp.log(upper) / (lambda1 + lambda2 + lambda12))
    return sum_in_lower_upper * (lambda1_star + lambda2_star) / sum_of_shifted


@_formula.value
def ats_second_signal(
    lower: Real, upper: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real, lambda1_star: Real,
    lambda2_star: Real, lambda12_star: Real, eta_star: Real,
) -> Real:
    """Theorem 3: P*[the second event signals, and the first does not].

    Returns:
        P2_star = ((1 - lower)^(Lambda_star/Lambda) - upper^(Lambda_star/Lambda))
            *(lambda2_star*(1 - (1 - lower)^((lambda1_star + lambda12_star)/(lambda1 + lambda12))
            + upper^((lambda1_star + lambda12_star)/(lambda1 + lambda12)))
            + lambda1_star*(1 - (1 - lower)^((lambda2_star + lambda12_star)/(lambda2 + lambda12))
            + upper^((lambda2_star + lambda12_star)/(lambda2 + lambda12))))/Lambda_star, if eta_star = eta
        where Lambda = lambda1 + lambda2 + lambda12
        where Lambda_star = lambda1_star + lambda2_star + lambda12_star
    """
    if eta_star != eta:
        raise NotImplementedError("This closed form needs eta_star = eta.")
    sum_of_shifted = lambda1_star + lambda2_star + lambda12_star
    ratio_in_lower = sum_of_shifted * xp.log(1 - lower) / (lambda1 + lambda2 + lambda12)
    log_upper = xp.log(upper)
    ratio_in_upper = sum_of_shifted * log_upper / (lambda1 + lambda2 + lambda12)
    offset_in_lower_upper = xp.largest(ratio_in_lower, ratio_in_upper)
    sum_in_lower_upper = xp.exp(ratio_in_lower - offset_in_lower_upper) - xp.exp(ratio_in_upper - offset_in_lower_upper)
    product_of_shifted = -xp.log(sum_of_shifted)
    lambda1_plus_lambda12 = lambda1 + lambda12
    lambda12_star_plus_lambda1_star = lambda1_star + lambda12_star
    log_lower = xp.log(lower)
    log_logrel_minus_lower = xp.log_logrel(-lower)
    sum_in_lower = (
        log_logrel_minus_lower + log_lower + xp.log(lambda12_star_plus_lambda1_star) - xp.log(lambda1_plus_lambda12)
    )
    log_sum_in_lower_upper = (
        xp.logaddexp(xp.log_cdf(sum_in_lower), lambda12_star_plus_lambda1_star * log_upper / lambda1_plus_lambda12)
    )
    lambda12_plus_lambda2 = lambda2 + lambda12
    lambda12_star_plus_lambda2_star = lambda2_star + lambda12_star
    sum_in_lower_2 = (
        log_logrel_minus_lower + log_lower + xp.log(lambda12_star_plus_lambda2_star) - xp.log(lambda12_plus_lambda2)
    )
    log_sum_in_lower_upper_2 = (
        xp.logaddexp(xp.log_cdf(sum_in_lower_2), lambda12_star_plus_lambda2_star * log_upper / lambda12_plus_lambda2)
    )
    log_sum_in_lower_upper_3 = (
        xp.logaddexp(log_sum_in_lower_upper + product_of_shifted + xp.log(lambda2_star), log_sum_in_lower_upper_2
        + product_of_shifted + xp.log(lambda1_star))
    )
    return sum_in_lower_upper * xp.exp(log_sum_in_lower_upper_3 + offset_in_lower_upper)


@_formula.gradient
def log_sf_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda12_plus_lambda2 = lambda2 + lambda12
    log_y = xp.log(y)
    exp_in_y = xp.exp(eta * log_y)
    log_t = xp.log(t)
    exp_in_t = xp.exp(eta * log_t)
    return (
        -lambda1 * exp_in_t - lambda12_plus_lambda2 * exp_in_y,
        -exp_in_t,
        -exp_in_y,
        -exp_in_y,
        -lambda1 * exp_in_t * log_t - lambda12_plus_lambda2 * exp_in_y * log_y,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    lambda12_plus_lambda2 = lambda2 + lambda12
    log_y = xp.log(y)
    exp_in_y = xp.exp(eta * log_y)
    exp_in_t = xp.exp(eta * log_t)
    return (
        (eta - 1) * log_t + xp.log(eta) + xp.log(lambda1) - lambda1 * exp_in_t - lambda12_plus_lambda2 * exp_in_y,
        1 / lambda1 - exp_in_t,
        -exp_in_y,
        -exp_in_y,
        1 / eta + log_t - lambda1 * exp_in_t * log_t - lambda12_plus_lambda2 * exp_in_y * log_y,
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    lambda12_plus_lambda2 = lambda2 + lambda12
    exp_in_y = xp.exp(eta * log_y)
    log_t = xp.log(t)
    exp_in_t = xp.exp(eta * log_t)
    sum_in_y = 1 / lambda12_plus_lambda2 - exp_in_y
    return (
        (eta - 1) * log_y + xp.log(eta) + xp.log(lambda12_plus_lambda2) - lambda1 * exp_in_t
        - lambda12_plus_lambda2 * exp_in_y,
        -exp_in_t,
        sum_in_y,
        sum_in_y,
        1 / eta + log_y - lambda1 * exp_in_t * log_t - lambda12_plus_lambda2 * exp_in_y * log_y,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_y = xp.log(y)
    lambda12_plus_lambda2 = lambda2 + lambda12
    exp_in_y = xp.exp(eta * log_y)
    exp_in_t = xp.exp(eta * log_t)
    sum_in_y = 1 / lambda12_plus_lambda2 - exp_in_y
    return (
        2 * xp.log(eta) + (eta - 1) * (log_t + log_y) + xp.log(lambda1) + xp.log(lambda12_plus_lambda2)
        - lambda1 * exp_in_t - lambda12_plus_lambda2 * exp_in_y,
        1 / lambda1 - exp_in_t,
        sum_in_y,
        sum_in_y,
        2 / eta + log_t + log_y - lambda1 * exp_in_t * log_t - lambda12_plus_lambda2 * exp_in_y * log_y,
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda12 = lambda1 + lambda12
    log_y = xp.log(y)
    exp_in_y = xp.exp(eta * log_y)
    log_t = xp.log(t)
    exp_in_t = xp.exp(eta * log_t)
    return (
        -lambda1_plus_lambda12 * exp_in_y - lambda2 * exp_in_t,
        -exp_in_y,
        -exp_in_t,
        -exp_in_y,
        -lambda1_plus_lambda12 * exp_in_y * log_y - lambda2 * exp_in_t * log_t,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    lambda1_plus_lambda12 = lambda1 + lambda12
    log_y = xp.log(y)
    exp_in_y = xp.exp(eta * log_y)
    exp_in_t = xp.exp(eta * log_t)
    return (
        (eta - 1) * log_t + xp.log(eta) + xp.log(lambda2) - lambda1_plus_lambda12 * exp_in_y - lambda2 * exp_in_t,
        -exp_in_y,
        1 / lambda2 - exp_in_t,
        -exp_in_y,
        1 / eta + log_t - lambda1_plus_lambda12 * exp_in_y * log_y - lambda2 * exp_in_t * log_t,
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    lambda1_plus_lambda12 = lambda1 + lambda12
    exp_in_y = xp.exp(eta * log_y)
    log_t = xp.log(t)
    exp_in_t = xp.exp(eta * log_t)
    sum_in_y = 1 / lambda1_plus_lambda12 - exp_in_y
    return (
        (eta - 1) * log_y + xp.log(eta) + xp.log(lambda1_plus_lambda12) - lambda1_plus_lambda12 * exp_in_y
        - lambda2 * exp_in_t,
        sum_in_y,
        -exp_in_t,
        sum_in_y,
        1 / eta + log_y - lambda1_plus_lambda12 * exp_in_y * log_y - lambda2 * exp_in_t * log_t,
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_y = xp.log(y)
    lambda1_plus_lambda12 = lambda1 + lambda12
    exp_in_y = xp.exp(eta * log_y)
    exp_in_t = xp.exp(eta * log_t)
    sum_in_y = 1 / lambda1_plus_lambda12 - exp_in_y
    return (
        2 * xp.log(eta) + (eta - 1) * (log_t + log_y) + xp.log(lambda1_plus_lambda12) + xp.log(lambda2)
        - lambda1_plus_lambda12 * exp_in_y - lambda2 * exp_in_t,
        sum_in_y,
        1 / lambda2 - exp_in_t,
        sum_in_y,
        2 / eta + log_t + log_y - lambda1_plus_lambda12 * exp_in_y * log_y - lambda2 * exp_in_t * log_t,
    )


@_formula.gradient
def log_first_density_tie_gradient(
    t: Real, lambda1: Real, lambda2: Real, lambda12: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_first_density_tie, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    sum_of_parameters = lambda1 + lambda2 + lambda12
    exp_in_t = xp.exp(eta * log_t)
    return (
        (eta - 1) * log_t + xp.log(eta) + xp.log(lambda12) - sum_of_parameters * exp_in_t,
        -exp_in_t,
        -exp_in_t,
        1 / lambda12 - exp_in_t,
        1 / eta + log_t - sum_of_parameters * exp_in_t * log_t,
    )
