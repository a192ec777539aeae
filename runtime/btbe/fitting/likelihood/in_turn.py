"""The probability of a cell from the sequential model: an integral over the first event, for each case."""

from collections.abc import Iterator

import numpy as np

from btbe.arithmetic.checked import RELATIVE, Array
from btbe.cases import UNTIED, Case, Untied
from btbe.laws.evaluator import Evaluator
from btbe.laws.formulas import Formulas, SecondFormulas
from btbe.numerics.quadrature import Index
from btbe.numerics.spans import log_difference, log_sum

_NARROW = 1e-5  # a second event's cell, as a share of the gap before it. The density is then straight across it.


def log_cells_in_turn(formulas: Formulas, at: Evaluator, low: Array, high: Array) -> Array:
    """A cell that reaches inf includes the chance that its time never comes, and one that starts there is only that."""
    result, bounded = at.log_zeros(low.shape[1]), (high < np.inf).any(axis=0)
    if not bounded.all():
        result[..., ~bounded] = formulas.log_survival(at, 1, low[0, ~bounded], low[1, ~bounded])
    for rows, logs in _parts(formulas, at, low[:, bounded], high[:, bounded]):
        cells = np.flatnonzero(bounded)[rows]
        result[..., cells] = log_sum(np.stack([result[..., cells], logs], axis=-2))
    return result


def _parts(formulas: Formulas, at: Evaluator, low: Array, high: Array) -> Iterator[tuple[Index, Array]]:
    """Some cells, and the log of a part of their probability."""
    if "tie" in formulas.first:
        start, end = low.max(axis=0), high.min(axis=0)
        if (rows := np.flatnonzero(start < end)).size:
            yield rows, _first_alone(formulas, at, "tie", start[rows], end[rows])
    for case in (case for case in UNTIED if case in formulas.first):
        (a, c), (b, d) = (low, high) if case == 1 else (low[::-1], high[::-1])
        if case not in formulas.second:
            if (rows := np.flatnonzero((a < b) & (d == np.inf))).size:
                yield rows, _first_alone(formulas, at, case, a[rows], b[rows])
            continue
        # The first event comes before the second's cell opens, or inside it.
        for start, end in ((a, np.minimum(b, c)), (np.maximum(a, c), np.minimum(b, d))):
            if (rows := np.flatnonzero(start < end)).size:
                yield rows, _both(formulas, at, case, start[rows], end[rows], c[rows], d[rows])


def _first_alone(formulas: Formulas, at: Evaluator, case: Case, start: Array, end: Array) -> Array:
    density = formulas.first[case].log_density
    return at.log_integrals(lambda done, _, k: at(density, start[k] + done), end - start, "short")


def _both(formulas: Formulas, at: Evaluator, case: Untied, start: Array, end: Array, c: Array, d: Array) -> Array:
    """The first event is between start and end, and the second between c and d."""

    def integrand(done: Array, left: Array, k: Index) -> Array:
        t, width = start[k] + done, (d - c)[k]
        near, far = np.where((c >= end)[k], (c - end)[k] + left, 0), (d - end)[k] + left
        narrow, logs = width < _NARROW * near, np.empty((*at.shape, len(t)))
        if narrow.any():
            logs[..., narrow] = at(formulas.branches[case].log_density, t[narrow], (c[k] + width / 2)[narrow])
            logs[0][:, narrow] += np.log(width[narrow])
        if (wide := ~narrow).any():
            tails = (_log_sf(formulas.second[case], at, t[wide], gap[wide]) for gap in (near, far))
            logs[..., wide] = at(formulas.first[case].log_density, t[wide]) + log_difference(*tails)
        return logs

    return at.log_integrals(integrand, end - start, "short")


def _log_sf(second: SecondFormulas, at: Evaluator, t: Array, gap: Array) -> Array:
    if (inside := (gap > 0) & (gap < np.inf)).all():
        return second.log_sf_after(at, t, gap, RELATIVE)
    logs = at.log_zeros(len(t))
    logs[0][:, gap == 0] = 0
    if inside.any():
        logs[..., inside] = second.log_sf_after(at, t[inside], gap[inside], RELATIVE)
    return logs
