"""A family's formulas, by their meaning."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED, Case, Untied
from btbe.laws.breaks import Breaks
from btbe.laws.evaluator import Closed, Composed, Evaluator, Formula, on_branches

_Each = TypeVar("_Each")


class Branch(NamedTuple, Generic[_Each]):
    """One side of the diagonal, as functions of the earlier time t and the later y."""

    log_sf: _Each
    log_partial: _Each  # of -dS/dt: the earlier time comes at t, and the later is past y
    log_late_partial: _Each  # of -dS/dy
    log_density: _Each


class FirstFormulas(NamedTuple):
    """Theorem 1. Only a case that has the pooled law has a closed survival function and limit."""

    log_density: Formula
    log_probability: Closed | None
    log_sf: Closed | None
    limit: Closed | None
    log_hazard: Closed | None = None  # cause-specific, where the spec gives it


class SecondFormulas(NamedTuple):
    """Theorem 2. Transitions also have formulas in t and the gap y - t, which keep the digits of a short gap."""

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
    """The model itself. All else follows from it."""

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
    """With what follows: the branches in any case, and the rest where the compiler found closed forms."""

    branches: Mapping[int, Branch[Formula]]
    log_margins: Mapping[int, Closed]
    means: Mapping[str, Closed]  # of "x1", "x2", "first" and "tbe"
    signals: SignalFormulas | None

    def has_closed_survival(self, *cases: int) -> bool:
        """On these branches."""
        return all(isinstance(self.branches[case].log_sf, Closed) for case in cases)

    def log_survival(self, at: Evaluator, which: int, own: Array, other: Array) -> Array:
        """P[time `which` > own, and the other time > other]."""
        in_order, reverse = self.branches[which].log_sf, self.branches[3 - which].log_sf
        return on_branches(partial(at, in_order), partial(at, reverse), own, other)

    def log_event(self, at: Evaluator, which: int, own: Array, other: Array) -> Array:
        """The density of time `which` at own, with the other time > other. Where they are equal, a tie is left out."""
        in_order, reverse = self.branches[which].log_partial, self.branches[3 - which].log_late_partial
        return on_branches(partial(at, in_order), partial(at, reverse), own, other)
