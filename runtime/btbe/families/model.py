"""A frozen model: a family with a value for each parameter."""

import functools
from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import Array
from btbe.cases import CASES, UNTIED, Case
from btbe.errors import BtbeError
from btbe.inputs import Flags, as_choice, as_count, as_pair, as_rng
from btbe.laws.evaluator import on_branches
from btbe.laws.laws import Laws
from btbe.laws.survival import FOREVER

if TYPE_CHECKING:
    from btbe.families.family import Family

_MOST_SHOWN = 10  # parameters


class Model:
    """The joint law of two event times. Call a family to make one."""

    def __init__(self, family: "Family", parameters: dict[str, float], laws: Laws, remark: str) -> None:
        self._family, self._parameters, self._laws, self._remark = family, parameters, laws, remark

    @property
    def family(self) -> "Family":
        return self._family

    @property
    def parameters(self) -> Mapping[str, float]:
        return MappingProxyType(self._parameters)

    def sf(self, x1: ArrayLike, x2: ArrayLike) -> Array:
        """P[X1 > x1 and X2 > x2]. A time that never comes is beyond every other."""
        a, b = as_pair(x1, x2, allow_infinite=True)
        if self._laws.formulas.cure:
            a, b = np.minimum(a, FOREVER), np.minimum(b, FOREVER)
        result, inside = np.full(a.shape, -np.inf), (np.minimum(a, b) > 0) & (np.maximum(a, b) < np.inf)
        one, two = (self._laws.branch(case).log_sf for case in UNTIED)
        result[inside] = on_branches(one, two, a[inside], b[inside])
        for which, rows, times in ((1, b == 0, a), (2, a == 0, b)):
            if rows.any():
                result[rows] = self._laws.margin(which).log_sf(0, times[rows], floor=1)
        return np.asarray(np.exp(np.minimum(result, 0)))[()]

    def logpdf(self, x1: ArrayLike, x2: ArrayLike) -> Array:
        """The log of the density. For a tie, or a terminal event with the other time inf, it is that of one event."""
        laws = self._laws
        a, b = as_pair(x1, x2, allow_infinite=bool(laws.formulas.terminal))
        result, t, finite = np.full(a.shape, -np.inf), np.minimum(a, b), np.maximum(a, b) < np.inf
        tied = (a == b) & finite & ("tie" in laws.cases) if np.any(a == b) else np.zeros(a.shape, bool)
        one, two = (laws.branch(case).log_density for case in UNTIED)
        result[finite & ~tied] = on_branches(one, two, a[finite & ~tied], b[finite & ~tied])
        singles: dict[Case, Flags] = {"tie": tied, 1: (a < b) & ~finite, 2: (b < a) & ~finite}
        for case, rows in singles.items():
            if rows.any() and case in ("tie", *laws.formulas.terminal):
                result[rows] = laws.first_density(case)(np.asarray(t)[rows])
        # A gap of 0 gives a multiple of the number that stands for log(0).
        return np.where(abs(result) > 1e200, np.copysign(np.inf, result), result)[()]

    def rvs(self, size: int = 1, rng: Any = None) -> tuple[Array, Array]:
        """Draw x1 and x2. A time that never comes, after a terminal event or a cure, is inf."""
        times = self._laws.draw(as_count(size, "size"), as_rng(rng))
        return times[0], times[1]

    def order_probability(self, first: Case) -> float:
        """The probability that x1 comes first (1), that x2 does (2), or of a tie ("tie")."""
        return self._laws.share(as_choice(first, CASES, "first"))

    def mean_tbe(self) -> float:
        """E[TBE], the paper's mean time between events. It is inf for tails that are heavy enough."""
        return self._laws.means.tbe

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self._parameters.items())
        if len(self._parameters) > _MOST_SHOWN:
            values = f"{len(self._parameters)} parameters"
        return f"{self._family.name}({values}){self._remark}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.parameters == other.parameters and self.family == other.family

    def __hash__(self) -> int:
        return hash((self._family, *self._parameters.values()))

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(self._family, **self._parameters), ()


def as_model(model: object) -> Model:
    if not isinstance(model, Model):
        raise BtbeError(
            f"Expected a model, not a {type(model).__name__}. Call a family with its parameters to get one."
        )
    return model


def laws_of(model: Model) -> Laws:
    """The way in for the rest of btbe, as `definition_of` is for a family."""
    return as_model(model)._laws  # noqa: SLF001
