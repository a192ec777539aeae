"""The limits, order probabilities and mean that a generated module computes numerically, where it has no closed form.

In come the module's own globals, and arrays of times and parameters. Out comes what a model at each set of parameters
would give. The runtime does not use this file: the compiler copies it into modules, with all that it calls in
`btbe.laws` and `btbe.numerics`, so that a module works without btbe.
"""

import functools
import types
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import Array
from btbe.cases import Case, Untied
from btbe.errors import BtbeError
from btbe.laws.evaluator import Closed, bind
from btbe.laws.events import EventLaws
from btbe.laws.first_event import SMALLEST_TAIL
from btbe.laws.module import read_formulas, read_wait
from btbe.laws.moments import Means
from btbe.laws.rows import ByRow, RowSurvival, kinds_of
from btbe.laws.survival import Survival
from btbe.numerics.interpolation import Table

_TABLE_PAYS = 2000  # from so many limits that differ in one input alone
_KEPT = 64  # sets of parameters whose integrals are remembered


class PairNumerics:
    """Of a pair's module. Each method takes arrays of one shape."""

    def __init__(self, module: Mapping[str, Any]) -> None:
        self._formulas = read_formulas(types.SimpleNamespace(**module), {})
        self._laws = functools.lru_cache(_KEPT)(functools.partial(EventLaws, self._formulas))

    def first_limit(self, case: Case | None, log_p: Array, *parameters: Array) -> Array:
        """The case None stands for all of them pooled."""

        def of_set(values: tuple[float, ...], log_p: Array) -> Array:
            law = self._laws(values).first(case)
            return _tabled(lambda _, each: law.limit(each), np.zeros(log_p.shape), log_p)

        pooled = self._formulas.pooled_log_sf
        _check_tails(log_p)
        if case is None and isinstance(pooled, Closed) and _vary(parameters):
            law = Closed(bind(pooled, ()).ignoring_t().program)
            return _limits_by_row(law, self._formulas.cure, np.zeros(log_p.shape), log_p, parameters)
        return _by_set(of_set, parameters, log_p)

    def second_limit(self, case: Untied, t: Array, log_p: Array, *parameters: Array) -> Array:
        def of_set(values: tuple[float, ...], t: Array, log_p: Array) -> Array:
            return _tabled(functools.partial(self._laws(values).second_limit, case), t, log_p)

        log_sf = self._formulas.second[case].log_sf
        _check_tails(log_p)
        if isinstance(log_sf, Closed) and _vary(parameters) and t.all() and not self._formulas.breaks.exist:
            return _limits_by_row(log_sf, self._formulas.cure, t, log_p, parameters)
        return _by_set(of_set, parameters, t, log_p)

    def log_order_probability(self, case: Case, *parameters: Array) -> Array:
        def of_set(values: tuple[float, ...]) -> float:
            laws = self._laws(values)
            return min(laws.first(case).log_probability, 0) if case in laws.cases else -np.inf

        return _by_set(of_set, parameters)

    def mean_tbe(self, *parameters: Array) -> Array:
        return _by_set(lambda values: Means(self._laws(values)).tbe, parameters)


class WaitNumerics:
    """Of a wait's module."""

    def __init__(self, module: Mapping[str, Any]) -> None:
        self._formulas = read_wait(types.SimpleNamespace(**module), {})

    def wait_limit(self, log_p: Array, *parameters: Array) -> Array:
        log_sf, cure = self._formulas.log_sf, self._formulas.cure

        def of_set(values: tuple[float, ...], log_p: Array) -> Array:
            return _tabled(Survival(bind(log_sf, values), None, cure).limit, np.zeros(log_p.shape), log_p)

        _check_tails(log_p)
        if isinstance(log_sf, Closed) and _vary(parameters):
            return _limits_by_row(log_sf, cure, np.zeros(log_p.shape), log_p, parameters)
        return _by_set(of_set, parameters, log_p)


def _check_tails(log_p: Array) -> None:
    if np.any((log_p < np.log(SMALLEST_TAIL)) | (log_p > -SMALLEST_TAIL)):
        raise BtbeError(f"A limit with no closed form must leave a probability of {SMALLEST_TAIL:g} on each side.")


def _vary(columns: tuple[Array, ...]) -> bool:
    return any(np.any(column != column[:1]) for column in columns)


def _by_set(of_set: Callable[..., ArrayLike], parameters: tuple[Array, ...], *variables: Array) -> Array:
    """A function of one set of parameters, and of the variables in its rows, for each distinct set in turn."""
    result = np.empty(max(map(len, (*parameters, *variables)), default=1))
    for rows in kinds_of([each for each in parameters if _vary((each,))], result.size):
        result[rows] = of_set(tuple(float(each[rows[0]]) for each in parameters), *(x[rows] for x in variables))
    return result


def _tabled(exact: Callable[[Array, Array], Array], t: Array, log_p: Array) -> Array:
    """Limits from a table in t for each log_p that many share, then from one in log_p likewise, and else exactly."""

    def in_t(shared: float, times: Array) -> Array:
        return Table(lambda x: exact(x, np.full(x.shape, shared))).once(times)

    def in_log_p(shared: float, logs: Array) -> Array:
        return Table(lambda hazard: exact(np.full(hazard.shape, shared), -hazard)).once(-logs)

    limits, left = np.empty(t.shape), np.ones(t.shape, bool)
    for fixed, varied, table in ((log_p, t, in_t), (t, log_p, in_log_p)):
        values, counts = np.unique(fixed[left], return_counts=True)
        for shared in values[counts >= _TABLE_PAYS]:
            rows = np.flatnonzero(left & (fixed == shared))
            are_alike = not _vary((varied[rows],))
            limits[rows] = exact(t[rows[:1]], log_p[rows[:1]]) if are_alike else table(shared, varied[rows])
            left[rows] = False
    if left.any():
        limits[left] = exact(t[left], log_p[left])
    return limits


def _limits_by_row(log_sf: Closed, cure: bool, t: Array, log_p: Array, parameters: tuple[Any, ...]) -> Array:
    """One search for all the rows, though each has its own parameters."""
    formula, typical = ByRow(log_sf.program, parameters, (t,)), float(np.median(t)) or 1
    return RowSurvival(formula, None, cure, origins=t, typical=typical).limit(np.arange(t.size, dtype=float), log_p)
