"""The sequential model, in symbols: all that the later stages see of a spec. None stands for no closed form."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp

from btbe.cases import Case
from btbe_derive.algebra.symbols import gap, t, y
from btbe_derive.algebra.tidy import pieces, tidy
from btbe_derive.stages.regions import Regions

CURE_HINT = "If that is meant, add cure = true to the spec"


@dataclass(frozen=True)
class Branch:
    """One side of the diagonal, with the earlier time t and the later y."""

    survival: sp.Expr | None
    partial: sp.Expr | None  # -dS/dt, which the paper calls -S1 or -S2, and the docs g
    late_partial: sp.Expr | None  # -dS/dy
    density: sp.Expr | None
    margin: sp.Expr | None  # S at t = 0, the later time's own survival function


@dataclass(frozen=True)
class SecondEvent:
    """Its law, given a first event at t."""

    log_sf: sp.Expr | None  # log P[second > y]
    stable_log_sf: sp.Expr | None  # the same, in a form that does not cancel as y nears t
    varying: sp.Expr | None  # the terms of log_sf that change as the wait goes on
    hazard: sp.Expr | None = None  # of a transition, or a density


@dataclass(frozen=True)
class SequentialModel:
    regions: Regions
    pooled: sp.Expr | None  # P[first event > t]
    first_densities: Mapping[Case, sp.Expr | None]  # for each case that can occur
    second_events: Mapping[int, SecondEvent]  # a case that can occur and has none is terminal
    branches: Mapping[int, Branch]
    first_hazards: Mapping[Case, sp.Expr] = field(default_factory=dict)  # of transitions
    stable_log_pooled: sp.Expr | None = None  # likewise: the log of `pooled`, in a form that does not cancel
    of_density: bool = False  # what is None is then an integral of the branches' densities
    ends: bool = False  # the support of a time does
    pooled_inside: sp.Expr | None = None  # `pooled` as it stands before that end


def on_diagonal(expr: sp.Expr) -> sp.Expr:
    return tidy(expr.xreplace({y: t}))


def terms_in_y(log: sp.Expr) -> sp.Expr:
    """The terms of a sum that hold y or the gap. One is multiplied out only if that frees some of it from them."""
    terms: list[sp.Expr] = []
    for term in sp.Add.make_args(log):
        inside = any(part.is_Add and part.has(y, gap) for part in sp.Mul.make_args(term))
        terms += pieces(term) if inside else [term]
    return sp.Add(*(term for term in terms if term.has(y, gap)))


def in_times(expr: sp.Expr) -> sp.Expr:
    """In t and y alone."""
    return expr.xreplace({gap: y - t})
