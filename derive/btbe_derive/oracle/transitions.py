"""The oracle of transitions. It integrates each hazard by quadrature, whether or not it has a closed integral."""

import bisect
import functools
import itertools
from collections.abc import Mapping
from typing import Any

from btbe.cases import FIRST_EVENTS, SECOND_EVENTS
from btbe_derive.oracle.brute import Function, Number, integral, integral_in_pieces, mp, short_integral
from btbe_derive.oracle.oracle import Oracle
from btbe_derive.specs.spec import Spec, form_of, formulas_of

_SHORT = 1.1  # the ratio of the ends of a short span


class _Wait:
    """One transition, as a function of the time for which it has been awaited."""

    def __init__(self, kind: str, formula: Function, digits: int, cuts: list[Number]) -> None:
        self._kind, self._formula, self._digits, self._cuts = kind, formula, digits, cuts
        self._known = [(mp.mpf(0), mp.mpf(0))]  # cumulative hazards, in order of time

    def hazard(self, x: Number) -> Number:
        with mp.workdps(self._digits):
            if self._kind == "hazard":
                with mp.extraprec(3 * max(-mp.mag(x), 0) if x else 0):  # one such as log(1 + x**2) cancels near 0
                    return self._formula(x)
            step = mp.mpf(x) * mp.mpf(10) ** -(self._digits // 4)
            if (before := self.cumulative(x)) == mp.inf:  # past the end of its support
                return mp.zero
            return (self.cumulative(x + step) - before) / step

    def cumulative(self, x: Number) -> Number:
        if self._kind == "hazard":
            return self._integrated(mp.mpf(x))
        with mp.workdps(self._digits):
            return self._formula(x) if self._kind == "cumulative_hazard" else -mp.log(max(self._formula(x), 0))

    def sf(self, x: Number) -> Number:
        with mp.workdps(self._digits):
            return mp.exp(-min(self.cumulative(x), 1e300))

    def _integrated(self, x: Number) -> Number:
        """From the nearest time below whose integral is known."""
        place = bisect.bisect(self._known, x, key=lambda known: known[0])
        start, total = self._known[place - 1]
        if start < x and total < 1e6:  # beyond that, the event has come
            part = (
                short_integral(self.hazard, start, x)
                if x < _SHORT * start and not self._cuts
                else integral_in_pieces(self.hazard, start, x, x, self._cuts, floor=0, whole=True)
            )
            with mp.workdps(25):
                total += mp.inf if part is None else part
            self._known.insert(place, (x, total))
        return total


class _WaitOfDensity(_Wait):
    """The smaller of its two tails is integrated, so that both keep their digits."""

    def hazard(self, x: Number) -> Number:
        with mp.workdps(self._digits):
            return (density := self._formula(x)) and density / self.sf(x)

    def cumulative(self, x: Number) -> Number:
        if (below := self.mass(self._formula, 0, x, x)) < 0.5:
            return -mp.log1p(-below)
        return -mp.log(self.mass(self._formula, x, mp.inf, x))

    def mass(self, function: Function, start: Number, stop: Number, middle: Number) -> Number:
        found = integral_in_pieces(function, start, stop, middle, self._cuts, floor=0, whole=True)
        return mp.nan if found is None else found


class TransitionOracle(Oracle):
    def __init__(self, spec: Spec, parameters: Mapping[str, float], digits: int) -> None:
        super().__init__(spec, parameters, digits)
        given = {
            name: (kind, self._function(f)) for name, each in self._stated(spec).items() for kind, f in each.items()
        }
        self._seconds: dict[int, Any] = {case: given[name] for case, name in SECOND_EVENTS.items() if name in given}
        self._firsts = {case: self._first(*given[name]) for case, name in FIRST_EVENTS.items() if name in given}
        self._second = functools.lru_cache(64)(self._second_after)
        self.paired = tuple(self._seconds)
        self.single = tuple(case for case in self._firsts if case not in self._seconds)

    def _stated(self, spec: Spec) -> Mapping[str, Mapping[str, Any]]:
        return spec.transitions or {}

    def first_hazard(self, case: Any, t: Number) -> Number:
        return self._firsts[case].hazard(t) if case in self._firsts else mp.zero

    def gap_hazard(self, case: int, t: Number, gap: Number) -> Number:
        return self._second(case, t).hazard(gap) if case in self._seconds else mp.zero

    def gap_sf(self, case: int, t: Number, gap: Number) -> Number:
        return self._second(case, t).sf(gap) if case in self._seconds else mp.one

    def first_sf(self, t: Number) -> Number:
        with mp.workdps(self.digits):
            return mp.fprod(wait.sf(t) for wait in self._firsts.values())

    def first_density(self, case: Any, t: Number) -> Number:
        with mp.workdps(self.digits):
            survival = self.first_sf(t)
            return self.first_hazard(case, t) * survival if survival else mp.zero

    def second_sf(self, case: int, t: Number, y: Number) -> Number:
        return self.gap_sf(case, t, mp.fsub(y, t, exact=True))

    def partial(self, case: int, t: Number, y: Number) -> Number:
        with mp.workdps(self.digits):
            return self.first_density(case, t) * self.second_sf(case, t, y)

    def density(self, case: int, t: Number, y: Number) -> Number:
        with mp.workdps(self.digits):
            return self.partial(case, t, y) * self.gap_hazard(case, t, mp.fsub(y, t, exact=True))

    def sf(self, case: int, t: Number, y: Number) -> Number:
        return self.first_sf(y) + self._between(case, t, y, lambda u, gap: self.gap_sf(case, u, gap))

    def late_partial(self, case: int, t: Number, y: Number) -> Number:
        second = self._between(case, t, y, lambda u, gap: self.gap_sf(case, u, gap) * self.gap_hazard(case, u, gap))
        return second + sum(self.first_density(other, y) for other in self._firsts if other != case)

    def later_mean(self, case: int) -> Number:
        """E[t] + E[gap; this case]. The outer integral is spared if the mean gap is the same at three times."""

        def mean_gap(t: Number) -> Number:
            found = integral_in_pieces(
                lambda gap: self.gap_sf(case, t, gap), 0, mp.inf, self.median, self._cuts_after(t)
            )
            return mp.inf if found is None else found

        if (first := self.mean("first")) is None or case not in self._firsts:
            return first
        gaps = [mean_gap(self.median * share) for share in (0.3, 1, 2.2)]
        if max(gaps) == mp.inf:
            return None
        if max(gaps) < min(gaps) * (1 + 1e-11):
            return first + gaps[0] * self.first_mass(case, 0, mp.inf)
        later = self._integral(lambda t: self.first_density(case, t) * mean_gap(t), 0, mp.inf)
        return None if later is None else first + later

    def _between(self, case: int, t: Number, y: Number, weight: Any) -> Number:
        """The weighted integral of this case's density from t to y: the first half in its time, the rest in the gap."""
        half = (mp.mpf(y) - t) / 2
        # The weight may rise again for a very early first event, so the march must not stop where it has died out.
        cuts = (t, t + half) if t else (0, 1e-9 * half, half)
        early = sum(
            integral(lambda u: self.first_density(case, u) * weight(u, y - u), start, stop, stop, whole=True)
            for start, stop in itertools.pairwise(cuts)
        )
        return early + integral(lambda g: self.first_density(case, y - g) * weight(y - g, g), 0, half, half, whole=True)

    def _first(self, kind: str, formula: Any) -> _Wait:
        return (_WaitOfDensity if kind == "density" else _Wait)(kind, lambda t: formula(t, t), self.digits, self.cuts)

    def _second_after(self, case: int, t: Number) -> _Wait:
        kind, formula = self._seconds[case]

        def after(gap: Number) -> Number:
            with mp.extraprec(max(mp.mag(t) - mp.mag(gap), 0) if gap else 0):  # so that t + gap keeps all of the gap
                y = mp.mpf(t) + gap
                return formula(t, y) if case == 1 else formula(y, t)

        return _Wait(kind, after, self.digits, self._cuts_after(t))


class WaitOracle(TransitionOracle):
    """A wait is the one transition of its model, in which x1 comes first."""

    def __init__(self, spec: Spec, parameters: Mapping[str, float], digits: int) -> None:
        super().__init__(spec, parameters, digits)
        self._density = None if spec.density is None else self._function(formulas_of(spec)[0])

    def first_density(self, case: Any, t: Number) -> Number:
        with mp.workdps(self.digits):
            return self._density(t, t) if self._density else super().first_density(case, t)

    def _stated(self, spec: Spec) -> Mapping[str, Mapping[str, Any]]:
        return {FIRST_EVENTS[1]: {form_of(spec): formulas_of(spec)[0]}}

    def _mean(self, name: str) -> Number:
        """A density's is that of t f, which spares a quadrature inside another."""
        if self._density:
            return self._integral(lambda t: t * self.first_density(1, t), 0, mp.inf)
        return super()._mean("first")
