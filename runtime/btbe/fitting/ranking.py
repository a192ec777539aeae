"""Fit several families to one sample, and rank them by AIC."""

from collections.abc import Iterable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from btbe.cases import Terminal
from btbe.errors import BtbeError
from btbe.families.family import Family, builtin_families
from btbe.fitting.checking.bootstrap import Progress
from btbe.fitting.checking.goodness import failed
from btbe.fitting.fit import FamilyLike, as_family, fit_sample, fittable
from btbe.fitting.likelihood.support import ShapeError
from btbe.fitting.result import Fit, assessment_of
from btbe.fitting.summary import Block, as_html, as_text
from btbe.observing.observation import as_observation
from btbe.observing.sample import as_sample


class Ranking(Sequence[Fit]):
    """The fits, best first. `left_out` gives the reason for each family that has none."""

    def __init__(self, fits: list[Fit], left_out: dict[str, str], notes: list[str]) -> None:
        self._fits, self.left_out, self._notes = fits, left_out, notes

    def __len__(self) -> int:
        return len(self._fits)

    def __getitem__(self, index: Any) -> Any:
        return self._fits[index]

    @property
    def warnings(self) -> list[str]:
        """On the ranking. Each fit has its own as well."""
        sentences = list(self._notes)
        if failed(assessment_of(self._fits[0]).tests):
            sentences.append(
                f"Even the best family, {self._fits[0].model.family.name}, fits badly. Check that the data are in "
                "control and from one process, or write a family of your own."
            )
        return sentences

    def __repr__(self) -> str:
        return as_text(self._blocks())

    def _repr_html_(self) -> str:
        return as_html(self._blocks())

    def _blocks(self) -> list[Block]:
        return [ranking_table(self), *(f"Warning: {sentence}" for sentence in self.warnings)]


def ranking_table(fits: Sequence[Fit]) -> Block:
    return ("family", "parameters", "log-likelihood", "AIC", "above the best"), [
        (f.model.family.name, len(f.parameters), f"{f.loglik:.2f}", f"{f.aic:.2f}", f"{f.aic - fits[0].aic:.2f}")
        for f in fits
    ]


def rank_families(
    x1: ArrayLike,
    x2: ArrayLike,
    observed1: ArrayLike | None = None,
    observed2: ArrayLike | None = None,
    resolution: float | None = None,
    *,
    families: Iterable[FamilyLike] | None = None,
    progress: Progress | None = None,
    terminal: Terminal = None,
) -> Ranking:
    """Fit the built-ins, or the `families` given, on likelihoods that can be compared.

    A density along the diagonal cannot be compared with one in the plane. So if the data hold ties or zeros and
    lie on a grid, every family is fitted to the grid's cells. Off a grid, a family that cannot have them is left out.
    """
    sample, notes = fittable(as_sample(as_observation(resolution, terminal), x1, x2, observed1, observed2)), []
    if sample.resolution is None and (sample.tied | sample.zero).any() and (step := sample.grid()):
        sample = sample.on_grid(step)
        notes.append(
            f"The data hold ties or zeros and every time is a multiple of {step:g}, so that is taken as their "
            "resolution, which lets all families be compared. Give --resolution if the true step is another."
        )
    candidates, fits, left_out, failures = _candidates(families), [], {}, []
    for done, family in enumerate(candidates, 1):
        try:
            found = fit_sample(family, sample, None, "mle")
            assessment_of(found).require_convergence()
            fits.append(found)
        except BtbeError as error:
            left_out[family.name] = str(error)
            # No data suit every shape of built-in, so that is no cause for a warning.
            if families is not None or not isinstance(error, ShapeError):
                failures.append(family.name)
        if progress:
            progress(done, len(candidates))
    if not fits:
        raise BtbeError(f"No family could be fitted. For {candidates[0].name}: {left_out[candidates[0].name]}")
    if failures:
        notes.append(f"Not ranked: {', '.join(failures)}. For the first: {left_out[failures[0]]}")
    return Ranking(sorted(fits, key=lambda found: found.aic), left_out, notes)


def _candidates(families: Iterable[FamilyLike] | None) -> list[Family]:
    if families is None:
        families = builtin_families()
    if isinstance(families, str) or not isinstance(families, Iterable) or not (found := [*map(as_family, families)]):
        raise BtbeError("families must be a list of one family or more, such as ['gbe', 'mobw'].")
    return found
