"""From a caller's family and columns to a fit."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from btbe.cases import Terminal
from btbe.errors import BtbeError, VectorError
from btbe.families.family import FROM_DATA, definition_of
from btbe.fitting import outliers
from btbe.fitting.bootstrap import Progress
from btbe.fitting.cautions import on_grid
from btbe.fitting.ranking import FamilyLike, Ranking, as_candidate, choose_family, fit_sample, fittable
from btbe.fitting.result import Fit
from btbe.observing.observation import Observation, as_observation
from btbe.observing.sample import Sample, as_sample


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

    `family` may also be "flexible", which takes its shape from the data, or "auto", which chooses between that and
    the built-ins.

    Where `observed` is false, the time is censored. With a `resolution` r, an observed time x stands for
    x - r/2 to x + r/2. `fix` holds parameters at given values. `method` is "mle", or one of the paper's:
    "moments" for gbe, "equations" for mobe and "em" for mobw. With `terminal` 1 or 2, a vector in which that time
    comes first ends there, and the other time is censored then or is inf.
    """
    columns = x1, x2, observed1, observed2
    return fit_columns(family, columns, as_observation(resolution, terminal), fix, method, None)[0]


def fit_columns(
    family: FamilyLike,
    columns: Sequence[Any],
    given: Observation,
    fix: Mapping[str, float] | None,
    method: str,
    progress: Progress | None,
) -> tuple[Fit, Ranking | None]:
    """The fit, and for "auto" the ranking that chose its family."""
    name = family.lower() if isinstance(family, str) else None
    candidate = None if name in FROM_DATA else as_candidate(family)
    if candidate:
        # The family's own terminal event explains an inf. Only the caller's leaves out an event that follows it.
        formulas = definition_of(candidate).formulas
        allowed = replace(given.also_ended_by(formulas.terminal), cure=formulas.cure)
        sample = as_sample(allowed, *columns)
        sample = replace(sample, observation=replace(sample.observation, terminal=given.terminal))
        with _naming_wild_values(sample := fittable(sample)):
            return fit_sample(candidate, sample, fix, method), None
    if fix or method != "mle":
        raise BtbeError("fix and method belong to one family, so name it in place of auto or flexible.")
    sample = fittable(as_sample(given, *columns))
    with _naming_wild_values(sample):
        if name == "auto":
            ranking = choose_family(sample, progress)
            return ranking[0], ranking
        return fit_sample(None, taken := sample.on_evident_grid(), None, method, [*on_grid(sample, taken)]), None


@contextlib.contextmanager
def _naming_wild_values(sample: Sample) -> Iterator[None]:
    """A fit that fails also names any wild values, which may be why."""
    try:
        yield
    except BtbeError as error:
        if wild := outliers.wild_values(sample):
            raise VectorError(f"{error} {outliers.describe(wild)}") from None
        raise
