"""The right value of a claim's quantity at a point: from its closed form, from its parts, or from the runtime."""

import enum
import functools
from fractions import Fraction

import numpy as np
import sympy as sp

from btbe.arithmetic.checked import TOLERANCE, Array, within
from btbe.cases import Case
from btbe.charts.chart import Chart
from btbe.errors import BtbeError
from btbe.families.family import Model, definition_of, laws_of
from btbe_derive.algebra.integrate import Integral
from btbe_derive.claims.claim import Claim, First, Point, Printed
from btbe_derive.claims.definitions import LAW_SYMBOLS, Definition
from btbe_derive.claims.numeric.parts import Estimate, numeric_part
from btbe_derive.claims.quantities import Setting
from btbe_derive.claims.subject import ALPHA, T, Y
from btbe_derive.claims.symbolic.closed_forms import closed_form, closed_parts
from btbe_derive.claims.symbolic.evaluate import Evaluator, Number, mp

CLOSED_ACCURACY = 1e-13  # which lets a claim write a constant such as sqrt(pi)/2 as a double
_LOG_SPANS = (0.3, 400)  # from one far tail to the other: those of Weibull shapes from about 100 down to 0.08
_RUNTIME_DIGITS = 7  # that a printed value may have, for the runtime's accuracy not to matter


class Effort(enum.Enum):
    """The most work that one point's integrals may take, in values of a formula.

    A quick one may show that a claim agrees, but never refutes it.
    """

    QUICK = 2e6
    CAREFUL = 6e6
    PATIENT = 3e8


class Truth:
    """For one case. Each method raises BtbeError where the right value cannot be had."""

    def __init__(self, claim: Claim, first: First) -> None:
        self._claim, self._first, self._evaluator = claim, first, Evaluator(claim.bounds)
        printed = claim.statement if isinstance(claim.statement, Printed) else None
        few_digits = printed and abs(printed.value or 0) < printed.half_digit * 2 * 10**_RUNTIME_DIGITS
        needs_laws = claim.states(*LAW_SYMBOLS)  # which have no closed form, so that neither side is exact
        self.form = None if (few_digits and not claim.definition) or needs_laws else closed_form(claim, first)
        self.accuracy = CLOSED_ACCURACY if self.form and "ats0" not in claim.options else claim.kind.accuracy
        self._closed_parts = closed_parts(claim, first)
        self.has_efforts = bool(claim.definition and not self.form) or needs_laws
        self._overhead = 0 if self.form else _overhead(claim)
        self.is_costly = self.has_efforts or self._overhead > 0
        self.work = 0  # of its integrals so far

    @property
    def is_tired(self) -> bool:
        return self._evaluator.is_tired

    def designed(self, point: Point) -> Point:
        """With the alpha that the claim's ats0 gives."""
        claim, options = self._claim, self._claim.options
        if "ats0" not in options or not (claim.kind.uses_alpha or ALPHA in claim.mentioned):
            return point
        sides, clock = options.get("sides", "two"), options["ats0_clock"]
        return {
            **point,
            ALPHA: Fraction(Chart(claim.models(point)[0], options["ats0"], sides=sides, clock=clock).alpha),
        }

    def applies(self, point: Point) -> bool:
        """False where the quantity is conditional on a case that cannot occur."""
        if not self._claim.kind.given_case or self._first is None:
            return True
        model = self._claim.models(point)[0]
        is_second = self._claim.kind.name.startswith("second") or self._claim.kind.given
        return self._first in (laws_of(model).paired if is_second else _cases(model))

    def is_hard(self, point: Point) -> bool:
        """Whether the value needs a quadrature that would be slow or unsure there."""
        if self.form is not None or (self._claim.kind.times and not self.is_costly):
            return False
        models = self._claim.models(point)
        # A quick integral of the parts is in plain doubles, and loses no time over what cancels.
        return any(map(_is_extreme, models)) or (not self.has_efforts and any(map(_cancels, models)))

    def value(self, point: Point, effort: Effort) -> Estimate:
        self.work += self._overhead
        if self._claim.definition and (self.form is None or not self._is_finite(self.form, point)):
            return self.from_parts(self._claim.definition, point, effort)
        if self.form:
            value = self._closed(self.form, point)
        else:
            with np.errstate(over="ignore"):
                value = mp.mpf(self._claim.kind.numeric(setting(self._claim, self._first, point)))  # type: ignore[misc]
        return Estimate(value, self.accuracy * abs(value))

    def _is_finite(self, form: Integral, point: Point) -> bool:
        conditions = [self._evaluator.value(condition, point) for condition in form.finite_if]
        if any(condition is not None and condition <= 0 for condition in conditions):
            return False
        if None in conditions:
            raise BtbeError("the right expression cannot be evaluated.")
        return True

    def _closed(self, form: Integral, point: Point) -> Number:
        return self._evaluated(form.value, point) if self._is_finite(form, point) else mp.inf

    def _evaluated(self, expr: sp.Expr, point: Point) -> Number:
        if (value := self._evaluator.value(expr, point)) is None:
            raise BtbeError("the right expression cannot be evaluated.")
        if mp.isnan(value):
            raise BtbeError("the right expression has no real value.")
        return value

    def from_parts(self, definition: Definition, point: Point, effort: Effort) -> Estimate:
        """Its error is the sum of the changes that each part's error makes."""
        estimates, most_work = {}, effort.value / max(len({*definition.parts} - {*self._closed_parts}), 1)
        for part in dict.fromkeys([*definition.needs, *definition.parts]):
            estimates[part] = estimate = self._part(part, point, most_work, effort is not Effort.QUICK)
            if not mp.isfinite(estimate.value):
                return Estimate(mp.nan if part in definition.needs else estimate.value, mp.zero)
        names = {part: sp.Symbol(f"_part{index}") for index, part in enumerate(estimates)}
        formula = definition.formula.xreplace(names)
        centre = {**point, **{names[part].name: _exactly(estimate.value) for part, estimate in estimates.items()}}
        moved = [{**centre, names[p].name: _exactly(e.value) + _exactly(e.error)} for p, e in estimates.items()]
        value = self._evaluated(formula, centre)
        return Estimate(value, sum(abs(self._evaluated(formula, each) - value) for each in moved))

    def _part(self, part: sp.Expr, point: Point, most_work: float, careful: bool) -> Estimate:
        if form := self._closed_parts.get(part):
            value = self._closed(form, point)
            return Estimate(value, CLOSED_ACCURACY * abs(value))
        at = setting(self._claim, self._first, point)
        estimate, work = numeric_part(part, self._claim.subject, at, most_work, careful)
        self.work += work
        if isinstance(estimate, str):
            raise BtbeError(estimate)
        return estimate


def setting(claim: Claim, first: First, point: Point) -> Setting:
    t, y, alpha = (float(point[key]) for key in (T, Y, ALPHA))
    variables = {key: float(point[key]) for key in claim.variables}
    return Setting(*claim.models(point), first, t, y, alpha, claim.options, variables)


def _overhead(claim: Claim) -> int:
    """The work, for each point, of the integrals that the runtime makes for itself."""
    formulas = definition_of(claim.subject.family).formulas
    if formulas.of_density:
        return 500_000 if claim.definition else 2_000_000
    if claim.definition:
        return 30_000
    return claim.kind.work + (100_000 if formulas.survival_is_costly else 0)


def _exactly(number: Number) -> Fraction:
    if number and abs(mp.mag(number)) > 20_000:
        raise BtbeError("its value is beyond the range of doubles.")
    mantissa, exponent = number.man_exp
    return Fraction(int(mantissa)) * Fraction(2) ** int(exponent) * (-1 if number < 0 else 1)


@functools.lru_cache(maxsize=4096)
def _cases(model: Model) -> tuple[Case, ...]:
    return laws_of(model).cases


@functools.lru_cache(maxsize=4096)
def _is_extreme(model: Model) -> bool:
    """Its times are spread too widely or narrowly for doubles."""
    return not all(_LOG_SPANS[0] < np.ptp(each) < _LOG_SPANS[1] for each in _landmarks(model))


@functools.lru_cache(maxsize=4096)
def _cancels(model: Model) -> bool:
    """Its densities do, in doubles."""
    laws = laws_of(model)
    if laws.formulas.of_density:
        return False
    times = np.exp(np.concatenate(_landmarks(model)))
    estimates = (laws.first_density(case).estimate(times) for case in _cases(model))
    return not all(within(values, errors, 1, TOLERANCE).all() for values, errors in estimates)


def _landmarks(model: Model) -> list[Array]:
    """For a density only the first event's, since each further look would be an integral."""
    laws = laws_of(model)
    return [laws.bulk] if laws.formulas.of_density else [laws.bulk, laws.later(1).landmarks, laws.later(2).landmarks]
