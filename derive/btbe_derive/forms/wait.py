"""From a wait to a sequential model: a first event of one case, which nothing follows."""

from collections.abc import Iterator

import sympy as sp

from btbe_derive.algebra.symbols import t, y
from btbe_derive.algebra.tidy import logarithm, tidy
from btbe_derive.forms.break_faults import break_faults
from btbe_derive.forms.density import tail_of
from btbe_derive.forms.density_faults import density_faults
from btbe_derive.forms.sequential import SequentialModel, on_diagonal
from btbe_derive.forms.transition_faults import wait_faults
from btbe_derive.forms.transitions import transition_of
from btbe_derive.specs.spec import WAIT
from btbe_derive.stages.regions import Regions


def model_of_wait(regions: Regions) -> SequentialModel:
    if regions.spec.density is not None:
        return _model_of_density(regions)
    hazard, log_sf = transition_of(regions, WAIT)
    survival = None if log_sf is None else tidy(sp.exp(log_sf))
    density = None if survival is None else tidy(hazard * survival)
    return SequentialModel(regions, survival, {1: density}, {}, {}, {1: hazard}, log_sf)


def faults_of_wait(model: SequentialModel) -> Iterator[str]:
    """Those at a break come first, since a wait has no hazard past the end of its support."""
    yield from break_faults(model)
    yield from density_faults(model) if model.of_density else wait_faults(model)


def _model_of_density(regions: Regions) -> SequentialModel:
    """S is the integral of the density from t on, and the hazard is the density over S."""
    density = regions.formulas[WAIT]
    if (tail := tail_of(density.xreplace({t: y}))) is None or (survival := on_diagonal(tail)) == 0:
        return SequentialModel(regions, None, {1: density}, {}, {}, of_density=True)
    hazard = tidy(density / survival)
    return SequentialModel(regions, survival, {1: density}, {}, {}, {1: hazard}, logarithm(survival), of_density=True)
