# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The formulas of the wait steps0, a family of one time.

They are derived from its cumulative hazard, which is in SPEC. The spec's x, the time waited, is t here. In the
formulas, X is the wait, S its survival function, h its hazard, and UCL the limit that it passes with probability p.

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
NAME = "steps0"
DESCRIPTION = "The curve of a flexible wait, with 0 steps between its Weibull tails."
REFERENCE = ""
WAIT = True  # a family of one time
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "level": ("(-inf, inf)", -1.0),
    "early": ("(0, inf)", 1.5),
    "knot": ("(0, inf)", 0.5),
}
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
    u = xp.log(t) - xp.log(knot)
    return -xp.exp(level + u * early)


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
    u = xp.log(t) - xp.log(knot)
    exp_in_t = xp.exp(level + u * early)
    return (
        -exp_in_t,
        -exp_in_t,
        -u * exp_in_t,
        early * exp_in_t / knot,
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
