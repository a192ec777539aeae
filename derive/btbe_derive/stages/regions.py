"""Split S into its two smooth branches, one on each side of the diagonal."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from btbe.cases import UNTIED
from btbe.errors import BtbeError, quoted
from btbe_derive.algebra.signs import sign
from btbe_derive.algebra.special import GammaTail, NormalTail
from btbe_derive.algebra.symbols import Ranged, identifiers, t, y
from btbe_derive.algebra.tidy import tidy
from btbe_derive.floating.numeric import certain_signs
from btbe_derive.specs import sampling
from btbe_derive.specs.spec import Spec, as_text, x1, x2

_IN_BASIC_FUNCTIONS: dict[type, Callable[..., sp.Expr]] = {
    sp.erf: lambda z: 1 - 2 * NormalTail(z),
    sp.erfc: lambda z: 2 * NormalTail(z),
    sp.uppergamma: lambda a, z: sp.gamma(a) * GammaTail(a, z),
    sp.lowergamma: lambda a, z: sp.gamma(a) * (1 - GammaTail(a, z)),
    sp.sinh: lambda z: (sp.exp(z) - sp.exp(-z)) / 2,
    sp.cosh: lambda z: (sp.exp(z) + sp.exp(-z)) / 2,
    sp.tanh: lambda z: 1 - 2 / (sp.exp(2 * z) + 1),
    sp.tan: lambda z: sp.sin(z) / sp.cos(z),
    sp.cot: lambda z: sp.cos(z) / sp.sin(z),
}


@dataclass(frozen=True)
class Regions:
    spec: Spec
    parameters: tuple[Ranged, ...]
    branches: Mapping[int, sp.Expr]  # S where that time is the earlier, t, and the other is y
    named: Mapping[str, tuple[sp.Expr, ...]]  # the spec's own subexpressions, on each branch

    @property
    def taken(self) -> set[str]:
        """The names that an abbreviation must avoid."""
        return {symbol.name for symbol in self.parameters}

    def witness(self, values: sampling.Values, first: int | None = None, point: tuple[float, float] = (0, 0)) -> str:
        """Parameters and a point, in the user's names."""
        parts = [f"{name} = {value:.6g}" for name, value in zip(self.spec.parameters, values, strict=True)]
        if first is not None:
            a, b = point if first == 1 else point[::-1]
            parts.append(f"(x1, x2) = ({a:.6g}, {b:.6g})")
        return ", ".join(parts)


def split_regions(spec: Spec) -> Regions:
    names = identifiers([*spec.parameters, *spec.where])
    symbols = {key: Ranged(names[key], p.range.lower, p.range.upper) for key, p in spec.parameters.items()}
    frame = Regions(spec, tuple(symbols.values()), {}, {})
    sides = [_Side(frame, first) for first in UNTIED]
    used = {key: expr for key, expr in spec.where.items() if spec.survival.has(expr)}
    return Regions(
        spec,
        frame.parameters,
        {side.first: tidy(side.resolve(spec.survival)) for side in sides},
        {names[key]: tuple(tidy(side.resolve(expr)) for side in sides) for key, expr in used.items()},
    )


class _Side:
    """Decides each max, min, abs and condition on one side of the diagonal."""

    def __init__(self, frame: Regions, first: int) -> None:
        self.frame, self.first = frame, first
        self.symbols = dict(zip((x1, x2), (t, y) if first == 1 else (y, t), strict=True))
        self.symbols |= dict(zip(map(sp.Symbol, frame.spec.parameters), frame.parameters, strict=True))

    def resolve(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Atom:
            return self.symbols.get(expr, expr)
        if isinstance(expr, sp.Piecewise):
            for value, condition in expr.args:
                if self._holds(condition):
                    return self.resolve(value)
            raise BtbeError(f"survival: no condition of the Piecewise holds where x{self.first} is the earlier time.")
        parts = [self.resolve(part) for part in expr.args]
        if isinstance(expr, sp.Abs) and parts[0].has(t, y):
            return self._sign(parts[0], expr) * parts[0]
        if isinstance(expr, sp.Max | sp.Min):
            side, best = 1 if isinstance(expr, sp.Max) else -1, parts[0]
            for part in parts[1:]:
                if not (part - best).has(t, y):
                    best = (best + part + side * sp.Abs(tidy(part - best))) / 2
                elif self._sign(part - best, expr) == side:
                    best = part
            return best
        if isinstance(expr, sp.gamma | sp.uppergamma | sp.lowergamma) and parts[0].has(t, y):
            raise BtbeError("survival: the first argument of a gamma function cannot hold x1 or x2.")
        built = _IN_BASIC_FUNCTIONS.get(type(expr), expr.func)(*parts)
        # SymPy turns sqrt((x1 - x2)**2) into an absolute value once it knows that the times are real.
        kinks = {a: self._sign(a.args[0], expr) * a.args[0] for a in built.atoms(sp.Abs) if a.has(t, y)}
        return built.xreplace(kinks)

    def _holds(self, condition: Any) -> bool:
        if isinstance(condition, sp.Eq | sp.Ne):
            return isinstance(condition, sp.Ne)  # equality has no area; its value is reached by continuity
        if isinstance(condition, sp.Rel):
            return self._sign(self.resolve(condition.gts) - self.resolve(condition.lts), condition) > 0
        return bool(condition.func(*map(self._holds, condition.args)) if condition.args else condition)

    def _sign(self, difference: sp.Expr, source: sp.Basic) -> int:
        difference = tidy(difference)
        if known := sign(difference):
            return known
        ratios = [1.0001, 1.01, 1.3, 2.5, 10, 1e3, 1e6, 1e12]
        points = itertools.product(sampling.searching(self.frame.spec)[:60], 10.0 ** np.arange(-12, 13), ratios)
        rows = np.array([(time, time * ratio, *values) for values, time, ratio in points])
        signs = certain_signs(difference, (t, y, *self.frame.parameters), list(rows.T))
        above, below = np.flatnonzero(signs > 0), np.flatnonzero(signs < 0)
        if above.size and below.size:
            pair = [
                self.frame.witness(tuple(rows[i, 2:]), self.first, tuple(rows[i, :2])) for i in (above[0], below[0])
            ]
            raise BtbeError(_off_diagonal(difference, source, pair))
        return -1 if below.size else 1


def _off_diagonal(difference: sp.Expr, source: sp.Basic, pair: list[str]) -> str:
    switch = f"{quoted(as_text(source))} switches between {pair[0]} and {pair[1]}"
    if difference.has(t) and difference.has(y):
        return (
            f"S has a kink off the diagonal, which puts mass on a line other than x1 = x2: {switch}. "
            "The chart's theorems allow mass on the diagonal alone."
        )
    return (
        f"S changes its formula off the diagonal: {switch}. "
        "S must be smooth on each side of x1 = x2, for all positive times and all parameters in their ranges."
    )
