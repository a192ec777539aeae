"""Values of the variables that reach each piece of a claim: each outcome of its max, min, abs and conditions."""

import itertools
import math
from collections import defaultdict

import sympy as sp

from btbe_derive.claims.claim import Claim, First, Point
from btbe_derive.claims.definitions import LAW_SYMBOLS
from btbe_derive.claims.judging.variables import Row, as_time, free_keys, placed, short
from btbe_derive.claims.subject import T, Y
from btbe_derive.claims.symbolic.evaluate import Evaluator, switches_in
from btbe_derive.claims.symbolic.functions import Summed

_AROUND = (1, 0.999, 1.001, 0.5, 2, 0.01, 100)
_POWERS = [10.0**power for power in (*range(-4, 5), -12, -8, -6, 6, 8, 12)]
_MOST_PIECES, _MOST_SIGNS, _MOST_TESTS = 40, 6000, 24

_Piece = tuple[int | None, ...]  # the sign of each test


def reaching(claim: Claim, first: First, start: Row) -> list[Row]:
    """A row for each piece but that of `start`, and then more for their edges. A row sets only what the tests use."""
    tests = _tests(claim.statement)[:_MOST_TESTS]
    used = {as_time(symbol.name, first) for test in tests for symbol in test.free_symbols}
    keys = [key for key in free_keys(claim, first) if key in used]
    found = _Explorer(claim, first, tests).explore(start, keys)
    rows = (row for rows in itertools.zip_longest(*found) for row in rows if row)
    return [{key: row[key] for key in keys} for row in rows]


def telling_first(claim: Claim, start: Point, candidates: list[Point]) -> list[Point]:
    """First those at which the claim is far from its formula at `start`. Elsewhere its switches hardly matter."""
    if not candidates or claim.states(Summed, *LAW_SYMBOLS):
        return candidates
    evaluator = Evaluator(claim.bounds)
    plain = _frozen(claim.statement, start, evaluator)

    def is_plain(point: Point) -> bool:
        own, other = evaluator.value(claim.statement, point), evaluator.value(plain, point)
        return own is not None and other is not None and bool(abs(own - other) <= 1e-7 * abs(own))

    return sorted(candidates, key=is_plain)


def near_numbers(claim: Claim, first: First) -> dict[str, list[float]]:
    """For each variable, values on and around the claim's own numbers, since it may do something smooth there."""
    if not (sizes := {size for size in _sizes(claim.statement) if short(size, 1) != size or not 1e-3 < size < 1e3}):
        return {}
    mentioned = {as_time(key, first) for key in claim.mentioned}
    found = {key: _around(sizes, claim, key) for key in free_keys(claim, first) if key in mentioned}
    return {key: values for key, values in found.items() if values}


class _Explorer:
    """From a row in each piece it moves one variable along its whole range, and bisects wherever the piece changes."""

    def __init__(self, claim: Claim, first: First, tests: list[sp.Expr]) -> None:
        self._claim, self._first, self._tests = claim, first, tests
        self._evaluator = Evaluator(claim.bounds)
        self._uses = {test: sorted(symbol.name for symbol in test.free_symbols) for test in tests}
        self._signs: dict[tuple[object, ...], int | None] = {}  # by the test, and the values that it uses
        self._sizes = {size for test in tests for size in _sizes(test)}

    def explore(self, start: Row, keys: list[str]) -> list[list[Row]]:
        known, waiting, found = {self._piece(start)}, [start], list[list[Row]]()
        while waiting and len(found) < _MOST_PIECES:
            row = waiting.pop(0)
            for key in keys:
                for piece, values in self._along(row, key).items():
                    if piece not in known:
                        known.add(piece)
                        picks = dict.fromkeys(values[k * (len(values) - 1) // 4] for k in (2, 1, 3, 0, 4))
                        found.append([row | {key: value} for value in picks])
                        waiting.append(found[-1][0])
        return found

    def _along(self, row: Row, key: str) -> dict[_Piece, list[float]]:
        pieces = {value: self._piece(row | {key: value}) for value in self._ladder(row, key) if self._may_look()}
        gaps = list(itertools.pairwise(pieces))
        while gaps and self._may_look():
            low, high = gaps.pop()
            if pieces[low] != pieces[high] and (middle := _between(low, high)) is not None:
                pieces[middle] = self._piece(row | {key: middle})
                gaps += [(low, middle), (middle, high)]
        found = defaultdict(list)
        for value in sorted(pieces):
            found[pieces[value]].append(value)
        return found

    def _ladder(self, row: Row, key: str) -> list[float]:
        bounds = self._claim.bounds[key]
        ends = [end for end in (bounds.lower, bounds.upper) if math.isfinite(end)] or [0]
        steps = {short(end + side * power, 14) for end in ends for side in (1, -1) for power in (0, *_POWERS)}
        values = {*steps, *row.values(), *_around(self._sizes, self._claim, key)}
        return sorted(value for value in values if value in bounds and (value or key not in (T, Y)))

    def _may_look(self) -> bool:
        return len(self._signs) < _MOST_SIGNS

    def _piece(self, row: Row) -> _Piece:
        point = placed(row, self._claim, self._first)
        return tuple(self._sign(test, point) for test in self._tests)

    def _sign(self, test: sp.Expr, point: Point) -> int | None:
        if (key := (test, *(point[name] for name in self._uses[test]))) not in self._signs:
            self._signs[key] = self._evaluator.sign(test, point)
        return self._signs[key]


def _tests(expr: object) -> list[sp.Expr]:
    """The expressions whose signs choose among its formulas, and that a point alone decides."""
    tests = switches_in(expr) if isinstance(expr, sp.Expr) else []
    return [test for test in tests if test.free_symbols and not test.has(sp.Dummy, *LAW_SYMBOLS)]


def _frozen(expr: sp.Expr, point: Point, evaluator: Evaluator) -> sp.Expr:
    """With each switch replaced by the formula that it chooses at the point."""
    if not expr.has(sp.Piecewise, sp.Max, sp.Min, sp.Abs):
        return expr
    if isinstance(expr, sp.Piecewise | sp.Max | sp.Min | sp.Abs):
        choices = [pair[0] for pair in expr.args] if isinstance(expr, sp.Piecewise) else [*expr.args]
        choices += [-choices[0]] if isinstance(expr, sp.Abs) else []
        chosen = (each for each in choices if evaluator.sign(sp.Add(expr, -each, evaluate=False), point) == 0)
        return _frozen(next(chosen, choices[0]), point, evaluator)
    return expr.func(*(_frozen(part, point, evaluator) for part in expr.args), evaluate=False)


def _sizes(expr: object) -> set[float]:
    """Of its numbers."""
    if not isinstance(expr, sp.Expr):
        return set()
    numbers = {part for part in sp.preorder_traversal(expr) if isinstance(part, sp.Expr) and part.is_number}
    evaluator = Evaluator({})
    sizes = [abs(evaluator.value(part, {}) or 0) for part in sorted(numbers, key=sp.default_sort_key)]
    return {float(size) for size in sizes if 1e-290 < size < 1e290}


def _around(sizes: set[float], claim: Claim, key: str) -> list[float]:
    """The numbers, their reciprocals and their negatives, and values beside those."""
    centres = {side * size**power for size in sizes for power in (1, -1) for side in (1, -1)}
    values = {short(centre * factor, 12) for centre in centres for factor in _AROUND}
    return sorted(value for value in values if value in claim.bounds[key])


def _between(low: float, high: float) -> float | None:
    """A short number near the middle, or None if the two are as good as equal or one of them is 0."""
    if low * high <= 0 or high - low < 1e-9 * abs(high):
        return None
    middle = (low + high) / 2
    return next(x for digits in range(1, 17) if abs((x := short(middle, digits)) - middle) < (high - low) / 4)
