# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family block_basu.

    import numpy as np, btbe_generated.block_basu as family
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
NAME = "block_basu"
DESCRIPTION = "MOBE without its ties, for dependent times that never fall together."
REFERENCE = "Block and Basu (1974)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "lambda1": ("(0, inf)", 0.176),
    "lambda2": ("(0, inf)", 0.042),
    "lambda12": ("[0, inf)", 0.024),
}
EXAMPLE = {"lambda1": 0.176, "lambda2": 0.042, "lambda12": 0.024}
NUMERIC: list[str] = []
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
    offset = xp.largest(log_lambda12 - lambda1 * y, log_total - lambda1 * t)
    Z1 = xp.exp(log_total - lambda1 * t - offset) - xp.exp(log_lambda12 - lambda1 * y - offset)
    return offset + xp.log(abs(Z1)) - (lambda2 + lambda12) * y - xp.log(lambda1 + lambda2)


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
    offset = xp.largest(log_total - lambda1 * t, log_lambda12 - lambda1 * y)
    Z1 = xp.log(lambda12_plus_lambda2)
    log_lambda1 = xp.log(lambda1)
    offset_2 = xp.largest(Z1 + offset, log_lambda1 + log_lambda12 - lambda1 * y)
    Z2 = xp.exp(log_lambda12 - lambda1 * y - offset) - xp.exp(log_total - lambda1 * t - offset)
    Z3 = -Z2 * xp.exp(Z1 + offset - offset_2) - xp.exp(log_lambda1 + log_lambda12 - lambda1 * y - offset_2)
    return offset_2 + xp.log(abs(Z3)) - lambda12_plus_lambda2 * y - xp.log(lambda1 + lambda2)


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
    offset = xp.largest(log_lambda12 - lambda1 * y, log_lambda1, log_lambda12, log_lambda2)
    Z1 = (
        xp.exp(log_lambda1 - offset) + xp.exp(log_lambda2 - offset) + xp.exp(log_lambda12 - offset)
        - xp.exp(log_lambda12 - lambda1 * y - offset)
    )
    return offset + xp.log(abs(Z1)) - (lambda2 + lambda12) * y - xp.log(lambda1 + lambda2)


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
    offset = xp.largest(log_lambda12 - lambda2 * y, log_total - lambda2 * t)
    Z1 = xp.exp(log_total - lambda2 * t - offset) - xp.exp(log_lambda12 - lambda2 * y - offset)
    return offset + xp.log(abs(Z1)) - (lambda1 + lambda12) * y - xp.log(lambda1 + lambda2)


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
    offset = xp.largest(log_total - lambda2 * t, log_lambda12 - lambda2 * y)
    Z1 = xp.log(lambda1_plus_lambda12)
    log_lambda2 = xp.log(lambda2)
    offset_2 = xp.largest(Z1 + offset, log_lambda2 + log_lambda12 - lambda2 * y)
    Z2 = xp.exp(log_lambda12 - lambda2 * y - offset) - xp.exp(log_total - lambda2 * t - offset)
    Z3 = -Z2 * xp.exp(Z1 + offset - offset_2) - xp.exp(log_lambda2 + log_lambda12 - lambda2 * y - offset_2)
    return offset_2 + xp.log(abs(Z3)) - lambda1_plus_lambda12 * y - xp.log(lambda1 + lambda2)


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
    offset = xp.largest(log_lambda12 - lambda2 * y, log_lambda1, log_lambda12, log_lambda2)
    Z1 = (
        xp.exp(log_lambda1 - offset) + xp.exp(log_lambda2 - offset) + xp.exp(log_lambda12 - offset)
        - xp.exp(log_lambda12 - lambda2 * y - offset)
    )
    return offset + xp.log(abs(Z1)) - (lambda1 + lambda12) * y - xp.log(lambda1 + lambda2)


@_formula.logarithm
def first_log_sf_pooled(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-total*t)
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    return -total * t


@_formula.value
def first_limit_pooled(log_p: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = -log(p)/total
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    return -log_p / total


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


# Theorem 1: P[first > t], given that x1 is first.
first_log_sf_1 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x1 is first.
first_limit_1 = first_limit_pooled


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
first_log_sf_2 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x2 is first.
first_limit_2 = first_limit_pooled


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
    total = lambda1 + lambda2 + lambda12
    Z1 = (
        lambda1 / (lambda1 + lambda12) + lambda2 / (lambda1 + lambda12) + lambda12 / (lambda1 + lambda12)
        - lambda12 / total
    )
    return Z1 / (lambda1 + lambda2)


@_formula.value
def mean_x2(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = (total/(lambda2 + lambda12) - lambda12/total)/(lambda1 + lambda2)
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    Z1 = (
        lambda1 / (lambda2 + lambda12) + lambda2 / (lambda2 + lambda12) + lambda12 / (lambda2 + lambda12)
        - lambda12 / total
    )
    return Z1 / (lambda1 + lambda2)


@_formula.value
def mean_first(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[min(x1, x2)].

    Returns:
        E[X(1)] = 1/total
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    return 1 / total


@_formula.value
def mean_second(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[max(x1, x2)].

    Returns:
        E[X(2)] = (total/(lambda1 + lambda12) + total/(lambda2 + lambda12) - 2*lambda12/total)/(lambda1 + lambda2)
            - 1/total
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    minus_lambda12_over_total = -lambda12 / total
    Z1 = (
        lambda1 / (lambda1 + lambda12) + lambda2 / (lambda1 + lambda12) + lambda12 / (lambda1 + lambda12)
        + minus_lambda12_over_total
    )
    Z2 = (
        lambda1 / (lambda2 + lambda12) + lambda2 / (lambda2 + lambda12) + lambda12 / (lambda2 + lambda12)
        + minus_lambda12_over_total
    )
    return Z1 / (lambda1 + lambda2) + Z2 / (lambda1 + lambda2) - 1 / total


@_formula.value
def mean_tbe(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[TBE], the mean time between events.

    Returns:
        E[TBE] = (total/(2*(lambda1 + lambda12)) + total/(2*(lambda2 + lambda12)) - lambda12/total)/(lambda1 + lambda2)
            - 1/(2*total)
        where total = lambda1 + lambda2 + lambda12
    """
    total = lambda1 + lambda2 + lambda12
    minus_lambda12_over_total = -lambda12 / total
    Z1 = (
        lambda1 / (lambda1 + lambda12) + lambda2 / (lambda1 + lambda12) + lambda12 / (lambda1 + lambda12)
        + minus_lambda12_over_total
    )
    Z2 = (
        lambda1 / (lambda2 + lambda12) + lambda2 / (lambda2 + lambda12) + lambda12 / (lambda2 + lambda12)
        + minus_lambda12_over_total
    )
    return Z1 / (lambda1 + lambda2) / 2 + Z2 / (lambda1 + lambda2) / 2 - 1 / total / 2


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
    total = lambda1 + lambda2 + lambda12
    total_star = lambda1_star + lambda2_star + lambda12_star
    return xp.exp(total_star * xp.log(upper) / total) - xp.expm1(total_star * xp.log(1 - lower) / total)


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
    total = lambda1 + lambda2 + lambda12
    total_star = lambda1_star + lambda2_star + lambda12_star
    return xp.exp(total_star * xp.log(1 - lower) / total) - xp.exp(total_star * xp.log(upper) / total)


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
    total = lambda1 + lambda2 + lambda12
    total_star = lambda1_star + lambda2_star + lambda12_star
    Z1 = total_star * xp.log(1 - lower) / total
    log_upper = xp.log(upper)
    total_star_times_log_upper_per_total = total_star * log_upper / total
    offset = xp.largest(Z1, total_star_times_log_upper_per_total)
    Z2 = xp.exp(Z1 - offset) - xp.exp(total_star_times_log_upper_per_total - offset)
    Z3 = -xp.log(lambda1_star + lambda2_star)
    lambda1_plus_lambda12 = lambda1 + lambda12
    lambda12_star_plus_lambda1_star = lambda1_star + lambda12_star
    log_lower = xp.log(lower)
    log_logrel_minus_lower = xp.log_logrel(-lower)
    log_Z4 = (
        log_logrel_minus_lower + log_lower + xp.log(lambda12_star_plus_lambda1_star) - xp.log(lambda1_plus_lambda12)
    )
    Z5 = xp.logaddexp(xp.log_cdf(log_Z4), lambda12_star_plus_lambda1_star * log_upper / lambda1_plus_lambda12)
    lambda12_plus_lambda2 = lambda2 + lambda12
    lambda12_star_plus_lambda2_star = lambda2_star + lambda12_star
    log_Z6 = (
        log_logrel_minus_lower + log_lower + xp.log(lambda12_star_plus_lambda2_star) - xp.log(lambda12_plus_lambda2)
    )
    Z7 = xp.logaddexp(xp.log_cdf(log_Z6), lambda12_star_plus_lambda2_star * log_upper / lambda12_plus_lambda2)
    Z8 = xp.logaddexp(Z3 + Z5 + xp.log(lambda2_star), Z3 + Z7 + xp.log(lambda1_star))
    return Z2 * xp.exp(Z8 + offset)


@_formula.gradient
def log_sf_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    log_lambda12 = xp.log(lambda12)
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    offset = xp.largest(log_lambda12 - lambda1 * y, log_total - lambda1 * t)
    Z1 = xp.exp(log_lambda12 - lambda1 * y - offset)
    Z2 = xp.exp(log_total - lambda1 * t - offset)
    Z2_minus_Z1 = Z2 - Z1
    Z3 = abs(Z2_minus_Z1)
    Z4 = -1 / lambda1_plus_lambda2
    Z5 = Z2_minus_Z1 * Z2 / total / Z3**2
    return (
        offset + xp.log(Z3) - (lambda2 + lambda12) * y - xp.log(lambda1_plus_lambda2),
        Z2_minus_Z1 * y * Z1 / Z3**2 + Z4 + Z5 - Z2_minus_Z1 * t * Z2 / Z3**2,
        Z4 + Z5 - y,
        Z5 - Z2_minus_Z1 * Z1 / lambda12 / Z3**2 - y,
    )


@_formula.gradient
def log_partial_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    Z1 = -1 / lambda1_plus_lambda2
    return (
        log_total + xp.log(lambda1) - (lambda2 + lambda12) * y - lambda1 * t - xp.log(lambda1_plus_lambda2),
        1 / lambda1 + 1 / total + Z1 - t,
        1 / total + Z1 - y,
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
    offset = xp.largest(log_total - lambda1 * t, log_lambda12 - lambda1 * y)
    Z1 = xp.log(lambda12_plus_lambda2)
    log_lambda1 = xp.log(lambda1)
    offset_2 = xp.largest(Z1 + offset, log_lambda1 + log_lambda12 - lambda1 * y)
    Z2 = xp.exp(log_lambda1 + log_lambda12 - lambda1 * y - offset_2)
    Z3 = xp.exp(log_total - lambda1 * t - offset)
    Z4 = xp.exp(log_lambda12 - lambda1 * y - offset)
    Z4_minus_Z3 = Z4 - Z3
    Z5 = xp.exp(Z1 + offset - offset_2)
    Z6 = abs(-Z2 - Z4_minus_Z3 * Z5)
    Z7 = -1 / lambda1_plus_lambda2
    Z8 = Z2 + Z4_minus_Z3 * Z5
    Z9 = Z8 * Z2 / Z6**2 + Z8 * Z4 * Z5 / Z6**2
    Z10 = -Z8 * Z3 * Z5 / total / Z6**2
    Z11 = -(Z3 - Z4) * Z8 * Z5 / lambda12_plus_lambda2 / Z6**2
    return (
        offset_2 + xp.log(Z6) - lambda12_plus_lambda2 * y - xp.log(lambda1_plus_lambda2),
        Z7 + Z8 * Z2 / lambda1 / Z6**2 + Z8 * t * Z3 * Z5 / Z6**2 + Z10 - Z9 * y,
        Z7 + Z10 + Z11 - y,
        Z9 / lambda12 + Z10 + Z11 - y,
    )


@_formula.gradient
def log_density_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    lambda12_plus_lambda2 = lambda2 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    Z1 = -1 / lambda1_plus_lambda2
    return (
        log_total + xp.log(lambda1) + xp.log(lambda12_plus_lambda2) - lambda1 * t - lambda12_plus_lambda2 * y
        - xp.log(lambda1_plus_lambda2),
        1 / lambda1 + 1 / total + Z1 - t,
        1 / lambda12_plus_lambda2 + 1 / total + Z1 - y,
        1 / lambda12_plus_lambda2 + 1 / total - y,
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    log_lambda12 = xp.log(lambda12)
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    offset = xp.largest(log_lambda12 - lambda2 * y, log_total - lambda2 * t)
    Z1 = xp.exp(log_lambda12 - lambda2 * y - offset)
    Z2 = xp.exp(log_total - lambda2 * t - offset)
    Z2_minus_Z1 = Z2 - Z1
    Z3 = abs(Z2_minus_Z1)
    Z4 = -1 / lambda1_plus_lambda2
    Z5 = Z2_minus_Z1 * Z2 / total / Z3**2
    return (
        offset + xp.log(Z3) - (lambda1 + lambda12) * y - xp.log(lambda1_plus_lambda2),
        Z4 + Z5 - y,
        Z2_minus_Z1 * y * Z1 / Z3**2 + Z4 + Z5 - Z2_minus_Z1 * t * Z2 / Z3**2,
        Z5 - Z2_minus_Z1 * Z1 / lambda12 / Z3**2 - y,
    )


@_formula.gradient
def log_partial_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    Z1 = -1 / lambda1_plus_lambda2
    return (
        log_total + xp.log(lambda2) - (lambda1 + lambda12) * y - lambda2 * t - xp.log(lambda1_plus_lambda2),
        1 / total + Z1 - y,
        1 / lambda2 + 1 / total + Z1 - t,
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
    offset = xp.largest(log_total - lambda2 * t, log_lambda12 - lambda2 * y)
    Z1 = xp.log(lambda1_plus_lambda12)
    log_lambda2 = xp.log(lambda2)
    offset_2 = xp.largest(Z1 + offset, log_lambda2 + log_lambda12 - lambda2 * y)
    Z2 = xp.exp(log_lambda2 + log_lambda12 - lambda2 * y - offset_2)
    Z3 = xp.exp(log_total - lambda2 * t - offset)
    Z4 = xp.exp(log_lambda12 - lambda2 * y - offset)
    Z4_minus_Z3 = Z4 - Z3
    Z5 = xp.exp(Z1 + offset - offset_2)
    Z6 = abs(-Z2 - Z4_minus_Z3 * Z5)
    Z7 = -1 / lambda1_plus_lambda2
    Z8 = Z2 + Z4_minus_Z3 * Z5
    Z9 = -(Z3 - Z4) * Z8 * Z5 / lambda1_plus_lambda12 / Z6**2
    Z10 = -Z8 * Z3 * Z5 / total / Z6**2
    Z11 = Z8 * Z2 / Z6**2 + Z8 * Z4 * Z5 / Z6**2
    return (
        offset_2 + xp.log(Z6) - lambda1_plus_lambda12 * y - xp.log(lambda1_plus_lambda2),
        Z7 + Z9 + Z10 - y,
        Z7 + Z8 * Z2 / lambda2 / Z6**2 + Z8 * t * Z3 * Z5 / Z6**2 + Z10 - Z11 * y,
        Z9 + Z10 + Z11 / lambda12 - y,
    )


@_formula.gradient
def log_density_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda2 = lambda1 + lambda2
    lambda1_plus_lambda12 = lambda1 + lambda12
    total = lambda1 + lambda2 + lambda12
    log_total = xp.log(total)
    Z1 = -1 / lambda1_plus_lambda2
    return (
        log_total + xp.log(lambda1_plus_lambda12) + xp.log(lambda2) - lambda1_plus_lambda12 * y - lambda2 * t
        - xp.log(lambda1_plus_lambda2),
        1 / lambda1_plus_lambda12 + 1 / total + Z1 - y,
        1 / lambda2 + 1 / total + Z1 - t,
        1 / lambda1_plus_lambda12 + 1 / total - y,
    )
