"""From near the maximum of a flexible family's whole likelihood to the maximum.

Newton's method needs a gradient for each parameter at each step, and these families have dozens. So the information
starts as the sum of the vectors' squared slopes (Berndt, Hall, Hall and Hausman), and BFGS's updates then correct it.
"""

from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.fitting.flexible.prior import Prior
from btbe.fitting.search.objective import Objective

_LONGEST_MOVE = 1.5  # in any one z


class Summit(NamedTuple):
    z: Array
    information: Array
    left: float  # the gain that one more step promises


def polish(objective: Objective, prior: Prior, z: Array, tolerance: float, rounds: int) -> Summit:
    coordinates = objective.coordinates

    def merit(point: Array) -> float:
        return float(objective.values(point[None])[0] + prior.log_density(coordinates(point)))

    def examine(point: Array) -> tuple[Array, Array]:
        (slopes, counts), theta = objective.vector_slopes(point), coordinates(point)
        slopes, rates = np.nan_to_num(slopes, posinf=0, neginf=0), np.diag(coordinates.jacobian(point))
        information = (slopes * counts) @ slopes.T + np.diag(prior.curvature(theta) * rates**2)
        return slopes @ counts + prior.slope(theta) * rates, information

    (slope, information), here = examine(z), None
    guide = information
    for _ in range(rounds):
        move = np.linalg.solve(guide, slope)
        if slope @ move / 2 < tolerance:
            break
        move *= min(1, _LONGEST_MOVE / abs(move).max())
        here = merit(z) if here is None else here
        trials = ((share * move, merit(z + share * move)) for share in (1, 0.4, 0.1, 0.02))
        move, here = next((trial for trial in trials if trial[1] > here), (0 * move, here))
        if not move.any():
            if guide is information:
                break
            guide = information
            continue
        z, before = z + move, slope
        slope, information = examine(z)
        if (change := before - slope) @ move > 0:
            along = guide @ move
            guide = guide + np.outer(change, change) / (change @ move) - np.outer(along, along) / (along @ move)
    return Summit(z, information, float(slope @ np.linalg.solve(information, slope) / 2))
