"""Integrals over many finite spans at once, of positive functions that may be singular at either end.

An integrand takes each point's distance from the start of its span and from the end, so that both keep their digits,
and the index of its span. It returns logs as layers by sets by points: layer 0 is the log and any others are its
derivatives. The variable of integration is s = log(distance from the start / distance from the end).
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.numerics.quadrature import LEAST_LOG, Index, checked_totals, integrate

SpanIntegrand = Callable[[Array, Array, Index], Array]
# A short span is one over which the integrand changes little. In a long one, its mass may lie in a sliver at an end.
Length = Literal["short", "any", "long"]

_VALUES_AT_ONCE = 2**18
_SPANS_AT_ONCE = 256
NEGLIGIBLE = -1e5  # a log so low that its last digits mean nothing, and doubles cannot hold its integrand's shape
_LANDMARKS = np.array([-32.0, -16, -7, -3, 0, 3, 7, 16, 32])
_FAR_LANDMARKS = np.union1d(_LANDMARKS, [-500, -120, 120, 500])


class _Rule(NamedTuple):
    s: Array
    weights: Array  # for the share of the span
    refines: bool = False  # it has the nodes that halve the step of the rule before it


def _gauss(count: int) -> _Rule:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return _Rule(2 * np.arctanh(nodes), weights / 2)


def _tanh_sinh(step: float, refines: bool) -> _Rule:
    tau = np.arange(-4.5 + step, 4.51, 2 * step) if refines else np.arange(-4.5, 4.51, step)
    s = np.pi * np.sinh(tau)
    return _Rule(s, step * np.pi * np.cosh(tau) / (2 * np.cosh(s / 2)) ** 2, refines)


# Gauss's rules settle a short, smooth span. Takahasi and Mori's take the rest, whatever happens at their ends.
_GAUSS = (_gauss(4), _gauss(6))
_RULES = (*_GAUSS, *(_tanh_sinh(2.0**-level, refines=level > 1) for level in range(1, 7)))


class Effort(NamedTuple):
    """How hard to try: the rules to take in turn, and how well two must agree."""

    rules: tuple[_Rule, ...]
    agreement: float  # of two in a row. The finer has half as many digits again as the coarser, or more.
    far_agreement: float = 1e-2  # as a share of a log beyond 200 in size, such as the wild trials of a search give


ROUGH, QUICK, CLOSE = Effort(_RULES[:-3], 3e-3), Effort(_RULES[:-2], 1e-5), Effort(_RULES, 1e-9)


def rough_log_integrals(integrand: SpanIntegrand, widths: Array, shape: tuple[int, int], effort: Effort) -> Array:
    """The logs of the integrals and their derivatives, unchecked.

    By finer rules until two agree. Every set of parameters gets the same nodes. Nothing is promised.
    """
    return _by_rules(integrand, widths, shape, effort)[0]


def checked_log_integrals(integrand: SpanIntegrand, widths: Array, tolerance: float, length: Length) -> Array:
    """The logs of the integrals to a tolerance, by adaptive panels, for one set and with no derivatives."""
    effort = Effort(_GAUSS if length == "short" else (), tolerance, far_agreement=tolerance)
    result, rows = _by_rules(integrand, widths, (1, 1), effort)
    for start in range(0, rows.size, _SPANS_AT_ONCE):
        part = rows[start : start + _SPANS_AT_ONCE]

        def in_odds(odds: Array, owner: Index, part: Index = part) -> Array:
            spans = np.broadcast_to(part[owner], odds.shape).ravel()
            logs = integrand(*_distances(widths[spans], odds.ravel()), spans)[0, 0].reshape(odds.shape)
            return np.asarray(logs - 2 * np.log1p(odds))

        landmarks = _FAR_LANDMARKS if length == "long" else _LANDMARKS
        found = integrate(in_odds, [(0, np.inf)] * part.size, landmarks, tolerance / 10, NEGLIGIBLE)
        result[0, 0, part] = checked_totals(found, max(5 * tolerance, 1e-9), NEGLIGIBLE + 10) + np.log(widths[part])
    return result


def log_zeros(shape: tuple[int, int], count: int) -> Array:
    """The log of 0, with derivatives of 0."""
    result = np.zeros((*shape, count))
    result[0] = -np.inf
    return result


def log_sum(terms: Array, weights: Any = 1) -> Array:
    """The log of a weighted sum over the last axis but one, with its derivatives. A weight may be negative."""
    offset = np.clip(terms[0].max(axis=-2), LEAST_LOG, -LEAST_LOG)
    sizes = weights * np.exp(terms[0] - offset[..., None, :])
    total = np.maximum(sizes.sum(axis=-2), 0)
    slopes = np.where(sizes != 0, sizes * terms[1:], 0).sum(axis=-2)  # a term that is zero may have none
    return np.concatenate([[np.log(total) + offset], slopes / np.where(total == 0, 1, total)])


def log_difference(a: Array, b: Array) -> Array:
    """log(exp(a) - exp(b)) with its derivatives, which rounding cannot take below log(0)."""
    change = np.fmin(b[0] - a[0], 0)
    share, rest = np.exp(change), -np.expm1(change)
    slopes = (a[1:] - np.where(share > 0, share * b[1:], 0)) / np.where(rest > 0, rest, 1)
    return np.concatenate([[a[0] + np.log(rest)], slopes])


def _by_rules(integrand: SpanIntegrand, widths: Array, shape: tuple[int, int], effort: Effort) -> tuple[Array, Index]:
    """The integrals, and the rows on which no two rules agreed."""
    result, rows = log_zeros(shape, len(widths)), np.flatnonzero(widths > 0)
    for rule in effort.rules:
        if not rows.size:
            break
        at_once = max(_VALUES_AT_ONCE // (len(rule.s) * shape[0] * shape[1]), 16)
        parts = (rows[start : start + at_once] for start in range(0, rows.size, at_once))
        before = result[..., rows]
        found = np.concatenate([_by_rule(integrand, widths, part, rule) for part in parts], axis=-1)
        if rule.refines:
            found = log_sum(np.stack([before, found], axis=-2), np.array([[0.5], [1]]))
        result[..., rows] = found
        if rule is not effort.rules[0]:
            # A NaN counts as settled.
            allowed = np.where(abs(found[0]) < 200, effort.agreement, abs(found[0]) * effort.far_agreement)
            rows = rows[(abs(found[0] - before[0]) > allowed).any(axis=0)]
    return result, rows


def _by_rule(integrand: SpanIntegrand, widths: Array, rows: Index, rule: _Rule) -> Array:
    done, left = _distances(widths[rows], np.exp(rule.s)[:, None])
    logs = integrand(done.ravel(), left.ravel(), np.tile(rows, len(rule.s)))
    found = log_sum(logs.reshape(*logs.shape[:2], *done.shape), rule.weights[:, None])
    found[0] += np.log(widths[rows])
    return found


def _distances(widths: Array, odds: Array) -> tuple[Array, Array]:
    """A point's distances from the two ends of its span. Neither is 0, where an integrand may be infinite."""
    return np.maximum(widths / (1 + 1 / odds), 1e-307), np.maximum(widths / (1 + odds), 1e-307)
