"""The time after an origin at which an increasing function crosses zero, for many functions at once.

This is Chandrupatla's method on log(time - origin). SciPy's elementwise solver is the same method, but
importing and driving it costs more than a whole chart's table of limits does here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array

_LOWEST, _HIGHEST = -700.0, 709.0
Increasing = Callable[[Array, NDArray[np.intp]], Array]  # from times and the rows that they belong to


def crossing_time(function: Increasing, origin: Array, gap: Array, step: float, tolerance: float) -> Array:
    """The time after each origin at which its function crosses zero.

    Search outward from origin + gap. A NaN gives NaN, and a crossing beyond the doubles gives inf.
    """

    def at(z: Array, rows: Any) -> Array:
        return function(origin[rows] + np.exp(z), rows)

    with np.errstate(all="ignore"):
        lowest = np.maximum(np.log(origin) - 36, _LOWEST)
        a, fa, b, fb = _bracket(at, np.clip(np.log(gap), lowest, _HIGHEST), lowest, step)
        root = np.where(np.isnan(fb), np.nan, np.where(fb < 0, np.inf, -np.inf))
        rows = np.flatnonzero((fa < 0) != (fb < 0))
        rows = rows[~np.isnan(fa[rows]) & ~np.isnan(fb[rows])]
        _close_in(at, rows, np.stack([a, fa, b, fb])[:, rows], origin, tolerance, root)
        return origin + np.exp(root)


def _bracket(at: Increasing, start: Array, lowest: Array, step: float) -> tuple[Array, Array, Array, Array]:
    rows = np.arange(start.size)
    a, fa = start.copy(), at(start, rows)
    b, fb = a.copy(), fa.copy()
    while (rows := rows[_unbracketed(fa[rows], fb[rows], b[rows], lowest[rows])]).size:
        a[rows], fa[rows] = b[rows], fb[rows]
        b[rows] = np.clip(a[rows] + np.where(fa[rows] < 0, step, -step), lowest[rows], _HIGHEST)
        fb[rows] = at(b[rows], rows)
        step *= 2 if step >= 1 else 8
    return a, fa, b, fb


def _unbracketed(fa: Array, fb: Array, b: Array, lowest: Array) -> NDArray[np.bool_]:
    return ((fa < 0) & (fb < 0) & (b < _HIGHEST)) | ((fa >= 0) & (fb >= 0) & (b > lowest))


def _close_in(at: Increasing, rows: Any, bracket: Array, origin: Array, tolerance: float, root: Array) -> None:
    a, fa, b, fb = bracket
    share = np.where(np.isfinite(fa - fb), np.clip(fa / (fa - fb), 0.05, 0.95), 0.5)
    for _ in range(200):
        if not rows.size:
            return
        z = a + share * (b - a)
        fz = at(z, rows)
        same = (fz < 0) == (fa < 0)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = z, fz
        least = (tolerance * (1 + origin[rows] * np.exp(-np.maximum(a, b))) + 2e-16 * abs(a)) / abs(b - a)
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        parabola = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        share = np.clip(np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), parabola, 0.5), least, 1 - least)
        done = (least > 0.5) | (fa == 0) | np.isnan(fa)
        if done.any():
            secant = np.where(np.isinf(fa - fb), 0.5, fa / (fa - fb))
            root[rows[done]] = (a + secant * (b - a))[done]
            rows, a, fa, b, fb, share = (x[~done] for x in (rows, a, fa, b, fb, share))
    root[rows] = np.nan
