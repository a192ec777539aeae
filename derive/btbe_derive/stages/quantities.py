"""The list of what a module offers: each quantity's name, meaning and formula, or None if it is numeric."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import sympy as sp

from btbe_derive.algebra.symbols import log_p, lower, t, upper, y
from btbe_derive.algebra.tidy import tidy
from btbe_derive.floating.increments import increment
from btbe_derive.stages.signals import Signals
from btbe_derive.stages.theorems import Theorems


@dataclass(frozen=True)
class Quantity:
    name: str  # of its function in the module
    meaning: str
    variables: tuple[sp.Symbol, ...]
    formula: sp.Expr | None
    logged: bool = False  # the function returns the formula's log
    stable: sp.Expr | None = None  # what the function returns, in a form that does not cancel
    in_likelihood: bool = False  # so it needs a gradient
    shifted: bool = False  # it takes the starred parameters too
    requires: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    finite_if: tuple[sp.Expr, ...] = ()

    @property
    def condition(self) -> str:
        """Under which the formula holds, or nothing."""
        parts = [f"{a} = {b}" for a, b in self.requires.items()] + [f"{c} > 0" for c in self.finite_if]
        return " and ".join(parts)


_CASES = {1: "x1 is first", 2: "x2 is first", "tie": "x1 = x2"}
_MEANS = {
    "x1": "E[x1]",
    "x2": "E[x2]",
    "first": "E[min(x1, x2)]",
    "second": "E[max(x1, x2)]",
    "tbe": "E[TBE], the mean time between events",
}
_SIGNALS = {
    "first_signal": "P*[the first event signals]",
    "quiet": "P*[the first event is inside its limits, and no tie]",
    "second_signal": "P*[the second event signals, and the first does not]",
}


def list_quantities(theorems: Theorems, signals: Signals | None) -> tuple[Quantity, ...]:
    return (
        *_branches(theorems),
        *_first_event(theorems),
        *_second_event(theorems),
        *_means(theorems),
        *_signals(signals),
    )


def _branches(theorems: Theorems) -> Iterator[Quantity]:
    for first, branch in theorems.derivatives.branches.items():
        place = f"where x{first} = t <= x{3 - first} = y"
        for name, meaning, formula in (
            ("sf", "The survival function S", branch.survival),
            ("partial", f"Equation 1: g = -S{first} = -dS/dx{first}", branch.partial),
            ("late_partial", f"Equation 1: -S{3 - first} = -dS/dx{3 - first}", branch.late_partial),
            ("density", "The density f", branch.density),
        ):
            yield Quantity(
                f"log_{name}_{first}", f"{meaning}, {place}", (t, y), formula, logged=True, in_likelihood=True
            )
        yield Quantity(f"log_margin_{3 - first}", f"The margin P[x{3 - first} > y]", (y,), branch.margin, logged=True)


def _first_event(theorems: Theorems) -> Iterator[Quantity]:
    diagonal, limit = theorems.derivatives.diagonal, theorems.pooled_limit
    yield from _first_law("pooled", "the cases pooled", diagonal, limit)
    for case, density in theorems.derivatives.first_densities.items():
        probability = theorems.order_probabilities.get(case)
        meaning = f"Lemma 1: the density of a first event at t where {_CASES[case]}"
        yield Quantity(f"log_first_density_{case}", meaning, (t,), density, logged=True, in_likelihood=case == "tie")
        yield Quantity(f"log_order_probability_{case}", f"Theorem 1: P[{_CASES[case]}]", (), probability, logged=True)
        yield from _first_law(
            case, f"given that {_CASES[case]}", *((None, None) if probability is None else (diagonal, limit))
        )


def _first_law(case: int | str, given: str, survival: sp.Expr | None, limit: sp.Expr | None) -> Iterator[Quantity]:
    yield Quantity(f"first_log_sf_{case}", f"Theorem 1: P[first > t], {given}", (t,), survival, logged=True)
    yield Quantity(
        f"first_limit_{case}",
        f"Theorem 1: the limit that the first event passes with probability p, {given}",
        (log_p,),
        limit,
    )


def _second_event(theorems: Theorems) -> Iterator[Quantity]:
    for first, event in theorems.second_events.items():
        given = f"given that {_CASES[first]}, at t"
        survival = tidy(sp.exp(event.log_sf))
        stable = increment(event.log_partial)
        yield Quantity(
            f"second_log_sf_{first}", f"Theorem 2: P[second > y], {given}", (t, y), survival, logged=True, stable=stable
        )
        meaning = f"Theorem 2: the limit that the second event passes with probability p, {given}"
        yield Quantity(f"second_limit_{first}", meaning, (t, log_p), event.limit)


def _means(theorems: Theorems) -> Iterator[Quantity]:
    for name, meaning in _MEANS.items():
        mean = theorems.means.get(name)
        yield Quantity(f"mean_{name}", meaning, (), mean and mean.value, finite_if=mean.finite_if if mean else ())


def _signals(signals: Signals | None) -> Iterator[Quantity]:
    for name, meaning in _SIGNALS.items():
        formula, requires = (getattr(signals, name), signals.requires) if signals else (None, {})
        yield Quantity(f"ats_{name}", f"Theorem 3: {meaning}", (lower, upper), formula, shifted=True, requires=requires)
