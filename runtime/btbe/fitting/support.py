"""Refuse data that a family cannot produce at any parameters, and say what to do about them."""

from collections.abc import Callable, Iterator

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED
from btbe.errors import BtbeError, VectorError
from btbe.families.family import Family, definition_of
from btbe.fitting.coordinates import Coordinates
from btbe.fitting.likelihood import Terms
from btbe.inputs import Flags
from btbe.laws.evaluator import Evaluator
from btbe.numerics.quadrature import Index
from btbe.numerics.spans import LOG_ZERO
from btbe.observing.sample import Sample


class ShapeError(VectorError):
    """The vectors have an order that the family rules out."""


def check_shape(family: Family, sample: Sample) -> None:
    """The sample is as it was given, with only the caller's own terminal event."""
    formulas, (low, high) = definition_of(family).formulas, sample.cells()
    for case in UNTIED:
        own, other = case - 1, 2 - case
        leads = sample.observed[own] & (high[own] <= low[other]) & ~sample.tied
        if case not in formulas.first and leads.any():
            raise ShapeError(
                f"In {family.name}, x{case} never comes first, but it does in "
                f"{_listed(sample, np.flatnonzero(leads))}. Check which column is x1, or choose another family."
            )
        if case in formulas.terminal and (followed := leads & sample.observed[other] & ~sample.never[other]).any():
            raise ShapeError(
                f"In {family.name}, x{case} ends a vector, but x{3 - case} follows it in "
                f"{_listed(sample, np.flatnonzero(followed))}. Check which column is x1. To leave such events out, "
                f"give --terminal {case} (terminal= in Python)."
            )


def check_breaks(family: Family, sample: Sample, coordinates: Coordinates) -> None:
    """The likelihood has a corner or a jump wherever a break meets an event, so no search can be trusted with one."""
    formulas = definition_of(family).formulas
    if not formulas.breaks.exist:
        return
    ordinary = definition_of(family).ordinary()
    places = [formulas.breaks.at([*(ordinary | moved).values()]) for moved in ({}, *_each_moved(family, ordinary))]
    moving = [name for name, moved in zip(ordinary, places[1:], strict=True) if not _alike(moved, places[0])]
    if free := [name for name in moving if name in coordinates.names]:
        earliest = [
            f"{times[seen].min():.6g}" for times, seen in zip(sample.times, sample.observed, strict=True) if seen.any()
        ]
        verb = "sets" if len(free) == 1 else "set"
        raise BtbeError(
            f"In {family.name}, {' and '.join(free)} {verb} where a formula changes, and the "
            f"likelihood is not smooth there. Give --fix {' '.join(f'{name}=VALUE' for name in free)} (fix= in "
            "Python). For a change of hazard, compare the log-likelihoods of a few values. For the start of a support, "
            f"take one just below the earliest times seen, which are {' and '.join(earliest)}."
        )
    scatter = np.random.default_rng(0).uniform(-0.3, 0.3, (4, len(coordinates.names)))
    if (never := _impossible(family, coordinates(coordinates.example() + scatter), sample, ~sample.tied, np.all)).size:
        raise VectorError(
            f"With these fixed values, {family.name} cannot produce {_listed(sample, never)}. Fix the start of its "
            "support at an earlier time."
        )


def _each_moved(family: Family, values: dict[str, float]) -> Iterator[dict[str, float]]:
    return ({name: definition_of(family).ranges[name].nudged(value, 0.3)} for name, value in values.items())


def _alike(a: tuple[Array, Array], b: tuple[Array, Array]) -> bool:
    return all(map(np.array_equal, a, b))


def check_support(family: Family, sample: Sample, ordinary: Array) -> None:
    """`ordinary` holds a few unremarkable sets of parameters, in the data's unit and with the fixed ones in place."""
    if sample.resolution:
        return
    faults = []
    if (zeros := _impossible(family, ordinary, sample, sample.zero, np.any)).size:
        faults.append(f"a time of 0 ({_listed(sample, zeros)}), where its density is zero or infinite")
    if (ties := _impossible(family, ordinary, sample, sample.tied & ~sample.zero, np.all)).size:
        faults.append(f"a tie ({_listed(sample, ties)})")
    if faults:
        grid = sample.grid()
        raise VectorError(
            f"{family.name} cannot produce {', or '.join(faults)}. If the times are rounded, give the step with "
            "--resolution (resolution= in Python)"
            + (f": they are all multiples of {grid:g}." if grid else ".")
            + (" If a 0 is no real time, leave its vector out." if zeros.size else "")
            + (" If the ties are real, choose a family that has them." if ties.size else "")
        )


def _impossible(family: Family, ordinary: Array, sample: Sample, suspects: Flags, rule: Callable[..., Flags]) -> Index:
    terms = Terms(definition_of(family).formulas, sample[suspects])(Evaluator(ordinary))[0]
    return np.flatnonzero(suspects)[rule(~(abs(terms) < -LOG_ZERO), axis=0)]


def _listed(sample: Sample, rows: Index) -> str:
    x1, x2 = sample.times[:, rows[0]]
    more = f", and {rows.size - 1:,} more" if rows.size > 1 else ""
    return f"vector {rows[0] + 1}, with the times {x1:g} and {x2:g}{more}"
