"""A costly, smooth function of time at very many points, by interpolation in log(time) where that is accurate."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from btbe.arithmetic.checked import Array
from btbe.numerics.chebyshev import NODES, TO_COEFFICIENTS

_FEWEST = 4 * len(NODES)  # points in a panel, for it to pay
_FINE = 8  # panels of width 1 below the largest time. Further down the function is close to a power, and they widen.


def interpolated(function: Callable[[Array], Array], t: Array, tolerance: float) -> Array:
    """The function gives layers by sets by points. Layer 0 is a log, which must be held to the tolerance."""
    if np.count_nonzero(usable := (t > 0) & (t < np.inf)) < 2 * _FEWEST:
        return function(t)
    s = np.log(np.where(usable, t, np.nan))
    edges = np.ceil(np.nanmax(s)) - np.append(_FINE * 2.0 ** np.arange(8, 0, -1), np.arange(_FINE, -1, -1))
    panel = np.searchsorted(edges, s) - 1  # a NaN falls past the last
    crowded = np.flatnonzero(np.bincount(panel, minlength=len(edges))[:-1] >= _FEWEST)
    if not crowded.size:
        return function(t)
    middle, half = (edges[crowded + 1] + edges[crowded]) / 2, (edges[crowded + 1] - edges[crowded]) / 2
    values = function(np.exp(middle[:, None] + half[:, None] * NODES).ravel())
    series = values.reshape(*values.shape[:2], -1, len(NODES)) @ TO_COEFFICIENTS
    result, left = np.empty((*values.shape[:2], len(t))), np.ones(len(t), bool)
    for index in np.flatnonzero((abs(series[0, ..., -3:]).sum(axis=-1) < tolerance).all(axis=0)):
        rows = np.flatnonzero(panel == crowded[index])
        basis = chebyshev.chebvander((s[rows] - middle[index]) / half[index], len(NODES) - 1)
        result[..., rows], left[rows] = series[:, :, index] @ basis.T, False
    if left.any():
        result[..., left] = function(t[left])
    return result
