"""Functions on hardware floats, in forms that neither overflow nor cancel."""

import functools
import math
from fractions import Fraction
from typing import Any

import numpy as np
import scipy

from btbe.arithmetic.inversion import rising_root
from btbe.arithmetic.special import log_bessel, log_binormal, log_uppergamma, probit_sf, scaled_ei
from btbe.arithmetic.student import log_betainc, log_student, log_student2, student_sf

Real = Any  # a float, an array, an mpmath number, or one of these with an error bound

# log(0) is this and not -inf, so that 0 * log(0) is 0 and a formula at zero gives its limit.
LOG_ZERO = -1e250


class Floats:
    """Arithmetic on NumPy arrays of one floating-point type."""

    exp, expm1, log1p, sqrt = np.exp, np.expm1, np.log1p, np.sqrt
    sin, cos, atan, maximum = np.sin, np.cos, np.arctan, np.maximum
    log_bessel, log_binormal, log_uppergamma = log_bessel, log_binormal, log_uppergamma
    probit_sf, scaled_ei, rising_root = probit_sf, scaled_ei, rising_root
    log_betainc, log_student, log_student2, student_sf = log_betainc, log_student, log_student2, student_sf

    def __init__(self, dtype: Any = np.float64) -> None:
        self.dtype = dtype
        self.eps = np.finfo(dtype).eps
        self.tiny = np.finfo(dtype).tiny
        self.special_eps = np.finfo(np.float64).eps  # SciPy's special functions work in doubles
        self.special_tiny = np.finfo(np.float64).tiny
        self.pi = np.arctan(dtype(1)) * 4
        self.inf = dtype(np.inf)

    def number(self, value: Real) -> Real:
        return np.asarray(value, dtype=self.dtype)[()]

    def ratio(self, numerator: int, denominator: int) -> Real:
        exact = Fraction(numerator, denominator)
        return self.dtype(float(exact)) + self.dtype(float(exact - Fraction(float(exact))))

    def log(self, x: Real) -> Real:
        return np.maximum(np.log(x), LOG_ZERO)

    def largest(self, *values: Real) -> Real:
        """An offset to take out of a sum of exponentials. Its error cancels when it is put back."""
        return functools.reduce(np.maximum, values)

    def pick(self, test: Real, first: Real, second: Real) -> Real:
        """The first where the test is negative, and the second elsewhere."""
        return self.number(np.where(test < 0, first, second))

    def is_at(self, x: Real, value: Real) -> bool:
        """Whether a parameter has a value at which a formula has a form of its own, give or take a rounding."""
        return bool(np.all(abs(x - value) <= 1e-15 * abs(value)))

    def abs1p(self, x: Real) -> Real:
        """|1 + x| - 1."""
        return np.maximum(x, -2 - x)

    def logaddexp(self, a: Real, b: Real) -> Real:
        """log(exp(a) + exp(b))."""
        return np.maximum(a, b) + np.log1p(np.exp(-abs(a - b)))

    def log_softplus(self, x: Real) -> Real:
        """log(log(1 + exp(x)))."""
        return self.number(np.where(x < -50, x, np.log(self.logaddexp(0, x))))

    def log_exprel(self, x: Real) -> Real:
        """log((exp(x) - 1) / x), which is 0 at 0."""
        below = np.minimum(-abs(x), -self.tiny)
        return np.maximum(x, 0) + np.log(np.expm1(below) / below)

    def log_logrel(self, x: Real) -> Real:
        """log(log(1 + x) / x), which is 0 at 0."""
        x = x + (x == 0) * self.tiny
        return np.log(np.log1p(x) / x)

    def log_cdf(self, x: Real) -> Real:
        """log(1 - exp(-exp(x))): the log of a distribution function, from that of its cumulative hazard."""
        hazard = np.exp(x)
        small = np.where(x < -50, x, np.log(-np.expm1(-hazard)))
        return np.where(x < 0, small, np.log1p(-np.exp(-hazard)))[()]

    def log_log_cdf(self, x: Real) -> Real:
        """log(-log_cdf(x))."""
        return np.where(x > 4, -np.exp(x), np.log(-self.log_cdf(x)))[()]

    def omega_step(self, k: Real, m: Real) -> Real:
        """The z >= 0 with expm1(z) + k*z = m, for k >= -1: Lambert's W, without its overflow or cancellation."""
        # Each start lies above the root of a convex function, so Newton's steps fall straight to it.
        above = np.where(k < 0, np.minimum(np.sqrt(2 * m), np.log(2 * m + 2)), np.log1p(m))
        root = np.fmin(above, m / self.number(1 + k))
        for _ in range(40):
            grown = np.expm1(root)
            step = (grown + k * root - m) / (grown + (1 + k) + self.tiny)
            moving = step > self.eps * root
            if not moving.any():
                break
            root = np.where(moving, root - step, root)
        return np.where(np.isfinite(step) & (k >= -1) & (m >= 0), root, np.nan)[()]

    def log_ndtr(self, x: Real) -> Real:
        """The log of the standard normal distribution function."""
        return self.in_doubles(scipy.special.log_ndtr, x)

    def loggamma(self, x: Real) -> Real:
        if not np.ndim(x) and 0 < x < 1e300:  # importing scipy.special would double a short command's time
            return self.dtype(math.lgamma(x))
        return self.in_doubles(scipy.special.gammaln, x)

    def log_gammaincc(self, a: Real, x: Real) -> Real:
        """The log of the regularised upper incomplete gamma function."""
        lower = self.in_doubles(scipy.special.gammainc, a, x)
        upper = self.in_doubles(scipy.special.gammaincc, a, x)
        if np.any(a > 1e5):  # SciPy's series stops after 2,000 terms, which below the bulk is then too soon
            lower = np.where((a > 1e5) & (x < a - 4 * np.sqrt(a)) & (x > 0), self._temme(a, x), lower)
        result = np.where(lower < 0.5, np.log1p(-lower), np.log(upper))
        if np.any(upper < 1e-300):  # SciPy's underflows; Legendre's continued fraction is quick this far out
            fraction = x
            for n in range(20, 0, -1):
                fraction = x + (2 * n - 1 - a) - n * (n - a) / fraction
            tail = np.where(a < 1e3, a * np.log(x) - x - np.log(fraction) - self.loggamma(a), np.nan)
            result = np.where(upper < 1e-300, tail, result)
        return result[()]

    def log_beta(self, a: Real, b: Real) -> Real:
        return self.in_doubles(scipy.special.betaln, a, b)

    def digamma(self, x: Real) -> Real:
        return self.in_doubles(scipy.special.digamma, x)

    def trigamma(self, x: Real) -> Real:
        return self.in_doubles(scipy.special.zeta, 2, x)

    def log_uppergamma_slope(self, a: Real, x: Real) -> Real:
        return (self.log_uppergamma(a + 1e-5, x) - self.log_uppergamma(a - 1e-5, x)) / 2e-5

    def log_bessel_slope(self, order: Real, log_w: Real) -> Real:
        step = 1e-5 * np.minimum(order + 1, np.sqrt(order + 1))
        return (self.log_bessel(order + step, log_w) - self.log_bessel(order - step, log_w)) / (2 * step)

    def log_gammaincc_slope(self, a: Real, x: Real) -> Real:
        """The derivative of log_gammaincc in a. It has no closed form, and only gradients use it."""
        step = 1e-5 * np.minimum(a, np.sqrt(a))
        return (self.log_gammaincc(a + step, x) - self.log_gammaincc(a - step, x)) / (2 * step)

    def log_betainc_slope(self, a: Real, b: Real, log_odds: Real, in_b: int) -> Real:
        """In a or in b. The two below are in the degrees of freedom."""
        step = 1e-5 * np.minimum(b if in_b else a, np.sqrt(b if in_b else a))
        above, below = (self.log_betainc(a + move * (1 - in_b), b + move * in_b, log_odds) for move in (step, -step))
        return (above - below) / (2 * step)

    def log_student_slope(self, nu: Real, z: Real) -> Real:
        return (self.log_student(nu * (1 + 1e-5), z) - self.log_student(nu * (1 - 1e-5), z)) / (2e-5 * nu)

    def log_student2_slope(self, nu: Real, *rest: Real) -> Real:
        return (self.log_student2(nu * (1 + 1e-5), *rest) - self.log_student2(nu * (1 - 1e-5), *rest)) / (2e-5 * nu)

    def log_exprel_slope(self, x: Real) -> Real:
        return np.where(abs(x) < 1e-4, 0.5 + x / 12, np.divide(-1, np.expm1(-x)) - np.divide(1, x))[()]

    def log_logrel_slope(self, x: Real) -> Real:
        direct = np.divide(1, (1 + x) * np.log1p(x)) - np.divide(1, x)
        return np.where(abs(x) < 1e-5, 5 * x / 12 - 0.5, direct)[()]

    def _temme(self, a: Real, x: Real) -> Real:
        """The lower function for a large a and x < a, by two terms of Temme's uniform expansion."""
        mu = (x - a) / a
        eta = -np.sqrt(2 * (mu - np.log1p(mu)))
        series = 1 / mu - 1 / eta + (1 / eta**3 - 1 / mu**3 - 1 / mu**2 - 1 / (12 * mu)) / a
        normal = self.in_doubles(scipy.special.ndtr, eta * np.sqrt(a))
        return normal - np.exp(-a * eta**2 / 2) / np.sqrt(2 * self.pi * a) * series

    def in_doubles(self, function: Any, *arguments: Real) -> Real:
        return self.number(function(*(np.asarray(x, dtype=np.float64) for x in arguments)))
