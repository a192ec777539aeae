"""A closed formula, and the law of a time, for rows that each have parameters of their own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import TOLERANCE, Array
from btbe.laws.evaluator import BoundClosed, BoundFormula
from btbe.laws.survival import Survival
from btbe.numerics.quadrature import Index


@dataclass(frozen=True)
class ByRow(BoundFormula):
    """A closed formula whose first input is a row. That picks its parameters, and any `times` before the last."""

    times: tuple[Array, ...] = ()

    def __call__(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> Array:
        formula, times = self._picked(*inputs)
        return formula(*times, floor=floor, tolerance=tolerance)

    def estimate(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> tuple[Array, Array]:
        formula, times = self._picked(*inputs)
        return formula.estimate(*times, floor=floor, tolerance=tolerance)

    def rough(self, *inputs: ArrayLike) -> Array:
        formula, times = self._picked(*inputs)
        return formula.rough(*times)

    def _picked(self, rows: Any, last: ArrayLike) -> tuple[BoundClosed, list[Any]]:
        rows = np.asarray(rows, np.intp)
        parameters = tuple(each[rows] if np.ndim(each) else each for each in self.parameters)  # type: ignore[index]
        times = [*(each[rows] for each in self.times), np.broadcast_arrays(last, rows)[0]]
        return BoundClosed(self.program, parameters), times


@dataclass(frozen=True, kw_only=True)
class RowSurvival(Survival):
    """Its t is a row, and its y counts from that row's `origins`."""

    origins: Array
    typical: float  # a length at which a search may start

    def _origin(self, t: Any) -> Any:
        return self.origins[np.asarray(t, np.intp)]

    def _first_gap(self, t: Array) -> Array:
        return np.full(t.shape, self.typical)


def kinds_of(columns: Sequence[Array], size: int) -> Iterator[Index]:
    """The rows that are alike in every column."""
    order = np.lexsort(columns) if columns else np.arange(size)
    changes = np.any([each[order[1:]] != each[order[:-1]] for each in columns], axis=0) if columns else []
    yield from np.split(order, np.flatnonzero(changes) + 1) if size else ()
