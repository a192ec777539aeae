# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait loglogistic, a family of one time.

    import numpy as np, btbe_generated.waits.loglogistic as family
    lcl, ucl = family.limit(np.log([0.99, 0.01]), **family.EXAMPLE)
    print(lcl, ucl)  # 1% of waits are shorter than lcl, and 1% are longer than ucl

They are derived from its survival function, which is in SPEC. The spec's x, the time waited, is t here. In the
formulas, X is the wait, S its survival function, h its hazard, and UCL the limit that it passes with probability p.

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
    "DESCRIPTION", "EXAMPLE", "NAME", "NUMERIC", "PARAMETERS", "REFERENCE", "SPEC", "PrecisionError", "limit",
    "log_hazard", "log_hazard_gradient", "log_sf", "log_sf_gradient", "mean",
]

BTBE_FORMAT = 4
NAME = "loglogistic"
DESCRIPTION = "A heavy tail, and a hazard that rises and then falls if shape > 1. Its median is the scale."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale": ("(0, inf)", 5.0),
    "shape": ("(0, inf)", 3.0),
}
EXAMPLE = {"scale": 5.0, "shape": 3.0}
NUMERIC: list[str] = []
SPEC = (
    'name = "loglogistic"\n'
    'description = "A heavy tail, and a hazard that rises and then falls if shape > 1. Its median is the scale."\n'
    'survival = "1/(1 + (x/scale)^shape)"\n'
    "\n"
    "[parameters]\n"
    'scale = { range = "(0, inf)", example = 5.0 }\n'
    'shape = { range = "(0, inf)", example = 3.0 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf(t: Real, scale: Real, shape: Real) -> Real:
    """The survival function.

    Returns the log of:
        S(t) = 1/(1 + (t/scale)^shape)
    """
    return -xp.logaddexp(0, (xp.log(t) - xp.log(scale)) * shape)


@_formula.logarithm
def log_hazard(t: Real, scale: Real, shape: Real) -> Real:
    """The hazard.

    Returns the log of:
        h(t) = shape*t^(shape - 1)/(scale^shape*(1 + (t/scale)^shape))
    """
    log_scale = xp.log(scale)
    log_t = xp.log(t)
    return (shape - 1) * log_t + xp.log(shape) - shape * log_scale - xp.logaddexp(0, (log_t - log_scale) * shape)


@_formula.value
def limit(log_p: Real, scale: Real, shape: Real) -> Real:
    """The limit that the wait passes with probability p.

    Returns:
        UCL = scale*(1/p - 1)^(1/shape)
    """
    return scale * xp.exp((xp.log(-log_p) + xp.log_exprel(-log_p)) / shape)


@_formula.value
def mean(scale: Real, shape: Real) -> Real:
    """The mean wait.

    Returns:
        E[X] = scale*gamma(1 + 1/shape)*gamma(1 - 1/shape), if 1/shape < 1
    """
    _mean = scale * xp.exp(xp.loggamma(1 + 1 / shape) + xp.loggamma(1 - 1 / shape))
    return xp.pick(1 / shape - 1, _mean, xp.inf)


@_formula.gradient
def log_sf_gradient(t: Real, scale: Real, shape: Real) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t_over_scale = xp.log(t) - xp.log(scale)
    shape_times_log_t_over_scale = log_t_over_scale * shape
    Z1 = -xp.logaddexp(0, shape_times_log_t_over_scale)
    Z2 = xp.exp(Z1 + shape_times_log_t_over_scale)
    return (
        Z1,
        shape * Z2 / scale,
        -log_t_over_scale * Z2,
    )


@_formula.gradient
def log_hazard_gradient(t: Real, scale: Real, shape: Real) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_scale = xp.log(scale)
    log_t = xp.log(t)
    log_t_over_scale = log_t - log_scale
    shape_times_log_t_over_scale = log_t_over_scale * shape
    Z1 = -xp.logaddexp(0, shape_times_log_t_over_scale)
    Z2 = xp.exp(Z1 + shape_times_log_t_over_scale)
    return (
        (shape - 1) * log_t + Z1 + xp.log(shape) - shape * log_scale,
        (shape * Z2 - shape) / scale,
        1 / shape + log_t - log_scale - log_t_over_scale * Z2,
    )
