"""The law of an adjusted model: each stay has the plain law at its own unit's parameters."""

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.multistate.adjusted import AdjustedModel, adjusted_record, regression_of, values_of
from btbe.multistate.law import Law, StayLimits
from btbe.multistate.pair_law import PairLaw
from btbe.multistate.pathway_law import PathwayLaw
from btbe.observing.observation import Observation
from btbe.observing.stays import Stays, Transition


class AdjustedLaw(Law):
    """It goes before a plain kind of law, which is then the typical unit's."""

    plain: Callable[..., Law]

    def __init__(self, model: AdjustedModel, observation: Observation) -> None:
        self.regression, self._given = regression_of(model), observation
        super().__init__(self.regression.typical, observation)  # type: ignore[call-arg]
        self.model = self.watched = model
        self.parameters = self.regression.parameters
        self._law_of = functools.lru_cache(4096)(self._new_law)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.model, self._given)

    def stored(self) -> dict[str, Any]:
        return adjusted_record(self.model)

    def stays_of(self, units: Any) -> Stays:
        stays: Stays = super().stays_of(units)  # type: ignore[safe-super]
        return stays._replace(covariates=values_of(self.regression.terms, units.covariates)[stays.unit - 1])

    def unrounded(self, units: Any) -> Stays:
        values = values_of(self.regression.terms, units.covariates)
        tables = []
        for law, rows in self._alike(values):
            stays = law.unrounded(units[rows])
            tables.append(stays._replace(unit=rows[stays.unit - 1] + 1, covariates=values[rows[stays.unit - 1]]))
        stays = Stays.joined(tables)
        return stays.select(np.argsort(stays.unit, kind="stable"))

    def cumulative_hazard(self, transition: Transition, stays: Stays, rough: bool = False) -> Array:
        return self.for_each(stays, lambda law, some: law.cumulative_hazard(transition, some, rough))

    def log_hazard(self, transition: Transition, stays: Stays) -> Array:
        return self.for_each(stays, lambda law, some: law.log_hazard(transition, some))

    def log_tail(self, stays: Stays) -> Array:
        return self.for_each(stays, lambda law, some: law.log_tail(some))

    def at(self, parameters: Sequence[float]) -> Self:
        return type(self)(AdjustedModel(self.regression.at(parameters)), self._given)

    def moved_by(self, parameters: Sequence[float]) -> Sequence[Transition]:
        return Law.moved_by(self, parameters)

    def limits(self, alpha: float, sides: str) -> Any:
        return AdjustedLimits(self, alpha, sides)

    def for_each(self, stays: Stays, ask: Callable[[Law, Stays], Any], shape: tuple[int, ...] = ()) -> Array:
        """What each stay's own law says. A stay with no covariates is of a typical unit."""
        values = stays.covariates
        found = np.empty((*shape, stays.size))
        for law, rows in self._alike(
            np.full((stays.size, len(self.regression.terms)), np.nan) if values is None else values
        ):
            found[..., rows] = ask(law, stays.select(rows))
        return found

    def _alike(self, values: Array) -> Iterator[tuple[Law, NDArray[np.intp]]]:
        kinds, kind = np.unique(np.nan_to_num(values, nan=np.inf, posinf=np.inf), axis=0, return_inverse=True)
        parts = np.split(np.argsort(kind.ravel(), kind="stable"), np.cumsum(np.bincount(kind.ravel()))[:-1])
        for row, rows in zip(kinds.tolist(), parts, strict=False):
            yield self._law_of(tuple(row)), rows

    def _new_law(self, values: tuple[float, ...]) -> Law:
        return type(self).plain(self.regression.model_of(np.where(np.isinf(values), np.nan, values)), self._given)


class AdjustedPairLaw(AdjustedLaw, PairLaw):
    plain = PairLaw


class AdjustedPathwayLaw(AdjustedLaw, PathwayLaw):
    plain = PathwayLaw


class AdjustedLimits:
    def __init__(self, law: AdjustedLaw, alpha: float, sides: str) -> None:
        self._law = law
        self._of: Callable[[Law], StayLimits] = functools.lru_cache(4096)(lambda plain: plain.limits(alpha, sides))
        self.tails = self._of(type(law).plain(law.regression.typical, law.observation)).tails

    def of(self, stays: Stays) -> tuple[Array, Array]:
        lower, upper = self._law.for_each(stays, lambda plain, some: self._of(plain).of(some), (2,))
        return lower, upper
