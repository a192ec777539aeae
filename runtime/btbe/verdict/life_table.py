"""Life tables of Cox-Snell residuals, and the weighted log-rank tests that they give.

If a law is right, a transition's cumulative hazard over a stay is a unit exponential, which a rival or the end of
watching may censor. A life table counts the events in bands of that residual, beside the exposure in each band, which
is the number of events to expect there. Tables are arrays (..., 2, bands) of those two counts, and they add up.

Each kind of change multiplies the hazard in each band by exp(size * weight). Its test is the likelihood ratio.
"""

from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.inputs import Flags

_SHARES = np.array([0, 0.001, 0.005, 0.02, 0.05, 0.12, 0.23, 0.36, 0.5, 0.64, 0.77, 0.88, 0.95, 0.98, 0.995, 0.999])
EDGES = -np.log1p(-_SHARES)  # the residuals at which the bands start. The last band has no end.
BANDS = len(EDGES)
_STEPS = 7
_NONE = 1e-12  # stands for no information
_REACHED = 0.15  # a share of the information that stays would have, if none were censored

_middles = (_SHARES + np.append(_SHARES[1:], 1)) / 2
_z = np.array([*map(NormalDist().inv_cdf, _middles)])
_normal_hazard = np.exp(-(_z**2) / 2) / np.sqrt(2 * np.pi) / (1 - _middles)

# The kinds of change. A positive size is a shorter wait, a wider spread, or more in that tail.
LOCATION, RATE, SPREAD, EARLY, VERY_EARLY, LATE, VERY_LATE = range(7)
WEIGHTS = np.array(
    [
        _normal_hazard - _z,  # every normal score moves alike, as when a lognormal wait is stretched
        np.ones(BANDS),  # the hazard is multiplied, as when a Weibull wait is
        _z**2 - 1 - _z * _normal_hazard,  # the normal scores are multiplied
        *(_middles < tail for tail in (0.05, 0.005)),
        *(-np.minimum(tail / (1 - _middles), 1) for tail in (0.05, 0.005)),  # the chance of lasting into that tail
    ]
)
CHANGES = len(WEIGHTS)
# The observed information on the location is 1 for an event, and this for a stay that is censored in a band's middle.
_CENSORED = _normal_hazard * (_normal_hazard - _z)
_OF_LOCATION = np.array([1 - _CENSORED, np.gradient(_CENSORED, -np.log1p(-_middles))])


class Residuals(NamedTuple):
    """Of the stays that awaited one transition."""

    rows: NDArray[np.intp]  # in the table of stays
    unit: NDArray[np.intp]  # from 0
    event: Flags  # it came
    value: Array

    def select(self, rows: NDArray[np.intp] | Flags) -> "Residuals":
        return Residuals(self.rows[rows], self.unit[rows], self.event[rows], self.value[rows])

    def unit_scores(self, weights: Array, count: int) -> Array:
        """The score of each of so many units for one kind of change: its weighted events, less those expected."""
        band = np.searchsorted(EDGES, self.value, "right") - 1
        passed = np.append(0, np.cumsum(weights[:-1] * np.diff(EDGES)))
        own = weights[band] * (self.event - self.value + EDGES[band]) - passed[band]
        return np.bincount(self.unit, own, count).astype(float)

    def tables(self, labels: NDArray[np.intp], count: int) -> Array:
        """One for each of so many groups of units. `labels` has each unit's group, or `count` to leave it out."""
        band = np.searchsorted(EDGES, self.value, "right") - 1
        cells, size = labels[self.unit] * BANDS + band, (count + 1) * BANDS
        events, ended, exposure = (
            np.bincount(cells, weights, size).reshape(-1, BANDS)[:count].astype(float)
            for weights in (self.event, None, self.value - EDGES[band])
        )
        outlasted = np.cumsum(ended[:, :0:-1], axis=1)[:, ::-1]
        exposure[:, :-1] += outlasted * np.diff(EDGES)
        return np.stack([events, exposure], axis=1)


class Tests(NamedTuple):
    """Of some tables. Each array has the kinds of change along its last axis."""

    size: Array  # the likeliest
    root: Array  # of twice the log-likelihood ratio, with the size's sign. It is standard normal if nothing changed.
    information: Array  # about the size


def log_rank(tables: Array, usual: Array, changes: Sequence[int] = range(CHANGES)) -> Tests:
    """Each change is counted from the `usual` size that it had in the baseline."""
    weights, usual = WEIGHTS[changes], usual[changes]
    events, expected = tables[..., None, 0, :], tables[..., None, 1, :] * np.exp(usual[:, None] * weights)
    # With a third of the events and two thirds of those expected, the information suits the root to second order.
    information = np.maximum(np.vecdot(events + 2 * expected, weights**2) / 3, _NONE)
    total, powers = np.vecdot(events, weights), (weights, weights**2, abs(weights) ** 3)
    size = np.zeros(total.shape)
    for _ in range(_STEPS):  # Newton's, each on the log scale on which one step is exact for equal weights
        tilted = expected * np.exp(np.minimum(size[..., None] * weights, 60))
        first, second, third = (np.vecdot(tilted, power) for power in powers)
        step, reach = (total - first) / (second + _NONE), (second + _NONE) / (third + _NONE)
        size += np.sign(step) * np.log1p(abs(step) / reach) * reach
    gain = size * total - np.vecdot(expected, np.expm1(np.minimum(size[..., None] * weights, 60)))
    root = np.sign(size) * np.sqrt(np.maximum(2 * gain, 0))
    if LOCATION in changes:  # its information is set so that root / sqrt(information) is the mean normal score
        at = changes.index(LOCATION)
        shift = (total - np.vecdot(expected, weights))[..., at] / ((tables * _OF_LOCATION).sum(axis=(-2, -1)) + _NONE)
        np.divide(root[..., at] ** 2, shift**2, out=information[..., at], where=abs(root[..., at]) > 0.1)
    return Tests(size, root, information)


def can_show(tables: Array, stays: Array) -> Flags:
    """Whether so many stays lasted long enough to show each kind of change. A late tail may be out of reach."""
    reached = tables[..., 1, :] @ (WEIGHTS**2).T > _REACHED * stays[..., None] * (WEIGHTS**2 @ np.diff([*_SHARES, 1]))
    return np.asarray(reached | (np.arange(CHANGES) < LATE))


def scores(tables: Array, usual: Array) -> Array:
    """The weighted sums of observed less expected, for each kind of change."""
    expected = tables[..., None, 1, :] * np.exp(usual[:, None] * WEIGHTS)
    return np.asarray(((tables[..., None, 0, :] - expected) * WEIGHTS).sum(axis=-1))


def score_covariance(table: Array) -> Array:
    return np.asarray((WEIGHTS * table[1]) @ WEIGHTS.T + _NONE * np.eye(CHANGES))


def displacements(table: Array) -> tuple[float, float, float]:
    """How much later than the law says the early waits, the middle ones and the late ones end, in normal scores.

    They come from Nelson and Aalen's estimate. Where most stays are censored, they are of the part that was watched.
    """
    events, exposure = table[:, :-1]
    hazards = np.cumsum((events + 0.1) / (exposure + 0.1) * np.diff(EDGES))
    seen = [NormalDist().inv_cdf(share) for share in np.clip(-np.expm1(-hazards), 1e-9, 1 - 1e-9)]
    moved = np.array([*map(NormalDist().inv_cdf, _SHARES[1:])]) - seen
    at_risk = exposure / np.diff(EDGES)
    expected = np.cumsum(np.diff(_SHARES) * (at_risk > 0.02 * at_risk.max() * (1 - _SHARES[1:])))
    early, middle, late = np.interp(np.array([0.02, 0.5, 0.98]) * expected[-1], expected, moved).tolist()
    return early, middle, late
