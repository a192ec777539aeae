"""Fit several families to one sample, and choose among them."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from numpy.typing import ArrayLike

from btbe.cases import Terminal
from btbe.errors import BtbeError
from btbe.families.family import builtin_families, load_family
from btbe.fitting.bootstrap import Progress
from btbe.fitting.candidates import Candidate, FamilyLike, as_candidate, fit_sample, fittable, name_of
from btbe.fitting.cautions import on_grid, on_orders
from btbe.fitting.goodness import failed
from btbe.fitting.likelihood.support import ShapeError
from btbe.fitting.result import Block, Fit, as_html, as_text, assessment_of
from btbe.fitting.screening import MARGIN, Screen
from btbe.observing.observation import as_observation
from btbe.observing.sample import Sample, as_sample

_ALLOWANCE = 10  # in AIC, for a simple family against a flexible one, which was the best of many layouts
_FINALISTS = 3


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
        if not failed(assessment_of(self._fits[0]).tests):
            return remarks_on(self)
        return [
            f"Even the best family, {self._fits[0].model.family.name}, fits badly. Check that the data are in control "
            "and from one process.",
            *remarks_on(self),
        ]

    def __repr__(self) -> str:
        return as_text(self._blocks())

    def _repr_html_(self) -> str:
        return as_html(self._blocks())

    def _blocks(self) -> list[Block]:
        return [ranking_table(self), *(f"Warning: {sentence}" for sentence in self.warnings)]


def remarks_on(ranking: Ranking) -> list[str]:
    """Its warnings, but for the one that repeats the best fit's own."""
    return [*ranking._notes, *on_orders(assessment_of(ranking[0]).estimate.sample)]  # noqa: SLF001


def ranking_table(fits: Sequence[Fit]) -> Block:
    best = min(f.aic for f in fits)
    return ("family", "parameters", "log-likelihood", "AIC", "above the best"), [
        (f.model.family.name, len(f.parameters), f"{f.loglik:.2f}", f"{f.aic:.2f}", f"{f.aic - best:.2f}") for f in fits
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
    """Fit the built-ins and a flexible family, or the `families` given, on likelihoods that can be compared.

    They are ranked by AIC, but a simple family that fits comes before a flexible one that is only a little better.

    If the data hold ties or zeros and lie on a grid, every family is fitted to the grid's cells. Off a grid, a family
    that cannot have them is left out.
    """
    sample = fittable(as_sample(as_observation(resolution, terminal), x1, x2, observed1, observed2))
    candidates = _every_family() if families is None else _as_candidates(families)
    contest = _Contest(sample, len(candidates), progress, all_named=families is not None)
    for candidate in candidates:
        contest.enter(candidate)
    return contest.ranking()


def choose_family(sample: Sample, progress: Progress | None) -> Ranking:
    """`rank_families` in less time: after a quick trial of each built-in, only the likeliest are fitted in full."""
    families = [family for family in _every_family() if family]
    contest = _Contest(sample, 1 + len(families) + _FINALISTS, progress, all_named=False)
    flexible, screen, trials = contest.enter(None), Screen(contest.sample), {}
    for family in families:
        with contest.attempt(family):
            trials[family] = screen.aic(family)
    aics = [*trials.values()]
    if flexible:
        aics.append(screen.aic_of(assessment_of(flexible).estimate))
    bar = min(aics, default=0)
    most_fits = _FINALISTS + 1 if flexible else _FINALISTS
    for family in sorted(trials, key=trials.__getitem__):
        if len(contest.fits) < most_fits and (trials[family] < bar + MARGIN or not contest.fits):
            contest.enter(family)
        else:
            contest.left_out[family.name] = "A quick trial put it behind the families that were fitted in full."
    return contest.ranking()


class _Contest:
    """A density along the diagonal cannot be compared with one in the plane, so a grid that is evident is taken."""

    def __init__(self, sample: Sample, steps: int, progress: Progress | None, all_named: bool) -> None:
        self.sample, self.fits, self.left_out = sample.on_evident_grid(), list[Fit](), dict[str, str]()
        self._notes = [*on_grid(sample, self.sample)]
        self._done, self._steps, self._progress = 0, steps, progress
        self._all_named, self._failures = all_named, list[str]()

    @contextlib.contextmanager
    def attempt(self, candidate: Candidate) -> Iterator[None]:
        try:
            yield
        except BtbeError as error:
            self.left_out[name_of(candidate)] = str(error)
            # No data suit every shape of built-in, so that is no cause for a warning.
            if self._all_named or not isinstance(error, ShapeError):
                self._failures.append(name_of(candidate))
        self._done += 1
        if self._progress:
            self._progress(min(self._done, self._steps), self._steps)

    def enter(self, candidate: Candidate) -> Fit | None:
        with self.attempt(candidate):
            found = fit_sample(candidate, self.sample, None, "mle", self._notes)
            assessment_of(found).require_convergence()
            self.fits.append(found)
            return found
        return None

    def ranking(self) -> Ranking:
        if not self.fits:
            name, reason = next(iter(self.left_out.items()))
            raise BtbeError(f"No family could be fitted. For {name}: {reason}")
        notes = list(self._notes)
        if self._failures:
            notes.append(f"Not ranked: {', '.join(self._failures)}. For the first: {self.left_out[self._failures[0]]}")
        by_aic = sorted(self.fits, key=lambda found: found.aic)
        chosen = _preferred(by_aic)
        return Ranking([chosen, *(found for found in by_aic if found is not chosen)], self.left_out, notes)


def _preferred(by_aic: list[Fit]) -> Fit:
    flexible, simple = ([f for f in by_aic if bool(assessment_of(f).estimate.prior) == kind] for kind in (True, False))
    if not (flexible and simple):
        return by_aic[0]
    if simple[0].aic < flexible[0].aic + _ALLOWANCE and assessment_of(simple[0]).fits_well:
        return simple[0]
    return flexible[0] if flexible[0] is by_aic[0] or assessment_of(flexible[0]).fits_well else simple[0]


def _every_family() -> list[Candidate]:
    return [*map(load_family, builtin_families()), None]


def _as_candidates(families: Iterable[FamilyLike]) -> list[Candidate]:
    if isinstance(families, str) or not isinstance(families, Iterable) or not (found := [*map(as_candidate, families)]):
        raise BtbeError("families must be a list of one family or more, such as ['gbe', 'mobw'].")
    return found
