# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family block_basu.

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
NAME = "block_basu"
DESCRIPTION = "MOBE without its ties, for dependent times that never fall together."
REFERENCE = "Block and Basu (1974)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "lambda1": ("(0, inf)", 0.176),
    "lambda2": ("(0, inf)", 0.042),
    "lambda12": ("[0, inf)", 0.024),
}
SPEC = (
    'name = "block_basu"\n'
    'description = "MOBE without its ties, for dependent times that never fall together."\n'
    'reference = "Block and Basu (1974)"\n'
    'survival = "-lambda12*exp(-total*Max(x1, x2))/(lambda1 + lambda2) + total*exp(-lambda1*x1 - lambda12*Max(x1, x2) '
    '- lambda2*x2)/(lambda1 + lambda2)"\n'
    "\n"
    "[where]\n"
    'total = "lambda1 + lambda12 + lambda2"\n'
    "\n"
    "[parameters]\n"
    'lambda1 = { range = "(0, inf)", example = 0.176 }\n'
    'lambda2 = { range = "(0, inf)", example = 0.042 }\n'
    'lambda12 = { range = "[0, inf)", example = 0.024 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = (total*exp(-lambda1*t) - lambda12*exp(-lambda1*y))*exp(-(lambda2 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    log_lambda12 = xp.log(lambda12)
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    offset_in_t_y = xp.largest(log_lambda12 - lambda1 * y, log_total - lambda1 * t)
    sum_in_t_y = xp.exp(log_total - lambda1 * t - offset_in_t_y) - xp.exp(log_lambda12 - lambda1 * y - offset_in_t_y)
    return offset_in_t_y + xp.log(abs(sum_in_t_y)) - (lambda2 + lambda12) * y - xp.log(lambda1 + lambda2)


@_formula.logarithm
def log_partial_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = lambda1*total*exp(-lambda1*t - (lambda2 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    return log_total + xp.log(lambda1) - (lambda2 + lambda12) * y - lambda1 * t - xp.log(lambda1 + lambda2)


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = (-lambda1*lambda12*exp(-lambda1*y) - (lambda2 + lambda12)
            *(lambda12*exp(-lambda1*y) - total*exp(-lambda1*t)))*exp(-(lambda2 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    lambda12_plus_lambda2 = lambda2 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    log_lambda12 = xp.log(lambda12)
    offset_in_t_y = xp.largest(log_total - lambda1 * t, log_lambda12 - lambda1 * y)
    log_of_parameters = xp.log(lambda12_plus_lambda2)
    log_lambda1 = xp.log(lambda1)
    offset_in_t_y_2 = xp.largest(log_of_parameters + offset_in_t_y, log_lambda1 + log_lambda12 - lambda1 * y)
    sum_in_t_y = xp.exp(log_lambda12 - lambda1 * y - offset_in_t_y) - xp.exp(log_total - lambda1 * t - offset_in_t_y)
    product_in_t_y = -sum_in_t_y * xp.exp(log_of_parameters + offset_in_t_y - offset_in_t_y_2)
    sum_in_t_y_2 = product_in_t_y - xp.exp(log_lambda1 + log_lambda12 - lambda1 * y - offset_in_t_y_2)
    return offset_in_t_y_2 + xp.log(abs(sum_in_t_y_2)) - lambda12_plus_lambda2 * y - xp.log(lambda1 + lambda2)


@_formula.logarithm
def log_density_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = lambda1*total*(lambda2 + lambda12)*exp(-lambda1*t - (lambda2 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    lambda12_plus_lambda2 = lambda2 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    return (
        log_total + xp.log(lambda1) + xp.log(lambda12_plus_lambda2) - lambda1 * t - lambda12_plus_lambda2 * y
        - xp.log(lambda1 + lambda2)
    )


@_formula.logarithm
def log_margin_2(y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = (total - lambda12*exp(-lambda1*y))*exp(-(lambda2 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    log_lambda12 = xp.log(lambda12)
    log_lambda1 = xp.log(lambda1)
    log_lambda2 = xp.log(lambda2)
    offset_in_y = xp.largest(log_lambda12 - lambda1 * y, log_lambda1, log_lambda12, log_lambda2)
    sum_in_y = (
        xp.exp(log_lambda1 - offset_in_y) + xp.exp(log_lambda2 - offset_in_y) + xp.exp(log_lambda12 - offset_in_y)
        - xp.exp(log_lambda12 - lambda1 * y - offset_in_y)
    )
    return offset_in_y + xp.log(abs(sum_in_y)) - (lambda2 + lambda12) * y - xp.log(lambda1 + lambda2)


@_formula.logarithm
def log_sf_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = (total*exp(-lambda2*t) - lambda12*exp(-lambda2*y))*exp(-(lambda1 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    log_lambda12 = xp.log(lambda12)
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    offset_in_t_y = xp.largest(log_lambda12 - lambda2 * y, log_total - lambda2 * t)
    sum_in_t_y = xp.exp(log_total - lambda2 * t - offset_in_t_y) - xp.exp(log_lambda12 - lambda2 * y - offset_in_t_y)
    return offset_in_t_y + xp.log(abs(sum_in_t_y)) - (lambda1 + lambda12) * y - xp.log(lambda1 + lambda2)


@_formula.logarithm
def log_partial_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = lambda2*total*exp(-lambda2*t - (lambda1 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    return log_total + xp.log(lambda2) - (lambda1 + lambda12) * y - lambda2 * t - xp.log(lambda1 + lambda2)


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = (-lambda2*lambda12*exp(-lambda2*y) - (lambda1 + lambda12)
            *(lambda12*exp(-lambda2*y) - total*exp(-lambda2*t)))*exp(-(lambda1 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    lambda1_plus_lambda12 = lambda1 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    log_lambda12 = xp.log(lambda12)
    offset_in_t_y = xp.largest(log_total - lambda2 * t, log_lambda12 - lambda2 * y)
    log_of_parameters = xp.log(lambda1_plus_lambda12)
    log_lambda2 = xp.log(lambda2)
    offset_in_t_y_2 = xp.largest(log_of_parameters + offset_in_t_y, log_lambda2 + log_lambda12 - lambda2 * y)
    sum_in_t_y = xp.exp(log_lambda12 - lambda2 * y - offset_in_t_y) - xp.exp(log_total - lambda2 * t - offset_in_t_y)
    product_in_t_y = -sum_in_t_y * xp.exp(log_of_parameters + offset_in_t_y - offset_in_t_y_2)
    sum_in_t_y_2 = product_in_t_y - xp.exp(log_lambda2 + log_lambda12 - lambda2 * y - offset_in_t_y_2)
    return offset_in_t_y_2 + xp.log(abs(sum_in_t_y_2)) - lambda1_plus_lambda12 * y - xp.log(lambda1 + lambda2)


@_formula.logarithm
def log_density_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = lambda2*total*(lambda1 + lambda12)*exp(-lambda2*t - (lambda1 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    lambda1_plus_lambda12 = lambda1 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    return (
        log_total + xp.log(lambda1_plus_lambda12) + xp.log(lambda2) - lambda1_plus_lambda12 * y - lambda2 * t
        - xp.log(lambda1 + lambda2)
    )


@_formula.logarithm
def log_margin_1(y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = (total - lambda12*exp(-lambda2*y))*exp(-(lambda1 + lambda12)*y)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    log_lambda12 = xp.log(lambda12)
    log_lambda1 = xp.log(lambda1)
    log_lambda2 = xp.log(lambda2)
    offset_in_y = xp.largest(log_lambda12 - lambda2 * y, log_lambda1, log_lambda12, log_lambda2)
    sum_in_y = (
        xp.exp(log_lambda1 - offset_in_y) + xp.exp(log_lambda2 - offset_in_y) + xp.exp(log_lambda12 - offset_in_y)
        - xp.exp(log_lambda12 - lambda2 * y - offset_in_y)
    )
    return offset_in_y + xp.log(abs(sum_in_y)) - (lambda1 + lambda12) * y - xp.log(lambda1 + lambda2)


@_formula.logarithm
def first_log_sf_pooled(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-total*t)
        where total = lambda1 + lambda2 + lambda12
    """
    return -(lambda1 + lambda2 + lambda12) * t


@_formula.value
def first_limit_pooled(log_p: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = -log(p)/total
        where total = lambda1 + lambda2 + lambda12
    """
    return -log_p / (lambda1 + lambda2 + lambda12)


@_formula.logarithm
def log_first_density_1(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = lambda1*total*exp(-total*t)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    return log_total + xp.log(lambda1) - total * t - xp.log(lambda1 + lambda2)


@_formula.logarithm
def log_order_probability_1(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        P[X1 < X2] = lambda1/(lambda1 + lambda2)
    """
    return xp.log(lambda1) - xp.log(lambda1 + lambda2)


@_formula.logarithm
def first_log_sf_1(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: P[first > t], given that x1 is first.

    Returns the log of:
        P[X(1) > t | X1 < X2] = exp(-total*t)
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    return -total * t


@_formula.value
def first_limit_1(log_p: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Returns:
        UCL1_1 = -log(p)/total
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    return -log_p / total


@_formula.logarithm
def log_first_density_2(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = lambda2*total*exp(-total*t)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    return log_total + xp.log(lambda2) - total * t - xp.log(lambda1 + lambda2)


@_formula.logarithm
def log_order_probability_2(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Returns the log of:
        P[X2 < X1] = lambda2/(lambda1 + lambda2)
    """
    return xp.log(lambda2) - xp.log(lambda1 + lambda2)


# Theorem 1: P[first > t], given that x2 is first.
first_log_sf_2 = first_log_sf_1


# Theorem 1: the limit that the first event passes with probability p, given that x2 is first.
first_limit_2 = first_limit_1


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp(-(lambda2 + lambda12)*(y - t))
    """
    return -(lambda2 + lambda12) * (y - t)


@_formula.value
def second_limit_1(t: Real, log_p: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = t - log(p)/(lambda2 + lambda12)
    """
    return t - log_p / (lambda2 + lambda12)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = exp(-(lambda1 + lambda12)*(y - t))
    """
    return -(lambda1 + lambda12) * (y - t)


@_formula.value
def second_limit_2(t: Real, log_p: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = t - log(p)/(lambda1 + lambda12)
    """
    return t - log_p / (lambda1 + lambda12)


@_formula.value
def mean_x1(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[x1].

    Returns:
        E[X1] = (total/(lambda1 + lambda12) - lambda12/total)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    sum_of_parameters = (
        lambda1 / (lambda1 + lambda12) + lambda2 / (lambda1 + lambda12) + lambda12 / (lambda1 + lambda12)
        - lambda12 / (lambda1 + lambda2 + lambda12)
    )
    return sum_of_parameters / (lambda1 + lambda2)


@_formula.value
def mean_x2(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = (total/(lambda2 + lambda12) - lambda12/total)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    sum_of_parameters = (
        lambda1 / (lambda2 + lambda12) + lambda2 / (lambda2 + lambda12) + lambda12 / (lambda2 + lambda12)
        - lambda12 / (lambda1 + lambda2 + lambda12)
    )
    return sum_of_parameters / (lambda1 + lambda2)


@_formula.value
def mean_first(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[min(x1, x2)].

    Returns:
        E[X(1)] = 1/total
        where total = lambda1 + lambda2 + lambda12
    """
    return 1 / (lambda1 + lambda2 + lambda12)


@_formula.value
def mean_second(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[max(x1, x2)].

    Returns:
        E[X(2)] = (total/(lambda1 + lambda12) + total/(lambda2 + lambda12) - 2*lambda12/total)/(lambda1 + lambda2)
            - 1/total
        where total = lambda1 + lambda2 + lambda12
    """
    ratio_of_parameters = -lambda12 / (lambda1 + lambda2 + lambda12)
    sum_of_parameters = (
        lambda1 / (lambda1 + lambda12) + lambda2 / (lambda1 + lambda12) + lambda12 / (lambda1 + lambda12)
        + ratio_of_parameters
    )
    sum_of_parameters_2 = (
        lambda1 / (lambda2 + lambda12) + lambda2 / (lambda2 + lambda12) + lambda12 / (lambda2 + lambda12)
        + ratio_of_parameters
    )
    return (
        sum_of_parameters / (lambda1 + lambda2) + sum_of_parameters_2 / (lambda1 + lambda2)
        - 1 / (lambda1 + lambda2 + lambda12)
    )


@_formula.value
def mean_tbe(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[TBE], the mean time between events.

    Returns:
        E[TBE] = (total/(2*(lambda1 + lambda12)) + total/(2*(lambda2 + lambda12)) - lambda12/total)/(lambda1 + lambda2)
            - 1/(2*total)
        where total = lambda1 + lambda2 + lambda12
    """
    ratio_of_parameters = -lambda12 / (lambda1 + lambda2 + lambda12)
    sum_of_parameters = (
        lambda1 / (lambda1 + lambda12) + lambda2 / (lambda1 + lambda12) + lambda12 / (lambda1 + lambda12)
        + ratio_of_parameters
    )
    sum_of_parameters_2 = (
        lambda1 / (lambda2 + lambda12) + lambda2 / (lambda2 + lambda12) + lambda12 / (lambda2 + lambda12)
        + ratio_of_parameters
    )
    return (
        sum_of_parameters / (lambda1 + lambda2) / 2 + sum_of_parameters_2 / (lambda1 + lambda2) / 2
        - 1 / (lambda1 + lambda2 + lambda12) / 2
    )


@_formula.value
def ats_first_signal(
    lower: Real, upper: Real, lambda1: Real, lambda2: Real, lambda12: Real, lambda1_star: Real, lambda2_star: Real,
    lambda12_star: Real,
) -> Real:
    """Theorem 3: P*[the first event signals].

    Returns:
        P1_star = 1 - (1 - lower)^(total_star/total) + upper^(total_star/total)
        where total = lambda1 + lambda2 + lambda12
        where total_star = lambda1_star + lambda2_star + lambda12_star
    """
    sum_of_shifted = lambda1_star + lambda2_star + lambda12_star
    expm1_in_lower = xp.expm1(sum_of_shifted * xp.log(1 - lower) / (lambda1 + lambda2 + lambda12))
    return xp.exp(sum_of_shifted * xp.log(upper) / (lambda1 + lambda2 + lambda12)) - expm1_in_lower


@_formula.value
def ats_quiet(
    lower: Real, upper: Real, lambda1: Real, lambda2: Real, lambda12: Real, lambda1_star: Real, lambda2_star: Real,
    lambda12_star: Real,
) -> Real:
    """Theorem 3: P*[the first event is inside its limits, and no tie].

    Returns:
        Q_star = (1 - lower)^(total_star/total) - upper^(total_star/total)
        where total = lambda1 + lambda2 + lambda12
        where total_star = lambda1_star + lambda2_star + lambda12_star
    """
    sum_of_shifted = lambda1_star + lambda2_star + lambda12_star
    exp_in_lower = xp.exp(sum_of_shifted * xp.log(1 - lower) / (lambda1 + lambda2 + lambda12))
    return exp_in_lower - xp.exp(sum_of_shifted * xp.log(upper) / (lambda1 + lambda2 + lambda12))


@_formula.value
def ats_second_signal(
    lower: Real, upper: Real, lambda1: Real, lambda2: Real, lambda12: Real, lambda1_star: Real, lambda2_star: Real,
    lambda12_star: Real,
) -> Real:
    """Theorem 3: P*[the second event signals, and the first does not].

    Returns:
        P2_star = ((1 - lower)^(total_star/total) - upper^(total_star/total))
            *(lambda2_star*(1 - (1 - lower)^((lambda1_star + lambda12_star)/(lambda1 + lambda12))
            + upper^((lambda1_star + lambda12_star)/(lambda1 + lambda12)))
            + lambda1_star*(1 - (1 - lower)^((lambda2_star + lambda12_star)/(lambda2 + lambda12))
            + upper^((lambda2_star + lambda12_star)/(lambda2 + lambda12))))/(lambda1_star + lambda2_star)
        where total = lambda1 + lambda2 + lambda12
        where total_star = lambda1_star + lambda2_star + lambda12_star
    """
    sum_of_shifted = lambda1_star + lambda2_star + lambda12_star
    ratio_in_lower = sum_of_shifted * xp.log(1 - lower) / (lambda1 + lambda2 + lambda12)
    log_upper = xp.log(upper)
    ratio_in_upper = sum_of_shifted * log_upper / (lambda1 + lambda2 + lambda12)
    offset_in_lower_upper = xp.largest(ratio_in_lower, ratio_in_upper)
    sum_in_lower_upper = xp.exp(ratio_in_lower - offset_in_lower_upper) - xp.exp(ratio_in_upper - offset_in_lower_upper)
    product_of_shifted = -xp.log(lambda1_star + lambda2_star)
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
def log_sf_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    log_lambda12 = xp.log(lambda12)
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    offset_in_t_y = xp.largest(log_lambda12 - lambda1 * y, log_total - lambda1 * t)
    exp_in_t_y = xp.exp(log_lambda12 - lambda1 * y - offset_in_t_y)
    exp_in_t_y_2 = xp.exp(log_total - lambda1 * t - offset_in_t_y)
    sum_in_t_y = exp_in_t_y_2 - exp_in_t_y
    abs_in_t_y = abs(sum_in_t_y)
    ratio_of_parameters = -1 / lambda1_plus_lambda2
    ratio_in_t_y = sum_in_t_y * exp_in_t_y_2 / total / abs_in_t_y**2
    return (
        offset_in_t_y + xp.log(abs_in_t_y) - (lambda2 + lambda12) * y - xp.log(lambda1_plus_lambda2),
        ratio_in_t_y + ratio_of_parameters + sum_in_t_y * y * exp_in_t_y / abs_in_t_y**2
        - sum_in_t_y * t * exp_in_t_y_2 / abs_in_t_y**2,
        ratio_in_t_y + ratio_of_parameters - y,
        ratio_in_t_y - sum_in_t_y * exp_in_t_y / lambda12 / abs_in_t_y**2 - y,
    )


@_formula.gradient
def log_partial_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    ratio_of_parameters = -1 / lambda1_plus_lambda2
    return (
        log_total + xp.log(lambda1) - (lambda2 + lambda12) * y - lambda1 * t - xp.log(lambda1_plus_lambda2),
        1 / lambda1 + 1 / total + ratio_of_parameters - t,
        1 / total + ratio_of_parameters - y,
        1 / total - y,
    )


@_formula.gradient
def log_late_partial_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    lambda12_plus_lambda2 = lambda2 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    log_lambda12 = xp.log(lambda12)
    offset_in_t_y = xp.largest(log_total - lambda1 * t, log_lambda12 - lambda1 * y)
    log_of_parameters = xp.log(lambda12_plus_lambda2)
    log_lambda1 = xp.log(lambda1)
    offset_in_t_y_2 = xp.largest(log_of_parameters + offset_in_t_y, log_lambda1 + log_lambda12 - lambda1 * y)
    exp_in_t_y = xp.exp(log_lambda1 + log_lambda12 - lambda1 * y - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_total - lambda1 * t - offset_in_t_y)
    exp_in_t_y_3 = xp.exp(log_lambda12 - lambda1 * y - offset_in_t_y)
    sum_in_t_y = exp_in_t_y_3 - exp_in_t_y_2
    exp_in_t_y_4 = xp.exp(log_of_parameters + offset_in_t_y - offset_in_t_y_2)
    abs_in_t_y = abs(-exp_in_t_y - sum_in_t_y * exp_in_t_y_4)
    ratio_of_parameters = -1 / lambda1_plus_lambda2
    sum_in_t_y_2 = exp_in_t_y + sum_in_t_y * exp_in_t_y_4
    sum_in_t_y_3 = (
        sum_in_t_y_2 * exp_in_t_y / abs_in_t_y**2 + sum_in_t_y_2 * exp_in_t_y_3 * exp_in_t_y_4 / abs_in_t_y**2
    )
    ratio_in_t_y = -sum_in_t_y_2 * exp_in_t_y_2 * exp_in_t_y_4 / total / abs_in_t_y**2
    ratio_in_t_y_2 = (
        -(exp_in_t_y_2 - exp_in_t_y_3) * sum_in_t_y_2 * exp_in_t_y_4 / lambda12_plus_lambda2 / abs_in_t_y**2
    )
    return (
        offset_in_t_y_2 + xp.log(abs_in_t_y) - lambda12_plus_lambda2 * y - xp.log(lambda1_plus_lambda2),
        ratio_in_t_y + ratio_of_parameters + sum_in_t_y_2 * exp_in_t_y / lambda1 / abs_in_t_y**2
        + sum_in_t_y_2 * t * exp_in_t_y_2 * exp_in_t_y_4 / abs_in_t_y**2 - sum_in_t_y_3 * y,
        ratio_in_t_y + ratio_in_t_y_2 + ratio_of_parameters - y,
        ratio_in_t_y + ratio_in_t_y_2 + sum_in_t_y_3 / lambda12 - y,
    )


@_formula.gradient
def log_density_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    lambda12_plus_lambda2 = lambda2 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    ratio_of_parameters = -1 / lambda1_plus_lambda2
    return (
        log_total + xp.log(lambda1) + xp.log(lambda12_plus_lambda2) - lambda1 * t - lambda12_plus_lambda2 * y
        - xp.log(lambda1_plus_lambda2),
        1 / lambda1 + 1 / total + ratio_of_parameters - t,
        1 / lambda12_plus_lambda2 + 1 / total + ratio_of_parameters - y,
        1 / lambda12_plus_lambda2 + 1 / total - y,
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    log_lambda12 = xp.log(lambda12)
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    offset_in_t_y = xp.largest(log_lambda12 - lambda2 * y, log_total - lambda2 * t)
    exp_in_t_y = xp.exp(log_lambda12 - lambda2 * y - offset_in_t_y)
    exp_in_t_y_2 = xp.exp(log_total - lambda2 * t - offset_in_t_y)
    sum_in_t_y = exp_in_t_y_2 - exp_in_t_y
    abs_in_t_y = abs(sum_in_t_y)
    ratio_of_parameters = -1 / lambda1_plus_lambda2
    ratio_in_t_y = sum_in_t_y * exp_in_t_y_2 / total / abs_in_t_y**2
    return (
        offset_in_t_y + xp.log(abs_in_t_y) - (lambda1 + lambda12) * y - xp.log(lambda1_plus_lambda2),
        ratio_in_t_y + ratio_of_parameters - y,
        ratio_in_t_y + ratio_of_parameters + sum_in_t_y * y * exp_in_t_y / abs_in_t_y**2
        - sum_in_t_y * t * exp_in_t_y_2 / abs_in_t_y**2,
        ratio_in_t_y - sum_in_t_y * exp_in_t_y / lambda12 / abs_in_t_y**2 - y,
    )


@_formula.gradient
def log_partial_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    ratio_of_parameters = -1 / lambda1_plus_lambda2
    return (
        log_total + xp.log(lambda2) - (lambda1 + lambda12) * y - lambda2 * t - xp.log(lambda1_plus_lambda2),
        1 / total + ratio_of_parameters - y,
        1 / lambda2 + 1 / total + ratio_of_parameters - t,
        1 / total - y,
    )


@_formula.gradient
def log_late_partial_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    lambda1_plus_lambda12 = lambda1 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    log_lambda12 = xp.log(lambda12)
    offset_in_t_y = xp.largest(log_total - lambda2 * t, log_lambda12 - lambda2 * y)
    log_of_parameters = xp.log(lambda1_plus_lambda12)
    log_lambda2 = xp.log(lambda2)
    offset_in_t_y_2 = xp.largest(log_of_parameters + offset_in_t_y, log_lambda2 + log_lambda12 - lambda2 * y)
    exp_in_t_y = xp.exp(log_lambda2 + log_lambda12 - lambda2 * y - offset_in_t_y_2)
    exp_in_t_y_2 = xp.exp(log_total - lambda2 * t - offset_in_t_y)
    exp_in_t_y_3 = xp.exp(log_lambda12 - lambda2 * y - offset_in_t_y)
    sum_in_t_y = exp_in_t_y_3 - exp_in_t_y_2
    exp_in_t_y_4 = xp.exp(log_of_parameters + offset_in_t_y - offset_in_t_y_2)
    abs_in_t_y = abs(-exp_in_t_y - sum_in_t_y * exp_in_t_y_4)
    ratio_of_parameters = -1 / lambda1_plus_lambda2
    sum_in_t_y_2 = exp_in_t_y + sum_in_t_y * exp_in_t_y_4
    ratio_in_t_y = -(exp_in_t_y_2 - exp_in_t_y_3) * sum_in_t_y_2 * exp_in_t_y_4 / lambda1_plus_lambda12 / abs_in_t_y**2
    ratio_in_t_y_2 = -sum_in_t_y_2 * exp_in_t_y_2 * exp_in_t_y_4 / total / abs_in_t_y**2
    sum_in_t_y_3 = (
        sum_in_t_y_2 * exp_in_t_y / abs_in_t_y**2 + sum_in_t_y_2 * exp_in_t_y_3 * exp_in_t_y_4 / abs_in_t_y**2
    )
    return (
        offset_in_t_y_2 + xp.log(abs_in_t_y) - lambda1_plus_lambda12 * y - xp.log(lambda1_plus_lambda2),
        ratio_in_t_y + ratio_in_t_y_2 + ratio_of_parameters - y,
        ratio_in_t_y_2 + ratio_of_parameters + sum_in_t_y_2 * exp_in_t_y / lambda2 / abs_in_t_y**2
        + sum_in_t_y_2 * t * exp_in_t_y_2 * exp_in_t_y_4 / abs_in_t_y**2 - sum_in_t_y_3 * y,
        ratio_in_t_y + ratio_in_t_y_2 + sum_in_t_y_3 / lambda12 - y,
    )


@_formula.gradient
def log_density_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    lambda1_plus_lambda12 = lambda1 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    ratio_of_parameters = -1 / lambda1_plus_lambda2
    return (
        log_total + xp.log(lambda1_plus_lambda12) + xp.log(lambda2) - lambda1_plus_lambda12 * y - lambda2 * t
        - xp.log(lambda1_plus_lambda2),
        1 / lambda1_plus_lambda12 + 1 / total + ratio_of_parameters - y,
        1 / lambda2 + 1 / total + ratio_of_parameters - t,
        1 / lambda1_plus_lambda12 + 1 / total - y,
    )
