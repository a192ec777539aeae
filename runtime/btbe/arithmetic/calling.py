"""How a module's formulas are called.

A formula takes only its times and parameters, and does its sums with the functions of a global, `xp`. To run it in
another arithmetic is to run its code with another `xp`.
"""

import functools
import inspect
import itertools
import types
from collections.abc import Callable, Mapping
from typing import Any, ParamSpec

import numpy as np

from btbe.arithmetic.checked import DOUBLES, RELATIVE, Array, PrecisionError, Program, evaluate
from btbe.arithmetic.floats import Real

_P = ParamSpec("_P")
_VARIABLES = {"log_p": "(-inf, 0)", "lower": "[0, 1)", "upper": "[0, 1)"}  # any other is a time


class Formulas:
    """The decorators of one family, from its parameters' ranges. A checked function's `__wrapped__` takes `xp`."""

    def __init__(self, parameters: Mapping[str, tuple[str, float]], dependent: Mapping[str, str] = {}) -> None:
        """`dependent` has the text of each range with a formula for an end. That formula is a function `range_...`."""
        self._ranges = [text for text, _ in parameters.values()]
        self._dependent = {index: dependent[name] for index, name in enumerate(parameters) if name in dependent}

    def value(self, formula: Callable[_P, Real]) -> Callable[_P, Array]:
        """Check the inputs, and give twelve digits."""
        return self._checked(formula, logged=False)

    def logarithm(self, formula: Callable[_P, Real]) -> Callable[_P, Array]:
        """Check the inputs, and give twelve digits or twelve decimal places."""
        return self._checked(formula, logged=True)

    def numeric(self, function: Callable[_P, Real]) -> Callable[_P, Array]:
        """For one with no closed form. Check the inputs, and hand them over as flat columns of one length."""
        inputs_of = self._checker(function)

        @functools.wraps(function)
        def broadcast(*args: _P.args, **kwargs: _P.kwargs) -> Array:
            return _on_columns(function, inputs_of(*args, **kwargs))

        return broadcast

    def or_else(self, search: Callable[..., Array]) -> Callable[[Callable[_P, Array]], Callable[_P, Array]]:
        """For a closed limit that may cancel. Where its digits cannot be had, the search is made in its place."""

        def decorator(closed: Callable[_P, Array]) -> Callable[_P, Array]:
            inputs_of = self._checker(inspect.unwrap(closed))

            @functools.wraps(closed.__wrapped__)  # type: ignore[attr-defined]
            def function(*args: _P.args, **kwargs: _P.kwargs) -> Array:
                try:
                    return closed(*args, **kwargs)
                except PrecisionError:
                    return _on_columns(search, inputs_of(*args, **kwargs))

            return function

        return decorator

    def gradient(self, formula: Callable[_P, tuple[Real, ...]]) -> Callable[_P, tuple[Real, ...]]:
        """In doubles, with no check, unless an arithmetic is passed before the times."""
        program = _with_arithmetic(formula)

        def function(*args: Any, **kwargs: Any) -> Any:
            if args and hasattr(args[0], "number"):
                return program(*args, **kwargs)
            with np.errstate(all="ignore"):
                return program(DOUBLES, *map(DOUBLES.number, args), **{k: DOUBLES.number(x) for k, x in kwargs.items()})

        function.__name__, function.__doc__ = formula.__name__, formula.__doc__
        function.__signature__ = inspect.signature(formula)  # type: ignore[attr-defined]
        return function

    def _checked(self, formula: Callable[_P, Real], logged: bool) -> Callable[_P, Array]:
        inputs_of, program = self._checker(formula), _with_arithmetic(formula)

        @functools.wraps(program)
        def function(*args: _P.args, **kwargs: _P.kwargs) -> Array:
            return evaluate(program, inputs_of(*args, **kwargs), 1 if logged else RELATIVE)[()]

        return function

    def _checker(self, formula: Callable[_P, Real]) -> Callable[_P, list[Array]]:
        """From the formula's arguments to arrays, if each is within its range."""
        signature = inspect.signature(formula)
        names = list(signature.parameters)
        ranges = self._ranges * (2 if "lower" in names else 1)  # Theorem 3 takes the shifted parameters too
        if formula.__name__.startswith("range_"):  # it takes only the parameters above its own
            ranges = ranges[: len(names)]
        starts = range(len(names) - len(ranges), len(names), len(self._ranges) or 1)  # of each set of parameters
        ranges = [_VARIABLES.get(name, "[0, inf)") for name in names[: len(names) - len(ranges)]] + ranges

        def inputs_of(*args: _P.args, **kwargs: _P.kwargs) -> list[Array]:
            inputs = {name: np.asarray(x, float) for name, x in signature.bind(*args, **kwargs).arguments.items()}
            for (name, x), allowed in zip(inputs.items(), ranges, strict=True):
                if not _is_within(x, allowed):
                    raise ValueError(f"{name} is outside its range, {allowed}.")
            for start, (index, text) in itertools.product(starts, self._dependent.items()):
                given = [*inputs.values()][start : start + index + 1]
                if len(given) > index and not _is_between_ends(given, text, formula.__globals__):
                    raise ValueError(f"{names[start + index]} is outside its range, {text}.")
            if "t" in inputs and "y" in inputs and np.any(inputs["y"] < inputs["t"]):
                raise ValueError("y, the second event, is before t, the first.")
            return list(inputs.values())

        return inputs_of


def _on_columns(function: Callable[..., Array], inputs: list[Array]) -> Array:
    shape = np.broadcast_shapes(*map(np.shape, inputs))
    columns = (np.broadcast_to(x, shape).ravel() for x in inputs)
    return np.reshape(function(*columns) if all(shape) else np.empty(0), shape)[()]


def _with_arithmetic(formula: Callable[..., Real]) -> Program:
    @functools.lru_cache(maxsize=16)
    def running_on(xp: Any) -> Callable[..., Real]:
        return types.FunctionType(formula.__code__, formula.__globals__ | {"xp": xp})

    @functools.wraps(formula)
    def program(xp: Any, /, *args: Real, **kwargs: Real) -> Real:
        return running_on(xp)(*args, **kwargs)

    return program


def _is_within(x: Array, allowed: str) -> bool:
    lower, upper = map(float, allowed[1:-1].split(","))
    above, below = x >= lower if allowed[0] == "[" else x > lower, x <= upper if allowed[-1] == "]" else x < upper
    return bool(np.all(above & below))


def _is_between_ends(parameters: list[Array], allowed: str, module: Mapping[str, Any]) -> bool:
    """Whether the last of them is within the ends that the others give it. A closed one gives way by a rounding."""
    for name, side, bracket in (("lower", 1, allowed[0]), ("upper", -1, allowed[-1])):
        if formula := module.get(f"range_{name}_{len(parameters)}"):
            excess = side * (parameters[-1] - (end := formula(*parameters[:-1])))
            if not np.all(excess >= -1e-15 * abs(end) if bracket in "[]" else excess > 0):
                return False
    return True
