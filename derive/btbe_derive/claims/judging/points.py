"""The points at which a claim is tried: the same on every machine, and short enough to type again."""

import functools
import itertools
import math
import random
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import sympy as sp

from btbe.families.model import Model, laws_of
from btbe_derive.claims.claim import Claim, First, Point, Printed
from btbe_derive.claims.subject import ALPHA, X1, X2, T, Y
from btbe_derive.claims.symbolic.evaluate import Evaluator
from btbe_derive.specs import sampling
from btbe_derive.specs.spec import Parameter, Spec

_ALPHAS = (0.01, 0.2, 1e-4, 0.05, 0.7, 1e-8, 0.002, 0.45, 0.98, 1e-13, 0.1, 1e-6, 0.9999)
_AT_SWITCHES = 300  # points
_AROUND = (1, 0.999, 1.001, 0.5, 2, 0.01, 100)
_Row = dict[str, float]


def points(claim: Claim, first: First, spread: float) -> Iterator[Point]:
    """The example, the edges of the ranges alone and together, and the inside, out to `spread` times the example."""
    if not free_keys(claim, first):
        yield _placed(dict.fromkeys((ALPHA, T, Y), 0.5), claim, first)
        return
    rng, rows = random.Random(0), _parameter_rows(claim, spread)
    switches = _switches(claim)
    for index, row in enumerate(rows + rows[:1] * (_AT_SWITCHES if switches else 0)):
        values = {**row, **_shift(claim, row, rows[1 + index % 20], rng.choice(rows), rng if index else None)}
        values[ALPHA] = _ALPHAS[index % len(_ALPHAS)] if index % 2 == 0 else _short(10 ** -rng.uniform(0.01, 5), 2)
        if {T, X1, X2} & {*free_keys(claim, first)}:
            values |= _times(claim.models(_exact(values) | {**claim.pins})[0], rng if index else None)
        else:
            values |= {T: 1, Y: 2}
        if index >= len(rows):
            values |= {_as_time(key, first): rng.choice(each) for key, each in switches.items() if rng.random() < 0.85}
        yield _placed(values, claim, first)


def used_keys(claim: Claim, first: First) -> list[str]:
    """The variables that the claim or its quantity depends on."""
    times = ((), (T,), (X1, X2))[claim.kind.times]
    chart = (ALPHA,) * claim.kind.uses_alpha
    return list(dict.fromkeys([*claim.ranges, *claim.shifted.values(), *chart, *times, *sorted(claim.mentioned)]))


def free_keys(claim: Claim, first: First) -> list[str]:
    """Those of them that are not pinned."""
    pinned = {_as_time(key, first) for key in claim.pins} | ({ALPHA} if "ats0" in claim.options else set())
    return [key for key in used_keys(claim, first) if _as_time(key, first) not in pinned]


def _as_time(key: str, first: First) -> str:
    """x1 and x2 are t and y, in the case's order."""
    return {X1: Y if first == 2 else T, X2: T if first in (2, "tie") else Y}.get(key, key)


def _placed(values: _Row, claim: Claim, first: First) -> Point:
    """With the pins put in, and the times in the case's order."""
    pins = {_as_time(key, first): value for key, value in claim.pins.items()}
    point = _exact(values) | pins
    if first == "tie":
        point[Y] = point[T]
    elif point[T] >= point[Y] and not {T, Y} <= set(pins):
        ratio = _decimal(_short(1 + values[Y] / values[T], 3))
        point |= {T: point[Y] / ratio} if Y in pins else {Y: point[T] * ratio}
    return point | {key: point[_as_time(key, first)] for key in (X1, X2)}


def _parameter_rows(claim: Claim, spread: float) -> list[_Row]:
    spec = claim.subject.spec
    rows = _rows(tuple(spec.parameters), tuple(claim.ranges.values()), spread)
    return [dict(zip(claim.ranges, row, strict=True)) for row in rows]


@functools.lru_cache(maxsize=64)
def _rows(names: tuple[str, ...], parameters: tuple[Parameter, ...], spread: float) -> list[sampling.Values]:
    box = Spec("box", sp.Add(*map(sp.Symbol, names)), dict(zip(names, parameters, strict=True)))
    equal = [tuple(value if value in p.range else p.example for p in parameters) for value in (1.0, 0.5, 2.0, 0.0)]
    groups = sampling.typical(box, 30), sampling.searching(box), equal, sampling.typical(box, 40, spread)
    mixed = dict.fromkeys(row for rows in itertools.zip_longest(*groups) for row in rows if row is not None)
    inside = [row for row in mixed if all(value in p.range for value, p in zip(row, parameters, strict=True))]
    return list(itertools.islice(itertools.cycle(inside), max(len(inside), 100)))


def _shift(claim: Claim, row: _Row, other: _Row, far: _Row, rng: random.Random | None) -> _Row:
    """Mostly to within a factor of 3 of the model in control, and sometimes to anywhere."""
    anywhere, shifted = rng is not None and rng.random() < 0.3, {}
    for key, star in claim.shifted.items():
        near = _short(float(claim.pins.get(key, row[key])) * (3 ** rng.uniform(-1, 1) if rng else 1.5), 3)
        shifted[star] = far[key] if anywhere else near if near and near in claim.ranges[key].range else other[key]
    return shifted


def _times(model: Model, rng: random.Random | None) -> _Row:
    """Mostly where the model has its mass, from one far tail to the other; sometimes with no regard to it."""
    landmarks = _landmarks(model)
    if rng is None:
        time = _short(math.exp(landmarks[len(landmarks) // 2]), 1)
        return {T: time, Y: _short(3 * time, 2)}
    middle = len(landmarks) // 2
    low, high = rng.choice(
        [(-25, 25), (landmarks[0], landmarks[-1] + 1), *[(landmarks[middle - 1], landmarks[-1])] * 2]
    )
    time = _short(math.exp(rng.uniform(low, high)), 3)
    return {T: time, Y: _short(time * (1 + 10 ** rng.uniform(*rng.choice([(-1, 1), (-1, 1), (-5, 6)]))), 7)}


@functools.lru_cache(maxsize=4096)
def _landmarks(model: Model) -> Sequence[float]:
    return [min(max(mark, -600), 600) for mark in laws_of(model).pooled.landmarks.tolist()]


def _switches(claim: Claim) -> dict[str, list[float]]:
    """Values on and around the numbers at which the claim may change its behaviour, for each variable.

    Those are the numbers inside a max, min, abs or condition, and any that lie beyond the usual points.
    """
    if isinstance(claim.statement, Printed):
        return {}
    parts = {part: _sizes(part) for part in claim.statement.atoms(sp.Max, sp.Min, sp.Abs, sp.Rel)}
    parts.setdefault(claim.statement, {size for size in _sizes(claim.statement) if not 1e-5 < size < 1e5})
    found: dict[str, set[float]] = defaultdict(set)
    for part, sizes in parts.items():
        around = {_short(side * size * factor, 12) for size in sizes for side in (1, -1) for factor in _AROUND}
        for symbol in part.free_symbols:
            found[symbol.name] |= {value for value in around if value in claim.bounds[symbol.name]}
    return {key: sorted(found[key]) for key in sorted(found) if found[key]}


def _sizes(expr: sp.Basic) -> set[float]:
    """Of its numbers and their reciprocals."""
    numbers = {part for part in sp.preorder_traversal(expr) if isinstance(part, sp.Expr) and part.is_number}
    evaluator = Evaluator({})
    sizes = [abs(evaluator.value(part, {}) or 0) for part in sorted(numbers, key=sp.default_sort_key)]
    return {float(size**power) for size in sizes if 1e-290 < size < 1e290 for power in (1, -1)}


def _short(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _decimal(value: float) -> Fraction:
    return Fraction(repr(value))


def _exact(values: Mapping[str, float]) -> dict[str, Fraction]:
    return {key: _decimal(value) for key, value in values.items()}
