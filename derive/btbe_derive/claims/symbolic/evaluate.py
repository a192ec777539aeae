"""The value of any expression to 20 digits or more, or the admission that it cannot be had.

Unlike a generated module, a claim may overflow, cancel, pass through complex numbers or have no value at all.
So each part is computed in mpmath with a running error bound, and the work is counted and capped.
"""

import functools
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath
import sympy as sp

from btbe.arithmetic.bounds import Bounded, Bounds
from btbe.arithmetic.precise import Precise
from btbe.families.ranges import Range
from btbe_derive.algebra import special
from btbe_derive.algebra.special import GammaTail, NormalTail, OmegaStep
from btbe_derive.floating.logspace import value as value_of
from btbe_derive.floating.numeric import as_formula
from btbe_derive.oracle.special import Special
from btbe_derive.oracle.student import Student
from btbe_derive.specs import functions

Number = Any  # an mpmath number
mp = mpmath.MPContext()  # with the digits of a double, whatever the caller has set in mpmath's own
_DIGITS = (45, 180, 720)
_WIDEST = 1000  # bits before the point in an argument of exp, which needs as many to work with
# Work is counted in operations at the fewest digits.
_MOST_WORK, _ENOUGH_WORK, _MOST_AT_A_POINT = 1_000_000, 300_000, 60_000
_ELEMENTARY, _TRANSCENDENTAL = 20, 150  # that of one function
_NEGLIGIBLE = 1e-305
polylog = sp.Function("polylog")  # SymPy's own does algebra on its argument as it is read

# For each function its name in mpmath, and the most bits before the point at which that is quick.
_FUNCTIONS: Mapping[type, tuple[str, float]] = {
    **{getattr(sp, name): (name, 100) for name in ("sin", "cos", "tan", "asin", "cot", "erf", "erfc", "gamma")},
    **{getattr(sp, name): (name, _WIDEST) for name in ("sinh", "cosh", "tanh", "atan")},
}
_INCOMPLETE_GAMMAS: Mapping[type, Callable[..., Number]] = {
    sp.lowergamma: lambda mp, a, z: mp.gammainc(a, 0, z),
    sp.uppergamma: lambda mp, a, z: mp.gammainc(a, z),
    GammaTail: lambda mp, a, z: mp.gammainc(a, z, regularized=True),
}
_AS_WRITTEN: Mapping[type, type] = {  # the compiler's and SymPy's functions that mean what a spec's or a claim's do
    special.Probit: functions.Phi_inv,
    special.Binormal: functions.Phi2,
    special.ExpIntegral: functions.Ei,
    sp.Ei: functions.Ei,
    special.Digamma: functions.digamma,
    special.BetaRatio: functions.betainc,
    special.Student: functions.student,
    special.StudentQuantile: functions.student_inv,
    special.Bistudent: functions.student2,
}
_SPECIAL: Mapping[type, Any] = {
    functions.Phi_inv: lambda xp, p: xp.probit_sf(xp.log(-xp.log(p))),
    functions.Phi2: lambda xp, *x: Special(xp.mp, xp.mp.erfc).binormal(*x),
    functions.betainc: lambda xp, *x: Student(xp.mp).betainc(*x),
    functions.student: lambda xp, *x: Student(xp.mp).cdf(*x),
    functions.student_inv: lambda xp, *x: Student(xp.mp).quantile(*x),
    functions.student2: lambda xp, *x: Student(xp.mp).bivariate(*x),
    special.Beta: lambda xp, a, b: xp.mp.beta(a, b),
    functions.Ei: lambda xp, z: xp.mp.ei(z),
    functions.digamma: lambda xp, z: xp.digamma(z),
    sp.expint: lambda xp, order, z: xp.mp.expint(order, z),  # which SymPy makes of E1
    functions.besseli: lambda xp, order, z: xp.mp.besseli(order, z),
    special.BesselSeries: lambda xp, order, w: xp.exp(xp.log_bessel(order, xp.log(w))),
    special.UpperGamma: lambda xp, a, z: xp.exp(xp.log_uppergamma(a, z)),
}


class _Bounded(NamedTuple):
    value: Number
    error: Number


class _Imprecise(ArithmeticError):
    """More digits may help."""


class _OutOfReach(Exception):
    """More digits will not."""


class _Undefined(Exception):
    """No condition of a Piecewise holds."""


class Evaluator:
    """`ranges` says, for any variable that has a bounded one, which way is inward."""

    def __init__(self, ranges: Mapping[str, Range]) -> None:
        self._ranges, self.work, self._most_work = ranges, 0, _MOST_WORK

    @property
    def is_tired(self) -> bool:
        """Whether a search that has enough points should stop."""
        return self.work > _ENOUGH_WORK

    def spend(self, work: int) -> None:
        if self.work + work > self._most_work:
            raise _OutOfReach
        self.work += work

    def value(self, expr: sp.Expr, point: Mapping[str, Fraction]) -> Number | None:
        """NaN if it has no real value, inf at a pole, its limit at a removable singularity, and None if unknown."""
        self._most_work = min(self.work + _MOST_AT_A_POINT, _MOST_WORK)
        try:
            found = self._settled(expr, point)
            return self._limit(expr, point) if found is None or mpmath.isnan(found) else found
        except _OutOfReach:
            return None

    def sign(self, expr: sp.Expr, point: Mapping[str, Fraction]) -> int | None:
        """At the fewest digits: 0 if they cannot tell it from zero, and None if they give no value."""
        self._most_work = min(self.work + _MOST_AT_A_POINT, _MOST_WORK)
        try:
            value, error = _Walk(self, _DIGITS[0], point).bounded(expr)
        except (ArithmeticError, ValueError, mpmath.libmp.NoConvergence, _OutOfReach, _Undefined):
            return None
        return 0 if abs(value) <= error else 1 if value.real > 0 else -1

    def _settled(self, expr: sp.Expr, point: Mapping[str, Fraction]) -> Number | None:
        for digits in _DIGITS:
            try:
                value, error = _Walk(self, digits, point).bounded(expr)
            except _Undefined:
                return mpmath.nan
            except (ArithmeticError, ValueError, mpmath.libmp.NoConvergence):
                continue
            if error <= 1e-20 * abs(value):
                return value.real if abs(value.imag) <= 1e-18 * abs(value) else mpmath.nan
            if digits == _DIGITS[-1] and abs(value) <= error < _NEGLIGIBLE:
                return value.real * 0
        return None

    def _limit(self, expr: sp.Expr, point: Mapping[str, Fraction]) -> Number | None:
        far, near = (self._settled(expr, self._beside(point, k)) for k in (40, 80))
        if far is None or near is None:
            return None
        if mpmath.isnan(near) or abs(near - far) <= 1e-18 * abs(near):
            return near
        # Only growth or decay as a low power of the distance is taken for a pole or a zero.
        if far and 1e19 < abs(near / far) < 1e200:
            return mpmath.inf
        return near * 0 if far and 1e-200 < abs(near / far) < 1e-19 else None

    def _beside(self, point: Mapping[str, Fraction], digits: int) -> dict[str, Fraction]:
        """Each variable moves by its own amount, so that no two points lie on one line to the singularity."""
        moved = {}
        for index, (key, value) in enumerate(point.items()):
            side = -1 if key in self._ranges and float(value) == self._ranges[key].upper else 1
            moved[key] = value + side * (abs(value) or 1) * Fraction((2 + index) ** (digits / 107)) / 10**digits
        return moved


@functools.cache
def _arithmetic(digits: int) -> Precise:
    return Precise(digits)


class _Walk:
    """One pass over an expression, at one point and one number of digits."""

    def __init__(self, owner: Evaluator, digits: int, point: Mapping[str, Fraction]) -> None:
        self._owner, self._point, self._precise = owner, point, _arithmetic(digits)
        self._mp, self._cost = self._precise.mp, digits // _DIGITS[0]
        self._eps = 8 * self._precise.eps
        self._known: dict[sp.Basic, _Bounded] = {}

    def bounded(self, expr: sp.Expr) -> _Bounded:
        if expr not in self._known:
            self._spend(1)
            value, error = self._compute(expr)
            if not self._mp.isfinite(value) or not self._mp.isfinite(error):
                raise _Imprecise
            self._known[expr] = _Bounded(value, error + self._eps * abs(value))
        return self._known[expr]

    def _spend(self, operations: int) -> None:
        self._owner.spend(operations * self._cost)

    def _compute(self, expr: sp.Expr) -> tuple[Number, Number]:
        mp = self._mp
        if expr.is_Symbol or expr.is_Rational:
            literal = expr.exact if isinstance(expr, functions.LongDecimal) else expr
            exact = self._point[expr.name] if literal.is_Symbol else literal
            return mp.mpf(exact.numerator) / exact.denominator, 0
        if expr.is_Atom:
            if expr not in (sp.pi, sp.E):
                raise _Imprecise
            return +(mp.pi if expr is sp.pi else mp.e), 0
        if isinstance(expr, sp.Piecewise):
            for value, condition in expr.args:
                if self._holds(condition):
                    return self.bounded(value)
            raise _Undefined
        if isinstance(expr, special.Root):
            return self._root(expr.args[0], [self.bounded(part) for part in expr.args[1:]])
        parts = [self.bounded(part) for part in expr.args]
        if expr.is_Add:
            return mp.fsum(part.value for part in parts), mp.fsum(part.error for part in parts)
        if expr.is_Mul:
            return functools.reduce(_product, parts)
        if expr.is_Pow:
            return self._power(parts[0], parts[1], int(expr.exp) if expr.exp.is_Integer else None)
        return self._function(expr, parts)

    def _function(self, expr: sp.Expr, parts: list[_Bounded]) -> tuple[Number, Number]:
        mp, x = self._mp, parts[0]
        if isinstance(expr, sp.exp):
            return self._exp(x)
        if isinstance(expr, sp.log):
            return self._log(x)
        if isinstance(expr, sp.Abs | sp.re | sp.im):
            return {sp.Abs: abs, sp.re: mp.re, sp.im: mp.im}[type(expr)](x.value), x.error
        if isinstance(expr, sp.Max | sp.Min):
            chosen = (max if isinstance(expr, sp.Max) else min)(part.value.real for part in parts)
            return chosen, max(part.error for part in parts if abs(part.value - chosen) <= 2 * part.error)
        if isinstance(expr, special.Switch):
            return parts[1 if x.value.real < 0 else 2]
        if isinstance(expr, OmegaStep):
            return self._through(self._precise.omega_step, parts, mpmath.inf)
        if isinstance(expr, NormalTail):
            return self._through(lambda z: mp.erfc(z) / 2, parts, _FUNCTIONS[sp.erfc][1])
        if isinstance(expr, sp.LambertW):
            return self._through(lambda z: mp.lambertw(z, 1 - len(parts)), [x], mpmath.inf)
        if isinstance(expr, polylog):
            return self._through(
                functools.partial(mp.polylog, int(expr.args[0])), parts[1:], mpmath.inf, _TRANSCENDENTAL
            )
        if type(expr) in _INCOMPLETE_GAMMAS:
            least = -100 if isinstance(expr, sp.uppergamma) else 0
            if not least < x.value.real < 5000:  # beyond this, mpmath's series take very long
                raise _OutOfReach
            return self._through(
                functools.partial(_INCOMPLETE_GAMMAS[type(expr)], mp), parts, 100, _TRANSCENDENTAL // 4
            )
        if (written := _AS_WRITTEN.get(type(expr), type(expr))) in _SPECIAL:
            return self._through(functools.partial(_SPECIAL[written], self._precise), parts, 12, _TRANSCENDENTAL)
        if type(expr) not in _FUNCTIONS:
            raise _OutOfReach
        name, bits = _FUNCTIONS[type(expr)]
        return self._through(getattr(mp, name), parts, bits)

    def _root(self, curve: special.Curve, parts: list[_Bounded]) -> tuple[Number, Number]:
        """By the modules' own search, with the bound that it proves."""
        self._spend(_TRANSCENDENTAL * self._cost)
        if any(part.value.real <= part.error for part in parts[:1]) and curve.notes.is_positive:
            raise _Imprecise
        xp = Bounds(self._precise)
        formula = as_formula(value_of(special.Root(curve, *curve.variables)), curve.variables)
        found = formula(xp, *(Bounded(part.value.real, part.error, xp) for part in parts))
        return found.value, found.error

    def _power(self, base: _Bounded, exponent: _Bounded, whole: int | None) -> tuple[Number, Number]:
        if base == (0, 0) and exponent.value.real > exponent.error:
            return base
        if whole is None:
            return self._exp(_product(self._log(base), exponent))
        if whole > 0:
            return base.value**whole, whole * base.error * (abs(base.value) + base.error) ** (whole - 1)
        value = base.value**whole
        return value, -2 * whole * _share(base) * abs(value)

    def _exp(self, x: _Bounded) -> _Bounded:
        if self._mp.mag(x.value) > _WIDEST:
            raise _OutOfReach if x.error < abs(x.value) else _Imprecise
        if x.error > max(abs(x.value), 1):
            raise _Imprecise
        value = self._mp.exp(x.value)
        return _Bounded(value, 2 * x.error * abs(value) if x.error < 1 else self._mp.exp(x.value.real + x.error))

    def _log(self, x: _Bounded) -> _Bounded:
        error = 2 * _share(x)
        if x.value.imag and self._mp.mag(x.value) not in range(-_WIDEST, _WIDEST):
            raise _OutOfReach
        value = self._mp.log(x.value if abs(x.value.imag) > x.error else x.value.real)
        return _Bounded(value, error + self._eps * abs(value))

    def _through(
        self, function: Callable[..., Number], parts: list[_Bounded], bits: float, work: int = _ELEMENTARY
    ) -> tuple[Number, Number]:
        """A function of real numbers. Its error is the change that each argument's error makes."""
        values = [part.value.real for part in parts]
        if any(abs(part.value.imag) > part.error for part in parts):
            raise _Undefined
        for part in parts:
            if part != (0, 0):
                _share(part)
        if any(self._mp.mag(value) > bits for value in values):
            raise _OutOfReach
        self._spend(work * self._cost * len(parts) ** 2)
        result = function(*values)
        moved = ([*values[:i], values[i] + part.error, *values[i + 1 :]] for i, part in enumerate(parts))
        return result, 2 * self._mp.fsum(abs(function(*each) - result) for each in moved)

    def _holds(self, condition: Any) -> bool:
        if not isinstance(condition, sp.Rel):
            return bool(condition.func(*map(self._holds, condition.args)) if condition.args else condition)
        left, right = map(self.bounded, condition.args)
        difference, error = (left.value - right.value).real, left.error + right.error
        if abs(difference) <= error and self._cost < _DIGITS[-1] // _DIGITS[0]:
            raise _Imprecise  # sides that the most digits cannot tell apart are equal
        return bool(condition.func(0 if abs(difference) <= error else 1 if difference > 0 else -1, 0))


def _product(a: _Bounded, b: _Bounded) -> _Bounded:
    return _Bounded(a.value * b.value, a.error * (abs(b.value) + b.error) + b.error * abs(a.value))


def _share(x: _Bounded) -> Number:
    """The relative error, where that is small enough for a first-order bound."""
    if not x.error < 1e-6 * abs(x.value):
        raise _Imprecise
    return x.error / abs(x.value)
