# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait exponential, a family of one time.

    import numpy as np, btbe_generated.waits.exponential as family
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
NAME = "exponential"
DESCRIPTION = "A constant hazard: the wait has no memory."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "scale": ("(0, inf)", 5.0),
}
EXAMPLE = {"scale": 5.0}
NUMERIC: list[str] = []
SPEC = (
    'name = "exponential"\n'
    'description = "A constant hazard: the wait has no memory."\n'
    'survival = "exp(-x/scale)"\n'
    "\n"
    "[parameters]\n"
    'scale = { range = "(0, inf)", example = 5.0 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf(t: Real, scale: Real) -> Real:
    """The survival function.

    Returns the log of:
        S(t) = exp(-t/scale)
    """
    return -t / scale


@_formula.logarithm
def log_hazard(t: Real, scale: Real) -> Real:
    """The hazard.

    Returns the log of:
        h(t) = 1/scale
    """
    return -xp.log(scale)


@_formula.value
def limit(log_p: Real, scale: Real) -> Real:
    """The limit that the wait passes with probability p.

    Returns:
        UCL = -scale*log(p)
    """
    return -scale * log_p


@_formula.value
def mean(scale: Real) -> Real:
    """The mean wait.

    Returns:
        E[X] = scale
    """
    return scale


@_formula.gradient
def log_sf_gradient(t: Real, scale: Real) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    return (
        -t / scale,
        t / scale**2,
    )


@_formula.gradient
def log_hazard_gradient(t: Real, scale: Real) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    return (
        -xp.log(scale),
        -1 / scale,
    )
