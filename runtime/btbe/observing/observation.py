"""How vectors are watched."""

from dataclasses import dataclass, replace

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED, Untied, as_terminal
from btbe.errors import BtbeError
from btbe.inputs import as_number


@dataclass(frozen=True)
class Observation:
    resolution: float | None = None  # the step to which times are rounded
    terminal: tuple[Untied, ...] = ()  # the times that end a vector if they come first

    @property
    def half_step(self) -> float:
        """How far an event may lie from its recorded time."""
        return (self.resolution or 0) / 2

    def also_ended_by(self, terminal: tuple[Untied, ...]) -> "Observation":
        return replace(self, terminal=tuple(case for case in UNTIED if case in (*self.terminal, *terminal)))

    def rounded(self, times: Array, offset: float = 0) -> Array:
        """As they would be recorded, on a grid that passes through the offset."""
        if self.resolution is None:
            return times
        return np.round((times - offset) / self.resolution) * self.resolution + offset


def as_observation(resolution: object = None, terminal: object = None) -> Observation:
    step = None if resolution is None else as_number(resolution, "resolution")
    if step is not None and step <= 0:
        raise BtbeError(f"The resolution must be positive, not {step:g}. Leave it out for exact times.")
    return Observation(step, as_terminal(terminal))
