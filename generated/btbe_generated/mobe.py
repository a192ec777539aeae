# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family mobe.

    import numpy as np, btbe_generated.mobe as family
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
    "first_limit_tie", "first_log_sf_1", "first_log_sf_2", "first_log_sf_pooled", "first_log_sf_tie", "log_density_1",
    "log_density_1_gradient", "log_density_2", "log_density_2_gradient", "log_first_density_1", "log_first_density_2",
    "log_first_density_tie", "log_first_density_tie_gradient", "log_late_partial_1", "log_late_partial_1_gradient",
    "log_late_partial_2", "log_late_partial_2_gradient", "log_margin_1", "log_margin_2", "log_order_probability_1",
    "log_order_probability_2", "log_order_probability_tie", "log_partial_1", "log_partial_1_gradient", "log_partial_2",
    "log_partial_2_gradient", "log_sf_1", "log_sf_1_gradient", "log_sf_2", "log_sf_2_gradient", "mean_first",
    "mean_second", "mean_tbe", "mean_x1", "mean_x2", "second_limit_1", "second_limit_2", "second_log_sf_1",
    "second_log_sf_2",
]

BTBE_FORMAT = 4
NAME = "mobe"
DESCRIPTION = "Exponential times that a common shock can end together, which makes ties."
REFERENCE = "Marshall and Olkin (1967)"
CASES = [1, 2, "tie"]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "lambda1": ("(0, inf)", 0.176),
    "lambda2": ("(0, inf)", 0.042),
    "lambda12": ("[0, inf)", 0.024),
}
EXAMPLE = {"lambda1": 0.176, "lambda2": 0.042, "lambda12": 0.024}
NUMERIC: list[str] = []
SPEC = (
    'name = "mobe"\n'
    'description = "Exponential times that a common shock can end together, which makes ties."\n'
    'reference = "Marshall and Olkin (1967)"\n'
    'survival = "exp(-lambda1*x1 - lambda12*Max(x1, x2) - lambda2*x2)"\n'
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
        S(t, y) = exp(-lambda1*t - (lambda2 + lambda12)*y)
    """
    return -(lambda2 + lambda12) * y - lambda1 * t


@_formula.logarithm
def log_partial_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = lambda1*exp(-lambda1*t - (lambda2 + lambda12)*y)
    """
    return xp.log(lambda1) - (lambda2 + lambda12) * y - lambda1 * t


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = (lambda2 + lambda12)*exp(-lambda1*t - (lambda2 + lambda12)*y)
    """
    lambda12_plus_lambda2 = lambda2 + lambda12
    return xp.log(lambda12_plus_lambda2) - lambda1 * t - lambda12_plus_lambda2 * y


@_formula.logarithm
def log_density_1(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = lambda1*(lambda2 + lambda12)*exp(-lambda1*t - (lambda2 + lambda12)*y)
    """
    lambda12_plus_lambda2 = lambda2 + lambda12
    return xp.log(lambda1) + xp.log(lambda12_plus_lambda2) - lambda1 * t - lambda12_plus_lambda2 * y


@_formula.logarithm
def log_margin_2(y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = exp(-(lambda2 + lambda12)*y)
    """
    return -(lambda2 + lambda12) * y


@_formula.logarithm
def log_sf_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = exp(-lambda2*t - (lambda1 + lambda12)*y)
    """
    return -(lambda1 + lambda12) * y - lambda2 * t


@_formula.logarithm
def log_partial_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = lambda2*exp(-lambda2*t - (lambda1 + lambda12)*y)
    """
    return xp.log(lambda2) - (lambda1 + lambda12) * y - lambda2 * t


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = (lambda1 + lambda12)*exp(-lambda2*t - (lambda1 + lambda12)*y)
    """
    lambda1_plus_lambda12 = lambda1 + lambda12
    return xp.log(lambda1_plus_lambda12) - lambda1_plus_lambda12 * y - lambda2 * t


@_formula.logarithm
def log_density_2(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = lambda2*(lambda1 + lambda12)*exp(-lambda2*t - (lambda1 + lambda12)*y)
    """
    lambda1_plus_lambda12 = lambda1 + lambda12
    return xp.log(lambda1_plus_lambda12) + xp.log(lambda2) - lambda1_plus_lambda12 * y - lambda2 * t


@_formula.logarithm
def log_margin_1(y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = exp(-(lambda1 + lambda12)*y)
    """
    return -(lambda1 + lambda12) * y


@_formula.logarithm
def first_log_sf_pooled(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-Lambda*t)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    return -Lambda * t


@_formula.value
def first_limit_pooled(log_p: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = -log(p)/Lambda
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    return -log_p / Lambda


@_formula.logarithm
def log_first_density_1(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = lambda1*exp(-Lambda*t)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    return xp.log(lambda1) - Lambda * t


@_formula.logarithm
def log_order_probability_1(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        P[X1 < X2] = lambda1/Lambda
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    log_Lambda = xp.log(Lambda)
    return xp.log(lambda1) - log_Lambda


# Theorem 1: P[first > t], given that x1 is first.
first_log_sf_1 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x1 is first.
first_limit_1 = first_limit_pooled


@_formula.logarithm
def log_first_density_2(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = lambda2*exp(-Lambda*t)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    return xp.log(lambda2) - Lambda * t


@_formula.logarithm
def log_order_probability_2(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Returns the log of:
        P[X2 < X1] = lambda2/Lambda
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    log_Lambda = xp.log(Lambda)
    return xp.log(lambda2) - log_Lambda


# Theorem 1: P[first > t], given that x2 is first.
first_log_sf_2 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x2 is first.
first_limit_2 = first_limit_pooled


@_formula.logarithm
def log_first_density_tie(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 = x2.

    Returns the log of:
        g_12(t) = lambda12*exp(-Lambda*t)
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    return xp.log(lambda12) - Lambda * t


@_formula.logarithm
def log_order_probability_tie(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """Theorem 1: P[x1 = x2].

    Returns the log of:
        P[X1 = X2] = lambda12/Lambda
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    log_Lambda = xp.log(Lambda)
    return xp.log(lambda12) - log_Lambda


# Theorem 1: P[first > t], given that x1 = x2.
first_log_sf_tie = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x1 = x2.
first_limit_tie = first_limit_pooled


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
        E[X1] = 1/(lambda1 + lambda12)
    """
    return 1 / (lambda1 + lambda12)


@_formula.value
def mean_x2(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = 1/(lambda2 + lambda12)
    """
    return 1 / (lambda2 + lambda12)


@_formula.value
def mean_first(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[min(x1, x2)].

    Returns:
        E[X(1)] = 1/Lambda
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    return 1 / Lambda


@_formula.value
def mean_second(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[max(x1, x2)].

    Returns:
        E[X(2)] = 1/(lambda1 + lambda12) + 1/(lambda2 + lambda12) - 1/Lambda
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    return 1 / (lambda1 + lambda12) + 1 / (lambda2 + lambda12) - 1 / Lambda


@_formula.value
def mean_tbe(lambda1: Real, lambda2: Real, lambda12: Real) -> Real:
    """E[TBE], the mean time between events.

    Returns:
        E[TBE] = (lambda12/Lambda^2 + 1/(lambda1 + lambda12) + 1/(lambda2 + lambda12) - 1/Lambda)/2
        where Lambda = lambda1 + lambda2 + lambda12
    """
    Lambda = lambda1 + lambda2 + lambda12
    return 1 / (lambda1 + lambda12) / 2 + 1 / (lambda2 + lambda12) / 2 + lambda12 / Lambda**2 / 2 - 1 / Lambda / 2


@_formula.value
def ats_first_signal(
    lower: Real, upper: Real, lambda1: Real, lambda2: Real, lambda12: Real, lambda1_star: Real, lambda2_star: Real,
    lambda12_star: Real,
) -> Real:
    """Theorem 3: P*[the first event signals].

    Returns:
        P1_star = 1 - (1 - lower)^(Lambda_star/Lambda) + upper^(Lambda_star/Lambda)
        where Lambda = lambda1 + lambda2 + lambda12
        where Lambda_star = lambda1_star + lambda2_star + lambda12_star
    """
    Lambda = lambda1 + lambda2 + lambda12
    Lambda_star = lambda1_star + lambda2_star + lambda12_star
    return xp.exp(Lambda_star * xp.log(upper) / Lambda) - xp.expm1(Lambda_star * xp.log(1 - lower) / Lambda)


@_formula.value
def ats_quiet(
    lower: Real, upper: Real, lambda1: Real, lambda2: Real, lambda12: Real, lambda1_star: Real, lambda2_star: Real,
    lambda12_star: Real,
) -> Real:
    """Theorem 3: P*[the first event is inside its limits, and no tie].

    Returns:
        Q_star = (lambda1_star + lambda2_star)*((1 - lower)^(Lambda_star/Lambda) - upper^(Lambda_star/Lambda))
            /Lambda_star
        where Lambda = lambda1 + lambda2 + lambda12
        where Lambda_star = lambda1_star + lambda2_star + lambda12_star
    """
    Lambda_star = lambda1_star + lambda2_star + lambda12_star
    Lambda = lambda1 + lambda2 + lambda12
    Z1 = xp.exp(Lambda_star * xp.log(1 - lower) / Lambda) - xp.exp(Lambda_star * xp.log(upper) / Lambda)
    return Z1 * (lambda1_star + lambda2_star) / Lambda_star


@_formula.value
def ats_second_signal(
    lower: Real, upper: Real, lambda1: Real, lambda2: Real, lambda12: Real, lambda1_star: Real, lambda2_star: Real,
    lambda12_star: Real,
) -> Real:
    """Theorem 3: P*[the second event signals, and the first does not].

    Returns:
        P2_star = ((1 - lower)^(Lambda_star/Lambda) - upper^(Lambda_star/Lambda))
            *(lambda2_star*(1 - (1 - lower)^((lambda1_star + lambda12_star)/(lambda1 + lambda12))
            + upper^((lambda1_star + lambda12_star)/(lambda1 + lambda12)))
            + lambda1_star*(1 - (1 - lower)^((lambda2_star + lambda12_star)/(lambda2 + lambda12))
            + upper^((lambda2_star + lambda12_star)/(lambda2 + lambda12))))/Lambda_star
        where Lambda = lambda1 + lambda2 + lambda12
        where Lambda_star = lambda1_star + lambda2_star + lambda12_star
    """
    Lambda = lambda1 + lambda2 + lambda12
    Lambda_star = lambda1_star + lambda2_star + lambda12_star
    Z1 = Lambda_star * xp.log(1 - lower) / Lambda
    log_upper = xp.log(upper)
    Z2 = Lambda_star * log_upper / Lambda
    offset = xp.largest(Z1, Z2)
    log_Lambda_star = xp.log(Lambda_star)
    lambda1_plus_lambda12 = lambda1 + lambda12
    lambda12_star_plus_lambda1_star = lambda1_star + lambda12_star
    log_lower = xp.log(lower)
    log_logrel_minus_lower = xp.log_logrel(-lower)
    log_Z3 = (
        log_logrel_minus_lower + log_lower + xp.log(lambda12_star_plus_lambda1_star) - xp.log(lambda1_plus_lambda12)
    )
    Z4 = xp.logaddexp(xp.log_cdf(log_Z3), lambda12_star_plus_lambda1_star * log_upper / lambda1_plus_lambda12)
    lambda12_plus_lambda2 = lambda2 + lambda12
    lambda12_star_plus_lambda2_star = lambda2_star + lambda12_star
    log_Z5 = (
        log_logrel_minus_lower + log_lower + xp.log(lambda12_star_plus_lambda2_star) - xp.log(lambda12_plus_lambda2)
    )
    Z6 = xp.logaddexp(xp.log_cdf(log_Z5), lambda12_star_plus_lambda2_star * log_upper / lambda12_plus_lambda2)
    Z7 = xp.logaddexp(Z4 + xp.log(lambda2_star) - log_Lambda_star, Z6 + xp.log(lambda1_star) - log_Lambda_star)
    return (xp.exp(Z1 - offset) - xp.exp(Z2 - offset)) * xp.exp(Z7 + offset)


@_formula.gradient
def log_sf_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    return (
        -(lambda2 + lambda12) * y - lambda1 * t,
        -t,
        -y,
        -y,
    )


@_formula.gradient
def log_partial_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    return (
        xp.log(lambda1) - (lambda2 + lambda12) * y - lambda1 * t,
        1 / lambda1 - t,
        -y,
        -y,
    )


@_formula.gradient
def log_late_partial_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda12_plus_lambda2 = lambda2 + lambda12
    Z1 = 1 / lambda12_plus_lambda2 - y
    return (
        xp.log(lambda12_plus_lambda2) - lambda1 * t - lambda12_plus_lambda2 * y,
        -t,
        Z1,
        Z1,
    )


@_formula.gradient
def log_density_1_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda12_plus_lambda2 = lambda2 + lambda12
    Z1 = 1 / lambda12_plus_lambda2 - y
    return (
        xp.log(lambda1) + xp.log(lambda12_plus_lambda2) - lambda1 * t - lambda12_plus_lambda2 * y,
        1 / lambda1 - t,
        Z1,
        Z1,
    )


@_formula.gradient
def log_sf_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    return (
        -(lambda1 + lambda12) * y - lambda2 * t,
        -y,
        -t,
        -y,
    )


@_formula.gradient
def log_partial_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    return (
        xp.log(lambda2) - (lambda1 + lambda12) * y - lambda2 * t,
        -y,
        1 / lambda2 - t,
        -y,
    )


@_formula.gradient
def log_late_partial_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda12 = lambda1 + lambda12
    Z1 = 1 / lambda1_plus_lambda12 - y
    return (
        xp.log(lambda1_plus_lambda12) - lambda1_plus_lambda12 * y - lambda2 * t,
        Z1,
        -t,
        Z1,
    )


@_formula.gradient
def log_density_2_gradient(t: Real, y: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    lambda1_plus_lambda12 = lambda1 + lambda12
    Z1 = 1 / lambda1_plus_lambda12 - y
    return (
        xp.log(lambda1_plus_lambda12) + xp.log(lambda2) - lambda1_plus_lambda12 * y - lambda2 * t,
        Z1,
        1 / lambda2 - t,
        Z1,
    )


@_formula.gradient
def log_first_density_tie_gradient(t: Real, lambda1: Real, lambda2: Real, lambda12: Real) -> tuple[Real, ...]:
    """log_first_density_tie, and then its derivative in each parameter. For fitting: it has no error bound."""
    Lambda = lambda1 + lambda2 + lambda12
    return (
        xp.log(lambda12) - Lambda * t,
        -t,
        -t,
        1 / lambda12 - t,
    )
