"""The inverse of a rising function that has no closed one, in any arithmetic."""

from collections.abc import Callable
from typing import Any

import numpy as np


def rising_root(xp: Any, function: Callable[..., Any], target: Any, *parameters: Any) -> Any:
    """The z at which function(xp, z, *parameters) = target, or NaN if there is none.

    It takes secant steps inside a bracket, and halves the bracket where they are slow.
    """
    shape = np.broadcast_shapes(*map(np.shape, (target, *parameters)))
    given = [np.broadcast_to(x, shape).ravel() if np.ndim(x) else x for x in (target, *parameters)]

    def excess(z: Any) -> Any:
        """Compressed, for a function that grows fast. One that has no value has overflowed, past its target."""
        found = function(xp, z, *given[1:]) - given[0]
        size = xp.pick(-abs(found) - 1, xp.log1p(abs(found)), xp.inf)
        return xp.pick(xp.pick(-abs(found) - 1, found, z), -size, size)

    near = xp.number(0)
    at_near = excess(near)
    side = xp.pick(at_near, xp.number(1), xp.number(-1))
    near, far, at_far = 0 * side, side, excess(side)
    for reach in (3, 8, 30, 700, 1e6, 1e20, 1e80, 1e300):
        if not np.any((short := side * at_far) < 0):
            break
        near, at_near = xp.pick(short, far, near), xp.pick(short, at_far, at_near)
        at_far = excess(far := xp.pick(short, side * reach, far))
    lost = xp.pick(side * at_far, np.nan, 0) + 0 * given[0]
    before, at_before, z, at_z = near, at_near, far, xp.pick(abs(lost) - 1, at_far, 0)
    last_step = older_step = xp.inf + far
    roots, rows = far + lost, np.arange(np.size(far))
    for _ in range(300):
        rise, wide = at_z - at_before, 2 + 2 * abs(near) - abs(far)
        secant = z - at_z * (z - before) / xp.pick(-abs(rise), rise, np.nan)
        middle = xp.pick(wide, side * xp.sqrt(1 + abs(near)) * xp.sqrt(abs(far)), (near + far) / 2)
        is_good = xp.pick(abs(rise) - xp.inf, xp.maximum(abs(secant - z) - older_step / 2, -wide), 1)  # if negative
        is_good = xp.pick((secant - near) * (secant - far) - xp.tiny, is_good, 1)
        before, at_before, z = z, at_z, xp.pick(-abs(at_z), xp.pick(is_good, secant, middle), z)
        older_step, last_step = last_step, abs(z - before)
        moving = last_step > 2 * xp.eps * (1 + abs(z))
        if shape:  # only the points that still move go on
            roots[rows] = z
            state = rows, side, near, far, before, at_before, z, last_step, older_step
            rows, side, near, far, before, at_before, z, last_step, older_step = (x[moving] for x in state)
            given = [x[moving] if np.ndim(x) else x for x in given]
        if not np.any(moving):
            break
        at_z = excess(z)
        near, far = xp.pick(side * at_z, z, near), xp.pick(side * at_z, far, z)
    return (roots + lost).reshape(shape) if shape else z + lost
