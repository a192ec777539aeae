"""The average time to signal (ATS) on three clocks, and its standard deviation, where times are recorded exactly.

In come a chart's limits, the laws that the data follow, and perhaps a horizon at which each vector leaves. Out come
the mean number of events and the mean time up to a signal, by Theorem 3's formulas or by quadrature.

Vectors run back to back, so the time to signal is T = D + Q T', where D is the time that the first vector takes, Q is 1
if it ends with no signal, and T' is like T. So E[T] = E[D] / p and E[T^2] = (E[D^2] + 2 E[D Q] E[T]) / p, where p is
the chance that a vector signals.
"""

import bisect
import functools
import itertools
import math
from collections.abc import Callable

import numpy as np

from btbe.arithmetic.checked import RELATIVE, Array
from btbe.cases import Case, Untied
from btbe.errors import BtbeError
from btbe.laws.evaluator import bind
from btbe.laws.laws import Laws
from btbe.laws.moments import landmarks_for_a_mean, log_mean_wait
from btbe.limits.limits import Limits
from btbe.numerics.quadrature import Index, LogIntegrand, checked_totals, integrate
from btbe.numerics.roots import crossing_time

VALUES = 1e-10  # the tolerance of an integrand's values
_AIM = 2e-8  # and of a panel
PROMISE = 5e-7  # an error estimate above this is an error

_Span = tuple[float, float]


class RunLength:
    """How long a chart runs until it signals, when the data follow the `actual` laws.

    A vector is quiet if its first event is inside its limits and a second is to come.
    """

    _horizon = math.inf

    def __init__(self, limits: Limits, actual: Laws, same_family: bool) -> None:
        self._limits, self._actual, self._same_family = limits, actual, same_family

    def arl(self) -> float:
        """The mean number of events up to a signal."""
        signal, quiet = self._probabilities
        return _ratio(1 + quiet, signal)

    def ats(self, clock: str) -> float:
        if clock == "formula":
            return self.mean_tbe() * self.arl()
        return time if math.isinf(time := self.unit_time(clock)) else _ratio(time, self.unit_signals)

    @property
    def unit_signals(self) -> float:
        return self._probabilities[0]

    @property
    def unit_events(self) -> float:
        return 1 + self._probabilities[1]

    def unit_time(self, clock: str) -> float:
        return self._vector_time(overdue=clock == "overdue" and self._limits.has_late_limits)

    def sdts(self, clock: str) -> float:
        """The standard deviation of the time to signal. The formula clock gives every event the time E[TBE]."""
        if math.isinf(ats := self.ats(clock)):
            return ats
        signal, quiet = self._probabilities
        if clock == "formula":  # D counts events: 2 if the first is quiet, and else 1
            mean, log_square = 1 + quiet, math.log(1 + 3 * quiet)
            unsignalled = 1 - signal + quiet - self._signal_at_second(signal)
        else:
            mean = ats * signal
            log_square = self._log_vector_square(overdue=clock == "overdue" and self._limits.has_late_limits)
            unsignalled = 0.0 if math.isinf(log_square) else self._time_without_signal(mean)
        square = math.exp(log_square + math.log(signal) - 2 * math.log(mean))
        return ats * math.sqrt(max(square + 2 * unsignalled / mean - 1, 0))

    def events_quantile(self, share: float) -> float:
        """The fewest events within which that share of the runs signal.

        G(n) = P[more than n events] is G(n - 1) P[one event, no signal] + G(n - 2) P[two, no signal], so it is a sum
        of two powers. The slower has the base 1 - decay.
        """
        if self.is_blind:
            return math.inf
        signal, quiet = self._probabilities
        at_first = signal - self._signal_at_second(signal)
        ended = at_first + quiet
        decay = min(2 * signal / (1 + ended + math.sqrt(max((1 + ended) ** 2 - 4 * signal, 0))), 1 - 1e-15)
        quick = decay - ended
        weight = (1 - at_first - quick) / (1 - decay - quick or 1)

        def is_reached(n: int) -> bool:
            return bool(weight * math.exp(n * math.log1p(-decay)) + (1 - weight) * quick**n <= 1 - share)

        most = (math.log(2 + 2 * abs(weight)) - math.log1p(-share)) / decay + 2
        if most > 1e15:  # whole events no longer matter, nor does the quicker power
            return (math.log(weight) - math.log1p(-share)) / decay
        return bisect.bisect_left(range(math.ceil(most)), True, 1, key=is_reached)

    @property
    def is_blind(self) -> bool:
        """Whether no event can signal."""
        return self._probabilities[0] <= 1e-300

    def mean_tbe(self) -> float:
        return self._actual.means.tbe

    def _vector_time(self, overdue: bool) -> float:
        """The mean time that a vector takes, up to its signal if it gives one."""
        if overdue:
            first = self._time_to_first(self._limits.overdue_first)
            return first + sum(self._wait_until_overdue(case, first) for case in self._actual.paired)
        if math.isinf(first := self._actual.means.first):
            return first
        wait = self._actual.means.wait
        return first + sum(wait(case, self._limits.first(case), first, PROMISE) for case in self._actual.paired)

    def _time_to_first(self, stop: float) -> float:
        return self._integral(lambda t, _: self._actual.pooled.formula(0, t, tolerance=VALUES), (0, stop))

    def _log_vector_square(self, overdue: bool) -> float:
        """log E[D^2], from the integral of 2 x P[D > x]."""
        pooled, stop = self._actual.pooled, min(self._horizon, self._limits.overdue_first if overdue else math.inf)
        landmarks = np.union1d(self._actual.first_landmarks, landmarks_for_a_mean(pooled))
        found = integrate(
            lambda t, _: pooled.formula(0, t, tolerance=VALUES) + np.log(2 * t), [(0, stop)], landmarks, _AIM
        )
        total = float(checked_totals(found, PROMISE)[0])
        for case, span, _ in self._stretches:
            if total < math.inf:
                until = self._stop(case, overdue)
                wait = log_mean_wait(
                    self._actual, case, total, PROMISE, span, until, lambda t, gap: np.log(2 * (t + gap))
                )
                total = float(np.logaddexp(total, wait))
        return total

    def _time_without_signal(self, scale: float) -> float:
        """E[D Q], which is the same on both true clocks, to the promised share of the `scale`."""
        actual, horizon, time = self._actual, self._horizon, 0.0
        if horizon <= self._limits.overdue_first and horizon < math.inf:
            time += horizon * math.exp(actual.pooled.log_sf(0, horizon))
        for case in actual.cases:
            start, end = np.minimum(self._limits.first(case), horizon).tolist()
            if case not in actual.paired and start < end:
                time += self._integral(functools.partial(self._log_timed_density, case), (start, end), scale)
        return time + sum(self._time_between_limits(*stretch, scale) for stretch in self._stretches)

    def _log_timed_density(self, case: Case, t: Array, _: Index) -> Array:
        return np.asarray(self._actual.first_density(case)(t, tolerance=VALUES) + np.log(t))

    def _time_between_limits(self, case: Untied, span: _Span, reached: list[int], scale: float) -> float:
        """E[y; L < y < U] = L S(L) - U S(U) + the integral of S from L to U, over the first events in the span.

        S is the second event's survival function. No limit is past the horizon, and none there takes away U S(U).
        """
        actual = self._actual

        def at_limit(side: int) -> float:
            def integrand(times: Array, _: Index) -> Array:
                t = times.ravel()
                limit = self._second_limit(case, side, t)
                log_sf = (
                    self._log_beyond(case, side, t) if side in reached else actual.second(case).log_sf(t, limit, VALUES)
                )
                return np.asarray(actual.first_density(case)(t, tolerance=VALUES) + np.log(limit) + log_sf).reshape(
                    times.shape
                )

            return self._integral(integrand, span, scale)

        def wait(until: Callable[[Array], Array] | None) -> float:
            return math.exp(log_mean_wait(actual, case, math.log(scale), PROMISE, span, until))

        time = at_limit(0) + wait(self._stop(case, overdue=True))
        if self._limits.tails[0] or self._limits.has_floor:
            time -= wait(functools.partial(self._second_limit, case, 0))
        return time - (at_limit(1) if 1 in reached or self._limits.ceiling(case) < self._horizon else 0)

    def _second_limit(self, case: Untied, side: int, t: Array) -> Array:
        """From t to the horizon. A side that is not watched has its limit at the end of the design's support."""
        limits, has_second = self._limits, self._limits.laws.has_second(case)
        if has_second and side in limits.log_p:
            limit = limits.laws.second(case).limit(t, limits.log_p[side], VALUES)
        elif side:
            limit = np.full(t.shape, limits.ceiling(case))
        else:
            limit = limits.earliest_second(t, case) if has_second and limits.has_floor else t
        return np.asarray(np.minimum(np.maximum(limit, t), self._horizon))

    def _stop(self, case: Untied, overdue: bool) -> Callable[[Array], Array] | None:
        """The time at which the clock stops waiting for a second event, given the first. None means never."""
        limits = self._limits
        if overdue and ((limits.tails[1] and limits.laws.has_second(case)) or limits.ceiling(case) < math.inf):
            return functools.partial(self._second_limit, case, 1)
        return None if self._horizon == math.inf else lambda t: np.full(t.shape, self._horizon)

    @functools.cached_property
    def _stretches(self) -> list[tuple[Untied, _Span, list[int]]]:
        """Each case's quiet first events, with the sides on which its second event has a limit."""
        limits = self._limits
        return [
            (case, limits.first(case), [*limits.log_p] if limits.laws.has_second(case) else [])
            for case in self._actual.paired
        ]

    @functools.cached_property
    def _probabilities(self) -> tuple[float, float]:
        """Theorem 3: that a vector signals, and that it is quiet."""
        if closed := self._closed_probabilities():
            return closed
        signal = quiet = 0.0
        first_signal = functools.cache(lambda law, limits: self._actual.first(law).outside(*limits))
        for case in self._actual.cases:
            share = math.exp(self._actual.first(case).log_probability)
            outside = first_signal(None if self._actual.has_pooled_law(case) else case, self._limits.first(case))
            signal += share * outside
            if case in self._actual.paired:
                quiet += share * (1 - outside)
        if self._actual is self._limits.laws:  # Theorem 2 holds each second event to alpha
            return signal + quiet * sum(self._limits.tails), quiet
        return signal + self._signal_at_second(signal), quiet

    def _closed_probabilities(self) -> tuple[float, float] | None:
        design = self._limits.laws
        if not (self._same_family and design.formulas.signals):
            return None
        both = design.parameters + self._actual.parameters
        try:
            first, second, quiet = (
                float(bind(formula, both)(*self._limits.tails, floor=floor))
                for formula, floor in zip(design.formulas.signals, (RELATIVE, RELATIVE, 1), strict=True)
            )
        except NotImplementedError:  # the closed form is for a special case
            return None
        return first + second, quiet

    def _signal_at_second(self, scale: float) -> float:
        """P[quiet, and the second event signals]."""
        return sum(self._second_signal(case, scale) for case in self._actual.paired)

    def _second_signal(self, case: Untied, scale: float) -> float:
        """P[this case, quiet, and the second event signals]."""
        if not self._limits.laws.has_second(case):
            return 0.0
        density = self._actual.first_density(case)

        def integrand(t: Array, _: Index) -> Array:
            sides = [self._log_outside(case, side, t.ravel()) for side in self._limits.log_p]
            sides += self._log_too_soon(case, t.ravel()) + self._log_too_late(case, t.ravel())
            return density(t, tolerance=VALUES) + functools.reduce(np.logaddexp, sides).reshape(t.shape)

        return self._integral(integrand, self._limits.first(case), scale)

    def _log_too_soon(self, case: Untied, t: Array, horizon: float = math.inf) -> list[Array]:
        """The chance of a second event that the design says cannot yet happen, if no lower limit covers that."""
        if not self._limits.has_floor:
            return []
        earliest = np.minimum(self._limits.earliest_second(t, case), horizon)
        return [np.log(-np.expm1(np.minimum(self._actual.second(case).log_sf(t, earliest, VALUES, 1), 0)))]

    def _log_too_late(self, case: Untied, t: Array, horizon: float = math.inf) -> list[Array]:
        """The same for one after the end of the design's support, if no upper limit covers that."""
        end = self._limits.ceiling(case)
        return [self._actual.second(case).log_sf(t, end, VALUES, 1)] if end < horizon else []

    def _log_outside(self, case: Untied, side: int, t: Array) -> Array:
        log_sf = self._log_beyond(case, side, t)
        return log_sf if side else np.log(-np.expm1(log_sf))

    def _log_beyond(self, case: Untied, side: int, t: Array) -> Array:
        """The actual log P[second > its limit on this side], given the first."""
        design, log_p = self._limits.laws.second(case), self._limits.log_p[side]
        limit = np.maximum(design.limit(t, log_p, VALUES / 10), t * (1 + 1e-15))
        log_sf = self._actual.second(case).log_sf(t, limit, 10 * VALUES, floor=1 if side and log_p < -1 else RELATIVE)
        close = limit < t * 1.001  # so that a double holds few digits of the gap
        if close.any() and self._limits.laws.formulas.second[case].gap_log_sf:
            log_sf[close] = self._over_short_gaps(case, log_p, t[close], (limit - t)[close])
        elif close.any():  # the hazard is smooth, so the ratio of the two models' over the gap is still exact
            log_sf[close] *= log_p / design.log_sf(t[close], limit[close], 10 * VALUES)
        return log_sf

    def _over_short_gaps(self, case: Untied, log_p: float, t: Array, near: Array) -> Array:
        """The actual log P[second > limit], with the limit found again as a gap, of which a hazard may be a power."""
        design = self._limits.laws.gap_log_sf(case)

        def excess(gap: Array, rows: Index) -> Array:
            return np.log(design(t[rows], gap, floor=RELATIVE, tolerance=VALUES) / log_p)

        gap = crossing_time(excess, np.zeros(t.shape), near, 2**-9, VALUES)
        if self._actual.formulas.second[case].gap_log_sf:
            return self._actual.gap_log_sf(case)(t, gap, floor=RELATIVE, tolerance=VALUES)
        y = t + np.maximum(gap, 1e-15 * t)
        return np.asarray(self._actual.second(case).log_sf(t, y, 10 * VALUES) * gap / (y - t))

    def _wait_until_overdue(self, case: Untied, scale: float) -> float:
        """E[min(y, its upper limit) - t; this case, quiet]."""
        span, until = self._limits.first(case), self._stop(case, overdue=True)
        if not until:
            return self._actual.means.wait(case, span, scale, PROMISE)
        with np.errstate(over="ignore"):
            return float(np.exp(log_mean_wait(self._actual, case, math.log(scale), PROMISE, span, until)))

    def _integral(self, integrand: LogIntegrand, span: tuple[float, float], scale: float = 0) -> float:
        """An integral over the first event, to the promised share of itself or of the `scale` that it is added to."""
        floor = math.log(max(scale, 1e-305))
        result = integrate(integrand, [span], self._actual.first_landmarks, _AIM, floor)
        return math.exp(checked_totals(result, PROMISE, floor)[0])


def _ratio(time: float, probability: float) -> float:
    if math.isnan(time + probability):
        raise BtbeError("The time to signal cannot be had to six digits at these parameters.")
    return time / probability if probability > 1e-300 else math.inf


class HorizonRunLength(RunLength):
    """The same where each vector leaves at a horizon.

    A limit past the horizon is out of reach. A vector that leaves signals if the awaited event is overdue.
    """

    def __init__(self, limits: Limits, actual: Laws, horizon: float) -> None:
        super().__init__(limits, actual, same_family=False)
        self._horizon = horizon

    def _vector_time(self, overdue: bool) -> float:
        time = first = self._time_to_first(min(self._horizon, self._limits.overdue_first if overdue else math.inf))
        for case, span, reached in self._stretches:
            until = self._stop(case, overdue and (1 in reached or not self._limits.tails[1]))
            time += math.exp(log_mean_wait(self._actual, case, math.log(first), PROMISE, span, until))
        return time

    @functools.cached_property
    def _probabilities(self) -> tuple[float, float]:
        actual, horizon = self._actual, self._horizon
        signal = math.exp(actual.pooled.log_sf(0, horizon)) if self._limits.overdue_first < horizon else 0.0
        quiet = 0.0
        for case in actual.cases:
            early, late, left = actual.first(case).log_sf(np.minimum([*self._limits.first(case), math.inf], horizon))
            signal += actual.share(case) * (math.exp(late) - math.exp(left) - math.expm1(early))
            if case in actual.paired:
                quiet += actual.share(case) * (math.exp(early) - math.exp(late))
        scale = signal
        for case, span, reached in self._stretches:
            if self._limits.laws.has_second(case) and (reached or self._limits.tails[0] or self._limits.has_floor):
                signal += self._integral(functools.partial(self._log_signal, case, reached), span, scale)
        return signal, quiet

    @functools.cached_property
    def _stretches(self) -> list[tuple[Untied, _Span, list[int]]]:
        """The quiet first events, cut where a second limit crosses the horizon, with the sides that are before it."""
        found = []
        for case in self._actual.paired:
            start, end = np.minimum(self._limits.first(case), self._horizon).tolist()
            sides = [*self._limits.log_p] if self._limits.laws.has_second(case) and start < end else []
            cuts = sorted({start, end, *(t for side in sides for t in self._crossings(case, side, start, end))})
            for span in itertools.pairwise(cuts):
                found.append((case, span, [side for side in sides if self._excess(case, side, np.mean(span)) < 0]))
        return found

    def _excess(self, case: Untied, side: int, t: Array) -> Array:
        """Negative where the limit is before the horizon."""
        return self._limits.laws.second(case).log_sf(t, self._horizon, 1e-9) - self._limits.log_p[side]

    def _crossings(self, case: Untied, side: int, start: float, end: float) -> list[float]:
        from scipy.optimize import brentq

        t = np.union1d(np.geomspace(start or 1e-12 * end, end, 200), np.linspace(start, end, 200)[1:])
        changes = np.flatnonzero(np.diff(self._excess(case, side, t) < 0))

        def excess(time: float) -> float:
            return max(float(self._excess(case, side, np.array([time]))[0]), -1e3)

        return [brentq(excess, t[k], t[k + 1], xtol=1e-300, rtol=1e-11) for k in changes]

    def _log_signal(self, case: Untied, reached: list[int], times: Array, _: Index) -> Array:
        """The log of the density of a first event, times the chance that its second signals.

        If the lower limit is past the horizon, every second event that is seen at all is early.
        """
        t = times.ravel()
        sides = [self._log_outside(case, side, t) for side in reached] + self._log_too_soon(case, t, self._horizon)
        sides += self._log_too_late(case, t, self._horizon)
        if self._limits.tails[0] and 0 not in reached:
            log_sf = self._actual.second(case).log_sf(t, self._horizon, 10 * VALUES, RELATIVE)
            sides.append(np.log(-np.expm1(log_sf)))
        logs = self._actual.first_density(case)(t, tolerance=VALUES) + functools.reduce(np.logaddexp, sides)
        return np.asarray(logs.reshape(times.shape))
