"""The limits and the time to signal that suit the way in which vectors are watched.

In come a model's laws and an `Observation`, which holds the resolution and the horizon. Out come the `Limits` and the
`RunLength` of the right kind, so that no caller chooses among them.
"""

import math

import numpy as np

from btbe.laws.laws import Laws
from btbe.limits.ats import HorizonRunLength, RunLength
from btbe.limits.limits import Limits
from btbe.limits.rounded import GridLimits, GridRunLength
from btbe.observing.observation import Observation

_EXACT = 1e-9  # a resolution below this share of an early first event changes no digit of a limit


def limits_for(laws: Laws, observation: Observation, alpha: float, sides: str) -> Limits:
    if observation.resolution and math.log(observation.resolution / _EXACT) > np.median(laws.pooled.landmarks):
        return GridLimits(laws, alpha, sides, observation)
    return Limits(laws, alpha, sides)


def run_length_for(limits: Limits, observation: Observation, actual: Laws, same_family: bool) -> RunLength:
    if isinstance(limits, GridLimits):
        return GridRunLength(limits, actual)
    if observation.horizon < math.inf:
        return HorizonRunLength(limits, actual, observation.horizon)
    return RunLength(limits, actual, same_family)
