"""From a pair's family, a sample and a method to the parameters and what is known of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.charts.design import DEVIATION
from btbe.errors import BtbeError, VectorError
from btbe.families.family import Family, definition_of, family_ended_by, flexible_family, load_family
from btbe.families.flexible import layout_text
from btbe.families.model import Model
from btbe.fitting.coordinates import Coordinates
from btbe.fitting.flexible import Prior, choose, polish, waits_of
from btbe.fitting.published import PUBLISHED, Method
from btbe.fitting.search import Diagnosis, Objective, checked_loglik, diagnose, maximise, parameters_at
from btbe.fitting.support import check_breaks, check_shape, check_support
from btbe.inputs import as_choice
from btbe.observing.sample import Sample

METHODS = ("mle", *PUBLISHED)
PENALISED = "penalised"  # the method of a flexible family


@dataclass(frozen=True, eq=False)
class Estimate:
    method: str
    objective: Objective  # of the sorted sample
    z: Array
    model: Model
    loglik: float
    converged: bool
    diagnosis: Diagnosis
    errors: Array  # standard, of the free parameters; NaN where there is none
    prior: Prior | None = None  # of a flexible family

    @property
    def coordinates(self) -> Coordinates:
        return self.objective.coordinates

    @property
    def sample(self) -> Sample:
        return self.objective.sample

    @property
    def is_flexible(self) -> bool:
        return definition_of(self.model.family).source.is_fitted_to_data

    @property
    def aic(self) -> float:
        return 2 * len(self.z) - 2 * self.loglik

    def deviations(self) -> Array:
        """Sets of parameters that lie a small share of a standard error away, along each axis of the covariance."""
        variances, axes = np.linalg.eigh(self.diagnosis.covariance)
        moves = DEVIATION * np.sqrt(np.clip(variances, 0, 25))[:, None] * axes.T
        return self.coordinates(self.z + moves[variances > 1e-14 * variances.max(initial=0)])

    @property
    def at_maximum(self) -> bool:
        return self.converged and not (self.method in PUBLISHED and PUBLISHED[self.method].covariance)


def estimate(family: Family, sample: Sample, fix: Mapping[str, float] | None, method: str) -> Estimate:
    method = as_choice(method, METHODS, "method")
    coordinates, sample = prepared(family, sample, fix, method)
    if method not in PUBLISHED:
        return _by_likelihood(coordinates, sample)
    return _by_published(method, PUBLISHED[method], coordinates, sample)


def prepared(
    family: Family, sample: Sample, fix: Mapping[str, float] | None, method: str
) -> tuple[Coordinates, Sample]:
    """With any terminal event in both, and the sample sorted. Data that the family cannot have are refused."""
    whole, family = family, family_ended_by(family, sample.observation.terminal)
    check_shape(family, sample)
    terminal = definition_of(family).formulas.terminal
    sample = replace(sample, observation=sample.observation.also_ended_by(terminal)).ended()
    coordinates = Coordinates(family, _fixed(whole, family, fix), sample.typical)
    if method in PUBLISHED:
        _check_method(method, coordinates, sample)
    if (events := int(sample.observed.sum())) <= len(coordinates.names) or (len(sample) < 2 and coordinates.names):
        raise BtbeError(
            f"{len(sample)} vector(s) with {events} observed time(s) are too few to estimate the "
            f"{len(coordinates.names)} free parameter(s) of {family.name}. Collect more, or fix some parameters."
        )
    scatter = np.random.default_rng(0).uniform(-0.3, 0.3, (8, len(coordinates.names)))
    check_breaks(family, sample, coordinates)
    check_support(family, sample, coordinates(coordinates.example() + scatter))
    return coordinates, sample.sorted()


def model_at(coordinates: Coordinates, parameters: Array) -> Model:
    return coordinates.family(**dict(zip(coordinates.family.parameters, parameters.tolist(), strict=True)))


def _by_likelihood(coordinates: Coordinates, sample: Sample) -> Estimate:
    objective, point = maximise(coordinates, sample)
    parameters = parameters_at(coordinates, point.z)
    diagnosis = diagnose(objective, point) if point.converged else Diagnosis.nothing(len(point.z))
    jacobian = coordinates.jacobian(point.z)[:, coordinates.free]
    # A rate is as undecided as the shape that sets its unit.
    known = point.converged & diagnosis.regular & ~jacobian[diagnosis.running | diagnosis.unidentified].any(axis=0)
    sizes = np.maximum(abs(jacobian).max(axis=0, initial=0), 1e-300)  # a tiny rate's variance would underflow
    variances = np.einsum("zp,zw,wp->p", jacobian / sizes, diagnosis.covariance, jacobian / sizes)
    errors = np.where(known, sizes * np.sqrt(abs(variances)), np.nan)
    model, loglik = model_at(coordinates, parameters), checked_loglik(objective, parameters)
    if not math.isfinite(loglik):
        raise BtbeError(f"The likelihood of {model.family.name} cannot be computed for these data. Try another family.")
    return Estimate("mle", objective, point.z, model, loglik, point.converged, diagnosis, errors)


def _by_published(name: str, method: Method, coordinates: Coordinates, sample: Sample) -> Estimate:
    if not sample.times.any(axis=1).all():
        raise BtbeError("Every x1 or every x2 is 0, so its rate has no finite estimate.")
    parameters = method.estimator(sample.times)
    model, objective = model_at(coordinates, parameters), Objective(coordinates, sample)
    loglik = checked_loglik(objective, parameters)
    if method.covariance is None:
        return replace(_by_likelihood(coordinates, sample), method=name, model=model, loglik=loglik)
    ended = np.array([x in link.interval.closed_ends for link, x in zip(coordinates.links, parameters, strict=True)])
    diagnosis = replace(Diagnosis.nothing(len(ended)), on_boundary=ended)
    errors = np.sqrt(np.diag(method.covariance(sample.times)))
    return Estimate(name, objective, coordinates.inverse(parameters), model, loglik, True, diagnosis, errors)


def _fixed(whole: Family, family: Family, fix: Mapping[str, float] | None) -> dict[str, float]:
    if fix is None:
        return {}
    if not isinstance(fix, Mapping) or not all(isinstance(name, str) for name in fix):
        raise BtbeError("fix must map names of parameters to their values, such as {'eta': 2}.")
    checked = whole(**(whole.example | dict(fix))).parameters
    return {name: checked[name] for name in fix if name in family.parameters}  # a terminal event may have removed one


def _check_method(name: str, coordinates: Coordinates, sample: Sample) -> None:
    wanted = PUBLISHED[name].family
    if sample.observation.terminal:
        raise BtbeError(f"The method {name} takes no terminal event. Use mle, which does.")
    if coordinates.family != load_family(wanted):
        raise BtbeError(f"The method {name} is the paper's for the built-in {wanted} alone. Use mle for any family.")
    if coordinates.fixed or not sample.complete:
        raise BtbeError(f"The method {name} takes no censoring, resolution or fixed parameter. Use mle, which does.")


_FEWEST = 10  # events
_MOST_POLISHED = 3000  # distinct vectors
_CHECKED = 100  # vectors
_SETTLED = 0.1  # a gain in the log-likelihood that may be left, for each parameter


def estimate_flexible(sample: Sample) -> Estimate:
    """Many distinct vectors mean exact times or a fine grid, for which the separate fits need no polish."""
    _check(sample)
    sample = sample.ended().sorted()
    choices = {name: choose(waits, sample.observation.step) for name, waits in waits_of(sample).items()}
    family = flexible_family(layout_text({name: choice.wait for name, choice in choices.items()}))
    sample = replace(sample, observation=sample.observation.also_ended_by(definition_of(family).formulas.terminal))
    coordinates, prior = Coordinates(family, {}, sample.typical), Prior.joined([c.prior for c in choices.values()])
    z = coordinates.inverse(np.array([value for choice in choices.values() for value in choice.estimates.values()]))
    whole, few = Objective(coordinates, sample), len(sample.distinct()[0]) <= _MOST_POLISHED
    part = whole if few else Objective(coordinates, sample.thinned(_MOST_POLISHED))
    z, information, left = polish(part, prior, z, 0.01 * len(z), 40 if few else 0)
    covariance = np.linalg.inv(information) * len(part.sample) / len(sample)
    parameters, loglik = coordinates(z), float(whole.values(z[None])[0])
    spot = Objective(coordinates, sample.thinned(_CHECKED))
    if not (math.isfinite(loglik) and abs(checked_loglik(spot, parameters) - spot.values(z[None])[0]) < 0.01):
        raise BtbeError("The likelihood of a flexible family cannot be computed for these data. Try another family.")
    errors = np.diag(coordinates.jacobian(z)) * np.sqrt(np.diag(covariance))
    diagnosis, model = replace(Diagnosis.nothing(len(z)), covariance=covariance), model_at(coordinates, parameters)
    return Estimate(PENALISED, whole, z, model, loglik, left < _SETTLED * len(z) or not few, diagnosis, errors, prior)


def _check(sample: Sample) -> None:
    if (events := int(sample.observed.sum())) < _FEWEST:
        raise BtbeError(f"A flexible family needs at least {_FEWEST} observed times, and there are {events}.")
    if sample.resolution is None and (zeros := np.flatnonzero(sample.zero)).size:
        raise VectorError(
            f"No family can produce a time of exactly 0, as in vector {zeros[0] + 1}. If the times are rounded, give "
            "the step with --resolution (resolution= in Python)."
        )
    if sample.resolution is None and np.unique(sample.times[sample.observed]).size < _FEWEST / 2:
        raise BtbeError(
            "The times have too few different values. If they are rounded, give the step with --resolution."
        )
