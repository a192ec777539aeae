# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family freund_weibull.

    import numpy as np, btbe_generated.freund_weibull as family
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
NAME = "freund_weibull"
DESCRIPTION = "Load sharing: a failure changes the other part's rate. With rate2 = 0, x1 is always first."
REFERENCE = "Freund (1961); Lu (1989)"
CASES = [1, 2]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "rate1": ("(0, inf)", 0.05),
    "rate2": ("[0, inf)", 0.02),
    "after1": ("(0, inf)", 0.11),
    "after2": ("(0, inf)", 0.04),
    "eta": ("(0, inf)", 1.6),
}
EXAMPLE = {"rate1": 0.05, "rate2": 0.02, "after1": 0.11, "after2": 0.04, "eta": 1.6}
NUMERIC: list[str] = []
SPEC = (
    'name = "freund_weibull"\n'
    'description = "Load sharing: a failure changes the other part\'s rate. With rate2 = 0, x1 is always first."\n'
    'reference = "Freund (1961); Lu (1989)"\n'
    "\n"
    "[survival]\n"
    'x1_first = "rate1*exp(-after2*x2**eta + x1**eta*(after2 - total))/(-after2 + total) + (-after2 + '
    'rate2)*exp(-total*x2**eta)/(-after2 + total)"\n'
    'x2_first = "rate2*exp(-after1*x1**eta + x2**eta*(after1 - total))/(-after1 + total) + (-after1 + '
    'rate1)*exp(-total*x1**eta)/(-after1 + total)"\n'
    "\n"
    "[where]\n"
    'total = "rate1 + rate2"\n'
    "\n"
    "[parameters]\n"
    'rate1 = { range = "(0, inf)", example = 0.05 }\n'
    'rate2 = { range = "[0, inf)", example = 0.02 }\n'
    'after1 = { range = "(0, inf)", example = 0.11 }\n'
    'after2 = { range = "(0, inf)", example = 0.04 }\n'
    'eta = { range = "(0, inf)", example = 1.6 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf_1(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """The survival function S, where x1 = t <= x2 = y.

    Returns the log of:
        S(t, y) = ((rate2 - after2)*exp(-total*y^eta) + rate1*exp(-(total - after2)*t^eta - after2*y^eta))
            /(total - after2)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    eta_times_log_y = eta * xp.log(y)
    Z1 = xp.log_cdf(xp.log(eta) + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    log_Z2 = (
        Z1 + eta_times_log_y + xp.log(rate1) + xp.log_exprel((rate1 + rate2 - after2) * xp.exp(Z1 + eta_times_log_y))
    )
    return xp.logaddexp(0, log_Z2) - total * xp.exp(eta_times_log_y)


@_formula.logarithm
def log_partial_1(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        g_1(t, y) = rate1*eta*t^(eta - 1)*exp(-(total - after2)*t^eta - after2*y^eta)
        where total = rate1 + rate2
    """
    log_t = xp.log(t)
    return (
        (after2 - rate1 - rate2) * xp.exp(eta * log_t) + (eta - 1) * log_t + xp.log(eta) + xp.log(rate1)
        - after2 * xp.exp(eta * xp.log(y))
    )


@_formula.logarithm
def log_late_partial_1(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Equation 1: -S2 = -dS/dx2, where x1 = t <= x2 = y.

    Returns the log of:
        -S_2(t, y) = eta*y^(eta - 1)*(total*(rate2 - after2)*exp(-total*y^eta)
            + rate1*after2*exp(-(total - after2)*t^eta - after2*y^eta))/(total - after2)
        where total = rate1 + rate2
    """
    log_y = xp.log(y)
    total = rate1 + rate2
    log_eta = xp.log(eta)
    Z1 = xp.log_cdf(log_eta + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    log_Z2 = (
        Z1 + eta * log_y + xp.log(after2) + xp.log(rate1)
        + xp.log_exprel((rate1 + rate2 - after2) * xp.exp(Z1 + eta * log_y))
    )
    return (eta - 1) * log_y + log_eta + xp.logaddexp(log_Z2, xp.log(rate2)) - total * xp.exp(eta * log_y)


@_formula.logarithm
def log_density_1(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        f(t, y) = rate1*after2*eta^2*(t*y)^(eta - 1)*exp(-(total - after2)*t^eta - after2*y^eta)
        where total = rate1 + rate2
    """
    log_t = xp.log(t)
    log_y = xp.log(y)
    return (
        2 * xp.log(eta) + (after2 - rate1 - rate2) * xp.exp(eta * log_t) + (eta - 1) * (log_t + log_y) + xp.log(after2)
        + xp.log(rate1) - after2 * xp.exp(eta * log_y)
    )


@_formula.logarithm
def log_margin_2(y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """The margin P[x2 > y].

    Returns the log of:
        P[X2 > y] = ((rate2 - after2)*exp(-total*y^eta) + rate1*exp(-after2*y^eta))/(total - after2)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    eta_times_log_y = eta * xp.log(y)
    Z1 = xp.exp(eta_times_log_y)
    log_Z2 = eta_times_log_y + xp.log(rate1) + xp.log_exprel((rate1 + rate2 - after2) * Z1)
    return xp.logaddexp(0, log_Z2) - total * Z1


@_formula.logarithm
def log_sf_2(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """The survival function S, where x2 = t <= x1 = y.

    Returns the log of:
        S(y, t) = ((rate1 - after1)*exp(-total*y^eta) + rate2*exp(-(total - after1)*t^eta - after1*y^eta))
            /(total - after1)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    eta_times_log_y = eta * xp.log(y)
    Z1 = xp.log_cdf(xp.log(eta) + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    log_Z2 = (
        Z1 + eta_times_log_y + xp.log(rate2) + xp.log_exprel((rate1 + rate2 - after1) * xp.exp(Z1 + eta_times_log_y))
    )
    return xp.logaddexp(0, log_Z2) - total * xp.exp(eta_times_log_y)


@_formula.logarithm
def log_partial_2(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Equation 1: g = -S2 = -dS/dx2, where x2 = t <= x1 = y.

    Returns the log of:
        g_2(t, y) = rate2*eta*t^(eta - 1)*exp(-(total - after1)*t^eta - after1*y^eta)
        where total = rate1 + rate2
    """
    log_t = xp.log(t)
    return (
        (after1 - rate1 - rate2) * xp.exp(eta * log_t) + (eta - 1) * log_t + xp.log(eta) + xp.log(rate2)
        - after1 * xp.exp(eta * xp.log(y))
    )


@_formula.logarithm
def log_late_partial_2(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Equation 1: -S1 = -dS/dx1, where x2 = t <= x1 = y.

    Returns the log of:
        -S_1(y, t) = eta*y^(eta - 1)*(total*(rate1 - after1)*exp(-total*y^eta)
            + rate2*after1*exp(-(total - after1)*t^eta - after1*y^eta))/(total - after1)
        where total = rate1 + rate2
    """
    log_y = xp.log(y)
    total = rate1 + rate2
    log_eta = xp.log(eta)
    Z1 = xp.log_cdf(log_eta + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    log_Z2 = (
        Z1 + eta * log_y + xp.log(after1) + xp.log(rate2)
        + xp.log_exprel((rate1 + rate2 - after1) * xp.exp(Z1 + eta * log_y))
    )
    return (eta - 1) * log_y + log_eta + xp.logaddexp(log_Z2, xp.log(rate1)) - total * xp.exp(eta * log_y)


@_formula.logarithm
def log_density_2(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """The density f, where x2 = t <= x1 = y.

    Returns the log of:
        f(y, t) = rate2*after1*eta^2*(t*y)^(eta - 1)*exp(-(total - after1)*t^eta - after1*y^eta)
        where total = rate1 + rate2
    """
    log_t = xp.log(t)
    log_y = xp.log(y)
    return (
        2 * xp.log(eta) + (after1 - rate1 - rate2) * xp.exp(eta * log_t) + (eta - 1) * (log_t + log_y) + xp.log(after1)
        + xp.log(rate2) - after1 * xp.exp(eta * log_y)
    )


@_formula.logarithm
def log_margin_1(y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """The margin P[x1 > y].

    Returns the log of:
        P[X1 > y] = ((rate1 - after1)*exp(-total*y^eta) + rate2*exp(-after1*y^eta))/(total - after1)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    eta_times_log_y = eta * xp.log(y)
    Z1 = xp.exp(eta_times_log_y)
    log_Z2 = eta_times_log_y + xp.log(rate2) + xp.log_exprel((rate1 + rate2 - after1) * Z1)
    return xp.logaddexp(0, log_Z2) - total * Z1


@_formula.logarithm
def first_log_sf_pooled(t: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        P[X(1) > t] = exp(-total*t^eta)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    return -total * xp.exp(eta * xp.log(t))


@_formula.value
def first_limit_pooled(log_p: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        UCL1 = (-log(p)/total)^(1/eta)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    log_total = xp.log(total)
    return xp.exp((xp.log(-log_p) - log_total) / eta)


@_formula.logarithm
def log_first_density_1(t: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        g_1(t, t) = rate1*eta*t^(eta - 1)*exp(-total*t^eta)
        where total = rate1 + rate2
    """
    log_t = xp.log(t)
    total = rate1 + rate2
    return (eta - 1) * log_t + xp.log(eta) + xp.log(rate1) - total * xp.exp(eta * log_t)


@_formula.logarithm
def log_order_probability_1(rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        P[X1 < X2] = rate1/total
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    log_total = xp.log(total)
    return xp.log(rate1) - log_total


# Theorem 1: P[first > t], given that x1 is first.
first_log_sf_1 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x1 is first.
first_limit_1 = first_limit_pooled


@_formula.logarithm
def log_first_density_2(t: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Lemma 1: the density of a first event at t where x2 is first.

    Returns the log of:
        g_2(t, t) = rate2*eta*t^(eta - 1)*exp(-total*t^eta)
        where total = rate1 + rate2
    """
    log_t = xp.log(t)
    total = rate1 + rate2
    return (eta - 1) * log_t + xp.log(eta) + xp.log(rate2) - total * xp.exp(eta * log_t)


@_formula.logarithm
def log_order_probability_2(rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Theorem 1: P[x2 is first].

    Returns the log of:
        P[X2 < X1] = rate2/total
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    log_total = xp.log(total)
    return xp.log(rate2) - log_total


# Theorem 1: P[first > t], given that x2 is first.
first_log_sf_2 = first_log_sf_pooled


# Theorem 1: the limit that the first event passes with probability p, given that x2 is first.
first_limit_2 = first_limit_pooled


@_formula.logarithm
def second_log_sf_1(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        P[X(2) > y | X1 = t < X2] = exp(-after2*(y^eta - t^eta))
    """
    Z1 = xp.log_cdf(xp.log(eta) + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    return -after2 * xp.exp(Z1 + eta * xp.log(y))


@_formula.value
def second_limit_1(t: Real, log_p: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x1 is first, at t.

    Returns:
        UCL2_1(t) = (t^eta - log(p)/after2)^(1/eta)
    """
    return xp.exp(xp.logaddexp(eta * xp.log(t), xp.log(-log_p) - xp.log(after2)) / eta)


@_formula.logarithm
def second_log_sf_2(t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Theorem 2: P[second > y], given that x2 is first, at t.

    Returns the log of:
        P[X(2) > y | X2 = t < X1] = exp(-after1*(y^eta - t^eta))
    """
    Z1 = xp.log_cdf(xp.log(eta) + xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t))))
    return -after1 * xp.exp(Z1 + eta * xp.log(y))


@_formula.value
def second_limit_2(t: Real, log_p: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """Theorem 2: the limit that the second event passes with probability p, given that x2 is first, at t.

    Returns:
        UCL2_2(t) = (t^eta - log(p)/after1)^(1/eta)
    """
    return xp.exp(xp.logaddexp(eta * xp.log(t), xp.log(-log_p) - xp.log(after1)) / eta)


@_formula.value
def mean_x1(rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """E[x1].

    Returns:
        E[X1] = ((rate1 - after1)/total^(1/eta) + rate2/after1^(1/eta))*gamma(1 + 1/eta)/(total - after1)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    log_total = xp.log(total)
    minus_log_total_to_one_over_eta = -log_total / eta
    log_rate1 = xp.log(rate1)
    log_after1 = xp.log(after1)
    minus_log_after1_per_eta = -log_after1 / eta
    log_rate2 = xp.log(rate2)
    offset = (
        xp.largest(log_rate1 + minus_log_total_to_one_over_eta, log_rate2 + minus_log_after1_per_eta, log_after1
        + minus_log_total_to_one_over_eta)
    )
    Z1 = (
        xp.exp(log_rate1 + minus_log_total_to_one_over_eta - offset)
        + xp.exp(log_rate2 + minus_log_after1_per_eta - offset)
        - xp.exp(log_after1 + minus_log_total_to_one_over_eta - offset)
    )
    return Z1 * xp.exp(offset + xp.loggamma(1 + 1 / eta)) / (rate1 + rate2 - after1)


@_formula.value
def mean_x2(rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """E[x2].

    Returns:
        E[X2] = ((rate2 - after2)/total^(1/eta) + rate1/after2^(1/eta))*gamma(1 + 1/eta)/(total - after2)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    log_total = xp.log(total)
    minus_log_total_to_one_over_eta = -log_total / eta
    log_rate2 = xp.log(rate2)
    log_after2 = xp.log(after2)
    minus_log_after2_per_eta = -log_after2 / eta
    log_rate1 = xp.log(rate1)
    offset = (
        xp.largest(log_rate2 + minus_log_total_to_one_over_eta, log_rate1 + minus_log_after2_per_eta, log_after2
        + minus_log_total_to_one_over_eta)
    )
    Z1 = (
        xp.exp(log_rate1 + minus_log_after2_per_eta - offset)
        + xp.exp(log_rate2 + minus_log_total_to_one_over_eta - offset)
        - xp.exp(log_after2 + minus_log_total_to_one_over_eta - offset)
    )
    return Z1 * xp.exp(offset + xp.loggamma(1 + 1 / eta)) / (rate1 + rate2 - after2)


@_formula.value
def mean_first(rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """E[min(x1, x2)].

    Returns:
        E[X(1)] = gamma(1 + 1/eta)/total^(1/eta)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    log_total = xp.log(total)
    return xp.exp(xp.loggamma(1 + 1 / eta) - log_total / eta)


@_formula.value
def mean_second(rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """E[max(x1, x2)].

    Returns:
        E[X(2)] = (((rate1 - after1)/total^(1/eta) + rate2/after1^(1/eta))/(total - after1)
            + ((rate2 - after2)/total^(1/eta) + rate1/after2^(1/eta))/(total - after2) - total^(-1/eta))
            *gamma(1 + 1/eta)
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    log_total = xp.log(total)
    minus_log_total_to_one_over_eta = -log_total / eta
    log_rate1 = xp.log(rate1)
    log_after1 = xp.log(after1)
    minus_log_after1_per_eta = -log_after1 / eta
    log_rate2 = xp.log(rate2)
    offset = (
        xp.largest(log_rate1 + minus_log_total_to_one_over_eta, log_rate2 + minus_log_after1_per_eta, log_after1
        + minus_log_total_to_one_over_eta)
    )
    log_after2 = xp.log(after2)
    minus_log_after2_per_eta = -log_after2 / eta
    offset_2 = (
        xp.largest(log_rate2 + minus_log_total_to_one_over_eta, log_rate1 + minus_log_after2_per_eta, log_after2
        + minus_log_total_to_one_over_eta)
    )
    minus_log_total_to_one_over_eta_2 = xp.largest(minus_log_total_to_one_over_eta, offset, offset_2)
    one_minus_total_to_one_over_rate2 = xp.exp(minus_log_total_to_one_over_eta - minus_log_total_to_one_over_eta_2)
    Z1 = (
        xp.exp(log_rate1 + minus_log_total_to_one_over_eta - offset)
        + xp.exp(log_rate2 + minus_log_after1_per_eta - offset)
        - xp.exp(log_after1 + minus_log_total_to_one_over_eta - offset)
    )
    Z2 = Z1 * xp.exp(offset - minus_log_total_to_one_over_eta_2) / (rate1 + rate2 - after1)
    Z3 = (
        xp.exp(log_rate1 + minus_log_after2_per_eta - offset_2)
        + xp.exp(log_rate2 + minus_log_total_to_one_over_eta - offset_2)
        - xp.exp(log_after2 + minus_log_total_to_one_over_eta - offset_2)
    )
    Z4 = Z3 * xp.exp(offset_2 - minus_log_total_to_one_over_eta_2) / (rate1 + rate2 - after2)
    return (
        (Z2 + Z4 - one_minus_total_to_one_over_rate2)
        * xp.exp(minus_log_total_to_one_over_eta_2 + xp.loggamma(1 + 1 / eta))
    )


@_formula.value
def mean_tbe(rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real) -> Real:
    """E[TBE], the mean time between events.

    Returns:
        E[TBE] = (((rate1 - after1)/total^(1/eta) + rate2/after1^(1/eta))/(total - after1)
            + ((rate2 - after2)/total^(1/eta) + rate1/after2^(1/eta))/(total - after2) - total^(-1/eta))
            *gamma(1 + 1/eta)/2
        where total = rate1 + rate2
    """
    total = rate1 + rate2
    log_total = xp.log(total)
    minus_log_total_to_one_over_eta = -log_total / eta
    log_rate1 = xp.log(rate1)
    log_after1 = xp.log(after1)
    minus_log_after1_per_eta = -log_after1 / eta
    log_rate2 = xp.log(rate2)
    offset = (
        xp.largest(log_rate1 + minus_log_total_to_one_over_eta, log_rate2 + minus_log_after1_per_eta, log_after1
        + minus_log_total_to_one_over_eta)
    )
    log_after2 = xp.log(after2)
    minus_log_after2_per_eta = -log_after2 / eta
    offset_2 = (
        xp.largest(log_rate2 + minus_log_total_to_one_over_eta, log_rate1 + minus_log_after2_per_eta, log_after2
        + minus_log_total_to_one_over_eta)
    )
    minus_log_total_to_one_over_eta_2 = xp.largest(minus_log_total_to_one_over_eta, offset, offset_2)
    one_minus_total_to_one_over_rate2 = xp.exp(minus_log_total_to_one_over_eta - minus_log_total_to_one_over_eta_2)
    Z1 = (
        xp.exp(log_rate1 + minus_log_total_to_one_over_eta - offset)
        + xp.exp(log_rate2 + minus_log_after1_per_eta - offset)
        - xp.exp(log_after1 + minus_log_total_to_one_over_eta - offset)
    )
    Z2 = Z1 * xp.exp(offset - minus_log_total_to_one_over_eta_2) / (rate1 + rate2 - after1)
    Z3 = (
        xp.exp(log_rate1 + minus_log_after2_per_eta - offset_2)
        + xp.exp(log_rate2 + minus_log_total_to_one_over_eta - offset_2)
        - xp.exp(log_after2 + minus_log_total_to_one_over_eta - offset_2)
    )
    Z4 = Z3 * xp.exp(offset_2 - minus_log_total_to_one_over_eta_2) / (rate1 + rate2 - after2)
    return (
        (Z2 + Z4 - one_minus_total_to_one_over_rate2)
        * xp.exp(minus_log_total_to_one_over_eta_2 + xp.loggamma(1 + 1 / eta)) / 2
    )


@_formula.value
def ats_first_signal(
    lower: Real, upper: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real, rate1_star: Real,
    rate2_star: Real, after1_star: Real, after2_star: Real, eta_star: Real,
) -> Real:
    """Theorem 3: P*[the first event signals].

    Returns:
        P1_star = 1 - (1 - lower)^(total_star/total) + upper^(total_star/total), if eta_star = eta
        where total = rate1 + rate2
        where total_star = rate1_star + rate2_star
    """
    if eta_star != eta:
        raise NotImplementedError("This closed form needs eta_star = eta.")
    total = rate1 + rate2
    total_star = rate1_star + rate2_star
    return xp.exp(total_star * xp.log(upper) / total) - xp.expm1(total_star * xp.log(1 - lower) / total)


@_formula.value
def ats_quiet(
    lower: Real, upper: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real, rate1_star: Real,
    rate2_star: Real, after1_star: Real, after2_star: Real, eta_star: Real,
) -> Real:
    """Theorem 3: P*[the first event is inside its limits, and no tie].

    Returns:
        Q_star = (1 - lower)^(total_star/total) - upper^(total_star/total), if eta_star = eta
        where total = rate1 + rate2
        where total_star = rate1_star + rate2_star
    """
    if eta_star != eta:
        raise NotImplementedError("This closed form needs eta_star = eta.")
    total = rate1 + rate2
    total_star = rate1_star + rate2_star
    return xp.exp(total_star * xp.log(1 - lower) / total) - xp.exp(total_star * xp.log(upper) / total)


@_formula.value
def ats_second_signal(
    lower: Real, upper: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real, rate1_star: Real,
    rate2_star: Real, after1_star: Real, after2_star: Real, eta_star: Real,
) -> Real:
    """Theorem 3: P*[the second event signals, and the first does not].

    Returns:
        P2_star = ((1 - lower)^(total_star/total) - upper^(total_star/total))
            *(rate1_star*(1 - (1 - lower)^(after2_star/after2) + upper^(after2_star/after2))
            + rate2_star*(1 - (1 - lower)^(after1_star/after1) + upper^(after1_star/after1)))/total_star,
            if eta_star = eta
        where total = rate1 + rate2
        where total_star = rate1_star + rate2_star
    """
    if eta_star != eta:
        raise NotImplementedError("This closed form needs eta_star = eta.")
    total = rate1 + rate2
    total_star = rate1_star + rate2_star
    Z1 = total_star * xp.log(1 - lower) / total
    log_upper = xp.log(upper)
    total_star_times_log_upper_per_total = total_star * log_upper / total
    offset = xp.largest(Z1, total_star_times_log_upper_per_total)
    Z2 = xp.exp(Z1 - offset) - xp.exp(total_star_times_log_upper_per_total - offset)
    log_total_star = xp.log(total_star)
    log_lower = xp.log(lower)
    log_logrel_minus_lower = xp.log_logrel(-lower)
    log_Z3 = log_logrel_minus_lower + log_lower + xp.log(after1_star) - xp.log(after1)
    log_Z4 = xp.log(rate2_star) + xp.logaddexp(xp.log_cdf(log_Z3), after1_star * log_upper / after1) - log_total_star
    log_Z5 = log_logrel_minus_lower + log_lower + xp.log(after2_star) - xp.log(after2)
    log_Z6 = xp.log(rate1_star) + xp.logaddexp(xp.log_cdf(log_Z5), after2_star * log_upper / after2) - log_total_star
    return Z2 * xp.exp(offset + xp.logaddexp(log_Z4, log_Z6))


@_formula.gradient
def log_sf_1_gradient(
    t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_sf_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    total = rate1 + rate2
    log_y = xp.log(y)
    Z1 = xp.exp(eta * log_y)
    log_rate1 = xp.log(rate1)
    log_eta = xp.log(eta)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t)))
    log_eta_plus_log_log_y_over_t = log_eta + log_log_y_over_t
    Z2 = xp.log_cdf(log_eta_plus_log_log_y_over_t)
    rate1_plus_rate2_minus_after2 = rate1 + rate2 - after2
    Z3 = xp.exp(Z2 + eta * log_y)
    Z4 = rate1_plus_rate2_minus_after2 * Z3
    log_exprel_Z4 = xp.log_exprel(Z4)
    Z5 = xp.logaddexp(0, Z2 + eta * log_y + log_exprel_Z4 + log_rate1)
    Z6 = xp.exp(Z2 + eta * log_y + log_exprel_Z4 + log_rate1 - Z5)
    log_exprel_slope_Z4 = xp.log_exprel_slope(Z4)
    Z7 = Z3 * Z6 * log_exprel_slope_Z4
    Z8 = rate1_plus_rate2_minus_after2 * Z3 * Z6 * log_exprel_slope_Z4
    Z9 = xp.exp(log_eta + log_log_y_over_t - Z2 - xp.exp(log_eta_plus_log_log_y_over_t))
    return (
        Z5 - total * Z1,
        Z6 / rate1 + Z7 - Z1,
        Z7 - Z1,
        0,
        -Z3 * Z6 * log_exprel_slope_Z4,
        (Z6 + Z8 - total * Z1) * log_y + (Z6 + Z8) * Z9 / eta,
    )


@_formula.gradient
def log_partial_1_gradient(
    t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    after2_minus_rate1_minus_rate2 = after2 - rate1 - rate2
    Z1 = xp.exp(eta * log_t)
    log_y = xp.log(y)
    Z2 = xp.exp(eta * log_y)
    return (
        (eta - 1) * log_t + after2_minus_rate1_minus_rate2 * Z1 + xp.log(eta) + xp.log(rate1) - after2 * Z2,
        1 / rate1 - Z1,
        -Z1,
        0,
        Z1 - Z2,
        1 / eta + after2_minus_rate1_minus_rate2 * Z1 * log_t + log_t - after2 * Z2 * log_y,
    )


@_formula.gradient
def log_late_partial_1_gradient(
    t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    total = rate1 + rate2
    Z1 = xp.exp(eta * log_y)
    log_eta = xp.log(eta)
    log_after2 = xp.log(after2)
    log_rate1 = xp.log(rate1)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t)))
    log_eta_plus_log_log_y_over_t = log_eta + log_log_y_over_t
    Z2 = xp.log_cdf(log_eta_plus_log_log_y_over_t)
    rate1_plus_rate2_minus_after2 = rate1 + rate2 - after2
    Z3 = xp.exp(Z2 + eta * log_y)
    Z4 = rate1_plus_rate2_minus_after2 * Z3
    log_exprel_Z4 = xp.log_exprel(Z4)
    log_rate2 = xp.log(rate2)
    Z5 = xp.logaddexp(Z2 + eta * log_y + log_after2 + log_exprel_Z4 + log_rate1, log_rate2)
    Z6 = xp.exp(Z2 + eta * log_y + log_after2 + log_exprel_Z4 + log_rate1 - Z5)
    log_exprel_slope_Z4 = xp.log_exprel_slope(Z4)
    Z7 = Z3 * Z6 * log_exprel_slope_Z4
    Z8 = rate1_plus_rate2_minus_after2 * Z3 * Z6 * log_exprel_slope_Z4
    Z9 = xp.exp(log_eta + log_log_y_over_t - Z2 - xp.exp(log_eta_plus_log_log_y_over_t))
    return (
        (eta - 1) * log_y + Z5 + log_eta - total * Z1,
        Z6 / rate1 + Z7 - Z1,
        Z7 + xp.exp(log_rate2 - Z5) / rate2 - Z1,
        0,
        Z6 / after2 - Z3 * Z6 * log_exprel_slope_Z4,
        (1 + (Z6 + Z8) * Z9) / eta + (Z6 + Z8 - total * Z1) * log_y + log_y,
    )


@_formula.gradient
def log_density_1_gradient(
    t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_density_1, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_y = xp.log(y)
    after2_minus_rate1_minus_rate2 = after2 - rate1 - rate2
    Z1 = xp.exp(eta * log_t)
    Z2 = xp.exp(eta * log_y)
    return (
        2 * xp.log(eta) + (eta - 1) * (log_t + log_y) + after2_minus_rate1_minus_rate2 * Z1 + xp.log(after2)
        + xp.log(rate1) - after2 * Z2,
        1 / rate1 - Z1,
        -Z1,
        0,
        1 / after2 + Z1 - Z2,
        2 / eta + after2_minus_rate1_minus_rate2 * Z1 * log_t + log_t + log_y - after2 * Z2 * log_y,
    )


@_formula.gradient
def log_sf_2_gradient(
    t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_sf_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    total = rate1 + rate2
    log_y = xp.log(y)
    Z1 = xp.exp(eta * log_y)
    log_rate2 = xp.log(rate2)
    log_eta = xp.log(eta)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t)))
    log_eta_plus_log_log_y_over_t = log_eta + log_log_y_over_t
    Z2 = xp.log_cdf(log_eta_plus_log_log_y_over_t)
    rate1_plus_rate2_minus_after1 = rate1 + rate2 - after1
    Z3 = xp.exp(Z2 + eta * log_y)
    Z4 = rate1_plus_rate2_minus_after1 * Z3
    log_exprel_Z4 = xp.log_exprel(Z4)
    Z5 = xp.logaddexp(0, Z2 + eta * log_y + log_exprel_Z4 + log_rate2)
    Z6 = xp.exp(Z2 + eta * log_y + log_exprel_Z4 + log_rate2 - Z5)
    log_exprel_slope_Z4 = xp.log_exprel_slope(Z4)
    Z7 = Z3 * Z6 * log_exprel_slope_Z4
    Z8 = rate1_plus_rate2_minus_after1 * Z3 * Z6 * log_exprel_slope_Z4
    Z9 = xp.exp(log_eta + log_log_y_over_t - Z2 - xp.exp(log_eta_plus_log_log_y_over_t))
    return (
        Z5 - total * Z1,
        Z7 - Z1,
        Z6 / rate2 + Z7 - Z1,
        -Z3 * Z6 * log_exprel_slope_Z4,
        0,
        (Z6 + Z8 - total * Z1) * log_y + (Z6 + Z8) * Z9 / eta,
    )


@_formula.gradient
def log_partial_2_gradient(
    t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    after1_minus_rate1_minus_rate2 = after1 - rate1 - rate2
    Z1 = xp.exp(eta * log_t)
    log_y = xp.log(y)
    Z2 = xp.exp(eta * log_y)
    return (
        (eta - 1) * log_t + after1_minus_rate1_minus_rate2 * Z1 + xp.log(eta) + xp.log(rate2) - after1 * Z2,
        -Z1,
        1 / rate2 - Z1,
        Z1 - Z2,
        0,
        1 / eta + after1_minus_rate1_minus_rate2 * Z1 * log_t + log_t - after1 * Z2 * log_y,
    )


@_formula.gradient
def log_late_partial_2_gradient(
    t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_late_partial_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_y = xp.log(y)
    total = rate1 + rate2
    Z1 = xp.exp(eta * log_y)
    log_eta = xp.log(eta)
    log_after1 = xp.log(after1)
    log_rate2 = xp.log(rate2)
    log_log_y_over_t = xp.log(xp.logaddexp(0, xp.log(y - t) - xp.log(t)))
    log_eta_plus_log_log_y_over_t = log_eta + log_log_y_over_t
    Z2 = xp.log_cdf(log_eta_plus_log_log_y_over_t)
    rate1_plus_rate2_minus_after1 = rate1 + rate2 - after1
    Z3 = xp.exp(Z2 + eta * log_y)
    Z4 = rate1_plus_rate2_minus_after1 * Z3
    log_exprel_Z4 = xp.log_exprel(Z4)
    log_rate1 = xp.log(rate1)
    Z5 = xp.logaddexp(Z2 + eta * log_y + log_after1 + log_exprel_Z4 + log_rate2, log_rate1)
    Z6 = xp.exp(Z2 + eta * log_y + log_after1 + log_exprel_Z4 + log_rate2 - Z5)
    log_exprel_slope_Z4 = xp.log_exprel_slope(Z4)
    Z7 = Z3 * Z6 * log_exprel_slope_Z4
    Z8 = rate1_plus_rate2_minus_after1 * Z3 * Z6 * log_exprel_slope_Z4
    Z9 = xp.exp(log_eta + log_log_y_over_t - Z2 - xp.exp(log_eta_plus_log_log_y_over_t))
    return (
        (eta - 1) * log_y + Z5 + log_eta - total * Z1,
        Z7 + xp.exp(log_rate1 - Z5) / rate1 - Z1,
        Z6 / rate2 + Z7 - Z1,
        Z6 / after1 - Z3 * Z6 * log_exprel_slope_Z4,
        0,
        (1 + (Z6 + Z8) * Z9) / eta + (Z6 + Z8 - total * Z1) * log_y + log_y,
    )


@_formula.gradient
def log_density_2_gradient(
    t: Real, y: Real, rate1: Real, rate2: Real, after1: Real, after2: Real, eta: Real,
) -> tuple[Real, ...]:
    """log_density_2, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_y = xp.log(y)
    after1_minus_rate1_minus_rate2 = after1 - rate1 - rate2
    Z1 = xp.exp(eta * log_t)
    Z2 = xp.exp(eta * log_y)
    return (
        2 * xp.log(eta) + (eta - 1) * (log_t + log_y) + after1_minus_rate1_minus_rate2 * Z1 + xp.log(after1)
        + xp.log(rate2) - after1 * Z2,
        -Z1,
        1 / rate2 - Z1,
        1 / after1 + Z1 - Z2,
        0,
        2 / eta + after1_minus_rate1_minus_rate2 * Z1 * log_t + log_t + log_y - after1 * Z2 * log_y,
    )
