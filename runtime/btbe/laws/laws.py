"""The one place that chooses between a module's closed forms and the runtime's numerics."""

import functools
from types import ModuleType
from typing import Any

import numpy as np

from btbe.arithmetic.checked import DOUBLES, Array
from btbe.errors import BtbeError
from btbe.laws.conservation import missed_landmarks
from btbe.laws.first_event import ClosedFirstEvent, FirstEvent, IntegratedFirstEvent
from btbe.laws.formulas import BoundFormula, Case
from btbe.laws.means import Means
from btbe.laws.survival import Survival


class Laws:
    def __init__(self, module: ModuleType, parameters: tuple[float, ...]) -> None:
        self._module, self.parameters = module, parameters
        self._first: dict[int | str, FirstEvent] = {}
        self._landmarks: dict[int | str, Array] = {}
        self.means = Means(self)

    def formula(self, name: str) -> BoundFormula:
        """The module's formula, run on this runtime's arithmetic and not on the module's copy."""
        return BoundFormula(getattr(self._module, name).__wrapped__, self.parameters)

    def optional(self, name: str) -> BoundFormula | None:
        return self.formula(name) if hasattr(self._module, name) else None

    def gradient(self, name: str, *times: Array) -> tuple[Any, ...]:
        """A formula's value and its derivative in each parameter, in unchecked doubles. Some may be scalars."""
        with np.errstate(all="ignore"):
            return tuple(getattr(self._module, f"{name}_gradient")(DOUBLES, *times, *map(np.float64, self.parameters)))

    @functools.cached_property
    def cases(self) -> tuple[Case, ...]:
        """Those that can occur at these parameters, however rarely."""
        if cases := tuple(case for case in self._module.CASES if self._can_occur(case)):
            return cases
        raise BtbeError("At these parameters the event times lie outside the range of doubles, 1e-300 to 1e300.")

    def survival(self, which: int | str) -> Survival:
        """At t = 0, the law of x1, of x2, or of their minimum ("pooled")."""
        if which == "pooled":
            return self._without_origin("pooled")
        margin = self.optional(f"log_margin_{which}")
        return Survival(_ignoring_t(margin) if margin else self.formula(f"log_sf_{3 - int(which)}"))

    def landmarks(self, which: int | str) -> Array:
        if which not in self._landmarks:
            self._landmarks[which] = self.survival(which).landmarks()
        return self._landmarks[which]

    def first(self, case: Case | str) -> FirstEvent:
        """Theorem 1. A case that cannot occur, such as a tie from rounding, gets the pooled law."""
        key = case if case in self.cases else "pooled"
        if key not in self._first:
            if self.optional(f"first_log_sf_{key}"):
                self._first[key] = self._first_event(key)
            else:
                self._first |= self._integrated()
        return self._first[key]

    def alike(self, case: Case) -> Case | str:
        """The key "pooled" for a case whose first event is known to have that law, so that work is shared."""
        return "pooled" if hasattr(self._module, f"first_log_sf_{case}") else case

    def has_second(self, first: int) -> bool:
        """False where the family gives that order no density at any parameters."""
        return self.optional(f"second_log_sf_{first}") is not None

    def second(self, first: int) -> Survival:
        """Theorem 2."""
        return Survival(self.formula(f"second_log_sf_{first}"), self.optional(f"second_limit_{first}"))

    def _first_event(self, case: Case | str) -> FirstEvent:
        if self.optional(f"first_log_sf_{case}"):
            return ClosedFirstEvent(self._without_origin(case), self.optional(f"log_order_probability_{case}"))
        return IntegratedFirstEvent(self.formula(f"log_first_density_{case}"), self.landmarks("pooled"))

    def _integrated(self) -> dict[int | str, FirstEvent]:
        """Every case's law, with landmarks added until together they hold all the mass."""
        for _ in range(6):
            laws: dict[int | str, FirstEvent] = {case: self._first_event(case) for case in self.cases}
            missed = missed_landmarks([*laws.values()], self.survival("pooled"), self.landmarks("pooled"))
            if not missed.size:
                return laws
            self._landmarks["pooled"] = np.union1d(self.landmarks("pooled"), missed)
        raise BtbeError("The law of the first event has peaks too narrow to integrate to nine digits.")

    def _can_occur(self, case: Case) -> bool:
        """A density is analytic, so one that is zero at two times in the bulk is zero throughout."""
        landmarks, density = self.landmarks("pooled"), self.formula(f"log_first_density_{case}")
        times = np.exp(landmarks[len(landmarks) // 2 - 1 :][:2])
        return bool(np.all(abs(density.rough(times)) < 25) or np.any(density(times) > -1e200))

    def _without_origin(self, case: int | str) -> Survival:
        limit = self.optional(f"first_limit_{case}")
        return Survival(_ignoring_t(self.formula(f"first_log_sf_{case}")), limit and _ignoring_t(limit))


def _ignoring_t(bound: BoundFormula) -> BoundFormula:
    def formula(xp: Any, t: Any, *inputs: Any) -> Any:
        return bound.formula(xp, *inputs)

    formula.__name__ = bound.formula.__name__
    return BoundFormula(formula, bound.parameters)
