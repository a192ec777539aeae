"""Regression: how a family's parameters depend on a unit's covariates.

A `Term` codes one covariate as a number for each unit, and turns those into columns of a design matrix. An `Effect`
gives one parameter a coefficient for each of a term's columns. Their sum moves the parameter from the typical unit's,
on a scale that has no bounds: the log of a scale or a rate. Each column has a mean of 0 in the baseline, so a unit with
a blank, or with a category that the baseline lacked, is typical in that term.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from btbe.arithmetic.checked import Array
from btbe.families.ranges import DependentRange, Range

UNKNOWN = -1.0  # the value of a category that the baseline lacked. A blank's is NaN.
_FARTHEST = 50.0  # of a move, so that a mistyped amount leaves every parameter inside its range


@dataclass(frozen=True)
class Category:
    """A term whose value is a unit's place among the `levels`. It has a column for each of them."""

    column: str
    levels: tuple[str, ...]
    counts: tuple[int, ...]  # of the baseline's units

    @property
    def name(self) -> str:
        return self.column

    @property
    def width(self) -> int:
        return len(self.levels)

    @property
    def widths(self) -> tuple[int, ...]:
        """How many coefficients an effect of it may have."""
        return (self.width,)

    def design(self, values: Array) -> Array:
        return self.moves(values, np.eye(self.width))

    def moves(self, values: Array, coefficients: Array) -> Array:
        """The design matrix times some coefficients, which is found without it."""
        centred = coefficients - np.average(coefficients, axis=0, weights=self.counts)
        rows = np.where(values >= 0, values, self.width).astype(np.intp)
        return np.asarray(np.concatenate([centred, 0 * centred[:1]])[rows])


@dataclass(frozen=True)
class Amount:
    """A term whose value is a number, or its log. With `knots` its effect bends, as a natural cubic spline does."""

    column: str
    is_log: bool
    low: float  # the baseline's least value
    high: float
    means: tuple[float, ...]  # of its columns in the baseline, before they are centred
    knots: tuple[float, ...] = ()  # none, or three or more

    @property
    def name(self) -> str:
        return f"log({self.column})" if self.is_log else self.column

    @property
    def width(self) -> int:
        return len(self.means)

    @property
    def widths(self) -> tuple[int, ...]:
        return 1, self.width

    def design(self, values: Array) -> Array:
        return np.where(np.isnan(values)[:, None], 0, spline_basis(values, self.knots) - self.means)

    def moves(self, values: Array, coefficients: Array) -> Array:
        """With a coefficient for the first column alone, the effect is straight whatever the knots."""
        if len(coefficients) == 1:
            return np.asarray(np.nan_to_num(values - self.means[0])[:, None] @ coefficients)
        return np.asarray(self.design(values) @ coefficients)


Term = Category | Amount


def spline_basis(x: Array, knots: Sequence[float]) -> Array:
    """x itself, and a column in the unit of x for each inner knot. All are straight beyond the outer knots."""
    if not knots:
        return x[:, None]
    *inner, last = knots

    def cubic(knot: float) -> Array:
        within, beyond = np.clip(x, knot, last) - knot, np.maximum(x - last, 0)
        return np.asarray(within**3 / (last - knot) + 3 * beyond * (last - knot + beyond))

    return np.column_stack([x, *((cubic(knot) - cubic(inner[-1])) / (last - inner[0]) for knot in inner[:-1])])


@dataclass(frozen=True)
class Effect:
    """Of one term on one parameter."""

    parameter: str
    term: int  # its place among the model's terms
    coefficients: tuple[float, ...]  # for the term's columns


def moves_of(terms: Sequence[Term], effects: Sequence[Effect], values: Array) -> dict[str, Array]:
    """How far each parameter with an effect is moved, in units whose `values` have a column for each term."""
    moves: dict[str, Array] = {}
    for effect in effects:
        move = terms[effect.term].moves(values[:, effect.term], np.array(effect.coefficients))
        moves[effect.parameter] = moves[effect.parameter] + move if effect.parameter in moves else move
    return moves


def moved(ranges: Mapping[str, Range], typical: Mapping[str, Any], moves: Mapping[str, Array]) -> dict[str, Any]:
    """One family's parameters: an array for each that differs between units, and a number for each of the others.

    One whose range depends on the others keeps its place in that range, or has that place moved.
    """
    found: dict[str, Any] = {}
    for name, interval in ranges.items():
        value = typical[name]
        if isinstance(interval, DependentRange):
            place = interval.standardised(value, typical)
            value = interval.placed(_moved(interval.standard, place, moves[name]) if name in moves else place, found)
        elif name in moves:
            value = _moved(interval, value, moves[name])
        found[name] = value
    return found


def _moved(interval: Range, value: Any, move: Array) -> Any:
    """On the whole line a move is added. It is added to the log of the distance from one end, or to a logit for two."""
    lower, upper = interval.lower, interval.upper
    if math.isinf(lower) and math.isinf(upper):
        return value + move
    if math.isinf(upper - lower):
        end = upper if math.isinf(lower) else lower
        return end + (value - end) * np.exp(np.clip(move, -_FARTHEST, _FARTHEST))
    odds = scipy.special.logit((value - lower) / (upper - lower))
    return lower + (upper - lower) * scipy.special.expit(odds + np.clip(move, -_FARTHEST / 2, _FARTHEST / 2))
