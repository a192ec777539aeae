# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait gamma, a family of one time.

    import numpy as np, btbe_generated.waits.gamma as family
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
    "log_hazard", "log_hazard_gradient", "log_sf", "log_sf_gradient", "mean",
]

BTBE_FORMAT = 4
NAME = "gamma"
DESCRIPTION = "A sum of exponential steps, as many as the shape. Its hazard tends to 1/scale."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale": ("(0, inf)", 2.0),
    "shape": ("(0, inf)", 2.5),
}
EXAMPLE = {"scale": 2.0, "shape": 2.5}
NUMERIC: list[str] = ["limit"]
SPEC = (
    'name = "gamma"\n'
    'description = "A sum of exponential steps, as many as the shape. Its hazard tends to 1/scale."\n'
    'survival = "gammaincc(shape, x/scale)"\n'
    "\n"
    "[parameters]\n"
    'scale = { range = "(0, inf)", example = 2.0 }\n'
    'shape = { range = "(0, inf)", example = 2.5 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@functools.cache
def _numerics() -> Any:
    """What the functions in NUMERIC call. It works from the formulas below."""
    from btbe_generated._numerics import WaitNumerics

    return WaitNumerics(globals())


@_formula.logarithm
def log_sf(t: Real, scale: Real, shape: Real) -> Real:
    """The survival function.

    Returns the log of:
        S(t) = uppergamma(shape, t/scale)/gamma(shape)
    """
    return xp.log_gammaincc(shape, t / scale)


@_formula.logarithm
def log_hazard(t: Real, scale: Real, shape: Real) -> Real:
    """The hazard.

    Returns the log of:
        h(t) = t^(shape - 1)*exp(-t/scale)/(scale^shape*uppergamma(shape, t/scale))
    """
    return (
        (shape - 1) * xp.log(t) - shape * xp.log(scale) - t / scale - xp.log_gammaincc(shape, t / scale)
        - xp.loggamma(shape)
    )


@_formula.numeric
def limit(log_p: Real, scale: Real, shape: Real) -> Real:
    """The limit that the wait passes with probability p.

    Found numerically, from:
        S(UCL) = p
    """
    return _numerics().wait_limit(log_p, scale, shape)


@_formula.value
def mean(scale: Real, shape: Real) -> Real:
    """The mean wait.

    Returns:
        E[X] = scale*gamma(2 + shape)/((1 + shape)*gamma(shape))
    """
    return scale * xp.exp(xp.loggamma(2 + shape) - xp.loggamma(shape)) / (1 + shape)


@_formula.gradient
def log_sf_gradient(t: Real, scale: Real, shape: Real) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    t_over_scale = t / scale
    Z1 = xp.log_gammaincc(shape, t_over_scale)
    Z2 = xp.exp((shape - 1) * xp.log(t_over_scale) - Z1 - t / scale - xp.loggamma(shape))
    return (
        Z1,
        t * Z2 / scale**2,
        xp.log_gammaincc_slope(shape, t_over_scale),
    )


@_formula.gradient
def log_hazard_gradient(t: Real, scale: Real, shape: Real) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    t_over_scale = t / scale
    Z1 = -xp.log_gammaincc(shape, t_over_scale)
    minus_loggamma_shape = -xp.loggamma(shape)
    shape_minus_one = shape - 1
    log_t = xp.log(t)
    minus_t_over_scale = -t / scale
    log_scale = xp.log(scale)
    log_Z2 = Z1 + minus_loggamma_shape + minus_t_over_scale + shape_minus_one * xp.log(t_over_scale)
    return (
        Z1 + minus_loggamma_shape + minus_t_over_scale + shape_minus_one * log_t - shape * log_scale,
        -(t * xp.exp(log_Z2) - t) / scale**2 - shape / scale,
        log_t - log_scale - xp.digamma(shape) - xp.log_gammaincc_slope(shape, t_over_scale),
    )
