"""A family's formulas, by their meaning. No other file knows the names in a generated module."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from types import ModuleType
from typing import Generic, NamedTuple, TypeVar

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED, Case
from btbe.laws.evaluator import Closed, Evaluator, Formula, on_branches

_Each = TypeVar("_Each")


class Branch(NamedTuple, Generic[_Each]):
    """One side of the diagonal, as functions of the earlier time t and the later y."""

    log_sf: _Each
    log_partial: _Each  # of -dS/dt: the earlier time comes at t, and the later is past y
    log_late_partial: _Each  # of -dS/dy
    log_density: _Each


class FirstFormulas(NamedTuple):
    """Theorem 1. Only a case that has the pooled law has all four."""

    log_density: Formula
    log_probability: Closed | None
    log_sf: Closed | None
    limit: Closed | None


class SecondFormulas(NamedTuple):
    """Theorem 2."""

    log_sf: Formula
    limit: Closed | None


class SignalFormulas(NamedTuple):
    """Theorem 3's probabilities, from the two tails. The shifted parameters follow those in control."""

    first_signal: Closed
    second_signal: Closed
    quiet: Closed


@dataclass(frozen=True, eq=False)
class Formulas:
    pooled_log_sf: Formula  # of the first event, whatever its case
    pooled_limit: Closed | None
    first: Mapping[Case, FirstFormulas]  # for each case that can occur at some parameters
    second: Mapping[int, SecondFormulas]
    branches: Mapping[int, Branch[Formula]]
    log_margins: Mapping[int, Closed]
    means: Mapping[str, Closed]  # of "x1", "x2", "first" and "tbe"
    signals: SignalFormulas | None

    def log_survival(self, at: Evaluator, which: int, own: Array, other: Array) -> Array:
        """P[time `which` > own, and the other time > other]."""
        in_order, reverse = self.branches[which].log_sf, self.branches[3 - which].log_sf
        return on_branches(partial(at, in_order), partial(at, reverse), own, other)

    def log_event(self, at: Evaluator, which: int, own: Array, other: Array) -> Array:
        """The density of time `which` at own, with the other time > other. Where they are equal, a tie is left out."""
        in_order, reverse = self.branches[which].log_partial, self.branches[3 - which].log_late_partial
        return on_branches(partial(at, in_order), partial(at, reverse), own, other)


def read_formulas(module: ModuleType) -> Formulas:
    def find(name: str) -> Closed | None:
        return need(name) if hasattr(module, name) else None

    def need(name: str) -> Closed:
        """The bare formula, to run on this runtime's arithmetic and not on the module's copy."""
        return Closed(getattr(module, name).__wrapped__, getattr(module, f"{name}_gradient", None))

    def first(case: Case) -> FirstFormulas:
        closed = (find(f"{name}_{case}") for name in ("log_order_probability", "first_log_sf", "first_limit"))
        return FirstFormulas(need(f"log_first_density_{case}"), *closed)

    signals = [found for name in SignalFormulas._fields if (found := find(f"ats_{name}"))]
    return Formulas(
        pooled_log_sf=need("first_log_sf_pooled"),
        pooled_limit=find("first_limit_pooled"),
        first={case: first(case) for case in module.CASES},
        second={
            case: SecondFormulas(log_sf, find(f"second_limit_{case}"))
            for case in UNTIED
            if (log_sf := find(f"second_log_sf_{case}"))
        },
        branches={case: Branch(*(need(f"{name}_{case}") for name in Branch._fields)) for case in UNTIED},
        log_margins={which: found for which in UNTIED if (found := find(f"log_margin_{which}"))},
        means={name: found for name in ("x1", "x2", "first", "tbe") if (found := find(f"mean_{name}"))},
        signals=SignalFormulas(*signals) if signals else None,
    )
