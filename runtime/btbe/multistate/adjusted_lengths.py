"""The law of the lengths of a column of stays, whose parameters follow their units' covariates.

What is cheap is worked out for each row. What needs a search or an integral is smooth in the few numbers by which the
units differ, so where there are many it is interpolated in those, to nine digits.
"""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.families.regression import Category, Effect, moves_of
from btbe.laws.rows import kinds_of
from btbe.multistate.adjusted import Regression
from btbe.multistate.by_row import ClosedRows
from btbe.multistate.length_law import LengthLaw, PlainLengthLaw
from btbe.numerics.quadrature import Index
from btbe.numerics.surfaces import interpolated_in_groups

_MANY = 20_000  # rows, from which a limit with a closed survival function is interpolated
_FEW_KINDS = 64  # of unit, each of which may as well have a plain law
_WORTH = 3  # rows for each node of a grid

_Question = Callable[[LengthLaw, Any, Array], Array]  # from a law, its rows and a positive number for each


class _Coordinates(NamedTuple):
    """A way to tell units apart: by a group, and within it by some variables."""

    groups: Index
    variables: Sequence[Array]
    moves: Callable[[Index, Array], dict[str, Array]]  # from a row of each one's group, and the variables


class AdjustedLengths(LengthLaw):
    """`names` are those of the `typical` law's parameters, on which the `effects` act."""

    def __init__(
        self,
        typical: PlainLengthLaw,
        names: Sequence[str],
        regression: Regression,
        effects: Sequence[Effect],
        values: Array,
        before: Array,
    ) -> None:
        self.events, self.depends, self._typical, self._names = typical.events, typical.depends, typical, names
        self._regression, self._effects, self._values, self._before = regression, effects, values, before
        self._at_nodes: dict[tuple[bytes, ...], LengthLaw] = {}  # each keeps its integrals for the next question
        acting = sorted({effect.term for effect in effects})
        self._categories = [term for term in acting if isinstance(regression.terms[term], Category)]
        self._amounts = [term for term in acting if term not in self._categories]

    def cumulative_hazard(self, event: int, before: Array, length: Array, rough: bool = False) -> Array:
        if self._closed and self._closed.has_closed_hazard(event):
            return self._rows.cumulative_hazard(event, before, length, rough)
        return self._smooth(lambda law, rows, x: law.cumulative_hazard(event, rows, x, rough), before, length)

    def log_hazard(self, event: int, before: Array, length: Array) -> Array:
        if self._closed:
            return self._rows.log_hazard(event, before, length)
        with np.errstate(divide="ignore", over="ignore"):
            return np.log(self._smooth(lambda law, rows, x: np.exp(law.log_hazard(event, rows, x)), before, length))

    def log_sf(self, ending: int, before: Array, length: Array) -> Array:
        if self._is_closed(ending):
            return self._rows.log_sf(ending, before, length)
        return -self._smooth(lambda law, rows, x: -law.log_sf(ending, rows, x), before, length)

    def limit(self, ending: int, before: Array, log_p: Array) -> Array:
        if before.size < _MANY and self._is_closed(ending):
            return self._rows.limit(ending, before, log_p)
        return self._smooth(lambda law, rows, x: law.limit(ending, rows, -x), before, -log_p)

    def draw(self, ending: int, before: Array, log_p: Array) -> Array:
        if self._is_closed(ending):
            return self._rows.draw(ending, before, log_p)
        return self._smooth(lambda law, rows, x: law.draw(ending, rows, -x), before, -log_p)

    def support(self, ending: int, before: Array, side: int) -> Array:
        if not self._typical.has_breaks:
            return np.full(before.shape, np.inf if side else 0.0)
        return self._rows.support(ending, before, side)

    def log_never(self, before: Array) -> Array:
        return self._rows.log_never(before) if self._typical.has_cure else np.full(before.shape, -np.inf)

    def kinds(self) -> Index | None:
        """A number for each row, which rows with the same law share. It is None if hardly any do."""
        return None if self._amounts or self.depends else self._cells(self._categories)

    @functools.cached_property
    def _moves(self) -> dict[str, Array]:
        return moves_of(self._regression.terms, self._effects, self._values)

    @functools.cached_property
    def _rows(self) -> LengthLaw:
        return self._law(self._moves, self._before)

    def _law(self, moves: dict[str, Array], before: Array) -> LengthLaw:
        parameters = self._regression.moved(moves)
        return self._typical.by_row([parameters[name] for name in self._names], before)

    def _is_closed(self, ending: int) -> bool:
        return bool(self._closed and not self._closed.is_integrated(ending))

    @functools.cached_property
    def _closed(self) -> ClosedRows | None:
        """A law of no rows, which says what is closed, if anything is."""
        law = self._law({}, self._before[:0])
        return law if isinstance(law, ClosedRows) else None

    def _smooth(self, ask: _Question, rows: Any, x: Array) -> Array:
        """The answers, which are positive. The logs of x and of the stay before are variables too."""
        has_plain_laws = not self._closed
        if rows.size < _FEW_KINDS or (has_plain_laws and self._has_few_kinds):
            return ask(self._rows, rows, x)
        with np.errstate(divide="ignore"):
            own = [np.log(x)] if x.min() < x.max() else []
            times = [*own, *([np.log(self._before[rows])] if self.depends else [])]
        groups, variables, moves = min(self._coordinates(), key=functools.partial(_nodes_needed, times=len(times)))
        count = len(variables)

        def at_nodes(like: Index, points: Array) -> Array:
            before = np.exp(points[-1]) if self.depends else self._before[rows[like]]
            if (key := (rows[like].tobytes(), points[:count].tobytes(), before.tobytes())) not in self._at_nodes:
                self._at_nodes[key] = self._law(moves(rows[like], points[:count]), before)
            return ask(
                self._at_nodes[key], np.arange(like.size), np.exp(points[count]) if own else np.full(like.size, x[0])
            )

        def pays(size: int, shape: tuple[int, ...]) -> bool:
            """A plain law costs about as much for one time as for many."""
            return size >= _WORTH * math.prod(shape[:count] if has_plain_laws else shape)

        points = np.array([*(each[rows] for each in variables), *times] or [0 * x])
        found = interpolated_in_groups(at_nodes, groups[rows], points, pays)
        if (left := np.flatnonzero(np.isnan(found))).size:
            alike = np.vstack([groups[rows[left]], points[:, left]])  # amounts often take only a few values
            _, firsts, kind = np.unique(alike, axis=1, return_index=True, return_inverse=True)
            found[left] = ask(self._rows, rows[left[firsts]], x[left[firsts]])[kind.ravel()]
        return found

    @functools.cached_property
    def _has_few_kinds(self) -> bool:
        return len([*kinds_of([*self._moves.values()], self._before.size)]) <= _FEW_KINDS

    def _coordinates(self) -> Iterator[_Coordinates]:
        """The variables may be the moves that the amounts make, or all the moves, or the amounts themselves."""

        def by_moves(names: Sequence[str]) -> _Coordinates:
            def moves(rows: Index, points: Array) -> dict[str, Array]:
                return {name: own[rows] for name, own in self._moves.items()} | dict(zip(names, points, strict=True))

            others = sorted({effect.term for effect in self._effects if effect.parameter not in names})
            return _Coordinates(self._cells(others), [self._moves[name] for name in names], moves)

        def with_amounts(rows: Index, points: Array) -> dict[str, Array]:
            values = self._values[rows]
            values[:, self._amounts] = points.T
            return moves_of(self._regression.terms, self._effects, values)

        smooth = [*dict.fromkeys(effect.parameter for effect in self._effects if effect.term in self._amounts)]
        yield by_moves(smooth)
        if len(smooth) < len(self._moves):
            yield by_moves([*self._moves])
        if len(smooth) > len(self._amounts):
            yield _Coordinates(self._cells(self._categories), [*self._values.T[self._amounts]], with_amounts)

    def _cells(self, categories: Sequence[int]) -> Index:
        """Each row's number, from 0, among the combinations of some categories that occur."""
        cells = np.zeros(self._before.size, np.intp)
        for term in categories:
            levels = np.fmax(self._values[:, term], -1).astype(np.intp) + 1
            cells = cells * (self._regression.terms[term].width + 1) + levels
            if cells.max(initial=0) < 16 * cells.size:
                cells = (np.cumsum(np.bincount(cells) > 0) - 1)[cells]
            else:
                cells = np.unique(cells, return_inverse=True)[1]
        return cells


def _nodes_needed(coordinates: _Coordinates, times: int) -> float:
    """Roughly. There is no grid for over three variables."""
    count = len(coordinates.variables) + times
    return float(coordinates.groups.max() + 1) * 16.0**count if count <= 3 else 1e30 * count
