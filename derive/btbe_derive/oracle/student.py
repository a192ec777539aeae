"""The incomplete beta function and Student's distributions for the oracle, by series that the modules do not use."""

import functools
from typing import Any

import scipy

Number = Any


class Student:
    """In one mpmath context."""

    def __init__(self, mp: Any) -> None:
        self._mp = mp
        self._beta = functools.lru_cache(64)(lambda a, b, _: mp.beta(a, b))
        self._ratio = functools.lru_cache(64)(self._beta_ratio)
        self._quantile = functools.lru_cache(64)(self._lower_quantile)

    def betainc(self, a: Number, b: Number, x: Number) -> Number:
        x = min(max(self._mp.mpf(x), 0), 1)
        return self._ratio(a, b, x, 1 - x, self._mp.prec)

    def cdf(self, nu: Number, z: Number) -> Number:
        tail = self._ratio(nu / self._mp.mpf(2), 0.5, nu / (nu + z * z), z * z / (nu + z * z), self._mp.prec) / 2
        return tail if z < 0 else 1 - tail

    def quantile(self, nu: Number, p: Number) -> Number:
        return self._quantile(nu, p, self._mp.prec) if p <= 0.5 else -self._quantile(nu, 1 - p, self._mp.prec)

    def bivariate(self, nu: Number, a: Number, b: Number, rho: Number) -> Number:
        """By Owen's division of a quadrant into two wedges."""
        mp, (a, b) = self._mp, sorted((a, b))
        if mp.dps > 300 or nu > 1000:
            raise ZeroDivisionError  # as when every digit cancels: the series would take minutes
        with mp.extraprec(20 + int(nu * (1 - mp.log((1 - abs(rho)) / 2)))):
            if b > 0:
                return self.cdf(nu, a) - self._quadrant(nu, a, -b, -rho)
            return self._quadrant(nu, a, b, rho)

    def _quadrant(self, nu: Number, a: Number, b: Number, rho: Number) -> Number:
        """For a b that is not positive."""
        if a > 0:
            return self.cdf(nu, b) - self._quadrant(nu, -a, b, -rho)
        a, b = (x or -self._mp.eps for x in (a, b))
        spread = self._mp.sqrt((1 - rho) * (1 + rho))
        return self._wedge(nu, a, (b / a - rho) / spread) + self._wedge(nu, b, (a / b - rho) / spread)

    def _wedge(self, nu: Number, h: Number, slope: Number) -> Number:
        """The integral of (1 + k (1 + x**2))**(-nu / 2) / (2 pi (1 + x**2)) from the slope on, with k = h**2 / nu."""
        mp, k, half = self._mp, h * h / nu, nu / self._mp.mpf(2)
        if abs(slope) <= 1:  # from 0, in s = x**2 / (1 + x**2)
            s = slope**2 / (1 + slope**2)
            part = self._series(0.5, half - 0.5, s, -half, s / (1 + k)) * mp.sqrt(s) * (1 + k) ** -half
            return self.cdf(nu, h) / 2 - mp.sign(slope) * part / (4 * mp.pi)
        c = 1 / (1 + slope**2)  # from infinity, in c
        if c <= k / 2:
            part = self._series(half + 0.5, -0.5, c, -half, -c / k) * mp.sqrt(c) * (c / k) ** half
        else:
            part = self._by_recurrence(half, c, k)
        return part / (4 * mp.pi) if slope > 0 else self.cdf(nu, h) - part / (4 * mp.pi)

    def _series(self, a: Number, p: Number, u: Number, q: Number, v: Number) -> Number:
        """The integral of w**(a - 1) (1 - u w)**p (1 - v w)**q over (0, 1), term by term in whole numbers."""
        mp, bits = self._mp, self._mp.prec + 20
        one = 1 << bits
        given = (a, u + v, -p * u - q * v, u * v, -(p + q) * u * v)
        a, sum_, first, product, second = (int(mp.ldexp(x, bits)) for x in given)
        n, before, term, total = 0, 0, one, 0
        while abs(term) + abs(before) > 4:
            total += (term << bits) // (a + n * one)
            following = (first + n * sum_) * term - (second + (n - 1) * product) * before
            n += 1
            before, term = term, (following >> bits) // n
        return mp.ldexp(total, -bits)

    def _by_recurrence(self, half: Number, c: Number, k: Number) -> Number:
        """The integral of w**(half - 1/2) (w + k)**-half / sqrt(1 - w) up to c, for k < 1, by the root's series."""
        mp, bits = self._mp, self._mp.prec + 20
        x, edge = c / (c + k), (c / (c + k)) ** half * mp.sqrt(c)
        share = self._ratio(half + 0.5, 0.5, x, k / (c + k), mp.prec) * self._beta(half + 0.5, 0.5, mp.prec)
        # By parts, each moment gives the next.
        start = 2 * mp.sqrt(c) * x**half - 2 * half * mp.sqrt(k) * share
        one, power = 1 << bits, int(mp.ldexp(half + 0.5, bits))
        moment, rim, c, k = (int(mp.ldexp(each, bits)) for each in (start / edge, c + k, c, k))
        n, weight, total = 0, one, 0
        while abs(term := weight * moment >> bits) > 4 or rim:
            total += term
            moment = 2 * (rim - ((power + n * one) * k * moment >> 2 * bits)) // (2 * n + 3)
            n += 1
            rim, weight = rim * c >> bits, weight * (2 * n - 1) // (2 * n)
        return mp.ldexp(total, -bits) * edge

    def _beta_ratio(self, a: Number, b: Number, x: Number, rest: Number, _: int) -> Number:
        """`rest` is 1 - x. The series runs from the nearer end, with the bits that its terms and 1 - I can cancel."""
        mp = self._mp
        if not x or not rest:
            return mp.mpf(bool(x))
        if a + b > 3000:
            raise ZeroDivisionError
        with mp.extraprec(2 * int(a + b) + 20):
            p, q, near = (a, b, x) if x <= 0.5 else (b, a, rest)
            part = mp.mpf(near) ** p * self._series(p, mp.mpf(q) - 1, near, 0, 0) / self._beta(a, b, mp.prec)
            return part if x <= 0.5 else 1 - part

    def _lower_quantile(self, nu: Number, p: Number, _: int) -> Number:
        """By Halley's method, from a double or from the leading term of the tail."""
        mp, nu = self._mp, self._mp.mpf(nu)
        if p <= 0 or mp.mag(p) < -(10**6):
            return -mp.ldexp(1, int(10**6 / nu))
        scale = 1 / (mp.sqrt(nu) * self._beta(nu / 2, 0.5, mp.prec))
        z = -mp.sqrt(nu) * (p * mp.sqrt(nu) / scale) ** (-1 / nu)
        if z > -1e4:
            z = mp.mpf(float(scipy.special.stdtrit(float(nu), float(p))))
        for _ in range(30):
            step = (self.cdf(nu, z) - p) * (1 + z * z / nu) ** ((nu + 1) / 2) / scale
            z -= step / (1 + step * z * (nu + 1) / (nu + z * z) / 2)
            if abs(step / (1 + abs(z))) ** 3 * (1 + nu) ** 2 < mp.eps:
                return z
        raise ZeroDivisionError
