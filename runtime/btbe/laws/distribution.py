"""A pair's joint distribution function.

It is F = 1 - S(x1, 0) - S(0, x2) + S(x1, x2) where that keeps its digits. Far in the lower tail those terms cancel, and
F is then an integral over the first event, whose terms are all positive.
"""

import numpy as np

from btbe.arithmetic.checked import RELATIVE, Array
from btbe.cases import UNTIED, Case
from btbe.laws.events import EventLaws
from btbe.laws.survival import FOREVER
from btbe.numerics.quadrature import Index, checked_totals, integrate

_CANCELS = 1e-4  # an F below this share of the larger margin has lost too many digits to the subtraction
_PROMISE = 1e-8
_NOTHING = -700  # a log that stands for 0 in doubles


def joint_cdf(laws: EventLaws, x1: Array, x2: Array) -> Array:
    """P[X1 <= x1 and X2 <= x2], for two columns. Where one is inf, it is the other time's own distribution function."""
    one, two = (_margin(laws, which, times) for which, times in zip(UNTIED, (x1, x2), strict=True))
    result = np.minimum(one, two)
    inside = (result > 0) & (np.maximum(x1, x2) < np.inf)
    for case, earlier, later, rows in ((1, x1, x2, inside & (x1 <= x2)), (2, x2, x1, inside & (x1 > x2))):
        if rows.any():
            t, y = np.minimum(earlier[rows], FOREVER), np.minimum(later[rows], FOREVER)
            found = one[rows] + two[rows] + np.expm1(laws.branch(case).log_sf(t, y, floor=RELATIVE))
            result[rows] = np.minimum(found, result[rows])
    # An S that is itself an integral is right only as a share of 1.
    is_closed = laws.formulas.has_closed_survival(*UNTIED)
    rows = inside & (result < _CANCELS * np.maximum(one, two)) if is_closed else result < _CANCELS
    if (rows := rows & (np.minimum(x1, x2) > 0)).any():
        result[rows] = sum(_within(laws, case, x1[rows], x2[rows]) for case in laws.cases)
    return result


def _margin(laws: EventLaws, which: int, times: Array) -> Array:
    return np.where(times == np.inf, 1, abs(np.expm1(laws.margin(which).log_sf(0, times))))


def _within(laws: EventLaws, case: Case, x1: Array, x2: Array) -> Array:
    """The chance that the first event is of this case, and that both come in time."""
    density, deadline, end = laws.first_density(case), x2 if case == 1 else x1, np.minimum(x1, x2)

    def integrand(times: Array, k: Index) -> Array:
        if case == "tie":
            return density(times)
        t, y = (each.ravel() for each in np.broadcast_arrays(times, deadline[k]))
        logs = density(t)
        rows = (logs + np.log(t) > 2 * _NOTHING) & (y < np.inf)
        late = laws.second(case).log_sf(t[rows], y[rows], _PROMISE / 100) if case in laws.paired else 0
        logs[rows] += np.log(abs(np.expm1(late)))
        return logs.reshape(times.shape)

    spans = np.column_stack([np.zeros(end.size), end])
    found = integrate(integrand, spans, laws.first_landmarks, _PROMISE / 10, _NOTHING)
    return np.exp(checked_totals(found, _PROMISE, _NOTHING))
