"""A generated formula with its parameters filled in, at the accuracy that each use needs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import DOUBLES, TOLERANCE, Array, PrecisionError, Program, estimate, evaluate, within
from btbe.errors import BtbeError

SIMULATION_TOLERANCE = 1e-9


@dataclass(frozen=True)
class BoundClosed:
    """An error of `tolerance * max(|value|, floor)` is allowed. The default floor suits a logarithm."""

    program: Program
    parameters: tuple[float, ...]

    def __call__(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> Array:
        """Checked at every point."""
        try:
            return evaluate(self.program, (*inputs, *self.parameters), floor, tolerance)
        except PrecisionError as error:
            raise BtbeError(f"{error} Write S in a form that cancels less, or avoid values this extreme.") from None

    def estimate(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> tuple[Array, Array]:
        """Values and error bounds from hardware floats."""
        return estimate(self.program, (*inputs, *self.parameters), floor, tolerance)

    def rough(self, *inputs: ArrayLike) -> Array:
        """Plain doubles with no check, for a search whose result is checked afterwards."""
        arrays = [np.asarray(x, float) for x in inputs]
        with np.errstate(all="ignore"):
            values = np.asarray(self.program(DOUBLES, *arrays, *map(np.float64, self.parameters)), float)
        shape = np.broadcast(*arrays, 0).shape
        return values if values.shape == shape else np.full(shape, values)

    def sampled(self, *inputs: Array, floor: float = 1) -> Array:
        """For simulation: plain doubles if a spread of the points shows them good, and checked otherwise."""
        values, rows = self.rough(*inputs), spot_checks(inputs[0].size)
        truth, errors = self.estimate(*(x[rows] for x in inputs), floor=floor, tolerance=SIMULATION_TOLERANCE)
        with np.errstate(invalid="ignore"):
            good = within(truth, errors + abs(values[rows] - truth), floor, SIMULATION_TOLERANCE).all()
        redo = ~(abs(values) < 1e200) | (not good)
        if redo.any():
            values[redo] = self(*(x[redo] for x in inputs), floor=floor, tolerance=SIMULATION_TOLERANCE)
        return values


BoundFormula = BoundClosed


def spot_checks(count: int) -> slice:
    return slice(None, None, max(count // 256, 1))
