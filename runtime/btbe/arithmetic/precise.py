"""The same functions on mpmath numbers, for the few points that hardware floats cannot settle."""

from btbe.arithmetic.floats import LOG_ZERO, Real
from btbe.arithmetic.inversion import rising_root
from btbe.arithmetic.student import log_beta_tail, log_student, log_student2_apart, student_sf


class Precise:
    """Scalar arithmetic with a given number of digits. A result that is not real is NaN."""

    log_student, student_sf, rising_root = log_student, student_sf, rising_root

    def __init__(self, digits: int) -> None:
        import mpmath

        self.mp = mp = mpmath.MPContext()
        mp.dps = digits
        self.eps = self.special_eps = +mp.eps
        # exp, sin and cos need as many bits as their argument's whole part has, so their range must end somewhere.
        self._widest = mp.ldexp(1, 1100)
        self.tiny = self.special_tiny = mp.ldexp(1, -(2**1100))
        self.pi, self.inf = +mp.pi, mp.inf
        self.atan, self.maximum = mp.atan, self.largest

    def number(self, value: Real) -> Real:
        return self.mp.mpf(value)

    def ratio(self, numerator: int, denominator: int) -> Real:
        return self.mp.mpf(numerator) / denominator

    def exp(self, x: Real) -> Real:
        if abs(x) > self._widest:
            return self.inf if x > 0 else self.mp.zero
        return self.mp.exp(x)

    def expm1(self, x: Real) -> Real:
        return self.mp.expm1(x) if abs(x) < 1 else self.exp(x) - 1

    def log(self, x: Real) -> Real:
        return self.mp.log(x) if x > 0 else self.mp.mpf(LOG_ZERO) if x == 0 else self.mp.nan

    def log1p(self, x: Real) -> Real:
        return self.mp.log1p(x) if -1 < x < 1 else self.log(1 + x)

    def sqrt(self, x: Real) -> Real:
        return self.mp.sqrt(x) if x >= 0 else self.mp.nan

    def sin(self, x: Real) -> Real:
        return self.mp.sin(x) if abs(x) < self._widest else self.mp.nan

    def cos(self, x: Real) -> Real:
        return self.mp.cos(x) if abs(x) < self._widest else self.mp.nan

    def largest(self, *values: Real) -> Real:
        return self.mp.nan if any(map(self.mp.isnan, values)) else self.number(max(values))

    def pick(self, test: Real, first: Real, second: Real) -> Real:
        return first if test < 0 else second

    def is_at(self, x: Real, value: Real) -> bool:
        return bool(abs(x - value) <= 1e-15 * abs(value))

    def abs1p(self, x: Real) -> Real:
        return max(x, -2 - x)

    def logaddexp(self, a: Real, b: Real) -> Real:
        return max(a, b) + self.log1p(self.exp(-abs(a - b)))

    def log_softplus(self, x: Real) -> Real:
        return x if x < -self.mp.prec else self.log(self.logaddexp(0, x))

    def log_exprel(self, x: Real) -> Real:
        return max(x, 0) + self.log(-self.expm1(-abs(x)) / abs(x)) if x else x

    def log_logrel(self, x: Real) -> Real:
        return self.log(self.log1p(x) / x) if x else x

    def log_cdf(self, x: Real) -> Real:
        if x < -self.mp.prec:
            return x
        return self.log(-self.expm1(-self.exp(x))) if x < 0 else self.log1p(-self.exp(-self.exp(x)))

    def log_log_cdf(self, x: Real) -> Real:
        return -self.exp(x) if self.exp(x) > self.mp.prec else self.log(-self.log_cdf(x))

    def omega_step(self, k: Real, m: Real) -> Real:
        if not (k >= -1 and m > 0):
            return m if m == 0 else self.mp.nan
        root = min(self.sqrt(2 * m), self.log(2 * m + 2)) if k < 0 else self.log1p(m)
        root = min(root, m / (1 + k)) if k > -1 else root
        for _ in range(200):
            grown = self.expm1(root)
            step = (grown + k * root - m) / (grown + (1 + k))
            if step <= self.eps * root:
                return root
            root -= step
        return self.mp.nan

    def log_ndtr(self, x: Real) -> Real:
        # mpmath's erfc refuses a very large argument; erfc(z) = Q(1/2, z**2) takes any.
        tail = self.log_gammaincc(self.mp.mpf(0.5), x * x / 2) - self.mp.ln2
        return tail if x < 0 else self.log1p(-self.exp(tail))

    def loggamma(self, x: Real) -> Real:
        return self.mp.loggamma(x) if x > 0 else self.mp.nan

    def log_gammaincc(self, a: Real, x: Real) -> Real:
        if not (a > 0 and 0 <= x < self.inf):
            return self.mp.nan
        if x < max(a, self.mp.prec):  # the lower function's series, with the bits that 1 - P cancels, is quicker
            with self.mp.extraprec(int(1.5 * max(x - a, 0)) + 20 + max(self.mp.mag(a), 0)):
                series = self.mp.hyp1f1(1, a + 1, x, maxterms=200_000)
                return self.log1p(-self.exp(a * self.log(x) - x - self.loggamma(a + 1)) * series)
        if x * self.eps > a + 1:  # the asymptotic series has stopped at its first term
            return (a - 1) * self.log(x) - x - self.loggamma(a)
        return self.log(self.mp.gammainc(a, x, self.inf, regularized=True))

    def digamma(self, x: Real) -> Real:
        return self.mp.nan if self.mp.isnpint(x) else self.mp.digamma(x)

    def log_uppergamma(self, a: Real, x: Real) -> Real:
        if a > 0 or not 0 < x < self.inf:
            return self.loggamma(a) + self.log_gammaincc(a, x)
        if x * self.eps > 1 - a:
            return (a - 1) * self.log(x) - x
        if self.mp.mag(x) < -(2**20):  # only the leading term is left
            return self.log(-self.log(x)) if a == 0 else a * self.log(x) - self.log(-a)
        return self.log(self.mp.gammainc(a, x, self.inf))

    def scaled_ei(self, x: Real) -> Real:
        return 1 / x if abs(x) * self.eps > 1 else self.exp(-x) * self.mp.ei(x)

    def log_bessel(self, order: Real, log_w: Real) -> Real:
        z = 2 * self.exp(log_w / 2)
        if z * self.eps > 1 + order**2:
            return z - self.log(2 * self.pi * z) / 2 - order * log_w / 2
        series = self.mp.hyp0f1(order + 1, z * z / 4) if log_w > -2 * self.mp.prec else 1
        return self.log(series) - self.loggamma(order + 1)

    def probit_sf(self, x: Real) -> Real:
        side, target = (-1, self.log_cdf(x)) if x < -0.4 else (1, -self.exp(x))
        z = -self.sqrt(-2 * target)  # below the root of a concave function, so Newton's steps rise straight to it
        for _ in range(100 if -target * self.eps**2 < 1 else 0):
            level = self.log_ndtr(z)
            slope = -z - 1 / z if z < -1e6 else self.exp(-z * z / 2 - level) / self.sqrt(2 * self.pi)
            z += (step := (target - level) / slope)
            if step <= self.eps * (1 - z):
                break
        return side * z

    def log_binormal(self, a: Real, b: Real, rho: Real) -> Real:
        """As in hardware. Past a hundred digits its quadrature would take too long."""
        mp, smaller = self.mp, self.log_ndtr(min(a, b))
        if mp.dps > 100 or not abs(rho) < 1:
            return mp.nan
        if rho >= 0:
            base = smaller + self.log_ndtr(max(a, b))
        else:
            base = smaller + self.log_cdf(self.log(smaller - self.log_ndtr(-max(a, b)))) if a + b > 0 else -self.inf
        if not rho:
            return base
        (p, q), end = (x * x / 8 + self.eps**4 for x in (a + b, a - b)), mp.atanh(rho)
        start = end - mp.prec if rho < 0 else 0
        peak = min(max(self.log(p / q) / 4, start), end)
        least = p * mp.exp(-2 * peak) + q * mp.exp(2 * peak)
        level = least + 0.8 * mp.prec + abs(peak)
        root = level + self.sqrt(max(level**2 - 4 * p * q, 0))
        low, high = min(max(self.log(2 * p / root) / 2, start), peak), max(min(self.log(root / (2 * q)) / 2, end), peak)
        integral = 1 / least
        if least * self.eps < 1e-3:
            integral = (high - low) * mp.quad(
                lambda u: (
                    mp.exp(least - p * mp.exp(-2 * (s := low + u * (high - low))) - q * mp.exp(2 * s)) / mp.cosh(s)
                ),
                mp.linspace(0, 1, 2 * int(high - low) + 5),
                method="gauss-legendre",
                maxdegree=5,
            )
        return self.logaddexp(base, self.log(integral / (2 * self.pi)) - least - (a * a + b * b) / 4)

    def log_beta(self, a: Real, b: Real) -> Real:
        with self.mp.extraprec(2 * max(self.mp.mag(a + b), 0) + 10):
            return self.loggamma(a) + self.loggamma(b) - self.loggamma(self.mp.fadd(a, b))

    def log_betainc(self, a: Real, b: Real, log_odds: Real) -> Real:
        a, b = self.number(a), self.number(b)
        if not (0 < a < 1e12 and 0 < b < 1e12 and abs(log_odds) < self.inf):
            return self.mp.nan
        with self.mp.extraprec(2 * max(abs(self.mp.mag(a)), abs(self.mp.mag(b))) + 20):
            if log_odds < self.log((a + 1) / (b + 1)):
                return log_beta_tail(self, a, b, log_odds) - self.log_beta(a, b)
            return self.log1p(-self.exp(log_beta_tail(self, b, a, -log_odds) - self.log_beta(a, b)))

    def log_student2(self, nu: Real, a: Real, b: Real, rho: Real) -> Real:
        """As in hardware. Past a hundred digits its quadrature would take too long."""
        mp = self.mp
        if mp.dps > 100 or not (abs(rho) < 1 and nu > 0 and abs(a) + abs(b) < self.inf):
            return mp.nan
        (p, q), end = (x * x / 4 for x in (a + b, a - b)), mp.atanh(rho)

        def height(s: Real) -> Real:
            grown = mp.exp(2 * s)
            return -nu / 2 * mp.log(1 + (p + q + p / grown + q * grown) / nu) - mp.log(mp.cosh(s))

        # The height is concave, and its peak lies between that of each of its terms.
        peak = max(self.log((p + self.eps**4) / (q + self.eps**4)) / 4, -mp.prec)
        cuts = sorted({-mp.inf, end, *(s for s in (peak - 3, peak, peak + 3, -3, 0) if s < end)})
        with mp.extraprec(20 + max(mp.mag(nu), 0)):
            top = max(map(height, cuts[1:]))
            integral, error = mp.quad(lambda s: mp.exp(height(s) - top), cuts, error=True, maxdegree=7)
        if not error < 10 * self.eps * integral:
            return mp.nan
        return self.logaddexp(log_student2_apart(self, nu, a, b), top + self.log(integral / (2 * self.pi)))
