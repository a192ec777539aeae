"""Hold a module, as the runtime runs it, against the oracle."""

import math
from collections.abc import Iterator, Mapping

import mpmath as mp
import numpy as np

from btbe import BtbeError, Chart, Family, Model
from btbe.cases import CASES, UNTIED
from btbe.charts.base import design_of
from btbe.families.model import laws_of
from btbe.laws.bound import BoundClosed
from btbe_derive.oracle.oracle import Number, Oracle, settled
from btbe_derive.specs import sampling
from btbe_derive.specs.spec import Spec

DIGITS = 1e-9


def check_module(family: Family, spec: Spec) -> None:
    """Raise if they differ: every formula at four sets of parameters, and every integral at the example."""
    models = [family(**dict(zip(spec.parameters, values, strict=True))) for values in sampling.typical(spec, 4)]
    for model in models:
        problems = [*formula_differences(model, spec), *second_limit_differences(Chart(model, alpha=0.02), spec)]
        if model is models[0]:
            problems += [*first_event_differences(Chart(model, alpha=0.02), spec), *mean_differences(model, spec)]
            problems += signal_differences(model, models[-1], spec)
        if problems:
            raise BtbeError(
                f"The code derived for {model} disagrees with numeric integration of its spec, so nothing was "
                f"written: {problems[0]}. If S is a distribution, this is a fault of btbe; please report the spec."
            )


def formula_differences(model: Model, spec: Spec) -> Iterator[str]:
    """S, its derivatives and the first event's densities."""
    laws, median = laws_of(model), float(Oracle(spec, model.parameters).median)
    for first in UNTIED:
        for name in ("sf", "partial", "late_partial", "density"):
            t, y = 0.7 * median, 1.1 * median
            found = float(getattr(laws.branch(first), f"log_{name}")(t, y))
            yield from _log_differs(f"log_{name}_{first}({t:g}, {y:g})", found, spec, model, name, (first, t, y))
        margin = float(laws.margin(3 - first).formula(0, median))
        yield from _log_differs(f"the margin of x{3 - first}", margin, spec, model, "sf", (first, 0, median))
    for case in CASES:
        formula = laws.first_density(case) if case in laws.formulas.first else None
        found = float(formula(median)) if formula else -math.inf
        yield from _log_differs(
            f"the density of case {case} at {median:g}", found, spec, model, "first_density", (case, median)
        )


def second_limit_differences(chart: Chart, spec: Spec, times: list[float] | None = None) -> Iterator[str]:
    """Theorem 2: the true limit must lie within one part in 1e9 of the chart's."""
    model = chart.model
    median = float(Oracle(spec, model.parameters).median)
    for first in (first for first in UNTIED if first in laws_of(model).cases):
        for t in times or (0.2 * median, 1.5 * median):
            for side, tail in enumerate(design_of(chart).judge.limits.tails):
                if not tail:
                    continue
                limit = chart.second_limits(t, first)[side]
                ends = [_tail(spec, model.parameters, first, t, limit * (1 + k * DIGITS), side) for k in (-1, 1)]
                if all(end is not None for end in ends) and not min(ends) <= tail <= max(ends):
                    left = mp.nstr(ends[0], 12)
                    yield f"the second limit {limit!r} after x{first} = {t!r} leaves {left} outside, not {tail:g}"


def first_event_differences(chart: Chart, spec: Spec) -> Iterator[str]:
    """Theorem 1, for a two-sided chart: each case's probability, and its mass beyond each limit."""
    model = chart.model
    oracle = Oracle(spec, model.parameters)
    for case in laws_of(model).cases:
        lcl, ucl = chart.first_limits(case)
        masses = [oracle.first_mass(case, *span) for span in ((0, lcl), (lcl, ucl), (ucl, math.inf))]
        if None in masses or (total := sum(masses)) < 1e-15:  # beyond what brute force resolves
            continue
        yield from _differs(f"P[case {case}]", model.order_probability(case), total)
        for limit, mass in ((lcl, masses[0]), (ucl, masses[2])):
            slack = DIGITS * (limit * oracle.first_density(case, limit) + 0.1 * mass)
            if abs(mass - total * chart.alpha / 2) > slack:
                left = mp.nstr(mass / total, 12)
                yield f"the first limit {limit!r} of case {case} leaves {left} outside, not {chart.alpha / 2:g}"


def mean_differences(model: Model, spec: Spec) -> Iterator[str]:
    try:
        mean = model.mean_tbe()
    except BtbeError:  # the limits need no mean, and a user who asks for it gets this same error
        return
    if mean < math.inf and (expected := Oracle(spec, model.parameters).mean_tbe()) is not None:
        yield from _differs("E[TBE]", mean, expected)


def signal_differences(model: Model, other: Model, spec: Spec) -> Iterator[str]:
    """Theorem 3's closed forms, at whichever special case they ask for."""
    for design, shifted in _special_cases(model, other, spec):
        chart, closed = Chart(design, alpha=0.1), laws_of(design).formulas.signals
        both = laws_of(design).parameters + laws_of(shifted).parameters
        try:
            if closed is None or not np.isfinite(BoundClosed(closed.quiet.program, both)(0.05, 0.05)):
                return
        except NotImplementedError:
            continue
        oracle, (lcl, ucl) = Oracle(spec, shifted.parameters), chart.first_limits(1)
        signal, quiet = 1 - oracle.sf(1, lcl, lcl) + oracle.sf(1, ucl, ucl), 0
        for first in (first for first in UNTIED if first in laws_of(shifted).cases):
            mass, (low, high) = oracle.first_mass(first, lcl, ucl), chart.second_limits(ucl / 2, first)
            signal += mass * (1 - oracle.second_sf(first, ucl / 2, low) + oracle.second_sf(first, ucl / 2, high))
            quiet += mass
        yield from _differs(f"the ARL of {design} shifted to {shifted}", chart.arl(shifted), (1 + quiet) / signal, 10)
        return


def _special_cases(model: Model, other: Model, spec: Spec) -> Iterator[tuple[Model, Model]]:
    yield model, other
    for name, parameter in spec.parameters.items():
        for value in (model.parameters[name], *parameter.range.closed_ends):
            design, shifted = (model.family(**{**each.parameters, name: value}) for each in (model, other))
            yield design, shifted


def _tail(spec: Spec, parameters: Mapping[str, float], first: int, t: float, y: float, side: int) -> Number:
    if y <= t:
        return side
    return settled(
        spec,
        parameters,
        lambda o: o.second_sf(first, t, y) if side else mp.fsub(1, o.second_sf(first, t, y), dps=o.digits),
    )


def _log_differs(
    what: str, found: float, spec: Spec, model: Model, method: str, point: tuple[object, ...]
) -> Iterator[str]:
    if found == -math.inf:
        expected = getattr(Oracle(spec, model.parameters, 140), method)(*point)
        if abs(expected) * float(point[-1]) ** (2 if method == "density" else 1) > 1e-20:  # type: ignore[arg-type]
            yield f"{what} is -inf, but the oracle's value is {mp.nstr(expected, 12)}"
    elif (expected := settled(spec, model.parameters, lambda oracle: getattr(oracle, method)(*point))) is not None:
        yield from _differs(f"exp({what})", mp.exp(found), expected, max(1, abs(found) / 100))


def _differs(what: str, found: Number, expected: Number, slack: float = 1) -> Iterator[str]:
    if not abs(found - expected) <= slack * DIGITS * abs(expected):
        yield f"{what} is {mp.nstr(mp.mpf(found), 12)}, but the oracle's value is {mp.nstr(expected, 12)}"
