"""Parameter values that cover a spec's ranges, the same on every machine."""

import itertools
import math
import random
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.families.ranges import DependentRange, are_inside
from btbe_derive.specs.spec import Parameter, Spec, is_wait

Values = tuple[float, ...]


def example(spec: Spec) -> Values:
    return tuple(parameter.example for parameter in spec.parameters.values())


def typical(spec: Spec, count: int, spread: float = 3.0) -> list[Values]:
    """The example, then points inside the ranges. An unbounded parameter stays within `spread` of its example."""
    rng = random.Random(0)
    parameters = _standard(spec)
    draws = _placed(spec, (tuple(_draw(p, rng, spread) for p in parameters) for _ in range(20 * count)))
    return [*itertools.islice(itertools.chain([example(spec)], draws, itertools.repeat(example(spec))), count)]


def searching(spec: Spec) -> list[Values]:
    """Points at which a formula is likely to break: the typical ones, each edge alone, then mixed edges."""
    rng = random.Random(1)
    parameters = _standard(spec)
    centre = tuple(parameter.example for parameter in parameters)
    edges = [list(_edges(parameter)) for parameter in parameters]
    alone = [(*centre[:i], edge, *centre[i + 1 :]) for i, each in enumerate(edges) for edge in each]
    mixed = [
        tuple(
            rng.choice(each) if rng.random() < 0.6 else _draw(p, rng, 10)
            for p, each in zip(parameters, edges, strict=True)
        )
        for _ in range(80)
    ]
    return list(dict.fromkeys([example(spec), *_placed(spec, alone), *typical(spec, 30, 10), *_placed(spec, mixed)]))


def is_legal(spec: Spec, values: Values) -> bool:
    ranges = {name: parameter.range for name, parameter in spec.parameters.items()}
    return are_inside(dict(zip(ranges, values, strict=True)), ranges)


def _standard(spec: Spec) -> list[Parameter]:
    """With a stand-in for each parameter whose range depends on others."""
    examples = dict(zip(spec.parameters, example(spec), strict=True))
    return [
        Parameter(str(p.range.standard), float(p.range.standardised(p.example, examples)))
        if isinstance(p.range, DependentRange)
        else p
        for p in spec.parameters.values()
    ]


def _placed(spec: Spec, rows: Iterable[Values]) -> Iterator[Values]:
    """Each stand-in's value gives way to the parameter's own, kept inside its ends by more than their rounding."""
    for row in rows:
        values = dict(zip(spec.parameters, row, strict=True))
        for name, parameter in spec.parameters.items():
            if isinstance(interval := parameter.range, DependentRange):
                value = interval.placed(values[name], values)
                here = interval.at(values)
                slack = 1e-13 * abs(value)
                values[name] = min(max(value, here.lower + slack), here.upper - slack)
        if is_legal(spec, placed := tuple(values.values())):
            yield placed


def as_columns(samples: Sequence[Values]) -> list[Array]:
    """One for each parameter, to broadcast against a row of times."""
    return [column[:, None] for column in np.array(samples).reshape(len(samples), -1).T]


def witness(spec: Spec, values: Values, first: int | None = None, point: tuple[float, float] = (0, 0)) -> str:
    """Parameters and a point, in the user's names."""
    parts = [f"{name} = {value:.6g}" for name, value in zip(spec.parameters, values, strict=True)]
    if first is not None and is_wait(spec):
        parts.append(f"x = {point[0]:.6g}")
    elif first is not None:
        a, b = point if first == 1 else point[::-1]
        parts.append(f"(x1, x2) = ({a:.6g}, {b:.6g})")
    return ", ".join(parts)


def _draw(parameter: Parameter, rng: random.Random, spread: float) -> float:
    lower, upper = parameter.range.lower, parameter.range.upper
    factor = spread ** rng.uniform(-1, 1)
    if math.isfinite(upper - lower):
        value = lower + (upper - lower) * rng.uniform(0.05, 0.95)
    elif math.isinf(lower) and math.isinf(upper):
        value = rng.choice((-1, 1)) * (parameter.example or 1) * factor
    else:
        value = _away(parameter, factor)
    short = float(f"{value:.4g}")
    return short if lower < short < upper else value


def _away(parameter: Parameter, factor: float) -> float:
    """For a half-line: the point `factor` times as far from its end as the example is."""
    end, side = (parameter.range.lower, 1) if parameter.range.upper == math.inf else (parameter.range.upper, -1)
    return end + side * (abs(parameter.example - end) or 1) * factor


def _edges(parameter: Parameter) -> Iterator[float]:
    lower, upper = parameter.range.lower, parameter.range.upper
    yield from parameter.range.closed_ends
    if math.isfinite(upper - lower):
        yield from (lower + (upper - lower) * share for share in (0.25, 0.75, 0.02, 0.98, 1e-4, 1 - 1e-4))
    elif math.isinf(lower) and math.isinf(upper):
        yield from (side * (parameter.example or 1) * size for size in (1.5, 0.01, 8, 100) for side in (1, -1))
    else:
        yield from (_away(parameter, factor) for factor in (0.2, 5, 0.02, 50, 1e-4, 1e4))
