"""Reasons why a function is no density, each with a witness."""

import contextlib
import itertools
import math
from collections.abc import Iterator

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError
from btbe.laws.evaluator import Closed, bind
from btbe.laws.integrated import landmarks_of, total_mass
from btbe.numerics.quadrature import checked_totals, integrate
from btbe_derive.algebra.limits import at_zero
from btbe_derive.algebra.signs import must_be_positive
from btbe_derive.algebra.symbols import gap, t
from btbe_derive.floating.logspace import log_abs
from btbe_derive.floating.numeric import as_formula
from btbe_derive.forms.sequential import SequentialModel
from btbe_derive.forms.witnesses import break_places, differs_from, located, negative
from btbe_derive.specs import sampling
from btbe_derive.specs.spec import WAIT, is_wait

_SAMPLES = 4  # at which it is integrated. The runtime does so again at any parameters that it is given.
_VAST = 80


def density_faults(model: SequentialModel) -> Iterator[str]:
    regions, of_wait = model.regions, is_wait(model.regions.spec)
    stated = {1: regions.formulas[WAIT]} if of_wait else {case: each.density for case, each in model.branches.items()}
    if not stated:
        yield "the density is 0 everywhere"
    for case, density in stated.items():
        for part in must_be_positive(density):
            for where in negative(part, regions, case, of_wait):
                yield f"the density is not real (a log or a root of a negative number) at {where}"
        yield from (f"the density is negative at {where}" for where in negative(density, regions, case, of_wait))
    if model.pooled is not None and (whole := at_zero(model.pooled, t)) is not None:
        yield from (_wrong_total(*found) for found in differs_from(whole, 1, regions))
    densities = [Closed(as_formula(log_abs(each), (t, gap, *regions.parameters))) for each in stated.values()]
    closed = [each for each in model.first_densities.values() if each is not None]
    firsts = [Closed(as_formula(log_abs(each), (t, *regions.parameters))) for each in closed]
    for index, values in enumerate(sampling.typical(regions.spec, _SAMPLES)):
        breaks = break_places(regions, [values])[0]
        if any(_is_vast(each, values) for each in densities):
            yield located("the density grows so large that its integral is far above 1", regions.witness(values))
            continue
        try:
            total = sum(_mass(each, values, breaks) for each in firsts) if firsts else total_mass(densities, values)
        except BtbeError:
            if not index:  # at other parameters a tail may outlast the doubles, and the runtime then says so
                fault = located("btbe cannot integrate its density to nine digits", regions.witness(values))
                raise BtbeError(
                    f"{regions.spec.name} cannot be checked: {fault}. Its tails are too heavy or its peaks too sharp, "
                    "or it has no finite integral. Give other examples, or its survival function."
                ) from None
        else:
            if not math.isclose(total, 1, rel_tol=1e-9):
                yield _wrong_total(total, regions.witness(values))


def _is_vast(log_density: Closed, values: sampling.Values) -> bool:
    """A quick test for a density that diverges, whose integral could take minutes to give up on.

    In the logs of its times, a density above exp(_VAST) would have to be narrower than doubles can tell.
    """
    density, times = bind(log_density, values), np.meshgrid(*[np.geomspace(1e-8, 1e8, 33)] * 2)
    first, later = (each.ravel() for each in times)
    areas = np.log(first) + np.log(later)
    if not (vast := np.flatnonzero(density.rough(first, later) + areas > _VAST)[:1]).size:
        return False
    with contextlib.suppress(BtbeError):  # doubles alone may be wrong
        return bool(density(first[vast], later[vast], tolerance=1e-3)[0] + areas[vast[0]] > _VAST)
    return False


def _mass(log_density: Closed, values: sampling.Values, breaks: Array) -> float:
    """Of a density of one time."""
    density = bind(log_density, values)
    edges = np.unique([0, *breaks[breaks > 0], np.inf])
    found = integrate(lambda times, _: density(times), [*itertools.pairwise(edges)], landmarks_of([density]), 1e-11)
    with np.errstate(over="ignore"):
        return float(np.exp(checked_totals(found, 1e-9, 0)).sum())


def _wrong_total(total: float, where: str) -> str:
    return located(f"the density integrates to {total:.10g}, not 1", where)
