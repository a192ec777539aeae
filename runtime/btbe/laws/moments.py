"""The mean times of a model, and its higher moments.

In come the laws of its events. Out come the module's closed forms where it has them, and else integrals: of a
survival function, or over the first event of the mean wait for the second.
"""

import functools
import math
from collections.abc import Callable

import numpy as np

from btbe.arithmetic.checked import RELATIVE, Array
from btbe.cases import UNTIED, Case, Untied
from btbe.errors import BtbeError
from btbe.laws.events import EventLaws
from btbe.laws.survival import Survival
from btbe.numerics.quadrature import EDGE, LEAST_LOG, Index, LogIntegrand, checked_totals, integrate

_REACH = 100  # in log(t), beyond the landmarks


class Means:
    """A model's means and moments. Each is the module's closed form or an integral, and is inf where that diverges."""

    def __init__(self, laws: EventLaws) -> None:
        self._laws = laws
        self.margin = functools.cache(self._margin)

    @functools.cached_property
    def first(self) -> float:
        laws = self._laws
        try:
            return math.inf if laws.no_event else self._of_survival("first", laws.pooled)
        except BtbeError:  # S may cancel far in its tail, where the cases' densities keep their digits
            return sum(laws.share(case) * self.first_within(case) for case in laws.cases)

    @property
    def last(self) -> float:
        """The time that a vector takes: E[max(x1, x2)], but that a terminal event ends it."""
        if self._laws.endless or math.isinf(self.first):
            return math.inf
        return self.first + sum(self.margin(3 - case) - self.first for case in self._laws.paired)

    @functools.cached_property
    def tbe(self) -> float:
        """E[TBE], the mean time between events.

        Half of `last` + E[first; the vector has one event], since any other vector holds two.
        """
        laws = self._laws
        if closed := laws.formulas.means.get("tbe"):
            return float(laws.bind(closed)(floor=RELATIVE))
        if math.isinf(self.last):
            return self.last
        single = sum(laws.share(case) * self.first_within(case) for case in laws.cases if case not in laws.paired)
        return (self.last + single) / 2

    def first_within(self, case: Case) -> float:
        """E[first event, given its case]."""
        density, log_share = self._laws.first_density(case), self._laws.first(case).log_probability
        return _integral(lambda t, _: density(t) + np.log(t) - log_share, self._laws.first_landmarks)

    def wait(self, case: Untied, span: tuple[float, float], scale: float, promise: float) -> float:
        """E[y - t; this case, with t in the span], to the promised share of itself plus the `scale`."""
        if (closed := self._wait_from_survival(case, span, scale, promise)) is not None:
            return closed
        with np.errstate(over="ignore"):
            return float(np.exp(log_mean_wait(self._laws, case, math.log(scale), promise, span)))

    def log_moment(self, which: int, power: float, promise: float = 1e-7) -> float:
        """log E[x^p] for x1 or x2, from the integral of p x^(p - 1) P[time > x]."""
        laws, case = self._laws, UNTIED[2 - which]
        if margin := laws.closed_margin(which):
            return _log_moment(margin, power, promise)
        first = _log_moment(laws.pooled, power, promise)
        if case not in laws.cases or math.isinf(first):
            return first
        if not laws.has_second(case):
            return math.inf

        def log_weight(t: Array, gap: Array) -> Array:
            return np.asarray(math.log(power) + (power - 1) * np.log(t + gap))

        return float(np.logaddexp(first, log_mean_wait(laws, case, first, promise, log_weight=log_weight)))

    def log_product(self) -> float:
        """log E[x1 x2], for a model with no terminal event: the integral of S, or else E[t^2] + E[t (y - t)]."""
        if not self._laws.formulas.survival_is_costly:
            return float(np.logaddexp(self._log_survival_integral(1), self._log_survival_integral(2)))
        square = _log_moment(self._laws.pooled, 2, 1e-7)
        waits = (
            log_mean_wait(self._laws, case, square, 1e-7, log_weight=lambda t, _: np.log(t))
            for case in self._laws.paired
        )
        return float(np.logaddexp.reduce([square, *waits]))

    def lacks_moment(self, power: float) -> bool:
        """Whether this moment of the time that a vector takes is infinite."""
        later = (self.log_moment(3 - case, power, 1e-3) for case in self._laws.paired)
        return math.inf in later or _log_moment(self._laws.pooled, power, 1e-3) == math.inf

    def _wait_from_survival(
        self, case: Untied, span: tuple[float, float], scale: float, promise: float
    ) -> float | None:
        """For t from L to U, integrating over t first leaves one integral, of S(L, y) - S(min(y, U), y) for y > L.

        It is None if S is not closed, or if the terms cancel or diverge apart.
        """
        laws, (start, end), aim = self._laws, span, promise / 25
        if not (margin := laws.closed_margin(3 - case)):
            return None
        whole = 0.0 if start else self.margin(3 - case)  # from L = 0, the first term is the later time's own mean
        terms = ((1, start, start, np.inf), (-1, np.inf, start, end), (-1, end, end, np.inf))  # sign, t, and y's span
        signs, earlier, *spans = np.array([term for term in terms if term[1] and term[2] < np.inf]).T
        later = landmarks_for_a_mean(margin) if start else margin.landmarks

        def integrand(y: Array, k: Index) -> Array:
            t, logs = np.broadcast_to(earlier[k], y.shape), np.empty(y.shape)
            # S(y, y) is the first event's law. A branch may hold log(y - t), which only mpmath can take there.
            on = t >= y
            logs[on] = laws.pooled.formula(0, y[on], tolerance=aim / 200)
            logs[~on] = laws.branch(case).log_sf(t[~on], y[~on], tolerance=aim / 200)
            return logs

        landmarks = np.union1d(laws.first_landmarks[:-2], later[1:])
        result = integrate(integrand, np.column_stack(spans), landmarks, aim, math.log(scale))
        with np.errstate(all="ignore"):
            wait = whole + float(np.exp(result.log_total) @ signs)
            return wait if np.exp(result.log_error).sum() + 1e-9 * whole < promise * (scale + wait) < np.inf else None

    def _log_survival_integral(self, case: int) -> float:
        """The log of the integral of S over one side of the diagonal."""
        log_sf, early = self._laws.branch(case).log_sf, self._laws.pooled.landmarks
        floor = math.log(self.margin(1)) + math.log(self.margin(2))

        def across(later: Array, _: object) -> Array:
            y = later.ravel()
            spans, needed = np.column_stack([np.zeros(y.size), y]), floor - np.log(y) - 7
            inner = integrate(lambda t, k: log_sf(np.minimum(t, y[k]), y[k]), spans, early, 1e-10, needed)
            return checked_totals(inner, 1e-8, needed).reshape(later.shape)

        landmarks = np.union1d(early, self._laws.later(case).landmarks)
        return float(checked_totals(integrate(across, [(0, np.inf)], landmarks, 1e-9, floor), 1e-7, floor)[0])

    def _margin(self, which: int) -> float:
        """E[x1] or E[x2]."""
        if self._laws.margin(which).log_never(0) > -math.inf:
            return math.inf
        if f"x{which}" in self._laws.formulas.means or self._laws.closed_margin(which):
            return self._of_survival(f"x{which}", self._laws.margin(which))
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_moment(which, 1, 1e-9)))

    def _of_survival(self, name: str, law: Survival) -> float:
        if closed := self._laws.formulas.means.get(name):
            return float(self._laws.bind(closed)(floor=RELATIVE))
        return _integral(lambda y, _: law.formula(0, y), landmarks_for_a_mean(law))


def landmarks_for_a_mean(law: Survival) -> Array:
    """A law's landmarks, and more as far out as its tail adds to a mean. A rare heavy tail shows only there."""
    landmarks = law.landmarks
    far = np.linspace(landmarks[-1], max(EDGE, landmarks[-1]) + 10, 24)[1:]
    log_sf, errors = law.formula.estimate(0, np.exp(far), tolerance=1e300)
    height = np.where(errors < 1, log_sf + far, -np.inf)
    counts = np.flatnonzero((height > landmarks[-3:].min() - 28) | (height[-1] > height[-2] - 1))
    return np.append(landmarks, far[: counts[-1] + 1]) if counts.size else landmarks


def _log_moment(law: Survival, power: float, promise: float) -> float:
    def integrand(x: Array, _: object) -> Array:
        return np.asarray(law.formula(0, x) + math.log(power) + (power - 1) * np.log(x))

    return float(
        checked_totals(integrate(integrand, [(0, np.inf)], landmarks_for_a_mean(law), promise / 100), promise)[0]
    )


def _integral(integrand: LogIntegrand, landmarks: Array) -> float:
    with np.errstate(over="ignore"):
        return float(np.exp(checked_totals(integrate(integrand, [(0, np.inf)], landmarks, 2e-11), 1e-9)[0]))


def log_mean_wait(
    laws: EventLaws,
    case: Untied,
    log_scale: float,
    promise: float,
    span: tuple[float, float] = (0, math.inf),
    until: Callable[[Array], Array] | None = None,
    log_weight: Callable[[Array, Array], Array] | None = None,
) -> float:
    """log E[y - t; this case, with t in the span], which is inf if that diverges.

    Its error is at most the `promise` times itself, or times the scale that it will be added to. The wait stops at the
    time that `until` gives for t. With a weight, a function of t and the time waited, each moment counts by that.
    """
    density, gap_log_sf, aim = laws.first_density(case), laws.gap_log_sf(case), promise / 25
    landmarks, diverges = np.union1d(laws.later(case).landmarks, np.log(laws.break_gaps)), False

    def integrand(times: Array, _: Index) -> Array:
        nonlocal diverges
        t, log_density = times.ravel(), density(times, tolerance=aim / 200).ravel()
        longest = np.maximum(until(t) - t, 1e-300) if until else np.full(t.shape, np.inf)

        def waiting(gap: Array, k: Index) -> Array:
            return gap_log_sf(t[k], gap, tolerance=aim / 200) + (log_weight(t[k], gap) if log_weight else 0)

        # A wait matters only beside the whole, so a rare t needs few digits of it.
        floor = log_scale - np.maximum(log_density + np.log(t), LEAST_LOG) - 3
        inner = integrate(waiting, np.column_stack([np.zeros(t.shape), longest]), landmarks, aim / 10, floor)
        waits = checked_totals(inner, promise / 10, floor)
        diverges |= bool(np.any(waits == np.inf))
        return np.full(times.shape, -np.inf) if diverges else (log_density + waits).reshape(times.shape)

    if not until:  # one wait that diverges is far cheaper to find alone
        integrand(np.clip(np.exp(laws.pooled.landmarks[None, -2:-1]), *span), np.zeros(1, np.intp))
    if diverges:
        return math.inf
    # A wait may be far longer than its first event took, so t must stop well short of the end of the doubles.
    edges = max(laws.first_landmarks[0] - _REACH, -EDGE), min(laws.first_landmarks[-1] + _REACH, EDGE)
    found = integrate(integrand, [span], laws.first_landmarks, aim, log_scale, edges=edges)
    return math.inf if diverges else float(checked_totals(found, promise, log_scale)[0])
