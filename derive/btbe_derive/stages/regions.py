"""Put a spec's formulas in the earlier time t and the later y, smooth on their own side of the diagonal."""

import itertools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import sympy as sp

from btbe.cases import FIRST_EVENTS, SECOND_EVENTS, UNTIED
from btbe.errors import BtbeError, quoted
from btbe_derive.algebra.signs import sign
from btbe_derive.algebra.special import GammaTail, NormalTail
from btbe_derive.algebra.symbols import Ranged, gap, identifiers, t, y
from btbe_derive.algebra.tidy import tidy
from btbe_derive.floating.numeric import certain_signs
from btbe_derive.specs import sampling
from btbe_derive.specs.spec import Spec, x1, x2
from btbe_derive.specs.writing import as_text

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
    formulas: Mapping[int | str, sp.Expr]  # S where that time is the earlier; or each transition's, by its name
    named: Mapping[int, Mapping[str, sp.Expr]]  # on each side, the spec's own subexpressions

    @property
    def taken(self) -> set[str]:
        """The names that an abbreviation must avoid."""
        return {symbol.name for symbol in self.parameters}

    def specialised(self, values: Mapping[sp.Symbol, sp.Expr]) -> "Regions | None":
        """With some parameters given values. None at a singularity, even a removable one."""
        formulas = {key: expr.xreplace(values) for key, expr in self.formulas.items()}
        if any(expr.has(sp.nan, sp.zoo) for expr in formulas.values()):
            return None
        return replace(self, formulas={key: tidy(expr) for key, expr in formulas.items()}) if values else self

    def witness(self, values: sampling.Values, first: int | None = None, point: tuple[float, float] = (0, 0)) -> str:
        """Parameters and a point, in the user's names."""
        parts = [f"{name} = {value:.6g}" for name, value in zip(self.spec.parameters, values, strict=True)]
        if first is not None:
            a, b = point if first == 1 else point[::-1]
            parts.append(f"(x1, x2) = ({a:.6g}, {b:.6g})")
        return ", ".join(parts)


def split_regions(spec: Spec) -> Regions:
    names = identifiers([*spec.parameters, *spec.where], [gap.name] if spec.transitions else [])
    symbols = tuple(Ranged(names[key], p.range.lower, p.range.upper) for key, p in spec.parameters.items())
    frame, formulas = Regions(spec, symbols, {}, {}), {}
    named: dict[int, dict[str, sp.Expr]] = {case: {} for case in UNTIED}
    for key, formula, side in _placed(frame):
        formulas[key] = side.in_order(formula)
        named[side.first] |= {
            names[name]: side.in_order(expr) for name, expr in spec.where.items() if formula.has(expr)
        }
    return Regions(spec, symbols, formulas, named)


def _placed(frame: Regions) -> Iterator[tuple[int | str, sp.Expr, "_Side"]]:
    """Each formula, with its key and the side on which it holds."""
    if frame.spec.transitions is None:
        yield from ((case, frame.spec.survival, _Side(frame, case, "survival")) for case in UNTIED)
    for name, entry in (frame.spec.transitions or {}).items():
        (formula,) = entry.values()
        yield (
            name,
            formula,
            _Side(frame, 2 if name in (FIRST_EVENTS[2], SECOND_EVENTS[2]) else 1, f"transitions.{name}"),
        )


def _with_gap(expr: sp.Expr) -> sp.Expr:
    """c*y - c*t = c*gap, whose sign is known and whose digits are kept."""
    if expr.is_Atom or not expr.has(y):
        return expr
    parts = [_with_gap(part) for part in expr.args]
    for part in parts[:] if expr.is_Add else ():
        if part.has(y) and not (c := part / y).has(y) and -c * t in parts:
            parts = [other for other in parts if other not in (part, -c * t)] + [c * gap]
    return expr.func(*parts)


class _Side:
    """Decides each max, min, abs and condition on one side of the diagonal."""

    def __init__(self, frame: Regions, first: int, key: str) -> None:
        self.frame, self.first, self.key = frame, first, key
        self.symbols = dict(zip((x1, x2), (t, y) if first == 1 else (y, t), strict=True))
        self.symbols |= dict(zip(map(sp.Symbol, frame.spec.parameters), frame.parameters, strict=True))

    def in_order(self, expr: sp.Expr) -> sp.Expr:
        resolved = self.resolve(expr)
        return tidy(_with_gap(resolved) if self.frame.spec.transitions else resolved)

    def resolve(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Atom:
            return self.symbols.get(expr, expr)
        if isinstance(expr, sp.Piecewise):
            for value, condition in expr.args:
                if self._holds(condition):
                    return self.resolve(value)
            raise BtbeError(f"{self.key}: no condition of the Piecewise holds where x{self.first} is the earlier time.")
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
            raise BtbeError(f"{self.key}: the first argument of a gamma function cannot hold x1 or x2.")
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
            raise BtbeError(_off_diagonal("S" if self.key == "survival" else self.key, difference, source, pair))
        return -1 if below.size else 1


def _off_diagonal(subject: str, difference: sp.Expr, source: sp.Basic, pair: list[str]) -> str:
    switch = f"{quoted(as_text(source))} switches between {pair[0]} and {pair[1]}"
    if subject == "S" and difference.has(t) and difference.has(y):
        return (
            f"{subject} has a kink off the diagonal, which puts mass on a line other than x1 = x2: {switch}. "
            "The chart's theorems allow mass on the diagonal alone."
        )
    return (
        f"{subject} changes its formula off the diagonal: {switch}. "
        "It must be smooth on each side of x1 = x2, for all positive times and all parameters in their ranges."
    )
