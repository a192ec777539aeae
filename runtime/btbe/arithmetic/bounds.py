"""A running error bound, carried through every operation of a formula."""

import functools
from typing import Any

import numpy as np

from btbe.arithmetic.floats import Real

_EXACT = 0.0  # the error of an input, known by identity so that terms in it can be skipped


class Bounded:
    """A value, and a bound on its absolute error. A bound that is NaN or infinite promises nothing."""

    __slots__ = ("error", "value", "xp")
    __array_ufunc__ = None

    def __init__(self, value: Real, error: Real, xp: "Bounds") -> None:
        self.value, self.error, self.xp = value, error, xp

    def __neg__(self) -> "Bounded":
        return Bounded(-self.value, self.error, self.xp)

    def __abs__(self) -> "Bounded":
        return Bounded(abs(self.value), self.error, self.xp)

    def __add__(self, other: Real) -> "Bounded":
        other = self.xp.number(other)
        return self.xp.rounded(self.value + other.value, self.error + other.error)

    def __sub__(self, other: Real) -> "Bounded":
        other = self.xp.number(other)
        return self.xp.rounded(self.value - other.value, self.error + other.error)

    def __mul__(self, other: Real) -> "Bounded":
        other = self.xp.number(other)
        error = self.xp.base.tiny
        if self.error is not _EXACT:
            error = error + self.error * (abs(other.value) + other.error)
        if other.error is not _EXACT:
            error = error + other.error * abs(self.value)
        return self.xp.rounded(self.value * other.value, error)

    def __truediv__(self, other: Real) -> "Bounded":
        other = self.xp.number(other)
        value = self.value / other.value
        if other.error is _EXACT:
            return self.xp.rounded(value, self.error / abs(other.value) + self.xp.base.tiny)
        least = self.xp.base.maximum(abs(other.value) - other.error, 0)
        return self.xp.rounded(value, (self.error + other.error * abs(value)) / least + self.xp.base.tiny)

    def __pow__(self, power: int) -> "Bounded":
        return functools.reduce(Bounded.__mul__, [self] * power)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: Real) -> "Bounded":
        return self.xp.number(other) - self

    def __rtruediv__(self, other: Real) -> "Bounded":
        return self.xp.number(other) / self

    def __eq__(self, other: object) -> bool:
        return bool(np.all(self.value == self.xp.number(other).value))

    def __le__(self, other: Real) -> bool:
        return bool(self.value <= self.xp.number(other).value)


class Bounds:
    """The functions of a base arithmetic, on bounded values. Inputs count as exact."""

    def __init__(self, base: Any) -> None:
        self.base = base
        self.pi = self.rounded(base.pi, 0)
        self.inf = self.number(base.inf)

    def number(self, value: Real) -> Bounded:
        return value if type(value) is Bounded else Bounded(self.base.number(value), _EXACT, self)

    def rounded(self, value: Real, error: Real) -> Bounded:
        return Bounded(value, error + self.base.eps * abs(value), self)

    def ratio(self, numerator: int, denominator: int) -> Bounded:
        return self.rounded(self.base.ratio(numerator, denominator), 0)

    def exp(self, x: Real) -> Bounded:
        return self._convex(self.base.exp, self.number(x))

    def expm1(self, x: Real) -> Bounded:
        return self._convex(self.base.expm1, self.number(x))

    def log(self, x: Real) -> Bounded:
        x = self.number(x)
        if x.error is _EXACT:
            return self.rounded(self.base.log(x.value), 0)
        return self.rounded(self.base.log(x.value), -self.base.log1p(-x.error / (x.value + self.base.tiny)))

    def log1p(self, x: Real) -> Bounded:
        x = self.number(x)
        return self.rounded(self.base.log1p(x.value), -self.base.log1p(-x.error / (1 + x.value)))

    def sqrt(self, x: Real) -> Bounded:
        x = self.number(x)
        value = self.base.sqrt(x.value)
        return self.rounded(value, x.error / (value + self.base.sqrt(x.error) / 2 + self.base.tiny))

    def largest(self, *values: Real) -> Bounded:
        return self.number(self.base.largest(*(self.number(x).value for x in values)))

    def pick(self, test: Real, first: Real, second: Real) -> Bounded:
        test, a, b = self.number(test).value, self.number(first), self.number(second)
        return Bounded(self.base.pick(test, a.value, b.value), self.base.pick(test, a.error, b.error), self)

    def is_at(self, x: Real, value: Real) -> bool:
        return bool(self.base.is_at(self.number(x).value, self.number(value).value))

    def abs1p(self, x: Real) -> Bounded:
        return self._gentle(self.base.abs1p, self.number(x))

    def sin(self, x: Real) -> Bounded:
        return self._gentle(self.base.sin, self.number(x))

    def cos(self, x: Real) -> Bounded:
        return self._gentle(self.base.cos, self.number(x))

    def atan(self, x: Real) -> Bounded:
        return self._monotone(self.base.atan, x, 0)

    def logaddexp(self, a: Real, b: Real) -> Bounded:
        a, b = self.number(a), self.number(b)
        value = self.base.logaddexp(a.value, b.value)
        highest = self.base.logaddexp(a.value + a.error, b.value + b.error)
        larger = self.base.maximum(a.value, b.value)
        return self.rounded(value, abs(highest - value) + 2 * self.base.eps * (value - larger) + self.base.tiny)

    def log_softplus(self, x: Real) -> Bounded:
        return self._monotone(self.base.log_softplus, x, 1)

    def log_exprel(self, x: Real) -> Bounded:
        return self._monotone(self.base.log_exprel, x, 1)

    def log_logrel(self, x: Real) -> Bounded:
        return self._monotone(self.base.log_logrel, x, 1)

    def log_cdf(self, x: Real) -> Bounded:
        x = self.number(x)
        # The spread at one more rounding of x covers that of exp(x), which the function magnifies.
        wider = Bounded(x.value, x.error + self.base.eps * (1 + abs(x.value)), self)
        result = self._monotone(self.base.log_cdf, wider, 0)
        return Bounded(result.value, result.error + self.base.tiny, self)

    def log_log_cdf(self, x: Real) -> Bounded:
        return self._monotone(self.base.log_log_cdf, x, 1)

    def omega_step(self, k: Real, m: Real) -> Bounded:
        k, m, function = self.number(k), self.number(m), self.base.omega_step
        value = function(k.value, m.value)
        highest = function(self.base.maximum(k.value - k.error, -1), m.value + m.error)
        return self.rounded(value, 2 * abs(highest - value) + 3 * self.base.eps * value)

    def log_ndtr(self, x: Real) -> Bounded:
        x = self._as_special_input(x)
        return self._as_special_output(self._monotone(self.base.log_ndtr, x, 0), 8)

    def loggamma(self, x: Real) -> Bounded:
        result = self._monotone(self.base.loggamma, self._as_special_input(x), 0)
        return self._as_special_output(Bounded(result.value, result.error + 16 * self.base.special_eps, self), 4)

    def log_gammaincc(self, a: Real, x: Real) -> Bounded:
        a, x, function = self._as_special_input(a), self._as_special_input(x), self.base.log_gammaincc
        highest = function(a.value + a.error, self.base.maximum(x.value - x.error, 0))
        spread = abs(highest - function(a.value - a.error, x.value + x.error))
        value = function(a.value, x.value)
        # Away from the bulk, SciPy takes the tail's leading factor from a*log(x) - x - loggamma(a), which cancels.
        factor = self.base.pick(abs(x.value - a.value) - a.value / 4, 0, 2 * a.value * self.base.log1p(a.value))
        cancelled = self.base.special_eps * factor * self.base.pick(abs(value) - 1, abs(value), 1)
        return self._as_special_output(Bounded(value, spread + cancelled, self), 100)

    def digamma(self, x: Real) -> Bounded:
        return self._special(self.base.digamma, (x,), (1,), 8, 1)

    def log_uppergamma(self, a: Real, x: Real) -> Bounded:
        a = self.number(a)
        result = self._special(lambda x: self.base.log_uppergamma(a.value, x), (x,), (-1,), 100, 1)
        slope = 1 + abs(self.base.log(self.number(x).value)) + self.base.log1p(abs(a.value))
        # For a large a, the terms of its log cancel as they do in log_gammaincc.
        lost = (a.error + 4 * self.base.special_eps * abs(a.value)) * slope
        return Bounded(result.value, result.error + lost, self)

    def scaled_ei(self, x: Real) -> Bounded:
        return self._special(self.base.scaled_ei, (x,), (1,), 150, 1 / (1 + abs(self.number(x).value)))

    def log_bessel(self, order: Real, log_w: Real) -> Bounded:
        order, log_w = self.number(order), self.number(log_w)
        value = self.base.log_bessel(order.value, log_w.value)
        # Its slope in log(w) is at most w / (order + 1), and at most about sqrt(w).
        root, least = self.base.exp((log_w.value + log_w.error) / 2), order.value + 1 - order.error
        slope = self.base.pick(root - least, root * root / least, root + 1)
        by_order = order.error * (1 / least + self.base.log1p(abs(order.value) + root) + 1)
        size = self.base.pick(root - 1e-5, 0, abs(order.value) * (1 + abs(log_w.value)))
        lost = self.base.special_eps * (120 + 8 * abs(value) + 24 * size + 4 * slope)
        return Bounded(value, slope * log_w.error + by_order + lost, self)

    def probit_sf(self, x: Real) -> Bounded:
        return self._special(self.base.probit_sf, (x,), (-1,), 8, 1)

    def log_binormal(self, a: Real, b: Real, rho: Real) -> Bounded:
        return self._special(self.base.log_binormal, (a, b, rho), (1, 1, 1), 100, 0, 8)

    def log_beta(self, a: Real, b: Real) -> Bounded:
        return self.loggamma(a) + self.loggamma(b) - self.loggamma(self.number(a) + b)

    def log_betainc(self, a: Real, b: Real, log_odds: Real) -> Bounded:
        log_odds = self.number(log_odds)
        wider = Bounded(log_odds.value, log_odds.error + 4 * self.base.special_eps, self)  # x is itself rounded
        result = self._special(self.base.log_betainc, (a, b, wider), (-1, 1, 1), 0, 0, 4)
        return self._as_beta_output(result, self.number(a) + b, 0)

    def log_student(self, nu: Real, z: Real) -> Bounded:
        nu = self.number(nu)
        result = self._special(functools.partial(self.base.log_student, nu.value), (z,), (1,), 0, 0, 16)
        return self._as_beta_output(result, nu, nu.error / nu.value)

    def log_student2(self, nu: Real, a: Real, b: Real, rho: Real) -> Bounded:
        nu = self.number(nu)
        result = self._special(functools.partial(self.base.log_student2, nu.value), (a, b, rho), (1, 1, 1), 60, 0, 16)
        return self._as_beta_output(result, nu, nu.error / nu.value)

    def student_sf(self, nu: Real, x: Real) -> Bounded:
        """The error of the log of its tail, times that tail over the density, which is below 1.6 + |z| / nu."""
        base, nu, x = self.base, self.number(nu), self.number(x)
        value = base.student_sf(nu.value, x.value)
        hazard, other = self.exp(x), self.log_cdf(x)
        tail = self._as_beta_output(self.pick(value, -hazard, other), nu, nu.error / nu.value)
        ratio = (1.6 + abs(value) / nu.value) * base.pick(abs(value) - 1, 1 + 1 / base.sqrt(nu.value), 1)
        return self.rounded(value, base.expm1(tail.error / nu.value) * nu.value * ratio + 8 * base.eps * abs(value))

    def rising_root(self, function: Any, target: Real, *parameters: Real) -> Bounded:
        """The bound is proved: the function is surely below its target on one side of it, and above on the other."""
        base, target, given = self.base, self.number(target), [*map(self.number, parameters)]
        z = base.rising_root(function, target.value, *(each.value for each in given))

        def excess(at: Real) -> Bounded:
            return self.number(function(self, self.number(at), *given) - target)

        here, step = excess(z), base.sqrt(base.eps) * (1 + abs(z))
        slope = (function(base, z + step, *(each.value for each in given)) - target.value - here.value) / step
        error = (abs(here.value) + 2.5 * here.error) / abs(slope) + 2 * base.eps * (1 + abs(z))
        below, above = excess(z - error), excess(z + error)
        doubt = base.largest(below.value + below.error, above.error - above.value)
        return Bounded(z, base.pick(doubt, error, base.inf), self)

    def _as_beta_output(self, x: Bounded, shapes: Bounded, share: Real) -> Bounded:
        """With the error of an incomplete beta function, and that which this `share` of error in a shape makes.

        Either is a share of the smaller tail's log. Where that tail underflows, log(B(a, b)) cancels too.
        """
        base, size = self.base, abs(x.value)
        depth = base.pick(size - 1, 1 - base.log(size + base.special_tiny), size)
        cancelled = base.pick(depth - 600, 0, 4 * shapes.value * base.log1p(shapes.value))
        lost = base.special_eps * (60 + 8 * depth + 4 * base.sqrt(shapes.value * depth) + cancelled) + 2 * share * depth
        return Bounded(x.value, x.error + lost * base.pick(size - 1, size, 1) + base.special_tiny, self)

    def _special(
        self, function: Any, inputs: Any, slopes: tuple[int, ...], ulps: int, offset: Real, input_ulps: int = 1
    ) -> Bounded:
        """For one that is monotone in each input, with these signs. Its own error is `ulps` of |value| + `offset`."""
        inputs = [self._as_special_input(x) for x in inputs]
        moves = [x.error + (input_ulps - 1) * self.base.special_eps * abs(x.value) for x in inputs]
        value = function(*(x.value for x in inputs))
        moved = function(*(x.value + slope * move for x, slope, move in zip(inputs, slopes, moves, strict=True)))
        own = ulps * self.base.special_eps * (abs(value) + offset) + self.base.special_tiny
        return Bounded(value, 2 * abs(moved - value) + own, self)

    def _convex(self, function: Any, x: Bounded) -> Bounded:
        value = function(x.value)
        return self.rounded(value, abs(function(x.value + x.error) - value) + self.base.tiny)

    def _gentle(self, function: Any, x: Bounded) -> Bounded:
        """For a function whose slope is at most 1 in size."""
        return self.rounded(function(x.value), x.error)

    def _monotone(self, function: Any, x: Real, offset: int) -> Bounded:
        """`offset` is 1 for the log of a rounded number, whose error does not shrink with it."""
        x = self.number(x)
        value = function(x.value)
        spread = self.base.maximum(abs(function(x.value + x.error) - value), abs(function(x.value - x.error) - value))
        return self.rounded(value, spread + self.base.eps * (abs(value) + 2 * offset))

    def _as_special_input(self, x: Real) -> Bounded:
        x = self.number(x)
        return Bounded(x.value, x.error + self.base.special_eps * abs(x.value) + self.base.special_tiny, self)

    def _as_special_output(self, x: Bounded, ulps: int) -> Bounded:
        lost = ulps * self.base.special_eps * abs(x.value) + self.base.special_tiny
        return Bounded(x.value, x.error + lost, self)
