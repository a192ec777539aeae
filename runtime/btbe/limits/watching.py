"""The limits and the time to signal that suit the way in which vectors are watched."""

import math

import numpy as np

from btbe.errors import BtbeError
from btbe.inputs import as_choice
from btbe.laws.laws import Laws
from btbe.limits.ats import CLOCKS, RunLength
from btbe.limits.horizon import HorizonRunLength
from btbe.limits.limits import Limits
from btbe.limits.rounded.ats import GridRunLength
from btbe.limits.rounded.limits import GridLimits
from btbe.observing.observation import Observation

_EXACT = 1e-9  # a resolution below this share of an early first event changes no digit of a limit


def limits_for(laws: Laws, observation: Observation, alpha: float, sides: str) -> Limits:
    if observation.resolution and math.log(observation.resolution / _EXACT) > np.median(laws.pooled.landmarks):
        return GridLimits(laws, alpha, sides, observation)
    return Limits(laws, alpha, sides)


def run_length_for(limits: Limits, observation: Observation, actual: Laws, same_family: bool) -> RunLength:
    check_ends(actual, observation)
    check_ends(limits.laws, observation)
    if isinstance(limits, GridLimits):
        return GridRunLength(limits, actual)
    if observation.horizon < math.inf:
        return HorizonRunLength(limits, actual, observation.horizon)
    return RunLength(limits, actual, same_family)


def has_ats(laws: Laws, observation: Observation) -> bool:
    return observation.horizon < math.inf or not laws.endless


def check_ends(laws: Laws, observation: Observation) -> None:
    if not has_ats(laws, observation):
        raise BtbeError(
            "In this model an event may never come, so a time to signal needs a horizon: say how long each vector is "
            "watched, with --horizon (horizon= in Python)."
        )


def clocks_for(observation: Observation) -> tuple[str, ...]:
    """The first is the default."""
    return CLOCKS if observation.horizon == math.inf else CLOCKS[1:]


def as_clock(clock: object, observation: Observation) -> str:
    if clock is None:
        return clocks_for(observation)[0]
    if (name := as_choice(clock, CLOCKS, "clock")) not in clocks_for(observation):
        raise BtbeError("The formula clock does not exist with a horizon. Use the elapsed or the overdue clock.")
    return name
