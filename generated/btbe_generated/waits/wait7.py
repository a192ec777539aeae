# Written by btbe from templates/module/module.py.jinja. Do not edit: change the spec and derive it again.
"""The BTBE control chart's formulas for the family wait7, derived from its transitions.

The theorems are those of Zwetsloot, Mahmood, Taiwo and Wang (arXiv:2107.11971). The first event is at t
and the second at y >= t. A name ends in its case: 1 if x1 is first, 2 if x2 is, or tie.
The gap is y - t. A case 1 or 2 that has no functions for a second event ends its vector.

Call a function without `xp`, with arrays for times and numbers for parameters. For a limit, pass
log_p = log(a) to leave the probability a above it, or log_p = log1p(-a) to leave a below it.
A result is checked against a running error bound, and redone in wider arithmetic if it needs it; where
that takes mpmath and there is none, PrecisionError is raised.

These have no closed form here, and the btbe package computes them numerically:
log_sf_1, log_late_partial_1, log_margin_2, second_limit_1, mean_x2, mean_second, mean_tbe,
ats_first_signal, ats_quiet, ats_second_signal.
"""

from __future__ import annotations

import functools
import inspect
import math
import threading
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, Concatenate, ParamSpec

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

BTBE_FORMAT = 2
NAME = "wait7"
DESCRIPTION = "One wait of a flexible family, with 7 steps. Only its gap is used."
REFERENCE = ""
CASES = [1]  # those that can occur
PARAMETERS: dict[str, tuple[str, float]] = {  # each one's range and example, in the order that functions take them
    "level": ("(-inf, inf)", -1.0),
    "early": ("(0, inf)", 1.5),
    "rise1": ("(0, inf)", 0.5),
    "rise2": ("(0, inf)", 0.5),
    "rise3": ("(0, inf)", 0.5),
    "rise4": ("(0, inf)", 0.5),
    "rise5": ("(0, inf)", 0.5),
    "rise6": ("(0, inf)", 0.5),
    "rise7": ("(0, inf)", 0.5),
    "late": ("(0, inf)", 0.8),
    "power": ("(-inf, inf)", 0.2),
    "bend": ("(-inf, inf)", 0.2),
    "tilt": ("(-inf, inf)", 0.2),
    "knot": ("(0, inf)", 0.5),
    "span1": ("(0, inf)", 0.4),
    "span2": ("(0, inf)", 0.4),
    "span3": ("(0, inf)", 0.4),
    "span4": ("(0, inf)", 0.4),
    "span5": ("(0, inf)", 0.4),
    "span6": ("(0, inf)", 0.4),
    "span7": ("(0, inf)", 0.4),
    "middle": ("(0, inf)", 1.0),
    "reach": ("(0, inf)", 2.0),
}
SPEC = (
    'name = "wait7"\n'
    'description = "One wait of a flexible family, with 7 steps. Only its gap is used."\n'
    "\n"
    "[transitions]\n"
    'x1_first = { hazard = "1" }\n'
    'x2_after_x1 = { cumulative_hazard = "exp(level + tilt*v + late*3*span7/10*log(1 + exp(z7 - 10/3)) - early*3*span1/10*log(1 + exp(-z1)) + rise1/(1 + exp(5/3 - z1)) + rise2/(1 + exp(5/3 - z2)) + rise3/(1 + exp(5/3 - z3)) + rise4/(1 + exp(5/3 - z4)) + rise5/(1 + exp(5/3 - z5)) + rise6/(1 + exp(5/3 - z6)) + rise7/(1 + exp(5/3 - z7)))" }\n'
    "\n"
    "[where]\n"
    'v = "2/(1 + (middle/x1)^(2/reach)) - 1"\n'
    'u = "log((x2 - x1)/knot) - power*v - bend*v^2"\n'
    'z1 = "10*(u)/(3*span1)"\n'
    'z2 = "10*(z1*span1*3/10 - span1)/(3*span2)"\n'
    'z3 = "10*(z2*span2*3/10 - span2)/(3*span3)"\n'
    'z4 = "10*(z3*span3*3/10 - span3)/(3*span4)"\n'
    'z5 = "10*(z4*span4*3/10 - span4)/(3*span5)"\n'
    'z6 = "10*(z5*span5*3/10 - span5)/(3*span6)"\n'
    'z7 = "10*(z6*span6*3/10 - span6)/(3*span7)"\n'
    "\n"
    "[parameters]\n"
    'level = { range = "(-inf, inf)", example = -1.0 }\n'
    'early = { range = "(0, inf)", example = 1.5 }\n'
    'rise1 = { range = "(0, inf)", example = 0.5 }\n'
    'rise2 = { range = "(0, inf)", example = 0.5 }\n'
    'rise3 = { range = "(0, inf)", example = 0.5 }\n'
    'rise4 = { range = "(0, inf)", example = 0.5 }\n'
    'rise5 = { range = "(0, inf)", example = 0.5 }\n'
    'rise6 = { range = "(0, inf)", example = 0.5 }\n'
    'rise7 = { range = "(0, inf)", example = 0.5 }\n'
    'late = { range = "(0, inf)", example = 0.8 }\n'
    'power = { range = "(-inf, inf)", example = 0.2 }\n'
    'bend = { range = "(-inf, inf)", example = 0.2 }\n'
    'tilt = { range = "(-inf, inf)", example = 0.2 }\n'
    'knot = { range = "(0, inf)", example = 0.5 }\n'
    'span1 = { range = "(0, inf)", example = 0.4 }\n'
    'span2 = { range = "(0, inf)", example = 0.4 }\n'
    'span3 = { range = "(0, inf)", example = 0.4 }\n'
    'span4 = { range = "(0, inf)", example = 0.4 }\n'
    'span5 = { range = "(0, inf)", example = 0.4 }\n'
    'span6 = { range = "(0, inf)", example = 0.4 }\n'
    'span7 = { range = "(0, inf)", example = 0.4 }\n'
    'middle = { range = "(0, inf)", example = 1.0 }\n'
    'reach = { range = "(0, inf)", example = 2.0 }\n'
)

_DOMAINS: dict[str, Callable[[Array], Any]] = {
    "t": lambda x: (x >= 0) & (x < np.inf),
    "y": lambda x: (x >= 0) & (x < np.inf),
    "gap": lambda x: (x >= 0) & (x < np.inf),
    "log_p": lambda x: (x < 0) & (x > -np.inf),
    "lower": lambda x: (x >= 0) & (x < 1),
    "upper": lambda x: (x >= 0) & (x < 1),
    "level": lambda x: (x > -np.inf) & (x < np.inf),
    "early": lambda x: (x > 0.0) & (x < np.inf),
    "rise1": lambda x: (x > 0.0) & (x < np.inf),
    "rise2": lambda x: (x > 0.0) & (x < np.inf),
    "rise3": lambda x: (x > 0.0) & (x < np.inf),
    "rise4": lambda x: (x > 0.0) & (x < np.inf),
    "rise5": lambda x: (x > 0.0) & (x < np.inf),
    "rise6": lambda x: (x > 0.0) & (x < np.inf),
    "rise7": lambda x: (x > 0.0) & (x < np.inf),
    "late": lambda x: (x > 0.0) & (x < np.inf),
    "power": lambda x: (x > -np.inf) & (x < np.inf),
    "bend": lambda x: (x > -np.inf) & (x < np.inf),
    "tilt": lambda x: (x > -np.inf) & (x < np.inf),
    "knot": lambda x: (x > 0.0) & (x < np.inf),
    "span1": lambda x: (x > 0.0) & (x < np.inf),
    "span2": lambda x: (x > 0.0) & (x < np.inf),
    "span3": lambda x: (x > 0.0) & (x < np.inf),
    "span4": lambda x: (x > 0.0) & (x < np.inf),
    "span5": lambda x: (x > 0.0) & (x < np.inf),
    "span6": lambda x: (x > 0.0) & (x < np.inf),
    "span7": lambda x: (x > 0.0) & (x < np.inf),
    "middle": lambda x: (x > 0.0) & (x < np.inf),
    "reach": lambda x: (x > 0.0) & (x < np.inf),
}
_P = ParamSpec("_P")


def _checked(logged: bool = False) -> Callable[[Callable[Concatenate[Any, _P], Real]], Callable[_P, Array]]:
    """Supply `xp`, check the inputs, and hold the result to its tolerance. The formula stays as `__wrapped__`."""

    def decorate(formula: Callable[Concatenate[Any, _P], Real]) -> Callable[_P, Array]:
        signature = inspect.Signature(list(inspect.signature(formula).parameters.values())[1:])

        @functools.wraps(formula)
        def function(*args: _P.args, **kwargs: _P.kwargs) -> Array:
            inputs = {name: np.asarray(x, float) for name, x in signature.bind(*args, **kwargs).arguments.items()}
            for name, x in inputs.items():
                if not np.all(_DOMAINS[name.removesuffix("_star")](x)):
                    raise ValueError(f"{name} is outside its range.")
            if "t" in inputs and "y" in inputs and np.any(inputs["y"] < inputs["t"]):
                raise ValueError("y, the second event, is before t, the first.")
            return evaluate(formula, list(inputs.values()), 1 if logged else RELATIVE)[()]

        function.__signature__ = signature  # type: ignore[attr-defined]
        return function

    return decorate


@_checked(logged=True)
def log_partial_1(xp: Any, t: Real, y: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """Equation 1: g = -S1 = -dS/dx1, where x1 = t <= x2 = y.

    Returns the log of:
        exp(-t - ((gap/knot)**(10/(3*span7))*exp(-10*bend*A/(3*span7) - 20*power*B/(3*span7) +
            10*power/(3*span7) - 10*span1/(3*span7) - 10*span2/(3*span7) - 10*span3/(3*span7) -
            10*span4/(3*span7) - 10*span5/(3*span7) - 10*span6/(3*span7) - 10/3) +
            1)**(3*late*span7/10)*exp(level + rise1/((knot/gap)**(10/(3*span1))*exp(10*bend*A/(3*span1) +
            20*power*B/(3*span1) - 10*power/(3*span1) + 5/3) + 1) +
            rise2/((knot/gap)**(10/(3*span2))*exp(10*bend*A/(3*span2) + 20*power*B/(3*span2) -
            10*power/(3*span2) + 10*span1/(3*span2) + 5/3) + 1) +
            rise3/((knot/gap)**(10/(3*span3))*exp(10*bend*A/(3*span3) + 20*power*B/(3*span3) -
            10*power/(3*span3) + 10*span1/(3*span3) + 10*span2/(3*span3) + 5/3) + 1) +
            rise4/((knot/gap)**(10/(3*span4))*exp(10*bend*A/(3*span4) + 20*power*B/(3*span4) -
            10*power/(3*span4) + 10*span1/(3*span4) + 10*span2/(3*span4) + 10*span3/(3*span4) + 5/3) + 1) +
            rise5/((knot/gap)**(10/(3*span5))*exp(10*bend*A/(3*span5) + 20*power*B/(3*span5) -
            10*power/(3*span5) + 10*span1/(3*span5) + 10*span2/(3*span5) + 10*span3/(3*span5) +
            10*span4/(3*span5) + 5/3) + 1) + rise6/((knot/gap)**(10/(3*span6))*exp(10*bend*A/(3*span6) +
            20*power*B/(3*span6) - 10*power/(3*span6) + 10*span1/(3*span6) + 10*span2/(3*span6) +
            10*span3/(3*span6) + 10*span4/(3*span6) + 10*span5/(3*span6) + 5/3) + 1) +
            rise7/((knot/gap)**(10/(3*span7))*exp(10*bend*A/(3*span7) + 20*power*B/(3*span7) -
            10*power/(3*span7) + 10*span1/(3*span7) + 10*span2/(3*span7) + 10*span3/(3*span7) +
            10*span4/(3*span7) + 10*span5/(3*span7) + 10*span6/(3*span7) + 5/3) + 1) + 2*tilt*B -
            tilt)/((knot/gap)**(10/(3*span1))*exp(10*(bend*A + 2*power*B - power)/(3*span1)) +
            1)**(3*early*span1/10))
        A = (1 - 2*B)**2
        B = 1/((middle/t)**(2/reach) + 1)
    """
    gap = y - t
    log_gap = xp.log(gap)
    log_knot = xp.log(knot)
    sum_1 = log_knot - log_gap
    product_1 = 10 * sum_1 / 3 / span1
    power_1 = xp.exp(-xp.logaddexp(0, 2 * (xp.log(middle) - xp.log(t)) / reach))
    sum_2 = xp.ratio(5, 3) + product_1 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span1 + 20 * power * power_1 / 3 / span1 - 10 * power / 3 / span1
    sum_3 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span2 + 10 * span1 / 3 / span2 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span2 + 20 * power * power_1 / 3 / span2 - 10 * power / 3 / span2
    sum_4 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span3 + 10 * span1 / 3 / span3 + 10 * span2 / 3 / span3 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span3 + 20 * power * power_1 / 3 / span3 - 10 * power / 3 / span3
    sum_5 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span4 + 10 * span1 / 3 / span4 + 10 * span2 / 3 / span4 + 10 * span3 / 3 / span4 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span4 + 20 * power * power_1 / 3 / span4 - 10 * power / 3 / span4
    sum_6 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span5 + 10 * span1 / 3 / span5 + 10 * span2 / 3 / span5 + 10 * span3 / 3 / span5 + 10 * span4 / 3 / span5 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span5 + 20 * power * power_1 / 3 / span5 - 10 * power / 3 / span5
    sum_7 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span6 + 10 * span1 / 3 / span6 + 10 * span2 / 3 / span6 + 10 * span3 / 3 / span6 + 10 * span4 / 3 / span6 + 10 * span5 / 3 / span6 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span6 + 20 * power * power_1 / 3 / span6 - 10 * power / 3 / span6
    sum_8 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span7 + 10 * span1 / 3 / span7 + 10 * span2 / 3 / span7 + 10 * span3 / 3 / span7 + 10 * span4 / 3 / span7 + 10 * span5 / 3 / span7 + 10 * span6 / 3 / span7 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span7 + 20 * power * power_1 / 3 / span7 - 10 * power / 3 / span7
    product_2 = 10 * ((1 - 2 * power_1)**2 * bend + 2 * power * power_1 - power) / 3 / span1
    sum_9 = xp.ratio(-10, 3) + 10 * (log_gap - log_knot) / 3 / span7 + 10 * power / 3 / span7 - 10 * span1 / 3 / span7 - 10 * span2 / 3 / span7 - 10 * span3 / 3 / span7 - 10 * span4 / 3 / span7 - 10 * span5 / 3 / span7 - 10 * span6 / 3 / span7 - 20 * power * power_1 / 3 / span7 - 10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    sum_10 = rise1 * xp.exp(-xp.logaddexp(0, sum_2)) + rise2 * xp.exp(-xp.logaddexp(0, sum_3)) + rise3 * xp.exp(-xp.logaddexp(0, sum_4)) + rise4 * xp.exp(-xp.logaddexp(0, sum_5)) + rise5 * xp.exp(-xp.logaddexp(0, sum_6)) + rise6 * xp.exp(-xp.logaddexp(0, sum_7)) + rise7 * xp.exp(-xp.logaddexp(0, sum_8)) + 2 * tilt * power_1 + 3 * late * span7 * xp.logaddexp(0, sum_9) / 10 + level - tilt - 3 * early * span1 * xp.logaddexp(0, product_1 + product_2) / 10
    return -t - xp.exp(sum_10)


@_checked(logged=True)
def log_density_1(xp: Any, t: Real, y: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """The density f, where x1 = t <= x2 = y.

    Returns the log of:
        A*A0*(3*early*A2*(knot/gap)**(10/(3*span1))/A1 + 3*late*K*(gap/knot)**(10/(3*span7))/D +
            10*(rise1*A2*(knot/gap)**(10/(3*span1))/(span1*Z**2) +
            rise2*(knot/gap)**(10/(3*span2))*exp(10*(bend*A3 + 2*power*A4 - power +
            span1)/(3*span2))/(span2*U**2) + rise3*(knot/gap)**(10/(3*span3))*exp(10*(bend*A3 + 2*power*A4 -
            power + span1 + span2)/(3*span3))/(span3*Q**2) +
            rise4*(knot/gap)**(10/(3*span4))*exp(10*(bend*A3 + 2*power*A4 - power + span1 + span2 +
            span3)/(3*span4))/(span4*M**2) + rise5*(knot/gap)**(10/(3*span5))*exp(10*(bend*A3 + 2*power*A4 -
            power + span1 + span2 + span3 + span4)/(3*span5))/(span5*J**2) +
            rise6*(knot/gap)**(10/(3*span6))*exp(10*(bend*A3 + 2*power*A4 - power + span1 + span2 + span3 +
            span4 + span5)/(3*span6))/(span6*G**2) + rise7*(knot/gap)**(10/(3*span7))*exp(10*(bend*A3 +
            2*power*A4 - power + span1 + span2 + span3 + span4 + span5 +
            span6)/(3*span7))/(span7*C**2))*exp(5/3))*exp(level + rise1*V + rise2*R + rise3*N + rise4*L +
            rise5*H + rise6*F + rise7*B - t + 2*tilt*A4 - tilt - A*A0*exp(level + rise1*V + rise2*R +
            rise3*N + rise4*L + rise5*H + rise6*F + rise7*B + 2*tilt*A4 - tilt))/(3*gap)
        A = D**(3*late*span7/10)
        B = 1/C
        C = (knot/gap)**(10/(3*span7))*exp(10*bend*A3/(3*span7) + 20*power*A4/(3*span7) - 10*power/(3*span7)
            + 10*span1/(3*span7) + 10*span2/(3*span7) + 10*span3/(3*span7) + 10*span4/(3*span7) +
            10*span5/(3*span7) + 10*span6/(3*span7) + 5/3) + 1
        D = K*(gap/knot)**(10/(3*span7)) + 1
        F = 1/G
        G = (knot/gap)**(10/(3*span6))*exp(10*bend*A3/(3*span6) + 20*power*A4/(3*span6) - 10*power/(3*span6)
            + 10*span1/(3*span6) + 10*span2/(3*span6) + 10*span3/(3*span6) + 10*span4/(3*span6) +
            10*span5/(3*span6) + 5/3) + 1
        H = 1/J
        J = (knot/gap)**(10/(3*span5))*exp(10*bend*A3/(3*span5) + 20*power*A4/(3*span5) - 10*power/(3*span5)
            + 10*span1/(3*span5) + 10*span2/(3*span5) + 10*span3/(3*span5) + 10*span4/(3*span5) + 5/3) + 1
        K = exp(-10*bend*A3/(3*span7) - 20*power*A4/(3*span7) + 10*power/(3*span7) - 10*span1/(3*span7) -
            10*span2/(3*span7) - 10*span3/(3*span7) - 10*span4/(3*span7) - 10*span5/(3*span7) -
            10*span6/(3*span7) - 10/3)
        L = 1/M
        M = (knot/gap)**(10/(3*span4))*exp(10*bend*A3/(3*span4) + 20*power*A4/(3*span4) - 10*power/(3*span4)
            + 10*span1/(3*span4) + 10*span2/(3*span4) + 10*span3/(3*span4) + 5/3) + 1
        N = 1/Q
        Q = (knot/gap)**(10/(3*span3))*exp(10*bend*A3/(3*span3) + 20*power*A4/(3*span3) - 10*power/(3*span3)
            + 10*span1/(3*span3) + 10*span2/(3*span3) + 5/3) + 1
        R = 1/U
        U = (knot/gap)**(10/(3*span2))*exp(10*bend*A3/(3*span2) + 20*power*A4/(3*span2) - 10*power/(3*span2)
            + 10*span1/(3*span2) + 5/3) + 1
        V = 1/Z
        Z = (knot/gap)**(10/(3*span1))*exp(10*bend*A3/(3*span1) + 20*power*A4/(3*span1) - 10*power/(3*span1)
            + 5/3) + 1
        A0 = A1**(-3*early*span1/10)
        A1 = A2*(knot/gap)**(10/(3*span1)) + 1
        A2 = exp(10*(bend*A3 + 2*power*A4 - power)/(3*span1))
        A3 = (1 - 2*A4)**2
        A4 = 1/((middle/t)**(2/reach) + 1)
    """
    gap = y - t
    log_gap = xp.log(gap)
    log_knot = xp.log(knot)
    sum_1 = log_knot - log_gap
    product_1 = 10 * sum_1 / 3 / span1
    power_1 = xp.exp(-xp.logaddexp(0, 2 * (xp.log(middle) - xp.log(t)) / reach))
    sum_2 = xp.ratio(5, 3) + product_1 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span1 + 20 * power * power_1 / 3 / span1 - 10 * power / 3 / span1
    logaddexp_1 = xp.logaddexp(0, sum_2)
    product_2 = rise1 * xp.exp(-logaddexp_1)
    product_3 = 10 * sum_1 / 3 / span2
    sum_3 = xp.ratio(5, 3) + product_3 + 10 * span1 / 3 / span2 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span2 + 20 * power * power_1 / 3 / span2 - 10 * power / 3 / span2
    logaddexp_2 = xp.logaddexp(0, sum_3)
    product_4 = rise2 * xp.exp(-logaddexp_2)
    product_5 = 10 * sum_1 / 3 / span3
    sum_4 = xp.ratio(5, 3) + product_5 + 10 * span1 / 3 / span3 + 10 * span2 / 3 / span3 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span3 + 20 * power * power_1 / 3 / span3 - 10 * power / 3 / span3
    logaddexp_3 = xp.logaddexp(0, sum_4)
    product_6 = rise3 * xp.exp(-logaddexp_3)
    product_7 = 10 * sum_1 / 3 / span4
    sum_5 = xp.ratio(5, 3) + product_7 + 10 * span1 / 3 / span4 + 10 * span2 / 3 / span4 + 10 * span3 / 3 / span4 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span4 + 20 * power * power_1 / 3 / span4 - 10 * power / 3 / span4
    logaddexp_4 = xp.logaddexp(0, sum_5)
    product_8 = rise4 * xp.exp(-logaddexp_4)
    product_9 = 10 * sum_1 / 3 / span5
    sum_6 = xp.ratio(5, 3) + product_9 + 10 * span1 / 3 / span5 + 10 * span2 / 3 / span5 + 10 * span3 / 3 / span5 + 10 * span4 / 3 / span5 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span5 + 20 * power * power_1 / 3 / span5 - 10 * power / 3 / span5
    logaddexp_5 = xp.logaddexp(0, sum_6)
    product_10 = rise5 * xp.exp(-logaddexp_5)
    product_11 = 10 * sum_1 / 3 / span6
    sum_7 = xp.ratio(5, 3) + product_11 + 10 * span1 / 3 / span6 + 10 * span2 / 3 / span6 + 10 * span3 / 3 / span6 + 10 * span4 / 3 / span6 + 10 * span5 / 3 / span6 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span6 + 20 * power * power_1 / 3 / span6 - 10 * power / 3 / span6
    logaddexp_6 = xp.logaddexp(0, sum_7)
    product_12 = rise6 * xp.exp(-logaddexp_6)
    product_13 = 10 * sum_1 / 3 / span7
    sum_8 = xp.ratio(5, 3) + product_13 + 10 * span1 / 3 / span7 + 10 * span2 / 3 / span7 + 10 * span3 / 3 / span7 + 10 * span4 / 3 / span7 + 10 * span5 / 3 / span7 + 10 * span6 / 3 / span7 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span7 + 20 * power * power_1 / 3 / span7 - 10 * power / 3 / span7
    logaddexp_7 = xp.logaddexp(0, sum_8)
    product_14 = rise7 * xp.exp(-logaddexp_7)
    product_15 = (1 - 2 * power_1)**2 * bend
    product_16 = 10 * (product_15 + 2 * power * power_1 - power) / 3 / span1
    logaddexp_8 = xp.logaddexp(0, product_1 + product_16)
    product_17 = -3 * early * span1 * logaddexp_8 / 10
    product_18 = -10 * span1 / 3 / span7
    product_19 = -10 * span2 / 3 / span7
    product_20 = -10 * span3 / 3 / span7
    product_21 = -10 * span4 / 3 / span7
    product_22 = -10 * span5 / 3 / span7
    product_23 = -10 * span6 / 3 / span7
    product_24 = 10 * (log_gap - log_knot) / 3 / span7
    product_25 = 10 * power / 3 / span7
    product_26 = -20 * power * power_1 / 3 / span7
    product_27 = -10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    sum_9 = xp.ratio(-10, 3) + product_18 + product_19 + product_20 + product_21 + product_22 + product_23 + product_24 + product_25 + product_26 + product_27
    logaddexp_9 = xp.logaddexp(0, sum_9)
    product_28 = 3 * late * span7 * logaddexp_9 / 10
    sum_10 = product_2 + product_4 + product_6 + product_8 + product_10 + product_12 + product_14 + 2 * tilt * power_1 + product_17 + product_28 + level - tilt
    log_1 = xp.log(3)
    sum_11 = product_3 + 10 * (product_15 + 2 * power * power_1 + span1 - power) / 3 / span2 + xp.log(rise2) - xp.log(span2) - 2 * logaddexp_2
    logaddexp_10 = xp.logaddexp(product_1 + product_16 + xp.log(rise1) - xp.log(span1) - 2 * logaddexp_1, sum_11)
    product_29 = 10 * (product_15 + 2 * power * power_1 + span1 + span2 - power) / 3 / span3
    logaddexp_11 = xp.logaddexp(logaddexp_10, product_5 + product_29 + xp.log(rise3) - xp.log(span3) - 2 * logaddexp_3)
    product_30 = 10 * (product_15 + 2 * power * power_1 + span1 + span2 + span3 - power) / 3 / span4
    logaddexp_12 = xp.logaddexp(logaddexp_11, product_7 + product_30 + xp.log(rise4) - xp.log(span4) - 2 * logaddexp_4)
    product_31 = 10 * (product_15 + 2 * power * power_1 + span1 + span2 + span3 + span4 - power) / 3 / span5
    logaddexp_13 = xp.logaddexp(logaddexp_12, product_9 + product_31 + xp.log(rise5) - xp.log(span5) - 2 * logaddexp_5)
    sum_12 = product_15 + 2 * power * power_1 + span1 + span2 + span3 + span4 + span5 - power
    sum_13 = product_11 + 10 * sum_12 / 3 / span6 + xp.log(rise6) - xp.log(span6) - 2 * logaddexp_6
    sum_14 = product_15 + 2 * power * power_1 + span1 + span2 + span3 + span4 + span5 + span6 - power
    sum_15 = product_13 + 10 * sum_14 / 3 / span7 + xp.log(rise7) - xp.log(span7) - 2 * logaddexp_7
    sum_16 = xp.ratio(5, 3) + xp.log(10) + xp.logaddexp(xp.logaddexp(logaddexp_13, sum_13), sum_15)
    sum_17 = xp.ratio(-10, 3) + product_18 + product_19 + product_20 + product_21 + product_22 + product_23 + product_24 + product_25 + product_26 + product_27 + log_1 + xp.log(late) - logaddexp_9
    logaddexp_14 = xp.logaddexp(xp.logaddexp(sum_16, sum_17), product_1 + product_16 + log_1 + xp.log(early) - logaddexp_8)
    return product_2 + product_4 + product_6 + product_8 + product_10 + product_12 + product_14 + 2 * tilt * power_1 + product_17 + product_28 + level + logaddexp_14 - tilt - t - xp.exp(sum_10) - log_1 - log_gap


@_checked(logged=True)
def first_log_sf_pooled(xp: Any, t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """Theorem 1: P[first > t], the cases pooled.

    Returns the log of:
        exp(-t)
    """
    return -t


@_checked()
def first_limit_pooled(xp: Any, log_p: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, the cases pooled.

    Returns:
        -log(p)
    """
    return -log_p


@_checked(logged=True)
def log_first_density_1(xp: Any, t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """Lemma 1: the density of a first event at t where x1 is first.

    Returns the log of:
        exp(-t)
    """
    return -t


@_checked(logged=True)
def log_order_probability_1(xp: Any, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """Theorem 1: P[x1 is first].

    Returns the log of:
        1
    """
    return 0


@_checked(logged=True)
def first_log_sf_1(xp: Any, t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """Theorem 1: P[first > t], given that x1 is first.

    Returns the log of:
        exp(-t)
    """
    return -t


@_checked()
def first_limit_1(xp: Any, log_p: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """Theorem 1: the limit that the first event passes with probability p, given that x1 is first.

    Returns:
        -log(p)
    """
    return -log_p


@_checked(logged=True)
def second_log_sf_1(xp: Any, t: Real, y: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """Theorem 2: P[second > y], given that x1 is first, at t.

    Returns the log of:
        exp(-((gap/knot)**(10/(3*span7))*exp(-10*bend*A/(3*span7) - 20*power*B/(3*span7) +
            10*power/(3*span7) - 10*span1/(3*span7) - 10*span2/(3*span7) - 10*span3/(3*span7) -
            10*span4/(3*span7) - 10*span5/(3*span7) - 10*span6/(3*span7) - 10/3) +
            1)**(3*late*span7/10)*exp(level + rise1/((knot/gap)**(10/(3*span1))*exp(10*bend*A/(3*span1) +
            20*power*B/(3*span1) - 10*power/(3*span1) + 5/3) + 1) +
            rise2/((knot/gap)**(10/(3*span2))*exp(10*bend*A/(3*span2) + 20*power*B/(3*span2) -
            10*power/(3*span2) + 10*span1/(3*span2) + 5/3) + 1) +
            rise3/((knot/gap)**(10/(3*span3))*exp(10*bend*A/(3*span3) + 20*power*B/(3*span3) -
            10*power/(3*span3) + 10*span1/(3*span3) + 10*span2/(3*span3) + 5/3) + 1) +
            rise4/((knot/gap)**(10/(3*span4))*exp(10*bend*A/(3*span4) + 20*power*B/(3*span4) -
            10*power/(3*span4) + 10*span1/(3*span4) + 10*span2/(3*span4) + 10*span3/(3*span4) + 5/3) + 1) +
            rise5/((knot/gap)**(10/(3*span5))*exp(10*bend*A/(3*span5) + 20*power*B/(3*span5) -
            10*power/(3*span5) + 10*span1/(3*span5) + 10*span2/(3*span5) + 10*span3/(3*span5) +
            10*span4/(3*span5) + 5/3) + 1) + rise6/((knot/gap)**(10/(3*span6))*exp(10*bend*A/(3*span6) +
            20*power*B/(3*span6) - 10*power/(3*span6) + 10*span1/(3*span6) + 10*span2/(3*span6) +
            10*span3/(3*span6) + 10*span4/(3*span6) + 10*span5/(3*span6) + 5/3) + 1) +
            rise7/((knot/gap)**(10/(3*span7))*exp(10*bend*A/(3*span7) + 20*power*B/(3*span7) -
            10*power/(3*span7) + 10*span1/(3*span7) + 10*span2/(3*span7) + 10*span3/(3*span7) +
            10*span4/(3*span7) + 10*span5/(3*span7) + 10*span6/(3*span7) + 5/3) + 1) + 2*tilt*B -
            tilt)/((knot/gap)**(10/(3*span1))*exp(10*(bend*A + 2*power*B - power)/(3*span1)) +
            1)**(3*early*span1/10))
        A = (1 - 2*B)**2
        B = 1/((middle/t)**(2/reach) + 1)
    """
    gap = y - t
    log_gap = xp.log(gap)
    log_knot = xp.log(knot)
    sum_1 = log_knot - log_gap
    product_1 = 10 * sum_1 / 3 / span1
    power_1 = xp.exp(-xp.logaddexp(0, 2 * (xp.log(middle) - xp.log(t)) / reach))
    sum_2 = xp.ratio(5, 3) + product_1 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span1 + 20 * power * power_1 / 3 / span1 - 10 * power / 3 / span1
    sum_3 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span2 + 10 * span1 / 3 / span2 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span2 + 20 * power * power_1 / 3 / span2 - 10 * power / 3 / span2
    sum_4 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span3 + 10 * span1 / 3 / span3 + 10 * span2 / 3 / span3 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span3 + 20 * power * power_1 / 3 / span3 - 10 * power / 3 / span3
    sum_5 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span4 + 10 * span1 / 3 / span4 + 10 * span2 / 3 / span4 + 10 * span3 / 3 / span4 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span4 + 20 * power * power_1 / 3 / span4 - 10 * power / 3 / span4
    sum_6 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span5 + 10 * span1 / 3 / span5 + 10 * span2 / 3 / span5 + 10 * span3 / 3 / span5 + 10 * span4 / 3 / span5 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span5 + 20 * power * power_1 / 3 / span5 - 10 * power / 3 / span5
    sum_7 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span6 + 10 * span1 / 3 / span6 + 10 * span2 / 3 / span6 + 10 * span3 / 3 / span6 + 10 * span4 / 3 / span6 + 10 * span5 / 3 / span6 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span6 + 20 * power * power_1 / 3 / span6 - 10 * power / 3 / span6
    sum_8 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span7 + 10 * span1 / 3 / span7 + 10 * span2 / 3 / span7 + 10 * span3 / 3 / span7 + 10 * span4 / 3 / span7 + 10 * span5 / 3 / span7 + 10 * span6 / 3 / span7 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span7 + 20 * power * power_1 / 3 / span7 - 10 * power / 3 / span7
    product_2 = 10 * ((1 - 2 * power_1)**2 * bend + 2 * power * power_1 - power) / 3 / span1
    sum_9 = xp.ratio(-10, 3) + 10 * (log_gap - log_knot) / 3 / span7 + 10 * power / 3 / span7 - 10 * span1 / 3 / span7 - 10 * span2 / 3 / span7 - 10 * span3 / 3 / span7 - 10 * span4 / 3 / span7 - 10 * span5 / 3 / span7 - 10 * span6 / 3 / span7 - 20 * power * power_1 / 3 / span7 - 10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    sum_10 = rise1 * xp.exp(-xp.logaddexp(0, sum_2)) + rise2 * xp.exp(-xp.logaddexp(0, sum_3)) + rise3 * xp.exp(-xp.logaddexp(0, sum_4)) + rise4 * xp.exp(-xp.logaddexp(0, sum_5)) + rise5 * xp.exp(-xp.logaddexp(0, sum_6)) + rise6 * xp.exp(-xp.logaddexp(0, sum_7)) + rise7 * xp.exp(-xp.logaddexp(0, sum_8)) + 2 * tilt * power_1 + 3 * late * span7 * xp.logaddexp(0, sum_9) / 10 + level - tilt - 3 * early * span1 * xp.logaddexp(0, product_1 + product_2) / 10
    return -xp.exp(sum_10)


@_checked(logged=True)
def gap_log_hazard_1(xp: Any, t: Real, gap: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """The second event's hazard after a gap, given that x1 is first, at t.

    Returns the log of:
        A**(3*late*span7/10)*(3*early*M*(knot/gap)**(10/(3*span1))/L + 3*late*F*(gap/knot)**(10/(3*span7))/A
            + 10*(rise1*M*(knot/gap)**(10/(3*span1))/(span1*K**2) +
            rise2*(knot/gap)**(10/(3*span2))*exp(10*(bend*N + 2*power*Q - power +
            span1)/(3*span2))/(span2*J**2) + rise3*(knot/gap)**(10/(3*span3))*exp(10*(bend*N + 2*power*Q -
            power + span1 + span2)/(3*span3))/(span3*H**2) + rise4*(knot/gap)**(10/(3*span4))*exp(10*(bend*N
            + 2*power*Q - power + span1 + span2 + span3)/(3*span4))/(span4*G**2) +
            rise5*(knot/gap)**(10/(3*span5))*exp(10*(bend*N + 2*power*Q - power + span1 + span2 + span3 +
            span4)/(3*span5))/(span5*D**2) + rise6*(knot/gap)**(10/(3*span6))*exp(10*(bend*N + 2*power*Q -
            power + span1 + span2 + span3 + span4 + span5)/(3*span6))/(span6*C**2) +
            rise7*(knot/gap)**(10/(3*span7))*exp(10*(bend*N + 2*power*Q - power + span1 + span2 + span3 +
            span4 + span5 + span6)/(3*span7))/(span7*B**2))*exp(5/3))*exp(level + rise1/K + rise2/J +
            rise3/H + rise4/G + rise5/D + rise6/C + rise7/B + 2*tilt*Q - tilt)/(3*L**(3*early*span1/10)*gap)
        A = F*(gap/knot)**(10/(3*span7)) + 1
        B = (knot/gap)**(10/(3*span7))*exp(10*bend*N/(3*span7) + 20*power*Q/(3*span7) - 10*power/(3*span7) +
            10*span1/(3*span7) + 10*span2/(3*span7) + 10*span3/(3*span7) + 10*span4/(3*span7) +
            10*span5/(3*span7) + 10*span6/(3*span7) + 5/3) + 1
        C = (knot/gap)**(10/(3*span6))*exp(10*bend*N/(3*span6) + 20*power*Q/(3*span6) - 10*power/(3*span6) +
            10*span1/(3*span6) + 10*span2/(3*span6) + 10*span3/(3*span6) + 10*span4/(3*span6) +
            10*span5/(3*span6) + 5/3) + 1
        D = (knot/gap)**(10/(3*span5))*exp(10*bend*N/(3*span5) + 20*power*Q/(3*span5) - 10*power/(3*span5) +
            10*span1/(3*span5) + 10*span2/(3*span5) + 10*span3/(3*span5) + 10*span4/(3*span5) + 5/3) + 1
        F = exp(-10*bend*N/(3*span7) - 20*power*Q/(3*span7) + 10*power/(3*span7) - 10*span1/(3*span7) -
            10*span2/(3*span7) - 10*span3/(3*span7) - 10*span4/(3*span7) - 10*span5/(3*span7) -
            10*span6/(3*span7) - 10/3)
        G = (knot/gap)**(10/(3*span4))*exp(10*bend*N/(3*span4) + 20*power*Q/(3*span4) - 10*power/(3*span4) +
            10*span1/(3*span4) + 10*span2/(3*span4) + 10*span3/(3*span4) + 5/3) + 1
        H = (knot/gap)**(10/(3*span3))*exp(10*bend*N/(3*span3) + 20*power*Q/(3*span3) - 10*power/(3*span3) +
            10*span1/(3*span3) + 10*span2/(3*span3) + 5/3) + 1
        J = (knot/gap)**(10/(3*span2))*exp(10*bend*N/(3*span2) + 20*power*Q/(3*span2) - 10*power/(3*span2) +
            10*span1/(3*span2) + 5/3) + 1
        K = (knot/gap)**(10/(3*span1))*exp(10*bend*N/(3*span1) + 20*power*Q/(3*span1) - 10*power/(3*span1) +
            5/3) + 1
        L = M*(knot/gap)**(10/(3*span1)) + 1
        M = exp(10*(bend*N + 2*power*Q - power)/(3*span1))
        N = (1 - 2*Q)**2
        Q = 1/((middle/t)**(2/reach) + 1)
    """
    log_1 = xp.log(3)
    log_gap = xp.log(gap)
    log_knot = xp.log(knot)
    sum_1 = log_knot - log_gap
    product_1 = 10 * sum_1 / 3 / span1
    power_1 = xp.exp(-xp.logaddexp(0, 2 * (xp.log(middle) - xp.log(t)) / reach))
    sum_2 = xp.ratio(5, 3) + product_1 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span1 + 20 * power * power_1 / 3 / span1 - 10 * power / 3 / span1
    logaddexp_1 = xp.logaddexp(0, sum_2)
    product_2 = 10 * sum_1 / 3 / span2
    sum_3 = xp.ratio(5, 3) + product_2 + 10 * span1 / 3 / span2 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span2 + 20 * power * power_1 / 3 / span2 - 10 * power / 3 / span2
    logaddexp_2 = xp.logaddexp(0, sum_3)
    product_3 = 10 * sum_1 / 3 / span3
    sum_4 = xp.ratio(5, 3) + product_3 + 10 * span1 / 3 / span3 + 10 * span2 / 3 / span3 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span3 + 20 * power * power_1 / 3 / span3 - 10 * power / 3 / span3
    logaddexp_3 = xp.logaddexp(0, sum_4)
    product_4 = 10 * sum_1 / 3 / span4
    sum_5 = xp.ratio(5, 3) + product_4 + 10 * span1 / 3 / span4 + 10 * span2 / 3 / span4 + 10 * span3 / 3 / span4 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span4 + 20 * power * power_1 / 3 / span4 - 10 * power / 3 / span4
    logaddexp_4 = xp.logaddexp(0, sum_5)
    product_5 = 10 * sum_1 / 3 / span5
    sum_6 = xp.ratio(5, 3) + product_5 + 10 * span1 / 3 / span5 + 10 * span2 / 3 / span5 + 10 * span3 / 3 / span5 + 10 * span4 / 3 / span5 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span5 + 20 * power * power_1 / 3 / span5 - 10 * power / 3 / span5
    logaddexp_5 = xp.logaddexp(0, sum_6)
    product_6 = 10 * sum_1 / 3 / span6
    sum_7 = xp.ratio(5, 3) + product_6 + 10 * span1 / 3 / span6 + 10 * span2 / 3 / span6 + 10 * span3 / 3 / span6 + 10 * span4 / 3 / span6 + 10 * span5 / 3 / span6 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span6 + 20 * power * power_1 / 3 / span6 - 10 * power / 3 / span6
    logaddexp_6 = xp.logaddexp(0, sum_7)
    product_7 = 10 * sum_1 / 3 / span7
    sum_8 = xp.ratio(5, 3) + product_7 + 10 * span1 / 3 / span7 + 10 * span2 / 3 / span7 + 10 * span3 / 3 / span7 + 10 * span4 / 3 / span7 + 10 * span5 / 3 / span7 + 10 * span6 / 3 / span7 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span7 + 20 * power * power_1 / 3 / span7 - 10 * power / 3 / span7
    logaddexp_7 = xp.logaddexp(0, sum_8)
    product_8 = (1 - 2 * power_1)**2 * bend
    product_9 = 10 * (product_8 + 2 * power * power_1 - power) / 3 / span1
    logaddexp_8 = xp.logaddexp(0, product_1 + product_9)
    product_10 = -10 * span1 / 3 / span7
    product_11 = -10 * span2 / 3 / span7
    product_12 = -10 * span3 / 3 / span7
    product_13 = -10 * span4 / 3 / span7
    product_14 = -10 * span5 / 3 / span7
    product_15 = -10 * span6 / 3 / span7
    product_16 = 10 * (log_gap - log_knot) / 3 / span7
    product_17 = 10 * power / 3 / span7
    product_18 = -20 * power * power_1 / 3 / span7
    product_19 = -10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    sum_9 = xp.ratio(-10, 3) + product_10 + product_11 + product_12 + product_13 + product_14 + product_15 + product_16 + product_17 + product_18 + product_19
    logaddexp_9 = xp.logaddexp(0, sum_9)
    sum_10 = product_2 + 10 * (product_8 + 2 * power * power_1 + span1 - power) / 3 / span2 + xp.log(rise2) - xp.log(span2) - 2 * logaddexp_2
    logaddexp_10 = xp.logaddexp(product_1 + product_9 + xp.log(rise1) - xp.log(span1) - 2 * logaddexp_1, sum_10)
    product_20 = 10 * (product_8 + 2 * power * power_1 + span1 + span2 - power) / 3 / span3
    logaddexp_11 = xp.logaddexp(logaddexp_10, product_3 + product_20 + xp.log(rise3) - xp.log(span3) - 2 * logaddexp_3)
    product_21 = 10 * (product_8 + 2 * power * power_1 + span1 + span2 + span3 - power) / 3 / span4
    logaddexp_12 = xp.logaddexp(logaddexp_11, product_4 + product_21 + xp.log(rise4) - xp.log(span4) - 2 * logaddexp_4)
    product_22 = 10 * (product_8 + 2 * power * power_1 + span1 + span2 + span3 + span4 - power) / 3 / span5
    logaddexp_13 = xp.logaddexp(logaddexp_12, product_5 + product_22 + xp.log(rise5) - xp.log(span5) - 2 * logaddexp_5)
    sum_11 = product_8 + 2 * power * power_1 + span1 + span2 + span3 + span4 + span5 - power
    sum_12 = product_6 + 10 * sum_11 / 3 / span6 + xp.log(rise6) - xp.log(span6) - 2 * logaddexp_6
    sum_13 = product_8 + 2 * power * power_1 + span1 + span2 + span3 + span4 + span5 + span6 - power
    sum_14 = product_7 + 10 * sum_13 / 3 / span7 + xp.log(rise7) - xp.log(span7) - 2 * logaddexp_7
    sum_15 = xp.ratio(5, 3) + xp.log(10) + xp.logaddexp(xp.logaddexp(logaddexp_13, sum_12), sum_14)
    sum_16 = xp.ratio(-10, 3) + product_10 + product_11 + product_12 + product_13 + product_14 + product_15 + product_16 + product_17 + product_18 + product_19 + log_1 + xp.log(late) - logaddexp_9
    logaddexp_14 = xp.logaddexp(xp.logaddexp(sum_15, sum_16), product_1 + product_9 + log_1 + xp.log(early) - logaddexp_8)
    return rise1 * xp.exp(-logaddexp_1) + rise2 * xp.exp(-logaddexp_2) + rise3 * xp.exp(-logaddexp_3) + rise4 * xp.exp(-logaddexp_4) + rise5 * xp.exp(-logaddexp_5) + rise6 * xp.exp(-logaddexp_6) + rise7 * xp.exp(-logaddexp_7) + 2 * tilt * power_1 + 3 * late * span7 * logaddexp_9 / 10 + level + logaddexp_14 - tilt - log_1 - log_gap - 3 * early * span1 * logaddexp_8 / 10


@_checked(logged=True)
def gap_log_sf_1(xp: Any, t: Real, gap: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """Theorem 2: P[second > t + gap], given that x1 is first, at t.

    Returns the log of:
        exp(-((gap/knot)**(10/(3*span7))*exp(-10*bend*A/(3*span7) - 20*power*B/(3*span7) +
            10*power/(3*span7) - 10*span1/(3*span7) - 10*span2/(3*span7) - 10*span3/(3*span7) -
            10*span4/(3*span7) - 10*span5/(3*span7) - 10*span6/(3*span7) - 10/3) +
            1)**(3*late*span7/10)*exp(level + rise1/((knot/gap)**(10/(3*span1))*exp(10*bend*A/(3*span1) +
            20*power*B/(3*span1) - 10*power/(3*span1) + 5/3) + 1) +
            rise2/((knot/gap)**(10/(3*span2))*exp(10*bend*A/(3*span2) + 20*power*B/(3*span2) -
            10*power/(3*span2) + 10*span1/(3*span2) + 5/3) + 1) +
            rise3/((knot/gap)**(10/(3*span3))*exp(10*bend*A/(3*span3) + 20*power*B/(3*span3) -
            10*power/(3*span3) + 10*span1/(3*span3) + 10*span2/(3*span3) + 5/3) + 1) +
            rise4/((knot/gap)**(10/(3*span4))*exp(10*bend*A/(3*span4) + 20*power*B/(3*span4) -
            10*power/(3*span4) + 10*span1/(3*span4) + 10*span2/(3*span4) + 10*span3/(3*span4) + 5/3) + 1) +
            rise5/((knot/gap)**(10/(3*span5))*exp(10*bend*A/(3*span5) + 20*power*B/(3*span5) -
            10*power/(3*span5) + 10*span1/(3*span5) + 10*span2/(3*span5) + 10*span3/(3*span5) +
            10*span4/(3*span5) + 5/3) + 1) + rise6/((knot/gap)**(10/(3*span6))*exp(10*bend*A/(3*span6) +
            20*power*B/(3*span6) - 10*power/(3*span6) + 10*span1/(3*span6) + 10*span2/(3*span6) +
            10*span3/(3*span6) + 10*span4/(3*span6) + 10*span5/(3*span6) + 5/3) + 1) +
            rise7/((knot/gap)**(10/(3*span7))*exp(10*bend*A/(3*span7) + 20*power*B/(3*span7) -
            10*power/(3*span7) + 10*span1/(3*span7) + 10*span2/(3*span7) + 10*span3/(3*span7) +
            10*span4/(3*span7) + 10*span5/(3*span7) + 10*span6/(3*span7) + 5/3) + 1) + 2*tilt*B -
            tilt)/((knot/gap)**(10/(3*span1))*exp(10*(bend*A + 2*power*B - power)/(3*span1)) +
            1)**(3*early*span1/10))
        A = (1 - 2*B)**2
        B = 1/((middle/t)**(2/reach) + 1)
    """
    log_gap = xp.log(gap)
    log_knot = xp.log(knot)
    sum_1 = log_knot - log_gap
    product_1 = 10 * sum_1 / 3 / span1
    power_1 = xp.exp(-xp.logaddexp(0, 2 * (xp.log(middle) - xp.log(t)) / reach))
    sum_2 = xp.ratio(5, 3) + product_1 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span1 + 20 * power * power_1 / 3 / span1 - 10 * power / 3 / span1
    sum_3 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span2 + 10 * span1 / 3 / span2 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span2 + 20 * power * power_1 / 3 / span2 - 10 * power / 3 / span2
    sum_4 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span3 + 10 * span1 / 3 / span3 + 10 * span2 / 3 / span3 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span3 + 20 * power * power_1 / 3 / span3 - 10 * power / 3 / span3
    sum_5 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span4 + 10 * span1 / 3 / span4 + 10 * span2 / 3 / span4 + 10 * span3 / 3 / span4 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span4 + 20 * power * power_1 / 3 / span4 - 10 * power / 3 / span4
    sum_6 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span5 + 10 * span1 / 3 / span5 + 10 * span2 / 3 / span5 + 10 * span3 / 3 / span5 + 10 * span4 / 3 / span5 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span5 + 20 * power * power_1 / 3 / span5 - 10 * power / 3 / span5
    sum_7 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span6 + 10 * span1 / 3 / span6 + 10 * span2 / 3 / span6 + 10 * span3 / 3 / span6 + 10 * span4 / 3 / span6 + 10 * span5 / 3 / span6 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span6 + 20 * power * power_1 / 3 / span6 - 10 * power / 3 / span6
    sum_8 = xp.ratio(5, 3) + 10 * sum_1 / 3 / span7 + 10 * span1 / 3 / span7 + 10 * span2 / 3 / span7 + 10 * span3 / 3 / span7 + 10 * span4 / 3 / span7 + 10 * span5 / 3 / span7 + 10 * span6 / 3 / span7 + 10 * (1 - 2 * power_1)**2 * bend / 3 / span7 + 20 * power * power_1 / 3 / span7 - 10 * power / 3 / span7
    product_2 = 10 * ((1 - 2 * power_1)**2 * bend + 2 * power * power_1 - power) / 3 / span1
    sum_9 = xp.ratio(-10, 3) + 10 * (log_gap - log_knot) / 3 / span7 + 10 * power / 3 / span7 - 10 * span1 / 3 / span7 - 10 * span2 / 3 / span7 - 10 * span3 / 3 / span7 - 10 * span4 / 3 / span7 - 10 * span5 / 3 / span7 - 10 * span6 / 3 / span7 - 20 * power * power_1 / 3 / span7 - 10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    sum_10 = rise1 * xp.exp(-xp.logaddexp(0, sum_2)) + rise2 * xp.exp(-xp.logaddexp(0, sum_3)) + rise3 * xp.exp(-xp.logaddexp(0, sum_4)) + rise4 * xp.exp(-xp.logaddexp(0, sum_5)) + rise5 * xp.exp(-xp.logaddexp(0, sum_6)) + rise6 * xp.exp(-xp.logaddexp(0, sum_7)) + rise7 * xp.exp(-xp.logaddexp(0, sum_8)) + 2 * tilt * power_1 + 3 * late * span7 * xp.logaddexp(0, sum_9) / 10 + level - tilt - 3 * early * span1 * xp.logaddexp(0, product_1 + product_2) / 10
    return -xp.exp(sum_10)


@_checked()
def mean_x1(xp: Any, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """E[x1].

    Returns:
        1
    """
    return 1


@_checked()
def mean_first(xp: Any, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> Real:
    """E[min(x1, x2)].

    Returns:
        1
    """
    return 1


# The gradients, for fitting. Each returns a function's value and then its derivative in each parameter.
# They are not checked: call them with xp = DOUBLES.


def log_partial_1_gradient(xp: Any, t: Real, y: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> tuple[Real, ...]:
    gap = y - t
    product_1 = -10 * power / 3 / span1
    log_gap = xp.log(gap)
    log_knot = xp.log(knot)
    sum_1 = log_knot - log_gap
    product_2 = 10 * sum_1 / 3 / span1
    log_t = xp.log(t)
    log_middle = xp.log(middle)
    product_3 = 2 * (log_middle - log_t) / reach
    product_4 = -xp.logaddexp(0, product_3)
    power_1 = xp.exp(product_4)
    product_5 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span1
    product_6 = 20 * power * power_1 / 3 / span1
    logaddexp_1 = xp.logaddexp(0, xp.ratio(5, 3) + product_1 + product_2 + product_5 + product_6)
    power_2 = xp.exp(-logaddexp_1)
    product_7 = -10 * power / 3 / span2
    product_8 = 10 * sum_1 / 3 / span2
    product_9 = 10 * span1 / 3 / span2
    product_10 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span2
    product_11 = 20 * power * power_1 / 3 / span2
    sum_2 = xp.ratio(5, 3) + product_7 + product_8 + product_9 + product_10 + product_11
    product_12 = -xp.logaddexp(0, sum_2)
    power_3 = xp.exp(product_12)
    product_13 = -10 * power / 3 / span3
    product_14 = 10 * sum_1 / 3 / span3
    product_15 = 10 * span1 / 3 / span3
    product_16 = 10 * span2 / 3 / span3
    product_17 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span3
    product_18 = 20 * power * power_1 / 3 / span3
    sum_3 = xp.ratio(5, 3) + product_13 + product_14 + product_15 + product_16 + product_17 + product_18
    product_19 = -xp.logaddexp(0, sum_3)
    power_4 = xp.exp(product_19)
    product_20 = -10 * power / 3 / span4
    product_21 = 10 * sum_1 / 3 / span4
    product_22 = 10 * span1 / 3 / span4
    product_23 = 10 * span2 / 3 / span4
    product_24 = 10 * span3 / 3 / span4
    product_25 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span4
    product_26 = 20 * power * power_1 / 3 / span4
    sum_4 = xp.ratio(5, 3) + product_20 + product_21 + product_22 + product_23 + product_24 + product_25 + product_26
    product_27 = -xp.logaddexp(0, sum_4)
    power_5 = xp.exp(product_27)
    product_28 = -10 * power / 3 / span5
    product_29 = 10 * sum_1 / 3 / span5
    product_30 = 10 * span1 / 3 / span5
    product_31 = 10 * span2 / 3 / span5
    product_32 = 10 * span3 / 3 / span5
    product_33 = 10 * span4 / 3 / span5
    product_34 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span5
    product_35 = 20 * power * power_1 / 3 / span5
    sum_5 = xp.ratio(5, 3) + product_28 + product_29 + product_30 + product_31 + product_32 + product_33 + product_34 + product_35
    product_36 = -xp.logaddexp(0, sum_5)
    power_6 = xp.exp(product_36)
    product_37 = -10 * power / 3 / span6
    product_38 = 10 * sum_1 / 3 / span6
    product_39 = 10 * span1 / 3 / span6
    product_40 = 10 * span2 / 3 / span6
    product_41 = 10 * span3 / 3 / span6
    product_42 = 10 * span4 / 3 / span6
    product_43 = 10 * span5 / 3 / span6
    product_44 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span6
    product_45 = 20 * power * power_1 / 3 / span6
    sum_6 = xp.ratio(5, 3) + product_37 + product_38 + product_39 + product_40 + product_41 + product_42 + product_43 + product_44 + product_45
    product_46 = -xp.logaddexp(0, sum_6)
    power_7 = xp.exp(product_46)
    product_47 = -10 * power / 3 / span7
    product_48 = 10 * sum_1 / 3 / span7
    product_49 = 10 * span1 / 3 / span7
    product_50 = 10 * span2 / 3 / span7
    product_51 = 10 * span3 / 3 / span7
    product_52 = 10 * span4 / 3 / span7
    product_53 = 10 * span5 / 3 / span7
    product_54 = 10 * span6 / 3 / span7
    product_55 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    product_56 = 20 * power * power_1 / 3 / span7
    sum_7 = xp.ratio(5, 3) + product_47 + product_48 + product_49 + product_50 + product_51 + product_52 + product_53 + product_54 + product_55 + product_56
    product_57 = -xp.logaddexp(0, sum_7)
    power_8 = xp.exp(product_57)
    product_58 = 10 * ((1 - 2 * power_1)**2 * bend + 2 * power * power_1 - power) / 3 / span1
    logaddexp_2 = xp.logaddexp(0, product_2 + product_58)
    product_59 = -10 * span1 / 3 / span7
    product_60 = -10 * span2 / 3 / span7
    product_61 = -10 * span3 / 3 / span7
    product_62 = -10 * span4 / 3 / span7
    product_63 = -10 * span5 / 3 / span7
    product_64 = -10 * span6 / 3 / span7
    product_65 = 10 * (log_gap - log_knot) / 3 / span7
    product_66 = 10 * power / 3 / span7
    product_67 = -20 * power * power_1 / 3 / span7
    product_68 = -10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    sum_8 = xp.ratio(-10, 3) + product_59 + product_60 + product_61 + product_62 + product_63 + product_64 + product_65 + product_66 + product_67 + product_68
    logaddexp_3 = xp.logaddexp(0, sum_8)
    sum_9 = rise1 * power_2 + rise2 * power_3 + rise3 * power_4 + rise4 * power_5 + rise5 * power_6 + rise6 * power_7 + rise7 * power_8 + 2 * tilt * power_1 + 3 * late * span7 * logaddexp_3 / 10 + level - tilt - 3 * early * span1 * logaddexp_2 / 10
    power_9 = xp.exp(sum_9)
    power_10 = xp.exp(product_2 + product_58 - logaddexp_2)
    sum_10 = xp.ratio(-10, 3) + product_59 + product_60 + product_61 + product_62 + product_63 + product_64 + product_65 + product_66 + product_67 + product_68 - logaddexp_3
    power_11 = xp.exp(sum_10)
    sum_11 = xp.ratio(5, 3) + product_1 + product_2 + product_5 + product_6 - logaddexp_1
    power_12 = xp.exp(sum_11)
    sum_12 = xp.ratio(5, 3) + product_12 + product_7 + product_8 + product_9 + product_10 + product_11
    power_13 = xp.exp(sum_12)
    sum_13 = xp.ratio(5, 3) + product_19 + product_13 + product_14 + product_15 + product_16 + product_17 + product_18
    power_14 = xp.exp(sum_13)
    sum_14 = xp.ratio(5, 3) + product_27 + product_20 + product_21 + product_22 + product_23 + product_24 + product_25 + product_26
    power_15 = xp.exp(sum_14)
    sum_15 = xp.ratio(5, 3) + product_36 + product_28 + product_29 + product_30 + product_31 + product_32 + product_33 + product_34 + product_35
    power_16 = xp.exp(sum_15)
    sum_16 = xp.ratio(5, 3) + product_46 + product_37 + product_38 + product_39 + product_40 + product_41 + product_42 + product_43 + product_44 + product_45
    power_17 = xp.exp(sum_16)
    sum_17 = xp.ratio(5, 3) + product_57 + product_47 + product_48 + product_49 + product_50 + product_51 + product_52 + product_53 + product_54 + product_55 + product_56
    power_18 = xp.exp(sum_17)
    product_69 = 10 * (1 - 2 * power_1)**2 * rise1 * power_2 * power_12 * power_9 / 3 / span1
    product_70 = 10 * (1 - 2 * power_1)**2 * rise2 * power_3 * power_13 * power_9 / 3 / span2
    product_71 = 10 * (1 - 2 * power_1)**2 * rise3 * power_4 * power_14 * power_9 / 3 / span3
    product_72 = 10 * (1 - 2 * power_1)**2 * rise4 * power_5 * power_15 * power_9 / 3 / span4
    product_73 = 10 * (1 - 2 * power_1)**2 * rise5 * power_6 * power_16 * power_9 / 3 / span5
    product_74 = 10 * (1 - 2 * power_1)**2 * rise6 * power_7 * power_17 * power_9 / 3 / span6
    product_75 = 10 * (1 - 2 * power_1)**2 * rise7 * power_8 * power_18 * power_9 / 3 / span7
    sum_18 = rise1 * power_2 * power_12 * power_9 + 3 * early * span1 * power_10 * power_9 / 10
    product_76 = late * power_11 * power_9
    product_77 = 10 * rise2 * power_3 * power_13 * power_9 / 3 / span2
    product_78 = 10 * rise3 * power_4 * power_14 * power_9 / 3 / span3
    product_79 = 10 * rise4 * power_5 * power_15 * power_9 / 3 / span4
    product_80 = 10 * rise5 * power_6 * power_16 * power_9 / 3 / span5
    product_81 = 10 * rise6 * power_7 * power_17 * power_9 / 3 / span6
    product_82 = 10 * rise7 * power_8 * power_18 * power_9 / 3 / span7
    sum_19 = 10 * sum_18 / 3 / span1 + product_76 + product_77 + product_78 + product_79 + product_80 + product_81 + product_82
    sum_20 = 10 * log_knot / 3 - 10 * log_gap / 3
    sum_21 = 10 * (1 - 2 * power_1)**2 * bend / 3 + 20 * power * power_1 / 3 - 10 * power / 3
    product_83 = 10 * (1 - 2 * power_1)**2 * bend * rise1 * power_2 * power_12 * power_9 / 3
    sum_22 = sum_20 * sum_18 + 3 * sum_21 * early * span1 * power_10 * power_9 / 10 + product_83 + 20 * power * rise1 * power_1 * power_2 * power_12 * power_9 / 3 - 10 * power * rise1 * power_2 * power_12 * power_9 / 3
    product_84 = 10 * (1 - 2 * power_1)**2 * bend * rise2 * power_3 * power_13 * power_9 / 3
    sum_23 = sum_20 * rise2 * power_3 * power_13 * power_9 + 10 * rise2 * span1 * power_3 * power_13 * power_9 / 3 + product_84 + 20 * power * rise2 * power_1 * power_3 * power_13 * power_9 / 3 - 10 * power * rise2 * power_3 * power_13 * power_9 / 3
    product_85 = 10 * (1 - 2 * power_1)**2 * bend * rise3 * power_4 * power_14 * power_9 / 3
    sum_24 = sum_20 * rise3 * power_4 * power_14 * power_9 + 10 * rise3 * span1 * power_4 * power_14 * power_9 / 3 + 10 * rise3 * span2 * power_4 * power_14 * power_9 / 3 + product_85 + 20 * power * rise3 * power_1 * power_4 * power_14 * power_9 / 3 - 10 * power * rise3 * power_4 * power_14 * power_9 / 3
    product_86 = 10 * (1 - 2 * power_1)**2 * bend * rise4 * power_5 * power_15 * power_9 / 3
    sum_25 = sum_20 * rise4 * power_5 * power_15 * power_9 + 10 * rise4 * span1 * power_5 * power_15 * power_9 / 3 + 10 * rise4 * span2 * power_5 * power_15 * power_9 / 3 + 10 * rise4 * span3 * power_5 * power_15 * power_9 / 3 + product_86 + 20 * power * rise4 * power_1 * power_5 * power_15 * power_9 / 3 - 10 * power * rise4 * power_5 * power_15 * power_9 / 3
    product_87 = 10 * (1 - 2 * power_1)**2 * bend * rise5 * power_6 * power_16 * power_9 / 3
    sum_26 = sum_20 * rise5 * power_6 * power_16 * power_9 + 10 * rise5 * span1 * power_6 * power_16 * power_9 / 3 + 10 * rise5 * span2 * power_6 * power_16 * power_9 / 3 + 10 * rise5 * span3 * power_6 * power_16 * power_9 / 3 + 10 * rise5 * span4 * power_6 * power_16 * power_9 / 3 + product_87 + 20 * power * rise5 * power_1 * power_6 * power_16 * power_9 / 3 - 10 * power * rise5 * power_6 * power_16 * power_9 / 3
    product_88 = 10 * (1 - 2 * power_1)**2 * bend * rise6 * power_7 * power_17 * power_9 / 3
    sum_27 = sum_20 * rise6 * power_7 * power_17 * power_9 + 10 * rise6 * span1 * power_7 * power_17 * power_9 / 3 + 10 * rise6 * span2 * power_7 * power_17 * power_9 / 3 + 10 * rise6 * span3 * power_7 * power_17 * power_9 / 3 + 10 * rise6 * span4 * power_7 * power_17 * power_9 / 3 + 10 * rise6 * span5 * power_7 * power_17 * power_9 / 3 + product_88 + 20 * power * rise6 * power_1 * power_7 * power_17 * power_9 / 3 - 10 * power * rise6 * power_7 * power_17 * power_9 / 3
    product_89 = -3 * (10 * log_gap / 3 - 10 * log_knot / 3) * late * span7 * power_11 * power_9 / 10
    product_90 = 10 * (1 - 2 * power_1)**2 * bend * rise7 * power_8 * power_18 * power_9 / 3
    sum_28 = sum_20 * rise7 * power_8 * power_18 * power_9 + late * span1 * span7 * power_11 * power_9 + late * span2 * span7 * power_11 * power_9 + late * span3 * span7 * power_11 * power_9 + late * span4 * span7 * power_11 * power_9 + late * span5 * span7 * power_11 * power_9 + late * span6 * span7 * power_11 * power_9 + product_89 + 10 * rise7 * span1 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span2 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span3 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span4 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span5 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span6 * power_8 * power_18 * power_9 / 3 + (1 - 2 * power_1)**2 * bend * late * span7 * power_11 * power_9 + 2 * power * late * span7 * power_1 * power_11 * power_9 + product_90 + 20 * power * rise7 * power_1 * power_8 * power_18 * power_9 / 3 - power * late * span7 * power_11 * power_9 - 10 * power * rise7 * power_8 * power_18 * power_9 / 3
    sum_29 = bend * early * power_10 * power_9 + bend * late * power_11 * power_9 + 10 * bend * rise1 * power_2 * power_12 * power_9 / 3 / span1 + 10 * bend * rise2 * power_3 * power_13 * power_9 / 3 / span2 + 10 * bend * rise3 * power_4 * power_14 * power_9 / 3 / span3 + 10 * bend * rise4 * power_5 * power_15 * power_9 / 3 / span4 + 10 * bend * rise5 * power_6 * power_16 * power_9 / 3 / span5 + 10 * bend * rise6 * power_7 * power_17 * power_9 / 3 / span6 + 10 * bend * rise7 * power_8 * power_18 * power_9 / 3 / span7
    sum_30 = 2 * power * early * power_10 * power_9 + 2 * power * late * power_11 * power_9 + 20 * power * rise1 * power_2 * power_12 * power_9 / 3 / span1 + 20 * power * rise2 * power_3 * power_13 * power_9 / 3 / span2 + 20 * power * rise3 * power_4 * power_14 * power_9 / 3 / span3 + 20 * power * rise4 * power_5 * power_15 * power_9 / 3 / span4 + 20 * power * rise5 * power_6 * power_16 * power_9 / 3 / span5 + 20 * power * rise6 * power_7 * power_17 * power_9 / 3 / span6 + 20 * power * rise7 * power_8 * power_18 * power_9 / 3 / span7 - 2 * (2 - 4 * power_1) * sum_29 - 2 * tilt * power_9
    power_19 = xp.exp(product_4 + product_3)
    return (
        -t - power_9,
        -power_9,
        3 * span1 * power_9 * logaddexp_2 / 10,
        -power_2 * power_9,
        -power_3 * power_9,
        -power_4 * power_9,
        -power_5 * power_9,
        -power_6 * power_9,
        -power_7 * power_9,
        -power_8 * power_9,
        -3 * span7 * power_9 * logaddexp_3 / 10,
        2 * early * power_1 * power_10 * power_9 + 2 * late * power_1 * power_11 * power_9 + 20 * rise1 * power_1 * power_2 * power_12 * power_9 / 3 / span1 + 20 * rise2 * power_1 * power_3 * power_13 * power_9 / 3 / span2 + 20 * rise3 * power_1 * power_4 * power_14 * power_9 / 3 / span3 + 20 * rise4 * power_1 * power_5 * power_15 * power_9 / 3 / span4 + 20 * rise5 * power_1 * power_6 * power_16 * power_9 / 3 / span5 + 20 * rise6 * power_1 * power_7 * power_17 * power_9 / 3 / span6 + 20 * rise7 * power_1 * power_8 * power_18 * power_9 / 3 / span7 - early * power_10 * power_9 - late * power_11 * power_9 - 10 * rise1 * power_2 * power_12 * power_9 / 3 / span1 - 10 * rise2 * power_3 * power_13 * power_9 / 3 / span2 - 10 * rise3 * power_4 * power_14 * power_9 / 3 / span3 - 10 * rise4 * power_5 * power_15 * power_9 / 3 / span4 - 10 * rise5 * power_6 * power_16 * power_9 / 3 / span5 - 10 * rise6 * power_7 * power_17 * power_9 / 3 / span6 - 10 * rise7 * power_8 * power_18 * power_9 / 3 / span7,
        (1 - 2 * power_1)**2 * early * power_10 * power_9 + (1 - 2 * power_1)**2 * late * power_11 * power_9 + product_69 + product_70 + product_71 + product_72 + product_73 + product_74 + product_75,
        power_9 - 2 * power_1 * power_9,
        sum_19 / knot,
        product_76 + 3 * early * power_9 * logaddexp_2 / 10 + product_77 + product_78 + product_79 + product_80 + product_81 + product_82 - sum_22 / span1**2,
        product_76 + product_78 + product_79 + product_80 + product_81 + product_82 - sum_23 / span2**2,
        product_76 + product_79 + product_80 + product_81 + product_82 - sum_24 / span3**2,
        product_76 + product_80 + product_81 + product_82 - sum_25 / span4**2,
        product_76 + product_81 + product_82 - sum_26 / span5**2,
        product_76 + product_82 - sum_27 / span6**2,
        -sum_28 / span7**2 - 3 * late * power_9 * logaddexp_3 / 10,
        -2 * sum_30 * power_1 * power_19 / middle / reach,
        (2 * log_middle - 2 * log_t) * sum_30 * power_1 * power_19 / reach**2,
    )


def log_density_1_gradient(xp: Any, t: Real, y: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> tuple[Real, ...]:
    gap = y - t
    product_1 = -10 * power / 3 / span1
    log_gap = xp.log(gap)
    log_knot = xp.log(knot)
    sum_1 = log_knot - log_gap
    product_2 = 10 * sum_1 / 3 / span1
    log_t = xp.log(t)
    log_middle = xp.log(middle)
    product_3 = 2 * (log_middle - log_t) / reach
    product_4 = -xp.logaddexp(0, product_3)
    power_1 = xp.exp(product_4)
    product_5 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span1
    product_6 = 20 * power * power_1 / 3 / span1
    logaddexp_1 = xp.logaddexp(0, xp.ratio(5, 3) + product_1 + product_2 + product_5 + product_6)
    power_2 = xp.exp(-logaddexp_1)
    product_7 = -10 * power / 3 / span2
    product_8 = 10 * sum_1 / 3 / span2
    product_9 = 10 * span1 / 3 / span2
    product_10 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span2
    product_11 = 20 * power * power_1 / 3 / span2
    sum_2 = xp.ratio(5, 3) + product_7 + product_8 + product_9 + product_10 + product_11
    logaddexp_2 = xp.logaddexp(0, sum_2)
    power_3 = xp.exp(-logaddexp_2)
    product_12 = -10 * power / 3 / span3
    product_13 = 10 * sum_1 / 3 / span3
    product_14 = 10 * span1 / 3 / span3
    product_15 = 10 * span2 / 3 / span3
    product_16 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span3
    product_17 = 20 * power * power_1 / 3 / span3
    sum_3 = xp.ratio(5, 3) + product_12 + product_13 + product_14 + product_15 + product_16 + product_17
    logaddexp_3 = xp.logaddexp(0, sum_3)
    power_4 = xp.exp(-logaddexp_3)
    product_18 = -10 * power / 3 / span4
    product_19 = 10 * sum_1 / 3 / span4
    product_20 = 10 * span1 / 3 / span4
    product_21 = 10 * span2 / 3 / span4
    product_22 = 10 * span3 / 3 / span4
    product_23 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span4
    product_24 = 20 * power * power_1 / 3 / span4
    sum_4 = xp.ratio(5, 3) + product_18 + product_19 + product_20 + product_21 + product_22 + product_23 + product_24
    logaddexp_4 = xp.logaddexp(0, sum_4)
    power_5 = xp.exp(-logaddexp_4)
    product_25 = -10 * power / 3 / span5
    product_26 = 10 * sum_1 / 3 / span5
    product_27 = 10 * span1 / 3 / span5
    product_28 = 10 * span2 / 3 / span5
    product_29 = 10 * span3 / 3 / span5
    product_30 = 10 * span4 / 3 / span5
    product_31 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span5
    product_32 = 20 * power * power_1 / 3 / span5
    sum_5 = xp.ratio(5, 3) + product_25 + product_26 + product_27 + product_28 + product_29 + product_30 + product_31 + product_32
    logaddexp_5 = xp.logaddexp(0, sum_5)
    power_6 = xp.exp(-logaddexp_5)
    product_33 = -10 * power / 3 / span6
    product_34 = 10 * sum_1 / 3 / span6
    product_35 = 10 * span1 / 3 / span6
    product_36 = 10 * span2 / 3 / span6
    product_37 = 10 * span3 / 3 / span6
    product_38 = 10 * span4 / 3 / span6
    product_39 = 10 * span5 / 3 / span6
    product_40 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span6
    product_41 = 20 * power * power_1 / 3 / span6
    sum_6 = xp.ratio(5, 3) + product_33 + product_34 + product_35 + product_36 + product_37 + product_38 + product_39 + product_40 + product_41
    logaddexp_6 = xp.logaddexp(0, sum_6)
    power_7 = xp.exp(-logaddexp_6)
    product_42 = -10 * power / 3 / span7
    product_43 = 10 * sum_1 / 3 / span7
    product_44 = 10 * span1 / 3 / span7
    product_45 = 10 * span2 / 3 / span7
    product_46 = 10 * span3 / 3 / span7
    product_47 = 10 * span4 / 3 / span7
    product_48 = 10 * span5 / 3 / span7
    product_49 = 10 * span6 / 3 / span7
    product_50 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    product_51 = 20 * power * power_1 / 3 / span7
    sum_7 = xp.ratio(5, 3) + product_42 + product_43 + product_44 + product_45 + product_46 + product_47 + product_48 + product_49 + product_50 + product_51
    logaddexp_7 = xp.logaddexp(0, sum_7)
    power_8 = xp.exp(-logaddexp_7)
    product_52 = (1 - 2 * power_1)**2 * bend
    product_53 = 10 * (product_52 + 2 * power * power_1 - power) / 3 / span1
    logaddexp_8 = xp.logaddexp(0, product_2 + product_53)
    product_54 = -3 * early * span1 * logaddexp_8 / 10
    product_55 = -10 * span1 / 3 / span7
    product_56 = -10 * span2 / 3 / span7
    product_57 = -10 * span3 / 3 / span7
    product_58 = -10 * span4 / 3 / span7
    product_59 = -10 * span5 / 3 / span7
    product_60 = -10 * span6 / 3 / span7
    product_61 = 10 * (log_gap - log_knot) / 3 / span7
    product_62 = 10 * power / 3 / span7
    product_63 = -20 * power * power_1 / 3 / span7
    product_64 = -10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    sum_8 = xp.ratio(-10, 3) + product_55 + product_56 + product_57 + product_58 + product_59 + product_60 + product_61 + product_62 + product_63 + product_64
    logaddexp_9 = xp.logaddexp(0, sum_8)
    product_65 = 3 * late * span7 * logaddexp_9 / 10
    sum_9 = rise1 * power_2 + rise2 * power_3 + rise3 * power_4 + rise4 * power_5 + rise5 * power_6 + rise6 * power_7 + rise7 * power_8 + 2 * tilt * power_1 + product_54 + product_65 + level - tilt
    power_9 = xp.exp(sum_9)
    log_1 = xp.log(3)
    log_2 = xp.log(10)
    product_66 = -xp.log(span1)
    log_rise1 = xp.log(rise1)
    product_67 = -xp.log(span2)
    product_68 = 10 * (product_52 + 2 * power * power_1 + span1 - power) / 3 / span2
    log_rise2 = xp.log(rise2)
    logaddexp_10 = xp.logaddexp(product_66 + product_2 + product_53 + log_rise1 - 2 * logaddexp_1, product_67 + product_8 + product_68 + log_rise2 - 2 * logaddexp_2)
    product_69 = -xp.log(span3)
    product_70 = 10 * (product_52 + 2 * power * power_1 + span1 + span2 - power) / 3 / span3
    log_rise3 = xp.log(rise3)
    logaddexp_11 = xp.logaddexp(logaddexp_10, product_69 + product_13 + product_70 + log_rise3 - 2 * logaddexp_3)
    product_71 = -xp.log(span4)
    product_72 = 10 * (product_52 + 2 * power * power_1 + span1 + span2 + span3 - power) / 3 / span4
    log_rise4 = xp.log(rise4)
    logaddexp_12 = xp.logaddexp(logaddexp_11, product_71 + product_19 + product_72 + log_rise4 - 2 * logaddexp_4)
    product_73 = -xp.log(span5)
    product_74 = 10 * (product_52 + 2 * power * power_1 + span1 + span2 + span3 + span4 - power) / 3 / span5
    log_rise5 = xp.log(rise5)
    logaddexp_13 = xp.logaddexp(logaddexp_12, product_73 + product_26 + product_74 + log_rise5 - 2 * logaddexp_5)
    product_75 = -xp.log(span6)
    sum_10 = product_52 + 2 * power * power_1 + span1 + span2 + span3 + span4 + span5 - power
    product_76 = 10 * sum_10 / 3 / span6
    log_rise6 = xp.log(rise6)
    logaddexp_14 = xp.logaddexp(logaddexp_13, product_75 + product_34 + product_76 + log_rise6 - 2 * logaddexp_6)
    product_77 = -xp.log(span7)
    sum_11 = product_52 + 2 * power * power_1 + span1 + span2 + span3 + span4 + span5 + span6 - power
    product_78 = 10 * sum_11 / 3 / span7
    log_rise7 = xp.log(rise7)
    logaddexp_15 = xp.logaddexp(logaddexp_14, product_77 + product_43 + product_78 + log_rise7 - 2 * logaddexp_7)
    log_late = xp.log(late)
    sum_12 = xp.ratio(-10, 3) + product_55 + product_56 + product_57 + product_58 + product_59 + product_60 + product_61 + product_62 + product_63 + product_64 + log_1 + log_late - logaddexp_9
    logaddexp_16 = xp.logaddexp(xp.ratio(5, 3) + log_2 + logaddexp_15, sum_12)
    log_early = xp.log(early)
    logaddexp_17 = xp.logaddexp(logaddexp_16, product_2 + product_53 + log_1 + log_early - logaddexp_8)
    sum_13 = 1 - power_9
    power_10 = xp.exp(product_2 + product_53 + log_1 + log_early - logaddexp_8 - logaddexp_17)
    power_11 = xp.exp(logaddexp_16 - logaddexp_17)
    power_12 = xp.exp(logaddexp_10 - logaddexp_11)
    power_13 = xp.exp(logaddexp_11 - logaddexp_12)
    power_14 = xp.exp(logaddexp_12 - logaddexp_13)
    power_15 = xp.exp(logaddexp_13 - logaddexp_14)
    power_16 = xp.exp(logaddexp_14 - logaddexp_15)
    power_17 = xp.exp(xp.ratio(5, 3) + log_2 + logaddexp_15 - logaddexp_16)
    sum_14 = product_66 + product_2 + product_53 + log_rise1 - logaddexp_10 - 2 * logaddexp_1
    power_18 = xp.exp(sum_14)
    product_79 = power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_18 / rise1
    sum_15 = product_67 + product_8 + product_68 + log_rise2 - logaddexp_10 - 2 * logaddexp_2
    power_19 = xp.exp(sum_15)
    product_80 = power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_19 / rise2
    sum_16 = product_69 + product_13 + product_70 + log_rise3 - logaddexp_11 - 2 * logaddexp_3
    power_20 = xp.exp(sum_16)
    product_81 = power_11 * power_13 * power_14 * power_15 * power_16 * power_17 * power_20 / rise3
    sum_17 = product_71 + product_19 + product_72 + log_rise4 - logaddexp_12 - 2 * logaddexp_4
    power_21 = xp.exp(sum_17)
    sum_18 = product_73 + product_26 + product_74 + log_rise5 - logaddexp_13 - 2 * logaddexp_5
    power_22 = xp.exp(sum_18)
    sum_19 = product_75 + product_34 + product_76 + log_rise6 - logaddexp_14 - 2 * logaddexp_6
    power_23 = xp.exp(sum_19)
    sum_20 = product_77 + product_43 + product_78 + log_rise7 - logaddexp_15 - 2 * logaddexp_7
    power_24 = xp.exp(sum_20)
    sum_21 = xp.ratio(-10, 3) + product_55 + product_56 + product_57 + product_58 + product_59 + product_60 + product_61 + product_62 + product_63 + product_64 + log_1 + log_late - logaddexp_9 - logaddexp_16
    power_25 = xp.exp(sum_21)
    product_82 = (-power_10 - 3 * sum_13 * early * span1 / 10) * xp.exp(product_2 + product_53 - logaddexp_8)
    product_83 = power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_18
    sum_22 = product_82 + product_83 + power_10
    product_84 = 10 * power_11 * power_17 * power_24 / 3 / span7
    product_85 = 10 * power_11 * power_16 * power_17 * power_23 / 3 / span6
    product_86 = 10 * power_11 * power_15 * power_16 * power_17 * power_22 / 3 / span5
    product_87 = 10 * power_11 * power_14 * power_15 * power_16 * power_17 * power_21 / 3 / span4
    product_88 = 10 * power_11 * power_13 * power_14 * power_15 * power_16 * power_17 * power_20 / 3 / span3
    product_89 = 10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_19 / 3 / span2
    sum_23 = 10 * sum_22 / 3 / span1 + product_84 + product_85 + product_86 + product_87 + product_88 + product_89
    sum_24 = xp.ratio(-10, 3) + product_55 + product_56 + product_57 + product_58 + product_59 + product_60 + product_61 + product_62 + product_63 + product_64 - logaddexp_9
    sum_25 = (3 * sum_13 * late * span7 / 10 - power_11 * power_25) * xp.exp(sum_24) + power_11 * power_25
    product_90 = -2 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_18
    sum_26 = product_90 - sum_13 * rise1 * power_2
    sum_27 = xp.ratio(5, 3) + product_1 + product_2 + product_5 + product_6 - logaddexp_1
    power_26 = xp.exp(sum_27)
    product_91 = -2 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_19
    sum_28 = product_91 - sum_13 * rise2 * power_3
    sum_29 = xp.ratio(5, 3) + product_7 + product_8 + product_9 + product_10 + product_11 - logaddexp_2
    power_27 = xp.exp(sum_29)
    product_92 = -2 * power_11 * power_13 * power_14 * power_15 * power_16 * power_17 * power_20
    sum_30 = product_92 - sum_13 * rise3 * power_4
    sum_31 = xp.ratio(5, 3) + product_12 + product_13 + product_14 + product_15 + product_16 + product_17 - logaddexp_3
    power_28 = xp.exp(sum_31)
    sum_32 = -sum_13 * rise4 * power_5 - 2 * power_11 * power_14 * power_15 * power_16 * power_17 * power_21
    sum_33 = xp.ratio(5, 3) + product_18 + product_19 + product_20 + product_21 + product_22 + product_23 + product_24 - logaddexp_4
    power_29 = xp.exp(sum_33)
    sum_34 = -sum_13 * rise5 * power_6 - 2 * power_11 * power_15 * power_16 * power_17 * power_22
    sum_35 = xp.ratio(5, 3) + product_25 + product_26 + product_27 + product_28 + product_29 + product_30 + product_31 + product_32 - logaddexp_5
    power_30 = xp.exp(sum_35)
    sum_36 = -sum_13 * rise6 * power_7 - 2 * power_11 * power_16 * power_17 * power_23
    sum_37 = xp.ratio(5, 3) + product_33 + product_34 + product_35 + product_36 + product_37 + product_38 + product_39 + product_40 + product_41 - logaddexp_6
    power_31 = xp.exp(sum_37)
    sum_38 = -sum_13 * rise7 * power_8 - 2 * power_11 * power_17 * power_24
    sum_39 = xp.ratio(5, 3) + product_42 + product_43 + product_44 + product_45 + product_46 + product_47 + product_48 + product_49 + product_50 + product_51 - logaddexp_7
    power_32 = xp.exp(sum_39)
    product_93 = -10 * power_11 * power_14 * power_15 * power_16 * power_17 * power_21 / 3 / span4
    product_94 = -10 * power_11 * power_13 * power_14 * power_15 * power_16 * power_17 * power_20 / 3 / span3
    product_95 = -10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_19 / 3 / span2
    product_96 = -10 * sum_25 / 3 / span7
    sum_40 = product_82 + sum_26 * power_26 + product_83 + power_10
    product_97 = power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_19
    sum_41 = sum_28 * power_27 + product_97
    product_98 = power_11 * power_13 * power_14 * power_15 * power_16 * power_17 * power_20
    sum_42 = sum_30 * power_28 + product_98
    sum_43 = sum_32 * power_29 + power_11 * power_14 * power_15 * power_16 * power_17 * power_21
    sum_44 = sum_34 * power_30 + power_11 * power_15 * power_16 * power_17 * power_22
    sum_45 = sum_36 * power_31 + power_11 * power_16 * power_17 * power_23
    sum_46 = sum_38 * power_32 + power_11 * power_17 * power_24
    sum_47 = product_96 + 10 * sum_40 / 3 / span1 + 10 * sum_41 / 3 / span2 + 10 * sum_42 / 3 / span3 + 10 * sum_43 / 3 / span4 + 10 * sum_44 / 3 / span5 + 10 * sum_45 / 3 / span6 + 10 * sum_46 / 3 / span7
    sum_48 = 10 * log_knot / 3 - 10 * log_gap / 3
    product_99 = 10 * (1 - 2 * power_1)**2 * bend / 3
    product_100 = 20 * power * power_1 / 3
    sum_49 = sum_48 * sum_40 + (product_99 + product_100 - 10 * power / 3) * sum_22 + 10 * (1 - 2 * power_1)**2 * sum_26 * bend * power_26 / 3 + 20 * sum_26 * power * power_1 * power_26 / 3 - 10 * sum_26 * power * power_26 / 3
    product_101 = 10 * sum_30 * power_28 / 3 / span3
    product_102 = 10 * sum_32 * power_29 / 3 / span4
    product_103 = 10 * sum_34 * power_30 / 3 / span5
    product_104 = 10 * sum_36 * power_31 / 3 / span6
    product_105 = 10 * sum_38 * power_32 / 3 / span7
    product_106 = -power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_18 / span1
    product_107 = (10 * span1 / 3 + product_99 + product_100 - 10 * power / 3) * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_19
    sum_50 = sum_48 * sum_41 + 10 * sum_28 * span1 * power_27 / 3 + 10 * (1 - 2 * power_1)**2 * sum_28 * bend * power_27 / 3 + 20 * sum_28 * power * power_1 * power_27 / 3 + product_107 - 10 * sum_28 * power * power_27 / 3
    product_108 = -power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 * power_19 / span2
    sum_51 = 10 * span1 / 3 + 10 * span2 / 3 + product_99 + product_100 - 10 * power / 3
    product_109 = sum_51 * power_11 * power_13 * power_14 * power_15 * power_16 * power_17 * power_20
    sum_52 = sum_48 * sum_42 + 10 * sum_30 * span1 * power_28 / 3 + 10 * sum_30 * span2 * power_28 / 3 + 10 * (1 - 2 * power_1)**2 * sum_30 * bend * power_28 / 3 + 20 * sum_30 * power * power_1 * power_28 / 3 + product_109 - 10 * sum_30 * power * power_28 / 3
    product_110 = -power_11 * power_13 * power_14 * power_15 * power_16 * power_17 * power_20 / span3
    sum_53 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + product_99 + product_100 - 10 * power / 3
    sum_54 = sum_48 * sum_43 + 10 * sum_32 * span1 * power_29 / 3 + 10 * sum_32 * span2 * power_29 / 3 + 10 * sum_32 * span3 * power_29 / 3 + 10 * (1 - 2 * power_1)**2 * sum_32 * bend * power_29 / 3 + 20 * sum_32 * power * power_1 * power_29 / 3 + sum_53 * power_11 * power_14 * power_15 * power_16 * power_17 * power_21 - 10 * sum_32 * power * power_29 / 3
    sum_55 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + product_99 + product_100 - 10 * power / 3
    sum_56 = sum_48 * sum_44 + 10 * sum_34 * span1 * power_30 / 3 + 10 * sum_34 * span2 * power_30 / 3 + 10 * sum_34 * span3 * power_30 / 3 + 10 * sum_34 * span4 * power_30 / 3 + 10 * (1 - 2 * power_1)**2 * sum_34 * bend * power_30 / 3 + 20 * sum_34 * power * power_1 * power_30 / 3 + sum_55 * power_11 * power_15 * power_16 * power_17 * power_22 - 10 * sum_34 * power * power_30 / 3
    sum_57 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + 10 * span5 / 3 + product_99 + product_100 - 10 * power / 3
    sum_58 = sum_48 * sum_45 + 10 * sum_36 * span1 * power_31 / 3 + 10 * sum_36 * span2 * power_31 / 3 + 10 * sum_36 * span3 * power_31 / 3 + 10 * sum_36 * span4 * power_31 / 3 + 10 * sum_36 * span5 * power_31 / 3 + 10 * (1 - 2 * power_1)**2 * sum_36 * bend * power_31 / 3 + 20 * sum_36 * power * power_1 * power_31 / 3 + sum_57 * power_11 * power_16 * power_17 * power_23 - 10 * sum_36 * power * power_31 / 3
    sum_59 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + 10 * span5 / 3 + 10 * span6 / 3 + product_99 + product_100 - 10 * power / 3
    sum_60 = (10 * log_gap / 3 - 10 * log_knot / 3) * sum_25 + sum_48 * sum_46 + 10 * sum_25 * power / 3 + 10 * sum_38 * span1 * power_32 / 3 + 10 * sum_38 * span2 * power_32 / 3 + 10 * sum_38 * span3 * power_32 / 3 + 10 * sum_38 * span4 * power_32 / 3 + 10 * sum_38 * span5 * power_32 / 3 + 10 * sum_38 * span6 * power_32 / 3 + sum_59 * power_11 * power_17 * power_24 + 10 * (1 - 2 * power_1)**2 * sum_38 * bend * power_32 / 3 + 20 * sum_38 * power * power_1 * power_32 / 3 - 10 * sum_25 * span1 / 3 - 10 * sum_25 * span2 / 3 - 10 * sum_25 * span3 / 3 - 10 * sum_25 * span4 / 3 - 10 * sum_25 * span5 / 3 - 10 * sum_25 * span6 / 3 - 20 * sum_25 * power * power_1 / 3 - 10 * (1 - 2 * power_1)**2 * sum_25 * bend / 3 - 10 * sum_38 * power * power_32 / 3
    sum_61 = sum_23 * bend + 10 * sum_26 * bend * power_26 / 3 / span1 + 10 * sum_28 * bend * power_27 / 3 / span2 + 10 * sum_30 * bend * power_28 / 3 / span3 + 10 * sum_32 * bend * power_29 / 3 / span4 + 10 * sum_34 * bend * power_30 / 3 / span5 + 10 * sum_36 * bend * power_31 / 3 / span6 + 10 * sum_38 * bend * power_32 / 3 / span7 - 10 * sum_25 * bend / 3 / span7
    sum_62 = 2 * sum_13 * tilt + 2 * sum_23 * power + 20 * sum_26 * power * power_26 / 3 / span1 + 20 * sum_28 * power * power_27 / 3 / span2 + 20 * sum_30 * power * power_28 / 3 / span3 + 20 * sum_32 * power * power_29 / 3 / span4 + 20 * sum_34 * power * power_30 / 3 / span5 + 20 * sum_36 * power * power_31 / 3 / span6 + 20 * sum_38 * power * power_32 / 3 / span7 - 2 * (2 - 4 * power_1) * sum_61 - 20 * sum_25 * power / 3 / span7
    power_33 = xp.exp(product_4 + product_3)
    return (
        rise1 * power_2 + rise2 * power_3 + rise3 * power_4 + rise4 * power_5 + rise5 * power_6 + rise6 * power_7 + rise7 * power_8 + 2 * tilt * power_1 + product_54 + product_65 + level + logaddexp_17 - tilt - t - power_9 - log_1 - log_gap,
        sum_13,
        power_10 / early - 3 * sum_13 * span1 * logaddexp_8 / 10,
        sum_13 * power_2 + product_79,
        sum_13 * power_3 + product_80,
        sum_13 * power_4 + product_81,
        sum_13 * power_5 + power_11 * power_14 * power_15 * power_16 * power_17 * power_21 / rise4,
        sum_13 * power_6 + power_11 * power_15 * power_16 * power_17 * power_22 / rise5,
        sum_13 * power_7 + power_11 * power_16 * power_17 * power_23 / rise6,
        sum_13 * power_8 + power_11 * power_17 * power_24 / rise7,
        power_11 * power_25 / late + 3 * sum_13 * span7 * logaddexp_9 / 10,
        2 * sum_23 * power_1 + 10 * sum_25 / 3 / span7 + 20 * sum_26 * power_1 * power_26 / 3 / span1 + 20 * sum_28 * power_1 * power_27 / 3 / span2 + 20 * sum_30 * power_1 * power_28 / 3 / span3 + 20 * sum_32 * power_1 * power_29 / 3 / span4 + 20 * sum_34 * power_1 * power_30 / 3 / span5 + 20 * sum_36 * power_1 * power_31 / 3 / span6 + 20 * sum_38 * power_1 * power_32 / 3 / span7 + product_93 + product_94 + product_95 - 10 * sum_22 / 3 / span1 - 20 * sum_25 * power_1 / 3 / span7 - 10 * sum_26 * power_26 / 3 / span1 - 10 * sum_28 * power_27 / 3 / span2 - 10 * sum_30 * power_28 / 3 / span3 - 10 * sum_32 * power_29 / 3 / span4 - 10 * sum_34 * power_30 / 3 / span5 - 10 * sum_36 * power_31 / 3 / span6 - 10 * sum_38 * power_32 / 3 / span7 - 10 * power_11 * power_17 * power_24 / 3 / span7 - 10 * power_11 * power_16 * power_17 * power_23 / 3 / span6 - 10 * power_11 * power_15 * power_16 * power_17 * power_22 / 3 / span5,
        (1 - 2 * power_1)**2 * sum_23 + 10 * (1 - 2 * power_1)**2 * sum_26 * power_26 / 3 / span1 + 10 * (1 - 2 * power_1)**2 * sum_28 * power_27 / 3 / span2 + 10 * (1 - 2 * power_1)**2 * sum_30 * power_28 / 3 / span3 + 10 * (1 - 2 * power_1)**2 * sum_32 * power_29 / 3 / span4 + 10 * (1 - 2 * power_1)**2 * sum_34 * power_30 / 3 / span5 + 10 * (1 - 2 * power_1)**2 * sum_36 * power_31 / 3 / span6 + 10 * (1 - 2 * power_1)**2 * sum_38 * power_32 / 3 / span7 - 10 * (1 - 2 * power_1)**2 * sum_25 / 3 / span7,
        2 * sum_13 * power_1 + power_9 - 1,
        sum_47 / knot,
        product_96 + 10 * sum_28 * power_27 / 3 / span2 + product_101 + product_102 + product_103 + product_104 + product_105 + product_84 + product_85 + product_86 + product_87 + product_88 + product_106 + product_89 - sum_49 / span1**2 - 3 * sum_13 * early * logaddexp_8 / 10,
        product_96 + product_101 + product_102 + product_103 + product_104 + product_105 + product_84 + product_85 + product_86 + product_87 + product_88 + product_108 - sum_50 / span2**2,
        product_96 + product_102 + product_103 + product_104 + product_105 + product_84 + product_85 + product_86 + product_87 + product_110 - sum_52 / span3**2,
        product_96 + product_103 + product_104 + product_105 + product_84 + product_85 + product_86 - sum_54 / span4**2 - power_11 * power_14 * power_15 * power_16 * power_17 * power_21 / span4,
        product_96 + product_104 + product_105 + product_84 + product_85 - sum_56 / span5**2 - power_11 * power_15 * power_16 * power_17 * power_22 / span5,
        product_96 + product_105 + product_84 - sum_58 / span6**2 - power_11 * power_16 * power_17 * power_23 / span6,
        3 * sum_13 * late * logaddexp_9 / 10 - sum_60 / span7**2 - power_11 * power_17 * power_24 / span7,
        -2 * sum_62 * power_1 * power_33 / middle / reach,
        (2 * log_middle - 2 * log_t) * sum_62 * power_1 * power_33 / reach**2,
    )


def first_log_sf_pooled_gradient(xp: Any, t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> tuple[Real, ...]:
    return (
        -t,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
    )


def log_first_density_1_gradient(xp: Any, t: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> tuple[Real, ...]:
    return (
        -t,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
    )


def gap_log_hazard_1_gradient(xp: Any, t: Real, gap: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> tuple[Real, ...]:
    log_1 = xp.log(3)
    log_gap = xp.log(gap)
    product_1 = -10 * power / 3 / span1
    log_knot = xp.log(knot)
    sum_1 = log_knot - log_gap
    product_2 = 10 * sum_1 / 3 / span1
    log_t = xp.log(t)
    log_middle = xp.log(middle)
    product_3 = 2 * (log_middle - log_t) / reach
    product_4 = -xp.logaddexp(0, product_3)
    power_1 = xp.exp(product_4)
    product_5 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span1
    product_6 = 20 * power * power_1 / 3 / span1
    logaddexp_1 = xp.logaddexp(0, xp.ratio(5, 3) + product_1 + product_2 + product_5 + product_6)
    power_2 = xp.exp(-logaddexp_1)
    product_7 = -10 * power / 3 / span2
    product_8 = 10 * sum_1 / 3 / span2
    product_9 = 10 * span1 / 3 / span2
    product_10 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span2
    product_11 = 20 * power * power_1 / 3 / span2
    sum_2 = xp.ratio(5, 3) + product_7 + product_8 + product_9 + product_10 + product_11
    logaddexp_2 = xp.logaddexp(0, sum_2)
    power_3 = xp.exp(-logaddexp_2)
    product_12 = -10 * power / 3 / span3
    product_13 = 10 * sum_1 / 3 / span3
    product_14 = 10 * span1 / 3 / span3
    product_15 = 10 * span2 / 3 / span3
    product_16 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span3
    product_17 = 20 * power * power_1 / 3 / span3
    sum_3 = xp.ratio(5, 3) + product_12 + product_13 + product_14 + product_15 + product_16 + product_17
    logaddexp_3 = xp.logaddexp(0, sum_3)
    power_4 = xp.exp(-logaddexp_3)
    product_18 = -10 * power / 3 / span4
    product_19 = 10 * sum_1 / 3 / span4
    product_20 = 10 * span1 / 3 / span4
    product_21 = 10 * span2 / 3 / span4
    product_22 = 10 * span3 / 3 / span4
    product_23 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span4
    product_24 = 20 * power * power_1 / 3 / span4
    sum_4 = xp.ratio(5, 3) + product_18 + product_19 + product_20 + product_21 + product_22 + product_23 + product_24
    logaddexp_4 = xp.logaddexp(0, sum_4)
    power_5 = xp.exp(-logaddexp_4)
    product_25 = -10 * power / 3 / span5
    product_26 = 10 * sum_1 / 3 / span5
    product_27 = 10 * span1 / 3 / span5
    product_28 = 10 * span2 / 3 / span5
    product_29 = 10 * span3 / 3 / span5
    product_30 = 10 * span4 / 3 / span5
    product_31 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span5
    product_32 = 20 * power * power_1 / 3 / span5
    sum_5 = xp.ratio(5, 3) + product_25 + product_26 + product_27 + product_28 + product_29 + product_30 + product_31 + product_32
    logaddexp_5 = xp.logaddexp(0, sum_5)
    power_6 = xp.exp(-logaddexp_5)
    product_33 = -10 * power / 3 / span6
    product_34 = 10 * sum_1 / 3 / span6
    product_35 = 10 * span1 / 3 / span6
    product_36 = 10 * span2 / 3 / span6
    product_37 = 10 * span3 / 3 / span6
    product_38 = 10 * span4 / 3 / span6
    product_39 = 10 * span5 / 3 / span6
    product_40 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span6
    product_41 = 20 * power * power_1 / 3 / span6
    sum_6 = xp.ratio(5, 3) + product_33 + product_34 + product_35 + product_36 + product_37 + product_38 + product_39 + product_40 + product_41
    logaddexp_6 = xp.logaddexp(0, sum_6)
    power_7 = xp.exp(-logaddexp_6)
    product_42 = -10 * power / 3 / span7
    product_43 = 10 * sum_1 / 3 / span7
    product_44 = 10 * span1 / 3 / span7
    product_45 = 10 * span2 / 3 / span7
    product_46 = 10 * span3 / 3 / span7
    product_47 = 10 * span4 / 3 / span7
    product_48 = 10 * span5 / 3 / span7
    product_49 = 10 * span6 / 3 / span7
    product_50 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    product_51 = 20 * power * power_1 / 3 / span7
    sum_7 = xp.ratio(5, 3) + product_42 + product_43 + product_44 + product_45 + product_46 + product_47 + product_48 + product_49 + product_50 + product_51
    logaddexp_7 = xp.logaddexp(0, sum_7)
    power_8 = xp.exp(-logaddexp_7)
    product_52 = (1 - 2 * power_1)**2 * bend
    product_53 = 10 * (product_52 + 2 * power * power_1 - power) / 3 / span1
    logaddexp_8 = xp.logaddexp(0, product_2 + product_53)
    product_54 = -10 * span1 / 3 / span7
    product_55 = -10 * span2 / 3 / span7
    product_56 = -10 * span3 / 3 / span7
    product_57 = -10 * span4 / 3 / span7
    product_58 = -10 * span5 / 3 / span7
    product_59 = -10 * span6 / 3 / span7
    product_60 = 10 * (log_gap - log_knot) / 3 / span7
    product_61 = 10 * power / 3 / span7
    product_62 = -20 * power * power_1 / 3 / span7
    product_63 = -10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    sum_8 = xp.ratio(-10, 3) + product_54 + product_55 + product_56 + product_57 + product_58 + product_59 + product_60 + product_61 + product_62 + product_63
    logaddexp_9 = xp.logaddexp(0, sum_8)
    log_2 = xp.log(10)
    product_64 = -xp.log(span1)
    log_rise1 = xp.log(rise1)
    product_65 = -xp.log(span2)
    product_66 = 10 * (product_52 + 2 * power * power_1 + span1 - power) / 3 / span2
    log_rise2 = xp.log(rise2)
    logaddexp_10 = xp.logaddexp(product_64 + product_2 + product_53 + log_rise1 - 2 * logaddexp_1, product_65 + product_8 + product_66 + log_rise2 - 2 * logaddexp_2)
    product_67 = -xp.log(span3)
    product_68 = 10 * (product_52 + 2 * power * power_1 + span1 + span2 - power) / 3 / span3
    log_rise3 = xp.log(rise3)
    logaddexp_11 = xp.logaddexp(logaddexp_10, product_67 + product_13 + product_68 + log_rise3 - 2 * logaddexp_3)
    product_69 = -xp.log(span4)
    product_70 = 10 * (product_52 + 2 * power * power_1 + span1 + span2 + span3 - power) / 3 / span4
    log_rise4 = xp.log(rise4)
    logaddexp_12 = xp.logaddexp(logaddexp_11, product_69 + product_19 + product_70 + log_rise4 - 2 * logaddexp_4)
    product_71 = -xp.log(span5)
    product_72 = 10 * (product_52 + 2 * power * power_1 + span1 + span2 + span3 + span4 - power) / 3 / span5
    log_rise5 = xp.log(rise5)
    logaddexp_13 = xp.logaddexp(logaddexp_12, product_71 + product_26 + product_72 + log_rise5 - 2 * logaddexp_5)
    product_73 = -xp.log(span6)
    sum_9 = product_52 + 2 * power * power_1 + span1 + span2 + span3 + span4 + span5 - power
    product_74 = 10 * sum_9 / 3 / span6
    log_rise6 = xp.log(rise6)
    logaddexp_14 = xp.logaddexp(logaddexp_13, product_73 + product_34 + product_74 + log_rise6 - 2 * logaddexp_6)
    product_75 = -xp.log(span7)
    sum_10 = product_52 + 2 * power * power_1 + span1 + span2 + span3 + span4 + span5 + span6 - power
    product_76 = 10 * sum_10 / 3 / span7
    log_rise7 = xp.log(rise7)
    logaddexp_15 = xp.logaddexp(logaddexp_14, product_75 + product_43 + product_76 + log_rise7 - 2 * logaddexp_7)
    log_late = xp.log(late)
    sum_11 = xp.ratio(-10, 3) + product_54 + product_55 + product_56 + product_57 + product_58 + product_59 + product_60 + product_61 + product_62 + product_63 + log_1 + log_late - logaddexp_9
    logaddexp_16 = xp.logaddexp(xp.ratio(5, 3) + log_2 + logaddexp_15, sum_11)
    log_early = xp.log(early)
    logaddexp_17 = xp.logaddexp(logaddexp_16, product_2 + product_53 + log_1 + log_early - logaddexp_8)
    power_9 = xp.exp(product_2 + product_53 + log_1 + log_early - logaddexp_8 - logaddexp_17)
    power_10 = xp.exp(logaddexp_16 - logaddexp_17)
    power_11 = xp.exp(logaddexp_10 - logaddexp_11)
    power_12 = xp.exp(logaddexp_11 - logaddexp_12)
    power_13 = xp.exp(logaddexp_12 - logaddexp_13)
    power_14 = xp.exp(logaddexp_13 - logaddexp_14)
    power_15 = xp.exp(logaddexp_14 - logaddexp_15)
    power_16 = xp.exp(xp.ratio(5, 3) + log_2 + logaddexp_15 - logaddexp_16)
    sum_12 = product_64 + product_2 + product_53 + log_rise1 - logaddexp_10 - 2 * logaddexp_1
    power_17 = xp.exp(sum_12)
    product_77 = power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 / rise1
    sum_13 = product_65 + product_8 + product_66 + log_rise2 - logaddexp_10 - 2 * logaddexp_2
    power_18 = xp.exp(sum_13)
    product_78 = power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_18 / rise2
    sum_14 = product_67 + product_13 + product_68 + log_rise3 - logaddexp_11 - 2 * logaddexp_3
    power_19 = xp.exp(sum_14)
    product_79 = power_10 * power_12 * power_13 * power_14 * power_15 * power_16 * power_19 / rise3
    sum_15 = product_69 + product_19 + product_70 + log_rise4 - logaddexp_12 - 2 * logaddexp_4
    power_20 = xp.exp(sum_15)
    sum_16 = product_71 + product_26 + product_72 + log_rise5 - logaddexp_13 - 2 * logaddexp_5
    power_21 = xp.exp(sum_16)
    sum_17 = product_73 + product_34 + product_74 + log_rise6 - logaddexp_14 - 2 * logaddexp_6
    power_22 = xp.exp(sum_17)
    sum_18 = product_75 + product_43 + product_76 + log_rise7 - logaddexp_15 - 2 * logaddexp_7
    power_23 = xp.exp(sum_18)
    sum_19 = xp.ratio(-10, 3) + product_54 + product_55 + product_56 + product_57 + product_58 + product_59 + product_60 + product_61 + product_62 + product_63 + log_1 + log_late - logaddexp_9 - logaddexp_16
    power_24 = xp.exp(sum_19)
    product_80 = (-power_9 - 3 * early * span1 / 10) * xp.exp(product_2 + product_53 - logaddexp_8)
    product_81 = power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17
    sum_20 = product_80 + product_81 + power_9
    product_82 = 10 * power_10 * power_16 * power_23 / 3 / span7
    product_83 = 10 * power_10 * power_15 * power_16 * power_22 / 3 / span6
    product_84 = 10 * power_10 * power_14 * power_15 * power_16 * power_21 / 3 / span5
    product_85 = 10 * power_10 * power_13 * power_14 * power_15 * power_16 * power_20 / 3 / span4
    product_86 = 10 * power_10 * power_12 * power_13 * power_14 * power_15 * power_16 * power_19 / 3 / span3
    product_87 = 10 * power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_18 / 3 / span2
    sum_21 = 10 * sum_20 / 3 / span1 + product_82 + product_83 + product_84 + product_85 + product_86 + product_87
    sum_22 = xp.ratio(-10, 3) + product_54 + product_55 + product_56 + product_57 + product_58 + product_59 + product_60 + product_61 + product_62 + product_63 - logaddexp_9
    sum_23 = (3 * late * span7 / 10 - power_10 * power_24) * xp.exp(sum_22) + power_10 * power_24
    product_88 = -2 * power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17
    sum_24 = product_88 - rise1 * power_2
    sum_25 = xp.ratio(5, 3) + product_1 + product_2 + product_5 + product_6 - logaddexp_1
    power_25 = xp.exp(sum_25)
    product_89 = -2 * power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_18
    sum_26 = product_89 - rise2 * power_3
    sum_27 = xp.ratio(5, 3) + product_7 + product_8 + product_9 + product_10 + product_11 - logaddexp_2
    power_26 = xp.exp(sum_27)
    product_90 = -2 * power_10 * power_12 * power_13 * power_14 * power_15 * power_16 * power_19
    sum_28 = product_90 - rise3 * power_4
    sum_29 = xp.ratio(5, 3) + product_12 + product_13 + product_14 + product_15 + product_16 + product_17 - logaddexp_3
    power_27 = xp.exp(sum_29)
    sum_30 = -rise4 * power_5 - 2 * power_10 * power_13 * power_14 * power_15 * power_16 * power_20
    sum_31 = xp.ratio(5, 3) + product_18 + product_19 + product_20 + product_21 + product_22 + product_23 + product_24 - logaddexp_4
    power_28 = xp.exp(sum_31)
    sum_32 = -rise5 * power_6 - 2 * power_10 * power_14 * power_15 * power_16 * power_21
    sum_33 = xp.ratio(5, 3) + product_25 + product_26 + product_27 + product_28 + product_29 + product_30 + product_31 + product_32 - logaddexp_5
    power_29 = xp.exp(sum_33)
    sum_34 = -rise6 * power_7 - 2 * power_10 * power_15 * power_16 * power_22
    sum_35 = xp.ratio(5, 3) + product_33 + product_34 + product_35 + product_36 + product_37 + product_38 + product_39 + product_40 + product_41 - logaddexp_6
    power_30 = xp.exp(sum_35)
    sum_36 = -rise7 * power_8 - 2 * power_10 * power_16 * power_23
    sum_37 = xp.ratio(5, 3) + product_42 + product_43 + product_44 + product_45 + product_46 + product_47 + product_48 + product_49 + product_50 + product_51 - logaddexp_7
    power_31 = xp.exp(sum_37)
    product_91 = -10 * power_10 * power_13 * power_14 * power_15 * power_16 * power_20 / 3 / span4
    product_92 = -10 * power_10 * power_12 * power_13 * power_14 * power_15 * power_16 * power_19 / 3 / span3
    product_93 = -10 * power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_18 / 3 / span2
    v = 2 * power_1 - 1
    product_94 = -10 * sum_23 / 3 / span7
    sum_38 = product_80 + sum_24 * power_25 + product_81 + power_9
    product_95 = power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_18
    sum_39 = sum_26 * power_26 + product_95
    product_96 = power_10 * power_12 * power_13 * power_14 * power_15 * power_16 * power_19
    sum_40 = sum_28 * power_27 + product_96
    sum_41 = sum_30 * power_28 + power_10 * power_13 * power_14 * power_15 * power_16 * power_20
    sum_42 = sum_32 * power_29 + power_10 * power_14 * power_15 * power_16 * power_21
    sum_43 = sum_34 * power_30 + power_10 * power_15 * power_16 * power_22
    sum_44 = sum_36 * power_31 + power_10 * power_16 * power_23
    sum_45 = product_94 + 10 * sum_38 / 3 / span1 + 10 * sum_39 / 3 / span2 + 10 * sum_40 / 3 / span3 + 10 * sum_41 / 3 / span4 + 10 * sum_42 / 3 / span5 + 10 * sum_43 / 3 / span6 + 10 * sum_44 / 3 / span7
    sum_46 = 10 * log_knot / 3 - 10 * log_gap / 3
    product_97 = 10 * (1 - 2 * power_1)**2 * bend / 3
    product_98 = 20 * power * power_1 / 3
    sum_47 = sum_46 * sum_38 + (product_97 + product_98 - 10 * power / 3) * sum_20 + 10 * (1 - 2 * power_1)**2 * sum_24 * bend * power_25 / 3 + 20 * sum_24 * power * power_1 * power_25 / 3 - 10 * sum_24 * power * power_25 / 3
    product_99 = 10 * sum_28 * power_27 / 3 / span3
    product_100 = 10 * sum_30 * power_28 / 3 / span4
    product_101 = 10 * sum_32 * power_29 / 3 / span5
    product_102 = 10 * sum_34 * power_30 / 3 / span6
    product_103 = 10 * sum_36 * power_31 / 3 / span7
    product_104 = -power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_17 / span1
    product_105 = (10 * span1 / 3 + product_97 + product_98 - 10 * power / 3) * power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_18
    sum_48 = sum_46 * sum_39 + 10 * sum_26 * span1 * power_26 / 3 + 10 * (1 - 2 * power_1)**2 * sum_26 * bend * power_26 / 3 + 20 * sum_26 * power * power_1 * power_26 / 3 + product_105 - 10 * sum_26 * power * power_26 / 3
    product_106 = -power_10 * power_11 * power_12 * power_13 * power_14 * power_15 * power_16 * power_18 / span2
    sum_49 = 10 * span1 / 3 + 10 * span2 / 3 + product_97 + product_98 - 10 * power / 3
    product_107 = sum_49 * power_10 * power_12 * power_13 * power_14 * power_15 * power_16 * power_19
    sum_50 = sum_46 * sum_40 + 10 * sum_28 * span1 * power_27 / 3 + 10 * sum_28 * span2 * power_27 / 3 + 10 * (1 - 2 * power_1)**2 * sum_28 * bend * power_27 / 3 + 20 * sum_28 * power * power_1 * power_27 / 3 + product_107 - 10 * sum_28 * power * power_27 / 3
    product_108 = -power_10 * power_12 * power_13 * power_14 * power_15 * power_16 * power_19 / span3
    sum_51 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + product_97 + product_98 - 10 * power / 3
    sum_52 = sum_46 * sum_41 + 10 * sum_30 * span1 * power_28 / 3 + 10 * sum_30 * span2 * power_28 / 3 + 10 * sum_30 * span3 * power_28 / 3 + 10 * (1 - 2 * power_1)**2 * sum_30 * bend * power_28 / 3 + 20 * sum_30 * power * power_1 * power_28 / 3 + sum_51 * power_10 * power_13 * power_14 * power_15 * power_16 * power_20 - 10 * sum_30 * power * power_28 / 3
    sum_53 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + product_97 + product_98 - 10 * power / 3
    sum_54 = sum_46 * sum_42 + 10 * sum_32 * span1 * power_29 / 3 + 10 * sum_32 * span2 * power_29 / 3 + 10 * sum_32 * span3 * power_29 / 3 + 10 * sum_32 * span4 * power_29 / 3 + 10 * (1 - 2 * power_1)**2 * sum_32 * bend * power_29 / 3 + 20 * sum_32 * power * power_1 * power_29 / 3 + sum_53 * power_10 * power_14 * power_15 * power_16 * power_21 - 10 * sum_32 * power * power_29 / 3
    sum_55 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + 10 * span5 / 3 + product_97 + product_98 - 10 * power / 3
    sum_56 = sum_46 * sum_43 + 10 * sum_34 * span1 * power_30 / 3 + 10 * sum_34 * span2 * power_30 / 3 + 10 * sum_34 * span3 * power_30 / 3 + 10 * sum_34 * span4 * power_30 / 3 + 10 * sum_34 * span5 * power_30 / 3 + 10 * (1 - 2 * power_1)**2 * sum_34 * bend * power_30 / 3 + 20 * sum_34 * power * power_1 * power_30 / 3 + sum_55 * power_10 * power_15 * power_16 * power_22 - 10 * sum_34 * power * power_30 / 3
    sum_57 = 10 * span1 / 3 + 10 * span2 / 3 + 10 * span3 / 3 + 10 * span4 / 3 + 10 * span5 / 3 + 10 * span6 / 3 + product_97 + product_98 - 10 * power / 3
    sum_58 = (10 * log_gap / 3 - 10 * log_knot / 3) * sum_23 + sum_46 * sum_44 + 10 * sum_23 * power / 3 + 10 * sum_36 * span1 * power_31 / 3 + 10 * sum_36 * span2 * power_31 / 3 + 10 * sum_36 * span3 * power_31 / 3 + 10 * sum_36 * span4 * power_31 / 3 + 10 * sum_36 * span5 * power_31 / 3 + 10 * sum_36 * span6 * power_31 / 3 + sum_57 * power_10 * power_16 * power_23 + 10 * (1 - 2 * power_1)**2 * sum_36 * bend * power_31 / 3 + 20 * sum_36 * power * power_1 * power_31 / 3 - 10 * sum_23 * span1 / 3 - 10 * sum_23 * span2 / 3 - 10 * sum_23 * span3 / 3 - 10 * sum_23 * span4 / 3 - 10 * sum_23 * span5 / 3 - 10 * sum_23 * span6 / 3 - 20 * sum_23 * power * power_1 / 3 - 10 * (1 - 2 * power_1)**2 * sum_23 * bend / 3 - 10 * sum_36 * power * power_31 / 3
    sum_59 = sum_21 * bend + 10 * sum_24 * bend * power_25 / 3 / span1 + 10 * sum_26 * bend * power_26 / 3 / span2 + 10 * sum_28 * bend * power_27 / 3 / span3 + 10 * sum_30 * bend * power_28 / 3 / span4 + 10 * sum_32 * bend * power_29 / 3 / span5 + 10 * sum_34 * bend * power_30 / 3 / span6 + 10 * sum_36 * bend * power_31 / 3 / span7 - 10 * sum_23 * bend / 3 / span7
    sum_60 = 2 * tilt + 2 * sum_21 * power + 20 * sum_24 * power * power_25 / 3 / span1 + 20 * sum_26 * power * power_26 / 3 / span2 + 20 * sum_28 * power * power_27 / 3 / span3 + 20 * sum_30 * power * power_28 / 3 / span4 + 20 * sum_32 * power * power_29 / 3 / span5 + 20 * sum_34 * power * power_30 / 3 / span6 + 20 * sum_36 * power * power_31 / 3 / span7 - 2 * (2 - 4 * power_1) * sum_59 - 20 * sum_23 * power / 3 / span7
    power_32 = xp.exp(product_4 + product_3)
    return (
        rise1 * power_2 + rise2 * power_3 + rise3 * power_4 + rise4 * power_5 + rise5 * power_6 + rise6 * power_7 + rise7 * power_8 + 2 * tilt * power_1 + 3 * late * span7 * logaddexp_9 / 10 + level + logaddexp_17 - tilt - log_1 - log_gap - 3 * early * span1 * logaddexp_8 / 10,
        1,
        power_9 / early - 3 * span1 * logaddexp_8 / 10,
        product_77 + power_2,
        product_78 + power_3,
        product_79 + power_4,
        power_10 * power_13 * power_14 * power_15 * power_16 * power_20 / rise4 + power_5,
        power_10 * power_14 * power_15 * power_16 * power_21 / rise5 + power_6,
        power_10 * power_15 * power_16 * power_22 / rise6 + power_7,
        power_10 * power_16 * power_23 / rise7 + power_8,
        3 * span7 * logaddexp_9 / 10 + power_10 * power_24 / late,
        2 * sum_21 * power_1 + 10 * sum_23 / 3 / span7 + 20 * sum_24 * power_1 * power_25 / 3 / span1 + 20 * sum_26 * power_1 * power_26 / 3 / span2 + 20 * sum_28 * power_1 * power_27 / 3 / span3 + 20 * sum_30 * power_1 * power_28 / 3 / span4 + 20 * sum_32 * power_1 * power_29 / 3 / span5 + 20 * sum_34 * power_1 * power_30 / 3 / span6 + 20 * sum_36 * power_1 * power_31 / 3 / span7 + product_91 + product_92 + product_93 - 10 * sum_20 / 3 / span1 - 20 * sum_23 * power_1 / 3 / span7 - 10 * sum_24 * power_25 / 3 / span1 - 10 * sum_26 * power_26 / 3 / span2 - 10 * sum_28 * power_27 / 3 / span3 - 10 * sum_30 * power_28 / 3 / span4 - 10 * sum_32 * power_29 / 3 / span5 - 10 * sum_34 * power_30 / 3 / span6 - 10 * sum_36 * power_31 / 3 / span7 - 10 * power_10 * power_16 * power_23 / 3 / span7 - 10 * power_10 * power_15 * power_16 * power_22 / 3 / span6 - 10 * power_10 * power_14 * power_15 * power_16 * power_21 / 3 / span5,
        (1 - 2 * power_1)**2 * sum_21 + 10 * (1 - 2 * power_1)**2 * sum_24 * power_25 / 3 / span1 + 10 * (1 - 2 * power_1)**2 * sum_26 * power_26 / 3 / span2 + 10 * (1 - 2 * power_1)**2 * sum_28 * power_27 / 3 / span3 + 10 * (1 - 2 * power_1)**2 * sum_30 * power_28 / 3 / span4 + 10 * (1 - 2 * power_1)**2 * sum_32 * power_29 / 3 / span5 + 10 * (1 - 2 * power_1)**2 * sum_34 * power_30 / 3 / span6 + 10 * (1 - 2 * power_1)**2 * sum_36 * power_31 / 3 / span7 - 10 * (1 - 2 * power_1)**2 * sum_23 / 3 / span7,
        v,
        sum_45 / knot,
        product_94 + 10 * sum_26 * power_26 / 3 / span2 + product_99 + product_100 + product_101 + product_102 + product_103 + product_82 + product_83 + product_84 + product_85 + product_86 + product_104 + product_87 - sum_47 / span1**2 - 3 * early * logaddexp_8 / 10,
        product_94 + product_99 + product_100 + product_101 + product_102 + product_103 + product_82 + product_83 + product_84 + product_85 + product_86 + product_106 - sum_48 / span2**2,
        product_94 + product_100 + product_101 + product_102 + product_103 + product_82 + product_83 + product_84 + product_85 + product_108 - sum_50 / span3**2,
        product_94 + product_101 + product_102 + product_103 + product_82 + product_83 + product_84 - sum_52 / span4**2 - power_10 * power_13 * power_14 * power_15 * power_16 * power_20 / span4,
        product_94 + product_102 + product_103 + product_82 + product_83 - sum_54 / span5**2 - power_10 * power_14 * power_15 * power_16 * power_21 / span5,
        product_94 + product_103 + product_82 - sum_56 / span6**2 - power_10 * power_15 * power_16 * power_22 / span6,
        3 * late * logaddexp_9 / 10 - sum_58 / span7**2 - power_10 * power_16 * power_23 / span7,
        -2 * sum_60 * power_1 * power_32 / middle / reach,
        (2 * log_middle - 2 * log_t) * sum_60 * power_1 * power_32 / reach**2,
    )


def gap_log_sf_1_gradient(xp: Any, t: Real, gap: Real, level: Real, early: Real, rise1: Real, rise2: Real, rise3: Real, rise4: Real, rise5: Real, rise6: Real, rise7: Real, late: Real, power: Real, bend: Real, tilt: Real, knot: Real, span1: Real, span2: Real, span3: Real, span4: Real, span5: Real, span6: Real, span7: Real, middle: Real, reach: Real) -> tuple[Real, ...]:
    product_1 = -10 * power / 3 / span1
    log_gap = xp.log(gap)
    log_knot = xp.log(knot)
    sum_1 = log_knot - log_gap
    product_2 = 10 * sum_1 / 3 / span1
    log_t = xp.log(t)
    log_middle = xp.log(middle)
    product_3 = 2 * (log_middle - log_t) / reach
    product_4 = -xp.logaddexp(0, product_3)
    power_1 = xp.exp(product_4)
    product_5 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span1
    product_6 = 20 * power * power_1 / 3 / span1
    logaddexp_1 = xp.logaddexp(0, xp.ratio(5, 3) + product_1 + product_2 + product_5 + product_6)
    power_2 = xp.exp(-logaddexp_1)
    product_7 = -10 * power / 3 / span2
    product_8 = 10 * sum_1 / 3 / span2
    product_9 = 10 * span1 / 3 / span2
    product_10 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span2
    product_11 = 20 * power * power_1 / 3 / span2
    sum_2 = xp.ratio(5, 3) + product_7 + product_8 + product_9 + product_10 + product_11
    product_12 = -xp.logaddexp(0, sum_2)
    power_3 = xp.exp(product_12)
    product_13 = -10 * power / 3 / span3
    product_14 = 10 * sum_1 / 3 / span3
    product_15 = 10 * span1 / 3 / span3
    product_16 = 10 * span2 / 3 / span3
    product_17 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span3
    product_18 = 20 * power * power_1 / 3 / span3
    sum_3 = xp.ratio(5, 3) + product_13 + product_14 + product_15 + product_16 + product_17 + product_18
    product_19 = -xp.logaddexp(0, sum_3)
    power_4 = xp.exp(product_19)
    product_20 = -10 * power / 3 / span4
    product_21 = 10 * sum_1 / 3 / span4
    product_22 = 10 * span1 / 3 / span4
    product_23 = 10 * span2 / 3 / span4
    product_24 = 10 * span3 / 3 / span4
    product_25 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span4
    product_26 = 20 * power * power_1 / 3 / span4
    sum_4 = xp.ratio(5, 3) + product_20 + product_21 + product_22 + product_23 + product_24 + product_25 + product_26
    product_27 = -xp.logaddexp(0, sum_4)
    power_5 = xp.exp(product_27)
    product_28 = -10 * power / 3 / span5
    product_29 = 10 * sum_1 / 3 / span5
    product_30 = 10 * span1 / 3 / span5
    product_31 = 10 * span2 / 3 / span5
    product_32 = 10 * span3 / 3 / span5
    product_33 = 10 * span4 / 3 / span5
    product_34 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span5
    product_35 = 20 * power * power_1 / 3 / span5
    sum_5 = xp.ratio(5, 3) + product_28 + product_29 + product_30 + product_31 + product_32 + product_33 + product_34 + product_35
    product_36 = -xp.logaddexp(0, sum_5)
    power_6 = xp.exp(product_36)
    product_37 = -10 * power / 3 / span6
    product_38 = 10 * sum_1 / 3 / span6
    product_39 = 10 * span1 / 3 / span6
    product_40 = 10 * span2 / 3 / span6
    product_41 = 10 * span3 / 3 / span6
    product_42 = 10 * span4 / 3 / span6
    product_43 = 10 * span5 / 3 / span6
    product_44 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span6
    product_45 = 20 * power * power_1 / 3 / span6
    sum_6 = xp.ratio(5, 3) + product_37 + product_38 + product_39 + product_40 + product_41 + product_42 + product_43 + product_44 + product_45
    product_46 = -xp.logaddexp(0, sum_6)
    power_7 = xp.exp(product_46)
    product_47 = -10 * power / 3 / span7
    product_48 = 10 * sum_1 / 3 / span7
    product_49 = 10 * span1 / 3 / span7
    product_50 = 10 * span2 / 3 / span7
    product_51 = 10 * span3 / 3 / span7
    product_52 = 10 * span4 / 3 / span7
    product_53 = 10 * span5 / 3 / span7
    product_54 = 10 * span6 / 3 / span7
    product_55 = 10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    product_56 = 20 * power * power_1 / 3 / span7
    sum_7 = xp.ratio(5, 3) + product_47 + product_48 + product_49 + product_50 + product_51 + product_52 + product_53 + product_54 + product_55 + product_56
    product_57 = -xp.logaddexp(0, sum_7)
    power_8 = xp.exp(product_57)
    product_58 = 10 * ((1 - 2 * power_1)**2 * bend + 2 * power * power_1 - power) / 3 / span1
    logaddexp_2 = xp.logaddexp(0, product_2 + product_58)
    product_59 = -10 * span1 / 3 / span7
    product_60 = -10 * span2 / 3 / span7
    product_61 = -10 * span3 / 3 / span7
    product_62 = -10 * span4 / 3 / span7
    product_63 = -10 * span5 / 3 / span7
    product_64 = -10 * span6 / 3 / span7
    product_65 = 10 * (log_gap - log_knot) / 3 / span7
    product_66 = 10 * power / 3 / span7
    product_67 = -20 * power * power_1 / 3 / span7
    product_68 = -10 * (1 - 2 * power_1)**2 * bend / 3 / span7
    sum_8 = xp.ratio(-10, 3) + product_59 + product_60 + product_61 + product_62 + product_63 + product_64 + product_65 + product_66 + product_67 + product_68
    logaddexp_3 = xp.logaddexp(0, sum_8)
    sum_9 = rise1 * power_2 + rise2 * power_3 + rise3 * power_4 + rise4 * power_5 + rise5 * power_6 + rise6 * power_7 + rise7 * power_8 + 2 * tilt * power_1 + 3 * late * span7 * logaddexp_3 / 10 + level - tilt - 3 * early * span1 * logaddexp_2 / 10
    power_9 = xp.exp(sum_9)
    power_10 = xp.exp(product_2 + product_58 - logaddexp_2)
    sum_10 = xp.ratio(-10, 3) + product_59 + product_60 + product_61 + product_62 + product_63 + product_64 + product_65 + product_66 + product_67 + product_68 - logaddexp_3
    power_11 = xp.exp(sum_10)
    sum_11 = xp.ratio(5, 3) + product_1 + product_2 + product_5 + product_6 - logaddexp_1
    power_12 = xp.exp(sum_11)
    sum_12 = xp.ratio(5, 3) + product_12 + product_7 + product_8 + product_9 + product_10 + product_11
    power_13 = xp.exp(sum_12)
    sum_13 = xp.ratio(5, 3) + product_19 + product_13 + product_14 + product_15 + product_16 + product_17 + product_18
    power_14 = xp.exp(sum_13)
    sum_14 = xp.ratio(5, 3) + product_27 + product_20 + product_21 + product_22 + product_23 + product_24 + product_25 + product_26
    power_15 = xp.exp(sum_14)
    sum_15 = xp.ratio(5, 3) + product_36 + product_28 + product_29 + product_30 + product_31 + product_32 + product_33 + product_34 + product_35
    power_16 = xp.exp(sum_15)
    sum_16 = xp.ratio(5, 3) + product_46 + product_37 + product_38 + product_39 + product_40 + product_41 + product_42 + product_43 + product_44 + product_45
    power_17 = xp.exp(sum_16)
    sum_17 = xp.ratio(5, 3) + product_57 + product_47 + product_48 + product_49 + product_50 + product_51 + product_52 + product_53 + product_54 + product_55 + product_56
    power_18 = xp.exp(sum_17)
    product_69 = 10 * (1 - 2 * power_1)**2 * rise1 * power_2 * power_12 * power_9 / 3 / span1
    product_70 = 10 * (1 - 2 * power_1)**2 * rise2 * power_3 * power_13 * power_9 / 3 / span2
    product_71 = 10 * (1 - 2 * power_1)**2 * rise3 * power_4 * power_14 * power_9 / 3 / span3
    product_72 = 10 * (1 - 2 * power_1)**2 * rise4 * power_5 * power_15 * power_9 / 3 / span4
    product_73 = 10 * (1 - 2 * power_1)**2 * rise5 * power_6 * power_16 * power_9 / 3 / span5
    product_74 = 10 * (1 - 2 * power_1)**2 * rise6 * power_7 * power_17 * power_9 / 3 / span6
    product_75 = 10 * (1 - 2 * power_1)**2 * rise7 * power_8 * power_18 * power_9 / 3 / span7
    sum_18 = rise1 * power_2 * power_12 * power_9 + 3 * early * span1 * power_10 * power_9 / 10
    product_76 = late * power_11 * power_9
    product_77 = 10 * rise2 * power_3 * power_13 * power_9 / 3 / span2
    product_78 = 10 * rise3 * power_4 * power_14 * power_9 / 3 / span3
    product_79 = 10 * rise4 * power_5 * power_15 * power_9 / 3 / span4
    product_80 = 10 * rise5 * power_6 * power_16 * power_9 / 3 / span5
    product_81 = 10 * rise6 * power_7 * power_17 * power_9 / 3 / span6
    product_82 = 10 * rise7 * power_8 * power_18 * power_9 / 3 / span7
    sum_19 = 10 * sum_18 / 3 / span1 + product_76 + product_77 + product_78 + product_79 + product_80 + product_81 + product_82
    sum_20 = 10 * log_knot / 3 - 10 * log_gap / 3
    sum_21 = 10 * (1 - 2 * power_1)**2 * bend / 3 + 20 * power * power_1 / 3 - 10 * power / 3
    product_83 = 10 * (1 - 2 * power_1)**2 * bend * rise1 * power_2 * power_12 * power_9 / 3
    sum_22 = sum_20 * sum_18 + 3 * sum_21 * early * span1 * power_10 * power_9 / 10 + product_83 + 20 * power * rise1 * power_1 * power_2 * power_12 * power_9 / 3 - 10 * power * rise1 * power_2 * power_12 * power_9 / 3
    product_84 = 10 * (1 - 2 * power_1)**2 * bend * rise2 * power_3 * power_13 * power_9 / 3
    sum_23 = sum_20 * rise2 * power_3 * power_13 * power_9 + 10 * rise2 * span1 * power_3 * power_13 * power_9 / 3 + product_84 + 20 * power * rise2 * power_1 * power_3 * power_13 * power_9 / 3 - 10 * power * rise2 * power_3 * power_13 * power_9 / 3
    product_85 = 10 * (1 - 2 * power_1)**2 * bend * rise3 * power_4 * power_14 * power_9 / 3
    sum_24 = sum_20 * rise3 * power_4 * power_14 * power_9 + 10 * rise3 * span1 * power_4 * power_14 * power_9 / 3 + 10 * rise3 * span2 * power_4 * power_14 * power_9 / 3 + product_85 + 20 * power * rise3 * power_1 * power_4 * power_14 * power_9 / 3 - 10 * power * rise3 * power_4 * power_14 * power_9 / 3
    product_86 = 10 * (1 - 2 * power_1)**2 * bend * rise4 * power_5 * power_15 * power_9 / 3
    sum_25 = sum_20 * rise4 * power_5 * power_15 * power_9 + 10 * rise4 * span1 * power_5 * power_15 * power_9 / 3 + 10 * rise4 * span2 * power_5 * power_15 * power_9 / 3 + 10 * rise4 * span3 * power_5 * power_15 * power_9 / 3 + product_86 + 20 * power * rise4 * power_1 * power_5 * power_15 * power_9 / 3 - 10 * power * rise4 * power_5 * power_15 * power_9 / 3
    product_87 = 10 * (1 - 2 * power_1)**2 * bend * rise5 * power_6 * power_16 * power_9 / 3
    sum_26 = sum_20 * rise5 * power_6 * power_16 * power_9 + 10 * rise5 * span1 * power_6 * power_16 * power_9 / 3 + 10 * rise5 * span2 * power_6 * power_16 * power_9 / 3 + 10 * rise5 * span3 * power_6 * power_16 * power_9 / 3 + 10 * rise5 * span4 * power_6 * power_16 * power_9 / 3 + product_87 + 20 * power * rise5 * power_1 * power_6 * power_16 * power_9 / 3 - 10 * power * rise5 * power_6 * power_16 * power_9 / 3
    product_88 = 10 * (1 - 2 * power_1)**2 * bend * rise6 * power_7 * power_17 * power_9 / 3
    sum_27 = sum_20 * rise6 * power_7 * power_17 * power_9 + 10 * rise6 * span1 * power_7 * power_17 * power_9 / 3 + 10 * rise6 * span2 * power_7 * power_17 * power_9 / 3 + 10 * rise6 * span3 * power_7 * power_17 * power_9 / 3 + 10 * rise6 * span4 * power_7 * power_17 * power_9 / 3 + 10 * rise6 * span5 * power_7 * power_17 * power_9 / 3 + product_88 + 20 * power * rise6 * power_1 * power_7 * power_17 * power_9 / 3 - 10 * power * rise6 * power_7 * power_17 * power_9 / 3
    product_89 = -3 * (10 * log_gap / 3 - 10 * log_knot / 3) * late * span7 * power_11 * power_9 / 10
    product_90 = 10 * (1 - 2 * power_1)**2 * bend * rise7 * power_8 * power_18 * power_9 / 3
    sum_28 = sum_20 * rise7 * power_8 * power_18 * power_9 + late * span1 * span7 * power_11 * power_9 + late * span2 * span7 * power_11 * power_9 + late * span3 * span7 * power_11 * power_9 + late * span4 * span7 * power_11 * power_9 + late * span5 * span7 * power_11 * power_9 + late * span6 * span7 * power_11 * power_9 + product_89 + 10 * rise7 * span1 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span2 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span3 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span4 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span5 * power_8 * power_18 * power_9 / 3 + 10 * rise7 * span6 * power_8 * power_18 * power_9 / 3 + (1 - 2 * power_1)**2 * bend * late * span7 * power_11 * power_9 + 2 * power * late * span7 * power_1 * power_11 * power_9 + product_90 + 20 * power * rise7 * power_1 * power_8 * power_18 * power_9 / 3 - power * late * span7 * power_11 * power_9 - 10 * power * rise7 * power_8 * power_18 * power_9 / 3
    sum_29 = bend * early * power_10 * power_9 + bend * late * power_11 * power_9 + 10 * bend * rise1 * power_2 * power_12 * power_9 / 3 / span1 + 10 * bend * rise2 * power_3 * power_13 * power_9 / 3 / span2 + 10 * bend * rise3 * power_4 * power_14 * power_9 / 3 / span3 + 10 * bend * rise4 * power_5 * power_15 * power_9 / 3 / span4 + 10 * bend * rise5 * power_6 * power_16 * power_9 / 3 / span5 + 10 * bend * rise6 * power_7 * power_17 * power_9 / 3 / span6 + 10 * bend * rise7 * power_8 * power_18 * power_9 / 3 / span7
    sum_30 = 2 * power * early * power_10 * power_9 + 2 * power * late * power_11 * power_9 + 20 * power * rise1 * power_2 * power_12 * power_9 / 3 / span1 + 20 * power * rise2 * power_3 * power_13 * power_9 / 3 / span2 + 20 * power * rise3 * power_4 * power_14 * power_9 / 3 / span3 + 20 * power * rise4 * power_5 * power_15 * power_9 / 3 / span4 + 20 * power * rise5 * power_6 * power_16 * power_9 / 3 / span5 + 20 * power * rise6 * power_7 * power_17 * power_9 / 3 / span6 + 20 * power * rise7 * power_8 * power_18 * power_9 / 3 / span7 - 2 * (2 - 4 * power_1) * sum_29 - 2 * tilt * power_9
    power_19 = xp.exp(product_4 + product_3)
    return (
        -power_9,
        -power_9,
        3 * span1 * power_9 * logaddexp_2 / 10,
        -power_2 * power_9,
        -power_3 * power_9,
        -power_4 * power_9,
        -power_5 * power_9,
        -power_6 * power_9,
        -power_7 * power_9,
        -power_8 * power_9,
        -3 * span7 * power_9 * logaddexp_3 / 10,
        2 * early * power_1 * power_10 * power_9 + 2 * late * power_1 * power_11 * power_9 + 20 * rise1 * power_1 * power_2 * power_12 * power_9 / 3 / span1 + 20 * rise2 * power_1 * power_3 * power_13 * power_9 / 3 / span2 + 20 * rise3 * power_1 * power_4 * power_14 * power_9 / 3 / span3 + 20 * rise4 * power_1 * power_5 * power_15 * power_9 / 3 / span4 + 20 * rise5 * power_1 * power_6 * power_16 * power_9 / 3 / span5 + 20 * rise6 * power_1 * power_7 * power_17 * power_9 / 3 / span6 + 20 * rise7 * power_1 * power_8 * power_18 * power_9 / 3 / span7 - early * power_10 * power_9 - late * power_11 * power_9 - 10 * rise1 * power_2 * power_12 * power_9 / 3 / span1 - 10 * rise2 * power_3 * power_13 * power_9 / 3 / span2 - 10 * rise3 * power_4 * power_14 * power_9 / 3 / span3 - 10 * rise4 * power_5 * power_15 * power_9 / 3 / span4 - 10 * rise5 * power_6 * power_16 * power_9 / 3 / span5 - 10 * rise6 * power_7 * power_17 * power_9 / 3 / span6 - 10 * rise7 * power_8 * power_18 * power_9 / 3 / span7,
        (1 - 2 * power_1)**2 * early * power_10 * power_9 + (1 - 2 * power_1)**2 * late * power_11 * power_9 + product_69 + product_70 + product_71 + product_72 + product_73 + product_74 + product_75,
        power_9 - 2 * power_1 * power_9,
        sum_19 / knot,
        product_76 + 3 * early * power_9 * logaddexp_2 / 10 + product_77 + product_78 + product_79 + product_80 + product_81 + product_82 - sum_22 / span1**2,
        product_76 + product_78 + product_79 + product_80 + product_81 + product_82 - sum_23 / span2**2,
        product_76 + product_79 + product_80 + product_81 + product_82 - sum_24 / span3**2,
        product_76 + product_80 + product_81 + product_82 - sum_25 / span4**2,
        product_76 + product_81 + product_82 - sum_26 / span5**2,
        product_76 + product_82 - sum_27 / span6**2,
        -sum_28 / span7**2 - 3 * late * power_9 * logaddexp_3 / 10,
        -2 * sum_30 * power_1 * power_19 / middle / reach,
        (2 * log_middle - 2 * log_t) * sum_30 * power_1 * power_19 / reach**2,
    )


# The arithmetic that `xp` stands for. It is a copy of btbe.arithmetic, the same in every module.


Real = Any  # a float, an array, an mpmath number, or one of these with an error bound

# log(0) is this and not -inf, so that 0 * log(0) is 0 and a formula at zero gives its limit.
LOG_ZERO = -1e250


class Floats:
    """Arithmetic on NumPy arrays of one floating-point type."""

    exp, expm1, log1p, sqrt = np.exp, np.expm1, np.log1p, np.sqrt
    sin, cos, atan, maximum = np.sin, np.cos, np.arctan, np.maximum

    def __init__(self, dtype: Any = np.float64) -> None:
        self.dtype = dtype
        self.eps = np.finfo(dtype).eps
        self.tiny = np.finfo(dtype).tiny
        self.special_eps = np.finfo(np.float64).eps  # SciPy's special functions work in doubles
        self.special_tiny = np.finfo(np.float64).tiny
        self.pi = np.arctan(dtype(1)) * 4
        self.inf = dtype(np.inf)

    def number(self, value: Real) -> Real:
        return np.asarray(value, dtype=self.dtype)[()]

    def ratio(self, numerator: int, denominator: int) -> Real:
        exact = Fraction(numerator, denominator)
        return self.dtype(float(exact)) + self.dtype(float(exact - Fraction(float(exact))))

    def log(self, x: Real) -> Real:
        return np.maximum(np.log(x), LOG_ZERO)

    def largest(self, *values: Real) -> Real:
        """An offset to take out of a sum of exponentials. Its error cancels when it is put back."""
        return functools.reduce(np.maximum, values)

    def pick(self, test: Real, first: Real, second: Real) -> Real:
        """One of two forms of the same value: the first where the test is negative."""
        return self.number(np.where(test < 0, first, second))

    def abs1p(self, x: Real) -> Real:
        """|1 + x| - 1."""
        return np.maximum(x, -2 - x)

    def logaddexp(self, a: Real, b: Real) -> Real:
        """log(exp(a) + exp(b))."""
        return np.maximum(a, b) + np.log1p(np.exp(-abs(a - b)))

    def log_softplus(self, x: Real) -> Real:
        """log(log(1 + exp(x)))."""
        return self.number(np.where(x < -50, x, np.log(self.logaddexp(0, x))))

    def log_exprel(self, x: Real) -> Real:
        """log((exp(x) - 1) / x), which is 0 at 0."""
        below = np.minimum(-abs(x), -self.tiny)
        return np.maximum(x, 0) + np.log(np.expm1(below) / below)

    def log_logrel(self, x: Real) -> Real:
        """log(log(1 + x) / x), which is 0 at 0."""
        x = x + (x == 0) * self.tiny
        return np.log(np.log1p(x) / x)

    def log_cdf(self, x: Real) -> Real:
        """log(1 - exp(-exp(x))): the log of a distribution function, from that of its cumulative hazard."""
        hazard = np.exp(x)
        small = np.where(x < -50, x, np.log(-np.expm1(-hazard)))
        return np.where(x < 0, small, np.log1p(-np.exp(-hazard)))[()]

    def log_log_cdf(self, x: Real) -> Real:
        """log(-log_cdf(x))."""
        return np.where(x > 4, -np.exp(x), np.log(-self.log_cdf(x)))[()]

    def omega_step(self, k: Real, m: Real) -> Real:
        """The z >= 0 with expm1(z) + k*z = m, for k >= -1: Lambert's W, without its overflow or cancellation."""
        # Each start lies above the root of a convex function, so Newton's steps fall straight to it.
        above = np.where(k < 0, np.minimum(np.sqrt(2 * m), np.log(2 * m + 2)), np.log1p(m))
        root = np.fmin(above, m / self.number(1 + k))
        for _ in range(40):
            grown = np.expm1(root)
            step = (grown + k * root - m) / (grown + (1 + k) + self.tiny)
            moving = step > self.eps * root
            if not moving.any():
                break
            root = np.where(moving, root - step, root)
        return np.where(np.isfinite(step) & (k >= -1) & (m >= 0), root, np.nan)[()]

    def log_ndtr(self, x: Real) -> Real:
        """The log of the standard normal distribution function."""
        return self._special(scipy.special.log_ndtr, x)

    def loggamma(self, x: Real) -> Real:
        if not np.ndim(x) and 0 < x < 1e300:  # importing scipy.special would double a short command's time
            return self.dtype(math.lgamma(x))
        return self._special(scipy.special.gammaln, x)

    def log_gammaincc(self, a: Real, x: Real) -> Real:
        """The log of the regularised upper incomplete gamma function."""
        lower = self._special(scipy.special.gammainc, a, x)
        upper = self._special(scipy.special.gammaincc, a, x)
        if np.any(a > 1e5):  # SciPy's series stops after 2,000 terms, which below the bulk is then too soon
            lower = np.where((a > 1e5) & (x < a - 4 * np.sqrt(a)) & (x > 0), self._temme(a, x), lower)
        result = np.where(lower < 0.5, np.log1p(-lower), np.log(upper))
        if np.any(upper < 1e-300):  # SciPy's underflows; Legendre's continued fraction is quick this far out
            fraction = x
            for n in range(20, 0, -1):
                fraction = x + (2 * n - 1 - a) - n * (n - a) / fraction
            tail = np.where(a < 1e3, a * np.log(x) - x - np.log(fraction) - self.loggamma(a), np.nan)
            result = np.where(upper < 1e-300, tail, result)
        return result[()]

    def digamma(self, x: Real) -> Real:
        return self._special(scipy.special.digamma, x)

    def log_gammaincc_slope(self, a: Real, x: Real) -> Real:
        """The derivative of log_gammaincc in a. It has no closed form, and only gradients use it."""
        step = 1e-5 * np.minimum(a, np.sqrt(a))
        return (self.log_gammaincc(a + step, x) - self.log_gammaincc(a - step, x)) / (2 * step)

    def log_exprel_slope(self, x: Real) -> Real:
        return np.where(abs(x) < 1e-4, 0.5 + x / 12, np.divide(-1, np.expm1(-x)) - np.divide(1, x))[()]

    def log_logrel_slope(self, x: Real) -> Real:
        direct = np.divide(1, (1 + x) * np.log1p(x)) - np.divide(1, x)
        return np.where(abs(x) < 1e-5, 5 * x / 12 - 0.5, direct)[()]

    def _temme(self, a: Real, x: Real) -> Real:
        """The lower function for a large a and x < a, by two terms of Temme's uniform expansion."""
        mu = (x - a) / a
        eta = -np.sqrt(2 * (mu - np.log1p(mu)))
        series = 1 / mu - 1 / eta + (1 / eta**3 - 1 / mu**3 - 1 / mu**2 - 1 / (12 * mu)) / a
        normal = self._special(scipy.special.ndtr, eta * np.sqrt(a))
        return normal - np.exp(-a * eta**2 / 2) / np.sqrt(2 * self.pi * a) * series

    def _special(self, function: Any, *arguments: Real) -> Real:
        return self.number(function(*(np.asarray(x, dtype=np.float64) for x in arguments)))


class Precise:
    """Scalar arithmetic with a given number of digits. A result that is not real is NaN."""

    def __init__(self, digits: int) -> None:
        import mpmath

        self.mp = mp = mpmath.MPContext()
        mp.dps = digits
        self.eps = self.special_eps = +mp.eps
        # exp, sin and cos need as many bits as their argument's whole part has, so their range must end somewhere.
        self._widest = mp.ldexp(1, 1100)
        self.tiny = self.special_tiny = mp.ldexp(1, -(2**1100))
        self.pi, self.inf = +mp.pi, mp.inf
        self.atan, self.maximum = mp.atan, self.largest

    def number(self, value: Real) -> Real:
        return self.mp.mpf(value)

    def ratio(self, numerator: int, denominator: int) -> Real:
        return self.mp.mpf(numerator) / denominator

    def exp(self, x: Real) -> Real:
        if abs(x) > self._widest:
            return self.inf if x > 0 else self.mp.zero
        return self.mp.exp(x)

    def expm1(self, x: Real) -> Real:
        return self.mp.expm1(x) if abs(x) < 1 else self.exp(x) - 1

    def log(self, x: Real) -> Real:
        return self.mp.log(x) if x > 0 else self.mp.mpf(LOG_ZERO) if x == 0 else self.mp.nan

    def log1p(self, x: Real) -> Real:
        return self.mp.log1p(x) if -1 < x < 1 else self.log(1 + x) if x >= 1 else self.mp.nan

    def sqrt(self, x: Real) -> Real:
        return self.mp.sqrt(x) if x >= 0 else self.mp.nan

    def sin(self, x: Real) -> Real:
        return self.mp.sin(x) if abs(x) < self._widest else self.mp.nan

    def cos(self, x: Real) -> Real:
        return self.mp.cos(x) if abs(x) < self._widest else self.mp.nan

    def largest(self, *values: Real) -> Real:
        return self.mp.nan if any(map(self.mp.isnan, values)) else self.number(max(values))

    def pick(self, test: Real, first: Real, second: Real) -> Real:
        return first if test < 0 else second

    def abs1p(self, x: Real) -> Real:
        return max(x, -2 - x)

    def logaddexp(self, a: Real, b: Real) -> Real:
        return max(a, b) + self.log1p(self.exp(-abs(a - b)))

    def log_softplus(self, x: Real) -> Real:
        return x if x < -self.mp.prec else self.log(self.logaddexp(0, x))

    def log_exprel(self, x: Real) -> Real:
        return max(x, 0) + self.log(-self.expm1(-abs(x)) / abs(x)) if x else x

    def log_logrel(self, x: Real) -> Real:
        return self.log(self.log1p(x) / x) if x else x

    def log_cdf(self, x: Real) -> Real:
        if x < -self.mp.prec:
            return x
        return self.log(-self.expm1(-self.exp(x))) if x < 0 else self.log1p(-self.exp(-self.exp(x)))

    def log_log_cdf(self, x: Real) -> Real:
        return -self.exp(x) if self.exp(x) > self.mp.prec else self.log(-self.log_cdf(x))

    def omega_step(self, k: Real, m: Real) -> Real:
        if not (k >= -1 and m > 0):
            return m if m == 0 else self.mp.nan
        root = min(self.sqrt(2 * m), self.log(2 * m + 2)) if k < 0 else self.log1p(m)
        root = min(root, m / (1 + k)) if k > -1 else root
        for _ in range(200):
            grown = self.expm1(root)
            step = (grown + k * root - m) / (grown + (1 + k))
            if step <= self.eps * root:
                return root
            root -= step
        return self.mp.nan

    def log_ndtr(self, x: Real) -> Real:
        # mpmath's erfc refuses a very large argument; erfc(z) = Q(1/2, z**2) takes any.
        tail = self.log_gammaincc(self.mp.mpf(0.5), x * x / 2) - self.mp.ln2
        return tail if x < 0 else self.log1p(-self.exp(tail))

    def loggamma(self, x: Real) -> Real:
        return self.mp.loggamma(x) if x > 0 else self.mp.nan

    def log_gammaincc(self, a: Real, x: Real) -> Real:
        if not (a > 0 and 0 <= x < self.inf):
            return self.mp.nan
        if x < max(a, self.mp.prec):  # the lower function's series, with the bits that 1 - P cancels, is quicker
            with self.mp.extraprec(int(1.5 * max(x - a, 0)) + 20 + max(self.mp.mag(a), 0)):
                series = self.mp.hyp1f1(1, a + 1, x, maxterms=200_000)
                return self.log1p(-self.exp(a * self.log(x) - x - self.loggamma(a + 1)) * series)
        if x * self.eps > a + 1:  # the asymptotic series has stopped at its first term
            return (a - 1) * self.log(x) - x - self.loggamma(a)
        return self.log(self.mp.gammainc(a, x, self.inf, regularized=True))


_EXACT = 0.0  # the error of an input, known by identity so that terms in it can be skipped


class Bounded:
    """A value, and a bound on its absolute error. A bound that is NaN or infinite promises nothing."""

    __slots__ = ("error", "value", "xp")
    __array_ufunc__ = None

    def __init__(self, value: Real, error: Real, xp: Bounds) -> None:
        self.value, self.error, self.xp = value, error, xp

    def __neg__(self) -> Bounded:
        return Bounded(-self.value, self.error, self.xp)

    def __abs__(self) -> Bounded:
        return Bounded(abs(self.value), self.error, self.xp)

    def __add__(self, other: Real) -> Bounded:
        other = self.xp.number(other)
        return self.xp.rounded(self.value + other.value, self.error + other.error)

    def __sub__(self, other: Real) -> Bounded:
        other = self.xp.number(other)
        return self.xp.rounded(self.value - other.value, self.error + other.error)

    def __mul__(self, other: Real) -> Bounded:
        other = self.xp.number(other)
        error = self.xp.base.tiny
        if self.error is not _EXACT:
            error = error + self.error * (abs(other.value) + other.error)
        if other.error is not _EXACT:
            error = error + other.error * abs(self.value)
        return self.xp.rounded(self.value * other.value, error)

    def __truediv__(self, other: Real) -> Bounded:
        other = self.xp.number(other)
        value = self.value / other.value
        if other.error is _EXACT:
            return self.xp.rounded(value, self.error / abs(other.value) + self.xp.base.tiny)
        least = self.xp.base.maximum(abs(other.value) - other.error, 0)
        return self.xp.rounded(value, (self.error + other.error * abs(value)) / least + self.xp.base.tiny)

    def __pow__(self, power: int) -> Bounded:
        return functools.reduce(Bounded.__mul__, [self] * power)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: Real) -> Bounded:
        return self.xp.number(other) - self

    def __rtruediv__(self, other: Real) -> Bounded:
        return self.xp.number(other) / self

    def __eq__(self, other: object) -> bool:
        return bool(self.value == self.xp.number(other).value)

    def __le__(self, other: Real) -> bool:
        return bool(self.value <= self.xp.number(other).value)


class Bounds:
    """The functions of a base arithmetic, on bounded values. Inputs count as exact."""

    def __init__(self, base: Any) -> None:
        self.base = base
        self.pi = self.rounded(base.pi, 0)
        self.inf = self.number(base.inf)

    def number(self, value: Real) -> Bounded:
        return value if type(value) is Bounded else Bounded(self.base.number(value), _EXACT, self)

    def rounded(self, value: Real, error: Real) -> Bounded:
        return Bounded(value, error + self.base.eps * abs(value), self)

    def ratio(self, numerator: int, denominator: int) -> Bounded:
        return self.rounded(self.base.ratio(numerator, denominator), 0)

    def exp(self, x: Real) -> Bounded:
        return self._convex(self.base.exp, self.number(x))

    def expm1(self, x: Real) -> Bounded:
        return self._convex(self.base.expm1, self.number(x))

    def log(self, x: Real) -> Bounded:
        x = self.number(x)
        if x.error is _EXACT:
            return self.rounded(self.base.log(x.value), 0)
        return self.rounded(self.base.log(x.value), -self.base.log1p(-x.error / (x.value + self.base.tiny)))

    def log1p(self, x: Real) -> Bounded:
        x = self.number(x)
        return self.rounded(self.base.log1p(x.value), -self.base.log1p(-x.error / (1 + x.value)))

    def sqrt(self, x: Real) -> Bounded:
        x = self.number(x)
        value = self.base.sqrt(x.value)
        return self.rounded(value, x.error / (value + self.base.sqrt(x.error) / 2 + self.base.tiny))

    def largest(self, *values: Real) -> Bounded:
        return self.number(self.base.largest(*(self.number(x).value for x in values)))

    def pick(self, test: Real, first: Real, second: Real) -> Bounded:
        test, a, b = self.number(test).value, self.number(first), self.number(second)
        return Bounded(self.base.pick(test, a.value, b.value), self.base.pick(test, a.error, b.error), self)

    def abs1p(self, x: Real) -> Bounded:
        return self._gentle(self.base.abs1p, self.number(x))

    def sin(self, x: Real) -> Bounded:
        return self._gentle(self.base.sin, self.number(x))

    def cos(self, x: Real) -> Bounded:
        return self._gentle(self.base.cos, self.number(x))

    def atan(self, x: Real) -> Bounded:
        return self._monotone(self.base.atan, x, 0)

    def logaddexp(self, a: Real, b: Real) -> Bounded:
        a, b = self.number(a), self.number(b)
        value = self.base.logaddexp(a.value, b.value)
        highest = self.base.logaddexp(a.value + a.error, b.value + b.error)
        larger = self.base.maximum(a.value, b.value)
        return self.rounded(value, abs(highest - value) + 2 * self.base.eps * (value - larger) + self.base.tiny)

    def log_softplus(self, x: Real) -> Bounded:
        return self._monotone(self.base.log_softplus, x, 1)

    def log_exprel(self, x: Real) -> Bounded:
        return self._monotone(self.base.log_exprel, x, 1)

    def log_logrel(self, x: Real) -> Bounded:
        return self._monotone(self.base.log_logrel, x, 1)

    def log_cdf(self, x: Real) -> Bounded:
        x = self.number(x)
        # The spread at one more rounding of x covers that of exp(x), which the function magnifies.
        wider = Bounded(x.value, x.error + self.base.eps * (1 + abs(x.value)), self)
        result = self._monotone(self.base.log_cdf, wider, 0)
        return Bounded(result.value, result.error + self.base.tiny, self)

    def log_log_cdf(self, x: Real) -> Bounded:
        return self._monotone(self.base.log_log_cdf, x, 1)

    def omega_step(self, k: Real, m: Real) -> Bounded:
        k, m, function = self.number(k), self.number(m), self.base.omega_step
        value = function(k.value, m.value)
        highest = function(self.base.maximum(k.value - k.error, -1), m.value + m.error)
        return self.rounded(value, 2 * abs(highest - value) + 3 * self.base.eps * value)

    def log_ndtr(self, x: Real) -> Bounded:
        x = self._as_special_input(x)
        return self._as_special_output(self._monotone(self.base.log_ndtr, x, 0), 8)

    def loggamma(self, x: Real) -> Bounded:
        result = self._monotone(self.base.loggamma, self._as_special_input(x), 0)
        return self._as_special_output(Bounded(result.value, result.error + 16 * self.base.special_eps, self), 4)

    def log_gammaincc(self, a: Real, x: Real) -> Bounded:
        a, x, function = self._as_special_input(a), self._as_special_input(x), self.base.log_gammaincc
        highest = function(a.value + a.error, self.base.maximum(x.value - x.error, 0))
        spread = abs(highest - function(a.value - a.error, x.value + x.error))
        value = function(a.value, x.value)
        # Away from the bulk, SciPy takes the tail's leading factor from a*log(x) - x - loggamma(a), which cancels.
        factor = self.base.pick(abs(x.value - a.value) - a.value / 4, 0, 2 * a.value * self.base.log1p(a.value))
        cancelled = self.base.special_eps * factor * self.base.pick(abs(value) - 1, abs(value), 1)
        return self._as_special_output(Bounded(value, spread + cancelled, self), 100)

    def _convex(self, function: Any, x: Bounded) -> Bounded:
        value = function(x.value)
        return self.rounded(value, abs(function(x.value + x.error) - value) + self.base.tiny)

    def _gentle(self, function: Any, x: Bounded) -> Bounded:
        """For a function whose slope is at most 1 in size."""
        return self.rounded(function(x.value), x.error)

    def _monotone(self, function: Any, x: Real, offset: int) -> Bounded:
        """`offset` is 1 for the log of a rounded number, whose error does not shrink with it."""
        x = self.number(x)
        value = function(x.value)
        spread = self.base.maximum(abs(function(x.value + x.error) - value), abs(function(x.value - x.error) - value))
        return self.rounded(value, spread + self.base.eps * (abs(value) + 2 * offset))

    def _as_special_input(self, x: Real) -> Bounded:
        x = self.number(x)
        return Bounded(x.value, x.error + self.base.special_eps * abs(x.value) + self.base.special_tiny, self)

    def _as_special_output(self, x: Bounded, ulps: int) -> Bounded:
        lost = ulps * self.base.special_eps * abs(x.value) + self.base.special_tiny
        return Bounded(x.value, x.error + lost, self)


Array = NDArray[np.float64]
Program = Callable[..., Real]  # called as formula(xp, *inputs)

TOLERANCE = 1e-12
RELATIVE = 1e-300  # the floor for a value that needs all its digits; a logarithm's floor is 1
DOUBLES = Floats()
_WIDER = np.finfo(np.longdouble).eps < np.finfo(np.float64).eps
_HARDWARE = [Bounds(DOUBLES), *([Bounds(Floats(np.longdouble))] if _WIDER else [])]
_DIGITS = (32, 80, 200, 500, 1250)
_DEPTHS = (2**64, 1000)  # a zero moves to 2**-depth: far for a limit that is slow, near for one that cancels
_MPMATH = threading.RLock()  # a context changes its own precision as it works, so one thread uses them at a time


class PrecisionError(ValueError):
    """A formula cannot be evaluated to nine digits at some point."""


def evaluate(formula: Program, inputs: Sequence[ArrayLike], floor: float, tolerance: float = TOLERANCE) -> Array:
    """The formula's values, each with an error of at most `tolerance * max(|value|, floor)`."""
    values, _, doubtful = _in_hardware(formula, inputs, floor, tolerance)
    if doubtful.any():
        rows = np.stack([np.broadcast_to(np.asarray(x, float), values.shape)[doubtful] for x in inputs], axis=1)
        distinct, index = np.unique(rows, axis=0, return_inverse=True)
        with _MPMATH:
            redone = [_precisely(formula, row, floor, tolerance) for row in distinct.tolist()]
        values[doubtful] = np.array(redone)[index.ravel()]
    from_zero = np.abs(values) > -LOG_ZERO * 1e-50
    if from_zero.any():
        from_zero &= np.greater(sum(np.equal(x, 0) for x in inputs), 0)
        values[from_zero] *= np.inf
    return values


def estimate(formula: Program, inputs: Sequence[ArrayLike], floor: float, tolerance: float) -> tuple[Array, Array]:
    """Values and error bounds from hardware floats alone. Some may miss the tolerance."""
    return _in_hardware(formula, inputs, floor, tolerance)[:2]


def within(values: Array, errors: Array, floor: float, tolerance: float) -> NDArray[np.bool_]:
    """Which values are as accurate as asked."""
    return np.asarray((errors <= tolerance * np.maximum(np.abs(values), floor)) & (errors < np.inf))


def _in_hardware(
    formula: Program, inputs: Sequence[ArrayLike], floor: float, tolerance: float
) -> tuple[Array, Array, NDArray[np.bool_]]:
    """Values, error bounds, and which of them still miss the tolerance."""
    arrays = [np.asarray(x, dtype=np.float64) for x in inputs]
    shape = np.broadcast(0, *(x for x in arrays if x.ndim)).shape
    values, errors = np.empty(shape), np.empty(shape)
    left: Any = ...
    with np.errstate(all="ignore"):
        for xp in _HARDWARE:
            part = [x if left is ... or not x.ndim else np.broadcast_to(x, shape)[left] for x in arrays]
            result = xp.number(formula(xp, *map(xp.number, part)))
            values[left], errors[left] = result.value, result.error
            left = ~within(values, errors, floor, tolerance)
            if not left.any():
                break
    return values, errors, left


def _precisely(formula: Program, inputs: list[float], floor: float, tolerance: float) -> float:
    for digits in _DIGITS:
        xp = _precise(digits)
        direct = _attempt(formula, xp, inputs)
        depths = _DEPTHS[: 1 + (0 in inputs)] if digits > _DIGITS[0] else ()
        nearby = (_limit(formula, xp, inputs, side, depth) for depth in depths for side in (1, -1))
        for result in [direct] if direct else filter(None, nearby):
            if result.error <= tolerance * max(abs(result.value), floor):
                return float(result.value) if abs(result.value) < 2**1024 else np.inf * (1 if result.value > 0 else -1)
    point = ", ".join(f"{x:.12g}" for x in inputs)
    raise PrecisionError(
        f"Nine digits of {formula.__name__}({point}) cannot be had, even with {_DIGITS[-1]} digits of arithmetic."
    )


def _attempt(formula: Program, xp: Bounds, inputs: Sequence[Real]) -> Bounded | None:
    try:
        result = xp.number(formula(xp, *map(xp.number, inputs)))
    except (ArithmeticError, ValueError, xp.base.mp.NoConvergence):
        return None
    return result if result.error < xp.base.inf and not xp.base.mp.isnan(result.value) else None


def _limit(formula: Program, xp: Bounds, inputs: list[float], side: int, depth: int) -> Bounded | None:
    """The value at a removable singularity, from two points beside it. Their difference joins the bound."""
    mp = xp.base.mp
    results = []
    for closeness in (1, 2):
        # Each input moves by its own amount, so that no sum of them stays on the singularity.
        steps = [side * mp.sqrt(2 + index) for index in range(len(inputs))]
        relative, absolute = mp.ldexp(1, -closeness * mp.prec // 4), mp.ldexp(1, -closeness * depth)
        moved = [x * (1 + step * relative) if x else step * absolute for x, step in zip(inputs, steps, strict=True)]
        result = _attempt(formula, xp, moved)
        if result is None:
            return None
        results.append(result)
    far, near = results
    if near.value * far.value > 1.5 * far.value**2 > 1e4 and near.error + far.error < 1:  # the log of a zero
        return xp.number(near.value * mp.inf)
    return Bounded(near.value, near.error + far.error + abs(near.value - far.value), xp)


@functools.cache
def _precise(digits: int) -> Bounds:
    try:
        return Bounds(Precise(digits))
    except ImportError:
        raise PrecisionError("Hardware floats cannot give nine digits here. Install mpmath, which can.") from None
