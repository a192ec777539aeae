"""A mix of units: the few that can stand for it, its time to signal, and whether a run's units are like it."""

import heapq
import math
from collections.abc import Sequence

import numpy as np
from numpy.polynomial import chebyshev

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError, quoted
from btbe.families.regression import UNKNOWN, Category, Term
from btbe.multistate.adjusted import Mix
from btbe.multistate.law import UnitsToSignal
from btbe.numerics.quadrature import Index

_OUTSIDE = 0.1  # a share of a run's units outside the baseline's values, which is remarked on
_DIFFERENT = 0.25  # and a share that would have to change its values, beyond chance, to give the baseline's mix
_FEWEST = 5  # such units


def quadrature(moves: Array, shares: Array, most: int) -> tuple[Index, Array]:
    """At most so many of a mix's rows, and shares with which they give its mean of any smooth function of the `moves`.

    They match its means of the polynomials that matter most, in the principal components of the moves. Caratheodory's
    theorem says that there are such shares, and nonnegative least squares finds them.
    """
    from scipy.optimize import nnls

    centred, roots = moves - shares @ moves, np.sqrt(shares)
    _, spreads, axes = np.linalg.svd(roots[:, None] * centred, full_matrices=False)
    scores = centred @ axes[spreads > 1e-9].T
    bases = [chebyshev.chebvander(2 * (each - each.min()) / np.ptp(each) - 1, most) for each in scores.T]
    columns = [
        math.prod((basis[:, power] for basis, power in zip(bases, powers, strict=True)), start=roots)
        for powers in _largest_terms(spreads[: len(bases)].tolist(), most)
    ]
    moments = np.linalg.qr(np.column_stack(columns))[0].T
    weights = nnls(moments, moments @ roots, maxiter=100 * shares.size)[0] * roots
    rows = np.flatnonzero(weights > 0)
    return rows, weights[rows] / weights.sum()


def _largest_terms(spreads: Sequence[float], count: int) -> list[tuple[int, ...]]:
    """The powers of the largest terms in the series of an exponential of variables with these spreads."""
    waiting, found = [(-1.0, (0,) * len(spreads))], list[tuple[int, ...]]()
    while waiting and len(found) < count:
        size, powers = heapq.heappop(waiting)
        if powers not in found:
            found.append(powers)
            for k, spread in enumerate(spreads):
                higher = (*powers[:k], powers[k] + 1, *powers[k + 1 :])
                heapq.heappush(waiting, (size * min(spread, 1) / higher[k], higher))
    return found


def classes(moves: Array, most: int) -> list[Index]:
    """The rows in so many classes of like units, or fewer. The class that varies most is cut at its mean each time."""
    parts, squares = [np.arange(len(moves))], [moves.var(axis=0) * len(moves)]
    while len(parts) < most and (widest := max(squares, key=np.sum)).sum() > 1e-12:
        place = next(k for k, each in enumerate(squares) if each is widest)
        rows, _ = parts.pop(place), squares.pop(place)
        column = moves[rows, np.argmax(widest)]
        for half in (rows[column <= column.mean()], rows[column > column.mean()]):
            parts.append(half)
            squares.append(moves[half].var(axis=0) * half.size)
    return parts


class MixedTimeToSignal:
    """Units run back to back, and each is of a kind that is drawn with these shares.

    So an ATS is still the mean time that a unit takes, up to its signal, over the chance that it gives one.
    """

    def __init__(self, kinds: Sequence[UnitsToSignal], shares: Array) -> None:
        self._kinds, self._shares = kinds, shares

    @property
    def is_blind(self) -> bool:
        return all(kind.is_blind for kind in self._kinds)

    def arl(self) -> float:
        return self._per_signal([kind.unit_events for kind in self._kinds])

    def ats(self, clock: str) -> float:
        if clock == "formula":
            return float(self._shares @ [kind.mean_tbe() for kind in self._kinds]) * self.arl()
        return self._per_signal([kind.unit_time(clock) for kind in self._kinds])

    def sdts(self, clock: str) -> float:
        raise BtbeError("Over a mix of units, the time to signal has no exact standard deviation. Simulate it.")

    def _per_signal(self, means: Sequence[float]) -> float:
        if self.is_blind:
            return math.inf
        return float(self._shares @ means / (self._shares @ [kind.unit_signals for kind in self._kinds]))


def differences(terms: Sequence[Term], baseline: Mix, values: Array) -> list[str]:
    """A phrase for each term in which the units with these values are unlike the baseline's."""
    phrases = []
    for term, own, usual in zip(terms, values.T, baseline.values.T, strict=True):
        if (own := own[~np.isnan(own)]).size < _FEWEST:
            continue
        name, known = quoted(term.name), ~np.isnan(usual)
        if isinstance(term, Category):
            outside, where = own == UNKNOWN, "that it lacked"
            bins, expected = own[~outside].astype(np.intp), np.array(term.counts, float)
        else:
            outside, where = (own < term.low) | (own > term.high), "outside its range"
            edges = np.linspace(term.low, term.high, 11)[1:-1]
            bins = np.searchsorted(edges, own)
            expected = np.bincount(np.searchsorted(edges, usual[known]), baseline.shares[known], edges.size + 1)
        if outside.mean() > _OUTSIDE and outside.sum() >= _FEWEST:
            phrases.append(f"{outside.mean():.0%} have a value of {name} {where}")
        elif bins.size >= _FEWEST and expected.any():
            expected, seen = expected / expected.sum(), np.bincount(bins, minlength=expected.size) / bins.size
            # By chance the distance is about 0.4 of the first sum, with a deviation of at most 0.5 / sqrt(units).
            chance = (0.4 * np.sqrt(expected).sum() + 1) / math.sqrt(bins.size)
            if (distance := abs(seen - expected).sum() / 2) > _DIFFERENT + chance:
                phrases.append(f"the values of {name} have {1 - distance:.0%} in common with its own")
    return phrases
