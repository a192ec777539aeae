"""The alpha that gives a chart its in-control time to signal."""

import math

from btbe.errors import BtbeError
from btbe.laws.laws import Laws
from btbe.limits.ats import RunLength
from btbe.limits.limits import Limits

SMALLEST_ALPHA = 1e-15
_LARGEST_ALPHA = 1 - 1e-6


def alpha_for(laws: Laws, ats0: float, sides: str, clock: str) -> float:
    if ats0 <= 0:
        raise BtbeError(f"ATS0 must be positive, not {ats0:g}.")
    if clock != "formula":
        return _calibrated(laws, ats0, sides, clock)
    mean = laws.means.tbe
    if math.isinf(mean):
        raise _infinite("E[TBE]")
    if ats0 <= mean:
        raise BtbeError(
            f"ATS0 = {ats0:g} is too small: alpha = E[TBE]/ATS0 must be below 1, so ATS0 must be above "
            f"E[TBE] = {mean:.6g}. ATS0 is in the same unit as the times."
        )
    if mean / ats0 < SMALLEST_ALPHA:
        raise _too_large(ats0)
    return mean / ats0


def _calibrated(laws: Laws, ats0: float, sides: str, clock: str) -> float:
    from scipy.optimize import brentq

    known: dict[float, float] = {}

    def excess(log_alpha: float) -> float:
        if log_alpha not in known:
            ats = RunLength(Limits(laws, math.exp(log_alpha), sides), laws, same_family=True).ats(clock)
            if math.isinf(ats):
                raise _infinite(f"mean time to signal on the {clock} clock")
            known[log_alpha] = math.log(ats / ats0)
        return known[log_alpha]

    # The ATS falls about as 1/alpha does, so a step a little longer than the excess soon brackets the root.
    lowest, highest = math.log(SMALLEST_ALPHA), math.log(_LARGEST_ALPHA)
    near = far = math.log(0.01)
    while excess(near) * excess(far) > 0:
        if far == highest and excess(far) > 0:
            raise BtbeError(
                f"ATS0 = {ats0:g} is too small: even with alpha near 1 the {clock} clock gives "
                f"{ats0 * math.exp(excess(far)):.6g}. ATS0 is in the same unit as the times."
            )
        if far == lowest and excess(far) < 0:
            raise _too_large(ats0)
        near, far = far, min(max(far + 1.1 * excess(far) + math.copysign(0.05, excess(far)), lowest), highest)
    return math.exp(near if excess(near) == 0 else brentq(excess, near, far, xtol=1e-10))


def _infinite(what: str) -> BtbeError:
    return BtbeError(
        f"This model's {what} is infinite, so no alpha gives that ATS0. Give alpha itself, or watch the upper "
        "side on the overdue clock."
    )


def _too_large(ats0: float) -> BtbeError:
    return BtbeError(f"ATS0 = {ats0:g} is too large: it needs an alpha below the limit of {SMALLEST_ALPHA:g}.")
