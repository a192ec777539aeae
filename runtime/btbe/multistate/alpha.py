"""The alpha that gives a chart its in-control time to signal."""

import math
from typing import Any

from btbe.errors import BtbeError
from btbe.limits import rounded
from btbe.multistate.law import Law
from btbe.multistate.tabled_law import TabledLaw
from btbe.observing.observation import Observation

SMALLEST_ALPHA = 1e-15
_LARGEST_ALPHA = 1 - 1e-6
_EVENTS = "events"  # the clock of an ARL
_STEPS = 5
_BLIND = 3.0  # stands for the log of the ratio of an infinite ATS to ATS0


def smallest_alpha(observation: Observation) -> float:
    return rounded.SMALLEST_ALPHA if observation.resolution else SMALLEST_ALPHA


def alpha_for(law: Law | TabledLaw, ats0: float, sides: str, clock: str, near: float | None = None) -> float:
    """The largest that meets ATS0. From an alpha that is known to be `near`, a rough one is found quickly."""
    if ats0 <= 0:
        raise BtbeError(f"ATS0 must be positive, not {ats0:g}.")
    law.require_ats()
    if clock != "formula" or law.observation.resolution:
        return _calibrated(law, ats0, sides, clock, near)
    mean = law.mean_tbe()
    if math.isinf(mean):
        raise _infinite("E[TBE]")
    if ats0 <= mean:
        raise BtbeError(
            f"ATS0 = {ats0:g} is too small: alpha = E[TBE]/ATS0 must be below 1, so ATS0 must be above "
            f"E[TBE] = {mean:.6g}. ATS0 is in the same unit as the times."
        )
    if mean / ats0 < SMALLEST_ALPHA:
        raise _too_large(ats0, SMALLEST_ALPHA)
    return mean / ats0


def alpha_for_arl(law: Law, arl0: float, sides: str) -> float:
    """Each event signals with the chance alpha, unless a grid or a horizon puts a limit out of reach."""
    return _calibrated(law, arl0, sides, _EVENTS, None) if law.observation.is_coarse else 1 / arl0


def _calibrated(law: Any, ats0: float, sides: str, clock: str, start: float | None) -> float:
    """A grid or a horizon makes the ATS jump, and may leave no event able to signal."""
    from scipy.optimize import brentq

    known: dict[float, float] = {}
    blind, observation = set(), law.observation

    def excess(log_alpha: float) -> float:
        if log_alpha not in known:
            limits = law.limits(max(math.exp(log_alpha), smallest_alpha(observation)), sides)
            run_length = law.time_to_signal(limits, law)
            if run_length.is_blind:
                blind.add(log_alpha)
            elif math.isinf(ats := run_length.arl() if clock == _EVENTS else run_length.ats(clock)):
                raise _infinite("E[TBE]" if clock == "formula" else f"mean time to signal on the {clock} clock")
            known[log_alpha] = _BLIND if log_alpha in blind else math.log(max(ats, 1e-300)) - math.log(ats0)
        return known[log_alpha]

    # The ATS falls about as 1/alpha does, so a step a little longer than the excess soon brackets the root.
    lowest, highest = math.log(smallest_alpha(observation)), math.log(_LARGEST_ALPHA)
    near = far = math.log(start or 0.01)
    # Where the ATS is costly and known only roughly, a few steps of that rule come close enough.
    for _ in range(_STEPS if law.ats_error else 0):
        if 0 <= excess(near) <= law.ats_error and near not in blind:
            return math.exp(near)
        near = far = min(max(near + excess(near) - law.ats_error / 2, lowest), highest)
    least_step = 0.05
    while excess(near) * excess(far) > 0:
        if far == highest and far in blind:
            raise _out_of_reach(ats0, None)
        if far == highest and excess(far) > 0:
            raise BtbeError(
                f"ATS0 = {ats0:g} is too small: even with alpha near 1 the {clock} clock gives "
                f"{ats0 * math.exp(excess(far)):.6g}. ATS0 is in the same unit as the times."
            )
        if far == lowest and excess(far) < 0:
            raise _too_large(ats0, math.exp(lowest), observation.resolution)
        near, far = far, min(max(far + 1.1 * excess(far) + math.copysign(least_step, excess(far)), lowest), highest)
        least_step *= 2
    if not observation.is_coarse:
        return math.exp(near if excess(near) == 0 else brentq(excess, near, far, xtol=1e-10))
    if excess(near):
        fine = law.ats_error or (1e-5 if observation.resolution else 1e-8)
        brentq(excess, near, far, xtol=2e-2 if start else fine)  # for the values that it leaves in `known`
    met = max(log_alpha for log_alpha, value in known.items() if value >= 0)
    if met in blind:
        raise _out_of_reach(ats0, ats0 * math.exp(max(value for value in known.values() if value < 0)))
    return math.exp(met)


def _out_of_reach(ats0: float, longest: float | None) -> BtbeError:
    most = f"The longest ATS that a chart which can signal has is {longest:.4g}. " if longest else ""
    return BtbeError(
        f"At ATS0 = {ats0:g} no event could ever signal: the resolution or the horizon puts every limit out of reach. "
        f"{most}Use a CUSUM (--cusum), which adds up many events, or record finer times, or watch for longer."
    )


def _infinite(what: str) -> BtbeError:
    return BtbeError(
        f"This model's {what} is infinite, so no alpha gives that ATS0. Give alpha itself, or watch the upper "
        "side on the overdue clock."
    )


def _too_large(ats0: float, least: float, step: float | None = None) -> BtbeError:
    hint = f" Check that the resolution, {step:g}, is in the unit of the times." if step else ""
    return BtbeError(f"ATS0 = {ats0:g} is too large: it needs an alpha below the limit of {least:g}.{hint}")
