"""A model's law on a grid: which cell each event is recorded in, and in which case."""

import functools
import math
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASES, Case, Untied
from btbe.errors import BtbeError
from btbe.laws.cells.rectangles import log_cells
from btbe.laws.evaluator import CheckedEvaluator, Evaluator
from btbe.laws.laws import Laws
from btbe.numerics.spans import CLOSE
from btbe.observing.observation import Observation

_EXACT = 600  # cells, up to which each is a block of its own
_FINE = 600  # blocks between two landmarks of the first event
_LAST = 1e13  # a cell beyond which doubles cannot tell its ends apart well enough
_AT_ONCE = 4096


class GridLaw:
    """Two events in one cell are recorded as a tie. `grid` numbers the cells from 0.

    Sums over the first event's cells go by blocks. A block's probability is exact, and its middle cell says how that
    is shared among the cases.
    """

    def __init__(self, laws: Laws, grid: Observation) -> None:
        self.laws, self.grid = laws, grid
        self._at = Evaluator(np.array([laws.parameters]), effort=CLOSE._replace(agreement=1e-6))
        self.bounds = self.blocks(_FINE)
        if not self._doubles_suffice():
            self._at = CheckedEvaluator(laws.parameters)

    def blocks(self, between_landmarks: int) -> Array:
        """The first cell of each block, and then the cell after the last."""
        landmarks = self.laws.pooled.landmarks
        landmarks = np.append(landmarks, landmarks[-1] + (landmarks[-1] - landmarks[-2]) / 4)
        with np.errstate(over="ignore"):
            times = np.exp(np.linspace(landmarks[:-1], landmarks[1:], between_landmarks + 1)).ravel()
            cells = np.unique(np.minimum(self.grid.cell(times), _LAST))
        if cells[-1] - cells[0] < _EXACT:
            cells = np.arange(cells[0], cells[-1] + 1)
        return np.unique(np.concatenate([[0], cells, cells[-1:] + 1]))

    @functools.cached_property
    def masses(self) -> dict[Case, Array]:
        """Of each block, for each case that can be recorded."""
        middles = (self.bounds[:-1] + self.bounds[1:] - 1) // 2
        cases = [case for case in CASES if case in self.laws.cases or (case == "tie" and self.laws.paired)]
        logs = np.nan_to_num([self._log_first(case, middles) for case in cases], nan=-1e300, neginf=-1e300)
        shares = np.exp(logs - logs.max(axis=0))
        log_sf = self.laws.pooled.log_sf(0, np.append(self.grid.start(self.bounds[:-1]), np.inf), 1e-10)
        with np.errstate(invalid="ignore"):
            totals = np.exp(log_sf[:-1]) * -np.expm1(np.fmin(np.diff(log_sf), 0))
        found = zip(cases, totals * shares / shares.sum(axis=0), strict=True)
        return {case: masses for case, masses in found if masses.sum() > 1e-200}

    def below(self, case: Case | None, cell: Any) -> Any:
        """P[this case or, with None, any; and the first event is in an earlier cell than this]."""
        return np.interp(cell, self.bounds, np.append(0, np.cumsum(self._masses_of(case))))

    def above(self, case: Case | None, cell: Any) -> Any:
        """The same for this cell and all later ones."""
        return np.interp(cell, self.bounds, np.append(np.cumsum(self._masses_of(case)[::-1])[::-1], 0))

    def first_limits(self, case: Case | None, tails: tuple[float, float]) -> tuple[float, float]:
        """The first quiet cell, and the first after the quiet ones. As many are left outside as each tail allows."""
        masses, early, late = self._masses_of(case), *tails
        below, above = np.append(0, np.cumsum(masses)), np.append(0, np.cumsum(masses[::-1]))
        low = np.interp(early * below[-1], below, self.bounds) if early else 0
        never = self.laws.no_event if case is None else 0
        room = late * (above[-1] + never) - never
        high = math.ceil(np.interp(room, above, self.bounds[::-1])) if room > 0 else math.inf
        if _LAST <= high < math.inf:
            raise BtbeError(
                f"An upper limit lies beyond {_LAST:g} steps of the resolution. Leave it out, or raise alpha."
            )
        return math.floor(low), high

    def log_beyond(self, case: Untied, cell: Array, further: Any) -> Array:
        """log P[this case, the first event is in the cell, and the second is more than so many cells after it]."""
        return self._log_pair(case, cell, self.grid.start(cell + 1 + further), np.inf)

    def _masses_of(self, case: Case | None) -> Array:
        return (
            self.masses.get(case, np.zeros(len(self.bounds) - 1)) if case else np.sum([*self.masses.values()], axis=0)
        )

    def _log_first(self, case: Case, cell: Array) -> Array:
        if case == "tie":
            return self._log_pair(1, cell, self.grid.start(cell), self.grid.start(cell + 1))
        return self.log_beyond(case, cell, 0 if self.laws.has_second(case) else np.inf)

    def _log_pair(self, case: Untied, cell: Array, after: Any, before: Any) -> Array:
        ends = np.array(np.broadcast_arrays(self.grid.start(cell), after, self.grid.start(cell + 1), before))
        low, high = (pair.reshape(2, -1)[:: 1 if case == 1 else -1] for pair in (ends[:2], ends[2:]))
        logs = np.empty(low.shape[1])
        with np.errstate(all="ignore"):
            for start in range(0, logs.size, _AT_ONCE):
                part = slice(start, start + _AT_ONCE)
                logs[part] = log_cells(self.laws.formulas, self._at, low[:, part], high[:, part])[0, 0]
        return logs.reshape(ends.shape[1:])

    def _doubles_suffice(self) -> bool:
        """Whether they give the first event's densities and the second's law, across the bulk."""
        t = np.exp(self.laws.pooled.landmarks[1:-1])
        checks = [(self.laws.first_density(case), [t]) for case in self.laws.cases]
        checks += [(self.laws.second(case).formula, [t, 1.5 * t]) for case in self.laws.paired]
        return all(np.allclose(each.rough(*at), each(*at, tolerance=1e-9), 1e-7, 1e-7) for each, at in checks)


@functools.lru_cache(maxsize=8)
def law_on(laws: Laws, grid: Observation) -> GridLaw:
    """A search for alpha shares one."""
    return GridLaw(laws, grid)
