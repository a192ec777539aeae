"""What a family is: a generated module, and any terminal event that was imposed on it."""

import functools
from collections.abc import Collection, Mapping
from types import ModuleType

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED, Untied, ending, terminal_name
from btbe.errors import BtbeError
from btbe.families.ranges import Range
from btbe.laws.composed import with_terminal
from btbe.laws.laws import Laws
from btbe.laws.module import read_formulas

_GOLDEN = 0.6180339887498949  # its multiples are spread evenly, and no two are alike


class Definition:
    """`source` is None for a built-in. The parameters in `held` have no effect once `imposed` ends a vector."""

    def __init__(
        self, module: ModuleType, source: str | None, imposed: tuple[Untied, ...] = (), held: Mapping[str, float] = {}
    ) -> None:
        self.module, self.source, self.imposed = module, source, imposed
        self.layout: str | None = getattr(module, "LAYOUT", None)  # of a flexible family, as JSON
        free = {name: entry for name, entry in module.PARAMETERS.items() if name not in held}
        self.ranges = {name: Range.parse(text) for name, (text, _) in free.items()}
        self.example: dict[str, float] = {name: example for name, (_, example) in free.items()}
        formulas = read_formulas(module, held)
        self.formulas = with_terminal(formulas, imposed) if imposed else formulas

    @property
    def remark(self) -> str:
        """For the end of its name."""
        return f" {ending(terminal_name(self.imposed))}" if self.imposed else ""

    def ended_by(self, terminal: Collection[Untied]) -> "Definition":
        if not (new := [case for case in terminal if case in self.formulas.second]):
            return self
        return _ended(self.module, self.source, tuple(case for case in UNTIED if case in (*new, *self.imposed)))

    def is_same(self, other: "Definition") -> bool:
        """In name, parameters and law. The text of a formula does not count: SymPy prints one in many ways."""
        if self.outline != other.outline:
            return False
        if self.module.SPEC == other.module.SPEC:
            return True
        points = [self.ordinary(), self.ordinary(shift=0.2)]
        return all(_agree(self, point, other, point) for point in points)

    def ordinary(self, shift: float = 0.05) -> dict[str, float]:
        """Parameters near the example, at which nothing special happens: none is on an end, and no two are equal."""
        return {
            name: self.ranges[name].nudged(value, shift + 0.1 * (index * _GOLDEN % 1))
            for index, (name, value) in enumerate(self.example.items(), 1)
        }

    @property
    def outline(self) -> tuple[object, ...]:
        return (
            self.module.NAME,
            [*self.ranges.items()],
            {*self.formulas.first},
            self.formulas.terminal,
            self.formulas.cure,
        )


@functools.lru_cache(maxsize=64)
def _ended(module: ModuleType, source: str | None, terminal: tuple[Untied, ...]) -> Definition:
    whole = Definition(module, source, terminal)
    point = whole.ordinary()
    moved = {name: point | {name: whole.ranges[name].nudged(value, 0.3)} for name, value in point.items()}
    return Definition(
        module, source, terminal, {k: v for k, v in point.items() if _agree(whole, point, whole, moved[k])}
    )


def _agree(a: Definition, at_a: dict[str, float], b: Definition, at_b: dict[str, float]) -> bool:
    """Whether both events' laws are the same to ten digits, from one far tail to the other."""
    one, two = Laws(a.formulas, tuple(at_a.values())), Laws(b.formulas, tuple(at_b.values()))
    t = np.exp(one.pooled.landmarks)
    try:
        return bool(np.allclose(_values(one, t), _values(two, t), rtol=1e-10, atol=1e-10))
    except BtbeError:
        return False


def _values(laws: Laws, t: Array) -> Array:
    first = [laws.first_density(case)(t) for case in sorted(laws.formulas.first, key=str)]
    return np.array(first + [laws.second(c).formula(t, ratio * t) for c in laws.formulas.second for ratio in (1.3, 20)])
