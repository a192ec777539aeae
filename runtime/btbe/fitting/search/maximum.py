"""From no starting values to a confirmed maximum.

Every climb pays a penalty for its distance from z = 0, the neutral point. That is firm at first, which tames a bad
start and slides along any ridge to the point nearest to neutral. It is then too faint to move an estimate, but still
stops a parameter that would run to an open end of its range, about 1e-4 short of the supremum of the log-likelihood.
"""

import math
from dataclasses import replace

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, UNKNOWN, UNTIED
from btbe.errors import BtbeError
from btbe.families.family import definition_of
from btbe.fitting.search.newton import NEAR_ENOUGH, Point, climb, examine, is_hopeless
from btbe.fitting.search.objective import Coordinates, Objective
from btbe.laws.evaluator import CheckedEvaluator
from btbe.observing.pairs import cases_of
from btbe.observing.sample import Sample

_FIRM = 1e-3  # for each vector
FAINT = 1e-5
FLAT = 2e-3  # information below this is a standard error above 20 in a logarithm
_FEW, _SOME = 200, 4000  # vectors on which starts are tried, and on which their summits are compared
_TOLERANCE = 1e-10


def maximise(coordinates: Coordinates, sample: Sample) -> tuple[Objective, Point]:
    """The highest summit found, or else the highest point. The sample must be sorted."""
    whole = Objective(coordinates, sample)
    if not coordinates.names:
        return whole, _possible(coordinates, climb(whole, np.empty(0), 0, 0))
    few = Objective(coordinates, _for_starts(coordinates, sample.thinned(_FEW)))
    some = Objective(coordinates, sample.thinned(_SOME))
    foothills: list[Array] = []
    for start in _starts(few):
        z = _folded(coordinates, _firm_climb(few, start, 1e-4).z)
        if not any(np.allclose(z, other, atol=0.05) for other in foothills):
            foothills.append(z)
    summits = [_faint_climb(some, _firm_climb(some, z, 1e-8).z) for z in foothills]
    best = max(summits, key=_merit)
    if len(sample) > _SOME:
        best = _faint_climb(whole, best.z, rounds=100 if best.converged else 10)
    if is_hopeless(whole, best):
        best = max(best, _past_the_spike(whole, some, best, foothills[0]), key=_merit)
    return _confirm(whole, _possible(coordinates, best))


def rough_maximum(coordinates: Coordinates, sample: Sample) -> Array:
    """Near a summit, from one start, and with nothing confirmed. The sample must be sorted."""
    few = Objective(coordinates, _for_starts(coordinates, sample.thinned(_FEW // 2)))
    starts = np.array(_starts(few))
    z = climb(few, starts[np.argmax(few.values(starts))], _FIRM * len(few.sample), 0.1, rounds=12).z
    return climb(Objective(coordinates, sample.thinned(2 * _FEW)), z, FAINT, 0.5, rounds=2).z


def refit(objective: Objective, z: Array) -> Array | None:
    """The summit nearest to z, to the few digits that a resample needs. None if there is none."""
    point = climb(objective, _firm_climb(objective, objective.coordinates.off_the_ends(z), 1e-2).z, FAINT, 1e-4)
    return _onto_ends(objective, point.z) if point.converged else None


def checked_loglik(objective: Objective, parameters: Array) -> float:
    return float(objective.likelihood(CheckedEvaluator(parameters))[0, 0])


def _merit(point: Point) -> tuple[bool, float]:
    return point.converged, float(point.value - FAINT * point.z @ point.z / 2)


def _past_the_spike(whole: Objective, some: Objective, spike: Point, start: Array) -> Point:
    """Climb again with the coordinate that ran away held at neutral, and then let it go.

    A climb can end on a spike over one vector. One that it found in part of a sample makes the rest impossible.
    """
    coordinates, index = whole.coordinates, int(np.argmax(abs(spike.z)))
    z = coordinates.off_the_ends(np.where(np.arange(len(start)) == index, 0, start))
    held, others = coordinates.holding(index, z), np.delete(z, index)
    for sample in (some.sample, whole.sample):
        others = climb(Objective(held, sample), others, FAINT, 1e-8, rounds=40).z
    # Level ground can lead back to the spike, by steps that gain next to nothing. A coarse climb does not take them.
    coarse = climb(whole, np.insert(others, index, z[index]), FAINT, 10 * NEAR_ENOUGH, rounds=30)
    fine = _faint_climb(whole, coarse.z, rounds=10) if coarse.converged else coarse
    return fine if fine.converged else coarse


def _possible(coordinates: Coordinates, best: Point) -> Point:
    if best.value == -np.inf:
        raise BtbeError(
            f"No parameters of {coordinates.family.name} were found at which these data can occur. Check for an order "
            "or a tie that the family or a fixed parameter rules out, and for times of wildly different sizes."
        )
    return best


def _firm_climb(objective: Objective, z: Array, tolerance: float) -> Point:
    return climb(objective, z, _FIRM * len(objective.sample), tolerance)


def _faint_climb(objective: Objective, z: Array, rounds: int = 100) -> Point:
    """It ends with a step that takes even the faint penalty off every direction that the data decide."""
    point = climb(objective, z, FAINT, _TOLERANCE * max(1, len(objective.sample) / 1000), rounds)
    if not point.converged:
        return point
    curvatures, axes = np.linalg.eigh(point.information)
    decided = axes[:, curvatures > FLAT]
    z = point.z + decided @ (decided.T @ point.slope / curvatures[curvatures > FLAT])
    if not objective.values(z[None])[0] > point.value - 1e-9 * len(objective.sample):
        z = point.z
    z = _onto_ends(objective, z)
    last = examine(objective, z, objective.values(z[None])[0], point.steps)
    return replace(last, converged=True) if np.isfinite(last.information).all() else point


def _onto_ends(objective: Objective, z: Array) -> Array:
    """Put each parameter that is beside a closed end on it, if that costs nothing."""
    z = _folded(objective.coordinates, z)
    for index, link in enumerate(objective.coordinates.links):
        for turn in (turn for turn in link.turns if abs(z[index] - turn) < 0.01):
            moved = np.where(np.arange(len(z)) == index, turn, z)
            before, after = objective.values(np.stack([z, moved]))
            z = moved if after > before - 1e-8 - 1e-14 * abs(before) else z
    return z


def _folded(coordinates: Coordinates, z: Array) -> Array:
    """The z nearest to 0 with the same parameters: a link with a closed end repeats itself."""
    return np.array([link.folded(x) for link, x in zip(coordinates.links, z, strict=True)])


def _for_starts(coordinates: Coordinates, sample: Sample) -> Sample:
    """Where S is an integral, a likeness of the sample that needs none: exact times, each watched from its start."""
    formulas = definition_of(coordinates.family).formulas
    if formulas.has_closed_survival(*UNTIED):
        return sample
    case = cases_of(sample)
    known = case != UNKNOWN
    likeness = replace(
        sample.on_grid(None),
        times=np.where(known, sample.times, sample.times.min(axis=0)),
        observed=sample.observed & known,
    )
    possible = np.array([name is None or name in formulas.first for name in CASE_NAMES])[case] & ~likeness.zero
    return likeness[possible] if likeness.observed[:, possible].sum() > 0.7 * sample.observed.sum() else sample


def _starts(objective: Objective) -> list[Array]:
    """The family's example in the data's unit, the neutral point, and the likeliest of a scatter round each."""
    coordinates = objective.coordinates
    count = len(coordinates.names)
    centres = [coordinates.example(), coordinates.off_the_ends(np.full(count, 0.01))]
    if not coordinates.scaling.exact:
        centres.insert(0, _carried(objective))
    scatter = np.concatenate(np.array(centres)[:, None] + np.random.default_rng(0).normal(size=(16, count)))
    likeliest = np.argsort(-objective.values(scatter), kind="stable")[: max(1, 2 * (count - 4))]
    return [*centres, *scatter[likeliest]]


def _carried(objective: Objective) -> Array:
    """With no law for the unit, fit the data in the example's unit and then change that by degrees."""
    coordinates, z = objective.coordinates, objective.coordinates.example()
    distance = math.log(coordinates.scaling.example_time / coordinates.time)
    for factor in np.exp(np.linspace(distance, 0, 2 + min(int(abs(distance)), 60))):
        moved = Coordinates(coordinates.family, coordinates.fixed, coordinates.time * factor)
        z = climb(Objective(moved, objective.sample.scaled(factor)), z, 1e-3, 1e-2, rounds=30).z
    return z


def _confirm(objective: Objective, point: Point) -> tuple[Objective, Point]:
    """Check a summit. If doubles or the derivatives misled the climb or stalled it, finish it with care."""
    worth_checking = point.converged or (len(objective.sample) <= _SOME and not is_hopeless(objective, point))
    if not worth_checking or (_value_holds(objective, point) and _slope_holds(objective, point)):
        return objective, point
    careful = Objective(objective.coordinates, objective.sample, careful=True)
    again = _faint_climb(careful, point.z, rounds=8)
    if again.converged and _value_holds(careful, again):
        return careful, again
    return objective, replace(point, converged=False)


def _value_holds(objective: Objective, point: Point) -> bool:
    error = checked_loglik(objective, objective.coordinates(point.z)) - point.value
    return abs(error) < 1e-3 + 1e-8 * len(objective.sample) + 1e-9 * abs(point.value)


def _slope_holds(objective: Objective, point: Point) -> bool:
    """Whether differences of values, in place of the derivatives, would promise no further gain."""
    curvatures, axes = np.linalg.eigh(point.information)
    error = axes.T @ np.nan_to_num(objective.differences(point.z, point.steps) - point.slope, posinf=0, neginf=0)
    return bool((error**2 / np.maximum(abs(curvatures), FLAT)).sum() < NEAR_ENOUGH)
