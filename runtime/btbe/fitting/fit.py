"""From a caller's family and columns to a fit."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike

from numpy.typing import ArrayLike

from btbe.cases import Terminal
from btbe.errors import BtbeError
from btbe.families.family import Family, definition_of, load_family
from btbe.fitting.checking.assessment import Assessment
from btbe.fitting.estimate import estimate
from btbe.fitting.result import Fit
from btbe.observing.observation import as_observation
from btbe.observing.sample import Sample, as_sample

FamilyLike = Family | str | PathLike[str]
_FINEST = 1e-12  # resolution, as a share of the largest time: below it, doubles cannot hold a cell's two ends


def fit(
    family: FamilyLike,
    x1: ArrayLike,
    x2: ArrayLike,
    observed1: ArrayLike | None = None,
    observed2: ArrayLike | None = None,
    resolution: float | None = None,
    *,
    fix: Mapping[str, float] | None = None,
    method: str = "mle",
    terminal: Terminal = None,
) -> Fit:
    """Estimate a family's parameters from in-control vectors. Read the result's `warnings` before using it.

    Where `observed` is false, the time is censored. With a `resolution` r, an observed time x stands for
    x - r/2 to x + r/2. `fix` holds parameters at given values. `method` is "mle", or one of the paper's:
    "moments" for gbe, "equations" for mobe and "em" for mobw. With `terminal` 1 or 2, a vector in which that time
    comes first ends there, and the other time is censored then or is inf.
    """
    family, given = as_family(family), as_observation(resolution, terminal)
    # The family's own terminal event explains an inf. Only the caller's leaves out an event that follows it.
    sample = as_sample(given.also_ended_by(definition_of(family).formulas.terminal), x1, x2, observed1, observed2)
    return fit_sample(family, fittable(replace(sample, observation=given)), fix, method)


def fit_sample(family: Family, sample: Sample, fix: Mapping[str, float] | None, method: str) -> Fit:
    return Fit(Assessment(estimate(family, sample, fix, method), int(sample.past_the_end.sum())))


def as_family(family: FamilyLike) -> Family:
    return family if isinstance(family, Family) else load_family(family)


def fittable(sample: Sample) -> Sample:
    if not len(sample):
        raise BtbeError("There are no vectors to fit.")
    if not sample.observed.any():
        raise BtbeError("Every time is censored, so there is nothing to fit. Use 1 for an event and 0 for censored.")
    if sample.resolution and sample.resolution < _FINEST * (largest := sample.times.max()):
        raise BtbeError(
            f"The resolution {sample.resolution:g} is too fine for times up to {largest:g}: the limit is {_FINEST:g} "
            "of the largest time. Give the step to which the times were rounded."
        )
    return sample
