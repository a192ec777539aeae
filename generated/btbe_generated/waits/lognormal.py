# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait lognormal, a family of one time.

    import numpy as np, btbe_generated.waits.lognormal as family
    lcl, ucl = family.limit(np.log([0.99, 0.01]), **family.EXAMPLE)
    print(lcl, ucl)  # 1% of waits are shorter than lcl, and 1% are longer than ucl

They are derived from its survival function, which is in SPEC. The spec's x, the time waited, is t here. In the
formulas, X is the wait, S its survival function, h its hazard, and UCL the limit that it passes with probability p.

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
    "DESCRIPTION", "EXAMPLE", "NAME", "NUMERIC", "PARAMETERS", "REFERENCE", "SPEC", "PrecisionError", "limit",
    "log_hazard", "log_hazard_gradient", "log_sf", "log_sf_gradient",
]

BTBE_FORMAT = 4
NAME = "lognormal"
DESCRIPTION = "The log of the wait is normal, as it often is for a task. Its median is the scale."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale": ("(0, inf)", 5.0),
    "sigma": ("(0, inf)", 0.6),
}
EXAMPLE = {"scale": 5.0, "sigma": 0.6}
NUMERIC: list[str] = ["limit"]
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


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import WaitNumerics

    return WaitNumerics(globals())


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


@_formula.numeric
def limit(log_p: Real, scale: Real, sigma: Real) -> Real:
    """The limit that the wait passes with probability p.

    Found numerically, from:
        S(UCL) = p
    """
    return _numerics().wait_limit(log_p, scale, sigma)


@_formula.gradient
def log_sf_gradient(t: Real, scale: Real, sigma: Real) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale_over_t = xp.log(scale) - xp.log(t)
    Z1 = xp.log_ndtr(log_scale_over_t / sigma)
    Z2 = xp.exp(-Z1 - log_scale_over_t**2 / sigma**2 / 2)
    return (
        Z1,
        Z2 / scale / sigma / xp.sqrt(2 * xp.pi),
        -log_scale_over_t * Z2 / sigma**2 / xp.sqrt(2 * xp.pi),
    )


@_formula.gradient
def log_hazard_gradient(t: Real, scale: Real, sigma: Real) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_scale = xp.log(scale)
    log_scale_over_t = log_scale - log_t
    Z1 = -xp.log_ndtr(log_scale_over_t / sigma)
    exp_0 = xp.exp(0)
    Z2 = xp.exp(Z1 - log_scale_over_t**2 / sigma**2 / 2)
    Z3 = (2 * exp_0 * log_scale - 2 * exp_0 * log_t) * exp_0 / sigma**2 / 2 + Z2 / sigma / xp.sqrt(2 * xp.pi)
    return (
        Z1 - (exp_0 * log_scale - exp_0 * log_t)**2 / sigma**2 / 2 - log_t - xp.log(2) / 2 - xp.log(sigma)
        - xp.log(xp.pi) / 2,
        -Z3 / scale,
        (exp_0 * log_scale - exp_0 * log_t)**2 / sigma**3 + log_scale_over_t * Z2 / sigma**2 / xp.sqrt(2 * xp.pi)
        - 1 / sigma,
    )
