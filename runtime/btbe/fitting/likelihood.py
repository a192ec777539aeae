"""The log-likelihood of exact, censored and rounded times, from the generated formulas."""

from collections.abc import Iterator

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED
from btbe.inputs import Flags
from btbe.laws.cells import log_cells
from btbe.laws.evaluator import Evaluator, Formula
from btbe.laws.formulas import Formulas
from btbe.observing.sample import Sample

_BLOCK = 2048  # vectors at a time, so that the work stays in the cache and memory does not grow with the sample


class Likelihood:
    def __init__(self, formulas: Formulas, sample: Sample) -> None:
        distinct, counts = sample.distinct()
        blocks = (slice(start, start + _BLOCK) for start in range(0, len(distinct), _BLOCK))
        self._blocks = [(Terms(formulas, distinct[rows]), counts[rows].astype(float)) for rows in blocks]

    def __call__(self, at: Evaluator) -> Array:
        """Layers by sets of parameters, as the evaluator gives them."""
        with np.errstate(all="ignore"):
            return np.asarray(sum((terms(at) * counts).sum(axis=-1) for terms, counts in self._blocks))

    def terms(self, at: Evaluator) -> tuple[Array, Array]:
        """That of each run of equal vectors, and its length."""
        layers, counts = zip(*((terms(at), counts) for terms, counts in self._blocks), strict=True)
        return np.concatenate(layers, axis=-1), np.concatenate(counts)


class Terms:
    """Each vector's term of the log-likelihood."""

    def __init__(self, formulas: Formulas, sample: Sample) -> None:
        self._formulas, self._count = formulas, len(sample)
        self._cells = sample.cells() if sample.resolution else None
        self._groups = [
            (formula, np.flatnonzero(rows), [column[rows] for column in times])
            for formula, rows, times in (() if self._cells else _kinds(formulas, sample))
            if rows.any()
        ]

    def __call__(self, at: Evaluator) -> Array:
        with np.errstate(all="ignore"):
            if self._cells:
                return log_cells(self._formulas, at, *self._cells)
            result = at.log_zeros(self._count)
            for formula, rows, times in self._groups:
                result[..., rows] = at(formula, *times)
            return result


def _kinds(formulas: Formulas, sample: Sample) -> Iterator[tuple[Formula, Flags, list[Array]]]:
    """The formula for each kind of exact vector. An event comes before a censoring at the same time."""
    (x1, x2), (seen1, seen2), tied = sample.times, sample.observed, sample.tied
    times, x2_leads = [np.minimum(x1, x2), np.maximum(x1, x2)], (x2 < x1) | ((x2 == x1) & seen2 & ~seen1)
    if "tie" in formulas.first:
        yield formulas.first["tie"].log_density, tied, times[:1]
    for case, rows, early, late in zip(
        UNTIED, (~x2_leads & ~tied, x2_leads), (seen1, seen2), (seen2, seen1), strict=True
    ):
        branch = formulas.branches[case]
        yield branch.log_density, rows & early & late, times
        unwatched = rows & early & ~late & (x1 == x2) & (case in formulas.first)  # the second, for any time at all
        if unwatched.any():
            yield formulas.first[case].log_density, unwatched, times[:1]
        yield branch.log_partial, rows & early & ~late & ~unwatched, times
        yield branch.log_late_partial, rows & ~early & late, times
        yield branch.log_sf, rows & ~early & ~late & (x1 != x2), times
    yield formulas.pooled_log_sf, ~seen1 & ~seen2 & (x1 == x2), times[:1]
