"""The oracle of a survival or distribution function, by its finite differences."""

import functools
from collections.abc import Mapping
from typing import Any

from btbe_derive.oracle.brute import Number, mp
from btbe_derive.oracle.oracle import Oracle
from btbe_derive.specs.spec import Spec

_ENDLESS = mp.mpf("1e100000")


class SurvivalOracle(Oracle):
    """Each difference steps away from the diagonal."""

    paired, single = (1, 2), ("tie",)

    def __init__(self, spec: Spec, parameters: Mapping[str, float], digits: int) -> None:
        super().__init__(spec, parameters, digits)
        # Every difference at a time starts from the same value.
        self._law = functools.lru_cache(8)(
            self._function(spec.distribution if spec.survival is None else spec.survival)
        )
        self._is_survival = spec.survival is not None

    def _survival(self, x1: Number, x2: Number) -> Number:
        if self._is_survival:
            return self._law(x1, x2)
        if not (x1 and x2):  # F is 0 there, and its formula may have a pole that no number of digits steps off
            return 1 - self._law(x1 or _ENDLESS, x2 or _ENDLESS) if x1 or x2 else mp.one
        return 1 - self._law(x1, _ENDLESS) - self._law(_ENDLESS, x2) + self._law(x1, x2)

    def sf(self, case: int, t: Number, y: Number) -> Number:
        with mp.workdps(self.digits):
            return self._survival(t, y) if case == 1 else self._survival(y, t)

    def partial(self, case: int, t: Number, y: Number) -> Number:
        return self._fall(lambda time: self.sf(case, time, y), t, -1)

    def late_partial(self, case: int, t: Number, y: Number) -> Number:
        return self._fall(lambda time: self.sf(case, t, time), y, 1)

    def density(self, case: int, t: Number, y: Number) -> Number:
        return self._fall(lambda time: self.partial(case, t, time), y, 1)

    def first_sf(self, t: Number) -> Number:
        return self.sf(1, t, t)

    def first_density(self, case: Any, t: Number) -> Number:
        if case != "tie":
            return self.partial(case, t, t)
        with mp.workdps(self.digits):
            return self._fall(self.first_sf, t, 1) - self.partial(1, t, t) - self.partial(2, t, t)

    def second_sf(self, case: int, t: Number, y: Number) -> Number:
        """Theorem 2."""
        with mp.workdps(self.digits):
            return self.partial(case, t, y) / self.partial(case, t, t)

    def later_mean(self, case: int) -> Number:
        return self._integral(lambda y: self.sf(case, 0, y), 0, mp.inf)
