"""What a model's tails allow a simulation to estimate."""

import math

import numpy as np

from btbe.errors import BtbeError
from btbe.families.family import Model, laws_of
from btbe.multistate.pair_law import PairLaw
from btbe.observing.observation import Observation
from btbe.simulation.vectors import drawn, durations

_DRAWS = 400_000


def mean_vector_time(model: Model, observation: Observation, way_out: str) -> float:
    """The mean time to a vector's last event, which must be finite. A grid or a horizon makes it an estimate."""
    _check_finite(model, observation, way_out)
    if not observation.is_coarse:
        return laws_of(model).means.last
    return float(durations(drawn(model, observation, _DRAWS, np.random.default_rng(0))).mean())


def lacks_moment(model: Model, observation: Observation, power: float) -> bool:
    return observation.horizon == math.inf and laws_of(model).means.lacks_moment(power)


def waiting_warnings(model: Model, observation: Observation) -> list[str]:
    """For a chart that waits for each event, however long that takes. An infinite mean is refused."""
    _check_finite(
        model, observation, "Only a horizon, or a Chart's upper limit on the overdue clock, cuts such waits short."
    )
    if not lacks_moment(model, observation, 2):
        return []
    return [f"A time in {model} has an infinite variance, so the mean and its standard error both tend to be too low."]


def _check_finite(model: Model, observation: Observation, way_out: str) -> None:
    PairLaw(model, observation).require_ats()
    if observation.horizon == math.inf and math.isinf(laws_of(model).means.last):
        raise BtbeError(
            f"A time in {model} has an infinite mean, so no simulation can find a mean time to signal. {way_out}"
        )
