"""Formulas, and the ways to evaluate them.

A formula is `Closed`, a function of a generated module, or `Composed` by the runtime from others. Either takes times
and parameters. An `Evaluator` runs it for several sets of parameters at once, as a fit does, and gives an array of
layers by sets by points: layer 0 is the value, and any others are its derivatives. `bind` fixes one set, as a chart
does, and gives a function of the times alone.
"""

import abc
import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import DOUBLES, TOLERANCE, Array, PrecisionError, Program, estimate, evaluate, within
from btbe.errors import BtbeError
from btbe.numerics.interpolation import interpolated
from btbe.numerics.quadrature import LEAST_LOG
from btbe.numerics.spans import (
    CLOSE,
    QUICK,
    Effort,
    Length,
    SpanIntegrand,
    checked_log_integrals,
    log_zeros,
    rough_log_integrals,
)

_TERM_TOLERANCE = 1e-10  # of a checked term of the likelihood

SIMULATION_TOLERANCE = 1e-9
_FARTHEST = 1e4  # an integrated log beyond this in size is not worth checking for an estimate


@dataclass(frozen=True)
class Closed:
    """A function of a generated module. It and its gradient take an arithmetic, the times and the parameters."""

    program: Program
    gradient: Any = None


@dataclass(frozen=True)
class Composed:
    """A formula that the runtime makes from others. Its program takes an evaluator and the times."""

    program: Callable[..., Array]


Formula = Closed | Composed


class Evaluator:
    """Evaluates formulas in plain doubles, with no check. `parameters` has a row for each set.

    With covariates, each point has its `own` values of some parameters. Whoever then takes some of the points must
    take the evaluator `of` them.
    """

    own: Mapping[int, Array] = {}  # by the parameter's place: an array of sets by points

    def __init__(self, parameters: Array, slopes: bool = False, effort: Effort = QUICK) -> None:
        self.parameters, self._slopes, self._effort = parameters, slopes, effort
        self.shape = (1 + parameters.shape[1] if slopes else 1, len(parameters))

    def __call__(self, formula: Formula, *times: Array, floor: float = 1) -> Array:
        """Where values are checked, an error of `tolerance * max(|value|, floor)` is allowed."""
        assert all(values.shape[1] == len(times[0]) for values in self.own.values())
        if isinstance(formula, Composed):
            return formula.program(self, *times)
        result = np.zeros((*self.shape, len(times[0])))
        if self._slopes:
            for layer, values in enumerate(formula.gradient(DOUBLES, *times, *self._columns())):
                result[layer] = values
        else:
            result[0] = self._values(formula.program, times, floor)
        return result

    def with_own(self, own: Mapping[int, Array]) -> Self:
        other = copy.copy(self)
        other.own = own
        return other

    def of(self, points: Any) -> Self:
        return self.with_own({place: values[:, points] for place, values in self.own.items()}) if self.own else self

    def parameters_in(self, number: int) -> tuple[Any, ...]:
        """Each parameter in one set: a number, or an array for the points."""
        return tuple(self.own[k][number] if k in self.own else x for k, x in enumerate(self.parameters[number]))

    def log_zeros(self, count: int) -> Array:
        return log_zeros(self.shape, count)

    def log_integrals(self, integrand: SpanIntegrand, widths: Array, length: Length = "any") -> Array:
        """The log of the integral over each span, of an integrand such as `btbe.numerics.spans` describes."""
        return rough_log_integrals(integrand, widths, self.shape, self._effort)

    def smooth(self, log_function: Callable[[Array], Array], t: Array) -> Array:
        """A costly function of one time, which may be interpolated if all the points have the same parameters."""
        return log_function(t) if self.own else interpolated(log_function, t, self._effort.agreement / 100)

    def _values(self, program: Program, times: tuple[Array, ...], floor: float) -> Any:
        return program(DOUBLES, *times, *self._columns())

    def _columns(self) -> list[Array]:
        """Each parameter, as sets by points or as sets by 1."""
        return [self.own.get(place, column) for place, column in enumerate(self.parameters.T[:, :, None])]


class WideEvaluator(Evaluator):
    """Evaluates in long doubles where doubles lose digits, and gives NaN where those do too. It never uses mpmath."""

    def __init__(self, parameters: Array) -> None:
        super().__init__(parameters, effort=CLOSE)

    def _values(self, program: Program, times: tuple[Array, ...], floor: float) -> Any:
        pairs = (
            estimate(program, (*times, *self.parameters_in(k)), floor, _TERM_TOLERANCE) for k in range(self.shape[1])
        )
        return [np.where(within(values, errors, 1, 1e-6), values, np.nan) for values, errors in pairs]


class CheckedEvaluator(Evaluator):
    """Evaluates for one set of parameters, and raises an error for a value that it cannot have to the tolerance."""

    def __init__(self, parameters: ArrayLike, tolerance: float = _TERM_TOLERANCE) -> None:
        super().__init__(np.array([parameters], float))
        self._tolerance = tolerance

    def log_integrals(self, integrand: SpanIntegrand, widths: Array, length: Length = "any") -> Array:
        return checked_log_integrals(integrand, widths, self._tolerance, length)

    def smooth(self, log_function: Callable[[Array], Array], t: Array) -> Array:
        return log_function(t)

    def _values(self, program: Program, times: tuple[Array, ...], floor: float) -> Any:
        return checked(program, (*times, *self.parameters_in(0)), floor, min(self._tolerance, _TERM_TOLERANCE))


def checked(program: Program, inputs: Sequence[ArrayLike], floor: float, tolerance: float) -> Array:
    try:
        return evaluate(program, inputs, floor, tolerance)
    except PrecisionError as error:
        raise BtbeError(f"{error} Write the spec in a form that cancels less, or avoid values this extreme.") from None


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


@dataclass(frozen=True)
class BoundFormula(abc.ABC):
    """A formula with its parameters filled in, at the accuracy that each use needs.

    An error of `tolerance * max(|value|, floor)` is allowed. The default floor suits a logarithm.
    """

    program: Callable[..., Any]
    parameters: tuple[float, ...]

    @abc.abstractmethod
    def __call__(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> Array:
        """Checked at every point."""

    @abc.abstractmethod
    def estimate(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> tuple[Array, Array]:
        """Values and error bounds that are quick to find. Some may miss the tolerance."""

    @abc.abstractmethod
    def rough(self, *inputs: ArrayLike) -> Array:
        """Plain doubles with no check, for a search whose result is checked afterwards."""

    def sampled(self, *inputs: Array, floor: float = 1, tolerance: float = SIMULATION_TOLERANCE) -> Array:
        """For simulation: plain doubles if a spread of the points shows them good, and checked otherwise."""
        values, rows = self.rough(*inputs), spot_checks(inputs[0].size)
        truth, errors = self.estimate(*(x[rows] for x in inputs), floor=floor, tolerance=tolerance)
        with np.errstate(invalid="ignore"):
            good = within(truth, errors + abs(values[rows] - truth), floor, tolerance).all()
        redo = ~(abs(values) < -LEAST_LOG) | (not good)
        if redo.any():
            values[redo] = self(*(x[redo] for x in inputs), floor=floor, tolerance=tolerance)
        return values

    def ignoring_t(self) -> Self:
        """The same formula with an extra first input, t, which it does not use."""

        def program(on: Any, t: Any, *inputs: Any) -> Any:
            return self.program(on, *inputs)

        program.__name__ = self.program.__name__
        return replace(self, program=program)


class BoundClosed(BoundFormula):
    """A generated formula, whose error is bounded by the arithmetic that runs it."""

    def __call__(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> Array:
        return checked(self.program, (*inputs, *self.parameters), floor, tolerance)

    def estimate(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> tuple[Array, Array]:
        return estimate(self.program, (*inputs, *self.parameters), floor, tolerance)

    def rough(self, *inputs: ArrayLike) -> Array:
        arrays = [np.asarray(x, float) for x in inputs]
        with np.errstate(all="ignore"):
            values = np.asarray(self.program(DOUBLES, *arrays, *map(np.float64, self.parameters)), float)
        shape = np.broadcast(*arrays, 0).shape
        return values if values.shape == shape else np.full(shape, values)


class BoundComposed(BoundFormula):
    """A composed formula, whose parts and integrals each keep their digits, whatever the floor."""

    def __call__(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> Array:
        return self._on(CheckedEvaluator(self.parameters, _attainable(tolerance)), inputs)

    def estimate(self, *inputs: ArrayLike, floor: float = 1, tolerance: float = TOLERANCE) -> tuple[Array, Array]:
        values, tolerance = self.rough(*inputs), _attainable(tolerance)
        near = abs(values) < _FARTHEST
        values[near] = self(*(np.broadcast_to(x, near.shape)[near] for x in inputs), tolerance=tolerance)
        # The panels are held to a tenth of the tolerance.
        return values, np.where(near, tolerance / 10 * np.maximum(abs(values), floor), np.inf)

    def rough(self, *inputs: ArrayLike) -> Array:
        return self._on(Evaluator(np.array([self.parameters], float), effort=CLOSE), inputs)

    def _on(self, at: Evaluator, inputs: tuple[ArrayLike, ...]) -> Array:
        arrays = np.broadcast_arrays(*(np.asarray(x, float) for x in inputs))
        with np.errstate(all="ignore"):
            return np.asarray(self.program(at, *map(np.ravel, arrays))[0, 0].reshape(arrays[0].shape))


def bind(formula: Formula, parameters: tuple[float, ...]) -> BoundFormula:
    """The formula as a function of the times alone."""
    return (BoundClosed if isinstance(formula, Closed) else BoundComposed)(formula.program, parameters)


def spot_checks(count: int) -> slice:
    return slice(None, None, max(count // 256, 1))


def _attainable(tolerance: float) -> float:
    """The tolerance to ask of a quadrature.

    Quadrature in doubles can promise no more than the lower end, and the upper costs little more.
    """
    return min(max(tolerance, TOLERANCE), 1e-9)
