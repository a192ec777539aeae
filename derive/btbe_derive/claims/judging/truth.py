"""The right value of a claim's quantity at a point: from its closed form, or else from the runtime."""

import functools
from fractions import Fraction

import numpy as np

from btbe.arithmetic.checked import TOLERANCE, within
from btbe.cases import Case
from btbe.charts.chart import Chart
from btbe.errors import BtbeError
from btbe.families.model import Model, laws_of
from btbe_derive.claims.claim import Claim, First, Point, Printed
from btbe_derive.claims.quantities import Setting
from btbe_derive.claims.subject import ALPHA, T, Y
from btbe_derive.claims.symbolic.closed_forms import closed_form
from btbe_derive.claims.symbolic.evaluate import Evaluator, Number, mp

CLOSED_ACCURACY = 1e-13  # which lets a claim write a constant such as sqrt(pi)/2 as a double
_LOG_SPANS = (0.3, 400)  # from one far tail to the other: those of Weibull shapes from about 100 down to 0.08
_RUNTIME_DIGITS = 7  # that a printed value may have, for the runtime's accuracy not to matter


class Truth:
    """For one case. Each method raises BtbeError where the right value cannot be had."""

    def __init__(self, claim: Claim, first: First) -> None:
        self._claim, self._first, self._evaluator = claim, first, Evaluator(claim.bounds)
        printed = claim.statement if isinstance(claim.statement, Printed) else None
        few_digits = printed and abs(printed.value or 0) < printed.half_digit * 2 * 10**_RUNTIME_DIGITS
        self.form = None if few_digits else closed_form(claim, first)
        self.accuracy = CLOSED_ACCURACY if self.form and "ats0" not in claim.options else claim.kind.accuracy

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
        return self._first in (laws_of(model).paired if self._claim.kind.times == 1 else _cases(model))

    def is_hard(self, point: Point) -> bool:
        """Whether the value needs a quadrature that would be slow or unsure there."""
        return self.form is None and self._claim.kind.times == 0 and any(map(_strains, self._claim.models(point)))

    def value(self, point: Point) -> Number:
        if self.form is None:
            with np.errstate(over="ignore"):
                return mp.mpf(self._claim.kind.numeric(setting(self._claim, self._first, point)))  # type: ignore[misc]
        conditions = [self._evaluator.value(condition, point) for condition in self.form.finite_if]
        if any(condition is not None and condition <= 0 for condition in conditions):
            return mp.inf
        value = None if None in conditions else self._evaluator.value(self.form.value, point)
        if value is None or mp.isnan(value):
            raise BtbeError("the right expression cannot be evaluated.")
        return value


def setting(claim: Claim, first: First, point: Point) -> Setting:
    return Setting(*claim.models(point), first, float(point[T]), float(point[Y]), float(point[ALPHA]), claim.options)


@functools.lru_cache(maxsize=4096)
def _cases(model: Model) -> tuple[Case, ...]:
    return laws_of(model).cases


@functools.lru_cache(maxsize=4096)
def _strains(model: Model) -> bool:
    """Its times are spread too widely or narrowly for doubles, or its densities cancel in them."""
    laws = laws_of(model)
    landmarks = [law.landmarks for law in (laws.pooled, laws.later(1), laws.later(2))]
    if not all(_LOG_SPANS[0] < each[-1] - each[0] < _LOG_SPANS[1] for each in landmarks):
        return True
    times = np.exp(np.concatenate(landmarks))
    estimates = (laws.first_density(case).estimate(times) for case in _cases(model))
    return not all(within(values, errors, 1, TOLERANCE).all() for values, errors in estimates)
