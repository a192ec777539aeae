"""The coefficients of tail dependence: the limit of P[one time is in its tail, given that the other is].

With both times at the quantiles that leave p in the tail, that chance is P[both]/p. By l'Hopital's rule its limit is
that of P[x2 in its tail | x1 at its quantile] + P[x1 in its tail | x2 at its quantile], in which nothing cancels.
"""

import math

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED
from btbe.errors import BtbeError
from btbe.laws.evaluator import BoundFormula
from btbe.laws.laws import Laws

_DEPTHS = {"upper": 8 * 2.0 ** np.arange(11), "lower": np.array([10.0, 20, 40, 80, 160, 320, 640])}  # of -log(p)
_NOISE = 2e-9
_SETTLED = 1e-6  # the largest error that is still evidence


def tail_dependence(laws: Laws, tail: str) -> tuple[float, float]:
    """Among long times ("upper") or short ones ("lower"), with its error. It goes as deep as doubles allow."""
    if laws.formulas.of_density and laws.formulas.survival_is_costly:
        raise BtbeError("its quantiles would be double integrals far out in a tail. State the family by its survival.")
    chances = []
    for depth in _DEPTHS[tail]:
        try:
            chances.append(_chance(laws, tail, depth))
        except BtbeError:
            break
    if len(chances) >= 3:
        earlier, last = abs(np.diff(chances[-3:]))
        if last < _NOISE / 100 or last < min(earlier / 4, _SETTLED):
            return (chances[-1] if chances[-1] > _NOISE else 0.0), last + _NOISE
    raise BtbeError(f"the {tail} tail cannot be followed to its limit in doubles at these parameters.")


def _chance(laws: Laws, tail: str, depth: float) -> float:
    log_sf, zero = -depth if tail == "upper" else math.log1p(-math.exp(-depth)), np.zeros(1)
    times: dict[int, Array] = {which: laws.margin(which).limit(zero, log_sf, 1e-14) for which in UNTIED}
    for which, time in times.items():
        # A time may underflow, or lie too near the end of a support for a double to tell them apart.
        missed = abs(laws.margin(which).log_sf(zero, time)[0] / log_sf - 1) * max(-log_sf, 1)
        if not (1e-290 < time[0] < 1e290 and missed < _NOISE / 4):
            raise BtbeError("its value is beyond the range of doubles.")
    case = 1 if times[1] <= times[2] else 2
    t, y, own, other = times[case], times[3 - case], laws.branch(case), laws.branch(3 - case)
    given_earlier = _log(own.log_partial, t, y) - _log(other.log_late_partial, zero, t)
    given_later = _log(own.log_late_partial, t, y) - _log(own.log_late_partial, zero, y)
    if not math.isfinite(beyond := float(np.exp(given_earlier) + np.exp(given_later))):
        raise BtbeError("its value is beyond the range of doubles.")
    return beyond if tail == "upper" else 2 - beyond


def _log(formula: BoundFormula, t: Array, y: Array) -> float:
    """Without mpmath, whose work has no bound here. One that is far below any margin's density needs few digits."""
    (log,), (error,) = formula.estimate(t, y, tolerance=1e-13)
    if not (error < _NOISE / 8 or log + error < -2 * _DEPTHS["upper"][-1]):
        raise BtbeError("its digits are lost in doubles.")
    return float(log)
