"""Fit one sample with one family, or with a flexible one."""

from collections.abc import Mapping, Sequence
from os import PathLike

from btbe.errors import BtbeError
from btbe.families.family import Family, definition_of, load_family
from btbe.families.flexible import NAME as FLEXIBLE
from btbe.fitting.assessment import Assessment
from btbe.fitting.cautions import on_endings
from btbe.fitting.estimate import estimate
from btbe.fitting.flexible.estimate import estimate_flexible
from btbe.fitting.result import Fit
from btbe.observing.sample import Sample

FamilyLike = Family | str | PathLike[str]
Candidate = Family | None  # None is a flexible family, whose shape the data decide
_FINEST = 1e-12  # resolution, as a share of the largest time: below it, doubles cannot hold a cell's two ends


def as_candidate(family: FamilyLike) -> Candidate:
    if isinstance(family, Family):
        return None if definition_of(family).source.is_fitted_to_data else family
    return None if isinstance(family, str) and family.lower() == FLEXIBLE else load_family(family)


def name_of(candidate: Candidate) -> str:
    return candidate.name if candidate else FLEXIBLE


def fit_sample(
    candidate: Candidate, sample: Sample, fix: Mapping[str, float] | None, method: str, notes: Sequence[str] = ()
) -> Fit:
    found = estimate(candidate, sample, fix, method) if candidate else estimate_flexible(sample)
    terminal = found.sample.observation.terminal
    endings = on_endings(sample, terminal, ()) if candidate else on_endings(sample, (), terminal)
    return Fit(Assessment(found, [*notes, *endings]))


def fittable(sample: Sample) -> Sample:
    if not len(sample):
        raise BtbeError("There are no vectors to fit.")
    if not sample.observed.any():
        raise BtbeError("Every time is censored, so there is nothing to fit. Use 1 for an event and 0 for censored.")
    if sample.resolution and sample.resolution < _FINEST * (largest := sample.times[sample.times < float("inf")].max()):
        raise BtbeError(
            f"The resolution {sample.resolution:g} is too fine for times up to {largest:g}: the limit is {_FINEST:g} "
            "of the largest time. Give the step to which the times were rounded."
        )
    return sample.finite()
