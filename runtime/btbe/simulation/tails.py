"""What a model's tails allow a simulation to estimate."""

import math

from btbe.errors import BtbeError
from btbe.families.model import Model, laws_of


def mean_vector_time(model: Model, way_out: str) -> float:
    """The mean time to a vector's last event, which must be finite."""
    if math.isinf(mean := laws_of(model).means.last):
        raise BtbeError(
            f"A time in {model} has an infinite mean, so no simulation can find a mean time to signal. {way_out}"
        )
    return mean


def waiting_warnings(model: Model) -> list[str]:
    """For a chart that waits for each event, however long that takes. An infinite mean is refused."""
    mean_vector_time(model, "Only a Chart with an upper limit, on the overdue clock, cuts such waits short.")
    if not laws_of(model).means.lacks_moment(2):
        return []
    return [f"A time in {model} has an infinite variance, so the mean and its standard error both tend to be too low."]
