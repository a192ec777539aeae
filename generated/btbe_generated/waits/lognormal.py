# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait lognormal, a family of one time.

They are derived from its survival function, which is in SPEC. The spec's x, the time waited, is t here. In the
formulas, X is the wait, S its survival function, h its hazard, and UCL the limit that it passes with probability p.

Call a function with arrays for times and numbers for parameters. For a limit, pass log_p = log(a) to leave the
probability a above it, or log_p = log1p(-a) to leave a below it. A result is checked against a running error bound,
and redone in wider arithmetic if it needs it; where that takes mpmath and there is none, PrecisionError is raised.
`xp` stands for whichever arithmetic is in use. The log of 0 is -1e250 there, so that a formula gives its limit at 0.

These have no closed form here, and the btbe package computes them numerically:
limit, mean.
"""

from typing import Any

from btbe_generated._arithmetic import DOUBLES as DOUBLES
from btbe_generated._arithmetic import Formulas, Real
from btbe_generated._arithmetic import PrecisionError as PrecisionError
from btbe_generated._arithmetic import evaluate as evaluate

BTBE_FORMAT = 4
NAME = "lognormal"
DESCRIPTION = "The log of the wait is normal, as it often is for a task. Its median is the scale."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale": ("(0, inf)", 5.0),
    "sigma": ("(0, inf)", 0.6),
}
SPEC = (
    'name = "lognormal"\n'
    'description = "The log of the wait is normal, as it often is for a task. Its median is the scale."\n'
    'survival = "erfc(log(x/scale)/(sqrt(2)*sigma))/2"\n'
    "\n"
    "[parameters]\n"
    'scale = { range = "(0, inf)", example = 5.0 }\n'
    'sigma = { range = "(0, inf)", example = 0.6 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf(t: Real, scale: Real, sigma: Real) -> Real:
    """The survival function.

    Returns the log of:
        S(t) = Phi(-log(t/scale)/sigma)
    """
    return xp.log_ndtr((xp.log(scale) - xp.log(t)) / sigma)


@_formula.logarithm
def log_hazard(t: Real, scale: Real, sigma: Real) -> Real:
    """The hazard.

    Returns the log of:
        h(t) = exp(-log(t/scale)^2/(2*sigma^2))/(sigma*t*Phi(-log(t/scale)/sigma)*sqrt(2*pi))
    """
    log_t = xp.log(t)
    log_scale = xp.log(scale)
    exp_0 = xp.exp(0)
    return (
        -(exp_0 * log_scale - exp_0 * log_t)**2 / sigma**2 / 2 - log_t - xp.log(2) / 2 - xp.log(sigma)
        - xp.log(xp.pi) / 2 - xp.log_ndtr((log_scale - log_t) / sigma)
    )


@_formula.gradient
def log_sf_gradient(t: Real, scale: Real, sigma: Real) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale_over_t = xp.log(scale) - xp.log(t)
    log_ndtr_in_t = xp.log_ndtr(log_scale_over_t / sigma)
    exp_in_t = xp.exp(-log_ndtr_in_t - log_scale_over_t**2 / sigma**2 / 2)
    return (
        log_ndtr_in_t,
        exp_in_t / scale / sigma / xp.sqrt(2 * xp.pi),
        -log_scale_over_t * exp_in_t / sigma**2 / xp.sqrt(2 * xp.pi),
    )


@_formula.gradient
def log_hazard_gradient(t: Real, scale: Real, sigma: Real) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_scale = xp.log(scale)
    log_scale_over_t = log_scale - log_t
    product_in_t = -xp.log_ndtr(log_scale_over_t / sigma)
    exp_0 = xp.exp(0)
    exp_in_t = xp.exp(product_in_t - log_scale_over_t**2 / sigma**2 / 2)
    sum_in_t = (
        (2 * exp_0 * log_scale - 2 * exp_0 * log_t) * exp_0 / sigma**2 / 2 + exp_in_t / sigma / xp.sqrt(2 * xp.pi)
    )
    return (
        product_in_t - (exp_0 * log_scale - exp_0 * log_t)**2 / sigma**2 / 2 - log_t - xp.log(2) / 2 - xp.log(sigma)
        - xp.log(xp.pi) / 2,
        -sum_in_t / scale,
        (exp_0 * log_scale - exp_0 * log_t)**2 / sigma**3 + log_scale_over_t * exp_in_t / sigma**2 / xp.sqrt(2 * xp.pi)
        - 1 / sigma,
    )
