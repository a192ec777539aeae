# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps0, a family of one time.

    import numpy as np, btbe_generated.waits.flexible.steps0 as family
    lcl, ucl = family.limit(np.log([0.99, 0.01]), **family.EXAMPLE)
    print(lcl, ucl)  # 1% of waits are shorter than lcl, and 1% are longer than ucl

They are derived from its cumulative hazard, which is in SPEC. The spec's x, the time waited, is t here. In the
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
NAME = "steps0"
DESCRIPTION = "The curve of a flexible wait, with 0 steps between its Weibull tails."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "level": ("(-inf, inf)", -1.0),
    "early": ("(0, inf)", 1.5),
    "knot": ("(0, inf)", 0.5),
}
EXAMPLE = {"level": -1.0, "early": 1.5, "knot": 0.5}
NUMERIC: list[str] = []
SPEC = (
    'name = "steps0"\n'
    'description = "The curve of a flexible wait, with 0 steps between its Weibull tails."\n'
    'cumulative_hazard = "exp(level + early*u)"\n'
    "\n"
    "[where]\n"
    'u = "log(x/knot)"\n'
    "\n"
    "[parameters]\n"
    'level = { range = "(-inf, inf)", example = -1.0 }\n'
    'early = { range = "(0, inf)", example = 1.5 }\n'
    'knot = { range = "(0, inf)", example = 0.5 }\n'
)

xp: Any = DOUBLES

_formula = Formulas(PARAMETERS)


@_formula.logarithm
def log_sf(t: Real, level: Real, early: Real, knot: Real) -> Real:
    """The survival function.

    Returns the log of:
        S(t) = exp(-exp(level)*(t/knot)^early)
    """
    u_t = xp.log(t) - xp.log(knot)
    return -xp.exp(level + u_t * early)


@_formula.logarithm
def log_hazard(t: Real, level: Real, early: Real, knot: Real) -> Real:
    """The hazard.

    Returns the log of:
        h(t) = early*exp(level)*t^(early - 1)/knot^early
    """
    return (early - 1) * xp.log(t) + level + xp.log(early) - early * xp.log(knot)


@_formula.value
def limit(log_p: Real, level: Real, early: Real, knot: Real) -> Real:
    """The limit that the wait passes with probability p.

    Returns:
        UCL = knot*exp(-level/early)*(-log(p))^(1/early)
    """
    return knot * xp.exp(xp.log(-log_p) / early - level / early)


@_formula.value
def mean(level: Real, early: Real, knot: Real) -> Real:
    """The mean wait.

    Returns:
        E[X] = knot*exp(-level/early)*gamma(1 + 1/early)
    """
    return knot * xp.exp(xp.loggamma(1 + 1 / early) - level / early)


@_formula.gradient
def log_sf_gradient(t: Real, level: Real, early: Real, knot: Real) -> tuple[Real, ...]:
    """log_sf, and then its derivative in each parameter. For fitting: it has no error bound."""
    u_t = xp.log(t) - xp.log(knot)
    Z1 = xp.exp(level + u_t * early)
    return (
        -Z1,
        -Z1,
        -u_t * Z1,
        early * Z1 / knot,
    )


@_formula.gradient
def log_hazard_gradient(t: Real, level: Real, early: Real, knot: Real) -> tuple[Real, ...]:
    """log_hazard, and then its derivative in each parameter. For fitting: it has no error bound."""
    log_t = xp.log(t)
    log_knot = xp.log(knot)
    return (
        (early - 1) * log_t + level + xp.log(early) - early * log_knot,
        1,
        1 / early + log_t - log_knot,
        -early / knot,
    )
