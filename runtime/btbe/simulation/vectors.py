"""Simulated vectors, as a chart would see them."""

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.families.family import Model
from btbe.observing.observation import Observation
from btbe.observing.sample import Sample, simulated


def drawn(model: Model, observation: Observation, count: int, rng: np.random.Generator) -> Sample:
    return simulated(observation, observation.rounded(np.stack(model.rvs(count, rng)))).until_horizon()


def durations(sample: Sample) -> Array:
    """The time that each vector takes. A terminal event ends it."""
    return np.asarray(np.maximum(*sample.ended().times))
