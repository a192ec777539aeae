"""A costly, smooth function of a few variables at very many points, from its values on small grids.

The points come in groups, each with a function of its own. The box around a group gets a product of Chebyshev series,
and is halved until the last terms are negligible. Points that are too few to pay for a grid go to the function itself.
"""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError
from btbe.numerics.quadrature import Index

Surface = Callable[[Index, Array], Array]  # from a point of each one's group, and the variables as (variables, points)

_TOLERANCE = 1e-9  # for the last two terms in each variable together, relative to the function
_NEGLIGIBLE = 2e-11  # for the terms that are left out
_NODES = (1, 24, 18, 12)  # for each variable, by their number
_HALVINGS = 12
_BLOCK = 8192  # points at a time, which stay in the processor's cache


class _Box(NamedTuple):
    rows: Index
    low: Array
    high: Array

    @property
    def shape(self) -> tuple[int, ...]:
        """Of its grid. It is empty if there are too many variables for one."""
        wide = (self.high > self.low).tolist()
        return tuple(_NODES[sum(wide)] if each else 1 for each in wide) if sum(wide) < len(_NODES) else ()

    def grid(self) -> Array:
        axes = zip(self.low, self.high, self.shape, strict=True)
        nodes = (low + (high - low) * (chebyshev.chebpts1(count) + 1) / 2 for low, high, count in axes)
        return np.reshape(np.meshgrid(*nodes, indexing="ij"), (len(self.low), -1))


def interpolated_in_groups(
    function: Surface, groups: Index, points: Array, pays: Callable[[int, tuple[int, ...]], bool]
) -> Array:
    """A positive function at each point, to nine digits, or NaN where that is left to the function itself.

    `pays` says whether so many points are worth a grid of some shape.
    """
    values, usable = np.full(groups.size, np.nan), np.flatnonzero(np.isfinite(points).all(axis=0))
    usable = usable[np.argsort(groups[usable].astype(np.min_scalar_type(groups.max(initial=0))), kind="stable")]
    parts = np.split(usable, np.flatnonzero(np.diff(groups[usable])) + 1)
    for _ in range(_HALVINGS):
        boxes = [_around(rows, points) for rows in parts if pays(rows.size, (_NODES[1],))]
        if not (boxes := [box for box in boxes if box.shape and pays(box.rows.size, box.shape)]):
            break
        grids, parts = [box.grid() for box in boxes], []
        sizes = [grid.shape[1] for grid in grids]
        try:
            found = function(np.repeat([box.rows[0] for box in boxes], sizes), np.hstack(grids))
        except BtbeError:  # at a corner that nobody asked for
            break
        for box, at_nodes in zip(boxes, np.split(found, np.cumsum(sizes)[:-1]), strict=True):
            series, misses = _series(at_nodes.reshape(box.shape))
            if misses.sum() < _TOLERANCE:
                values[box.rows] = np.exp(_evaluated(series, box, points))
            elif (box.high > box.low).any():
                worst = np.argmax(misses if np.isfinite(misses).all() else box.high - box.low)
                lower = points[worst, box.rows] <= (box.low[worst] + box.high[worst]) / 2
                parts += [box.rows[lower], box.rows[~lower]]
    return values


def _around(rows: Index, points: Array) -> _Box:
    some = points.take(rows, axis=1)
    return _Box(rows, some.min(axis=1), some.max(axis=1))


def _series(values: Array) -> tuple[Array, Array]:
    """That of the logs of the values on a grid, with no negligible terms, and the size of each variable's last two."""
    if not ((values > 0) & (values < np.inf)).all():
        return values, np.full(values.ndim, np.inf)
    series, misses = np.log(values), np.zeros(values.ndim)
    for count in values.shape:
        series = np.tensordot(series, _to_series(count), (0, 1))
    for axis, count in enumerate(values.shape):
        rests = np.cumsum(abs(np.moveaxis(series, axis, 0)).reshape(count, -1).sum(axis=1)[::-1])
        misses[axis] = rests[1] if count > 1 else 0
        series = series.take(np.arange(np.count_nonzero(rests > _NEGLIGIBLE) or 1), axis)
    return series, misses


@functools.cache
def _to_series(count: int) -> Array:
    return np.asarray(np.linalg.inv(chebyshev.chebvander(chebyshev.chebpts1(count), count - 1)), float)


def _evaluated(series: Array, box: _Box, points: Array) -> Array:
    values = np.empty(box.rows.size)
    for start in range(0, values.size, _BLOCK):
        rows, partial = box.rows[start : start + _BLOCK], series.reshape(-1, 1)
        for axis in np.flatnonzero(np.greater(series.shape, 1)):
            x = 2 * (points[axis].take(rows) - box.low[axis]) / (box.high[axis] - box.low[axis]) - 1
            basis = chebyshev.chebvander(x, series.shape[axis] - 1).T
            terms = partial.reshape(len(basis), -1, partial.shape[1])
            partial = terms[..., 0].T @ basis if partial.shape[1] == 1 else np.einsum("krp,kp->rp", terms, basis)
        values[start : start + _BLOCK] = partial[0]
    return values
