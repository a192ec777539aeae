"""Evaluate formulas for several sets of parameters at once, as a fit does.

A result is an array of layers by sets by points. Layer 0 is the value, and any others are its derivatives.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from btbe.arithmetic.checked import DOUBLES, Array, Program, estimate, within
from btbe.laws.bound import BoundClosed

LOG_ZERO = -1e200  # a rough log below this stands for the log of 0
TOLERANCE = 1e-10  # of a checked term of the likelihood


@dataclass(frozen=True)
class Closed:
    """A function of a generated module. It and its gradient take an arithmetic, the times and the parameters."""

    program: Program
    gradient: Any = None


Formula = Closed


class Evaluator:
    """Unchecked doubles. `parameters` has a row for each set."""

    def __init__(self, parameters: Array, slopes: bool = False) -> None:
        self.parameters, self._slopes = parameters, slopes
        self.shape = (1 + slopes * parameters.shape[1], len(parameters))

    def __call__(self, formula: Formula, *times: Array) -> Array:
        result = np.zeros((*self.shape, len(times[0])))
        if self._slopes:
            for layer, values in enumerate(formula.gradient(DOUBLES, *times, *self.parameters.T[:, :, None])):
                result[layer] = values
        else:
            result[0] = self._values(formula.program, times)
        return result

    def never(self, count: int) -> Array:
        """The log of 0."""
        result = np.zeros((*self.shape, count))
        result[0] = -np.inf
        return result

    def _values(self, program: Program, times: tuple[Array, ...]) -> Any:
        return program(DOUBLES, *times, *self.parameters.T[:, :, None])


class WideEvaluator(Evaluator):
    """In long doubles where doubles lose digits, and NaN where those do too. It never waits for mpmath."""

    def _values(self, program: Program, times: tuple[Array, ...]) -> Any:
        pairs = (estimate(program, (*times, *row), 1, TOLERANCE) for row in self.parameters)
        return [np.where(within(values, errors, 1, 1e-6), values, np.nan) for values, errors in pairs]


class CheckedEvaluator(Evaluator):
    """For one set of parameters."""

    def __init__(self, parameters: Array) -> None:
        super().__init__(parameters[None])

    def _values(self, program: Program, times: tuple[Array, ...]) -> Any:
        return BoundClosed(program, tuple(self.parameters[0]))(*times, tolerance=TOLERANCE)


def on_branches(in_order: Callable[..., Array], reverse: Callable[..., Array], own: Array, other: Array) -> Array:
    """`in_order` at (own, other) where own <= other, and `reverse` at (other, own) elsewhere."""
    if (kept := own <= other).all():
        return in_order(own, other)
    crossed = reverse(other[~kept], own[~kept])
    result = np.empty((*crossed.shape[:-1], *own.shape))
    result[..., ~kept] = crossed
    if kept.any():
        result[..., kept] = in_order(own[kept], other[kept])
    return result
