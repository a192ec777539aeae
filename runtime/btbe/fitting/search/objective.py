"""The log-likelihood in coordinates z that have no bounds and no unit of time."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.families.family import Family, definition_of
from btbe.families.ranges import Range
from btbe.fitting.likelihood.likelihood import Likelihood
from btbe.fitting.search.links import Link
from btbe.fitting.search.scaling import scaling_of
from btbe.laws.evaluator import Evaluator, WideEvaluator
from btbe.numerics.spans import LOG_ZERO, ROUGH
from btbe.observing.sample import Sample


class Coordinates:
    """One z for each free parameter. Its link gives the parameter for times in units of `time`."""

    def __init__(self, family: Family, fixed: Mapping[str, float], time: float) -> None:
        self.family, self.fixed, self.time, self.scaling = family, dict(fixed), time, scaling_of(definition_of(family))
        self.names = [name for name in family.parameters if name not in fixed]
        self.ranges = definition_of(family).ranges
        self.links = [Link(self.ranges[name]) for name in self.names]
        self.free = np.array([name not in fixed for name in family.parameters], bool)
        self._held = np.array([fixed.get(name, 1.0) for name in family.parameters])

    def __reduce__(self) -> tuple[Any, ...]:
        return Coordinates, (self.family, self.fixed, self.time)

    def __call__(self, z: Array) -> Array:
        """All the parameters in the data's unit, along the last axis."""
        with np.errstate(all="ignore"):
            return self.from_standard(self.standard(z))

    def holding(self, index: int, z: Array) -> "Coordinates":
        """These without one of them, whose parameter is fixed at its value at z."""
        return Coordinates(self.family, self.fixed | {self.names[index]: float(self(z)[self.free][index])}, self.time)

    def standard(self, z: Array) -> Array:
        values = np.empty((*z.shape[:-1], len(self.free)), z.dtype)
        values[...] = self._held
        for column, (index, link) in enumerate(zip(np.flatnonzero(self.free), self.links, strict=True)):
            values[..., index] = link(z[..., column])
        return values

    def from_standard(self, values: Array) -> Array:
        return np.where(self.free, self.scaling.convert(values, math.log(self.time)), self._held)

    def inverse(self, parameters: Array, time: float | None = None) -> Array:
        values = self.scaling.convert(parameters, -math.log(time or self.time))
        return np.array([link.inverse(x) for link, x in zip(self.links, values[self.free], strict=True)], float)

    def jacobian(self, z: Array) -> Array:
        """d parameter / d z, as coordinates by parameters. A complex step loses no digits."""
        return np.asarray(self(z[..., None, :] + 1e-8j * np.eye(z.shape[-1])).imag / 1e-8)

    def off_the_ends(self, z: Array) -> Array:
        return np.array([link.off_the_ends(x) for link, x in zip(self.links, z, strict=True)], float)

    def example(self) -> Array:
        """The family's example, with its typical time moved to the data's."""
        return self.inverse(self.scaling.example, self.scaling.example_time)


class Objective:
    """Takes a row of z for each point. A `careful` one trusts neither plain doubles nor the derivatives."""

    def __init__(self, coordinates: Coordinates, sample: Sample, careful: bool = False) -> None:
        self.coordinates, self.sample, self.careful = coordinates, sample, careful
        self.likelihood = Likelihood(definition_of(coordinates.family).formulas, sample)

    def __reduce__(self) -> tuple[Any, ...]:
        return Objective, (self.coordinates, self.sample, self.careful)

    def values(self, z: Array) -> Array:
        """-inf wherever doubles cannot hold the parameters or the likelihood."""
        ranges, parameters = self.coordinates.ranges.values(), self.coordinates(z)
        legal = np.array([all(map(_holds, ranges, row)) for row in parameters.tolist()])
        values = np.full(len(z), -np.inf)
        if legal.any():
            values[legal] = self.likelihood((WideEvaluator if self.careful else Evaluator)(parameters[legal]))[0]
        return np.where(abs(values) < -LOG_ZERO, values, -np.inf)

    def slopes(self, z: Array, steps: Array) -> Array:
        """From the generated derivatives; by differences where they fail, as some do at a time of 0."""
        slopes = np.full(z.shape, np.nan)
        with np.errstate(all="ignore"):
            if not self.careful:
                free = self.coordinates.free
                layers = self.likelihood(Evaluator(self.coordinates(z), slopes=True))
                slopes = np.einsum("kzp,pk->kz", self.coordinates.jacobian(z)[..., free], layers[1:][free])
        for row in np.flatnonzero(~np.isfinite(slopes).all(axis=1)):
            slopes[row] = self.differences(z[row], steps)
        return slopes

    def vector_slopes(self, z: Array) -> tuple[Array, Array]:
        """At one point: the slopes of each distinct vector's term, as coordinates by vectors; and their counts."""
        layers, counts = self.likelihood.terms(Evaluator(self.coordinates(z[None]), slopes=True, effort=ROUGH))
        with np.errstate(all="ignore"):
            return self.coordinates.jacobian(z)[:, self.coordinates.free] @ layers[1:, 0][self.coordinates.free], counts

    def differences(self, z: Array, steps: Array) -> Array:
        above, below = self.values(around(z, steps)).reshape(2, -1)
        with np.errstate(invalid="ignore"):
            return np.asarray((above - below) / (2 * steps))


def around(z: Array, steps: Array) -> Array:
    """The points a step above z in each coordinate, and then those a step below."""
    return np.concatenate([z + np.diag(steps), z - np.diag(steps)])


def _holds(interval: Range, value: float) -> bool:
    return value in interval and not 0 < abs(value) < 1e-300
