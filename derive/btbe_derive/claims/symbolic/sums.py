"""A definite integral or a series in mpmath, with an estimate of its error, or the reason that it has none.

mpmath's own `quad` and `nsum` give a number whatever they are handed, and sum 1 - 2 + 4 - ... to 1/3. A verdict needs
the opposite: no value unless the terms are seen to die out and two rules agree. The caller bounds the work.
"""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

Number = Any  # an mpmath number
Test = Callable[[Number], int]  # the sign of something that has a kink, a pole or a peak where it is 0

_SCAN = (-40, -28, -20, -14, -10, -7, -4, -2, -0.7, 0.6, 2, 4, 7, 10, 14, 20, 28, 40)  # places on a `_Line`
_STEP, _HALVINGS, _CAREFUL_HALVINGS = 0.25, range(5), range(4, 7)  # of the trapezoid rule
_SPLITS = 3  # of a piece that does not settle, one inside another
_REACH = 11  # in its variable, which is 30,000 on the line
_FAR = 60  # on the line. A term that has not begun to fall by here never does, as a rule
_LENGTHS = (16, 32, 64, 128, 256, 512, 1024, 2048)  # of a partial sum
_AHEAD = (2, 3, 5, 16, 100, 10**4, 10**8)  # multiples of that length at which later terms are looked at
_LAST = (10**12, 10**18, 10**24)  # terms that show how a series ends
_DIFFERENCES = 40


class Term(NamedTuple):
    value: Number
    error: Number


class OutOfReach(Exception):
    """There is no value, and more digits will not help."""


class Unsettled(OutOfReach):
    """Its text says what is wrong with an integral or a series."""


class Divergent(Unsettled):
    """Its terms do not shrink."""


Function = Callable[[Number], Term]  # where it has no value, it raises one of these:
_NO_VALUE = (ArithmeticError, ValueError, OutOfReach)


class Summation:
    """`aim` is the error allowed, as a share of the result. If `careful`, an integral gets far more nodes than it seems
    to need, and so meets a narrow peak that is beside a broad one."""

    def __init__(self, mp: Any, aim: float, careful: bool) -> None:
        self._mp, self._aim, self._careful = mp, aim, careful

    def integral(self, f: Function, low: Number, high: Number, tests: Sequence[Test] = ()) -> Term:
        """In pieces, between the zeros of the tests."""
        if low >= high:
            value, error = self.integral(f, high, low, tests) if low > high else (self._mp.zero, self._mp.zero)
            return Term(-value, error)
        edges = [low, *self._zeros(tests, low, high), high]
        return self._total([self._piece(f, *ends) for ends in itertools.pairwise(edges)])

    def series(self, f: Function, first: int, last: Number, tests: Sequence[Test] = ()) -> Term:
        """Term by term, until the rest is negligible or can be found from the differences of the next few."""
        term = functools.cache(lambda k: f(self._mp.mpf(k)))
        if last < self._mp.inf:
            return self._total([term(k) for k in range(first, int(last) + 1)])
        self._check_ending(term)
        smooth_from = int(max(self._zeros(tests, self._mp.mpf(first), last), default=first))
        for length in (length for length in _LENGTHS if first + length > smooth_from + 8):
            terms, stop = [term(k) for k in range(first, first + length)], first + length
            head = self._total(terms)
            allowed = self._aim * abs(head.value) + head.error
            if all(size * length <= allowed for size in self._later_sizes(term, stop, length)):
                return Term(head.value, head.error + allowed)
            if length >= 64 and (rest := self._rest(f, term, stop, allowed)):
                return self._total([head, rest])
        raise Unsettled("a series in it diverges, or converges too slowly")

    def _total(self, terms: Sequence[Term]) -> Term:
        return Term(self._mp.fsum(term.value for term in terms), self._mp.fsum(term.error for term in terms))

    def _zeros(self, tests: Sequence[Test], low: Number, high: Number) -> list[Number]:
        line, zeros = _Line(self._mp, low, high), []
        for test in tests:
            signs = {}
            for x in (line.at(place)[0] for place in _SCAN):
                with contextlib.suppress(*_NO_VALUE):
                    signs[x] = test(x)
            signed = [x for x in signs if signs[x]]
            zeros += [self._bisected(test, a, b) for a, b in itertools.pairwise(signed) if signs[a] != signs[b]]
        zeros.sort()
        return [x for before, x in itertools.pairwise([low, *zeros]) if x - before > self._aim**1.5 * abs(x)]

    def _bisected(self, test: Test, a: Number, b: Number) -> Number:
        if a < 0 < b and not test(self._mp.zero):
            return self._mp.zero
        side = test(a)
        while (middle := (a + b) / 2) not in (a, b) and (here := test(middle)):
            a, b = (middle, b) if here == side else (a, middle)
        return middle

    def _piece(self, f: Function, start: Number, stop: Number, splits: int = _SPLITS) -> Term:
        """The double exponential rule: trapezoids in u, where the place on the line is its peak plus sinh(u).

        Its nodes crowd at the ends, so a piece that does not settle is split where it bends most.
        """
        mp, line = self._mp, _Line(self._mp, start, stop)

        def on_line(place: Number) -> Term:
            x, slope = line.at(place)
            value, error = f(x)
            return Term(value * slope, error * slope)

        peak, felt = self._survey(on_line)

        @functools.cache
        def node(u: float) -> Term:
            value, error = on_line(peak + mp.sinh(u))
            return Term(value * mp.cosh(u), error * mp.cosh(u))

        low, high = (self._end(node, side, float(mp.asinh(abs(each - peak)))) for side, each in felt.items())
        before = mp.inf
        for halvings in _CAREFUL_HALVINGS if self._careful else _HALVINGS:
            step = _STEP / 2**halvings
            grid = [low + k * step for k in range(round((high - low) / step) + 1)]
            value, error = self._total([node(u) for u in grid])
            value, error = value * step, error * step
            if (change := abs(value - before)) <= self._aim * abs(value) + 2 * error:
                return Term(value, error + change + abs(node(low).value) + abs(node(high).value))
            before = value
        roughest = max(grid[1:-1], key=lambda u: abs(node(u - step).value - 2 * node(u).value + node(u + step).value))
        if not (splits and start < (middle := line.at(peak + mp.sinh(roughest))[0]) < stop):
            raise Unsettled("an integral in it does not settle, and may have a pole, a narrow peak or many waves")
        return self._total([self._piece(f, *ends, splits - 1) for ends in ((start, middle), (middle, stop))])

    def _survey(self, on_line: Function) -> tuple[float, dict[int, float]]:
        """Roughly where the integrand is largest, and on each side the farthest place seen at which it counts."""
        sizes: dict[float, Number] = {}

        def look(places: Sequence[float]) -> float:
            for place in places:
                with contextlib.suppress(*_NO_VALUE):
                    sizes[place] = abs(on_line(place).value)
            return max(sizes, key=lambda place: (sizes[place], -abs(place)), default=0)

        peak = look(_SCAN)
        for width in (2, 0.9, 0.4):
            peak = look([peak - width, peak + width])
        felt = [peak, *(place for place, size in sizes.items() if size > self._aim * sizes[peak])]
        return peak, {-1: min(felt), 1: max(felt)}

    def _end(self, node: Callable[[float], Term], side: int, least: float) -> float:
        """The first u beyond the `least` at which the integrand has died out."""
        mp, sizes = self._mp, [abs(node(0).value)]
        try:
            for count in range(1, round(_REACH / _STEP)):
                sizes.append(abs(node(u := side * count * _STEP).value))
                if abs(u) > max(least, 0.5) and sizes[-1] <= min(sizes[-2], self._aim * max(sizes) / 100):
                    return u
        except _NO_VALUE:
            if mp.sinh(len(sizes) * _STEP) < _FAR:
                raise
            self._check_tail(sizes)
            raise
        self._check_tail(sizes)
        raise Unsettled("an integral in it diverges, or converges too slowly")

    def _check_tail(self, sizes: list[Number]) -> None:
        steps = [(count * _STEP, size) for count, size in enumerate(sizes)][-4:-1]  # the last may have few digits
        if self._never_falls([(self._mp.sinh(u), size / self._mp.cosh(u)) for u, size in steps]):
            raise Divergent("an integral in it diverges")

    def _never_falls(self, curve: list[tuple[Number, Number]]) -> bool:
        """Whether the logs of three sizes neither fall nor bend down, as they would on the way to a distant peak."""
        if not all(size for _, size in curve):
            return False
        slopes = [self._mp.log(b / a) / (end - start) for (start, a), (end, b) in itertools.pairwise(curve)]
        return bool(slopes[1] > max(slopes[0], 0) - 1e-11)

    def _check_ending(self, term: Callable[[int], Term]) -> None:
        """Terms of one sign must shrink faster than 1/k, and others must shrink."""
        try:
            pairs = [(k, term(k).value.real, term(k + 1).value.real) for k in _LAST]
        except _NO_VALUE:
            return
        one_sign = all(a * b >= 0 and a * pairs[0][1] >= 0 and abs(1 - b / (a or 1)) < 1e-6 for _, a, b in pairs)
        if self._never_falls([(self._mp.log(k), (abs(a) + abs(b)) * (k if one_sign else 1)) for k, a, b in pairs]):
            raise Divergent("a series in it diverges")

    def _later_sizes(self, term: Callable[[int], Term], stop: int, length: int) -> Iterator[Number]:
        """Of the last terms taken, and of some further on, each times the number that it stands for."""
        yield from (abs(term(k).value) for k in range(stop - 4, stop))
        for multiple, offset in itertools.product(_AHEAD, (0, 1)):
            with contextlib.suppress(*_NO_VALUE):
                yield multiple * abs(term(stop + (multiple - 1) * length + offset).value)

    def _rest(self, f: Function, term: Callable[[int], Term], start: int, allowed: Number) -> Term | None:
        """The sum from `start` on: by Euler's transform if the signs alternate, and by Gregory's rule if they do not.

        Each is a series in the differences of the terms. Gregory's adds them to the terms' integral.
        """
        terms = [term(start + k) for k in range(_DIFFERENCES)]
        alternates = terms[0].value.real * terms[1].value.real < 0
        row, total = [each.value * (-1) ** (k * alternates) for k, each in enumerate(terms)], self._mp.zero
        weights = [-((-0.5) ** (k + 1)) for k in range(_DIFFERENCES)] if alternates else _gregory(self._mp)
        noise, before = max(each.error for each in terms), self._mp.inf
        for order, weight in enumerate(weights):
            total += (change := weight * row[0])
            if max(abs(change), before) <= allowed:
                found = Term(total, 10 * allowed + noise * 2 ** (order + 1))
                if not alternates:
                    return self._total([found, self.integral(f, self._mp.mpf(start), self._mp.inf)])
                # Euler's transform would also give a sum to terms that never shrink.
                sizes = [abs(term(k).value) for k in _LAST]
                return found if sizes[2] <= sizes[1] / 2 and sizes[1] <= sizes[0] / 2 else None
            row, before = [b - a for a, b in itertools.pairwise(row)], abs(change)
        return None


class _Line:
    """An interval stretched over the whole line, so that a step towards an end divides the distance from it."""

    def __init__(self, mp: Any, low: Number, high: Number) -> None:
        self._mp, self._low, self._high = mp, low, high

    def at(self, place: Number) -> tuple[Number, Number]:
        """The point of the interval, and its derivative by the place."""
        mp, low, high = self._mp, self._low, self._high
        if mp.isinf(low) and mp.isinf(high):
            return mp.sinh(place), mp.cosh(place)
        if mp.isinf(low) or mp.isinf(high):
            distance = mp.exp(place if mp.isinf(high) else -place)
            return low + distance if mp.isinf(high) else high - distance, distance
        odds = mp.exp(-abs(place))
        distance = (high - low) * odds / (1 + odds)
        return low + distance if place < 0 else high - distance, distance / (1 + odds)


@functools.cache
def _gregory(mp: Any) -> list[Number]:
    """Gregory's coefficients, 1/2, -1/12, 1/24, ..., from z/log(1 + z) = 1 + z/2 - z^2/12 + ..."""
    found = [mp.one]
    for n in range(1, _DIFFERENCES + 1):
        found.append(mp.fsum((-1) ** (k + 1) * found[n - k] / (k + 1) for k in range(1, n + 1)))
    return found[1:]
