"""Newton's method, damped, with many trial steps evaluated at once.

SciPy's optimisers stop at the first NaN or overflow, which a search over a user's family meets as a matter of
course, and importing them takes longer than a fit does.
"""

from dataclasses import dataclass, replace

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.fitting.search.objective import Objective, around

_STEP = 1e-4  # for differences, in a coordinate that holds one unit of information for each vector
_MULTIPLES = np.array([1, 4, 2, 0.5, 0.125])[:, None]
_RADII = np.array([1, 0.2, 0.03, 3e-3, 1e-4])[:, None]
_STIFFEST = 1e12  # information for each vector. Beyond it a law is collapsing to a point or a curve.
NEAR_ENOUGH = 1e-4  # a gain that may be left, when rounding error stops the climb


@dataclass(frozen=True, eq=False)
class Point:
    """The log-likelihood and its derivatives, without the penalty."""

    z: Array
    value: float
    slope: Array
    information: Array  # minus the second derivatives
    steps: Array  # that suit differences here
    converged: bool = False


def examine(objective: Objective, z: Array, value: float, steps: Array | None = None) -> Point:
    steps = np.full(z.shape, _STEP) if steps is None else steps
    slopes = objective.slopes(np.vstack([z, around(z, steps)]), steps)
    with np.errstate(all="ignore"):
        change = (slopes[1 + len(z) :] - slopes[1 : 1 + len(z)]) / (2 * steps[:, None])
        stiffness = np.clip(np.nan_to_num(abs(np.diag(change)) / len(objective.sample), nan=1e6), 1, _STIFFEST)
        # A step that is too long overstates the stiffness, so it moves only halfway, in logs, to the one implied.
        return Point(z, value, slopes[0], (change + change.T) / 2, np.sqrt(steps * _STEP / np.sqrt(stiffness)))


def climb(objective: Objective, z: Array, penalty: float, tolerance: float, rounds: int = 100) -> Point:
    """Maximise the log-likelihood minus penalty * |z|**2 / 2, until less than `tolerance` is left to gain."""
    point = examine(objective, z, objective.values(z[None])[0])
    if not z.size:
        return replace(point, converged=True)
    for _ in range(rounds):
        if is_hopeless(objective, point):
            break
        moves, promised, summit = _moves(point, penalty)
        if summit and promised < tolerance:
            return replace(point, converged=True)
        # Near the top, Newton's own step is enough if it gains what it promised.
        for tried in (moves[:1], moves) if summit and promised < 1 else (moves,):
            values = objective.values(point.z + tried)
            gains = values - point.value - penalty * (tried * (point.z + tried / 2)).sum(axis=1)
            if 0.8 * promised < gains.max() < 1.2 * promised:
                break
        best = int(np.argmax(gains))
        if not gains[best] > tolerance / 10:
            return replace(point, converged=promised < max(NEAR_ENOUGH, tolerance))
        point = examine(objective, point.z + tried[best], values[best], point.steps)
    return point


def is_hopeless(objective: Objective, point: Point) -> bool:
    """Whether doubles have given out, or the law is collapsing. A very bad start is steep too, but not hopeless."""
    finite = all(np.isfinite(x).all() for x in (point.value, point.slope, point.information))
    return not (finite and abs(point.information).max() <= _STIFFEST * (len(objective.sample) - min(point.value, 0)))


def _moves(point: Point, penalty: float) -> tuple[Array, float, bool]:
    """Steps to try with Newton's first, the gain that it promises, and whether the surface bends down all round."""
    curvatures, axes = np.linalg.eigh(point.information + penalty * np.eye(len(point.z)))
    slope = axes.T @ (point.slope - penalty * point.z)
    with np.errstate(all="ignore"):
        reach = max(2, abs(point.z).max() / 4)
        bends = np.maximum(abs(curvatures), np.maximum(abs(slope) / reach, penalty))
        newton = slope / bends
        moves = [_MULTIPLES * newton, slope / (bends + abs(slope).max() / _RADII)]
        if not (summit := curvatures[0] > -NEAR_ENOUGH):  # a saddle has no slope to follow
            moves.append(np.copysign(_RADII, slope[0]) * np.eye(len(slope))[0])
        return np.vstack(moves) @ axes.T, float(slope @ newton / 2), bool(summit)
