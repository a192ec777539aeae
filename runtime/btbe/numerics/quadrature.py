"""Adaptive Clenshaw-Curtis quadrature of positive functions of time, many integrals at once.

In come the log of an integrand and spans of time. Out come the logs of the integrals, their errors, and the panels,
from which `Cumulative` reads distribution functions and quantiles.

Everything is in logs: the variable is s = log(time), and each panel has its own scale. An integrand far below the
smallest double therefore still shows where its peak is. SciPy's vectorised rules neither adapt in logs nor keep their
panels.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError
from btbe.numerics.interpolation import INTEGRALS, NODES, TO_COEFFICIENTS

Index = NDArray[np.intp]
LogIntegrand = Callable[[Array, Index], Array]  # from times (panels by nodes) and each panel's integral (a column)

EDGE = 690.0  # of s, near the end of the doubles
LEAST_LOG = -1e200  # anything lower is the log of 0: -inf, or a multiple of the arithmetic's stand-in for it
_SLOPELESS = -1e12  # a log so low that rounding hides its slope, which must not pass for divergence
_MOST_ROUNDS = 120
_MOST_PANELS = 400_000


@dataclass(frozen=True)
class Panels:
    """Stretches of s, each with a Chebyshev series of its integrand. A panel's `owner` is its integral's number."""

    owner: Index
    low: Array
    high: Array
    logs: Array  # of the integrand in s, at the nodes
    scale: Array  # the log of the factor that the coefficients leave out
    coefficients: Array
    log_mass: Array
    log_error: Array

    def __getitem__(self, rows: Any) -> "Panels":
        return Panels(*(getattr(self, field.name)[rows] for field in fields(self)))


@dataclass(frozen=True)
class Quadrature:
    """Some integrals, with their errors and the panels that they were summed from."""

    panels: Panels  # in order of owner, then of time
    log_tails: Array  # the mass beyond the panels, below and above, for each integral
    log_total: Array  # inf if the integral diverges
    log_error: Array


def integrate(
    integrand: LogIntegrand,
    spans: Sequence[tuple[float, float]] | Array,
    landmarks: Array,
    tolerance: float,
    log_floor: Array | float = -np.inf,
    cumulative_floor: float | None = None,
    edges: tuple[float, float] = (-EDGE, EDGE),
    upper_tails: bool = True,
) -> Quadrature:
    """Integrate over each span of time, whose ends may be 0 and inf. `landmarks` are values of s to start panels at,
    in one row for all the spans or a row for each.

    The error is held to `tolerance` times the total, or times exp(log_floor) if that is more. With a
    `cumulative_floor`, each integral's tails are held so too, down to that share of its total: the lower one,
    and the upper unless `upper_tails` is false. Beyond the `edges`, which are values of s, the integrand is continued
    as a power of time.
    """
    with np.errstate(all="ignore"):
        ends = np.log(np.asarray(spans, float)).T
        panels = _evaluate(integrand, *_first_panels(ends, landmarks))
        for _ in range(_MOST_ROUNDS):
            starts = np.flatnonzero(np.diff(panels.owner, prepend=-1))
            total = np.logaddexp.reduceat(panels.log_mass, starts)
            allowed = np.log(tolerance) + np.maximum(total + np.log(cumulative_floor or 1), log_floor)
            limit = allowed[panels.owner]
            if cumulative_floor:
                before, after = log_masses_around(panels)
                limit = np.maximum(limit, np.log(tolerance) + (np.minimum(before, after) if upper_tails else before))
            coarse = panels.log_error > limit
            if coarse.any():
                # Noise follows a panel's largest value, so it swamps a tail at the low end of a steep panel.
                steep = np.ptp(panels.logs[coarse], axis=1) > (5 if cumulative_floor else np.inf)
                coarse[coarse] = (steep | ~_only_noise(panels[coarse])) & (panels.high - panels.low > 1e-14)[coarse]
            tails, tail_errors, further = _tails(panels, starts, ends, allowed, edges)
            if not (coarse.any() or further):
                errors = np.logaddexp.reduce([np.logaddexp.reduceat(panels.log_error, starts), *tail_errors])
                return Quadrature(panels, tails, np.logaddexp.reduce([total, *tails]), errors)
            fresh = [np.concatenate(part) for part in zip(_split(panels[coarse]), *further, strict=True)]
            if len(fresh[0]) + len(coarse) > _MOST_PANELS:
                break
            panels = _joined(panels[~coarse], _evaluate(integrand, *fresh))
    raise BtbeError("An integral of this model does not settle, so its digits cannot be had at these parameters.")


def checked_totals(quadrature: Quadrature, tolerance: float, log_floor: Array | float = -np.inf) -> Array:
    """The logs of the integrals, if their error estimates meet the tolerance."""
    if np.any(quadrature.log_error > np.maximum(quadrature.log_total, log_floor) + np.log(tolerance)):
        raise BtbeError(
            f"An integral of this model cannot be had to {-np.log10(tolerance):.0f} digits at these parameters."
        )
    return quadrature.log_total


def scan_for_peaks(integrand: LogIntegrand, count: int, scans: Sequence[NDArray[Any]]) -> Array:
    """For each of so many integrands, roughly the s = log(time) at which most of its integral lies.

    Each scan is a row of offsets from the best s of the one before. A peak shows in the logs from afar, however narrow.
    """
    centre, rows = np.zeros(count), np.arange(count)
    with np.errstate(all="ignore"):
        for offsets in scans:
            s = np.clip(centre[:, None] + offsets, -EDGE, EDGE)
            heights = integrand(np.exp(s), rows[:, None]) + s
            heights = np.where(abs(heights) < -LEAST_LOG, heights, -np.inf)
            centre = np.where(heights.max(axis=1) > -np.inf, s[rows, heights.argmax(axis=1)], centre)
    return centre


def _first_panels(ends: Array, landmarks: Array) -> tuple[Index, Array, Array]:
    low, high = ends[:, :, None]
    first, last = landmarks[..., :1], landmarks[..., -1:]
    width = np.minimum(landmarks[..., 1:2] - first, last - landmarks[..., -2:-1])
    low, high = (
        np.where(np.isfinite(low), low, np.minimum(first, high - width)),
        np.where(np.isfinite(high), high, np.maximum(last, low + width)),
    )
    edges = np.hstack([low, np.clip(landmarks, low, high), high])
    keep = edges[:, 1:] > edges[:, :-1]
    keep[:, 0] |= ~keep.any(axis=1)  # an empty span still owns a panel
    return np.nonzero(keep)[0], edges[:, :-1][keep], edges[:, 1:][keep]


def _evaluate(integrand: LogIntegrand, owner: Index, low: Array, high: Array) -> Panels:
    half = (high - low) / 2
    s = low[:, None] + half[:, None] * (NODES + 1)
    # A panel may end at a jump, and must see only its own side of it.
    s[:, [0, -1]] += np.minimum(8e-16 * (1 + abs(s[:, [0, -1]])), half[:, None] / 500) * [1, -1]
    logs = np.maximum(integrand(np.exp(s), owner[:, None]) + s, -1e300)
    logs[(logs > -LEAST_LOG) & (logs < np.inf)] = -1e300  # a node on a pole itself, which has no width
    peak = logs.max(axis=1)
    if not np.all(peak < np.inf):
        raise BtbeError("An integrand of this model is beyond the range of doubles at these parameters.")
    coefficients = np.exp(logs - peak[:, None]) @ TO_COEFFICIENTS
    scale = np.where(peak > LEAST_LOG, peak + np.log(half), -np.inf)
    error = np.abs(coefficients[:, -3:]).sum(axis=1)
    return Panels(
        owner, low, high, logs, scale, coefficients, scale + np.log(coefficients @ INTEGRALS), scale + np.log(error)
    )


def _only_noise(panels: Panels) -> NDArray[np.bool_]:
    """Whether what is left of a panel's error is the rounding of its nodes and values, which no split removes."""
    spread = np.minimum(np.ptp(panels.logs, axis=1), 40)
    noise = 1e-15 * (abs(panels.scale) + (1 + abs(panels.low)) * spread / (panels.high - panels.low))
    return np.asarray((panels.log_error - panels.scale < np.log(noise)) & (noise < 1e-4))


def log_masses_around(panels: Panels) -> tuple[Array, Array]:
    """For each panel, the logs of the mass of its own integral that lies before it, and after it."""
    place = np.arange(len(panels.owner)) - np.searchsorted(panels.owner, panels.owner) + 1
    table = np.full((panels.owner[-1] + 1, place.max() + 2), -np.inf)
    table[panels.owner, place] = panels.log_mass
    rising, falling = np.logaddexp.accumulate(table, axis=1), np.logaddexp.accumulate(table[:, ::-1], axis=1)[:, ::-1]
    return rising[panels.owner, place - 1], falling[panels.owner, place + 1]


def _split(panels: Panels) -> tuple[Index, Array, Array]:
    edges = panels.low[:, None] + (panels.high - panels.low)[:, None] * np.array([0, 1 / 3, 2 / 3, 1])
    edges[:, -1] = panels.high
    return np.repeat(panels.owner, 3), edges[:, :-1].ravel(), edges[:, 1:].ravel()


def _tails(
    panels: Panels, starts: Index, ends: Array, allowed: Array, edges: tuple[float, float]
) -> tuple[Array, Array, list[tuple[Index, Array, Array]]]:
    """The mass beyond each open end if the integrand goes on as a power, its error, and the panels to add."""
    masses, errors, further = np.full(ends.shape, -np.inf), np.full(ends.shape, -np.inf), []
    for side, outermost in enumerate((starts, np.append(starts[1:], len(panels.owner)) - 1)):
        rows = outermost[np.isinf(ends[side])]
        if not rows.size:
            continue
        owner, width = panels.owner[rows], panels.high[rows] - panels.low[rows]
        edge, outward = (panels.high[rows], 1) if side else (panels.low[rows], -1)
        logs = panels.logs[rows, ::-outward]
        decay, earlier = ((logs[:, k] - logs[:, 0]) / (width * (1 + NODES[k]) / 2) for k in (6, 12))
        mass = np.where(logs[:, 0] < LEAST_LOG, -np.inf, np.where(decay > 1e-13, logs[:, 0] - np.log(decay), np.inf))
        at_edge = outward * edge >= outward * edges[side]
        mass[at_edge & (logs[:, 0] < _SLOPELESS)] = -np.inf
        doubt = np.where(at_edge & np.isfinite(mass), np.log((4 * abs(decay - earlier) + 1e-15) / decay), 0)
        masses[side, owner], errors[side, owner] = mass, mass + doubt
        if (more := (mass > allowed[owner]) & ~at_edge).any():
            step = np.minimum(2 * width, np.where(decay > 0, 20 / decay, np.inf))
            # The last panel reaches well past the edge's threshold, so that its slope is measured over a width.
            beyond = np.clip(edge + outward * step, edges[0] - 15, edges[1] + 15)
            further.append((owner[more], np.minimum(edge, beyond)[more], np.maximum(edge, beyond)[more]))
    return masses, errors, further


def _joined(old: Panels, new: Panels) -> Panels:
    both = Panels(*(np.concatenate([getattr(old, f.name), getattr(new, f.name)]) for f in fields(old)))
    return both[np.lexsort((both.low, both.owner))]


class Cumulative:
    """The distribution functions and quantiles of integrated densities, read from their panels.

    Each integral is one law, and its `owner` is its number. Past its last panel a tail goes on as a power.
    """

    def __init__(self, result: Quadrature) -> None:
        panels, owners = result.panels, np.arange(len(result.log_total))
        self._owner, self._low, self._half = panels.owner, panels.low, (panels.high - panels.low) / 2
        self._first = np.searchsorted(panels.owner, owners)
        self._last = np.searchsorted(panels.owner, owners, side="right") - 1
        with np.errstate(all="ignore"):
            total = np.maximum(result.log_total, -1e300)[panels.owner]
            self._density = panels.coefficients * np.exp(panels.scale - total)[:, None]
            self._masses = np.exp(panels.log_mass - total)
            around = np.logaddexp(log_masses_around(panels), result.log_tails[:, panels.owner]) - total
            self._below, self._above = np.exp(around)  # the mass before each panel, and after it
            self._log_rest, tail = around[1, self._last], result.log_tails[1]
            self._decay = np.exp(np.where(tail > -np.inf, panels.logs[self._last, -1] - tail, 0))
        self._rising: Any = chebyshev.chebint(self._density, lbnd=-1, axis=1)

    def log_sf(self, owner: Index, t: Array) -> Array:
        with np.errstate(all="ignore"):
            s = np.log(t)
            panel = self._within(owner, self._rank(self._low, owner, s) - 1)
            beyond = s - self._low[panel] - 2 * self._half[panel]
            x = np.clip(beyond / self._half[panel] + 1, -1, 1)
            part = np.clip(_series(self._rising, panel, x), 0, self._masses[panel])
            below = np.where(t > 0, self._below[panel] + part, 0)
            above = np.log(self._above[panel] + (self._masses[panel] - part))
            above = np.where(beyond > 0, self._log_rest[owner] - self._decay[owner] * beyond, above)
            return np.where(below < 0.5, np.log1p(-np.minimum(below, 0.5)), above)

    def limit(self, owner: Index, log_p: Array) -> Array:
        """The t with log P[time > t] = log_p. It is inf if that is beyond the doubles."""
        above, below, last = np.exp(log_p), -np.expm1(log_p), self._last[owner]
        found = np.where(
            below < 0.5, self._rank(self._below, owner, below) - 1, self._rank(-self._above, owner, -above)
        )
        panel = self._within(owner, found)
        wanted = np.where(below < 0.5, below - self._below[panel], self._masses[panel] - (above - self._above[panel]))
        t = np.exp(self._low[panel] + self._half[panel] * (self._invert(panel, wanted) + 1))
        heavy = (above < self._above[last]) & (self._low[last] + 2 * self._half[last] >= EDGE)
        return np.where(heavy, np.inf, np.where(found < self._first[owner], 0, t))

    def _rank(self, rising: Array, owner: Index, values: Array) -> Index:
        """As `searchsorted`, among each owner's panels. Complex numbers sort by their real part first."""
        if len(self._first) == 1:
            return np.searchsorted(rising, values)
        return np.searchsorted(self._owner + 1j * rising, owner + 1j * np.clip(values, -1e300, 1e300))

    def _within(self, owner: Index, panel: Index) -> Index:
        return np.asarray(np.clip(panel, self._first[owner], self._last[owner]))

    def _invert(self, panel: Index, wanted: Array) -> Array:
        """Where in each panel its mass reaches `wanted`: Newton's method, kept inside a bracket."""
        rising, density = self._rising[panel], self._density[panel]
        low, high, x = np.full(panel.shape, -1.0), np.ones(panel.shape), np.zeros(panel.shape)
        moving, orders = np.ones(panel.shape, bool), np.arange(rising.shape[1])
        with np.errstate(all="ignore"):
            for _ in range(80):
                basis = np.cos(np.arccos(x)[:, None] * orders)
                excess = (rising * basis).sum(axis=1) - wanted
                low, high = np.where(excess < 0, x, low), np.where(excess < 0, high, x)
                newton = x - excess / (density * basis[:, :-1]).sum(axis=1)
                inside = (newton >= low) & (newton <= high)
                step = np.where(moving, np.where(inside, newton, (low + high) / 2) - x, 0)
                x = x + step
                moving &= abs(step) > np.where(inside, 1e-8, 1e-15)  # a Newton step squares the error
                if not moving.any():
                    break
        return x


def _series(coefficients: Array, panel: Index, x: Array) -> Array:
    """Each x's own panel's Chebyshev series, by Clenshaw's recurrence."""
    later, current = np.zeros(x.shape), np.zeros(x.shape)
    for column in coefficients.T[:0:-1]:
        later, current = current, column[panel] + 2 * x * current - later
    return np.asarray(coefficients[panel, 0] + x * current - later)
