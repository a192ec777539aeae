"""A family's formulas, by their meaning.

`btbe.laws.module` fills these records from a generated module. They hold the law of the first event, that of the
second given the first, the joint law on each side of the diagonal, and the times at which any of them changes form.
No parameter has a value yet.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import DOUBLES, Array
from btbe.cases import UNTIED, Case, Untied
from btbe.laws.evaluator import Closed, Composed, Evaluator, Formula, on_branches
from btbe.numerics.quadrature import Index
from btbe.numerics.spans import Length, SpanIntegrand, log_sum

_NONE = np.empty(0)

_Each = TypeVar("_Each")


class Breaks(NamedTuple):
    """The fixed times and gaps at which a family's formulas change. Each is a function of the parameters."""

    times: Sequence[Closed] = ()
    gaps: Sequence[Closed] = ()

    @property
    def exist(self) -> bool:
        return bool(self.times or self.gaps)

    def at(self, parameters: ArrayLike) -> tuple[Array, Array]:
        """The times and the gaps, in order. Only a positive one counts."""
        if not self.exist:
            return _NONE, _NONE
        with np.errstate(all="ignore"):
            times, gaps = (
                np.unique([float(each.program(DOUBLES, *np.asarray(parameters, float))) for each in kind])
                for kind in self
            )
        return times[(times > 0) & (times < np.inf)], gaps[(gaps > 0) & (gaps < np.inf)]


def log_integrals_in_pieces(
    at: Evaluator, integrand: SpanIntegrand, widths: Array, cuts: Sequence[ArrayLike], length: Length = "any"
) -> Array:
    """`at.log_integrals`, with each span cut at these distances from its start, since no fixed rule follows a jump."""
    if not len(cuts):
        return at.log_integrals(integrand, widths, length)
    edges = np.sort([0 * widths, *(np.clip(cut, 0, widths) for cut in cuts), widths], axis=0)
    before, after = edges[:-1].ravel(), (widths - edges[1:]).ravel()
    spans = np.tile(np.arange(len(widths)), len(cuts) + 1)

    def of_piece(done: Array, left: Array, piece: Index) -> Array:
        return integrand(before[piece] + done, after[piece] + left, spans[piece])

    logs = at.log_integrals(of_piece, np.diff(edges, axis=0).ravel(), length)
    return log_sum(logs.reshape(*at.shape, len(cuts) + 1, len(widths)))


class Branch(NamedTuple, Generic[_Each]):
    """One side of the diagonal, as functions of the earlier time t and the later y."""

    log_sf: _Each
    log_partial: _Each  # of -dS/dt: the earlier time comes at t, and the later is past y
    log_late_partial: _Each  # of -dS/dy
    log_density: _Each


class FirstFormulas(NamedTuple):
    """Theorem 1's formulas for the first event of one case.

    Only a case that has the pooled law has a closed survival function and limit.
    """

    log_density: Formula
    log_probability: Closed | None
    log_sf: Closed | None
    limit: Closed | None
    log_hazard: Closed | None = None  # cause-specific, where the spec gives it


class SecondFormulas(NamedTuple):
    """Theorem 2's formulas for the second event of one case.

    Transitions also have formulas in t and the gap y - t, which keep the digits of a short gap.
    """

    log_sf: Formula
    limit: Closed | None
    gap_log_sf: Formula | None
    gap_log_hazard: Closed | None
    gap_log_density: Closed | None = None  # of both events, if the others are its integrals

    @classmethod
    def integrated(
        cls, gap_log_sf: Callable[..., Array], *, log_hazard: Closed | None = None, log_density: Closed | None = None
    ) -> "SecondFormulas":
        """From the program that integrates the gap's hazard, or the density of both events."""

        def second_log_sf(at: Evaluator, t: Array, y: Array) -> Array:
            return gap_log_sf(at, t, y - t)

        return cls(Composed(second_log_sf), None, Composed(gap_log_sf), log_hazard, log_density)

    def log_sf_after(self, at: Evaluator, t: Array, gap: Array, floor: float = 1) -> Array:
        return at(self.gap_log_sf, t, gap, floor=floor) if self.gap_log_sf else at(self.log_sf, t, t + gap, floor=floor)


class SignalFormulas(NamedTuple):
    """Theorem 3's probabilities, from the two tails. The shifted parameters follow those in control."""

    first_signal: Closed
    second_signal: Closed
    quiet: Closed


@dataclass(frozen=True, eq=False)
class Sequential:
    """A model as the law of its first event, and that of the second given the first. All else follows from these."""

    pooled_log_sf: Formula  # of the first event, whatever its case
    pooled_limit: Closed | None
    first: Mapping[Case, FirstFormulas]  # for each case that can occur at some parameters
    second: Mapping[int, SecondFormulas]
    cure: bool  # an awaited event may never come
    breaks: Breaks
    of_density: bool  # the pooled law is the integral of the cases' densities, and so no check on them

    @property
    def terminal(self) -> tuple[Untied, ...]:
        """The times that end a vector if they come first. The other time is then inf."""
        return tuple(case for case in UNTIED if case in self.first and case not in self.second)


@dataclass(frozen=True, eq=False)
class Formulas(Sequential):
    """A sequential model with its joint law, and any margins, means and signals that have closed forms."""

    branches: Mapping[int, Branch[Formula]]
    log_margins: Mapping[int, Closed]
    means: Mapping[str, Closed]  # of "x1", "x2", "first" and "tbe"
    signals: SignalFormulas | None

    def has_closed_survival(self, *cases: int) -> bool:
        """Whether S is closed on these sides of the diagonal. It is for the laws' own choice of a method."""
        return all(isinstance(self.branches[case].log_sf, Closed) for case in cases)

    @property
    def survival_is_costly(self) -> bool:
        """Whether values of S are integrals, so that a search should do with as few as it can."""
        return not self.has_closed_survival(*UNTIED)

    def log_survival(self, at: Evaluator, which: int, own: Array, other: Array) -> Array:
        """P[time `which` > own, and the other time > other]."""
        in_order, reverse = self.branches[which].log_sf, self.branches[3 - which].log_sf
        return _on_branches(at, in_order, reverse, own, other)

    def log_event(self, at: Evaluator, which: int, own: Array, other: Array) -> Array:
        """The density of time `which` at own, with the other time > other. Where they are equal, a tie is left out."""
        in_order, reverse = self.branches[which].log_partial, self.branches[3 - which].log_late_partial
        return _on_branches(at, in_order, reverse, own, other)


def _on_branches(at: Evaluator, in_order: Formula, reverse: Formula, own: Array, other: Array) -> Array:
    kept = own <= other
    return on_branches(partial(at.of(kept), in_order), partial(at.of(~kept), reverse), own, other)
