"""Which steps of a program hold one of the derivation's abbreviations, or something simple made from one.

Rewriting leaves no trace of an abbreviation's form, so a step is recognised by its values at a few points. Only its
name depends on that.
"""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import scipy
import sympy as sp

from btbe.arithmetic.checked import DOUBLES, Array
from btbe.errors import BtbeError
from btbe_derive.algebra.special import Curve
from btbe_derive.algebra.symbols import gap, log_p, lower, starred, t, upper, y
from btbe_derive.floating.logspace import value
from btbe_derive.floating.names import Label
from btbe_derive.floating.numeric import as_formula
from btbe_derive.floating.primitives import Abs
from btbe_derive.specs.sampling import Values

POINTS = 16
_TIMES = np.geomspace(0.011, 3100, POINTS) ** np.resize([1, 0.3], POINTS)  # most near 1, and some for any other unit
_FEWEST = 4  # points at which a value must be of an ordinary size, and so have kept its digits
_ELEMENTARY: dict[Any, Any] = {
    sp.Add: lambda *terms: sum(terms),
    sp.Mul: lambda *factors: math.prod(factors),
    sp.Pow: np.power,
    sp.exp: np.exp,
    sp.log: np.log,
    sp.LambertW: lambda x, branch=0: scipy.special.lambertw(x, int(branch)).real,
    Abs: np.abs,
}


class Points:
    """Some values of the times and parameters, and those of code and formulas there."""

    def __init__(self, parameters: Sequence[sp.Symbol], samples: Sequence[Values]) -> None:
        self.parameters = parameters
        columns, spread = np.reshape(samples, (POINTS, -1)).T, np.resize([0.37, 0.83, 0.11, 0.59, 0.23], POINTS)
        self._known: dict[sp.Expr, Any] = {t: _TIMES, y: _TIMES / spread, gap: _TIMES / spread - _TIMES}
        self._known |= {log_p: np.log(spread[::-1]), lower: spread / 7, upper: spread[::-1] / 5}
        self._known |= dict(zip(parameters, columns, strict=True))
        self._known |= dict(zip(map(starred, parameters), columns[:, ::-1], strict=True))

    def of_code(self, node: sp.Expr) -> Any:
        if node not in self._known:
            with np.errstate(all="ignore"):
                self._known[node] = self._worked_out(node)
        return self._known[node]

    def of_formula(self, expr: sp.Expr) -> Any:
        """Of one that is arranged for reading. It is NaN if it holds a function that has no code."""
        with np.errstate(all="ignore"):
            if expr.func in _ELEMENTARY:
                return _ELEMENTARY[expr.func](*map(self.of_formula, expr.args))
        try:
            return self.of_code(value(expr))
        except BtbeError:
            return np.float64(np.nan)

    def _worked_out(self, node: sp.Expr) -> Any:
        if isinstance(node, Curve):
            return as_formula(node.body, node.variables)
        if node.is_Atom:
            return np.float64(node if node.is_real else np.nan)
        function = _ELEMENTARY.get(node.func) or getattr(DOUBLES, node.func.__name__)
        return function(*map(self.of_code, node.args))


class Glossary:
    """`abbreviations` has the values at the points of each stem, for each of the lists of times that it takes."""

    def __init__(self, points: Points, abbreviations: Mapping[str, Mapping[str, Array]]) -> None:
        self._points = points
        with np.errstate(all="ignore"):
            entries = sorted(self._entries(abbreviations), key=lambda entry: (not entry[0].is_own, len(entry[0].name)))
        self._labels, self._values = [label for label, _ in entries], np.array([values for _, values in entries])
        self._ordinary = (abs(self._values) > 1e-6) & (abs(self._values) < 1e6)

    def label(self, node: sp.Expr) -> Label | None:
        if isinstance(node, Curve):
            return None
        with np.errstate(all="ignore"):
            close = abs(self._points.of_code(node) - self._values) < 1e-8 * abs(self._values)
        found = np.flatnonzero((close | ~self._ordinary).all(axis=1) & (self._ordinary.sum(axis=1) >= _FEWEST))
        return self._labels[found[0]] if found.size else None

    def _entries(self, abbreviations: Mapping[str, Mapping[str, Array]]) -> Iterator[tuple[Label, Array]]:
        earlier, later = self._points.of_code(t), self._points.of_code(y)
        yield from _forms("y_over_t", later / earlier)
        for stem, instances in abbreviations.items():
            named = [(f"{stem}_{times}" if times else stem, x + np.zeros(POINTS)) for times, x in instances.items()]
            for name, values in named:
                yield from _forms(name, values, is_own=True)
                for symbol in self._points.parameters:
                    power = self._points.of_code(symbol)
                    for words, exponent in (("", power), ("minus_", -power), ("one_over_", 1 / power)):
                        yield from _forms(f"{name}_to_{words}{symbol.name}", values**exponent)
            for (name, values), (other, others) in itertools.permutations(named, 2):
                yield from _forms(f"{name}_over_{other}", values / others)
                yield Label(f"{name}_minus_{other}"), values - others
                yield Label(f"log_of_{name}_minus_{other}"), np.log(values - others)


def _forms(name: str, values: Array, is_own: bool = False) -> Iterator[tuple[Label, Array]]:
    """`log_of_` takes all that follows it."""
    logs = np.log(values)
    yield Label(name, is_own), values
    yield Label(f"log_{name}", is_own), logs
    yield Label(f"minus_log_{name}"), -logs
    yield Label(f"log_log_{name}"), np.log(logs)
    yield Label(f"log_minus_log_{name}"), np.log(-logs)
    for words, each in ((f"one_minus_{name}", 1 - values), (f"{name}_minus_one", values - 1)):
        yield Label(words), each
        yield Label(f"log_of_{words}"), np.log(each)
