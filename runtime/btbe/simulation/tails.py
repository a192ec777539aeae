"""What a model's tails allow a simulation to estimate."""

import math

import numpy as np

from btbe.errors import BtbeError
from btbe.families.model import Model
from btbe.laws.formulas import ORDERS
from btbe.numerics.quadrature import Quadrature, integrate


def mean_vector_time(model: Model, way_out: str) -> float:
    """E[max(x1, x2)], which must be finite."""
    means = model._laws.means
    if math.isinf(both := means.margin(1) + means.margin(2)):
        raise BtbeError(
            f"A time in {model} has an infinite mean, so no simulation can find a mean time to signal. {way_out}"
        )
    return both - means.first


def moment(model: Model, which: int, power: float) -> Quadrature:
    """E[x^p] is the integral of p x^(p - 1) S(x)."""
    log_sf, landmarks = model._laws.survival(which).formula, model._laws.landmarks(which)
    return integrate(
        lambda x, _: log_sf(0, x) + math.log(power) + (power - 1) * np.log(x), [(0, np.inf)], landmarks, 1e-9
    )


def lacks_moment(model: Model, power: float) -> bool:
    return any(moment(model, which, power).log_total[0] == np.inf for which in ORDERS)


def waiting_warnings(model: Model) -> list[str]:
    """For a chart that waits for each event, however long that takes. An infinite mean is refused."""
    mean_vector_time(model, "Only a Chart with an upper limit, on the overdue clock, cuts such waits short.")
    if not lacks_moment(model, 2):
        return []
    return [f"A time in {model} has an infinite variance, so the mean and its standard error both tend to be too low."]
